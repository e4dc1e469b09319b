//! The cells of a board.

use std::fmt;

use serde_json::{Value as Json, json};

use super::Point;

/// A world that is made of cells.
pub trait Board {
    /// The bottom right cell.
    fn last_cell(&self) -> Cell;

    /// `None` off the board.
    fn contents(&self, cell: Cell) -> Option<Contents>;
}

/// The straight run of cells that an action or a test is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reach {
    pub from: Cell,
    pub to: Cell,
    /// The cell that makes it impossible, which may be off the board.
    pub blocked: Option<Cell>,
}

/// Column and row, from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cell {
    pub x: i32,
    pub y: i32,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Contents {
    pub obstacle: bool,
    pub chip: bool,
    pub balloons: i64,
}

impl Cell {
    /// Far-off cells are all alike, so coordinates saturate.
    pub fn new(x: i64, y: i64) -> Cell {
        let clamp = |number: i64| number.clamp(i32::MIN.into(), i32::MAX.into()) as i32;
        Cell {
            x: clamp(x),
            y: clamp(y),
        }
    }

    pub(super) fn to_json(self) -> Json {
        json!([self.x, self.y])
    }
}

impl From<Cell> for Point {
    fn from(cell: Cell) -> Point {
        Point {
            x: cell.x.into(),
            y: cell.y.into(),
        }
    }
}

impl From<Point> for Cell {
    fn from(point: Point) -> Cell {
        Cell {
            x: point.x as i32,
            y: point.y as i32,
        }
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({},{})", self.x, self.y)
    }
}
