//! Arithmetic as the program wrote it, for the message of a fault.

use super::{Operand, Pc, Reg};

/// An operation as the program wrote it.
/// Its instruction may have its operands swapped or negated, or do another operation as well.
#[derive(Clone, Debug)]
pub struct Formula {
    pub pc: Pc,
    /// `None` for a negation.
    pub left: Option<Operand>,
    pub operator: Operator,
    pub right: Operand,
    pub result: Reg,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
pub enum Operator {
    #[strum(to_string = "+")]
    Add,
    #[strum(to_string = "-")]
    Subtract,
    #[strum(to_string = "*")]
    Multiply,
    #[strum(to_string = "/")]
    Divide,
    #[strum(to_string = "%")]
    Remainder,
    #[strum(to_string = "^")]
    Power,
}
