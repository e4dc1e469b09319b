//! `robostep run`: one program, from start to end, with nobody stepping it.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use super::args::{Format, RunOptions, Shared};
use super::attended::{self, UnattendedStdout};
use super::files::Folder;
use super::output::{self, one_line};
use super::stdin::Stdin;
use super::{Failure, Verdict, complain};
use crate::debug::{Debugger, Listing, Member, Recording, Replay, Reply, Slice, Status, View};
use crate::files::{FileError, is_recording};
use crate::messages::{self, Summary};
use crate::picture;
use crate::robot::{self, StopCause};
use crate::signals::{self, Listener, Signal};
use crate::source::{Diagnostic, Severity, render};
use crate::vm::Work;
use crate::wording::{count, printable};

/// How long a signal waits for the robot to stop and the recording to be written.
const GRACE: Duration = Duration::from_secs(10);

/// The signal that is to end the process, once the run has been saved.
type Ending = Arc<OnceLock<Signal>>;

pub fn run(path: &Path, options: &RunOptions, shared: &Shared) -> Result<Verdict, Failure> {
    let record = options.record.as_deref().map(Recording::path);
    let ending = Ending::default();
    let (mut debugger, folder) = start(path, options, shared, &ending)?;
    // The robot must not be driven for ten minutes before a mistake in the name shows.
    if let Some(record) = &record {
        Recording::rehearse(debugger.view(), record)?;
    }
    let is_invalid = debugger.view().team().broken().is_some();
    if shared.format == Format::Text && !is_invalid {
        let stdout: Box<dyn Write> = if shared.unattended {
            Box::new(UnattendedStdout::new())
        } else {
            Box::new(io::stdout())
        };
        debugger.tap_output(Box::new(BufWriter::with_capacity(64 << 10, stdout)));
    }
    replay(&mut debugger, &ending);
    debugger.await_driver();
    let reads_stdin = debugger.view().setup().input.is_empty() && shared.input.is_none();
    let mut stdin = Stdin::new(record.is_some() || debugger.view().link().is_some());
    let mut unreadable = None;
    if !is_invalid
        && matches!(
            debugger.view().status(),
            Status::Paused | Status::NeedsInput
        )
    {
        let is_ended = || ending.get().is_some() || robot::is_stopped();
        debugger.run_unattended(Work::UNLIMITED, is_ended, |view| {
            let lines = if reads_stdin {
                stdin.lines(view, is_ended)
            } else {
                Ok(Vec::new())
            };
            lines
                .map_err(|error| unreadable = Some(error))
                .unwrap_or_default()
        });
    }
    debugger.listen_to_robot(Duration::ZERO);
    debugger.await_stop();
    for (_, remark) in debugger.take_remarks() {
        complain(messages::remark(&remark, debugger.view()));
    }
    let unsaved = record.and_then(|record| save(debugger.view(), &record).err());
    if let Some(signal) = ending.get() {
        unsaved.into_iter().for_each(complain);
        signal.exit();
    }
    let verdict = if is_invalid {
        refuse(debugger.view(), shared.format)
    } else {
        report(&mut debugger, folder, unreadable, shared)
    };
    unsaved.map_or(verdict, |error| Err(error.into()))
}

fn start(
    path: &Path,
    options: &RunOptions,
    shared: &Shared,
    ending: &Ending,
) -> Result<(Debugger, Option<Folder>), Failure> {
    let (mut project, mut launch) = (shared.project(path)?, shared.launch());
    let grace = options.record.is_some().then_some(ending);
    if is_recording(path) {
        if options.files.is_some() {
            return Err(Failure::not_for_recording("--files"));
        }
        listen(false, grace, shared)?;
        return Ok((Recording::open(path, launch.max_steps)?.0, None));
    }
    let (team, mut setup) = project.load(None)?;
    if shared.seed.is_some() && setup.random.is_none() {
        complain("warning: --seed has no effect, since this world has no `random` part");
    }
    let folder = options
        .files
        .as_ref()
        .map(|folder| Folder::load(folder, &mut setup))
        .transpose()?;
    if team.broken().is_some() {
        launch.robot = None;
    }
    listen(launch.robot.is_some(), grace, shared)?;
    let (debugger, warning) = launch.debugger(team, setup)?;
    if let Some(warning) = warning {
        complain(format!(
            "warning: {}",
            messages::warning(&warning, debugger.view())
        ));
    }
    Ok((debugger, folder))
}

/// With an `ending`, a signal gives the run some time to end by itself.
fn listen(has_robot: bool, ending: Option<&Ending>, shared: &Shared) -> Result<(), Failure> {
    let listener = match (has_robot, ending) {
        (true, _) => Listener::LinesWithRobot,
        (false, Some(_)) => Listener::Lines,
        (false, None) => return Ok(()),
    };
    let ending = ending.cloned();
    let handle = move |signal| match (signal, &ending) {
        (Signal::Suspend, _) => signals::obey_suspend(|| {
            complain("the run has ended, since Ctrl-C could not stop the robot in the background");
            Signal::Interrupt.exit()
        }),
        (_, Some(ending)) => {
            let _ = ending.set(signal);
            robot::stop(StopCause::User);
            std::thread::sleep(GRACE);
            signal.exit()
        }
        (_, None) => signal.exit(),
    };
    if has_robot {
        attended::require(shared, handle.clone())?;
    }
    Ok(signals::listen(listener, handle)?)
}

/// Takes a recording to its step.
fn replay(debugger: &mut Debugger, ending: &Ending) {
    while debugger.view().is_opening() {
        if let Some(signal) = ending.get() {
            signal.exit();
        }
        let reply = debugger.poll(Slice::of(Duration::from_millis(50)));
        if let Some(Ok(reply @ Reply::Opened(Replay::Differs(_) | Replay::Short(_)))) = reply {
            complain(format!(
                "warning: {}",
                messages::reply(&reply, debugger.view()).unwrap_or_default()
            ));
        }
    }
}

fn save(view: View<'_>, path: &Path) -> Result<(), FileError> {
    Recording::save(view, path)?;
    complain(messages::reply(&Reply::Saved(path.to_owned()), view).unwrap_or_default());
    Ok(())
}

fn report(
    debugger: &mut Debugger,
    folder: Option<Folder>,
    unreadable: Option<FileError>,
    shared: &Shared,
) -> Result<Verdict, Failure> {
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
