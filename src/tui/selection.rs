//! A selection in a list that scrolls.

use std::ops::Range;

use crossterm::event::{KeyCode, MouseEventKind};

#[derive(Clone, Copy, Default)]
pub struct Selection {
    /// The selected row. An index past the end means the last.
    pub index: usize,
    pub top: usize,
    /// How many rows were shown last time.
    height: usize,
    has_jumped: bool,
}

impl Selection {
    pub const LAST: usize = usize::MAX;

    /// Scrolls as little as it can to show the selected row and `margin` rows around it.
    pub fn visible(&mut self, len: usize, height: usize, margin: usize) -> Range<usize> {
        let index = self.index.min(len.saturating_sub(1));
        if std::mem::take(&mut self.has_jumped) && !(self.top..self.top + height).contains(&index) {
            self.top = index.saturating_sub(height / 2);
        }
        let margin = margin.min(height.saturating_sub(1) / 2);
        self.top = self
            .top
            .min(index.saturating_sub(margin))
            .max((index + margin + 1).saturating_sub(height));
        self.top = self.top.min(len.saturating_sub(height));
        self.height = height;
        self.top..(self.top + height).min(len)
    }

    /// A row that is out of sight gets centred: over a slow link, one long scroll is cheaper than
    /// many short.
    pub fn jump_to(&mut self, index: usize) {
        self.index = index;
        self.has_jumped = true;
    }

    pub fn selected(&self, len: usize) -> Option<usize> {
        len.checked_sub(1).map(|last| self.index.min(last))
    }

    /// False if it is not a key that moves.
    pub fn on_key(&mut self, code: KeyCode, len: usize) -> bool {
        let page = self.height.max(2) as isize - 1;
        let rows = match code {
            KeyCode::Up | KeyCode::Char('k') => -1,
            KeyCode::Down | KeyCode::Char('j') => 1,
            KeyCode::PageUp => -page,
            KeyCode::PageDown => page,
            KeyCode::Home | KeyCode::Char('g') => isize::MIN,
            KeyCode::End | KeyCode::Char('G') => isize::MAX,
            _ => return false,
        };
        self.shift(rows, len);
        true
    }

    /// The wheel moves the view, and the selection with it.
    /// A click selects; true if its row already was.
    pub fn on_mouse(&mut self, kind: MouseEventKind, row: u16, len: usize) -> bool {
        let rows = match kind {
            MouseEventKind::ScrollUp => -3,
            MouseEventKind::ScrollDown => 3,
            MouseEventKind::Down(_) if self.top + usize::from(row) < len => {
                let clicked = self.top + usize::from(row);
                let was_selected = self.selected(len) == Some(clicked);
                self.index = clicked;
                return was_selected;
            }
            _ => return false,
        };
        self.top = self.top.saturating_add_signed(rows);
        self.shift(rows, len);
        false
    }

    fn shift(&mut self, rows: isize, len: usize) {
        self.index = self
            .selected(len)
            .map_or(0, |index| index.saturating_add_signed(rows).min(len - 1));
    }
}
