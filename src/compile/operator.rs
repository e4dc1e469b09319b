//! Arithmetic, and the joining of strings.

use rowan::TextRange;

use super::constant::{as_int, small_float, small_int};
use super::{Checked, Compiler, Reported, advice};
use crate::lang::{Tolerance, Truth};
use crate::source::Diagnostic;
use crate::syntax::Kind;
use crate::syntax::ast::{Expr, Node};
use crate::value::{Type, Value};
use crate::vm::{Op, Operand, Operator, Reg, Service};

impl Compiler<'_> {
    pub(super) fn arithmetic_value(&mut self, expr: &Expr) -> Checked<Operand> {
        let (operator, mark) = (expr.operator().ok_or(Reported)?, self.out.mark());
        let Expr::Unary(unary) = expr else {
            let (a, b) = self.operands(expr)?;
            let reported = self.diagnostics.len();
            let result = self.arithmetic(operator.kind(), operator.text_range(), a, b, mark);
            if let (Err(Reported), Some(error)) = (&result, self.diagnostics.get_mut(reported)) {
                advice::printed_sum(expr, self.language, error);
            }
            return result;
        };
        let value = self.value(&unary.operand().ok_or(Reported)?, None)?;
        let value = self.numeric(value);
        if !value.ty().is_number() {
            return Err(self.error(
                expr.range(),
                format!(
                    "only a number takes a sign, but this is {}",
                    self.a(value.ty())
                ),
            ));
        }
        if operator.kind() == Kind::Plus {
            return Ok(value);
        }
        let (value, minus_one) = self.unify(value, Operand::Constant(Value::Int(-1)));
        let negated = self.calculate(Operator::Multiply, value.clone(), minus_one, mark);
        self.out.formula(None, Operator::Subtract, value, mark);
        Ok(negated)
    }

    /// `a` and `b` may be in the registers from `mark` up, which are free afterwards.
    pub(super) fn arithmetic(
        &mut self,
        operator: Kind,
        range: TextRange,
        a: Operand,
        b: Operand,
        mark: Reg,
    ) -> Checked<Operand> {
        let (a, b) = (self.numeric(a), self.numeric(b));
        if (operator, a.ty(), b.ty()) == (Kind::Plus, Type::Str, Type::Str) {
            self.warn_if_only_for_numbers(
                range,
                "joining strings works, but the language defines `+` only for numbers",
            );
            return Ok(self
                .out
                .compute_by(mark, Type::Str, |dst| Service::Join { dst, a, b }));
        }
        if !a.ty().is_number() || !b.ty().is_number() {
            let sign = self
                .language
                .grammar
                .lexicon
                .spelling(operator)
                .unwrap_or_default();
            let needs = if operator == Kind::Plus {
                "two numbers or two strings"
            } else {
                "two numbers"
            };
            return Err(self.error(
                range,
                format!(
                    "`{sign}` needs {needs}, but has {} and {}",
                    self.a(a.ty()),
                    self.a(b.ty())
                ),
            ));
        }
        let operator = match operator {
            Kind::Plus => Operator::Add,
            Kind::Minus => Operator::Subtract,
            Kind::Star => Operator::Multiply,
            Kind::Slash => Operator::Divide,
            Kind::Percent => Operator::Remainder,
            _ => Operator::Power,
        };
        let (a, b) = self.unify(a, b);
        let result = self.calculate(operator, a.clone(), b.clone(), mark);
        self.out.formula(Some(a), operator, b, mark);
        Ok(result)
    }

    /// Both operands have the same type of number.
    fn calculate(
        &mut self,
        operator: Operator,
        mut a: Operand,
        mut b: Operand,
        mark: Reg,
    ) -> Operand {
        if matches!(
            (operator, &a),
            (Operator::Add | Operator::Multiply, Operand::Constant(_))
        ) {
            std::mem::swap(&mut a, &mut b);
        }
        if let (Operator::Subtract, Some(k), &Operand::Register(b, ty)) =
            (operator, small_float(&a), &b)
        {
            return self.out.compute(mark, ty, |_, dst| Op::FKSub { dst, k, b });
        }
        let (ty, a) = (a.ty(), self.out.in_register(a));
        if let Some(op) = with_constant(operator, mark, a, &b) {
            return self.out.compute(mark, ty, |_, _| op);
        }
        let b = self.out.in_register(b);
        self.out
            .compute(mark, ty, |_, dst| with_registers(operator, ty, dst, a, b))
    }

    /// A bool as an int, where the language allows that.
    pub(super) fn numeric(&self, value: Operand) -> Operand {
        if value.ty() == Type::Bool && self.language.rules.truth == Truth::Loose {
            as_int(value)
        } else {
            value
        }
    }

    /// Two numbers as the same type.
    pub(super) fn unify(&mut self, a: Operand, b: Operand) -> (Operand, Operand) {
        if a.ty() == b.ty() {
            (a, b)
        } else {
            (self.widen(a), self.widen(b))
        }
    }

    pub(super) fn warn_if_only_for_numbers(&mut self, range: TextRange, message: &str) {
        if self.language.rules.non_numeric_operators == Tolerance::Warn {
            self.report(Diagnostic::warning(range, message));
        }
    }
}

fn with_constant(operator: Operator, dst: Reg, a: Reg, b: &Operand) -> Option<Op> {
    if let Some(k) = small_float(b) {
        return match operator {
            Operator::Add => Some(Op::FAddK { dst, a, k }),
            Operator::Subtract => Some(Op::FAddK { dst, a, k: -k }),
            Operator::Multiply => Some(Op::FMulK { dst, a, k }),
            Operator::Divide => Some(Op::FDivK { dst, a, k }),
            _ => None,
        };
    }
    let k = small_int(b)?;
    match operator {
        Operator::Add => Some(Op::AddK { dst, a, k }),
        Operator::Subtract => Some(Op::AddK { dst, a, k: -k }),
        Operator::Multiply => Some(Op::MulK { dst, a, k }),
        Operator::Divide => Some(Op::DivK { dst, a, k }),
        Operator::Remainder => Some(Op::RemK { dst, a, k }),
        _ => None,
    }
}

fn with_registers(operator: Operator, ty: Type, dst: Reg, a: Reg, b: Reg) -> Op {
    let (int, float) = match operator {
        Operator::Add => (Op::Add { dst, a, b }, Op::FAdd { dst, a, b }),
        Operator::Subtract => (Op::Sub { dst, a, b }, Op::FSub { dst, a, b }),
        Operator::Multiply => (Op::Mul { dst, a, b }, Op::FMul { dst, a, b }),
        Operator::Divide => (Op::Div { dst, a, b }, Op::FDiv { dst, a, b }),
        Operator::Remainder => (Op::Rem { dst, a, b }, Op::FRem { dst, a, b }),
        Operator::Power => (Op::Pow { dst, a, b }, Op::FPow { dst, a, b }),
    };
    if ty == Type::Float { float } else { int }
}
