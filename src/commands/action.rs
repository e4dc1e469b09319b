//! What a line or a key asks for.

use crate::debug::{Command, Direction};

#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    /// The debugger carries it out.
    Debug(Command),
    /// The screen carries it out, and the console refuses it.
    Screen(ScreenAction),
    /// Shows the help for one command, or with no topic for all.
    Help(Option<String>),
    Theme(String),
    Quit,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ScreenAction {
    /// Plays the run at the set speed, or pauses it.
    Play(Direction),
    Faster,
    Slower,
    ToCursor(Direction),
    Scrub(Direction),
    ToggleBreak,
    EditBreak,
    AskWhy,
    /// Shows the past values of the variable or sensor with this name, or else of the selected one.
    History(Option<String>),
    Edit,
    /// Previews the fix of the selected problem, or else of the first.
    ShowFix,
    /// Searches for a text, or asks for one.
    Search(Option<String>),
    SearchAgain,
    CyclePanels(Direction),
    Zoom,
    Resize(Resize),
    Prompt,
    ToggleMouse,
    NextWorld,
    Student(Direction),
}

/// A change to the size of the panel that has the focus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resize {
    Wider,
    Narrower,
    Taller,
    Shorter,
    /// Every panel takes its own size again.
    Reset,
}

impl From<Command> for Action {
    fn from(command: Command) -> Action {
        Action::Debug(command)
    }
}

impl From<ScreenAction> for Action {
    fn from(action: ScreenAction) -> Action {
        Action::Screen(action)
    }
}
