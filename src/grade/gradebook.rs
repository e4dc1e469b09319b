//! One line for each student.

use serde::Serialize;

use super::{Grader, Mark, Results, Row};

/// A line of `grade --by student --format json`.
#[derive(Serialize)]
pub struct Entry<'a> {
    pub student: &'a str,
    pub passed: bool,
    pub worlds_passed: usize,
    pub worlds: usize,
    /// How many programs the student handed in.
    pub programs: usize,
    /// The first failure.
    pub message: Option<String>,
    /// In each of the grader's worlds.
    #[serde(skip)]
    pub marks: Vec<Option<&'a Mark>>,
}

/// Of several programs for the same worlds, the best one counts. Passes are never added up across
/// them, or a program for each world would do.
pub fn gradebook<'a>(results: &'a Results, grader: &Grader) -> Vec<Entry<'a>> {
    let students = results
        .rows
        .chunk_by(|one, other| one.student == other.student);
    students.map(|rows| entry(rows, grader)).collect()
}

fn entry<'a>(rows: &'a [Row], grader: &Grader) -> Entry<'a> {
    let passes = |row: &Row| row.marks.iter().filter(|mark| mark.passed).count();
    let mut ranked: Vec<_> = rows.iter().collect();
    ranked.sort_by_key(|row| std::cmp::Reverse((passes(row), row.is_program)));
    let (mut marks, mut message) = (vec![None; grader.column_names().len()], None);
    for row in ranked {
        if row.marks.iter().all(|mark| marks[mark.column].is_none()) {
            row.marks
                .iter()
                .for_each(|mark| marks[mark.column] = Some(mark));
            message = message.or_else(|| row.reasons(&grader.column_names()).into_iter().next());
        }
    }
    let worlds = marks.iter().flatten().count();
    let worlds_passed = marks.iter().flatten().filter(|mark| mark.passed).count();
    Entry {
        student: &rows[0].student,
        passed: worlds_passed == worlds,
        worlds_passed,
        worlds,
        programs: rows.iter().filter(|row| row.is_program).count(),
        message,
        marks,
    }
}
