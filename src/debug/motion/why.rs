//! "Why?": goes back to just before the step that last changed something.

use std::time::Instant;

use super::Ending;
use crate::compile::{Program, VariableId};
use crate::debug::timeline::{Run, Timeline};
use crate::value::{Step, Value};
use crate::vm::{Budget, SiteId};
use crate::world::grid::{Cell, Contents};
use crate::world::{AnyWorld, Pose};

pub struct Why {
    subject: Subject,
    /// The sites that can change a variable.
    writers: Vec<SiteId>,
    /// Where the question was asked.
    origin: Box<Run>,
    /// Nothing has changed since this step.
    latest: Step,
}

#[derive(Clone, Copy)]
pub enum Subject {
    Variable { id: VariableId, depth: usize },
    Cell(Cell),
    Robot,
}

/// What is compared from step to step.
#[derive(PartialEq)]
enum Aspect {
    Absent,
    Variable(Option<Value>),
    Cell(Contents),
    Robot(Pose),
}

impl Why {
    pub fn new(subject: Subject, timeline: &Timeline) -> Why {
        let program = &*timeline.program;
        let writers = (0..).map(SiteId).zip(&program.sites).filter(|(_, site)| match subject {
            // Any step of its function may be the first of a new call, with a new variable.
            Subject::Variable { id, depth } => {
                site.writes.contains(&id) || depth > 0 && site.function == program.variable(id).owner
            }
            _ => false,
        });
        let writers = writers.map(|(id, _)| id).collect();
        Why { subject, writers, origin: Box::new(timeline.run.clone()), latest: timeline.step() }
    }

    pub(super) fn poll(&mut self, timeline: &mut Timeline, deadline: Instant) -> Option<Ending> {
        let program = timeline.program.clone();
        while self.latest > Step::START {
            let (first, last) =
                (timeline.checkpoint_before(self.latest), timeline.checkpoint_before(self.latest + 1));
            let start = first.step();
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
        timeline.seek(self.origin.step());
        timeline.run.restore(&self.origin);
        Some(Ending::NoAnswer(format!("{} has not changed since the start", self.name(&program))))
    }

    pub(super) fn abandon(self, timeline: &mut Timeline) {
        timeline.seek(self.origin.step());
        timeline.run.restore(&self.origin);
    }

    /// Whether the stretch between two checkpoints is worth replaying.
    fn may_change(&self, first: &Run, last: &Run, program: &Program) -> bool {
        let activity = |run: &Run| {
            let writes: u64 = self.writers.iter().map(|&site| run.machine.visits(site)).sum();
            let events =
                if matches!(self.subject, Subject::Variable { .. }) { 0 } else { run.cursor.logs.events };
            (writes, events, run.machine.depth())
        };
        activity(first) != activity(last) || self.aspect(first, program) != self.aspect(last, program)
    }

    fn last_change(&self, timeline: &mut Timeline, start: Step) -> Option<Step> {
        timeline.seek(start);
        let (mut before, mut found) = (self.aspect(&timeline.run, &timeline.program), None);
        while timeline.step() < self.latest && timeline.run.halt.is_none() {
            let step = timeline.step();
            timeline.advance(Budget::until(step + 1));
            let after = self.aspect(&timeline.run, &timeline.program);
            if after != before {
                (before, found) = (after, Some(step));
            }
        }
        found
    }

    fn answer(&self, timeline: &mut Timeline, step: Step) -> Ending {
        let program = timeline.program.clone();
        let name = self.name(&program);
        let Subject::Variable { id, depth } = self.subject else {
            timeline.seek(step);
            return Ending::Answer(format!("this step last changed {name}"));
        };
        let set_here = timeline.journal.changes.iter().any(|entry| {
            matches!(&entry.change, crate::debug::timeline::Change::Set { name, .. } if program.same_name(name, &program.variable(id).name))
                && entry.step == Some(step + 1)
        });
        timeline.seek(step + 1);
        let value = crate::debug::show(timeline.run.variable(&program, id, depth).as_ref(), &program);
        if set_here {
            return Ending::Answer(format!("{name} was set to {value} here, in the debugger"));
        }
        // The value may have come back from a call that the assigning statement made.
        timeline.seek(step);
        let assigns = |&at: &usize| {
            timeline.run.site_at(&program, at).is_some_and(|site| program.site(site).writes.contains(&id))
        };
        let is_global = program.variable(id).is_global;
        if let Some(writer) = (0..=timeline.depth()).filter(|&at| is_global || at == depth).rfind(assigns) {
            timeline.seek_statement(writer);
        }
        Ending::Answer(format!("this step made {name} {value}"))
    }

    fn aspect(&self, run: &Run, program: &Program) -> Aspect {
        match (self.subject, &run.world) {
            (Subject::Variable { id, depth }, _)
                if depth <= run.machine.depth() && program.is_in_scope(id, run.vantage(program, depth)) =>
            {
                Aspect::Variable(run.variable(program, id, depth))
            }
            (Subject::Cell(cell), AnyWorld::Grid(grid)) => {
                grid.contents(cell).map_or(Aspect::Absent, Aspect::Cell)
            }
            (Subject::Robot, world) => world.pose().map_or(Aspect::Absent, Aspect::Robot),
            _ => Aspect::Absent,
        }
    }

    fn name(&self, program: &Program) -> String {
        match self.subject {
            Subject::Variable { id, .. } => format!("`{}`", program.variable(id).name),
            Subject::Cell(cell) => format!("cell {cell}"),
            Subject::Robot if matches!(self.origin.world, AnyWorld::Dungeon(_)) => {
                "the player's place".to_owned()
            }
            Subject::Robot => "the robot's place or heading".to_owned(),
        }
    }
}
