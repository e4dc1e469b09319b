//! Reading, decoding and writing files, with errors that name the file.

mod decode;
mod error;
mod stream;
pub mod toml;

use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use etcetera::BaseStrategy;

pub use self::decode::{Decoded, NotText, decode};
pub use self::error::{FileError, Problem};
pub use self::stream::stream;
use crate::limits;

pub fn read_text(path: &Path) -> Result<Decoded, FileError> {
    let read = || {
        let mut bytes = Vec::new();
        open(path)?
            .take(limits::FILE_BYTES as u64 + 1)
            .read_to_end(&mut bytes)?;
        let decoded = decode(&bytes)?;
        if bytes.len() > limits::FILE_BYTES {
            Err(Problem::TooLarge(limits::FILE_BYTES))
        } else {
            Ok(decoded)
        }
    };
    read().map_err(|problem| FileError::new(path, problem))
}

/// Opens an ordinary file.
pub fn open(path: &Path) -> Result<File, Problem> {
    // Opening a FIFO would wait for a writer, so look first.
    let metadata = fs::metadata(path)?;
    if !metadata.is_file() {
        return Err(if metadata.is_dir() {
            Problem::Folder
        } else {
            Problem::Special
        });
    }
    Ok(File::open(path)?)
}

/// Changes whenever what these files would be read as does.
/// A large one is known by its length and time alone.
pub fn digest(paths: &[PathBuf]) -> u64 {
    let mut hasher = DefaultHasher::new();
    for path in paths {
        match fs::metadata(path) {
            Ok(large) if large.len() > limits::FILE_BYTES as u64 => {
                (large.len(), large.modified().ok()).hash(&mut hasher)
            }
            _ => read_text(path)
                .map(|decoded| decoded.text)
                .map_err(|error| error.to_string())
                .hash(&mut hasher),
        }
    }
    hasher.finish()
}

/// A reader sees the old content or the new, never a part.
pub fn write_atomically(path: &Path, content: &[u8]) -> Result<(), FileError> {
    let write = || -> io::Result<()> {
        let folder = path
            .parent()
            .filter(|folder| *folder != "")
            .unwrap_or(Path::new("."));
        fs::create_dir_all(folder)?;
        let mut builder = tempfile::Builder::new();
        // A temporary file is private unless told otherwise. The umask still applies.
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        let mut draft = builder.tempfile_in(folder)?;
        draft.write_all(content)?;
        if let Ok(replaced) = fs::metadata(path) {
            draft.as_file().set_permissions(replaced.permissions())?;
        }
        draft.as_file().sync_data()?;
        draft.persist(path)?;
        Ok(())
    };
    write().map_err(|error| FileError::new(path, error))
}

/// A link that leads nowhere counts, so that it is reported instead of being passed over.
pub fn is_present(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

/// Where the user's settings and themes are.
pub fn config_folder() -> Option<PathBuf> {
    Some(
        etcetera::choose_base_strategy()
            .ok()?
            .config_dir()
            .join("robostep"),
    )
}

/// Where robostep keeps what it remembers by itself.
pub fn state_folder() -> Option<PathBuf> {
    let folders = etcetera::choose_base_strategy().ok()?;
    Some(
        folders
            .state_dir()
            .unwrap_or_else(|| folders.data_dir())
            .join("robostep"),
    )
}
