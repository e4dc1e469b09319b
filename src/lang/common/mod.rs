//! Productions that several grammars share.

mod control;
mod declarations;
mod departures;
mod program;
mod recovery;
mod simple;

pub use self::control::*;
pub use self::declarations::*;
pub use self::departures::*;
pub use self::program::*;
pub use self::recovery::*;
pub use self::simple::*;
