//! How a class did: a row for each program, and one for each student who has none.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::cause::Cause;
use super::folder::Reason;
use super::grader::Desk;
use super::order::sort_key;
use super::roster::{Origin, Student};
use super::row::{Graded, Row};
use super::{Grader, Skipped};
use crate::files::{FileError, is_same_file, stamp};
use crate::limits;
use crate::wording::{count, printable, shorten, some_of};

#[derive(Clone, Default)]
pub struct Results {
    /// In the order of the students' names.
    pub rows: Vec<Row>,
    pub skipped: Skipped,
    /// The names of PDFs and pictures that are in no student's folder. Each may be all that someone sent.
    loose: Vec<String>,
}

impl Results {
    /// `graded` is for each file of each student in the roster, in order.
    pub(super) fn new(grader: &Grader, graded: Vec<Graded>) -> Results {
        let mut results = Results {
            rows: Vec::new(),
            skipped: grader.roster.skipped.clone(),
            loose: Vec::new(),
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
        const MOST_NAMED: usize = 5;
        if self.skipped.is_empty() {
            return summary;
        }
        let mut loose = self.loose[..self.loose.len().min(MOST_NAMED)].join(", ");
        if self.loose.len() > MOST_NAMED {
            loose += &format!(" and {} more", self.loose.len() - MOST_NAMED);
        }
        match loose.as_str() {
            "" => format!("{summary}; {}", self.skipped),
            _ => format!("{summary}; {}; there is no row for {loose}", self.skipped),
        }
    }

    fn add(&mut self, student: &Student, graded: impl Iterator<Item = Graded>, grader: &Grader) {
        let mut rows = Vec::new();
        for (file, path) in graded.zip(&student.files) {
            if let (Graded::Skipped(Reason::Pdf | Reason::Image), Origin::File) =
                (&file, student.origin)
            {
                let name = path.file_name().unwrap_or_default().to_string_lossy();
                self.loose
                    .push(format!("`{}`", printable(&shorten(&name, 40))));
            }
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
    let quoted = |file: &PathBuf| format!("`{}`", own_name(file, student));
    let mut message = match &student.files[..] {
        [] => "no program; the student sent no file".to_owned(),
        sent => format!(
            "no readable program; the student sent {}",
            some_of(sent.iter().map(quoted), MOST_NAMED)
        ),
    };
    if let Some((row, why)) = unreadable
        .iter()
        .find_map(|row| Some((row, row.marks.first()?.message.as_ref()?)))
    {
        message += &match &student.files[..] {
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

impl Grader {
    /// Files that have not changed since `earlier` keep their marks.
    /// `tick` is called for each file, with the total.
    pub fn grade_folder(
        &self,
        earlier: &Results,
        tick: impl Fn(usize) + Sync,
    ) -> Result<Results, FileError> {
        let files: Vec<_> = self
            .roster
            .students
            .iter()
            .flat_map(|student| &student.files)
            .collect();
        let known = earlier
            .rows
            .iter()
            .filter(|row| row.is_program && !self.worlds.is_empty());
        let known: HashMap<_, _> = known
            .filter_map(|row| Some(((&row.path, row.stamp?), row)))
            .collect();
        let grade = |desk: &mut Desk, &path: &&PathBuf| {
            let graded = match stamp(path).and_then(|stamp| known.get(&(path, stamp))) {
                Some(&row) => Graded::Row(row.clone()),
                None => self.grade_file(path, desk),
            };
            tick(files.len());
            graded
        };
        let pool = rayon::ThreadPoolBuilder::new()
            .stack_size(limits::THREAD_STACK_BYTES)
            .build();
        let pool = pool.map_err(|error| {
            FileError::content(
                &self.options.folder,
                None,
                format!("cannot start grading: {error}"),
            )
        })?;
        let graded = pool.install(|| {
            files
                .par_iter()
                .with_max_len(16)
                .map_init(|| self.desk(), grade)
                .collect()
        });
        Ok(Results::new(self, graded))
    }
}

/// Each cause with the indexes of its rows: the most common first, and those who passed last.
pub fn by_cause(results: &Results) -> Vec<(Cause, Vec<usize>)> {
    // Beyond so many, a heading for each lone failure would bury those that matter.
    const MOST_LONE: usize = 4;
    let mut groups = HashMap::<_, Vec<_>>::new();
    for (index, row) in results.rows.iter().enumerate() {
        let cause = row
            .telling_mark()
            .map_or(Cause::Passed, |mark| mark.cause.clone());
        groups.entry(cause).or_default().push(index);
    }
    let is_lone = |(cause, rows): &(Cause, Vec<_>)| rows.len() == 1 && *cause != Cause::Passed;
    let (lone, mut groups): (Vec<_>, Vec<_>) = groups.into_iter().partition(is_lone);
    if lone.len() > MOST_LONE {
        let mut rows: Vec<_> = lone.into_iter().flat_map(|(_, rows)| rows).collect();
        rows.sort();
        groups.push((Cause::Various, rows));
    } else {
        groups.extend(lone);
    }
    groups.sort_by_key(|(cause, rows)| {
        (
            *cause == Cause::Passed,
            *cause == Cause::Various,
            std::cmp::Reverse(rows.len()),
            rows[0],
        )
    });
    groups
}
