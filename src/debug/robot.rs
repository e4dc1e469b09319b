//! When a real robot may be asked, and what becomes of its answers.
//!
//! [`Debugger::consult_robot`] is the only place that sends a request of the program's, and it does so only at
//! the end of the journal. Everything else replays.

use std::time::{Duration, Instant};

use super::timeline::Exchange;
use super::{Debugger, Ending, Halt, Refusal};
use crate::robot::Link;
use crate::world::Request;

/// The journal of a real robot cannot be thinned out, so it is bounded instead.
const MOST_EXCHANGES: usize = 500_000;

pub struct Robot {
    pub link: Link,
    /// The run no longer tells where the robot really is, so the user must agree before it moves.
    pub needs_confirmation: bool,
    /// The request whose reply is still to come, unless the journal has since been cut short.
    awaited: Option<Request>,
}

impl Robot {
    pub fn new(link: Link) -> Robot {
        Robot { link, needs_confirmation: false, awaited: None }
    }
}

impl Debugger {
    /// `Ok(true)` once the journal has the answer to `request`. An error says why the robot may not be asked.
    pub(super) fn consult_robot(
        &mut self,
        request: Request,
        may_drive: bool,
        deadline: Instant,
    ) -> Result<bool, String> {
        let answered = |debugger: &Debugger| {
            debugger
                .timeline
                .journal
                .exchanges
                .as_ref()
                .is_some_and(|all| all.len() > debugger.timeline.run.cursor.exchanges)
        };
        if answered(self) {
            return Ok(true);
        }
        let has_errors = self.program().has_errors();
        let Some(robot) = self.robot.as_mut().filter(|_| may_drive) else {
            return Err(
                "this is as far as the robot has gone; only stepping or running on moves it".to_owned()
            );
        };
        if has_errors {
            return Err("a program with errors never drives the robot; mend them first".to_owned());
        }
        if robot.needs_confirmation {
            return Err(format!(
                "the robot is not where this run has it; `confirm` lets it do `{request}` from where it really is"
            ));
        }
        if self.timeline.run.cursor.exchanges >= MOST_EXCHANGES {
            return Err(format!(
                "the robot's journal is full, at {MOST_EXCHANGES} requests; `restart fresh` empties it"
            ));
        }
        if !robot.link.is_asking() {
            robot.link.ask(&request);
            robot.awaited = Some(request);
        }
        self.listen_to_robot(deadline.saturating_duration_since(Instant::now()));
        Ok(answered(self))
    }

    /// Takes in what the driver has said. A reply is recorded even if the run has been paused since.
    pub fn listen_to_robot(&mut self, patience: Duration) {
        let Some(robot) = &mut self.robot else { return };
        if let Some(reply) = robot.link.listen(patience)
            && let Some(request) = robot.awaited.take()
            && let Some(exchanges) = &mut self.timeline.journal.exchanges
        {
            exchanges.push(Exchange { request, reply });
            self.timeline.horizon.1 = None;
        }
        self.evaluator.true_readings = robot.link.latest();
        for line in robot.link.take_stderr() {
            self.remarks.driver(self.timeline.step(), &line);
        }
    }

    /// Tells the robot to stop, whenever the run does.
    pub(super) fn rest_robot(&mut self) {
        let is_urgent = matches!(self.ending, Ending::Interrupted)
            || matches!(self.timeline.run.halt, Some(Halt::Fault(_)));
        if let Some(robot) =
            self.robot.as_mut().filter(|robot| is_urgent || robot.link.was_asked_since_stop())
        {
            robot.link.stop();
        }
    }

    /// Call it before the journal is cut short at the present step.
    pub(super) fn leave_robots_past(&mut self) {
        let recorded = self.timeline.journal.exchanges.as_ref().map_or(0, Vec::len);
        let is_behind = self.timeline.run.cursor.exchanges < recorded || self.timeline.is_in_past();
        if let Some(robot) = &mut self.robot {
            let was_waiting = robot.awaited.take().is_some() && robot.link.is_asking();
            robot.needs_confirmation |= is_behind || was_waiting;
        }
    }

    pub(super) fn confirm(&mut self) -> Result<String, Refusal> {
        let has_diverged = matches!(self.timeline.run.halt, Some(Halt::Diverged { .. }));
        let robot = self.robot.as_mut().ok_or("no real robot is attached")?;
        if !has_diverged && !robot.needs_confirmation {
            let has_failed = matches!(self.timeline.run.halt, Some(Halt::Fault(_)));
            let advice =
                "; no request is sent twice, so after a fault use `restart fresh` and then `confirm`";
            return Err(format!("there is nothing to confirm{}", if has_failed { advice } else { "" }).into());
        }
        robot.link.restart_if_failed().map_err(|error| format!("cannot start the driver again: {error}"))?;
        if has_diverged {
            self.leave_robots_past();
            self.timeline.drop_future();
            self.timeline.seek(self.timeline.step());
        }
        self.robot.iter_mut().for_each(|robot| robot.needs_confirmation = false);
        self.moved();
        Ok("confirmed: the next step may move the robot".to_owned())
    }

    pub fn awaits_confirmation(&self) -> bool {
        matches!(self.timeline.run.halt, Some(Halt::Diverged { .. }))
            || self.robot.as_ref().is_some_and(|robot| robot.needs_confirmation)
    }
}
