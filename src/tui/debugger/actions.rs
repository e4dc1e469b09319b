//! Carries out an action, whether a key or the prompt named it.

use super::DebugScreen;
use super::dock::PanelId;
use crate::commands::{self, Action, ScreenAction};
use crate::debug::{Command, Direction, Refusal, Traced};
use crate::paint::Theme;
use crate::tui::config::Config;
use crate::tui::overlays::{Help, HistoryPage};
use crate::tui::panels::Effect;
use crate::tui::prompt::{Prompt, Purpose};
use crate::tui::screen::{AppCommand, OpenedFrom};
use crate::wording::{count, shorten};

/// One key moves by this part of the timeline.
const SCRUB_PARTS: u64 = 50;

impl DebugScreen {
    pub(super) fn perform(&mut self, action: Action, config: &mut Config) -> Option<AppCommand> {
        match action {
            Action::Debug(command) => _ = self.execute(command),
            Action::Screen(action) => return self.perform_on_screen(action),
            Action::Help(None) => self.overlay = Some(Box::new(Help::new(&config.keymap))),
            Action::Help(Some(topic)) => match commands::help(Some(&topic)) {
                Ok(help) => self.inform(help),
                Err(error) => self.complain(error),
            },
            Action::Theme(name) => match Theme::load(&name) {
                Ok(theme) => config.theme = theme,
                Err(error) => self.complain(error),
            },
            Action::Quit => return Some(AppCommand::Quit),
        }
        None
    }

    /// Does what a panel has asked for.
    pub(super) fn apply(&mut self, effect: Effect) {
        match effect {
            Effect::Run(command) => _ = self.execute(command),
            Effect::RunEach(commands) => {
                for command in commands {
                    self.execute(command);
                }
            }
            Effect::ShowHistory(traced) => self.show_history(traced),
            Effect::ShowFix(problem) => self.show_fix(problem),
            Effect::Ask(question) => self.prompt = Some(question.into()),
            Effect::ShowLine(line) => {
                self.dock.focus = PanelId::SOURCE;
                self.dock.source.move_cursor(line);
            }
        }
    }

    pub(super) fn search(&mut self, text: Option<String>) {
        match self
            .dock
            .source
            .search(text, &self.session.view().program().source)
        {
            Ok(found) => {
                self.dock.focus = PanelId::SOURCE;
                self.inform(format!("match {} of {}", found.number, found.total));
            }
            Err(error) => self.complain(error),
        }
    }

    fn perform_on_screen(&mut self, action: ScreenAction) -> Option<AppCommand> {
        let is_in_class = matches!(self.opened_from, OpenedFrom::Class(_));
        match action {
            ScreenAction::Edit => return Some(AppCommand::Edit),
            ScreenAction::ToggleMouse => return Some(AppCommand::ToggleMouse),
            ScreenAction::Student(direction) if is_in_class => {
                return Some(AppCommand::Student(direction));
            }
            ScreenAction::Student(_) => {
                self.complain("this is for a class: open a folder of programs")
            }
            ScreenAction::NextWorld if is_in_class => return Some(AppCommand::NextWorld),
            ScreenAction::NextWorld => self.next_world(),
            ScreenAction::Play(_) if self.view().is_moving() => self.pause(),
            ScreenAction::Play(direction) => self.play(direction),
            ScreenAction::Faster => {
                self.player.faster();
                self.show_speed();
            }
            ScreenAction::Slower => {
                self.player.slower();
                self.show_speed();
            }
            ScreenAction::Scrub(direction) => self.scrub(direction),
            ScreenAction::ToCursor(_)
            | ScreenAction::ToggleBreak
            | ScreenAction::EditBreak
            | ScreenAction::AskWhy => {
                self.act_on_selection(&action);
            }
            ScreenAction::ShowFix => {
                if !self.act_on_selection(&action) {
                    self.show_refusal(&Refusal::NoFix(None));
                }
            }
            ScreenAction::History(None) => {
                if !self.act_on_selection(&action) {
                    self.type_command("history ");
                }
            }
            ScreenAction::History(Some(name)) => match self.view().traced(&name) {
                Some(traced) => self.show_history(traced),
                None => self.complain(format!(
                    "there is no variable or sensor `{}` here",
                    shorten(&name, 40)
                )),
            },
            ScreenAction::Search(None) => self.prompt = Some(Prompt::new(Purpose::Search, "/", "")),
            ScreenAction::Search(text) => self.search(text),
            ScreenAction::SearchAgain => self.search(None),
            ScreenAction::CyclePanels(direction) => {
                let (dock, run_state) = self.dock_mut();
                dock.cycle(direction, run_state);
            }
            ScreenAction::Zoom => self.dock.is_zoomed = !self.dock.is_zoomed,
            ScreenAction::Resize(resize) => self.resize(resize),
            ScreenAction::Prompt => self.type_command(""),
        }
        None
    }

    /// False if no panel has anything selected to act on.
    fn act_on_selection(&mut self, action: &ScreenAction) -> bool {
        let effect = [self.dock.focus, PanelId::SOURCE]
            .into_iter()
            .find_map(|id| {
                let (panel, cx) = self.dock.get(id, self.run_state());
                panel.on_action(action, cx)
            });
        let Some(effect) = effect else { return false };
        self.apply(effect);
        true
    }

    fn show_history(&mut self, traced: Traced) {
        if matches!(traced, Traced::Sensor(_)) && self.view().has_real_robot() {
            return self.complain(
                "a real robot's sensors have no history, since they are not read at every step",
            );
        }
        self.pause();
        let series = self.session.debugger.series(traced);
        self.overlay = Some(Box::new(HistoryPage::new(series, self.view().step())));
    }

    fn show_speed(&mut self) {
        self.inform(format!(
            "play at {} a second",
            count(self.player.speed, "step")
        ));
    }

    fn scrub(&mut self, direction: Direction) {
        let now = self.view().step();
        let stride = (self.view().history().horizon().0 / SCRUB_PARTS).max(1);
        self.execute(Command::Goto(if direction == Direction::Forwards {
            now + stride
        } else {
            now - stride
        }));
    }

    fn next_world(&mut self) {
        match &self.opened_from {
            OpenedFrom::CommandLine(worlds) if worlds.len() > 1 => {
                let current = worlds
                    .iter()
                    .position(|world| Some(world) == self.project().world.as_ref());
                let next = worlds[current.map_or(0, |index| (index + 1) % worlds.len())].clone();
                self.execute(Command::World(next));
            }
            _ => self.complain(
                "there is only one world; give --world several times, or use :world FILE",
            ),
        }
    }
}
