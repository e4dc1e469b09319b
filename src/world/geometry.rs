//! Places in the plane. x grows eastward and y southward.

use std::fmt;

use serde_json::{Value as Json, json};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

/// A piece of a trail.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Segment {
    pub from: Point,
    pub to: Point,
    /// The robot touched only the two ends.
    pub airborne: bool,
}

impl Point {
    pub fn distance(self, other: Point) -> f64 {
        ((self.x - other.x).powi(2) + (self.y - other.y).powi(2)).sqrt()
    }

    /// `distance` times `direction` away.
    pub fn along(self, direction: Point, distance: f64) -> Point {
        Point {
            x: self.x + direction.x * distance,
            y: self.y + direction.y * distance,
        }
    }

    pub fn to_json(self) -> Json {
        json!([number(self.x), number(self.y)])
    }

    pub fn from_json(json: &Json) -> Option<Point> {
        Some(Point {
            x: json.get(0)?.as_f64()?,
            y: json.get(1)?.as_f64()?,
        })
    }
}

/// The multiples of `direction` at which a line through `from` enters and leaves a rectangle.
/// If the line misses, it leaves before it enters.
pub fn crossing(from: Point, direction: Point, north_west: Point, south_east: Point) -> (f64, f64) {
    let slab = |start: f64, pace: f64, low: f64, high: f64| {
        if pace == 0.0 {
            let reach = if low <= start && start <= high {
                f64::INFINITY
            } else {
                f64::NEG_INFINITY
            };
            return (-reach, reach);
        }
        let (one, other) = ((low - start) / pace, (high - start) / pace);
        if one < other {
            (one, other)
        } else {
            (other, one)
        }
    };
    let across = slab(from.x, direction.x, north_west.x, south_east.x);
    let down = slab(from.y, direction.y, north_west.y, south_east.y);
    (across.0.max(down.0), across.1.min(down.1))
}

/// Rounded to 0.001, with no negative zero.
pub fn tidy(number: f64) -> f64 {
    if number.abs() < 1e12 {
        (number * 1000.0).round() / 1000.0 + 0.0
    } else {
        number
    }
}

/// A tidy number, written without a point if it is whole.
pub fn number(number: f64) -> Json {
    let number = tidy(number);
    if number.fract() == 0.0 && number.abs() < 1e15 {
        json!(number as i64)
    } else {
        json!(number)
    }
}

impl From<[f64; 2]> for Point {
    fn from([x, y]: [f64; 2]) -> Point {
        Point { x, y }
    }
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({},{})", tidy(self.x), tidy(self.y))
    }
}
