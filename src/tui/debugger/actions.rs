//! Carries out commands, whether a key or the prompt named them.

use super::layout::Panel;
use super::panels::Item;
use super::player::Direction;
use super::popup::Popup;
use super::prompt::{Prompt, Purpose};
use super::{DebugScreen, FIRST_SLICE, Origin};
use crate::debug::commands::{self, Action, Command, Front, Group, Outcome};
use crate::debug::{Anchor, BreakpointId, Debugger, Halt, Refusal};
use crate::paint::Theme;
use crate::tui::app::Wish;
use crate::tui::config::Config;
use crate::value::Step;
use crate::world::AnyWorld;

/// One key moves by this part of the timeline.
const SCRUB_PARTS: u64 = 50;

impl DebugScreen {
    pub(super) fn run(
        &mut self,
        command: &'static Command,
        arguments: &str,
        config: &mut Config,
    ) -> Option<Wish> {
        match command.action {
            Action::Engine(action) => self.run_engine(command, |debugger| action(debugger, arguments)),
            Action::Front(front) => return self.run_front(front, arguments, config),
        }
        None
    }

    /// One of the engine's commands. True if it was carried out.
    pub(super) fn run_line(&mut self, line: &str) -> bool {
        let mut is_done = false;
        match commands::parse(line) {
            Ok((command @ Command { action: Action::Engine(action), .. }, arguments)) => {
                self.run_engine(command, |debugger| action(debugger, arguments).inspect(|_| is_done = true));
            }
            Ok(_) => {}
            Err(Refusal(message)) => self.complain(message),
        }
        is_done
    }

    fn run_engine(&mut self, command: &Command, action: impl FnOnce(&mut Debugger) -> Outcome) {
        let place = |debugger: &Debugger| (debugger.timeline.step(), debugger.selected_depth());
        let before = place(self.debugger());
        let outcome = action(&mut self.session.debugger);
        let may_move = matches!(command.group, Group::Forwards | Group::Backwards | Group::Changing)
            || before != place(self.debugger());
        match outcome {
            Err(Refusal(message)) => {
                self.panels.after_reload(&self.session.debugger);
                self.complain(message);
            }
            Ok(reply) if reply.message.is_empty() => {
                self.inform("");
                self.advance(FIRST_SLICE);
            }
            Ok(reply) if reply.message.contains('\n') => {
                self.popup = Some(Popup::text(command.name, &reply.message))
            }
            Ok(reply) if may_move => self.arrived(Ok(reply.message), false),
            Ok(reply) => self.inform(reply.message),
        }
        self.settle();
    }

