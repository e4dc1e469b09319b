//! What the program has printed.

use crossterm::event::KeyCode;

use super::list::{List, Row, Space, WIDEST};
use super::panel::{Context, Demand, Effect, Placement, Region};
use crate::commands::ScreenAction;
use crate::debug::{Command, Topic};
use crate::paint::{Scope, phrase};
use crate::tui::hint::Hint;
use crate::value::Step;
use crate::wording::shorten;

pub struct Output;

impl List for Output {
    /// The step that began to print the line.
    type Item = Step;

    const IF_EMPTY: &str = "nothing printed yet";
    const IS_LOG: bool = true;

    fn title(&self, _cx: Context<'_>) -> String {
        "Output".to_owned()
    }

    fn placement(&self, cx: Context<'_>) -> Placement {
        let region = if cx.view.program().prints() {
            Region::BottomLeft
        } else {
            Region::Bottom
        };
        let demand = if cx.view.history().output_length() > 0 {
            Demand::Normal
        } else {
            Demand::Waiting
        };
        Placement {
            demand,
            ..Placement::of(region)
        }
    }

    fn rows(&self, space: Space, cx: Context<'_>) -> Vec<Row<Step>> {
        let row = |(text, step): (String, Option<Step>)| {
            Row::new(
                phrase([(&shorten(&text, WIDEST).replace('\t', "    "), Scope::Ui)]),
                step,
            )
        };
        cx.view
            .history()
            .output_lines(0, space.most_rows)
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
    Effect::Run(Command::Why(Topic::Output(step)))
}
