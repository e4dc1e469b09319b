//! A class: every program in a folder, run against every world's goal.

mod discovery;
mod folder;
mod gradebook;
mod grader;
mod layout;
mod mark;
mod order;
mod preface;
mod results;
mod roster;
mod worlds;

use std::path::PathBuf;

pub use self::folder::{Reason, Skipped, Submission};
pub use self::gradebook::{Entry, gradebook};
pub use self::grader::Grader;
pub use self::mark::Mark;
pub use self::preface::Preface;
pub use self::results::{Results, Row};
use crate::debug::Allowance;
use crate::lang::Language;
use crate::random::Seed;
use crate::vm::Work;

pub const DEFAULT_MAX_STEPS: u64 = 10_000_000;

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
}

impl GradeOptions {
    /// What one program gets in one world. More steps than usual bring more work with them.
    pub fn allowance(&self) -> Allowance {
        const WORK_PER_STEP: u64 = 100;
        let steps = self.max_steps;
        Allowance {
            steps,
            work: Work(steps.max(DEFAULT_MAX_STEPS).saturating_mul(WORK_PER_STEP)),
        }
    }
}
