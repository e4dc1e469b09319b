//! What passes between the app and its screens.

use std::path::PathBuf;

use tempfile::TempDir;

use crate::debug::{Allowance, Direction, Project};
use crate::samples::Sample;

/// What a screen asks of the app.
pub enum AppCommand {
    Quit,
    /// Returns to the list that the program was opened from.
    Back,
    Open(Box<Project>, OpenedFrom),
    Edit,
    ToggleMouse,
    /// Opens the next or the previous program of a class.
    Student(Direction),
    NextWorld,
}

/// How the user came to the debugger, which is where Esc leads.
pub enum OpenedFrom {
    /// The command line, with the worlds that it named.
    CommandLine(Vec<PathBuf>),
    /// A sample that has not been saved lives in a temporary folder.
    Picker(Option<(Sample, TempDir)>),
    /// A class, with what each program was given when it was graded.
    Class(Allowance),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Redraw {
    No,
    /// Time has moved on. Such a frame may be dropped.
    Animation,
    Now,
}
