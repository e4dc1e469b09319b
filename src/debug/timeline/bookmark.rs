//! A place in a run that can be written down, and found again by a replay.
//!
//! Recordings hold both of these types, so neither may change what it writes.

use serde::{Deserialize, Serialize};
use serde_json::{Value as Json, json};

use super::{Frontier, Halt, Timeline};
use crate::files::stable_hash;
use crate::value::Step;
use crate::vm::Budget;
use crate::world::Peer;

/// So much of the output is always kept, however the run has moved.
const DIGESTED_OUTPUT: u64 = 1 << 20;

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Bookmark {
    pub step: Step,
    pub stop: Stop,
    pub robot: Peer,
    /// How many calls out from the innermost the selected one is.
    pub up: usize,
    furthest: Frontier,
}

/// How the run stands at a bookmark's step.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Stop {
    Before,
    Endless,
    StepLimit,
    /// It has finished, has faulted, or lacks what it needs.
    Halted,
    /// It is inside the step, after so many lines of input, and has been given the next.
    Reading(usize),
    /// It is inside the step, after so many of a real robot's replies.
    Asking(usize),
}

/// Tells whether two replays have come to the same state.
#[derive(PartialEq, Serialize, Deserialize)]
pub struct Digest(String);

impl Timeline {
    pub fn bookmark(&self) -> Bookmark {
        Bookmark {
            step: self.step(),
            stop: match self.run.halt {
                None => Stop::Before,
                Some(Halt::Fed) => Stop::Reading(self.run.cursor.input),
                Some(Halt::Robot(_)) => Stop::Asking(self.run.cursor.exchanges),
                Some(_) => Stop::Halted,
            },
            robot: self.run.robot(),
            up: 0,
            furthest: self.frontier,
        }
    }

    /// From before a bookmark's step, goes as far into it as the run had.
    pub fn enter(&mut self, stop: Stop) {
        match stop {
            Stop::Before | Stop::Endless | Stop::StepLimit => {}
            Stop::Halted => self.run_to_halt(),
            // The run must lack what it has been given since, to stop in the same place.
            Stop::Reading(lines) => {
                let later = self.journal.input.cut(lines);
                self.run_to_halt();
                later.into_iter().for_each(|line| self.queue_input(line));
                if matches!(self.run.halt, Some(Halt::Input(_))) {
                    (self.run.halt, self.horizon.halt) = (Some(Halt::Fed), None);
                }
            }
            Stop::Asking(replies) => {
                let later = self.journal.exchanges.as_mut().map(|all| all.cut(replies));
                self.run_to_halt();
                later
                    .into_iter()
                    .flatten()
                    .for_each(|exchange| self.record(exchange));
            }
        }
    }

    /// Makes the past reach as far as it did at the bookmark.
    pub fn recall_frontier(&mut self, Bookmark { furthest, .. }: &Bookmark) {
        let replies = self.journal.exchanges.as_ref().map_or(0, |all| all.len());
        self.frontier = Frontier {
            step: furthest.step.max(self.step()),
            lines_read: furthest.lines_read.min(self.journal.input.len()),
            exchanges: furthest.exchanges.min(replies),
        };
    }

    /// It leaves out all wording, which may be improved without changing the run.
    pub fn digest(&self) -> Digest {
        let mut run = self.run.clone();
        let mut robots = Vec::new();
        for member in self.team.members() {
            run.focus_on(member.id);
            let (program, depth) = (&member.program, run.machine.depth());
            let line = |depth| Some(program.site(run.vantage(program, depth).site()?).line);
            let values = |depth| {
                let visible = program.visible(run.vantage(program, depth)).into_iter();
                let value = |id| run.variable(program, id, depth).map(|it| it.to_json());
                visible
                    .map(|id| json!([program.variable(id).name, value(id)]))
                    .collect::<Json>()
            };
            let lines: Vec<_> = (0..=depth).map(line).collect();
            robots.push(json!([
                member.id,
                lines,
                values(0),
                values(depth),
                run.output_of(member.id)
            ]));
        }
        run.focus_on(Peer::FIRST);
        let printed = run.cursor.logs.output;
        let state = json!([
            run.step(),
            run.halt.is_some(),
            robots,
            run.world.state(),
            printed,
            self.logs.output_text(printed.min(DIGESTED_OUTPUT)),
        ]);
        Digest(stable_hash(state.to_string().as_bytes()))
    }

    fn run_to_halt(&mut self) {
        let step = self.step();
        while self.step() == step && self.run.halt.is_none() {
            self.advance(Budget::until(step + 1));
        }
    }
}
