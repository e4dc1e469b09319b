//! Why programs fail, in a form that many may share.

use std::fmt;

use crate::debug::{State, View};
use crate::world::{Barrier, Cell};

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Cause {
    Passed,
    Missing,
    Unusable,
    /// The first error's message.
    Error(String),
    Obstacle(Cell),
    Wall,
    Edge,
    Fault(String),
    NeverEnds,
    NeedsInput,
    /// The first way in which the goal is missed.
    Missed(String),
    /// Stands for causes that only one program has each.
    Various,
}

impl Cause {
    pub(super) fn of(view: View<'_>) -> Cause {
        match view.state() {
            State::Finished => match view.misses().into_iter().flatten().next() {
                Some(miss) => Cause::Missed(miss.message),
                None => Cause::Passed,
            },
            State::Fault(fault) => match (fault.barrier, fault.at) {
                (Some(Barrier::Obstacle), Some(at)) => Cause::Obstacle(at.into()),
                (Some(Barrier::Wall), _) => Cause::Wall,
                (Some(Barrier::Edge), _) => Cause::Edge,
                _ => Cause::Fault(fault.message.clone()),
            },
            State::NeedsInput(_) => Cause::NeedsInput,
            _ => Cause::NeverEnds,
        }
    }
}
/// What a number of programs did, as in "9 hit a wall".
impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Cause::Passed => f.write_str("passed"),
            Cause::Missing => f.write_str("sent no readable program"),
            Cause::Unusable => f.write_str("could not be run"),
            Cause::Error(message) => write!(f, "had this error: {message}"),
            Cause::Obstacle(cell) => write!(f, "hit the obstacle at {cell}"),
            Cause::Wall => f.write_str("hit a wall"),
            Cause::Edge => f.write_str("went over the edge"),
            Cause::Fault(message) => write!(f, "stopped here: {message}"),
            Cause::NeverEnds => f.write_str("never finished"),
            Cause::NeedsInput => f.write_str("wanted more input"),
            Cause::Missed(message) => write!(f, "missed the goal: {message}"),
            Cause::Various => f.write_str("failed, each in another way"),
        }
    }
}
