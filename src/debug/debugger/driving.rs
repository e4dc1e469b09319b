//! Looking after a real robot, between and around the run's motions.

use std::time::{Duration, Instant};

use super::Debugger;
use crate::debug::command::Direction;
use crate::debug::motion::{Repeat, Stride};
use crate::debug::reply::{Refusal, Reply};
use crate::debug::robot::Witness;
use crate::debug::target::Target;
use crate::debug::timeline::{Halt, Remedy};
use crate::robot::{Alarm, Link};
use crate::vm::Budget;

/// How long the driver is listened to at once, while an answer is waited for.
pub(super) const SLICE: Duration = Duration::from_millis(10);

impl Debugger {
    /// From now on, a motion that begins as a replay ends before it would move a real robot.
    pub fn end_replays_before_driving(&mut self) {
        if let Some(robot) = &mut self.target.robot {
            robot.ends_replays = true;
        }
    }

    pub(in crate::debug) fn before_each_request(&mut self, witness: Witness) {
        if let Some(robot) = &mut self.target.robot {
            robot.witness = Some(witness);
        }
    }

    /// Lets a driver that is starting use the terminal, until it is ready.
    pub fn await_driver(&mut self) {
        if let Some(robot) = self
            .target
            .robot
            .as_mut()
            .filter(|it| it.link.is_starting())
        {
            robot.link.lend_terminal();
        }
    }

    /// The alarms that have gone off since this was last called.
    pub fn take_alarms(&mut self) -> Vec<Alarm> {
        let robot = self.target.robot.as_mut();
        robot.map(|robot| robot.take_alarms()).unwrap_or_default()
    }

    /// Takes in what a real robot's driver has said, waiting up to `patience` for a reply.
    /// Returns whether that has moved a run which was at rest.
    pub fn listen_to_robot(&mut self, patience: Duration) -> bool {
        let has_answer = self.target.listen_to_robot(patience);
        self.note_stop();
        if self.motion.is_some() {
            return false;
        }
        let has_moved = has_answer && self.catch_up();
        if let Some(robot) = &mut self.target.robot {
            robot.take_sighting(&mut self.target.timeline);
        }
        has_moved
    }

    /// Waits until the driver has answered `stop`, and has said how far the robot came if it can.
    /// It gets a second for each.
    pub fn await_stop(&mut self) {
        while self.view().link().is_some_and(Link::is_stopping) {
            self.listen_to_robot(SLICE);
        }
        let deadline = Instant::now() + Duration::from_secs(1);
        let owes_answer = |link: &Link| link.is_asking() && link.features().partial;
        while self.view().link().is_some_and(owes_answer) && Instant::now() < deadline {
            self.listen_to_robot(SLICE);
        }
    }

    /// Goes on from a failed request, with the move that it ended, or else by one step.
    pub(in crate::debug) fn remedy(&mut self, remedy: Remedy) -> Result<Reply, Refusal> {
        let Target {
            timeline, robot, ..
        } = &mut self.target;
        let robot = robot.as_mut().ok_or(Refusal::NoRobot)?;
        if !timeline.is_at_failure() {
            return Err(Refusal::NoFailure);
        }
        if robot.needs_confirmation() {
            return Err(Refusal::Unconfirmed);
        }
        if robot
            .link
            .restart_if_failed()
            .map_err(Refusal::DriverNotStarted)?
        {
            robot.link.place(timeline.run().world.first_pose());
        }
        timeline.remedy(remedy);
        timeline.reset_frontier();
        let step = Repeat::once(Stride::Step);
        Ok(self
            .carry_on()
            .unwrap_or_else(|| self.make_move(Direction::Forwards, step)))
    }

    /// Brings a paused run to where the robot has stopped, if its driver tells that exactly, or
    /// the user must now say where that is. Returns whether it has.
    pub(super) fn catch_up(&mut self) -> bool {
        let is_exact = self
            .view()
            .link()
            .is_some_and(|link| link.features().partial);
        (is_exact || self.view().awaits_confirmation()) && self.follow_replies()
    }

    /// Goes past all that a real robot has done, unless the user has gone back. Returns whether not.
    pub(in crate::debug) fn follow_replies(&mut self) -> bool {
        let timeline = &mut self.target.timeline;
        if timeline.is_replaying() {
            return false;
        }
        while timeline.has_recorded_reply()
            && matches!(timeline.run().halt, None | Some(Halt::Robot(_)))
        {
            timeline.advance(Budget::until(timeline.step() + 1));
        }
        true
    }
}
