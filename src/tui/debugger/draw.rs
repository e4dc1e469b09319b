//! One frame of the debugger's screen.

use ratatui::layout::Rect;

use super::DebugScreen;
use super::layout::{Frame, Needs, Panel};
use super::panels::Row;
use crate::tui::config::{Keymap, Scope};
use crate::tui::paint::{Page, wrap};
use crate::tui::world;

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
        let message = wrap(&crate::source::shorten(&self.message.0, 1000), page.width().saturating_sub(2));
        let needs = Needs {
            source_width: (self.debugger().program().source.widest().min(200) + SOURCE_EXTRA) as u16,
            sensors: self.debugger().timeline.run.world.sensors().len().clamp(6, 100) as u16,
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
            Panel::World => world::draw(page, &self.session.debugger, &mut self.camera),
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
        let rows = self.rows(panel);
        if rows.is_empty() {
            page.put(1, 0, panel.if_empty(), Scope::UiFaint);
        }
        let has_focus = self.panels.focus == panel;
        let selection = &mut self.selections[panel as usize];
        if !has_focus && let Some(index) = rows.iter().rposition(|row| row.draws_the_eye) {
            selection.index = index;
        }
        let (columns, height) = panel.grid(rows.len(), page.area);
        let visible = selection.visible(rows.len(), usize::from(columns) * usize::from(height), 0);
        let (selected, width) =
            (selection.selected(rows.len()).filter(|_| has_focus), page.width() / columns);
        for (place, index) in (0..).zip(visible) {
            let cell = &mut page.part(place / height * width, place % height, width, 1);
            let Row { phrase, tail, .. } = &rows[index];
            let shift = if has_focus && columns == 1 { i64::from(self.list_shift) } else { 0 };
            let tail_width = crate::tui::paint::phrase_width(tail) as u16;
            cell.part(0, 0, width.saturating_sub(tail_width), 1).put_phrase(1 - shift, 0, phrase);
            cell.put_right(0, tail);
            if selected == Some(index) {
                cell.highlight(0, 0, width.into(), Scope::UiSelection);
            }
        }
    }
}
