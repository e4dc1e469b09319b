//! Where the files of a run are read from.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Decoded, FileError, Opened, Problem, open, text_of};

#[derive(Clone, Default)]
pub enum Shelf {
    #[default]
    Disk,
    /// Files that came in a recording. No other file can be opened.
    Packed(Arc<BTreeMap<PathBuf, Arc<[u8]>>>),
}

impl Shelf {
    pub fn packed<'a>(files: impl Iterator<Item = (&'a Path, &'a str)>) -> Shelf {
        let file = |(name, text): (&Path, &str)| (name.to_owned(), text.as_bytes().into());
        Shelf::Packed(Arc::new(files.map(file).collect()))
    }

    pub fn is_packed(&self) -> bool {
        matches!(self, Shelf::Packed(_))
    }

    pub fn open(&self, path: &Path) -> Result<Opened, Problem> {
        let Shelf::Packed(files) = self else {
            return open(path);
        };
        let missing = || Problem::Content("the recording has no such file".to_owned());
        let bytes = files.get(path).ok_or_else(missing)?;
        Ok(Opened {
            length: bytes.len() as u64,
            reader: Box::new(io::Cursor::new(Arc::clone(bytes))),
        })
    }

    pub fn read_text(&self, path: &Path) -> Result<Decoded, FileError> {
        self.open(path)
            .and_then(text_of)
            .map_err(|problem| FileError::new(path, problem))
    }
}
