//! The two ways in which the loop counts steps and visits.

use crate::value::Step;
use crate::vm::fast::{Landing, Slot};
use crate::vm::{Instr, Op, Pc};

pub(super) trait Meter {
    type Slot;

    /// The instruction in `slot`, unless the budget ends before it.
    fn begin<'a>(&mut self, slot: &'a Self::Slot) -> Option<&'a Op>;

    /// Takes back [`Meter::begin`], for an instruction that cannot be done now.
    fn undo(&mut self, _slot: &Self::Slot) {}

    /// `slot` jumps or calls. False if the run must not go on at the target.
    fn jump(&mut self, _slot: &Self::Slot) -> bool {
        true
    }

    /// `slot` returns to `resume` in the code. This is where that is, and whether to go on there.
    fn return_to(&mut self, slot: &Self::Slot, resume: Pc) -> (Pc, bool);

    /// The steps begun, once `slot` has begun.
    fn steps(&self, slot: &Self::Slot) -> Step;
}

/// Counts each step as it begins, so it can stop before any.
pub(super) struct Exact<'a> {
    pub until: Step,
    pub fuel: u64,
    pub visits: &'a mut [u64],
    pub arrivals: &'a [Pc],
}

/// Counts at jumps; see [`FastCode`](crate::vm::fast::FastCode). It stops somewhere near its limit.
pub(super) struct Fast<'a> {
    /// The steps begun are this, less `room`, plus those before the present slot.
    pub limit: i64,
    pub room: i64,
    pub landings: &'a [Landing],
}

impl Meter for Exact<'_> {
    type Slot = Instr;

    fn begin<'a>(&mut self, instr: &'a Instr) -> Option<&'a Op> {
        if let Some(visits) = self.visits.get_mut(instr.begins.index()) {
            self.fuel = self.fuel.checked_sub(1)?;
            *visits += 1;
        }
        Some(&instr.op)
    }

    fn undo(&mut self, instr: &Instr) {
        if let Some(visits) = self.visits.get_mut(instr.begins.index()) {
            self.fuel += 1;
            *visits -= 1;
        }
    }

    fn return_to(&mut self, _instr: &Instr, resume: Pc) -> (Pc, bool) {
        (self.arrivals[resume.index()], true)
    }

    fn steps(&self, _instr: &Instr) -> Step {
        self.until - self.fuel
    }
}

impl Meter for Fast<'_> {
    type Slot = Slot;

    fn begin<'a>(&mut self, slot: &'a Slot) -> Option<&'a Op> {
        Some(&slot.op)
    }

    fn jump(&mut self, slot: &Slot) -> bool {
        slot.jumps.update(|jumps| jumps + 1);
        self.room -= slot.toll;
        self.room >= 0
    }

    fn return_to(&mut self, slot: &Slot, resume: Pc) -> (Pc, bool) {
        let landing = &self.landings[resume.index()];
        landing.returns.update(|returns| returns + 1);
        self.room += landing.before - slot.toll;
        (landing.pc, self.room >= 0)
    }

    fn steps(&self, slot: &Slot) -> Step {
        Step((self.limit - self.room + i64::from(slot.through)) as u64)
    }
}
