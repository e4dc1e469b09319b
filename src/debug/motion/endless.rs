//! Proves that a run never ends, by finding it in exactly the same state twice.
//!
//! As in Brent's method, a copy of the state is taken at ever longer intervals. For a part of each
//! interval, the copy's site is trapped and compared at each visit. A guard on one differing
//! register makes most visits cheap.

use super::stuck::{Stuck, stuck_robots};
use crate::compile::{Loop, VariableId};
use crate::debug::timeline::{Run, Seen, Timeline, Trap};
use crate::value::Step;
use crate::vm::{Budget, Guard, SiteId};

const FIRST_INTERVAL: u64 = 8;
/// An interval up to this long is watched in full.
const SHORT: u64 = 1 << 14;
/// The part of a longer interval that is watched.
/// So a cycle is found once the run is some tens of times its length.
const WATCHED_PART: u64 = 16;
/// A visit that the guard lets through costs about as much as 30 steps, so only one in this many
/// may be.
const STEPS_PER_COMPARISON: u64 = 2048;

pub struct Detector {
    interval: u64,
    next_copy: Step,
    probe: Option<Probe>,
}

struct Probe {
    copy: Box<Run>,
    site: SiteId,
    guard: Option<Guard>,
    until: Step,
    comparisons_left: u64,
}

pub enum Finding {
    Nothing,
    NewTrap,
    /// The run is now as it was then.
    Repeat(Box<Run>),
}

/// A run that is in the same state every `period` steps.
#[derive(Clone)]
pub struct Endless {
    pub period: u64,
    /// The loop that is never left.
    pub looped: Option<Loop>,
    /// The variables of its test that never change, with their values.
    pub steady: Vec<(VariableId, Seen)>,
    /// Where there are several robots, this stands for those two: each that has not finished.
    pub robots: Vec<Stuck>,
}

impl Detector {
    pub fn new(start: Step) -> Detector {
        Detector {
            interval: FIRST_INTERVAL,
            next_copy: start + FIRST_INTERVAL,
            probe: None,
        }
    }

    /// The run must be observed at this step, and at the trap.
    /// A run of several robots finds its own repeats, and stops at them.
    pub fn next_due(&self, timeline: &Timeline) -> Option<Step> {
        let due = self
            .probe
            .as_ref()
            .map_or(self.next_copy, |probe| probe.until);
        timeline.team().is_alone().then_some(due)
    }

    pub fn trap(&self, timeline: &Timeline) -> Option<Trap> {
        let probe = self.probe.as_ref()?;
        Some(timeline.member().trap(probe.site, probe.guard.clone()))
    }

    pub fn observe(&mut self, timeline: &Timeline) -> Finding {
        let now = timeline.step();
        if !timeline.team().is_alone() {
            let run = timeline.run();
            let is_proof = |earlier: &&Run| {
                now >= self.next_copy && !run.awaits_change(earlier, timeline.journal())
            };
            let earlier = run.repeated().filter(is_proof);
            return earlier.map_or(Finding::Nothing, |earlier| {
                Finding::Repeat(Box::new(earlier.clone()))
            });
        }
        let Some(site) = timeline.site() else {
            return Finding::Nothing;
        };
        let mut finding = Finding::Nothing;
        if let Some(mut probe) = self.probe.take() {
            if probe.site == site {
                if repeats(timeline, &probe.copy, site) {
                    return Finding::Repeat(probe.copy);
                }
                probe.comparisons_left -= 1;
                if probe.guard.is_none() {
                    probe.guard = timeline
                        .run()
                        .machine
                        .guard_for_repeat(&probe.copy.machine, timeline.program().site(site).live);
                    finding = if probe.guard.is_some() {
                        Finding::NewTrap
                    } else {
                        finding
                    };
                }
            }
            if now < probe.until && probe.comparisons_left > 0 {
                self.probe = Some(probe);
            } else {
                finding = Finding::NewTrap;
            }
        }
        if now >= self.next_copy {
            self.interval = self.interval.saturating_mul(2);
            self.next_copy = now + self.interval;
            self.probe = Some(Probe {
                copy: Box::new(timeline.run().clone()),
                site,
                guard: None,
                until: now + (self.interval / WATCHED_PART).max(SHORT).min(self.interval),
                comparisons_left: (self.interval / STEPS_PER_COMPARISON).max(SHORT / 2),
            });
            finding = Finding::NewTrap;
        }
        finding
    }
}

