//! Drawing that is clipped to an area, and safe for any text.

use ratatui::buffer::{Buffer, Cell};
use ratatui::layout::{Position, Rect};
use ratatui::style::{Modifier, Style};
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use super::text::phrase_width;
use super::{Scope, Theme};
use crate::capabilities::Charset;
use crate::wording::printable;

/// Part of a frame.
/// Coordinates count from its own top left, and whatever falls outside it is dropped.
pub struct Page<'a> {
    frame: &'a mut Buffer,
    pub area: Rect,
    pub theme: &'a Theme,
    /// What the terminal can show. Single signs need no care, since `restrict` replaces them.
    pub charset: Charset,
}

impl<'a> Page<'a> {
    pub fn new(frame: &'a mut Buffer, theme: &'a Theme, charset: Charset) -> Page<'a> {
        let mut page = Page {
            area: frame.area,
            frame,
            theme,
            charset,
        };
        page.clear();
        page
    }

    /// `area` is in the frame's coordinates.
    pub fn within(&mut self, area: Rect) -> Page<'_> {
        let area = if area.intersects(self.area) {
            area.intersection(self.area)
        } else {
            Rect::default()
        };
        Page {
            frame: self.frame,
            area,
            theme: self.theme,
            charset: self.charset,
        }
    }

    /// The part at these coordinates of its own.
    pub fn part(&mut self, x: u16, y: u16, width: u16, height: u16) -> Page<'_> {
        self.within(Rect::new(
            self.area.x.saturating_add(x),
            self.area.y.saturating_add(y),
            width,
            height,
        ))
    }

    pub fn width(&self) -> u16 {
        self.area.width
    }

    pub fn height(&self) -> u16 {
        self.area.height
    }

    pub fn clear(&mut self) {
        let mut blank = Cell::EMPTY;
        blank.set_style(self.theme[Scope::Ui]);
        for position in self.area.positions() {
            self.frame[position].clone_from(&blank);
        }
    }

    /// Returns the column after it.
    pub fn put(&mut self, x: impl Into<i64>, y: impl Into<i64>, text: &str, scope: Scope) -> i64 {
        self.put_styled(x.into(), y.into(), text, self.theme[scope])
    }

    pub fn put_styled(&mut self, mut x: i64, y: i64, text: &str, style: Style) -> i64 {
        for grapheme in printable(text).graphemes(true) {
            let symbol = if matches!(grapheme, "\n" | "\t") {
                " "
            } else {
                grapheme
            };
            let width = symbol.width() as i64;
            if x + width > self.width().into() {
                return self.width().into();
            }
            if let Some(position) = self.position(x, y).filter(|_| width > 0) {
                for part in 0..width as u16 {
                    self.frame[(position.x + part, position.y)].reset();
                }
                self.frame[position]
                    .set_symbol(symbol)
                    .set_style(self.theme[Scope::Ui].patch(style));
            }
            x += width;
        }
        x
    }

    pub fn put_char(&mut self, x: i64, y: i64, symbol: char, scope: Scope) {
        if let Some(position) = self.position(x, y) {
            self.frame[position].reset();
            self.frame[position]
                .set_char(symbol)
                .set_style(self.theme[Scope::Ui].patch(self.theme[scope]));
        }
    }

    /// A phrase that does not fit ends in an ellipsis.
    pub fn put_phrase(
        &mut self,
        x: impl Into<i64>,
        y: impl Into<i64>,
        phrase: &[(String, Scope)],
    ) -> i64 {
        let (start, y) = (x.into(), y.into());
        let end = phrase
            .iter()
            .fold(start, |x, (text, scope)| self.put(x, y, text, *scope));
        if start + phrase_width(phrase) > self.width().into() {
            self.put_char(i64::from(self.width()) - 1, y, '…', Scope::UiFaint);
        }
        end
    }

    pub fn put_right(&mut self, y: impl Into<i64>, phrase: &[(String, Scope)]) {
        self.put_phrase(i64::from(self.width()) - phrase_width(phrase), y, phrase);
    }

    pub fn fill_row(&mut self, y: impl Into<i64>, symbol: char, scope: Scope) {
        let y = y.into();
        for x in 0..self.width() {
            self.put_char(x.into(), y, symbol, scope);
        }
    }

    /// Gives what is already drawn one even look.
    pub fn highlight(&mut self, x: i64, y: i64, width: i64, scope: Scope) {
        for position in (x..x + width)
            .filter_map(|x| self.position(x, y))
            .collect::<Vec<_>>()
        {
            self.frame[position].set_style(
                Style::reset()
                    .patch(self.theme[Scope::Ui])
                    .patch(self.theme[scope]),
            );
        }
    }

    /// Gives the whole page a scope's background, and leaves what is drawn on it.
    pub fn tint(&mut self, scope: Scope) {
        let Some(background) = self.theme[scope].bg else {
            return;
        };
        for position in self.area.positions() {
            let cell = &mut self.frame[position];
            if !cell.modifier.contains(Modifier::REVERSED) && cell.symbol() != "█" {
                cell.bg = background;
            }
        }
    }

    /// Draws keys and what they do, on the last row. Those that do not fit are left out, but never
    /// the last two.
    pub fn hints(&mut self, hints: &[(&str, &str)]) {
        let y = i64::from(self.height()) - 1;
        let width = |(key, label): &(&str, &str)| key.width() + label.width() + 3;
        let (optional, always) = hints.split_at(hints.len().saturating_sub(2));
        let mut room =
            (usize::from(self.width()) + 1).saturating_sub(always.iter().map(width).sum());
        let fitting = optional.iter().take_while(|hint| {
            room.checked_sub(width(hint))
                .map(|left| room = left)
                .is_some()
        });
        let mut x = 1;
        for (key, label) in fitting.chain(always) {
            x = self.put(x, y, key, Scope::UiKey);
            x = self.put(x + 1, y, label, Scope::Ui) + 2;
        }
    }

    fn position(&self, x: i64, y: i64) -> Option<Position> {
        let (x, y) = (u16::try_from(x).ok()?, u16::try_from(y).ok()?);
        (x < self.area.width && y < self.area.height)
            .then(|| Position::new(self.area.x + x, self.area.y + y))
    }
}
