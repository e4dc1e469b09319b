//! The name of a file in a recording.

use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::files::{html, is_recording, is_zip_name};
use crate::wording::shorten;

const LONGEST: usize = 200;
/// On Windows these are devices, whatever follows the dot.
const DEVICES: [&str; 6] = ["con", "prn", "aux", "nul", "com", "lpt"];

/// Safe to write into a folder on any system: it has no folder of its own, and it is not hidden.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "String")]
pub struct FileName(String);

#[derive(Debug, thiserror::Error)]
#[error("`{}` is not a plain file name", shorten(.0, 60))]
pub struct NotPlain(String);

impl FileName {
    /// The last part of `path`, changed as little as it must be.
    pub fn like(path: &Path) -> FileName {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let is_odd = |letter: char| letter.is_control() || r#"/\:*?"<>|"#.contains(letter);
        let name = name.replace(is_odd, "_");
        // The extension says the most, so it is the start that goes.
        let start = name.ceil_char_boundary(name.len().saturating_sub(LONGEST - 10));
        let mut name = if name.len() > LONGEST {
            name[start..].to_owned()
        } else {
            name
        };
        let stem = name.split('.').next().unwrap_or_default().to_lowercase();
        if stem.is_empty()
            || stem.starts_with('-')
            || DEVICES.contains(&stem.trim_end_matches(char::is_numeric))
        {
            name.insert(0, '_');
        }
        let path = Path::new(&name);
        // Each of these would be read as something other than plain text.
        if name.ends_with(['.', ' '])
            || is_zip_name(path)
            || is_recording(path)
            || html::is_typed_answer(path)
        {
            name += ".txt";
        }
        if name.len() > LONGEST {
            FileName::like(Path::new(&name))
        } else {
            FileName(name)
        }
    }

    /// The same, but unlike any of `taken` even where letter case does not count.
    pub fn unlike<'a>(path: &Path, taken: impl Iterator<Item = &'a FileName>) -> FileName {
        let taken: Vec<_> = taken.map(|it| it.0.to_lowercase()).collect();
        let first = FileName::like(path);
        let short = &first.0[first
            .0
            .ceil_char_boundary(first.0.len().saturating_sub(LONGEST / 2))..];
        let mut numbered =
            (2..).map(|number| FileName::like(Path::new(&format!("{number}-{short}"))));
        let is_free = |name: &FileName| !taken.contains(&name.0.to_lowercase());
        match numbered.find(is_free) {
            Some(other) if !is_free(&first) => other,
            _ => first,
        }
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    pub fn as_path(&self) -> &Path {
        Path::new(&self.0)
    }
}

impl TryFrom<String> for FileName {
    type Error = NotPlain;

    fn try_from(name: String) -> Result<FileName, NotPlain> {
        Some(FileName::like(Path::new(&name)))
            .filter(|plain| plain.0 == name)
            .ok_or(NotPlain(name))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_that_could_do_harm_is_refused_and_has_a_likeness_that_is_not() {
        let long = format!("{}.grid", "é".repeat(150));
        for name in [
            "",
            ".",
            "..",
            "../a",
            "/etc/a",
            "a\\b",
            "C:a",
            ".profile",
            "-rf",
            "a\x1b",
            "NUL.txt",
            "com1",
            "a.",
            "a.zip",
            "a.robostep",
            &long,
        ] {
            assert!(FileName::try_from(name.to_owned()).is_err(), "{name}");
            assert!(
                FileName::try_from(FileName::like(Path::new(name)).0).is_ok(),
                "{name}"
            );
        }
        for name in ["a.grid", "José Núñez.txt", "2.world.toml", "console.2ez"] {
            assert_eq!(FileName::like(Path::new(name)).0, name);
        }
    }
}
