//! A first pass over a log, which settles the columns to take, their units, and how numbers are
//! written.

use strum::VariantArray;

use super::clock::{ClockTime, DateOrder};
use super::columns::{Candidate, Chosen, UnitSource, bare_name};
use super::date_order::{DateSurvey, Finding};
use super::number::{Notation, is_blank, is_number};
use super::table::{Header, Row, Table};
use super::unit::{MICROSECONDS, MILLISECONDS, NANOSECONDS, SECONDS, Unit};
use super::{LogError, mistake, not_a_time};
use crate::wording::{count, did_you_mean, nearest, shorten};
use crate::world::drone::gauge::{Field, Gauge};

/// Unix time from 2001 to 2100, in seconds.
const UNIX_TIMES: std::ops::Range<f64> = 1e9..4.1e9;
/// An uptime can be as large as a Unix time, but then its rows would be further apart than this
/// many seconds.
const LONGEST_GAP: f64 = 600.0;
const MOST_LISTED: usize = 60;

pub struct Plan {
    pub time: Column,
    pub date_order: DateOrder,
    /// Whether the dates alone would also allow another order, and another flight.
    pub is_date_order_inferred: bool,
    pub gauges: Vec<(Gauge, Column)>,
    pub has_units_row: bool,
}

pub struct Column {
    pub index: usize,
    pub name: String,
    pub unit: Unit,
    pub is_unit_assumed: bool,
    pub notation: Notation,
}

/// A candidate, and the first two different values in its column.
struct Surveyed {
    candidate: Candidate,
    first: Vec<String>,
    notation: Notation,
    dates: DateSurvey,
}

impl Plan {
    pub fn make(mut table: Table<'_>, chosen: &Chosen) -> Result<Plan, LogError> {
        let header = table.header.clone();
        let candidates = Field::ALL
            .into_iter()
            .flat_map(|field| chosen.candidates(field, &header.names));
        let notation = Notation::new(header.delimiter);
        let mut columns: Vec<_> = candidates
            .map(|candidate| Surveyed {
                candidate,
                first: Vec::new(),
                dates: DateSurvey::new(),
                notation,
            })
            .collect();
        let (mut rows, mut has_units_row) = (0, false);
        while let Some(row) = table.next_row()? {
            if rows == 0 && !has_units_row && is_units_row(row, &columns) {
                has_units_row = true;
                take_units(row, &mut columns, &header, chosen)?;
                continue;
            }
            rows += 1;
            for Surveyed {
                candidate,
                first,
                notation,
                dates,
            } in &mut columns
            {
                let cell = row.cell(candidate.index);
                notation.learn_from(&cell);
                if let Some(time) = ClockTime::parse(&cell) {
                    dates.learn_from(time, row.line());
                }
                if first.len() < 2
                    && !is_blank(&cell)
                    && first.first().is_none_or(|first| *first != cell)
                {
                    first.push(cell.into_owned());
                }
            }
        }
        // A spreadsheet's dates have often lost their seconds, so any other time is preferred.
        columns.sort_by_key(Surveyed::has_local_dates);
        let notation = columns
            .iter()
            .map(|column| column.notation)
            .fold(notation, Notation::merge);
        let chooser = ColumnChooser {
            header: &header,
            columns: &columns,
            notation,
            chosen,
        };
        chooser.check_names()?;
        if rows == 0 {
            return Err(mistake(None, "there are no rows below the header"));
        }
        let time = chooser
            .pick(Field::Time)?
            .ok_or_else(|| chooser.refusal(Field::Time))?;
        let (date_order, is_date_order_inferred) = match chooser.finding_for(&time) {
            Finding::Certain(order) => (order, false),
            Finding::Inferred(order) => (order, true),
            Finding::Unclear(line) => {
                let message = format!(
                    "`{}` jumps by a day or more here, and the log does not show whether the day or the month \
                     comes first; write its dates as in `2024-03-01`",
                    time.name
                );
                return Err(mistake(Some(line), message));
            }
        };
        let mut gauges = Vec::new();
        for &gauge in Gauge::VARIANTS {
            gauges.extend(
                chooser
                    .pick(Field::Gauge(gauge))?
                    .map(|column| (gauge, column)),
            );
        }
        if chooser.lacks_altitude(&gauges) {
            return Err(chooser.refusal(Field::Gauge(Gauge::Altitude)));
        }
        Ok(Plan {
            time,
            date_order,
            is_date_order_inferred,
            gauges,
            has_units_row,
        })
    }
}

