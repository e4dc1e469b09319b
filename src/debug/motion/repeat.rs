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

    pub(super) fn last_round(self) -> Repeat {
        Repeat::once(self.stride)
    }

    /// Ends a round, and returns the stride of the next if there is one.
    pub(super) fn next_round(&mut self) -> Option<Stride> {
        self.times = NonZeroU64::new(self.times.get() - 1)?;
        Some(self.stride)
    }

    /// Whether a stop at these hits only ends a round of `continue`.
    /// A broken condition always stops the move.
    pub(super) fn passes(&mut self, hits: &[Hit]) -> bool {
        let is_broken = hits.iter().any(|hit| matches!(hit.cause, Cause::Broken(_)));
        self.stride == Stride::Continue && !is_broken && self.next_round().is_some()
    }
}
