//! Settles where a real robot is, after the run has lost track of it.

use super::Debugger;
use super::driving::SLICE;
use crate::debug::command::Position;
use crate::debug::motion::StopReason;
use crate::debug::reply::{Refusal, Reply};
use crate::debug::timeline::Halt;
use crate::robot::{Denial, Link};
use crate::world::Pose;

impl Debugger {
    /// Keeps a real robot still, since an earlier run has left it anywhere.
    pub(in crate::debug) fn await_decision(&mut self) {
        if let Some(robot) = &mut self.target.robot {
            robot.link.interlock().await_decision();
            robot.link.forget_place();
        }
    }

    /// The same, where there is nothing to choose from, or the user has chosen to start again.
    pub(in crate::debug) fn await_confirmation(&mut self) {
        if let Some(robot) = &mut self.target.robot {
            robot.await_confirmation();
        }
    }

    /// Lets a real robot move again, from where the user says that it is.
    pub(in crate::debug) fn confirm(&mut self, position: Position) -> Result<Reply, Refusal> {
        if self.view().awaits_decision() {
            return Err(Refusal::Denied(Denial::Undecided));
        }
        let awaits_confirmation = self.view().awaits_confirmation();
        let is_at_failure = self.target.timeline.is_at_failure();
        let robot = self.target.robot.as_mut().ok_or(Refusal::NoRobot)?;
        if !awaits_confirmation {
            return Err(Refusal::NothingToConfirm { is_at_failure });
        }
        robot
            .link
            .restart_if_failed()
            .map_err(Refusal::DriverNotStarted)?;
        // A motion that is under way must not run on into the robot.
        self.pause();
        let measured = match position {
            Position::Pictured => None,
            Position::Measured => Some(self.measure().ok_or(Refusal::NotMeasured)?),
        };
        self.settle_position(measured);
        // `retry` and `skip` go on with the move that the failure has ended.
        let unfinished = self.focus.unfinished.take();
        self.jumped(StopReason::Arrived);
        if is_at_failure {
            self.focus.unfinished = unfinished;
        }
        Ok(Reply::Confirmed(position))
    }

    /// It waits for the driver, but the robot is at rest, so no key is urgent meanwhile.
    fn measure(&mut self) -> Option<Pose> {
        self.await_driver();
        while self.view().link().is_some_and(Link::is_starting) {
            self.listen_to_robot(SLICE);
        }
        self.target.robot.as_mut()?.link.ask_for_pose();
        self.await_stop();
        self.view().link()?.measured_pose()
    }

    /// Makes the picture and the driver agree, on `measured` or else on the picture's pose.
    fn settle_position(&mut self, measured: Option<Pose>) {
        let timeline = &mut self.target.timeline;
        let Some(robot) = &mut self.target.robot else {
            return;
        };
        if matches!(timeline.run().halt, Some(Halt::Diverged { .. })) {
            robot.cut_short(timeline);
            timeline.drop_future();
            timeline.seek(timeline.step());
        }
        robot.link.interlock().confirm();
        robot.must_be_placed = false;
        if let Some(pose) = measured {
            timeline.correct_pose(pose);
        } else if timeline.has_recorded_reply() && !timeline.is_at_failure() {
            // In the past of a resumed run, the picture does not show where the robot will set off from.
            robot.must_be_placed = true;
        } else {
            robot.link.place(timeline.run().world.first_pose());
        }
    }
}