impl Surveyed {
    fn has_local_dates(&self) -> bool {
        let first = self.first.first().and_then(|cell| ClockTime::parse(cell));
        matches!(first, Some(ClockTime::Local(..)))
    }
}

fn is_units_row(row: Row<'_>, columns: &[Surveyed]) -> bool {
    let is_value = |cell: &str| is_number(cell) || ClockTime::parse(cell).is_some();
    !columns
        .iter()
        .any(|column| is_value(&row.cell(column.candidate.index)))
}

/// The world file overrules the row, and the row a logger's habits.
fn take_units(
    row: Row<'_>,
    columns: &mut [Surveyed],
    header: &Header,
    chosen: &Chosen,
) -> Result<(), LogError> {
    for Surveyed { candidate, .. } in columns {
        let cell = row.cell(candidate.index);
        let Some(below) = UnitSource::parse(&cell, candidate.field).filter(|_| !is_blank(&cell))
        else {
            continue;
        };
        let name = &header.names[candidate.index];
        match (&candidate.unit, &below) {
            (UnitSource::Stated(_), _) if chosen.get(candidate.field).is_some() => {}
            (UnitSource::Stated(above), UnitSource::Stated(below))
                if above != below && name.contains(['(', '[']) =>
            {
                let message = format!(
                    "`{name}` is in {}, but this row says {}",
                    above.name(),
                    below.name()
                );
                return Err(mistake(Some(row.line()), message));
            }
            _ => candidate.unit = below,
        }
    }
    Ok(())
}

/// A clock's time and a Unix time need nobody to say their unit.
fn evident_time_unit(first: &[String], notation: Notation) -> Option<Unit> {
    if ClockTime::parse(&first[0]).is_some() {
        return Some(SECONDS);
    }
    let times: Vec<_> = first
        .iter()
        .map(|cell| notation.number(cell).ok())
        .collect::<Option<_>>()?;
    let gap = times[times.len() - 1] - times[0];
    let units = [SECONDS, MILLISECONDS, MICROSECONDS, NANOSECONDS];
    units.into_iter().find(|unit| {
        UNIX_TIMES.contains(&unit.convert(times[0])) && unit.convert(gap) <= LONGEST_GAP
    })
}

/// Picks among the surveyed columns, or says why it cannot.
struct ColumnChooser<'a> {
    header: &'a Header,
    columns: &'a [Surveyed],
    notation: Notation,
    chosen: &'a Chosen,
}

