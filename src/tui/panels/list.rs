//! A panel that is a list of rows. The scrolling and the selection are done here, once.

use crossterm::event::KeyCode;
use ratatui::layout::{Rect, Size};

use super::panel::{Context, Effect, Mouse, Panel, Placement};
use crate::commands::ScreenAction;
use crate::paint::{Page, Phrase, Scope, phrase_width, wrap_phrase};
use crate::tui::hint::Hint;
use crate::tui::selection::Selection;

/// The most characters of a row that are worth wrapping.
pub const LONGEST_ROW: usize = 4_000;

/// The short way to a [`Panel`], for one that is a list.
pub trait List {
    /// What a row stands for, which is what keys act on.
    type Item: Clone;

    const IF_EMPTY: &str = "none";

    /// Whether the last row is selected whenever the run moves.
    const IS_LOG: bool = false;

    fn title(&self, cx: Context<'_>) -> String;

    fn rows(&self, space: Space, cx: Context<'_>) -> Vec<Row<Self::Item>>;

    fn placement(&self, _cx: Context<'_>) -> Placement {
        Placement::default()
    }

    /// The widths of the columns that the rows are dealt into.
    fn columns(&self, _rows: &[Row<Self::Item>], size: Size) -> Vec<u16> {
        vec![size.width]
    }

    /// Takes a key that does not move the selection.
    /// A second click is Enter, and Backspace is Delete.
    fn on_key(
        &self,
        _code: KeyCode,
        _selected: Option<Self::Item>,
        _cx: Context<'_>,
    ) -> Option<Effect> {
        None
    }

    fn on_action(
        &self,
        _action: &ScreenAction,
        _selected: Option<Self::Item>,
        _cx: Context<'_>,
    ) -> Option<Effect> {
        None
    }

    fn on_shortcut(&self, _code: KeyCode) -> Option<Effect> {
        None
    }

    fn hints(&self, _cx: Context<'_>) -> Vec<Hint> {
        Vec::new()
    }
}

#[derive(Clone, Copy)]
pub struct Space {
    pub size: Size,
    /// How many rows of a long list are worth making.
    pub most_rows: usize,
}

pub struct Row<Item> {
    pub phrase: Phrase,
    /// Set against the right edge.
    pub tail: Phrase,
    pub item: Option<Item>,
    /// A panel without the focus scrolls to show the last such row.
    pub is_notable: bool,
    /// How far the rest of a row is set in, when it has to wrap.
    pub indent: usize,
}

pub struct ListPanel<L> {
    list: L,
    selection: Selection,
    /// The panel's size in the last frame.
    size: Size,
    /// Where each row was in the last frame, from the first that was shown.
    row_areas: Vec<Rect>,
}

/// A title, with a number after it unless that is 0.
pub fn counted(title: &str, count: usize) -> String {
    if count > 0 {
        format!("{title} {count}")
    } else {
        title.to_owned()
    }
}

impl<Item> Row<Item> {
    pub fn new(phrase: Phrase, item: Option<Item>) -> Row<Item> {
        Row {
            phrase,
            tail: Vec::new(),
            item,
            is_notable: false,
            indent: 2,
        }
    }
}

impl<L: List + 'static> ListPanel<L> {
    pub fn boxed(list: L) -> Box<dyn Panel> {
        let size = Size::new(80, 24);
        Box::new(ListPanel {
            list,
            selection: Selection::default(),

            size,
            row_areas: Vec::new(),
        })
    }
}

impl<L: List> ListPanel<L> {
    fn rows(&self, cx: Context<'_>) -> Vec<Row<L::Item>> {
        self.rows_and_columns(cx).0
    }

