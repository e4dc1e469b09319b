//! How one program did in one world.

use std::fmt::Display;
use std::path::Path;

use serde::Serialize;

use super::cause::Cause;
use super::trial::Trial;
use crate::debug::{State, Status, View};
use crate::messages;
use crate::random::Seed;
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
    /// With `--explore`, the seed of the world that it failed in, and the file that has that world.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seed: Option<Seed>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub saved_world: Option<String>,
    pub student: String,
    #[serde(skip)]
    pub(super) trial: Option<Trial>,
    /// Which of the grader's worlds.
    #[serde(skip)]
    pub column: usize,
    /// Why it failed, as a table of results says it.
    #[serde(skip)]
    pub reason: String,
    #[serde(skip)]
    pub(super) cause: Cause,
    /// It ran, in a world where finishing is enough.
    #[serde(skip)]
    pub had_no_goal: bool,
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
            seed: None,
            saved_world: None,
            student: String::new(),
            trial: None,
            reason: String::new(),
            cause: Cause::Unusable,
            had_no_goal: false,
        }
    }

    /// The file or its world cannot be used.
    pub(super) fn unusable(self, why: impl Display) -> Mark {
        Mark {
            reason: why.to_string(),
            message: Some(why.to_string()),
            ..self
        }
    }

    pub(super) fn missing(self, why: &str) -> Mark {
        Mark {
            status: Status::Missing,
            cause: Cause::Missing,
            ..self.unusable(why)
        }
    }

    pub(super) fn invalid(self, line: Line, message: &str) -> Mark {
        Mark {
            line: Some(line),
            cause: Cause::Error(message.to_owned()),
            reason: at_line(Some(line), message),
            ..self.unusable(message)
        }
    }

    pub(super) fn passed_after(self, step: Step) -> Mark {
        Mark {
            status: Status::Finished,
            cause: Cause::Passed,
            passed: true,
            step,
            ..self
        }
    }

    /// Adds the random world that a failure was found in.
    pub(super) fn found_in(self, trial: Trial) -> Mark {
        let with_world = |text| format!("{text} ({})", trial.describe());
        Mark {
            message: self.message.map(with_world),
            reason: with_world(self.reason),
            seed: Some(trial.seed),
            trial: Some(trial),
            ..self
        }
    }

    pub(super) fn after_run(self, view: View<'_>) -> Mark {
        // A partner's line is in another file, which the message names.
        let line = view.own_line();
        let mark = Mark {
            status: view.status(),
            step: view.step(),
            cause: Cause::of(view),
            had_no_goal: view.setup().goal.is_none(),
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
