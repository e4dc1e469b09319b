//! `robostep check`: yes or no for each program.

use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::args::{Format, Shared};
use super::output::{self, one_line};
use super::{Failure, Verdict, complain};
use crate::compile::Program;
use crate::debug::load_program;
use crate::files::{FileError, is_container, list};
use crate::grade::{Reason, Skipped, Submission};
use crate::source::{Fix, Line, Severity, Source, TextEdit, first_diagnostics};
use crate::wording::count;

#[derive(Serialize)]
struct Report<'a> {
    path: String,
    language: Option<&'static str>,
    valid: bool,
    diagnostics: Vec<Entry<'a>>,
    /// How many more diagnostics there are.
    omitted: usize,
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

pub fn check(paths: &[PathBuf], strict: bool, shared: &Shared) -> Result<Verdict, Failure> {
    let mut out = BufWriter::new(anstream::AutoStream::auto(std::io::stdout().lock()));
    let mut worst = Verdict::Well;
    let mut skipped = Skipped::default();
    let mut report =
        |path: &Path, loaded: Result<Program, FileError>, if_unusable| -> Result<(), Failure> {
            let verdict = match loaded {
                Ok(program) => judge(&mut out, path, &program, strict, shared.format)?,
                Err(error) => {
                    refuse(&mut out, &error, shared.format, if_unusable)?;
                    if_unusable
                }
            };
            worst = worst.max(verdict);
            Ok(out.flush()?)
        };
    for path in paths {
        if !is_container(path) {
            report(path, load_program(path, shared.lang), Verdict::Unusable)?;
            continue;
        }
        let mut programs = 0;
        let listing = list(path)?;
        skipped.add(Reason::Hidden, listing.hidden);
        for file in listing.files {
            match Submission::open(&file, shared.lang) {
                Submission::Skipped(reason) => skipped.add(reason, 1),
                Submission::Handed(loaded) => {
                    programs += 1;
                    report(
                        &file,
                        loaded.map(|program| *program),
                        Verdict::ProgramAtFault,
                    )?;
                }
            }
        }
        if programs == 0 {
            report(
                path,
                Err(FileError::content(
                    path,
                    None,
                    "there is no program in this folder",
                )),
                Verdict::Unusable,
            )?;
        }
    }
    if !skipped.is_empty() {
        complain(skipped);
    }
    Ok(worst)
}

fn judge(
    out: &mut impl Write,
    path: &Path,
    program: &Program,
    strict: bool,
    format: Format,
) -> std::io::Result<Verdict> {
    let tally = |severity| {
        program
            .diagnostics
            .iter()
            .filter(|diagnostic| diagnostic.severity == severity)
            .count()
    };
    let valid = tally(Severity::Error) == 0 && (!strict || tally(Severity::Warning) == 0);
    if format == Format::Json {
        let entries = first_diagnostics(&program.diagnostics)
            .into_iter()
            .map(|diagnostic| Entry {
                severity: diagnostic.severity,
                line: program.line_of(diagnostic),
                column: program.source.column_of(diagnostic.range.start()),
                message: &diagnostic.message,
                fix: diagnostic
                    .fix
                    .as_ref()
                    .map(|fix| FixEntry::new(fix, &program.source)),
            });
        let diagnostics: Vec<_> = entries.collect();
        let omitted = program.diagnostics.len() - diagnostics.len();
        let (path, language) = (
            path.to_string_lossy().into_owned(),
            Some(program.language.id),
        );
        output::json_line(
            out,
            &Report {
                path,
                language,
                valid,
                diagnostics,
                omitted,
            },
        )?;
    } else {
        output::diagnostics(out, program, path, |_| true)?;
        let found = [Severity::Error, Severity::Warning, Severity::Hint]
            .into_iter()
            .filter(|&severity| tally(severity) > 0);
        let found: String = found
            .map(|severity| format!(", {}", count(tally(severity), &severity.to_string())))
            .collect();
        let (path, answer) = (
            one_line(&path.to_string_lossy()),
            if valid { "yes" } else { "no" },
        );
        writeln!(out, "{path}: {answer} ({}{found})", program.language.name)?;
    }
    Ok(Verdict::of(valid))
}

/// A file that is no program at all.
fn refuse(
    out: &mut impl Write,
    error: &FileError,
    format: Format,
    verdict: Verdict,
) -> std::io::Result<()> {
    let (path, message) = (
        error.path.to_string_lossy().into_owned(),
        &error.problem.to_string(),
    );
    if verdict == Verdict::Unusable {
        complain(error);
    } else if format == Format::Text {
        writeln!(out, "{}: no ({message})", one_line(&path))?;
    }
    if format == Format::Json {
        let diagnostics = vec![Entry {
            severity: Severity::Error,
            line: Line::FIRST,
            column: 1,
            message,
            fix: None,
        }];
        output::json_line(
            out,
            &Report {
                path,
                language: None,
                valid: false,
                diagnostics,
                omitted: 0,
            },
        )?;
    }
    Ok(())
}
