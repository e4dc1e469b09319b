//! Running forwards, to a destination or to whatever comes first.

use std::time::Instant;

use super::endless::{Detector, Finding};
use super::{Repeat, Slice, StopReason, Stride};
use crate::compile::FunctionId;
use crate::debug::breakpoints::Breakpoints;
use crate::debug::robot::Hold;
use crate::debug::target::Target;
use crate::debug::timeline::{Halt, Timeline, Visit};
use crate::syntax::ast::Written;
use crate::value::{Step, Value};
use crate::vm::{Budget, CallId, SiteId, Work};
use crate::world::{Peer, Request};

/// The most steps between two looks at the clock.
const STRIDE: u64 = 1 << 19;
/// The steps between two counts of all of a run's work.
const AUDIT_INTERVAL: u64 = 1 << 16;
/// Nearer than this to a place's visit, its site is trapped.
/// Further off, it cannot be reached in so few steps.
const NEAR: u64 = 64;

pub struct Forward {
    /// The robot whose steps, calls and sites are meant.
    robot: Peer,
    destination: Destination,
    /// The first of that robot's rounds in which the motion can arrive.
    earliest: u64,
    /// The user's move that `destination` is one round of.
    repeat: Option<Repeat>,
    /// The call whose value is to be told, if it returns on the way.
    leaving: Option<(CallId, FunctionId)>,
    /// Whether the user is running the program, rather than moving about in it: only then do
    /// breakpoints count, and only then may a real robot move.
    is_running: bool,
    /// Why a real robot must not move for this motion.
    hold: Option<Hold>,
    returned: Option<Returned>,
    start: Step,
    most_steps: u64,
    most_work: Work,
    /// Looks for an endless loop, except on the way to a given step or place, which may lie far
    /// inside one.
    detector: Option<Detector>,
    needs_arming: bool,
    is_near: bool,
}

#[derive(Clone)]
pub enum Destination {
    End,
    Step(Step),
    /// The robot's turn in this round.
    Round(u64),
    /// The next step that this call, or one of its callers, takes.
    Call(CallId),
    /// The first step after this call has returned, which may be one of a new call.
    AfterReturn(CallId),
    Sites(Vec<SiteId>),
    Visit(Visit),
}

/// The value of a call that a move has left.
pub struct Returned {
    pub function: FunctionId,
    pub value: Value,
}

impl Forward {
    pub fn running(destination: Destination, timeline: &Timeline, most_steps: u64) -> Forward {
        Forward {
            is_running: true,
            hold: None,
            ..Forward::replaying(destination, timeline, most_steps)
        }
    }

    /// The move counts from the call at `depth`.
    pub fn moving(
        mut repeat: Repeat,
        depth: usize,
        timeline: &Timeline,
        most_steps: u64,
    ) -> Forward {
        let destination = destination_of(&mut repeat, depth, timeline);
        let mut forward = Forward {
            repeat: Some(repeat),
            ..Forward::running(destination, timeline, most_steps)
        };
        forward.note_leaving(depth, timeline);
        forward
    }

    pub fn replaying(destination: Destination, timeline: &Timeline, most_steps: u64) -> Forward {
        let start = timeline.step();
        let is_exact = matches!(
            destination,
            Destination::Step(_) | Destination::Round(_) | Destination::Visit(_)
        );
        let detector = (!is_exact).then(|| Detector::new(start));
        Forward {
            robot: timeline.run().robot(),
            earliest: timeline.run().own_round() + 1,
            destination,
            repeat: None,
            leaving: None,
            is_running: false,
            hold: Some(Hold::Replaying),
            returned: None,
            start,
            most_steps,
            most_work: Work::UNLIMITED,
            detector,
            needs_arming: true,
            is_near: false,
        }
    }

    /// The rest of a move that could not go on, or `None` if this was no move of the user's.
    /// It selects the move's robot again.
    pub fn resumed(self, timeline: &mut Timeline) -> Option<Forward> {
        self.is_running.then(|| {
            timeline.select(self.robot);
            Forward {
                earliest: self.earliest,
                repeat: self.repeat,
                leaving: self.leaving,
                ..Forward::running(self.destination, timeline, self.most_steps)
            }
        })
    }

