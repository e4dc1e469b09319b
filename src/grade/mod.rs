//! A class: every program in a folder, run against every world's goal.

mod exam;
mod folder;

use std::path::PathBuf;
use std::time::SystemTime;

use serde::Serialize;

pub use self::exam::Exam;
pub use self::folder::{Skipped, Submission, list_folder};
use crate::debug::Status;
use crate::lang::Language;
use crate::source::Line;
use crate::value::Step;
use crate::wording::count;

pub const DEFAULT_MAX_STEPS: u64 = 10_000_000;

/// What the teacher asks for.
#[derive(Clone)]
pub struct Syllabus {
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
    /// Its path within the class's folder.
    pub name: String,
    pub marks: Vec<Mark>,
    stamp: Option<Stamp>,
}

/// A file's time and length, to tell whether it has changed.
type Stamp = (SystemTime, u64);

/// One program in one world: a line of `grade --format json`.
#[derive(Clone, Serialize)]
pub struct Mark {
    pub path: String,
    /// `None` for a default world.
    pub world: Option<String>,
    pub status: Status,
    pub passed: bool,
    pub step: Step,
    pub line: Option<Line>,
    pub message: Option<String>,
    /// Which of the exam's worlds.
    #[serde(skip)]
    pub column: usize,
}

impl Results {
    pub fn summary(&self) -> String {
        let passed = self.students.iter().filter(|student| student.has_passed()).count();
        let skipped = if self.skipped.is_empty() { String::new() } else { format!("; {}", self.skipped) };
        format!("{passed} of {} passed{skipped}", count(self.students.len(), "program"))
    }
}

impl Student {
    pub fn has_passed(&self) -> bool {
        self.marks.iter().all(|mark| mark.passed)
    }

    /// Its mark in each of the exam's worlds. It has none in a world of another language's kind.
    pub fn columns(&self, exam: &Exam) -> impl Iterator<Item = Option<&Mark>> {
        (0..exam.column_names().len()).map(|column| self.marks.iter().find(|mark| mark.column == column))
    }

    /// One line for each different way in which it failed.
    pub fn reasons(&self, exam: &Exam) -> Vec<String> {
        let reason = |mark: &Mark| {
            let message = mark.message.as_deref().unwrap_or_default().trim_start_matches("finished, but ");
            mark.line
                .filter(|_| mark.status != Status::Endless)
                .map_or_else(|| message.to_owned(), |line| format!("line {line}: {message}"))
        };
        let failed: Vec<_> =
            self.marks.iter().filter(|mark| !mark.passed).map(|mark| (mark.column, reason(mark))).collect();
        if failed.len() == self.marks.len() && failed.iter().all(|(_, reason)| *reason == failed[0].1) {
            return failed.into_iter().take(1).map(|(_, reason)| reason).collect();
        }
        let names = exam.column_names();
        failed.into_iter().map(|(column, reason)| format!("{}: {reason}", names[column])).collect()
    }
}
