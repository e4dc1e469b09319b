//! "Why?": goes back to just before the statement that last changed something.

use std::time::Instant;

use crate::compile::Program;
use crate::debug::difference::Divergence;
use crate::debug::timeline::{Run, Seen, Slot, Timeline, Trap};
use crate::lang::Field;
use crate::value::Step;
use crate::vm::Budget;
use crate::world::{Cell, Contents, Pose};

pub struct Why {
    subject: Subject,
    /// Wherever the subject can change.
    traps: Vec<Trap>,
    /// Where the question was asked, to come back to if it has no answer.
    origin: Box<Run>,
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
    /// The place and heading of the robot, or the player.
    Actor,
}

/// What the marked statement is the answer to.
#[derive(Clone)]
pub enum Answer {
    /// The statement gives the subject this value.
    Assigned(Subject, Seen),
    /// The user gave the variable this value here.
    SetByUser(Subject, Seen),
    Changed(Subject),
    Printed,
    /// The statement causes an event.
    Acted,
    /// The statement sends the message that was asked about.
    Sent,
    /// The statement is the first whose effect an edit has changed.
    Differs(Divergence),
}

/// What is compared from step to step.
#[derive(PartialEq)]
enum Aspect {
    Absent,
    Value(Seen),
    Cell(Contents),
    Pose(Pose),
}

impl Why {
    pub fn new(subject: Subject, timeline: &Timeline) -> Why {
        let (traps, set_at) = match subject {
            Subject::Variable(slot) => {
                let (run, journal) = (timeline.run(), timeline.journal());
                let depth = run.machine.depth_of(slot.call);
                (
                    timeline.member().variable_traps(slot.variable, depth),
                    journal.last_set(run.robot(), slot, timeline.step()),
                )
            }
            _ => (timeline.world_traps(), None),
        };
        Why {
            subject,
            traps,
            origin: Box::new(timeline.run().clone()),
            set_at,
            latest: timeline.step(),
        }
    }

    /// `None` if it needs more time.
    /// An error is the subject, which has never changed; then nothing has moved.
    pub fn poll(
        &mut self,
        timeline: &mut Timeline,
        deadline: Instant,
    ) -> Option<Result<Answer, Subject>> {
        let program = timeline.program().clone();
        // A step that faults or waits is not counted, but what it did up to there stands.
        if self.origin.machine.is_midway() && self.latest == self.origin.step() {
            timeline.seek(self.latest);
            if self.aspect(timeline.run(), &program) != self.aspect(&self.origin, &program) {
                return Some(Ok(self.answer(timeline, self.latest)));
            }
        }
        timeline.arm(&self.traps);
        let floor = self.set_at.unwrap_or(Step::START);
        while self.latest > floor {
            let first = timeline.checkpoint_before(self.latest);
            let last = timeline.checkpoint_before(self.latest + 1);
            let start = first.step().max(floor);
            if (last.step() != self.latest || self.may_change(first, last, timeline))
                && let Some(step) = self.last_change(timeline, start)
            {
                return Some(Ok(self.answer(timeline, step)));
            }
            self.latest = start;
            if Instant::now() >= deadline {
                return None;
            }
        }
        if let (Some(step), Subject::Variable(slot)) = (self.set_at, self.subject) {
            timeline.seek(step);
            return Some(Ok(Answer::SetByUser(
                self.subject,
                timeline.run().read(&program, slot).flatten(),
            )));
        }
        self.abandon(timeline);
        Some(Err(self.subject))
    }

    /// Puts the run back where the question was asked.
    pub fn abandon(&self, timeline: &mut Timeline) {
        timeline.return_to(&self.origin);
    }

    /// Whether the stretch between two checkpoints is worth replaying.
    fn may_change(&self, first: &Run, last: &Run, timeline: &Timeline) -> bool {
        let program = timeline.program();
        let is_active = match self.subject {
            Subject::Variable(_) => timeline.may_spring(&self.traps, first, last),
            _ => first.cursor.logs.events != last.cursor.logs.events,
        };
        is_active || self.aspect(first, program) != self.aspect(last, program)
    }

    fn last_change(&self, timeline: &mut Timeline, start: Step) -> Option<Step> {
        timeline.seek(start);
        let (mut before, mut found) = (self.aspect(timeline.run(), timeline.program()), None);
        while timeline.step() < self.latest && timeline.run().halt.is_none() {
            timeline.advance(Budget::until(self.latest));
            let after = self.aspect(timeline.run(), timeline.program());
            if after != before {
                before = after;
                found = Some(timeline.step() - 1);
            }
        }
        found
    }

    fn answer(&self, timeline: &mut Timeline, step: Step) -> Answer {
        let program = timeline.program().clone();
        // Only a robot's own steps change what can be asked about, so it stays selected.
        match timeline.seek_cause(step, |run| self.aspect(run, &program)) {
            Aspect::Value(value) => Answer::Assigned(self.subject, value),
            _ => Answer::Changed(self.subject),
        }
    }

    fn aspect(&self, run: &Run, program: &Program) -> Aspect {
        let world = &run.world;
        let aspect = match self.subject {
            Subject::Variable(slot) => run.read(program, slot).map(Aspect::Value),
            Subject::Field(field) => Some(Aspect::Value(field.value(world))),
            Subject::Cell(cell) => world
                .board()
                .and_then(|board| board.contents(cell))
                .map(Aspect::Cell),
            Subject::Actor => world.pose().map(Aspect::Pose),
        };
        aspect.unwrap_or(Aspect::Absent)
    }
}
