//! Tells the programs in a folder from everything else that students hand in.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::fmt;
use std::path::Path;

use crate::compile::Program;
use crate::debug::load_program;
use crate::files::{FileError, NotText, Problem, html, is_zip, is_zip_name, list};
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
    #[strum(to_string = "earlier attempt")]
    Earlier,
    #[strum(to_string = "other file")]
    Other,
}

#[derive(Clone, Default)]
pub struct Skipped(BTreeMap<Reason, usize>);

impl Submission {
    pub fn open(path: &Path, language: Option<&'static Language>) -> Submission {
        let extension = lower(path.extension());
        if is_zip(path)
            && let Err(error) = list(path)
        {
            return Submission::Handed(Err(error));
        }
        if !may_be_program(path) {
            return Submission::Skipped(Reason::Other);
        }
        let error = match load_program(path, language) {
            Ok(program) => return Submission::Handed(Ok(Box::new(program))),
            Err(error) => error,
        };
        Submission::Skipped(match error.problem {
            Problem::Special => Reason::Other,
            Problem::NotText(NotText::Binary) if extension.is_empty() => Reason::Other,
            _ if looks_like_program(path) => return Submission::Handed(Err(error)),
            Problem::NotText(NotText::Pdf) => Reason::Pdf,
            Problem::NotText(NotText::Image) => Reason::Image,
            Problem::NotText(NotText::Archive) => Reason::Archive,
            _ => Reason::Other,
        })
    }
}

/// False if its name shows that a file is none of our programs.
pub fn may_be_program(path: &Path) -> bool {
    let is_paperwork =
        ["readme", "license", "makefile"].contains(&lower(path.file_stem()).as_str());
    let is_foreign = FOREIGN.contains(&lower(path.extension()).as_str());
    html::is_typed_answer(path) || !is_paperwork && !is_foreign
}

/// Whether a file has a name that programs usually have. Others may turn out to be programs too.
pub fn looks_like_program(path: &Path) -> bool {
    let is_usual = HANDED_IN.contains(&lower(path.extension()).as_str()) || is_zip_name(path);
    may_be_program(path) && (is_usual || Language::by_extension(path).is_some())
}

pub fn is_toml(path: &Path) -> bool {
    lower(path.extension()) == "toml"
}

pub fn is_worlds_folder(path: &Path) -> bool {
    ["worlds", "worlds.zip"].contains(&lower(path.file_name()).as_str())
}

pub fn lower(part: Option<&OsStr>) -> String {
    part.unwrap_or_default().to_string_lossy().to_lowercase()
}

impl Skipped {
    pub fn add(&mut self, reason: Reason, number: usize) {
        if number > 0 {
            *self.0.entry(reason).or_default() += number;
        }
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
