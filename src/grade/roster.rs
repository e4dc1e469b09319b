//! Works out, from names alone, who is in a class and which files are whose.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::folder::{Reason, Skipped, is_worlds_folder, looks_like_program, may_be_program};
use super::grouping::{children, is_handed_in, is_wrapper, sections};
use super::layout::{Label, labels};
use super::order::sort_key;
use crate::files::{Listing, is_zip_name};

#[derive(Clone, Default)]
pub struct Roster {
    /// In the order of their names.
    pub students: Vec<Student>,
    /// The folders that hold students, and are nobody's own.
    pub groups: BTreeSet<PathBuf>,
    /// The files that are no student's.
    pub others: Vec<PathBuf>,
    pub skipped: Skipped,
}

#[derive(Clone)]
pub struct Student {
    pub name: String,
    /// The student's folder, or else one of their files.
    pub home: PathBuf,
    /// Those of the latest attempt.
    pub files: Vec<PathBuf>,
    pub origin: Origin,
    pub has_earlier_attempt: bool,
    /// Is added to the name, if another student has the same.
    id: String,
}

/// How it is known that there is such a student.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    /// A course's site has named them.
    Site,
    Folder,
    /// There is only a file, which is a student's if it is a program.
    File,
}

impl Roster {
    pub fn new(root: &Path, listing: &Listing) -> Roster {
        let mut roster = Roster::default();
        roster.skipped.add(Reason::Hidden, listing.hidden);
        let paths: Vec<_> = listing
            .files
            .iter()
            .chain(&listing.folders)
            .map(PathBuf::as_path)
            .collect();
        let (mut labelled, mut plain) = (BTreeMap::<_, Vec<_>>::new(), Vec::new());
        for (index, (&path, label)) in paths.iter().zip(labels(root, &paths)).enumerate() {
            let file = (index < listing.files.len()).then_some(path);
            match label {
                Some(label) => labelled
                    .entry((label.name.clone(), label.id.clone()))
                    .or_default()
                    .push((label, file)),
                None => plain.extend(file),
            }
        }
        let has_site = !labelled.is_empty();
        for entries in labelled.into_values() {
            roster.add_labelled(root, entries);
        }
        roster.add_group(root, plain, has_site);
        if !has_site {
            roster.add_empty(listing);
        }
        roster.tell_apart();
        roster.students.sort_by_cached_key(|student| {
            (
                sort_key(&student.name),
                student.name.clone(),
                student.home.clone(),
            )
        });
        roster
    }

    /// `entries` are one student's. A folder has no file.
    fn add_labelled(&mut self, root: &Path, entries: Vec<(Label, Option<&Path>)>) {
        let Some((latest, _)) = entries.iter().max_by_key(|(label, _)| label.attempt) else {
            return;
        };
        let is_replaced = |label: &Label| {
            let is_newer = |(other, _): &(Label, _)| match (&label.version, &other.version) {
                (Some((name, upload)), Some((other, later))) => name == other && upload < later,
                _ => false,
            };
            label.attempt < latest.attempt
                || label.version.is_some() && entries.iter().any(is_newer)
        };
        let files = entries.iter().filter(|(label, _)| !label.is_receipt);
        let files = files.filter_map(|(label, file)| Some((label, (*file)?)));
        let (earlier, current): (Vec<_>, Vec<_>) = files.partition(|(label, _)| is_replaced(label));
        self.skipped.add(Reason::Earlier, earlier.len());
        let around = latest
            .home
            .ancestors()
            .skip(1)
            .take_while(|folder| folder.starts_with(root));
        self.groups.extend(around.map(Path::to_owned));
        self.students.push(Student {
            name: latest.name.clone(),
            home: latest.home.clone(),
            files: current
                .into_iter()
                .map(|(_, file)| file.to_owned())
                .collect(),
            origin: Origin::Site,
            has_earlier_attempt: !earlier.is_empty(),
            id: latest.id.clone(),
        });
    }

    /// Shares out the `files` under `folder`, which is nobody's own.
    fn add_group(&mut self, folder: &Path, files: Vec<&Path>, has_site: bool) {
        self.groups.insert(folder.to_owned());
        let (direct, folders) = children(folder, &files);
        let loose_programs = direct
            .iter()
            .filter(|file| looks_like_program(file))
            .count();
        for file in direct {
            match (is_zip_name(file), may_be_program(file)) {
                (true, _) => self.add_plain(file, &[file], Origin::Folder),
                (false, true) => self.add_plain(file, &[file], Origin::File),
                (false, false) => self.others.push(file.to_owned()),
            }
        }
        let (handed_in, rest): (Vec<_>, Vec<_>) = folders
            .into_iter()
            .partition(|(inner, files)| is_handed_in(inner, files, has_site));
        self.others.extend(
            rest.into_iter()
                .flat_map(|(_, files)| files)
                .map(Path::to_owned),
        );
        let sections = match &handed_in[..] {
            [(only, files)] if loose_programs == 0 && !has_site && is_wrapper(only, files) => {
                BTreeSet::from([only.clone()])
            }
            // Among several loose programs, a folder is one more student's.
            _ if loose_programs > 1 => BTreeSet::new(),
            _ => sections(&handed_in),
        };
        for (inner, files) in handed_in {
            if sections.contains(&inner) || self.groups.contains(&inner) {
                self.add_group(&inner, files, has_site);
            } else {
                self.add_plain(&inner, &files, Origin::Folder);
            }
        }
    }

    /// Among students' folders, an empty one is a student's too.
    fn add_empty(&mut self, listing: &Listing) {
        let own = self
            .students
            .iter()
            .filter(|student| student.origin == Origin::Folder);
        let places: BTreeSet<_> = own
            .filter_map(|student| student.home.parent().map(Path::to_owned))
            .collect();
        let used: BTreeSet<_> = listing
            .files
            .iter()
            .flat_map(|file| file.ancestors())
            .collect();
        for folder in &listing.folders {
            let is_new = !used.contains(folder.as_path()) && !is_worlds_folder(folder);
            if is_new
                && folder
                    .parent()
                    .is_some_and(|around| places.contains(around))
            {
                self.add_plain(folder, &[], Origin::Folder);
            }
        }
    }

    fn add_plain(&mut self, home: &Path, files: &[&Path], origin: Origin) {
        // In `maria.lopez`, what follows the dot is no extension.
        let is_named_whole = match origin {
            Origin::File => !looks_like_program(home),
            _ => !is_zip_name(home),
        };
        let name = if is_named_whole {
            home.file_name()
        } else {
            home.file_stem()
        };
        let around = home.parent().and_then(Path::file_name).unwrap_or_default();
        self.students.push(Student {
            name: name.unwrap_or_default().to_string_lossy().into_owned(),
            home: home.to_owned(),
            files: files.iter().map(|&file| file.to_owned()).collect(),
            origin,
            has_earlier_attempt: false,
            id: around.to_string_lossy().into_owned(),
        });
    }

    fn tell_apart(&mut self) {
        let mut ids = BTreeMap::<String, BTreeSet<String>>::new();
        for student in &self.students {
            ids.entry(student.name.clone())
                .or_default()
                .insert(student.id.clone());
        }
        for student in self
            .students
            .iter_mut()
            .filter(|student| ids[&student.name].len() > 1)
        {
            student.name = format!("{} ({})", student.name, student.id);
        }
    }
}
