//! The times in a log's cells that a clock gave, with or without a date.

use jiff::Timestamp;
use jiff::civil::Date;
use jiff::fmt::strtime;
use strum::VariantArray;

pub const DAY: f64 = 86_400.0;

#[derive(Clone, Copy)]
pub enum ClockTime {
    /// `01:05.5`, `0:01:05` or an ISO 8601 date with its time.
    Seconds(f64),
    /// A date as a spreadsheet writes it, and the seconds since its start.
    Local([DatePart; 3], f64),
}

#[derive(Clone, Copy)]
pub enum DatePart {
    /// A day, a month, or a year without its century.
    Short(i8),
    Year(i16),
    NamedMonth(i8),
}

#[derive(Clone, Copy, PartialEq, Eq, VariantArray, strum::Display)]
pub enum DateOrder {
    #[strum(to_string = "day, month, year")]
    DayMonthYear,
    #[strum(to_string = "month, day, year")]
    MonthDayYear,
    #[strum(to_string = "year, month, day")]
    YearMonthDay,
}

impl ClockTime {
    pub fn parse(cell: &str) -> Option<ClockTime> {
        let (before, rest) = cell.split_once(':')?;
        if let Some(seconds) = duration(cell).or_else(|| iso_time(&cell.replace('/', "-"))) {
            return Some(ClockTime::Seconds(seconds));
        }
        let date = before.trim_end_matches(|it: char| it.is_ascii_digit());
        let seconds = time_of_day(before[date.len()..].parse().ok()?, rest)?;
        if !date.is_empty() {
            return Some(ClockTime::Local(date_parts(date)?, seconds));
        }
        // `02:03` could be hours and minutes, or minutes and seconds.
        if rest.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        // Any day but the first will do: `12:00:05 AM` is not five seconds into the flight.
        Some(ClockTime::Seconds(DAY + seconds))
    }

    /// Seconds from some fixed moment. `None` if there is no such date in that order.
    pub fn seconds(self, order: DateOrder) -> Option<f64> {
        let (parts, seconds) = match self {
            ClockTime::Seconds(seconds) => return Some(seconds),
            ClockTime::Local(parts, seconds) => (parts, seconds),
        };
        let (year, month, day) = match (order, parts) {
            (DateOrder::DayMonthYear, [day, month, year])
            | (DateOrder::MonthDayYear, [month, day, year])
            | (DateOrder::YearMonthDay, [year, month, day]) => (year, month, day),
        };
        let date = Date::new(year.year()?, month.month()?, day.day()?).ok()?;
        Some(
            date.duration_since(Date::constant(1970, 1, 1))
                .as_secs_f64()
                + seconds,
        )
    }
}

impl DatePart {
    fn parse(text: &str) -> Option<DatePart> {
        if !text.bytes().all(|byte| byte.is_ascii_digit()) {
            let named = strtime::parse("%b", text).or_else(|_| strtime::parse("%B", text));
            return named.ok()?.month().map(DatePart::NamedMonth);
        }
        match text.len() {
            1 | 2 => text.parse().ok().map(DatePart::Short),
            4 => text.parse().ok().map(DatePart::Year),
            _ => None,
        }
    }

    fn year(self) -> Option<i16> {
        match self {
            DatePart::Short(year) => Some(2000 + i16::from(year)),
            DatePart::Year(year) => Some(year),
            DatePart::NamedMonth(_) => None,
        }
    }

    fn month(self) -> Option<i8> {
        match self {
            DatePart::Short(month) | DatePart::NamedMonth(month) => Some(month),
            DatePart::Year(_) => None,
        }
    }

    fn day(self) -> Option<i8> {
        match self {
            DatePart::Short(day) => Some(day),
            _ => None,
        }
    }
}

/// As in `01:05.5` or `0:01:05`. The hours may be more than a day's.
fn duration(cell: &str) -> Option<f64> {
    let (_, rest) = cell.split_once(':')?;
    if cell.contains('-') || !rest.contains([':', '.', ',']) {
        return None;
    }
    let mut parts = cell
        .split(':')
        .map(|part| part.replace(',', ".").parse::<f64>().ok());
    parts
        .try_fold(0.0, |seconds, part| Some(60.0 * seconds + part?))
        .filter(|seconds| seconds.is_finite())
}

/// With no zone it is taken for UTC, since only differences matter.
fn iso_time(text: &str) -> Option<f64> {
    let time = text
        .parse::<Timestamp>()
        .or_else(|_| format!("{text}Z").parse())
        .ok()?;
    Some(time.as_duration().as_secs_f64())
}

/// `rest` follows the hour's colon, as in `05:30.5`, `05 PM` or `05:30 +01:00`.
fn time_of_day(hour: u8, rest: &str) -> Option<f64> {
    let is_digits = |letter: char| letter.is_ascii_digit() || ":.,".contains(letter);
    let words = rest.trim_start_matches(is_digits);
    let digits = &rest[..rest.len() - words.len()];
    // Spanish has `p. m.`
    let words = words.to_uppercase().replace([' ', '.'], "");
    let (hour, zone) = match (words.split_at_checked(2), hour) {
        (Some(("AM", zone)), 0..=12) => (hour % 12, zone),
        (Some(("PM", zone)), 1..=12) => (hour % 12 + 12, zone),
        _ => (hour, &*words),
    };
    let offset = zone.trim_start_matches("UTC").trim_start_matches("GMT");
    iso_time(&format!("1970-01-01T{hour:02}:{digits}{offset}"))
}

fn date_parts(date: &str) -> Option<[DatePart; 3]> {
    let date = date.strip_suffix('T').unwrap_or(date);
    let words = date
        .split(['/', '.', '-', ',', ' '])
        .filter(|word| !word.is_empty());
    let parts: Option<Vec<_>> = words.map(DatePart::parse).collect();
    parts?.try_into().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn seconds(cell: &str) -> Option<f64> {
        ClockTime::parse(cell)?.seconds(DateOrder::DayMonthYear)
    }

    #[test]
    fn a_time_may_be_a_clocks() {
        assert_eq!(seconds("1:02:03"), Some(3723.0));
        assert_eq!(seconds("02:03.5"), Some(123.5));
        assert_eq!(seconds("1970/01/02 00:00:01.5"), Some(86_401.5));
        assert_eq!(seconds("1970-01-01T02:00:00+01:00"), Some(3600.0));
    }

    #[test]
    fn one_moment_has_many_spellings() {
        for cell in [
            "1/3/2024 21:05:00",
            "01.03.2024 21:05",
            "1. 3. 2024, 21:05:00,0",
            "01-03-24 9:05:00 PM",
            "1/03/2024 9:05 p. m.",
            "1-Mar-24 21:05:00Z",
            "1 march 2024 9:05:00.000pm UTC",
            "1/3/2024 22:05:00 +01:00",
            "2/3/2024 12:05:00 AM GMT+03",
            "1/3/2024 12:05:00 PM -0900",
        ] {
            assert_eq!(seconds(cell), Some(1_709_327_100.0), "{cell}");
        }
    }

    #[test]
    fn what_is_unclear_or_impossible_is_no_time() {
        for cell in [
            "02:03",
            "-0:01:05",
            "1/3 10:00:00",
            "30/2/2024 10:00:00",
            "1/3/202 10:00:00",
            "1/3/2024 25:00:00",
            "1/3/2024 10:61:00",
            "1/3/2024 13:00:00 AM",
            "1/3/2024 10:00:00 EST",
        ] {
            assert_eq!(seconds(cell), None, "{cell}");
        }
    }
}
