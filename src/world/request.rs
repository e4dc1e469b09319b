//! What a program asks of a real robot, in any world.

use serde::Serialize;
use serde_json::Value as Json;

use super::{Measure, Unit, arena, drone, grid, tidy};

/// A line of the driver protocol, less its id.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
pub enum Request {
    Grid(grid::Request),
    Arena(arena::Request),
    Drone(drone::Request),
}

impl Request {
    /// Whether it changes where the robot is, or which way it faces.
    pub fn is_motion(&self) -> bool {
        use grid::Action::{Jump, Leap, Turn, TurnTo, Walk};
        matches!(
            self,
            Request::Arena(arena::Request::Move { .. } | arena::Request::Turn { .. })
                | Request::Grid(grid::Request::Route { .. })
                | Request::Grid(grid::Request::Do(
                    Walk { .. } | Leap { .. } | Jump { .. } | Turn { .. } | TurnTo { .. }
                ))
        )
    }

    pub fn is_turn(&self) -> bool {
        matches!(self, Request::Arena(arena::Request::Turn { .. }))
    }

    /// Whether several of it in a row may be sent as one.
    pub fn adds_up(&self) -> bool {
        matches!(self, Request::Arena(_)) && self.amount() >= 0.001
    }

    /// How far it goes, without a sign, if it can be done in parts.
    pub fn extent(&self) -> Option<Measure> {
        use grid::Action::{Leap, Walk};
        Some(match *self {
            Request::Arena(arena::Request::Move { mm }) => {
                Measure::Decimal(mm.abs(), Unit::Millimetres)
            }
            Request::Arena(arena::Request::Turn { degrees }) => {
                Measure::Whole(degrees.saturating_abs(), Unit::Degrees)
            }
            Request::Grid(grid::Request::Do(Walk { steps, .. } | Leap { steps, .. })) => {
                Measure::Whole(steps.saturating_abs(), Unit::Cells)
            }
            _ => return None,
        })
    }

    /// The number of its extent, or 0 if it has none.
    pub fn amount(&self) -> f64 {
        self.extent()
            .and_then(|extent| extent.number())
            .unwrap_or(0.0)
    }

    /// Whether the number that it carries is negative.
    pub fn is_backwards(&self) -> bool {
        use grid::Action::{Leap, Walk};
        match *self {
            Request::Arena(arena::Request::Move { mm }) => mm < 0.0,
            Request::Arena(arena::Request::Turn { degrees: whole })
            | Request::Grid(grid::Request::Do(
                Walk { steps: whole, .. } | Leap { steps: whole, .. },
            )) => whole < 0,
            _ => false,
        }
    }

    /// The same, in the same direction, but by `amount`. Degrees and cells are rounded.
    pub fn with_amount(&self, amount: f64) -> Request {
        use grid::Action::{Leap, Walk};
        let mut request = self.clone();
        match &mut request {
            Request::Arena(arena::Request::Move { mm }) => *mm = tidy(amount.copysign(*mm)),
            Request::Arena(arena::Request::Turn { degrees: whole })
            | Request::Grid(grid::Request::Do(
                Walk { steps: whole, .. } | Leap { steps: whole, .. },
            )) => {
                *whole = (amount.round() as i64).saturating_mul(whole.signum());
            }
            _ => {}
        }
        request
    }

    /// Whether it reads a number, for which an earlier answer is better than none.
    pub fn is_reading(&self) -> bool {
        matches!(
            self,
            Request::Arena(arena::Request::Read { .. })
                | Request::Grid(grid::Request::Read { .. })
                | Request::Drone(drone::Request::Read { .. } | drone::Request::Time)
        )
    }

    /// The reply that stands for "nothing happened", if the program needs a value.
    pub fn blank_reply(&self) -> Option<Json> {
        use drone::Request::{CameraActive, Connect, Picture, Read, Time};
        match self {
            Request::Arena(arena::Request::Read { .. })
            | Request::Grid(grid::Request::Read { .. })
            | Request::Drone(Read { .. } | Time) => Some(0.into()),
            Request::Arena(arena::Request::Receive { .. }) => Some(Json::Null),
            Request::Grid(grid::Request::Can { .. })
            | Request::Drone(CameraActive | Picture | Connect) => Some(false.into()),
            _ => None,
        }
    }
}

impl std::fmt::Display for Request {
    /// The values of its fields, as in `move 100`.
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        fn words(json: &Json) -> Vec<String> {
            match json {
                Json::Object(fields) => fields.values().flat_map(words).collect(),
                Json::Array(items) => items.iter().take(20).flat_map(words).collect(),
                Json::String(text) => vec![crate::wording::shorten(text, 40).into_owned()],
                other => vec![other.to_string()],
            }
        }
        f.write_str(&words(&serde_json::to_value(self).unwrap_or_default()).join(" "))
    }
}
