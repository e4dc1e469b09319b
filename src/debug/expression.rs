//! The debugger's own expressions: compiled once for each place, and run on a copy of the machine.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::timeline::{Run, Timeline};
use crate::compile::{Program, Snippet, Vantage};
use crate::value::{Step, Type, Value};
use crate::vm::{Host, Interrupt, Machine, Stop};
use crate::world::{Args, Fault, Primitive, Report};

/// A call in an expression gets this many steps.
const MOST_STEPS: Step = Step(50_000_000);

pub struct Expression {
    pub text: String,
    role: Role,
    compiled: RefCell<FxHashMap<Vantage, Compiled>>,
}

type Compiled = Result<Rc<Snippet>, String>;

#[derive(Clone, Copy)]
enum Role {
    Value(Option<Type>),
    Condition,
}

/// Owns the spare machine, whose registers are slow to set up.
#[derive(Default)]
pub struct Evaluator(RefCell<Machine>);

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
        Expression { text: text.trim().to_owned(), role, compiled: RefCell::default() }
    }

    pub fn compile(&self, program: &Program, vantage: Vantage) -> Compiled {
        // One that calls a function holds a copy of the whole program's code.
        const MOST_KEPT: usize = 256;
        let mut compiled = self.compiled.borrow_mut();
        if compiled.len() >= MOST_KEPT {
            compiled.clear();
        }
        let compile = || match self.role {
            Role::Value(ty) => program.expression(&self.text, vantage, ty).map(Rc::new),
            Role::Condition => program.condition(&self.text, vantage).map(Rc::new),
        };
        compiled.entry(vantage).or_insert_with(compile).clone()
    }

    /// For when the program has changed.
    pub fn forget(&self) {
        self.compiled.borrow_mut().clear();
    }
}

impl Evaluator {
    /// As the call at `depth` would. `None` is a variable that is unset.
    pub fn evaluate(
        &self,
        expression: &Expression,
        timeline: &Timeline,
        depth: usize,
    ) -> Result<Option<Value>, String> {
        let (program, run) = (&*timeline.program, &timeline.run);
        let snippet = expression.compile(program, run.site_at(program, depth))?;
        if let (Role::Value(None), Some(variable)) = (expression.role, snippet.variable) {
            return Ok(run.variable(program, variable, depth));
        }
        let mut machine = self.0.borrow_mut();
        machine.branch_from(&run.machine, depth, &snippet.code, snippet.entry);
        match machine.run_briefly(&snippet.code, MOST_STEPS, &mut Onlooker { timeline, run }) {
            Stop::Finished => Ok(Some(machine.get(0, snippet.result, snippet.ty))),
            Stop::Fault(fault) => Err(fault.message),
            Stop::Paused | Stop::Waiting => Err("this takes too long to work out".to_owned()),
        }
    }
}

/// Answers questions without using anything up, and refuses everything else.
struct Onlooker<'a> {
    timeline: &'a Timeline,
    run: &'a Run,
}

impl Host for Onlooker<'_> {
    fn perform(&mut self, _: Step, primitive: Primitive, args: Args<'_>) -> Result<Option<Value>, Interrupt> {
        if !primitive.is_question() {
            return Err(
                Fault::new("this would act on the world, and an expression here may only look").into()
            );
        }
        let (mut world, report) = (self.run.world.clone(), &mut Report::default());
        // A real robot is never asked: its last answer stands, or else the model's.
        if let Some(exchanges) = &self.timeline.journal.exchanges
            && let Some(request) = world.request(primitive, args)?
            && let Some(last) =
                exchanges[..self.run.cursor.exchanges].iter().rfind(|it| it.request == request)
            && let Ok(reply) = &last.reply
        {
            return Ok(world.reckon(primitive, &request, reply, report)?);
        }
        Ok(world.perform(primitive, args, report)?)
    }

    fn print(&mut self, _: Step, _: &str) {}

    fn read(&mut self, _: Step, _: &str, _: Type) -> Result<Value, Interrupt> {
        Err(Fault::new("this would read input, and an expression here may only look").into())
    }
}
