//! One frame of the class view.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::{ClassScreen, Item, Progress, names};
use crate::grade::Row;
use crate::paint::{Page, Scope, phrase, wrap};
use crate::wording::shorten;

/// The rows for the selected program's reasons.
const REASON_ROWS: u16 = 3;
/// The fewest rows in which a preview is of use, and the most that it needs.
const PREVIEW_ROWS: Range<u16> = 10..32;
/// The list keeps this many rows, whatever else there is to show.
const LIST_ROWS: u16 = 5;

/// Where the columns of the list are.
struct Columns {
    name_width: u16,
    world_width: u16,
}

impl ClassScreen {
    pub fn draw(&mut self, page: &mut Page<'_>) {
        let top = self.draw_heading(page);
        let room = page.height().saturating_sub(top + REASON_ROWS + 2);
        let wanted = u16::try_from(self.items.len()).unwrap_or(u16::MAX).max(1);
        let share = (room * 2 / 5).max(room.saturating_sub(PREVIEW_ROWS.end));
        let list = match wanted.min(share.max(LIST_ROWS)) {
            list if room.saturating_sub(list) >= PREVIEW_ROWS.start => list,
            _ if room >= LIST_ROWS + PREVIEW_ROWS.start => room - PREVIEW_ROWS.start,
            _ => room.max(1),
        };
        self.list_rows = top + 1..top + 1 + list;
        self.draw_list(&mut page.part(0, top, u16::MAX, list + 1));
        self.draw_reasons(&mut page.part(0, self.list_rows.end, u16::MAX, REASON_ROWS));
        if let Some(preview) = self.preview.as_ref().filter(|_| room > list) {
            preview.draw(&mut page.part(
                0,
                self.list_rows.end + REASON_ROWS,
                u16::MAX,
                room - list,
            ));
        }
        page.hints(&[
            ("↑↓", "choose"),
            ("f", "next failure"),
            (
                "c",
                if self.is_by_cause {
                    "by name"
                } else {
                    "by cause"
                },
            ),
            ("enter", "debug where it fails"),
            ("q", "quit"),
        ]);
    }

    /// Returns how many rows it has taken.
    fn draw_heading(&self, page: &mut Page<'_>) -> u16 {
        let (graded, results) = (&self.graded, &self.graded.results);
        let is_first_pass = self.progress != Progress::Idle && results.rows.is_empty();
        let summary = if is_first_pass {
            "grading…".to_owned()
        } else {
            results.summary()
        };
        let folder = shorten(&graded.grader.options.folder.to_string_lossy(), 30).into_owned();
        let title = [
            (&*folder, Scope::UiTitle),
            (" · ", Scope::UiFaint),
            (&summary, Scope::Ui),
        ];
        page.put_phrase(1, 0, &phrase(title));
        let warnings = graded
            .preface
            .warnings
            .iter()
            .map(|warning| (warning, Scope::ProblemWarning));
        let mut y = 1;
        for (line, scope) in [(&graded.preface.worlds, Scope::UiFaint)]
            .into_iter()
            .chain(warnings)
        {
            page.put_phrase(1, y, &phrase([(line, scope)]));
            y += 1;
        }
        y
    }

    fn draw_list(&mut self, page: &mut Page<'_>) {
        let (rows, worlds) = (&self.graded.results.rows, self.graded.grader.column_names());
        let names: Vec<_> = rows.iter().map(|row| row.name.as_str()).collect();
        let names = names::fit(&names, usize::from(page.width() / 3).max(7));
        let name_width = names
            .iter()
            .map(|name| name.width())
            .max()
            .unwrap_or(0)
            .max(7) as u16;
        let room = usize::from(page.width().saturating_sub(name_width) / 2) / worlds.len();
        let widest = worlds
            .iter()
            .map(|name| name.width() + 1)
            .max()
            .unwrap_or(0);
        let columns = Columns {
            name_width,
            world_width: widest.min(room).max(2) as u16,
        };

        page.put(3, 0, "program", Scope::UiFaint);
        let worlds: Vec<_> = worlds.iter().map(String::as_str).collect();
        for (column, name) in names::fit(&worlds, usize::from(columns.world_width - 1))
            .iter()
            .enumerate()
        {
            page.put(columns.x(column), 0, name, Scope::UiFaint);
        }
        let selected = self.selection.selected(self.items.len());
        let visible =
            self.selection
                .visible(self.items.len(), page.height().saturating_sub(1).into(), 1);
        for (y, index) in (1..).zip(visible) {
            let page = &mut page.part(0, y, u16::MAX, 1);
            match &self.items[index] {
                Item::Cause(text, _) => {
                    _ = page.put_phrase(3, 0, &phrase([(text, Scope::UiTitle)]))
                }
                &Item::Row(row) => self.draw_row(page, &rows[row], &names[row], &columns),
            }
            if Some(index) == selected {
                page.put(1, 0, "›", Scope::Ui);
                page.highlight(0, 0, page.width().into(), Scope::UiSelection);
            }
        }
    }

    fn draw_row(&self, page: &mut Page<'_>, row: &Row, name: &str, columns: &Columns) {
        let grader = &self.graded.grader;
        page.put(3, 0, name, Scope::Ui);
        let marks: Vec<_> = row.columns(&grader.column_names()).collect();
        for (column, mark) in marks.iter().enumerate() {
            let (sign, scope) = match mark {
                Some(mark) if mark.passed => ("✓", Scope::UiGood),
                Some(_) => ("✗", Scope::UiBad),
                None => ("-", Scope::UiFaint),
            };
            page.put(columns.x(column), 0, sign, scope);
        }
        let reason = row
            .reasons(&grader.column_names())
            .into_iter()
            .next()
            .unwrap_or_default();
        page.put_phrase(
            columns.x(marks.len()).saturating_add(1),
            0,
            &phrase([(&reason, Scope::Ui)]),
        );
    }

    fn draw_reasons(&self, page: &mut Page<'_>) {
        page.fill_row(0, '─', Scope::UiRule);
        let notice = Some(&self.notice).filter(|notice| !notice.is_empty());
        let (text, scope) = match (notice.or(self.graded.trouble.as_ref()), self.selected()) {
            (Some(trouble), _) => (trouble.clone(), Scope::UiBad),
            (None, Some(row)) => {
                page.put_phrase(
                    1,
                    0,
                    &phrase([(&format!(" {} ", row.name), Scope::UiTitle)]),
                );
                let reasons = row.reasons(&self.graded.grader.column_names());
                if reasons.is_empty() {
                    ("passed".to_owned(), Scope::UiGood)
                } else {
                    (reasons.join("\n"), Scope::Ui)
                }
            }
            (None, None) => return,
        };
        for (y, line) in (1..).zip(wrap(&text, page.width().saturating_sub(2))) {
            page.put(1, y, &line, scope);
        }
    }
}

impl Columns {
    fn x(&self, world: usize) -> u16 {
        (self.name_width + 5).saturating_add(self.world_width.saturating_mul(world as u16))
    }
}
