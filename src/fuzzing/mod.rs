//! What must hold for any bytes at all.
//! The fuzz targets and the seeded property tests both call these.

mod programs;
mod readers;
mod sessions;

use std::time::Duration;

pub use self::programs::{editions, fixes, machine, parsers};
pub use self::readers::{flights, recordings, replies, zips};
pub use self::sessions::{commands, sessions, worlds};
use crate::commands::{Action, parse};
use crate::compile::{Program, compile};
use crate::debug::{Debugger, Project, Refusal, Reply, Session, Slice};
use crate::lang::Language;
use crate::messages::{self, Summary};
use crate::picture;
use crate::samples::Sample;
use crate::value::Step;
use crate::world::Setup;

const MOST_STEPS: u64 = 3_000;

/// How far an input got. A test whose inputs are nearly all refused shows very little.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    Refused,
    /// It was read, and what it holds was put to use.
    Used,
}

/// The option that the last byte stands for, so that the start of a seed stays as it is.
fn chosen<T: Copy>(options: &[T], bytes: &[u8]) -> T {
    options[bytes.last().map_or(0, |&last| last.into()) % options.len()]
}

/// Carries a line out to its end, and returns the words of its reply. `None` if it is refused.
pub(crate) fn execute(session: &mut Session, line: &str) -> Option<String> {
    let Ok((_, Action::Debug(command))) = parse(line) else {
        return None;
    };
    let result = session.execute(command);
    finish(session, result)
}

/// Waits for the end of a motion that has begun with `result`.
pub(crate) fn finish(session: &mut Session, mut result: Result<Reply, Refusal>) -> Option<String> {
    while session.view().is_moving() {
        result = session
            .poll(Slice::of(Duration::from_secs(1)))
            .unwrap_or(result);
    }
    match result {
        Ok(reply) => Some(messages::reply(&reply, session.view()).unwrap_or_default()),
        Err(refusal) => {
            assert!(!messages::refusal(&refusal, session.view()).is_empty());
            None
        }
    }
}

fn session(program: Program, setup: Setup) -> Session {
    Session::new(
        Debugger::new(program.into(), setup, None, MOST_STEPS),
        Project::default(),
    )
}

fn state_at(session: &mut Session, step: Step) -> String {
    execute(session, &format!("goto {step}"));
    serde_json::to_string(&Summary::new(session.view())).unwrap_or_default()
}

fn run_and_show(session: &mut Session, lines: &[&str]) {
    for line in lines {
        execute(session, line);
        Summary::new(session.view());
        picture::as_text(session.view(), false);
    }
}

fn load(sample: Sample) -> Program {
    let language = Language::of(sample.path(), sample.text());
    compile(
        sample.text().to_owned(),
        language.expect("a sample has a language"),
    )
}
