//! What a teacher must know before trusting the marks: the worlds, and any doubt about them.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::discovery::owner;
use super::results::within;
use super::roster::{Origin, Student};
use super::trial::Trial;
use super::worlds::TestWorld;
use super::{Grader, Results};
use crate::files::is_same_file;
use crate::wording::{all_of, count, some_of};

const MOST_NAMED: usize = 5;

#[derive(Clone, Default)]
pub struct Preface {
    pub worlds: String,
    pub warnings: Vec<String>,
}

impl Preface {
    pub fn new(grader: &Grader, results: &Results) -> Preface {
        Preface {
            worlds: worlds(grader),
            warnings: without_goal(grader, results)
                .into_iter()
                .chain(unused(grader, results))
                .chain(doubtful_owner(grader))
                .chain(several_programs(results, grader))
                .collect(),
        }
    }
}

fn worlds(grader: &Grader) -> String {
    let name = |(world, trials): (&TestWorld, &Vec<Trial>)| {
        let name = match &world.path {
            Some(path) => within(path, &grader.options.folder),
            None => format!("the default {}", world.kind),
        };
        match (grader.options.explore, trials.len() as u64, world.seed) {
            (Some(drawn), kept @ 1.., _) if kept < drawn => {
                format!("{name} ({kept} of {drawn} random worlds; the reference fails in the rest)")
            }
            (_, kept @ 1.., _) => format!("{name} ({})", count(kept, "random world")),
            (_, 0, Some(seed)) => format!("{name} (seed {seed})"),
            (_, 0, None) => name,
        }
    };
    let mut text = match &grader.worlds[..] {
        [] => "worlds: each program's own, or else the default; the class has none".to_owned(),
        worlds => format!(
            "worlds: {}",
            worlds
                .iter()
                .zip(&grader.trials)
                .map(name)
                .collect::<Vec<_>>()
                .join(", ")
        ),
    };
    if let Some(reference) = &grader.options.reference {
        text += &format!("; the goal is to end as {} does", reference.display());
    }
    text
}

fn without_goal(grader: &Grader, results: &Results) -> Option<String> {
    if grader.worlds.is_empty() {
        let marks = results.rows.iter().flat_map(|row| &row.marks);
        let number = marks.filter(|mark| mark.had_no_goal).count();
        return (number > 0).then(|| {
            format!(
                "{} ran in a world with no goal, where any program that finishes passes",
                count(number, "program")
            )
        });
    }
    let aimless = grader
        .worlds
        .iter()
        .filter(|world| !world.has_stated_goal && grader.options.reference.is_none());
    let names: Vec<_> = aimless.map(|world| format!("`{}`", world.name)).collect();
    (!names.is_empty()).then(|| {
        format!(
            "there is no goal in {}, so any program that finishes passes there",
            all_of(&names)
        )
    })
}

fn unused(grader: &Grader, results: &Results) -> Option<String> {
    let marks = results.rows.iter().flat_map(|row| &row.marks);
    let mut used: BTreeSet<_> = marks
        .filter_map(|mark| mark.world.as_ref().map(PathBuf::from))
        .collect();
    let own = grader.files();
    used.extend(own.iter().cloned());
    let is_used =
        |file: &PathBuf| used.contains(file) || own.iter().any(|own| is_same_file(own, file));
    let unused: Vec<_> = grader
        .seen_worlds
        .iter()
        .filter(|file| !is_used(file))
        .collect();
    let names = unused
        .iter()
        .map(|file| within(file, &grader.options.folder));
    (!unused.is_empty()).then(|| {
        format!(
            "{} seen but not used: {}; --world chooses the worlds",
            count(unused.len(), "world file"),
            some_of(names, MOST_NAMED)
        )
    })
}

fn doubtful_owner(grader: &Grader) -> Option<String> {
    let worlds = grader
        .seen_worlds
        .iter()
        .filter(|it| grader.roster.others.contains(it));
    let owners: BTreeSet<_> = worlds
        .filter_map(|world| owner(world, &grader.roster))
        .collect();
    let names = owners
        .iter()
        .map(|it| format!("`{}`", within(it, &grader.options.folder)));
    (!owners.is_empty()).then(|| {
        format!("there is no program in {}, only worlds, so it is taken as yours and not as a student's", some_of(names, MOST_NAMED))
    })
}

/// Only a course's site says for sure who a student is.
fn several_programs(results: &Results, grader: &Grader) -> Option<String> {
    let students = grader
        .roster
        .students
        .iter()
        .filter(|it| it.origin == Origin::Folder);
    let folders_of = |student: &Student| {
        let own = results
            .rows
            .iter()
            .filter(|row| row.is_program && row.student == student.name);
        own.map(|row| row.path.parent())
            .collect::<BTreeSet<_>>()
            .len()
    };
    let names: Vec<_> = students
        .filter(|it| folders_of(it) > 1)
        .map(|it| format!("`{}`", it.name))
        .collect();
    (!names.is_empty()).then(|| {
        format!("programs in several folders count as one student's in {}; if that is a group of students, grade it by itself", some_of(names.into_iter(), MOST_NAMED))
    })
}
