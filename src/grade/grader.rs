//! The worlds and their goals, and running programs against them in parallel.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use rayon::prelude::*;

use super::folder::Reason;
use super::{GradeOptions, Mark, Results, Skipped, Student, Submission};
use crate::compile::Program;
use crate::debug::{Debugger, Mismatch, Project, Status, load_program};
use crate::files::{FileError, Listing, Stamp, list, read_text, stamp};
use crate::limits;
use crate::messages;
use crate::world::{Goal, Setup, WorldKind, input_lines};

/// Grades programs against a list of worlds.
/// It holds only their paths, since a world cannot go to another thread.
#[derive(Clone)]
pub struct Grader {
    pub options: GradeOptions,
    /// The worlds to grade in. With none, each program runs in the world that is beside it.
    worlds: Vec<TestWorld>,
}

#[derive(Clone)]
struct TestWorld {
    /// `None` for the default world.
    path: Option<PathBuf>,
    kind: WorldKind,
    /// What the reference achieved.
    goal: Option<Goal>,
    /// Other files that the world is made of, such as a flight log.
    parts: Vec<PathBuf>,
}

impl TestWorld {
    fn of(setup: &Setup) -> TestWorld {
        let parts = setup.named_files().to_vec();
        TestWorld {
            path: setup.path().map(Path::to_owned),
            kind: setup.world.kind(),
            goal: None,
            parts,
        }
    }
}

impl Grader {
    /// Fails if a world is unusable, or the reference does not finish in it.
    pub fn prepare(options: &GradeOptions) -> Result<Grader, FileError> {
        let mut grader = Grader {
            options: options.clone(),
            worlds: Vec::new(),
        };
        options.input.as_deref().map(read_text).transpose()?;
        for path in world_files(options)? {
            grader.worlds.push(TestWorld::of(&Setup::load(&path)?));
        }
        let Some(path) = &options.reference else {
            return Ok(grader);
        };
        let program = Rc::new(load_program(path, options.language)?);
        if let Some(error) = program.first_error() {
            return Err(FileError::content(
                path,
                Some(program.line_of(error)),
                format!("the reference has an error: {}", error.message),
            ));
        }
        if grader.worlds.is_empty() {
            grader
                .worlds
                .push(TestWorld::of(&Setup::beside(path, program.language.world)?));
        }
        for (column, name) in grader.column_names().into_iter().enumerate() {
            let mut setup = grader.setup(&grader.worlds[column])?;
            setup.is_reference = true;
            let failure = |line, why| {
                FileError::content(
                    path,
                    line,
                    format!("the reference does not finish in {name}: {why}"),
                )
            };
            Mismatch::check(program.language, &setup)
                .map_err(|why| failure(None, why.to_string()))?;
            let debugger = grader.run(program.clone(), setup);
            let view = debugger.view();
            if view.status() != Status::Finished {
                return Err(failure(view.innermost().line, messages::state(view)));
            }
            grader.worlds[column].goal = Some(Goal::achieved(
                view.world(),
                view.history().output(),
                view.setup().goal.as_ref(),
            ));
        }
        Ok(grader)
    }

    /// Files that have not changed since `earlier` keep their marks.
    /// `tick` is called for each file, with the total.
    pub fn grade_folder(
        &self,
        earlier: &Results,
        tick: impl Fn(usize) + Sync,
    ) -> Result<Results, FileError> {
        let folder = &self.options.folder;
        let mut skipped = Skipped::default();
        let Listing {
            mut files, hidden, ..
        } = list(folder)?;
        skipped.add(Reason::Hidden, hidden);
        let own: Vec<_> = self
            .files()
            .iter()
            .filter_map(|path| path.canonicalize().ok())
            .collect();
        files.retain(|path| {
            !own.iter().any(|own| {
                own.file_name() == path.file_name()
                    && path.canonicalize().is_ok_and(|it| it == *own)
            })
        });

        let grade = |setups: &mut Vec<Result<Setup, FileError>>, path: &PathBuf| {
            let stamp = stamp(path);
            let known = earlier
                .students
                .binary_search_by(|student| student.path.cmp(path))
                .ok()
                .map(|index| &earlier.students[index]);
            let unchanged = known.filter(|student| {
                stamp.is_some() && student.stamp == stamp && !self.worlds.is_empty()
            });
            let graded = unchanged
                .cloned()
                .map_or_else(|| self.grade_file(path, stamp, setups), Ok);
            tick(files.len());
            graded
        };
        let read_worlds = || self.worlds.iter().map(|world| self.setup(world)).collect();
        let pool = rayon::ThreadPoolBuilder::new()
            .stack_size(limits::THREAD_STACK_BYTES)
            .build();
        let pool = pool.map_err(|error| {
            FileError::content(folder, None, format!("cannot start grading: {error}"))
        })?;
        let graded: Vec<_> = pool.install(|| {
            files
                .par_iter()
                .with_max_len(16)
                .map_init(read_worlds, grade)
                .collect()
        });
        let students = graded
            .into_iter()
            .filter_map(|graded| graded.map_err(|reason| skipped.add(reason, 1)).ok())
            .collect();
        Ok(Results { students, skipped })
    }

