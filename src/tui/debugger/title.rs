//! The top line: the file, the state of the run, and its step.

use super::DebugScreen;
use crate::debug::{Direction, State, Status};
use crate::paint::{Page, Scope, phrase, phrase_width};
use crate::robot::Alarm;
use crate::tui::screen::OpenedFrom;
use crate::wording::shorten;

impl DebugScreen {
    pub(super) fn draw_title(&self, page: &mut Page<'_>) {
        let view = self.view();
        let (robot, robot_scope) = self.robot();
        let name = format!(
            " {}",
            shorten(&self.file_name(), usize::from(page.width() / 3))
        );
        let language = format!(" · {} · ", view.program().language.name);
        let (state, scope) = self.state();
        let left = phrase([
            (&*robot, robot_scope),
            (&name, Scope::UiTitle),
            (&language, Scope::UiFaint),
            (&state, scope),
        ]);
        let file = if self.session.is_behind() {
            (" · saved file has errors", Scope::UiBad)
        } else if view.difference().is_some() {
            (" · reloaded", Scope::UiFaint)
        } else {
            ("", Scope::Ui)
        };
        let right = phrase([
            (&format!(" step {}", view.step()), Scope::Ui),
            file,
            (" ", Scope::Ui),
        ]);
        page.part(
            0,
            0,
            page.width().saturating_sub(phrase_width(&right) as u16),
            1,
        )
        .put_phrase(0, 0, &left);
        page.put_right(0, &right);
    }

    /// Whether this is a recording or has a real robot, whether going on would move it, and what is wrong with it.
    fn robot(&self) -> (String, Scope) {
        let view = self.view();
        let trouble = match view.alarms().first() {
            Some(Alarm::StopUnanswered) => ", NOT STOPPED",
            Some(Alarm::Lost(_)) => ", LINK LOST",
            None => "",
        };
        match view.link() {
            None if view.owner().is_some() && view.has_real_robot() => {
                (" LOOKING ON ".to_owned(), Scope::UiFocus)
            }
            None if view.owner().is_some() => (" SIMULATED ".to_owned(), Scope::UiFocus),
            None if view.has_real_robot() => (" RECORDED ROBOT ".to_owned(), Scope::UiFocus),
            None if self.session.is_recording() => (" RECORDING ".to_owned(), Scope::UiFocus),
            None => (String::new(), Scope::Ui),
            Some(_) if !view.is_replaying() => {
                (format!(" REAL ROBOT: live{trouble} "), Scope::UiAlarm)
            }
            Some(_) if trouble.is_empty() => (" REAL ROBOT: replay ".to_owned(), Scope::UiFocus),
            Some(_) => (format!(" REAL ROBOT: replay{trouble} "), Scope::UiAlarm),
        }
    }

    fn file_name(&self) -> String {
        let path = self.session.path();
        let name = path.file_name().unwrap_or_default().display();
        match (
            &self.opened_from,
            path.parent().and_then(|folder| folder.file_name()),
        ) {
            // In a class, every student may have handed in a file of the same name.
            (OpenedFrom::Class(_), Some(folder)) => format!("{}/{name}", folder.display()),
            _ => name.to_string(),
        }
    }

    fn state(&self) -> (String, Scope) {
        let view = self.view();
        if let Some(direction) = self.playing() {
            let way = if direction == Direction::Backwards {
                " backwards"
            } else {
                ""
            };
            return (
                format!("playing{way}, {}/s", self.player.speed),
                Scope::UiGood,
            );
        }
        let (state, scope) = match view.status() {
            _ if view.is_moving() && view.link().is_some_and(|link| link.is_asking()) => {
                ("moving", Scope::UiGood)
            }
            _ if view.is_moving() => ("running", Scope::UiGood),
            _ if view.is_start_denied() && view.link().is_some_and(|link| link.is_stopping()) => {
                ("stopping", Scope::UiKey)
            }
            Status::Finished if view.program().has_errors() => {
                ("finished, but has errors", Scope::UiBad)
            }
            Status::Finished => match view.misses().as_deref() {
                None => ("finished", Scope::UiGood),
                Some([]) if view.is_estimated() => ("finished, goal met by estimate", Scope::Ui),
                Some([]) => ("finished, goal met", Scope::UiGood),
                Some(_) => ("finished, goal missed", Scope::UiBad),
            },
            Status::Fault | Status::Invalid | Status::Missing => ("fault", Scope::UiBad),
            Status::Endless => ("endless loop", Scope::UiBad),
            Status::StepLimit => ("step limit", Scope::UiBad),
            Status::NeedsInput => ("waiting for input", Scope::UiKey),
            Status::Paused if matches!(view.state(), State::AtBreakpoint(_)) => {
                ("paused at a breakpoint", Scope::Ui)
            }
            Status::Paused => ("paused", Scope::Ui),
        };
        (state.to_owned(), scope)
    }
}
