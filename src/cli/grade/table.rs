//! A class's results in columns of text.

use std::io::{self, Write};
use std::iter::once;

use unicode_width::UnicodeWidthStr;

use crate::cli::output::one_line;
use crate::grade::{Entry, Grader, Mark, Results};

pub fn programs(out: &mut impl Write, grader: &Grader, results: &Results) -> io::Result<()> {
    let worlds = grader.column_names();
    let mut lines = vec![line("program", worlds.clone(), "why")];
    for row in &results.rows {
        let mut reasons = row.reasons(&worlds).into_iter();
        lines.push(line(
            &row.name,
            row.columns(&worlds).map(cell),
            &reasons.next().unwrap_or_default(),
        ));
        lines.extend(reasons.map(|reason| line("", vec![String::new(); worlds.len()], &reason)));
    }
    write(out, &lines)
}

pub fn gradebook(out: &mut impl Write, entries: &[Entry<'_>], worlds: &[String]) -> io::Result<()> {
    let mut lines = vec![line(
        "student",
        once("passed".to_owned()).chain(worlds.to_vec()),
        "why",
    )];
    for entry in entries {
        let score = format!("{} of {}", entry.worlds_passed, entry.worlds);
        let best = (entry.programs > 1).then(|| format!("the best of {} programs", entry.programs));
        let why: Vec<_> = best.into_iter().chain(entry.message.clone()).collect();
        lines.push(line(
            entry.student,
            once(score).chain(entry.marks.iter().copied().map(cell)),
            &why.join("; "),
        ));
    }
    write(out, &lines)
}

fn cell(mark: Option<&Mark>) -> String {
    mark.map_or("-", |mark| if mark.passed { "pass" } else { "FAIL" })
        .to_owned()
}

fn line(name: &str, cells: impl IntoIterator<Item = String>, why: &str) -> Vec<String> {
    let cells = once(name.to_owned()).chain(cells).chain([why.to_owned()]);
    cells.map(|cell| one_line(&cell)).collect()
}

fn write(out: &mut impl Write, lines: &[Vec<String>]) -> io::Result<()> {
    let width = |column: usize| {
        lines
            .iter()
            .map(|line| line[column].width())
            .max()
            .unwrap_or(0)
    };
    let widths: Vec<_> = (0..lines[0].len()).map(width).collect();
    for line in lines {
        let padded = line
            .iter()
            .zip(&widths)
            .map(|(cell, width)| format!("{cell}{}", " ".repeat(width - cell.width() + 2)));
        writeln!(out, "{}", padded.collect::<String>().trim_end())?;
    }
    Ok(())
}
