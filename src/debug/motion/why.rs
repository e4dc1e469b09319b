//! "Why?": goes back to just before the statement that last changed something.

use std::time::Instant;

use super::Ending;
use crate::compile::Program;
use crate::debug::timeline::{Run, Seen, Slot, Timeline};
use crate::debug::{Debugger, Focus, show};
use crate::lang::Field;
use crate::value::Step;
use crate::vm::{Budget, SiteId};
use crate::world::{AnyWorld, Args, Board, Cell, Contents, Pose, Report};

pub struct Why {
    subject: Subject,
    /// The sites that assign the variable, in order.
    writers: Vec<SiteId>,
    /// Where the question was asked, to come back to if it has no answer.
    origin: Box<Run>,
    focus: Focus,
    /// The step at which the user last gave the variable another value. The search ends there.
    set_at: Option<Step>,
    /// Nothing has changed since this step.
    latest: Step,
}

#[derive(Clone, Copy)]
pub enum Subject {
    Variable(Slot),
    Field(&'static Field),
    Cell(Cell),
    Robot,
}

/// What is compared from step to step.
#[derive(PartialEq)]
enum Aspect {
    Absent,
    Value(Seen),
    Cell(Contents),
    Robot(Pose),
}

impl Why {
    pub fn new(subject: Subject, debugger: &mut Debugger) -> Why {
        let timeline = &debugger.timeline;
        let (writers, set_at) = match subject {
            Subject::Variable(slot) => {
                let sites = (0..).map(SiteId).zip(&timeline.program.sites);
                let writers = sites.filter(|(_, site)| site.writes.contains(&slot.variable));
                (writers.map(|(id, _)| id).collect(), timeline.journal.last_set(slot, timeline.step()))
            }
            _ => (Vec::new(), None),
        };
        Why {
            subject,
            writers,
            origin: Box::new(timeline.run.clone()),
            set_at,
            latest: timeline.step(),
            focus: std::mem::take(&mut debugger.focus),
        }
    }

    pub(super) fn poll(&mut self, debugger: &mut Debugger, deadline: Instant) -> Option<Ending> {
        let timeline = &mut debugger.timeline;
        let program = timeline.program.clone();
        // A step that faults or waits is not counted, but what it did up to there stands.
        if self.origin.machine.is_midway() && self.latest == self.origin.step() {
            timeline.seek(self.latest);
            if self.aspect(&timeline.run, &program) != self.aspect(&self.origin, &program) {
                return Some(self.answer(timeline, self.latest));
            }
        }
        let floor = self.set_at.unwrap_or(Step::START);
        while self.latest > floor {
            let first = timeline.checkpoint_before(self.latest);
            let last = timeline.checkpoint_before(self.latest + 1);
            let start = first.step().max(floor);
            if (last.step() != self.latest || self.may_change(first, last, &program))
                && let Some(step) = self.last_change(timeline, start)
            {
                return Some(self.answer(timeline, step));
            }
            self.latest = start;
            if Instant::now() >= deadline {
                return None;
            }
        }
        let name = self.name(&program);
        if let Some(step) = self.set_at {
            timeline.seek(step);
            let Aspect::Value(value) = self.aspect(&timeline.run, &program) else {
                return Some(Ending::Arrived);
            };
            let value = show(value.as_ref(), &program);
            return Some(Ending::Answer(format!("{name} was set to {value} here, in the debugger")));
        }
        self.abandon(debugger);
        Some(Ending::NoAnswer(format!("{name} has not changed since the start")))
    }

    /// Puts everything back as it was when the question was asked.
    pub(super) fn abandon(&mut self, debugger: &mut Debugger) {
        debugger.timeline.seek(self.origin.step());
        debugger.timeline.run.restore(&self.origin);
        debugger.focus = std::mem::take(&mut self.focus);
    }

    /// Whether the stretch between two checkpoints is worth replaying.
    fn may_change(&self, first: &Run, last: &Run, program: &Program) -> bool {
        let is_active = match self.subject {
            Subject::Variable(_) => {
                let is_visited = |&site: &SiteId| first.machine.visits(site) != last.machine.visits(site);
                // A statement that began earlier assigns once its calls have returned.
                let mut pending =
                    (0..first.machine.depth()).filter_map(|depth| first.site_at(program, depth));
                self.writers.iter().any(is_visited)
                    || pending.any(|site| self.writers.binary_search(&site).is_ok())
            }
            _ => first.cursor.logs.events != last.cursor.logs.events,
        };
        is_active || self.aspect(first, program) != self.aspect(last, program)
    }

    fn last_change(&self, timeline: &mut Timeline, start: Step) -> Option<Step> {
        timeline.seek(start);
        let (mut before, mut found) = (self.aspect(&timeline.run, &timeline.program), None);
        while timeline.step() < self.latest && timeline.run.halt.is_none() {
            let step = timeline.step();
            timeline.advance(Budget::until(step + 1));
            let after = self.aspect(&timeline.run, &timeline.program);
            if after != before {
                before = after;
                found = Some(step);
            }
        }
        found
    }

    fn answer(&self, timeline: &mut Timeline, step: Step) -> Ending {
        let program = timeline.program.clone();
        let name = self.name(&program);
        Ending::Answer(match timeline.seek_cause(step, |run| self.aspect(run, &program)) {
            Aspect::Value(value) => format!("this step made {name} {}", show(value.as_ref(), &program)),
            _ => format!("this step last changed {name}"),
        })
    }

    fn aspect(&self, run: &Run, program: &Program) -> Aspect {
        let aspect = match (self.subject, &run.world) {
            (Subject::Variable(slot), _) => run.read(program, slot).map(Aspect::Value),
            (Subject::Field(field), world) => {
                world.clone().perform(field.read, Args(&[]), &mut Report::default()).ok().map(Aspect::Value)
            }
            (Subject::Cell(cell), AnyWorld::Grid(grid)) => grid.contents(cell).map(Aspect::Cell),
            (Subject::Cell(_), _) => None,
            (Subject::Robot, world) => world.pose().map(Aspect::Robot),
        };
        aspect.unwrap_or(Aspect::Absent)
    }

    fn name(&self, program: &Program) -> String {
        match self.subject {
            Subject::Variable(slot) => format!("`{}`", program.variable(slot.variable).name),
            Subject::Field(field) => format!("`{}`", field.name),
            Subject::Cell(cell) => format!("cell {cell}"),
            Subject::Robot if matches!(self.origin.world, AnyWorld::Dungeon(_)) => {
                "the player's place".to_owned()
            }
            Subject::Robot => "the robot's place or heading".to_owned(),
        }
    }
}