    fn run_front(&mut self, front: Front, arguments: &str, config: &mut Config) -> Option<Wish> {
        let cursor = self.debugger().cursor;
        let is_in_class = matches!(self.origin, Origin::Class { .. });
        match front {
            Front::Quit => return Some(Wish::Quit),
            Front::Edit => return Some(Wish::Edit),
            Front::Mouse => return Some(Wish::ToggleMouse),
            Front::NextStudent if is_in_class => return Some(Wish::Student(1)),
            Front::PreviousStudent if is_in_class => return Some(Wish::Student(-1)),
            Front::NextWorld if is_in_class => return Some(Wish::NextWorld),
            Front::NextStudent | Front::PreviousStudent => {
                self.complain("this is for a class: open a folder of programs")
            }
            Front::NextWorld => self.next_world(),
            Front::Help if arguments.is_empty() => self.popup = Some(Popup::help(&config.keymap)),
            Front::Help => match commands::help(arguments) {
                Ok(help) => self.inform(help),
                Err(Refusal(message)) => self.complain(message),
            },
            Front::Theme => Theme::load(arguments)
                .map_or_else(|why| self.complain(why.to_string()), |theme| config.theme = theme),
            Front::Play | Front::PlayBackwards if self.debugger().is_moving() => self.pause(),
            Front::Play => self.play(Direction::Forwards),
            Front::PlayBackwards => self.play(Direction::Backwards),
            Front::Faster | Front::Slower => {
                if front == Front::Faster {
                    self.player.faster()
                } else {
                    self.player.slower()
                }
                self.inform(format!("play at {} a second", crate::wording::count(self.player.speed, "step")));
            }
            Front::ToCursor => drop(self.run_line(&format!("until {cursor}"))),
            Front::BackToCursor => drop(self.run_line(&format!("reverse-until {cursor}"))),
            Front::ToggleBreak => self.toggle_break(),
            Front::EditBreak => self.edit_break(),
            Front::AskWhy => self.ask_why(),
            Front::ScrubBack | Front::ScrubOn => {
                let timeline = &self.debugger().timeline;
                let (now, stride) = (timeline.step(), (timeline.horizon.0.0 / SCRUB_PARTS).max(1));
                self.go_to(if front == Front::ScrubOn { now + stride } else { now - stride });
            }
            Front::Search if arguments.is_empty() => {
                self.prompt = Some(Prompt::new(Purpose::Search, "/", ""))
            }
            Front::Search => self.search(Some(arguments)),
            Front::SearchAgain => self.search(None),
            Front::NextPanel => self.panels.cycle(1),
            Front::PreviousPanel => self.panels.cycle(-1),
            Front::Zoom => self.panels.is_zoomed ^= true,
            Front::Prompt => self.type_command(""),
        }
        None
    }

    pub(super) fn type_command(&mut self, start: &str) {
        self.prompt = Some(Prompt::new(Purpose::Command, ":", start));
    }

    pub(super) fn play(&mut self, direction: Direction) {
        let debugger = &mut self.session.debugger;
        let name = if direction == Direction::Forwards { "continue" } else { "reverse-continue" };
        if let Some(Action::Engine(action)) = commands::find(name).map(|command| command.action) {
            debugger.is_paced = action(debugger, "").is_ok();
        }
        self.player.start(direction);
        self.inform("");
        self.advance(FIRST_SLICE);
    }

    pub(super) fn go_to(&mut self, step: Step) {
        self.run_line(&format!("goto {step}"));
    }

    /// Those on the cursor's line, or on the next that has a statement.
    fn breakpoints_at_cursor(&self) -> Vec<BreakpointId> {
        let (debugger, program) = (self.debugger(), self.debugger().program());
        let line = program.sites_on_or_after(debugger.cursor).first().map(|&site| program.site(site).line);
        line.into_iter()
            .flat_map(|line| debugger.breakpoints.on_line(line, program))
            .map(|breakpoint| breakpoint.id)
            .collect()
    }

    pub(super) fn toggle_break(&mut self) {
        if let Some(Item::Breakpoint(id)) = self.selected_item() {
            let is_enabled =
                self.debugger().breakpoints.get(id).is_some_and(|breakpoint| breakpoint.is_enabled);
            self.run_line(&format!("{} {id}", if is_enabled { "disable" } else { "enable" }));
            return;
        }
        let present = self.breakpoints_at_cursor();
        if present.is_empty() {
            self.run_line(&format!("break {}", self.debugger().cursor));
        }
        present.into_iter().for_each(|id| _ = self.run_line(&format!("delete {id}")));
    }

    pub(super) fn edit_break(&mut self) {
        let id = match self.selected_item() {
            Some(Item::Breakpoint(id)) => Some(id),
            _ => self.breakpoints_at_cursor().first().copied(),
        };
        let cursor = self.debugger().cursor;
        self.prompt = Some(match id.and_then(|id| self.debugger().breakpoints.get(id)) {
            Some(breakpoint) => {
                let condition = breakpoint.condition.as_ref().map_or("", |condition| &condition.text);
                Prompt::new(
                    Purpose::Arguments(format!("condition {}", breakpoint.id)),
                    &format!("breakpoint {} stops if: ", breakpoint.id),
                    condition,
                )
            }
            None => Prompt::new(
                Purpose::Arguments(format!("break {cursor} if")),
                &format!("stop at line {cursor} if: "),
                "",
            ),
        });
    }

