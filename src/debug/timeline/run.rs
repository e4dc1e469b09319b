//! The state of a run at one moment.

use std::rc::Rc;

use super::journal::{Change, Journal, Slot, Visit};
use super::log::Lengths;
use super::tracking::Tracking;
use super::turns::Turns;
use crate::compile::{Program, Vantage, VariableId};
use crate::lang::Scoping;
use crate::value::{Step, Text, Type, Value};
use crate::vm::{CallId, Machine, SiteId};
use crate::wording::shorten;
use crate::world::{AnyWorld, Fault, Peer, Request};

#[derive(Clone)]
pub struct Run {
    /// That of the robot in focus.
    pub machine: Machine,
    /// `None` unless there are several robots.
    pub(super) turns: Option<Box<Turns>>,
    pub(super) lookout: Lookout,
    pub world: AnyWorld,
    pub cursor: Cursor,
    /// `None` unless a real robot is attached.
    pub tracking: Option<Box<Tracking>>,
    /// `None` while it stands before a step.
    pub halt: Option<Halt>,
}

/// Compares each round of several robots with a copy of an earlier one, taken at ever longer
/// intervals. It is part of the run because it may end it, and so must do the same in every
/// replay.
#[derive(Clone, Default)]
pub(super) struct Lookout {
    pub copy: Option<Rc<Run>>,
    pub interval: u64,
    pub next_copy: u64,
    /// The first step at which the run was as it was in `copy`.
    pub first_repeat: Option<Step>,
    /// The run is at this very step as it was in `copy`.
    pub is_repeating: bool,
}

/// How far the run has read in the journal, and written in the logs.
#[derive(Clone, Copy, Default)]
pub struct Cursor {
    pub input: usize,
    pub exchanges: usize,
    pub logs: Lengths,
}

/// A variable's value, or `None` while it is unset.
pub type Seen = Option<Value>;

