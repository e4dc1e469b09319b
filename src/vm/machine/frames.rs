//! The registers of the open calls, and where each call returns to.

use std::cell::Cell;

use super::CallId;
use crate::limits;
use crate::vm::{Pc, Reg};

/// Every call sees this many registers, so that a [`Reg`] needs no bounds check.
const WINDOW: usize = 1 << u16::BITS;

#[derive(Default)]
pub(super) struct Frames {
    pub words: Vec<u64>,
    /// The first register of the innermost call.
    pub base: u32,
    /// The first `depth` are the open calls. The rest is room for more.
    pub stack: Vec<Caller>,
    pub depth: usize,
    /// The most registers that one call needs.
    pub frame_size: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Caller {
    pub resume: Pc,
    pub base: u32,
    pub callee: CallId,
}

/// One call's registers. They are cells because globals are reached through the same memory.
#[derive(Clone, Copy)]
pub(super) struct Registers<'a>(&'a [Cell<u64>; WINDOW]);

impl Frames {
    pub fn new(frame_size: usize) -> Frames {
        Frames {
            words: vec![0; frame_size],
            frame_size,
            ..Frames::default()
        }
    }

    pub fn callers(&self) -> &[Caller] {
        &self.stack[..self.depth]
    }

    pub fn base_at(&self, depth: usize) -> usize {
        let caller = self.callers().get(depth);
        caller.map_or(self.base, |caller| caller.base) as usize
    }

    /// The registers that may be in use.
    pub fn live(&self) -> &[u64] {
        &self.words[..(self.base as usize + self.frame_size).min(self.words.len())]
    }

    /// Gives a call at `base` its window, and no call beyond the limit one.
    pub fn widen(&mut self, base: u32) {
        let length = (base as usize + WINDOW / 8).min(limits::STACK_WORDS) + WINDOW;
        if self.words.len() >= WINDOW {
            self.words.resize(length.max(self.words.len()), 0);
        } else {
            // Zeroes that come from the system cost nothing until they are used.
            let used = std::mem::replace(&mut self.words, vec![0; length]);
            self.words[..used.len()].copy_from_slice(&used);
        }
    }

    /// Makes room for a call whose registers start at `base`. False if that is past a limit.
    pub fn grow(&mut self, base: u32) -> bool {
        if self.depth >= limits::CALL_DEPTH || base as usize > limits::STACK_WORDS {
            return false;
        }
        let unused = Caller {
            resume: Pc(0),
            base: 0,
            callee: CallId::MAIN,
        };
        let length = (2 * self.depth + 16).min(limits::CALL_DEPTH);
        self.stack.resize(length.max(self.stack.len()), unused);
        self.widen(base);
        true
    }

    /// Leaves the window as large as it is, since making one is slow.
    pub fn copy_registers(&mut self, other: &Frames) {
        let live = other.live();
        match self.words.get_mut(..live.len()) {
            Some(words) => words.copy_from_slice(live),
            None => self.words = live.to_vec(),
        }
        self.frame_size = other.frame_size;
    }

    pub fn copy(&mut self, other: &Frames) {
        self.copy_registers(other);
        self.stack.clear();
        self.stack.extend(other.callers());
        self.base = other.base;
        self.depth = other.depth;
    }
}

impl<'a> Registers<'a> {
    /// `None` unless the whole window is there.
    pub fn at(words: &'a [Cell<u64>], base: u32) -> Option<Registers<'a>> {
        let base = base as usize;
        words.get(base..base + WINDOW)?.first_chunk().map(Registers)
    }

    pub fn word(self, reg: Reg) -> u64 {
        self.0[reg.index()].get()
    }

    pub fn int(self, reg: Reg) -> i64 {
        self.word(reg) as i64
    }

    pub fn float(self, reg: Reg) -> f64 {
        f64::from_bits(self.word(reg))
    }

    pub fn set(self, reg: Reg, word: u64) {
        self.0[reg.index()].set(word);
    }
}
