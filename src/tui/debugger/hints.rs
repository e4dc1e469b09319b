//! The bottom line: the keys that apply now, the most useful first.

use super::DebugScreen;
use super::dock::PanelId;
use crate::commands::{Action, ScreenAction};
use crate::debug::Direction::{self, Backwards, Forwards};
use crate::debug::{Command, Difference, Position, Repeat, Status, Stride};
use crate::tui::hint::Hint;
use crate::tui::screen::OpenedFrom;

impl DebugScreen {
    pub(super) fn hints(&self) -> Vec<Hint> {
        if self.preview.is_some() {
            return self.preview_hints();
        }
        let mut hints = match self.offer {
            Some(_) => self.offer_hints(),
            None => self.panel_hints(),
        };
        let is_plain = hints.is_empty() || self.offer.is_some();
        if is_plain && !self.view().is_moving() {
            hints.extend(self.occasional_hints());
        }
        if !self.view().awaits_decision() {
            hints.extend(self.run_hints());
        }
        if matches!(self.opened_from, OpenedFrom::Picker(_)) && !self.view().is_moving() {
            hints.push(Hint::key("esc", "samples"));
        }
        hints.extend([
            Hint::bound(Action::Help(None), "help"),
            Hint::bound(Action::Quit, "quit"),
        ]);
        hints
    }

    fn offer_hints(&self) -> Vec<Hint> {
        let other = if self.view().awaits_decision() {
            Hint::bound(Command::Restart, "start again")
        } else {
            Hint::key("esc", "start afresh")
        };
        vec![Hint::key("enter", "resume"), other]
    }

    fn panel_hints(&self) -> Vec<Hint> {
        if self.dock.focus == PanelId::SOURCE
            && self.layout.panes.len() == 1
            && self.tab_areas.len() > 1
        {
            return vec![next_panel()];
        }
        let (panel, cx) = self.dock.get(self.dock.focus, self.run_state());
        panel.hints(cx)
    }

    /// The keys that matter only now and then, and so come first when they do.
    fn occasional_hints(&self) -> Vec<Hint> {
        let mut hints = self.fix_hints();
        if self.view().awaits_confirmation() {
            hints.push(Hint::bound(Command::Confirm(Position::Pictured), "confirm"));
        } else if self.view().can_remedy() {
            hints.extend([
                Hint::key(":retry", "send again"),
                Hint::key(":skip", "go on"),
            ]);
        }
        if matches!(self.view().difference(), Some(Difference::At(..))) {
            hints.push(Hint::bound(Command::Difference, "what changed"));
        }
        if matches!(self.opened_from, OpenedFrom::Class(_)) {
            hints.push(Hint::key("esc", "class"));
            hints.push(Hint::bound(ScreenAction::Student(Forwards), "next student"));
            hints.push(Hint::bound(ScreenAction::NextWorld, "next world"));
        }
        hints
    }

    fn run_hints(&self) -> Vec<Hint> {
        let pause = Hint::bound(ScreenAction::Play(Forwards), "pause");
        let back = movement(Backwards, Stride::Step, "back");
        let toggle_break = Hint::bound(ScreenAction::ToggleBreak, "break");
        let why = Hint::bound(ScreenAction::AskWhy, "why");
        let edit = if self.session.is_recording() {
            Hint::key(":extract", "edit")
        } else {
            Hint::bound(ScreenAction::Edit, "edit")
        };
        let command = Hint::bound(ScreenAction::Prompt, "command");
        match self.view().status() {
            _ if self.playing().is_some() => vec![
                pause,
                Hint::bound(ScreenAction::Faster, "faster"),
                Hint::bound(ScreenAction::Slower, "slower"),
                toggle_break,
            ],
            _ if self.view().is_moving() => vec![pause],
            Status::Finished | Status::Fault | Status::Endless => vec![
                back,
                why,
                Hint::bound(Command::Restart, "restart"),
                edit,
                Hint::bound(ScreenAction::Play(Backwards), "rewind"),
                next_panel(),
                command,
            ],
            _ => vec![
                movement(Forwards, Stride::Step, "step"),
                back,
                movement(Forwards, Stride::Next, "next"),
                movement(Forwards, Stride::Continue, "continue"),
                Hint::bound(ScreenAction::Play(Forwards), "play"),
                toggle_break,
                why,
                Hint::bound(Command::Part(Forwards), "part"),
                movement(Forwards, Stride::Finish, "finish"),
                next_panel(),
                edit,
                command,
            ],
        }
    }
}

fn movement(direction: Direction, stride: Stride, label: &'static str) -> Hint {
    Hint::bound(Command::Move(direction, Repeat::once(stride)), label)
}

fn next_panel() -> Hint {
    Hint::bound(ScreenAction::CyclePanels(Forwards), "panel")
}