    /// Whether it goes the same way whichever robot is selected.
    pub fn suits_any_robot(&self) -> bool {
        matches!(self.destination, Destination::End | Destination::Step(_))
    }

    /// The robot and the stride of the user's move, unless that has come to its end.
    pub fn unfinished_move(&self, timeline: &Timeline) -> Option<(Peer, Stride)> {
        let repeat = self.repeat?;
        let is_done = self.has_arrived(timeline) && repeat.rest().is_none();
        (!is_done).then_some((self.robot, repeat.stride))
    }

    /// Ends the motion where a real robot would have to move.
    pub fn keep_to_recording(&mut self) {
        self.hold.get_or_insert(Hold::EndOfRecording);
    }

    /// Whether it would ask a real robot.
    pub fn is_live(&self) -> bool {
        self.hold.is_none()
    }

    /// Whether the user is running the program on a real robot's recorded replies.
    pub fn is_replay(&self) -> bool {
        matches!(self.hold, Some(Hold::EndOfRecording))
    }

    pub fn take_returned(&mut self) -> Option<Returned> {
        self.returned.take()
    }

    /// Also ends once the run as a whole has cost this much.
    pub fn costing_at_most(self, most_work: Work) -> Forward {
        Forward { most_work, ..self }
    }

    /// Looks for an endless loop too, but only after `step`.
    pub fn watchful_after(self, step: Step) -> Forward {
        Forward {
            detector: Some(self.detector.unwrap_or_else(|| Detector::new(step))),
            ..self
        }
    }

    /// Sets the traps again, after the breakpoints have changed during the motion.
    pub fn rearm(&mut self) {
        self.needs_arming = true;
    }

    pub fn poll(&mut self, target: &mut Target, slice: Slice) -> Option<StopReason> {
        let pace = slice.steps.map(|steps| target.timeline.step() + steps);
        if !self.is_running && self.has_arrived(&target.timeline) {
            return Some(StopReason::Arrived);
        }
        let is_watching = self.is_running && target.breakpoints.has_watch();
        loop {
            if let Some(Halt::Robot(request)) = &target.timeline.run().halt {
                let repeats =
                    |timeline: &_, breakpoints: &_| self.repeats_ahead(timeline, breakpoints, pace);
                match target.consult_robot(
                    request.clone(),
                    self.hold.clone(),
                    repeats,
                    slice.deadline,
                ) {
                    Ok(true) => {}
                    Ok(false) => return None,
                    Err(hold) => return Some(StopReason::Held(hold)),
                }
            }
            let now = target.timeline.step();
            if now.since(self.start) >= self.most_steps {
                return Some(StopReason::StepLimit);
            }
            if self.is_overworked(&target.timeline) {
                return Some(StopReason::WorkLimit);
            }
            let mut budget = self.budget(&target.timeline);
            let due = self
                .detector
                .iter()
                .filter_map(|it| it.next_due(&target.timeline));
            budget.until = due
                .chain(self.next_audit(now))
                .fold(budget.until, Step::min)
                .min(now + STRIDE)
                .min(pace.unwrap_or(budget.until));
            if std::mem::take(&mut self.needs_arming) {
                self.arm(target);
            }
            target.timeline.advance(budget);
            self.look_for_return(target, now);
            match target.timeline.run().halt {
                Some(Halt::Robot(_)) => {}
                Some(_) if is_watching => {
                    let hits = target
                        .breakpoints
                        .last_hits(&mut target.timeline, &target.evaluator);
                    let hits = target.take_hits(target.timeline.step(), hits);
                    return Some(if hits.is_empty() {
                        StopReason::Arrived
                    } else {
                        StopReason::Breakpoints(hits)
                    });
                }
                Some(_) => return Some(StopReason::Arrived),
                None if target.timeline.step() == now => return None,
                None => {
                    if let Some(reason) = self.reason_to_stop(target) {
                        return Some(reason);
                    }
                }
            }
            if Some(target.timeline.step()) == pace || Instant::now() >= slice.deadline {
                return None;
            }
        }
    }

