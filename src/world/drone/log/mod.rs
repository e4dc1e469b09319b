//! Reads a flight from a CSV log, as a logger writes one or a spreadsheet saves it.
//!
//! A log may be far larger than the flight in it, so it is streamed, twice: to make a [`Plan`], and
//! to follow it.

mod clock;
mod columns;
mod date_order;
mod number;
mod plan;
mod table;
mod unit;

use std::io::Read;
use std::path::Path;

use strum::VariantArray;

use self::clock::ClockTime;
pub use self::columns::Chosen;
use self::columns::bare_name;
use self::number::{BadNumber, is_blank};
use self::plan::{Column, Plan};
use self::table::{Row, Table};
use self::unit::SECONDS;
use super::flight::{Flight, LARGEST};
use super::gauge::{Field, Gauge};
use crate::files::{FileError, Problem, Shelf, stream};
use crate::limits;
use crate::source::Line;
use crate::wording::{count, shorten};
use crate::world::tidy;

/// Our own `t` keeps its zero if it begins within this many seconds of it.
/// A later one is a clock's or an uptime.
const LATEST_START: f64 = 300.0;

/// What is wrong with a log, and where.
#[derive(Debug)]
pub struct LogError {
    line: Option<Line>,
    problem: Problem,
}

pub fn read(shelf: &Shelf, path: &Path, chosen: &Chosen) -> Result<Flight, FileError> {
    let open = || {
        let file = shelf.open(path)?;
        if file.length > limits::LOG_BYTES as u64 {
            return Err(Problem::TooLarge(limits::LOG_BYTES));
        }
        Ok(file.reader.take(limits::LOG_BYTES as u64))
    };
    parse(open, chosen).map_err(|LogError { line, problem }| FileError {
        path: path.to_owned(),
        line,
        problem,
    })
}

/// `open` gives the log's bytes from their start, each time that it is called.
pub fn parse<R: Read>(
    open: impl Fn() -> Result<R, Problem>,
    chosen: &Chosen,
) -> Result<Flight, LogError> {
    let score = |names: &[String]| {
        let has = |&field: &Field| !chosen.candidates(field, names).is_empty();
        match (has(&Field::Time), Field::ALL[1..].iter().any(has)) {
            (true, true) => usize::MAX,
            (has_time, has_gauge) => names.len() + usize::from(has_time || has_gauge),
        }
    };
    let plan = Plan::make(Table::open(stream(open()?)?, score)?, chosen)?;
    follow(&plan, Table::open(stream(open()?)?, score)?)
}

fn follow(plan: &Plan, mut table: Table<'_>) -> Result<Flight, LogError> {
    let mut flight = Flight::empty();
    let (mut zero, mut latest) = (None, f64::MIN);
    let (mut timed, mut untimed, mut guess) = (0, 0, None);
    if plan.has_units_row {
        table.next_row()?;
    }
    while let Some(row) = table.next_row()? {
        let Some(time) = time_of(row, plan)? else {
            let has_reading = |(_, it): &(_, Column)| !is_blank(&row.cell(it.index));
            untimed += usize::from(plan.gauges.iter().any(has_reading));
            continue;
        };
        let refuse = |why: String| mistake(Some(row.line()), format!("`{}` {why}", plan.time.name));
        if time < latest {
            return Err(refuse(falls(&row.cell(plan.time.index), time, latest)));
        }
        latest = time;
        timed += 1;
        if guess.is_none() {
            let columns = plan
                .gauges
                .iter()
                .map(|(_, column)| column)
                .chain([&plan.time]);
            let mut cells = columns.map(|column| (column, row.cell(column.index)));
            guess = cells
                .find(|(column, cell)| column.notation.is_guess(cell))
                .map(|(_, cell)| cell.into_owned());
        }
        let zero = *zero.get_or_insert_with(|| zero_of(&plan.time, time));
        let t = plan.time.unit.convert(time - zero);
        if t > LARGEST {
            return Err(refuse(format!(
                "is more than {LARGEST:e} seconds after the start"
            )));
        }
        for (gauge, column) in &plan.gauges {
            let Some(value) = number(row, column)?.map(|value| column.unit.convert(value)) else {
                continue;
            };
            if value.abs() > LARGEST {
                return Err(mistake(
                    Some(row.line()),
                    format!("`{}` is not within {LARGEST:e} of 0", column.name),
                ));
            }
            if !flight.make_room(*gauge) {
                drop(flight);
                let why = "this computer has no memory for more readings; use a shorter log";
                return Err(mistake(Some(row.line()), why));
            }
            flight.record(t, *gauge, value);
        }
    }
    // A spreadsheet that shows a Unix time as `1.7E+09` saves it so.
    if timed > 2 && zero == Some(latest) {
        return Err(mistake(
            None,
            format!("`{}` is the same in every row", plan.time.name),
        ));
    }
    flight.notes = notes(
        plan,
        zero.is_some_and(|zero| zero != 0.0),
        flight.duration(),
    );
    if untimed > 0 {
        flight.notes.push(format!(
            "{} of the log with no time left out",
            count(untimed, "row")
        ));
    }
    flight
        .notes
        .extend(guess.map(|cell| {
            format!("the comma in numbers such as `{cell}` is read as a decimal mark")
        }));
    Ok(flight)
}

