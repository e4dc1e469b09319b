//! The files of a run, packed together.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::json::Flaw;
use super::name::FileName;
use crate::debug::project::Project;
use crate::debug::team::{Member, Team};
use crate::files::{FileError, Shelf, is_present};
use crate::lang::Language;
use crate::world::Setup;

#[derive(PartialEq, Serialize, Deserialize)]
pub struct Sources {
    /// Robot 1's.
    program: FileName,
    language: String,
    /// `None` for the default world.
    #[serde(deserialize_with = "Option::deserialize")]
    world: Option<FileName>,
    files: BTreeMap<FileName, String>,
}

impl Sources {
    /// The texts as they were loaded, whatever has become of their files.
    pub fn new(team: &Team, setup: &Setup) -> Result<Sources, FileError> {
        let mut files = BTreeMap::new();
        let mut add = |path: &Path, text: String| {
            let name = FileName::unlike(path, files.keys());
            files.insert(name.clone(), text);
            name
        };
        // Robots that run one file still do.
        let mut by_program = Vec::new();
        let mut add_program = |Member { path, program, .. }: &Member| {
            let known = by_program.iter().find(|(id, _)| *id == program.id);
            let name = known.map(|(_, name)| FileName::clone(name));
            let name = name.unwrap_or_else(|| add(path, program.source.text().to_owned()));
            by_program.push((program.id, name.clone()));
            name
        };
        let program = add_program(team.first());
        let partners = setup.world.partners();
        let member = |path: &PathBuf| team.get(partners.iter().find(|it| it.program == *path)?.id);
        let members = setup.named_files().iter().filter_map(member);
        let mut named: Vec<_> = members.map(add_program).collect();
        if let (Some(log), [path]) = (setup.flight_log(), setup.named_files()) {
            named.push(add(path, log));
        }
        let named: Vec<_> = named.iter().map(FileName::as_str).collect();
        // Under this name, the world is found when the program is opened by itself.
        let [beside, _] = Setup::candidates(program.as_path());
        let world = setup.as_packed_file(&named)?.map(|text| add(&beside, text));
        Ok(Sources {
            program,
            language: team.first().program.language.id.to_owned(),
            world,
            files,
        })
    }

    /// A project that reads these files and no others.
    pub fn project(&self) -> Result<Project, Flaw> {
        let files = self
            .files
            .iter()
            .map(|(name, text)| (name.as_path(), text.as_str()));
        let mut project = self.project_in(Path::new(""));
        if project.language.is_none() {
            return Err(Flaw::damaged(format!(
                "there is no language `{}`",
                self.language
            )));
        }
        project.shelf = Shelf::packed(files);
        Ok(project)
    }

    /// Writes the files into `folder`, all or none, and returns the project that they are.
    /// A file that is there already is kept, and must have the same text.
    pub fn extract(&self, folder: &Path) -> Result<Project, FileError> {
        let mut missing = Vec::new();
        for (name, text) in &self.files {
            let path = folder.join(name.as_path());
            let is_same = |length| {
                length == text.len() as u64 && fs::read(&path).is_ok_and(|it| it == text.as_bytes())
            };
            if !is_present(&path) {
                missing.push((path, text));
            } else if !path
                .symlink_metadata()
                .is_ok_and(|it| it.is_file() && is_same(it.len()))
            {
                let message =
                    "this file is there already, and is not written over; choose an empty folder";
                return Err(FileError::content(&path, None, message));
            }
        }
        fs::create_dir_all(folder).map_err(|error| FileError::new(folder, error))?;
        let mut made = Vec::new();
        for (path, text) in missing {
            if let Err(error) = create(&path, text, &mut made) {
                made.iter().for_each(|path| _ = fs::remove_file(path));
                return Err(FileError::new(&path, error));
            }
        }
        Ok(self.project_in(folder))
    }

    pub fn language(&self) -> Option<&'static Language> {
        Language::by_id(&self.language)
    }

    pub fn names(&self) -> Vec<String> {
        self.files
            .keys()
            .map(|name| name.as_str().to_owned())
            .collect()
    }

    fn project_in(&self, folder: &Path) -> Project {
        let path = |name: &FileName| folder.join(name.as_path());
        let mut project = Project::new(
            path(&self.program),
            self.language(),
            self.world.as_ref().map(path),
            None,
        );
        project.is_world_default = true;
        project
    }
}

/// Never follows a link.
fn create(path: &Path, text: &str, made: &mut Vec<PathBuf>) -> io::Result<()> {
    let mut file = File::create_new(path)?;
    made.push(path.to_owned());
    file.write_all(text.as_bytes())
}
