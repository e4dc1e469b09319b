//! A watched expression, and whose variables it means.

use super::expression::{Evaluator, Expression, ExpressionError};
use super::follow::Follow;
use super::team::Member;
use super::timeline::{Run, Seen, Slot, Timeline, Trap};
use crate::compile::{FunctionId, Program, Snippet, Vantage, VariableId};
use crate::value::Step;
use crate::vm::CallId;

pub struct Watch {
    pub expression: Expression,
    /// Where the expression's names are looked up, even while other variables hide them.
    pub vantage: Vantage,
    /// The name of the function whose variables it reads, which is what survives an edit.
    pub function: String,
    /// The depth of the call that it was set in.
    /// Once that call is not known, any call at this depth counts.
    pub depth: Option<usize>,
    /// The call that it was set in. With none, it looks at every call of the function.
    pub call: Option<CallId>,
    function_id: Option<FunctionId>,
    /// The value at the last look, in each open call that had one, outermost first.
    last: Vec<(CallId, Seen)>,
    shared: SharedInputs,
}

/// What a watch reads that is the same for all calls.
/// While this stays as it is, a call that only waits keeps its value.
#[derive(Default)]
struct SharedInputs {
    /// The top-level variables, with their values at the last look.
    variables: Vec<(Slot, Option<Seen>)>,
    reads_world: bool,
}

/// A watch's value has changed, in the call at `depth`.
/// Coming into being is a change, with no value before.
#[derive(Clone)]
pub struct Transition {
    pub depth: usize,
    /// That call, if it waits for another one that the watch is on.
    pub outer_call: Option<CallId>,
    pub from: Option<Seen>,
    pub to: Seen,
}

impl Watch {
    /// A watch on what the call at `depth` sees. If its names mean nothing there, it is on the
    /// variables of the nearest caller that has them, or else on the nearest in the text.
    pub fn new(
        expression: Expression,
        timeline: &Timeline,
        depth: usize,
    ) -> Result<Watch, ExpressionError> {
        let program = &**timeline.program();
        let here = timeline.run().vantage(program, depth);
        let (vantage, depth) = match expression.compile(program, here) {
            Ok(_) => (here, Some(depth)),
            Err(error) => {
                let mut callers = (0..depth)
                    .rev()
                    .map(|depth| timeline.run().vantage(program, depth));
                let found = callers.find(|&caller| expression.compile(program, caller).is_ok());
                (
                    found
                        .or_else(|| expression.nearest_vantage(program, here))
                        .ok_or(error)?,
                    None,
                )
            }
        };
        let function = owner(&expression, vantage, program);
        let depth = if function == FunctionId::MAIN {
            Some(0)
        } else {
            depth
        };
        Ok(Watch {
            expression,
            vantage,
            function: program.function(function).name.clone(),
            depth,
            call: depth
                .filter(|&depth| depth > 0)
                .map(|depth| timeline.run().machine.call_at(depth)),
            function_id: Some(function),
            last: Vec::new(),
            shared: SharedInputs::default(),
        })
    }

    /// A watch that was saved with `program`. The first release did not save the vantage.
    pub fn restore(
        expression: Expression,
        function: String,
        depth: Option<usize>,
        vantage: Option<Vantage>,
        program: &Program,
    ) -> Watch {
        let first_site = || {
            program
                .first_site_of(home(&function, depth, program)?)
                .map(Vantage::Site)
        };
        let vantage = vantage.or_else(first_site).unwrap_or(Vantage::End(None));
        let mut watch = Watch {
            expression,
            vantage,
            function,
            depth,
            call: None,
            function_id: None,
            last: Vec::new(),
            shared: SharedInputs::default(),
        };
        watch.bind(program);
        watch
    }

    /// A variable that it reads, which cannot be named at `here` and is one of several of its name.
    pub fn guessed_variable(&self, program: &Program, here: Vantage) -> Option<VariableId> {
        let (snippet, visible) = (
            self.expression.compile(program, self.vantage).ok()?,
            program.visible(here),
        );
        snippet
            .reads
            .iter()
            .copied()
            .find(|id| !visible.contains(id) && program.has_namesake(*id))
    }

