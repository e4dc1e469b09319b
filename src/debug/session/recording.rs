//! Saves a run as a recording, and turns a recording back into files.

use std::path::{Path, PathBuf};

use super::Session;
use crate::debug::reply::{Refusal, Reply};
use crate::debug::stored::{Recording, Sources};
use crate::files::is_present;

impl Session {
    /// Whether the programs and the world are a recording's, and so have no files.
    pub fn is_recording(&self) -> bool {
        self.project.shelf.is_packed()
    }

    pub(super) fn save(&mut self, name: Option<PathBuf>) -> Result<Reply, Refusal> {
        self.debugger.pause();
        // A real robot may yet say how far it came.
        self.debugger.await_stop();
        let path = name.map_or_else(|| self.free_name(), |name| Recording::path(&name));
        Recording::save(self.view(), &path).map_err(Refusal::NotSaved)?;
        Ok(Reply::Saved(path))
    }

    /// The run stays as it is, since the texts do.
    pub(super) fn extract(&mut self, folder: PathBuf) -> Result<Reply, Refusal> {
        if !self.is_recording() {
            return Err(Refusal::NotRecording);
        }
        let (team, setup) = (self.view().team(), self.view().setup());
        let extract = || {
            let sources = Sources::new(team, setup)?;
            let mut project = sources.extract(&folder)?;
            let (extracted, _) = project.load(None)?;
            Ok((project, extracted, sources.names()))
        };
        let (project, extracted, names) = extract().map_err(Refusal::NotExtracted)?;
        self.debugger.take_paths_of(&extracted);
        self.project = project;
        self.start_remembering();
        Ok(Reply::Extracted { folder, names })
    }

    /// A name in the current folder. One key must not write over an earlier recording.
    fn free_name(&self) -> PathBuf {
        let stem = self
            .project
            .path
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy();
        let numbered = |number: u32| match number {
            1 => Recording::path(Path::new(&*stem)),
            _ => Recording::path(Path::new(&format!("{stem}-{number}"))),
        };
        (1..u32::MAX)
            .map(numbered)
            .find(|path| !is_present(path))
            .unwrap_or_default()
    }
}
