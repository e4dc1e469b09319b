//! A debugger that somebody is sitting at, with its files, its displays and what it remembers.

mod fixing;
mod keeper;
mod launch;
mod leftovers;
mod memory;
mod recording;
mod resuming;
mod saved;

use std::path::{Path, PathBuf};

use self::fixing::SavedFix;
pub use self::launch::Launch;
pub use self::leftovers::Offer;
use self::memory::Memory;
use self::resuming::Resuming;
use super::command::Command;
use super::debugger::{Debugger, View};
use super::expression::{Expression, ExpressionError};
use super::motion::Slice;
use super::project::Project;
use super::reload::Rewritten;
use super::reply::{Refusal, Reply};
use super::stored::Loss;
use super::team::{Member, Team};
use super::timeline::Seen;
use crate::compile::Program;
use crate::files::FileError;
use crate::random::Seed;
use crate::robot::ClaimError;
use crate::value::Step;
use crate::world::{Draw, Intervention, Peer, Request, Setup};

pub struct Session {
    pub debugger: Debugger,
    project: Project,
    /// The saved texts, if they were not loaded because one has errors.
    rejected: Option<Team>,
    /// The fixes that can be taken back, oldest first.
    fixes: Vec<SavedFix>,
    displays: Vec<Expression>,
    /// Whether anything may be kept in the state folder.
    may_remember: bool,
    /// `None` while nothing is, as in a recording.
    memory: Option<Memory>,
    resuming: Option<Resuming>,
    warnings: Vec<Warning>,
}

/// When a reload takes a text that has errors.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Adoption {
    /// Only if the loaded text has errors too.
    UnlessWorse,
    Always,
}

/// A trouble that does not stop the debugger.
pub enum Warning {
    BreakpointsNotRead(FileError),
    /// The state folder cannot be written.
    NotRemembered(FileError),
    /// Something that the command line asked for.
    NotDone(Refusal),
    /// The real robot could not be marked as this process's.
    Unclaimed(ClaimError),
    /// A resumed run counts this as done, though the real robot may not have finished it.
    Doubtful(Request),
    /// An older run was resumed, since the last one cannot be read.
    OlderResumed(FileError),
    /// The end of a resumed run is lost.
    PartlyResumed {
        loss: Loss,
        has_real_robot: bool,
    },
}

impl Session {
    pub fn new(debugger: Debugger, project: Project) -> Session {
        Session {
            debugger,
            project,
            rejected: None,
            fixes: Vec::new(),
            displays: Vec::new(),
            may_remember: false,
            memory: None,
            resuming: None,
            warnings: Vec::new(),
        }
    }

    /// Carries out a command. If the reply is a motion, [`Session::poll`] takes that to its end.
    pub fn execute(&mut self, command: Command) -> Result<Reply, Refusal> {
        let result = self.carry_out(command);
        self.remember();
        result
    }

    fn carry_out(&mut self, command: Command) -> Result<Reply, Refusal> {
        if self.view().is_opening() {
            return Err(Refusal::StillOpening);
        }
        if self.is_recording() && command.needs_files() {
            return Err(Refusal::InRecording);
        }
        if command.may_drive() {
            self.debugger.check_start()?;
        }
        let debugger = &mut self.debugger;
        let selected = debugger.view().selected_depth();
        match command {
            Command::Move(direction, repeat) => Ok(debugger.make_move(direction, repeat)),
            Command::Until(direction, line) => debugger.run_until(direction, line),
            Command::Part(direction) => Ok(debugger.step_part(direction)),
            Command::Goto(step) => Ok(debugger.go_to(step)),
            Command::Restart | Command::RestartFresh if debugger.view().awaits_decision() => {
                Ok(self.decline())
            }
            Command::Restart => Ok(debugger.go_to(Step::START)),
            Command::RestartFresh => Ok(debugger.restart_fresh(None)),

            Command::Break {
                at,
                robot,
                condition,
            } => debugger.add_breakpoint(at, robot, condition.as_deref()),
            Command::Log { at, expression } => debugger.add_logpoint(at, &expression),
            Command::Watch(expression) => debugger.add_watch(&expression),
            Command::SetCondition(id, text) => debugger.set_condition(id, text.as_deref()),
            Command::SetExpression(id, text) => debugger.set_expression(id, text.as_deref()),
            Command::Ignore(id, count) => debugger.edit_breakpoint(id, |it| it.ignore = count),
            Command::Enable(id) => debugger.edit_breakpoint(id, |it| it.is_enabled = true),
            Command::Disable(id) => debugger.edit_breakpoint(id, |it| it.is_enabled = false),
            Command::Delete(id) => debugger.delete_breakpoint(id),

            Command::Why(topic) => debugger.why(topic),
            Command::Difference => debugger.go_to_difference(),
            Command::Print(expression) => debugger.print(&expression),
            Command::Display(expression) => self.display(&expression),
            Command::Undisplay(expression) => self.undisplay(expression),
            Command::List(listing) => Ok(Reply::List(listing)),
            Command::Up => debugger.select_depth(selected.checked_sub(1)),
            Command::Down => debugger.select_depth(Some(selected + 1)),
            Command::SelectDepth(depth) => debugger.select_depth(Some(depth)),
            Command::SelectRobot(robot) => debugger.select_robot(robot),
            Command::Refresh => debugger.refresh(),

            Command::Set { name, expression } => debugger.set(&name, &expression),
            Command::HoldSensor(name, value) => debugger.hold_sensor(name, value),
            Command::Send(text) => debugger.send(text),
            Command::Input(line) => debugger.give_input(line),
            Command::QuitGame => debugger.intervene(Intervention::QuitGame),
            Command::Confirm(position) => self.confirm(position),
            Command::Remedy(remedy) => debugger.remedy(remedy),

            Command::Fix(line) => self.fix(line),
            Command::SaveFix(fix) => self.save_fix(fix),
            Command::UndoFix => self.undo_fix(),
            Command::Reload => self.reload(None, Adoption::UnlessWorse),
            Command::World(path) => self.switch_world(path),
            Command::Seed(seed) => self.reseed(seed),
            Command::Save(name) => self.save(name),
            Command::Extract(folder) => self.extract(folder),
            Command::Resume => self.resume(),
        }
    }

