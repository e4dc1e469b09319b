//! The class view: every program in a folder with its result, graded again whenever a file changes.

use std::sync::mpsc::Sender;

use crossterm::event::{KeyCode, MouseEvent};
use unicode_width::UnicodeWidthStr;

use super::Event;
use super::config::Key;
use super::screen::{AppCommand, OpenedFrom};

use super::selection::Selection;
use super::watch::Watched;
use crate::debug::{Direction, Project};
use crate::files::{FileError, digest};
use crate::grade::{GradeOptions, Grader, Results, Row};
use crate::limits;
use crate::paint::{Page, Scope, phrase, wrap};
use crate::wording::shorten;

const HEADER_ROWS: u16 = 3;
const DETAIL_ROWS: u16 = 4;

pub struct ClassScreen {
    graded: Graded,
    progress: Progress,
    events: Sender<Event>,
    selection: Selection,
    /// The world in which the selected program is open.
    column: usize,
    pub notice: String,
}

#[derive(Clone)]
pub struct Graded {
    grader: Grader,
    /// The digest of the grader's own files.
    /// While it holds, a program that has not changed keeps its marks.
    digest: u64,
    results: Results,
    trouble: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    Idle,
    Busy,
    /// Something changed after it had begun.
    Behind,
}

impl ClassScreen {
    pub fn new(
        options: GradeOptions,
        events: Sender<Event>,
        notice: String,
    ) -> Result<ClassScreen, FileError> {
        let grader = Grader::prepare(&options)?;
        let graded = Graded {
            digest: digest(&grader.files()),
            grader,
            results: Results::default(),
            trouble: None,
        };
        let mut screen = ClassScreen {
            graded,
            progress: Progress::Idle,
            events,
            selection: Selection::default(),
            column: 0,
            notice,
        };
        screen.regrade();
        Ok(screen)
    }

    pub fn watched(&self) -> Watched {
        Watched {
            files: self.graded.grader.files(),
            folder: Some(self.graded.grader.options.folder.clone()),
        }
    }

    pub fn regrade(&mut self) {
        if self.progress != Progress::Idle {
            self.progress = Progress::Behind;
            return;
        }
        let (mut graded, events) = (self.graded.clone(), self.events.clone());
        let grade = move || {
            graded.trouble = graded.renew().err().map(|error| error.to_string());
            let _ = events.send(Event::Graded(Box::new(graded)));
        };
        match std::thread::Builder::new()
            .stack_size(limits::THREAD_STACK_BYTES)
            .spawn(grade)
        {
            Ok(_) => self.progress = Progress::Busy,
            Err(error) => self.notice = format!("cannot start grading: {error}"),
        }
    }

    /// The selection stays on its file.
    pub fn take(&mut self, graded: Graded) {
        let selected = self.selected().and_then(|selected| {
            graded
                .results
                .rows
                .iter()
                .position(|it| it.path == selected.path)
        });
        self.selection.index = selected.unwrap_or(self.selection.index);
        self.graded = graded;
        if std::mem::replace(&mut self.progress, Progress::Idle) == Progress::Behind {
            self.regrade();
        }
    }

    pub fn on_key(&mut self, key: Key) -> Option<AppCommand> {
        self.notice.clear();
        let students = &self.graded.results.rows;
        match key.plain() {
            _ if key.is_ctrl('c') => return Some(AppCommand::Quit),
            Some(KeyCode::Char('q')) => return Some(AppCommand::Quit),
            Some(KeyCode::Enter) => return self.open(),
            // As in the debugger, so that a file which cannot be opened does not end the round.
            Some(KeyCode::Char('.')) => return self.neighbour(Direction::Forwards),
            Some(KeyCode::Char(',')) => return self.neighbour(Direction::Backwards),
            Some(KeyCode::Char('f')) => {
                let after =
                    (1..=students.len()).map(|rows| (self.selection.index + rows) % students.len());
                self.selection.index = after
                    .into_iter()
                    .find(|&index| !students[index].has_passed())
                    .unwrap_or(self.selection.index);
            }
            code => _ = self.selection.on_key(code?, students.len()),
        }
        None
    }

    pub fn on_mouse(&mut self, mouse: MouseEvent) -> Option<AppCommand> {
        let is_again = self.selection.on_mouse(
            mouse.kind,
            mouse.row.checked_sub(HEADER_ROWS)?,
            self.graded.results.rows.len(),
        );
        if is_again { self.open() } else { None }
    }

    /// Opens the program after or before the selected one, if there is one.
    pub fn neighbour(&mut self, direction: Direction) -> Option<AppCommand> {
        let rows = if direction == Direction::Forwards {
            1
        } else {
            -1
        };
        let count = self.graded.results.rows.len();
        self.selection.index = self
            .selection
            .selected(count)?
            .checked_add_signed(rows)
            .filter(|&index| index < count)?;
        self.open()
    }

