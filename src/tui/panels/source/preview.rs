//! The source as a fix would leave it, with the old lines above the new ones.

use rowan::{TextRange, TextSize};
use similar::{ChangeTag, TextDiff};

use super::SLACK;
use super::rows::{Rows, Span};
use crate::compile::{Program, compile};
use crate::paint::{Page, Scope};
use crate::source::{Fix, Line};
use crate::tui::highlight::{glyphs, width};

pub struct Preview {
    pub fix: Fix,
    old: Program,
    new: Program,
    /// A deleted line is the old text's, and any other the new text's.
    lines: Vec<(ChangeTag, Line)>,
}

impl Preview {
    pub fn new(program: &Program, fix: Fix) -> Preview {
        let text = program.source.text();
        let [old, new] = [text.to_owned(), fix.apply(text)].map(|it| compile(it, program.language));
        let diff = TextDiff::from_lines(text, new.source.text());
        let changes = diff.iter_all_changes();
        let lines = changes
            .filter_map(|it| {
                Some((
                    it.tag(),
                    Line::from_index(it.new_index().or(it.old_index())?),
                ))
            })
            .collect();
        Preview {
            fix,
            old,
            new,
            lines,
        }
    }

    pub fn draw(&self, page: &mut Page<'_>) {
        let digits = self.lines.len().to_string().len().max(2);
        let (gutter, mut y) = (digits as u16 + 4, 0);
        for index in self.shown(page.height().into()) {
            let (tag, line) = self.lines[index];
            let (sign, scope) = match tag {
                ChangeTag::Equal => (' ', Scope::UiFaint),
                ChangeTag::Delete => ('-', Scope::UiBad),
                ChangeTag::Insert => ('+', Scope::UiGood),
            };
            page.put(
                1,
                y,
                &format!("{:>digits$} {sign}", line.to_string()),
                scope,
            );
            let rows = self.rows(tag, line, &page.part(gutter, 0, u16::MAX, u16::MAX));
            for row in 0..rows.count().min(page.height().into()) {
                rows.draw(&mut page.part(gutter, y, u16::MAX, 1), row);
                y = y.saturating_add(1);
            }
        }
    }

    /// The indexes of the lines to show. If the changes are far apart, what is between them is left out.
    fn shown(&self, height: usize) -> Vec<usize> {
        let changed: Vec<_> = (0..self.lines.len())
            .filter(|&index| self.lines[index].0 != ChangeTag::Equal)
            .collect();
        let (first, last) = (changed.first().unwrap_or(&0), changed.last().unwrap_or(&0));
        match height.checked_sub(last - first + 1) {
            // The lines above may wrap, so they get the smaller part of the room.
            Some(spare) => (first.saturating_sub(spare / 4)..self.lines.len())
                .take(height)
                .collect(),
            None => changed.into_iter().take(height).collect(),
        }
    }

    fn rows(&self, tag: ChangeTag, line: Line, page: &Page<'_>) -> Rows<'_> {
        let program = if tag == ChangeTag::Delete {
            &self.old
        } else {
            &self.new
        };
        let most = usize::from(page.width()) * usize::from(page.height()) + SLACK;
        let (mut spans, mut column) = (Vec::new(), 0);
        for glyph in glyphs(program, line, most) {
            let is_edited = self.is_edited(tag, glyph.at);
            let width = width(glyph.text, column);
            column += width;
            let style = page.theme[if is_edited {
                Scope::SourceMatch
            } else {
                glyph.scope
            }];
            spans.push(Span {
                at: glyph.at,
                text: glyph.text,
                width,
                style,
            });
        }
        Rows::new(spans, page.width().into())
    }

    fn is_edited(&self, tag: ChangeTag, at: TextSize) -> bool {
        let mut edits = self.fix.edits.iter();
        match tag {
            ChangeTag::Equal => false,
            ChangeTag::Delete => edits.any(|edit| edit.range.contains(at)),
            ChangeTag::Insert => {
                let old = self.fix.backwards(TextRange::at(at, 1.into()));
                edits.any(|edit| edit.range == old && !edit.text.is_empty())
            }
        }
    }
}
