//! How a class did: a row for each program, and one for each student who has none.

use std::path::{Path, PathBuf};

use super::folder::Reason;
use super::grader::is_same_file;
use super::order::sort_key;
use super::roster::{Origin, Student};
use super::{Grader, Mark, Skipped};
use crate::debug::Status;
use crate::files::Stamp;
use crate::wording::{all_of, count};

#[derive(Clone, Default)]
pub struct Results {
    /// In the order of the students' names.
    pub rows: Vec<Row>,
    pub skipped: Skipped,
}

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

impl Results {
    /// `graded` is for each file of each student in the roster, in order.
    pub(super) fn new(grader: &Grader, graded: Vec<Graded>) -> Results {
        let mut results = Results {
            rows: Vec::new(),
            skipped: grader.roster.skipped.clone(),
        };
        let own = grader.files();
        let others = grader.roster.others.iter();
        let unused = others.filter(|other| !own.iter().any(|own| is_same_file(own, other)));
        results.skipped.add(Reason::Other, unused.count());
        let mut graded = graded.into_iter();
        for student in &grader.roster.students {
            results.add(student, graded.by_ref().take(student.files.len()), grader);
        }
        results
    }

    pub fn summary(&self) -> String {
        let passed = self.rows.iter().filter(|row| row.has_passed()).count();
        let summary = match self.rows.iter().filter(|row| row.is_missing()).count() {
            0 => format!("{passed} of {} passed", count(self.rows.len(), "program")),
            missing => format!(
                "{passed} of {} passed; {} sent no readable program",
                self.rows.len(),
                count(missing, "student")
            ),
        };
        self.with_skipped(summary)
    }

    pub fn with_skipped(&self, summary: String) -> String {
        if self.skipped.is_empty() {
            summary
        } else {
            format!("{summary}; {}", self.skipped)
        }
    }

    fn add(&mut self, student: &Student, graded: impl Iterator<Item = Graded>, grader: &Grader) {
        let mut rows = Vec::new();
        for file in graded {
            match file {
                Graded::Row(row) => rows.push(row),
                Graded::Skipped(reason) => self.skipped.add(reason, 1),
            }
        }
        if student.origin != Origin::File && !rows.iter().any(|row| row.is_program) {
            rows = vec![missing(student, &rows, grader)];
        } else if student.origin == Origin::Site {
            // A report or a note beside the program is no reason to fail.
            self.skipped.add(
                Reason::Other,
                rows.extract_if(.., |row| !row.is_program).count(),
            );
        }
        rows.sort_by_cached_key(|row| sort_key(&row.path.to_string_lossy()));
        let is_alone = rows.len() == 1;
        for mut row in rows {
            row.name = match student.origin {
                Origin::Site if is_alone => student.name.clone(),
                Origin::Site => format!("{}: {}", student.name, own_name(&row.path, student)),
                _ => within(&row.path, &grader.options.folder),
            };
            row.student.clone_from(&student.name);
            for mark in &mut row.marks {
                mark.student.clone_from(&student.name);
            }
            self.rows.push(row);
        }
    }
}

/// `unreadable` are the files that were tried as programs.
fn missing(student: &Student, unreadable: &[Row], grader: &Grader) -> Row {
    const MOST_NAMED: usize = 4;
    let named = student.files.iter().take(MOST_NAMED);
    let mut sent: Vec<_> = named
        .map(|file| format!("`{}`", own_name(file, student)))
        .collect();
    if let more @ 1.. = student.files.len() - sent.len() {
        sent.push(format!("{more} more"));
    }
    let mut message = match &sent[..] {
        [] => "no program; the student sent no file".to_owned(),
        sent => format!("no readable program; the student sent {}", all_of(sent)),
    };
    if let Some((row, why)) = unreadable
        .iter()
        .find_map(|row| Some((row, row.marks.first()?.message.as_ref()?)))
    {
        message += &match &sent[..] {
            [_] => format!(": {why}"),
            _ => format!("; `{}`: {why}", own_name(&row.path, student)),
        };
    }
    if student.has_earlier_attempt {
        message += "; an earlier attempt does not count";
    }
    let blanks = grader.blanks(&student.home).into_iter();
    Row {
        path: student.home.clone(),
        name: String::new(),
        student: String::new(),
        marks: blanks.map(|blank| blank.missing(&message)).collect(),
        is_program: false,
        stamp: None,
    }
}

/// A file's path within the student's folder, or else its name.
fn own_name(file: &Path, student: &Student) -> String {
    let inner = file
        .strip_prefix(&student.home)
        .ok()
        .filter(|inner| *inner != "");
    let name = inner.map(Path::as_os_str).or(file.file_name());
    name.unwrap_or_default().to_string_lossy().into_owned()
}

pub(super) fn within(path: &Path, folder: &Path) -> String {
    path.strip_prefix(folder)
        .unwrap_or(path)
        .to_string_lossy()
        .into_owned()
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
