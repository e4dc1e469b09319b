//! One frame of the debugger's screen.

use std::time::Duration;

use ratatui::layout::Rect;

use super::dock::{PanelId, RunState};
use super::layout::{Layout, Pane};
use super::{DebugScreen, Message, scrubber};
use crate::paint::{Page, Scope, wrap};
use crate::tui::config::Keymap;
use crate::wording::shorten;

impl DebugScreen {
    /// `countdown` is how long a real robot may still move without a key.
    pub fn draw(&mut self, page: &mut Page<'_>, keymap: &Keymap, countdown: Option<Duration>) {
        let notices = self.robot_notices(countdown);
        if let Some(overlay) = &mut self.overlay {
            overlay.draw(page);
            let rows = rows_of(&notices, page.width());
            let height = rows.len() as u16;
            let top = page.height().saturating_sub(height + 1);
            return draw_rows(&mut page.part(0, top, page.width(), height), &rows);
        }
        if self.recent.is_none() && (!self.view().is_moving() || self.is_playing_slowly()) {
            self.recent = Some(self.session.debugger.recent());
        }
        let rows = rows_of(
            notices.iter().chain(&self.offer).chain(&self.message),
            page.width(),
        );
        let layout = Layout::new(page.area, rows.len() as u16, &self.dock, self.run_state());
        self.tab_areas.clear();
        for pane in &layout.panes {
            self.draw_tabs(&mut page.within(pane.area), pane);
            if let (Some(preview), PanelId::SOURCE) = (&self.preview, pane.shown) {
                preview.draw(&mut page.within(pane.contents()));
                continue;
            }
            let run_state = RunState {
                session: &self.session,
                recent: self.recent.as_ref(),
            };
            let (panel, cx) = self.dock.get_mut(pane.shown, run_state);
            panel.draw(&mut page.within(pane.contents()), cx);
        }
        for &divider in &layout.dividers {
            let page = &mut page.within(divider);
            for y in 0..divider.height {
                page.put_char(0, y.into(), if y == 0 { '┬' } else { '│' }, Scope::UiRule);
            }
        }
        self.draw_title(&mut page.within(layout.title));
        self.track = scrubber::draw(&mut page.within(layout.timeline), self.view());
        draw_rows(&mut page.within(layout.message), &rows);
        let bottom = &mut page.within(layout.hints);
        self.layout = layout;
        match &self.prompt {
            Some(prompt) => prompt.draw(bottom),
            None => {
                let mut shown = Vec::new();
                for hint in self.hints().iter().filter_map(|hint| hint.resolve(keymap)) {
                    if !shown.contains(&hint) {
                        shown.push(hint);
                    }
                }
                let shown: Vec<_> = shown
                    .iter()
                    .map(|(key, label)| (key.as_str(), *label))
                    .collect();
                bottom.hints(&shown);
            }
        }
    }

    fn draw_tabs(&mut self, page: &mut Page<'_>, pane: &Pane) {
        page.fill_row(0, '─', Scope::UiRule);
        let mut titles: Vec<_> = pane
            .tabs
            .iter()
            .map(|&id| self.tab_title(id, pane))
            .collect();
        if titles
            .iter()
            .map(|(title, _)| title.chars().count())
            .sum::<usize>()
            > page.width().into()
        {
            for (title, _) in &mut titles {
                title.truncate(title.trim_end().len());
            }
        }
        // If they still do not all fit, the first give way to the one that is shown.
        let shown = pane
            .tabs
            .iter()
            .position(|&id| id == pane.shown)
            .unwrap_or(0);
        let width_from = |first: usize| {
            titles[first..=shown]
                .iter()
                .map(|(title, _)| title.chars().count())
                .sum::<usize>()
        };
        let first = (0..shown)
            .find(|&first| width_from(first) < page.width().into())
            .unwrap_or(shown);
        let mut x = 0;
        for (&id, (title, scope)) in pane.tabs.iter().zip(&titles).skip(first) {
            let end = page.put_phrase(x, 0, &[(title.clone(), *scope)]);
            self.tab_areas.push((
                id,
                Rect::new(page.area.x + x as u16, page.area.y, (end - x) as u16, 1),
            ));
            x = end;
        }
    }

    /// Brackets mark the focus, and an arrow the tab on top, so that neither rests on colour.
    fn tab_title(&self, id: PanelId, pane: &Pane) -> (String, Scope) {
        let (panel, cx) = self.dock.get(id, self.run_state());
        let name = panel.title(cx);
        if cx.has_focus {
            (format!("[{name}]"), Scope::UiFocus)
        } else if id != pane.shown {
            (format!(" {name} "), Scope::UiFaint)
        } else if pane.tabs.len() > 1 {
            (format!("›{name} "), Scope::UiTitle)
        } else {
            (format!(" {name} "), Scope::UiTitle)
        }
    }
}

fn rows_of<'a>(
    messages: impl IntoIterator<Item = &'a Message>,
    width: u16,
) -> Vec<(String, Scope)> {
    let mut rows = Vec::new();
    for message in messages {
        let lines = wrap(&shorten(&message.text, 1000), width.saturating_sub(2));
        rows.extend(lines.into_iter().map(|line| (line, message.scope)));
    }
    rows
}

fn draw_rows(page: &mut Page<'_>, rows: &[(String, Scope)]) {
    if rows.is_empty() {
        return;
    }
    page.clear();
    for (y, (line, scope)) in (0..).zip(rows) {
        page.put(1, y, line, *scope);
    }
}
