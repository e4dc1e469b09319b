//! The units that a log may use, and how each becomes the drone's own.

use crate::wording::one_of;
use crate::world::drone::gauge::{Field, Gauge};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Unit {
    /// The first is the one that is shown.
    spellings: &'static [&'static str],
    /// The drone's unit is `(value + offset) * scale`.
    scale: f64,
    offset: f64,
}

pub const SECONDS: Unit = unit(&["s", "sec", "second"], 1.0);
pub const MILLISECONDS: Unit = unit(&["ms", "msec", "milli", "millisecond"], 1e-3);
pub const MICROSECONDS: Unit = unit(&["µs", "us", "usec", "micro", "microsecond"], 1e-6);
pub const NANOSECONDS: Unit = unit(&["ns", "nsec", "nanosecond"], 1e-9);

/// In each list, the drone's own unit comes first.
const TIMES: &[Unit] = &[
    SECONDS,
    MILLISECONDS,
    MICROSECONDS,
    NANOSECONDS,
    unit(&["min", "minute"], 60.0),
    unit(&["h", "hr", "hour"], 3600.0),
    unit(&["days", "day"], 86_400.0),
];
const LENGTHS: &[Unit] = &[
    unit(&["m", "meter", "metre"], 1.0),
    unit(&["mm", "millimeter", "millimetre"], 1e-3),
    unit(&["cm", "centimeter", "centimetre"], 1e-2),
    unit(&["dm", "decimeter", "decimetre"], 1e-1),
    unit(&["km", "kilometer", "kilometre"], 1e3),
    unit(&["feet", "ft", "foot"], 0.3048),
    unit(&["yards", "yd", "yard"], 0.9144),
    unit(&["inches", "in", "inch"], 0.0254),
];
const ANGLES: &[Unit] = &[
    unit(&["degrees", "deg", "degree", "°"], 1.0),
    unit(&["radians", "rad", "radian"], 180.0 / std::f64::consts::PI),
];
const TEMPERATURES: &[Unit] = &[
    // PX4 spells it with two c's.
    unit(&["°C", "c", "℃", "celsius", "celcius"], 1.0),
    Unit {
        offset: -32.0,
        ..unit(&["°F", "f", "℉", "fahrenheit"], 5.0 / 9.0)
    },
    Unit {
        offset: -273.15,
        ..unit(&["K", "kelvin"], 1.0)
    },
];
const ACCELERATIONS: &[Unit] = &[
    unit(&["m/s²", "m/s/s", "m/sec2", "mps2", "ms-2"], 1.0),
    unit(&["cm/s²", "cm/s/s"], 1e-2),
    unit(&["ft/s²", "ft/s/s"], 0.3048),
    unit(&["g"], 9.806_65),
    unit(&["mg"], 9.806_65e-3),
];

const fn unit(spellings: &'static [&'static str], scale: f64) -> Unit {
    Unit {
        spellings,
        scale,
        offset: 0.0,
    }
}

impl Unit {
    /// The one that the drone reads `field` in.
    pub fn own(field: Field) -> Unit {
        units_of(field)[0]
    }

    pub fn parse(text: &str, field: Field) -> Option<Unit> {
        let text = normalise(text);
        let mut forms = vec![text.as_str()];
        // A plural, but `ms` is not several metres.
        forms.extend(text.strip_suffix('s').filter(|singular| singular.len() > 1));
        if field == Field::Gauge(Gauge::Temperature) {
            forms.extend(
                ["°", "degrees", "degree", "deg"]
                    .iter()
                    .filter_map(|word| text.strip_prefix(word)),
            );
        }
        let is_named = |unit: &Unit| {
            unit.spellings
                .iter()
                .any(|it| forms.contains(&normalise(it).as_str()))
        };
        units_of(field).iter().copied().find(is_named)
    }

    /// The end of a message about a unit that `field` cannot have.
    pub fn refusal(text: &str, field: Field) -> String {
        let known = one_of(units_of(field).iter().map(|unit| unit.name()));
        format!(
            "`{text}` is not a unit of {} that robostep knows; it knows {known}",
            field.noun()
        )
    }

    pub fn name(self) -> &'static str {
        self.spellings[0]
    }

    pub fn convert(self, value: f64) -> f64 {
        (value + self.offset) * self.scale
    }
}

fn units_of(field: Field) -> &'static [Unit] {
    match field {
        Field::Time => TIMES,
        Field::Gauge(Gauge::Altitude) => LENGTHS,
        Field::Gauge(Gauge::Inclination) => ANGLES,
        Field::Gauge(Gauge::Temperature) => TEMPERATURES,
        Field::Gauge(Gauge::Acceleration) => ACCELERATIONS,
    }
}

fn normalise(text: &str) -> String {
    let plain = |letter| match letter {
        ' ' | '^' | '.' => None,
        'µ' | 'μ' => Some('u'),
        'º' | '˚' => Some('°'),
        '²' => Some('2'),
        '_' => Some('/'),
        _ => Some(letter),
    };
    text.to_lowercase().chars().filter_map(plain).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_unit_is_known_however_it_is_spelt() {
        let cases = [
            ("Milliseconds", Field::Time, 1500.0, 1.5),
            ("μs", Field::Time, 2e6, 2.0),
            ("FT", Field::Gauge(Gauge::Altitude), 100.0, 30.48),
            (
                "rad",
                Field::Gauge(Gauge::Inclination),
                std::f64::consts::PI,
                180.0,
            ),
            ("deg F", Field::Gauge(Gauge::Temperature), 212.0, 100.0),
            ("K", Field::Gauge(Gauge::Temperature), 273.15, 0.0),
            ("m/s^2", Field::Gauge(Gauge::Acceleration), 3.0, 3.0),
            ("G", Field::Gauge(Gauge::Acceleration), 2.0, 19.6133),
        ];
        for (text, field, value, converted) in cases {
            assert!(
                (Unit::parse(text, field).unwrap().convert(value) - converted).abs() < 1e-9,
                "{text}"
            );
        }
        assert_eq!(Unit::parse("ms", Field::Gauge(Gauge::Altitude)), None);
        assert_eq!(Unit::parse("m/s", Field::Gauge(Gauge::Acceleration)), None);
    }
}
