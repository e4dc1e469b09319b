//! The commands that move along the timeline.

use super::{Outcome, Reply, number};
use crate::debug::motion::{Backward, Forward, Goal, Motion, Repeat, Stride};
use crate::debug::{Debugger, Refusal};
use crate::source::Line;
use crate::value::Step;
use crate::vm::SiteId;

pub fn step(debugger: &mut Debugger, count: &str) -> Outcome {
    forwards(debugger, Stride::Step, count)
}

pub fn next(debugger: &mut Debugger, count: &str) -> Outcome {
    forwards(debugger, Stride::Next, count)
}

pub fn finish(debugger: &mut Debugger, count: &str) -> Outcome {
    forwards(debugger, Stride::Finish, count)
}

pub fn resume(debugger: &mut Debugger, count: &str) -> Outcome {
    forwards(debugger, Stride::Continue, count)
}

pub fn until(debugger: &mut Debugger, line: &str) -> Outcome {
    let sites = sites_at(debugger, line.parse().map_err(|error: crate::source::BadLine| error.to_string())?)?;
    debugger.run_to(Goal::Sites(sites));
    Ok(Reply::default())
}

pub fn part(debugger: &mut Debugger, _: &str) -> Outcome {
    debugger.pause();
    debugger.next_part().map_or_else(|| step(debugger, ""), |text| Ok(text.into()))
}

pub fn reverse_part(debugger: &mut Debugger, _: &str) -> Outcome {
    debugger.previous_part().map_or_else(|| reverse_step(debugger, ""), |text| Ok(text.into()))
}

pub fn reverse_step(debugger: &mut Debugger, count: &str) -> Outcome {
    backwards(debugger, Stride::Step, count)
}

pub fn reverse_next(debugger: &mut Debugger, count: &str) -> Outcome {
    backwards(debugger, Stride::Next, count)
}

pub fn reverse_finish(debugger: &mut Debugger, count: &str) -> Outcome {
    backwards(debugger, Stride::Finish, count)
}

pub fn reverse_continue(debugger: &mut Debugger, count: &str) -> Outcome {
    backwards(debugger, Stride::Continue, count)
}

pub fn reverse_until(debugger: &mut Debugger, line: &str) -> Outcome {
    let sites = sites_at(debugger, line.parse().map_err(|error: crate::source::BadLine| error.to_string())?)?;
    debugger.pause();
    let backward = Backward::until(sites, &mut debugger.timeline);
    debugger.begin(Motion::Backward(backward));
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

fn forwards(debugger: &mut Debugger, stride: Stride, count: &str) -> Outcome {
    let repeat = repeat(stride, count)?;
    debugger.pause();
    debugger.begin(Motion::Forward(Box::new(Forward::moving(repeat, debugger))));
    Ok(Reply::default())
}

fn backwards(debugger: &mut Debugger, stride: Stride, count: &str) -> Outcome {
    let repeat = repeat(stride, count)?;
    debugger.pause();
    let backward = Backward::moving(repeat, debugger.selected_depth(), &mut debugger.timeline);
    debugger.begin(Motion::Backward(backward));
    Ok(Reply::default())
}

fn repeat(stride: Stride, count: &str) -> Result<Repeat, Refusal> {
    match count {
        "" => Ok(Repeat::once(stride)),
        _ => Ok(Repeat { stride, times: number(count, "a count of 1 or more")? }),
    }
}

pub(super) fn sites_at(debugger: &Debugger, line: Line) -> Result<Vec<SiteId>, Refusal> {
    match debugger.program().sites_on_or_after(line) {
        [] => Err(format!("there is no statement on or after line {line}").into()),
        sites => Ok(sites.to_vec()),
    }
}
