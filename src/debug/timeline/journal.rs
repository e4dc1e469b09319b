//! All that has come into a run from outside. With the program and the world, it determines the run.

use serde_json::Value as Json;

use super::Slot;
use crate::robot::LinkError;
use crate::value::{Step, Text, Value};
use crate::vm::SiteId;
use crate::world::{Intervention, Request};

#[derive(Clone, Default)]
pub struct Journal {
    /// The world's or an input file's lines, then those that the user gave.
    pub input: Vec<Text>,
    /// How many lines of `input` came from a file.
    pub preset: usize,
    pub changes: Vec<Entry>,
    /// `None` unless a real robot is attached.
    pub exchanges: Option<Vec<Exchange>>,
}

#[derive(Clone)]
pub struct Entry {
    /// This is what survives an edit. `None` once there is no statement left to stand in.
    pub place: Option<Place>,
    /// Its own statement is gone, so it is made one step after `place`.
    pub is_after: bool,
    /// The step at which it is made, once the run has come to `place`.
    pub step: Option<Step>,
    pub change: Change,
    /// The variable that it gave another value at that step.
    pub changed: Option<Slot>,
}

/// A statement, and how often it has run before.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    pub site: SiteId,
    pub visit: u64,
}

#[derive(Clone)]
pub enum Change {
    /// In the call that is `up` from the innermost.
    Set {
        name: String,
        up: usize,
        value: Value,
    },
    World(Intervention),
}

#[derive(Clone)]
pub struct Exchange {
    pub request: Request,
    /// A failure is recorded too, so that its request is never sent again.
    pub reply: Result<Json, LinkError>,
}

impl Journal {
    pub fn new(input: Vec<Text>, has_robot: bool) -> Journal {
        Journal { preset: input.len(), input, changes: Vec::new(), exchanges: has_robot.then(Vec::new) }
    }

    pub fn replace_preset(&mut self, lines: Vec<Text>) {
        let replaced = ..std::mem::replace(&mut self.preset, lines.len());
        self.input.splice(replaced, lines);
    }

    pub fn next_change_after(&self, step: Step) -> Option<Step> {
        self.changes.iter().filter_map(|entry| entry.step).filter(|&due| due > step).min()
    }

    /// The last step, up to `latest`, at which the user gave this variable another value.
    pub fn last_set(&self, slot: Slot, latest: Step) -> Option<Step> {
        let sets = self.changes.iter().filter(|entry| entry.changed == Some(slot));
        sets.filter_map(|entry| entry.step).filter(|&step| step <= latest).max()
    }

    /// The places of the changes that the run has not come to yet.
    pub fn unreached(&self) -> impl Iterator<Item = Place> {
        self.changes.iter().filter(|entry| entry.step.is_none()).filter_map(|entry| entry.place)
    }
}
