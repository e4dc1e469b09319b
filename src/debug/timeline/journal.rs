//! All that has come into a run from outside.
//! With the program and the world, it determines the run.

use serde_json::Value as Json;

use super::exchange::{Exchange, Outcome};
use super::tape::Tape;
use crate::compile::{Program, VariableId};
use crate::value::{Step, Text, Value};
use crate::vm::{CallId, SiteId};
use crate::wording::shorten;
use crate::world::{Intervention, Peer, Pose, Request};

#[derive(Clone)]
pub struct Journal {
    /// The world's or an input file's lines, then those that the user gave.
    pub input: Tape<Text>,
    /// How many lines of `input` came from a file.
    pub preset: usize,
    pub changes: Tape<Entry>,
    /// `None` unless a real robot is attached.
    pub exchanges: Option<Tape<Exchange>>,
    /// Where a real robot said that it was, before its first exchange.
    pub start: Option<Pose>,
}

#[derive(Clone)]
pub struct Entry {
    /// The robot that was selected.
    pub robot: Peer,
    /// The change's place, which survives an edit.
    /// `None` once there is no statement left to stand in.
    pub visit: Option<Visit>,
    /// Whether the change's own statement is gone, so that it is made one step after `visit`.
    pub is_after: bool,
    /// The step at which it is made, once the run has come to `visit`.
    pub step: Option<Step>,
    pub change: Change,
    /// The variable that it gave another value at that step.
    pub changed: Option<Slot>,
}

/// One execution of a statement: its site, and how often that has run before.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Visit {
    pub robot: Peer,
    /// Whose turn it was, as the robot waited there for its own.
    pub turn: Peer,
    pub site: SiteId,
    pub count: u64,
}

/// One call's variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot {
    pub variable: VariableId,
    pub call: CallId,
}

#[derive(Clone)]
pub enum Change {
    /// Sets a variable of the call that is `up` from the innermost.
    Set {
        name: String,
        up: usize,
        value: Value,
    },
    World(Intervention),
}

impl Visit {
    /// Whether `now` is this visit, and the round has come as far as it had.
    pub fn is_met_by(self, now: Visit) -> bool {
        (self.robot, self.site, self.count) == (now.robot, now.site, now.count)
            && [self.turn, self.robot].contains(&now.turn)
    }
}

impl Change {
    /// The change, as the event log shows it.
    pub fn describe(&self, program: &Program) -> String {
        match self {
            Change::Set { name, value, .. } => {
                format!(
                    "{name} is set to {}",
                    shorten(&value.literal(program.code.booleans), 100)
                )
            }
            Change::World(Intervention::Hold(id, Some(value))) => {
                format!("sensor {id} is held at {value}")
            }
            Change::World(Intervention::Hold(id, None)) => format!("sensor {id} measures again"),
            Change::World(Intervention::Message(text)) => {
                format!("the master sends \"{}\"", shorten(text, 100))
            }
            Change::World(Intervention::QuitGame) => "the player quits".to_owned(),
        }
    }
}

impl Journal {
    pub fn new(input: Vec<Text>, has_robot: bool) -> Journal {
        Journal {
            preset: input.len(),
            input: input.into(),
            changes: Vec::new().into(),
            exchanges: has_robot.then(|| Vec::new().into()),
            start: None,
        }
    }

    /// Whether it has nothing that the files do not.
    pub fn is_blank(&self) -> bool {
        self.input.len() == self.preset
            && self.changes.is_empty()
            && self.exchanges.as_ref().is_none_or(|all| all.is_empty())
    }

    /// A real robot's last action, if it is not known whether that was finished.
    pub fn doubtful_end(&self) -> Option<Request> {
        let all = self.exchanges.as_deref()?;
        let last = all
            .last()
            .filter(|it| matches!(it.outcome, Outcome::Doubtful))?;
        // One request may have stood for many.
        let is_part =
            |it: &&Exchange| matches!(it.outcome, Outcome::Doubtful) && it.request == last.request;
        let parts = all.iter().rev().take_while(is_part);
        Some(
            last.request
                .with_amount(parts.map(|it| it.request.amount()).sum()),
        )
    }

    /// The last value that a real robot gave for `request`, in the first `count` exchanges.
    pub fn last_value(&self, request: &Request, count: usize) -> Option<&Json> {
        let past = self
            .exchanges
            .iter()
            .flat_map(|all| &all[..count.min(all.len())]);
        past.rev().find_map(|exchange| match &exchange.outcome {
            Outcome::Done(value) if exchange.request == *request => Some(value),
            _ => None,
        })
    }

    pub fn replace_preset(&mut self, lines: Vec<Text>) {
        let replaced = ..std::mem::replace(&mut self.preset, lines.len());
        self.input.edit_from(0).splice(replaced, lines);
    }

    pub fn has_change_at(&self, step: Step) -> bool {
        self.changes.iter().any(|entry| entry.step == Some(step))
    }

    pub fn next_change_after(&self, step: Step) -> Option<Step> {
        self.changes
            .iter()
            .filter_map(|entry| entry.step)
            .filter(|&due| due > step)
            .min()
    }

    /// The last step, up to `latest`, at which the user gave this variable another value.
    pub fn last_set(&self, robot: Peer, slot: Slot, latest: Step) -> Option<Step> {
        let sets = self
            .changes
            .iter()
            .filter(|entry| entry.robot == robot && entry.changed == Some(slot));
        sets.filter_map(|entry| entry.step)
            .filter(|&step| step <= latest)
            .max()
    }

    /// The places of the changes that the run has not come to yet.
    pub fn unreached(&self) -> impl Iterator<Item = Visit> {
        self.changes
            .iter()
            .filter(|entry| entry.step.is_none())
            .filter_map(|entry| entry.visit)
    }
}
