//! Running backwards: replay the stretch since the last checkpoint, note where breakpoints fire, and go to the
//! last such step. If there is none, do the same for the stretch before.

use std::collections::VecDeque;
use std::time::Instant;

use super::{Ending, Slice};
use crate::debug::Debugger;
use crate::debug::breakpoints::Hit;
use crate::debug::timeline::Timeline;
use crate::value::Step;
use crate::vm::{Budget, SiteId};

/// Of a stretch with more hits, the earlier part is replayed again.
const MOST_HITS: usize = 1 << 14;

pub struct Backward {
    /// Where it ends if nothing stops it.
    floor: Step,
    /// The latest step that has not been looked at.
    latest: Step,
    /// Sites that stop it as a breakpoint would.
    sites: Vec<SiteId>,
}

impl Backward {
    /// Looks at the steps from `latest` back to `floor`.
    pub fn new(latest: Step, floor: Step, sites: Vec<SiteId>) -> Backward {
        Backward { floor, latest, sites }
    }

    pub(super) fn poll(&mut self, debugger: &mut Debugger, slice: Slice) -> Option<Ending> {
        let pace = slice.steps.map_or(self.floor, |steps| self.floor.max(self.latest - steps));
        let mut traps = debugger.breakpoints.traps(&debugger.timeline.program);
        traps.extend(self.sites.iter().map(|&site| (site, None)));
        let trapped: Vec<_> = traps.iter().map(|trap| trap.0).collect();
        debugger.timeline.arm(traps);
        // A stretch is searched from just after its first step, so the floor itself comes last, as an end.
        while self.latest > pace {
            let timeline = &debugger.timeline;
            let (first, last) =
                (timeline.checkpoint_before(self.latest), timeline.checkpoint_before(self.latest + 1));
            let start = first.step().max(pace);
            let is_visited = |&site: &SiteId| {
                first.machine.visits(site) < last.machine.visits(site)
                    || last.site(&timeline.program) == Some(site)
            };
            let is_quiet = !debugger.breakpoints.has_watch()
                && (trapped.is_empty() || last.step() == self.latest && !trapped.iter().any(is_visited));
            if is_quiet {
                self.latest = start;
            } else if let ending @ Some(_) = self.search(debugger, start) {
                return ending;
            } else if Instant::now() >= slice.deadline {
                return None;
            }
        }
        debugger.timeline.seek(self.latest.max(self.floor));
        (self.latest <= self.floor).then_some(Ending::Arrived)
    }

    /// Searches the steps after `start`, up to the latest.
    fn search(&mut self, debugger: &mut Debugger, mut start: Step) -> Option<Ending> {
        let Debugger { timeline, breakpoints, evaluator, .. } = debugger;
        let mut found: VecDeque<(Step, bool, Vec<Hit>)> = VecDeque::new();
        timeline.seek(start);
        breakpoints.prime(timeline, evaluator);
        let is_watching = breakpoints.has_watch();
        while timeline.step() < self.latest && timeline.run.halt.is_none() {
            timeline.advance(Budget::until(if is_watching { timeline.step() + 1 } else { self.latest }));
            let is_goal = timeline.site().is_some_and(|site| self.sites.contains(&site));
            let hits = breakpoints.hits(timeline, evaluator);
            if is_goal || !hits.is_empty() {
                found.push_back((timeline.step(), is_goal, hits));
            }
            if found.len() > MOST_HITS {
                start = found.pop_front().map_or(start, |(step, ..)| step);
            }
        }
        self.latest = start;
        let (step, ending) = found.into_iter().rev().find_map(|(step, is_goal, hits)| {
            Some((step, debugger.take_hits(step, &hits).or(is_goal.then_some(Ending::Arrived))?))
        })?;
        debugger.timeline.seek(step);
        Some(ending)
    }

    pub(super) fn abandon(self, timeline: &mut Timeline) {
        timeline.seek(self.latest);
    }
}

/// The last step, from `latest` back, at which at most `depth` calls are open. It leaves the run there.
pub fn outward_step(timeline: &mut Timeline, latest: Step, depth: usize) -> Step {
    timeline.seek(latest);
    // A step that makes a call may have begun inside an earlier call, as in `f() + g()`.
    while let Some(called_at) = timeline.run.machine.called_at(depth + 1) {
        timeline.seek(called_at);
    }
    timeline.step()
}
