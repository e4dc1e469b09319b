//! What has happened in the world, and what the logpoints have said.

use crossterm::event::KeyCode;

use super::list::{List, Row, Space};
use super::panel::{Context, Effect};
use crate::commands::ScreenAction;
use crate::debug::{Command, LogEntry, Topic};
use crate::messages;
use crate::paint::{Scope, phrase};
use crate::tui::hint::Hint;
use crate::value::Step;

pub struct Events;

impl List for Events {
    type Item = Step;

    const IF_EMPTY: &str = "nothing has happened yet";
    const IS_LOG: bool = true;

    fn title(&self, _cx: Context<'_>) -> String {
        "Events".to_owned()
    }

    fn rows(&self, space: Space, cx: Context<'_>) -> Vec<Row<Step>> {
        let history = cx.view.history();
        let width = history.horizon().to_string().len();
        let row = |(step, entry): (Step, LogEntry<'_>)| {
            let scope = match entry {
                LogEntry::Event(_, event) if event.is_action() => Scope::Ui,
                _ => Scope::SourceInline,
            };
            let text = messages::log_entry(entry, cx.view);
            let phrase = phrase([
                (&format!("{step:width$}  "), Scope::UiFaint),
                (&text, scope),
            ]);
            Row {
                indent: width + 2,
                ..Row::new(phrase, Some(step))
            }
        };
        history
            .latest_entries(space.most_rows)
            .into_iter()
            .map(row)
            .collect()
    }

    fn on_key(&self, code: KeyCode, selected: Option<Step>, _cx: Context<'_>) -> Option<Effect> {
        (code == KeyCode::Enter).then_some(why(selected?))
    }

    fn on_action(
        &self,
        action: &ScreenAction,
        selected: Option<Step>,
        _cx: Context<'_>,
    ) -> Option<Effect> {
        (*action == ScreenAction::AskWhy).then_some(why(selected?))
    }

    fn hints(&self, _cx: Context<'_>) -> Vec<Hint> {
        vec![Hint::bound(ScreenAction::AskWhy, "why")]
    }
}

fn why(step: Step) -> Effect {
    Effect::Run(Command::Why(Topic::Event(step)))
}
