//! Where owners are listed: a folder for each user, with a folder in it for each robot.
//!
//! A robot's folder has a file that its owner keeps locked, so an owner that dies lets go at once.
//! The place does not depend on `HOME` or `TMPDIR`, which differ between users and between shells.

use std::fs::{self, File, TryLockError};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

pub use self::platform::user_id;
use super::Owner;
use crate::files::{stable_hash, state_folder};

const PREFIX: &str = "robostep-owners-";
pub const LOCK: &str = "lock";
pub const OWNER: &str = "owner.json";
const OWNER_BYTES: u64 = 1 << 20;

/// The owners that are this user's.
pub fn own_owners() -> io::Result<Vec<Owner>> {
    let folders = fs::read_dir(own_folder()?)?.flatten();
    let mut owners: Vec<_> = folders
        .filter_map(|robot| owner_in(&robot.path()))
        .collect();
    owners.sort_by_key(|owner| owner.pid);
    Ok(owners)
}

/// This user's folder for the robot that `command` drives. It is made if need be.
pub fn folder_for(command: &str) -> io::Result<PathBuf> {
    let folder = own_folder()?.join(key(command));
    make_folder(&folder)?;
    Ok(folder)
}

/// The owner that another user has for the robot of `folder`.
pub fn rival(folder: &Path) -> Option<Owner> {
    let key = folder.file_name()?;
    let users = fs::read_dir(root()).ok()?.flatten();
    users
        .filter(|user| user.file_name().to_string_lossy().starts_with(PREFIX))
        .map(|user| user.path().join(key))
        .filter(|other| other != folder)
        .find_map(|other| owner_in(&other))
}

pub fn owner_in(folder: &Path) -> Option<Owner> {
    is_locked(folder).then(|| Owner {
        folder: folder.to_owned(),
        ..description_in(folder).unwrap_or_default()
    })
}

/// Whether `folder` is one of this user's robots.
pub fn is_own(folder: &Path) -> bool {
    folder.parent() == Some(&own_path())
}

pub fn is_locked(folder: &Path) -> bool {
    open_plain(&folder.join(LOCK))
        .is_some_and(|lock| matches!(lock.try_lock_shared(), Err(TryLockError::WouldBlock)))
}

/// Makes a file that other users can read, whatever the umask.
pub fn create_public(path: &Path) -> io::Result<File> {
    let file = File::options()
        .write(true)
        .create(true)
        .truncate(false)
        .open(path)?;
    platform::publish(path)?;
    Ok(file)
}

fn description_in(folder: &Path) -> Option<Owner> {
    let file = open_plain(&folder.join(OWNER))?;
    serde_json::from_reader(io::BufReader::new(file.take(OWNER_BYTES))).ok()
}

/// Another user's file may be a pipe, which would block.
fn open_plain(path: &Path) -> Option<File> {
    let is_plain = fs::symlink_metadata(path).ok()?.is_file();
    is_plain.then(|| File::open(path).ok())?
}

/// Spacing does not make another robot. But students who share a machine each have their own
/// simulated one.
fn key(command: &str) -> String {
    let mut words: Vec<_> = command.split_whitespace().map(str::to_owned).collect();
    if is_simulator(command) {
        words.extend(state_folder().map(|folder| folder.display().to_string()));
    }
    stable_hash(words.join(" ").as_bytes())
}

fn is_simulator(command: &str) -> bool {
    let is_robostep = |word: &str| {
        let word = word.trim_end_matches(['"', '\'']);
        word.trim_end_matches(".exe").ends_with("robostep")
    };
    let words: Vec<_> = command.split_whitespace().collect();
    words
        .windows(2)
        .any(|pair| is_robostep(pair[0]) && pair[1] == "driver")
}

fn root() -> PathBuf {
    match std::env::var_os("ROBOSTEP_OWNERS_DIR") {
        Some(folder) if !folder.is_empty() => folder.into(),
        _ if cfg!(unix) && Path::new("/tmp").is_dir() => "/tmp".into(),
        _ => std::env::temp_dir(),
    }
}

fn own_path() -> PathBuf {
    root().join(format!("{PREFIX}{}", user_id()))
}

fn own_folder() -> io::Result<PathBuf> {
    let folder = own_path();
    make_folder(&folder)?;
    Ok(folder)
}

fn make_folder(folder: &Path) -> io::Result<()> {
    let made = match fs::create_dir(folder) {
        Err(error) if error.kind() != io::ErrorKind::AlreadyExists => Err(error),
        _ if !platform::is_own_folder(folder) => {
            Err(io::Error::other("it is not a folder of yours"))
        }
        _ => platform::publish(folder),
    };
    made.map_err(|error| io::Error::other(format!("{}: {error}", folder.display())))
}

#[cfg(unix)]
mod platform {
    use std::fs::{self, Permissions};
    use std::io;
    use std::os::unix::fs::{MetadataExt, PermissionsExt};
    use std::path::Path;

    pub fn user_id() -> u32 {
        rustix::process::geteuid().as_raw()
    }

    /// Anybody can make a folder or a link of that name first.
    pub fn is_own_folder(path: &Path) -> bool {
        fs::symlink_metadata(path).is_ok_and(|it| it.is_dir() && it.uid() == user_id())
    }

    pub fn publish(path: &Path) -> io::Result<()> {
        let mode = if path.is_dir() { 0o755 } else { 0o644 };
        fs::set_permissions(path, Permissions::from_mode(mode))
    }
}

/// Each user has a temporary folder of their own, and cannot see the others'.
#[cfg(not(unix))]
mod platform {
    use std::io;
    use std::path::Path;

    pub fn user_id() -> u32 {
        0
    }

    pub fn is_own_folder(path: &Path) -> bool {
        path.is_dir()
    }

    pub fn publish(_: &Path) -> io::Result<()> {
        Ok(())
    }
}
