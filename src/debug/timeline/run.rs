//! The state of a run at one moment, and the host that its machine talks to.

use std::io::Write;

use super::journal::{Change, Journal, Place};
use super::log::{Lengths, Logged, Logs, Print};
use crate::compile::{Program, Vantage, VariableId};
use crate::value::{Step, Text, Type, Value};
use crate::vm::{CallId, Host, Interrupt, Machine, SiteId};
use crate::wording::{printable, shorten};
use crate::world::{AnyWorld, Args, Event, Fault, Intervention, Primitive, Report, Request};

#[derive(Clone)]
pub struct Run {
    pub machine: Machine,
    pub world: AnyWorld,
    pub cursor: Cursor,
    /// `None` while it stands before a step.
    pub halt: Option<Halt>,
}

/// How far the run has read in the journal, and written in the logs.
#[derive(Clone, Copy, Default)]
pub struct Cursor {
    pub input: usize,
    pub exchanges: usize,
    pub logs: Lengths,
}

/// One call's variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot {
    pub variable: VariableId,
    pub call: CallId,
}

/// A variable's value, or `None` while it is unset.
pub type Seen = Option<Value>;

/// What a change made in the debugger did.
pub struct Applied {
    /// For the event log.
    pub text: String,
    /// The variable that now has another value, if any has.
    pub changed: Option<Slot>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Halt {
    Finished,
    Fault(Fault),
    Input(Wanted),
    /// It waited for input in the middle of a step, and has some now.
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
        self.machine.step()
    }

    /// The statement that the call at `depth` is in or before. At the end, the `return` that ended it, if any.
    pub fn site_at(&self, program: &Program, depth: usize) -> Option<SiteId> {
        program.site_at(self.machine.pc_at(depth))
    }

    /// Where the call at `depth` looks names up.
    pub fn vantage(&self, program: &Program, depth: usize) -> Vantage {
        match self.site_at(program, depth) {
            Some(site) if self.halt != Some(Halt::Finished) => Vantage::Site(site),
            ended_by => Vantage::End(ended_by),
        }
    }

    /// The marked statement.
    pub fn site(&self, program: &Program) -> Option<SiteId> {
        self.site_at(program, self.machine.depth()).filter(|_| self.halt != Some(Halt::Finished))
    }

    pub fn place(&self, program: &Program) -> Option<Place> {
        let site = self.site(program)?;
        Some(Place { site, visit: self.machine.visits(site) - u64::from(self.machine.is_midway()) })
    }

    /// As the call at `depth` sees it. `None` while it is unset.
    pub fn variable(&self, program: &Program, id: VariableId, depth: usize) -> Option<Value> {
        let variable = program.variable(id);
        let depth = if variable.is_global { 0 } else { depth };
        let is_set =
            variable.is_set.is_none_or(|flag| self.machine.get(depth, flag, Type::Bool) == Value::Bool(true));
        variable.ty.filter(|_| is_set).map(|ty| self.machine.get(depth, variable.reg, ty))
    }

    /// The variable `id` as the call at `depth` sees it.
    pub fn slot(&self, program: &Program, id: VariableId, depth: usize) -> Slot {
        let call = if program.variable(id).is_global { CallId::MAIN } else { self.machine.call_at(depth) };
        Slot { variable: id, call }
    }

    /// `None` while the variable does not exist.
    pub fn read(&self, program: &Program, Slot { variable: id, call }: Slot) -> Option<Seen> {
        let depth = self.machine.depth_of(call)?;
        // Once defined in a block, such a variable lasts, also where the text has not declared it yet.
        if program.language.rules.all_global && program.variable(id).is_set.is_some() {
            return self.variable(program, id, depth).map(Some);
        }
        program.is_in_scope(id, self.vantage(program, depth)).then(|| self.variable(program, id, depth))
    }

    pub fn apply(&mut self, program: &Program, change: &Change) -> Result<Applied, Fault> {
        match change {
            Change::Set { name, up, value } => self.set(program, name, *up, value),
            Change::World(intervention) => {
                self.world.intervene(intervention)?;
                let text = match intervention {
                    Intervention::Hold(id, Some(value)) => format!("sensor {id} is held at {value}"),
                    Intervention::Hold(id, None) => format!("sensor {id} measures again"),
                    Intervention::Message(text) => format!("the master sends \"{}\"", shorten(text, 100)),
                    Intervention::QuitGame => "the player quits".to_owned(),
                };
                Ok(Applied { text, changed: None })
            }
        }
    }

    fn set(&mut self, program: &Program, name: &str, up: usize, value: &Value) -> Result<Applied, Fault> {
        let misfit = || Fault::new(format!("`set {name}` no longer fits the program, and is skipped"));
        let depth = self.machine.depth().saturating_sub(up);
        let id = program.variable_named(name, self.vantage(program, depth)).ok_or_else(misfit)?;
        let variable = program.variable(id);
        let value = match (value, variable.ty) {
            (&Value::Int(number), Some(Type::Float)) => Value::Float(number as f64),
            (value, _) => value.clone(),
        };
        let is_dangling = matches!(value, Value::Ptr(Some(thing)) if self.world.describe(thing).is_none());
        if variable.is_constant || variable.ty != Some(value.ty()) || is_dangling {
            return Err(misfit());
        }
        let is_change = self.variable(program, id, depth).as_ref() != Some(&value);
        let changed = is_change.then(|| self.slot(program, id, depth));
        let text = format!("{name} is set to {}", shorten(&value.literal(program.code.booleans), 100));
        let depth = if variable.is_global { 0 } else { depth };
        self.machine.set(depth, variable.reg, value)?;
        if let Some(flag) = variable.is_set {
            self.machine.set(depth, flag, Value::Bool(true))?;
        }
        Ok(Applied { text, changed })
    }

