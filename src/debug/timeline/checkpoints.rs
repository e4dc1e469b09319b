//! Copies of a run at even intervals. When they take too much room, every other one goes.

use super::Run;
use crate::value::Step;

const FIRST_INTERVAL: u64 = 1024;
const MOST: usize = 8192;
const MOST_BYTES: usize = 12 << 20;

/// The one at index `i` stands at step `i * interval`.
pub struct Checkpoints {
    runs: Vec<Run>,
    interval: u64,
    bytes: usize,
}

impl Default for Checkpoints {
    fn default() -> Checkpoints {
        Checkpoints { runs: Vec::new(), interval: FIRST_INTERVAL, bytes: 0 }
    }
}

impl Checkpoints {
    pub fn next_due(&self) -> Step {
        Step(self.runs.len() as u64 * self.interval)
    }

    /// Keeps a copy of `run` if one is due at its step.
    pub fn offer(&mut self, run: &Run) {
        if run.step() != self.next_due() {
            return;
        }
        self.bytes += weight(run);
        self.runs.push(run.clone());
        while self.runs.len() > MOST || self.bytes > MOST_BYTES && self.runs.len() > 2 {
            self.runs = std::mem::take(&mut self.runs).into_iter().step_by(2).collect();
            self.interval *= 2;
            self.weigh();
        }
    }

    pub fn at_or_before(&self, step: Step) -> Option<&Run> {
        self.runs.get(usize::try_from(step.0 / self.interval).unwrap_or(usize::MAX)).or(self.runs.last())
    }

    pub fn drop_from(&mut self, step: Step) {
        self.runs.retain(|run| run.step() < step);
        self.weigh();
    }

    fn weigh(&mut self) {
        self.bytes = self.runs.iter().map(weight).sum();
    }
}

fn weight(run: &Run) -> usize {
    size_of::<Run>() + run.machine.weight() + run.world.weight()
}
