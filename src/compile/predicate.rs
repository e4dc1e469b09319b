//! Where procedures have no result: what is a condition, and conditions that a program defines.
//!
//! Such a definition makes one test. Each use of it makes that test in place, so it has no step
//! and no call of its own.

use super::program::{Predicate, Term};
use super::{Checked, Compiler, FunctionId, Reported};
use crate::lang::{Effect, Gist, Standing};
use crate::source::{Diagnostic, Relation};
use crate::syntax::ast::{self, Expr, Node, Stmt};
use crate::syntax::{Kind, SyntaxToken};
use crate::value::{Type, Value};
use crate::vm::Operand;

impl Compiler<'_> {
    pub(super) fn is_condition(&self, expr: &Expr) -> bool {
        let Expr::Call(call) = expr else {
            return matches!(expr, Expr::Unary(_));
        };
        match call.callee().and_then(|name| self.callee(&name)) {
            Some(id) => self.functions[id.index()].predicate.is_some(),
            None => self.language.builtin_for(call).is_some_and(|builtin| {
                matches!(
                    builtin.effect,
                    Effect::IsZero
                        | Effect::World {
                            result: Some(_),
                            ..
                        }
                )
            }),
        }
    }

    pub(super) fn misplaced_condition(&mut self, expr: &Expr) -> Reported {
        let Some(first) = expr.token(|kind| kind != Kind::BlockOpen) else {
            return Reported;
        };
        let lexicon = &self.language.grammar.lexicon;
        let message = format!(
            "`{}` is a condition, so it needs `if` or `{}` before it",
            self.language.full_name(&first),
            lexicon.spelling(Kind::WhileKw).unwrap_or_default()
        );
        self.error(first.text_range(), message)
    }

    /// False if `function` is an ordinary one, whose body is still to be compiled.
    pub(super) fn define_condition(&mut self, function: &ast::Function) -> bool {
        let Some(name) = function
            .name()
            .filter(|_| self.language.rules.defined_conditions)
        else {
            return false;
        };
        let Some(body) = only_expression(function).filter(|body| self.is_condition(body)) else {
            if self
                .language
                .builtin(&self.key(&name))
                .is_some_and(|it| it.standing == Standing::Own)
            {
                let message = format!(
                    "`{}` is a word of the language; only a condition can take its place",
                    name.text()
                );
                self.header_step(function, None, |c| Err(c.error(name.text_range(), message)));
            }
            return false;
        };
        let id = self.function.index();
        self.functions.to_mut()[id].predicate = Some(Predicate::Broken);
        let is_broken = ast::flaw(body.syntax()).is_some();
        self.muted = is_broken;
        // This code never runs. Compiling it reports the mistakes in it.
        let is_sound = self.value(&body, None).is_ok() && !is_broken;
        self.muted = false;
        self.reads.clear();
        if is_sound {
            self.functions.to_mut()[id].predicate = self.reduce(&body).or(Some(Predicate::Broken));
            self.report(Diagnostic::warning(
                name.text_range(),
                "a function whose body is a condition works as one, but is not in this language's definition",
            ));
        }
        true
    }

    /// `arguments` have been compiled.
    pub(super) fn apply_predicate(
        &mut self,
        id: FunctionId,
        name: &SyntaxToken,
        arguments: Vec<Operand>,
    ) -> Checked<Operand> {
        let function = self.functions[id.index()].clone();
        if id == self.function {
            let error = Diagnostic::error(
                name.text_range(),
                format!(
                    "`{}` is a condition, so it cannot call itself",
                    function.name
                ),
            );
            return Err(self.fail(error.with_related(function.declared_at, Relation::Defined)));
        }
        let Some(Predicate::Test {
            is_negated,
            gist,
            terms,
        }) = function.predicate
        else {
            return Err(Reported);
        };
        self.materialise(Type::Bool, |c, if_false| {
            let values = terms.into_iter().map(|term| match term {
                Term::Constant(value) => Ok(Operand::Constant(value)),
                Term::Parameter(index) => arguments.get(index).cloned().ok_or(Reported),
                Term::Global(id) => c.read(id),
                Term::Reading(read) => Ok(c.world(read, Vec::new(), c.out.mark(), Type::Int)),
            });
            let values = values.collect::<Checked<Vec<_>>>()?;
            let holds = match gist {
                Gist::World(question) => c.world(question, values, c.out.mark(), Type::Bool),
                Gist::IsZero | Gist::Nothing => c.is_zero(values)?,
            };
            c.branch_on(holds, name.text_range(), is_negated, if_false)
        })
    }

    pub(super) fn is_zero(&mut self, mut values: Vec<Operand>) -> Checked<Operand> {
        let (value, zero) = (
            values.pop().ok_or(Reported)?,
            Operand::Constant(Value::Int(0)),
        );
        self.materialise(Type::Bool, |c, if_false| {
            c.compare(Kind::NotEq, value, zero, if_false);
            Ok(())
        })
    }

    /// `expr` is known to be sound.
    fn reduce(&mut self, expr: &Expr) -> Option<Predicate> {
        if let Expr::Unary(not) = expr {
            let Predicate::Test {
                is_negated,
                gist,
                terms,
            } = self.reduce(&not.operand()?)?
            else {
                return None;
            };
            return Some(Predicate::Test {
                is_negated: !is_negated,
                gist,
                terms,
            });
        }
        let call = ast::Call::cast(expr.syntax().clone())?;
        let Some(id) = self.callee(&call.callee()?) else {
            let command = self.language.command(expr)?;
            let terms = command
                .values
                .iter()
                .map(|value| self.term(value))
                .collect::<Option<_>>()?;
            return Some(Predicate::Test {
                is_negated: false,
                gist: command.gist,
                terms,
            });
        };
        let (mut inner, arguments) = (
            self.functions[id.index()].predicate.clone()?,
            call.arguments(),
        );
        if let Predicate::Test { terms, .. } = &mut inner {
            for term in terms {
                if let Term::Parameter(index) = *term {
                    *term = self.term(arguments.get(index)?)?;
                }
            }
        }
        Some(inner)
    }

    fn term(&mut self, value: &Expr) -> Option<Term> {
        let token = value.token(|_| true)?;
        Some(match token.kind() {
            Kind::Sensor => Term::Reading(self.language.field(&self.key(&token))?.read),
            Kind::Name => {
                let id = self.resolve(&token).ok()?;
                let variable = &self.variables[id.index()];
                // The parameters are a function's first registers.
                if variable.is_global {
                    Term::Global(id)
                } else {
                    Term::Parameter(variable.reg.index())
                }
            }
            _ => Term::Constant(self.literal(value).ok()?),
        })
    }
}

fn only_expression(function: &ast::Function) -> Option<Expr> {
    let body = function.body()?;
    let mut statements = body.statements();
    match (statements.next()?, statements.next()) {
        (Stmt::ExprStmt(only), None) => only.expr(),
        _ => None,
    }
}
