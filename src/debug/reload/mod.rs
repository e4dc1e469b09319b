//! Hot reload: run the new text from the start, on the same journal, to the same place.

mod landing;

use std::rc::Rc;
use std::time::{Duration, Instant};

use self::landing::Landing;
use super::breakpoints::{BreakpointId, Defect};
use super::difference::{Difference, first_difference};
use super::follow::{Follow, Follows};
use super::motion::{Destination, Endless, Forward, Slice, StopReason};
use super::target::Target;
use super::team::{Member, Team};
use super::timeline::{Halt, Journal, Timeline, Visit};
use crate::compile::Program;
use crate::source::Line;
use crate::value::{Step, Text};
use crate::vm::Budget;
use crate::world::{Fault, Peer, Segment, Setup};

/// A place that has not come after twice the old run's steps and this many more is given up on.
const SEARCH_STEPS: u64 = 50_000_000;
/// How far past the present step the two runs are compared, and for how long at most.
const COMPARE_STEPS: u64 = 200_000;
const COMPARE_TIME: Duration = Duration::from_millis(5);

/// The motion that takes a new run to the place of the old one.
pub struct Reload {
    forward: Forward,
    old: Timeline,
    /// `None` if the old run stood at its end, or if nothing stands for its place.
    landing: Option<Landing>,
    /// The watches on a call that was open at the old place.
    attached: Vec<BreakpointId>,
    cause: Option<Rewritten>,
    selected: Peer,
}

/// What a reload starts the new run from.
pub struct Replacement<'a> {
    pub team: Team,
    pub setup: &'a Setup,
    /// The lines of input that come from a file, if they have changed.
    pub input: Option<Vec<Text>>,
    pub cause: Option<Rewritten>,
}

/// What the debugger itself has done to the program's file. `title` says what the fix does.
#[derive(Clone)]
pub enum Rewritten {
    Fixed { line: Line, title: String },
    Undone { line: Line, title: String },
}

/// How the lines of the old text map to those of the new one.
pub struct Edit {
    old: Rc<Program>,
    new: Rc<Program>,
    follow: Follow,
}

/// How a reload went.
pub struct ReloadReport {
    pub cause: Option<Rewritten>,
    pub outcome: ReloadOutcome,
    pub difference: Difference,
    /// Why one of the user's changes could not be made again.
    pub skipped_change: Option<Fault>,
    pub defects: Vec<(BreakpointId, Defect)>,
}

pub enum ReloadOutcome {
    Arrived,
    /// The old run stood at its end, and the new one has stopped before its own.
    Unfinished,
    /// Nothing stands for the old statement, so the new run is at the old step number.
    SameStep,
    /// The new run has stopped on the way.
    Missed,
    /// The new run went on without coming to the place, and is back at the old step number.
    Stayed(Overrun),
}

/// Why the search for the old place was given up.
pub enum Overrun {
    Finished(Step),
    Endless(Endless),
    StepLimit {
        step: Step,
        busiest_loop: Option<(Line, u64)>,
    },
}

/// What is kept of the run before the last reload.
pub struct Baseline {
    pub difference: Difference,
    /// The old run's trail, with the step of each piece.
    trail: Vec<(Step, Segment)>,
    step: Step,
}

impl Reload {
    /// Gives `target` a new timeline.
    /// A reload that is `unfinished` still says which place is meant.
    pub fn start(
        target: &mut Target,
        new: Replacement<'_>,
        unfinished: Option<Reload>,
        max_steps: u64,
    ) -> (Reload, Edit) {
        let old = &mut target.timeline;
        let selected = unfinished
            .as_ref()
            .map_or(old.run().robot(), |first| first.selected);
        let shown = new.team.get(selected).unwrap_or(new.team.first());
        let edit = Edit::new(old.team().get(shown.id).unwrap_or(old.member()), shown);
        let follows = Follows::new(old.team(), &new.team);
        let mut journal = follow_journal(old, &follows);
        if let Some(input) = new.input {
            journal.replace_preset(input);
        }
        let mut attached = target.breakpoints.on_open_calls(old.run());
        target.breakpoints.follow(&follows, &new.team);
        target.remarks.forget_logged();
        let mut old = std::mem::replace(old, Timeline::new(new.team, new.setup, journal));
        let follows = match unfinished {
            Some(first) => {
                (old, attached) = (first.old, first.attached);
                Follows::new(old.team(), target.timeline.team())
            }
            None => follows,
        };
        // The place is that of the selected robot, unless another has halted the run or it has none.
        let run = old.run();
        let anchor = if run.halt.is_some() || run.has_finished(selected) {
            run.whose_turn()
        } else {
            selected
        };
        old.select(anchor);
        target.timeline.select(anchor);
        let follow = follows.get(anchor).filter(|_| !has_finished(&old));
        let landing = follow.and_then(|follow| landing::landing(&mut old, follow));
        let destination = match landing {
            Some(Landing::At(visit) | Landing::After(visit)) => Destination::Visit(visit),
            Some(Landing::Start) => Destination::Step(Step::START),
            None if has_finished(&old) => Destination::End,
            None => Destination::Step(old.step()),
        };
        let most_steps = old
            .step()
            .0
            .saturating_mul(2)
            .saturating_add(SEARCH_STEPS.min(max_steps));
        let forward = Forward::replaying(destination, &target.timeline, most_steps)
            .watchful_after(old.step() + old.step().0);
        (
            Reload {
                forward,
                old,
                landing,
                attached,
                cause: new.cause,
                selected,
            },
            edit,
        )
    }

