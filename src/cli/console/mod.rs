//! `robostep console`: the debugger's commands, a line at a time.

mod json;
mod lines;
mod text;

use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use self::lines::Lines;
use self::text::Printer;
use super::args::{Format, Shared};
use super::{Failure, attended, complain, output};
use crate::commands::{self, Action, ParseError};
use crate::debug::{Command, Refusal, Replay, Reply, Session, Slice, View};
use crate::messages;
use crate::paint::{Theme, ThemeError};
use crate::robot::{self, StopCause};
use crate::signals::{self, Listener, Signal};
use crate::source::Diagnostic;

/// How long the run has before Ctrl-C is looked for again.
const SLICE: Duration = Duration::from_millis(20);

/// What a line has come to.
enum Response {
    Reply(Reply),
    /// The console's own answer.
    Text(String),
    Quit,
}

enum LineError {
    Parse(ParseError),
    Refused(Refusal),
    ScreenOnly(&'static str),
    Theme(ThemeError),
}

pub fn console(path: &Path, shared: &Shared) -> Result<(), Failure> {
    // Ctrl-C and Ctrl-Z clear this to pause a run. Ctrl-C quits if there is none.
    let is_running = Arc::new(AtomicBool::new(false));
    let flag = Arc::clone(&is_running);
    let listener = match shared.robot {
        Some(_) => Listener::LinesWithRobot,
        None => Listener::Lines,
    };
    signals::listen(listener, move |signal| {
        let was_running = flag.swap(false, Ordering::SeqCst);
        match signal {
            Signal::Interrupt if was_running => robot::stop(StopCause::User),
            Signal::Suspend => {
                robot::stop(StopCause::User);
                signals::obey_suspend(|| {});
            }
            _ => signal.exit(),
        }
    })?;
    if shared.robot.is_some() {
        attended::require(shared, |signal| signal.exit())?;
    }
    let mut session = shared.launch().session(shared.project(path)?)?;
    session.debugger.await_driver();
    let mut out = anstream::stdout();
    let mut printer = Printer::default();
    if session.view().is_moving() {
        is_running.store(true, Ordering::SeqCst);
        let opened = await_end(Reply::Moving, &mut session, &is_running);
        is_running.store(false, Ordering::SeqCst);
        match (opened, shared.format) {
            (Ok(Reply::Opened(Replay::Same)), Format::Json) => {}
            (Ok(reply), Format::Json) => {
                complain(messages::reply(&reply, session.view()).unwrap_or_default())
            }
            (Ok(reply), _) => printer.print_opening(&mut out, &reply, session.view())?,
            (Err(refusal), _) => complain(messages::refusal(&refusal, session.view())),
        }
    } else if let Some(offer) = session.cut_off_run() {
        let other = if session.view().awaits_decision() {
            ", and `restart` starts again; the robot stays still until you choose"
        } else {
            ""
        };
        complain(format!(
            "{}; the command `resume` goes on with it{other}",
            messages::offer(&offer)
        ));
    }
    if shared.format == Format::Text {
        output::diagnostics(
            &mut out,
            session.view().program(),
            session.path(),
            Diagnostic::is_error,
        )?;
        text::print_place(&mut out, &session)?;
    }
    let had_terminal = io::stdin().is_terminal();
    let mut lines = Lines::new(session.view().link().is_some());
    loop {
        warn(&mut session);
        if shared.format == Format::Text && io::stdin().is_terminal() {
            write!(out, "(robostep) ")?;
        }
        out.flush()?;
        let line = lines.next(|| {
            // This comes first, so that a stop counts as shown only after a wait with no line.
            note_shown(&mut session);
            session.debugger.listen_to_robot(Duration::ZERO);
            session.remember();
            warn(&mut session);
        });
        let Some(line) = line else {
            // A terminal that has hung up also ends the input.
            if had_terminal && !io::stdin().is_terminal() {
                session.hang_up();
            } else {
                session.quit();
            }
            return Ok(());
        };
        session.debugger.note_input(lines.kind());
        let response = respond(&line, &mut session, &is_running);
        // Lines that wait now were sent before this answer could be read.
        if session.view().is_start_denied() && !lines.has_backlog() {
            note_shown(&mut session);
        }
        // A script may kill us as soon as it has its answer.
        match response {
            Ok(Response::Quit) => session.quit(),
            _ => session.remember(),
        }
        match shared.format {
            Format::Json => output::json_line(&mut out, &json::answer(&response, &mut session))?,
            _ => printer.print(&mut out, &response, &mut session)?,
        }
        if matches!(response, Ok(Response::Quit)) {
            return Ok(out.flush()?);
        }
    }
}

fn warn(session: &mut Session) {
    session
        .debugger
        .take_alarms()
        .into_iter()
        .for_each(complain);
    for warning in session.take_warnings() {
        complain(messages::warning(&warning, session.view()));
    }
}

fn note_shown(session: &mut Session) {
    if let Some(rest) = session.view().unshown_rest() {
        session.debugger.note_shown(rest);
    }
}

fn respond(
    line: &str,
    session: &mut Session,
    is_running: &AtomicBool,
) -> Result<Response, LineError> {
    session.debugger.listen_to_robot(Duration::ZERO);
    let (spec, action) = commands::parse(line).map_err(LineError::Parse)?;
    match action {
        Action::Debug(command) => {
            is_running.store(true, Ordering::SeqCst);
            let result = run_to_its_end(command, session, is_running);
            session.debugger.listen_to_robot(Duration::ZERO);
            session.debugger.await_stop();
            is_running.store(false, Ordering::SeqCst);
            result.map(Response::Reply).map_err(LineError::Refused)
        }
        Action::Screen(_) => Err(LineError::ScreenOnly(spec.name)),
        Action::Help(topic) => commands::help(topic.as_deref())
            .map(Response::Text)
            .map_err(LineError::Parse),
        Action::Theme(name) => {
            Theme::load(&name).map_err(LineError::Theme)?;
            Ok(Response::Text(
                "a theme shows only on the screen".to_owned(),
            ))
        }
        Action::Quit => Ok(Response::Quit),
    }
}

/// Waits for whatever the command starts, until `is_running` is cleared.
fn run_to_its_end(
    command: Command,
    session: &mut Session,
    is_running: &AtomicBool,
) -> Result<Reply, Refusal> {
    let reply = session.execute(command)?;
    session.debugger.await_driver();
    let reply = await_end(reply, session, is_running)?;
    let debugger = &mut session.debugger;
    while matches!(reply, Reply::Refreshing)
        && is_running.load(Ordering::SeqCst)
        && debugger.view().link().is_some_and(|link| link.is_busy())
    {
        debugger.listen_to_robot(SLICE);
    }
    Ok(reply)
}

fn await_end(
    mut reply: Reply,
    session: &mut Session,
    is_running: &AtomicBool,
) -> Result<Reply, Refusal> {
    while reply.is_motion() {
        let ended = if is_running.load(Ordering::SeqCst) {
            session.poll(Slice::of(SLICE))
        } else {
            session.pause()
        };
        reply = ended.transpose()?.unwrap_or(reply);
    }
    Ok(reply)
}

impl LineError {
    fn message(&self, view: View<'_>) -> String {
        match self {
            LineError::Parse(error) => error.to_string(),
            LineError::Refused(refusal) => messages::refusal(refusal, view),
            LineError::ScreenOnly(name) => format!("`{name}` works only on the screen"),
            LineError::Theme(error) => error.to_string(),
        }
    }
}
