//! Which of several robots is selected, and following a message from one to another.

use super::{Debugger, Focus, Motion};
use crate::debug::command::Direction;
use crate::debug::motion::{Answer, StopReason, Stride};
use crate::debug::reply::{Refusal, Reply};
use crate::debug::timeline::{Halt, Run};
use crate::value::Step;
use crate::world::Peer;

/// One robot's move, which another robot's breakpoint has stopped before its end.
#[derive(Clone, Copy)]
pub struct CutShort {
    pub robot: Peer,
    pub direction: Direction,
    pub stride: Stride,
}

impl Debugger {
    /// With no id, selects the next robot. The run does not move.
    pub(in crate::debug) fn select_robot(&mut self, robot: Option<Peer>) -> Result<Reply, Refusal> {
        let (team, selected) = (self.target.timeline.team(), self.view().robot());
        let next = || {
            team.members()
                .iter()
                .find(|it| it.id > selected)
                .unwrap_or(&team.members()[0])
        };
        let robot = match robot {
            Some(robot) => team.get(robot).ok_or(Refusal::NoSuchRobot(robot))?.id,
            None if team.is_alone() => return Err(Refusal::OnlyOneRobot),
            None => next().id,
        };
        if !matches!(&self.motion, Some(Motion::Forward(forward)) if forward.suits_any_robot()) {
            self.pause();
        }
        self.select(robot);
        // An answer is about one robot's statement.
        if matches!(self.reason, StopReason::Answered(_)) {
            self.reason = StopReason::Arrived;
        }
        Ok(Reply::RobotSelected)
    }

    /// Goes to just before the send of the last message that the selected robot took.
    pub(super) fn why_message(&mut self) -> Result<Reply, Refusal> {
        let mail = self.view().world().mail().ok_or(Refusal::NothingTaken)?;
        let message = mail.last_taken.ok_or(Refusal::NothingTaken)?;
        self.go_to_send(message.sent_at)
    }

    pub(super) fn go_to_send(&mut self, step: Option<Step>) -> Result<Reply, Refusal> {
        let step = step.ok_or(Refusal::NotSentByProgram)?;
        self.pause();
        let sent = |run: &Run| run.world.mail().map(|mail| mail.sent.len());
        self.target.timeline.seek_cause(step, sent);
        self.jumped(StopReason::Answered(Answer::Sent));
        Ok(Reply::AtCause)
    }

    /// The present move, if it ends for `reason` and that has cut it short.
    pub(super) fn cut_short_by(&self, reason: &StopReason) -> Option<CutShort> {
        let timeline = &self.target.timeline;
        let StopReason::Breakpoints(hits) = reason else {
            return None;
        };
        let (direction, (robot, stride)) = match self.motion.as_ref()? {
            Motion::Forward(forward) => (Direction::Forwards, forward.unfinished_move(timeline)?),
            Motion::Backward(backward) => (
                Direction::Backwards,
                (timeline.run().robot(), backward.stride()),
            ),
            _ => return None,
        };
        // A breakpoint is where `continue` is meant to end, and a halt ends any move.
        if hits.first()?.robot == robot
            || stride == Stride::Continue
            || timeline.run().halt.is_some()
        {
            return None;
        }
        Some(CutShort {
            robot,
            direction,
            stride,
        })
    }

    /// Selects the robot that has ended a motion, if one has.
    pub(super) fn select_culprit(&mut self, reason: &StopReason) {
        let run = self.target.timeline.run();
        let culprit = match (&run.halt, reason) {
            (Some(Halt::Finished), _) => None,
            (Some(_), _) => Some(run.whose_turn()),
            (None, StopReason::Breakpoints(hits)) => hits.first().map(|hit| hit.robot),
            (None, StopReason::Endless(_) | StopReason::StepLimit | StopReason::WorkLimit) => {
                run.has_ended().then(|| run.whose_turn())
            }
            (None, _) => None,
        };
        if let Some(robot) = culprit {
            self.select(robot);
        }
    }

    fn select(&mut self, robot: Peer) {
        if robot != self.view().robot() {
            self.target.timeline.select(robot);
            self.focus = Focus {
                unfinished: self.focus.unfinished.take(),
                ..Focus::default()
            };
        }
    }
}
