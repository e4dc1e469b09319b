//! The debugger's screen: its state, and what the app asks of it.

mod actions;
mod dock;
mod draw;
mod fixing;
mod hints;
mod input;
mod layout;
mod onlooker;
mod player;
mod resize;
mod robot;
mod running;
mod scrubber;
mod splits;
mod title;
mod typing;

use std::path::{Path, PathBuf};
use std::time::Instant;

use ratatui::layout::Rect;

use self::dock::{Dock, PanelId, RunState};
use self::layout::{Handle, Layout};
use self::onlooker::Onlooker;
use self::player::Player;
use self::scrubber::Track;
use self::splits::Splits;
use super::config::{Config, Key};
use super::overlays::Overlay;
use super::panels::Preview;
use super::prompt::{Prompt, Purpose};
use super::screen::OpenedFrom;
use crate::debug::{Command, Project, Recent, Refusal, Session, View};
use crate::files::enclosing_zip;
use crate::paint::Scope;
use crate::source::Line;
use crate::world::Peer;

pub struct DebugScreen {
    session: Session,
    opened_from: OpenedFrom,
    dock: Dock,
    /// The robot whose source the cursor is in.
    shown_robot: Peer,
    player: Player,
    onlooker: Option<Onlooker>,
    prompt: Option<Prompt>,
    /// The commands that have been typed, oldest first.
    history: Vec<String>,
    overlay: Option<Box<dyn Overlay>>,
    /// An overlay that has just closed, and the letter that would open it again.
    closed: Option<(char, Box<dyn Overlay>)>,
    /// A fix that is shown in place of the source.
    preview: Option<Preview>,
    message: Option<Message>,
    /// The offer to resume an earlier run, which Enter takes.
    offer: Option<Message>,
    /// `None` once the run has moved.
    recent: Option<Recent>,
    /// A command that starts a driver, which may need the terminal.
    deferred: Option<Command>,
    last_key: Option<Key>,
    last_tick: Instant,
    /// Where things were in the last frame, for the mouse.
    layout: Layout,
    tab_areas: Vec<(PanelId, Rect)>,
    track: Track,
    drag: Option<Drag>,
}

/// What the mouse has hold of.
#[derive(Clone, Copy)]
enum Drag {
    Timeline,
    Split(Handle),
}

/// The line above the timeline.
struct Message {
    text: String,
    scope: Scope,
}

impl DebugScreen {
    pub fn new(
        session: Session,
        opened_from: OpenedFrom,
        config: &Config,
        mut warnings: Vec<String>,
    ) -> DebugScreen {
        let splits = Splits::load().unwrap_or_else(|error| {
            warnings.push(error.to_string());
            Splits::default()
        });
        let mut screen = DebugScreen {
            dock: Dock::new(&session, splits),
            shown_robot: session.view().robot(),
            onlooker: session.view().owner().cloned().map(Onlooker::new),
            session,
            opened_from,
            player: Player::new(config.speed),
            prompt: None,
            history: Vec::new(),
            overlay: None,
            closed: None,
            preview: None,
            message: None,
            offer: None,
            recent: None,
            deferred: None,
            last_key: None,
            last_tick: Instant::now(),
            layout: Layout::default(),
            tab_areas: Vec::new(),
            track: Track::default(),
            drag: None,
        };
        screen.session.debugger.end_replays_before_driving();
        screen.follow_run();
        let program = screen.view().program();
        if let Some(error) = program.first_error() {
            let line = program.line_of(error);
            screen.complain(format!("line {line}: {}", error.message));
            screen.dock.source.move_cursor(line);
        }
        screen.show_warnings(warnings);
        screen.open();
        screen.run_as_graded();
        screen.settle();
        screen
    }

    pub fn project(&self) -> &Project {
        self.session.project()
    }

    pub fn files_changed(&mut self) {
        if !self.project().has_changed() {
            return;
        }
        let playing = self.playing();
        self.overlay = None;
        self.close_preview();
        // Someone who is typing goes on typing, and that must not run as keys.
        self.prompt
            .take_if(|prompt| matches!(prompt.purpose, Purpose::Input) && prompt.text().is_empty());
        self.execute(Command::Reload);
        // A real robot moves only when it is told to.
        if let Some(direction) = playing
            && !self.view().is_moving()
            && self.view().link().is_none()
        {
            let message = self.message.take();
            self.play(direction);
            self.message = message;
        }
    }

    pub fn quit(&mut self) {
        // A second Ctrl-C may have been meant for the robot, so its run is kept.
        if self.last_key.is_some_and(|key| key.is_ctrl('c')) && self.view().is_start_denied() {
            return self.hang_up();
        }
        self.session.quit();
    }

    pub fn hang_up(&mut self) {
        self.session.hang_up();
    }

    pub fn inform(&mut self, text: impl Into<String>) {
        self.show_message(text.into(), Scope::Ui);
    }

    pub fn complain(&mut self, problem: impl ToString) {
        self.show_message(problem.to_string(), Scope::UiBad);
    }

    /// The file and line to open. A built-in sample is first saved in the current folder.
    pub fn prepare_to_edit(&mut self) -> Option<(PathBuf, Line)> {
        self.pause();
        if self.session.is_recording() {
            self.show_refusal(&Refusal::InRecording);
            return None;
        }
        let mut file = self.session.path().to_owned();
        if enclosing_zip(&file).is_some() {
            self.complain("this program is inside a zip; unpack the zip to edit it");
            return None;
        }
        if let OpenedFrom::Picker(Some((sample, _))) = self.opened_from {
            match sample.copy_to(Path::new("")) {
                Ok(path) => {
                    self.inform(format!(
                        "this sample is now {}, in the current folder",
                        path.display()
                    ));
                    file = path.with_file_name(file.file_name().unwrap_or_default());
                    self.session.move_program(path);
                    self.opened_from = OpenedFrom::Picker(None);
                }
                Err(error) => {
                    self.complain(error);
                    return None;
                }
            }
        }
        Some((file, self.dock.source.cursor()))
    }

    /// Runs the same program in another of the class's worlds.
    pub fn start_over(&mut self, project: Project) {
        match self.session.start_over(project) {
            Ok(_) => self.run_as_graded(),
            Err(refusal) => self.show_refusal(&refusal),
        }
    }

    fn view(&self) -> View<'_> {
        self.session.view()
    }

    fn run_state(&self) -> RunState<'_> {
        RunState {
            session: &self.session,
            recent: self.recent.as_ref(),
        }
    }

    /// The dock, to change, and what its panels look at.
    fn dock_mut(&mut self) -> (&mut Dock, RunState<'_>) {
        (
            &mut self.dock,
            RunState {
                session: &self.session,
                recent: self.recent.as_ref(),
            },
        )
    }

    fn show_message(&mut self, text: String, scope: Scope) {
        self.message = Some(Message { text, scope });
    }
}
