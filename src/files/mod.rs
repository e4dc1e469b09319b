//! Reading, decoding and writing files, with errors that name the file.

mod archive;
mod decode;
mod error;
pub mod html;
mod listing;
#[cfg(target_os = "linux")]
mod replacement;
mod rewrite;
mod save;
mod shelf;
mod stream;
pub mod toml;
mod unzip;

use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use etcetera::BaseStrategy;

pub use self::archive::{enclosing_zip, is_zip};
pub use self::decode::{Decoded, NotText, decode};
pub use self::error::{FileError, Problem};
pub use self::listing::{Listing, is_container, list, list_disk};
pub use self::rewrite::{Rewrite, is_enclosed, rewrite};
pub use self::save::{check_writable, save};
pub use self::shelf::Shelf;
pub use self::stream::stream;
pub use self::unzip::Entry;
pub use self::unzip::is_zip_name;
#[cfg(any(test, feature = "fuzzing"))]
pub use self::unzip::unzip;
use crate::limits;

pub const RECORDING_EXTENSION: &str = "robostep";

pub fn read_text(path: &Path) -> Result<Decoded, FileError> {
    Shelf::Disk.read_text(path)
}

fn text_of(file: Opened) -> Result<Decoded, Problem> {
    let mut bytes = Vec::new();
    file.reader
        .take(limits::FILE_BYTES as u64 + 1)
        .read_to_end(&mut bytes)?;
    let decoded = decode(&bytes)?;
    if bytes.len() > limits::FILE_BYTES {
        Err(Problem::TooLarge(limits::FILE_BYTES))
    } else {
        Ok(decoded)
    }
}

/// A file's time and length, to tell whether it has changed.
pub type Stamp = (SystemTime, u64);

pub struct Opened {
    pub length: u64,
    pub reader: Box<dyn Read>,
}

/// Opens an ordinary file, on disk or in a zip.
pub fn open(path: &Path) -> Result<Opened, Problem> {
    if let Some(entry) = archive::entry(path) {
        return match entry? {
            Entry::File(bytes) => Ok(Opened {
                length: bytes.len() as u64,
                reader: Box::new(io::Cursor::new(bytes)),
            }),
            Entry::Folder => Err(Problem::Folder),
            Entry::TooLarge => Err(Problem::TooLarge(limits::FILE_BYTES)),
            Entry::Link => Err(Problem::Special),
            Entry::Unreadable(problem) => Err(problem.into()),
        };
    }
    // Opening a FIFO would wait for a writer, so look first.
    let metadata = fs::metadata(path)?;
    if !metadata.is_file() {
        return Err(if metadata.is_dir() {
            Problem::Folder
        } else {
            Problem::Special
        });
    }
    Ok(Opened {
        length: metadata.len(),
        reader: Box::new(File::open(path)?),
    })
}

/// A file in a zip has the zip's.
pub fn stamp(path: &Path) -> Option<Stamp> {
    let metadata = enclosing_zip(path).unwrap_or(path).metadata().ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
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

/// A reader sees the old content or the new, never a part. The result is a new file, so this is for
/// robostep's own files, and [`save`] is for the user's.
pub fn write_atomically(path: &Path, content: &[u8]) -> Result<(), FileError> {
    let write = || -> io::Result<()> {
        let mut draft = draft_of(path)?;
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

fn draft_of(path: &Path) -> io::Result<tempfile::NamedTempFile> {
    let folder = folder_of(path);
    fs::create_dir_all(folder)?;
    #[cfg_attr(not(unix), expect(unused_mut))]
    let mut builder = tempfile::Builder::new();
    // A temporary file is private unless told otherwise. The umask still applies.
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    builder.tempfile_in(folder)
}

fn folder_of(path: &Path) -> &Path {
    match path.parent() {
        Some(folder) if folder != "" => folder,
        _ => Path::new("."),
    }
}

/// A link that leads nowhere counts, so that it is reported instead of being passed over.
pub fn is_present(path: &Path) -> bool {
    archive::entry(path).map_or_else(|| path.symlink_metadata().is_ok(), |entry| entry.is_ok())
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

pub fn is_same_file(one: &Path, other: &Path) -> bool {
    let real = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.to_owned());
    one == other || one.file_name() == other.file_name() && real(one) == real(other)
}

/// FNV-1a, as 16 hexadecimal digits. The standard hasher may change with Rust's version.
pub fn stable_hash<'a>(bytes: impl IntoIterator<Item = &'a u8>) -> String {
    let hash = bytes
        .into_iter()
        .fold(0xcbf2_9ce4_8422_2325_u64, |hash, &byte| {
            (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
        });
    format!("{hash:016x}")
}

/// Whether `path` is named as a saved run is.
pub fn is_recording(path: &Path) -> bool {
    path.extension()
        .is_some_and(|it| it.eq_ignore_ascii_case(RECORDING_EXTENSION))
}