fn repeats(timeline: &Timeline, earlier: &Run, site: SiteId) -> bool {
    let run = timeline.run();
    run.machine
        .repeats(&earlier.machine, timeline.program().site(site).live)
        && run.has_surroundings_of(earlier)
        && !run.awaits_change(earlier, timeline.journal())
}

/// Finds the loop, says what is wrong with it, and leaves the run at its test.
pub fn diagnose(timeline: &mut Timeline, earlier: &Run) -> Endless {
    let (program, end) = (timeline.program().clone(), timeline.step());
    let period = end.since(earlier.step());
    // The calls that were made since have come and gone, and the outer ones only wait.
    let depth = timeline.run().machine.depth_at(earlier.machine.call());
    let stuck = timeline.run().machine.call_at(depth);
    let looped = timeline
        .team()
        .is_alone()
        .then(|| endless_loop(timeline, earlier, depth));
    let Some(looped) = looped.flatten() else {
        return Endless {
            period,
            looped: None,
            steady: Vec::new(),
            robots: stuck_robots(timeline, earlier),
        };
    };
    let ran = |site: SiteId| timeline.run().machine.visits(site) > earlier.machine.visits(site);
    let test = program.site(looped.test);
    let is_assigned = |id: &VariableId| {
        (0..)
            .map(SiteId)
            .zip(&program.sites)
            .any(|(site, it)| it.writes.contains(id) && ran(site))
    };
    let mut steady: Vec<_> = test
        .reads
        .iter()
        .copied()
        .filter(|&id| !program.variable(id).is_constant)
        .collect();
    let unassigned: Vec<_> = steady
        .iter()
        .copied()
        .filter(|id| !is_assigned(id))
        .collect();

    // Going round once more, a step at a time, also shows variables that are assigned but stay the
    // same.
    const LONGEST_ROUND: u64 = 200_000;
    if period <= LONGEST_ROUND {
        let was_ahead = timeline.is_in_past();
        let mut last_test = end;
        timeline.seek(earlier.step());
        while timeline.step() < end && timeline.run().halt.is_none() {
            timeline.advance(Budget::until(timeline.step() + 1));
            if timeline.site() == Some(looped.test) && timeline.call() == stuck {
                last_test = timeline.step();
            }
            steady.retain(|&id| {
                timeline.run().variable(&program, id, depth)
                    == earlier.variable(&program, id, depth)
            });
        }
        timeline.seek(last_test);
        if !was_ahead {
            timeline.reset_frontier();
        }
    } else {
        steady = unassigned;
    }
    let steady = steady
        .into_iter()
        .map(|id| (id, timeline.run().variable(&program, id, depth)))
        .collect();
    Endless {
        period,
        looped: Some(looped),
        steady,
        robots: Vec::new(),
    }
}

/// Of the loops that the call at `depth` stands in, the outermost that this very call has tested
/// since `earlier`.
fn endless_loop(timeline: &mut Timeline, earlier: &Run, depth: usize) -> Option<Loop> {
    let (program, run) = (timeline.program().clone(), timeline.run());
    let (site, stuck, end) = (
        program.site(run.site_at(&program, depth)?),
        run.machine.call_at(depth),
        run.step(),
    );
    let is_candidate = |looped: &Loop| {
        looped.range.contains_range(site.range)
            && program.site(looped.test).function == site.function
            && run.machine.visits(looped.test) > earlier.machine.visits(looped.test)
    };
    let mut candidates: Vec<_> = program
        .loops
        .iter()
        .rev()
        .copied()
        .filter(is_candidate)
        .collect();
    let innermost = candidates.pop()?;
    // An outer loop may have been tested only by recursive calls.
    let is_tested = |looped: &Loop| {
        timeline.excursion(|timeline| {
            timeline.seek(earlier.step());
            timeline.arm(&[timeline.trap(looped.test)]);
            while timeline.step() < end && timeline.run().halt.is_none() {
                timeline.advance(Budget::until(end));
                if timeline.site() == Some(looped.test) && timeline.call() == stuck {
                    return true;
                }
            }
            false
        })
    };
    Some(candidates.into_iter().find(is_tested).unwrap_or(innermost))
}
