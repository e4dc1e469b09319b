//! All that a front end can see of a debugger.

mod robot;
mod team;

use serde::Serialize;

pub use self::robot::TrueReading;
pub use self::team::RobotView;
use super::{Debugger, History, Motion};
use crate::compile::{Program, SiteKind};
use crate::debug::breakpoints::{Breakpoints, Hit};
use crate::debug::command::SensorName;
use crate::debug::difference::Difference;
use crate::debug::expression::{Expression, ExpressionError};
use crate::debug::motion::{Answer, Endless, Returned, StopReason};
use crate::debug::parts::Parts;
use crate::debug::robot::{Hold, Shortfall};
use crate::debug::series::Traced;
use crate::debug::timeline::{Bookmark, Halt, Seen, Slot, Stop, Timeline, Wanted};
use crate::source::Line;
use crate::value::{Step, Value};
use crate::vm::{Reg, SiteId, Work};
use crate::world::{AnyWorld, Fault, Miss, Reach, Reading, Request, Setup};

/// A debugger at its present step, to read and not to change.
#[derive(Clone, Copy)]
pub struct View<'a> {
    debugger: &'a Debugger,
    timeline: &'a Timeline,
}

/// Why the run stands where it does.
#[derive(Clone, Copy)]
pub enum State<'a> {
    /// The run can go on. A run that is moving is in this state too.
    Paused,
    Finished,
    Fault(&'a Fault),
    NeedsInput(&'a Wanted),
    /// The program now wants something else of the real robot than it once did here.
    Diverged {
        recorded: &'a Request,
        wanted: &'a Request,
    },
    AtBreakpoint(&'a [Hit]),
    Endless(&'a Endless),
    StepLimit,
    /// The run has copied or printed too much.
    WorkLimit,
    Answered(&'a Answer),
    Held(&'a Hold),
    /// A real robot has stopped in the middle of the marked statement.
    Midway(&'a Shortfall),
}

/// A [`State`] as JSON names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, strum::Display)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Status {
    Paused,
    Finished,
    /// The program has errors, and was not run.
    Invalid,
    /// In a class: the student has no program.
    Missing,
    Fault,
    Endless,
    StepLimit,
    NeedsInput,
}

/// An open call, or the main program.
pub struct StackFrame<'a> {
    pub name: &'a str,
    /// The statement that it is in or before. There is none at the end of the run.
    pub site: Option<SiteId>,
    pub line: Option<Line>,
}

pub struct Binding<'a> {
    pub slot: Slot,
    pub name: &'a str,
    pub value: Seen,
}

/// The run as a whole.
impl<'a> View<'a> {
    pub(super) fn new(debugger: &'a Debugger) -> View<'a> {
        View {
            debugger,
            timeline: &debugger.target.timeline,
        }
    }

    pub fn step(self) -> Step {
        self.timeline.step()
    }

    /// What the run has cost so far, besides its steps.
    pub fn work(self) -> Work {
        self.timeline.total_work()
    }

    pub fn is_moving(self) -> bool {
        self.debugger.motion.is_some()
    }

    /// Whether the run is still being replayed to where it was saved.
    pub fn is_opening(self) -> bool {
        matches!(self.debugger.motion, Some(Motion::Opening(_)))
    }

    /// Whether a motion has the run at a step that means nothing to the user.
    pub(in crate::debug) fn is_searching(self) -> bool {
        !matches!(self.debugger.motion, None | Some(Motion::Forward(_)))
    }

    pub(in crate::debug) fn timeline(self) -> &'a Timeline {
        self.timeline
    }

    pub(in crate::debug) fn bookmark(self) -> Bookmark {
        let mut bookmark = self.timeline.bookmark();
        bookmark.up = self.debugger.focus.up;
        bookmark.stop = match (bookmark.stop, self.status()) {
            (Stop::Before, Status::Endless) => Stop::Endless,
            (Stop::Before, Status::StepLimit) => Stop::StepLimit,
            (stop, _) => stop,
        };
        bookmark
    }

    pub fn state(self) -> State<'a> {
        match (&self.timeline.run().halt, &self.debugger.reason) {
            (Some(Halt::Finished), _) => State::Finished,
            (Some(Halt::Fault(fault)), _) => State::Fault(fault),
            (Some(Halt::Input(wanted)), _) => State::NeedsInput(wanted),
            (Some(Halt::Diverged { recorded, wanted }), _) => State::Diverged { recorded, wanted },
            _ if self.is_moving() => State::Paused,
            (Some(Halt::Robot(_)), StopReason::Interrupted | StopReason::Held(Hold::Halted)) => {
                self.shortfall().map_or(State::Paused, State::Midway)
            }
            (_, StopReason::Arrived | StopReason::Interrupted) => State::Paused,
            (_, StopReason::Breakpoints(hits)) => State::AtBreakpoint(hits),
            (_, StopReason::Endless(endless)) => State::Endless(endless),
            (_, StopReason::StepLimit) => State::StepLimit,
            (_, StopReason::WorkLimit) => State::WorkLimit,
            (_, StopReason::Answered(answer)) => State::Answered(answer),
            (_, StopReason::Held(hold)) => State::Held(hold),
        }
    }

    pub fn status(self) -> Status {
        match self.state() {
            State::Finished => Status::Finished,
            State::Fault(_) => Status::Fault,
            State::NeedsInput(_) => Status::NeedsInput,
            State::Endless(_) => Status::Endless,
            State::StepLimit | State::WorkLimit => Status::StepLimit,
            _ => Status::Paused,
        }
    }

    /// The breakpoints that ended the last motion.
    /// A watch may fire in a step that also halts the run.
    pub fn hits(self) -> &'a [Hit] {
        match &self.debugger.reason {
            StopReason::Breakpoints(hits) => hits,
            _ => &[],
        }
    }

    pub fn world(self) -> &'a AnyWorld {
        &self.timeline.run().world
    }

    /// The cells that the marked statement is about to cross or test.
    pub fn reaches(self) -> Vec<Reach> {
        self.timeline.reaches()
    }

    /// What the run started from, and its goal.
    pub fn setup(self) -> &'a Setup {
        &self.debugger.setup
    }

    /// How the world and the output differ from the goal now, if there is a goal.
    pub fn misses(self) -> Option<Vec<Miss>> {
        Some(
            self.setup()
                .goal
                .as_ref()?
                .misses(self.world(), &self.history().output()),
        )
    }

    /// Whether the run has finished, and has missed no goal.
    pub fn has_met_goal(self) -> bool {
        self.status() == Status::Finished && self.misses().is_none_or(|misses| misses.is_empty())
    }

    pub fn history(self) -> History<'a> {
        History::new(self.debugger)
    }

    /// Where the last reload first changed the run, if there has been one.
    pub fn difference(self) -> Option<&'a Difference> {
        self.debugger
            .baseline
            .as_ref()
            .map(|baseline| &baseline.difference)
    }
}

