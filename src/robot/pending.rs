//! A request that a driver has yet to answer, and its time-out.

use std::fmt;
use std::time::{Duration, Instant};

use super::LinkError;
use super::protocol::RequestId;
use super::traffic::STOP_PATIENCE;
use crate::world::{Pose, Request};

/// If this process was suspended, a reply that came in time may not have been read yet.
const LAST_CHANCE: Duration = Duration::from_millis(100);

pub enum Pending {
    Hello,
    Place(Pose),
    Program(Request),
    /// A request that is made only for the sensor panel.
    Peek(Request),
}

/// One that has been sent.
pub struct Open {
    pub id: RequestId,
    pub question: Pending,
    pub retries: u8,
    pub due: Instant,
    timeout: Duration,
    lateness: Lateness,
}

#[derive(Clone, Copy, PartialEq)]
enum Lateness {
    InTime,
    LastChance,
    /// The robot has been told to stop. The reply may still say how far it came.
    TimedOut,
}

impl Pending {
    pub fn is_motion(&self) -> bool {
        matches!(self, Pending::Program(request) if request.is_motion())
    }
}

impl Open {
    pub fn new(id: RequestId, question: Pending, retries: u8, timeout: Duration) -> Open {
        Open {
            id,
            question,
            retries,
            due: Instant::now() + timeout,
            timeout,
            lateness: Lateness::InTime,
        }
    }

    /// Fails once no reply is waited for any more. Returns whether the robot must be stopped now.
    pub fn check_time(&mut self) -> Result<bool, LinkError> {
        if Instant::now() < self.due {
            return Ok(false);
        }
        let (lateness, patience) = match self.lateness {
            Lateness::InTime => (Lateness::LastChance, LAST_CHANCE),
            Lateness::LastChance if self.question.is_motion() => {
                (Lateness::TimedOut, STOP_PATIENCE)
            }
            _ => return Err(self.timeout_error()),
        };
        self.lateness = lateness;
        self.due = Instant::now() + patience;
        Ok(lateness == Lateness::TimedOut)
    }

    /// The time-out, if the robot has been stopped for it.
    pub fn timed_out(&self) -> Option<LinkError> {
        (self.lateness == Lateness::TimedOut).then(|| self.timeout_error())
    }

    fn timeout_error(&self) -> LinkError {
        LinkError::TimedOut {
            request: self.question.to_string(),
            timeout: self.timeout,
        }
    }
}

impl fmt::Display for Pending {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Pending::Hello => f.write_str("hello"),
            Pending::Place(_) => f.write_str("place"),
            Pending::Program(request) | Pending::Peek(request) => request.fmt(f),
        }
    }
}
