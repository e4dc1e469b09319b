//! Unpacks a zip, and the zips inside it, into memory.

use std::collections::BTreeMap;
use std::io::{Cursor, Read, Seek};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use zip::ZipArchive;
use zip::result::ZipError;

use super::decode::unicode_form;
use crate::limits;

/// Enough of a file to tell that it is no text.
const HEAD_BYTES: usize = 4 << 10;

/// By their paths within the zip.
pub type Entries = BTreeMap<PathBuf, Entry>;

#[derive(Clone)]
pub enum Entry {
    Folder,
    /// Of a picture, a PDF or the like, only the start is kept.
    File(Arc<[u8]>),
    TooLarge,
    Link,
    Unreadable(ZipProblem),
}

#[derive(Clone, Debug, thiserror::Error)]
pub enum ZipProblem {
    #[error("the zip is damaged or cut short ({0})")]
    Damaged(String),
    #[error("the zip needs a password")]
    Encrypted,
    #[error("the zip is packed in a way that robostep cannot read; make an ordinary zip")]
    Method,
    #[error("the zip has more than {0} files, the most that robostep reads")]
    TooMany(usize),
    #[error("the zip unpacks to more than {} MiB, the most that robostep reads", .0 >> 20)]
    TooLarge(usize),
    #[error("there are more than {} zips inside one another", limits::ZIP_DEPTH)]
    TooDeep,
}

/// What one zip has used of its limits.
#[derive(Clone, Copy, Default)]
struct Usage {
    entries: usize,
    bytes: usize,
}

#[derive(Default)]
struct Unpacker {
    /// One for each zip that is open, the outermost first.
    open: Vec<Usage>,
}

pub fn is_zip_name(path: &Path) -> bool {
    path.extension()
        .is_some_and(|it| it.eq_ignore_ascii_case("zip"))
}

pub fn unzip(zip: impl Read + Seek) -> Result<Entries, ZipProblem> {
    Unpacker::default().unpack(zip)
}

impl Unpacker {
    fn unpack(&mut self, zip: impl Read + Seek) -> Result<Entries, ZipProblem> {
        if self.open.len() == limits::ZIP_DEPTH {
            return Err(ZipProblem::TooDeep);
        }
        self.open.push(Usage::default());
        let entries = self.unpack_entries(zip);
        self.open.pop();
        entries
    }

    fn unpack_entries(&mut self, zip: impl Read + Seek) -> Result<Entries, ZipProblem> {
        let mut zip = ZipArchive::new(zip)?;
        let mut entries = Entries::new();
        for index in 0..zip.len() {
            self.spend(1, 0)?;
            let header = zip.by_index_data(index)?;
            // macOS writes UTF-8 without saying so.
            let path = match str::from_utf8(header.name_raw()) {
                Ok(name) => safe_path(name),
                Err(_) => safe_path(&header.name()?),
            };
            if header.is_dir() || header.name_raw().ends_with(b"\\") || path == Path::new("") {
                entries.entry(path).or_insert(Entry::Folder);
                continue;
            }
            let path = unused(path, &entries);
            let entry = if header.is_symlink() {
                Ok(Entry::Link)
            } else if header.encrypted() {
                Err(ZipProblem::Encrypted)
            } else {
                let file = zip.by_index(index).map_err(ZipProblem::from);
                file.and_then(|file| self.read(file, &path, &mut entries))
            };
            // One bad file spoils no others, unless it has used up this zip's limits too.
            self.spend(0, 0)?;
            entries.insert(path, entry.unwrap_or_else(Entry::Unreadable));
        }
        Ok(entries)
    }

    /// A zip becomes a folder, whose files are added to `entries`.
    fn read(
        &mut self,
        mut file: impl Read,
        path: &Path,
        entries: &mut Entries,
    ) -> Result<Entry, ZipProblem> {
        let mut bytes = Vec::new();
        if is_zip_name(path) {
            if !self.read_up_to(limits::INNER_ZIP_BYTES, &mut file, &mut bytes)? {
                return Err(ZipProblem::TooLarge(limits::INNER_ZIP_BYTES));
            }
            let inner = self.unpack(Cursor::new(bytes))?;
            entries.extend(
                inner
                    .into_iter()
                    .map(|(name, entry)| (path.join(name), entry)),
            );
            return Ok(Entry::Folder);
        }
        let is_all = self.read_up_to(HEAD_BYTES, &mut file, &mut bytes)?;
        let is_text = unicode_form(&bytes).is_ok();
        if !is_all && is_text && !self.read_up_to(limits::FILE_BYTES, &mut file, &mut bytes)? {
            return Ok(Entry::TooLarge);
        }
        Ok(Entry::File(bytes.into()))
    }

    /// Returns whether the file has ended. The sizes that a zip states are not trusted.
    fn read_up_to(
        &mut self,
        most: usize,
        file: &mut impl Read,
        bytes: &mut Vec<u8>,
    ) -> Result<bool, ZipProblem> {
        let before = bytes.len();
        let read = file.take((most + 1 - before) as u64).read_to_end(bytes);
        self.spend(0, bytes.len() - before)?;
        read.map_err(ZipError::Io)?;
        Ok(bytes.len() <= most)
    }

    /// Counts against every zip that is open.
    fn spend(&mut self, entries: usize, bytes: usize) -> Result<(), ZipProblem> {
        let mut verdict = Ok(());
        for (depth, usage) in self.open.iter_mut().enumerate().rev() {
            let (most_entries, most_bytes) = match depth {
                0 => (limits::ZIP_ENTRIES, limits::ZIP_BYTES),
                _ => (limits::INNER_ZIP_ENTRIES, limits::INNER_ZIP_BYTES),
            };
            usage.entries += entries;
            usage.bytes += bytes;
            if usage.entries > most_entries {
                verdict = Err(ZipProblem::TooMany(most_entries));
            } else if usage.bytes > most_bytes {
                verdict = Err(ZipProblem::TooLarge(most_bytes));
            }
        }
        verdict
    }
}

/// A relative path of plain names, whatever the zip says.
fn safe_path(name: &str) -> PathBuf {
    let is_plain = |part: &&str| {
        let components: Vec<_> = Path::new(part).components().collect();
        matches!(components[..], [Component::Normal(_)]) && !part.contains('\0')
    };
    name.split(['/', '\\']).filter(is_plain).collect()
}

/// Two names may come to the same path, and neither file may be lost.
fn unused(path: PathBuf, entries: &Entries) -> PathBuf {
    if !entries.contains_key(&path) {
        return path;
    }
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let (stem, extension) = name.split_at(name.rfind('.').unwrap_or(name.len()));
    let other = path.with_file_name(format!("{stem} ({}){extension}", entries.len()));
    unused(other, entries)
}

impl From<ZipError> for ZipProblem {
    fn from(error: ZipError) -> ZipProblem {
        match error {
            ZipError::CompressionMethodNotSupported(_) | ZipError::UnsupportedArchive(_) => {
                ZipProblem::Method
            }
            ZipError::InvalidArchive(why) => ZipProblem::Damaged(why.into_owned()),
            other => ZipProblem::Damaged(other.to_string()),
        }
    }
}
