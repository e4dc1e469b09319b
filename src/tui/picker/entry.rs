//! What the picker lists, and what it shows of the selected program.

use std::path::PathBuf;
use std::time::Duration;

use crate::compile::Program;
use crate::debug::{Allowance, Debugger, Project, Slice, load_program};
use crate::files::Shelf;
use crate::grade::Submission;
use crate::lang::{LANGUAGES, Language};
use crate::samples::{self, Sample};
use crate::vm::Work;

/// The most files of a folder that are looked into.
const MOST_FILES: usize = 300;
/// A sample is shown after this many steps, if it has not ended, so that its picture has a trail.
const PREVIEW_STEPS: u64 = 20_000;

pub enum Row {
    Heading(&'static str),
    Entry(Entry),
}

pub struct Entry {
    pub name: String,
    pub language: &'static Language,
    pub kind: EntryKind,
}

pub enum EntryKind {
    File(PathBuf),
    Sample(Sample),
}

pub enum Preview {
    /// A user's world may take long to load, so only the text is shown.
    Text(Box<Program>),
    Run(Box<Debugger>),
}

/// The programs of the current folder, and then the samples by language.
/// Each heading has an entry after it.
pub fn rows() -> Vec<Row> {
    let of = |language: &'static Language| (language.name, samples_in(language));
    let groups = std::iter::once(("In this folder", own_files())).chain(LANGUAGES.map(of));
    let mut rows = Vec::new();
    for (heading, entries) in groups.filter(|(_, entries)| !entries.is_empty()) {
        rows.push(Row::Heading(heading));
        rows.extend(entries.into_iter().map(Row::Entry));
    }
    rows
}

fn own_files() -> Vec<Entry> {
    let listed = std::fs::read_dir(".").into_iter().flatten().flatten();
    let mut files: Vec<_> = listed
        .map(|entry| PathBuf::from(entry.file_name()))
        .filter(|path| !path.to_string_lossy().starts_with('.'))
        .collect();
    files.sort_by_key(|path| (Language::by_extension(path).is_none(), path.clone()));
    let is_small = |path: &PathBuf| {
        path.metadata()
            .is_ok_and(|it| it.is_file() && it.len() < 64 << 10)
    };
    let entries = files.into_iter().take(MOST_FILES).filter_map(|path| {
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
            language,
            kind: EntryKind::File(path),
        })
    });
    entries.collect()
}

fn samples_in(language: &'static Language) -> Vec<Entry> {
    let is_in_it = |sample: &Sample| {
        sample.path().extension() == Some(language.extension.as_ref())
            && Language::of(sample.path(), sample.text()).is_ok_and(|it| it.id == language.id)
    };
    let entry = |sample: Sample| {
        Some(Entry {
            name: sample.path().file_name()?.to_string_lossy().into_owned(),
            language,
            kind: EntryKind::Sample(sample),
        })
    };
    let samples = samples::all().into_iter().filter(is_in_it);
    samples.filter_map(entry).collect()
}

impl Entry {
    pub fn about(&self) -> String {
        match self.kind {
            EntryKind::Sample(sample) => sample.about.to_owned(),
            EntryKind::File(_) => format!("Your own {} program", self.language.name),
        }
    }

    pub fn preview(&self) -> Option<Preview> {
        Some(match &self.kind {
            EntryKind::File(path) => Preview::Text(load_program(path, None).ok()?.into()),
            EntryKind::Sample(sample) => Preview::Run(run(*sample)?.into()),
        })
    }
}

fn run(sample: Sample) -> Option<Debugger> {
    let world = sample.path().with_extension("world.toml");
    let world = sample
        .files()
        .any(|(path, _)| path == world)
        .then_some(world);
    let mut project = Project::new(sample.path().to_owned(), None, world, None);
    project.is_world_default = true;
    project.shelf = Shelf::packed(sample.files());
    let (team, setup) = project.load(None).ok()?;
    let mut debugger = Debugger::new(team, setup, None, PREVIEW_STEPS);
    debugger.run_through(Allowance {
        steps: PREVIEW_STEPS,
        work: Work::UNLIMITED,
    });
    while debugger.view().is_moving() {
        debugger.poll(Slice::of(Duration::from_secs(1)));
    }
    Some(debugger)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_sample_is_listed_once_and_runs_in_its_own_world() {
        let entries: Vec<_> = LANGUAGES.into_iter().flat_map(samples_in).collect();
        assert_eq!(entries.len(), samples::all().len());
        for entry in entries {
            let Some(Preview::Run(debugger)) = entry.preview() else {
                panic!("{} has no preview", entry.name);
            };
            assert!(debugger.view().step().0 > 0, "{}", entry.name);
        }
    }
}
