//! A `.robostep` file: one run, with all that it depends on.

use std::io::Read;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::breakpoint::RecordedBreakpoint;
use super::checksum::{self, Checksums};
use super::journal::StoredJournal;
use super::json::Flaw;
use super::sources::Sources;
use crate::debug::breakpoints::BreakpointId;
use crate::debug::debugger::{Debugger, Past, View};
use crate::debug::project::Project;
use crate::debug::timeline::{Bookmark, Digest};
use crate::files::{self, FileError, Problem, RECORDING_EXTENSION, is_recording};
use crate::limits;

const VERSION: u64 = 2;

#[derive(Serialize, Deserialize)]
pub struct Recording {
    version: u64,
    place: Bookmark,
    digest: Digest,
    sources: Sources,
    breakpoints: Vec<RecordedBreakpoint>,
    last_breakpoint: BreakpointId,
    journal: StoredJournal,
}

impl Recording {
    /// The file that `save` writes when it is given `name`. It is never a program or a world.
    pub fn path(name: &Path) -> PathBuf {
        if is_recording(name) {
            name.to_owned()
        } else {
            name.with_added_extension(RECORDING_EXTENSION)
        }
    }

    /// Writes the run, which must be at rest.
    pub fn save(view: View<'_>, path: &Path) -> Result<(), FileError> {
        files::save(path, &Recording::bytes(view, path)?)
    }

    /// Fails if `save` would, as far as that can be known beforehand.
    pub fn rehearse(view: View<'_>, path: &Path) -> Result<(), FileError> {
        Recording::bytes(view, path)?;
        files::check_writable(path)
    }

    /// A debugger that is on its way to the saved step, and the project that it has come from.
    pub fn open(path: &Path, max_steps: u64) -> Result<(Debugger, Project), FileError> {
        let bytes = read(path).map_err(|problem| FileError::new(path, problem))?;
        Recording::start(&bytes, max_steps).map_err(|flaw| flaw.in_file(path))
    }

    pub fn start(bytes: &[u8], max_steps: u64) -> Result<(Debugger, Project), Flaw> {
        let (past, project) = Recording::unpack(bytes)?;
        let mut debugger = Debugger::new(past.team.clone(), past.setup.clone(), None, max_steps);
        debugger.reopen(past);
        Ok((debugger, project))
    }

    /// Nobody should learn that a recording cannot be opened only after it has been sent.
    fn bytes(view: View<'_>, path: &Path) -> Result<Vec<u8>, FileError> {
        let (team, timeline) = (view.team(), view.timeline());
        let recording = Recording {
            version: VERSION,
            place: view.bookmark(),
            digest: timeline.digest(),
            sources: Sources::new(team, view.setup())?,
            breakpoints: RecordedBreakpoint::all(view.breakpoints(), team),
            last_breakpoint: view.breakpoints().last_id,
            journal: StoredJournal::new(timeline.journal(), team),
        };
        let bytes = Checksums::default().line(&recording);
        drop(recording);
        let why = match Recording::unpack(&bytes) {
            Ok(_) => return Ok(bytes),
            Err(Flaw::Damaged(why)) => why,
            Err(flaw) => flaw.to_string(),
        };
        Err(FileError::content(
            path,
            None,
            format!("this run does not fit in a recording: {why}"),
        ))
    }

    fn unpack(bytes: &[u8]) -> Result<(Past, Project), Flaw> {
        // An editor may have added a byte-order mark.
        let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
        let (recording, _) = checksum::read_first::<Recording>(bytes, VERSION)?;
        if recording.breakpoints.len() > limits::RECORDED_BREAKPOINTS {
            return Err(Flaw::TooMany(limits::RECORDED_BREAKPOINTS, "breakpoints"));
        }
        let mut project = recording.sources.project()?;
        let (team, setup) = project.load(None).map_err(Flaw::damaged)?;
        let mut breakpoints = RecordedBreakpoint::restore_all(&recording.breakpoints, &team);
        breakpoints.last_id = breakpoints.last_id.max(recording.last_breakpoint);
        let past = Past {
            journal: recording.journal.restore(&team, &setup.world)?,
            bookmark: recording.place,
            digest: Some(recording.digest),
            breakpoints: Some(breakpoints),
            team,
            setup,
        };
        Ok((past, project))
    }
}

fn read(path: &Path) -> Result<Vec<u8>, Problem> {
    let (file, most) = (files::open(path)?, limits::RECORDING_BYTES);
    if file.length > most as u64 {
        return Err(Problem::TooLarge(most));
    }
    let mut bytes = Vec::new();
    file.reader.take(most as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}
