//! The debugger: a timeline, breakpoints, reload and the commands.
//! It knows no terminal, and makes no messages.
//!
//! A front end gives a [`Session`] a [`Command`], gets a [`Reply`] or a [`Refusal`], and looks
//! through a [`View`].

mod breakpoints;
mod command;
mod debugger;
mod difference;
mod expression;
mod follow;
mod motion;
mod parts;
mod project;
mod recent;
mod reload;
mod remarks;
mod reply;
mod robot;
mod series;
mod session;
mod stored;
mod target;
mod team;
mod timeline;
mod watch;

pub use self::breakpoints::{Anchor, Breakpoint, BreakpointId, Cause, Defect, Hit, Logged};
pub use self::command::{Command, Direction, Listing, Location, Position, SensorName, Topic};
pub use self::debugger::{
    Allowance, CutShort, DEFAULT_MAX_STEPS, Debugger, LogEntry, Milestone, RobotView, State,
    Status, TrueReading, View,
};
pub use self::difference::{Difference, Divergence};
pub use self::expression::ExpressionError;
pub use self::motion::{
    Answer, Doing, Endless, Repeat, Replay, Returned, Slice, Stride, Stuck, Subject,
};
pub use self::project::{Mismatch, Project, load_partners, load_program};
pub use self::recent::Recent;
pub use self::reload::{Overrun, ReloadOutcome, ReloadReport, Rewritten};
pub use self::remarks::Remark;
pub use self::reply::{Refusal, Reply};
pub use self::robot::{Hold, MOST_EXCHANGES, Shortfall};
pub use self::series::{Origin, Series, Traced};
pub use self::session::{Launch, Offer, Session, Warning};
pub use self::stored::{Loss, Recording};
pub use self::team::{Member, Team};
pub use self::timeline::{Remedy, Seen, Slot};
pub use self::watch::Transition;
#[cfg(any(test, feature = "fuzzing"))]
pub use self::{
    robot::Errand,
    stored::Log,
    timeline::{Halt, Journal, Timeline},
};
