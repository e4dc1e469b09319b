//! `robostep grade`: a class's results, as a table, CSV or JSON.

use std::io::{self, BufWriter, Write};

use indicatif::{ProgressBar, ProgressStyle};
use unicode_width::UnicodeWidthStr;

use super::args::Format;
use super::output::{json_line, one_line};
use super::{Failure, Verdict};
use crate::files::FileError;
use crate::grade::{GradeOptions, Grader, Mark, Preface, Results};

pub fn grade(options: &GradeOptions, format: Format) -> Result<Verdict, Failure> {
    let grader = Grader::prepare(options)?;
    // It hides itself when stderr is not a terminal.
    let style = ProgressStyle::with_template("grading {bar:30} {pos}/{len}")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = ProgressBar::no_length().with_style(style);
    let results = grader.grade_folder(&Results::default(), |total| {
        bar.set_length(total as u64);
        bar.inc(1);
    });
    bar.finish_and_clear();
    let results = results?;
    if results.rows.is_empty() {
        return Err(FileError::content(
            &options.folder,
            None,
            format!("there is no program in this folder; {}", results.skipped),
        )
        .into());
    }
    let mut out = BufWriter::new(io::stdout().lock());
    let Preface { worlds, warnings } = Preface::new(&grader, &results);
    let warnings = warnings.iter().map(|warning| format!("warning: {warning}"));
    let preface: String = std::iter::once(worlds)
        .chain(warnings)
        .map(|line| one_line(&line) + "\n")
        .collect();
    match format {
        Format::Text => writeln!(out, "{preface}")?,
        _ => write!(io::stderr(), "{preface}")?,
    }
    let mut marks = results.rows.iter().flat_map(|row| &row.marks);
    match format {
        Format::Json => marks.try_for_each(|mark| json_line(&mut out, mark))?,
        Format::Csv => csv(&mut out, marks)?,
        Format::Text => table(&mut out, &grader, &results)?,
    }
    out.flush()?;
    let summary = results.summary();
    if format == Format::Text {
        writeln!(io::stdout(), "\n{summary}")?
    } else {
        writeln!(io::stderr(), "{summary}")?
    }
    Ok(Verdict::of(results.rows.iter().all(|row| row.has_passed())))
}

fn table(out: &mut impl Write, grader: &Grader, results: &Results) -> io::Result<()> {
    let mut rows = vec![
        [
            vec!["program".to_owned()],
            grader.column_names(),
            vec!["why".to_owned()],
        ]
        .concat(),
    ];
    for row in &results.rows {
        let cell = |mark: Option<&Mark>| {
            mark.map_or("-", |mark| if mark.passed { "pass" } else { "FAIL" })
                .to_owned()
        };
        let cells: Vec<_> = row.columns(grader).map(cell).collect();
        let mut reasons = row.reasons(grader).into_iter();
        rows.push(
            [
                vec![row.name.clone()],
                cells.clone(),
                vec![reasons.next().unwrap_or_default()],
            ]
            .concat(),
        );
        rows.extend(
            reasons.map(|reason| [vec![String::new(); cells.len() + 1], vec![reason]].concat()),
        );
    }
    let rows: Vec<Vec<_>> = rows
        .iter()
        .map(|row| row.iter().map(|cell| one_line(cell)).collect())
        .collect();
    let widths: Vec<_> = (0..rows[0].len())
        .map(|column| {
            rows.iter()
                .map(|row| row[column].width())
                .max()
                .unwrap_or(0)
        })
        .collect();
    for row in rows {
        let padded = row
            .iter()
            .zip(&widths)
            .map(|(cell, width)| format!("{cell}{}", " ".repeat(width - cell.width() + 2)));
        writeln!(out, "{}", padded.collect::<String>().trim_end())?;
    }
    Ok(())
}

fn csv<'a>(out: &mut impl Write, marks: impl Iterator<Item = &'a Mark>) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record([
        "path", "world", "status", "passed", "step", "line", "message", "student",
    ])?;
    for mark in marks {
        let line = mark.line.map(|line| line.to_string()).unwrap_or_default();
        let [path, world, message] = [Some(&mark.path), mark.world.as_ref(), mark.message.as_ref()]
            .map(|text| as_text(text.map_or("", |it| it)));
        writer.write_record([
            path,
            world,
            mark.status.to_string(),
            mark.passed.to_string(),
            mark.step.to_string(),
            line,
            message,
            as_text(&mark.student),
        ])?;
    }
    out.write_all(&writer.into_inner().map_err(|error| error.into_error())?)
}

/// A spreadsheet would run a cell that starts like a formula, and reformat one that looks like a
/// number or a date. An apostrophe prevents both. Where the list separator is `;`, it starts a new
/// cell after each.
fn as_text(text: &str) -> String {
    let guard = |part: &str| {
        let start = part.trim_start().trim_start_matches('"');
        let is_numeric = start.starts_with(|first: char| first.is_ascii_digit())
            && !start.contains(|it: char| it.is_alphabetic() && !"eE".contains(it));
        if start.starts_with(['=', '+', '-', '@']) || is_numeric {
            format!("'{part}")
        } else {
            part.to_owned()
        }
    };
    one_line(text)
        .split(';')
        .map(guard)
        .collect::<Vec<_>>()
        .join(";")
}
