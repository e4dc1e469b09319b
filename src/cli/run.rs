//! `robostep run`: one program, from start to end, with nobody stepping it.

use std::io::{self, BufRead, BufWriter, IsTerminal, Read, Write};
use std::path::Path;

use super::args::{Format, Shared};
use super::files::Folder;
use super::output::{self, one_line};
use super::{Failure, Verdict, complain};
use crate::debug::{Debugger, Halt, Status, Summary, Tap, Timeline};
use crate::files::{FileError, decode};
use crate::source::{Diagnostic, Severity, render};
use crate::value::Text;
use crate::wording::{count, printable};
use crate::world::input_lines;
use crate::{limits, picture, signals};

pub fn run(path: &Path, files: Option<&Path>, shared: &Shared) -> Result<Verdict, Failure> {
    let mut project = shared.project(path)?;
    let (program, mut setup) = project.load(None)?;
    let folder = files.map(|folder| Folder::load(folder, &mut setup)).transpose()?;
    let reads_stdin = setup.input.is_empty() && shared.input.is_none();
    let mut launch = shared.launch();
    launch.robot.take_if(|_| program.has_errors());
    if launch.robot.is_some() {
        signals::listen(false, |signal| signal.exit())?;
    }
    let mut debugger = launch.debugger(project, program, setup)?;
    if debugger.program().has_errors() {
        return refuse(&debugger, shared.format);
    }
    if shared.format == Format::Text {
        debugger.timeline.tap = Some(Tap::new(Box::new(BufWriter::with_capacity(64 << 10, io::stdout()))));
    }
    let mut unreadable = None;
    debugger.run_unattended(|timeline| {
        let lines = if reads_stdin { read_stdin(timeline) } else { Ok(Vec::new()) };
        lines.map_err(|error| unreadable = Some(error)).unwrap_or_default()
    });
    debugger.remarks.take_unseen().into_iter().for_each(|(_, remark)| complain(remark));
    folder.map(|folder| folder.save(&debugger.timeline.run.world)).transpose()?;
    unreadable.map_or(Ok(()), Err)?;
    if let Some(mut tap) = debugger.timeline.tap.take() {
        tap.is_open();
        tap.result?;
    }
    let summary = debugger.summary();
    match shared.format {
        Format::Json => output::json_line(&mut io::stdout().lock(), &summary)?,
        _ => tell_outcome(&debugger, &summary, shared.ascii)?,
    }
    Ok(Verdict::of(summary.status == Status::Finished && summary.goal != Some(false)))
}

fn refuse(debugger: &Debugger, format: Format) -> Result<Verdict, Failure> {
    let program = debugger.program();
    if format == Format::Json {
        output::json_line(&mut io::stdout().lock(), &debugger.summary_of_invalid())?;
    } else {
        let mut stderr = anstream::stderr();
        output::diagnostics(&mut stderr, program, &debugger.project.path, Diagnostic::is_error)?;
        let errors = program.diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).count();
        writeln!(stderr, "not run: the program has {}", count(errors, "error"))?;
    }
    Ok(Verdict::ProgramAtFault)
}

fn tell_outcome(debugger: &Debugger, summary: &Summary, ascii: bool) -> io::Result<()> {
    let (program, mut stderr) = (debugger.program(), anstream::stderr());
    let is_mid_line = !summary.output.is_empty() && !summary.output.ends_with('\n');
    if is_mid_line && io::stdout().is_terminal() {
        writeln!(stderr)?;
    }
    for note in debugger.setup.world.notes() {
        writeln!(stderr, "note: {}", one_line(note))?;
    }
    writeln!(stderr, "{}", picture::as_text(debugger, ascii))?;
    let Some(site) = debugger.timeline.site() else {
        return writeln!(stderr, "{}", printable(&debugger.situation()));
    };
    let message = format!("{} at step {}: {}", summary.status, summary.step, debugger.situation());
    let diagnostic = Diagnostic::new(Severity::Error, program.site(site).range, message);
    writeln!(
        stderr,
        "{}",
        render(&diagnostic, &program.source, &one_line(&debugger.project.path.to_string_lossy()))
    )
}

/// At least one more line, or none at the end.
fn read_stdin(timeline: &mut Timeline) -> Result<Vec<Text>, FileError> {
    const STDIN: &str = "standard input";
    let stdin = io::stdin();
    timeline.tap.as_mut().map(Tap::is_open);
    let output = &timeline.logs.output;
    let has_asked = timeline
        .run
        .cursor
        .logs
        .output
        .checked_sub(1)
        .and_then(|last| output.get(last))
        .is_some_and(|&last| last != b'\n');
    if let Some(Halt::Input(wanted)) =
        timeline.run.halt.as_ref().filter(|_| stdin.is_terminal() && !has_asked)
    {
        let _ = write!(io::stderr(), "{}: ", printable(&wanted.in_words()));
    }
    if timeline.journal.input.len() >= limits::INPUT_LINES {
        let message = format!("a program may read at most {} lines", limits::INPUT_LINES);
        return Err(FileError::content(Path::new(STDIN), None, message));
    }
    let read = || {
        let (mut bytes, mut reader) = (Vec::new(), stdin.lock().take(limits::FILE_BYTES as u64 + 1));
        reader.read_until(b'\n', &mut bytes)?;
        // In UTF-16 a line does not end at that byte.
        if bytes.contains(&0) || bytes.starts_with(b"\xFF\xFE") {
            reader.read_to_end(&mut bytes)?;
        }
        if bytes.len() > limits::FILE_BYTES {
            Err(crate::files::Problem::TooLarge(limits::FILE_BYTES))
        } else {
            Ok(input_lines(&decode(&bytes)?.text))
        }
    };
    read().map_err(|problem| FileError::new(Path::new(STDIN), problem))
}