    /// The list's rows, and its columns' widths. In a single column, a long row becomes several.
    fn rows_and_columns(&self, cx: Context<'_>) -> (Vec<Row<L::Item>>, Vec<u16>) {
        // Only a panel with the focus can be scrolled through.
        let most_rows = if cx.has_focus {
            2_000
        } else {
            usize::from(self.size.height).max(30)
        };
        let rows = self.list.rows(
            Space {
                size: self.size,
                most_rows,
            },
            cx,
        );
        let widths = self.list.columns(&rows, self.size);
        if widths.len() > 1 {
            return (rows, widths);
        }
        let mut wrapped = Vec::new();
        for Row {
            phrase,
            mut tail,
            item,
            is_notable,
            indent,
        } in rows
        {
            let width = self
                .size
                .width
                .saturating_sub(1 + phrase_width(&tail) as u16);
            for (index, phrase) in wrap_phrase(phrase, width, indent).into_iter().enumerate() {
                // Of a row that is taller than the panel, the start is what to show.
                let is_notable = is_notable && index < self.size.height.into();
                wrapped.push(Row {
                    phrase,
                    tail: std::mem::take(&mut tail),
                    item: item.clone(),
                    is_notable,
                    indent,
                });
            }
        }
        (wrapped, widths)
    }

    fn selected(&self, mut rows: Vec<Row<L::Item>>) -> Option<L::Item> {
        rows.swap_remove(self.selection.selected(rows.len())?).item
    }
}

impl<L: List> Panel for ListPanel<L> {
    fn title(&self, cx: Context<'_>) -> String {
        self.list.title(cx)
    }

    fn placement(&self, cx: Context<'_>) -> Placement {
        self.list.placement(cx)
    }

    fn draw(&mut self, page: &mut Page<'_>, cx: Context<'_>) {
        self.size = page.area.as_size();
        let (rows, widths) = self.rows_and_columns(cx);
        if rows.is_empty() {
            page.put(1, 0, L::IF_EMPTY, Scope::UiFaint);
        }
        if !cx.has_focus
            && let Some(index) = rows.iter().rposition(|row| row.is_notable)
        {
            self.selection.index = index;
        }
        let height = if widths.len() > 1 {
            rows.len().div_ceil(widths.len()) as u16
        } else {
            page.height()
        };
        let visible = self
            .selection
            .visible(rows.len(), widths.len() * usize::from(height), 0);
        let selected = self.selection.selected(rows.len()).filter(|_| cx.has_focus);
        self.row_areas.clear();
        for (place, index) in (0..).zip(visible) {
            let column = usize::from(place / height);
            let area = Rect::new(
                widths[..column].iter().sum(),
                place % height,
                widths[column],
                1,
            );
            let Row { phrase, tail, .. } = &rows[index];
            let row = &mut page.part(area.x, area.y, area.width, 1);
            let before_tail = area.width.saturating_sub(phrase_width(tail) as u16);
            row.part(0, 0, before_tail, 1).put_phrase(1, 0, phrase);
            row.put_right(0, tail);
            if selected == Some(index) {
                row.highlight(0, 0, area.width.into(), Scope::UiSelection);
            }
            self.row_areas.push(area);
        }
    }

    fn on_key(&mut self, code: KeyCode, cx: Context<'_>) -> Option<Effect> {
        let rows = self.rows(cx);
        if self.selection.on_key(code, rows.len()) {
            return None;
        }
        let code = if code == KeyCode::Backspace {
            KeyCode::Delete
        } else {
            code
        };
        self.list.on_key(code, self.selected(rows), cx)
    }

    fn on_mouse(&mut self, mouse: Mouse, cx: Context<'_>) -> Option<Effect> {
        let rows = self.rows(cx);
        let row = self
            .row_areas
            .iter()
            .position(|area| area.contains(mouse.at));
        let was_selected = self.selection.on_mouse(
            mouse.kind,
            row.map_or(u16::MAX, |row| row as u16),
            rows.len(),
        );
        if was_selected && mouse.had_focus {
            self.list.on_key(KeyCode::Enter, self.selected(rows), cx)
        } else {
            None
        }
    }

    fn hints(&self, cx: Context<'_>) -> Vec<Hint> {
        self.list.hints(cx)
    }

    fn on_action(&self, action: &ScreenAction, cx: Context<'_>) -> Option<Effect> {
        self.list
            .on_action(action, self.selected(self.rows(cx)), cx)
    }

    fn on_shortcut(&self, code: KeyCode) -> Option<Effect> {
        self.list.on_shortcut(code)
    }

    fn follow_run(&mut self, _cx: Context<'_>) {
        if L::IS_LOG {
            self.selection.index = Selection::LAST;
        }
    }
}
