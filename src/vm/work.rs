//! What a run costs besides its steps. It is counted, not timed, so it is the same everywhere.

use std::ops::{Add, AddAssign};

/// About the time that it takes to copy this many bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Work(pub u64);

impl Work {
    pub const UNLIMITED: Work = Work(u64::MAX);
    /// Leaving the fast loop, for any service.
    pub(super) const SERVICE: Work = Work(32);
    /// Asking the world, besides that.
    pub(super) const PRIMITIVE: Work = Work(64);

    /// Putting an event into words, or walking through a dungeon.
    pub const WORDING: Work = Work(512);

    /// Running instructions in the fast loop. Counting steps is enough for a statement's first few.
    pub fn of_statement(instructions: u64) -> Work {
        Work(2 * instructions.saturating_sub(16))
    }

    pub fn times(self, count: u64) -> Work {
        Work(self.0.saturating_mul(count))
    }

    pub(super) fn copying(bytes: usize) -> Work {
        Work(bytes as u64)
    }

    /// Printed text is formatted, kept and compared.
    pub(super) fn printing(bytes: usize) -> Work {
        Work(16 * bytes as u64)
    }
}

impl Add for Work {
    type Output = Work;

    fn add(self, other: Work) -> Work {
        Work(self.0.saturating_add(other.0))
    }
}

impl AddAssign for Work {
    fn add_assign(&mut self, other: Work) {
        *self = *self + other;
    }
}
