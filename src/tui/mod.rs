//! The screen.
//! It turns keys into commands and state into pictures, and knows nothing of the VM's insides.

mod app;
mod class;
mod config;
mod deadman;
mod debugger;
mod editor;
mod frame_ack;
mod highlight;
mod hint;
mod new_file;
mod overlays;
mod panels;
mod picker;
mod prompt;
mod screen;
mod selection;
mod terminal;
mod watch;

use std::io;
use std::path::PathBuf;
use std::time::Duration;

use self::config::Config;
pub use self::deadman::DEFAULT_SECONDS as DEFAULT_DEADMAN_SECONDS;
#[cfg(test)]
pub use self::deadman::Due;
pub use self::deadman::{Deadman, DeadmanLimits};
pub use self::terminal::restore as restore_terminal;
use crate::attendance;
use crate::debug::{Launch, Project};
use crate::files::FileError;
use crate::grade::GradeOptions;
use crate::paint::ThemeError;
use crate::signals::Signal;

pub enum Start {
    /// The project lends its options to whatever is picked.
    Picker(Project),
    Class(GradeOptions),
    /// One program, with the worlds that a key cycles through.
    Program(Project, Vec<PathBuf>),
}

pub struct Options {
    pub theme: Option<String>,
    pub ascii: bool,
    pub no_mouse: bool,
    /// How long the terminal may be silent while a real robot moves.
    pub deadman: Duration,
    /// How often a key must be pressed, where the terminal's answers prove nothing.
    pub keep_alive: Option<Duration>,
    /// Whether a real robot may move though nobody seems to watch.
    pub is_unattended: bool,
    /// What the command line has to warn of.
    pub warnings: Vec<String>,
}

/// All that can wake the one loop.
enum Event {
    Input {
        input: crossterm::event::Event,
        /// Whether more input was waiting behind it.
        is_followed: bool,
    },
    /// Bytes that are no key that we know. They may begin with an Esc that was meant for a robot.
    #[cfg_attr(not(unix), expect(dead_code, reason = "only Unix decodes bytes"))]
    UnknownInput,
    /// No key can be read until the paste ends.
    #[cfg_attr(not(unix), expect(dead_code, reason = "only Unix decodes bytes"))]
    PasteStart,
    /// The last frame has been handed to the terminal.
    Written,
    /// The terminal has taken all that was sent before it was asked.
    #[cfg_attr(not(unix), expect(dead_code, reason = "only Unix asks"))]
    Answered,
    FilesChanged,
    Graded(Box<class::Graded>),
    Signal(Signal),
}

/// Why the screen could not be opened.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Theme(#[from] ThemeError),
    #[error(transparent)]
    File(#[from] FileError),
    #[error("cannot listen for signals: {0}")]
    Signals(io::Error),
    #[error("cannot use the terminal: {0}")]
    Terminal(io::Error),
}

/// Runs until the user leaves.
pub fn show(start: Start, launch: Launch, options: &Options) -> Result<(), Error> {
    let (mut config, warnings) = Config::load(options)?;
    // While the mouse is reported, GNU screen holds Esc back until the next key.
    if launch.robot.is_some() && attendance::may_be_in_screen() {
        config.mouse = false;
    }
    let limits = DeadmanLimits {
        silence: options.deadman,
        keep_alive: config.keep_alive,
    };
    let deadman = if launch.robot.is_none() || options.is_unattended {
        Deadman::new(None, false)
    } else {
        attendance::watch_clients();
        Deadman::new(Some(limits), attendance::is_relayed())
    };
    app::App::run(start, launch, config, deadman, warnings)
}
