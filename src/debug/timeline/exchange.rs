//! A real robot's replies, as the journal keeps them.

use std::time::Duration;

use serde_json::Value as Json;

use crate::robot::LinkError;
use crate::world::{Point, Pose, Request};

#[derive(Clone, Debug)]
pub struct Exchange {
    pub request: Request,
    pub outcome: Outcome,
    /// Where the robot was afterwards, if the driver said.
    pub place: Option<Place>,
    /// When the reply came, counted from the run's first request.
    pub time: Duration,
}

#[derive(Clone, Debug)]
pub enum Outcome {
    Done(Json),
    /// The driver answered as if it were done, but after a `stop`, so it may not be.
    Doubtful,
    /// It was interrupted, and the statement goes on with this request.
    Partial(Request),
    /// A failure is recorded too, so that its request is not sent again unasked.
    Failed(LinkError),
    /// It failed, and the user had it sent again.
    Retried,
    /// It failed, and the user went on without it. The program may need a value all the same.
    Skipped(Option<Json>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Place {
    Measured(Pose),
    /// A point on the way between two measured ones.
    Between(Point),
}
