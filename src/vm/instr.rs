//! Typed register bytecode.
//!
//! A register is 64 bits with no tag: the instruction says what they mean. A string lives in a
//! second bank, under the same number. Whatever is not arithmetic or a jump is a
//! [`Service`](super::Service).

#[derive(Clone, Copy, Debug)]
pub struct Instr {
    pub op: Op,
    /// The step that begins with this instruction, or [`SiteId::NONE`].
    /// So a step costs no instruction of its own.
    pub begins: SiteId,
}

/// Counts from the base of the current call.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Reg(pub u16);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Pc(pub u32);

/// A place in the program where a step can begin.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SiteId(pub u32);

#[derive(Clone, Copy, Debug)]
pub struct ServiceId(pub u32);

/// `K` marks a constant operand, and `F` floats.
/// Floats are always finite, so any comparison can be inverted.
#[derive(Clone, Copy, Debug)]
#[rustfmt::skip]
pub enum Op {
    Nop,
    /// Loads a constant. It is in halves, which keeps every instruction small.
    Load { dst: Reg, low: u32, high: u32 },
    Move { dst: Reg, src: Reg },
    /// Moves `a` to `dst`, and then `b` to the register after it.
    MovePair { dst: Reg, a: Reg, b: Reg },
    /// A global is a register of the main program, whose base is 0.
    GetGlobal { dst: Reg, global: Reg },
    SetGlobal { global: Reg, src: Reg },

    Add { dst: Reg, a: Reg, b: Reg }, Sub { dst: Reg, a: Reg, b: Reg }, Mul { dst: Reg, a: Reg, b: Reg },
    Div { dst: Reg, a: Reg, b: Reg }, Rem { dst: Reg, a: Reg, b: Reg }, Pow { dst: Reg, a: Reg, b: Reg },
    AddK { dst: Reg, a: Reg, k: i32 }, MulK { dst: Reg, a: Reg, k: i32 },
    DivK { dst: Reg, a: Reg, k: i32 }, RemK { dst: Reg, a: Reg, k: i32 },

    FAdd { dst: Reg, a: Reg, b: Reg }, FSub { dst: Reg, a: Reg, b: Reg }, FMul { dst: Reg, a: Reg, b: Reg },
    FDiv { dst: Reg, a: Reg, b: Reg }, FRem { dst: Reg, a: Reg, b: Reg }, FPow { dst: Reg, a: Reg, b: Reg },
    /// Only for a constant that single precision holds exactly.
    FAddK { dst: Reg, a: Reg, k: f32 }, FMulK { dst: Reg, a: Reg, k: f32 }, FDivK { dst: Reg, a: Reg, k: f32 },
    FKSub { dst: Reg, k: f32, b: Reg },
    /// `a * b + c`, `a * b - c`, `c - a * b` and `a * k + c`, each rounded twice as the two
    /// operations would be.
    FMulAdd { dst: Reg, a: Reg, b: Reg, c: Reg }, FMulSub { dst: Reg, a: Reg, b: Reg, c: Reg },
    FSubMul { dst: Reg, a: Reg, b: Reg, c: Reg }, FMulKAdd { dst: Reg, a: Reg, k: f32, c: Reg },
    Widen { dst: Reg, src: Reg },
    Truncate { dst: Reg, src: Reg },

    Jump { to: Pc },
    IfLt { a: Reg, b: Reg, to: Pc }, IfLe { a: Reg, b: Reg, to: Pc },
    IfEq { a: Reg, b: Reg, to: Pc }, IfNe { a: Reg, b: Reg, to: Pc },
    IfLtK { a: Reg, k: i32, to: Pc }, IfGtK { a: Reg, k: i32, to: Pc },
    IfEqK { a: Reg, k: i32, to: Pc }, IfNeK { a: Reg, k: i32, to: Pc },
    IfMultiple { a: Reg, b: Reg, to: Pc }, IfNoMultiple { a: Reg, b: Reg, to: Pc },
    IfFLt { a: Reg, b: Reg, to: Pc }, IfFLe { a: Reg, b: Reg, to: Pc },
    IfFEq { a: Reg, b: Reg, to: Pc }, IfFNe { a: Reg, b: Reg, to: Pc },
    IfFLtK { a: Reg, k: f32, to: Pc }, IfFLeK { a: Reg, k: f32, to: Pc },
    IfFGtK { a: Reg, k: f32, to: Pc }, IfFGeK { a: Reg, k: f32, to: Pc },

