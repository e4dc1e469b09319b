//! Operands that fit inside an instruction, or that change their type with none.

use crate::value::{Type, Value};
use crate::vm::Operand;

/// A constant that fits in an instruction, with room to negate it or to add or take one.
pub(super) fn small_int(operand: &Operand) -> Option<i32> {
    match operand {
        Operand::Constant(value) if value.ty() != Type::Float => {
            i32::try_from(value.to_word() as i64)
                .ok()
                .filter(|k| k.unsigned_abs() < i32::MAX as u32)
        }
        _ => None,
    }
}

pub(super) fn small_float(operand: &Operand) -> Option<f32> {
    match *operand {
        Operand::Constant(Value::Float(number)) if f64::from(number as f32) == number => {
            Some(number as f32)
        }
        _ => None,
    }
}

/// A bool's register already holds 1 or 0.
pub(super) fn as_int(value: Operand) -> Operand {
    match value {
        Operand::Constant(value) => Operand::Constant(Value::Int(value.to_word() as i64)),
        Operand::Register(reg, _) => Operand::Register(reg, Type::Int),
    }
}
