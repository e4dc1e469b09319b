//! The debugger's screen: its state, and keeping that in step with the run.

mod actions;
mod bars;
mod completion;
mod draw;
mod highlight;
mod input;
mod layout;
mod panels;
mod paste;
mod player;
mod popup;
mod prompt;
mod source;

use std::path::PathBuf;
use std::time::{Duration, Instant};

use tempfile::TempDir;

pub use self::highlight::preview;
use self::layout::{Layout, Panel, Panels};
use self::player::Player;
use self::popup::Popup;
use self::prompt::{Prompt, Purpose};
use self::source::SourceView;
use super::app::Redraw;
use super::config::Config;
use super::list::Selection;
use crate::debug::{Debugger, Ending, Halt, Project, Recent, Refusal, Session, Slice, Status};
use crate::paint::Scope;
use crate::picture::Camera;
use crate::samples::Sample;
use crate::source::Line;

/// How long the run has before the keys are looked at again.
const SLICE: Duration = Duration::from_millis(8);
/// A command gets this long at once, so that most end before anything is drawn or another key is read.
const FIRST_SLICE: Duration = Duration::from_millis(40);

pub struct DebugScreen {
    session: Session,
    origin: Origin,
    player: Player,
    panels: Panels,
    source: SourceView,
    camera: Camera,
    /// By [`Panel`].
    selections: [Selection; <Panel as strum::EnumCount>::COUNT],
    /// How far a list is scrolled sideways.
    list_shift: u16,
    /// As of the last frame, for the mouse.
    layout: Layout,
    prompt: Option<Prompt>,
    history: Vec<String>,
    popup: Option<Popup>,
    message: (String, Scope),
    /// `None` once the run has moved.
    recent: Option<Recent>,
    is_scrubbing: bool,
    last_tick: Instant,
}

/// How the user came here, which is where Esc leads.
pub enum Origin {
    /// With the worlds to cycle through.
    CommandLine(Vec<PathBuf>),
    /// A sample that has not been saved lives in a temporary folder.
    Picker(Option<(Sample, TempDir)>),
    Class {
        max_steps: u64,
    },
}

impl DebugScreen {
    pub fn new(session: Session, origin: Origin, config: &Config) -> DebugScreen {
        let mut screen = DebugScreen {
            player: Player::new(config.speed),
            panels: Panels::new(&session.debugger),
            session,
            origin,
            source: SourceView::default(),
            camera: Camera::default(),
            selections: Default::default(),
            list_shift: 0,
            layout: Layout::default(),
            prompt: None,
            history: Vec::new(),
            popup: None,
            message: (String::new(), Scope::Ui),
            recent: None,
            is_scrubbing: false,
            last_tick: Instant::now(),
        };
        screen.follow_run();
        let program = screen.session.debugger.program();
        if let Some(error) = program.first_error() {
            let line = program.line_of(error);
            screen.message = (format!("line {line}: {}", error.message), Scope::UiBad);
            screen.move_cursor(line);
        }
        screen.run_as_graded();
        screen.settle();
        screen
    }

    pub fn project(&self) -> &Project {
        &self.debugger().project
    }

    /// When [`DebugScreen::tick`] next has something to do.
    pub fn next_tick(&self) -> Option<Instant> {
        let debugger = self.debugger();
        match &debugger.robot {
            _ if self.is_playing() => Some(self.player.next_step()),
            _ if debugger.is_moving() => Some(Instant::now()),
            Some(robot) if robot.link.is_busy() => Some(self.last_tick + 3 * SLICE),
            // The readings' ages are shown.
            Some(_) => Some(self.last_tick + Duration::from_secs(1)),
            None => None,
        }
    }

    pub fn tick(&mut self) -> Redraw {
        if self.next_tick().is_none_or(|due| due > Instant::now()) {
            return Redraw::No;
        }
        self.last_tick = Instant::now();
        if self.advance(SLICE) { Redraw::Now } else { Redraw::Animation }
    }

    pub fn files_changed(&mut self) {
        if !self.project().has_changed() {
            return;
        }
        let resume = self.is_playing().then_some(self.player.direction);
        self.popup = None;
        // Someone who is typing goes on typing, and that must not run as keys.
        self.prompt.take_if(|prompt| matches!(prompt.purpose, Purpose::Input) && prompt.is_empty());
        self.run_line("reload");
        // A real robot moves only when it is told to.
        if let Some(direction) =
            resume.filter(|_| !self.debugger().is_moving() && self.debugger().robot.is_none())
        {
            let message = self.message.clone();
            self.play(direction);
            self.message = message;
        }
    }

    pub fn pause(&mut self) {
        let message = self.session.debugger.pause();
        message.into_iter().for_each(|message| self.arrived(Ok(message), false));
    }

    pub fn close(&mut self) {
        self.session.debugger.pause();
        self.session.remember();
    }

