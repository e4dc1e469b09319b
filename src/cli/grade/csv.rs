//! A class's results for a spreadsheet.

use std::io::{self, Write};

use csv::{Terminator, WriterBuilder};

use crate::cli::output::one_line;
use crate::grade::{Entry, Mark};

pub fn marks<'a>(out: &mut impl Write, marks: impl Iterator<Item = &'a Mark>) -> io::Result<()> {
    let header = [
        "path", "world", "status", "passed", "step", "line", "message", "student",
    ];
    let record = |mark: &Mark| {
        vec![
            as_text(&mark.path),
            as_text(mark.world.as_deref().unwrap_or_default()),
            mark.status.to_string(),
            mark.passed.to_string(),
            mark.step.to_string(),
            mark.line.map(|line| line.to_string()).unwrap_or_default(),
            as_text(mark.message.as_deref().unwrap_or_default()),
            as_text(&mark.student),
        ]
    };
    let records = std::iter::once(header.map(String::from).into()).chain(marks.map(record));
    write(out, records, Terminator::Any(b'\n'))
}

/// Excel reads UTF-8 only after a byte-order mark, and would take `2/3` for a date.
pub fn gradebook(out: &mut impl Write, entries: &[Entry<'_>], worlds: &[String]) -> io::Result<()> {
    let mut header: Vec<_> = [
        "student",
        "passed",
        "worlds_passed",
        "worlds",
        "programs",
        "message",
    ]
    .map(String::from)
    .into();
    header.extend(worlds.iter().map(|name| as_text(&format!("in {name}"))));
    let record = |entry: &Entry<'_>| {
        let mut cells = vec![
            as_text(entry.student),
            entry.passed.to_string(),
            entry.worlds_passed.to_string(),
            entry.worlds.to_string(),
            entry.programs.to_string(),
            as_text(entry.message.as_deref().unwrap_or_default()),
        ];
        let point = |mark: &Option<&Mark>| {
            mark.map(|mark| u8::from(mark.passed).to_string())
                .unwrap_or_default()
        };
        cells.extend(entry.marks.iter().map(point));
        cells
    };
    write!(out, "\u{feff}")?;
    write(
        out,
        std::iter::once(header).chain(entries.iter().map(record)),
        Terminator::CRLF,
    )
}

/// It goes through memory, so that a closed pipe is reported as one.
fn write(
    out: &mut impl Write,
    records: impl Iterator<Item = Vec<String>>,
    terminator: Terminator,
) -> io::Result<()> {
    let mut writer = WriterBuilder::new()
        .terminator(terminator)
        .from_writer(Vec::new());
    for record in records {
        writer.write_record(record)?;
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
