//! What the screen does for a real robot.

use std::io::Write;
use std::time::Duration;

use crossterm::event::{KeyCode, KeyModifiers};

use super::onlooker::Onlooker;
use super::{DebugScreen, Message};
use crate::commands::{Action, ScreenAction};
use crate::debug::{Command, Direction};
use crate::messages;
use crate::paint::Scope;
use crate::robot::{Alarm, Input, RestId, StopCause};
use crate::tui::config::{Key, Keymap};
use crate::tui::deadman::KeyArrival;
use crate::tui::screen::Redraw;

/// From here on, the countdown is in the colour of an alarm.
const LAST_SECONDS: Duration = Duration::from_secs(3);

impl DebugScreen {
    /// Shows the robot's new alarms, over whatever else there is.
    pub(super) fn sound_alarms(&mut self) -> Redraw {
        let alarms = self.session.debugger.take_alarms();
        if alarms.is_empty() {
            return Redraw::No;
        }
        self.overlay = None;
        // The other alarm is a notice, for as long as it stands.
        if let Some(lost) = alarms.iter().find(|it| matches!(it, Alarm::Lost(_))) {
            self.show_message(lost.to_string(), Scope::UiAlarm);
        }
        Redraw::Now
    }

    /// What no key and no other message may hide, the most urgent first.
    pub(super) fn robot_notices(&self, countdown: Option<Duration>) -> Vec<Message> {
        let view = self.view();
        let runaway = view
            .may_be_runaway()
            .then(|| Alarm::StopUnanswered.to_string());
        let cause = view.stop_cause().map(messages::stop_cause);
        let alarm = |text| Message {
            text,
            scope: Scope::UiAlarm,
        };
        let mut notices: Vec<_> = runaway.or(cause).into_iter().map(alarm).collect();
        notices.extend(self.onlooker.as_ref().map(Onlooker::notice).map(alarm));
        notices.extend(countdown.map(|left| Message {
            text: format!(
                "the robot stops in {} s, unless you press a key, such as an arrow",
                left.as_secs_f64().ceil()
            ),
            scope: if left > LAST_SECONDS {
                Scope::UiKey
            } else {
                Scope::UiAlarm
            },
        }));
        notices
    }

    /// Whether a real robot may be moving because the run is.
    pub fn is_driving(&self) -> bool {
        self.view().is_driving()
    }

    pub fn is_robot_displaced(&self) -> bool {
        self.view().is_robot_displaced()
    }

    /// Shows a key to the interlock. Returns whether it has stopped the robot, and is to do no more.
    pub(super) fn on_robot_key(&mut self, key: Key, arrival: KeyArrival, keymap: &Keymap) -> bool {
        let is_repeat = self.last_key.replace(key) == Some(key);
        let is_text = self.prompt.is_some() && matches!(key.plain(), Some(KeyCode::Char(_)));
        let stops = if is_text {
            key.code == KeyCode::Char(' ') && self.is_driving()
        } else {
            is_stop_key(key, keymap)
        };
        match &mut self.onlooker {
            Some(onlooker) if stops => onlooker.stop_robot(),
            Some(onlooker) => onlooker.forget_report(),
            None => {}
        }
        // A driver that has missed one `stop` may hear the next.
        if stops && self.view().may_be_runaway() && !self.is_driving() {
            self.stop(StopCause::User);
        }
        self.note_input(arrival.input(stops, is_repeat)) && !is_text
    }

    /// Returns whether the input has stopped the robot.
    pub fn note_input(&mut self, input: Input) -> bool {
        let has_stopped = self.session.debugger.note_input(input);
        if has_stopped {
            self.overlay = None;
            self.pause();
        }
        has_stopped
    }

    /// Stops a real robot, and keeps it still until the user has seen that.
    pub fn stop(&mut self, cause: StopCause) {
        self.session.debugger.stop_robot(cause);
        if self.is_driving() {
            self.pause();
        }
    }

    pub fn unshown_rest(&self) -> Option<RestId> {
        self.view().unshown_rest()
    }

    pub fn note_shown(&mut self, rest: RestId) {
        self.session.debugger.note_shown(rest);
    }

    /// Whether a command waits for the screen to give up the terminal.
    pub fn wants_terminal(&self) -> bool {
        self.deferred.is_some()
    }

    /// Carries out that command, if there is one, and lets a driver that is starting use the
    /// terminal. The screen must not have it.
    pub fn start_driver(&mut self) {
        if let Some(command) = self.deferred.take() {
            self.execute_now(command);
        }
        if self.view().link().is_some() {
            // A slow driver would otherwise leave the user before a silent terminal.
            let _ = writeln!(std::io::stderr(), "robostep: starting the robot's driver");
            self.session.debugger.await_driver();
        }
    }

    pub(super) fn restarts_driver(&self, command: &Command) -> bool {
        let view = self.view();
        let is_lost = view.is_link_lost();
        match command {
            Command::Remedy(_) => is_lost && view.can_remedy() && !view.awaits_confirmation(),
            Command::Confirm(_) => is_lost && view.awaits_confirmation(),
            _ => false,
        }
    }
}

/// A terminal sends Alt as Esc, so a key with Alt may be Esc with another key close behind it.
fn is_stop_key(key: Key, keymap: &Keymap) -> bool {
    let action = keymap.get(key).and_then(|binding| binding.action.as_ref());
    matches!(key.code, KeyCode::Esc | KeyCode::Char(' '))
        || key.is_ctrl('c')
        || key.modifiers.contains(KeyModifiers::ALT)
        || matches!(
            action,
            Some(Action::Screen(ScreenAction::Play(Direction::Forwards)))
        )
}
