//! Appends to this run's log, so that the run outlives the process.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use super::leftovers::Leftovers;
use crate::debug::breakpoints::Breakpoints;
use crate::debug::project::Project;
use crate::debug::stored::{
    Checksums, Header, Options, RecordedBreakpoint, Sources, Standing, Update,
};
use crate::debug::timeline::{Bookmark, Timeline};
use crate::files::FileError;
use crate::value::Step;
use crate::world::{Request, Setup};

/// A log is begun afresh once it has doubled, and has grown by this many bytes besides.
const SLACK: usize = 4 << 20;

#[derive(Default)]
pub struct Keeper {
    /// `None` while nothing is to be kept.
    subject: Option<Subject>,
    log: Option<OpenLog>,
    /// Whether `log` is of other sources than `subject`.
    is_stale: bool,
    failure: Option<FileError>,
}

/// What a log's header is made from.
struct Subject {
    leftovers: Leftovers,
    setup: Setup,
    options: Options,
    is_driven: bool,
}

struct OpenLog {
    file: File,
    path: PathBuf,
    checksums: Checksums,
    last: Standing,
    breakpoints: Option<Vec<RecordedBreakpoint>>,
    /// How many more bytes it may take.
    room: usize,
}

impl Keeper {
    /// From now on, the run is one of these files. Nothing is written until there is something to lose.
    pub fn follow(&mut self, project: &Project, setup: &Setup, is_driven: bool) {
        self.subject = Leftovers::of(&project.path).map(|leftovers| Subject {
            leftovers,
            setup: setup.clone(),
            options: Options::of(project),
            is_driven,
        });
        self.is_stale = true;
    }

    /// With no `breakpoints`, they are left for the next time.
    pub fn keep(
        &mut self,
        timeline: &Timeline,
        place: Bookmark,
        asking: &[Request],
        breakpoints: Option<&Breakpoints>,
    ) {
        let Some(subject) = &self.subject else { return };
        if place.step == Step::START && timeline.journal().is_blank() && asking.is_empty() {
            return self.discard();
        }
        let update = |is_first| {
            let mut update = Update::new(timeline, place, asking, is_first);
            update.breakpoints =
                breakpoints.map(|all| RecordedBreakpoint::all(all, timeline.team()));
            update
        };
        let written = match &mut self.log {
            Some(log) if !self.is_stale && log.room > 0 => log.append(update(false)),
            // The old log goes only once the new one is whole.
            _ => subject.begin(timeline, update(true)).map(|log| {
                self.discard();
                (self.log, self.is_stale) = (Some(log), false);
            }),
        };
        if let Err(error) = written {
            self.failure = Some(error);
            self.give_up();
        }
    }

    pub fn path(&self) -> Option<&Path> {
        self.log.as_ref().map(|log| &*log.path)
    }

    pub fn take_failure(&mut self) -> Option<FileError> {
        self.failure.take()
    }

    /// Writes no more, and removes the log: one that has fallen behind would have a real robot
    /// repeat what it has done since.
    pub fn give_up(&mut self) {
        self.subject = None;
        self.discard();
    }

    fn discard(&mut self) {
        if let Some(OpenLog { file, path, .. }) = self.log.take() {
            // Windows may not remove a file that is open.
            drop(file);
            let _ = fs::remove_file(path);
        }
    }
}

impl Subject {
    fn begin(&self, timeline: &Timeline, update: Update) -> Result<OpenLog, FileError> {
        let sources = Sources::new(timeline.team(), &self.setup)?;
        let mut checksums = Checksums::default();
        let lines = [
            checksums.line(&Header::new(sources, self.options.clone(), self.is_driven)),
            checksums.line(&update),
        ]
        .concat();
        self.leftovers.prune();
        let (file, path) = self.leftovers.create(&lines)?;
        Ok(OpenLog {
            file,
            path,
            checksums,
            last: update.standing,
            breakpoints: update.breakpoints,
            room: lines.len() + SLACK,
        })
    }
}

impl OpenLog {
    /// It does not wait for the disk: a process that is killed loses nothing that it has written.
    fn append(&mut self, mut update: Update) -> Result<(), FileError> {
        if update.breakpoints == self.breakpoints {
            update.breakpoints = None;
        }
        if !update.adds_to(&self.last) {
            return Ok(());
        }
        let line = self.checksums.line(&update);
        self.breakpoints = update.breakpoints.or(self.breakpoints.take());
        (self.last, self.room) = (update.standing, self.room.saturating_sub(line.len()));
        self.file
            .write_all(&line)
            .map_err(|error| FileError::new(&self.path, error))
    }
}
