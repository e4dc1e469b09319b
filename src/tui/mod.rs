//! The screen. It turns keys into commands and state into pictures, and knows nothing of the VM's insides.

mod app;
mod class;
mod config;
mod debugger;
mod editor;
mod list;
mod picker;
mod terminal;
mod watch;

use std::path::PathBuf;

use self::config::Config;
pub use self::terminal::restore as restore_terminal;
use crate::debug::{Launch, Project};
use crate::grade::Syllabus;
use crate::signals::Signal;

pub enum Start {
    /// The project lends its options to whatever is picked.
    Picker(Project),
    Class(Syllabus),
    /// With the worlds that one key cycles through.
    Program(Project, Vec<PathBuf>),
}

pub struct Options {
    pub theme: Option<String>,
    pub ascii: bool,
    pub no_mouse: bool,
    /// What the command line has to warn of.
    pub warnings: Vec<String>,
}

/// All that can wake the one loop.
enum Event {
    Input(crossterm::event::Event),
    /// The last frame has been handed to the terminal.
    Written,
    /// The terminal has taken all that was sent before it was asked.
    Answered,
    FilesChanged,
    Graded(Box<class::Graded>),
    Signal(Signal),
}

/// Runs until the user leaves. An error is a message, for after the terminal has been given back.
pub fn show(start: Start, launch: Launch, options: &Options) -> Result<(), String> {
    let (config, warnings) = Config::load(options).map_err(|error| error.to_string())?;
    app::App::run(start, launch, config, warnings)
}
