//! The three single lines: the title, the timeline and the key hints.

use super::layout::Panel;
use super::player::Direction;
use super::{DebugScreen, Origin};
use crate::debug::{Difference, Ending, Halt, Status};
use crate::paint::{Page, Scope, phrase, phrase_width};
use crate::tui::config::Keymap;
use crate::value::Step;
use crate::wording::shorten;
use crate::world::WorldKind;

/// Where the timeline's bar is on the screen, and the steps that it spans.
#[derive(Clone, Copy, Default)]
pub struct Track {
    x: u16,
    width: u16,
    end: Step,
}

impl Track {
    pub fn step_at(self, x: u16) -> Step {
        self.first_step(x.saturating_sub(self.x).min(self.last_column()).into()).min(self.end)
    }

    fn last_column(self) -> u16 {
        self.width.max(2) - 1
    }

    fn column(self, step: Step) -> i64 {
        (u128::from(step.0) * u128::from(self.last_column()) / u128::from(self.end.0.max(1))) as i64
    }

    /// The first step that is drawn in `column` or later.
    fn first_step(self, column: u64) -> Step {
        Step((u128::from(column) * u128::from(self.end.0.max(1))).div_ceil(self.last_column().into()) as u64)
    }
}

impl DebugScreen {
    pub(super) fn draw_title(&self, page: &mut Page<'_>) {
        let debugger = self.debugger();
        let name = debugger.project.path.file_name().unwrap_or_default().to_string_lossy();
        let name = match self.origin {
            // In a class, every student may have handed in a file of the same name.
            Origin::Class { .. } => debugger
                .project
                .path
                .parent()
                .and_then(|it| it.file_name())
                .map_or(name.clone(), |folder| format!("{}/{name}", folder.display()).into()),
            _ => name,
        };
        let (state, scope) = self.state();
        let robot = match debugger.robot.as_ref().map(|robot| robot.link.has_failed()) {
            Some(false) => " REAL ROBOT ",
            Some(true) => " REAL ROBOT: LINK LOST ",
            None => "",
        };
        let name = format!(" {}", shorten(&name, usize::from(page.width() / 3)));
        let language = format!(" · {} · ", debugger.program().language.name);
        let left = phrase([
            (robot, Scope::UiAlarm),
            (&name, Scope::UiTitle),
            (&language, Scope::UiFaint),
            (&state, scope),
        ]);
        let file = match (&debugger.rejected, &debugger.reloaded) {
            (Some(_), _) => (" · saved file has errors", Scope::UiBad),
            (_, Some(_)) => (" · reloaded", Scope::UiFaint),
            _ => ("", Scope::Ui),
        };
        let right =
            phrase([(&format!(" step {}", debugger.timeline.step()), Scope::Ui), file, (" ", Scope::Ui)]);
        page.part(0, 0, page.width().saturating_sub(phrase_width(&right) as u16), 1).put_phrase(0, 0, &left);
        page.put_right(0, &right);
    }

    fn state(&self) -> (String, Scope) {
        let debugger = self.debugger();
        if self.is_playing() {
            let way = if self.player.direction == Direction::Backwards { " backwards" } else { "" };
            return (format!("playing{way}, {}/s", self.player.speed), Scope::UiGood);
        }
        let (state, scope) = match debugger.status() {
            _ if debugger.is_moving() && debugger.robot.as_ref().is_some_and(|it| it.link.is_asking()) => {
                ("moving", Scope::UiGood)
            }
            _ if debugger.is_moving() => ("running", Scope::UiGood),
            Status::Finished if debugger.program().has_errors() => ("finished, but has errors", Scope::UiBad),
            Status::Finished => match debugger.misses().as_deref() {
                None => ("finished", Scope::UiGood),
                Some([]) => ("finished, goal met", Scope::UiGood),
                Some(_) => ("finished, goal missed", Scope::UiBad),
            },
            Status::Fault | Status::Invalid => ("fault", Scope::UiBad),
            Status::Endless => ("endless loop", Scope::UiBad),
            Status::StepLimit => ("step limit", Scope::UiBad),
            Status::NeedsInput => ("waiting for input", Scope::UiKey),
            Status::Paused if matches!(debugger.ending, Ending::Breakpoint(_)) => {
                ("paused at a breakpoint", Scope::Ui)
            }
            Status::Paused => ("paused", Scope::Ui),
        };
        (state.to_owned(), scope)
    }

