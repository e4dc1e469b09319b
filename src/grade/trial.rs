//! One draw of a random world, to try programs in.

use crate::random::Seed;
use crate::world::{Goal, Piece};

#[derive(Clone)]
pub struct Trial {
    /// The seed that its pieces came from. Some may have been taken away since.
    pub seed: Seed,
    pub pieces: Vec<Piece>,
    /// What the reference achieved there.
    pub goal: Goal,
}
