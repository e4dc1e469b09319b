//! Entries of the event log.
//! The frequent ones are plain data, put into words only when somebody looks.

use std::fmt;
use std::rc::Rc;

use super::{Pose, Segment, arena, dungeon, grid};

#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    Grid(grid::Deed),
    Arena(arena::Deed),
    Dungeon(dungeon::Move),
    /// Any other action.
    Action(Rc<str>),
    /// Something that did not happen, or that deserves a second look.
    Note(Rc<str>),
    Input(Rc<str>),
    /// A change made in the debugger.
    Change(Rc<str>),
}

impl Event {
    pub fn is_action(&self) -> bool {
        matches!(
            self,
            Event::Grid(_) | Event::Arena(_) | Event::Dungeon(_) | Event::Action(_)
        )
    }

    /// Corrects a move or a turn, which has really ended at `pose`.
    pub fn end_at(&mut self, pose: Pose) {
        match self {
            Event::Grid(deed) => deed.end_at(pose),
            Event::Arena(deed) => deed.end_at(pose),
            _ => {}
        }
    }

    /// The piece of trail that it leaves.
    pub fn segment(&self) -> Option<Segment> {
        match self {
            Event::Grid(deed) => deed.segment(),
            Event::Arena(deed) => deed.segment(),
            _ => None,
        }
    }
}

impl fmt::Display for Event {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Event::Grid(deed) => deed.fmt(f),
            Event::Arena(deed) => deed.fmt(f),
            Event::Dungeon(deed) => deed.fmt(f),
            Event::Action(text) | Event::Change(text) => f.write_str(text),
            Event::Note(text) => write!(f, "note: {text}"),
            Event::Input(text) => write!(f, "input: {text}"),
        }
    }
}

impl From<grid::Deed> for Event {
    fn from(deed: grid::Deed) -> Event {
        Event::Grid(deed)
    }
}

impl From<arena::Deed> for Event {
    fn from(deed: arena::Deed) -> Event {
        Event::Arena(deed)
    }
}

impl From<dungeon::Move> for Event {
    fn from(deed: dungeon::Move) -> Event {
        Event::Dungeon(deed)
    }
}
