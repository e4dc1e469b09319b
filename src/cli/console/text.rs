//! The console's answers, in words.

use std::io::{self, Write};

use super::{LineError, Response};
use crate::cli::output;
use crate::debug::{LogEntry, Refusal, Reply, Session, Status, View};
use crate::messages;
use crate::source::Diagnostic;
use crate::value::Step;
use crate::wording::{printable, shorten};

/// Prints only what is new since its last answer.
#[derive(Default)]
pub struct Printer {
    /// How many bytes of the output have been seen.
    printed: u64,
    step: Step,
}

impl Printer {
    pub(super) fn print(
        &mut self,
        out: &mut impl Write,
        response: &Result<Response, LineError>,
        session: &mut Session,
    ) -> io::Result<()> {
        let response = match response {
            Ok(response) => response,
            Err(error) => return print_error(out, error, session),
        };
        for line in self.news(session) {
            writeln!(out, "{}", printable(&line))?;
        }
        let view = session.view();
        let (message, is_move) = match response {
            Response::Reply(reply) => (
                messages::reply(reply, view),
                matches!(
                    reply,
                    Reply::Stopped
                        | Reply::Resumed { .. }
                        | Reply::Reloaded(_)
                        | Reply::Restarted
                        | Reply::Reseeded(_)
                ),
            ),
            Response::Text(text) => (Some(text.clone()), false),
            Response::Quit => (None, false),
        };
        let has_moved = is_move || view.step() != self.step;
        self.printed = view.history().output_length();
        self.step = view.step();
        if let Some(message) = message {
            let lead = if has_moved && view.status() == Status::Fault {
                "fault: "
            } else {
                ""
            };
            writeln!(out, "{lead}{}", printable(&message))?;
        }
        if has_moved {
            print_place(out, session)
        } else {
            Ok(())
        }
    }

    /// All that happened before the step that a saved run opens at is old news.
    pub(super) fn print_opening(
        &mut self,
        out: &mut impl Write,
        reply: &Reply,
        view: View<'_>,
    ) -> io::Result<()> {
        (self.printed, self.step) = (view.history().output_length(), view.step());
        writeln!(
            out,
            "{}",
            printable(&messages::reply(reply, view).unwrap_or_default())
        )
    }

    /// What has been logged, done and printed since the last answer, in the order in which it
    /// happened.
    fn news(&self, session: &mut Session) -> Vec<String> {
        const MOST_EVENTS: usize = 10;
        const MOST_LINES: usize = 10_000;
        let remarks = session.debugger.take_remarks();
        let view = session.view();
        let remarks = remarks
            .iter()
            .map(|(step, it)| (*step, format!("  {}", messages::remark(it, view))));
        let mut news: Vec<_> = remarks.collect();
        if view.step() >= self.step {
            let events = view
                .history()
                .events()
                .rev()
                .take_while(|logged| logged.step >= self.step && view.step() > self.step);
            let mut events: Vec<_> = events
                .take(MOST_EVENTS + 1)
                .map(|logged| {
                    (
                        logged.step,
                        format!(
                            "  {}",
                            messages::log_entry(LogEntry::Event(logged.robot, &logged.event), view)
                        ),
                    )
                })
                .collect();
            if let Some((_, oldest)) = events.get_mut(MOST_EVENTS) {
                *oldest = "  ...".to_owned();
            }
            news.extend(events.into_iter().rev());
            for (line, step) in view.history().output_lines(self.printed, MOST_LINES) {
                news.push((step.unwrap_or(self.step), format!("| {line}")));
            }
            news.sort_by_key(|(step, _)| *step);
        }
        news.into_iter().map(|(_, text)| text).collect()
    }
}

/// Prints the marked statement and the displays.
pub fn print_place(out: &mut impl Write, session: &Session) -> io::Result<()> {
    let (view, program) = (session.view(), session.view().program());
    if let Some(site) = view.innermost().site.map(|site| program.site(site)) {
        let statement = shorten(
            program.source.text()[site.range]
                .lines()
                .next()
                .unwrap_or_default(),
            200,
        );
        writeln!(
            out,
            "step {}, {}line {}: {}",
            view.step(),
            if view.team().is_alone() {
                String::new()
            } else {
                format!("{}, ", view.robot())
            },
            site.line,
            printable(&statement)
        )?;
    }
    for (text, value) in session.displays() {
        let shown = match value {
            Ok(value) => messages::value(value.as_ref(), view),
            Err(error) => format!("? ({})", messages::expression_error(&error)),
        };
        writeln!(out, "  {}", printable(&format!("{text} = {shown}")))?;
    }
    Ok(())
}

fn print_error(out: &mut impl Write, error: &LineError, session: &Session) -> io::Result<()> {
    writeln!(out, "error: {}", printable(&error.message(session.view())))?;
    if let LineError::Refused(Refusal::HasErrors(saved)) = error {
        output::diagnostics(out, &saved.program, &saved.path, Diagnostic::is_error)?;
    }
    Ok(())
}
