//! Running backwards: replay the stretch since the last checkpoint, note where breakpoints fire,
//! and go to the last such step. If there is none, do the same for the stretch before.

use std::collections::VecDeque;
use std::time::Instant;

use super::{Repeat, Slice, StopReason, Stride};
use crate::debug::breakpoints::Hit;
use crate::debug::target::Target;
use crate::debug::timeline::Timeline;
use crate::value::Step;
use crate::vm::{Budget, SiteId};

/// The most hits that are remembered. If a stretch has more, its earlier part is replayed again.
const MOST_HITS: usize = 1 << 14;

pub struct Backward {
    /// The step at which the motion ends if nothing stops it.
    floor: Step,
    /// The latest step that has not been looked at.
    latest: Step,
    /// Sites that stop it as a breakpoint would.
    sites: Vec<SiteId>,
    repeat: Repeat,
}

impl Backward {
    /// The move counts from the call at `depth`.
    pub fn moving(mut repeat: Repeat, depth: usize, timeline: &mut Timeline) -> Backward {
        // A statement that faults after a call has returned is still in that call's last step,
        // which has then not been counted.
        let uncounted = u64::from(timeline.halted_after_return());
        let latest = timeline.step() - (1 - uncounted);
        let floor = floor_of(&mut repeat, depth, uncounted, timeline);
        Backward {
            floor,
            latest,
            sites: Vec::new(),
            repeat,
        }
    }

    /// Goes back to the last visit of any of `sites`.
    pub fn until(sites: Vec<SiteId>, timeline: &mut Timeline) -> Backward {
        Backward {
            sites,
            ..Backward::moving(Repeat::once(Stride::Continue), 0, timeline)
        }
    }

    pub fn poll(&mut self, target: &mut Target, slice: Slice) -> Option<StopReason> {
        loop {
            let reason = self.poll_round(target, slice)?;
            let timeline = &mut target.timeline;
            let may_go_on = matches!(reason, StopReason::Arrived) && self.floor > Step::START;
            if !may_go_on {
                return Some(reason);
            }
            let Some(rest) = self.repeat.rest() else {
                return Some(reason);
            };
            self.repeat = rest;
            self.latest = self.floor;
            self.floor = floor_of(&mut self.repeat, timeline.depth(), 0, timeline);
            if Instant::now() >= slice.deadline {
                return None;
            }
        }
    }

    fn poll_round(&mut self, target: &mut Target, slice: Slice) -> Option<StopReason> {
        let pace = slice
            .steps
            .map_or(self.floor, |steps| self.floor.max(self.latest - steps));
        let mut traps = target.breakpoints.traps(&target.timeline);
        traps.extend(self.sites.iter().map(|&site| target.timeline.trap(site)));
        target.timeline.arm(&traps);
        // A stretch is searched from just after its first step, so the floor itself comes last, as
        // an end.
        while self.latest > pace {
            let timeline = &target.timeline;
            let (first, last) = (
                timeline.checkpoint_before(self.latest),
                timeline.checkpoint_before(self.latest + 1),
            );
            let start = first.step().max(pace);
            let is_quiet = traps.is_empty()
                || last.step() == self.latest && !timeline.may_spring(&traps, first, last);
            if is_quiet {
                self.latest = start;
            } else if let Some(reason) = self.search(target, start) {
                return Some(reason);
            } else if Instant::now() >= slice.deadline {
                return None;
            }
        }
        target.timeline.seek(self.latest.max(self.floor));
        (self.latest <= self.floor).then_some(StopReason::Arrived)
    }

    /// Searches the steps after `start`, up to the latest.
    fn search(&mut self, target: &mut Target, mut start: Step) -> Option<StopReason> {
        let Target {
            timeline,
            breakpoints,
            evaluator,
            ..
        } = target;
        let mut found: VecDeque<(Step, bool, Vec<Hit>)> = VecDeque::new();
        timeline.seek(start);
        breakpoints.prime(timeline, evaluator);
        while timeline.step() < self.latest && timeline.run().halt.is_none() {
            timeline.advance(Budget::until(self.latest));
            let is_sought = timeline.run().is_own_turn()
                && timeline
                    .site()
                    .is_some_and(|site| self.sites.contains(&site));
            let hits = breakpoints.hits(timeline, evaluator);
            if is_sought || !hits.is_empty() {
                found.push_back((timeline.step(), is_sought, hits));
            }
            if found.len() > MOST_HITS {
                start = found.pop_front().map_or(start, |(step, ..)| step);
            }
        }
        self.latest = start;
        let (step, reason) = found
            .into_iter()
            .rev()
            .find_map(|(step, is_sought, hits)| {
                let hits = target.take_hits(step, hits);
                if !hits.is_empty() && !self.repeat.passes(&hits) {
                    return Some((step, StopReason::Breakpoints(hits)));
                }
                is_sought.then_some((step, StopReason::Arrived))
            })?;
        target.timeline.seek(step);
        Some(reason)
    }

    pub fn stride(&self) -> Stride {
        self.repeat.stride
    }

    pub fn abandon(&self, timeline: &mut Timeline) {
        timeline.seek(self.latest);
    }
}

/// Where the present round of a move ends if nothing stops it, from the call at `depth`.
/// Plain steps are all taken in one round, which leaves `repeat` with no others.
fn floor_of(repeat: &mut Repeat, depth: usize, uncounted: u64, timeline: &mut Timeline) -> Step {
    let calls = match repeat.stride {
        // The first step back is to the one that made the call for which this one waits.
        Stride::Step if depth < timeline.depth() => {
            let inner = timeline.run().machine.call_at(depth + 1);
            timeline.seek(inner.first_step() - 1);
            return timeline.run().own_step_back(repeat.take_all() - 1);
        }
        Stride::Step => return timeline.run().own_step_back(repeat.take_all() - uncounted),
        Stride::Next => timeline.calls_down_to(depth),
        Stride::Finish if depth > 0 => timeline.calls_down_to(depth - 1),
        Stride::Finish | Stride::Continue => return Step::START,
    };
    timeline.seek_last_step_in(&calls, timeline.run().own_step_back(1 - uncounted));
    timeline.step()
}
