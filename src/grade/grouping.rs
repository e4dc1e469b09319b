//! Tells a student's folder from a group of students, and from the teacher's material.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::folder::{is_toml, is_worlds_folder, looks_like_program, lower};

/// A folder with this many programs side by side may be a group of students.
const CROWD: usize = 5;

/// What students call the folders inside their own, perhaps with a number after it.
#[rustfmt::skip]
const PARTS: &[&str] = &[
    "v", "version", "draft", "old", "new", "final", "backup", "src", "source", "code", "test", "tests",
    "task", "part", "exercise", "ex", "q", "question", "problem", "lab", "week",
];

pub type Folders<'a> = Vec<(PathBuf, Vec<&'a Path>)>;

/// The files that are in `folder` itself, and each folder in it with all that is under that.
pub fn children<'a>(folder: &Path, files: &[&'a Path]) -> (Vec<&'a Path>, Folders<'a>) {
    let (mut direct, mut folders) = (Vec::new(), BTreeMap::<_, Vec<_>>::new());
    for &file in files {
        match file
            .ancestors()
            .find(|inner| inner.parent() == Some(folder))
        {
            Some(inner) if inner != file => folders.entry(inner.to_owned()).or_default().push(file),
            _ => direct.push(file),
        }
    }
    (direct, folders.into_iter().collect())
}

/// Whether a folder is somebody's work, and not the teacher's material.
pub fn is_handed_in(folder: &Path, files: &[&Path], has_site: bool) -> bool {
    let is_material = |file: &&Path| {
        let is_world = is_toml(file) && !lower(file.file_name()).ends_with("world.toml");
        is_world || lower(file.extension()) == "csv"
    };
    let has_worlds = files
        .iter()
        .any(|file| is_toml(file) && file.parent().is_some_and(is_worlds_folder));
    let has_program = files.iter().any(|file| looks_like_program(file));
    !is_worlds_folder(folder)
        && (has_program || !has_site && !has_worlds && !files.iter().all(is_material))
}

/// Whether the only folder of a class holds the class, and not one student's work.
pub fn is_wrapper(folder: &Path, files: &[&Path]) -> bool {
    let (_, folders) = children(folder, files);
    let programs = files.iter().filter(|file| looks_like_program(file));
    programs.count() > 1
        || folders.len() > 1
        || folders.iter().any(|(inner, _)| is_worlds_folder(inner))
}

/// The folders that are sections of a class. There are none if any folder is plainly one student's,
/// or if a name comes up in two of them.
pub fn sections(folders: &Folders<'_>) -> BTreeSet<PathBuf> {
    let (mut sections, mut seen, mut is_any_large) = (BTreeSet::new(), BTreeSet::new(), false);
    for (folder, files) in folders {
        let (mut direct, mut inner) = children(folder, files);
        direct.retain(|file| looks_like_program(file));
        inner.retain(|(inner, _)| !is_worlds_folder(inner));
        if !files.iter().any(|file| looks_like_program(file)) {
            continue;
        }
        let has_only_people = direct.is_empty() && !inner.iter().any(|(inner, _)| is_part(inner));
        let mut members = direct
            .iter()
            .copied()
            .chain(inner.iter().map(|it| it.0.as_path()));
        let are_new = members.all(|member| seen.insert(lower(member.file_name())));
        if !are_new || !has_only_people && direct.len() < CROWD {
            return BTreeSet::new();
        }
        is_any_large |= direct.len() + inner.len() > 1;
        sections.insert(folder.clone());
    }
    if is_any_large {
        sections
    } else {
        BTreeSet::new()
    }
}

fn is_part(folder: &Path) -> bool {
    let name = lower(folder.file_name());
    PARTS.contains(&name.trim_end_matches(|letter: char| !letter.is_alphabetic()))
}
