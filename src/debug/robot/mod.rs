//! When a real robot may be asked, and what becomes of its answers.
//!
//! [`Robot::ask`] is the only place that sends a request of the program's, and it is called only at
//! the end of the journal. Everything else replays.

mod errand;

use std::mem::{Discriminant, discriminant};
use std::time::{Duration, Instant};

pub use self::errand::Errand;
use super::timeline::{Journal, Outcome, Timeline};
use crate::robot::{Alarm, Link};
use crate::world::{Measure, Request};

/// The journal of a real robot cannot be thinned out, so it is bounded instead.
pub const MOST_EXCHANGES: usize = 500_000;

/// Is told of the program's requests just before they are sent.
pub type Witness = Box<dyn FnMut(&Timeline, &[Request])>;

pub struct Robot {
    pub link: Link,
    /// Whether a motion that begins as a replay must end before it would move the robot.
    pub ends_replays: bool,
    /// The request whose reply is still to come, unless the journal has since been cut short.
    awaited: Option<Errand>,
    /// When the run sent its first request, or its first since it was resumed.
    began: Option<Instant>,
    /// The time that its clock had reached by then.
    time_before: Duration,
    /// Whether the driver is to be told the robot's place before the next request.
    pub must_be_placed: bool,
    pub witness: Option<Witness>,
    /// What the last request has left undone.
    pub shortfall: Option<Shortfall>,
    /// The alarms that stand, and that the user has been told of.
    raised: Vec<Discriminant<Alarm>>,
}

/// The rest of an action that was interrupted.
#[derive(Clone)]
pub struct Shortfall {
    pub left: Measure,
    /// Whether the driver stopped it, unasked.
    pub is_drivers: bool,
    /// Such a stop ends the motion, once.
    must_pause: bool,
}

/// Why the real robot, which would have to move, may not.
#[derive(Clone)]
pub enum Hold {
    /// The user is moving about in the run, and not running it.
    Replaying,
    /// The motion began as a replay.
    EndOfRecording,
    /// The replies have come from a saved run.
    NoDriver,
    ProgramHasErrors,
    Unconfirmed(Request),
    JournalFull,
    /// The driver has stopped the robot in the middle of an action.
    Halted,
}

impl Robot {
    pub fn new(mut link: Link, timeline: &Timeline) -> Robot {
        link.place(timeline.run().world.first_pose());
        Robot {
            link,
            ends_replays: false,
            awaited: None,
            began: None,
            time_before: Duration::ZERO,
            must_be_placed: false,
            witness: None,
            shortfall: None,
            raised: Vec::new(),
        }
    }

    /// Sends `request`, unless it is on its way already.
    /// `repeats` gives the later requests that may go with it.
    pub fn ask(
        &mut self,
        request: Request,
        repeats: impl FnOnce() -> Vec<Request>,
        timeline: &Timeline,
    ) -> Result<(), Hold> {
        if timeline.team().broken().is_some() {
            return Err(Hold::ProgramHasErrors);
        }
        if self.needs_confirmation() {
            return Err(Hold::Unconfirmed(request));
        }
        if timeline.run().cursor.exchanges >= MOST_EXCHANGES {
            return Err(Hold::JournalFull);
        }
        if self.shortfall.as_ref().is_some_and(|it| it.must_pause) {
            return Err(Hold::Halted);
        }
        let is_free = !self.link.is_asking() && !self.link.is_starting() && !self.link.is_closing();
        if is_free && self.link.interlock().may_move() {
            if timeline.run().cursor.exchanges == 0 {
                (self.began, self.time_before) = (None, Duration::ZERO);
            }
            self.began.get_or_insert_with(Instant::now);
            // Only a driver that tells how far it came can be stopped at the right statement.
            let may_join = self.link.features().partial && request.adds_up();
            let errand = Errand {
                first: request,
                later: if may_join { repeats() } else { Vec::new() },
                from: timeline.run().world.first_pose(),
            };
            if let Some(witness) = &mut self.witness {
                witness(timeline, &errand.pieces().cloned().collect::<Vec<_>>());
            }
            if std::mem::take(&mut self.must_be_placed) {
                self.link.place(errand.from);
            }
            self.link.ask(errand.request(), errand.patience());
            self.awaited = Some(errand);
            self.shortfall = None;
        }
        Ok(())
    }

    /// Whether the run no longer tells where the robot is, so that the user must say so.
    pub fn needs_confirmation(&self) -> bool {
        self.link.interlock().doubt().is_some()
    }

    /// The program's requests that are on their way, or being carried out.
    pub fn unanswered(&self) -> Vec<Request> {
        let errand = self.awaited.iter().filter(|_| self.link.is_asking());
        errand.flat_map(Errand::pieces).cloned().collect()
    }

    /// Goes on from a journal that another process made. The robot may be anywhere by now.
    pub fn adopt(&mut self, journal: &Journal) {
        let last = journal.exchanges.as_ref().and_then(|all| all.last());
        self.time_before = last.map(|it| it.time).unwrap_or_default();
        (self.began, self.awaited, self.shortfall) = (None, None, None);
        self.await_confirmation();
    }

    /// Notes that the robot may be anywhere, and that the user has no earlier run left to choose.
    pub fn await_confirmation(&mut self) {
        self.link.interlock().decide();
        self.link.forget_place();
    }

    /// Whether a motion that begins now is only a replay, and so never moves the robot.
    pub fn would_only_replay(&self, timeline: &Timeline) -> bool {
        self.ends_replays && timeline.is_replaying()
    }

    /// Notes that the user starts a motion, and so knows that the robot has stopped.
    pub fn set_off(&mut self) {
        if let Some(shortfall) = &mut self.shortfall {
            shortfall.must_pause = false;
        }
    }

    /// Takes in what the driver has said, and returns whether the journal has grown.
    /// A reply is recorded even if the run has been paused since.
    pub fn listen(&mut self, patience: Duration, timeline: &mut Timeline) -> bool {
        let Some((answer, errand)) = self
            .link
            .listen(patience)
            .and_then(|answer| Some((answer, self.awaited.take()?)))
        else {
            return false;
        };
        if answer.loses_track {
            self.link.interlock().lose_track();
        }
        let left = answer
            .left
            .filter(|&left| left > 0.0 && answer.value.is_ok());
        self.shortfall = left.and_then(|left| {
            Some(Shortfall {
                left: errand.first.with_amount(left).extent()?,
                is_drivers: !answer.was_stopped,
                must_pause: !answer.was_stopped,
            })
        });
        let is_doubtful =
            answer.was_stopped && errand.first.is_motion() && !self.link.features().partial;
        let time = self.time_before + self.began.map(|it| it.elapsed()).unwrap_or_default();
        for mut exchange in errand.exchanges(&answer, time) {
            if is_doubtful && matches!(exchange.outcome, Outcome::Done(_)) {
                exchange.outcome = Outcome::Doubtful;
            }
            timeline.record(exchange);
        }
        true
    }

    /// Takes in a pose that came between two of the program's requests, and returns whether one had.
    pub fn take_sighting(&mut self, timeline: &mut Timeline) -> bool {
        let is_current =
            !self.needs_confirmation() && !self.must_be_placed && !self.link.is_asking();
        let sighting = self.link.take_sighting().filter(|_| is_current);
        sighting.map(|pose| timeline.correct_pose(pose)).is_some()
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
        if is_behind || was_waiting {
            self.link.interlock().lose_track();
        }
        self.shortfall = None;
    }
}
