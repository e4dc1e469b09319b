//! `run --files DIR`: a folder on disk as the drone's files.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use crate::files::{FileError, read_text, save};
use crate::world::{AnyWorld, Setup};

pub struct Folder {
    path: PathBuf,
    loaded: BTreeSet<String>,
}

impl Folder {
    /// Takes its text files. Hidden files and links are left out.
    pub fn load(path: &Path, setup: &mut Setup) -> Result<Folder, FileError> {
        let Some(files) = setup.world.files_mut() else {
            return Err(FileError::content(
                path,
                None,
                "--files is for Cloud programs: only the drone has files",
            ));
        };
        std::fs::read_dir(path).map_err(|error| FileError::new(path, error))?;
        let mut loaded = BTreeSet::new();
        let visible = WalkDir::new(path)
            .min_depth(1)
            .into_iter()
            .filter_entry(|it| !it.file_name().to_string_lossy().starts_with('.'));
        for entry in visible.flatten() {
            let name = entry
                .path()
                .strip_prefix(path)
                .unwrap_or(entry.path())
                .to_string_lossy()
                .replace('\\', "/");
            if entry.path_is_symlink() {
                files.forbid(&name);
            } else if let Ok(decoded) = read_text(entry.path()) {
                files
                    .put(&name, &decoded.text)
                    .map_err(|fault| FileError::content(entry.path(), None, fault.message))?;
                loaded.insert(name);
            }
        }
        Ok(Folder {
            path: path.to_owned(),
            loaded,
        })
    }

    /// Saves all that it can before it reports a failure.
    pub fn save(self, world: &AnyWorld) -> Result<(), FileError> {
        let Some(files) = world.files() else {
            return Ok(());
        };
        let save_one = |name: &str| {
            let target = self.path.join(name);
            let through_link = Path::new(name)
                .ancestors()
                .any(|part| part != "" && self.path.join(part).is_symlink());
            if through_link || target.exists() && !self.loaded.contains(name) {
                return Err(FileError::content(
                    &target,
                    None,
                    "not saved: this was not read as text, so it is not written over",
                ));
            }
            save(&target, files.text(name).as_bytes())
        };
        files
            .written()
            .map(save_one)
            .collect::<Vec<_>>()
            .into_iter()
            .collect()
    }
}
