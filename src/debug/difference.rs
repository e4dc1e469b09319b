//! "What did my edit change?": the first step at which two runs act, print or end differently.

use super::timeline::{Halt, LoggedEvent, Timeline};
use crate::value::Step;
use crate::wording::shorten;
use crate::world::{Event, Fault};

#[derive(Clone)]
pub enum Difference {
    /// The runs first differ at this step of the new one.
    At(Step, Divergence),
    /// Both runs end, having done the same.
    None,
    /// The runs do the same as far as they were compared.
    NoneUpTo(Step),
}

/// What the new run does, and what the old one did instead. `None` is nothing more.
#[derive(Clone)]
pub enum Divergence {
    Action {
        now: Option<Event>,
        before: Option<Event>,
    },
    /// The first line of output that differs.
    Output {
        now: Option<String>,
        before: Option<String>,
    },
    /// The run now ends in this fault, where it finished.
    NewFault(Fault),
    /// The run now finishes, where it ended in this fault.
    FaultGone(Fault),
}

/// Compares the two as far as their horizons, and as far as their logs are kept from the start.
pub fn first_difference(old: &Timeline, new: &Timeline) -> Difference {
    let first = [in_actions(old, new), in_output(old, new)]
        .into_iter()
        .flatten()
        .min_by_key(|(step, _)| *step)
        .or_else(|| in_ending(old, new));
    match first {
        Some((step, what)) => Difference::At(step, what),
        None if is_whole(old) && is_whole(new) => Difference::None,
        None => Difference::NoneUpTo(known_until(old).min(known_until(new))),
    }
}

fn in_actions(old: &Timeline, new: &Timeline) -> Option<(Step, Divergence)> {
    let (mut before, mut after) = (actions(old), actions(new));
    let (before, now) = loop {
        match (before.next(), after.next()) {
            (Some(was), Some(is)) if was.event == is.event && was.robot == is.robot => {}
            differing => break differing,
        }
    };
    let step = match (before, now) {
        (Some(_), Some(is)) => is.step,
        (None, Some(is)) if has_gone_past(old, is.step) => is.step,
        (Some(_), None) if is_whole(new) => new.horizon().step,
        _ => return None,
    };
    let event = |logged: &LoggedEvent| logged.event.clone();
    Some((
        step,
        Divergence::Action {
            now: now.map(event),
            before: before.map(event),
        },
    ))
}

fn in_output(old: &Timeline, new: &Timeline) -> Option<(Step, Divergence)> {
    let (before, after) = (
        old.logs().output.head(u64::MAX),
        new.logs().output.head(u64::MAX),
    );
    let same = before
        .iter()
        .zip(after)
        .take_while(|(was, is)| was == is)
        .count();
    let line_start = before[..same]
        .iter()
        .rposition(|&byte| byte == b'\n')
        .map_or(0, |at| at + 1);
    let line = |output: &[u8]| {
        let line = output[line_start..]
            .split(|&byte| byte == b'\n')
            .next()
            .unwrap_or_default();
        (same < output.len()).then(|| shorten(&String::from_utf8_lossy(line), 40).into_owned())
    };
    let (before, now) = (line(before), line(after));
    let printed_at = new.logs().step_of_output(same as u64);
    let step = match (&before, &now) {
        (Some(_), Some(_)) => printed_at?,
        (None, Some(_)) => printed_at.filter(|&step| has_gone_past(old, step))?,
        (Some(_), None) if is_whole(new) => new.horizon().step,
        _ => return None,
    };
    Some((step, Divergence::Output { now, before }))
}

fn in_ending(old: &Timeline, new: &Timeline) -> Option<(Step, Divergence)> {
    let divergence = match (old.horizon().halt.as_ref()?, new.horizon().halt.as_ref()?) {
        (Halt::Finished, Halt::Fault(fault)) => Divergence::NewFault(fault.clone()),
        (Halt::Fault(fault), Halt::Finished) => Divergence::FaultGone(fault.clone()),
        _ => return None,
    };
    (is_whole(old) && is_whole(new)).then_some((new.horizon().step, divergence))
}

fn actions(timeline: &Timeline) -> impl Iterator<Item = &LoggedEvent> {
    timeline
        .logs()
        .events
        .head(u64::MAX)
        .iter()
        .filter(|logged| logged.event.is_action())
}

/// Whether a run that has not done something by now is not merely a little slower than one that did
/// it at `step`.
fn has_gone_past(timeline: &Timeline, step: Step) -> bool {
    const MARGIN: u64 = 1_000;
    is_whole(timeline) || known_until(timeline) > step + step.0 + MARGIN
}

/// Whether all that the run will ever do is in its logs.
fn is_whole(timeline: &Timeline) -> bool {
    matches!(
        timeline.horizon().halt,
        Some(Halt::Finished | Halt::Fault(_))
    ) && known_until(timeline) == timeline.horizon().step
}

fn known_until(timeline: &Timeline) -> Step {
    timeline
        .logs()
        .whole_until()
        .unwrap_or(timeline.horizon().step)
}
