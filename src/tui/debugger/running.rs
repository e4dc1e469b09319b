//! Gives the debugger its commands and its time, and keeps the screen in step with the replies.

use std::time::{Duration, Instant};

use super::{DebugScreen, Message};
use crate::debug::{
    Command, Direction, Refusal, Repeat, Replay, Reply, Slice, State, Status, Stride,
};
use crate::messages;
use crate::paint::Scope;
use crate::tui::overlays::ListingPage;
use crate::tui::screen::{OpenedFrom, Redraw};

/// How long the run has before the keys are looked at again.
const SLICE: Duration = Duration::from_millis(8);
/// A command gets this long at once, so that most end before anything is drawn or another key is
/// read.
const FIRST_SLICE: Duration = Duration::from_millis(40);
const LINK_PAUSE: Duration = Duration::from_millis(250);

impl DebugScreen {
    /// When [`DebugScreen::tick`] next has something to do.
    pub fn next_tick(&self) -> Option<Instant> {
        let step_due = match self.playing() {
            Some(_) => Some(self.player.next_step()),
            None => self.view().is_moving().then(Instant::now),
        };
        // The link may be lost or the robot stopped at any time, and the readings' ages are shown.
        let link_due = self.view().link().map(|link| {
            let pause = if link.is_busy() {
                3 * SLICE
            } else {
                LINK_PAUSE
            };
            self.last_tick + pause
        });
        let owner_due = self.onlooker.as_ref().map(|_| self.last_tick + LINK_PAUSE);
        step_due.into_iter().chain(link_due).chain(owner_due).min()
    }

    pub fn tick(&mut self) -> Redraw {
        if self.next_tick().is_none_or(|due| due > Instant::now()) {
            return Redraw::No;
        }
        self.last_tick = Instant::now();
        if let Some(onlooker) = &mut self.onlooker {
            onlooker.tick();
        }
        self.advance(SLICE).max(self.sound_alarms())
    }

    pub fn pause(&mut self) {
        if let Some(result) = self.session.pause() {
            self.arrived(result);
        }
    }

    /// False if the command is refused.
    pub(super) fn execute(&mut self, command: Command) -> bool {
        // A second motion would cut the robot's move short.
        if command.may_drive()
            && self.is_driving()
            && self.view().link().is_some_and(|it| it.is_asking())
        {
            self.inform("the robot is still moving; wait for it, or stop it with Esc");
            return false;
        }
        if self.restarts_driver(&command) {
            self.deferred = Some(command);
            return true;
        }
        self.execute_now(command)
    }

    pub(super) fn execute_now(&mut self, command: Command) -> bool {
        // The session would pause by itself, and the screen would not hear of it.
        if matches!(command, Command::Save(_)) && !self.view().is_opening() {
            self.pause();
        }
        let step = self.view().step();
        let result = self.session.execute(command);
        let is_done = result.is_ok();
        match result {
            Err(refusal) => self.show_refusal(&refusal),
            Ok(reply) if reply.is_motion() => {
                if let Reply::Reloading(edit) = reply {
                    self.dock
                        .source
                        .move_cursor(edit.new_line(self.dock.source.cursor()));
                }
                self.player.stop();
                self.set_off();
            }
            Ok(Reply::List(listing)) => match &messages::listing(listing, self.view())[..] {
                [line] => self.inform(line),
                lines => {
                    self.overlay = Some(Box::new(ListingPage::new(listing.to_string(), lines)))
                }
            },
            Ok(reply @ Reply::NotReloaded(..)) => self.show_reply(&reply, Scope::UiBad),
            Ok(reply) if reply.changes_place() || self.view().step() != step => {
                self.arrived(Ok(reply))
            }
            Ok(reply) => self.show_reply(&reply, Scope::Ui),
        }
        self.settle();
        is_done
    }

    pub(super) fn play(&mut self, direction: Direction) {
        let command = Command::Move(direction, Repeat::once(Stride::Continue));
        if let Err(refusal) = self.session.execute(command) {
            return self.show_refusal(&refusal);
        }
        self.player.start(direction);
        self.set_off();
    }

    /// The direction of the run, if it is being played.
    pub(super) fn playing(&self) -> Option<Direction> {
        self.player.direction().filter(|_| self.view().is_moving())
    }

    pub(super) fn is_playing_slowly(&self) -> bool {
        self.playing().is_some() && self.player.is_watchable()
    }

    /// Goes on with whatever was stopped for want of input.
    pub(super) fn carry_on(&mut self) {
        self.session.debugger.carry_on();
        if self.player.direction().is_some() {
            self.player.start(Direction::Forwards);
        }
        self.set_off();
    }

    /// In a class, runs the program to where grading stopped.
    pub(super) fn run_as_graded(&mut self) {
        // A program with errors stays at its first, which is what it failed for.
        if let OpenedFrom::Class(allowance) = self.opened_from
            && self.view().team().broken().is_none()
        {
            self.session.debugger.run_through(allowance);
            self.player.stop();
            self.advance(FIRST_SLICE);
        }
    }

