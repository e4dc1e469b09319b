//! Allows one robostep to drive each robot on this machine, and lets another have it stopped.

mod claim;
mod registry;
mod request;

use std::fmt;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

pub use self::claim::{Claim, ClaimError};
pub use self::registry::own_owners;
pub use self::request::{StopReport, StopRequest};
use crate::wording::shorten;

/// The robostep that drives a robot.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Owner {
    pub pid: Option<u32>,
    pub user: String,
    /// What it runs, such as a program's file.
    pub task: String,
    pub command: String,
    #[serde(skip)]
    folder: PathBuf,
}

impl Owner {
    /// Only then can it be asked to stop.
    pub fn is_this_users(&self) -> bool {
        registry::is_own(&self.folder)
    }

    pub fn is_running(&self) -> bool {
        registry::is_locked(&self.folder)
    }
}

impl fmt::Display for Owner {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(pid) = self.pid else {
            return f.write_str("another robostep");
        };
        write!(
            f,
            "robostep process {pid} ({}, {})",
            shorten(&self.user, 40),
            shorten(&self.task, 60)
        )
    }
}
