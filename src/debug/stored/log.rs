//! A run that is written down as it goes: a header, and then a line for each time it has changed.
//!
//! Each line is whole by itself, so a log that is cut off or damaged is read as that of an earlier
//! moment.

use std::io::BufRead;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use serde_json::Value as Json;

use super::breakpoint::RecordedBreakpoint;
use super::change::StoredChange;
use super::checksum::{self, Checksums};
use super::journal::StoredJournal;
use super::json::{self, Flaw};
use super::reply::{StoredPose, StoredReply};
use super::sources::Sources;
use crate::debug::debugger::Past;
use crate::debug::project::Project;
use crate::debug::team::Team;
use crate::debug::timeline::{Bookmark, Exchange, Outcome, Tape, Timeline};
use crate::limits;
use crate::random::Seed;
use crate::source::Line;
use crate::world::{Draw, Request, Setup};

const VERSION: u64 = 2;

#[derive(Serialize, Deserialize)]
pub struct Header {
    version: u64,
    /// Whether a driver was attached.
    pub driven: bool,
    pub options: Options,
    pub sources: Sources,
}

/// What had been chosen on the command line, or since.
#[derive(Clone, Serialize, Deserialize)]
pub struct Options {
    world: Option<PathBuf>,
    input: Option<PathBuf>,
    seed: Option<Seed>,
}

#[derive(Serialize, Deserialize)]
pub struct Update {
    #[serde(flatten)]
    pub standing: Standing,
    #[serde(skip_serializing_if = "Option::is_none")]
    input: Option<Splice<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    changes: Option<Splice<StoredChange>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    replies: Option<Splice<StoredReply>>,
    /// All of them, if any has changed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub breakpoints: Option<Vec<RecordedBreakpoint>>,
}

/// The part of an update that is written whole each time.
#[derive(PartialEq, Serialize, Deserialize)]
pub struct Standing {
    pub place: Bookmark,
    preset: usize,
    start: Option<StoredPose>,
    /// The requests that a real robot has been sent, and has not answered.
    asking: Vec<Json>,
}

/// The list from an index on.
#[derive(Serialize, Deserialize)]
struct Splice<T> {
    from: usize,
    items: Vec<T>,
}

/// What a log comes to.
pub struct Log {
    pub header: Header,
    pub standing: Standing,
    /// Why the log could not be read to its end.
    pub loss: Option<Loss>,
    journal: StoredJournal,
    breakpoints: Option<Vec<RecordedBreakpoint>>,
}

/// The first line of a log that cannot be used. All later ones are lost with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Loss {
    CutOff(Line),
    Damaged(Line),
}

impl Header {
    pub fn new(sources: Sources, options: Options, driven: bool) -> Header {
        Header {
            version: VERSION,
            driven,
            options,
            sources,
        }
    }
}

impl Options {
    pub fn of(project: &Project) -> Options {
        // JSON cannot hold a path that is not Unicode.
        let whole = |path: &Path| {
            std::path::absolute(path)
                .ok()
                .filter(|it| it.to_str().is_some())
        };
        Options {
            world: project.world.as_deref().and_then(whole),
            input: project.input.as_deref().and_then(whole),
            seed: match project.draw {
                Some(Draw::Seed(seed)) => Some(seed),
                _ => None,
            },
        }
    }

    /// Fills in what has not been chosen this time.
    pub fn lend_to(self, project: &mut Project) {
        project.world = project.world.take().or(self.world);
        project.input = project.input.take().or(self.input);
        project.draw = project.draw.take().or(self.seed.map(Draw::Seed));
    }
}

impl Update {
    /// What has changed since the last update was made, or all of it for a log's first.
    pub fn new(timeline: &Timeline, place: Bookmark, asking: &[Request], is_first: bool) -> Update {
        let (journal, team) = (timeline.journal(), timeline.team());
        Update {
            standing: Standing {
                place,
                preset: journal.preset,
                start: journal.start.map(StoredPose::new),
                asking: asking.iter().flat_map(serde_json::to_value).collect(),
            },
            breakpoints: None,
            input: Splice::new(&journal.input, is_first, |line| line.to_string()),
            changes: Splice::new(&journal.changes, is_first, |it| StoredChange::new(it, team)),
            replies: journal
                .exchanges
                .as_ref()
                .and_then(|all| Splice::new(all, is_first, StoredReply::new)),
        }
    }

    fn read(
        line: &[u8],
        checksums: Option<&mut Checksums>,
        journal: &StoredJournal,
    ) -> Result<Update, Flaw> {
        if let Some(checksums) = checksums {
            checksums.verify(line)?;
        }
        let update: Update = json::parse(line)?;
        let replies = journal.replies.as_deref().unwrap_or_default();
        let fits = update.input.iter().all(|it| it.fits(&journal.input))
            && update.changes.iter().all(|it| it.fits(&journal.changes))
            && update.replies.iter().all(|it| it.fits(replies));
        if !fits {
            return Err(Flaw::damaged("a line is missing"));
        }
        Ok(update)
    }

    pub fn adds_to(&self, last: &Standing) -> bool {
        self.standing != *last
            || self.input.is_some()
            || self.changes.is_some()
            || self.replies.is_some()
            || self.breakpoints.is_some()
    }
}

impl<T> Splice<T> {
    fn new<U>(tape: &Tape<U>, is_whole: bool, store: impl Fn(&U) -> T) -> Option<Splice<T>> {
        let news = tape.take_news();
        let from = if is_whole { 0 } else { news? };
        Some(Splice {
            from,
            items: tape[from..].iter().map(store).collect(),
        })
    }

    fn fits(&self, list: &[T]) -> bool {
        self.from <= list.len()
    }

