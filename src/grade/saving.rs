//! Writes the worlds in which programs were found to fail, for their students.

use std::collections::BTreeSet;
use std::path::Path;

use super::{Grader, Results};
use crate::files::{FileError, save};

/// Notes each file in its mark, and returns how many there are.
pub fn save_worlds(
    results: &mut Results,
    grader: &Grader,
    folder: &Path,
) -> Result<usize, FileError> {
    let mut names = BTreeSet::new();
    for mark in results.rows.iter_mut().flat_map(|row| &mut row.marks) {
        let (Some(trial), Some(world)) = (&mark.trial, grader.worlds.get(mark.column)) else {
            continue;
        };
        let text = world
            .setup(&grader.options)?
            .as_fixed_file(&trial.pieces, &trial.goal)?;
        let stem = format!("{}-{}", plain(&mark.student), plain(&world.name));
        let mut name = format!("{stem}.toml");
        for number in 2.. {
            if names.insert(name.clone()) {
                break;
            }
            name = format!("{stem}-{number}.toml");
        }
        let path = folder.join(name);
        save(&path, text.as_bytes())?;
        mark.saved_world = Some(path.to_string_lossy().into_owned());
    }
    Ok(names.len())
}

/// Only a to z and digits are kept, so that a student's name cannot steer the path.
fn plain(name: &str) -> String {
    let ascii = deunicode::deunicode(name).to_ascii_lowercase();
    let words = ascii
        .split(|letter: char| !letter.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty());
    let joined: String = words
        .collect::<Vec<_>>()
        .join("-")
        .chars()
        .take(60)
        .collect();
    if joined.is_empty() {
        "x".to_owned()
    } else {
        joined
    }
}
