//! When a real robot may be asked, and what becomes of its answers.
//!
//! [`Robot::ask`] is the only place that sends a request of the program's, and it is called only at
//! the end of the journal. Everything else replays.

use std::mem::{Discriminant, discriminant};
use std::time::Duration;

use super::timeline::{Exchange, Timeline};
use crate::robot::{Alarm, Link};
use crate::world::Request;

/// The journal of a real robot cannot be thinned out, so it is bounded instead.
pub const MOST_EXCHANGES: usize = 500_000;

pub struct Robot {
    pub link: Link,
    /// The run no longer tells where the robot really is, so the user must agree before it moves.
    pub needs_confirmation: bool,
    /// Whether a motion that begins as a replay must end before it would move the robot.
    pub ends_replays: bool,
    /// The request whose reply is still to come, unless the journal has since been cut short.
    awaited: Option<Request>,
    /// The alarms that stand, and that the user has been told of.
    raised: Vec<Discriminant<Alarm>>,
}

/// Why the real robot, which would have to move, may not.
#[derive(Clone)]
pub enum Hold {
    /// The user is moving about in the run, and not running it.
    Replaying,
    /// The motion began as a replay.
    EndOfRecording,
    ProgramHasErrors,
    Unconfirmed(Request),
    JournalFull,
}

impl Robot {
    pub fn new(link: Link) -> Robot {
        Robot {
            link,
            needs_confirmation: false,
            ends_replays: false,
            awaited: None,
            raised: Vec::new(),
        }
    }

    /// Sends `request`, unless it is on its way already.
    pub fn ask(&mut self, request: Request, timeline: &Timeline) -> Result<(), Hold> {
        if timeline.program().has_errors() {
            return Err(Hold::ProgramHasErrors);
        }
        if self.needs_confirmation {
            return Err(Hold::Unconfirmed(request));
        }
        if timeline.run().cursor.exchanges >= MOST_EXCHANGES {
            return Err(Hold::JournalFull);
        }
        if !self.link.is_asking() && !self.link.is_starting() {
            self.link.ask(&request);
            self.awaited = Some(request);
        }
        Ok(())
    }

    /// Takes in what the driver has said.
    /// A reply is recorded even if the run has been paused since.
    pub fn listen(&mut self, patience: Duration, timeline: &mut Timeline) {
        if let Some(reply) = self.link.listen(patience)
            && let Some(request) = self.awaited.take()
        {
            timeline.record(Exchange { request, reply });
        }
    }

    /// The alarms that have gone off since this was last called.
    pub fn take_alarms(&mut self) -> Vec<Alarm> {
        let mut alarms: Vec<_> = self.link.alarms().collect();
        let raised = std::mem::replace(&mut self.raised, alarms.iter().map(discriminant).collect());
        alarms.retain(|alarm| !raised.contains(&discriminant(alarm)));
        alarms
    }

    /// Notes that the journal is about to be cut short at the present step, which may lose track of
    /// the robot.
    pub fn cut_short(&mut self, timeline: &Timeline) {
        let is_behind = timeline.has_recorded_reply() || timeline.is_in_past();
        let was_waiting = self.awaited.take().is_some() && self.link.is_asking();
        self.needs_confirmation |= is_behind || was_waiting;
    }
}