impl ColumnChooser<'_> {
    fn pick(&self, field: Field) -> Result<Option<Column>, LogError> {
        for Surveyed {
            candidate,
            first,
            notation,
            ..
        } in self.of(field).filter(|column| !column.first.is_empty())
        {
            let name = &self.header.names[candidate.index];
            let notation = notation.or(self.notation);
            let evident = if field == Field::Time {
                evident_time_unit(first, notation)
            } else {
                None
            };
            let (unit, is_unit_assumed) = match (&candidate.unit, evident) {
                (_, Some(_)) if ClockTime::parse(&first[0]).is_some() => (SECONDS, false),
                (UnitSource::Stated(unit), _) => (*unit, false),
                (UnitSource::Unknown(unit), _) => {
                    return Err(self.mistake(format!(
                        "in the column `{name}`, {}",
                        Unit::refusal(unit, field)
                    )));
                }
                (_, Some(unit)) => (unit, false),
                (UnitSource::Assumed, None) => (Unit::own(field), true),
                (UnitSource::Missing, None) => continue,
            };
            return Ok(Some(Column {
                index: candidate.index,
                name: name.clone(),
                unit,
                is_unit_assumed,
                notation,
            }));
        }
        match self.chosen.get(field) {
            Some(choice) => Err(self.mistake(format!("the column `{}` is empty", choice.name))),
            None => Ok(None),
        }
    }

    fn finding_for(&self, time: &Column) -> Finding {
        let surveyed = self
            .of(Field::Time)
            .find(|it| it.candidate.index == time.index);
        surveyed
            .map_or(&DateSurvey::new(), |it| &it.dates)
            .finding()
    }

    /// Refuses a name that is misspelt, in the log or in the world file, and one that stands twice.
    fn check_names(&self) -> Result<(), LogError> {
        let names = &self.header.names;
        for field in Field::ALL {
            let first = self
                .of(field)
                .next()
                .map(|column| &names[column.candidate.index]);
            match (first, self.chosen.get(field)) {
                (Some(name), _)
                    if names
                        .iter()
                        .filter(|other| other.eq_ignore_ascii_case(name))
                        .count()
                        > 1 =>
                {
                    return Err(self.mistake(format!("two columns are named `{name}`")));
                }
                (None, Some(choice)) => {
                    let advice = did_you_mean(&choice.name, names.iter().map(String::as_str));
                    let message = format!(
                        "there is no column `{}`; {}{advice}",
                        choice.name,
                        self.listing()
                    );
                    return Err(self.mistake(message));
                }
                (None, None) if self.chosen.is_empty() => {
                    // A GPS log's `latitude` is one slip from `altitude`, and no mistake.
                    let is_slip = |name: &&String| {
                        let name = bare_name(name);
                        name != "latitude" && nearest(&name, [field.key()]).is_some()
                    };
                    if let Some(name) = names.iter().find(is_slip) {
                        return Err(self.mistake(format!(
                            "unknown column `{name}`; did you mean `{}`?",
                            field.key()
                        )));
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// A log may do without altitude only if that is plainly meant.
    fn lacks_altitude(&self, gauges: &[(Gauge, Column)]) -> bool {
        let is_ours = |(gauge, column): &(Gauge, Column)| {
            bare_name(&column.name) == Field::Gauge(*gauge).key()
        };
        let is_like_altitude = |name: &String| {
            let name = bare_name(name);
            name != "altitude"
                && (name.starts_with("altitude")
                    || name.len() >= 3 && "altitude".starts_with(&name))
        };
        let is_meant = gauges
            .iter()
            .any(|(gauge, _)| self.chosen.get(Field::Gauge(*gauge)).is_some())
            || gauges.iter().any(is_ours) && !self.header.names.iter().any(is_like_altitude);
        !is_meant && gauges.iter().all(|(gauge, _)| *gauge != Gauge::Altitude)
    }

    /// Says that no column gives `field`, and how to name one.
    fn refusal(&self, field: Field) -> LogError {
        let likely = |field| {
            self.of(field)
                .next()
                .map(|column| (&self.header.names[column.candidate.index], column))
        };
        let cause = match likely(field) {
            Some((name, column)) if column.first.is_empty() => {
                format!("the column `{name}` is empty")
            }
            Some((name, column)) if field == Field::Time && column.first[0].contains(':') => {
                return self.mistake(not_a_time(name, &column.first[0]));
            }
            Some((name, _)) => format!("nothing says what unit the column `{name}` is in"),
            None => format!("no column is known to be the {}", field.noun()),
        };
        let example = |field: Field, name: &str, unit: &str| {
            let name = likely(field).map_or(name, |(name, _)| name);
            format!("`{} = {{ name = {name:?}, unit = {unit:?} }}`", field.key())
        };
        self.mistake(format!(
            "{cause}; {}. Name them under `[columns]` in the world file, as in {} and {}",
            self.listing(),
            example(Field::Time, "timestamp", "ms"),
            example(Field::Gauge(Gauge::Altitude), "height", "cm"),
        ))
    }

    fn listing(&self) -> String {
        let names: Vec<_> = self
            .header
            .names
            .iter()
            .filter(|name| !name.is_empty())
            .collect();
        let listed: Vec<_> = names
            .iter()
            .take(MOST_LISTED)
            .map(|name| format!("`{}`", shorten(name, 60)))
            .collect();
        let more = match names.len() - listed.len() {
            0 => String::new(),
            more => format!(" and {}", count(more, "other")),
        };
        format!("the columns are {}{more}", listed.join(", "))
    }

    fn of(&self, field: Field) -> impl Iterator<Item = &Surveyed> {
        self.columns
            .iter()
            .filter(move |column| column.candidate.field == field)
    }

    fn mistake(&self, message: String) -> LogError {
        mistake(Some(self.header.line), message)
    }
}
