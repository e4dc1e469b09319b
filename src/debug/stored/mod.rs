//! The forms in which a run is written down. `docs/recordings.md` describes them.
//!
//! They are types of their own, so that a change to the debugger cannot change a format by accident.
//! What is read may come from anyone, so it is checked here, before the debugger sees it.

mod breakpoint;
mod change;
mod checksum;
mod journal;
mod json;
mod log;
mod name;
mod recording;
mod reply;
mod sources;
mod statement;

pub use self::breakpoint::{RecordedBreakpoint, StoredBreakpoint};
pub use self::checksum::Checksums;
pub use self::json::Flaw;
pub use self::log::{Header, Log, Loss, Options, Standing, Update};
pub use self::recording::Recording;
pub use self::sources::Sources;
