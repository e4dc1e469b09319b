//! Tells a real robot's interlock what the user and the run do, and takes its decisions.

use std::time::Instant;

use super::{Debugger, Motion};
use crate::debug::motion::StopReason;
use crate::debug::remarks::Remark;
use crate::debug::reply::Refusal;
use crate::debug::robot::Hold;
use crate::debug::timeline::Halt;
use crate::robot::{Input, MotionEnd, RestId, StopCause};

impl Debugger {
    /// A front end calls this for each key or line, before it obeys it.
    /// Returns whether that has stopped the robot. The next poll then ends the motion.
    pub fn note_input(&mut self, input: Input) -> bool {
        let link = self.view().link();
        let must_stop = link.is_some_and(|link| link.interlock().input(input, Instant::now()));
        if must_stop {
            self.stop_robot(StopCause::User);
        }
        must_stop
    }

    /// Notes that the user can see the robot at rest.
    pub fn note_shown(&mut self, rest: RestId) {
        if let Some(link) = self.view().link() {
            link.interlock().show(rest, Instant::now());
        }
    }

    pub fn stop_robot(&mut self, cause: StopCause) {
        if let Some(robot) = &mut self.target.robot {
            robot.link.stop_for(cause);
        }
        self.note_stop();
    }

    /// Refuses a command that would move the robot, if that may not start now.
    pub(in crate::debug) fn check_start(&self) -> Result<(), Refusal> {
        let Some(robot) = &self.target.robot else {
            return Ok(());
        };
        if robot.would_only_replay(&self.target.timeline) {
            return Ok(());
        }
        robot.link.interlock().may_start().map_err(Refusal::Denied)
    }

    /// Takes in a stop, which another thread may have caused.
    pub(super) fn note_stop(&mut self) {
        let link = self.view().link();
        let cause = link.and_then(|link| link.interlock().take_stop());
        if let Some(cause) = cause.filter(|cause| cause.is_news()) {
            self.focus.stop_cause = Some(cause);
            let step = self.view().step();
            self.target
                .remarks
                .add_for_robot(step, Remark::RobotStopped(cause));
        }
    }

    /// Tells the robot to stop and the interlock why, whenever a motion ends.
    pub(super) fn release_robot(&mut self, reason: &StopReason) {
        if matches!(reason, StopReason::Held(Hold::Halted)) {
            return self.stop_robot(StopCause::Driver);
        }
        let timeline = &self.target.timeline;
        let Some(robot) = &mut self.target.robot else {
            return;
        };
        let was_replay = matches!(&self.motion, Some(Motion::Forward(it)) if it.is_replay());
        robot.link.interlock().end(match reason {
            _ if was_replay && !timeline.is_replaying() => MotionEnd::Replay,
            StopReason::Breakpoints(_) => MotionEnd::Breakpoint,
            _ => MotionEnd::Arrived,
        });
        let is_urgent = matches!(reason, StopReason::Interrupted)
            || matches!(timeline.run().halt, Some(Halt::Fault(_)));
        if is_urgent || robot.link.was_asked_since_stop() {
            robot.link.stop();
        }
    }
}
