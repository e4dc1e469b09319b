//! The first screen: the programs in this folder, and the built-in samples.

mod entry;

use std::path::Path;

use crossterm::event::{KeyCode, MouseEvent};

use self::entry::{Entry, EntryKind, Preview, Row};
use super::config::Key;
use super::highlight;
use super::screen::{AppCommand, OpenedFrom};
use super::selection::Selection;
use crate::debug::Project;
use crate::files::FileError;
use crate::paint::{Page, Scope, phrase};
use crate::picture::{self, Camera};

const HEADER_ROWS: u16 = 2;
/// A narrower screen has only the list.
const WIDTH_FOR_PREVIEW: u16 = 50;
/// A preview this wide has room for the text beside the picture.
const WIDTH_FOR_BOTH: u16 = 96;

pub struct Picker {
    options: Project,
    rows: Vec<Row>,
    /// It is never on a heading.
    selection: Selection,
    /// That of the row with this index.
    preview: Option<(usize, Option<Preview>)>,
    list_width: u16,
    pub notice: String,
}

impl Picker {
    pub fn new(options: Project, notice: String) -> Picker {
        let mut selection = Selection::default();
        selection.index = 1;
        Picker {
            options,
            rows: entry::rows(),
            selection,
            preview: None,
            list_width: 0,
            notice,
        }
    }

    pub fn on_key(&mut self, key: Key) -> Option<AppCommand> {
        self.notice.clear();
        match key.plain() {
            _ if key.is_ctrl('c') => Some(AppCommand::Quit),
            Some(KeyCode::Char('q')) => Some(AppCommand::Quit),
            Some(KeyCode::Enter) => self.open(None),
            Some(KeyCode::Char('c')) => self.open(Some(Path::new(""))),
            code => {
                let before = self.selection.index;
                self.selection.on_key(code?, self.rows.len());
                self.leave_heading(self.selection.index < before);
                None
            }
        }
    }

    pub fn on_mouse(&mut self, mouse: MouseEvent) -> Option<AppCommand> {
        if mouse.column >= self.list_width && mouse.kind.is_down() {
            return None;
        }
        let row = mouse.row.checked_sub(HEADER_ROWS)?;
        let is_again = self.selection.on_mouse(mouse.kind, row, self.rows.len());
        self.leave_heading(false);
        if is_again { self.open(None) } else { None }
    }

    fn leave_heading(&mut self, is_going_up: bool) {
        if self.selected().is_none() {
            let index = &mut self.selection.index;
            *index = if is_going_up && *index > 0 {
                *index - 1
            } else {
                *index + 1
            };
        }
    }

    fn selected(&self) -> Option<&Entry> {
        match self.rows.get(self.selection.index)? {
            Row::Entry(entry) => Some(entry),
            Row::Heading(_) => None,
        }
    }

    /// A sample is copied into `folder`, or else into one that goes when the debugger does.
    fn open(&mut self, folder: Option<&Path>) -> Option<AppCommand> {
        let opened = match (&self.selected()?.kind, folder) {
            (EntryKind::File(path), _) => Ok((path.clone(), OpenedFrom::Picker(None))),
            (EntryKind::Sample(sample), Some(folder)) => sample
                .copy_to(folder)
                .map(|path| (path, OpenedFrom::Picker(None))),
            (EntryKind::Sample(sample), None) => tempfile::tempdir()
                .map_err(|error| FileError::new(&std::env::temp_dir(), error))
                .and_then(|scratch| {
                    Ok((
                        sample.copy_to(scratch.path())?,
                        OpenedFrom::Picker(Some((*sample, scratch))),
                    ))
                }),
        };
        let (path, opened_from) = opened
            .map_err(|error| self.notice = error.to_string())
            .ok()?;
        let mut project = self.options.clone();
        project.path = path;
        Some(AppCommand::Open(Box::new(project), opened_from))
    }

    pub fn draw(&mut self, page: &mut Page<'_>) {
        page.put_phrase(
            1,
            0,
            &phrase([
                ("robostep", Scope::UiTitle),
                (" · choose a program to step through", Scope::Ui),
            ]),
        );
        page.fill_row(1, '─', Scope::UiRule);
        let height = page.height().saturating_sub(HEADER_ROWS + 2);
        self.list_width = page.width();
        if page.width() >= WIDTH_FOR_PREVIEW {
            self.list_width = (self.longest_name() as u16 + 5).min(page.width() / 3);
            let mut side = page.part(self.list_width, HEADER_ROWS, u16::MAX, height);
            draw_rule(&mut side);
            self.draw_preview(&mut side.part(2, 0, u16::MAX, height));
        }
        self.draw_list(&mut page.part(0, HEADER_ROWS, self.list_width, height));
        page.put_phrase(
            1,
            i64::from(page.height()) - 2,
            &phrase([(&self.notice, Scope::UiBad)]),
        );
        let hints = [
            ("↑↓", "choose"),
            ("c", "save a copy here to edit"),
            ("enter", "open"),
            ("q", "quit"),
        ];
        page.hints(&hints);
    }

    fn longest_name(&self) -> usize {
        let length = |row: &Row| match row {
            Row::Heading(heading) => heading.len(),
            Row::Entry(entry) => entry.name.chars().count(),
        };
        self.rows.iter().map(length).max().unwrap_or(0)
    }

    fn draw_list(&mut self, page: &mut Page<'_>) {
        let shown = self
            .selection
            .visible(self.rows.len(), page.height().into(), 1);
        for (y, index) in (0..).zip(shown) {
            match &self.rows[index] {
                Row::Heading(heading) => {
                    page.put_phrase(1, y, &phrase([(heading, Scope::SyntaxBuiltin)]))
                }
                Row::Entry(entry) => {
                    page.put_phrase(3, y, &phrase([(&entry.name, Scope::UiTitle)]))
                }
            };
            if index == self.selection.index {
                page.put(1, y, "›", Scope::Ui);
                page.highlight(0, y, page.width().into(), Scope::UiSelection);
            }
        }
    }

    fn draw_preview(&mut self, page: &mut Page<'_>) {
        let index = self.selection.index;
        let Some(Row::Entry(entry)) = self.rows.get(index) else {
            return;
        };
        page.put_phrase(0, 0, &phrase([(&entry.about(), Scope::Ui)]));
        self.preview.take_if(|shown| shown.0 != index);
        let (_, preview) = self.preview.get_or_insert_with(|| (index, entry.preview()));
        let mut page = page.part(0, 2, u16::MAX, u16::MAX);
        match preview {
            Some(Preview::Text(program)) => highlight::preview(&mut page, program),
            Some(Preview::Run(debugger)) => {
                let (view, mut width) = (debugger.view(), page.width());
                if width >= WIDTH_FOR_BOTH {
                    width /= 2;
                    let mut text = page.part(width + 2, 0, u16::MAX, u16::MAX);
                    highlight::preview(&mut text, view.program());
                }
                let mut world = page.part(0, 0, width, u16::MAX);
                picture::draw(&mut world, view, &mut Camera::default());
            }
            None => {}
        }
    }
}

fn draw_rule(page: &mut Page<'_>) {
    for y in 0..page.height() {
        page.put_char(0, y.into(), '│', Scope::UiRule);
    }
}
