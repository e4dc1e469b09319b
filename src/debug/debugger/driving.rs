//! Looking after a real robot, between and around the run's motions.

use std::time::Duration;

use super::Debugger;
use crate::debug::motion::StopReason;
use crate::debug::target::Target;
use crate::debug::timeline::Halt;
use crate::robot::{Alarm, Link};

impl Debugger {
    /// From now on, a motion that begins as a replay ends before it would move a real robot.
    pub fn end_replays_before_driving(&mut self) {
        if let Some(robot) = &mut self.target.robot {
            robot.ends_replays = true;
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

    /// Waits until the driver has answered `stop`, or has had its time to.
    pub fn await_stop(&mut self) {
        while self.view().link().is_some_and(Link::is_stopping) {
            self.listen_to_robot(Duration::from_millis(10));
        }
    }

    /// The alarms that have gone off since this was last called.
    pub fn take_alarms(&mut self) -> Vec<Alarm> {
        let robot = self.target.robot.as_mut();
        robot.map(|robot| robot.take_alarms()).unwrap_or_default()
    }

    /// Takes in what a real robot's driver has said, waiting up to `patience` for a reply.
    pub fn listen_to_robot(&mut self, patience: Duration) {
        self.target.listen_to_robot(patience);
    }

    /// Tells a real robot to stop, whenever the run does.
    pub(super) fn stop_robot(&mut self, reason: &StopReason) {
        let Target {
            timeline,
            robot: Some(robot),
            ..
        } = &mut self.target
        else {
            return;
        };
        let is_urgent = matches!(reason, StopReason::Interrupted)
            || matches!(timeline.run().halt, Some(Halt::Fault(_)));
        if is_urgent || robot.link.was_asked_since_stop() {
            robot.link.stop();
        }
    }
}
