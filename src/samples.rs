//! The samples, compiled in so that an installed binary has them.

use std::fs::{self, OpenOptions};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use include_dir::{Dir, File, include_dir};

use crate::files::FileError;

static FOLDER: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/samples");

#[derive(Clone, Copy)]
pub struct Sample {
    pub about: &'static str,
    file: &'static File<'static>,
}

/// Every sample, in the order of the table in `samples/README.md`, which describes them.
pub fn all() -> Vec<Sample> {
    let table = FOLDER
        .get_file("README.md")
        .and_then(File::contents_utf8)
        .unwrap_or_default();
    let sample = |row: &'static str| {
        let (path, about) = row
            .strip_prefix("| `")?
            .strip_suffix(" |")?
            .split_once("` | ")?;
        Some(Sample {
            about,
            file: FOLDER.get_file(path)?,
        })
    };
    table.lines().filter_map(sample).collect()
}

/// Copies every sample file into `folder`, keeping any that is there already.
/// Returns how many are new.
pub fn copy_all(folder: &Path) -> Result<usize, FileError> {
    let (mut pending, mut written) = (vec![&FOLDER], 0);
    while let Some(dir) = pending.pop() {
        // Python leaves such a folder beside a driver that has been run.
        pending.extend(
            dir.dirs()
                .filter(|dir| !dir.path().ends_with("__pycache__")),
        );
        for file in dir.files() {
            written += usize::from(write_new(&folder.join(file.path()), file)?);
        }
    }
    Ok(written)
}

impl Sample {
    pub fn path(self) -> &'static Path {
        self.file.path()
    }

    pub fn text(self) -> &'static str {
        self.file.contents_utf8().unwrap_or_default()
    }

    /// Copies it into `folder` with its world, and returns the program's path.
    /// A copy that is there already is kept, since it may have been edited.
    pub fn copy_to(self, folder: &Path) -> Result<PathBuf, FileError> {
        let target = |file: &File<'_>| folder.join(file.path().file_name().unwrap_or_default());
        for file in self.own_files() {
            write_new(&target(file), file)?;
        }
        Ok(target(self.file))
    }

    /// The program, its world and whatever that names.
    pub fn files(self) -> impl Iterator<Item = (&'static Path, &'static str)> {
        let text = |file: &'static File<'_>| Some((file.path(), file.contents_utf8()?));
        self.own_files().filter_map(text)
    }

    fn own_files(self) -> impl Iterator<Item = &'static File<'static>> {
        let folder = self.path().parent().and_then(|it| FOLDER.get_dir(it));
        let siblings = folder.into_iter().flat_map(Dir::files);
        siblings.filter(move |file| file.path().file_prefix() == self.path().file_prefix())
    }
}

/// False if there is such a file already.
fn write_new(path: &Path, file: &File<'_>) -> Result<bool, FileError> {
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder).map_err(|error| FileError::new(path, error))?;
    }
    match OpenOptions::new()
        .write(true)
        .create_new(true)
        .open(path)
        .and_then(|mut new| new.write_all(file.contents()))
    {
        Ok(()) => Ok(true),
        Err(error) if error.kind() == ErrorKind::AlreadyExists => Ok(false),
        Err(error) => Err(FileError::new(path, error)),
    }
}