    /// The whole of the work is added up only at fixed steps, so the run always ends at the same one.
    fn next_audit(&self, now: Step) -> Option<Step> {
        (self.most_work != Work::UNLIMITED)
            .then(|| Step((now.0 + 1).next_multiple_of(AUDIT_INTERVAL)))
    }

    fn is_overworked(&self, timeline: &Timeline) -> bool {
        let now = timeline.step();
        let is_audit = now > Step::START && self.next_audit(now - 1) == Some(now);
        timeline.run().work() > self.most_work || is_audit && timeline.total_work() > self.most_work
    }

    fn budget(&self, timeline: &Timeline) -> Budget {
        let (now, run, is_alone) = (timeline.step(), timeline.run(), timeline.team().is_alone());
        let mut budget = Budget {
            work: self.most_work,
            ..Budget::until(self.start + self.most_steps)
        };
        let bound = match self.destination {
            Destination::Step(step) => step,
            Destination::Round(round) => run.turn_in(round),
            Destination::Call(call) if is_alone && timeline.call() > call => {
                budget.floor = run.machine.depth_at(call) + 1;
                budget.until
            }
            Destination::AfterReturn(call) if is_alone && run.machine.depth_of(call).is_some() => {
                budget.floor = run.machine.depth_at(call);
                budget.until
            }
            // Among several robots, each of its turns is looked at.
            Destination::Call(_) | Destination::AfterReturn(_) => run.turn_in(
                self.earliest
                    .max(run.own_round() + u64::from(run.turn_in(run.own_round()) == now)),
            ),
            Destination::Visit(visit) => match visits_to_go(visit, timeline) {
                far @ NEAR.. => now + far,
                _ if is_alone => budget.until,
                // It may lie between two of its robot's turns, where no trap is.
                _ => now + 1,
            },
            Destination::End | Destination::Sites(_) => budget.until,
        };
        budget.until = budget.until.min(bound);
        budget
    }

    /// The repeats of a real robot's request that come before anything could end this motion.
    fn repeats_ahead(
        &self,
        timeline: &Timeline,
        breakpoints: &Breakpoints,
        pace: Option<Step>,
    ) -> Vec<Request> {
        if breakpoints.has_watch() {
            return Vec::new();
        }
        let mut budget = self.budget(timeline);
        budget.until = pace.map_or(budget.until, |pace| pace.min(budget.until));
        let mut traps = breakpoints.traps(timeline);
        if let Destination::Sites(sites) = &self.destination {
            traps.extend(sites.iter().map(|&site| timeline.trap(site)));
        }
        timeline.repeats_ahead(budget, &traps)
    }

    fn arm(&self, target: &mut Target) {
        let timeline = &mut target.timeline;
        if self.is_running {
            target.breakpoints.prime(timeline, &target.evaluator);
        }
        let mut traps = match &self.destination {
            // One step needs no trap to stop it.
            Destination::Step(step) if *step == timeline.step() + 1 => return,
            Destination::Round(round) if timeline.run().turn_in(*round) == timeline.step() + 1 => {
                return;
            }
            Destination::Sites(sites) => sites.iter().map(|&site| timeline.trap(site)).collect(),
            Destination::Visit(visit) if visits_to_go(*visit, timeline) < NEAR => {
                vec![timeline.trap(visit.site)]
            }
            _ => Vec::new(),
        };
        if self.is_running {
            traps.extend(target.breakpoints.traps(timeline));
        }
        traps.extend(self.detector.as_ref().and_then(|it| it.trap(timeline)));
        timeline.arm(&traps);
    }

    fn note_leaving(&mut self, depth: usize, timeline: &Timeline) {
        let (program, run) = (timeline.program(), timeline.run());
        // Only these destinations end an advance with the step in which the call returns.
        let sees_return = match self.destination {
            Destination::Round(round) => round == run.own_round() + 1,
            Destination::Call(_) | Destination::AfterReturn(_) => true,
            _ => false,
        };
        self.leaving = sees_return.then(|| {
            (
                run.machine.call_at(depth),
                program.function_at(run.vantage(program, depth)),
            )
        });
    }