    /// Moves to the same variables in an edited program.
    /// Its call is part of the old run, so that is forgotten.
    pub fn follow(&mut self, follow: &Follow, new: &Program) {
        let site = self.vantage.site().and_then(|site| follow.stand_in(site));
        self.vantage = site.map_or(Vantage::End(None), Vantage::Site);
        self.call = None;
        self.bind(new);
    }

    /// Keeps from now on to the call that is open at its depth, if that is one of its function.
    pub fn attach(&mut self, run: &Run, program: &Program) {
        let depth = self
            .depth
            .filter(|&depth| depth > 0 && self.is_home(depth, run, program));
        self.call = depth.map(|depth| run.machine.call_at(depth));
    }

    /// Lets go of a call that begins after `step`, since a run that goes differently may never make
    /// it.
    pub fn forget_call_after(&mut self, step: Step) {
        self.call.take_if(|call| call.first_step() > step);
    }

    /// Wherever [`Watch::look`] could find something new. `member` is the robot that it is on.
    pub fn traps(&self, member: &Member, timeline: &Timeline) -> Vec<Trap> {
        let program = &*member.program;
        let Ok(snippet) = self.expression.compile(program, self.vantage) else {
            return Vec::new();
        };
        let mut traps: Vec<_> = variables_read(&snippet, program)
            .into_iter()
            .flat_map(|id| member.variable_traps(id, self.depth))
            .collect();
        if snippet.reads_world() {
            traps.extend(timeline.world_traps());
        }
        traps
    }

    /// Takes its present values as those to compare with.
    pub fn prime(&mut self, timeline: &Timeline, evaluator: &Evaluator) {
        let value = |depth| {
            Some((
                timeline.run().machine.call_at(depth),
                self.value(depth, timeline, evaluator)?,
            ))
        };
        self.last = self.depths(0, timeline).filter_map(value).collect();
        self.shared = match self.expression.compile(timeline.program(), self.vantage) {
            Ok(snippet) if self.depth.is_none() => SharedInputs::new(&snippet, timeline),
            _ => SharedInputs::default(),
        };
    }

    /// Takes its present values, and returns the changes since the last look, innermost first.
    pub fn look(&mut self, timeline: &Timeline, evaluator: &Evaluator) -> Vec<Transition> {
        let machine = &timeline.run().machine;
        let open = self
            .last
            .partition_point(|(call, _)| machine.depth_of(*call).is_some());
        self.last.truncate(open);

        // The last step ended in the innermost call, or else in its caller, by making that call.
        let first = if self.shared.update(timeline) {
            0
        } else if timeline.is_at_entry() {
            timeline.depth().saturating_sub(1)
        } else {
            timeline.depth()
        };
        let depths: Vec<_> = self.depths(first, timeline).collect();
        let mut transitions = Vec::new();
        let mut values = Vec::new();
        for &depth in depths.iter().rev() {
            let call = machine.call_at(depth);
            let last = self.last.pop_if(|(last, _)| *last == call);
            let from = last.map(|(_, value)| value);
            let Some(to) = self.value(depth, timeline, evaluator) else {
                continue;
            };
            values.push((call, to.clone()));
            if from.as_ref() != Some(&to) {
                transitions.push(Transition {
                    depth,
                    outer_call: (depths.last() != Some(&depth)).then_some(call),
                    from,
                    to,
                });
            }
        }
        self.last.extend(values.into_iter().rev());
        transitions
    }

    /// Where another expression, such as its condition, looks names up when it fires in the call at
    /// `depth`.
    pub fn vantage_for(
        &self,
        expression: &Expression,
        timeline: &Timeline,
        depth: usize,
    ) -> Vantage {
        if self.can_read(expression, timeline, depth) {
            self.vantage
        } else {
            timeline.run().vantage(timeline.program(), depth)
        }
    }

