//! Stepping through the parts of an expression: `a + b * 2`, `3 + b * 2`, `3 + 4 * 2`, `3 + 8`,
//! `11`.

use rowan::TextRange;

use super::timeline::Timeline;
use crate::compile::Program;
use crate::wording::shorten;

pub struct Parts {
    statement: TextRange,
    /// Each part and its value, in the order in which they are worked out.
    values: Vec<(TextRange, String)>,
    /// How many have been replaced by their values.
    done: usize,
}

impl Parts {
    /// The parts of the marked statement, with none worked out yet.
    pub(super) fn new(timeline: &Timeline) -> Option<Parts> {
        let program = timeline.program();
        let shown = |(range, value)| (range, shorten(&program.show(Some(&value)), 60).into_owned());
        Some(Parts {
            statement: program.site(timeline.site()?).range,
            values: timeline.rehearse().into_iter().map(shown).collect(),
            done: 0,
        })
    }

    /// Works out one more part. False if there is none left.
    pub(super) fn advance(&mut self) -> bool {
        let has_next = self.next().is_some();
        self.done += usize::from(has_next);
        has_next
    }

    /// Takes one part back. False if there is none to take back.
    pub(super) fn retreat(&mut self) -> bool {
        let has_previous = self.done > 0;
        self.done -= usize::from(has_previous);
        has_previous
    }

    /// The parts that now show as values, in text order. The one worked out last is marked `true`.
    pub fn replaced(&self) -> Vec<(TextRange, &str, bool)> {
        let mut outermost: Vec<(TextRange, &str, bool)> = Vec::new();
        for (index, (range, value)) in self.values[..self.done].iter().enumerate() {
            outermost.retain(|(inner, ..)| !range.contains_range(*inner));
            outermost.push((*range, value, index + 1 == self.done));
        }
        outermost.sort_by_key(|(range, ..)| range.start());
        outermost
    }

    /// The part that is worked out next.
    pub fn next(&self) -> Option<TextRange> {
        self.values.get(self.done).map(|(range, _)| *range)
    }

    /// The statement on one line, with the values in the places of their parts.
    pub fn text(&self, program: &Program) -> String {
        let (source, statement) = (program.source.text(), self.statement);
        let (mut at, mut text) = (statement.start(), String::new());
        for (range, value, _) in self.replaced() {
            text += &source[TextRange::new(at.min(range.start()), range.start())];
            text += value;
            at = range.end();
        }
        text += &source[TextRange::new(at.min(statement.end()), statement.end())];
        text.split('\n')
            .map(str::trim)
            .collect::<Vec<_>>()
            .join(" ")
    }
}
