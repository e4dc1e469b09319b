//! Keys and the mouse.
//! A command's key works everywhere; the rest belong to the panel that has the focus.

use crossterm::event::{KeyCode, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::dock::PanelId;
use super::{DebugScreen, Drag};
use crate::commands::{Action, ScreenAction};
use crate::debug::Command;
use crate::robot::Input;
use crate::tui::config::{Config, Key, KeyBinding};
use crate::tui::deadman::KeyArrival;
use crate::tui::overlays::Response;
use crate::tui::panels::Mouse;
use crate::tui::screen::{AppCommand, OpenedFrom};

impl DebugScreen {
    pub fn on_key(
        &mut self,
        key: Key,
        arrival: KeyArrival,
        config: &mut Config,
    ) -> Option<AppCommand> {
        if self.on_robot_key(key, arrival, &config.keymap) {
            return None;
        }
        if self.on_preview_key(key) {
            return None;
        }
        if let Some(prompt) = self.prompt.take() {
            return self.on_prompt_key(prompt, key, config);
        }
        if let Some((letter, overlay)) = self.closed.take()
            && key.plain() == Some(KeyCode::Char(letter))
        {
            self.overlay = Some(overlay);
        }
        let binding = config.keymap.get(key);
        if let Some(overlay) = &mut self.overlay {
            match overlay.on_key(key) {
                // What is typed after such a key is text, and must not run as keys.
                Response::Close if binding.is_some_and(opens_prompt) => self.overlay = None,
                response => return self.on_response(response, config),
            }
        }
        if self.offer.is_some() && key.plain() == Some(KeyCode::Enter) {
            self.execute(Command::Resume);
            self.pass_over_offer();
            return None;
        }
        if key.is_ctrl('c') && !self.view().is_moving() {
            return Some(AppCommand::Quit);
        }
        if let Some(hint) = key.layout_hint().filter(|_| binding.is_none()) {
            self.complain(hint);
        }
        match (binding, key.plain()) {
            (
                Some(KeyBinding {
                    action: Some(action),
                    ..
                }),
                _,
            ) => {
                return self.perform(action.clone(), config);
            }
            (Some(KeyBinding { spec, .. }), _) => self.type_command(&format!("{} ", spec.name)),
            _ if key.is_ctrl('c') => self.pause(),
            (None, Some(KeyCode::Esc)) => return self.escape(),
            (None, Some(code)) => self.on_panel_key(code),
            (None, None) => {}
        }
        None
    }

    pub fn on_mouse(&mut self, event: MouseEvent, config: &mut Config) -> Option<AppCommand> {
        let (at, kind) = (Position::new(event.column, event.row), event.kind);
        let is_click = kind == MouseEventKind::Down(MouseButton::Left);
        if is_click {
            self.note_input(Input::Key { is_repeat: false });
        }
        if let Some(overlay) = &mut self.overlay {
            let response = overlay.on_mouse(event);
            return self.on_response(response, config);
        }
        if is_click {
            self.close_preview();
            self.drag = self.drag_at(at);
        }
        if let Some(drag) = self.drag {
            self.on_drag(drag, kind, at);
        } else if let Some(id) = self.tab_at(at).filter(|_| is_click) {
            let (dock, run_state) = self.dock_mut();
            dock.focus(id, run_state);
        } else if let Some(pane) = self
            .layout
            .panes
            .iter()
            .find(|pane| pane.contents().contains(at))
        {
            let at = Position::new(at.x - pane.contents().x, at.y - pane.contents().y);
            self.on_panel_mouse(
                pane.shown,
                Mouse {
                    kind,
                    at,
                    had_focus: self.dock.focus == pane.shown,
                },
            );
        }
        None
    }

    fn on_response(&mut self, response: Response, config: &mut Config) -> Option<AppCommand> {
        let overlay = self.overlay.take()?;
        match response {
            Response::Stay => self.overlay = Some(overlay),
            Response::Close => {}
            Response::CloseUnless(letter) => self.closed = Some((letter, overlay)),
            Response::Perform(action) => return self.perform(action, config),
            Response::Type(spec) => self.type_command(&format!("{} ", spec.name)),
        }
        None
    }

    fn tab_at(&self, at: Position) -> Option<PanelId> {
        self.tab_areas
            .iter()
            .find(|(_, area)| area.contains(at))
            .map(|&(id, _)| id)
    }

    /// What a press of the mouse takes hold of.
    fn drag_at(&self, at: Position) -> Option<Drag> {
        if self.layout.timeline.contains(at) {
            return Some(Drag::Timeline);
        }
        let handle = self
            .layout
            .handles
            .iter()
            .find(|handle| handle.line.contains(at));
        handle
            .filter(|_| self.tab_at(at).is_none())
            .copied()
            .map(Drag::Split)
    }

    fn on_drag(&mut self, drag: Drag, kind: MouseEventKind, at: Position) {
        match (drag, kind) {
            (Drag::Timeline, MouseEventKind::Down(MouseButton::Left) | MouseEventKind::Drag(_)) => {
                _ = self.execute(Command::Goto(self.track.step_at(at.x)))
            }
            (Drag::Timeline, _) => self.drag = None,
            (Drag::Split(_), MouseEventKind::Down(MouseButton::Left)) => {}
            (Drag::Split(handle), MouseEventKind::Drag(_)) => self.drag_split(handle, at),
            (Drag::Split(_), _) => {
                self.drag = None;
                self.save_splits();
            }
        }
    }

    /// Undoes one thing at a time, and at last leaves for the list that the program was opened
    /// from.
    fn escape(&mut self) -> Option<AppCommand> {
        if self.view().is_moving() {
            self.pause();
        } else if self.dock.is_zoomed || self.dock.focus != PanelId::SOURCE {
            self.dock.is_zoomed = false;
            self.dock.focus = PanelId::SOURCE;
        } else if self.offer.is_some() && !self.view().awaits_decision() {
            self.offer = None;
        } else if !self.dock.source.forget_search()
            && !matches!(self.opened_from, OpenedFrom::CommandLine(_))
            // A second Esc that was meant for the robot must not close the run.
            && !self.view().is_start_denied()
            && !self.view().may_be_runaway()
        {
            return Some(AppCommand::Back);
        }
        self.message = None;
        None
    }

    fn on_panel_key(&mut self, code: KeyCode) {
        let (dock, run_state) = self.dock_mut();
        let (panel, cx) = dock.get_mut(dock.focus, run_state);
        let mut effect = panel.on_key(code, cx);
        // Most stray keys are pressed in the source, where they should do nothing.
        if effect.is_none() && dock.focus != PanelId::SOURCE {
            effect = dock
                .ids()
                .find_map(|id| dock.get(id, run_state).0.on_shortcut(code));
        }
        if let Some(effect) = effect {
            self.apply(effect);
        }
    }

    fn on_panel_mouse(&mut self, id: PanelId, mouse: Mouse) {
        let (dock, run_state) = self.dock_mut();
        let is_wheel = matches!(
            mouse.kind,
            MouseEventKind::ScrollUp | MouseEventKind::ScrollDown
        );
        if mouse.is_click() || is_wheel && id != PanelId::SOURCE {
            dock.focus(id, run_state);
        }
        let (panel, cx) = dock.get_mut(id, run_state);
        if let Some(effect) = panel.on_mouse(mouse, cx) {
            self.apply(effect);
        }
    }
}

fn opens_prompt(binding: &KeyBinding) -> bool {
    matches!(
        binding.action,
        Some(Action::Screen(
            ScreenAction::Prompt | ScreenAction::Search(_)
        ))
    )
}
