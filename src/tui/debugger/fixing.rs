//! Shows a fix in the source, and saves it if the user agrees.

use crossterm::event::KeyCode;

use super::DebugScreen;
use super::dock::PanelId;
use crate::commands::ScreenAction;
use crate::debug::Command;
use crate::source::Diagnostic;
use crate::tui::config::Key;
use crate::tui::hint::Hint;
use crate::tui::panels::Preview;

impl DebugScreen {
    pub(super) fn show_fix(&mut self, problem: Diagnostic) {
        let line = self.session.saved().line_of(&problem);
        let Some(fix) = problem.fix else {
            return self.complain(format!(
                "robostep has no fix for this problem on line {line}"
            ));
        };
        self.pause();
        let lead = if fix.is_certain { "the fix" } else { "a guess" };
        let title = fix.title(self.session.saved().source.text());
        self.inform(format!("line {line}: {}\n{lead}: {title}", problem.message));
        self.dock.focus = PanelId::SOURCE;
        self.preview = Some(Preview::new(self.session.saved(), fix));
    }

    /// Any key closes the preview. False if the key is to do its usual work too.
    pub(super) fn on_preview_key(&mut self, key: Key) -> bool {
        let Some(preview) = self.close_preview() else {
            return false;
        };
        if key.plain() == Some(KeyCode::Enter) {
            self.execute(Command::SaveFix(preview.fix));
        }
        matches!(key.plain(), Some(KeyCode::Enter | KeyCode::Esc)) || key.is_ctrl('c')
    }

    pub(super) fn close_preview(&mut self) -> Option<Preview> {
        let preview = self.preview.take()?;
        self.message = None;
        Some(preview)
    }

    pub(super) fn preview_hints(&self) -> Vec<Hint> {
        if self.project().is_submission || self.session.is_recording() {
            return vec![Hint::key("esc", "close")];
        }
        vec![
            Hint::key("enter", "save this fix"),
            Hint::key("esc", "cancel"),
        ]
    }

    pub(super) fn fix_hints(&self) -> Vec<Hint> {
        let mut problems = self.session.saved().diagnostics.iter();
        let can_fix = problems.any(|it| it.is_error() && it.fix.is_some());
        let can_undo = self.session.can_undo_fix();
        let hints = [
            can_fix.then(|| Hint::bound(ScreenAction::ShowFix, "fix")),
            can_undo.then(|| Hint::bound(Command::UndoFix, "undo fix")),
        ];
        hints.into_iter().flatten().collect()
    }
}
