//! The timeline's bar, on which the user can click or drag.

use crate::debug::{Milestone, View};
use crate::paint::{Page, Scope, phrase};
use crate::value::Step;

/// Where the timeline's bar is on the screen, and the steps that it spans.
#[derive(Clone, Copy, Default)]
pub struct Track {
    x: u16,
    width: u16,
    end: Step,
}

impl Track {
    pub fn step_at(self, x: u16) -> Step {
        self.first_step(x.saturating_sub(self.x).min(self.last_column()).into())
            .min(self.end)
    }

    fn last_column(self) -> u16 {
        self.width.max(2) - 1
    }

    fn column(self, step: Step) -> i64 {
        (u128::from(step.0) * u128::from(self.last_column()) / u128::from(self.end.0.max(1))) as i64
    }

    /// The first step that is drawn in `column` or later.
    fn first_step(self, column: u64) -> Step {
        Step(
            (u128::from(column) * u128::from(self.end.0.max(1))).div_ceil(self.last_column().into())
                as u64,
        )
    }
}

/// Returns where the bar was drawn.
pub fn draw(page: &mut Page<'_>, view: View<'_>) -> Track {
    let history = view.history();
    let end = history.horizon();
    let label = format!(" {end}{} ", if history.is_complete() { "" } else { "+" });
    page.put(1, 0, "0", Scope::UiFaint);
    page.put_right(0, &phrase([(&label, Scope::UiFaint)]));
    let page = &mut page.part(3, 0, page.width().saturating_sub(3 + label.len() as u16), 1);
    let track = Track {
        x: page.area.x,
        width: page.width(),
        end,
    };
    let now = track.column(view.step());
    for column in 0..page.width() {
        let x = i64::from(column);
        let steps = track.first_step(column.into())..track.first_step(u64::from(column) + 1);
        let (line, scope) = if x < now {
            ('━', Scope::TimelinePast)
        } else {
            ('─', Scope::TimelineFuture)
        };
        let (symbol, scope) = match history.milestone(steps) {
            _ if x == now => ('◉', Scope::UiGood),
            Some(Milestone::Fault) => ('✗', Scope::UiBad),
            Some(Milestone::Difference) => ('d', Scope::UiKey),
            Some(Milestone::Breakpoint) => ('●', Scope::SourceBreakpoint),
            Some(Milestone::Input) => ('?', Scope::UiKey),
            Some(Milestone::Output) => ('▪', scope),
            None => (line, scope),
        };
        page.put_char(x, 0, symbol, scope);
    }
    track
}