    fn apply(self, list: &mut Vec<T>) {
        list.truncate(self.from);
        list.extend(self.items);
    }
}

impl Log {
    /// Reads up to the last sound line. The header and the first update must be sound.
    pub fn read(mut reader: impl BufRead) -> Result<Log, Flaw> {
        let first = next_line(&mut reader)?.ok_or(Flaw::CutOff)?;
        let (header, mut checksums) = checksum::read_first(&first, VERSION)?;
        let mut journal = StoredJournal::default();
        let mut breakpoints = None;
        let mut standing = None;
        let mut loss = None;
        for number in (1..).map(Line::from_index) {
            let update = match next_line(&mut reader) {
                Ok(None) => break,
                Ok(Some(line)) => Update::read(&line, checksums.as_mut(), &journal),
                Err(flaw) => Err(flaw),
            };
            let update = match update {
                Ok(update) => update,
                Err(flaw) if standing.is_none() => return Err(flaw),
                Err(flaw) => {
                    loss = Some(Loss::at(number, flaw)?);
                    break;
                }
            };
            if let Some(input) = update.input {
                input.apply(&mut journal.input);
            }
            if let Some(changes) = update.changes {
                changes.apply(&mut journal.changes);
            }
            if let Some(replies) = update.replies {
                replies.apply(journal.replies.get_or_insert_default());
            }
            journal.preset = update.standing.preset;
            journal.start = update.standing.start;
            breakpoints = update.breakpoints.or(breakpoints);
            standing = Some(update.standing);
        }
        Ok(Log {
            header,
            standing: standing.ok_or(Flaw::CutOff)?,
            loss,
            journal,
            breakpoints,
        })
    }

    pub fn has_real_robot(&self) -> bool {
        self.journal.replies.is_some()
    }

    /// An action that a real robot never answered counts as done, since to do it twice is the
    /// greater danger. A question is asked again.
    pub fn restore(self, team: Team, setup: Setup) -> Result<Past, Flaw> {
        let mut journal = self.journal.restore(&team, &setup.world)?;
        if let Some(exchanges) = &mut journal.exchanges {
            let time = exchanges.last().map(|last| last.time).unwrap_or_default();
            let asked = self
                .standing
                .asking
                .into_iter()
                .flat_map(|it| setup.world.parse_request(it));
            for request in asked.filter(|it| it.blank_reply().is_none()) {
                exchanges.push(Exchange {
                    request,
                    outcome: Outcome::Doubtful,
                    place: None,
                    time,
                });
            }
        }
        Ok(Past {
            breakpoints: self
                .breakpoints
                .map(|all| RecordedBreakpoint::restore_all(&all, &team)),
            bookmark: self.standing.place,
            digest: None,
            team,
            setup,
            journal,
        })
    }
}

impl Loss {
    /// Gives back a flaw that is no damage, such as a line that is too large.
    fn at(line: Line, flaw: Flaw) -> Result<Loss, Flaw> {
        match flaw {
            Flaw::CutOff => Ok(Loss::CutOff(line)),
            Flaw::Damaged(_) => Ok(Loss::Damaged(line)),
            _ => Err(flaw),
        }
    }
}

/// `None` at the end.
fn next_line(reader: &mut impl BufRead) -> Result<Option<Vec<u8>>, Flaw> {
    let most = limits::RECORDING_BYTES;
    let mut line = Vec::new();
    std::io::Read::take(reader, most as u64 + 1)
        .read_until(b'\n', &mut line)
        .map_err(Flaw::damaged)?;
    match line.last() {
        None => Ok(None),
        Some(b'\n') => Ok(Some(line)),
        Some(_) if line.len() > most => Err(Flaw::TooMany(most >> 20, "MiB")),
        Some(_) => Err(Flaw::CutOff),
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::debug::{DEFAULT_MAX_STEPS, Debugger, Reply, Session};
    use crate::fuzzing::finish;
    use crate::properties::replay::{TEAM_WORLD, obey, open, state, team_command};

    proptest! {
        #![proptest_config(crate::properties::seeded(60))]

        #[test]
        fn the_updates_add_up_to_the_run(commands in prop::collection::vec(team_command(), 1..30)) {
            let folder = tempfile::tempdir().unwrap();
            let (mut session, mut log, mut program) = (open(folder.path(), TEAM_WORLD), Vec::new(), None);
            let mut checksums = Checksums::default();
            for command in &commands {
                obey(&mut session, command);
                let view = session.view();
                let is_first = program.replace(view.team().first().program.id) != Some(view.team().first().program.id);
                if is_first {
                    let sources = Sources::new(view.team(), view.setup()).unwrap();
                    log.clear();
                    checksums = Checksums::default();
                    log.extend(checksums.line(&Header::new(sources, Options::of(session.project()), false)));
                }
                log.extend(checksums.line(&Update::new(view.timeline(), view.bookmark(), &[], is_first)));
            }
            let log = Log::read(&*log).unwrap();
            let mut project = log.header.sources.project().unwrap();
            let (team, setup) = project.load(None).unwrap();
            let mut debugger = Debugger::new(team.clone(), setup.clone(), None, DEFAULT_MAX_STEPS);
            debugger.reopen(log.restore(team, setup).unwrap());
            let mut resumed = Session::new(debugger, project);
            finish(&mut resumed, Ok(Reply::Moving));
            for command in ["bt", "input 1", "continue"] {
                for session in [&mut session, &mut resumed] {
                    obey(session, "delete");
                    obey(session, command);
                }
                prop_assert_eq!(state(resumed.debugger.timeline_mut()), state(session.debugger.timeline_mut()));
            }
        }
    }
}
