//! The readings of a flight over time.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};
use strum::VariantArray;

use super::log;
use crate::source::toml::{Item, Parsed};

/// At least one row, in order of time.
pub struct Flight {
    rows: Vec<Row>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Row {
    pub t: f64,
    pub readings: [f64; 4],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, strum::IntoStaticStr, VariantArray)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase")]
pub enum Gauge {
    Altitude,
    Inclination,
    Temperature,
    Acceleration,
}

/// `t`, then each [`Gauge`].
pub(super) const COLUMNS: [&str; 5] = ["t", "altitude", "inclination", "temperature", "acceleration"];
pub(super) const LARGEST: f64 = 1e12;

impl Flight {
    pub(super) fn read(item: Item<'_>, files: &mut Vec<PathBuf>) -> Parsed<Flight> {
        if let Ok(name) = item.text() {
            let path =
                files[0].parent().map_or_else(|| name.into(), |folder| folder.join(name.replace('\\', "/")));
            let rows =
                log::read(&path).map_err(|error| item.mistake(format!("in the flight log {error}")))?;
            files.push(path);
            return Ok(Flight { rows });
        }
        let mut rows: Vec<Row> = Vec::new();
        for element in item.list(usize::MAX)? {
            let keys = element.table()?.allow(&COLUMNS)?;
            let mut row = Row::default();
            for (column, name) in COLUMNS.into_iter().enumerate() {
                *row.cell(column) = keys.or(name, 0.0, |cell| cell.number(-LARGEST..=LARGEST))?;
            }
            row.check_follows(rows.last()).map_err(|message| element.mistake(message))?;
            rows.push(row);
        }
        if rows.is_empty() {
            Err(item.must_be("at least one row, or the name of a CSV file"))
        } else {
            Ok(Flight { rows })
        }
    }

    /// After this, nothing changes.
    pub fn duration(&self) -> f64 {
        self.rows.last().map_or(0.0, |row| row.t)
    }

    pub fn at(&self, t: f64, gauge: Gauge) -> f64 {
        let next = self.rows.partition_point(|row| row.t <= t);
        let (before, after) = (self.rows[next.saturating_sub(1)], self.rows[next.min(self.rows.len() - 1)]);
        let (from, to) = (before.readings[gauge as usize], after.readings[gauge as usize]);
        if after.t > before.t { from + (to - from) * (t - before.t) / (after.t - before.t) } else { from }
    }

    /// The lowest and the highest reading.
    pub fn range(&self, gauge: Gauge) -> (f64, f64) {
        let readings = self.rows.iter().map(|row| row.readings[gauge as usize]);
        readings.fold((f64::MAX, f64::MIN), |(low, high), reading| (low.min(reading), high.max(reading)))
    }
}

impl Default for Flight {
    /// Two minutes: take off, climb to 120 m, cruise, descend, land.
    fn default() -> Flight {
        let rows = [
            (0, [0, 0, 20, 0]),
            (5, [5, 10, 20, 3]),
            (20, [70, 20, 19, 2]),
            (35, [120, 5, 18, 0]),
            (40, [120, 0, 18, 0]),
            (80, [120, 0, 18, 0]),
            (90, [95, -15, 18, -2]),
            (112, [8, -8, 20, -1]),
            (120, [0, 0, 20, 0]),
        ];
        Flight {
            rows: rows.map(|(t, readings)| Row { t: t.into(), readings: readings.map(f64::from) }).into(),
        }
    }
}

impl Row {
    /// By its index in [`COLUMNS`].
    pub fn cell(&mut self, column: usize) -> &mut f64 {
        column.checked_sub(1).map_or(&mut self.t, |gauge| &mut self.readings[gauge])
    }

    pub fn check_follows(&self, previous: Option<&Row>) -> Result<(), String> {
        match previous {
            Some(previous) if self.t <= previous.t => {
                Err(format!("`t` must rise, but {} follows {}", self.t, previous.t))
            }
            None if self.t < 0.0 => {
                Err("`t` counts seconds from the start, so it cannot be negative".to_owned())
            }
            _ => Ok(()),
        }
    }
}

impl Gauge {
    pub fn unit(self) -> &'static str {
        match self {
            Gauge::Altitude => " m",
            Gauge::Inclination => "°",
            Gauge::Temperature => " °C",
            Gauge::Acceleration => " m/s²",
        }
    }
}
