//! The first screen: the programs in this folder, and the built-in samples.

use std::path::{Path, PathBuf};

use crossterm::event::{KeyCode, MouseEvent};

use super::config::Key;
use super::highlight::preview;
use super::screen::{AppCommand, OpenedFrom};
use super::selection::Selection;
use crate::compile::{Program, compile};
use crate::debug::{Project, load_program};
use crate::files::FileError;
use crate::grade::Submission;
use crate::lang::Language;
use crate::paint::{Page, Scope, phrase};
use crate::samples::{self, Sample};

/// The most files of a folder that are looked into.
const MOST_FILES: usize = 300;
const HEADER_ROWS: u16 = 2;

pub struct Picker {
    options: Project,
    entries: Vec<Entry>,
    selection: Selection,
    /// The selected entry's program, for the preview.
    shown: Option<(usize, Option<Program>)>,
    pub notice: String,
}

struct Entry {
    name: String,
    language: &'static str,
    kind: EntryKind,
}

enum EntryKind {
    File(PathBuf),
    Sample(Sample),
}

impl Picker {
    pub fn new(options: Project, notice: String) -> Picker {
        let listed = std::fs::read_dir(".")
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| PathBuf::from(entry.file_name()));
        let mut files: Vec<_> = listed
            .filter(|path| !path.to_string_lossy().starts_with('.'))
            .collect();
        files.sort_by_key(|path| (Language::by_extension(path).is_none(), path.clone()));
        let is_small = |path: &PathBuf| {
            path.metadata()
                .is_ok_and(|it| it.is_file() && it.len() < 64 << 10)
        };
        let own = files.into_iter().take(MOST_FILES).filter_map(|path| {
            let by_content = || match Submission::open(&path, None) {
                Submission::Handed(Ok(program)) => Some(program.language),
                _ => None,
            };
            let by_extension = Language::by_extension(&path);
            let language = by_extension
                .filter(|it| it.editions().count() == 1)
                .or_else(|| is_small(&path).then(by_content)?)
                .or(by_extension)?;
            Some(Entry {
                name: path.to_string_lossy().into_owned(),
                language: language.name,
                kind: EntryKind::File(path),
            })
        });
        let built_in = samples::all().into_iter().filter_map(|sample| {
            let name = sample.path().file_name()?.to_string_lossy().into_owned();
            Some(Entry {
                name,
                language: Language::of(sample.path(), sample.text()).ok()?.name,
                kind: EntryKind::Sample(sample),
            })
        });
        Picker {
            options,
            entries: own.chain(built_in).collect(),
            selection: Selection::default(),
            shown: None,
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
                self.selection.on_key(code?, self.entries.len());
                None
            }
        }
    }

    pub fn on_mouse(&mut self, mouse: MouseEvent) -> Option<AppCommand> {
        let is_again = self.selection.on_mouse(
            mouse.kind,
            mouse.row.checked_sub(HEADER_ROWS)?,
            self.entries.len(),
        );
        if is_again { self.open(None) } else { None }
    }

    /// A sample is copied into `folder`, or else into one that goes when the debugger does.
    fn open(&mut self, folder: Option<&Path>) -> Option<AppCommand> {
        let opened = match (
            &self.entries[self.selection.selected(self.entries.len())?].kind,
            folder,
        ) {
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
        let list_width = if page.width() >= 120 {
            80
        } else {
            page.width()
        };
        let name_width = self
            .entries
            .iter()
            .map(|entry| entry.name.chars().count())
            .max()
            .unwrap_or(0)
            .min(30) as i64;
        let languages = self.entries.iter().map(|entry| entry.language.len());
        let language_width = languages.max().unwrap_or(0) as i64;
        let selected = self.selection.selected(self.entries.len());
        let mut list = page.part(0, HEADER_ROWS, list_width, height);
        for (y, index) in (0..).zip(self.selection.visible(self.entries.len(), height.into(), 1)) {
            let entry = &self.entries[index];
            list.part(0, y, name_width as u16 + 4, 1).put_phrase(
                3,
                0,
                &phrase([(&entry.name, Scope::UiTitle)]),
            );
            list.put(name_width + 5, y, entry.language, Scope::SyntaxBuiltin);
            let about = if let EntryKind::Sample(sample) = entry.kind {
                (sample.about, Scope::Ui)
            } else {
                ("in this folder", Scope::UiGood)
            };
            list.put_phrase(name_width + language_width + 7, y, &phrase([about]));
            if Some(index) == selected {
                list.put(1, y, "›", Scope::Ui);
                list.highlight(0, y.into(), list_width.into(), Scope::UiSelection);
            }
        }
        if let Some(index) = selected.filter(|_| list_width < page.width()) {
            for y in 0..height {
                page.put_char(
                    list_width.into(),
                    (y + HEADER_ROWS).into(),
                    '│',
                    Scope::UiRule,
                );
            }
            if let Some(program) = self.program(index) {
                preview(
                    &mut page.part(list_width + 2, HEADER_ROWS, u16::MAX, height),
                    program,
                );
            }
        }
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

    fn program(&mut self, index: usize) -> Option<&Program> {
        self.shown.take_if(|shown| shown.0 != index);
        let load = || match &self.entries[index].kind {
            EntryKind::File(path) => load_program(path, None).ok(),
            EntryKind::Sample(sample) => Some(compile(
                sample.text().to_owned(),
                Language::of(sample.path(), sample.text()).ok()?,
            )),
        };
        self.shown.get_or_insert_with(|| (index, load())).1.as_ref()
    }
}
