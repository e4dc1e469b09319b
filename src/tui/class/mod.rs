//! The class view: every program with its result, graded again whenever a file changes.

mod draw;
mod names;
mod preview;

use std::ops::Range;
use std::sync::mpsc::Sender;
use std::time::Instant;

use crossterm::event::{KeyCode, MouseEvent, MouseEventKind};

use self::preview::Preview;
use super::Event;
use super::config::Key;
use super::screen::{AppCommand, OpenedFrom, Redraw};
use super::selection::Selection;
use super::watch::Watched;
use crate::debug::{Direction, Project};
use crate::files::{FileError, digest};
use crate::grade::{GradeOptions, Grader, Preface, Results, Row, by_cause};
use crate::limits;

pub struct ClassScreen {
    graded: Graded,
    progress: Progress,
    events: Sender<Event>,
    items: Vec<Item>,
    is_by_cause: bool,
    selection: Selection,
    preview: Option<Preview>,
    /// The row that `preview` is of.
    previewed: Option<usize>,
    /// Where the list was in the last frame, for the mouse.
    list_rows: Range<u16>,
    /// The world in which the selected program is open.
    column: usize,
    pub notice: String,
}

/// A line of the list. Each has the index of a row of the results.
enum Item {
    /// A cause. It stands for the first row that has it.
    Cause(String, usize),
    Row(usize),
}

#[derive(Clone)]
pub struct Graded {
    grader: Grader,
    /// The digest of the grader's own files.
    /// While it holds, a program that has not changed keeps its marks.
    digest: u64,
    results: Results,
    preface: Preface,
    trouble: Option<String>,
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
        self.preface = Preface::new(&grader, &self.results);
        self.grader = grader;
        self.digest = digest;
        Ok(())
    }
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
            preface: Preface::default(),
            trouble: None,
        };
        let mut screen = ClassScreen {
            graded,
            progress: Progress::Idle,
            events,
            items: Vec::new(),
            is_by_cause: false,
            selection: Selection::default(),
            preview: None,
            previewed: None,
            list_rows: 0..0,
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

    /// The selection stays on its file.
    pub fn take(&mut self, graded: Graded) {
        let path = self.selected().map(|row| &row.path);
        let row = graded
            .results
            .rows
            .iter()
            .position(|row| Some(&row.path) == path);
        self.graded = graded;
        self.previewed = None;
        self.preview = None;
        self.arrange(row);
        if std::mem::replace(&mut self.progress, Progress::Idle) == Progress::Behind {
            self.regrade();
        }
    }

    /// When [`ClassScreen::tick`] next has something to do.
    pub fn next_tick(&self) -> Option<Instant> {
        self.preview
            .as_ref()
            .is_some_and(Preview::is_running)
            .then(Instant::now)
    }

    /// Keeps the preview up with the selection.
    pub fn tick(&mut self) -> Redraw {
        if self.previewed != self.selected_row() {
            self.previewed = self.selected_row();
            self.preview = self.selected().and_then(|row| {
                let (grader, mark) = (&self.graded.grader, row.telling_mark()?);
                let line = mark.line.filter(|_| !mark.passed);
                Preview::new(grader.project(row, mark), line, grader.options.allowance())
            });
            return Redraw::Now;
        }
        let Some(preview) = self.preview.as_mut().filter(|it| it.is_running()) else {
            return Redraw::No;
        };
        preview.advance();
        if preview.is_running() {
            Redraw::No
        } else {
            Redraw::Now
        }
    }

    pub fn on_key(&mut self, key: Key) -> Option<AppCommand> {
        self.notice.clear();
        match key.plain() {
            _ if key.is_ctrl('c') => return Some(AppCommand::Quit),
            Some(KeyCode::Char('q')) => return Some(AppCommand::Quit),
            Some(KeyCode::Enter) => return self.open(),
            // As in the debugger, so that a file which cannot be opened does not end the round.
            Some(KeyCode::Char('.')) => return self.neighbour(Direction::Forwards),
            Some(KeyCode::Char(',')) => return self.neighbour(Direction::Backwards),
            Some(KeyCode::Char('f')) => self.select_next_failure(),
            Some(KeyCode::Char('c')) => {
                self.is_by_cause = !self.is_by_cause;
                // The most common cause is what there is to see.
                let kept = self.selected_row().filter(|_| !self.is_by_cause);
                self.selection.index = 0;
                self.arrange(kept);
            }
            code => _ = self.selection.on_key(code?, self.items.len()),
        }
        None
    }

    pub fn on_mouse(&mut self, mouse: MouseEvent) -> Option<AppCommand> {
        if matches!(mouse.kind, MouseEventKind::Down(_)) && !self.list_rows.contains(&mouse.row) {
            return None;
        }
        let row = mouse.row.saturating_sub(self.list_rows.start);
        let is_again = self.selection.on_mouse(mouse.kind, row, self.items.len());
        if is_again { self.open() } else { None }
    }

    /// Opens the program after or before the selected one, if there is one.
    pub fn neighbour(&mut self, direction: Direction) -> Option<AppCommand> {
        let here = self.position_of(self.selected_row()?)?;
        let has_program = |&index: &usize| matches!(self.items[index], Item::Row(row) if !self.graded.results.rows[row].is_missing());
        self.selection.index = match direction {
            Direction::Forwards => (here + 1..self.items.len()).find(has_program)?,
            Direction::Backwards => (0..here).rfind(has_program)?,
        };
        self.open()
    }

    /// Lists the rows, and selects `row` if there is one.
    fn arrange(&mut self, row: Option<usize>) {
        let results = &self.graded.results;
        self.items = if self.is_by_cause {
            let groups = by_cause(results);
            let heading = |(cause, rows): &(_, Vec<usize>)| {
                Item::Cause(format!("{} {cause}", rows.len()), rows[0])
            };
            let rows = groups
                .iter()
                .flat_map(|(_, rows)| rows)
                .map(|&row| Item::Row(row));
            // The causes come first, so that all are in view on a small screen.
            groups.iter().map(heading).chain(rows).collect()
        } else {
            (0..results.rows.len()).map(Item::Row).collect()
        };
        if let Some(index) = row.and_then(|row| self.position_of(row)) {
            self.selection.index = index;
        }
    }

    fn select_next_failure(&mut self) {
        let (rows, count) = (&self.graded.results.rows, self.items.len());
        let mut after = (1..=count).map(|lines| (self.selection.index + lines) % count);
        let failure = after
            .find(|&index| matches!(self.items[index], Item::Row(row) if !rows[row].has_passed()));
        self.selection.index = failure.unwrap_or(self.selection.index);
    }

    fn position_of(&self, wanted: usize) -> Option<usize> {
        self.items
            .iter()
            .position(|item| matches!(*item, Item::Row(row) if row == wanted))
    }

    fn selected_row(&self) -> Option<usize> {
        let (Item::Cause(_, row) | Item::Row(row)) =
            self.items[self.selection.selected(self.items.len())?];
        Some(row)
    }

    fn selected(&self) -> Option<&Row> {
        self.graded.results.rows.get(self.selected_row()?)
    }

    fn open(&mut self) -> Option<AppCommand> {
        let (row, grader) = (self.selected()?, &self.graded.grader);
        if row.is_missing() {
            self.notice = format!("{} has no program to open", row.student);
            return None;
        }
        let mark = row.telling_mark()?;
        let (project, allowance) = (grader.project(row, mark), grader.options.allowance());
        self.column = mark.column;
        Some(AppCommand::Open(
            Box::new(project),
            OpenedFrom::Class(allowance),
        ))
    }
}
