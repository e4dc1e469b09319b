//! What the program has printed, with what was typed in reply.

use crossterm::event::KeyCode;

use super::list::{LONGEST_ROW, List, Row, Space};
use super::panel::{Context, Demand, Effect, Placement, Region};
use crate::commands::ScreenAction;
use crate::debug::{Command, Topic};
use crate::paint::{Scope, phrase};
use crate::tui::hint::Hint;
use crate::wording::shorten;

pub struct Output;

impl List for Output {
    /// The question that finds the step which made the line.
    type Item = Topic;

    const IF_EMPTY: &str = "nothing printed yet";
    const IS_LOG: bool = true;

    fn title(&self, _cx: Context<'_>) -> String {
        "Output".to_owned()
    }

    fn placement(&self, cx: Context<'_>) -> Placement {
        let (program, history) = (cx.view.program(), cx.view.history());
        let region = if program.prints() || program.reads_input() {
            Region::Output
        } else {
            Region::Tabs
        };
        let is_empty = history.output_length() == 0 && history.lines_read() == 0;
        Placement {
            demand: if is_empty {
                Demand::Waiting
            } else {
                Demand::Normal
            },
            ..Placement::of(region)
        }
    }

    fn rows(&self, space: Space, cx: Context<'_>) -> Vec<Row<Topic>> {
        let mut rows = Vec::new();
        for line in cx.view.history().transcript(space.most_rows) {
            let read_at = line.input.as_ref().map(|&(_, step)| Topic::Event(step));
            let input = line.input.as_ref().map_or("", |(text, _)| text);
            let phrase = phrase([
                (&line.printed.replace('\t', "    "), Scope::Ui),
                (&shorten(input, LONGEST_ROW), Scope::UiKey),
            ]);
            rows.push(Row {
                indent: 0,
                ..Row::new(phrase, line.printed_at.map(Topic::Output).or(read_at))
            });
        }
        rows
    }

    fn on_key(&self, code: KeyCode, selected: Option<Topic>, _cx: Context<'_>) -> Option<Effect> {
        (code == KeyCode::Enter).then_some(Effect::Run(Command::Why(selected?)))
    }

    fn on_action(
        &self,
        action: &ScreenAction,
        selected: Option<Topic>,
        _cx: Context<'_>,
    ) -> Option<Effect> {
        (*action == ScreenAction::AskWhy).then_some(Effect::Run(Command::Why(selected?)))
    }

    fn hints(&self, _cx: Context<'_>) -> Vec<Hint> {
        vec![Hint::bound(ScreenAction::AskWhy, "why")]
    }
}
