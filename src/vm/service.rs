//! The instructions that deal with strings or with the host.

use rowan::TextRange;

use super::Reg;
use crate::value::{LineEnd, Type, Value};
use crate::world::Primitive;

#[derive(Clone, Debug)]
pub enum Service {
    CopyText {
        dst: Storage,
        src: Operand,
    },
    GetGlobalText {
        dst: Reg,
        global: Reg,
    },
    Join {
        dst: Reg,
        a: Operand,
        b: Operand,
    },
    TextsEqual {
        dst: Reg,
        a: Operand,
        b: Operand,
    },
    /// Into a string register, or else to the program's output.
    Print {
        dst: Option<Reg>,
        parts: Vec<Operand>,
        end: LineEnd,
    },
    Read {
        dst: Reg,
        name: String,
        ty: Type,
    },
    World {
        dst: Option<Reg>,
        primitive: Primitive,
        args: Vec<Operand>,
    },
    ReadUnset {
        name: String,
        stand_in: String,
    },
    Trace {
        range: TextRange,
        value: Operand,
    },
    Fail(String),
}

#[derive(Clone, Debug)]
pub enum Operand {
    Constant(Value),
    Register(Reg, Type),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
    Local(Reg),
    Global(Reg),
}

impl Service {
    pub(super) fn destination(&self) -> Option<Storage> {
        match *self {
            Service::CopyText { dst, .. } => Some(dst),
            Service::GetGlobalText { dst, .. }
            | Service::Join { dst, .. }
            | Service::TextsEqual { dst, .. }
            | Service::Read { dst, .. } => Some(Storage::Local(dst)),
            Service::Print { dst, .. } | Service::World { dst, .. } => dst.map(Storage::Local),
            Service::ReadUnset { .. } | Service::Trace { .. } | Service::Fail(_) => None,
        }
    }

    /// The same, where another register would do as well.
    pub fn destination_mut(&mut self) -> Option<&mut Reg> {
        match self {
            Service::GetGlobalText { dst, .. }
            | Service::Join { dst, .. }
            | Service::TextsEqual { dst, .. }
            | Service::Read { dst, .. }
            | Service::World { dst: Some(dst), .. } => Some(dst),
            _ => None,
        }
    }
}

impl Storage {
    pub fn reg(self) -> Reg {
        let (Storage::Local(reg) | Storage::Global(reg)) = self;
        reg
    }
}

impl Operand {
    pub(super) fn is_text_register(&self) -> bool {
        matches!(self, Operand::Register(_, Type::Str))
    }

    pub fn ty(&self) -> Type {
        match self {
            Operand::Constant(value) => value.ty(),
            Operand::Register(_, ty) => *ty,
        }
    }
}
