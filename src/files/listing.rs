//! Lists all that is under a folder or in a zip.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use super::FileError;
use super::archive::{self, is_zip};
use super::unzip::Entry;

#[derive(Default)]
pub struct Listing {
    /// In a stable order. A zip that cannot be read is here, and one that can is a folder.
    pub files: Vec<PathBuf>,
    pub folders: Vec<PathBuf>,
    /// How many hidden files and folders were left out.
    pub hidden: usize,
}

/// Whether `path` can be listed.
pub fn is_container(path: &Path) -> bool {
    path.is_dir() || is_zip(path)
}

pub fn list(root: &Path) -> Result<Listing, FileError> {
    let mut listing = Listing::default();
    if is_zip(root) {
        listing.add_zip(root)?;
        return Ok(listing);
    }
    let on_disk = list_disk(root)?;
    (listing.folders, listing.hidden) = (on_disk.folders, on_disk.hidden);
    for file in on_disk.files {
        if is_zip(&file) && listing.add_zip(&file).is_ok() {
            listing.folders.push(file);
        } else {
            listing.files.push(file);
        }
    }
    Ok(listing)
}

/// The same, but a zip is only a file.
pub fn list_disk(folder: &Path) -> Result<Listing, FileError> {
    if folder.is_file() {
        return Err(FileError::content(
            folder,
            None,
            "this is a file, not a folder or a zip",
        ));
    }
    std::fs::read_dir(folder).map_err(|error| FileError::new(folder, error))?;
    let (mut listing, mut hidden) = (Listing::default(), 0);
    let is_shown = |entry: &walkdir::DirEntry| {
        hidden += usize::from(is_hidden(entry.file_name()));
        !is_hidden(entry.file_name())
    };
    let walk = WalkDir::new(folder)
        .min_depth(1)
        .follow_links(true)
        .sort_by_file_name();
    for entry in walk.into_iter().filter_entry(is_shown) {
        match entry {
            Ok(entry) if entry.file_type().is_dir() => listing.folders.push(entry.into_path()),
            Ok(entry) => listing.files.push(entry.into_path()),
            Err(error) if error.loop_ancestor().is_some() => {}
            Err(error) => listing.files.extend(error.path().map(Path::to_owned)),
        }
    }
    listing.hidden = hidden;
    Ok(listing)
}

impl Listing {
    fn add_zip(&mut self, zip: &Path) -> Result<(), FileError> {
        let entries = archive::entries(zip).map_err(|problem| FileError::new(zip, problem))?;
        for (name, entry) in entries.iter().filter(|(name, _)| *name != Path::new("")) {
            match (entry, name.iter().any(is_hidden)) {
                (Entry::Folder, true) => {}
                (Entry::Folder, false) => self.folders.push(zip.join(name)),
                (_, true) => self.hidden += 1,
                (_, false) => self.files.push(zip.join(name)),
            }
        }
        Ok(())
    }
}

fn is_hidden(name: &OsStr) -> bool {
    name.as_encoded_bytes().starts_with(b".") || name == "__MACOSX"
}
