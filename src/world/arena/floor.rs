//! The arena's geometry: headings, walls, and how far the way is free.

use std::fmt;
use std::sync::LazyLock;

use crate::world::{Point, geometry};

#[derive(Clone)]
pub struct Floor {
    pub size: Point,
    pub walls: Vec<Wall>,
}

#[derive(Clone, Copy)]
pub struct Wall {
    pub north_west: Point,
    pub south_east: Point,
}

/// Whole degrees clockwise from north, 0 to 359.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Heading(u16);

/// Less of a wall than this is only touched.
const GRAZE: f64 = 1e-4;

impl Floor {
    pub fn centre(&self) -> Point {
        Point {
            x: self.size.x / 2.0,
            y: self.size.y / 2.0,
        }
    }

    pub fn free_distance(&self, from: Point, heading: Heading) -> f64 {
        let direction = heading.direction();
        if !heading.0.is_multiple_of(90) {
            return self.cast(from, direction);
        }
        // Running along a wall's face is allowed, but slipping between two that touch is not.
        // So look just to either side: the way is free if one of them is.
        let across = Point {
            x: direction.y,
            y: direction.x,
        };
        self.cast(from.along(across, GRAZE), direction)
            .max(self.cast(from.along(across, -GRAZE), direction))
    }

    fn cast(&self, from: Point, direction: Point) -> f64 {
        let whole = Wall {
            north_west: Point::default(),
            south_east: self.size,
        };
        let to_edge = whole.crossing(from, direction).1.max(0.0);
        let crossings = self.walls.iter().map(|wall| wall.crossing(from, direction));
        crossings
            .filter(|&(enter, leave)| leave > enter.max(0.0) + GRAZE)
            .fold(to_edge, |free, (enter, _)| free.min(enter.max(0.0)))
    }

    pub fn holds(&self, point: Point) -> bool {
        (0.0..=self.size.x).contains(&point.x) && (0.0..=self.size.y).contains(&point.y)
    }

    pub fn is_on_edge(&self, point: Point) -> bool {
        point
            .x
            .min(point.y)
            .min(self.size.x - point.x)
            .min(self.size.y - point.y)
            < GRAZE
    }
}

impl Wall {
    pub fn encloses(&self, point: Point) -> bool {
        let (low, high) = (self.north_west, self.south_east);
        low.x < point.x && point.x < high.x && low.y < point.y && point.y < high.y
    }

    fn crossing(&self, from: Point, direction: Point) -> (f64, f64) {
        geometry::crossing(from, direction, self.north_west, self.south_east)
    }
}

impl Heading {
    pub const NORTH: Heading = Heading(0);

    pub fn degrees(self) -> u16 {
        self.0
    }

    pub fn turned(self, degrees: i64) -> Heading {
        Heading((i64::from(self.0) + degrees % 360).rem_euclid(360) as u16)
    }

    /// A unit vector. All come from one quadrant's sines, so opposite headings cancel exactly.
    pub fn direction(self) -> Point {
        static SINES: LazyLock<[f64; 91]> =
            LazyLock::new(|| std::array::from_fn(|at| (at as f64).to_radians().sin()));
        let angle = usize::from(self.0 % 90);
        let (sin, cos) = (SINES[angle], SINES[90 - angle]);
        Point::from(match self.0 / 90 {
            0 => [sin, -cos],
            1 => [cos, sin],
            2 => [-sin, cos],
            _ => [-cos, -sin],
        })
    }

    /// Moves are whole multiples of a tiny binary fraction, so they add up without error, and a
    /// robot that drives in a circle comes back to exactly where it was.
    pub fn advance(self, from: Point, mm: f64) -> Point {
        let direction = self.direction();
        Point {
            x: from.x + snap(direction.x * mm),
            y: from.y + snap(direction.y * mm),
        }
    }
}

pub fn snap(mm: f64) -> f64 {
    const PARTS: f64 = (1 << 24) as f64;
    (mm * PARTS).round() / PARTS
}

impl fmt::Display for Heading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}°", self.0)
    }
}
