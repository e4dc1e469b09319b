//! `robostep console`: the debugger's commands, a line at a time.

use std::io::{self, BufRead, IsTerminal, Read, Write};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use serde::Serialize;
use serde_json::{Map, Value as Json, json};

use super::args::{Format, Shared};
use super::{Failure, complain, output};
use crate::debug::commands::{self, Action, Command, Front, Group, Outcome, Reply};
use crate::debug::{Debugger, Refusal, Slice, Status, Summary};
use crate::limits;
use crate::signals::{self, Signal};
use crate::source::Diagnostic;
use crate::value::{Step, Value};
use crate::wording::{printable, shorten};

#[derive(Serialize)]
struct Answer {
    ok: bool,
    #[serde(flatten)]
    summary: Summary,
    stack: Vec<String>,
    breakpoints: Vec<Json>,
    /// The selected call, which `print` and `set` mean.
    frame: Json,
    displays: Map<String, Json>,
    /// Logpoints' and the driver's lines since the last answer.
    log: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<Json>,
}

pub fn console(path: &Path, shared: &Shared) -> Result<(), Failure> {
    // Ctrl-C clears this to pause a run, and quits if there is none.
    let is_running = Arc::new(AtomicBool::new(false));
    let flag = Arc::clone(&is_running);
    signals::listen(false, move |signal| {
        if signal != Signal::Interrupt || !flag.swap(false, Ordering::SeqCst) {
            signal.exit();
        }
    })?;
    let mut session = shared.launch().session(shared.project(path)?)?;
    let mut out = anstream::stdout();
    let mut teller = Teller::default();
    if shared.format == Format::Text {
        output::diagnostics(&mut out, session.debugger.program(), path, Diagnostic::is_error)?;
        teller.place(&mut out, &session.debugger)?;
    }
    loop {
        session.remember();
        session.warnings.drain(..).for_each(complain);
        if shared.format == Format::Text && io::stdin().is_terminal() {
            write!(out, "(robostep) ")?;
        }
        out.flush()?;
        let Some(line) = read_command() else { return Ok(()) };
        let parsed = commands::parse(&line);
        let command = parsed.as_ref().ok().map(|&(command, _)| command);
        let debugger = &mut session.debugger;
        let outcome =
            parsed.and_then(|(command, arguments)| carry_out(debugger, command, arguments, &is_running));
        // A script may kill us as soon as it has its answer.
        session.remember();
        match shared.format {
            Format::Json => output::json_line(&mut out, &answer(&mut session.debugger, outcome))?,
            _ => teller.tell(&mut out, &mut session.debugger, command, outcome)?,
        }
        if command.is_some_and(|command| matches!(command.action, Action::Front(Front::Quit))) {
            return Ok(out.flush()?);
        }
    }
}

/// The next line that is not blank.
fn read_command() -> Option<String> {
    loop {
        let mut bytes = Vec::new();
        io::stdin()
            .lock()
            .take(limits::FILE_BYTES as u64)
            .read_until(b'\n', &mut bytes)
            .ok()
            .filter(|&length| length > 0)?;
        let line = String::from_utf8_lossy(&bytes);
        if !line.trim().is_empty() {
            return Some(line.trim_start_matches('\u{feff}').trim_end_matches(['\n', '\r']).to_owned());
        }
    }
}

fn carry_out(
    debugger: &mut Debugger,
    command: &Command,
    arguments: &str,
    is_running: &AtomicBool,
) -> Outcome {
    let mut outcome = match command.action {
        Action::Engine(action) => action(debugger, arguments),
        Action::Front(Front::Help) => commands::help(arguments).map(Reply::from),
        Action::Front(Front::Quit) => Ok(Reply::default()),
        Action::Front(Front::Theme) => crate::paint::Theme::load(arguments)
            .map(|_| "a theme shows only on the screen".to_owned().into())
            .map_err(|error| Refusal(error.to_string())),
        Action::Front(_) => Err(format!("`{}` works only on the screen", command.name).into()),
    };
    is_running.store(true, Ordering::SeqCst);
    while debugger.is_moving() {
        let ended = if is_running.load(Ordering::SeqCst) {
            debugger.poll(Slice::of(Duration::from_millis(20)))
        } else {
            debugger.pause().map(Ok)
        };
        outcome = ended.map_or(outcome, |ended| ended.map(Reply::from));
    }
    while command.name == "refresh"
        && is_running.load(Ordering::SeqCst)
        && debugger.robot.as_ref().is_some_and(|it| it.link.is_busy())
    {
        debugger.listen_to_robot(Duration::from_millis(20));
    }
    debugger.listen_to_robot(Duration::ZERO);
    is_running.store(false, Ordering::SeqCst);
    outcome
}

