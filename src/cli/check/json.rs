//! What `check --format json` prints.

use std::path::Path;

use serde::Serialize;

use crate::compile::Program;
use crate::source::{Diagnostic, Fix, Line, Severity, Source, TextEdit, first_diagnostics};

#[derive(Serialize)]
pub struct Report<'a> {
    path: String,
    language: Option<&'static str>,
    valid: bool,
    diagnostics: Vec<Entry<'a>>,
    /// How many more diagnostics there are.
    omitted: usize,
    /// What `--fix` has changed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fixed: Option<Vec<Change>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub diff: Option<String>,
}

#[derive(Serialize)]
struct Entry<'a> {
    severity: Severity,
    line: Line,
    column: usize,
    message: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    fix: Option<FixEntry<'a>>,
}

#[derive(Serialize)]
struct FixEntry<'a> {
    title: String,
    edits: Vec<EditEntry<'a>>,
    certain: bool,
}

/// The end is just after what is replaced.
#[derive(Serialize)]
struct EditEntry<'a> {
    line: Line,
    column: usize,
    end_line: Line,
    end_column: usize,
    text: &'a str,
}

impl<'a> FixEntry<'a> {
    fn new(fix: &'a Fix, source: &Source) -> FixEntry<'a> {
        let edit = |edit: &'a TextEdit| {
            let [(line, column), (end_line, end_column)] =
                [edit.range.start(), edit.range.end()].map(|at| source.place_of(at));
            EditEntry {
                line,
                column,
                end_line,
                end_column,
                text: &edit.text,
            }
        };
        FixEntry {
            title: fix.title(source.text()),
            edits: fix.edits.iter().map(edit).collect(),
            certain: fix.is_certain,
        }
    }
}

#[derive(Serialize)]
pub struct Change {
    pub line: Line,
    pub title: String,
}

impl<'a> Report<'a> {
    pub fn new(path: &Path, program: &'a Program, valid: bool) -> Report<'a> {
        let entry = |diagnostic: &'a Diagnostic| Entry {
            severity: diagnostic.severity,
            line: program.line_of(diagnostic),
            column: program.source.column_of(diagnostic.range.start()),
            message: &diagnostic.message,
            fix: diagnostic
                .fix
                .as_ref()
                .map(|fix| FixEntry::new(fix, &program.source)),
        };
        let diagnostics: Vec<_> = first_diagnostics(&program.diagnostics)
            .into_iter()
            .map(entry)
            .collect();
        Report {
            language: Some(program.language.id),
            valid,
            omitted: program.diagnostics.len() - diagnostics.len(),
            diagnostics,
            ..Report::of_no_program(path, "")
        }
    }

    pub fn of_no_program(path: &Path, message: &'a str) -> Report<'a> {
        Report {
            path: path.to_string_lossy().into_owned(),
            language: None,
            valid: false,
            diagnostics: vec![Entry {
                severity: Severity::Error,
                line: Line::FIRST,
                column: 1,
                message,
                fix: None,
            }],
            omitted: 0,
            fixed: None,
            diff: None,
        }
    }
}
