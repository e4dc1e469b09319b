//! How one program did in one world.

use std::fmt::Display;
use std::path::Path;

use serde::Serialize;

use crate::debug::{State, Status, View};
use crate::messages;
use crate::source::Line;
use crate::value::Step;

/// One program in one world: a line of `grade --format json`.
#[derive(Clone, Serialize)]
pub struct Mark {
    pub path: String,
    /// `None` for a default world.
    pub world: Option<String>,
    pub status: Status,
    pub passed: bool,
    pub step: Step,
    pub line: Option<Line>,
    pub message: Option<String>,
    /// Which of the grader's worlds.
    #[serde(skip)]
    pub column: usize,
    /// Why it failed, as a table of results says it.
    #[serde(skip)]
    pub reason: String,
}

impl Mark {
    /// The mark of a program that has not run.
    pub(super) fn blank(path: &Path, world: Option<&Path>, column: usize) -> Mark {
        Mark {
            path: path.to_string_lossy().into_owned(),
            world: world.map(|world| world.to_string_lossy().into_owned()),
            status: Status::Invalid,
            passed: false,
            step: Step::START,
            line: None,
            message: None,
            column,
            reason: String::new(),
        }
    }

    pub(super) fn invalid(self, line: Option<Line>, why: impl Display) -> Mark {
        let message = why.to_string();
        Mark {
            line,
            reason: at_line(line, &message),
            message: Some(message),
            ..self
        }
    }

    pub(super) fn after_run(self, view: View<'_>) -> Mark {
        let line = view.innermost().line;
        let mark = Mark {
            status: view.status(),
            step: view.step(),
            line,
            ..self
        };
        let mut message = messages::state(view);
        let reason = match view.state() {
            State::Finished => match view.misses().as_deref() {
                None | Some([]) => {
                    return Mark {
                        passed: true,
                        ..mark
                    };
                }
                Some(misses) => messages::missed_goal(misses),
            },
            // The message names the loop's line itself.
            State::Endless(_) => message.clone(),
            State::NeedsInput(_) => {
                message += ", but no input is left";
                at_line(line, &message)
            }
            _ => at_line(line, &message),
        };
        Mark {
            message: Some(message),
            reason,
            ..mark
        }
    }
}

fn at_line(line: Option<Line>, message: &str) -> String {
    match line {
        Some(line) => format!("line {line}: {message}"),
        None => message.to_owned(),
    }
}
