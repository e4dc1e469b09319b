//! `robostep grade`: a class's results, as a table, CSV or JSON.

mod csv;
mod table;

use std::io::{self, BufWriter, Write};
use std::path::Path;

use indicatif::{ProgressBar, ProgressStyle};

use super::args::{By, Format};
use super::output::{json_line, one_line};
use super::{Failure, Verdict};
use crate::files::FileError;
use crate::grade::{GradeOptions, Grader, Preface, Results, Row, gradebook, save_worlds};
use crate::wording::count;

pub fn grade(
    options: &GradeOptions,
    by: By,
    saved: Option<&Path>,
    format: Format,
) -> Result<Verdict, Failure> {
    if saved.is_some() && options.explore.is_none() {
        return Err(Failure::usage(
            "--save-worlds is for the worlds that --explore finds",
        ));
    }
    let grader = Grader::prepare(options)?;
    let mut results = with_progress_bar(&grader)?;
    if results.rows.is_empty() {
        let message = format!("there is no program in this folder; {}", results.skipped);
        return Err(FileError::content(&options.folder, None, message).into());
    }
    let mut epilogue = String::new();
    if let Some(folder) = saved {
        let number = save_worlds(&mut results, &grader, folder)?;
        epilogue = one_line(&format!(
            "wrote {} to {}",
            count(number, "world"),
            folder.display()
        )) + "\n";
    }
    let mut out = BufWriter::new(io::stdout().lock());
    // Only a table has room for sentences among its rows.
    let say = |out: &mut dyn Write, text: String| match format {
        Format::Text => write!(out, "{text}"),
        Format::Json | Format::Csv => writeln!(io::stderr(), "{}", text.trim()),
    };
    let Preface { worlds, warnings } = Preface::new(&grader, &results);
    let warnings = warnings.iter().map(|warning| format!("warning: {warning}"));
    let preface: Vec<_> = std::iter::once(worlds)
        .chain(warnings)
        .map(|line| one_line(&line))
        .collect();
    say(&mut out, preface.join("\n") + "\n\n")?;
    let (summary, is_well) = match by {
        By::Program => {
            let mut marks = results.rows.iter().flat_map(|row| &row.marks);
            match format {
                Format::Json => marks.try_for_each(|mark| json_line(&mut out, mark))?,
                Format::Csv => csv::marks(&mut out, marks)?,
                Format::Text => table::programs(&mut out, &grader, &results)?,
            }
            (results.summary(), results.rows.iter().all(Row::has_passed))
        }
        By::Student => {
            let (entries, worlds) = (gradebook(&results, &grader), grader.column_names());
            match format {
                Format::Json => entries
                    .iter()
                    .try_for_each(|entry| json_line(&mut out, entry))?,
                Format::Csv => csv::gradebook(&mut out, &entries, &worlds)?,
                Format::Text => table::gradebook(&mut out, &entries, &worlds)?,
            }
            let passed = entries.iter().filter(|entry| entry.passed).count();
            let summary = format!("{passed} of {} passed", count(entries.len(), "student"));
            (results.with_skipped(summary), passed == entries.len())
        }
    };
    out.flush()?;
    say(&mut out, format!("\n{epilogue}{summary}\n"))?;
    out.flush()?;
    Ok(Verdict::of(is_well))
}

/// The bar hides itself when stderr is not a terminal.
fn with_progress_bar(grader: &Grader) -> Result<Results, FileError> {
    let style = ProgressStyle::with_template("grading {bar:30} {pos}/{len}")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = ProgressBar::no_length().with_style(style);
    let results = grader.grade_folder(&Results::default(), |total| {
        bar.set_length(total as u64);
        bar.inc(1);
    });
    bar.finish_and_clear();
    results
}
