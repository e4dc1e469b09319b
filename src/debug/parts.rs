//! Stepping through the parts of an expression: `a + b * 2`, `3 + b * 2`, `3 + 4 * 2`, `3 + 8`, `11`.

use rowan::TextRange;

use super::{Debugger, show};
use crate::compile::Program;
use crate::wording::shorten;

pub struct Parts {
    /// Each part and its value, in the order in which they are worked out.
    values: Vec<(TextRange, String)>,
    /// How many have been replaced by their values.
    done: usize,
}

impl Parts {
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

    fn text(&self, statement: TextRange, program: &Program) -> String {
        let (source, mut at, mut text) = (program.source.text(), statement.start(), String::new());
        for (range, value, _) in self.replaced() {
            text += &source[TextRange::new(at.min(range.start()), range.start())];
            text += value;
            at = range.end();
        }
        text += &source[TextRange::new(at.min(statement.end()), statement.end())];
        text.split('\n').map(str::trim).collect::<Vec<_>>().join(" ")
    }
}

impl Debugger {
    /// Works out one more part, and returns the statement as it then reads. `None` once there is none left.
    pub(super) fn next_part(&mut self) -> Option<String> {
        let program = self.timeline.program.clone();
        let statement = program.site(self.timeline.site()?).range;
        let parts = self.focus.parts.get_or_insert_with(|| {
            let shown = |(range, value)| (range, shorten(&show(Some(&value), &program), 60).into_owned());
            Parts { values: self.timeline.rehearse().into_iter().map(shown).collect(), done: 0 }
        });
        parts.next()?;
        parts.done += 1;
        self.focus.up = 0;
        Some(parts.text(statement, &program))
    }

    /// Takes one part back. `None` if there is none to take back.
    pub(super) fn previous_part(&mut self) -> Option<String> {
        let statement = self.program().site(self.timeline.site()?).range;
        let parts = self.focus.parts.as_mut()?;
        parts.done = parts.done.checked_sub(1)?;
        Some(parts.text(statement, &self.timeline.program))
    }
}
