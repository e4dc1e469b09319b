//! The fast loop: arithmetic, jumps and calls. It leaves for anything else, so that it stays small.

use std::cell::Cell;

use super::{Budget, CallId, Caller, Machine, WINDOW};
use crate::limits;
use crate::vm::{Instr, Op, Pc, Reg, ServiceId};

/// Why the loop ended. The machine's `pc` is at the instruction in question.
pub(super) enum Exit {
    Spent,
    /// A return has gone through the budget's floor.
    Returned,
    Trap,
    Halt,
    Service(ServiceId),
    Arithmetic,
    TooDeep,
    /// The register file must grow before this instruction can run.
    NoWindow,
}

/// The current call's registers.
/// They are cells because globals are reached through the same memory.
#[derive(Clone, Copy)]
struct Registers<'a>(&'a [Cell<u64>; WINDOW]);

impl Machine {
    #[inline(never)]
    pub(super) fn execute(&mut self, instrs: &[Instr], budget: &mut Budget) -> Exit {
        let words = Cell::from_mut(self.words.as_mut_slice()).as_slice_of_cells();
        let window = |base: usize| words.get(base..)?.first_chunk().map(Registers);
        let (Some(globals), Some(mut regs)) = (window(0), window(self.base)) else {
            return Exit::NoWindow;
        };
        let visits = self.visits.as_mut_slice();
        budget.until = budget.until.max(self.steps);
        let mut fuel = budget.until.since(self.steps);
        let mut pc = self.pc.index();

        let exit = loop {
            let Some(instr) = instrs.get(pc) else {
                break Exit::Halt;
            };
            if let Some(visits) = visits.get_mut(instr.begins.index()) {
                if fuel == 0 {
                    break Exit::Spent;
                }
                fuel -= 1;
                *visits += 1;
            }
            macro_rules! checked {
                ($result:expr) => {{
                    let Some(result) = $result else {
                        break Exit::Arithmetic;
                    };
                    result
                }};
            }
            macro_rules! int {
                ($dst:expr, $result:expr) => {
                    regs.set($dst, checked!($result) as u64)
                };
            }
            macro_rules! float {
                ($dst:expr, $result:expr) => {{
                    let result: f64 = $result;
                    int!($dst, result.is_finite().then_some(result.to_bits()))
                }};
            }
            macro_rules! jump_if {
                ($condition:expr, $to:expr) => {
                    if $condition {
                        pc = $to.index();
                        continue;
                    }
                };
            }
            match instr.op {
                Op::Nop => {}
                Op::Load { dst, low, high } => {
                    regs.set(dst, u64::from(high) << 32 | u64::from(low))
                }
                Op::Move { dst, src } => regs.set(dst, regs.word(src)),
                Op::MovePair { dst, a, b } => {
                    regs.set(dst, regs.word(a));
                    regs.set(Reg(dst.0.wrapping_add(1)), regs.word(b));
                }
                Op::GetGlobal { dst, global } => regs.set(dst, globals.word(global)),
                Op::SetGlobal { global, src } => globals.set(global, regs.word(src)),

                Op::Add { dst, a, b } => int!(dst, regs.int(a).checked_add(regs.int(b))),
                Op::Sub { dst, a, b } => int!(dst, regs.int(a).checked_sub(regs.int(b))),
                Op::Mul { dst, a, b } => int!(dst, regs.int(a).checked_mul(regs.int(b))),
                Op::Div { dst, a, b } => int!(dst, regs.int(a).checked_div(regs.int(b))),
                Op::Rem { dst, a, b } => int!(dst, remainder(regs.int(a), regs.int(b))),
                Op::Pow { dst, a, b } => int!(dst, power(regs.int(a), regs.int(b))),
                Op::AddK { dst, a, k } => int!(dst, regs.int(a).checked_add(k.into())),
                Op::MulK { dst, a, k } => int!(dst, regs.int(a).checked_mul(k.into())),
                Op::DivK { dst, a, k } => int!(dst, regs.int(a).checked_div(k.into())),
                Op::RemK { dst, a, k } => int!(dst, remainder(regs.int(a), k.into())),

                Op::FAdd { dst, a, b } => float!(dst, regs.float(a) + regs.float(b)),
                Op::FSub { dst, a, b } => float!(dst, regs.float(a) - regs.float(b)),
                Op::FMul { dst, a, b } => float!(dst, regs.float(a) * regs.float(b)),
                Op::FDiv { dst, a, b } => float!(dst, regs.float(a) / regs.float(b)),
                Op::FRem { dst, a, b } => float!(dst, regs.float(a) % regs.float(b)),
                Op::FPow { dst, a, b } => float!(dst, regs.float(a).powf(regs.float(b))),
                Op::FAddK { dst, a, k } => float!(dst, regs.float(a) + f64::from(k)),
                Op::FMulK { dst, a, k } => float!(dst, regs.float(a) * f64::from(k)),
                Op::FDivK { dst, a, k } => float!(dst, regs.float(a) / f64::from(k)),
                Op::FKSub { dst, k, b } => float!(dst, f64::from(k) - regs.float(b)),
                Op::FMulAdd { dst, a, b, c } => {
                    float!(dst, regs.float(a) * regs.float(b) + regs.float(c))
                }
                Op::FMulSub { dst, a, b, c } => {
                    float!(dst, regs.float(a) * regs.float(b) - regs.float(c))
                }
                Op::FSubMul { dst, a, b, c } => {
                    float!(dst, regs.float(c) - regs.float(a) * regs.float(b))
                }
                Op::FMulKAdd { dst, a, k, c } => {
                    float!(dst, regs.float(a) * f64::from(k) + regs.float(c))
                }
                Op::Widen { dst, src } => regs.set(dst, (regs.int(src) as f64).to_bits()),
                Op::Truncate { dst, src } => int!(dst, truncate(regs.float(src))),

                Op::Jump { to } => jump_if!(true, to),
                Op::IfLt { a, b, to } => jump_if!(regs.int(a) < regs.int(b), to),
                Op::IfLe { a, b, to } => jump_if!(regs.int(a) <= regs.int(b), to),
                Op::IfEq { a, b, to } => jump_if!(regs.int(a) == regs.int(b), to),
                Op::IfNe { a, b, to } => jump_if!(regs.int(a) != regs.int(b), to),
                Op::IfLtK { a, k, to } => jump_if!(regs.int(a) < k.into(), to),
                Op::IfGtK { a, k, to } => jump_if!(regs.int(a) > k.into(), to),
                Op::IfEqK { a, k, to } => jump_if!(regs.int(a) == i64::from(k), to),
                Op::IfNeK { a, k, to } => jump_if!(regs.int(a) != i64::from(k), to),
                Op::IfMultiple { a, b, to } => {
                    jump_if!(checked!(remainder(regs.int(a), regs.int(b))) == 0, to)
                }
                Op::IfNoMultiple { a, b, to } => {
                    jump_if!(checked!(remainder(regs.int(a), regs.int(b))) != 0, to)
                }
                Op::IfFLt { a, b, to } => jump_if!(regs.float(a) < regs.float(b), to),
                Op::IfFLe { a, b, to } => jump_if!(regs.float(a) <= regs.float(b), to),
                Op::IfFEq { a, b, to } => jump_if!(regs.float(a) == regs.float(b), to),
                Op::IfFNe { a, b, to } => jump_if!(regs.float(a) != regs.float(b), to),
                Op::IfFLtK { a, k, to } => jump_if!(regs.float(a) < k.into(), to),
                Op::IfFLeK { a, k, to } => jump_if!(regs.float(a) <= k.into(), to),
                Op::IfFGtK { a, k, to } => jump_if!(regs.float(a) > k.into(), to),
                Op::IfFGeK { a, k, to } => jump_if!(regs.float(a) >= k.into(), to),

                Op::Call { base, to } => {
                    let base = self.base + base.index();
                    if self.callers.len() >= limits::CALL_DEPTH || base > limits::STACK_WORDS {
                        break Exit::TooDeep;
                    }
                    let (resume, callee) = (Pc(pc as u32 + 1), CallId(budget.until - fuel));
                    self.callers.push(Caller {
                        resume,
                        base: self.base as u32,
                        callee,
                    });
                    pc = to.index();
                    self.base = base;
                    let Some(callee) = window(base) else {
                        break Exit::NoWindow;
                    };
                    regs = callee;
                    continue;
                }
                Op::Return { src } => {
                    regs.set(Reg(0), regs.word(src));
                    let Some(caller) = self.callers.pop() else {
                        break Exit::Halt;
                    };
                    pc = caller.resume.index();
                    self.base = caller.base as usize;
                    if self.callers.len() < budget.floor {
                        break Exit::Returned;
                    }
                    let Some(outer) = window(self.base) else {
                        break Exit::NoWindow;
                    };
                    regs = outer;
                    continue;
                }
                Op::Service(id) => break Exit::Service(id),
                Op::Trap => break Exit::Trap,
                Op::Halt => break Exit::Halt,
            }
            pc += 1;
        };
        self.pc = Pc(pc as u32);
        self.steps = budget.until - fuel;
        exit
    }
}

impl Registers<'_> {
    fn word(self, reg: Reg) -> u64 {
        self.0[reg.index()].get()
    }

    fn int(self, reg: Reg) -> i64 {
        self.word(reg) as i64
    }

    fn float(self, reg: Reg) -> f64 {
        f64::from_bits(self.word(reg))
    }

    fn set(self, reg: Reg, word: u64) {
        self.0[reg.index()].set(word);
    }
}

/// The smallest int's remainder by -1 is 0, though its quotient overflows.
fn remainder(a: i64, b: i64) -> Option<i64> {
    (b != 0).then(|| a.wrapping_rem(b))
}

#[inline(never)]
fn power(base: i64, exponent: i64) -> Option<i64> {
    // Past 64, only 0, 1 and -1 have a power that fits, and for them only the exponent's parity
    // matters.
    let exponent = if exponent > 64 {
        64 + exponent % 2
    } else {
        exponent
    };
    base.checked_pow(exponent.try_into().ok()?)
}

fn truncate(number: f64) -> Option<i64> {
    (i64::MIN as f64..-(i64::MIN as f64))
        .contains(&number)
        .then_some(number as i64)
}
