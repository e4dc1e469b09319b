//! The commands that move along the timeline.

use super::{Outcome, Reply, number};
use crate::debug::motion::{Backward, Forward, Goal, Motion, outward_step};
use crate::debug::timeline::Timeline;
use crate::debug::{Debugger, Refusal};
use crate::source::Line;
use crate::value::Step;
use crate::vm::SiteId;

pub fn step(debugger: &mut Debugger, _: &str) -> Outcome {
    forwards(debugger, |timeline| Goal::Step(timeline.step() + 1))
}

pub fn next(debugger: &mut Debugger, _: &str) -> Outcome {
    forwards(debugger, |timeline| Goal::Depth(timeline.depth()))
}

pub fn finish(debugger: &mut Debugger, _: &str) -> Outcome {
    let depth = debugger.selected_depth();
    forwards(debugger, |_| depth.checked_sub(1).map_or(Goal::End, Goal::Depth))
}

pub fn resume(debugger: &mut Debugger, _: &str) -> Outcome {
    forwards(debugger, |_| Goal::End)
}

pub fn until(debugger: &mut Debugger, line: &str) -> Outcome {
    let sites = sites_at(debugger, line.parse()?)?;
    forwards(debugger, |_| Goal::Sites(sites))
}

pub fn part(debugger: &mut Debugger, _: &str) -> Outcome {
    debugger.pause();
    debugger.next_part().map_or_else(|| step(debugger, ""), |text| Ok(text.into()))
}

pub fn reverse_part(debugger: &mut Debugger, _: &str) -> Outcome {
    debugger.previous_part().map_or_else(|| reverse_step(debugger, ""), |text| Ok(text.into()))
}

pub fn reverse_step(debugger: &mut Debugger, _: &str) -> Outcome {
    let previous = previous_step(debugger);
    debugger.timeline.seek(previous);
    Ok(debugger.moved().into())
}

pub fn reverse_next(debugger: &mut Debugger, _: &str) -> Outcome {
    debugger.pause();
    back_to_depth(debugger, Some(debugger.timeline.depth()))
}

pub fn reverse_finish(debugger: &mut Debugger, _: &str) -> Outcome {
    debugger.pause();
    back_to_depth(debugger, debugger.selected_depth().checked_sub(1))
}

pub fn reverse_continue(debugger: &mut Debugger, _: &str) -> Outcome {
    back_to_depth(debugger, None)
}

pub fn reverse_until(debugger: &mut Debugger, line: &str) -> Outcome {
    let sites = sites_at(debugger, line.parse()?)?;
    let previous = previous_step(debugger);
    debugger.begin(Motion::Backward(Backward::new(previous, Step::START, sites)));
    Ok(Reply::default())
}

pub fn goto(debugger: &mut Debugger, step: &str) -> Outcome {
    debugger.go_to(Step(number(step, "a step's number")?));
    Ok(Reply::default())
}

pub fn restart(debugger: &mut Debugger, how: &str) -> Outcome {
    match how {
        "" => {
            debugger.pause();
            debugger.timeline.seek(Step::START);
            Ok(debugger.moved().into())
        }
        "fresh" => {
            debugger.forget_run();
            Ok("at the start, with all input and changes forgotten".to_owned().into())
        }
        _ => Err("usage: restart [fresh]".into()),
    }
}

impl Debugger {
    /// Passes breakpoints by, and never moves a real robot.
    pub fn go_to(&mut self, step: Step) {
        self.pause();
        self.timeline.seek(step.min(self.timeline.horizon.0));
        self.begin(Motion::Forward(Box::new(Forward::replaying(
            Goal::Step(step),
            self.timeline.step(),
            self.max_steps,
        ))));
    }
}

fn forwards(debugger: &mut Debugger, goal: impl FnOnce(&Timeline) -> Goal) -> Outcome {
    debugger.pause();
    debugger.run_to(goal(&debugger.timeline));
    Ok(Reply::default())
}

/// With no depth, to the start.
fn back_to_depth(debugger: &mut Debugger, depth: Option<usize>) -> Outcome {
    let previous = previous_step(debugger);
    let floor = depth.map_or(Step::START, |depth| outward_step(&mut debugger.timeline, previous, depth));
    debugger.begin(Motion::Backward(Backward::new(previous, floor, Vec::new())));
    Ok(Reply::default())
}

/// The step before the marked statement's. A statement that faults after a call has returned is still in that
/// call's last step, which has then not been counted.
fn previous_step(debugger: &mut Debugger) -> Step {
    debugger.pause();
    let step = debugger.timeline.step();
    if debugger.timeline.halted_after_return() { step } else { step - 1 }
}

pub(super) fn sites_at(debugger: &Debugger, line: Line) -> Result<Vec<SiteId>, Refusal> {
    match debugger.program().sites_on_or_after(line) {
        [] => Err(format!("there is no statement on or after line {line}").into()),
        sites => Ok(sites.to_vec()),
    }
}
