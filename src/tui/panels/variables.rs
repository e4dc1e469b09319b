//! The selected call's variables, and the displayed expressions.

use crossterm::event::KeyCode;
use ratatui::layout::Size;

use super::list::{List, Row, Space};
use super::panel::{Context, Effect, Placement, Region};
use crate::commands::{Completer, ScreenAction};
use crate::debug::{Command, Slot, Topic, Traced};
use crate::messages;
use crate::paint::{Scope, phrase, phrase_width};
use crate::picture::sparkline;
use crate::tui::hint::Hint;
use crate::tui::prompt::Question;
use crate::value::Type;
use rustc_hash::FxHashMap;

/// The most characters of a plot: beside a long row, and beside a short one.
const NARROWEST_PLOT: i64 = 4;
const WIDEST_PLOT: i64 = 12;

pub struct Variables;

#[derive(Clone)]
pub enum Item {
    Variable(String, Slot),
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

    fn rows(&self, space: Space, cx: Context<'_>) -> Vec<Row<Item>> {
        let mut rows = variables(space.size.width, cx);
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
            (KeyCode::Enter, Item::Variable(name, _)) => {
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
            (KeyCode::Char('a'), Item::Variable(name, _)) => {
                Some(Effect::Run(Command::Watch(name)))
            }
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
            (ScreenAction::AskWhy, Item::Variable(name, _)) => {
                Some(Effect::Run(Command::Why(Topic::Name(name))))
            }
            (ScreenAction::History(None), Item::Variable(_, slot)) => {
                Some(Effect::ShowHistory(Traced::Variable(slot)))
            }
            _ => None,
        }
    }

    fn hints(&self, _cx: Context<'_>) -> Vec<Hint> {
        vec![
            Hint::bound(ScreenAction::AskWhy, "why"),
            Hint::bound(ScreenAction::History(None), "history"),
            Hint::key("enter", "set"),
            Hint::key("a", "watch"),
        ]
    }
}

/// The variable that changed last also shows the value that it had before.
fn variables(width: u16, cx: Context<'_>) -> Vec<Row<Item>> {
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
        let item = Item::Variable(binding.name.to_owned(), binding.slot);
        let plotted = cx
            .recent
            .and_then(|recent| recent.plots.iter().find(|(slot, _)| *slot == binding.slot));
        let room =
            (i64::from(width) - phrase_width(&phrase) - 3).clamp(NARROWEST_PLOT, WIDEST_PLOT);
        let tail = plotted.map(|(_, numbers)| {
            vec![(
                format!(" {} ", sparkline(numbers, room as usize)),
                if numbers.len() > 1 {
                    Scope::WorldTrail
                } else {
                    Scope::UiRule
                },
            )]
        });
        rows.push(Row {
            tail: tail.unwrap_or_default(),
            is_notable: change.is_some(),
            ..Row::new(phrase, Some(item))
        });
    }
    rows
}
