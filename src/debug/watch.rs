//! A watched expression, and whose variables it means.

use super::expression::{Evaluator, Expression};
use super::timeline::Timeline;
use crate::compile::{FunctionId, Program, Vantage};
use crate::value::Value;

pub struct Watch {
    pub expression: Expression,
    pub function: String,
    /// One call of the function, or else whichever is innermost.
    pub depth: Option<usize>,
    /// Its names mean what they do there, even where others hide them.
    pub vantage: Vantage,
    function_id: Option<FunctionId>,
    /// Its call's depth and its value one step ago, if it had one.
    last: Option<(usize, Seen)>,
}

/// A value, or `None` for unset.
pub type Seen = Option<Value>;

impl Watch {
    pub fn new(
        expression: Expression,
        function: &str,
        depth: Option<usize>,
        vantage: Vantage,
        program: &Program,
    ) -> Watch {
        let mut watch = Watch {
            expression,
            function: function.to_owned(),
            depth,
            vantage,
            function_id: None,
            last: None,
        };
        watch.bind(program);
        watch
    }

    /// Finds its function in `program`, and a new vantage there if its own no longer serves.
    pub fn bind(&mut self, program: &Program) {
        const MOST_TRIED: usize = 2_000;
        self.expression.forget();
        self.function_id = if self.depth == Some(0) {
            Some(FunctionId::MAIN)
        } else {
            program.function_named(&self.function)
        };
        let is_home = |vantage: &Vantage| Some(program.function_at(*vantage)) == self.function_id;
        let others =
            program.sites_in_text_order().iter().copied().map(Vantage::Site).chain([Vantage::End(None)]);
        let mut vantages = [self.vantage].into_iter().chain(others).filter(is_home).take(MOST_TRIED);
        self.vantage = vantages
            .find(|&vantage| self.expression.compile(program, vantage).is_ok())
            .unwrap_or(Vantage::End(None));
    }

    /// Takes its present value. If that is a change since the last look, returns the call's depth, the value before
    /// and the value now. Coming into being is a change, with no value before.
    pub fn look(
        &mut self,
        timeline: &Timeline,
        evaluator: &Evaluator,
    ) -> Option<(usize, Option<Seen>, Seen)> {
        let now = self.value(timeline, evaluator);
        let before = std::mem::replace(&mut self.last, now.clone());
        match (before, now?) {
            (Some((was, from)), (depth, to)) if was == depth => {
                (from != to).then_some((depth, Some(from), to))
            }
            // Back in an outer call, whose variables were there all along.
            (Some((was, _)), (depth, _)) if was > depth => None,
            (_, (depth, to)) => Some((depth, None, to)),
        }
    }

    /// `None` where it means nothing.
    fn value(&self, timeline: &Timeline, evaluator: &Evaluator) -> Option<(usize, Seen)> {
        let program = &*timeline.program;
        let site = |depth| timeline.run.vantage(program, depth);
        let is_home = |&depth: &usize| {
            depth <= timeline.depth() && Some(program.function_at(site(depth))) == self.function_id
        };
        let depth = self
            .depth
            .map_or_else(|| (0..=timeline.depth()).rfind(is_home), |depth| Some(depth).filter(is_home))?;
        let snippet = self.expression.compile(program, self.vantage).ok()?;
        snippet.reads.iter().all(|&id| program.is_in_scope(id, site(depth))).then_some(())?;
        Some((depth, evaluator.evaluate_from(self.vantage, &self.expression, timeline, depth).ok()?))
    }
}
