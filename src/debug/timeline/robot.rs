//! A real robot's part of the journal: adding to it, and correcting its end.

use super::{Exchange, Halt, Horizon, Outcome, Place, Timeline};
use crate::value::Step;
use crate::vm::Budget;
use crate::world::Pose;

/// What the user does about a request that has failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Remedy {
    Retry,
    Skip,
}

impl Timeline {
    /// Whether the journal has the real robot's reply to the next request.
    pub fn has_recorded_reply(&self) -> bool {
        !self.exchanges_ahead().is_empty()
    }

    /// The replies that the run has yet to come to.
    pub fn exchanges_ahead(&self) -> &[Exchange] {
        let all = self.journal.exchanges.as_deref().unwrap_or_default();
        all.get(self.run.cursor.exchanges..).unwrap_or_default()
    }

    pub fn record(&mut self, exchange: Exchange) {
        if let Some(exchanges) = &mut self.journal.exchanges {
            exchanges.push(exchange);
            self.horizon.halt = None;
        }
    }

    /// Whether going on would show again what a real robot has done already.
    pub fn is_replaying(&self) -> bool {
        self.is_in_past() || self.run.cursor.exchanges < self.frontier.exchanges
    }

    /// Whether the run has done all that the real robot has, so that the robot's present is its own.
    pub fn is_up_to_date(&self) -> bool {
        !self.is_replaying() && (!self.has_recorded_reply() || self.is_at_failure())
    }

    /// Whether the run stands at a fault that a failed request has caused.
    pub fn is_at_failure(&self) -> bool {
        let has_failed = self.run.tracking.as_ref().is_some_and(|it| it.has_failed);
        has_failed && matches!(self.run.halt, Some(Halt::Fault(_)))
    }

    /// Replaces that failure. The run then stands before the step that failed.
    pub fn remedy(&mut self, remedy: Remedy) {
        let (index, step) = (self.run.cursor.exchanges, self.step());
        // One request may have stood for many, and each of those has its own entry.
        let mut failed = self
            .journal
            .exchanges
            .as_mut()
            .map_or_else(Vec::new, |all| all.cut(index));
        if remedy == Remedy::Retry {
            failed.truncate(1);
        }
        for mut exchange in failed {
            let request = &exchange.request;
            exchange.outcome = match remedy {
                Remedy::Retry => Outcome::Retried,
                Remedy::Skip if request.is_reading() => Outcome::Skipped(
                    self.journal
                        .last_value(request, index)
                        .cloned()
                        .or(request.blank_reply()),
                ),
                Remedy::Skip => Outcome::Skipped(request.blank_reply()),
            };
            self.record(exchange);
        }
        self.rewind_to_exchange(index);
        self.seek(step);
    }

    /// Takes `pose` as where the last exchange has left the robot.
    pub fn correct_pose(&mut self, pose: Pose) {
        let place = Some(Place::Measured(pose));
        let Some(exchanges) = &mut self.journal.exchanges else {
            return;
        };
        let count = exchanges.len();
        // A request that stood for several has failed for each, and the run stands at the first.
        let has_failed = |exchange: &&Exchange| matches!(exchange.outcome, Outcome::Failed(_));
        let failures = exchanges.iter().rev().take_while(has_failed).count();
        let first = count.saturating_sub(failures.max(1));
        match exchanges.last() {
            Some(last) if last.place != place => {
                for exchange in &mut exchanges.edit_from(first)[first..] {
                    exchange.place = place;
                }
            }
            None if self.journal.start != Some(pose) => self.journal.start = Some(pose),
            _ => return,
        }
        let (step, was_halted, frontier) = (self.step(), self.run.halt.is_some(), self.frontier);
        self.rewind_to_exchange(first);
        if let (0, Some(tracking)) = (count, &mut self.run.tracking) {
            tracking.start_at(pose, &mut self.run.world);
            self.checkpoints.drop_from(Step::START);
            self.checkpoints.offer(&self.run);
        }
        self.seek(frontier.step);
        self.seek(step);
        if was_halted {
            self.go(Budget::until(step + 1), false);
        }
        self.frontier = frontier;
    }

    /// Goes back to a checkpoint before the exchange at `index`, and forgets all that came after.
    fn rewind_to_exchange(&mut self, index: usize) {
        if let Some(run) = self
            .checkpoints
            .keep_until(|run| run.cursor.exchanges > index || index == 0)
        {
            self.run.restore(run);
        }
        self.logs.truncate(self.run.cursor.logs);
        self.horizon = Horizon {
            step: self.step(),
            halt: None,
        };
    }
}