    /// Edits what a breakpoint logs or watches.
    pub(super) fn edit_expression(&mut self, id: BreakpointId) {
        let Some(breakpoint) = self.debugger().breakpoints.get(id) else { return };
        let (label, expression) = match &breakpoint.anchor {
            Anchor::Watch(watch) => ("watch: ", Some(&watch.expression)),
            _ => ("log, instead of stopping: ", breakpoint.log.as_ref()),
        };
        self.prompt = Some(Prompt::new(
            Purpose::Arguments(format!("change {id}")),
            label,
            expression.map_or("", |it| &it.text),
        ));
    }

    pub(super) fn ask_why(&mut self) {
        let world = &self.debugger().timeline.run.world;
        let topic = match (self.selected_item(), self.panels.focus, world) {
            (Some(Item::Variable(name)), ..) => name,
            (Some(Item::Step(step)), panel, _) => {
                let debugger = &mut self.session.debugger;
                let told = if panel == Panel::Output {
                    debugger.explain_output(step)
                } else {
                    debugger.explain_event(step)
                };
                return self.arrived(Ok(told), false);
            }
            (_, Panel::World, AnyWorld::Grid(grid)) => {
                match self.camera.cell.filter(|&cell| cell != grid.robot.at) {
                    Some(cell) => format!("{},{}", cell.x, cell.y),
                    None => "robot".to_owned(),
                }
            }
            (_, Panel::World | Panel::Sensors, _) => "robot".to_owned(),
            _ => {
                self.prompt = Some(Prompt::new(
                    Purpose::Arguments("why".to_owned()),
                    "why? (a variable, x,y, robot or output): ",
                    "",
                ));
                return;
            }
        };
        self.run_line(&format!("why {topic}"));
    }

    pub(super) fn ask_for_input(&mut self) {
        let debugger = self.debugger();
        let Some(Halt::Input(wanted)) = &debugger.timeline.run.halt else { return };
        let ty = debugger.program().language.type_name(wanted.ty);
        let label = if wanted.name.is_empty() {
            format!("input ({ty}): ")
        } else {
            format!("{} ({ty}): ", wanted.name)
        };
        self.prompt = Some(Prompt::new(Purpose::Input, &label, ""));
    }

    /// Gives the program a line, and goes on with whatever was stopped for want of it. False if it will not do.
    pub(super) fn give_input(&mut self, line: &str) -> bool {
        let is_taken = self.run_line(&format!("input {line}"));
        if is_taken {
            self.carry_on();
        }
        is_taken
    }

    pub(super) fn carry_on(&mut self) {
        let was_playing = self.debugger().is_paced;
        self.session.debugger.carry_on();
        self.session.debugger.is_paced = was_playing;
        self.player.start(Direction::Forwards);
        self.inform("");
        self.advance(FIRST_SLICE);
    }

    pub(super) fn search(&mut self, text: Option<&str>) {
        let debugger = &self.session.debugger;
        match self.source.search(text, debugger.program(), debugger.cursor) {
            Ok((line, told)) => {
                self.panels.focus(Panel::Source);
                self.move_cursor(line);
                self.inform(told);
            }
            Err(message) => self.complain(message),
        }
    }

    fn next_world(&mut self) {
        let next = match &self.origin {
            Origin::CommandLine(worlds) if worlds.len() > 1 => {
                let current = worlds.iter().position(|world| Some(world) == self.project().world.as_ref());
                worlds[current.map_or(0, |index| (index + 1) % worlds.len())].clone()
            }
            _ => {
                return self
                    .complain("there is only one world; give --world several times, or use :world FILE");
            }
        };
        self.run_line(&format!("world {}", next.display()));
    }
}
