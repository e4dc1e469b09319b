//! Runs a program against a class's worlds.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::discovery::{self, Discovery};
use super::explore::{self, Explorer};
use super::roster::Roster;
use super::row::Graded;
use super::trial::Trial;
use super::worlds::{self, TestWorld};
use super::{GradeOptions, Mark, Row, Submission};
use crate::compile::Program;
use crate::debug::{Mismatch, Project};
use crate::files::{FileError, is_same_file, list, read_text, stamp};
use crate::world::{Draw, Setup};

#[derive(Clone)]
pub struct Grader {
    pub options: GradeOptions,
    /// The worlds to grade in. With none, each program runs in the world that is beside it.
    pub(super) worlds: Vec<TestWorld>,
    /// For each of them, the draws to try. A world with none is tried as it is.
    pub(super) trials: Vec<Vec<Trial>>,
    pub(super) roster: Roster,
    /// Every world file that came with the class.
    pub(super) seen_worlds: Vec<PathBuf>,
}

/// What one thread grades with.
pub(super) struct Desk {
    setups: Vec<Result<Setup, FileError>>,
    /// Only exploring needs it.
    reference: Option<Result<Rc<Program>, FileError>>,
}

impl Grader {
    /// Fails if the class or a world is unusable, or the reference does not finish.
    pub fn prepare(options: &GradeOptions) -> Result<Grader, FileError> {
        options.input.as_deref().map(read_text).transpose()?;
        let named = discovery::named(&options.worlds)?;
        let mut listing = list(&options.folder)?;
        let own = named.iter().chain(&options.reference).chain(&options.input);
        let own: Vec<_> = own.collect();
        listing
            .files
            .retain(|file| !own.iter().any(|own| is_same_file(own, file)));
        listing
            .folders
            .retain(|folder| !own.iter().any(|own| own.starts_with(folder)));
        let mut roster = Roster::new(&options.folder, &listing);
        let Discovery { teachers, seen } =
            Discovery::new(&options.folder, &listing, &roster, named.is_empty());
        let worlds = worlds::prepare(if named.is_empty() { &teachers } else { &named }, options)?;
        // A partner that a world supplies is no student's program.
        let count = listing.files.len();
        let parts: Vec<_> = worlds.iter().flat_map(|world| &world.parts).collect();
        listing
            .files
            .retain(|file| !parts.iter().any(|part| is_same_file(part, file)));
        if listing.files.len() < count {
            roster = Roster::new(&options.folder, &listing);
        }
        Ok(Grader {
            trials: explore::prepare(&worlds, options)?,
            worlds,
            options: options.clone(),
            roster,
            seen_worlds: seen,
        })
    }

    /// A short name for each world.
    pub fn column_names(&self) -> Vec<String> {
        if self.worlds.is_empty() {
            vec!["result".to_owned()]
        } else {
            self.worlds.iter().map(|world| world.name.clone()).collect()
        }
    }

    /// The files that the grader itself is made of.
    pub fn files(&self) -> Vec<PathBuf> {
        let worlds = self
            .worlds
            .iter()
            .flat_map(|world| world.path.iter().chain(&world.parts));
        worlds
            .chain(&self.options.reference)
            .chain(&self.options.input)
            .cloned()
            .collect()
    }

    /// The project that opens a program as it was graded for `mark`.
    pub fn project(&self, row: &Row, mark: &Mark) -> Project {
        let world = self.worlds.get(mark.column);
        let mut project = self.project_of(&row.path);
        if let Some(world) = world {
            project.world.clone_from(&world.path);
            project.is_world_default = world.path.is_none();
            let trial = mark.trial.as_ref().or(self.trials[mark.column].last());
            if let Some(trial) = trial {
                project.draw = Some(Draw::Pieces(trial.pieces.clone()));
            }
            let goal = trial.map(|trial| &trial.goal).or(world.goal.as_ref());
            project
                .goals
                .extend(goal.map(|goal| (world.path.clone(), goal.clone())));
        }
        project
    }

