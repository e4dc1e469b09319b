//! "What did my edit change?": the first step at which two runs act or print differently.

use crate::debug::timeline::{Halt, Logged, Timeline};
use crate::value::Step;
use crate::wording::shorten;

#[derive(Clone)]
pub enum Difference {
    /// At this step of the new run.
    At(Step, String),
    /// Both runs end, having done the same.
    None,
    /// They do the same as far as they were compared.
    NoneUpTo(Step),
}

/// Compares the two as far as their horizons, and as far as their logs are kept from the start.
pub fn first_difference(old: &Timeline, new: &Timeline) -> Difference {
    let first =
        [in_actions(old, new), in_output(old, new)].into_iter().flatten().min_by_key(|(step, _)| *step);
    match first {
        Some((step, what)) => Difference::At(step, what),
        None if is_whole(old) && is_whole(new) => Difference::None,
        None => Difference::NoneUpTo(known_until(old).min(known_until(new))),
    }
}

fn in_actions(old: &Timeline, new: &Timeline) -> Option<(Step, String)> {
    let (mut before, mut after) = (actions(old), actions(new));
    loop {
        return match (before.next(), after.next()) {
            (Some(was), Some(is)) if was.event == is.event => continue,
            (Some(was), Some(is)) => Some((is.step, format!("{}, where it was: {}", is.event, was.event))),
            (None, Some(is)) if has_gone_past(old, is.step) => {
                Some((is.step, format!("{}, which is new", is.event)))
            }
            (Some(was), None) if is_whole(new) => {
                Some((new.horizon.0, format!("it stops, where it was: {}", was.event)))
            }
            _ => None,
        };
    }
}

fn in_output(old: &Timeline, new: &Timeline) -> Option<(Step, String)> {
    let (before, after) = (old.logs.output.head(u64::MAX), new.logs.output.head(u64::MAX));
    let same = before.iter().zip(after).take_while(|(was, is)| was == is).count();
    let line_start = before[..same].iter().rposition(|&byte| byte == b'\n').map_or(0, |at| at + 1);
    let line = |output: &[u8]| {
        let line = output[line_start..].split(|&byte| byte == b'\n').next().unwrap_or_default();
        format!("\"{}\"", shorten(&String::from_utf8_lossy(line), 40))
    };
    let step = new.logs.step_of_output(same as u64);
    match (same < before.len(), same < after.len()) {
        (true, true) => Some((step?, format!("it prints {}, not {}", line(after), line(before)))),
        (false, true) if has_gone_past(old, step?) => {
            Some((step?, format!("it prints {}, which is new", line(after))))
        }
        (true, false) if is_whole(new) => {
            Some((new.horizon.0, format!("it stops without printing {}", line(before))))
        }
        _ => None,
    }
}

fn actions(timeline: &Timeline) -> impl Iterator<Item = &Logged> {
    timeline.logs.events.head(u64::MAX).iter().filter(|logged| logged.event.is_action())
}

/// Whether a run that has not done something by now is not merely a little slower than one that did it at `step`.
fn has_gone_past(timeline: &Timeline, step: Step) -> bool {
    const MARGIN: u64 = 1_000;
    is_whole(timeline) || known_until(timeline) > step + step.0 + MARGIN
}

/// Whether all that the run will ever do is in its logs.
fn is_whole(timeline: &Timeline) -> bool {
    matches!(timeline.horizon.1, Some(Halt::Finished | Halt::Fault(_)))
        && known_until(timeline) == timeline.horizon.0
}

fn known_until(timeline: &Timeline) -> Step {
    timeline.logs.whole_until().unwrap_or(timeline.horizon.0)
}
