//! Keys and the mouse. A command's key works everywhere; the rest belong to the panel that has the focus.

use crossterm::event::{KeyCode, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::layout::Panel;
use super::panels::Item;
use super::prompt::{Prompt, Purpose};
use super::{DebugScreen, Origin};
use crate::debug::commands::{Action, Front};
use crate::source::Line;
use crate::tui::app::Wish;
use crate::tui::config::{Config, Key};

/// Columns for each press of an arrow.
const SIDEWAYS: i16 = 8;

impl DebugScreen {
    pub fn on_key(&mut self, key: Key, config: &mut Config) -> Option<Wish> {
        if self.prompt.is_some() {
            return self.on_prompt_key(key, config);
        }
        if let Some(popup) = &mut self.popup {
            if popup.on_key(key) {
                return None;
            }
            self.popup = None;
            // What is typed after such a key is text, and must not run as keys.
            let opens_prompt = config.keymap.command(key).is_some_and(|command| {
                matches!(command.action, Action::Front(Front::Prompt | Front::Search))
            });
            if !opens_prompt {
                return None;
            }
        }
        if key.is_ctrl('c') && !self.debugger().is_moving() {
            return Some(Wish::Quit);
        }
        if let Some(command) = config.keymap.command(key) {
            if command.arguments.starts_with(|first| first != '[') {
                self.type_command(&format!("{} ", command.name));
                return None;
            }
            return self.run(command, "", config);
        }
        if let Some(hint) = key.layout_hint() {
            self.complain(hint);
        }
        match key.plain() {
            _ if key.is_ctrl('c') => self.pause(),
            Some(KeyCode::Esc) => return self.escape(),
            Some(code) => self.on_panel_key(key, code),
            None => {}
        }
        None
    }

    /// Undoes one thing at a time, and at last leaves for the list that the program was opened from.
    fn escape(&mut self) -> Option<Wish> {
        if self.debugger().is_moving() {
            self.pause();
        } else if self.panels.is_zoomed || self.panels.focus != Panel::Source {
            self.panels.is_zoomed = false;
            self.panels.focus(Panel::Source);
        } else if !self.source.forget_search() && !matches!(self.origin, Origin::CommandLine(_)) {
            return Some(Wish::Back);
        }
        self.inform("");
        None
    }

    fn on_panel_key(&mut self, key: Key, code: KeyCode) {
        let sideways = match code {
            KeyCode::Left | KeyCode::Char('h') => -SIDEWAYS,
            KeyCode::Right | KeyCode::Char('l') => SIDEWAYS,
            _ => 0,
        };
        let debugger = &mut self.session.debugger;
        match self.panels.focus {
            Panel::Source => {
                self.source.scroll_sideways(sideways);
                self.source.lines.on_key(key, debugger.program().source.line_count());
                debugger.cursor = Line::from_index(self.source.lines.index);
            }
            Panel::World if code == KeyCode::Enter => self.ask_why(),
            Panel::World => drop(self.camera.on_key(code, &debugger.timeline.run.world)),
            panel => {
                self.list_shift = self.list_shift.saturating_add_signed(sideways);
                let len = self.rows(panel).len();
                if !self.selections[panel as usize].on_key(key, len) {
                    self.on_item_key(code);
                }
            }
        }
    }

    fn on_item_key(&mut self, code: KeyCode) {
        let is_delete = matches!(code, KeyCode::Delete | KeyCode::Backspace);
        let arguments =
            |command: String, label: &str| Some(Prompt::new(Purpose::Arguments(command), label, ""));
        match (self.selected_item(), code) {
            (Some(Item::Variable(name)), KeyCode::Enter) => {
                self.prompt = arguments(format!("set {name} ="), &format!("set {name} = "))
            }
            (Some(Item::Variable(name)), KeyCode::Char('a')) => drop(self.run_line(&format!("watch {name}"))),
            (Some(Item::Display(text)), _) if is_delete => drop(self.run_line(&format!("undisplay {text}"))),
            (Some(Item::Frame(depth)), KeyCode::Enter) => {
                self.session.debugger.select_depth(depth);
                self.follow_run();
            }
            (Some(Item::Sensor(id)), KeyCode::Enter) => {
                self.prompt =
                    arguments(format!("sensor {id}"), &format!("hold sensor {id} at (a number, or auto): "));
            }
            (Some(Item::Sensor(id)), _) if is_delete => drop(self.run_line(&format!("sensor {id} auto"))),
            (Some(Item::Step(_)), KeyCode::Enter) => self.ask_why(),
            (Some(Item::Breakpoint(_)), KeyCode::Enter) => self.edit_break(),
            (Some(Item::Breakpoint(id)), KeyCode::Char('i')) => {
                self.prompt = arguments(format!("ignore {id}"), "hits to ignore: ")
            }
            (Some(Item::Breakpoint(id)), KeyCode::Char('v')) => self.edit_expression(id),
            (Some(Item::Breakpoint(id)), _) if is_delete => drop(self.run_line(&format!("delete {id}"))),
            (Some(Item::Problem(line)), KeyCode::Enter) => {
                self.panels.focus(Panel::Source);
                self.move_cursor(line);
            }
            (_, KeyCode::Char('a')) if self.panels.focus == Panel::Breakpoints => {
                self.prompt = arguments("watch".to_owned(), "watch: ")
            }
            (_, KeyCode::Char('m')) if self.panels.has(Panel::Messages) => {
                self.prompt = arguments("send".to_owned(), "send as the master: ")
            }
            _ => {}
        }
    }

    pub fn on_mouse(&mut self, mouse: MouseEvent) {
        let (at, kind) = (Position::new(mouse.column, mouse.row), mouse.kind);
        if let Some(popup) = &mut self.popup {
            if !popup.on_mouse(kind) {
                self.popup = None;
            }
            return;
        }
        let is_click = kind == MouseEventKind::Down(MouseButton::Left);
        self.is_scrubbing = if is_click {
            self.layout.timeline.contains(at)
        } else {
            self.is_scrubbing && matches!(kind, MouseEventKind::Drag(_))
        };
        if self.is_scrubbing {
            return self.go_to(self.layout.track.step_at(at.x));
        }
        if let Some(&(panel, _)) = self.layout.tabs.iter().find(|(_, area)| is_click && area.contains(at)) {
            return self.panels.focus(panel);
        }
        let Some(&(panel, area)) = self.layout.contents.iter().find(|(_, area)| area.contains(at)) else {
            return;
        };
        let had_focus = self.panels.focus == panel;
        if is_click
            || panel != Panel::Source && matches!(kind, MouseEventKind::ScrollUp | MouseEventKind::ScrollDown)
        {
            self.panels.focus(panel);
        }
        let at = Position::new(at.x - area.x, at.y - area.y);
        let debugger = &mut self.session.debugger;
        match (panel, kind) {
            (Panel::Source, MouseEventKind::ScrollLeft) => self.source.scroll_sideways(-SIDEWAYS),
            (Panel::Source, MouseEventKind::ScrollRight) => self.source.scroll_sideways(SIDEWAYS),
            (Panel::Source, _) => {
                let (clicked, lines) =
                    (self.source.lines.top + usize::from(at.y), debugger.program().source.line_count());
                self.source.lines.on_mouse(kind, at.y, lines);
                debugger.cursor = Line::from_index(self.source.lines.index);
                if is_click && at.x < self.source.gutter && clicked < lines {
                    self.toggle_break();
                }
            }
            (Panel::World, MouseEventKind::ScrollUp) => drop(self.camera.zoom_by(1)),
            (Panel::World, MouseEventKind::ScrollDown) => drop(self.camera.zoom_by(-1)),
            (Panel::World, _) if is_click => self.camera.click(at, &debugger.timeline.run.world),
            (Panel::World, _) => {}
            _ => {
                let len = self.rows(panel).len();
                let on_screen = Position::new(mouse.column, mouse.row);
                let row = self
                    .layout
                    .rows
                    .iter()
                    .find(|(area, _)| area.contains(on_screen))
                    .map_or(u16::MAX, |&(_, row)| row);
                if self.selections[panel as usize].on_mouse(kind, row, len) && had_focus {
                    self.on_item_key(KeyCode::Enter);
                }
            }
        }
    }
}
