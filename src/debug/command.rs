//! What a debugger can be told to do.
//! An expression stays text, since only the program's language can read it.

use std::path::PathBuf;

use super::breakpoints::BreakpointId;
use super::motion::Repeat;
use super::timeline::Remedy;
use crate::random::Seed;
use crate::source::{Fix, Line};
use crate::value::Step;
use crate::world::{Cell, Peer, SensorId};

#[derive(Clone, Debug, PartialEq)]
pub enum Command {
    Move(Direction, Repeat),
    Until(Direction, Line),
    /// Works out one part of the marked statement's expression, or takes one back.
    Part(Direction),
    Goto(Step),
    Restart,
    /// Restarts, and forgets all input and changes.
    RestartFresh,

    Break {
        at: Location,
        /// The one robot that it stops. The location is then in that robot's program.
        robot: Option<Peer>,
        condition: Option<String>,
    },
    Log {
        at: Location,
        expression: String,
    },
    Watch(String),
    SetCondition(BreakpointId, Option<String>),
    /// Changes what a breakpoint logs or watches.
    SetExpression(BreakpointId, Option<String>),
    Ignore(BreakpointId, u64),
    Enable(BreakpointId),
    Disable(BreakpointId),
    /// Deletes one breakpoint, or with no id all of them.
    Delete(Option<BreakpointId>),

    Why(Topic),
    Difference,
    Print(String),
    Display(String),
    /// Stops displaying one expression, or with none all of them.
    Undisplay(Option<String>),
    List(Listing),
    Up,
    Down,
    SelectDepth(usize),
    /// Selects this robot, or else the next.
    SelectRobot(Option<Peer>),
    Refresh,

    Set {
        name: String,
        expression: String,
    },
    /// Holds a sensor at a value. With no value, the sensor measures again.
    HoldSensor(SensorName, Option<f64>),
    Send(String),
    Input(String),
    QuitGame,
    Confirm(Position),
    /// Goes on from a request that a real robot has failed.
    Remedy(Remedy),

    /// Saves the fix of a problem on this line, or else the first fix that is certain.
    Fix(Option<Line>),
    SaveFix(Fix),
    UndoFix,
    Reload,
    World(PathBuf),
    /// Draws a random world again, from this seed or else from the next.
    Seed(Option<Seed>),
    /// Writes a recording under this name, or else under one that is free.
    Save(Option<PathBuf>),
    /// Writes a recording's files into this folder, and goes on with those.
    Extract(PathBuf),
    /// Takes up the run of a robostep that was cut off.
    Resume,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Forwards,
    Backwards,
}

/// Where the user says that a real robot is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Position {
    Pictured,
    /// Where its driver says.
    Measured,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Location {
    Line(Line),
    Function(String),
}

/// What `why` is asked of.
#[derive(Clone, Debug, PartialEq)]
pub enum Topic {
    /// A variable, or else a word such as `robot` or `output`.
    Name(String),
    Cell(Cell),
    /// The robot, or the player.
    Actor,
    OutputLine(Line),
    /// What was printed during this step.
    Output(Step),
    /// An event of this step.
    Event(Step),
    /// The message that was sent during this step, or one that no program sent.
    Message(Option<Step>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum SensorName {
    Id(SensorId),
    Label(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "lowercase")]
pub enum Listing {
    Breakpoints,
    Variables,
    Sensors,
    Events,
    Backtrace,
    Robots,
}

impl Command {
    /// Whether it reads or writes a program's or a world's file.
    pub(super) fn needs_files(&self) -> bool {
        use Command::{Fix, Reload, Resume, SaveFix, UndoFix, World};
        matches!(
            self,
            Fix(_) | SaveFix(_) | UndoFix | Reload | Resume | World(_)
        )
    }

    /// Whether it may make a real robot move.
    pub fn may_drive(&self) -> bool {
        use Direction::Forwards;
        matches!(
            self,
            Command::Move(Forwards, _)
                | Command::Until(Forwards, _)
                | Command::Part(Forwards)
                | Command::Remedy(_)
        )
    }
}

impl SensorName {
    /// `3` and `sensor3` are ids, and any other word is a label.
    pub fn parse(word: &str) -> SensorName {
        match word.trim_start_matches("sensor").parse() {
            Ok(number) => SensorName::Id(SensorId(number)),
            Err(_) => SensorName::Label(word.to_owned()),
        }
    }
}
