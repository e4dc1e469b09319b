//! The selected call's variables, and the displayed expressions.

use crossterm::event::KeyCode;
use ratatui::layout::Size;

use super::list::{List, Row, Space};
use super::panel::{Context, Effect, Placement, Region};
use crate::commands::{Completer, ScreenAction};
use crate::debug::{Command, Topic};
use crate::messages;
use crate::paint::{Scope, phrase};
use crate::tui::hint::Hint;
use crate::tui::prompt::Question;
use crate::value::Type;
use rustc_hash::FxHashMap;

pub struct Variables;

#[derive(Clone)]
pub enum Item {
    Variable(String),
    Display(String),
}

impl List for Variables {
    type Item = Item;

    fn title(&self, _cx: Context<'_>) -> String {
        "Variables".to_owned()
    }

    fn placement(&self, cx: Context<'_>) -> Placement {
        let program = cx.view.program();
        let mut rows_by_owner = FxHashMap::default();
        let mut globals = 0;
        for variable in program.variables.iter().take(200) {
            // A pointer's description takes a second row.
            let rows = if variable.ty == Some(Type::Ptr) { 2 } else { 1 };
            if variable.is_global {
                globals += rows
            } else {
                *rows_by_owner.entry(variable.owner).or_insert(0) += rows
            }
        }
        let rows = globals
            + rows_by_owner.into_values().max().unwrap_or(0)
            + cx.session.displays().count().min(100) as u16;
        Placement {
            size: Size::new(0, rows),
            ..Placement::of(Region::Variables)
        }
    }

    fn rows(&self, _space: Space, cx: Context<'_>) -> Vec<Row<Item>> {
        let mut rows = variables(cx);
        for (text, value) in cx.session.displays() {
            let (value, scope) = match value {
                Ok(value) => (messages::value(value.as_ref(), cx.view), Scope::Ui),
                Err(_) => ("?".to_owned(), Scope::UiFaint),
            };
            let phrase = phrase([
                (text, Scope::SourceInline),
                (" = ", Scope::UiFaint),
                (&value, scope),
            ]);
            rows.push(Row {
                is_notable: true,
                ..Row::new(phrase, Some(Item::Display(text.to_owned())))
            });
        }
        rows
    }

    fn on_key(&self, code: KeyCode, selected: Option<Item>, _cx: Context<'_>) -> Option<Effect> {
        match (code, selected?) {
            (KeyCode::Enter, Item::Variable(name)) => {
                let label = format!("set {name} = ");
                let set = move |text: &str| {
                    Ok(Command::Set {
                        name: name.clone(),
                        expression: text.to_owned(),
                    })
                };
                Some(Effect::Ask(Question::new(
                    label,
                    Completer::Expression,
                    set,
                )))
            }
            (KeyCode::Char('a'), Item::Variable(name)) => Some(Effect::Run(Command::Watch(name))),
            (KeyCode::Delete, Item::Display(text)) => {
                Some(Effect::Run(Command::Undisplay(Some(text))))
            }
            _ => None,
        }
    }

    fn on_action(
        &self,
        action: &ScreenAction,
        selected: Option<Item>,
        _cx: Context<'_>,
    ) -> Option<Effect> {
        match (action, selected?) {
            (ScreenAction::AskWhy, Item::Variable(name)) => {
                Some(Effect::Run(Command::Why(Topic::Name(name))))
            }
            _ => None,
        }
    }

    fn hints(&self, _cx: Context<'_>) -> Vec<Hint> {
        vec![
            Hint::bound(ScreenAction::AskWhy, "why"),
            Hint::key("enter", "set"),
            Hint::key("a", "watch"),
        ]
    }
}

/// The variable that changed last also shows the value that it had before.
fn variables(cx: Context<'_>) -> Vec<Row<Item>> {
    let bindings = cx.view.variables(cx.view.selected_depth());
    let mut changes = cx.recent.iter().flat_map(|recent| &recent.changes);
    let latest = changes.rfind(|(slot, _)| bindings.iter().any(|binding| binding.slot == *slot));
    let mut rows = Vec::new();
    for binding in &bindings {
        let change = latest.filter(|(slot, _)| *slot == binding.slot);
        let (before, scope) = match change {
            Some((_, Some(old))) => (
                format!("  ← {}", cx.view.program().show(Some(old))),
                Scope::SourceChanged,
            ),
            Some((_, None)) => ("  new".to_owned(), Scope::SourceChanged),
            None if binding.value.is_none() => (String::new(), Scope::UiFaint),
            None => (String::new(), Scope::Ui),
        };
        let name = format!("{} = ", binding.name);
        let value = messages::value(binding.value.as_ref(), cx.view);
        let phrase = phrase([
            (&name, Scope::Ui),
            (&value, scope),
            (&before, Scope::UiFaint),
        ]);
        let item = Item::Variable(binding.name.to_owned());
        rows.push(Row {
            is_notable: change.is_some(),
            ..Row::new(phrase, Some(item))
        });
    }
    rows
}
