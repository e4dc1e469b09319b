//! The debugger's own expressions: compiled once for each place, and run on a copy of the machine.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::timeline::{Seen, Timeline};
use crate::compile::{Program, ProgramId, Snippet, Vantage};
use crate::source::Diagnostic;
use crate::value::{Step, Type, Value};
use crate::vm::{Host, Interrupt, Machine, Stop};
use crate::world::{Args, Fault, Primitive, Report, Request};

/// A call in an expression gets this many steps.
const MOST_STEPS: Step = Step(50_000_000);

pub struct Expression {
    pub text: Rc<str>,
    role: Role,
    compiled: RefCell<FxHashMap<(ProgramId, Vantage), Compiled>>,
}

type Compiled = Result<Rc<Snippet>, ExpressionError>;

#[derive(Clone, Debug)]
pub enum ExpressionError {
    Invalid(Rc<Diagnostic>),
    Fault(Fault),
    TooSlow,
}

#[derive(Clone, Copy)]
enum Role {
    Value(Option<Type>),
    Condition,
}

/// Runs expressions on a spare machine, which is kept because its registers are slow to set up.
#[derive(Default)]
pub struct Evaluator {
    spare: RefCell<Machine>,
    /// What a real robot's sensors last said.
    pub true_readings: Vec<(Request, serde_json::Value)>,
}

impl Expression {
    pub fn value(text: &str) -> Expression {
        Expression::new(text, Role::Value(None))
    }

    pub fn of_type(text: &str, ty: Type) -> Expression {
        Expression::new(text, Role::Value(Some(ty)))
    }

    pub fn condition(text: &str) -> Expression {
        Expression::new(text, Role::Condition)
    }

    fn new(text: &str, role: Role) -> Expression {
        Expression {
            text: text.trim().into(),
            role,
            compiled: RefCell::default(),
        }
    }

    pub fn compile(&self, program: &Program, vantage: Vantage) -> Compiled {
        // One that calls a function holds a copy of the whole program's code.
        const MOST_KEPT: usize = 256;
        let mut compiled = self.compiled.borrow_mut();
        if compiled.len() >= MOST_KEPT {
            compiled.clear();
        }
        let compile = || {
            let snippet = match self.role {
                Role::Value(ty) => program.expression(&self.text, vantage, ty),
                Role::Condition => program.condition(&self.text, vantage),
            };
            snippet
                .map(Rc::new)
                .map_err(|error| ExpressionError::Invalid(Rc::new(error)))
        };
        compiled
            .entry((program.id, vantage))
            .or_insert_with(compile)
            .clone()
    }

    /// The place nearest to `here` where it means something.
    pub fn nearest_vantage(&self, program: &Program, here: Vantage) -> Option<Vantage> {
        const MOST_TRIED: usize = 32;
        program
            .vantages_for(&self.text, here)
            .take(MOST_TRIED)
            .find(|&it| self.compile(program, it).is_ok())
    }
}

impl Evaluator {
    /// Works `expression` out as the call at `depth` would.
    pub fn evaluate(
        &self,
        expression: &Expression,
        timeline: &Timeline,
        depth: usize,
    ) -> Result<Seen, ExpressionError> {
        self.evaluate_from(
            timeline.run().vantage(timeline.program(), depth),
            expression,
            timeline,
            depth,
        )
    }

    /// The same, but its names mean what they do at `vantage`.
    /// Its variables must be in scope in the call at `depth`.
    pub fn evaluate_from(
        &self,
        vantage: Vantage,
        expression: &Expression,
        timeline: &Timeline,
        depth: usize,
    ) -> Result<Seen, ExpressionError> {
        let (program, run) = (&**timeline.program(), timeline.run());
        let snippet = expression.compile(program, vantage)?;
        if let (Role::Value(None), Some(variable)) = (expression.role, snippet.variable) {
            return Ok(run.variable(program, variable, depth));
        }
        let mut machine = self.spare.borrow_mut();
        machine.branch_from(&run.machine, depth, &snippet.code, snippet.entry);
        match machine.run_briefly(
            &snippet.code,
            MOST_STEPS,
            &mut ReadOnlyHost {
                timeline,
                true_readings: &self.true_readings,
            },
        ) {
            Stop::Finished => Ok(Some(machine.get(0, snippet.result, snippet.ty))),
            Stop::Fault(fault) => Err(ExpressionError::Fault(fault)),
            Stop::Paused | Stop::Alerted | Stop::Waiting => Err(ExpressionError::TooSlow),
        }
    }
}

/// Answers questions without using anything up, and refuses everything else.
struct ReadOnlyHost<'a> {
    timeline: &'a Timeline,
    true_readings: &'a [(Request, serde_json::Value)],
}

impl Host for ReadOnlyHost<'_> {
    fn perform(
        &mut self,
        _: Step,
        primitive: Primitive,
        args: Args<'_>,
    ) -> Result<Option<Value>, Interrupt> {
        if !primitive.is_question() {
            return Err(Fault::new(
                "this would act on the world, and an expression here may only look",
            )
            .into());
        }
        let run = self.timeline.run();
        let (mut world, report) = (run.world.clone(), &mut Report::default());
        let Some(request) = world.request(primitive, args)?.filter(|_| run.is_real()) else {
            return Ok(world.perform(primitive, args, report)?);
        };
        // A real robot is never asked from here. Its last answer, as of this step, stands.
        let latest = self
            .true_readings
            .iter()
            .find(|(asked, _)| *asked == request && self.timeline.is_up_to_date())
            .map(|(_, reply)| reply);
        let recorded = || {
            self.timeline
                .journal()
                .last_value(&request, run.cursor.exchanges)
        };
        let reply = latest.or_else(recorded).ok_or_else(|| {
            Fault::new("the real robot has not been asked that; `refresh` reads its sensors")
        })?;
        Ok(world.reckon(primitive, &request, reply, report)?)
    }

    fn print(&mut self, _: Step, _: &str) {}

    fn read(&mut self, _: Step, _: &str, _: Type) -> Result<Value, Interrupt> {
        Err(Fault::new("this would read input, and an expression here may only look").into())
    }
}
