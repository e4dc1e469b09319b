//! What a sensor shows.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::value::Step;

/// One line of the sensor panel.
#[derive(Clone, Debug)]
pub struct Reading {
    /// Set if the user can hold it at a value.
    pub id: Option<SensorId>,
    pub label: &'static str,
    pub value: Measure,
    pub mode: SensorMode,
    pub last_read: Option<Step>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct SensorId(pub i64);

#[derive(Clone, Debug, PartialEq)]
pub enum Measure {
    Whole(i64, Unit),
    Decimal(f64, Unit),
    /// A state that is no number, such as a direction.
    Text(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    None,
    Millimetres,
    Metres,
    Cells,
    Degrees,
    Celsius,
    MetresPerSecondSquared,
    Seconds,
}

/// Where a sensor's value comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SensorMode {
    Measured,
    Held,
    Scripted,
}

impl Reading {
    /// Whether the step before `now` read it.
    pub fn was_just_read(&self, now: Step) -> bool {
        self.last_read.is_some_and(|step| step + 1 == now)
    }

    /// A reading that the program cannot read by an id, and the user cannot hold.
    pub(super) fn new(label: &'static str, value: Measure) -> Reading {
        Reading {
            id: None,
            label,
            value,
            mode: SensorMode::Measured,
            last_read: None,
        }
    }

    pub(super) fn count(label: &'static str, count: i64) -> Reading {
        Reading::new(label, Measure::Whole(count, Unit::None))
    }

    pub(super) fn text(label: &'static str, text: impl ToString) -> Reading {
        Reading::new(label, Measure::Text(text.to_string()))
    }
}

impl Measure {
    pub fn number(&self) -> Option<f64> {
        match *self {
            Measure::Whole(number, _) => Some(number as f64),
            Measure::Decimal(number, _) => Some(number),
            Measure::Text(_) => None,
        }
    }

    /// The same, with at most one decimal.
    pub fn in_tenths(self) -> Measure {
        match self {
            Measure::Decimal(number, unit) if number.abs() < 1e15 => {
                Measure::Decimal((number * 10.0).round() / 10.0, unit)
            }
            other => other,
        }
    }

    /// The same, but with no unit if its unit is `unit`.
    pub fn without(self, unit: Unit) -> Measure {
        match self {
            Measure::Whole(number, own) if own == unit => Measure::Whole(number, Unit::None),
            Measure::Decimal(number, own) if own == unit => Measure::Decimal(number, Unit::None),
            other => other,
        }
    }
}

impl fmt::Display for Measure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Measure::Whole(1, Unit::Cells) => f.write_str("1 cell"),
            Measure::Whole(number, unit) => write!(f, "{number}{unit}"),
            Measure::Decimal(number, unit) => write!(f, "{number}{unit}"),
            Measure::Text(text) => f.write_str(text),
        }
    }
}

/// A unit is written as it follows a number.
impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Unit::None => "",
            Unit::Millimetres => " mm",
            Unit::Metres => " m",
            Unit::Cells => " cells",
            Unit::Degrees => "°",
            Unit::Celsius => " °C",
            Unit::MetresPerSecondSquared => " m/s²",
            Unit::Seconds => " s",
        })
    }
}

impl fmt::Display for SensorId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
