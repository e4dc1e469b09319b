//! `robostep check`: yes or no for each program.

mod json;

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use self::json::{Change, Report};
use super::args::{CheckOptions, Format, Shared};
use super::diff::Diff;
use super::output::{self, one_line};
use super::{Failure, Verdict, complain};
use crate::compile::Program;
use crate::debug::load_program;
use crate::files::{FileError, is_container, list, rewrite};
use crate::grade::{Reason, Skipped, Submission};
use crate::repair::fix_all;
use crate::source::Severity;
use crate::wording::count;

pub fn check(
    paths: &[PathBuf],
    options: CheckOptions,
    shared: &Shared,
) -> Result<Verdict, Failure> {
    let mut out = BufWriter::new(anstream::AutoStream::auto(std::io::stdout().lock()));
    let mut worst = Verdict::Well;
    let mut skipped = Skipped::default();
    let mut report =
        |path: &Path, loaded: Result<Program, FileError>, if_unusable| -> Result<(), Failure> {
            let verdict = match loaded {
                Ok(program) => fix_and_judge(&mut out, path, &program, options, shared.format)?,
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

/// With `--fix`, the verdict is on the file as it is afterwards.
fn fix_and_judge(
    out: &mut impl Write,
    path: &Path,
    program: &Program,
    options: CheckOptions,
    format: Format,
) -> io::Result<Verdict> {
    let mildest = if options.strict {
        Severity::Warning
    } else {
        Severity::Error
    };
    let mut fixed = (options.fix || options.diff)
        .then(|| fix_all(program, mildest))
        .flatten();
    let name = one_line(&path.to_string_lossy());
    let mut worst = Verdict::Well;
    let mut diff = options.diff.then(Diff::default);
    if let Some(unsaved) = fixed.take_if(|_| options.diff) {
        match Diff::new(path, program.source.text(), &unsaved.rounds) {
            Ok(change) => diff = Some(change),
            Err(error) => {
                complain(error);
                worst = Verdict::Unusable;
            }
        }
    }
    if let Some(Err(error)) = fixed
        .as_ref()
        .map(|it| rewrite(path, program.source.text(), &it.rounds))
    {
        complain(error);
        (fixed, worst) = (None, Verdict::Unusable);
    }
    let program = fixed.as_ref().map_or(program, |it| &it.program);
    let changes = fixed.iter().flat_map(|it| &it.changes);
    let valid = program.diagnostics.iter().all(|it| it.severity > mildest);
    if format == Format::Json {
        let mut report = Report::new(path, program, valid);
        let change = |(line, title): &(_, String)| Change {
            line: *line,
            title: title.clone(),
        };
        report.fixed = options.fix.then(|| changes.map(change).collect());
        report.diff = diff.map(Diff::into_text);
        output::json_line(out, &report)?;
    } else if let Some(diff) = diff {
        diff.print()?;
        writeln!(io::stderr(), "{name}: {}", answer(program, valid))?;
    } else {
        for (line, title) in changes {
            writeln!(out, "{name}:{line}: fixed: {}", one_line(title))?;
        }
        output::diagnostics(out, program, path, |_| true)?;
        writeln!(out, "{name}: {}", answer(program, valid))?;
    }
    Ok(worst.max(Verdict::of(valid)))
}

/// As in "no (Cloud, 1 error)".
fn answer(program: &Program, valid: bool) -> String {
    let tally = |severity: Severity| {
        let number = program
            .diagnostics
            .iter()
            .filter(|it| it.severity == severity)
            .count();
        (number > 0).then(|| format!(", {}", count(number, &severity.to_string())))
    };
    let found: String = [Severity::Error, Severity::Warning, Severity::Hint]
        .into_iter()
        .filter_map(tally)
        .collect();
    format!(
        "{} ({}{found})",
        if valid { "yes" } else { "no" },
        program.language.name
    )
}

/// A file that is no program at all.
fn refuse(
    out: &mut impl Write,
    error: &FileError,
    format: Format,
    verdict: Verdict,
) -> io::Result<()> {
    let message = error.problem.to_string();
    if verdict == Verdict::Unusable {
        complain(error);
    } else if format == Format::Text {
        writeln!(
            out,
            "{}: no ({})",
            one_line(&error.path.to_string_lossy()),
            one_line(&message)
        )?;
    }
    if format == Format::Json {
        output::json_line(out, &Report::of_no_program(&error.path, &message))?;
    }
    Ok(())
}
