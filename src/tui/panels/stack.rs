//! The open calls, innermost first.

use crossterm::event::KeyCode;

use super::list::{List, Row, Space, counted};
use super::panel::{Context, Effect, Placement, Region};
use crate::compile::Function;
use crate::debug::{Command, Returned, View};
use crate::messages;
use crate::paint::{Scope, phrase};
use crate::tui::hint::Hint;
use ratatui::layout::Size;

/// The room for a row's arrow, brackets and line number.
const MARKS_WIDTH: u16 = 11;

pub struct Stack;

impl List for Stack {
    /// The call's depth.
    type Item = usize;

    fn title(&self, cx: Context<'_>) -> String {
        let calls = cx.view.depth() + 1;
        counted("Stack", if calls > 3 { calls } else { 0 })
    }

    /// Without recursion, no function is open twice.
    fn placement(&self, cx: Context<'_>) -> Placement {
        let functions = &cx.view.program().functions;
        let width = |function: &Function| {
            function.name.chars().count() + 6 * function.signature.as_ref().map_or(0, Vec::len)
        };
        let widest = functions
            .iter()
            .take(100)
            .map(width)
            .max()
            .unwrap_or(0)
            .min(40);
        let size = Size::new(widest as u16 + MARKS_WIDTH, functions.len().min(6) as u16);
        Placement {
            size,
            ..Placement::of(Region::Stack)
        }
    }

    /// The middle of a deep stack is left out.
    fn rows(&self, space: Space, cx: Context<'_>) -> Vec<Row<usize>> {
        let (innermost, selected) = (cx.view.depth(), cx.view.selected_depth());
        let is_shown =
            |depth: usize| innermost - depth < space.most_rows || depth < 3 || depth == selected;
        let mut rows = Vec::new();
        if let Some(Returned { function, value }) = cx.view.returned() {
            let program = cx.view.program();
            let text = format!(
                "{} returned {}",
                program.function(*function).name,
                program.show(Some(value))
            );
            rows.push(Row {
                is_notable: true,
                ..Row::new(
                    phrase([("← ", Scope::UiKey), (&text, Scope::SourceChanged)]),
                    None,
                )
            });
        }
        for depth in (0..=innermost).rev() {
            if is_shown(depth) {
                rows.push(call(depth, cx.view));
            } else if is_shown(depth + 1) {
                rows.push(Row::new(phrase([("…", Scope::UiFaint)]), None));
            }
        }
        rows
    }

    fn on_key(&self, code: KeyCode, selected: Option<usize>, _cx: Context<'_>) -> Option<Effect> {
        (code == KeyCode::Enter).then_some(Effect::Run(Command::SelectDepth(selected?)))
    }

    fn hints(&self, _cx: Context<'_>) -> Vec<Hint> {
        vec![Hint::key("enter", "select")]
    }
}

fn call(depth: usize, view: View<'_>) -> Row<usize> {
    let is_selected = depth == view.selected_depth();
    let mark = match view.depth() {
        0 => "",
        _ if is_selected => "› ",
        _ => "  ",
    };
    let line = view
        .frame(depth)
        .line
        .map(|line| format!(" :{line} "))
        .unwrap_or_default();
    Row {
        phrase: phrase([
            (mark, Scope::UiKey),
            (&messages::call(depth, view), Scope::Ui),
        ]),
        tail: phrase([(&line, Scope::UiFaint)]),
        item: Some(depth),
        is_notable: is_selected && view.returned().is_none(),
        indent: 2,
    }
}
