//! Running forwards, to a goal or to whatever comes first.

use std::time::Instant;

use super::endless::{Detector, Finding};
use super::{Ending, Slice};
use crate::debug::Debugger;
use crate::debug::timeline::{Halt, Place, Timeline};
use crate::value::Step;
use crate::vm::{Budget, SiteId};

/// The most steps between two looks at the clock.
const STRIDE: u64 = 1 << 19;
/// Nearer than this to a place's visit, its site is trapped. Further off, it cannot be reached in so few steps.
const NEAR: u64 = 64;

pub struct Forward {
    pub goal: Goal,
    /// Whether the user is running the program, rather than moving about in it: only then do breakpoints
    /// count, and only then may a real robot move.
    is_running: bool,
    start: Step,
    most_steps: u64,
    /// There is none on the way to a given step or place, which may lie far inside an endless loop.
    detector: Option<Detector>,
    needs_arming: bool,
    is_near: bool,
}

#[derive(Clone)]
pub enum Goal {
    End,
    Step(Step),
    /// The next step that has at most this many calls open.
    Depth(usize),
    Sites(Vec<SiteId>),
    Place(Place),
}

impl Forward {
    pub fn running(goal: Goal, debugger: &Debugger) -> Forward {
        Forward { is_running: true, ..Forward::replaying(goal, debugger.timeline.step(), debugger.max_steps) }
    }

    pub fn replaying(goal: Goal, start: Step, most_steps: u64) -> Forward {
        let detector = (!matches!(goal, Goal::Step(_) | Goal::Place(_))).then(|| Detector::new(start));
        Forward { goal, is_running: false, start, most_steps, detector, needs_arming: true, is_near: false }
    }

    /// Looks for an endless loop too, but only after `step`.
    pub fn watchful_after(self, step: Step) -> Forward {
        Forward { detector: Some(self.detector.unwrap_or_else(|| Detector::new(step))), ..self }
    }

    /// For when the breakpoints have changed under it.
    pub fn rearm(&mut self) {
        self.needs_arming = true;
    }

    pub(super) fn poll(&mut self, debugger: &mut Debugger, slice: Slice) -> Option<Ending> {
        let pace = slice.steps.map(|steps| debugger.timeline.step() + steps);
        if !self.is_running && self.has_arrived(&debugger.timeline) {
            return Some(Ending::Arrived);
        }
        let is_watching = self.is_running && debugger.breakpoints.has_watch();
        loop {
            if let Some(Halt::Robot(request)) = &debugger.timeline.run.halt {
                match debugger.consult_robot(request.clone(), self.is_running, slice.deadline) {
                    Ok(true) => {}
                    Ok(false) => return None,
                    Err(reason) => return Some(Ending::Held(reason)),
                }
            }
            let now = debugger.timeline.step();
            if now.since(self.start) >= self.most_steps {
                return Some(Ending::StepLimit);
            }
            let mut budget = self.budget(&debugger.timeline);
            budget.until = budget
                .until
                .min(now + if is_watching { 1 } else { STRIDE })
                .min(pace.unwrap_or(budget.until));
            if std::mem::take(&mut self.needs_arming) {
                self.arm(debugger);
            }
            debugger.timeline.advance(budget);
            match debugger.timeline.run.halt {
                Some(Halt::Robot(_)) => {}
                Some(_) => return Some(Ending::Arrived),
                None if debugger.timeline.step() == now => return None,
                None => {
                    if let ending @ Some(_) = self.look_around(debugger) {
                        return ending;
                    }
                }
            }
            if Some(debugger.timeline.step()) == pace || Instant::now() >= slice.deadline {
                return None;
            }
        }
    }

    fn budget(&self, timeline: &Timeline) -> Budget {
        let now = timeline.step();
        let mut budget = Budget::until(self.start + self.most_steps);
        let bound = match self.goal {
            Goal::Step(step) => step,
            Goal::Depth(depth) if timeline.depth() <= depth => now + 1,
            Goal::Depth(depth) => {
                budget.floor = depth + 1;
                budget.until
            }
            Goal::Place(place) => match visits_to_go(place, timeline) {
                far @ NEAR.. => now + far,
                _ => budget.until,
            },
            Goal::End | Goal::Sites(_) => budget.until,
        };
        budget.until = self.detector.iter().map(Detector::next_due).fold(budget.until.min(bound), Step::min);
        budget
    }

    fn arm(&self, debugger: &mut Debugger) {
        let timeline = &mut debugger.timeline;
        let mut traps = Vec::new();
        if self.is_running {
            debugger.breakpoints.prime(timeline, &debugger.evaluator);
            traps = debugger.breakpoints.traps(&timeline.program);
        }
        match &self.goal {
            // One step is taken on the plain code.
            Goal::Step(step) if *step == timeline.step() + 1 => return,
            Goal::Sites(sites) => traps.extend(sites.iter().map(|&site| (site, None))),
            Goal::Place(place) if visits_to_go(*place, timeline) < NEAR => traps.push((place.site, None)),
            _ => {}
        }
        traps.extend(self.detector.as_ref().and_then(Detector::trap));
        timeline.arm(traps);
    }

    /// After each advance: whether there is a reason to stop here.
    fn look_around(&mut self, debugger: &mut Debugger) -> Option<Ending> {
        if self.is_running && !debugger.breakpoints.list.is_empty() {
            let hits = debugger.breakpoints.hits(&debugger.timeline, &debugger.evaluator);
            if let ending @ Some(_) = debugger.take_hits(debugger.timeline.step(), &hits) {
                return ending;
            }
        }
        let timeline = &mut debugger.timeline;
        if self.has_arrived(timeline) {
            return Some(Ending::Arrived);
        }
        if let Goal::Place(place) = self.goal {
            let is_near = visits_to_go(place, timeline) < NEAR;
            self.needs_arming |= is_near && !std::mem::replace(&mut self.is_near, is_near);
        }
        match self.detector.as_mut()?.observe(timeline) {
            Finding::Nothing => {}
            Finding::NewTrap => self.needs_arming = true,
            Finding::Repeat(earlier) => {
                return Some(Ending::Endless(super::endless::diagnose(timeline, &earlier)));
            }
        }
        None
    }

    fn has_arrived(&self, timeline: &Timeline) -> bool {
        match &self.goal {
            Goal::End => false,
            Goal::Step(step) => timeline.step() >= *step,
            Goal::Depth(depth) => timeline.depth() <= *depth,
            Goal::Sites(sites) => timeline.site().is_some_and(|site| sites.contains(&site)),
            Goal::Place(place) => timeline.run.place(&timeline.program) == Some(*place),
        }
    }
}

fn visits_to_go(place: Place, timeline: &Timeline) -> u64 {
    place.visit.saturating_sub(timeline.run.machine.visits(place.site))
}
