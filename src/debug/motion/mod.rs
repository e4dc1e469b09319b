//! Moving along a timeline. A motion may be long, so it is a value that is polled, a slice of time at once.

mod backward;
mod endless;
mod forward;
mod repeat;
mod why;

use std::time::Instant;

pub use self::backward::Backward;
pub use self::endless::Endless;
pub use self::forward::{Forward, Goal};
pub use self::repeat::{Repeat, Stride};
pub use self::why::{Subject, Why};
use super::Debugger;
use super::breakpoints::{Cause, Hit};
use crate::value::Step;

pub enum Motion {
    Forward(Box<Forward>),
    Backward(Backward),
    Why(Why),
}

/// Why the debugger stands where it does.
#[derive(Clone)]
pub enum Ending {
    /// Where it was sent, or where the run halted on the way.
    Arrived,
    Interrupted,
    Breakpoint(String),
    Endless(Endless),
    StepLimit,
    Answer(String),
    /// The motion found nothing to go to, and has not moved.
    NoAnswer(String),
    /// The real robot would have to move, and may not.
    Held(String),
}

/// How much one poll may do.
#[derive(Clone, Copy)]
pub struct Slice {
    pub deadline: Instant,
    /// For playing at a set speed.
    pub steps: Option<u64>,
}

impl Motion {
    /// `None` if it needs another slice.
    pub(super) fn poll(&mut self, debugger: &mut Debugger, slice: Slice) -> Option<Ending> {
        match self {
            Motion::Forward(forward) => forward.poll(debugger, slice),
            Motion::Backward(backward) => backward.poll(debugger, slice),
            Motion::Why(why) => why.poll(debugger, slice.deadline),
        }
    }

    /// A search leaves the run wherever it last looked, so it must be put somewhere that makes sense.
    pub(super) fn abandon(self, debugger: &mut Debugger) {
        match self {
            Motion::Forward(_) => {}
            Motion::Backward(backward) => backward.abandon(&mut debugger.timeline),
            Motion::Why(mut why) => why.abandon(debugger),
        }
    }
}

impl Debugger {
    /// Counts and logs the hits of one step. Returns why to stop there, if any of them stops.
    fn take_hits(&mut self, step: Step, hits: &[Hit]) -> Option<Ending> {
        let mut reasons = Vec::new();
        for hit in hits {
            if !self.breakpoints.count(hit) {
                continue;
            }
            let told = self.breakpoints.get_mut(hit.id)?.describe_hit(&hit.cause, &self.timeline.program);
            if matches!(hit.cause, Cause::Logged(_)) {
                self.remarks.log(step, hit.id, told);
            } else {
                self.breakpoints.stops.insert(step, hit.id);
                reasons.push(told);
            }
        }
        (!reasons.is_empty()).then(|| Ending::Breakpoint(reasons.join("; ")))
    }
}
