//! The offer to start a file that does not exist yet.

use std::fs::File;
use std::io::Write;
use std::path::PathBuf;

use crossterm::event::KeyCode;

use super::config::Key;
use super::highlight::preview;
use super::screen::{AppCommand, OpenedFrom};
use crate::compile::{Program, compile};
use crate::debug::Project;
use crate::files::{FileError, is_present};
use crate::lang::Language;
use crate::paint::{Page, Scope, wrap};

pub struct NewFile {
    project: Project,
    worlds: Vec<PathBuf>,
    skeleton: Program,
    pub notice: String,
}

impl NewFile {
    /// `None` if the file is there, its folder is not, or nothing says which language it is in.
    pub fn offer(project: &Project, worlds: &[PathBuf]) -> Option<NewFile> {
        let language = project.language.or(Language::by_extension(&project.path))?;
        let has_folder = std::path::absolute(&project.path).ok()?.parent()?.is_dir();
        (has_folder && !is_present(&project.path)).then(|| NewFile {
            project: project.clone(),
            worlds: worlds.to_vec(),
            skeleton: compile(language.skeleton.to_owned(), language),
            notice: String::new(),
        })
    }

    /// What is wrong with the file, for when the user has left without making it.
    pub fn missing(&self) -> Option<FileError> {
        let error = self.project.path.metadata().err()?;
        Some(FileError::new(&self.project.path, error))
    }

    pub fn on_key(&mut self, key: Key) -> Option<AppCommand> {
        match key.plain() {
            _ if key.is_ctrl('c') => Some(AppCommand::Quit),
            Some(KeyCode::Char('q' | 'n' | 'N') | KeyCode::Esc) => Some(AppCommand::Quit),
            Some(KeyCode::Enter | KeyCode::Char('y' | 'Y')) => match self.create() {
                Ok(()) => Some(AppCommand::Open(
                    Box::new(self.project.clone()),
                    OpenedFrom::CommandLine(self.worlds.clone()),
                )),
                Err(error) => {
                    self.notice = format!("cannot create it: {error}");
                    None
                }
            },
            _ => None,
        }
    }

    pub fn draw(&self, page: &mut Page<'_>) {
        let (path, language) = (self.project.path.display(), self.skeleton.language.name);
        let question = format!("{path} does not exist. Start it as this small {language} program?");
        let mut y = 0;
        for (text, scope) in [(&question, Scope::UiTitle), (&self.notice, Scope::UiBad)] {
            for line in wrap(text, page.width().saturating_sub(2)) {
                page.put(1, y, &line, scope);
                y += 1;
            }
        }
        preview(
            &mut page.part(3, y, u16::MAX, page.height().saturating_sub(y + 1)),
            &self.skeleton,
        );
        let hints = [("enter", "create it"), ("q", "quit")];
        page.hints(&hints);
    }

    /// A file that has appeared meanwhile is opened as it is.
    fn create(&self) -> std::io::Result<()> {
        match File::create_new(&self.project.path) {
            Ok(mut file) => file.write_all(self.skeleton.source.text().as_bytes()),
            Err(error) if error.kind() == std::io::ErrorKind::AlreadyExists => Ok(()),
            Err(error) => Err(error),
        }
    }
}
