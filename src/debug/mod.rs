//! The debugger: a timeline, breakpoints, reload and the commands. It knows no terminal.
//!
//! `run`, `grade`, the console and the screen all drive this one [`Debugger`].

mod breakpoints;
pub mod commands;
mod expression;
mod launch;
mod motion;
mod parts;
mod project;
mod recent;
mod reload;
mod remarks;
mod report;
mod robot;
mod saved;
mod timeline;
mod watch;

use std::rc::Rc;
use std::time::{Duration, Instant};

use self::breakpoints::Breakpoints;
pub use self::breakpoints::{Anchor, Breakpoint, BreakpointId};
use self::expression::{Evaluator, Expression};
pub use self::launch::{Launch, Session};
pub use self::motion::{Ending, Slice};
use self::motion::{Forward, Goal, Motion};
pub use self::parts::Parts;
pub use self::project::{Project, load_program, mismatch};
pub use self::recent::Recent;
pub use self::reload::Difference;
use self::reload::{Reloaded, Reloading};
use self::remarks::Remarks;
pub use self::report::{EventLine, Status, Summary};
use self::robot::Robot;
use self::saved::Store;
use self::timeline::Journal;
pub use self::timeline::{Halt, Tap, Timeline, Wanted};
use crate::compile::{FunctionId, Program};
use crate::files::FileError;
use crate::robot::Link;
use crate::source::Line;
use crate::value::{Step, Text, Value};
use crate::world::{Fault, Setup};

pub const DEFAULT_MAX_STEPS: u64 = 1_000_000_000;

pub struct Debugger {
    pub project: Project,
    pub setup: Setup,
    pub timeline: Timeline,
    pub breakpoints: Breakpoints,
    pub remarks: Remarks,
    pub ending: Ending,
    /// The most steps that one command takes.
    pub max_steps: u64,
    /// A line that follows its statement through reloads.
    pub cursor: Line,
    /// The saved text, if it was not loaded because it has errors.
    pub rejected: Option<Rc<Program>>,
    pub reloaded: Option<Reloaded>,
    pub robot: Option<Robot>,
    /// Set by a front end that is playing the present motion at a speed. The next motion clears it.
    pub is_paced: bool,
    focus: Focus,
    displays: Vec<Expression>,
    evaluator: Evaluator,
    motion: Option<Motion>,
    reloading: Option<Reloading>,
}

/// What holds only until the run moves.
#[derive(Default)]
struct Focus {
    /// How many calls out from the innermost the selected one is.
    up: usize,
    /// How far the next step's expression has been stepped through.
    parts: Option<Parts>,
    returned: Option<Returned>,
    /// The move that stopped here for want of input.
    unfinished: Option<Box<Forward>>,
}

/// The value of a call that the last move has left.
pub struct Returned {
    pub function: FunctionId,
    pub value: Value,
}

/// Why a command was not carried out. Nothing has changed.
#[derive(Debug, PartialEq, Eq)]
pub struct Refusal(pub String);

impl Debugger {
    pub fn new(project: Project, program: Rc<Program>, setup: Setup, link: Option<Link>) -> Debugger {
        let journal = Journal::new(setup.input.clone(), link.is_some());
        Debugger {
            project,
            timeline: Timeline::new(program, setup.world.clone(), journal),
            setup,
            breakpoints: Breakpoints::default(),
            remarks: Remarks::default(),
            ending: Ending::Arrived,
            max_steps: DEFAULT_MAX_STEPS,
            cursor: Line::FIRST,
            rejected: None,
            reloaded: None,
            robot: link.map(Robot::new),
            is_paced: false,
            focus: Focus::default(),
            displays: Vec::new(),
            evaluator: Evaluator::default(),
            motion: None,
            reloading: None,
        }
    }

    pub fn program(&self) -> &Program {
        &self.timeline.program
    }

    pub fn parts(&self) -> Option<&Parts> {
        self.focus.parts.as_ref()
    }

    pub fn is_moving(&self) -> bool {
        self.motion.is_some()
    }

    pub fn is_reloading(&self) -> bool {
        self.reloading.is_some()
    }

    /// Runs as far as it can, with nobody to ask: a line of input that does not fit is a fault.
    /// `more_input` is called when the lines run out.
    pub fn run_unattended(&mut self, mut more_input: impl FnMut(&mut Timeline) -> Vec<Text>) {
        let limit = self.max_steps;
        loop {
            self.max_steps = limit - self.timeline.step().0;
            self.run_to(Goal::End);
            while self.is_moving() && self.timeline.tap.as_mut().is_none_or(Tap::is_open) {
                self.poll(Slice::of(Duration::from_millis(50)));
            }
            let lines = match &self.timeline.run.halt {
                Some(Halt::Input(wanted @ Wanted { rejected: Some(line), .. })) => {
                    self.timeline.run.halt = Some(Halt::Fault(Fault::new(wanted.refusal(line))));
                    break;
                }
                Some(Halt::Input(_)) => more_input(&mut self.timeline),
                _ => break,
            };
            if lines.is_empty() {
                break;
            }
            lines.into_iter().for_each(|line| self.timeline.give_input(line));
        }
        self.max_steps = limit;
    }