#[derive(Clone, Debug, PartialEq)]
pub enum Halt {
    Finished,
    Fault(Fault),
    Input(Wanted),
    /// The run waited for input in the middle of a step, and has some now.
    Fed,
    /// The real robot must be asked.
    Robot(Request),
    /// The program now wants something else of the real robot than it once did here.
    Diverged {
        recorded: Request,
        wanted: Request,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub struct Wanted {
    /// Empty if the value does not go straight to a variable.
    pub name: String,
    pub ty: Type,
    /// The next line of input, which is not of that type.
    pub rejected: Option<Text>,
}

impl Run {
    pub fn step(&self) -> Step {
        self.turns
            .as_ref()
            .map_or_else(|| self.machine.step(), |turns| turns.step())
    }

    /// The statement that the call at `depth` is in or before.
    /// At the end, the `return` that ended it, if any.
    pub fn site_at(&self, program: &Program, depth: usize) -> Option<SiteId> {
        program.site_at(self.machine.pc_at(depth))
    }

    /// Where the call at `depth` looks names up.
    pub fn vantage(&self, program: &Program, depth: usize) -> Vantage {
        match self.site_at(program, depth) {
            Some(site) if !self.has_ended() => Vantage::Site(site),
            ended_by => Vantage::End(ended_by),
        }
    }

    /// The marked statement.
    pub fn site(&self, program: &Program) -> Option<SiteId> {
        self.site_of(self.robot(), program)
    }

    /// The statement that a robot is in or before. `program` is its own.
    pub fn site_of(&self, robot: Peer, program: &Program) -> Option<SiteId> {
        let machine = self.machine_of(robot);
        program
            .site_at(machine.pc_at(machine.depth()))
            .filter(|_| !self.has_finished(robot))
    }

    pub fn visit(&self, program: &Program) -> Option<Visit> {
        self.visit_of(self.robot(), program)
    }

    pub(super) fn visit_of(&self, robot: Peer, program: &Program) -> Option<Visit> {
        let (site, machine) = (self.site_of(robot, program)?, self.machine_of(robot));
        Some(Visit {
            robot,
            turn: self.whose_turn(),
            site,
            count: machine.visits(site) - u64::from(machine.is_midway()),
        })
    }

    /// Whether all that is outside the programs is as it was then.
    pub fn has_surroundings_of(&self, earlier: &Run) -> bool {
        self.cursor.input == earlier.cursor.input
            // Nothing is known of a real robot's state, so a loop that talks to one may always end.
            && self.cursor.exchanges == earlier.cursor.exchanges
            && !self.world.differs(&earlier.world)
    }

    /// Whether one of the user's changes has come since `earlier`, or will if the run goes on
    /// repeating. The answer is the same before and after a replay has found the change's step.
    pub fn awaits_change(&self, earlier: &Run, journal: &Journal) -> bool {
        journal.next_change_after(earlier.step()).is_some()
            || journal.unreached().any(|place| {
                let visits = |run: &Run| run.machine_of(place.robot).visits(place.site);
                visits(earlier) < visits(self) && visits(self) <= place.count
            })
    }

    /// Whether the robot in focus is a real one.
    pub fn is_real(&self) -> bool {
        self.tracking.is_some() && self.robot() == Peer::FIRST
    }

    /// A variable's value, as the call at `depth` sees it. `None` while it is unset.
    pub fn variable(&self, program: &Program, id: VariableId, depth: usize) -> Option<Value> {
        let variable = program.variable(id);
        let depth = if variable.is_global { 0 } else { depth };
        let is_set = variable
            .is_set
            .is_none_or(|flag| self.machine.get(depth, flag, Type::Bool) == Value::Bool(true));
        variable
            .ty
            .filter(|_| is_set)
            .map(|ty| self.machine.get(depth, variable.reg, ty))
    }

    /// The variable `id` as the call at `depth` sees it.
    pub fn slot(&self, program: &Program, id: VariableId, depth: usize) -> Slot {
        let call = if program.variable(id).is_global {
            CallId::MAIN
        } else {
            self.machine.call_at(depth)
        };
        Slot { variable: id, call }
    }

    /// `None` while the variable does not exist.
    pub fn read(&self, program: &Program, Slot { variable: id, call }: Slot) -> Option<Seen> {
        let depth = self.machine.depth_of(call)?;
        // Once defined in a block, such a variable lasts, also where the text has not declared it
        // yet.
        let is_lasting =
            program.language.rules.scoping != Scoping::Block && program.variable(id).is_global;
        if is_lasting && program.variable(id).is_set.is_some() {
            return self.variable(program, id, depth).map(Some);
        }
        program
            .is_in_scope(id, self.vantage(program, depth))
            .then(|| self.variable(program, id, depth))
    }

    /// Returns the variable that now has another value, if any has.
    pub fn apply(&mut self, program: &Program, change: &Change) -> Result<Option<Slot>, Fault> {
        self.forget_rounds();
        match change {
            Change::Set { name, up, value } => self.set(program, name, *up, value),
            Change::World(intervention) => self.world.intervene(intervention).map(|()| None),
        }
    }

    fn set(
        &mut self,
        program: &Program,
        name: &str,
        up: usize,
        value: &Value,
    ) -> Result<Option<Slot>, Fault> {
        let misfit = || {
            Fault::new(format!(
                "`set {name}` no longer fits the program, and is skipped"
            ))
        };
        let depth = self.machine.depth().saturating_sub(up);
        let id = program
            .variable_named(name, self.vantage(program, depth))
            .ok_or_else(misfit)?;
        let variable = program.variable(id);
        let value = match (value, variable.ty) {
            (&Value::Int(number), Some(Type::Float)) => Value::Float(number as f64),
            (value, _) => value.clone(),
        };
        let is_dangling =
            matches!(value, Value::Ptr(Some(thing)) if self.world.describe(thing).is_none());
        if variable.is_constant || variable.ty != Some(value.ty()) || is_dangling {
            return Err(misfit());
        }
        let is_change = self.variable(program, id, depth).as_ref() != Some(&value);
        let changed = is_change.then(|| self.slot(program, id, depth));

        let depth = if variable.is_global { 0 } else { depth };
        self.machine.set(depth, variable.reg, value)?;
        if let Some(flag) = variable.is_set {
            self.machine.set(depth, flag, Value::Bool(true))?;
        }
        Ok(changed)
    }

    /// Copies `other` into the buffers that this run has, which a derived `clone_from` would not
    /// do. The focus stays where it is.
    pub fn restore(&mut self, other: &Run) {
        let robot = self.robot();
        self.focus_on(other.robot());
        if let (Some(turns), Some(others)) = (&mut self.turns, &other.turns) {
            turns.restore(others);
            self.lookout = other.lookout.clone();
        }
        self.machine.clone_from(&other.machine);
        self.world = other.world.clone();
        self.cursor = other.cursor;
        self.tracking.clone_from(&other.tracking);
        self.halt = other.halt.clone();
        self.focus_on(robot);
    }

    /// Roughly the bytes that a clone keeps alive.
    pub(super) fn weight(&self) -> usize {
        let turns = self.turns.as_ref().map_or(0, |turns| turns.weight());
        size_of::<Run>() + self.machine.weight() + self.world.weight() + turns
    }
}

impl Wanted {
    /// What is wanted, as in "a whole number for `n`".
    pub fn in_words(&self) -> String {
        match self.name.as_str() {
            "" => self.ty.in_words().to_owned(),
            name => format!("{} for `{name}`", self.ty.in_words()),
        }
    }

    pub fn refusal(&self, line: &str) -> String {
        format!(
            "the program wants {}, and \"{}\" is not that",
            self.in_words(),
            shorten(line, 60)
        )
    }
}
