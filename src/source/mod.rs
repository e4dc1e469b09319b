//! A text with its lines, and diagnostics about it. It knows no language and no file.

mod diagnostic;
mod fix;
mod render;
pub mod typography;

use std::fmt;
use std::str::FromStr;

use rowan::{TextRange, TextSize};
use serde::{Deserialize, Serialize};

pub use self::diagnostic::{Class, Diagnostic, Relation, Severity, first_diagnostics};
pub use self::fix::{Fix, TextEdit};
pub use self::render::render;

/// A decoded file and where its lines start.
#[derive(Debug)]
pub struct Source {
    text: String,
    line_starts: Vec<TextSize>,
    widest: usize,
}

/// A line's number, from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Line(u32);

impl Source {
    pub fn new(text: String) -> Source {
        let after_breaks = text
            .match_indices('\n')
            .map(|(at, _)| at + 1)
            .filter(|&at| at < text.len());
        let line_starts = std::iter::once(0).chain(after_breaks).map(offset).collect();
        Source {
            widest: text.lines().map(str::len).max().unwrap_or(0),
            text,
            line_starts,
        }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn line_count(&self) -> usize {
        self.line_starts.len()
    }

    pub fn line_of(&self, at: TextSize) -> Line {
        Line::from_index(self.line_starts.partition_point(|&start| start <= at) - 1)
    }

    /// The length in bytes of the longest line.
    pub fn widest(&self) -> usize {
        self.widest
    }

    /// Counts characters, from 1.
    pub fn column_of(&self, at: TextSize) -> usize {
        let start = self.line_range(self.line_of(at)).start();
        self.text
            .get(start.into()..at.into())
            .map_or(0, |before| before.chars().count())
            + 1
    }

    /// The line and the column. After the text's last line break, that is a line of its own.
    pub fn place_of(&self, at: TextSize) -> (Line, usize) {
        if at == TextSize::of(&self.text) && self.text.ends_with('\n') {
            return (Line::from_index(self.line_count()), 1);
        }
        (self.line_of(at), self.column_of(at))
    }

    /// A line's range, without its line break. A line past the end is empty.
    pub fn line_range(&self, line: Line) -> TextRange {
        let start_of = |index| {
            self.line_starts
                .get(index)
                .copied()
                .unwrap_or(offset(self.text.len()))
        };
        let whole = TextRange::new(start_of(line.index()), start_of(line.index() + 1));
        TextRange::at(
            whole.start(),
            offset(self.text[whole].trim_end_matches('\n').len()),
        )
    }
}

/// Files are far smaller than 4 GiB, so every index fits.
pub fn offset(index: usize) -> TextSize {
    TextSize::new(index as u32)
}

pub fn span(bytes: std::ops::Range<usize>) -> TextRange {
    TextRange::new(offset(bytes.start), offset(bytes.end))
}

impl Line {
    pub const FIRST: Line = Line(1);

    pub fn from_index(index: usize) -> Line {
        Line(index as u32 + 1)
    }

    pub fn index(self) -> usize {
        (self.0 as usize).saturating_sub(1)
    }
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{0}` is not a line number: lines count from 1")]
pub struct BadLine(String);

impl FromStr for Line {
    type Err = BadLine;

    fn from_str(word: &str) -> Result<Line, BadLine> {
        match word.parse() {
            Ok(number @ 1..) => Ok(Line(number)),
            _ => Err(BadLine(word.to_owned())),
        }
    }
}

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
