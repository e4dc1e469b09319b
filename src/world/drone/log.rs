//! Reads a flight from a CSV log, as spreadsheets in any locale save one.

use std::path::Path;

use csv::{ReaderBuilder, StringRecord};

use super::flight::{COLUMNS, LARGEST, Row};
use crate::source::{FileError, Line, nearest, read_text, typography};
use crate::value::parse_decimal;

/// How many lines of titles and remarks may stand above the header.
const TITLE_LINES: usize = 50;

pub fn read(path: &Path) -> Result<Vec<Row>, FileError> {
    let text = read_text(path)?.text;
    parse(&typography::plain(&text)).map_err(|(line, message)| FileError::content(path, line, message))
}

type Mistake = (Option<Line>, String);

pub fn parse(text: &str) -> Result<Vec<Row>, Mistake> {
    let lines: Vec<_> = text.lines().collect();
    let (header_line, delimiter, header) = find_header(&lines)?;
    let columns = columns(&header).map_err(|message| (Some(Line::from_index(header_line)), message))?;
    let body = lines[header_line + 1..].join("\n");
    let records: Vec<_> =
        records(&body, delimiter).filter(|record| record.iter().any(|cell| !cell.is_empty())).collect();
    // Where commas do not separate cells, they mark decimals, and then a point would group thousands.
    let has_comma = |record: &StringRecord| {
        columns.iter().any(|&(at, _)| record.get(at).is_some_and(|cell| cell.contains(',')))
    };
    let decimal_commas = delimiter == b';' && records.iter().any(has_comma);

    let mut rows: Vec<Row> = Vec::new();
    let (mut line, mut counted) = (header_line + 1, 0);
    for record in &records {
        // The reader places a record at the blank lines before it.
        let start = record.position().map_or(0, |position| position.byte() as usize);
        let start = body.len() - body[start..].trim_start_matches('\n').len();
        line += body[counted..start].matches('\n').count();
        counted = start;
        let mistake = |message| (Some(Line::from_index(line)), message);
        if record.iter().skip(header.len()).any(|cell| !cell.is_empty()) {
            return Err(mistake(
                "this row has more cells than the header; put a decimal comma in quotes".to_owned(),
            ));
        }
        let mut row = Row::default();
        for &(at, column) in &columns {
            let cell = record.get(at).unwrap_or_default();
            *row.cell(column) = number(cell, decimal_commas)
                .map_err(|why| mistake(format!("`{}` {why}", COLUMNS[column])))?;
        }
        row.check_follows(rows.last()).map_err(mistake)?;
        rows.push(row);
    }
    if rows.is_empty() { Err((None, "there are no rows below the header".to_owned())) } else { Ok(rows) }
}

fn find_header(lines: &[&str]) -> Result<(usize, u8, StringRecord), Mistake> {
    let candidates = lines.iter().enumerate().take(TITLE_LINES).flat_map(|(index, line)| {
        b",;\t|"
            .iter()
            .filter_map(move |&delimiter| Some((index, delimiter, records(line, delimiter).next()?)))
    });
    let mut headers = candidates.filter(|(.., header)| header.iter().any(|cell| column_name(cell) == "t"));
    let header = headers.find(|(.., header)| header.iter().filter(|cell| !cell.is_empty()).count() > 1);
    header.ok_or_else(|| {
        (None, format!("no header row names `t` and another of the columns {}", COLUMNS[1..].join(", ")))
    })
}

/// Where each known column is, and which of [`COLUMNS`] it is. Other columns are ignored.
fn columns(header: &StringRecord) -> Result<Vec<(usize, usize)>, String> {
    let mut found: Vec<(usize, usize)> = Vec::new();
    for (at, cell) in header.iter().enumerate() {
        let name = column_name(cell);
        let shortened = || COLUMNS.into_iter().find(|column| name.len() >= 3 && column.starts_with(&name));
        match COLUMNS.iter().position(|&column| column == name) {
            Some(column) if found.iter().any(|other| other.1 == column) => {
                return Err(format!("two columns are named `{name}`"));
            }
            Some(column) => found.push((at, column)),
            // A GPS log's `latitude` is one slip from `altitude`, and no mistake.
            None if name == "latitude" => {}
            None => {
                let is_absent = |meant: &&str| header.iter().all(|cell| column_name(cell) != *meant);
                if let Some(meant) = nearest(&name, COLUMNS).or_else(shortened).filter(is_absent) {
                    return Err(format!("unknown column `{cell}`; did you mean `{meant}`?"));
                }
            }
        }
    }
    if found.len() > 1 {
        Ok(found)
    } else {
        Err(format!("none of the columns is {}", COLUMNS[1..].join(", ")))
    }
}

/// `Altitude (m)` is `altitude`, and `Time` is `t`.
fn column_name(cell: &str) -> String {
    let name = cell.trim_matches('"').split(['(', '[']).next().unwrap_or_default().trim().to_lowercase();
    if name == "time" { "t".to_owned() } else { name }
}

fn number(cell: &str, decimal_commas: bool) -> Result<f64, String> {
    if cell.is_empty() {
        return Err("is empty in this row".to_owned());
    }
    let could_group = |mark| {
        cell.split_once(mark)
            .is_some_and(|(_, rest)| rest.get(..3).is_some_and(|group: &str| group.parse::<u16>().is_ok()))
    };
    let number = if decimal_commas && cell.contains('.') {
        None
    } else if decimal_commas {
        parse_decimal(&cell.replace(',', "."))
    } else {
        parse_decimal(cell)
    };
    number.filter(|number| number.abs() <= LARGEST).ok_or_else(|| {
        if could_group('.') || could_group(',') || decimal_commas && cell.contains('.') {
            format!(
                "is `{cell}`, which is ambiguous: use one decimal mark throughout, and no thousands separator"
            )
        } else {
            format!("is `{cell}`, which is not a number within {LARGEST:e} of 0")
        }
    })
}

fn records(text: &str, delimiter: u8) -> impl Iterator<Item = StringRecord> {
    let mut builder = ReaderBuilder::new();
    builder.has_headers(false).flexible(true).delimiter(delimiter).trim(csv::Trim::All);
    // Valid text, read flexibly from memory, gives no errors.
    builder.from_reader(text.as_bytes()).into_records().flatten()
}
