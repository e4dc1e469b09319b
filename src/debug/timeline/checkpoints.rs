//! Copies of a run at even intervals. When they take too much room, every other one goes.

use super::Run;
use crate::value::Step;
use crate::world::Peer;
use std::ops::Range;

const FIRST_INTERVAL: u64 = 1024;
const FEWEST: usize = 256;
const MOST: usize = 8192;
const MOST_BYTES: usize = 12 << 20;

/// The one at index `i` stands at step `i * interval`.
pub struct Checkpoints {
    runs: Vec<Run>,
    interval: u64,
    bytes: usize,
    /// One more, a little before where the last long replay ended. The next is usually near it.
    waypoint: Option<Run>,
}

impl Default for Checkpoints {
    fn default() -> Checkpoints {
        Checkpoints {
            runs: Vec::new(),
            interval: FIRST_INTERVAL,
            bytes: 0,
            waypoint: None,
        }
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
        self.bytes += run.weight();
        self.runs.push(run.clone());
        while self.runs.len() > self.most() || self.bytes > MOST_BYTES && self.runs.len() > 2 {
            self.runs = std::mem::take(&mut self.runs)
                .into_iter()
                .step_by(2)
                .collect();
            self.interval *= 2;
            self.weigh();
        }
    }

    pub fn at_or_before(&self, step: Step) -> Option<&Run> {
        self.runs
            .get(usize::try_from(step.0 / self.interval).unwrap_or(usize::MAX))
            .or(self.runs.last())
    }

    /// The same, or the waypoint if that is nearer.
    pub fn nearest_before(&self, step: Step) -> Option<&Run> {
        let waypoint = self.waypoint.iter().filter(|run| run.step() <= step);
        waypoint
            .chain(self.at_or_before(step))
            .max_by_key(|run| run.step())
    }

    pub fn set_waypoint(&mut self, run: &Run) {
        self.waypoint = Some(run.clone());
    }

    /// At most `most` of those within `steps`, evenly spaced.
    pub fn spread(&self, steps: Range<Step>, most: u64) -> impl Iterator<Item = &Run> {
        let (first, end) = (
            steps.start.0.div_ceil(self.interval),
            steps.end.0.div_ceil(self.interval),
        );
        let stride = end.saturating_sub(first).div_ceil(most).next_power_of_two();
        (first..end)
            .step_by(stride as usize)
            .map_while(|index| self.runs.get(index as usize))
    }

    pub fn focus_on(&mut self, robot: Peer) {
        let all = self.runs.iter_mut().chain(&mut self.waypoint);
        all.for_each(|run| run.focus_on(robot));
    }

    pub fn drop_from(&mut self, step: Step) {
        self.waypoint = None;
        self.runs.retain(|run| run.step() < step);
        self.weigh();
    }

    /// Drops all from the first that `is_stale` on, but never the one at the start.
    /// Returns the last that is kept.
    pub fn keep_until(&mut self, is_stale: impl Fn(&Run) -> bool) -> Option<&Run> {
        let kept = self.runs.partition_point(|run| !is_stale(run));
        self.waypoint = None;
        self.runs.truncate(kept.max(1));
        self.weigh();
        self.runs.last()
    }

    /// A copy takes as long as a thousand plain steps, so many are kept only when they are far apart.
    fn most(&self) -> usize {
        (self.interval / 4).clamp(FEWEST as u64, MOST as u64) as usize
    }

    fn weigh(&mut self) {
        self.bytes = self.runs.iter().map(Run::weight).sum();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::compile::compile;
    use crate::debug::timeline::{Journal, Timeline};
    use crate::lang::Language;
    use crate::vm::Budget;
    use crate::world::Setup;

    /// The checkpoints of an endless Cloud program's first steps, when one is offered at every
    /// step.
    fn offered(declarations: &str, steps: u64) -> Checkpoints {
        let language = Language::by_id("cloud").unwrap();
        let text = format!("begin {declarations} int i = 0; while (True) i += 1; endwhile end");
        let program = compile(text, language);
        assert!(!program.has_errors());
        let setup = Setup::default_of(language.world);
        let mut timeline = Timeline::new(program.into(), &setup, Journal::new(Vec::new(), false));
        let mut checkpoints = Checkpoints {
            interval: 1,
            ..Checkpoints::default()
        };
        for step in 1..=steps {
            checkpoints.offer(timeline.run());
            timeline.advance(Budget::until(Step(step)));
        }
        checkpoints
    }

    fn nearest(checkpoints: &Checkpoints, step: u64) -> u64 {
        checkpoints.at_or_before(Step(step)).unwrap().step().0
    }

    #[test]
    fn too_many_are_thinned_and_stay_evenly_spaced() {
        let checkpoints = offered("", 3 * FEWEST as u64);
        assert_eq!(checkpoints.interval, 4);
        assert_eq!(
            [0, 3, 4, 403].map(|step| nearest(&checkpoints, step)),
            [0, 0, 4, 400]
        );
        assert_eq!(nearest(&checkpoints, u64::MAX), 3 * FEWEST as u64 - 4);
    }

    #[test]
    fn heavy_ones_are_thinned_sooner() {
        let checkpoints = offered(
            "string s = \"x\"; for (int n = 0; n < 16; n += 1) s += s; endfor",
            2000,
        );
        assert!(checkpoints.interval > 1);
        assert!(checkpoints.bytes <= MOST_BYTES);
    }

    #[test]
    fn the_next_is_due_where_the_future_was_dropped() {
        let mut checkpoints = offered("", 10);
        checkpoints.drop_from(Step(6));
        assert_eq!(
            (nearest(&checkpoints, 9), checkpoints.next_due()),
            (5, Step(6))
        );
    }
}