    pub fn inform(&mut self, message: impl Into<String>) {
        self.message = (message.into(), Scope::Ui);
    }

    /// The file and line to open. A built-in sample is first saved in the current folder.
    pub fn prepare_to_edit(&mut self) -> Option<(PathBuf, Line)> {
        self.pause();
        if let Origin::Picker(Some((sample, _))) = self.origin {
            let path = sample.copy_to("".as_ref()).map_err(|error| self.complain(error.to_string())).ok()?;
            self.inform(format!("this sample is now {}, in the current folder", path.display()));
            (self.session.debugger.project.path, self.origin) = (path, Origin::Picker(None));
        }
        Some((self.project().path.clone(), self.debugger().cursor))
    }

    pub fn edited(&mut self, outcome: Result<(), String>) {
        outcome.unwrap_or_else(|message| self.complain(message));
        self.files_changed();
    }

    /// Runs the same program in another of the class's worlds.
    pub fn start_over(&mut self, project: Option<Project>) {
        match project.map(|project| self.session.debugger.start_over(project)) {
            Some(Ok(())) => self.run_as_graded(),
            Some(Err(error)) => self.complain(error.to_string()),
            None => {}
        }
    }

    fn debugger(&self) -> &Debugger {
        &self.session.debugger
    }

    fn is_playing(&self) -> bool {
        self.debugger().is_moving() && self.debugger().is_paced
    }

    fn complain(&mut self, message: impl Into<String>) {
        self.message = (message.into(), Scope::UiBad);
    }

    fn run_as_graded(&mut self) {
        let Origin::Class { max_steps } = self.origin else { return };
        // One with errors stays at its first, which is what it failed for.
        if !self.debugger().program().has_errors() {
            self.session.debugger.run_through(max_steps);
            self.advance(FIRST_SLICE);
        }
    }

    /// Gives the run some time. True if that ends its motion.
    fn advance(&mut self, time: Duration) -> bool {
        let (was_moving, is_reload) = (self.debugger().is_moving(), self.debugger().is_reloading());
        let steps = self.is_playing().then(|| self.player.take_due());
        let ended = self.session.debugger.poll(Slice { steps, ..Slice::of(time) });
        let has_ended = ended.map(|outcome| self.arrived(outcome, is_reload)).is_some();
        if was_moving && !has_ended {
            self.recent = None;
            if steps.is_some() && self.player.is_watchable() {
                self.follow_run();
            }
        }
        has_ended
    }

    /// The run has stopped somewhere.
    fn arrived(&mut self, outcome: Result<String, Refusal>, is_reload: bool) {
        let debugger = self.debugger();
        let scope = match debugger.status() {
            Status::Finished if debugger.program().has_errors() => Scope::Ui,
            Status::Finished if debugger.misses().is_none_or(|misses| misses.is_empty()) => Scope::UiGood,
            Status::Paused
                if matches!(debugger.ending, Ending::Held(_))
                    || matches!(debugger.timeline.run.halt, Some(Halt::Diverged { .. })) =>
            {
                Scope::UiBad
            }
            Status::Paused | Status::NeedsInput => Scope::Ui,
            _ => Scope::UiBad,
        };
        self.message = match outcome {
            Ok(message) if message == "paused" => (String::new(), scope),
            Ok(message) => (message, scope),
            Err(Refusal(message)) => (message, Scope::UiBad),
        };
        let cursor = self.debugger().cursor;
        self.follow_run();
        if is_reload {
            self.panels.after_reload(&self.session.debugger);
            self.move_cursor(cursor);
        }
        if matches!(self.debugger().timeline.run.halt, Some(Halt::Input(_))) && self.prompt.is_none() {
            self.ask_for_input();
        }
        self.settle();
    }

    /// Brings the cursor and the lists to where the run stands.
    fn follow_run(&mut self) {
        self.recent = None;
        let debugger = self.debugger();
        if let Some(line) = debugger.frame(debugger.selected_depth()).line {
            self.move_cursor(line);
            self.source.reveal_statement();
        }
        for panel in [Panel::Output, Panel::Events, Panel::Messages] {
            self.selections[panel as usize].index = Selection::LAST;
        }
    }

    fn move_cursor(&mut self, line: Line) {
        self.session.debugger.cursor = line;
        self.source.show(line);
    }

    /// What is done whenever the run is at rest.
    fn settle(&mut self) {
        self.session.remember();
        let warnings = std::mem::take(&mut self.session.warnings);
        if !warnings.is_empty() {
            self.complain(warnings.join("\n"));
        }
        let debugger = &mut self.session.debugger;
        debugger.remarks.take_unseen();
        // So that the timeline shows how long the run is.
        if !debugger.is_moving() && debugger.timeline.horizon.0 <= debugger.timeline.step() {
            debugger.timeline.look_ahead(20_000, Instant::now() + Duration::from_millis(3));
        }
    }
}