    /// Sets off for a saved run's step, or else offers a run that was cut off.
    pub(super) fn open(&mut self) {
        let earlier = self.message.take();
        if self.view().is_opening() {
            self.advance(FIRST_SLICE);
        } else if let Some(offer) = self.session.offer() {
            let mut text = format!("{}; press Enter to resume it", messages::offer(offer));
            if self.view().awaits_decision() {
                text += ", or use `restart` to start again";
            }
            self.offer = Some(Message {
                text,
                scope: Scope::UiKey,
            });
        }
        match (&mut self.message, earlier) {
            (Some(message), Some(earlier)) => message.text += &format!("\n{}", earlier.text),
            (None, earlier) => self.message = earlier,
            (_, None) => {}
        }
    }

    /// Takes the offer away, unless a real robot waits for the answer.
    pub(super) fn pass_over_offer(&mut self) {
        if !self.view().awaits_decision() {
            self.offer = None;
        }
    }

    pub(super) fn show_refusal(&mut self, refusal: &Refusal) {
        self.complain(messages::refusal(refusal, self.view()));
        let (dock, run_state) = self.dock_mut();
        dock.choose_tab(run_state);
    }

    /// Brings the cursor and the lists to where the run stands.
    pub(super) fn follow_run(&mut self) {
        // At the end there is no marked statement, so the cursor needs the last that ran.
        let has_finished = self.view().selected().status() == Status::Finished;
        self.recent = has_finished.then(|| self.session.debugger.recent());
        let (dock, run_state) = self.dock_mut();
        dock.follow_run(run_state);
    }

    /// Does the chores that wait until the run is at rest.
    pub(super) fn settle(&mut self) {
        self.show_warnings(Vec::new());
        // The event log shows them all.
        self.session.debugger.take_remarks();
        self.session.debugger.look_ahead();
    }

    /// Shows the session's warnings, and `others` after them.
    pub(super) fn show_warnings(&mut self, others: Vec<String>) {
        let own = self.session.take_warnings();
        let warnings: Vec<_> = own
            .iter()
            .map(|warning| messages::warning(warning, self.view()))
            .chain(others)
            .collect();
        if !warnings.is_empty() {
            self.complain(warnings.join("\n"));
        }
    }

    fn set_off(&mut self) {
        self.pass_over_offer();
        self.message = None;
        self.advance(FIRST_SLICE);
    }

    /// Gives the run some time.
    fn advance(&mut self, time: Duration) -> Redraw {
        let was_moving = self.view().is_moving();
        let steps = self.playing().map(|_| self.player.take_due());
        if let Some(result) = self.session.poll(Slice {
            steps,
            ..Slice::of(time)
        }) {
            self.arrived(result);
            return Redraw::Now;
        }
        if self.is_playing_slowly() {
            self.follow_run();
        } else if was_moving {
            self.recent = None;
        }
        Redraw::Animation
    }

    /// Shows where the run has stopped, and why.
    fn arrived(&mut self, result: Result<Reply, Refusal>) {
        self.pass_over_offer();
        match &result {
            Ok(reply @ Reply::Opened(Replay::Differs(_))) => self.show_reply(reply, Scope::UiBad),
            Ok(reply) => self.show_reply(reply, self.state_scope()),
            Err(refusal) => self.complain(messages::refusal(refusal, self.view())),
        }
        let cursor = self.dock.source.cursor();
        let is_same_robot = std::mem::replace(&mut self.shown_robot, self.session.view().robot())
            == self.shown_robot;
        if !is_same_robot {
            self.close_preview();
        }
        self.follow_run();
        if matches!(result, Ok(Reply::Reloaded(_))) && is_same_robot {
            let (dock, run_state) = self.dock_mut();
            dock.choose_tab(run_state);
            dock.source.move_cursor(cursor);
        }
        if self.prompt.is_none() {
            self.ask_for_input();
        }
        self.settle();
    }

    fn show_reply(&mut self, reply: &Reply, scope: Scope) {
        match messages::reply(reply, self.view()) {
            Some(text) => self.show_message(text, scope),
            None => self.message = None,
        }
    }

    /// The colour of a message about where the run stands.
    fn state_scope(&self) -> Scope {
        let view = self.view();
        match view.status() {
            Status::Finished if view.program().has_errors() => Scope::Ui,
            Status::Finished if view.has_met_goal() => Scope::UiGood,
            Status::Paused
                if matches!(
                    view.state(),
                    State::Held(_) | State::Diverged { .. } | State::Midway(_)
                ) =>
            {
                Scope::UiBad
            }
            Status::Paused | Status::NeedsInput => Scope::Ui,
            _ => Scope::UiBad,
        }
    }
}