    /// The arguments are in `base` and up, which become the callee's first registers.
    /// `resume` counts in the code, and not in an image, since the call may outlast that.
    Call { base: Reg, to: Pc, resume: Pc },
    /// The value goes to the callee's first register.
    Return { src: Reg },
    Service(ServiceId),
    Halt,

    // Only in an image, for the debugger.
    Trap,
    /// Ends the budget with this step.
    Alert,
    IfDepthNe { depth: u32, to: Pc },
    Probe { dst: Reg, probe: u32 },

    // Only in fast code: pairs, named for their halves. To count is to add `k` in place.
    CountIfLtK { a: Reg, k: i32, limit: i32, to: Pc },
    CountIfLt { a: Reg, k: i32, limit: Reg, to: Pc },
    CountIfLe { a: Reg, k: i32, limit: Reg, to: Pc },
    MoveMove { dst: [Reg; 2], src: [Reg; 2] },
    AddKCall { base: Reg, a: Reg, k: i16, to: Pc, resume: Pc },
    MovePairCall { base: Reg, a: Reg, b: Reg, to: Pc, resume: Pc },
    AddReturn { a: Reg, b: Reg },
    FMulFMulAdd { dst: Reg, a: Reg, b: Reg, c: Reg, d: Reg },
    FMulFSubMul { dst: Reg, a: Reg, b: Reg, c: Reg, d: Reg },
}

impl Instr {
    pub(super) fn new(op: Op) -> Instr {
        Instr {
            op,
            begins: SiteId::NONE,
        }
    }
}

impl Op {
    pub fn load(dst: Reg, word: u64) -> Op {
        Op::Load {
            dst,
            low: word as u32,
            high: (word >> 32) as u32,
        }
    }

    /// How many instructions it stands for.
    #[rustfmt::skip]
    pub(super) fn width(self) -> usize {
        use Op::*;
        match self {
            CountIfLtK { .. } | CountIfLt { .. } | CountIfLe { .. } | MoveMove { .. }
            | AddKCall { .. } | MovePairCall { .. } | AddReturn { .. }
            | FMulFMulAdd { .. } | FMulFSubMul { .. } => 2,
            _ => 1,
        }
    }

    pub fn target(mut self) -> Option<Pc> {
        self.target_mut().copied()
    }

    pub fn destination(mut self) -> Option<Reg> {
        self.destination_mut().copied()
    }

    #[rustfmt::skip]
    pub fn target_mut(&mut self) -> Option<&mut Pc> {
        use Op::*;
        match self {
            Jump { to } | Call { to, .. } | IfDepthNe { to, .. }
            | AddKCall { to, .. } | MovePairCall { to, .. }
            | CountIfLtK { to, .. } | CountIfLt { to, .. } | CountIfLe { to, .. }
            | IfLt { to, .. } | IfLe { to, .. } | IfEq { to, .. } | IfNe { to, .. }
            | IfLtK { to, .. } | IfGtK { to, .. } | IfEqK { to, .. } | IfNeK { to, .. }
            | IfMultiple { to, .. } | IfNoMultiple { to, .. }
            | IfFLt { to, .. } | IfFLe { to, .. } | IfFEq { to, .. } | IfFNe { to, .. }
            | IfFLtK { to, .. } | IfFLeK { to, .. } | IfFGtK { to, .. } | IfFGeK { to, .. } => Some(to),
            _ => None,
        }
    }

    #[rustfmt::skip]
    pub fn destination_mut(&mut self) -> Option<&mut Reg> {
        use Op::*;
        match self {
            Load { dst, .. } | Move { dst, .. } | GetGlobal { dst, .. } | Widen { dst, .. } | Truncate { dst, .. }
            | Add { dst, .. } | Sub { dst, .. } | Mul { dst, .. } | Div { dst, .. } | Rem { dst, .. } | Pow { dst, .. }
            | AddK { dst, .. } | MulK { dst, .. } | DivK { dst, .. } | RemK { dst, .. }
            | FAdd { dst, .. } | FSub { dst, .. } | FMul { dst, .. } | FDiv { dst, .. } | FRem { dst, .. }
            | FPow { dst, .. } | FAddK { dst, .. } | FMulK { dst, .. } | FDivK { dst, .. } | FKSub { dst, .. }
            | FMulAdd { dst, .. } | FMulSub { dst, .. } | FSubMul { dst, .. } | FMulKAdd { dst, .. } => Some(dst),
            _ => None,
        }
    }
}

impl SiteId {
    pub const NONE: SiteId = SiteId(u32::MAX);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Pc {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Reg {
    pub fn index(self) -> usize {
        self.0.into()
    }
}
