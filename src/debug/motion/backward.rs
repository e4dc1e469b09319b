//! Running backwards: replay the stretch since the last checkpoint, note where breakpoints fire, and go to the
//! last such step. If there is none, do the same for the stretch before.

use std::collections::VecDeque;
use std::time::Instant;

use super::{Ending, Repeat, Slice, Stride};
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
    repeat: Repeat,
}

impl Backward {
    /// `depth` is that of the selected call.
    pub fn moving(repeat: Repeat, depth: usize, timeline: &mut Timeline) -> Backward {
        let latest = previous_step(timeline);
        let (floor, repeat) = match repeat.stride {
            Stride::Step => (latest - (repeat.times.get() - 1), repeat.last_round()),
            stride => (floor_of(stride, depth, latest, timeline), repeat),
        };
        Backward { floor, latest, sites: Vec::new(), repeat }
    }

    /// To the last visit of any of `sites`.
    pub fn until(sites: Vec<SiteId>, timeline: &mut Timeline) -> Backward {
        Backward { sites, ..Backward::moving(Repeat::once(Stride::Continue), 0, timeline) }
    }

    pub(super) fn poll(&mut self, debugger: &mut Debugger, slice: Slice) -> Option<Ending> {
        loop {
            let ending = self.poll_round(debugger, slice)?;
            let timeline = &mut debugger.timeline;
            let may_go_on = matches!(ending, Ending::Arrived) && self.floor > Step::START;
            let Some(stride) = self.repeat.next_round().filter(|_| may_go_on) else { return Some(ending) };
            self.latest = self.floor;
            self.floor = floor_of(stride, timeline.depth(), self.latest - 1, timeline);
            if Instant::now() >= slice.deadline {
                return None;
            }
        }
    }

    fn poll_round(&mut self, debugger: &mut Debugger, slice: Slice) -> Option<Ending> {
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
            let stop = debugger.take_hits(step, &hits).filter(|_| !self.repeat.passes(&hits));
            Some((step, stop.or(is_goal.then_some(Ending::Arrived))?))
        })?;
        debugger.timeline.seek(step);
        Some(ending)
    }

    pub(super) fn abandon(self, timeline: &mut Timeline) {
        timeline.seek(self.latest);
    }
}

/// The step before the marked statement's. A statement that faults after a call has returned is still in that
/// call's last step, which has then not been counted.
fn previous_step(timeline: &mut Timeline) -> Step {
    if timeline.halted_after_return() { timeline.step() } else { timeline.step() - 1 }
}

/// Where one round of a move ends if nothing stops it, looking from `latest` back. `finish` leaves the call at `depth`.
fn floor_of(stride: Stride, depth: usize, latest: Step, timeline: &mut Timeline) -> Step {
    let calls = match stride {
        Stride::Step => return latest,
        Stride::Next => timeline.calls_down_to(timeline.depth()),
        Stride::Finish if depth > 0 => timeline.calls_down_to(depth - 1),
        Stride::Finish | Stride::Continue => return Step::START,
    };
    timeline.seek_last_step_in(&calls, latest);
    timeline.step()
}
