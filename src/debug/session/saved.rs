//! Remembers a program's breakpoints between runs, in the user's state folder.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::compile::{Program, compile};
use crate::debug::breakpoints::{Breakpoint, Breakpoints};
use crate::debug::debugger::View;
use crate::debug::follow::Follow;
use crate::debug::stored::StoredBreakpoint;
use crate::debug::team::{Member, Team};
use crate::files::{FileError, stable_hash, state_folder, write_atomically};

const VERSION: u32 = 1;

/// One for each of the team's programs.
#[derive(Default)]
pub struct Stores(Vec<(PathBuf, Store)>);

struct Store {
    file: PathBuf,
    program: PathBuf,
    /// What the file holds, so that it is written only when that changes.
    held: Option<Saved>,
}

#[derive(PartialEq, Serialize, Deserialize)]
struct Saved {
    version: u32,
    program: String,
    /// The text that the lines refer to. The program may be edited before it is next opened.
    text: String,
    breakpoints: Vec<StoredBreakpoint>,
}

impl Stores {
    /// Opens each program's store, and returns the breakpoints in them.
    pub fn restore(&mut self, team: &Team) -> Result<Breakpoints, FileError> {
        let mut all = Breakpoints::default();
        for member in distinct(team) {
            for mut breakpoint in self
                .of(&member.path)?
                .iter()
                .flat_map(|store| store.restore(member))
            {
                // A breakpoint follows its robot through a reload, so that must be one that it stops.
                if !breakpoint.is_for(member)
                    && let Some(own) = team.members().iter().find(|it| breakpoint.is_for(it))
                {
                    breakpoint.robot = own.id;
                }
                all.add(breakpoint);
            }
        }
        Ok(all)
    }

    pub fn save(&mut self, view: View<'_>) -> Result<(), FileError> {
        for Member { path, program, .. } in distinct(view.team()) {
            // A program that has joined since the start may have saved ones that were never loaded.
            let is_open = self.0.iter().any(|(open, _)| open == path);
            let has_any = view
                .breakpoints()
                .list
                .iter()
                .any(|it| it.program == program.id);
            if (is_open || has_any)
                && let Some(store) = self.of(path)?
            {
                store.save(view.breakpoints(), program)?;
            }
        }
        Ok(())
    }

    fn of(&mut self, path: &Path) -> Result<Option<&mut Store>, FileError> {
        if self.0.iter().all(|(open, _)| open != path) {
            self.0
                .extend(Store::open(path)?.map(|store| (path.to_owned(), store)));
        }
        Ok(self
            .0
            .iter_mut()
            .find(|(open, _)| open == path)
            .map(|(_, store)| store))
    }
}

/// One robot for each program, and robot 1 for its own.
fn distinct(team: &Team) -> Vec<&Member> {
    let mut members = vec![team.first()];
    for member in team.members() {
        if members.iter().all(|it| it.program.id != member.program.id) {
            members.push(member);
        }
    }
    members
}

impl Store {
    /// `None` if there is nowhere to keep them. After an error there is no store, so that a file
    /// which could not be read is never written over.
    fn open(program: &Path) -> Result<Option<Store>, FileError> {
        let (Some(folder), Ok(program)) = (state_folder(), program.canonicalize()) else {
            return Ok(None);
        };
        let file = folder.join("breakpoints").join(format!(
            "{}.json",
            stable_hash(program.to_string_lossy().as_bytes())
        ));
        Ok(Some(Store {
            held: read(&file)?,
            file,
            program,
        }))
    }

    /// The saved breakpoints, moved to their statements in the program as it is now.
    fn restore(
        &self,
        Member {
            id, program: now, ..
        }: &Member,
    ) -> Vec<Breakpoint> {
        let Some(saved) = &self.held else {
            return Vec::new();
        };
        let edited =
            (saved.text != now.source.text()).then(|| compile(saved.text.clone(), now.language));
        let then = edited.as_ref().unwrap_or(now);
        let follow = Follow::new(then, now);
        let restore = |entry: &StoredBreakpoint| {
            let mut breakpoint = entry.restore(*id, then);
            breakpoint.follow(&follow, now);
            breakpoint
        };
        saved.breakpoints.iter().map(restore).collect()
    }

    fn save(&mut self, all: &Breakpoints, program: &Program) -> Result<(), FileError> {
        let own = all.list.iter().filter(|it| it.program == program.id);
        let breakpoints: Vec<_> = own.map(|it| StoredBreakpoint::new(it, program)).collect();
        let is_same =
            |held: &Saved| held.breakpoints == breakpoints && held.text == program.source.text();
        // In a text that is half written, statements seem to be gone. Unless the user has changed a
        // breakpoint since, the places that were saved are the better ones.
        let is_makeshift = (program.has_errors() || program.sites.is_empty()) && !all.are_edited;
        if is_makeshift || self.held.as_ref().map_or(breakpoints.is_empty(), is_same) {
            return Ok(());
        }
        if breakpoints.is_empty() {
            self.held = None;
            return std::fs::remove_file(&self.file)
                .map_err(|error| FileError::new(&self.file, error));
        }
        let (name, text) = (
            self.program.to_string_lossy().into_owned(),
            program.source.text().to_owned(),
        );
        let saved = self.held.insert(Saved {
            version: VERSION,
            program: name,
            text,
            breakpoints,
        });
        write_atomically(
            &self.file,
            &serde_json::to_vec_pretty(saved).unwrap_or_default(),
        )
    }
}

fn read(file: &Path) -> Result<Option<Saved>, FileError> {
    let bytes = match std::fs::read(file) {
        Ok(bytes) => bytes,
        Err(_) if !file.exists() => return Ok(None),
        Err(error) => return Err(FileError::new(file, error)),
    };
    let unusable = |why: String| {
        FileError::content(
            file,
            None,
            format!("{why}; breakpoints are not remembered until this file is removed"),
        )
    };
    let json: serde_json::Value =
        serde_json::from_slice(&bytes).map_err(|error| unusable(error.to_string()))?;
    if json["version"] != VERSION {
        return Err(unusable(format!(
            "this is format {}, from a newer robostep",
            json["version"]
        )));
    }
    serde_json::from_value(json)
        .map(Some)
        .map_err(|error| unusable(error.to_string()))
}