/// The value of the time column at which the flight begins.
fn zero_of(column: &Column, first: f64) -> f64 {
    let is_ours =
        matches!(bare_name(&column.name).as_str(), "t" | "time") && column.unit == SECONDS;
    if is_ours && (0.0..=LATEST_START).contains(&first) {
        0.0
    } else {
        first
    }
}

/// In the time column's unit. `None` for a blank cell.
fn time_of(row: Row<'_>, plan: &Plan) -> Result<Option<f64>, LogError> {
    let cell = row.cell(plan.time.index);
    if !cell.contains(':') {
        return number(row, &plan.time);
    }
    match ClockTime::parse(&cell).and_then(|time| time.seconds(plan.date_order)) {
        Some(seconds) => Ok(Some(seconds)),
        None => Err(mistake(
            Some(row.line()),
            not_a_time(&plan.time.name, &cell),
        )),
    }
}

/// Says that `cell`, whose value is `time`, comes after a later time.
fn falls(cell: &str, time: f64, latest: f64) -> String {
    let Some((start, _)) = cell.split_once(':') else {
        return format!("must not fall, but {time} follows {latest}");
    };
    let has_date = start.parse::<u8>().is_err();
    let advice = if has_date {
        ""
    } else {
        "; a log that passes midnight needs a date with each time"
    };
    let cell = shorten(cell, 60);
    format!("must not fall, but `{cell}` is earlier than the time before it{advice}")
}

fn not_a_time(column: &str, cell: &str) -> String {
    format!(
        "`{column}` is `{}`, which is not a time that robostep can read; \
         write all times in one form, such as `10:02:30` or `2024-03-01 10:02:30`",
        shorten(cell, 60)
    )
}

/// `None` for a blank cell.
fn number(row: Row<'_>, column: &Column) -> Result<Option<f64>, LogError> {
    let cell = row.cell(column.index);
    if is_blank(&cell) {
        return Ok(None);
    }
    column.notation.number(&cell).map(Some).map_err(|bad| {
        let why = match bad {
            BadNumber::Ambiguous => {
                "ambiguous: use one decimal mark throughout, and no thousands separator"
            }
            BadNumber::Malformed => "not a number",
        };
        mistake(
            Some(row.line()),
            format!(
                "`{}` is `{}`, which is {why}",
                column.name,
                shorten(&cell, 60)
            ),
        )
    })
}

/// For the event log: what was taken from the log, and what was guessed or left out.
fn notes(plan: &Plan, is_rebased: bool, duration: f64) -> Vec<String> {
    let source = |field: Field, column: &Column| {
        let unit = if column.is_unit_assumed {
            "taken to be in"
        } else {
            "in"
        };
        format!(
            "{} is the log's `{}`, {unit} {}",
            field.noun(),
            column.name,
            column.unit.name()
        )
    };
    let mut notes = vec![source(Field::Time, &plan.time)];
    if is_rebased {
        notes[0] += ", counted from the first row";
    }
    notes[0] += &format!("; the flight lasts {} s", tidy(duration));
    if plan.is_date_order_inferred {
        notes.push(format!(
            "the dates are read as {}, since in another order the time would fall or jump by days",
            plan.date_order
        ));
    }
    for &gauge in Gauge::VARIANTS {
        let field = Field::Gauge(gauge);
        notes.push(
            match plan.gauges.iter().find(|(taken, _)| *taken == gauge) {
                Some((_, column)) => source(field, column),
                None => format!("the log has no column for {}, so it reads 0", field.noun()),
            },
        );
    }
    notes
}

fn mistake(line: Option<Line>, message: impl Into<String>) -> LogError {
    LogError {
        line,
        problem: Problem::Content(message.into()),
    }
}

impl<P: Into<Problem>> From<P> for LogError {
    fn from(problem: P) -> LogError {
        LogError {
            line: None,
            problem: problem.into(),
        }
    }
}
