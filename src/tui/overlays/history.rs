//! The values that a variable or a sensor has had: a chart, and a row for each change.

use crossterm::event::{KeyCode, MouseEvent};

use super::{Overlay, Response, frame};
use crate::debug::{Command, Origin, Series};
use crate::paint::{Page, Scope, phrase};
use crate::picture::chart;
use crate::tui::config::Key;
use crate::tui::selection::Selection;
use crate::value::Step;

pub struct HistoryPage {
    series: Series,
    now: Step,
    selection: Selection,
    /// The screen row of the first value that is shown.
    first_row: u16,
}

impl HistoryPage {
    pub fn new(series: Series, now: Step) -> HistoryPage {
        let mut selection = Selection::default();
        selection.index = Selection::LAST;
        HistoryPage {
            series,
            now,
            selection,
            first_row: 0,
        }
    }

    fn selected_step(&self) -> Option<Step> {
        Some(self.series.points[self.selection.selected(self.series.points.len())?].step)
    }

    fn go_there(&self) -> Response {
        self.selected_step().map_or(Response::Close, |step| {
            Response::Perform(Command::Goto(step).into())
        })
    }
}

impl Overlay for HistoryPage {
    fn draw(&mut self, page: &mut Page<'_>) {
        let Series {
            name,
            points,
            is_sampled,
        } = &self.series;
        let note = if *is_sampled {
            " (sampled, so some changes are missing)"
        } else {
            ""
        };
        let hints = [
            ("↑↓", "choose"),
            ("enter", "go to that step"),
            ("q", "close"),
        ];
        let page = &mut frame(page, &format!("History of {name}{note}"), &hints);
        let numbers: Vec<_> = points
            .iter()
            .filter_map(|point| Some((point.step, point.number?)))
            .collect();
        let chart_rows = if numbers.is_empty() || page.height() < 10 {
            0
        } else {
            page.height() / 2
        };
        let marked = self.selected_step().unwrap_or(self.now);
        chart(
            &mut page.part(0, 0, u16::MAX, chart_rows),
            &numbers,
            self.now,
            marked,
        );

        let table = &mut page.part(0, chart_rows, u16::MAX, u16::MAX);
        let digits = self.now.to_string().len().max(4);
        table.put(
            3,
            0,
            &format!("{:>digits$}  line  value", "step"),
            Scope::UiTitle,
        );
        self.first_row = table.area.y + 1;
        let selected = self.selection.selected(points.len());
        let visible =
            self.selection
                .visible(points.len(), table.height().saturating_sub(1).into(), 1);
        for (y, index) in (1..).zip(visible) {
            let point = &points[index];
            let line = match point.origin {
                Origin::Line(line) => line.to_string(),
                Origin::User => "you".to_owned(),
                Origin::Unknown => String::new(),
            };
            let place = format!("{:>digits$}  {line:>4}  ", point.step.0);
            table.put_phrase(
                3,
                y,
                &phrase([(&place, Scope::UiFaint), (&point.text, Scope::Ui)]),
            );
            if selected == Some(index) {
                table.put_char(1, y, '›', Scope::Ui);
                table.highlight(0, y, table.width().into(), Scope::UiSelection);
            }
        }
    }

    fn on_key(&mut self, key: Key) -> Response {
        match key.plain() {
            Some(KeyCode::Enter) => self.go_there(),
            Some(code) if self.selection.on_key(code, self.series.points.len()) => Response::Stay,
            _ => Response::Close,
        }
    }

    fn on_mouse(&mut self, mouse: MouseEvent) -> Response {
        let row = mouse.row.checked_sub(self.first_row).unwrap_or(u16::MAX);
        let is_again = self
            .selection
            .on_mouse(mouse.kind, row, self.series.points.len());
        if is_again {
            self.go_there()
        } else {
            Response::Stay
        }
    }
}
