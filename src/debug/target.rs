//! What a motion drives: a timeline, its breakpoints, and perhaps a real robot.

use std::time::{Duration, Instant};

use super::breakpoints::{Breakpoints, Cause, Hit};
use super::expression::{Evaluator, Expression, ExpressionError};
use super::remarks::{Remark, Remarks};
use super::robot::{Hold, Robot};
use super::timeline::{Seen, Timeline};
use crate::value::Step;
use crate::world::Request;

pub struct Target {
    pub timeline: Timeline,
    pub breakpoints: Breakpoints,
    pub evaluator: Evaluator,
    pub remarks: Remarks,
    pub robot: Option<Robot>,
}

impl Target {
    pub fn new(timeline: Timeline, robot: Option<Robot>) -> Target {
        Target {
            timeline,
            breakpoints: Breakpoints::default(),
            evaluator: Evaluator::default(),
            remarks: Remarks::default(),
            robot,
        }
    }

    pub fn evaluate(&self, expression: &Expression, depth: usize) -> Result<Seen, ExpressionError> {
        self.evaluator.evaluate(expression, &self.timeline, depth)
    }

    /// Counts and logs the hits of one step, and returns those that stop the run there.
    pub fn take_hits(&mut self, step: Step, hits: Vec<Hit>) -> Vec<Hit> {
        let mut stopping = Vec::new();
        for hit in hits {
            if !self.breakpoints.count(&hit) {
                continue;
            }
            if let Cause::Logged(logged) = hit.cause {
                self.remarks.log(step, hit.id, logged);
            } else {
                self.breakpoints.stops.insert(step, hit.id);
                stopping.push(hit);
            }
        }
        stopping
    }

    /// Asks the real robot if need be, unless there is a `hold` on it.
    /// `Ok(true)` once the journal has its reply.
    pub fn consult_robot(
        &mut self,
        request: Request,
        hold: Option<Hold>,
        repeats: impl FnOnce(&Timeline, &Breakpoints) -> Vec<Request>,
        deadline: Instant,
    ) -> Result<bool, Hold> {
        if !self.timeline.has_recorded_reply() {
            let robot = self.robot.as_mut().ok_or(Hold::NoDriver)?;
            hold.map_or(Ok(()), Err)?;
            // The request may depend on the pose, so it is worked out again.
            if robot.take_sighting(&mut self.timeline) {
                return Ok(false);
            }
            robot.ask(
                request,
                || repeats(&self.timeline, &self.breakpoints),
                &self.timeline,
            )?;
            self.listen_to_robot(deadline.saturating_duration_since(Instant::now()));
            // After a stop from another thread, the run pauses here, as it does for a key.
            if !self.is_robot_started() {
                return Ok(false);
            }
        }
        Ok(self.timeline.has_recorded_reply())
    }

    pub fn is_robot_started(&self) -> bool {
        let robot = self.robot.as_ref();
        robot.is_some_and(|robot| robot.link.interlock().is_started())
    }

    /// Returns whether the journal has grown.
    pub fn listen_to_robot(&mut self, patience: Duration) -> bool {
        let Some(robot) = &mut self.robot else {
            return false;
        };
        let has_grown = robot.listen(patience, &mut self.timeline);
        self.evaluator.true_readings = robot.link.readings().all();
        for line in robot.link.take_log() {
            self.remarks
                .add_for_robot(self.timeline.step(), Remark::Driver(line));
        }
        has_grown
    }

    /// Must come before the journal is cut short at the present step.
    pub fn prepare_to_cut(&mut self) {
        if let Some(robot) = &mut self.robot {
            robot.cut_short(&self.timeline);
        }
    }
}
