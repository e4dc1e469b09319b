//! Asking an owner to stop its robot. A request is an empty file in the robot's folder, and the
//! owner answers by renaming it. That works on every system, and waits for a suspended owner.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use strum::VariantArray;

use super::Owner;
use super::registry::{LOCK, OWNER};
use crate::robot::interlock::StopCause;
use crate::robot::process;
use crate::robot::traffic::Motors;

const REQUEST: &str = "stop";
/// The owner itself gives its driver a second.
const PATIENCE: Duration = Duration::from_secs(3);

pub struct StopRequest {
    pub owner: Owner,
    path: PathBuf,
    deadline: Instant,
}

/// What has come of a request. Its name is the extension of the answer's file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::AsRefStr, VariantArray)]
#[strum(serialize_all = "kebab-case")]
pub enum StopReport {
    Stopped,
    /// The same, but the script that feeds the owner may start the robot again.
    StoppedUnderScript,
    /// The robot was at rest already, but its driver did not answer.
    DriverSilent,
    MayBeMoving,
    OwnerEnded,
    OwnerSilent,
}

impl StopRequest {
    /// It fails for another user's robot.
    pub fn send(owner: Owner) -> io::Result<StopRequest> {
        let path = owner
            .folder
            .join(format!("{}.{REQUEST}", std::process::id()));
        File::create(&path)?;
        Ok(StopRequest {
            owner,
            path,
            deadline: Instant::now() + PATIENCE,
        })
    }

    /// `None` while the answer may still come.
    pub fn poll(&self) -> Option<StopReport> {
        let is_running = self.owner.is_running();
        let is_answer = |report: &StopReport| {
            fs::remove_file(self.path.with_extension(report.as_ref())).is_ok()
        };
        match StopReport::VARIANTS.iter().copied().find(is_answer) {
            None if !is_running => Some(StopReport::OwnerEnded),
            None if Instant::now() >= self.deadline => Some(StopReport::OwnerSilent),
            answer => answer,
        }
    }
}

pub(super) fn waiting_in(folder: &Path) -> Vec<PathBuf> {
    let is_request = |path: &PathBuf| path.extension().is_some_and(|it| it == REQUEST);
    files_in(folder).filter(is_request).collect()
}

/// Stops this process's robot, if anybody has asked for that.
pub(super) fn answer_all(folder: &Path) {
    let requests = waiting_in(folder);
    if requests.is_empty() {
        return;
    }
    process::stop(StopCause::Request);
    let report = match process::await_stop() {
        (Motors::Still, true) if process::is_scripted() => StopReport::StoppedUnderScript,
        (Motors::Still, true) => StopReport::Stopped,
        (Motors::Still, false) => StopReport::DriverSilent,
        _ => StopReport::MayBeMoving,
    };
    for request in requests {
        // With no answer, whoever has asked says so.
        let _ = fs::rename(&request, request.with_extension(report.as_ref()))
            .or_else(|_| fs::remove_file(&request));
    }
}

/// Removes the requests and answers that an earlier owner has left.
pub(super) fn forget_all(folder: &Path) {
    for path in files_in(folder).filter(|path| !path.ends_with(LOCK) && !path.ends_with(OWNER)) {
        let _ = fs::remove_file(path);
    }
}

fn files_in(folder: &Path) -> impl Iterator<Item = PathBuf> {
    fs::read_dir(folder)
        .into_iter()
        .flatten()
        .flatten()
        .map(|file| file.path())
}
