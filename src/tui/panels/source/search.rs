//! Searching the source. Letter case counts only if the text has a capital.

use rowan::TextRange;

use crate::source::{Line, Source, span};
use crate::wording::shorten;

#[derive(Default)]
pub struct Search {
    text: String,
    last_match: Option<TextRange>,
}

pub struct Found {
    pub range: TextRange,
    /// Which match it is, from 1.
    pub number: usize,
    pub total: usize,
}

#[derive(Debug, thiserror::Error)]
#[error("`{}` is not in the source", shorten(.0, 40))]
pub struct NotFound(String);

impl Search {
    pub fn new(text: String) -> Search {
        Search {
            text,
            last_match: None,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    /// The next match from the cursor on. After the last comes the first.
    pub fn next(&mut self, source: &Source, cursor: Line) -> Result<Found, NotFound> {
        let all = self.matches_in(source, span(0..source.text().len()));
        let previous = self
            .last_match
            .filter(|last| source.line_of(last.start()) == cursor);
        let from = previous.map_or(source.line_range(cursor).start(), TextRange::end);
        let index = all
            .iter()
            .position(|found| found.start() >= from)
            .unwrap_or(0);
        let range = *all.get(index).ok_or_else(|| NotFound(self.text.clone()))?;
        self.last_match = Some(range);
        Ok(Found {
            range,
            number: index + 1,
            total: all.len(),
        })
    }

    pub fn matches_in(&self, source: &Source, range: TextRange) -> Vec<TextRange> {
        if self.text.is_empty() {
            return Vec::new();
        }
        let mut text = source.text()[range].to_owned();
        if !self.text.contains(char::is_uppercase) {
            text.make_ascii_lowercase();
        }
        text.match_indices(&self.text)
            .map(|(at, found)| span(at..at + found.len()) + range.start())
            .collect()
    }
}
