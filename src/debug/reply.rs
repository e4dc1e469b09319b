//! What a command comes to. `messages` puts these into words.

use std::io;
use std::path::PathBuf;

use super::breakpoints::BreakpointId;
use super::command::{Listing, Position};
use super::difference::Difference;
use super::expression::ExpressionError;
use super::motion::{Replay, Subject};
use super::reload::{Edit, ReloadReport, Rewritten};
use super::team::Member;
use super::timeline::{Change, Seen, Wanted};
use crate::compile::VariableId;
use crate::files::FileError;
use crate::random::Seed;
use crate::robot::{Denial, LinkError};
use crate::source::Line;
use crate::wording::Unknown;
use crate::world::{Cell, Fault, Peer};

/// What has happened. Whatever a view can show is not repeated here.
pub enum Reply {
    /// A motion has begun. Polling ends it, with another reply.
    Moving,
    /// The same, for a new run that is on its way to the old place.
    Reloading(Edit),
    /// A motion has ended.
    Stopped,
    /// The run has gone to the step that `why` or `difference` asked for.
    AtCause,
    Reloaded(Box<ReloadReport>),
    /// The file has been written, but the run is still the old text's.
    NotReloaded(Rewritten, Box<Refusal>),
    /// A run that was written down has been replayed.
    Opened(Replay),
    /// The same, for a run that was cut off. It is a copy if its own robostep still runs.
    Resumed {
        replay: Replay,
        is_copy: bool,
        lacks_driver: bool,
    },
    Saved(PathBuf),
    Extracted {
        folder: PathBuf,
        names: Vec<String>,
    },
    /// The run is at its start, with an empty journal.
    Restarted,
    /// The same, in the world that this seed gives.
    Reseeded(Seed),
    /// Another part of the marked statement is worked out, or taken back.
    Part,
    /// This breakpoint has been made or changed.
    Breakpoint(BreakpointId),
    /// This watch has been made on this variable, though its name could mean another.
    GuessedWatch(BreakpointId, VariableId),
    /// This breakpoint has been deleted, or with no id all of them.
    Deleted(Option<BreakpointId>),
    Value {
        expression: String,
        value: Seen,
    },
    Undisplayed,
    List(Listing),
    /// Another call is selected.
    Selected,
    RobotSelected,
    /// The real robot is being asked for its readings.
    Refreshing,
    Changed {
        change: Change,
        dropped_future: bool,
    },
    Input {
        is_queued: bool,
        dropped_future: bool,
    },
    Confirmed(Position),
}

/// Why a command was not carried out. Nothing has changed.
pub enum Refusal {
    /// There is no statement on or after this line.
    NoStatement(Line),
    NoFunction(Unknown),
    EmptyFunction(String),
    NoBreakpoint(BreakpointId),
    /// The breakpoint has no statement in the program as it is now.
    NoPlace,
    Expression(ExpressionError),

    NoVariable(Unknown),
    NotDisplayed(String),
    OutermostCall,
    InnermostCall,
    NoSuchRobot(Peer),
    OnlyOneRobot,
    NothingTaken,
    /// The message came from the world file, the user or a driver.
    NotSentByProgram,
    NoActor,
    NoCells,
    OffBoard(Cell),
    NotPrinted,
    OutputNotKept,
    Unchanged(Subject),
    NotReloaded,
    NoDifference(Difference),

    Finished,
    Constant(String),
    NoSensor(String),
    BadSensorValue,
    MessageTooLong,
    BadInput {
        wanted: Wanted,
        line: String,
    },
    /// The world or the machine cannot take the change.
    Impossible(Fault),

    NoRobot,
    Denied(Denial),
    NothingToConfirm {
        is_at_failure: bool,
    },
    /// The user must first say where the robot is.
    Unconfirmed,
    /// The driver cannot say where the robot is.
    NotMeasured,
    /// The run does not stand at a failed request.
    NoFailure,
    Link(LinkError),
    DriverNotStarted(io::Error),

    /// No problem has a fix, or none on this line.
    NoFix(Option<Line>),
    OnlyGuess {
        line: Line,
        title: String,
    },
    NothingToUndo,
    /// The program is a student's, and was opened from a class.
    Submission,
    NotWritten(FileError),

    /// The command needs files, and a recording has only their texts.
    InRecording,
    NotRecording,
    StillOpening,
    NotSaved(FileError),
    NotExtracted(FileError),
    NothingToResume,
    NotResumed(FileError),
    /// A real robot cannot go on from where only a simulated one has been.
    WasSimulated,
    /// The present run has input, changes or replies of its own.
    WouldLoseRun,

    Unreadable(FileError),
    BadWorld(FileError),
    NotRandom,
    /// The saved text, which has errors while the loaded one has none.
    HasErrors(Member),
}

impl Reply {
    /// Whether a motion has begun, which must now be polled.
    pub fn is_motion(&self) -> bool {
        matches!(self, Reply::Moving | Reply::Reloading(_))
    }

    /// Whether the run has moved or changed, or another part of it is selected.
    pub fn changes_place(&self) -> bool {
        match self {
            Reply::Moving
            | Reply::Reloading(_)
            | Reply::Stopped
            | Reply::AtCause
            | Reply::Reloaded(_)
            | Reply::Opened(_)
            | Reply::Resumed { .. }
            | Reply::Restarted
            | Reply::Reseeded(_)
            | Reply::Part
            | Reply::Selected
            | Reply::RobotSelected
            | Reply::Changed { .. }
            | Reply::Input { .. }
            | Reply::Confirmed(_) => true,
            Reply::Breakpoint(_)
            | Reply::GuessedWatch(..)
            | Reply::Deleted(_)
            | Reply::Value { .. }
            | Reply::Undisplayed
            | Reply::Saved(_)
            | Reply::Extracted { .. }
            | Reply::NotReloaded(..)
            | Reply::List(_)
            | Reply::Refreshing => false,
        }
    }
}

impl From<ExpressionError> for Refusal {
    fn from(error: ExpressionError) -> Refusal {
        Refusal::Expression(error)
    }
}