    /// Finds its function in `program`, and a new vantage there if its own no longer serves.
    fn bind(&mut self, program: &Program) {
        let home = home(&self.function, self.depth, program);
        let serves = |vantage: &Vantage| {
            self.expression.compile(program, *vantage).is_ok()
                // A function that is gone has perhaps been renamed.
                && home.is_none_or(|home| home == owner(&self.expression, *vantage, program))
        };
        let start = home
            .and_then(|home| program.first_site_of(home))
            .map(Vantage::Site);
        let nearest = || {
            self.expression
                .nearest_vantage(program, start.unwrap_or(self.vantage))
        };
        let found = Some(self.vantage)
            .filter(serves)
            .or_else(|| nearest().filter(serves));
        self.function_id = found.map(|vantage| owner(&self.expression, vantage, program));
        self.vantage = found.unwrap_or(Vantage::End(None));
        if let Some(function) = self.function_id {
            self.function.clone_from(&program.function(function).name);
        }
    }

    /// The depths of the open calls that it is on, outermost first.
    /// A watch on every call leaves out those before `first`.
    fn depths(&self, first: usize, timeline: &Timeline) -> impl Iterator<Item = usize> {
        let run = timeline.run();
        let program = &**timeline.program();
        let depths = self
            .depth
            .map_or(first..=timeline.depth(), |depth| depth..=depth);
        depths.filter(move |&depth| {
            self.is_home(depth, run, program)
                && self
                    .call
                    .is_none_or(|call| call == run.machine.call_at(depth))
        })
    }

    fn is_home(&self, depth: usize, run: &Run, program: &Program) -> bool {
        depth <= run.machine.depth()
            && Some(program.function_at(run.vantage(program, depth))) == self.function_id
    }

    /// `None` where it means nothing.
    fn value(&self, depth: usize, timeline: &Timeline, evaluator: &Evaluator) -> Option<Seen> {
        if !self.can_read(&self.expression, timeline, depth) {
            return None;
        }
        evaluator
            .evaluate_from(self.vantage, &self.expression, timeline, depth)
            .ok()
    }

    /// Whether all the variables that `expression` names at the watch's vantage exist in the call
    /// at `depth`.
    fn can_read(&self, expression: &Expression, timeline: &Timeline, depth: usize) -> bool {
        let (run, program) = (timeline.run(), &**timeline.program());
        let exists = |id| run.read(program, run.slot(program, id, depth)).is_some();
        expression
            .compile(program, self.vantage)
            .is_ok_and(|snippet| snippet.reads.iter().copied().all(exists))
    }
}

impl SharedInputs {
    fn new(snippet: &Snippet, timeline: &Timeline) -> SharedInputs {
        let run = timeline.run();
        let program = timeline.program();
        let variables = variables_read(snippet, program)
            .into_iter()
            .filter(|&id| program.variable(id).is_global)
            .map(|id| run.slot(program, id, 0))
            .map(|slot| (slot, run.read(program, slot)));
        SharedInputs {
            variables: variables.collect(),
            reads_world: snippet.reads_world(),
        }
    }

    /// Takes the present values, and returns whether a waiting call's value may have changed.
    fn update(&mut self, timeline: &Timeline) -> bool {
        // The user can set a variable of any call.
        let mut may_differ = self.reads_world || timeline.journal().has_change_at(timeline.step());
        for (slot, last) in &mut self.variables {
            let value = timeline.run().read(timeline.program(), *slot);
            may_differ |= value != *last;
            *last = value;
        }
        may_differ
    }
}

/// The variables that an expression may read, itself or in a call.
fn variables_read(snippet: &Snippet, program: &Program) -> Vec<VariableId> {
    let mut variables = snippet.reads.clone();
    if snippet.makes_calls() {
        variables.extend(program.shared_variables());
    }
    variables.sort();
    variables.dedup();
    variables
}

fn home(function: &str, depth: Option<usize>, program: &Program) -> Option<FunctionId> {
    if depth == Some(0) {
        Some(FunctionId::MAIN)
    } else {
        program.function_named(function)
    }
}

/// The function whose calls have the variables that `expression` names at `vantage`.
fn owner(expression: &Expression, vantage: Vantage, program: &Program) -> FunctionId {
    let reads = expression
        .compile(program, vantage)
        .map(|snippet| snippet.reads.clone())
        .unwrap_or_default();
    let local = reads
        .into_iter()
        .map(|id| program.variable(id))
        .find(|variable| !variable.is_global);
    local.map_or(FunctionId::MAIN, |variable| variable.owner)
}
