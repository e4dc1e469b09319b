//! What the check of a driver can find.

use std::process::ExitStatus;
use std::time::Duration;

use crate::robot::LinkError;
use crate::wording::Unknown;
use crate::world::{Point, WorldKind};

pub struct Finding {
    pub check: Check,
    pub status: Status,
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
    Exit,
}

pub enum Status {
    Passed(Evidence),
    Failed(Defect),
    Skipped(Skip),
    NotListed(Feature),
    NoPose,
}

#[derive(Clone, Copy, PartialEq, Eq, strum::IntoStaticStr, strum::VariantArray)]
#[strum(serialize_all = "lowercase")]
pub enum Feature {
    Heartbeat,
    Partial,
    Odometry,
}

/// A request that the check makes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Op {
    Hello,
    Place,
    Stop,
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
    NoExit,
}

/// Why a check was not made.
#[derive(Clone, Copy)]
pub enum Skip {
    EarlierFailure,
    Drone,
}
