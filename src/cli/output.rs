//! Ways of printing that the commands share.

use std::io::{self, Write};
use std::path::Path;

use serde::Serialize;

use crate::compile::Program;
use crate::source::{Diagnostic, first_diagnostics, render};
use crate::wording::{count, printable};

/// Writes one object on one line.
pub fn json_line(out: &mut impl Write, object: &impl Serialize) -> io::Result<()> {
    let mut line = serde_json::to_string(object)?;
    // JSON must escape only the C0 controls, but a terminal obeys the others too.
    let is_unsafe = |letter: char| {
        letter >= '\x7f'
            && printable(letter.encode_utf8(&mut [0; 4]))
                .chars()
                .ne([letter])
    };
    if line.contains(is_unsafe) {
        line = line
            .chars()
            .map(|it| {
                if is_unsafe(it) {
                    format!("\\u{:04x}", it as u32)
                } else {
                    it.to_string()
                }
            })
            .collect();
    }
    writeln!(out, "{line}")
}

/// The first of those that are `wanted`, and a count of the rest.
pub fn diagnostics(
    out: &mut impl Write,
    program: &Program,
    path: &Path,
    wanted: impl Fn(&Diagnostic) -> bool,
) -> io::Result<()> {
    let all: Vec<_> = program
        .diagnostics
        .iter()
        .filter(|diagnostic| wanted(diagnostic))
        .cloned()
        .collect();
    let shown = first_diagnostics(&all);
    for diagnostic in &shown {
        writeln!(
            out,
            "{}\n",
            render(
                diagnostic,
                &program.source,
                &one_line(&path.to_string_lossy())
            )
        )?;
    }
    match all.len() - shown.len() {
        0 => Ok(()),
        more => writeln!(out, "... and {} not shown", count(more, "more problem")),
    }
}

/// Users' text, safe to put in a row of a table.
pub fn one_line(text: &str) -> String {
    printable(text).replace('\n', "␊").replace('\t', " ")
}
