//! Notices that files have changed, however they were saved.
//!
//! Editors save in place, by rename, or by deleting first, so it is the folders that are watched.
//! Some mounts send no events at all, so everything is also looked at once a second. Either way
//! only a real change is reported.

use std::collections::BTreeSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use notify::event::{AccessKind, AccessMode, ModifyKind};
use notify::{Config, EventKind, EventKindMask, RecommendedWatcher, RecursiveMode, Watcher as _};

use super::Event;
use crate::files::{digest, list_disk, stamp};

const POLL: Duration = Duration::from_secs(1);
/// A save is over once its events have stopped for this long.
const QUIET: Duration = Duration::from_millis(4);
/// How long a file that is half written, empty or missing is given to come back.
const UNFINISHED: Duration = Duration::from_millis(400);

#[derive(Clone, Default, PartialEq)]
pub struct Watched {
    /// The first is the one that must not be caught empty.
    pub files: Vec<PathBuf>,
    /// A zip or a folder to watch, with all that is under it.
    pub folder: Option<PathBuf>,
}

pub struct Watcher {
    events: Sender<Event>,
    /// The thread starts once there is something to watch, which is after the first frame.
    messages: Option<Sender<ToThread>>,
    watched: Watched,
}

enum ToThread {
    Watch(Watched),
    Noticed(notify::Event),
}

impl Watcher {
    pub fn new(events: Sender<Event>) -> Watcher {
        Watcher {
            events,
            messages: None,
            watched: Watched::default(),
        }
    }

    /// Watches these from now on. One change is reported at once, to cover the time before.
    pub fn watch(&mut self, watched: Watched) {
        if self.watched != watched {
            self.watched = watched.clone();
            let messages = self
                .messages
                .get_or_insert_with(|| spawn(self.events.clone()));
            let _ = messages.send(ToThread::Watch(watched));
        }
    }
}

fn spawn(events: Sender<Event>) -> Sender<ToThread> {
    let (messages, inbox) = mpsc::channel();
    let notices = messages.clone();
    std::thread::spawn(move || {
        // Without opens, our own reading does not wake us.
        let config =
            Config::default().with_event_kinds(EventKindMask::CORE | EventKindMask::ACCESS_CLOSE);
        let forward = move |notice: notify::Result<_>| {
            if let Ok(notice) = notice {
                let _ = notices.send(ToThread::Noticed(notice));
            }
        };
        // If there are no watches to be had, polling still works.
        let notifier = RecommendedWatcher::new(forward, config).ok();
        WatchThread {
            notifier,
            inbox,
            watched: Watched::default(),
            names: BTreeSet::new(),
            folders: BTreeSet::new(),
        }
        .run(&events);
    });
    messages
}

struct WatchThread {
    notifier: Option<RecommendedWatcher>,
    inbox: Receiver<ToThread>,
    watched: Watched,
    /// Each watched file, under its own name and that of what it links to.
    names: BTreeSet<PathBuf>,
    folders: BTreeSet<PathBuf>,
}

impl WatchThread {
    fn run(&mut self, events: &Sender<Event>) -> Option<()> {
        let mut seen = None;
        loop {
            let is_new = self.wait()?;
            let now = Some(self.digest());
            if is_new || now != seen {
                self.renew_watches();
                events.send(Event::FilesChanged).ok()?;
            }
            seen = now;
        }
    }

    /// Waits until it is time to look. True if there is something else to watch now.
    fn wait(&mut self) -> Option<bool> {
        let (mut due, mut latest) = (Instant::now() + POLL, None);
        loop {
            match self
                .inbox
                .recv_timeout(due.saturating_duration_since(Instant::now()))
            {
                Ok(ToThread::Watch(watched)) => {
                    self.watched = watched;
                    return Some(true);
                }
                Ok(ToThread::Noticed(notice)) if self.concerns_us(&notice) => {
                    let is_still_open = cfg!(target_os = "linux")
                        && matches!(notice.kind, EventKind::Modify(ModifyKind::Data(_)));
                    let pause = if is_still_open || self.watched.folder.is_some() {
                        UNFINISHED / 4
                    } else {
                        QUIET
                    };
                    due = (Instant::now() + pause)
                        .min(*latest.get_or_insert(Instant::now() + UNFINISHED));
                }
                Ok(ToThread::Noticed(_)) => {}
                Err(RecvTimeoutError::Disconnected) => return None,
                Err(RecvTimeoutError::Timeout) => {
                    let latest = *latest.get_or_insert(Instant::now() + UNFINISHED);
                    let is_blank = self
                        .watched
                        .files
                        .first()
                        .is_some_and(|path| stamp(path).is_none_or(|(_, length)| length == 0));
                    if !is_blank || Instant::now() >= latest {
                        return Some(false);
                    }
                    due = latest;
                }
            }
        }
    }

    fn concerns_us(&self, notice: &notify::Event) -> bool {
        let only_read = match notice.kind {
            EventKind::Access(kind) => kind != AccessKind::Close(AccessMode::Write),
            _ => false,
        };
        !only_read
            && (self.watched.folder.is_some()
                || notice.need_rescan()
                || notice.paths.iter().any(|path| self.names.contains(path)))
    }

    fn digest(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        digest(&self.watched.files).hash(&mut hasher);
        // A class can be a thousand files, too many to read every second.
        if let Some(folder) = &self.watched.folder {
            let files =
                list_disk(folder).map_or_else(|_| vec![folder.clone()], |listing| listing.files);
            for file in files {
                (stamp(&file), file).hash(&mut hasher);
            }
        }
        hasher.finish()
    }

    /// A link may now lead elsewhere, and a folder may have been made anew.
    fn renew_watches(&mut self) {
        let in_real_folder = |path: &PathBuf| {
            Some(
                std::path::absolute(path)
                    .ok()?
                    .parent()?
                    .canonicalize()
                    .ok()?
                    .join(path.file_name()?),
            )
        };
        self.names = self
            .watched
            .files
            .iter()
            .flat_map(|path| [in_real_folder(path), path.canonicalize().ok()])
            .flatten()
            .collect();
        let Some(notifier) = &mut self.notifier else {
            return;
        };
        let mut wanted: BTreeSet<_> = self
            .names
            .iter()
            .filter_map(|name| name.parent().map(Path::to_owned))
            .collect();
        let tree = self
            .watched
            .folder
            .as_ref()
            .and_then(|folder| folder.canonicalize().ok());
        wanted.extend(tree.clone());
        // A folder that cannot be watched is still polled.
        for folder in self.folders.difference(&wanted) {
            let _ = notifier.unwatch(folder);
        }
        for folder in &wanted {
            let _ = notifier.watch(
                folder,
                if Some(folder) == tree.as_ref() {
                    RecursiveMode::Recursive
                } else {
                    RecursiveMode::NonRecursive
                },
            );
        }
        self.folders = wanted;
    }
}