    /// The open program, in the next of the worlds that it was graded in.
    pub fn next_world(&mut self) -> Option<Project> {
        let row = self.selected()?;
        let mark = row
            .marks
            .iter()
            .find(|mark| mark.column > self.column)
            .or(row.marks.first())?;
        let project = self.graded.grader.project(row, mark);
        self.column = mark.column;
        Some(project)
    }

    fn selected(&self) -> Option<&Row> {
        let students = &self.graded.results.rows;
        students.get(self.selection.selected(students.len())?)
    }

    fn open(&mut self) -> Option<AppCommand> {
        let (row, grader) = (self.selected()?, &self.graded.grader);
        let mark = row.telling_mark()?;
        let (project, allowance) = (grader.project(row, mark), grader.options.allowance());
        self.column = mark.column;
        Some(AppCommand::Open(
            Box::new(project),
            OpenedFrom::Class(allowance),
        ))
    }

    pub fn draw(&mut self, page: &mut Page<'_>) {
        let Graded {
            grader,
            results,
            trouble,
            ..
        } = &self.graded;
        let is_first_pass = self.progress != Progress::Idle && results.rows.is_empty();
        let summary = if is_first_pass {
            "grading…".to_owned()
        } else {
            results.summary()
        };
        let folder = shorten(&grader.options.folder.to_string_lossy(), 30).into_owned();
        page.put_phrase(
            1,
            0,
            &phrase([
                (&folder, Scope::UiTitle),
                (" · ", Scope::UiFaint),
                (&summary, Scope::Ui),
            ]),
        );
        page.fill_row(1, '─', Scope::UiRule);

        let names = results
            .rows
            .iter()
            .map(|student| student.name.width())
            .max()
            .unwrap_or(0);
        let name_width = names.clamp(7, usize::from(page.width() / 3).max(7)) as u16;
        let worlds = grader.column_names();
        let room = usize::from(page.width().saturating_sub(name_width) / 2) / worlds.len();
        let column_width = worlds
            .iter()
            .map(|name| name.width() + 1)
            .max()
            .unwrap_or(0)
            .min(room)
            .max(2) as u16;
        let column_x = |column: usize| {
            (name_width + 5).saturating_add(column_width.saturating_mul(column as u16))
        };
        page.put(3, 2, "program", Scope::UiFaint);
        for (column, name) in worlds.iter().enumerate() {
            page.part(column_x(column), 2, column_width - 1, 1)
                .put(0, 0, name, Scope::UiFaint);
        }

        let height = page
            .height()
            .saturating_sub(HEADER_ROWS + DETAIL_ROWS + 1)
            .max(1);
        let selected = self.selection.selected(results.rows.len());
        for (y, index) in
            (HEADER_ROWS..).zip(self.selection.visible(results.rows.len(), height.into(), 1))
        {
            let student = &results.rows[index];
            page.part(3, y, name_width, 1)
                .put_phrase(0, 0, &phrase([(&student.name, Scope::Ui)]));
            for (column, mark) in student.columns(grader).enumerate() {
                let (sign, scope) = mark.map_or(("-", Scope::UiFaint), |it| {
                    if it.passed {
                        ("✓", Scope::UiGood)
                    } else {
                        ("✗", Scope::UiBad)
                    }
                });
                page.put(column_x(column), y, sign, scope);
            }
            let reason = student
                .reasons(grader)
                .into_iter()
                .next()
                .unwrap_or_default();
            page.put_phrase(
                column_x(worlds.len()).saturating_add(1),
                y,
                &phrase([(&reason, Scope::Ui)]),
            );
            if Some(index) == selected {
                page.put(1, y, "›", Scope::Ui);
                page.highlight(0, y.into(), page.width().into(), Scope::UiSelection);
            }
        }

        let mut details = page.part(0, HEADER_ROWS + height, u16::MAX, DETAIL_ROWS);
        details.fill_row(0, '─', Scope::UiRule);
        let trouble = Some(&self.notice)
            .filter(|notice| !notice.is_empty())
            .or(trouble.as_ref());
        let reasons = || {
            selected
                .map(|index| results.rows[index].reasons(grader).join("\n"))
                .unwrap_or_default()
        };
        let (text, scope) = trouble.map_or_else(
            || (reasons(), Scope::Ui),
            |trouble| (trouble.clone(), Scope::UiBad),
        );
        for (y, line) in (1..).zip(wrap(&text, details.width().saturating_sub(2))) {
            details.put(1, y, &line, scope);
        }
        let hints = [
            ("↑↓", "choose"),
            ("f", "next failure"),
            ("enter", "debug where it fails"),
            ("q", "quit"),
        ];
        page.hints(&hints);
    }
}

impl Graded {
    fn renew(&mut self) -> Result<(), FileError> {
        let grader = Grader::prepare(&self.grader.options)?;
        let digest = digest(&grader.files());
        let none = Results::default();
        self.results = grader.grade_folder(
            if digest == self.digest {
                &self.results
            } else {
                &none
            },
            |_| {},
        )?;
        self.grader = grader;
        self.digest = digest;
        Ok(())
    }
}