    pub fn poll(&mut self, target: &mut Target, slice: Slice) -> Option<StopReason> {
        self.forward.poll(target, slice)
    }

    /// Compares the two runs, once the new one has stopped for `reason`.
    pub fn finish(
        mut self,
        target: &mut Target,
        reason: &mut StopReason,
    ) -> (ReloadReport, Baseline) {
        let Target {
            timeline,
            breakpoints,
            ..
        } = target;
        let outcome = self.land(timeline, reason);
        timeline.select(Peer::FIRST);
        timeline.select(self.selected);
        timeline.inherit_frontier(&self.old);
        breakpoints.attach(&self.attached, timeline);
        for timeline in [&mut self.old, &mut *timeline] {
            timeline.look_ahead(COMPARE_STEPS, Instant::now() + COMPARE_TIME);
        }
        let difference = first_difference(&self.old, timeline);
        let defects = breakpoints
            .list
            .iter()
            .filter_map(|it| Some((it.id, it.defect(timeline.team())?)));
        let report = ReloadReport {
            cause: self.cause,
            outcome,
            difference: difference.clone(),
            skipped_change: timeline.skipped_change().cloned(),
            defects: defects.collect(),
        };
        (report, Baseline::new(&self.old, difference))
    }

    /// Takes the new run the last of the way.
    fn land(&self, timeline: &mut Timeline, reason: &mut StopReason) -> ReloadOutcome {
        let is_there = |timeline: &Timeline| {
            matches!(reason, StopReason::Arrived) && timeline.run().halt.is_none()
        };
        if has_finished(&self.old) {
            return if has_finished(timeline) {
                ReloadOutcome::Arrived
            } else {
                ReloadOutcome::Unfinished
            };
        }
        if matches!(self.landing, Some(Landing::After(_))) && is_there(timeline) {
            let round = timeline.run().own_round() + 1;
            while timeline.step() < timeline.run().turn_in(round) && timeline.run().halt.is_none() {
                timeline.advance(Budget::until(timeline.run().turn_in(round)));
            }
            if has_finished(timeline) {
                return ReloadOutcome::Arrived;
            }
        }
        if is_there(timeline) {
            return if self.landing.is_some() {
                ReloadOutcome::Arrived
            } else {
                ReloadOutcome::SameStep
            };
        }
        // A fault is worth seeing, and after input the place may still come.
        // The end of a long search is neither.
        let step = timeline.step();
        let overrun = match &*reason {
            _ if step <= self.old.step() => return ReloadOutcome::Missed,
            _ if has_finished(timeline) => Overrun::Finished(step),
            StopReason::Endless(endless) => Overrun::Endless(endless.clone()),
            StopReason::StepLimit => Overrun::StepLimit {
                step,
                busiest_loop: timeline.busiest_loop(),
            },
            _ => return ReloadOutcome::Missed,
        };
        timeline.seek(self.old.step());
        *reason = StopReason::Arrived;
        ReloadOutcome::Stayed(overrun)
    }
}

impl Edit {
    fn new(old: &Member, new: &Member) -> Edit {
        Edit {
            follow: Follow::new(&old.program, &new.program),
            old: old.program.clone(),
            new: new.program.clone(),
        }
    }

    pub fn new_line(&self, old: Line) -> Line {
        self.follow.line(old, &self.old, &self.new)
    }
}

impl Baseline {
    fn new(old: &Timeline, difference: Difference) -> Baseline {
        let events = &old.logs().events;
        let known = old
            .run()
            .cursor
            .logs
            .events
            .max(events.head(u64::MAX).len() as u64);
        let trail = events
            .kept(known)
            .filter_map(|logged| Some((logged.step, logged.event.segment()?)));
        Baseline {
            difference,
            trail: trail.collect(),
            step: old.step(),
        }
    }

    /// The old trail up to `now` or to where the old run stood.
    /// It is empty unless the edit changed something.
    pub fn trail(&self, now: Step) -> impl Iterator<Item = Segment> {
        let until = if matches!(self.difference, Difference::At(..)) {
            self.step.max(now)
        } else {
            Step::START
        };
        self.trail
            .iter()
            .take_while(move |(step, _)| *step < until)
            .map(|&(_, segment)| segment)
    }
}

fn has_finished(timeline: &Timeline) -> bool {
    timeline.run().halt == Some(Halt::Finished)
}

/// The journal, with each change moved to its statement in the edited program.
fn follow_journal(old: &mut Timeline, follows: &Follows) -> Journal {
    let mut journal = old.journal().clone();
    for entry in journal.changes.edit_from(0) {
        let (Some(place), Some(follow)) = (entry.visit, follows.get(entry.robot)) else {
            entry.visit = None;
            continue;
        };
        let Some(step) = entry.step.filter(|_| follow.same(place.site).is_none()) else {
            entry.visit = follow
                .stand_in(place.site)
                .map(|site| Visit { site, ..place });
            continue;
        };
        old.select(entry.robot);
        old.excursion(|old| {
            old.seek(step);
            let landing = landing::landing(old, follow);
            entry.is_after = matches!(landing, Some(Landing::After(_)));
            entry.visit = match landing {
                Some(Landing::At(place) | Landing::After(place)) => Some(place),
                Some(Landing::Start) | None => landing::stand_in(old, follow),
            };
        });
    }
    journal
}
