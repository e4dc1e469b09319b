//! One frame of the debugger's screen.

use ratatui::layout::Rect;

use super::DebugScreen;
use super::layout::{COLUMN, Frame, Needs, Panel};
use super::panels::Row;
use crate::paint::{Page, Scope, phrase_width, wrap};
use crate::picture;
use crate::tui::config::Keymap;

/// For the gutter, and a value or two beside a line.
const SOURCE_EXTRA: usize = 18;

impl DebugScreen {
    pub fn draw(&mut self, page: &mut Page<'_>, keymap: &Keymap) {
        if let Some(popup) = &mut self.popup {
            return popup.draw(page);
        }
        if self.recent.is_none()
            && (!self.debugger().is_moving() || self.is_playing() && self.player.is_watchable())
        {
            self.recent = Some(self.session.debugger.recent());
        }
        let message = wrap(&crate::wording::shorten(&self.message.0, 1000), page.width().saturating_sub(2));
        let needs = Needs {
            source_width: (self.debugger().program().source.widest().min(200) + SOURCE_EXTRA) as u16,
            variables: self.debugger().program().variables.len().min(100) as u16,
            sensors: self.debugger().timeline.run.world.sensors().len().clamp(6, 100) as u16,
            has_output: self.debugger().timeline.has_output(),
            message_rows: message.len() as u16,
        };
        self.layout = self.panels.arrange(page.area, &needs);
        for frame in std::mem::take(&mut self.layout.frames) {
            self.draw_frame(&mut page.within(frame.area), &frame);
        }
        for &divider in &self.layout.dividers {
            let page = &mut page.within(divider);
            (0..divider.height)
                .for_each(|y| page.put_char(0, y.into(), if y == 0 { '┬' } else { '│' }, Scope::UiRule));
        }
        self.draw_title(&mut page.within(self.layout.title));
        self.draw_timeline(&mut page.within(self.layout.timeline));
        if !self.message.0.is_empty() {
            let page = &mut page.within(self.layout.message);
            page.clear();
            (0..).zip(&message).for_each(|(y, line)| _ = page.put(1, y, line, self.message.1));
        }
        let bottom = &mut page.within(self.layout.hints);
        match &self.prompt {
            Some(prompt) => prompt.draw(bottom),
            None => bottom.hints(&self.hints(keymap)),
        }
    }

    fn draw_frame(&mut self, page: &mut Page<'_>, frame: &Frame) {
        page.fill_row(0, '─', Scope::UiRule);
        let titles: Vec<_> = frame.tabs.iter().map(|&panel| (panel, self.tab_title(panel, frame))).collect();
        // If they do not all fit, the first give way to the one that is shown.
        let shown = frame.tabs.iter().position(|&panel| panel == frame.shown).unwrap_or(0);
        let width_from = |first: usize| {
            titles[first..=shown].iter().map(|(_, title)| title.chars().count()).sum::<usize>()
        };
        let first = (0..shown).find(|&first| width_from(first) < page.width().into()).unwrap_or(shown);
        let mut x = 0;
        for (panel, title) in &titles[first..] {
            let scope = match *panel {
                panel if panel == self.panels.focus => Scope::UiFocus,
                panel if panel == frame.shown => Scope::UiTitle,
                _ => Scope::UiFaint,
            };
            let end = page.put(x, 0, title, scope);
            self.layout
                .tabs
                .push((*panel, Rect::new(page.area.x + x as u16, page.area.y, (end - x) as u16, 1)));
            x = end;
        }
        let page = &mut page.part(0, 1, u16::MAX, u16::MAX);
        self.layout.contents.push((frame.shown, page.area));
        self.camera.has_focus = self.panels.focus == Panel::World;
        match frame.shown {
            Panel::Source => self.source.draw(page, &self.session.debugger, self.recent.as_ref()),
            Panel::World => picture::draw(page, &self.session.debugger, &mut self.camera),
            panel => self.draw_list(page, panel),
        }
    }

    /// Brackets mark the focus, and an arrow the tab on top, so that neither rests on colour.
    fn tab_title(&self, panel: Panel, frame: &Frame) -> String {
        let name = self.panel_title(panel);
        match panel {
            _ if panel == self.panels.focus => format!("[{name}]"),
            _ if panel == frame.shown && frame.tabs.len() > 1 => format!("›{name} "),
            _ => format!(" {name} "),
        }
    }

    fn draw_list(&mut self, page: &mut Page<'_>, panel: Panel) {
        let mut rows = self.rows(panel);
        if panel == Panel::Sensors && needs(&rows, page.area).fold(0, u16::saturating_add) > page.width() {
            // Better no unit than a number that is cut short.
            for (text, _) in rows.iter_mut().flat_map(|row| &mut row.phrase) {
                text.truncate(text.trim_end_matches(" mm").len());
            }
        }
        if rows.is_empty() {
            page.put(1, 0, panel.if_empty(), Scope::UiFaint);
        }
        let has_focus = self.panels.focus == panel;
        let selection = &mut self.selections[panel as usize];
        if !has_focus && let Some(index) = rows.iter().rposition(|row| row.draws_the_eye) {
            selection.index = index;
        }
        let widths = if panel == Panel::Sensors { columns(&rows, page.area) } else { vec![page.width()] };
        let height = if widths.len() > 1 { rows.len().div_ceil(widths.len()) as u16 } else { page.height() };
        let visible = selection.visible(rows.len(), widths.len() * usize::from(height), 0);
        let selected = selection.selected(rows.len()).filter(|_| has_focus);
        let shift = if has_focus && widths.len() == 1 { i64::from(self.list_shift) } else { 0 };
        for (place, index) in (0..).zip(visible) {
            let (column, Row { phrase, tail, .. }) = (usize::from(place / height), &rows[index]);
            let (x, width) = (widths[..column].iter().sum(), widths[column]);
            let cell = &mut page.part(x, place % height, width, 1);
            cell.part(0, 0, width.saturating_sub(phrase_width(tail) as u16), 1).put_phrase(
                1 - shift,
                0,
                phrase,
            );
            cell.put_right(0, tail);
            if selected == Some(index) {
                cell.highlight(0, 0, width.into(), Scope::UiSelection);
            }
            self.layout.rows.push((cell.area, place));
        }
    }
}

/// The widths of as many columns as it takes to show every row, or of one if they would be too narrow.
/// They are equal unless some need more, so that they seldom move.
fn columns(rows: &[Row], area: Rect) -> Vec<u16> {
    let count = column_count(rows, area);
    if count <= 1 || count > usize::from(area.width / COLUMN) {
        return vec![area.width];
    }
    let (even, mut left) = (area.width / count as u16, area.width);
    let mut widths = Vec::new();
    for (after, need) in (0..count as u16).rev().zip(needs(rows, area)) {
        let width = need.max(even).min(left.saturating_sub(after * (COLUMN - 5)));
        widths.push(if after == 0 { left } else { width });
        left -= width;
    }
    widths
}

/// The width that each of those columns would like.
fn needs(rows: &[Row], area: Rect) -> impl Iterator<Item = u16> {
    let width = |row: &Row| (phrase_width(&row.phrase) + phrase_width(&row.tail)).min(200) as u16 + 1;
    rows.chunks(rows.len().div_ceil(column_count(rows, area)).max(1))
        .map(move |column| column.iter().map(width).max().unwrap_or(0))
}

fn column_count(rows: &[Row], area: Rect) -> usize {
    rows.len().div_ceil(area.height.max(1).into()).max(1)
}
