//! The breakpoints, logpoints and watches.

use crossterm::event::KeyCode;

use super::list::{List, Row, Space, counted};
use super::panel::{Context, Effect};
use super::signs::breakpoint_sign;
use crate::commands::{self, Completer, ScreenAction};
use crate::debug::{Anchor, Breakpoint, BreakpointId, Command};
use crate::messages;
use crate::paint::{Scope, phrase};
use crate::tui::hint::Hint;
use crate::tui::prompt::Question;

pub struct Breakpoints;

impl List for Breakpoints {
    type Item = BreakpointId;

    fn title(&self, cx: Context<'_>) -> String {
        counted("Breakpoints", cx.view.breakpoints().list.len())
    }

    fn rows(&self, _space: Space, cx: Context<'_>) -> Vec<Row<BreakpointId>> {
        let row = |breakpoint: &Breakpoint| {
            let (sign, scope) = breakpoint_sign(breakpoint);
            let text = format!(
                " {}  {}",
                breakpoint.id,
                messages::breakpoint(breakpoint, cx.view)
            );
            Row::new(
                phrase([(&sign.to_string(), scope), (&text, Scope::Ui)]),
                Some(breakpoint.id),
            )
        };
        cx.view.breakpoints().list.iter().map(row).collect()
    }

    fn on_key(
        &self,
        code: KeyCode,
        selected: Option<BreakpointId>,
        cx: Context<'_>,
    ) -> Option<Effect> {
        if code == KeyCode::Char('a') {
            let watch = |text: &str| Ok(Command::Watch(text.to_owned()));
            return Some(Effect::Ask(Question::new(
                "watch: ",
                Completer::Expression,
                watch,
            )));
        }
        let breakpoint = cx.view.breakpoints().get(selected?)?;
        let id = breakpoint.id;
        match code {
            KeyCode::Enter => Some(ask_for_condition(breakpoint)),
            KeyCode::Char('i') => {
                let ignore =
                    move |text: &str| Ok(Command::Ignore(id, commands::number(text, "a count")?));
                Some(Effect::Ask(Question::new(
                    "hits to ignore: ",
                    Completer::None,
                    ignore,
                )))
            }
            KeyCode::Char('v') => Some(ask_for_expression(breakpoint)),
            KeyCode::Delete => Some(Effect::Run(Command::Delete(Some(id)))),
            _ => None,
        }
    }

    fn on_action(
        &self,
        action: &ScreenAction,
        selected: Option<BreakpointId>,
        cx: Context<'_>,
    ) -> Option<Effect> {
        let breakpoint = cx.view.breakpoints().get(selected?)?;
        match action {
            ScreenAction::ToggleBreak if breakpoint.is_enabled => {
                Some(Effect::Run(Command::Disable(breakpoint.id)))
            }
            ScreenAction::ToggleBreak => Some(Effect::Run(Command::Enable(breakpoint.id))),
            ScreenAction::EditBreak => Some(ask_for_condition(breakpoint)),
            _ => None,
        }
    }

    fn hints(&self, _cx: Context<'_>) -> Vec<Hint> {
        vec![
            Hint::key("enter", "condition"),
            Hint::key("i", "ignore"),
            Hint::key("v", "log"),
            Hint::bound(ScreenAction::ToggleBreak, "on/off"),
            Hint::key("del", "delete"),
            Hint::key("a", "watch"),
        ]
    }
}

pub fn ask_for_condition(breakpoint: &Breakpoint) -> Effect {
    let id = breakpoint.id;
    let present = breakpoint
        .condition
        .as_ref()
        .map_or("", |condition| &condition.text);
    let label = format!("breakpoint {id} stops if: ");
    Effect::Ask(Question::editing(label, present, move |text| {
        Command::SetCondition(id, text)
    }))
}

/// Asks what the breakpoint logs or watches.
fn ask_for_expression(breakpoint: &Breakpoint) -> Effect {
    let id = breakpoint.id;
    let (label, present) = match &breakpoint.anchor {
        Anchor::Watch(watch) => ("watch: ", Some(&watch.expression)),
        _ => ("log, instead of stopping: ", breakpoint.log.as_ref()),
    };
    let present = present.map_or("", |expression| &expression.text);
    Effect::Ask(Question::editing(label, present, move |text| {
        Command::SetExpression(id, text)
    }))
}
