//! Hot reload: run the new text from the start, on the same journal, to the same place.

mod difference;
mod follow;

use std::rc::Rc;
use std::time::{Duration, Instant};

pub use self::difference::Difference;
pub use self::follow::Follow;
use super::motion::{Ending, Forward, Goal, Motion};
use super::timeline::{Halt, Journal, Place, Timeline};
use super::{BreakpointId, Debugger, Refusal};
use crate::compile::Program;
use crate::source::count;
use crate::value::Step;
use crate::world::{Segment, Setup};

/// A place that has not come after twice the old run's steps and this many more is given up on.
const SEARCH_STEPS: u64 = 50_000_000;
/// How far past the present step the two runs are compared, and for how long at most.
const COMPARE_STEPS: u64 = 200_000;
const COMPARE_TIME: Duration = Duration::from_millis(5);

/// A reload whose new run is on its way to the old place.
pub(super) struct Reloading {
    old: Box<Timeline>,
    goal: Goal,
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
        let unfinished = self.reloading.take();
        if let Some(motion) = self.motion.take() {
            motion.abandon(self);
        }
        let old = &mut self.timeline;
        let follow = Follow::new(&old.program, &program);
        let goal = match &unfinished {
            Some(Reloading { goal: Goal::Place(place), .. }) => {
                follow.stand_in(place.site).map(|site| Place { site, ..*place })
            }
            Some(_) => None,
            None => follow_place(old, &follow),
        };
        let goal = goal.map_or(Goal::End, Goal::Place);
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
        let forward = Forward::replaying(goal.clone(), Step::START, most_steps)
            .watchful_after(old.step() + old.step().0);
        self.setup = setup;
        self.begin(Motion::Forward(Box::new(forward)));
        self.reloading = Some(Reloading { old, goal, attached });
    }

    /// Compares the two runs, once the new one has stopped, and says how the reload went.
    pub(super) fn finish_reload(&mut self, Reloading { mut old, goal, attached }: Reloading) -> String {
        self.breakpoints.attach(&attached, &self.timeline);
        for timeline in [&mut *old, &mut self.timeline] {
            timeline.look_ahead(COMPARE_STEPS, Instant::now() + COMPARE_TIME);
        }
        let difference = difference::first_difference(&old, &self.timeline);
        let old_events =
            old.logs.events.kept(old.run.cursor.logs.events.max(old.logs.events.head(u64::MAX).len() as u64));
        let old_trail =
            old_events.filter_map(|logged| Some((logged.step, logged.event.segment()?))).collect();

        let has_arrived = match goal {
            Goal::Place(_) => matches!(self.ending, Ending::Arrived) && self.timeline.run.halt.is_none(),
            _ => self.timeline.run.halt == Some(Halt::Finished),
        };
        let message = match (&goal, has_arrived) {
            (_, true) => format!("reloaded; {difference}"),
            (Goal::Place(_), false) => {
                format!("reloaded, but the run no longer gets to where it was: {}", self.situation())
            }
            (_, false) => format!("reloaded: {}", self.situation()),
        };
        self.reloaded = Some(Reloaded { difference, old_trail, old_step: old.step() });
        let program = self.program();
        let defects = self.breakpoints.list.iter().filter_map(|it| {
            Some(format!("; breakpoint {} no longer works: {}", it.id, it.defect(program)?))
        });
        let skipped = self.timeline.skipped_change.iter().map(|why| format!("; {why}"));
        skipped.chain(defects.take(3)).fold(message, |message, more| message + &more)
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

/// If the statement is gone, the place is the next visit of the one that stands in for it.
fn follow_place(old: &Timeline, follow: &Follow) -> Option<Place> {
    let place = old.run.place(&old.program)?;
    let (survivor, site) = follow.survivor(place.site)?;
    Some(Place {
        site,
        visit: if survivor == place.site { place.visit } else { old.run.machine.visits(survivor) },
    })
}

fn follow_journal(old: &mut Timeline, follow: &Follow) -> Journal {
    let mut journal = old.journal.clone();
    for entry in &mut journal.changes {
        let Some(place) = entry.place else { continue };
        entry.place = match (follow.survivor(place.site), entry.step) {
            (Some((survivor, _)), Some(step)) if survivor != place.site => old.excursion(|old| {
                old.seek(step);
                follow_place(old, follow)
            }),
            (found, _) => found.map(|(_, site)| Place { site, ..place }),
        };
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
