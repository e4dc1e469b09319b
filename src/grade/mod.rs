//! A class: every program in a folder, run against every world's goal.

mod cause;
mod discovery;
mod explore;
mod folder;
mod gradebook;
mod grader;
mod grouping;
mod layout;
mod mark;
mod order;
mod preface;
mod results;
mod roster;
mod row;
mod saving;
mod trial;
mod worlds;

use std::path::PathBuf;

pub use self::folder::{Reason, Skipped, Submission};
pub use self::gradebook::{Entry, gradebook};
pub use self::grader::Grader;
pub use self::mark::Mark;
pub use self::preface::Preface;
pub use self::results::{Results, by_cause};
#[cfg(any(test, feature = "fuzzing"))]
pub use self::roster::Roster;
pub use self::row::Row;
pub use self::saving::save_worlds;
use crate::debug::{Allowance, View};
use crate::lang::Language;
use crate::random::Seed;
use crate::vm::Work;
use crate::world::Setup;

pub const DEFAULT_MAX_STEPS: u64 = 10_000_000;
const WORK_PER_STEP: u64 = 100;

/// What the teacher asks for.
#[derive(Clone)]
pub struct GradeOptions {
    /// A folder or a zip.
    pub folder: PathBuf,
    /// Files, or folders of them.
    pub worlds: Vec<PathBuf>,
    pub reference: Option<PathBuf>,
    pub language: Option<&'static Language>,
    pub input: Option<PathBuf>,
    pub max_steps: u64,
    pub seed: Option<Seed>,
    /// How many draws of each random world to try. It needs a reference.
    pub explore: Option<u64>,
}

impl GradeOptions {
    fn explores(&self, setup: &Setup) -> bool {
        self.explore.is_some() && setup.random.is_some()
    }

    /// How much of an allowance a run has used, with its steps counted as work.
    fn cost(view: View<'_>) -> Work {
        view.work() + Work(WORK_PER_STEP).times(view.step().0)
    }

    /// What one program gets in one world. More steps than usual bring more work with them.
    pub fn allowance(&self) -> Allowance {
        let steps = self.max_steps;
        Allowance {
            steps,
            work: Work(steps.max(DEFAULT_MAX_STEPS).saturating_mul(WORK_PER_STEP)),
        }
    }
}
