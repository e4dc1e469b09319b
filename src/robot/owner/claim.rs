//! This process's hold on a robot.

use std::fs::{File, TryLockError};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use super::registry::{self, LOCK, OWNER};
use super::{Owner, request};

/// Whoever looks whether a robot is owned holds its lock for a moment, so a claim tries again.
const TRIES: u32 = 15;
const PAUSE: Duration = Duration::from_millis(20);
const REQUEST_INTERVAL: Duration = Duration::from_millis(50);

/// While it lives, no other robostep drives the robot, and `robostep stop` reaches this one.
pub struct Claim {
    folder: PathBuf,
    _lock: File,
    /// The thread that answers requests, and what tells it to end.
    server: Option<(JoinHandle<()>, Sender<()>)>,
}

#[derive(Debug, thiserror::Error)]
pub enum ClaimError {
    #[error("{0} is driving this robot; {advice}", advice = advice(.0))]
    Taken(Box<Owner>),
    #[error("another robostep could drive this robot too, and `robostep stop` cannot stop it: {0}")]
    Unavailable(#[from] io::Error),
}

impl Claim {
    pub fn take(command: &str, task: &str) -> Result<Claim, ClaimError> {
        let folder = registry::folder_for(command)?;
        let lock = lock_in(&folder)?;
        request::forget_all(&folder);
        describe(&folder, command, task)?;
        // Each user locks first and looks second, so two cannot both miss the other.
        if let Some(rival) = registry::rival(&folder) {
            return Err(ClaimError::Taken(rival.into()));
        }
        let (end, ended) = mpsc::channel();
        let served = folder.clone();
        let server = thread::spawn(move || {
            while ended.recv_timeout(REQUEST_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                request::answer_all(&served);
            }
        });
        Ok(Claim {
            folder,
            _lock: lock,
            server: Some((server, end)),
        })
    }

    /// Whether a request to stop waits, as one may when this process has just been resumed.
    pub fn is_asked_to_stop(&self) -> bool {
        !request::waiting_in(&self.folder).is_empty()
    }
}

/// A `run` ends as soon as its robot has stopped, and must first answer whoever has asked for that.
impl Drop for Claim {
    fn drop(&mut self) {
        if let Some((server, end)) = self.server.take() {
            drop(end);
            let _ = server.join();
        }
    }
}

fn lock_in(folder: &Path) -> Result<File, ClaimError> {
    let lock = registry::create_public(&folder.join(LOCK))?;
    for _ in 0..TRIES {
        match lock.try_lock() {
            Ok(()) => return Ok(lock),
            Err(TryLockError::WouldBlock) => thread::sleep(PAUSE),
            Err(TryLockError::Error(error)) => return Err(error.into()),
        }
    }
    let owner = registry::owner_in(folder).unwrap_or_default();
    Err(ClaimError::Taken(owner.into()))
}

fn describe(folder: &Path, command: &str, task: &str) -> io::Result<()> {
    let user = ["USER", "LOGNAME", "USERNAME"]
        .into_iter()
        .find_map(|name| std::env::var(name).ok());
    let owner = Owner {
        pid: Some(std::process::id()),
        user: user.unwrap_or_else(|| format!("user {}", registry::user_id())),
        task: task.to_owned(),
        command: command.to_owned(),
        folder: PathBuf::new(),
    };
    let mut file = registry::create_public(&folder.join(OWNER))?;
    file.set_len(0)?;
    file.write_all(&serde_json::to_vec(&owner)?)
}

fn advice(owner: &Owner) -> String {
    match owner.pid {
        _ if !owner.is_this_users() => "ask its user to quit it".to_owned(),
        Some(pid) if cfg!(unix) => format!("quit that one first, or end it with `kill {pid}`"),
        _ => "quit that one first".to_owned(),
    }
}
