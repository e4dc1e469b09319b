//! What the screen does for a real robot.

use std::io::Write;

use super::DebugScreen;
use crate::debug::Command;
use crate::paint::Scope;
use crate::robot::Alarm;
use crate::tui::screen::Redraw;

impl DebugScreen {
    /// Shows the robot's new alarms, over whatever else there is.
    pub(super) fn sound_alarms(&mut self) -> Redraw {
        if self.session.debugger.take_alarms().is_empty() {
            return Redraw::No;
        }
        let alarms: Vec<_> = self.view().alarms().iter().map(Alarm::to_string).collect();
        self.overlay = None;
        self.show_message(alarms.join("\n"), Scope::UiAlarm);
        Redraw::Now
    }

    /// Whether a real robot may be moving because the run is.
    pub fn is_driving(&self) -> bool {
        self.view().is_moving() && self.view().link().is_some()
    }

    /// Pauses though the user did not ask to, and says why.
    pub fn pause_for(&mut self, reason: String) {
        self.pause();
        self.overlay = None;
        self.show_message(reason, Scope::UiAlarm);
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
            Command::Remedy(_) => is_lost && view.can_remedy(),
            Command::Confirm => is_lost && view.awaits_confirmation(),
            _ => false,
        }
    }
}
