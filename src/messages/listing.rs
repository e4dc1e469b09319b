//! Lists of what the debugger holds, and their single lines.

use serde_json::Value as Json;

use super::breakpoint::{breakpoint, remark};
use super::team::{self, about};
use super::value::value;
use crate::debug::{Listing, LogEntry, TrueReading, View};
use crate::wording::shorten;
use crate::world::Reading;

/// The most lines of events, or of calls.
const LONGEST: usize = 40;

/// The lines of a list. An empty list has one, which says so.
pub fn listing(listing: Listing, view: View<'_>) -> Vec<String> {
    let (lines, if_none): (Vec<_>, _) = match listing {
        Listing::Breakpoints => {
            let lines = view
                .breakpoints()
                .list
                .iter()
                .map(|it| format!("{}: {}", it.id, breakpoint(it, view)));
            (lines.collect(), "there are no breakpoints")
        }
        Listing::Variables => {
            let bindings = view.variables(view.selected_depth()).into_iter();
            let lines =
                bindings.map(|it| format!("{} = {}", it.name, value(it.value.as_ref(), view)));
            (lines.collect(), "there are no variables here")
        }
        Listing::Sensors => (
            view.world()
                .sensors()
                .iter()
                .map(|reading| sensor(reading, view))
                .collect(),
            "there are no sensors",
        ),
        Listing::Events => {
            let entries = view.history().latest_entries(LONGEST).into_iter();
            let lines =
                entries.map(|(step, entry)| format!("step {step}: {}", log_entry(entry, view)));
            (lines.collect(), "nothing has happened yet")
        }
        Listing::Robots => (
            view.robots().map(team::robot).collect(),
            "there are no robots",
        ),
        Listing::Backtrace => {
            let is_near_an_end = |&depth: &usize| depth.min(view.depth() - depth) < LONGEST / 2;
            let depths = (0..=view.depth()).rev().filter(is_near_an_end);
            (
                depths.map(|depth| frame(depth, view)).collect(),
                "there are no calls",
            )
        }
    };
    if lines.is_empty() {
        vec![if_none.to_owned()]
    } else {
        lines
    }
}

/// A call with its parameters' present values, as in `hop(2)`.
pub fn call(depth: usize, view: View<'_>) -> String {
    let name = view.frame(depth).name;
    if depth == 0 {
        return name.to_owned();
    }
    let arguments: Vec<_> = view
        .arguments(depth)
        .iter()
        .map(|value| view.program().show(Some(value)))
        .collect();
    format!("{name}({})", arguments.join(", "))
}

pub fn log_entry(entry: LogEntry<'_>, view: View<'_>) -> String {
    match entry {
        LogEntry::Event(robot, event) => about(robot, event.to_string(), view),
        LogEntry::Remark(made) => remark(made, view),
    }
}

/// A sensor's value. With a real robot, that is what the robot said, and never the model's.
pub fn reading(reading: &Reading, view: View<'_>) -> String {
    let text = |value: &Json| shorten(value.to_string().trim_end_matches(".0"), 20).into_owned();
    match view.true_reading(reading) {
        None => reading.value.to_string(),
        Some(TrueReading::NotRead) => "not read".to_owned(),
        Some(TrueReading::Recorded(value)) => text(value),
        Some(TrueReading::Latest { value, age }) => {
            format!("{} ({}s ago)", text(value), age.as_secs())
        }
    }
}

pub(super) fn frame(depth: usize, view: View<'_>) -> String {
    let line = view
        .frame(depth)
        .line
        .map(|line| format!(", line {line}"))
        .unwrap_or_default();
    format!("#{} {}{line}", view.depth() - depth, call(depth, view))
}

fn sensor(reading: &Reading, view: View<'_>) -> String {
    let id = reading.id.map(|id| format!("{id} ")).unwrap_or_default();
    let value = self::reading(reading, view);
    format!("{id}{}: {value}", reading.label)
}