    /// A short name for each world.
    pub fn column_names(&self) -> Vec<String> {
        let short = |world: &TestWorld| {
            let name = world
                .path
                .as_deref()
                .and_then(Path::file_name)
                .map_or("default".into(), |name| name.to_string_lossy());
            name.trim_end_matches(".toml")
                .trim_end_matches(".world")
                .to_owned()
        };
        let name = |world: &TestWorld| match &world.path {
            Some(path)
                if self
                    .worlds
                    .iter()
                    .filter(|other| short(other) == short(world))
                    .count()
                    > 1 =>
            {
                path.display().to_string()
            }
            _ => short(world),
        };
        if self.worlds.is_empty() {
            vec!["result".to_owned()]
        } else {
            self.worlds.iter().map(name).collect()
        }
    }

    /// The files that the grader itself is made of.
    pub fn files(&self) -> Vec<PathBuf> {
        let worlds = self
            .worlds
            .iter()
            .flat_map(|world| world.path.iter().chain(&world.parts))
            .cloned();
        worlds
            .chain(self.options.reference.clone())
            .chain(self.options.input.clone())
            .collect()
    }

    /// The project that opens a student's program in one of the worlds, with the goal that it was
    /// graded by.
    pub fn project(&self, student: &Student, column: usize) -> Project {
        let world = self.worlds.get(column);
        let path = world.and_then(|world| world.path.clone());
        let mut project = Project::new(
            student.path.clone(),
            self.options.language,
            path,
            self.options.input.clone(),
        );
        project
            .goals
            .extend(world.and_then(|world| Some((world.path.clone(), world.goal.clone()?))));
        project
    }

    fn setup(&self, world: &TestWorld) -> Result<Setup, FileError> {
        let mut setup = world
            .path
            .as_deref()
            .map_or_else(|| Ok(Setup::default_of(world.kind)), Setup::load)?;
        setup.goal = world.goal.clone().or(setup.goal);
        if let Some(path) = &self.options.input {
            setup.input = input_lines(&read_text(path)?.text);
        }
        Ok(setup)
    }

    fn grade_file(
        &self,
        path: &Path,
        stamp: Option<Stamp>,
        setups: &[Result<Setup, FileError>],
    ) -> Result<Student, Reason> {
        let program = match Submission::open(path, self.options.language) {
            Submission::Handed(program) => program.map(Rc::<Program>::from),
            Submission::Skipped(reason) => return Err(reason),
        };
        let fits = |world: &TestWorld| {
            program
                .as_ref()
                .is_ok_and(|program| program.language.world == world.kind)
        };
        let mut marks = Vec::new();
        match &program {
            Ok(program) if self.worlds.is_empty() => {
                let project = Project::new(path.to_owned(), None, None, self.options.input.clone());
                let setup = project.load_setup(program.language);
                let blank = Mark::blank(path, setup.as_ref().ok().and_then(Setup::path), 0);
                marks.push(self.mark(blank, program, setup.as_ref()));
            }
            Err(error) if self.worlds.is_empty() => {
                marks.push(Mark::blank(path, None, 0).invalid(None, &error.problem))
            }
            _ => {}
        }
        // In a class of mixed languages, each program runs only in the worlds of its own kind.
        let fits_any = self.worlds.iter().any(fits);
        for (column, (world, setup)) in self.worlds.iter().zip(setups).enumerate() {
            let blank = Mark::blank(path, world.path.as_deref(), column);
            match &program {
                Ok(program) if fits(world) || !fits_any => {
                    marks.push(self.mark(blank, program, setup.as_ref()))
                }
                Ok(_) => {}
                Err(error) => marks.push(blank.invalid(None, &error.problem)),
            }
        }
        let name = path
            .strip_prefix(&self.options.folder)
            .unwrap_or(path)
            .to_string_lossy()
            .into_owned();
        Ok(Student {
            path: path.to_owned(),
            name,
            marks,
            stamp,
        })
    }

    fn mark(&self, blank: Mark, program: &Rc<Program>, setup: Result<&Setup, &FileError>) -> Mark {
        let setup = match setup {
            Ok(setup) => setup,
            Err(error) => return blank.invalid(None, error),
        };
        if let Some(error) = program.first_error() {
            return blank.invalid(Some(program.line_of(error)), &error.message);
        }
        match Mismatch::check(program.language, setup) {
            Ok(()) => blank.after_run(self.run(program.clone(), setup.clone()).view()),
            Err(mismatch) => blank.invalid(None, mismatch),
        }
    }

    fn run(&self, program: Rc<Program>, setup: Setup) -> Debugger {
        let mut debugger = Debugger::new(program, setup, None, self.options.max_steps);
        debugger.run_unattended(self.options.allowance().work, |_| Vec::new());
        debugger
    }
}

/// The worlds that the options name, with each folder replaced by its files, or else those in the
/// class's `worlds` folder.
fn world_files(options: &GradeOptions) -> Result<Vec<PathBuf>, FileError> {
    let usual = Some(options.folder.join("worlds"))
        .filter(|usual| options.worlds.is_empty() && usual.is_dir());
    let mut files = Vec::new();
    for path in options.worlds.iter().chain(&usual) {
        let mut found = if path.is_dir() {
            list(path)?.files
        } else {
            vec![path.clone()]
        };
        found.retain(|file| {
            !path.is_dir()
                || file
                    .extension()
                    .is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
        });
        if found.is_empty() {
            return Err(FileError::content(
                path,
                None,
                "there is no world file (.toml) in this folder",
            ));
        }
        files.extend(found);
    }
    Ok(files)
}
