//! How one file did.

use std::path::PathBuf;

use super::Mark;
use super::folder::Reason;
use crate::debug::Status;
use crate::files::Stamp;

#[derive(Clone)]
pub struct Row {
    pub path: PathBuf,
    /// What a table calls it.
    pub name: String,
    pub student: String,
    pub marks: Vec<Mark>,
    /// False for a file that cannot be read as one, and for a student who has none.
    pub is_program: bool,
    pub(super) stamp: Option<Stamp>,
}

/// What has become of one file.
pub(super) enum Graded {
    Row(Row),
    Skipped(Reason),
}

impl Row {
    pub fn has_passed(&self) -> bool {
        self.marks.iter().all(|mark| mark.passed)
    }

    pub fn is_missing(&self) -> bool {
        self.marks.iter().any(|mark| mark.status == Status::Missing)
    }

    /// The first that has failed, or else the first.
    pub fn telling_mark(&self) -> Option<&Mark> {
        self.marks
            .iter()
            .find(|mark| !mark.passed)
            .or(self.marks.first())
    }

    /// The file's mark in each of the worlds that have these `names`.
    /// It has none in a world of another language's kind.
    pub fn columns(&self, names: &[String]) -> impl Iterator<Item = Option<&Mark>> + use<'_> {
        (0..names.len()).map(|column| self.marks.iter().find(|mark| mark.column == column))
    }

    /// A line for each different way in which the file failed.
    pub fn reasons(&self, names: &[String]) -> Vec<String> {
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
        failed
            .into_iter()
            .map(|(column, reason)| format!("{}: {reason}", names[column]))
            .collect()
    }
}
