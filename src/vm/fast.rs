//! The form of an image that a long run uses. It counts nothing until it jumps.
//!
//! Between two jumps the steps are those that the code has in a row, so a jump can settle them with
//! one subtraction. It also counts itself, and the visits are worked out from those counts at the
//! end. Steps need no borders then, and so common pairs of instructions become one.

use std::cell::Cell;

use super::{Instr, Op, Pc, SiteId};

pub(super) struct FastCode {
    /// One for each instruction. A pair takes the slot of its first half, and skips the second.
    pub slots: Vec<Slot>,
    /// One for each instruction of the code, since that is what a return goes by.
    pub landings: Vec<Landing>,
    /// For each slot, the steps that begin in earlier ones.
    before: Vec<u32>,
    /// For each slot, how much more often the run has been there than in the one before.
    /// They are all 0 except in [`FastCode::settle`].
    gains: Vec<Cell<i32>>,
}

pub(super) struct Slot {
    pub op: Op,
    /// The steps that begin in this slot and earlier ones.
    pub through: u32,
    /// Those, less the steps before the slot that it jumps to, if that is always the same.
    pub toll: i64,
    pub jumps: Cell<i32>,
}

pub(super) struct Landing {
    pub pc: Pc,
    /// The steps that begin before `pc`.
    pub before: i64,
    pub returns: Cell<i32>,
}

impl FastCode {
    pub fn new(instrs: &[Instr], arrivals: &[Pc]) -> FastCode {
        let mut before = vec![0];
        for instr in instrs {
            before.push(before[before.len() - 1] + u32::from(instr.begins != SiteId::NONE));
        }
        let slot = |(pc, instr): (usize, &Instr)| {
            let pair = instrs.get(pc + 1).and_then(|next| join(instr.op, next.op));
            let op = pair.unwrap_or(instr.op);
            let through = before[pc + op.width()];
            let skipped = op.target().map_or(0, |to| before[to.index()]);
            Slot {
                op,
                through,
                toll: i64::from(through) - i64::from(skipped),
                jumps: Cell::new(0),
            }
        };
        let landing = |&pc: &Pc| Landing {
            pc,
            before: before[pc.index()].into(),
            returns: Cell::new(0),
        };
        FastCode {
            slots: instrs.iter().enumerate().map(slot).collect(),
            landings: arrivals.iter().map(landing).collect(),
            gains: vec![Cell::new(0); before.len()],
            before,
        }
    }

    pub fn before(&self, pc: Pc) -> i64 {
        self.before[pc.index()].into()
    }

    /// Adds the visits of a run that began at `start` and stands before `end`, and forgets them.
    pub fn settle(&self, instrs: &[Instr], start: Pc, end: Pc, visits: &mut [u64]) {
        let add = |pc: usize, count: i32| self.gains[pc].update(|gain| gain + count);
        add(start.index(), 1);
        add(end.index(), -1);
        for (pc, slot) in self.slots.iter().enumerate() {
            if let jumps @ 1.. = slot.jumps.take()
                && let Some(to) = slot.op.target()
            {
                add(pc + slot.op.width(), -jumps);
                add(to.index(), jumps);
            }
        }
        for landing in &self.landings {
            add(landing.pc.index(), landing.returns.take());
        }
        let mut passes = 0;
        for (gain, instr) in self.gains.iter().zip(instrs) {
            passes += gain.take();
            if let Some(visits) = visits.get_mut(instr.begins.index()) {
                *visits += passes as u64;
            }
            if matches!(instr.op, Op::Return { .. }) {
                passes = 0;
            }
        }
    }
}

/// One instruction that does what both do.
#[rustfmt::skip]
fn join(first: Op, second: Op) -> Option<Op> {
    use Op::*;
    Some(match (first, second) {
        (AddK { dst, a, k }, IfLtK { a: b, k: limit, to }) if dst == a && a == b => CountIfLtK { a, k, limit, to },
        (AddK { dst, a, k }, IfLt { a: b, b: limit, to }) if dst == a && a == b => CountIfLt { a, k, limit, to },
        (AddK { dst, a, k }, IfLe { a: b, b: limit, to }) if dst == a && a == b => CountIfLe { a, k, limit, to },
        (Move { dst, src }, Move { dst: next, src: other }) => MoveMove { dst: [dst, next], src: [src, other] },
        (AddK { dst, a, k }, Call { base, to, resume }) if dst == base => AddKCall { base, a, k: k.try_into().ok()?, to, resume },
        (MovePair { dst, a, b }, Call { base, to, resume }) if dst.0 == base.0 + 1 => MovePairCall { base, a, b, to, resume },
        (Add { dst, a, b }, Return { src }) if dst == src => AddReturn { a, b },
        (FMul { dst, a, b }, FMulAdd { dst: next, a: c, b: d, c: made }) if [next, made] == [dst; 2] => FMulFMulAdd { dst, a, b, c, d },
        (FMul { dst, a, b }, FSubMul { dst: next, a: c, b: d, c: made }) if [next, made] == [dst; 2] => FMulFSubMul { dst, a, b, c, d },
        _ => return None,
    })
}