    /// A mark in each world, for a student or a file that has nothing to run.
    pub(super) fn blanks(&self, path: &Path) -> Vec<Mark> {
        let blank =
            |(column, world): (usize, &TestWorld)| Mark::blank(path, world.path.as_deref(), column);
        match &self.worlds[..] {
            [] => vec![Mark::blank(path, None, 0)],
            worlds => worlds.iter().enumerate().map(blank).collect(),
        }
    }

    fn project_of(&self, path: &Path) -> Project {
        let options = &self.options;
        let mut project = Project::new(
            path.to_owned(),
            options.language,
            None,
            options.input.clone(),
        );
        project.draw = options.seed.map(Draw::Seed);
        project.is_submission = true;
        project
    }

    pub(super) fn desk(&self) -> Desk {
        Desk {
            setups: self
                .worlds
                .iter()
                .map(|world| world.setup(&self.options))
                .collect(),
            reference: self
                .options
                .explore
                .and_then(|_| worlds::load_reference(&self.options).transpose()),
        }
    }

    pub(super) fn grade_file(&self, path: &Path, desk: &Desk) -> Graded {
        let stamp = stamp(path);
        let (marks, is_program) = match Submission::open(path, self.options.language) {
            Submission::Skipped(reason) => return Graded::Skipped(reason),
            Submission::Handed(Ok(program)) => (self.marks(path, &program.into(), desk), true),
            Submission::Handed(Err(error)) => {
                let blanks = self.blanks(path).into_iter();
                (
                    blanks.map(|blank| blank.unusable(&error.problem)).collect(),
                    false,
                )
            }
        };
        Graded::Row(Row {
            path: path.to_owned(),
            name: String::new(),
            student: String::new(),
            marks,
            is_program,
            stamp,
        })
    }

    fn marks(&self, path: &Path, program: &Rc<Program>, desk: &Desk) -> Vec<Mark> {
        if self.worlds.is_empty() {
            let setup = self.project_of(path).load_setup(program.language);
            let blank = Mark::blank(path, setup.as_ref().ok().and_then(Setup::path), 0);
            return vec![self.mark(blank, program, setup.as_ref(), desk)];
        }
        // In a class of mixed languages, each program runs only in the worlds of its own kind.
        let fits = |world: &TestWorld| world.kind == program.language.world;
        let fits_any = self.worlds.iter().any(fits);
        let tests = self
            .blanks(path)
            .into_iter()
            .zip(&self.worlds)
            .zip(&desk.setups);
        tests
            .filter(|((_, world), _)| fits(world) || !fits_any)
            .map(|((blank, _), setup)| self.mark(blank, program, setup.as_ref(), desk))
            .collect()
    }

    fn mark(
        &self,
        blank: Mark,
        program: &Rc<Program>,
        setup: Result<&Setup, &FileError>,
        desk: &Desk,
    ) -> Mark {
        let mut setup = match setup {
            Ok(setup) => setup.clone(),
            Err(error) => return blank.unusable(error),
        };
        if let Some(error) = program.first_error() {
            return blank.invalid(program.line_of(error), &error.message);
        }
        if let Err(mismatch) = Mismatch::check(program.language, &setup) {
            return blank.unusable(mismatch);
        }
        let partners = match worlds::partners(&setup) {
            Ok(partners) => partners,
            Err(error) => return blank.unusable(error),
        };
        let trials = self
            .trials
            .get(blank.column)
            .filter(|trials| !trials.is_empty());
        match (trials, &desk.reference) {
            (Some(trials), Some(Ok(reference))) => {
                let explorer = Explorer {
                    setup: &setup,
                    partners: &partners,
                    reference,
                    options: &self.options,
                };
                return explorer.mark(blank, program, trials);
            }
            (Some(_), Some(Err(error))) => return blank.unusable(error),
            _ => {}
        }
        let world = self.worlds.get(blank.column);
        setup.goal = world.and_then(|world| world.goal.clone()).or(setup.goal);
        blank.after_run(worlds::run(program, &partners, setup, &self.options).view())
    }
}
