//! Tells the programs in a folder from everything else that students hand in.

use std::collections::BTreeMap;
use std::fmt;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use crate::compile::Program;
use crate::debug::load_program;
use crate::files::{FileError, NotText, Problem};
use crate::lang::Language;
use crate::wording::count;

/// What programs are usually handed in as.
/// One of these that cannot be read is reported, not skipped.
const HANDED_IN: &[&str] = &["", "txt", "test", "cl", "doc", "docx", "odt", "rtf"];
/// Text that is never one of our programs, however much it may look like one.
const FOREIGN: &[&str] = &[
    "toml", "csv", "tsv", "json", "md", "html", "py", "java", "c", "h", "cpp", "js", "sh", "l", "y",
];

pub enum Submission {
    Handed(Result<Box<Program>, FileError>),
    Skipped(Reason),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, strum::Display)]
pub enum Reason {
    #[strum(to_string = "PDF")]
    Pdf,
    #[strum(to_string = "image")]
    Image,
    #[strum(to_string = "archive")]
    Archive,
    #[strum(to_string = "hidden file")]
    Hidden,
    #[strum(to_string = "other file")]
    Other,
}

#[derive(Clone, Default)]
pub struct Skipped(BTreeMap<Reason, usize>);

/// Everything under `folder` that is not hidden and not itself a readable folder, in a stable
/// order.
pub fn list_folder(folder: &Path, skipped: &mut Skipped) -> Result<Vec<PathBuf>, FileError> {
    if folder.is_file() {
        return Err(FileError::content(
            folder,
            None,
            "this is a file, not a folder",
        ));
    }
    std::fs::read_dir(folder).map_err(|error| FileError::new(folder, error))?;
    let is_shown = |entry: &walkdir::DirEntry| {
        let is_hidden =
            entry.file_name().to_string_lossy().starts_with('.') || entry.file_name() == "__MACOSX";
        if is_hidden {
            skipped.add(Reason::Hidden);
        }
        !is_hidden
    };
    let entries = WalkDir::new(folder)
        .min_depth(1)
        .follow_links(true)
        .sort_by_file_name()
        .into_iter()
        .filter_entry(is_shown);
    let files = entries.filter_map(|entry| match entry {
        Ok(entry) => (!entry.file_type().is_dir()).then(|| entry.into_path()),
        Err(error) => error
            .path()
            .filter(|_| error.loop_ancestor().is_none())
            .map(Path::to_owned),
    });
    Ok(files.collect())
}

impl Submission {
    pub fn open(path: &Path, language: Option<&'static Language>) -> Submission {
        let lower = |part: Option<&std::ffi::OsStr>| {
            part.unwrap_or_default().to_string_lossy().to_lowercase()
        };
        let extension = lower(path.extension());
        let is_paperwork = matches!(
            lower(path.file_stem()).as_str(),
            "readme" | "license" | "makefile"
        );
        let is_expected =
            Language::by_extension(path).is_some() || HANDED_IN.contains(&extension.as_str());
        if FOREIGN.contains(&extension.as_str()) || is_paperwork {
            return Submission::Skipped(Reason::Other);
        }
        let error = match load_program(path, language) {
            Ok(program) => return Submission::Handed(Ok(Box::new(program))),
            Err(error) => error,
        };
        Submission::Skipped(match error.problem {
            Problem::Special => Reason::Other,
            Problem::NotText(NotText::Binary) if extension.is_empty() => Reason::Other,
            _ if is_expected => return Submission::Handed(Err(error)),
            Problem::NotText(NotText::Pdf) => Reason::Pdf,
            Problem::NotText(NotText::Image) => Reason::Image,
            Problem::NotText(NotText::Archive) => Reason::Archive,
            _ => Reason::Other,
        })
    }
}

impl Skipped {
    pub fn add(&mut self, reason: Reason) {
        *self.0.entry(reason).or_default() += 1;
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl fmt::Display for Skipped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kinds: Vec<_> = self
            .0
            .iter()
            .map(|(reason, number)| count(number, &reason.to_string()))
            .collect();
        write!(
            f,
            "skipped {}",
            if kinds.is_empty() {
                "nothing".to_owned()
            } else {
                kinds.join(", ")
            }
        )
    }
}
