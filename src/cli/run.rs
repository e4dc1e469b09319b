//! `robostep run`: one program, from start to end, with nobody stepping it.

use std::io::{self, BufRead, BufWriter, IsTerminal, Read, Write};
use std::path::Path;

use super::args::{Format, Shared};
use super::files::Folder;
use super::output::{self, one_line};
use super::{Failure, Verdict, complain};
use crate::debug::{Listing, Member, State, Status, View};
use crate::files::{FileError, decode};
use crate::messages::{self, Summary};
use crate::signals::{self, Listener, Signal};
use crate::source::{Diagnostic, Severity, render};
use crate::value::Text;
use crate::vm::Work;
use crate::wording::{count, printable};
use crate::world::input_lines;
use crate::{limits, picture};

pub fn run(path: &Path, files: Option<&Path>, shared: &Shared) -> Result<Verdict, Failure> {
    let mut project = shared.project(path)?;
    let (team, mut setup) = project.load(None)?;
    if shared.seed.is_some() && setup.random.is_none() {
        complain("warning: --seed has no effect, since this world has no `random` part");
    }
    let folder = files
        .map(|folder| Folder::load(folder, &mut setup))
        .transpose()?;
    let reads_stdin = setup.input.is_empty() && shared.input.is_none();
    let mut launch = shared.launch();
    if team.broken().is_some() {
        launch.robot = None;
    }
    if launch.robot.is_some() {
        signals::listen(Listener::LinesWithRobot, |signal| match signal {
            Signal::Suspend => signals::obey_suspend(|| {
                complain(
                    "the run has ended, since Ctrl-C could not stop the robot in the background",
                );
                Signal::Interrupt.exit()
            }),
            _ => signal.exit(),
        })?;
    }
    let mut debugger = launch.debugger(team, setup)?;
    if debugger.view().program().has_errors() {
        return refuse(debugger.view(), shared.format);
    }
    debugger.await_driver();
    if shared.format == Format::Text {
        debugger.tap_output(Box::new(BufWriter::with_capacity(64 << 10, io::stdout())));
    }
    let mut unreadable = None;
    debugger.run_unattended(Work::UNLIMITED, |view| {
        let lines = if reads_stdin {
            read_stdin(view)
        } else {
            Ok(Vec::new())
        };
        lines
            .map_err(|error| unreadable = Some(error))
            .unwrap_or_default()
    });
    debugger.await_stop();
    for (_, remark) in debugger.take_remarks() {
        complain(messages::remark(&remark, debugger.view()));
    }
    if let Some(folder) = folder {
        folder.save(debugger.view().world())?;
    }
    if let Some(error) = unreadable {
        return Err(error.into());
    }
    debugger.flush_output()?;
    let summary = Summary::new(debugger.view());
    match shared.format {
        Format::Json => output::json_line(&mut io::stdout().lock(), &summary)?,
        _ => print_outcome(debugger.view(), shared.ascii)?,
    }
    Ok(Verdict::of(
        summary.status == Status::Finished && summary.goal != Some(false),
    ))
}

fn refuse(view: View<'_>, format: Format) -> Result<Verdict, Failure> {
    let Member { path, program, .. } = view.selected().member;
    if format == Format::Json {
        output::json_line(&mut io::stdout().lock(), &Summary::invalid(view))?;
    } else {
        let mut stderr = anstream::stderr();
        output::diagnostics(&mut stderr, program, path, Diagnostic::is_error)?;
        let errors = program
            .diagnostics
            .iter()
            .filter(|diagnostic| diagnostic.is_error())
            .count();
        writeln!(
            stderr,
            "not run: the program has {}",
            count(errors, "error")
        )?;
    }
    Ok(Verdict::ProgramAtFault)
}

fn print_outcome(view: View<'_>, ascii: bool) -> io::Result<()> {
    let (Member { path, program, .. }, mut stderr) = (view.selected().member, anstream::stderr());
    if view.history().is_mid_line() && io::stdout().is_terminal() {
        writeln!(stderr)?;
    }
    if let Some(seed) = view.setup().seed() {
        writeln!(stderr, "note: this is the world of seed {seed}")?;
    }
    for note in view.world().notes() {
        writeln!(stderr, "note: {}", one_line(note))?;
    }
    writeln!(stderr, "{}", picture::as_text(view, ascii))?;
    if !view.team().is_alone() {
        for line in messages::listing(Listing::Robots, view) {
            writeln!(stderr, "{}", one_line(&line))?;
        }
    }
    let Some(site) = view
        .innermost()
        .site
        .filter(|_| view.status() != Status::Finished)
    else {
        return writeln!(stderr, "{}", printable(&messages::state(view)));
    };
    let message = format!(
        "{} at step {}: {}",
        view.status(),
        view.step(),
        messages::state(view)
    );
    let diagnostic = Diagnostic::new(Severity::Error, program.site(site).range, message);
    writeln!(
        stderr,
        "{}",
        render(
            &diagnostic,
            &program.source,
            &one_line(&path.to_string_lossy())
        )
    )
}

/// Reads at least one more line, or none at the end.
fn read_stdin(view: View<'_>) -> Result<Vec<Text>, FileError> {
    const STDIN: &str = "standard input";
    let stdin = io::stdin();
    // A program that has printed half a line has asked its own question.
    if let State::NeedsInput(wanted) = view.state()
        && stdin.is_terminal()
        && !view.history().is_mid_line()
    {
        let _ = write!(io::stderr(), "{}: ", printable(&wanted.in_words()));
    }
    if view.history().lines_read() >= limits::INPUT_LINES {
        let message = format!("a program may read at most {} lines", limits::INPUT_LINES);
        return Err(FileError::content(Path::new(STDIN), None, message));
    }
    let read = || {
        let (mut bytes, mut reader) =
            (Vec::new(), stdin.lock().take(limits::FILE_BYTES as u64 + 1));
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
