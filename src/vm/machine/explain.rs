//! Puts an arithmetic fault into words, with the values that caused it.

use super::Machine;
use crate::value::{Type, Value};
use crate::vm::{Code, Formula, Op, Operand, Operator};
use crate::world::Fault;

impl Machine {
    /// Why the present instruction has failed.
    #[cold]
    pub(super) fn explain(&self, code: &Code) -> Fault {
        if let Op::Truncate { src, .. } = code.instrs[self.pc.index()].op {
            let number = self.get(self.depth(), src, Type::Float);
            return Fault::new(format!(
                "overflow: {} is too large for an int",
                show(&number)
            ));
        }
        let formulas = &code.formulas[code
            .formulas
            .partition_point(|formula| formula.pc < self.pc)..];
        let mut formulas = formulas.iter().take_while(|formula| formula.pc == self.pc);
        let Some(first) = formulas.next() else {
            return Fault::new("overflow");
        };
        // Of two operations in one instruction, the first is a product that no register gets.
        let product = Some(self.product(first)).filter(|product| product.is_finite());
        let (formula, made) = match (formulas.next(), product) {
            (Some(second), Some(product)) => (second, Some((first.result, Value::Float(product)))),
            _ => (first, None),
        };
        let value = |operand: &Operand| match (operand, &made) {
            (Operand::Register(reg, _), Some((result, product))) if reg == result => {
                product.clone()
            }
            _ => self.operand(operand),
        };
        describe(
            formula.left.as_ref().map(value),
            formula.operator,
            value(&formula.right),
        )
    }

    fn operand(&self, operand: &Operand) -> Value {
        match *operand {
            Operand::Constant(ref value) => value.clone(),
            Operand::Register(reg, ty) => self.get(self.depth(), reg, ty),
        }
    }

    fn product(&self, formula: &Formula) -> f64 {
        let float = |operand: &Operand| f64::from_bits(self.operand(operand).to_word());
        formula.left.as_ref().map_or(-1.0, float) * float(&formula.right)
    }
}

fn describe(left: Option<Value>, operator: Operator, right: Value) -> Fault {
    let sum = match &left {
        Some(left) => format!("{} {operator} {}", show(left), show(&right)),
        None => format!("-({})", show(&right)),
    };
    Fault::new(match (left, operator, right) {
        (_, Operator::Divide | Operator::Remainder, Value::Int(0) | Value::Float(0.0))
        | (Some(Value::Float(0.0)), Operator::Power, _) => format!("division by zero: {sum}"),
        (_, Operator::Power, Value::Int(..0)) => {
            format!("an int cannot have a negative exponent: {sum}; make one side a float")
        }
        (Some(Value::Float(..0.0)), Operator::Power, Value::Float(exponent))
            if exponent.fract() != 0.0 =>
        {
            format!("{sum} is not a real number")
        }
        (.., Value::Int(_)) => format!("overflow: {sum} does not fit in a 64-bit int"),
        _ => format!("overflow: {sum} is too large for a float"),
    })
}

fn show(number: &Value) -> String {
    match number {
        Value::Float(number) => format!("{number:?}"),
        _ => number.to_json().to_string(),
    }
}
