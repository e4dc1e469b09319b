//! What can be wrong with a file.

use std::path::{Path, PathBuf};
use std::{fmt, io};

use super::decode::NotText;
use super::unzip::ZipProblem;
use crate::source::Line;

#[derive(Debug)]
pub struct FileError {
    pub path: PathBuf,
    pub line: Option<Line>,
    pub problem: Problem,
}

#[derive(Debug, thiserror::Error)]
pub enum Problem {
    #[error("{}", describe(.0))]
    Io(#[from] io::Error),
    #[error(transparent)]
    NotText(#[from] NotText),
    #[error(transparent)]
    Zip(#[from] ZipProblem),
    #[error("this is a folder, not a file")]
    Folder,
    #[error("this is a pipe or a device, not an ordinary file")]
    Special,
    #[error("the file is larger than {} MiB, the most that robostep reads", .0 >> 20)]
    TooLarge(usize),
    #[error("{0}")]
    Content(String),
}

impl FileError {
    pub fn new(path: &Path, problem: impl Into<Problem>) -> FileError {
        FileError {
            path: path.to_owned(),
            line: None,
            problem: problem.into(),
        }
    }

    pub fn content(path: &Path, line: Option<Line>, message: impl Into<String>) -> FileError {
        FileError {
            path: path.to_owned(),
            line,
            problem: Problem::Content(message.into()),
        }
    }
}

impl fmt::Display for FileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "{}:{line}: {}", self.path.display(), self.problem),
            None => write!(f, "{}: {}", self.path.display(), self.problem),
        }
    }
}

impl std::error::Error for FileError {}

fn describe(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "there is no such file".to_owned(),
        _ => error
            .to_string()
            .split(" (os error")
            .next()
            .unwrap_or_default()
            .to_lowercase(),
    }
}
