//! A CSV file's header, wherever it is, and then its rows one at a time.

use std::borrow::Cow;
use std::io::{self, BufRead, Cursor, Read};

use csv::{ByteRecord, Reader, ReaderBuilder};

use super::number::{is_blank, is_number};
use super::{LogError, mistake};
use crate::files::decode;
use crate::source::{Line, typography};

/// How many lines of titles and remarks may stand above the header.
const TITLE_LINES: usize = 50;
const LONGEST_HEADER: u64 = 1 << 20;
const TOTALS: [&str; 6] = ["total", "totals", "grand total", "sum", "average", "mean"];
const DELIMITERS: &[u8] = b",;\t|";

pub struct Table<'a> {
    pub header: Header,
    reader: Reader<Box<dyn Read + 'a>>,
    record: ByteRecord,
}

#[derive(Clone)]
pub struct Header {
    pub line: Line,
    pub delimiter: u8,
    pub names: Vec<String>,
}

#[derive(Clone, Copy)]
pub struct Row<'a> {
    record: &'a ByteRecord,
    /// The index of the line after it.
    end: usize,
}

impl<'a> Table<'a> {
    /// Of the first lines that could be a header, takes the first with the highest `score`.
    pub fn open(
        mut text: impl BufRead + 'a,
        score: impl Fn(&[String]) -> usize,
    ) -> Result<Table<'a>, LogError> {
        let mut lines = Vec::new();
        while lines.len() < TITLE_LINES {
            let mut line = Vec::new();
            if text
                .by_ref()
                .take(LONGEST_HEADER)
                .read_until(b'\n', &mut line)?
                == 0
            {
                break;
            }
            lines.push(line);
        }
        let headers = lines
            .iter()
            .enumerate()
            .flat_map(|(index, line)| headers_in(index, line));
        let Some(header) = headers.rev().max_by_key(|header| score(&header.names)) else {
            decode(&lines.concat())?;
            return Err(mistake(
                None,
                "there is no header row that names the columns",
            ));
        };
        let rest = Cursor::new(lines[header.line.index() + 1..].concat()).chain(text);
        let reader = reader(header.delimiter).from_reader(Box::new(rest) as Box<dyn Read>);
        Ok(Table {
            header,
            reader,
            record: ByteRecord::new(),
        })
    }

    /// The next row that is not empty, and not a remark.
    pub fn next_row(&mut self) -> Result<Option<Row<'_>>, LogError> {
        while self
            .reader
            .read_byte_record(&mut self.record)
            .map_err(io::Error::from)?
        {
            if is_remark(self.record.get(0).unwrap_or_default().trim_ascii())
                || self.record.as_slice().trim_ascii().is_empty()
            {
                continue;
            }
            let row = Row {
                record: &self.record,
                end: self.header.line.index() + self.reader.position().line() as usize,
            };
            self.header.check(row)?;
            return Ok(Some(row));
        }
        Ok(None)
    }
}

impl Header {
    fn check(&self, row: Row<'_>) -> Result<(), LogError> {
        // An open quote takes in every line up to the next quote, or to the end.
        let is_row = |line: &str| {
            let mut cells = line.split(char::from(self.delimiter));
            cells.clone().count() >= self.names.len() && cells.any(is_number)
        };
        let holds_a_row = |cell: &[u8]| String::from_utf8_lossy(cell).lines().skip(1).any(is_row);
        if row.record.as_slice().contains(&b'\n') && row.record.iter().any(holds_a_row) {
            return Err(mistake(
                Some(row.line()),
                "a quote in this row is never closed",
            ));
        }
        if row
            .record
            .iter()
            .skip(self.names.len())
            .any(|cell| !cell.trim_ascii().is_empty())
        {
            return Err(mistake(
                Some(row.line()),
                "this row has more cells than the header; put a decimal comma in quotes",
            ));
        }
        Ok(())
    }
}

impl<'a> Row<'a> {
    /// A row may stop short, and the cells after that are empty.
    pub fn cell(self, index: usize) -> Cow<'a, str> {
        let bytes = self.record.get(index).unwrap_or_default().trim_ascii();
        match str::from_utf8(bytes) {
            Ok(text) if text.is_ascii() => text.trim_matches('"').into(),
            _ => tidy(
                &decode(bytes)
                    .map(|decoded| decoded.text)
                    .unwrap_or_default(),
            )
            .into(),
        }
    }

    /// The line on which it begins.
    pub fn line(self) -> Line {
        let inside = self
            .record
            .as_slice()
            .iter()
            .filter(|&&byte| byte == b'\n')
            .count();
        // A quote that is never closed takes in the row's own line break too.
        let own = usize::from(!self.record.as_slice().ends_with(b"\n"));
        Line::from_index(self.end.saturating_sub(inside + own))
    }
}

/// Whether a row with this first cell is a comment, a spreadsheet's total, or the end of a block or
/// of a DOS file.
fn is_remark(first: &[u8]) -> bool {
    let label = first.strip_suffix(b":").unwrap_or(first);
    let is_total = TOTALS
        .iter()
        .any(|total| total.as_bytes().eq_ignore_ascii_case(label));
    is_total || first.starts_with(b"# ") || first.starts_with(b"```") || first == b"\x1a"
}

/// The line cut at each delimiter that gives several names, the most names first.
fn headers_in(index: usize, line: &[u8]) -> Vec<Header> {
    let Ok(decoded) = decode(line) else {
        return Vec::new();
    };
    let text = typography::plain(&decoded.text);
    let cut = |&delimiter: &u8| {
        let record = reader(delimiter)
            .from_reader(text.as_bytes())
            .into_records()
            .next()?
            .ok()?;
        let names: Vec<_> = record.iter().map(tidy).collect();
        let words = names
            .iter()
            .filter(|name| !is_blank(name) && !is_number(name))
            .count();
        (words > 1).then_some(Header {
            line: Line::from_index(index),
            delimiter,
            names,
        })
    };
    let mut headers: Vec<_> = DELIMITERS.iter().filter_map(cut).collect();
    headers.sort_by_key(|header| std::cmp::Reverse(header.names.len()));
    headers
}

fn tidy(cell: &str) -> String {
    // East Asian keyboards have a full-width twin for each ASCII character.
    let narrow = |letter: char| match letter {
        '！'..='～' => char::from((u32::from(letter) - 0xfee0) as u8),
        _ => letter,
    };
    typography::plain(cell)
        .trim()
        .trim_matches('"')
        .chars()
        .map(narrow)
        .collect()
}

fn reader(delimiter: u8) -> ReaderBuilder {
    let mut builder = ReaderBuilder::new();
    builder
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter);
    builder
}