    pub(super) fn draw_timeline(&mut self, page: &mut Page<'_>) {
        let debugger = &self.session.debugger;
        let (timeline, (end, halt)) = (&debugger.timeline, &debugger.timeline.horizon);
        let has_ended = matches!(halt, Some(Halt::Finished | Halt::Fault(_)));
        let label = format!(" {end}{} ", if has_ended { "" } else { "+" });
        page.put(1, 0, "0", Scope::UiFaint);
        page.put_right(0, &phrase([(&label, Scope::UiFaint)]));
        let page = &mut page.part(3, 0, page.width().saturating_sub(3 + label.len() as u16), 1);
        let track = Track { x: page.area.x, width: page.width(), end: *end };
        self.layout.track = track;

        let now = track.column(timeline.step());
        let difference = debugger
            .reloaded
            .as_ref()
            .and_then(|it| if let Difference::At(step, _) = it.difference { Some(step) } else { None });
        for column in 0..page.width().into() {
            let steps = track.first_step(column)..track.first_step(column + 1);
            let (plain, scope) = if (column as i64) < now {
                ('━', Scope::TimelinePast)
            } else {
                ('─', Scope::TimelineFuture)
            };
            let (symbol, scope) = match halt {
                _ if column as i64 == now => ('◉', Scope::UiGood),
                Some(Halt::Fault(_)) if steps.contains(end) => ('✗', Scope::UiBad),
                _ if difference.is_some_and(|step| steps.contains(&step)) => ('d', Scope::UiKey),
                _ if debugger.breakpoints.stops.range(steps.clone()).next().is_some() => {
                    ('●', Scope::SourceBreakpoint)
                }
                _ if timeline.inputs.range(steps.clone()).next().is_some() => ('?', Scope::UiKey),
                _ if timeline.logs.printed_during(steps) => ('▪', scope),
                _ => (plain, scope),
            };
            page.put_char(column as i64, 0, symbol, scope);
        }
    }

    /// The keys that apply now, the most useful first.
    pub(super) fn hints(&self, keymap: &Keymap) -> Vec<(String, &'static str)> {
        let debugger = self.debugger();
        let has_difference =
            debugger.reloaded.as_ref().is_some_and(|it| matches!(it.difference, Difference::At(..)));
        let urgent = [
            (debugger.awaits_confirmation(), ("confirm", "confirm")),
            (has_difference, ("difference", "what changed")),
            (matches!(self.origin, Origin::Class { .. }), ("esc", "class")),
            (matches!(self.origin, Origin::Class { .. }), ("next-student", "next student")),
            (matches!(self.origin, Origin::Class { .. }), ("next-world", "next world")),
        ];
        let own = self.panel_hints();
        let urgent = urgent
            .into_iter()
            .filter(|&(applies, _)| applies && own.is_empty() && !debugger.is_moving())
            .map(|(_, hint)| hint);
        let back = matches!(self.origin, Origin::Picker(_)).then_some(("esc", "samples"));
        let hints = urgent
            .chain(own.iter().copied())
            .chain(self.run_hints().iter().copied())
            .chain(back)
            .chain([("help", "help"), ("quit", "quit")]);
        // A name that is no command's is a panel's own key.
        let key = |name: &str| {
            crate::debug::commands::find(name)
                .filter(|it| it.name == name)
                .map_or(Some(name.to_owned()), |_| keymap.keys(name).next().map(|key| key.to_string()))
        };
        hints.filter_map(|(name, label)| Some((key(name)?, label))).collect()
    }

    #[rustfmt::skip]
    fn run_hints(&self) -> &'static [(&'static str, &'static str)] {
        match self.debugger().status() {
            _ if self.is_playing() => &[("play", "pause"), ("faster", "faster"), ("slower", "slower"), ("toggle-break", "break")],
            _ if self.debugger().is_moving() => &[("play", "pause")],
            Status::Finished | Status::Fault | Status::Endless => &[
                ("reverse-step", "back"), ("ask-why", "why"), ("restart", "restart"), ("edit", "edit"),
                ("reverse-play", "rewind"), ("next-panel", "panel"), ("prompt", "command"),
            ],
            _ => &[
                ("step", "step"), ("reverse-step", "back"), ("next", "next"), ("continue", "continue"), ("play", "play"),
                ("toggle-break", "break"), ("ask-why", "why"), ("part", "part"), ("finish", "finish"),
                ("next-panel", "panel"), ("edit", "edit"), ("prompt", "command"),
            ],
        }
    }

    #[rustfmt::skip]
    fn panel_hints(&self) -> &'static [(&'static str, &'static str)] {
        let debugger = self.debugger();
        match (self.panels.focus, debugger.timeline.run.world.kind()) {
            (Panel::Source, _) if self.layout.tabs.len() > 1 && self.layout.contents.len() == 1 => &[("next-panel", "panel")],
            (Panel::Source | Panel::Files, _) | (Panel::World, WorldKind::Drone) => &[],
            (Panel::World, WorldKind::Grid) => &[("↑↓←→", "cell"), ("ask-why", "why"), ("i/o", "zoom"), ("zoom", "full screen")],
            (Panel::World, _) => &[("↑↓←→", "pan"), ("i/o", "zoom"), ("0", "fit"), ("ask-why", "why"), ("zoom", "full screen")],
            (Panel::Variables, _) => &[("ask-why", "why"), ("enter", "set"), ("a", "watch")],
            (Panel::Stack, _) => &[("enter", "select")],
            (Panel::Sensors, _) if debugger.robot.is_some() => &[("refresh", "refresh"), ("enter", "hold")],
            (Panel::Sensors, WorldKind::Arena) => &[("enter", "hold"), ("del", "auto"), ("m", "message")],
            (Panel::Sensors, WorldKind::Drone) => &[("enter", "hold"), ("del", "auto")],
            (Panel::Sensors, _) | (Panel::Output | Panel::Events, _) => &[("ask-why", "why")],
            (Panel::Breakpoints, _) => &[
                ("enter", "condition"), ("i", "ignore"), ("v", "log"), ("toggle-break", "on/off"), ("del", "delete"), ("a", "watch"),
            ],
            (Panel::Problems, _) => &[("enter", "go there"), ("edit", "edit")],
            (Panel::Messages, _) => &[("m", "message")],
        }
    }
}
