//! A move of the user's, and how many times it is made.

use std::num::NonZeroU64;

use crate::debug::breakpoints::{Cause, Hit};

/// How far one round of a move goes, in either direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stride {
    Step,
    Next,
    Finish,
    Continue,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Repeat {
    pub stride: Stride,
    /// The rounds that are left, with the present one.
    pub times: NonZeroU64,
}

impl Repeat {
    pub const fn once(stride: Stride) -> Repeat {
        Repeat {
            stride,
            times: NonZeroU64::MIN,
        }
    }

    /// Makes the present round the last, and returns how many it now stands for.
    pub(super) fn take_all(&mut self) -> u64 {
        std::mem::replace(&mut self.times, NonZeroU64::MIN).get()
    }

    /// The rounds after the present one, if there are any.
    pub(super) fn rest(self) -> Option<Repeat> {
        let times = NonZeroU64::new(self.times.get() - 1)?;
        Some(Repeat { times, ..self })
    }

    /// Whether a stop at these hits only ends a round of `continue`.
    /// A broken condition always stops the move.
    pub(super) fn passes(&mut self, hits: &[Hit]) -> bool {
        let is_broken = hits.iter().any(|hit| matches!(hit.cause, Cause::Broken(_)));
        if self.stride != Stride::Continue || is_broken {
            return false;
        }
        let Some(rest) = self.rest() else {
            return false;
        };
        *self = rest;
        true
    }
}
