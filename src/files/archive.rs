//! Lets a path lead into a zip, as in `class.zip/ana.zip/main.grid`. Nothing is written to disk.

use std::collections::VecDeque;
use std::fs::File;
use std::io::BufReader;
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use super::unzip::{Entries, Entry, is_zip_name, unzip};
use super::{Problem, Stamp, stamp};
use crate::limits;

/// The zips that were read last, the oldest first.
static UNPACKED: Mutex<VecDeque<Unpacked>> = Mutex::new(VecDeque::new());

struct Unpacked {
    path: PathBuf,
    stamp: Option<Stamp>,
    entries: Arc<Entries>,
    bytes: usize,
}

/// Whether `path` is a zip on disk.
pub fn is_zip(path: &Path) -> bool {
    is_zip_name(path) && path.is_file()
}

/// The zip on disk that `path` leads into, if it does.
pub fn enclosing_zip(path: &Path) -> Option<&Path> {
    path.ancestors().skip(1).find(|outer| is_zip(outer))
}

/// What a zip has at `path`. `None` unless the path leads into one.
pub(super) fn entry(path: &Path) -> Option<Result<Entry, Problem>> {
    let zip = enclosing_zip(path)?;
    let mut inner = PathBuf::new();
    for component in path.strip_prefix(zip).ok()?.components() {
        if component != Component::ParentDir || !inner.pop() {
            inner.push(component);
        }
    }
    let missing = || std::io::Error::from(std::io::ErrorKind::NotFound).into();
    Some(entries(zip).and_then(|all| all.get(&inner).cloned().ok_or_else(missing)))
}

pub(super) fn entries(zip: &Path) -> Result<Arc<Entries>, Problem> {
    let stamp = stamp(zip);
    let mut unpacked = UNPACKED.lock().unwrap_or_else(PoisonError::into_inner);
    unpacked.retain(|it| it.path != zip || it.stamp == stamp);
    if let Some(known) = unpacked.iter().find(|it| it.path == zip) {
        return Ok(Arc::clone(&known.entries));
    }
    let entries = Arc::new(unzip(BufReader::new(File::open(zip)?))?);
    let weight = |(path, entry): (&PathBuf, &Entry)| match entry {
        Entry::File(bytes) => path.as_os_str().len() + bytes.len(),
        _ => path.as_os_str().len(),
    };
    unpacked.push_back(Unpacked {
        path: zip.to_owned(),
        stamp,
        bytes: entries.iter().map(weight).sum(),
        entries: Arc::clone(&entries),
    });
    while unpacked.len() > 1
        && unpacked.iter().map(|it| it.bytes).sum::<usize>() > limits::ZIP_BYTES / 2
    {
        unpacked.pop_front();
    }
    Ok(entries)
}
