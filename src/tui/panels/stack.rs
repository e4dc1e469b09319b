//! The open calls, innermost first.

use crossterm::event::KeyCode;

use super::list::{List, Row, Space, counted};
use super::panel::{Context, Effect, Placement, Region};
use crate::debug::{Command, View};
use crate::messages;
use crate::paint::{Scope, phrase};
use crate::tui::hint::Hint;

pub struct Stack;

impl List for Stack {
    /// The call's depth.
    type Item = usize;

    fn title(&self, cx: Context<'_>) -> String {
        let calls = cx.view.depth() + 1;
        counted("Stack", if calls > 3 { calls } else { 0 })
    }

    fn placement(&self, _cx: Context<'_>) -> Placement {
        Placement::of(Region::Stack)
    }

    /// The middle of a deep stack is left out.
    fn rows(&self, space: Space, cx: Context<'_>) -> Vec<Row<usize>> {
        let (innermost, selected) = (cx.view.depth(), cx.view.selected_depth());
        let is_shown =
            |depth: usize| innermost - depth < space.most_rows || depth < 3 || depth == selected;
        let mut rows = Vec::new();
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
        is_notable: is_selected,
    }
}
