//! Running forwards, to a goal or to whatever comes first.

use std::time::Instant;

use super::endless::{Detector, Finding};
use super::{Ending, Repeat, Slice, Stride};
use crate::compile::FunctionId;
use crate::debug::timeline::{Halt, Place, Timeline};
use crate::debug::{Debugger, Returned};
use crate::syntax::ast::Written;
use crate::value::Step;
use crate::vm::{Budget, CallId, SiteId};

/// The most steps between two looks at the clock.
const STRIDE: u64 = 1 << 19;
/// Nearer than this to a place's visit, its site is trapped. Further off, it cannot be reached in so few steps.
const NEAR: u64 = 64;

pub struct Forward {
    goal: Goal,
    /// The user's move that `goal` is one round of.
    repeat: Option<Repeat>,
    /// The call whose value is to be told, if it returns on the way.
    leaving: Option<(CallId, FunctionId)>,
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
    /// The next step that this call, or one of its callers, takes.
    Call(CallId),
    Sites(Vec<SiteId>),
    Place(Place),
}

impl Forward {
    pub fn running(goal: Goal, debugger: &Debugger) -> Forward {
        Forward { is_running: true, ..Forward::replaying(goal, debugger.timeline.step(), debugger.max_steps) }
    }

    pub fn moving(repeat: Repeat, debugger: &Debugger) -> Forward {
        let timeline = &debugger.timeline;
        let depth =
            if repeat.stride == Stride::Finish { debugger.selected_depth() } else { timeline.depth() };
        let (goal, repeat) = match repeat.stride {
            Stride::Step => (Goal::Step(timeline.step() + repeat.times.get()), repeat.last_round()),
            stride => (goal_of(stride, depth, timeline), repeat),
        };
        let mut forward = Forward { repeat: Some(repeat), ..Forward::running(goal, debugger) };
        forward.note_leaving(depth, timeline);
        forward
    }

    pub fn replaying(goal: Goal, start: Step, most_steps: u64) -> Forward {
        let detector = (!matches!(goal, Goal::Step(_) | Goal::Place(_))).then(|| Detector::new(start));
        Forward {
            goal,
            repeat: None,
            leaving: None,
            is_running: false,
            start,
            most_steps,
            detector,
            needs_arming: true,
            is_near: false,
        }
    }

    /// The rest of a move that stopped for want of input, or `None` if this was no move of the user's.
    pub fn resumed(self, debugger: &Debugger) -> Option<Forward> {
        let Forward { goal, repeat, leaving, is_running, .. } = self;
        is_running.then(|| Forward { repeat, leaving, ..Forward::running(goal, debugger) })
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
            self.look_for_return(debugger, now);
            match debugger.timeline.run.halt {
                Some(Halt::Robot(_)) => {}
                Some(_) if is_watching => {
                    let hits = debugger.breakpoints.last_hits(&debugger.timeline, &debugger.evaluator);
                    return debugger.take_hits(debugger.timeline.step(), &hits).or(Some(Ending::Arrived));
                }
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
            Goal::Call(call) if timeline.call() <= call => now + 1,
            Goal::Call(call) => {
                budget.floor = timeline.run.machine.depth_at(call) + 1;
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

    fn note_leaving(&mut self, depth: usize, timeline: &Timeline) {
        let (program, run) = (&timeline.program, &timeline.run);
        // Only these goals end an advance with the step in which the call returns.
        let sees_return = match self.goal {
            Goal::Step(step) => step == timeline.step() + 1,
            Goal::Call(_) => true,
            _ => false,
        };
        self.leaving = sees_return
            .then(|| (run.machine.call_at(depth), program.function_at(run.vantage(program, depth))));
    }

    /// Notes the value of the call that is being left, if it has returned since the step `before`.
    fn look_for_return(&mut self, debugger: &mut Debugger, before: Step) {
        let timeline = &mut debugger.timeline;
        let has_returned = |(call, _): &mut (CallId, _)| timeline.run.machine.depth_of(*call).is_none();
        let Some((call, function)) = self.leaving.take_if(has_returned) else { return };
        let Written::Type(ty) = timeline.program.function(function).result else { return };
        let step =
            if timeline.run.machine.is_midway() { timeline.step() } else { before.max(timeline.step() - 1) };
        let value = timeline.value_returned(call, ty, step);
        debugger.focus.returned = value.map(|value| Returned { function, value });
    }

    /// After each advance: whether there is a reason to stop here.
    fn look_around(&mut self, debugger: &mut Debugger) -> Option<Ending> {
        if self.is_running && !debugger.breakpoints.list.is_empty() {
            let hits = debugger.breakpoints.hits(&debugger.timeline, &debugger.evaluator);
            if let ending @ Some(_) = debugger.take_hits(debugger.timeline.step(), &hits)
                && !self.repeat.as_mut().is_some_and(|repeat| repeat.passes(&hits))
            {
                return ending;
            }
        }
        let timeline = &mut debugger.timeline;
        if self.has_arrived(timeline) {
            let Some(stride) = self.repeat.as_mut().and_then(Repeat::next_round) else {
                return Some(Ending::Arrived);
            };
            self.goal = goal_of(stride, timeline.depth(), timeline);
            self.note_leaving(timeline.depth(), timeline);
            debugger.focus.returned = None;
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
            Goal::Call(call) => timeline.call() <= *call,
            Goal::Sites(sites) => timeline.site().is_some_and(|site| sites.contains(&site)),
            Goal::Place(place) => timeline.run.place(&timeline.program) == Some(*place),
        }
    }
}

/// Where one round of a move goes, from the call at `depth`.
fn goal_of(stride: Stride, depth: usize, timeline: &Timeline) -> Goal {
    match stride {
        Stride::Step => Goal::Step(timeline.step() + 1),
        Stride::Next => Goal::Call(timeline.call()),
        Stride::Finish if depth > 0 => Goal::Call(timeline.run.machine.call_at(depth - 1)),
        Stride::Finish | Stride::Continue => Goal::End,
    }
}

fn visits_to_go(place: Place, timeline: &Timeline) -> u64 {
    place.visit.saturating_sub(timeline.run.machine.visits(place.site))
}