/// The program, and its calls. The main program is at depth 0.
impl<'a> View<'a> {
    pub fn program(self) -> &'a Program {
        self.timeline.program()
    }

    pub fn breakpoints(self) -> &'a Breakpoints {
        &self.debugger.target.breakpoints
    }

    /// How often the line's busiest statement has run, if it has any.
    pub fn visits(self, line: Line) -> Option<u64> {
        let (program, machine) = (self.program(), &self.timeline.run().machine);
        let sites = program
            .sites_on(line)
            .iter()
            .filter(|&&site| program.site(site).kind != SiteKind::MissingReturn);
        sites.map(|&site| machine.visits(site)).max()
    }

    /// The line of the loop whose test has run most often, and how often.
    pub fn busiest_loop(self) -> Option<(Line, u64)> {
        self.timeline.busiest_loop()
    }

    /// The depth of the innermost call.
    pub fn depth(self) -> usize {
        self.timeline.depth()
    }

    /// The depth of the call that expressions and the variables panel mean.
    pub fn selected_depth(self) -> usize {
        self.depth().saturating_sub(self.debugger.focus.up)
    }

    /// The frame with the marked statement.
    pub fn innermost(self) -> StackFrame<'a> {
        self.frame(self.depth())
    }

    pub fn frame(self, depth: usize) -> StackFrame<'a> {
        let program = self.program();
        let vantage = self.timeline.run().vantage(program, depth);
        StackFrame {
            name: &program.function(program.function_at(vantage)).name,
            site: vantage.site(),
            line: vantage.site().map(|site| program.site(site).line),
        }
    }

    /// The present values of a call's parameters.
    pub fn arguments(self, depth: usize) -> Vec<Value> {
        let (program, run) = (self.program(), self.timeline.run());
        let function = program.function(program.function_at(run.vantage(program, depth)));
        let params = function.signature.iter().flatten().zip(0..);
        params
            .map(|((_, ty), index)| run.machine.get(depth, Reg(index), *ty))
            .collect()
    }

    /// The variables that the call at `depth` can name, oldest first.
    pub fn variables(self, depth: usize) -> Vec<Binding<'a>> {
        let (program, run) = (self.program(), self.timeline.run());
        let binding = |id| Binding {
            slot: run.slot(program, id, depth),
            name: &program.variable(id).name,
            value: run.variable(program, id, depth),
        };
        program
            .visible(run.vantage(program, depth))
            .into_iter()
            .map(binding)
            .collect()
    }

    /// The selected call's variable of this name, or else the sensor with this label or id.
    pub fn traced(self, name: &str) -> Option<Traced> {
        let (program, run, depth) = (self.program(), self.timeline.run(), self.selected_depth());
        if let Some(id) = program.variable_named(name, run.vantage(program, depth)) {
            return Some(Traced::Variable(run.slot(program, id, depth)));
        }
        if let Some(field) = program.language.field(name) {
            return Some(Traced::Field(field));
        }
        let is_named = |reading: &Reading| match SensorName::parse(name) {
            SensorName::Id(id) => reading.id == Some(id),
            SensorName::Label(label) => reading.label == label,
        };
        self.world()
            .sensors()
            .into_iter()
            .find(is_named)
            .map(|reading| Traced::Sensor(reading.label))
    }

    /// How far the marked statement has been stepped through.
    pub fn parts(self) -> Option<&'a Parts> {
        self.debugger.focus.parts.as_ref()
    }

    pub fn returned(self) -> Option<&'a Returned> {
        self.debugger.focus.returned.as_ref()
    }

    /// Works an expression out in the selected call.
    pub(in crate::debug) fn evaluate(
        self,
        expression: &Expression,
    ) -> Result<Seen, ExpressionError> {
        self.debugger
            .target
            .evaluate(expression, self.selected_depth())
    }
}
