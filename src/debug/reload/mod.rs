//! Hot reload: run the new text from the start, on the same journal, to the same place.

mod difference;
mod follow;
mod place;

use std::rc::Rc;
use std::time::{Duration, Instant};

pub use self::difference::Difference;
pub use self::follow::Follow;
use self::place::Landing;
use super::motion::{Ending, Forward, Goal, Motion};
use super::timeline::{Halt, Journal, Place, Timeline};
use super::{BreakpointId, Debugger, Refusal, Status};
use crate::compile::Program;
use crate::value::Step;
use crate::vm::Budget;
use crate::wording::count;
use crate::world::{Segment, Setup};

/// A place that has not come after twice the old run's steps and this many more is given up on.
const SEARCH_STEPS: u64 = 50_000_000;
/// How far past the present step the two runs are compared, and for how long at most.
const COMPARE_STEPS: u64 = 200_000;
const COMPARE_TIME: Duration = Duration::from_millis(5);

/// A reload whose new run is on its way to the old place.
pub(super) struct Reloading {
    old: Box<Timeline>,
    /// `None` if the old run stood at its end, or if nothing stands for its place.
    landing: Option<Landing>,
    /// The watches on a call that was open at the old place.
    attached: Vec<BreakpointId>,
}

/// What is remembered of the last reload.
pub struct Reloaded {
    pub difference: Difference,
    /// The old run's trail, with the step of each piece.
    old_trail: Vec<(Step, Segment)>,
    old_step: Step,
}

