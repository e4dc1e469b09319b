//! Moving along a timeline.
//! A motion may be long, so it is a value that is polled, a slice of time at once.

mod backward;
mod endless;
mod forward;
mod opening;
mod repeat;
mod stuck;
mod why;

use std::time::{Duration, Instant};

pub use self::backward::Backward;
pub use self::endless::Endless;
pub use self::forward::{Destination, Forward, Returned};
pub use self::opening::{Opening, Replay};
pub use self::repeat::{Repeat, Stride};
pub use self::stuck::{Doing, Stuck};
pub use self::why::{Answer, Subject, Why};
use super::breakpoints::Hit;
use super::robot::Hold;

/// Why a motion has ended.
#[derive(Clone)]
pub enum StopReason {
    /// The run is where it was sent, or has halted on the way.
    Arrived,
    Interrupted,
    Breakpoints(Vec<Hit>),
    Endless(Endless),
    StepLimit,
    WorkLimit,
    Answered(Answer),
    Held(Hold),
}

/// How much one poll may do.
#[derive(Clone, Copy)]
pub struct Slice {
    pub deadline: Instant,
    /// The most steps, when a run is played at a set speed.
    pub steps: Option<u64>,
}

impl Slice {
    pub fn of(time: Duration) -> Slice {
        Slice {
            deadline: Instant::now() + time,
            steps: None,
        }
    }
}