    /// Notes the value of the call that is being left, if it has returned since the step `before`.
    fn look_for_return(&mut self, target: &mut Target, before: Step) {
        let timeline = &mut target.timeline;
        let has_returned =
            |(call, _): &mut (CallId, _)| timeline.run().machine.depth_of(*call).is_none();
        let Some((call, function)) = self.leaving.take_if(has_returned) else {
            return;
        };
        let Written::Type(ty) = timeline.program().function(function).result else {
            return;
        };
        let step = if timeline.run().machine.is_midway() {
            timeline.step()
        } else {
            before.max(timeline.run().own_step_back(1))
        };
        let value = timeline.value_returned(call, ty, step);
        self.returned = value.map(|value| Returned { function, value });
    }

    /// After each advance: whether there is a reason to stop here.
    fn reason_to_stop(&mut self, target: &mut Target) -> Option<StopReason> {
        if self.is_running && !target.breakpoints.list.is_empty() {
            let hits = target
                .breakpoints
                .hits(&mut target.timeline, &target.evaluator);
            let hits = target.take_hits(target.timeline.step(), hits);
            if !hits.is_empty()
                && !self
                    .repeat
                    .as_mut()
                    .is_some_and(|repeat| repeat.passes(&hits))
            {
                return Some(StopReason::Breakpoints(hits));
            }
        }
        let timeline = &mut target.timeline;
        if self.has_arrived(timeline) {
            let Some(mut rest) = self.repeat.and_then(Repeat::rest) else {
                return Some(StopReason::Arrived);
            };
            self.destination = destination_of(&mut rest, timeline.depth(), timeline);
            self.repeat = Some(rest);
            self.earliest = timeline.run().own_round() + 1;
            self.note_leaving(timeline.depth(), timeline);
            self.returned = None;
        }
        if let Destination::Visit(visit) = self.destination {
            let is_near = visits_to_go(visit, timeline) < NEAR;
            self.needs_arming |= is_near && !std::mem::replace(&mut self.is_near, is_near);
        }
        match self.detector.as_mut()?.observe(timeline) {
            Finding::Nothing => {}
            Finding::NewTrap => self.needs_arming = true,
            Finding::Repeat(earlier) => {
                return Some(StopReason::Endless(super::endless::diagnose(
                    timeline, &earlier,
                )));
            }
        }
        None
    }

    fn has_arrived(&self, timeline: &Timeline) -> bool {
        let (run, now) = (timeline.run(), timeline.step());
        let is_due = || now >= run.turn_in(self.earliest) && now == run.turn_in(run.own_round());
        match &self.destination {
            Destination::End => false,
            Destination::Step(step) => now >= *step,
            Destination::Round(round) => now >= run.turn_in(*round),
            Destination::Call(call) => timeline.call() <= *call && is_due(),
            Destination::AfterReturn(call) => run.machine.depth_of(*call).is_none() && is_due(),
            Destination::Sites(sites) => {
                run.is_own_turn() && timeline.site().is_some_and(|site| sites.contains(&site))
            }
            Destination::Visit(visit) => timeline.is_at(*visit),
        }
    }
}

/// Where the present round of a move goes, from the call at `depth`.
/// Plain steps are all taken in one round, which leaves `repeat` with no others.
fn destination_of(repeat: &mut Repeat, depth: usize, timeline: &Timeline) -> Destination {
    let run = timeline.run();
    match repeat.stride {
        Stride::Step if depth < timeline.depth() => {
            Destination::AfterReturn(run.machine.call_at(depth + 1))
        }
        Stride::Step => Destination::Round(run.own_round().saturating_add(repeat.take_all())),
        Stride::Next => Destination::Call(run.machine.call_at(depth)),
        Stride::Finish if depth > 0 => Destination::Call(run.machine.call_at(depth - 1)),
        Stride::Finish | Stride::Continue => Destination::End,
    }
}

fn visits_to_go(visit: Visit, timeline: &Timeline) -> u64 {
    visit
        .count
        .saturating_sub(timeline.run().machine.visits(visit.site))
}
