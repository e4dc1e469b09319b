//! The logs in the state folder, of runs that were never quit.
//!
//! Each robostep writes a file of its own, and holds a lock on it. So none can spoil another's, and
//! a file that is not locked is that of a robostep which has died.

use std::fs::{self, File, TryLockError};
use std::io::{self, BufReader, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::debug::stored::Log;
use crate::files::{FileError, open, stable_hash, state_folder};
use crate::value::Step;

const SUFFIX: &str = ".jsonl";
const OLDEST: Duration = Duration::from_secs(14 * 24 * 60 * 60);
const MOST_KEPT: usize = 50;

/// Where one program's logs are.
pub struct Leftovers {
    folder: PathBuf,
    prefix: String,
}

pub struct Leftover {
    pub(super) path: PathBuf,
    /// Its robostep still runs, as one does for a long time behind a frozen link.
    pub is_open: bool,
    pub age: Duration,
}

/// A run that can be resumed.
pub struct Offer {
    pub leftover: Leftover,
    pub step: Step,
    /// It drove a real robot, and this robostep has no driver.
    pub lacks_driver: bool,
    /// Why a later run, which would have been offered instead, cannot be read.
    pub(super) unreadable: Option<FileError>,
}

impl Leftovers {
    /// `None` if there is nowhere to keep them.
    pub fn of(program: &Path) -> Option<Leftovers> {
        let program = program.canonicalize().ok()?;
        Some(Leftovers {
            folder: state_folder()?.join("runs"),
            prefix: stable_hash(program.to_string_lossy().as_bytes()) + "-",
        })
    }

    /// A new log that only its owner can read. None is left if `start` cannot be written.
    pub fn create(&self, start: &[u8]) -> Result<(File, PathBuf), FileError> {
        let create = || -> io::Result<_> {
            fs::create_dir_all(&self.folder)?;
            let mut draft = tempfile::Builder::new()
                .prefix(&self.prefix)
                .suffix(SUFFIX)
                .tempfile_in(&self.folder)?;
            // Some network disks have no locks. The run is then only taken for a dead one's.
            let _ = draft.as_file().lock();
            draft.as_file_mut().write_all(start)?;
            Ok(draft.keep()?)
        };
        create().map_err(|error| FileError::new(&self.folder, error))
    }

    /// The dead ones first, and then the newest.
    pub fn list(&self) -> Vec<Leftover> {
        let mut all = self.with_prefix(&self.prefix);
        all.sort_by_key(|it| (it.is_open, it.age));
        all
    }

    /// Removes the old ones, of any program.
    pub fn prune(&self) {
        let mut dead = self.with_prefix("");
        dead.retain(|it| !it.is_open);
        dead.sort_by_key(|it| it.age);
        for (index, leftover) in dead.iter().enumerate() {
            if index >= MOST_KEPT || leftover.age > OLDEST {
                leftover.remove();
            }
        }
    }

    fn with_prefix(&self, prefix: &str) -> Vec<Leftover> {
        let leftover = |entry: fs::DirEntry| {
            let name = entry.file_name().into_string().ok()?;
            let is_wanted = name.starts_with(prefix) && name.ends_with(SUFFIX);
            let metadata = is_wanted
                .then(|| entry.metadata())?
                .ok()
                .filter(|it| it.is_file())?;
            let lock = File::open(entry.path()).ok()?.try_lock_shared();
            Some(Leftover {
                path: entry.path(),
                is_open: matches!(lock, Err(TryLockError::WouldBlock)),
                age: metadata.modified().ok()?.elapsed().unwrap_or_default(),
            })
        };
        fs::read_dir(&self.folder)
            .into_iter()
            .flatten()
            .flatten()
            .filter_map(leftover)
            .collect()
    }
}

impl Leftover {
    pub(super) fn read(&self) -> Result<Log, FileError> {
        let file = open(&self.path).map_err(|problem| FileError::new(&self.path, problem))?;
        Log::read(BufReader::new(file.reader)).map_err(|flaw| flaw.in_file(&self.path))
    }

    /// Another robostep may have been quicker.
    pub(super) fn remove(&self) {
        let _ = fs::remove_file(&self.path);
    }
}

impl Offer {
    /// Removes its log, unless somebody may still need that.
    pub(super) fn retire(&self) {
        if !self.leftover.is_open && !self.lacks_driver {
            self.leftover.remove();
        }
    }
}
