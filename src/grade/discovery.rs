//! Finds the teacher's worlds, where the command line names none.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::folder::{is_toml, is_worlds_folder, looks_like_program, lower};
use super::order::sort_key;
use super::roster::{Origin, Roster};
use crate::files::{FileError, Listing, is_container, list, read_text};

/// Where a world file lies, from the plainest sign that it is the teacher's.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Sign {
    InWorldsFolder,
    NamedWorld,
    AboveAllPrograms,
}

/// The world files of a class, whether they are used or not.
pub struct Discovery {
    pub teachers: Vec<PathBuf>,
    pub seen: Vec<PathBuf>,
}

impl Discovery {
    /// Unless it `may_look_around`, it keeps to what is under `root`.
    pub fn new(
        root: &Path,
        listing: &Listing,
        roster: &Roster,
        may_look_around: bool,
    ) -> Discovery {
        let mut seen: Vec<_> = listing
            .files
            .iter()
            .filter(|file| is_world(file))
            .cloned()
            .collect();
        let mut teachers = inside(roster, &seen);
        if may_look_around {
            let outside = beside(root);
            // A `worlds` folder in a folder like the students' may be a student's.
            let is_doubtful = teachers.iter().any(|file| owner(file, roster).is_some());
            if let Some(first) = outside
                .first()
                .filter(|_| teachers.is_empty() || is_doubtful)
            {
                teachers.clone_from(first);
            }
            seen.extend(outside.into_iter().flatten());
        }
        Discovery { teachers, seen }
    }
}

/// The worlds that the command line names, with each folder replaced by its files.
pub fn named(paths: &[PathBuf]) -> Result<Vec<PathBuf>, FileError> {
    let mut files = Vec::new();
    for path in paths {
        if !is_container(path) {
            files.push(path.clone());
            continue;
        }
        let found = in_order(
            list(path)?
                .files
                .into_iter()
                .filter(|file| is_toml(file))
                .collect(),
        );
        if found.is_empty() {
            return Err(FileError::content(
                path,
                None,
                "there is no world file (.toml) in this folder",
            ));
        }
        files.extend(found);
    }
    Ok(files)
}

fn inside(roster: &Roster, seen: &[PathBuf]) -> Vec<PathBuf> {
    let programs = || {
        roster
            .students
            .iter()
            .filter(|it| it.origin != Origin::File || looks_like_program(&it.home))
    };
    let is_above_all = |folder: &Path| programs().all(|student| student.home.starts_with(folder));
    let has_programs = |folder: &Path| {
        programs().any(|it| it.origin == Origin::File && it.home.parent() == Some(folder))
    };
    let seen: BTreeSet<_> = seen.iter().collect();
    let mut places = BTreeMap::<_, BTreeMap<&Path, Vec<PathBuf>>>::new();
    for file in roster.others.iter().filter(|file| is_toml(file)) {
        let Some(parent) = file.parent() else {
            continue;
        };
        let worlds = file
            .ancestors()
            .take_while(|it| !roster.groups.contains(*it))
            .find(|it| is_worlds_folder(it));
        let (sign, folder) = match worlds.and_then(Path::parent) {
            Some(around) => (Sign::InWorldsFolder, around),
            None if !seen.contains(file) || !is_above_all(parent) => continue,
            None if lower(file.file_name()) == "world.toml" => (Sign::NamedWorld, parent),
            None if !has_programs(parent) => (Sign::AboveAllPrograms, parent),
            None => continue,
        };
        let rank = (folder.components().count(), sign);
        places
            .entry(rank)
            .or_default()
            .entry(folder)
            .or_default()
            .push(file.clone());
    }
    // Two places that are as plain as each other are each for a part of the class.
    let plainest = places
        .into_values()
        .next()
        .filter(|folders| folders.len() == 1);
    in_order(
        plainest
            .into_iter()
            .flat_map(BTreeMap::into_values)
            .flatten()
            .collect(),
    )
}

/// The folder that has a world's `worlds` folder in it, if that lies among the students' folders.
pub fn owner<'a>(world: &'a Path, roster: &Roster) -> Option<&'a Path> {
    let owner = world
        .ancestors()
        .find(|it| is_worlds_folder(it))?
        .parent()?;
    let mut students = roster.students.iter();
    let is_among_them =
        students.any(|it| it.origin == Origin::Folder && it.home.parent() == owner.parent());
    (is_among_them && !roster.groups.contains(owner)).then_some(owner)
}

/// The files of the `worlds` folder that lies next to the class, and then the `world.toml` there.
fn beside(root: &Path) -> Vec<Vec<PathBuf>> {
    let Some(around) = root.parent().filter(|_| root.file_name().is_some()) else {
        return Vec::new();
    };
    let entries = std::fs::read_dir(around.join("."))
        .into_iter()
        .flatten()
        .flatten();
    let entries: Vec<_> = entries
        .map(|entry| around.join(entry.file_name()))
        .collect();
    let folder = entries
        .iter()
        .find(|path| is_worlds_folder(path) && *path != root);
    let file = entries
        .iter()
        .find(|path| lower(path.file_name()) == "world.toml");
    let both = folder.into_iter().chain(file);
    both.filter_map(|path| named(std::slice::from_ref(path)).ok())
        .collect()
}

/// Whether a file is meant as a world, though it may have mistakes.
fn is_world(path: &Path) -> bool {
    let has_kind = |text: &str| {
        text.lines()
            .any(|line| line.trim_start().starts_with("kind"))
    };
    is_toml(path)
        && (lower(path.file_name()).ends_with("world.toml")
            || path.parent().is_some_and(is_worlds_folder)
            || read_text(path).is_ok_and(|decoded| has_kind(&decoded.text)))
}

fn in_order(mut files: Vec<PathBuf>) -> Vec<PathBuf> {
    files.sort_by_cached_key(|file| sort_key(&file.to_string_lossy()));
    files
}
