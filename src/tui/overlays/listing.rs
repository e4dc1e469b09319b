//! A command's answer that has several lines.

use crossterm::event::{KeyCode, MouseEvent};

use super::{Overlay, Response, frame, is_press};
use crate::paint::{Page, Scope, phrase, wrap_phrase};
use crate::tui::config::Key;
use crate::tui::panels::LONGEST_ROW;
use crate::tui::selection::Selection;
use crate::wording::shorten;

pub struct ListingPage {
    title: String,
    lines: Vec<String>,
    /// The selected row is the first that is shown.
    scroll: Selection,
    /// How many first rows there can be.
    positions: usize,
}

impl ListingPage {
    pub fn new(title: String, lines: &[String]) -> ListingPage {
        let lines = lines
            .iter()
            .map(|line| shorten(line, LONGEST_ROW).into_owned())
            .collect();
        ListingPage {
            title,
            lines,
            scroll: Selection::default(),
            positions: 1,
        }
    }
}

impl Overlay for ListingPage {
    fn draw(&mut self, page: &mut Page<'_>) {
        let (width, height) = (
            page.width().saturating_sub(1),
            usize::from(page.height().saturating_sub(2)),
        );
        let rows: Vec<_> = self
            .lines
            .iter()
            .flat_map(|line| wrap_phrase(phrase([(line, Scope::Ui)]), width, 2))
            .collect();
        self.positions = rows.len().saturating_sub(height) + 1;
        self.scroll.visible(rows.len(), height, 0);
        let first = self.scroll.index.min(self.positions - 1);
        let hints = [("↑↓ space", "scroll"), ("q", "close")];
        let mut body = frame(
            page,
            &self.title,
            &hints[usize::from(self.positions == 1)..],
        );
        for (y, row) in (0..).zip(rows[first..].iter().take(height)) {
            body.put_phrase(1, y, row);
        }
        if self.positions > 1 {
            page.put_right(
                0,
                &phrase([(
                    &format!(" {} of {} ", first + height, rows.len()),
                    Scope::UiFaint,
                )]),
            );
        }
    }

    fn on_key(&mut self, key: Key) -> Response {
        match key.plain() {
            Some(KeyCode::Char(' ')) if self.scroll.on_key(KeyCode::PageDown, self.positions) => {
                Response::Stay
            }
            Some(code) if self.scroll.on_key(code, self.positions) => Response::Stay,
            _ => Response::Close,
        }
    }

    fn on_mouse(&mut self, mouse: MouseEvent) -> Response {
        if is_press(mouse) {
            return Response::Close;
        }
        self.scroll.on_mouse(mouse.kind, 0, self.positions);
        Response::Stay
    }
}
