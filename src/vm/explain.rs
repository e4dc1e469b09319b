//! Puts an arithmetic fault into words, with the values that caused it.

use super::{Machine, Op, Reg};
use crate::value::{Type, Value};
use crate::world::Fault;

impl Machine {
    #[cold]
    pub(super) fn explain(&self, op: Op) -> Fault {
        let int = |reg: Reg| self.get(self.depth(), reg, Type::Int);
        let float = |reg: Reg| self.get(self.depth(), reg, Type::Float);
        // Of two operations in one instruction, the product comes first.
        let fused = |a: Value, b: Value, rest: &dyn Fn(Value) -> (Value, char, Value)| {
            let product = f64::from_bits(a.to_word()) * f64::from_bits(b.to_word());
            if product.is_finite() { rest(Value::Float(product)) } else { (a, '*', b) }
        };
        let (left, sign, right) = match op {
            Op::Add { a, b, .. } => (int(a), '+', int(b)),
            Op::Sub { a, b, .. } => (int(a), '-', int(b)),
            Op::Mul { a, b, .. } => (int(a), '*', int(b)),
            Op::Div { a, b, .. } => (int(a), '/', int(b)),
            Op::Rem { a, b, .. } | Op::IfMultiple { a, b, .. } | Op::IfNoMultiple { a, b, .. } => {
                (int(a), '%', int(b))
            }
            Op::Pow { a, b, .. } => (int(a), '^', int(b)),
            Op::AddK { a, k, .. } => (int(a), if k < 0 { '-' } else { '+' }, Value::Int(i64::from(k).abs())),
            Op::MulK { a, k, .. } => (int(a), '*', Value::Int(k.into())),
            Op::DivK { a, k, .. } => (int(a), '/', Value::Int(k.into())),
            Op::RemK { a, k, .. } => (int(a), '%', Value::Int(k.into())),
            Op::FAdd { a, b, .. } => (float(a), '+', float(b)),
            Op::FSub { a, b, .. } => (float(a), '-', float(b)),
            Op::FMul { a, b, .. } => (float(a), '*', float(b)),
            Op::FDiv { a, b, .. } => (float(a), '/', float(b)),
            Op::FRem { a, b, .. } => (float(a), '%', float(b)),
            Op::FPow { a, b, .. } => (float(a), '^', float(b)),
            Op::FAddK { a, k, .. } => (float(a), '+', Value::Float(k.into())),
            Op::FMulK { a, k, .. } => (float(a), '*', Value::Float(k.into())),
            Op::FDivK { a, k, .. } => (float(a), '/', Value::Float(k.into())),
            Op::FKSub { k, b, .. } => (Value::Float(k.into()), '-', float(b)),
            Op::FMulAdd { a, b, c, .. } => fused(float(a), float(b), &|product| (product, '+', float(c))),
            Op::FMulSub { a, b, c, .. } => fused(float(a), float(b), &|product| (product, '-', float(c))),
            Op::FSubMul { a, b, c, .. } => fused(float(a), float(b), &|product| (float(c), '-', product)),
            Op::FMulKAdd { a, k, c, .. } => {
                fused(float(a), Value::Float(k.into()), &|product| (float(c), '+', product))
            }
            Op::Truncate { src, .. } => {
                return Fault::new(format!("overflow: {} is too large for an int", show(&float(src))));
            }
            _ => return Fault::new("overflow"),
        };
        let sum = format!("{} {sign} {}", show(&left), show(&right));
        Fault::new(match (left, sign, right) {
            (_, '/' | '%', Value::Int(0) | Value::Float(0.0)) | (Value::Float(0.0), '^', _) => {
                format!("division by zero: {sum}")
            }
            (_, '^', Value::Int(..0)) => {
                format!("an int cannot have a negative exponent: {sum}; make one side a float")
            }
            (Value::Float(..0.0), '^', Value::Float(exponent)) if exponent.fract() != 0.0 => {
                format!("{sum} is not a real number")
            }
            (Value::Int(_), ..) => format!("overflow: {sum} does not fit in a 64-bit int"),
            _ => format!("overflow: {sum} is too large for a float"),
        })
    }
}

fn show(number: &Value) -> String {
    match number {
        Value::Float(number) => format!("{number:?}"),
        _ => number.to_json().to_string(),
    }
}
