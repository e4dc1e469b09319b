//! What the check of a driver can find.

use std::process::ExitStatus;
use std::time::Duration;

use crate::robot::LinkError;
use crate::robot::protocol::Feature;
use crate::wording::Unknown;
use crate::world::{Point, WorldKind};

pub struct Finding {
    pub check: Check,
    pub status: CheckStatus,
}

/// The checks, in the order in which they are made.
#[derive(Clone, Copy, PartialEq, Eq, strum::Display, strum::VariantArray)]
#[strum(serialize_all = "lowercase")]
pub enum Check {
    Hello,
    Features,
    #[strum(to_string = "stop at rest")]
    StopAtRest,
    Place,
    Ids,
    Pose,
    Ping,
    Move,
    #[strum(to_string = "stop in a move")]
    StopInMove,
    Partial,
    Heartbeat,
    Exit,
}

pub enum CheckStatus {
    Passed(Evidence),
    Failed(Defect),
    Unclear(Uncertainty),
    Skipped(Skip),
    NotListed(Feature),
    NoPose,
}

/// A request that the check makes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Op {
    Hello,
    Place,
    Stop,
    Move,
}

/// What was seen in a check that has passed.
pub enum Evidence {
    Accepted(WorldKind),
    Features(Vec<Feature>),
    StoppedTwice { slowest: Duration },
    Placed,
    RightIds { replies: usize },
    Pose,
    PingIgnored,
    Moved { took: Duration },
    Interrupted { stop_took: Duration },
    Left { left: f64, has_pose: bool },
    Halted { after: Duration },
    Exited(ExitStatus),
}

/// How a driver has broken the protocol. A `String` is the driver's own text.
pub enum Defect {
    /// It has ended, or has sent a line that cannot be used.
    Link(LinkError),
    Unanswered {
        op: Op,
        within: Duration,
        /// The last thing that it wrote besides replies.
        last_line: Option<String>,
    },
    Refused {
        op: Op,
        reason: String,
    },
    NoWorldAccepted(Vec<(WorldKind, String)>),
    WrongId(String),
    SecondReply(String),
    MalformedFeatures(String),
    UnknownFeature(Unknown),
    MalformedPose(String),
    PlaceIgnored {
        placed: Point,
        reported: Point,
    },
    PingAnswered(String),
    /// The move was done to its end, this long after `stop`.
    MovedOn(Duration),
    LeftMissing(String),
    LeftOutOfRange {
        amount: f64,
        left: String,
    },
    LeftAgainstPose {
        amount: f64,
        left: f64,
        travelled: f64,
    },
    /// The move was still unanswered, this long after the last ping.
    NoHalt(Duration),
    NoExit,
}

/// Why a check that was made shows neither a pass nor a fault.
#[derive(Clone)]
pub enum Uncertainty {
    MoveRefused(String),
    StoppedByItself,
    OverBeforeStop,
    /// The move was answered as done, and nothing shows that `stop` cut it short.
    MaybeOverAtStop,
    OverBeforeSilence,
    /// The same, this long after the last ping.
    MaybeOverInSilence(Duration),
    HaltedEarly(Duration),
}

/// Why a check was not made.
#[derive(Clone, Copy)]
pub enum Skip {
    EarlierFailure,
    Drone,
    NotAllowed,
    FirstMoveNotDone,
    NoInterruptedMove,
}
