//! What can go wrong between robostep and a driver.

use std::process::ExitStatus;
use std::time::Duration;

use super::LINE_BYTES;

/// Why a request has no value. Only the first two leave the link in use.
#[derive(Clone, Debug, thiserror::Error)]
pub enum LinkError {
    #[error("the robot refused `{request}`: {reason}")]
    Refused { request: String, reason: String },
    #[error(
        "the driver says that {left} is left of `{request}`, which cannot be sent as a part of it"
    )]
    BadLeft { request: String, left: String },
    #[error("the driver did not answer `{request}` within {} s; see --robot-timeout", .timeout.as_secs_f64())]
    TimedOut { request: String, timeout: Duration },
    #[error("the driver sent a line of more than {} KiB", LINE_BYTES >> 10)]
    LineTooLong,
    #[error("the driver sent a reply without `id` and `ok`: {0}")]
    NotAReply(String),
    #[error("the driver sent a reply to no waiting request: {0}")]
    Unexpected(String),
    #[error("the driver {}{}", ending(.status), .stderr.as_ref().map(|line| format!(": {line}")).unwrap_or_default())]
    Ended {
        status: Option<ExitStatus>,
        stderr: Option<String>,
    },
    /// One of the above, as a saved run tells of it.
    #[error("{0}")]
    Recorded(String),
}

/// What the user must hear of at once, whatever the run is doing.
#[derive(Clone, Debug, thiserror::Error)]
pub enum Alarm {
    #[error("THE ROBOT MAY STILL BE MOVING: the driver did not answer `stop`. Cut the power.")]
    StopUnanswered,
    #[error("the link to the robot is lost: {0}")]
    Lost(LinkError),
}

fn ending(status: &Option<ExitStatus>) -> String {
    match status {
        Some(status) => format!("ended ({status})"),
        None => "closed its output".to_owned(),
    }
}
