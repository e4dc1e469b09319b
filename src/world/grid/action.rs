//! What the grid robot can be told to do, and the record of having done it.

use std::fmt;

use serde::{Deserialize, Serialize};
use strum::VariantArray;

use super::Cell;
use crate::value::Value;
use crate::wording::count;
use crate::world::{Args, Pose, Segment};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Op {
    Do(Verb),
    Can(Verb),
    /// Walks one cell for each argument, which is a [`Side::to_value`].
    Route,
    Facing(Facing),
    /// Whether the next cell on a side is not free.
    Blocked(Side),
    /// Whether the next cell towards a point of the compass is free.
    CanStep(Facing),
    Read(Gauge),
}

/// A number that a program can read.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Gauge {
    Columns,
    X,
    Y,
    Chips,
    Balloons,
    BalloonsHere,
    ChipsHere,
    RoomForChips,
}

/// An action, less the numbers that are known only when it runs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verb {
    Walk(Way),
    Leap(Way),
    /// Towards a point of the compass, without turning to it.
    WalkUnturned(Facing),
    LeapUnturned(Facing),
    Jump,
    Turn(Turn),
    TurnTo(Facing),
    Drop,
    Get,
    Grab,
    LetGo,
    Pop,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "op", rename_all = "lowercase")]
pub enum Action {
    Walk { steps: i64, way: Way },
    Leap { steps: i64, way: Way },
    Jump { x: i64, y: i64 },
    Turn { way: Turn },
    TurnTo { way: Facing },
    Drop { count: i64 },
    Get { count: i64 },
    Grab { count: i64 },
    LetGo { count: i64 },
    Pop { count: i64 },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "op", rename_all = "lowercase")]
pub enum Request {
    Can {
        action: Action,
    },
    Route {
        ways: Vec<Side>,
    },
    Read {
        sensor: Gauge,
    },
    #[serde(untagged)]
    Do(Action),
}

#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    Serialize,
    Deserialize,
    strum::Display,
    strum::IntoStaticStr,
    strum::VariantArray,
)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase")]
pub enum Facing {
    North,
    East,
    South,
    West,
}

/// Which way to go. Only a point of the compass changes the robot's facing.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Way {
    Side(Side),
    Compass(Facing),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, strum::VariantArray)]
#[serde(rename_all = "lowercase")]
pub enum Side {
    Front,
    Right,
    Back,
    Left,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Turn {
    Right = 1,
    Around = 2,
    Left = 3,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Deed {
    Walked {
        from: Cell,
        to: Cell,
        facing: Facing,
    },
    Leapt {
        from: Cell,
        to: Cell,
        facing: Facing,
    },
    Turned(Facing),
    Dropped(i64, Cell),
    Got(i64, Cell),
    Grabbed(i64, Cell),
    LetGo(i64, Cell),
    Popped(i64, Cell),
}

impl Verb {
    pub(super) fn with(self, args: Args<'_>, facing: Facing) -> Action {
        let number = args.int(0);
        let side = |towards| Way::Side(Side::between(facing, towards));
        match self {
            Verb::Walk(way) => Action::Walk { steps: number, way },
            Verb::Leap(way) => Action::Leap { steps: number, way },
            Verb::WalkUnturned(towards) => Verb::Walk(side(towards)).with(args, facing),
            Verb::LeapUnturned(towards) => Verb::Leap(side(towards)).with(args, facing),
            Verb::Jump => Action::Jump {
                x: number,
                y: args.int(1),
            },
            Verb::Turn(way) => Action::Turn { way },
            Verb::TurnTo(way) => Action::TurnTo { way },
            Verb::Drop => Action::Drop { count: number },
            Verb::Get => Action::Get { count: number },
            Verb::Grab => Action::Grab { count: number },
            Verb::LetGo => Action::LetGo { count: number },
            Verb::Pop => Action::Pop { count: number },
        }
    }
}

impl Facing {
    pub(in crate::world) fn nearest(degrees: u16) -> Facing {
        Facing::VARIANTS[usize::from((degrees + 45) / 90) % 4]
    }

    pub(super) fn turned(self, turn: Turn) -> Facing {
        Facing::VARIANTS[(self as usize + turn as usize) % 4]
    }
}

impl Way {
    pub const FRONT: Way = Way::Side(Side::Front);

    pub(super) fn one_step(self) -> Action {
        Action::Walk {
            steps: 1,
            way: self,
        }
    }

    pub(super) fn resolve(self, facing: Facing) -> Facing {
        match self {
            Way::Side(side) => Facing::VARIANTS[(facing as usize + side as usize) % 4],
            Way::Compass(facing) => facing,
        }
    }
}

impl Side {
    /// The side on which `towards` lies, for a robot with this `facing`.
    fn between(facing: Facing, towards: Facing) -> Side {
        Side::VARIANTS[(4 + towards as usize - facing as usize) % 4]
    }

    pub fn to_value(self) -> Value {
        Value::Int(self as i64)
    }

    pub(super) fn list(args: Args<'_>) -> Vec<Side> {
        let side = |index| Side::VARIANTS[args.int(index).rem_euclid(4) as usize];
        (0..args.0.len()).map(side).collect()
    }
}

impl Deed {
    pub(in crate::world) fn end_at(&mut self, pose: Pose) {
        let (to, facing) = (Cell::from(pose.at), Facing::nearest(pose.heading));
        *self = match *self {
            Deed::Walked { from, .. } if from.x == to.x || from.y == to.y => {
                Deed::Walked { from, to, facing }
            }
            // The way that it took is not known.
            Deed::Walked { from, .. } | Deed::Leapt { from, .. } => {
                Deed::Leapt { from, to, facing }
            }
            Deed::Turned(_) => Deed::Turned(facing),
            other => other,
        };
    }

    pub fn segment(self) -> Option<Segment> {
        let (Deed::Walked { from, to, .. } | Deed::Leapt { from, to, .. }) = self else {
            return None;
        };
        Some(Segment {
            from: from.into(),
            to: to.into(),
            airborne: matches!(self, Deed::Leapt { .. }),
        })
    }
}

impl fmt::Display for Deed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Deed::Walked { from, to, facing } => {
                write!(f, "walk from {from} to {to}, facing {facing}")
            }
            Deed::Leapt { from, to, facing } => {
                write!(f, "leap from {from} to {to}, facing {facing}")
            }
            Deed::Turned(facing) => write!(f, "turn to face {facing}"),
            Deed::Dropped(number, at) => {
                write!(f, "drop {} down column {}", count(number, "chip"), at.x)
            }
            Deed::Got(number, at) => write!(f, "get {} at {at}", count(number, "chip")),
            Deed::Grabbed(number, at) => write!(f, "grab {} at {at}", count(number, "balloon")),
            Deed::LetGo(number, at) => write!(f, "let go of {} at {at}", count(number, "balloon")),
            Deed::Popped(number, at) => write!(f, "pop {} at {at}", count(number, "balloon")),
        }
    }
}
