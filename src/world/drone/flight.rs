//! The readings of a flight over time.

use std::fmt::Write;

use strum::VariantArray;

use super::gauge::{Field, Gauge};
use crate::files::toml::{Item, Parsed};

pub(super) const LARGEST: f64 = 1e12;

pub struct Flight {
    /// A curve for each [`Gauge`]. Each has times of its own, since a log's cells may be blank.
    curves: [Curve; 4],
    /// How it was read from its log.
    pub notes: Vec<String>,
}

/// A value over time. With no samples, it is 0 throughout.
#[derive(Debug, Default, PartialEq)]
struct Curve {
    /// In order of time. Where a time is repeated, the value jumps.
    samples: Vec<Sample>,
    /// The lowest and the highest value.
    range: Option<(f64, f64)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Sample {
    t: f64,
    value: f64,
}

impl Flight {
    pub(super) fn empty() -> Flight {
        Flight {
            curves: Default::default(),
            notes: Vec::new(),
        }
    }

    /// Reads the rows that a world file lists.
    pub(super) fn read(item: Item<'_>) -> Parsed<Flight> {
        let (mut flight, mut latest) = (Flight::empty(), None);
        for element in item.list(usize::MAX)? {
            let keys = element.table()?.allow(&Field::ALL.map(Field::key))?;
            let number =
                |field: Field| keys.or(field.key(), 0.0, |cell| cell.number(-LARGEST..=LARGEST));
            let t = number(Field::Time)?;
            match latest.replace(t) {
                Some(earlier) if t <= earlier => {
                    return Err(
                        element.mistake(format!("`t` must rise, but {t} follows {earlier}"))
                    );
                }
                None if t < 0.0 => {
                    return Err(element
                        .mistake("`t` counts seconds from the start, so it cannot be negative"));
                }
                _ => {}
            }
            for &gauge in Gauge::VARIANTS {
                flight.record(t, gauge, number(Field::Gauge(gauge))?);
            }
        }
        match latest {
            Some(_) => Ok(flight),
            None => Err(item.must_be("at least one row, or the name of a CSV file")),
        }
    }

    /// `t` is no earlier than the last time that `gauge` was recorded at.
    pub(super) fn record(&mut self, t: f64, gauge: Gauge, value: f64) {
        let Curve { samples, range } = &mut self.curves[gauge as usize];
        let (low, high) = range.unwrap_or((value, value));
        *range = Some((low.min(value), high.max(value)));
        match samples.as_mut_slice() {
            // A level stretch needs only its ends.
            [.., before, last] if before.value == value && last.value == value => last.t = t,
            _ => samples.push(Sample { t, value }),
        }
    }

    /// False if there is no memory for one more reading. A log of the largest size may need 1 GB.
    pub(super) fn make_room(&mut self, gauge: Gauge) -> bool {
        self.curves[gauge as usize].samples.try_reserve(1).is_ok()
    }

    /// After this, nothing changes.
    pub fn duration(&self) -> f64 {
        self.curves
            .iter()
            .filter_map(|curve| curve.samples.last())
            .map(|last| last.t)
            .fold(0.0, f64::max)
    }

    pub fn at(&self, t: f64, gauge: Gauge) -> f64 {
        let samples = &self.curves[gauge as usize].samples;
        let (before, after) = samples.split_at(samples.partition_point(|sample| sample.t <= t));
        match (before.last(), after.first()) {
            (Some(from), Some(to)) => {
                from.value + (to.value - from.value) * (t - from.t) / (to.t - from.t)
            }
            (Some(only), None) | (None, Some(only)) => only.value,
            (None, None) => 0.0,
        }
    }

    /// The times of the first and the last sample, if there are any.
    pub fn span(&self, gauge: Gauge) -> Option<(f64, f64)> {
        let samples = &self.curves[gauge as usize].samples;
        Some((samples.first()?.t, samples.last()?.t))
    }

    /// A log that gives exactly this flight.
    pub fn to_csv(&self) -> String {
        let (mut csv, mut columns) = ("t (s)".to_owned(), Vec::new());
        // Writing to a `String` cannot fail.
        let units = ["m", "degrees", "°C", "m/s²"];
        for ((&gauge, curve), unit) in Gauge::VARIANTS.iter().zip(&self.curves).zip(units) {
            if !curve.samples.is_empty() {
                let _ = write!(csv, ",{} ({unit})", <&str>::from(gauge));
                columns.push(curve.samples.iter().peekable());
            }
        }
        // A log must have a reading, and a gauge that has none reads 0.
        if columns.is_empty() {
            return "t (s),altitude (m)\n0,0\n".to_owned();
        }
        // A log that began later would be taken to begin at its first row.
        let mut next = Some(0.0);
        while let Some(t) = next {
            let _ = write!(csv, "\n{t}");
            for column in &mut columns {
                csv.push(',');
                if let Some(sample) = column.next_if(|sample| sample.t <= t) {
                    let _ = write!(csv, "{}", sample.value);
                }
            }
            next = columns
                .iter_mut()
                .filter_map(|it| Some(it.peek()?.t))
                .reduce(f64::min);
        }
        csv + "\n"
    }

    /// The lowest and the highest reading.
    pub fn range(&self, gauge: Gauge) -> (f64, f64) {
        self.curves[gauge as usize].range.unwrap_or_default()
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
        let mut flight = Flight::empty();
        for (t, readings) in rows {
            for (&gauge, reading) in Gauge::VARIANTS.iter().zip(readings) {
                flight.record(t.into(), gauge, reading.into());
            }
        }
        flight
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::world::drone::parse_log;

    fn value() -> impl Strategy<Value = f64> {
        prop_oneof![
            -1e11..1e11,
            (-3..3).prop_map(f64::from),
            (0..9_999).prop_map(|it| f64::from(it) / 1000.0),
            0.0..1e-9
        ]
    }

    proptest! {
        #![proptest_config(crate::properties::seeded(300))]

        #[test]
        fn a_flight_that_is_written_as_a_log_is_read_back_exactly(
            samples in prop::collection::vec((prop_oneof![Just(0.0), 0.0..500.0], 0..4_usize, value()), 1..40),
        ) {
            let (mut flight, mut t) = (Flight::empty(), 0.5);
            for (wait, gauge, value) in samples {
                t += wait;
                flight.record(t, Gauge::VARIANTS[gauge], value);
            }
            let csv = flight.to_csv();
            let read = parse_log(|| Ok(csv.as_bytes()), &Default::default());
            prop_assert_eq!(read.unwrap().curves, flight.curves, "{}", csv);
        }
    }
}
