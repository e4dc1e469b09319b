//! Conditions, compiled to jumps: a comparison and its branch are one instruction.

use rowan::TextRange;

use super::constant::{small_float, small_int};
use super::emit::Label;
use super::{Checked, Compiler, Purpose, Reported, advice};
use crate::lang::Truth;
use crate::syntax::Kind;
use crate::syntax::ast::{Expr, Node};
use crate::value::{Type, Value};
use crate::vm::{Op, Operand, Service};

pub(super) fn is_logical(operator: Kind) -> bool {
    operator.is_comparison() || matches!(operator, Kind::And | Kind::Or | Kind::Not)
}

impl Compiler<'_> {
    /// Jumps to `target` if the condition is `when`, and otherwise goes on.
    pub(super) fn branch(&mut self, condition: &Expr, when: bool, target: Label) -> Checked<()> {
        let (condition, mark) = (condition.clone().without_brackets(), self.out.mark());
        let operator = condition
            .operator()
            .filter(|operator| is_logical(operator.kind()));
        let result = match operator {
            // A trace needs the value of every part.
            Some(_) if self.purpose != Purpose::Trace => self.logic(&condition, when, target),
            _ => self.value(&condition, Some(Type::Bool)).and_then(|value| {
                if matches!(condition, Expr::Assign(_)) && value.ty() != Type::Bool {
                    let at = condition
                        .operator()
                        .map_or(condition.range(), |operator| operator.text_range());
                    return Err(self.error(at, "`=` stores a value; to compare, write `==`"));
                }
                let is_no_truth =
                    value.ty() != Type::Bool && self.language.rules.truth == Truth::Strict;
                if is_no_truth && let Some(error) = advice::negated_operand(&condition) {
                    return Err(self.fail(error));
                }
                self.branch_on(value, condition.range(), when, target)
            }),
        };
        self.out.release(mark);
        result
    }

    pub(super) fn truth_value(&mut self, expr: &Expr) -> Checked<Operand> {
        let ty = if self.language.rules.truth == Truth::Numeric {
            Type::Int
        } else {
            Type::Bool
        };
        self.materialise(ty, |c, if_false| c.logic(expr, false, if_false))
    }

    /// 1, unless `test` jumps to the label that it is given.
    pub(super) fn materialise(
        &mut self,
        ty: Type,
        test: impl FnOnce(&mut Self, Label) -> Checked<()>,
    ) -> Checked<Operand> {
        let (mark, if_false, end) = (self.out.mark(), self.out.label(), self.out.label());
        test(self, if_false)?;
        self.out.release(mark);
        let dst = self.out.allocate();
        self.out.op(Op::load(dst, 1));
        self.out.jump(end);
        self.out.place(if_false);
        self.out.op(Op::load(dst, 0));
        self.out.place(end);
        Ok(Operand::Register(dst, ty))
    }

    pub(super) fn branch_on(
        &mut self,
        value: Operand,
        range: TextRange,
        when: bool,
        target: Label,
    ) -> Checked<()> {
        let ty = value.ty();
        if ty != Type::Bool && self.language.rules.truth == Truth::Strict {
            let advice = if ty.is_number() {
                "; compare it with something"
            } else {
                ""
            };
            return Err(self.error(
                range,
                format!(
                    "a condition must be true or false, but this is {}{advice}",
                    self.a(ty)
                ),
            ));
        }
        self.compare(
            if when { Kind::NotEq } else { Kind::EqEq },
            value,
            Operand::Constant(ty.zero()),
            target,
        );
        Ok(())
    }

    fn logic(&mut self, expr: &Expr, when: bool, target: Label) -> Checked<()> {
        let operator = expr.operator().ok_or(Reported)?;
        match (operator.kind(), expr.operands()) {
            (Kind::Not, (Some(inner), _)) => self.branch(&inner, !when, target),
            (Kind::And | Kind::Or, (Some(left), Some(right))) => {
                // The value of the left side that settles the whole.
                let settles = operator.kind() == Kind::Or;
                let past = self.out.label();
                let first =
                    self.branch(&left, settles, if settles == when { target } else { past });
                let second = self.branch(&right, when, target);
                self.out.place(past);
                first.and(second)
            }
            (comparison, _) if comparison.is_comparison() => {
                let (a, b) = self.operands(expr)?;
                let (a, b) = self.comparable(comparison, operator.text_range(), a, b)?;
                self.compare(
                    if when {
                        comparison
                    } else {
                        opposite(comparison)
                    },
                    a,
                    b,
                    target,
                );
                Ok(())
            }
            _ => Err(Reported),
        }
    }

    fn comparable(
        &mut self,
        comparison: Kind,
        range: TextRange,
        a: Operand,
        b: Operand,
    ) -> Checked<(Operand, Operand)> {
        let (a, b) = (self.numeric(a), self.numeric(b));
        let is_equality = matches!(comparison, Kind::EqEq | Kind::NotEq);
        let sign = self
            .language
            .grammar
            .lexicon
            .spelling(comparison)
            .unwrap_or_default();
        match (a.ty(), b.ty()) {
            (left, right) if left.is_number() && right.is_number() => Ok(self.unify(a, b)),
            (left, right) if left != right => Err(self.error(
                range,
                format!(
                    "`{sign}` cannot compare {} with {}",
                    self.a(left),
                    self.a(right)
                ),
            )),
            (ty, _) if is_equality || ty == Type::Char => {
                self.warn_if_only_for_numbers(
                    range,
                    "this works, but the language compares only numbers",
                );
                Ok((a, b))
            }
            (ty, _) => Err(self.error(
                range,
                format!("`{sign}` cannot put {} before or after another", self.a(ty)),
            )),
        }
    }

    /// Jumps if the comparison holds. Both sides have the same type.
    pub(super) fn compare(&mut self, comparison: Kind, a: Operand, b: Operand, target: Label) {
        match (&a, &b) {
            _ if a.ty() == Type::Str => {
                let equal =
                    self.out
                        .compute_by(self.out.mark(), Type::Bool, |dst| Service::TextsEqual {
                            dst,
                            a,
                            b,
                        });
                self.compare(
                    opposite(comparison),
                    equal,
                    Operand::Constant(Value::Bool(false)),
                    target,
                );
            }
            (Operand::Constant(_), Operand::Register(..)) => {
                self.compare(mirrored(comparison), b, a, target)
            }
            _ if a.ty() == Type::Float => self.compare_floats(comparison, a, b, target),
            _ => self.compare_words(comparison, a, b, target),
        }
    }

    fn compare_words(&mut self, comparison: Kind, a: Operand, b: Operand, Label(to): Label) {
        let a = self.out.in_register(a);
        let op = if let Some(k) = small_int(&b) {
            match comparison {
                Kind::Lt => Op::IfLtK { a, k, to },
                Kind::LtEq => Op::IfLtK { a, k: k + 1, to },
                Kind::Gt => Op::IfGtK { a, k, to },
                Kind::GtEq => Op::IfGtK { a, k: k - 1, to },
                Kind::EqEq => Op::IfEqK { a, k, to },
                _ => Op::IfNeK { a, k, to },
            }
        } else {
            let b = self.out.in_register(b);
            match comparison {
                Kind::Lt => Op::IfLt { a, b, to },
                Kind::LtEq => Op::IfLe { a, b, to },
                Kind::Gt => Op::IfLt { a: b, b: a, to },
                Kind::GtEq => Op::IfLe { a: b, b: a, to },
                Kind::EqEq => Op::IfEq { a, b, to },
                _ => Op::IfNe { a, b, to },
            }
        };
        self.out.op(op);
    }

    fn compare_floats(&mut self, comparison: Kind, a: Operand, b: Operand, Label(to): Label) {
        let a = self.out.in_register(a);
        let op = match (comparison, small_float(&b)) {
            (Kind::Lt, Some(k)) => Op::IfFLtK { a, k, to },
            (Kind::LtEq, Some(k)) => Op::IfFLeK { a, k, to },
            (Kind::Gt, Some(k)) => Op::IfFGtK { a, k, to },
            (Kind::GtEq, Some(k)) => Op::IfFGeK { a, k, to },
            _ => {
                let b = self.out.in_register(b);
                match comparison {
                    Kind::Lt => Op::IfFLt { a, b, to },
                    Kind::LtEq => Op::IfFLe { a, b, to },
                    Kind::Gt => Op::IfFLt { a: b, b: a, to },
                    Kind::GtEq => Op::IfFLe { a: b, b: a, to },
                    Kind::EqEq => Op::IfFEq { a, b, to },
                    _ => Op::IfFNe { a, b, to },
                }
            }
        };
        self.out.op(op);
    }
}

fn opposite(comparison: Kind) -> Kind {
    match comparison {
        Kind::Lt => Kind::GtEq,
        Kind::LtEq => Kind::Gt,
        Kind::Gt => Kind::LtEq,
        Kind::GtEq => Kind::Lt,
        Kind::EqEq => Kind::NotEq,
        _ => Kind::EqEq,
    }
}

/// The same comparison with its sides swapped.
fn mirrored(comparison: Kind) -> Kind {
    match comparison {
        Kind::Lt => Kind::Gt,
        Kind::LtEq => Kind::GtEq,
        Kind::Gt => Kind::Lt,
        Kind::GtEq => Kind::LtEq,
        same => same,
    }
}
