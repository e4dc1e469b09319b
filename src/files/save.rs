//! Saves a user's file, and changes nothing about it but its content.
//!
//! A rename is the safest way, since it is all or nothing. But it puts another file under the name,
//! so it is used only if that file can be made the same in every other respect. Otherwise the file
//! is written in place, and a backup holds the old content meanwhile.

use std::fs::{self, File};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::{FileError, Problem, draft_of, folder_of, state_folder, write_atomically};

/// A backup's name begins with this many letters of the file's, to stay within 255 bytes.
const NAME_LETTERS: usize = 50;

#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error("not written, because it is read-only")]
    ReadOnly,
    #[error("not written, because you do not have permission to change it")]
    Forbidden,
    #[error("not written, because no backup of it can be made: {0}")]
    NoBackup(Problem),
    #[error("not written: {0}")]
    Unchanged(Problem),
    #[error("only partly written: {}; its old content is in {}", .0, .1.display())]
    PartlyWritten(Problem, PathBuf),
}

/// Creates the file if there is none. A symbolic link is replaced, and not followed.
pub fn save(path: &Path, content: &[u8]) -> Result<(), FileError> {
    if !is_ordinary_file(path) {
        return write_atomically(path, content);
    }
    overwrite(path, content).map_err(|failure| failure.in_file(path))
}

/// Saves the file that `path` leads to, so that a symbolic link stays a link.
pub fn save_through_links(path: &Path, content: &[u8]) -> Result<(), FileError> {
    let target = path
        .canonicalize()
        .map_err(|error| FileError::new(path, error))?;
    overwrite(&target, content).map_err(|failure| failure.in_file(path))
}

/// Fails if [`save`] is sure to.
pub fn check_writable(path: &Path) -> Result<(), FileError> {
    if path.is_dir() {
        return Err(FileError::new(path, Problem::Folder));
    }
    if is_ordinary_file(path) {
        open_to_change(path).map_err(|failure| failure.in_file(path))?;
    } else {
        draft_of(path).map_err(|error| FileError::new(path, error))?;
    }
    Ok(())
}

fn is_ordinary_file(path: &Path) -> bool {
    path.symlink_metadata().is_ok_and(|it| it.is_file())
}

fn overwrite(path: &Path, content: &[u8]) -> Result<(), Failure> {
    let mut file = open_to_change(path)?;
    // Only on Linux can all of a file's access rules be read, and so copied.
    #[cfg(target_os = "linux")]
    if super::replacement::replace(path, &file, content).is_ok() {
        return Ok(());
    }
    write_in_place(path, &mut file, content)
}

/// A rename asks only for the right to change the folder, so the file's own is tested here.
fn open_to_change(path: &Path) -> Result<File, Failure> {
    // Root may open a read-only file, but its mode still says that it is not to be changed.
    if path.metadata().is_ok_and(|it| it.permissions().readonly()) {
        return Err(Failure::ReadOnly);
    }
    let opened = File::options().read(true).write(true).open(path);
    opened.map_err(|error| match error.kind() {
        io::ErrorKind::PermissionDenied => Failure::Forbidden,
        _ => Failure::Unchanged(error.into()),
    })
}

fn write_in_place(path: &Path, file: &mut File, content: &[u8]) -> Result<(), Failure> {
    let mut backup = back_up(path, file).map_err(|error| Failure::NoBackup(error.into()))?;
    let Err(error) = write_over(file, content) else {
        return Ok(());
    };
    if restore(file, backup.as_file_mut()).is_ok() {
        return Err(Failure::Unchanged(error.into()));
    }
    backup.disable_cleanup(true);
    Err(Failure::PartlyWritten(
        error.into(),
        backup.path().to_owned(),
    ))
}

/// The backup goes beside the file, where its user will see it, or else in the state folder.
fn back_up(path: &Path, file: &mut File) -> io::Result<NamedTempFile> {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let prefix: String = name.chars().take(NAME_LETTERS).chain(['.']).collect();
    let mut copy_into = |folder: &Path| {
        fs::create_dir_all(folder)?;
        let mut backup = tempfile::Builder::new()
            .prefix(&prefix)
            .suffix(".bak")
            .tempfile_in(folder)?;
        file.rewind()?;
        io::copy(file, backup.as_file_mut())?;
        backup.as_file().sync_all()?;
        // The backup's name must reach the disk too. Not every system can open a folder.
        let _ = File::open(folder).and_then(|folder| folder.sync_all());
        Ok(backup)
    };
    copy_into(folder_of(path)).or_else(|error| match state_folder() {
        Some(state) => copy_into(&state.join("backups")),
        None => Err(error),
    })
}

/// What makes the file longer is written first, so that a full disk fails before a byte is lost.
fn write_over(file: &mut File, content: &[u8]) -> io::Result<()> {
    let old_length = file.seek(SeekFrom::End(0))?;
    let (start, growth) = content.split_at(old_length.min(content.len() as u64) as usize);
    file.write_all(growth)?;
    file.rewind()?;
    file.write_all(start)?;
    file.set_len(content.len() as u64)?;
    file.sync_all()
}

fn restore(file: &mut File, backup: &mut File) -> io::Result<()> {
    file.set_len(backup.metadata()?.len())?;
    file.rewind()?;
    backup.rewind()?;
    io::copy(backup, file)?;
    file.sync_all()
}

impl Failure {
    fn in_file(self, path: &Path) -> FileError {
        FileError::content(path, None, self.to_string())
    }
}
