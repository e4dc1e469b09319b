//! A class: every program in a folder, run against every world's goal.

mod folder;
mod grader;
mod mark;

use std::path::PathBuf;

pub use self::folder::{Reason, Skipped, Submission};
pub use self::grader::Grader;
pub use self::mark::Mark;
use crate::debug::Allowance;
use crate::files::Stamp;
use crate::lang::Language;
use crate::vm::Work;
use crate::wording::count;

pub const DEFAULT_MAX_STEPS: u64 = 10_000_000;

/// What the teacher asks for.
#[derive(Clone)]
pub struct GradeOptions {
    pub folder: PathBuf,
    /// Files, or folders of them.
    pub worlds: Vec<PathBuf>,
    pub reference: Option<PathBuf>,
    pub language: Option<&'static Language>,
    pub input: Option<PathBuf>,
    pub max_steps: u64,
}

#[derive(Clone, Default)]
pub struct Results {
    /// In order of their paths.
    pub students: Vec<Student>,
    pub skipped: Skipped,
}

/// One file, and how it did.
#[derive(Clone)]
pub struct Student {
    pub path: PathBuf,
    /// The file's path within the class's folder.
    pub name: String,
    pub marks: Vec<Mark>,
    stamp: Option<Stamp>,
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

impl Results {
    pub fn summary(&self) -> String {
        let passed = self
            .students
            .iter()
            .filter(|student| student.has_passed())
            .count();
        let skipped = if self.skipped.is_empty() {
            String::new()
        } else {
            format!("; {}", self.skipped)
        };
        format!(
            "{passed} of {} passed{skipped}",
            count(self.students.len(), "program")
        )
    }
}

impl Student {
    pub fn has_passed(&self) -> bool {
        self.marks.iter().all(|mark| mark.passed)
    }

    /// The file's mark in each of the grader's worlds.
    /// It has none in a world of another language's kind.
    pub fn columns(&self, grader: &Grader) -> impl Iterator<Item = Option<&Mark>> {
        (0..grader.column_names().len())
            .map(|column| self.marks.iter().find(|mark| mark.column == column))
    }

    /// A line for each different way in which the file failed.
    pub fn reasons(&self, grader: &Grader) -> Vec<String> {
        let failed: Vec<_> = self
            .marks
            .iter()
            .filter(|mark| !mark.passed)
            .map(|mark| (mark.column, mark.reason.clone()))
            .collect();
        if failed.len() == self.marks.len()
            && failed.iter().all(|(_, reason)| *reason == failed[0].1)
        {
            return failed
                .into_iter()
                .take(1)
                .map(|(_, reason)| reason)
                .collect();
        }
        let names = grader.column_names();
        failed
            .into_iter()
            .map(|(column, reason)| format!("{}: {reason}", names[column]))
            .collect()
    }
}
