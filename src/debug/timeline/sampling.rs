//! Looking at a run's past at evenly spaced steps.

use std::time::{Duration, Instant};

use super::{Run, Timeline};
use crate::value::Step;

/// So many steps are replayed however busy the machine is, so that a short run always looks the same.
const SURE_STEPS: u64 = 1024;

/// How much a look at the past may cost.
#[derive(Clone, Copy)]
pub struct Effort {
    pub most_samples: u64,
    /// A longer stretch is not replayed at all. Its checkpoints are the samples.
    pub most_steps: u64,
    pub time: Duration,
}

impl Timeline {
    /// Visits the run at `from` and at later steps, the present one last.
    pub fn sample(&mut self, from: Step, effort: Effort, mut visit: impl FnMut(&Run)) {
        let (now, deadline) = (self.step(), Instant::now() + effort.time);
        let span = now.0.saturating_sub(from.0);
        // A power of two changes seldom, so the samples stay the same as the run goes on.
        let stride = span.div_ceil(effort.most_samples).next_power_of_two();
        let mut next = from;
        if (1..=effort.most_steps).contains(&span) {
            self.excursion(|timeline| {
                while next < now && (next < from + SURE_STEPS || Instant::now() < deadline) {
                    timeline.seek(next);
                    visit(timeline.run());
                    next = next + stride;
                }
            });
        }
        for run in self.checkpoints.spread(next..now, effort.most_samples) {
            visit(run);
        }
        visit(&self.run);
    }
}