    /// As `clone_from`, which a derived `Clone` does not pass on to the machine.
    pub fn restore(&mut self, other: &Run) {
        self.machine.clone_from(&other.machine);
        (self.world, self.cursor, self.halt) = (other.world.clone(), other.cursor, other.halt.clone());
    }
}

impl Wanted {
    /// "`n`: a whole number".
    pub fn in_words(&self) -> String {
        match self.name.as_str() {
            "" => self.ty.in_words().to_owned(),
            name => format!("{} for `{name}`", self.ty.in_words()),
        }
    }

    pub fn refusal(&self, line: &str) -> String {
        format!("the program wants {}, and \"{}\" is not that", self.in_words(), shorten(line, 60))
    }
}

/// Copies output to a stream as it is first made.
pub struct Tap {
    pub stream: Box<dyn Write>,
    pub result: std::io::Result<()>,
    written: u64,
}

impl Tap {
    pub fn new(stream: Box<dyn Write>) -> Tap {
        Tap { stream, result: Ok(()), written: 0 }
    }

    /// Flushes, and says whether the stream still takes output.
    pub fn is_open(&mut self) -> bool {
        if self.result.is_ok() {
            self.result = self.stream.flush();
        }
        self.result.is_ok()
    }
}

/// Answers the machine from the world and the journal, and records what it does.
pub struct Live<'a> {
    pub world: &'a mut AnyWorld,
    pub cursor: &'a mut Cursor,
    pub journal: &'a Journal,
    pub logs: &'a mut Logs,
    pub tap: Option<&'a mut Tap>,
    pub report: &'a mut Report,
    /// Why it last answered [`Interrupt::Wait`].
    pub wait: Option<Halt>,
    pub traced: Vec<(rowan::TextRange, Value)>,
}

impl Live<'_> {
    fn log(&mut self, step: Step, event: Event) {
        self.logs.events.push(&mut self.cursor.logs.events, Logged { step, event });
    }

    fn wait_for(&mut self, halt: Halt) -> Interrupt {
        self.wait = Some(halt);
        Interrupt::Wait
    }

    fn replay(&mut self, primitive: Primitive, wanted: Request) -> Result<Option<Value>, Interrupt> {
        let journal = self.journal;
        let Some(exchange) = journal.exchanges.as_ref().and_then(|all| all.get(self.cursor.exchanges)) else {
            return Err(self.wait_for(Halt::Robot(wanted)));
        };
        if exchange.request != wanted {
            return Err(self.wait_for(Halt::Diverged { recorded: exchange.request.clone(), wanted }));
        }
        let reply = exchange.reply.as_ref().map_err(|error| Fault::new(error.to_string()))?;
        let value = self.world.reckon(primitive, &wanted, reply, self.report)?;
        self.cursor.exchanges += 1;
        Ok(value)
    }
}

impl Host for Live<'_> {
    fn perform(
        &mut self,
        step: Step,
        primitive: Primitive,
        args: Args<'_>,
    ) -> Result<Option<Value>, Interrupt> {
        self.report.step = step;
        let request =
            if self.journal.exchanges.is_some() { self.world.request(primitive, args)? } else { None };
        let value = match request {
            Some(request) => self.replay(primitive, request)?,
            None => self.world.perform(primitive, args, self.report)?,
        };
        for event in self.report.events.drain(..) {
            self.logs.events.push(&mut self.cursor.logs.events, Logged { step, event });
        }
        Ok(value)
    }

    fn print(&mut self, step: Step, text: &str) {
        let lengths = &mut self.cursor.logs;
        self.logs.output.extend(&mut lengths.output, text.as_bytes());
        self.logs.prints.push(&mut lengths.prints, Print { step, end: lengths.output });
        if let Some(tap) = self.tap.as_mut().filter(|tap| tap.written < lengths.output && tap.result.is_ok())
        {
            tap.written = lengths.output;
            tap.result = tap.stream.write_all(printable(text).as_bytes());
        }
    }

    fn read(&mut self, step: Step, name: &str, ty: Type) -> Result<Value, Interrupt> {
        let line = self.journal.input.get(self.cursor.input);
        let Some((line, value)) = line.and_then(|line| Some((line, Value::parse(line, ty)?))) else {
            return Err(self.wait_for(Halt::Input(Wanted {
                name: name.to_owned(),
                ty,
                rejected: line.cloned(),
            })));
        };
        self.cursor.input += 1;
        self.log(step, Event::Input(shorten(line, 100).into()));
        Ok(value)
    }

    fn read_unset(&mut self, step: Step, name: &str, stand_in: &str) {
        self.log(
            step,
            Event::Note(
                format!("`{}` has no value yet, so it reads as {stand_in}", shorten(name, 60)).into(),
            ),
        );
    }

    fn trace(&mut self, range: rowan::TextRange, value: Value) {
        self.traced.push((range, value));
    }
}
