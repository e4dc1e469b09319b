//! The drone's four sensors.

use crate::world::Unit;
use serde::{Deserialize, Serialize};

#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    Serialize,
    Deserialize,
    strum::IntoStaticStr,
    strum::VariantArray,
)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase")]
pub enum Gauge {
    Altitude,
    Inclination,
    Temperature,
    Acceleration,
}

/// One of the values in a row of a flight.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    Time,
    Gauge(Gauge),
}

impl Gauge {
    pub fn unit(self) -> Unit {
        match self {
            Gauge::Altitude => Unit::Metres,
            Gauge::Inclination => Unit::Degrees,
            Gauge::Temperature => Unit::Celsius,
            Gauge::Acceleration => Unit::MetresPerSecondSquared,
        }
    }
}

impl Field {
    pub const ALL: [Field; 5] = [
        Field::Time,
        Field::Gauge(Gauge::Altitude),
        Field::Gauge(Gauge::Inclination),
        Field::Gauge(Gauge::Temperature),
        Field::Gauge(Gauge::Acceleration),
    ];

    /// The field's name in a world file.
    pub fn key(self) -> &'static str {
        match self {
            Field::Time => "t",
            Field::Gauge(gauge) => gauge.into(),
        }
    }

    pub fn noun(self) -> &'static str {
        if self == Field::Time {
            "time"
        } else {
            self.key()
        }
    }
}