fn answer(debugger: &mut Debugger, outcome: Outcome) -> Answer {
    let log = debugger.remarks.take_unseen().into_iter().map(|(_, remark)| remark).collect();
    let to_json = |value: Option<Value>| value.as_ref().map_or(Json::Null, Value::to_json);
    let (ok, Reply { message, value }) =
        outcome.map_or_else(|Refusal(message)| (false, message.into()), |reply| (true, reply));
    let (program, depth) = (debugger.program(), debugger.selected_depth());
    let breakpoint = |it: &crate::debug::Breakpoint| json!({ "id": it.id, "line": it.line(program), "enabled": it.is_enabled, "hits": it.hits, "text": it.to_string() });
    let frame = debugger.frame(depth);
    Answer {
        ok,
        summary: Summary { message: Some(message), ..debugger.summary() },
        stack: (0..=debugger.timeline.depth())
            .rev()
            .map(|depth| debugger.frame(depth).name.to_owned())
            .collect(),
        breakpoints: debugger.breakpoints.list.iter().map(breakpoint).collect(),
        frame: json!({ "function": frame.name, "line": frame.line, "variables": debugger.variables_as_json(depth) }),
        displays: debugger
            .displayed()
            .map(|(text, value)| (text.to_owned(), to_json(value.ok().flatten())))
            .collect(),
        log,
        value: value.map(to_json),
    }
}

/// Answers in words, saying only what is new.
#[derive(Default)]
struct Teller {
    /// How much of the output has been seen.
    printed: u64,
    step: Step,
}

impl Teller {
    fn tell(
        &mut self,
        out: &mut impl Write,
        debugger: &mut Debugger,
        command: Option<&Command>,
        outcome: Outcome,
    ) -> io::Result<()> {
        let message = match outcome {
            Ok(reply) => reply.message,
            Err(Refusal(message)) => {
                writeln!(out, "error: {}", printable(&message))?;
                let rejected = debugger
                    .rejected
                    .as_ref()
                    .filter(|_| command.is_some_and(|command| command.name == "reload"));
                return rejected.map_or(Ok(()), |program| {
                    output::diagnostics(out, program, &debugger.project.path, Diagnostic::is_error)
                });
            }
        };
        let now = debugger.timeline.step();
        for line in self.news(debugger) {
            writeln!(out, "{}", printable(&line))?;
        }
        let moves = command
            .is_some_and(|it| matches!(it.group, Group::Forwards | Group::Backwards | Group::Files))
            && debugger.parts().is_none();
        let has_moved = moves || now != self.step;
        (self.printed, self.step) = (debugger.timeline.run.cursor.logs.output, now);
        let lead = if has_moved && debugger.status() == Status::Fault { "fault: " } else { "" };
        if !matches!(message.as_str(), "" | "paused") {
            writeln!(out, "{lead}{}", printable(&message))?;
        }
        if has_moved { self.place(out, debugger) } else { Ok(()) }
    }

    /// What has been logged, done and printed since the last answer, in the order in which it happened.
    fn news(&self, debugger: &mut Debugger) -> Vec<String> {
        const MOST_EVENTS: usize = 10;
        const MOST_LINES: usize = 10_000;
        let mut news: Vec<_> = debugger
            .remarks
            .take_unseen()
            .into_iter()
            .map(|(step, text)| (step, format!("  {text}")))
            .collect();
        let timeline = &debugger.timeline;
        if timeline.step() >= self.step {
            let events = timeline
                .events()
                .rev()
                .take_while(|logged| logged.step >= self.step && timeline.step() > self.step);
            let mut events: Vec<_> = events
                .take(MOST_EVENTS + 1)
                .map(|logged| (logged.step, format!("  {}", logged.event)))
                .collect();
            events.get_mut(MOST_EVENTS).into_iter().for_each(|oldest| oldest.1 = "  ...".to_owned());
            news.extend(events.into_iter().rev());
            let lines = timeline.logs.last_lines(self.printed..timeline.run.cursor.logs.output, MOST_LINES);
            news.extend(
                lines.into_iter().map(|(line, step)| (step.unwrap_or(self.step), format!("| {line}"))),
            );
            news.sort_by_key(|(step, _)| *step);
        }
        news.into_iter().map(|(_, text)| text).collect()
    }

    fn place(&self, out: &mut impl Write, debugger: &Debugger) -> io::Result<()> {
        let program = debugger.program();
        if let Some(site) = debugger.timeline.site().map(|site| program.site(site)) {
            let statement =
                shorten(program.source.text()[site.range].lines().next().unwrap_or_default(), 200);
            writeln!(
                out,
                "step {}, line {}: {}",
                debugger.timeline.step(),
                site.line,
                printable(&statement)
            )?;
        }
        for (text, value) in debugger.displayed() {
            let shown = value
                .map_or_else(|message| format!("? ({message})"), |value| debugger.describe(value.as_ref()));
            writeln!(out, "  {}", printable(&format!("{text} = {shown}")))?;
        }
        Ok(())
    }
}