    /// Sets it going to where `run` would stop, past any breakpoints.
    pub fn run_through(&mut self, most_steps: u64) {
        self.pause();
        self.begin(Motion::Forward(Box::new(Forward::replaying(
            Goal::End,
            self.timeline.step(),
            most_steps,
        ))));
    }

    /// Starts again in another world, keeping only the breakpoints.
    pub fn start_over(&mut self, project: Project) -> Result<(), FileError> {
        self.setup = self.project.switch_to(project, self.timeline.program.language)?;
        self.forget_run();
        Ok(())
    }

    /// Begins a new run, with an empty journal.
    fn forget_run(&mut self) {
        self.pause();
        self.timeline.seek(Step::START);
        self.leave_robots_past();
        let journal = Journal::new(self.setup.input.clone(), self.robot.is_some());
        self.timeline = Timeline::new(self.timeline.program.clone(), self.setup.world.clone(), journal);
        self.remarks.forget_logged();
        self.breakpoints.forget_after(Step::START);
        self.reloaded = None;
        self.moved();
    }

    /// Adds lines after those that wait to be read already. One that does not fit its read is asked for again.
    pub fn queue_input(&mut self, lines: &[&str]) {
        self.timeline.journal.input.extend(lines.iter().map(|&line| Text::new(line.to_owned())));
    }

    /// Takes up the motion that stopped for want of input.
    pub fn carry_on(&mut self) {
        if let Some(rest) = self.focus.unfinished.take().and_then(|forward| forward.resumed(self)) {
            self.begin(Motion::Forward(Box::new(rest)));
        }
    }

    /// Gives the present motion a slice of time. If that ends it, returns what to tell the user.
    pub fn poll(&mut self, slice: Slice) -> Option<Result<String, Refusal>> {
        self.listen_to_robot(Duration::ZERO);
        let mut motion = self.motion.take()?;
        let ending = motion.poll(self, slice);
        match motion {
            _ if ending.is_none() => self.motion = Some(motion),
            Motion::Forward(forward) if matches!(self.timeline.run.halt, Some(Halt::Input(_))) => {
                self.focus.unfinished = Some(forward);
            }
            _ => {}
        }
        ending.map(|ending| self.end(ending))
    }

    /// Waits for the present motion, if there is one, to end.
    pub fn complete(&mut self) -> Option<Result<String, Refusal>> {
        let mut outcome = None;
        while self.is_moving() {
            outcome = self.poll(Slice::of(Duration::from_millis(100)));
        }
        outcome
    }

    /// Stops the present motion, and a real robot with it.
    pub fn pause(&mut self) -> Option<String> {
        let motion = self.motion.take()?;
        motion.abandon(self);
        self.end(Ending::Interrupted).ok()
    }

    /// Pauses a motion that leaves the run at no step that the user knows of. A forward one goes on, so that a
    /// command which is then refused has changed nothing.
    fn end_search(&mut self) {
        if !matches!(self.motion, Some(Motion::Forward(_))) {
            self.pause();
        }
    }

    /// For when the breakpoints have changed, perhaps during a run.
    fn breakpoints_changed(&mut self) {
        self.breakpoints.are_edited = true;
        if let Some(Motion::Forward(forward)) = &mut self.motion {
            forward.rearm();
        }
    }

    fn run_to(&mut self, goal: Goal) {
        self.pause();
        self.begin(Motion::Forward(Box::new(Forward::running(goal, self))));
    }

    fn begin(&mut self, motion: Motion) {
        self.focus = Focus::default();
        self.is_paced = false;
        self.motion = Some(motion);
    }

    /// For a command that has moved the run by itself.
    fn moved(&mut self) -> String {
        self.focus = Focus::default();
        self.ending = Ending::Arrived;
        self.situation()
    }

    fn end(&mut self, ending: Ending) -> Result<String, Refusal> {
        if let Ending::NoAnswer(message) = ending {
            return Err(Refusal(message));
        }
        self.ending = ending;
        self.rest_robot();
        Ok(match self.reloading.take() {
            Some(reloading) => self.finish_reload(reloading),
            None => self.arrival(),
        })
    }
}

impl Slice {
    pub fn of(time: Duration) -> Slice {
        Slice { deadline: Instant::now() + time, steps: None }
    }
}

impl<T: Into<String>> From<T> for Refusal {
    fn from(message: T) -> Refusal {
        Refusal(message.into())
    }
}

/// A variable's value as the program's language writes it.
pub fn show(value: Option<&Value>, program: &Program) -> String {
    value.map_or_else(|| "unset".to_owned(), |value| value.literal(program.code.booleans))
}
