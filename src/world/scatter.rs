//! The random part of a world. It is drawn before the run, so a run itself is never random.
//!
//! A seed must give the same world in every release: do not change what is drawn, or in what order.

use std::fmt;

use super::{Cell, Point, Pose};
use crate::random::Random;

/// One thing that is put into a world.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Piece {
    Robot(Pose),
    Obstacle(Cell),
    Chip(Cell),
    Balloon(Cell),
    Wall { corner: Point, size: Point },
    Object(Point),
}

/// A key of the `random` table, and of the world file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub enum Sort {
    Robot,
    Obstacles,
    Chips,
    Balloons,
    Walls,
    Objects,
}

/// A world that pieces can be put into.
pub trait Scatter {
    /// In the order in which they are drawn.
    fn sorts(&self) -> &'static [Sort];

    /// A piece at a random place, where it may not fit.
    fn propose(&self, sort: Sort, random: &mut Random) -> Piece;

    /// False, with nothing changed, if the piece does not fit.
    fn put(&mut self, piece: Piece) -> bool;

    /// So many misses in a row mean that there is no room.
    fn patience(&self) -> usize;
}

impl Piece {
    pub fn sort(self) -> Sort {
        match self {
            Piece::Robot(_) => Sort::Robot,
            Piece::Obstacle(_) => Sort::Obstacles,
            Piece::Chip(_) => Sort::Chips,
            Piece::Balloon(_) => Sort::Balloons,
            Piece::Wall { .. } => Sort::Walls,
            Piece::Object(_) => Sort::Objects,
        }
    }
}

impl fmt::Display for Piece {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Piece::Robot(Pose { at, heading }) => write!(f, "the robot at {at} heading {heading}°"),
            Piece::Obstacle(cell) => write!(f, "an obstacle at {cell}"),
            Piece::Chip(cell) => write!(f, "a chip at {cell}"),
            Piece::Balloon(cell) => write!(f, "a balloon at {cell}"),
            Piece::Wall { corner, size } => {
                write!(f, "a wall of {} by {} mm at {corner}", size.x, size.y)
            }
            Piece::Object(place) => write!(f, "an object at {place}"),
        }
    }
}
