//! One line of source, wrapped into rows.

use std::ops::Range;

use ratatui::style::Style;
use rowan::TextSize;

use crate::paint::{Page, break_rows};

/// One character, ready to draw.
pub struct Span<'a> {
    pub at: TextSize,
    pub text: &'a str,
    pub width: usize,
    pub style: Style,
}

pub struct Rows<'a> {
    spans: Vec<Span<'a>>,
    rows: Vec<Range<usize>>,
    /// How far every row but the first is set in.
    indent: usize,
}

impl<'a> Rows<'a> {
    pub fn new(spans: Vec<Span<'a>>, width: usize) -> Rows<'a> {
        let characters: Vec<_> = spans
            .iter()
            .map(|span| (span.width, span.text.trim().is_empty()))
            .collect();
        let own: usize = characters
            .iter()
            .take_while(|(_, is_space)| *is_space)
            .map(|(width, _)| width)
            .sum();
        let indent = (own + 2).min(width / 4);
        Rows {
            rows: break_rows(&characters, width, indent),
            spans,
            indent,
        }
    }

    pub fn count(&self) -> usize {
        self.rows.len()
    }

    /// The row that has the character at `at`.
    pub fn row_of(&self, at: TextSize) -> usize {
        self.rows
            .iter()
            .rposition(|row| self.spans[row.start].at <= at)
            .unwrap_or(0)
    }

    /// Draws one row, and returns the column after it.
    pub fn draw(&self, page: &mut Page<'_>, row: usize) -> usize {
        let mut x = if row == 0 { 0 } else { self.indent };
        for span in &self.spans[self.rows[row].clone()] {
            page.put_styled(x as i64, 0, span.text, span.style);
            x += span.width;
        }
        x
    }
}