    /// Gives the present motion a slice of time, and returns a reply if that ends it.
    pub fn poll(&mut self, slice: Slice) -> Option<Result<Reply, Refusal>> {
        let Some(result) = self.debugger.poll(slice) else {
            self.keep_run_if_due();
            return None;
        };
        // One motion may lead to another.
        Some(self.ended(result)).filter(|_| !self.view().is_moving())
    }

    /// Stops the present motion, if there is one.
    pub fn pause(&mut self) -> Option<Result<Reply, Refusal>> {
        let reply = self.debugger.pause()?;
        Some(self.ended(Ok(reply)))
    }

    pub fn view(&self) -> View<'_> {
        self.debugger.view()
    }

    pub fn project(&self) -> &Project {
        &self.project
    }

    /// The file of the selected robot's program.
    pub fn path(&self) -> &Path {
        match self.view().selected().member {
            member if member.id == Peer::FIRST => &self.project.path,
            member => &member.path,
        }
    }

    /// Whether what was saved has not been loaded, because it has errors.
    pub fn is_behind(&self) -> bool {
        self.rejected.is_some()
    }

    /// The selected robot's saved text, if that is why.
    pub fn rejected(&self) -> Option<&Program> {
        let saved = &*self.rejected.as_ref()?.get(self.view().robot())?.program;
        saved.has_errors().then_some(saved)
    }

    /// Each expression given to `display`, and its value here.
    pub fn displays(&self) -> impl Iterator<Item = (&str, Result<Seen, ExpressionError>)> {
        self.displays
            .iter()
            .map(|display| (&*display.text, self.view().evaluate(display)))
    }

    /// From now on the program is read from `path`, which has a copy of it.
    pub fn move_program(&mut self, path: PathBuf) {
        self.project.move_to(path);
        self.note_new_sources();
    }

    /// Starts again in another world, keeping only the breakpoints.
    pub fn start_over(&mut self, project: Project) -> Result<Reply, Refusal> {
        let other = self.switch_to(project)?;
        Ok(self.debugger.restart_fresh(Some(other)))
    }

    pub fn take_warnings(&mut self) -> Vec<Warning> {
        std::mem::take(&mut self.warnings)
    }

    fn ended(&mut self, result: Result<Reply, Refusal>) -> Result<Reply, Refusal> {
        let result = match (result, self.resuming.take()) {
            (Ok(Reply::Opened(replay)), Some(resuming)) => self.end_resuming(resuming, replay),
            (result, _) => result,
        };
        self.remember();
        result
    }

    fn display(&mut self, text: &str) -> Result<Reply, Refusal> {
        let reply = self.debugger.print(text)?;
        self.displays.retain(|display| *display.text != *text);
        self.displays.push(Expression::value(text));
        Ok(reply)
    }

    fn undisplay(&mut self, text: Option<String>) -> Result<Reply, Refusal> {
        match text {
            Some(text) => {
                let index = self
                    .displays
                    .iter()
                    .position(|display| *display.text == *text);
                self.displays
                    .remove(index.ok_or(Refusal::NotDisplayed(text))?);
            }
            None => self.displays.clear(),
        }
        Ok(Reply::Undisplayed)
    }

    /// Reads the files again.
    fn reload(&mut self, cause: Option<Rewritten>, adoption: Adoption) -> Result<Reply, Refusal> {
        let loaded = self.debugger.view().team();
        let language = loaded.first().program.language;
        let (team, setup) = self
            .project
            .load(Some(language))
            .map_err(Refusal::Unreadable)?;
        let is_worse = |saved: &&Member| {
            saved.program.has_errors()
                && loaded
                    .get(saved.id)
                    .is_some_and(|it| !it.program.has_errors())
        };
        if let Some(worse) = team.members().iter().find(is_worse).cloned()
            && adoption == Adoption::UnlessWorse
        {
            self.rejected = Some(team);
            return Err(Refusal::HasErrors(worse));
        }
        self.rejected = None;
        self.note_new_sources();
        Ok(self.debugger.reload(team, setup, cause))
    }

    fn reseed(&mut self, seed: Option<Seed>) -> Result<Reply, Refusal> {
        let setup = self.view().setup();
        let (recipe, _) = setup.random.as_ref().ok_or(Refusal::NotRandom)?;
        let seed = seed.unwrap_or_else(|| setup.seed().unwrap_or(recipe.seed).plus(1));
        let mut project = self.project.clone();
        project.draw = Some(Draw::Seed(seed));
        // What a reference achieved in one world is no goal for another.
        project.goals.clear();
        self.start_over(project)?;
        Ok(Reply::Reseeded(seed))
    }

    fn switch_world(&mut self, path: PathBuf) -> Result<Reply, Refusal> {
        let mut project = self.project.clone();
        project.world = Some(path);
        let (team, setup) = self.switch_to(project)?;
        Ok(self.debugger.reload(team, setup, None))
    }

    fn switch_to(&mut self, project: Project) -> Result<(Team, Setup), Refusal> {
        let program = self.view().team().first().program.clone();
        self.note_new_sources();
        self.project
            .switch_to(project, program)
            .map_err(Refusal::BadWorld)
    }
}