impl Debugger {
    /// Reads the files again. If that is refused, the run stays as it is.
    pub fn reload(&mut self) -> Result<(), Refusal> {
        let language = self.program().language;
        let (program, setup) =
            self.project.load(Some(language)).map_err(|error| Refusal(format!("not reloaded: {error}")))?;
        self.rejected = None;
        if let Some(error) = program.first_error().filter(|_| !self.program().has_errors()) {
            let errors = program.diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).count();
            let refusal = format!(
                "not reloaded, {}; line {}: {}",
                count(errors, "error"),
                program.line_of(error),
                error.message
            );
            self.rejected = Some(Rc::new(program));
            return Err(Refusal(refusal));
        }
        self.replace(Rc::new(program), setup);
        Ok(())
    }

    /// Starts a new run, and sends it to the place of the old one.
    pub(super) fn replace(&mut self, program: Rc<Program>, setup: Setup) {
        // A save during a reload still means the place that the first was heading for.
        let mut unfinished = self.reloading.take();
        if let Some(motion) = self.motion.take() {
            motion.abandon(self);
        }
        let old = &mut self.timeline;
        let follow = Follow::new(&old.program, &program);
        let landing = match &mut unfinished {
            Some(Reloading { old: first, .. }) => {
                let follow = Follow::new(&first.program, &program);
                landing_of(first, &follow)
            }
            None => landing_of(old, &follow),
        };
        let mut journal = follow_journal(old, &follow);
        if setup.input != self.setup.input {
            journal.replace_preset(setup.input.clone());
        }
        let attached = match &unfinished {
            Some(first) => first.attached.clone(),
            None => self.breakpoints.on_open_calls(&old.run),
        };
        self.cursor = follow.line(self.cursor, &old.program, &program);
        self.breakpoints.follow(&follow, &program);
        self.displays.iter().for_each(|display| display.forget());
        self.remarks.forget_logged();

        let old = std::mem::replace(&mut self.timeline, Timeline::new(program, setup.world.clone(), journal));
        let old = unfinished.map_or_else(|| Box::new(old), |first| first.old);
        let most_steps = old.step().0.saturating_mul(2).saturating_add(SEARCH_STEPS.min(self.max_steps));
        let goal = match landing {
            Some(Landing::At(place) | Landing::After(place)) => Goal::Place(place),
            Some(Landing::Start) => Goal::Step(Step::START),
            None if old.run.halt == Some(Halt::Finished) => Goal::End,
            None => Goal::Step(old.step()),
        };
        let forward =
            Forward::replaying(goal, Step::START, most_steps).watchful_after(old.step() + old.step().0);
        self.setup = setup;
        self.begin(Motion::Forward(Box::new(forward)));
        self.reloading = Some(Reloading { old, landing, attached });
    }

    /// Compares the two runs, once the new one has stopped, and says how the reload went.
    pub(super) fn finish_reload(&mut self, Reloading { mut old, landing, attached }: Reloading) -> String {
        let miss = self.land(&old, landing);
        self.timeline.inherit_frontier(&old);
        self.breakpoints.attach(&attached, &self.timeline);
        for timeline in [&mut *old, &mut self.timeline] {
            timeline.look_ahead(COMPARE_STEPS, Instant::now() + COMPARE_TIME);
        }
        let difference = difference::first_difference(&old, &self.timeline);
        let old_events =
            old.logs.events.kept(old.run.cursor.logs.events.max(old.logs.events.head(u64::MAX).len() as u64));
        let old_trail =
            old_events.filter_map(|logged| Some((logged.step, logged.event.segment()?))).collect();

        let message = miss.unwrap_or_else(|| format!("reloaded; {difference}"));
        self.reloaded = Some(Reloaded { difference, old_trail, old_step: old.step() });
        let program = self.program();
        let defects = self.breakpoints.list.iter().filter_map(|it| {
            Some(format!("; breakpoint {} no longer works: {}", it.id, it.defect(program)?))
        });
        let skipped = self.timeline.skipped_change.iter().map(|why| format!("; {why}"));
        skipped.chain(defects.take(3)).fold(message, |message, more| message + &more)
    }

    /// Takes the new run the last of the way. If it has missed the old place, returns what to say.
    fn land(&mut self, old: &Timeline, landing: Option<Landing>) -> Option<String> {
        let is_there = |debugger: &Debugger| {
            matches!(debugger.ending, Ending::Arrived) && debugger.timeline.run.halt.is_none()
        };
        if old.run.halt == Some(Halt::Finished) {
            let has_finished = self.timeline.run.halt == Some(Halt::Finished);
            return (!has_finished).then(|| format!("reloaded: {}", self.situation()));
        }
        if matches!(landing, Some(Landing::After(_))) && is_there(self) {
            self.timeline.advance(Budget::until(self.timeline.step() + 1));
            if self.timeline.run.halt == Some(Halt::Finished) {
                return None;
            }
        }
        if is_there(self) {
            let stays =
                || format!("reloaded, but the statement is gone; this is step {} of the new run", old.step());
            return landing.is_none().then(stays);
        }
        let missed = format!("reloaded, but the run no longer gets to where it was: {}", self.situation());
        // A fault is worth seeing, and after input the place may still come. The end of a long search is neither.
        let has_searched = matches!(self.status(), Status::Finished | Status::Endless | Status::StepLimit);
        if has_searched && self.timeline.step() > old.step() {
            self.timeline.seek(old.step());
            self.ending = Ending::Arrived;
            return Some(format!("{missed}; staying at step {}", old.step()));
        }
        Some(missed)
    }

    /// The trail of the run before the last reload, if the edit changed anything.
    pub fn old_trail(&self) -> impl Iterator<Item = Segment> {
        let changed =
            self.reloaded.iter().filter(|reloaded| matches!(reloaded.difference, Difference::At(..)));
        changed.flat_map(|reloaded| {
            let until = reloaded.old_step.max(self.timeline.step());
            reloaded.old_trail.iter().take_while(move |(step, _)| *step < until).map(|&(_, segment)| segment)
        })
    }
}

fn landing_of(old: &mut Timeline, follow: &Follow) -> Option<Landing> {
    if old.run.halt == Some(Halt::Finished) { None } else { place::landing(old, follow) }
}

fn follow_journal(old: &mut Timeline, follow: &Follow) -> Journal {
    let mut journal = old.journal.clone();
    for entry in &mut journal.changes {
        let Some(place) = entry.place else { continue };
        let Some(step) = entry.step.filter(|_| follow.same(place.site).is_none()) else {
            entry.place = follow.stand_in(place.site).map(|site| Place { site, ..place });
            continue;
        };
        old.excursion(|old| {
            old.seek(step);
            let landing = place::landing(old, follow);
            entry.is_after = matches!(landing, Some(Landing::After(_)));
            entry.place = match landing {
                Some(Landing::At(place) | Landing::After(place)) => Some(place),
                Some(Landing::Start) | None => place::stand_in(old, follow),
            };
        });
    }
    journal
}

impl std::fmt::Display for Difference {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Difference::At(step, what) => write!(f, "the run first differs at step {step}: {what}"),
            Difference::None => f.write_str("the run acts and prints as before"),
            Difference::NoneUpTo(step) => write!(f, "up to step {step}, the run acts and prints as before"),
        }
    }
}
