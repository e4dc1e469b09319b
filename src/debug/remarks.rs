//! Lines for the event log that are no part of the run: logpoints' values, a driver's stderr,
//! and why a real robot was stopped.

use std::collections::{BTreeMap, VecDeque};

use super::breakpoints::{BreakpointId, Logged};
use crate::robot::StopCause;
use crate::value::Step;

const MOST_KEPT: usize = 10_000;
const MOST_UNSEEN: usize = 1_000;

#[derive(Default)]
pub struct Remarks {
    /// Passing a logpoint's step again replaces its line.
    by_step: BTreeMap<(Step, Speaker), Remark>,
    robot_lines: u64,
    unseen: VecDeque<(Step, Remark)>,
}

#[derive(Clone)]
pub enum Remark {
    Logged(Logged),
    /// A line that the driver wrote besides its replies.
    Driver(String),
    RobotStopped(StopCause),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Speaker {
    Logpoint(BreakpointId),
    Robot(u64),
}

impl Remarks {
    pub fn log(&mut self, step: Step, id: BreakpointId, logged: Logged) {
        self.add(step, Speaker::Logpoint(id), Remark::Logged(logged));
    }

    pub fn add_for_robot(&mut self, step: Step, remark: Remark) {
        self.robot_lines += 1;
        self.add(step, Speaker::Robot(self.robot_lines), remark);
    }

    /// Oldest first.
    pub fn up_to(&self, step: Step) -> impl DoubleEndedIterator<Item = (Step, &Remark)> {
        self.by_step
            .range(..=(step, Speaker::Robot(u64::MAX)))
            .map(|((step, _), remark)| (*step, remark))
    }

    /// The remarks made since this was last called.
    pub fn take_unseen(&mut self) -> Vec<(Step, Remark)> {
        self.unseen.drain(..).collect()
    }

    /// Forgets the logpoints' lines, once the run that they came from is gone.
    pub fn forget_logged(&mut self) {
        self.by_step
            .retain(|(_, source), _| matches!(source, Speaker::Robot(_)));
    }

    pub fn forget_logged_after(&mut self, step: Step) {
        self.by_step
            .retain(|&(at, source), _| at <= step || matches!(source, Speaker::Robot(_)));
    }

    fn add(&mut self, step: Step, source: Speaker, remark: Remark) {
        if self.unseen.len() == MOST_UNSEEN {
            self.unseen.pop_front();
        }
        self.unseen.push_back((step, remark.clone()));
        if self.by_step.len() == MOST_KEPT {
            // Drop from the end that the user is moving away from.
            let is_early = self
                .by_step
                .first_key_value()
                .is_some_and(|((first, _), _)| step <= *first);
            if is_early {
                self.by_step.pop_last()
            } else {
                self.by_step.pop_first()
            };
        }
        self.by_step.insert((step, source), remark);
    }
}
