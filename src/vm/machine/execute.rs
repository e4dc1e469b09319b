//! The loop that runs instructions.

use std::cell::Cell;

use super::CallId;
use super::frames::{Caller, Frames, Registers};
use super::meter::Meter;
use super::serve::{Client, Server};
use crate::vm::{Op, Pc, Reg};

/// One stay in the loop.
pub(super) struct Lap<'a, 'b> {
    pub frames: &'a mut Frames,
    pub server: &'a mut Server<'b>,
    /// It counts in the server's image.
    pub pc: &'a mut Pc,
    pub floor: usize,
}

/// Why the loop ended. The instruction at the `pc` has not begun.
#[derive(Clone, Copy)]
pub(super) enum Exit {
    Spent,
    /// A return has gone through the budget's floor.
    Returned,
    Overworked,
    Alert,
    /// The instruction is a trap or the end, or has failed.
    Stuck,
    /// The registers must grow before any instruction can run.
    NoWindow,
    /// They, or the stack, must grow before this call can be made.
    NoRoom {
        base: u32,
    },
}

impl Lap<'_, '_> {
    #[inline(never)]
    pub fn execute<M: Meter>(&mut self, slots: &[M::Slot], mut meter: M) -> (Exit, M) {
        let words = Cell::from_mut(self.frames.words.as_mut_slice()).as_slice_of_cells();
        let (Some(globals), Some(mut regs)) = (
            Registers::at(words, 0),
            Registers::at(words, self.frames.base),
        ) else {
            return (Exit::NoWindow, meter);
        };
        let mut rest = slots[self.pc.index()..].iter();

        while let Some(slot) = rest.next() {
            macro_rules! leave {
                ($exit:expr, $back:expr) => {
                    return leave($exit, self.pc, slots.len() - rest.len() - $back, meter)
                };
            }
            let Some(op) = meter.begin(slot) else {
                leave!(Exit::Spent, 1);
            };
            macro_rules! give_up {
                ($exit:expr) => {{
                    meter.undo(slot);
                    leave!($exit, 1);
                }};
            }
            macro_rules! checked {
                ($result:expr) => {{
                    let Some(result) = $result else {
                        give_up!(Exit::Stuck);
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
            macro_rules! jump {
                ($to:expr) => {{
                    rest = slots[$to.index()..].iter();
                    if !meter.jump(slot) {
                        leave!(Exit::Spent, 0);
                    }
                }};
            }
            macro_rules! jump_if {
                ($condition:expr, $to:expr) => {
                    if $condition {
                        jump!($to)
                    }
                };
            }
            macro_rules! call {
                ($offset:expr, $to:expr, $resume:expr) => {{
                    let base = self.frames.base + u32::from($offset.0);
                    let (Some(caller), Some(window)) = (
                        self.frames.stack.get_mut(self.frames.depth),
                        Registers::at(words, base),
                    ) else {
                        give_up!(Exit::NoRoom { base });
                    };
                    *caller = Caller {
                        resume: $resume,
                        base: std::mem::replace(&mut self.frames.base, base),
                        callee: CallId(meter.steps(slot)),
                    };
                    self.frames.depth += 1;
                    regs = window;
                    jump!($to)
                }};
            }
            macro_rules! give_back {
                ($word:expr) => {{
                    regs.set(Reg(0), $word);
                    let depth = self.frames.depth.wrapping_sub(1);
                    let Some(&Caller { resume, base, .. }) = self.frames.stack.get(depth) else {
                        give_up!(Exit::Stuck);
                    };
                    (self.frames.depth, self.frames.base) = (depth, base);
                    let (to, may_go_on) = meter.return_to(slot, resume);
                    rest = slots[to.index()..].iter();
                    regs = Registers::at(words, base).expect("the caller had a window");
                    if depth < self.floor {
                        leave!(Exit::Returned, 0);
                    } else if !may_go_on {
                        leave!(Exit::Spent, 0);
                    }
                }};
            }
            // The first half of a pair is done, and the second is next.
            macro_rules! then {
                ($second:expr) => {{
                    rest.next();
                    $second
                }};
            }
            match *op {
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
                Op::FPow { dst, a, b } => float!(dst, float_power(regs.float(a), regs.float(b))),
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

                Op::Jump { to } => jump!(to),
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

                Op::IfDepthNe { depth: wanted, to } => {
                    jump_if!(self.frames.depth != wanted as usize, to)
                }

                Op::Call { base, to, resume } => call!(base, to, resume),
                Op::Return { src } => give_back!(regs.word(src)),
                Op::Service(id) => {
                    if !self.server.serve(
                        id,
                        Client {
                            regs,
                            base: self.frames.base as usize,
                        },
                        meter.steps(slot) - 1,
                    ) {
                        give_up!(Exit::Stuck);
                    }
                    if *self.server.work > self.server.most_work {
                        leave!(Exit::Overworked, 0);
                    }
                }
                Op::Probe { dst, probe } => int!(
                    dst,
                    self.server.probe(
                        probe,
                        Client {
                            regs,
                            base: self.frames.base as usize
                        }
                    )
                ),
                Op::Alert => leave!(Exit::Alert, 0),
                Op::Trap | Op::Halt => give_up!(Exit::Stuck),

                Op::MoveMove { dst, src } => {
                    regs.set(dst[0], regs.word(src[0]));
                    then!(regs.set(dst[1], regs.word(src[1])))
                }
                Op::AddKCall {
                    base,
                    a,
                    k,
                    to,
                    resume,
                } => {
                    int!(base, regs.int(a).checked_add(k.into()));
                    then!(call!(base, to, resume))
                }
                Op::MovePairCall {
                    base,
                    a,
                    b,
                    to,
                    resume,
                } => {
                    regs.set(Reg(base.0.wrapping_add(1)), regs.word(a));
                    regs.set(Reg(base.0.wrapping_add(2)), regs.word(b));
                    then!(call!(base, to, resume))
                }
                Op::AddReturn { a, b } => {
                    let sum = checked!(regs.int(a).checked_add(regs.int(b)));
                    then!(give_back!(sum as u64))
                }
                Op::FMulFMulAdd { dst, a, b, c, d } => {
                    float!(dst, regs.float(a) * regs.float(b));
                    then!(float!(dst, regs.float(c) * regs.float(d) + regs.float(dst)))
                }
                Op::FMulFSubMul { dst, a, b, c, d } => {
                    float!(dst, regs.float(a) * regs.float(b));
                    then!(float!(dst, regs.float(dst) - regs.float(c) * regs.float(d)))
                }
                Op::CountIfLtK { a, k, limit, to } => {
                    int!(a, regs.int(a).checked_add(k.into()));
                    then!(jump_if!(regs.int(a) < limit.into(), to))
                }
                Op::CountIfLt { a, k, limit, to } => {
                    int!(a, regs.int(a).checked_add(k.into()));
                    then!(jump_if!(regs.int(a) < regs.int(limit), to))
                }
                Op::CountIfLe { a, k, limit, to } => {
                    int!(a, regs.int(a).checked_add(k.into()));
                    then!(jump_if!(regs.int(a) <= regs.int(limit), to))
                }
            }
        }
        unreachable!("code ends in a halt")
    }
}

#[cold]
#[inline(never)]
fn leave<M>(exit: Exit, pc: &mut Pc, at: usize, meter: M) -> (Exit, M) {
    *pc = Pc(at as u32);
    (exit, meter)
}

/// The smallest int's remainder by -1 is 0, though its quotient overflows.
fn remainder(a: i64, b: i64) -> Option<i64> {
    // Small numbers are the usual ones, and many processors divide them faster.
    match (u32::try_from(a), u32::try_from(b)) {
        (Ok(a), Ok(b)) => a.checked_rem(b).map(i64::from),
        _ => (b != 0).then(|| a.wrapping_rem(b)),
    }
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

/// MinGW's own gets the last digits wrong, so a run would differ on Windows.
fn float_power(base: f64, exponent: f64) -> f64 {
    #[cfg(windows)]
    return libm::pow(base, exponent);
    #[cfg(not(windows))]
    base.powf(exponent)
}

fn truncate(number: f64) -> Option<i64> {
    (i64::MIN as f64..-(i64::MIN as f64))
        .contains(&number)
        .then_some(number as i64)
}
