//! A terminal debugger and stepper for five small robot, drone and game languages.
//!
//! The product is the `robostep` command; this library is its body, and has no other stable
//! interface.
//! `docs/architecture.md` is the map.

mod attendance;
mod capabilities;
mod cli;
mod commands;
mod compile;
mod debug;
mod files;
#[cfg(any(test, feature = "fuzzing"))]
#[doc(hidden)]
pub mod fuzzing;
mod grade;
#[cfg(test)]
mod grammars;
mod lang;
mod limits;
mod messages;
mod paint;
mod picture;
#[cfg(test)]
mod properties;
mod random;
mod repair;
mod robot;
mod samples;
mod signals;
mod source;
mod syntax;
mod tui;
mod value;
mod vm;
mod wording;
mod world;

pub use crate::cli::main;
