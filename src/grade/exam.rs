//! The worlds and their goals, and running programs against them in parallel.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use rayon::prelude::*;

use super::folder::Reason;
use super::{Mark, Results, Skipped, Stamp, Student, Submission, Syllabus, list_folder};
use crate::compile::Program;
use crate::debug::{Debugger, Halt, Project, Status, load_program, mismatch};
use crate::files::{FileError, read_text};
use crate::limits;
use crate::value::Step;
use crate::world::{Goal, Setup, WorldKind, input_lines};

/// It can be sent between threads, which a world cannot: each thread reads the worlds for itself.
#[derive(Clone)]
pub struct Exam {
    pub syllabus: Syllabus,
    /// With none, each program runs in the world that is beside it.
    papers: Vec<Paper>,
}

#[derive(Clone)]
struct Paper {
    /// `None` for the default world.
    path: Option<PathBuf>,
    kind: WorldKind,
    /// What the reference achieved.
    goal: Option<Goal>,
    /// Other files that the world is made of, such as a flight log.
    parts: Vec<PathBuf>,
}

impl Paper {
    fn of(setup: &Setup) -> Paper {
        let parts = setup.named_files().to_vec();
        Paper { path: setup.path().map(Path::to_owned), kind: setup.world.kind(), goal: None, parts }
    }
}

impl Exam {
    /// Fails if a world is unusable, or the reference does not finish in it.
    pub fn prepare(syllabus: &Syllabus) -> Result<Exam, FileError> {
        let mut exam = Exam { syllabus: syllabus.clone(), papers: Vec::new() };
        syllabus.input.as_deref().map(read_text).transpose()?;
        for path in world_files(syllabus)? {
            exam.papers.push(Paper::of(&Setup::load(&path)?));
        }
        let Some(path) = &syllabus.reference else { return Ok(exam) };
        let program = Rc::new(load_program(path, syllabus.language)?);
        if let Some(error) = program.first_error() {
            return Err(FileError::content(
                path,
                Some(program.line_of(error)),
                format!("the reference has an error: {}", error.message),
            ));
        }
        if exam.papers.is_empty() {
            exam.papers.push(Paper::of(&Setup::beside(path, program.language.world)?));
        }
        for (column, name) in exam.column_names().into_iter().enumerate() {
            let setup = exam.setup(&exam.papers[column])?;
            let failure = |line, why| {
                FileError::content(path, line, format!("the reference does not finish in {name}: {why}"))
            };
            mismatch(program.language, &setup).map_or(Ok(()), |why| Err(failure(None, why)))?;
            let debugger = exam.sit(program.clone(), setup);
            if debugger.status() != Status::Finished {
                return Err(failure(debugger.line(), debugger.situation()));
            }
            let timeline = &debugger.timeline;
            exam.papers[column].goal =
                Some(Goal::achieved(&timeline.run.world, timeline.output(), debugger.setup.goal.as_ref()));
        }
        Ok(exam)
    }

    /// Files that have not changed since `earlier` keep their marks. `tick` is called for each file, with the total.
    pub fn grade_folder(&self, earlier: &Results, tick: impl Fn(usize) + Sync) -> Result<Results, FileError> {
        let folder = &self.syllabus.folder;
        let mut skipped = Skipped::default();
        let mut files = list_folder(folder, &mut skipped)?;
        let own: Vec<_> = self.files().iter().filter_map(|path| path.canonicalize().ok()).collect();
        files.retain(|path| {
            !own.iter().any(|own| {
                own.file_name() == path.file_name() && path.canonicalize().is_ok_and(|it| it == *own)
            })
        });

        let grade = |setups: &mut Vec<Result<Setup, FileError>>, path: &PathBuf| {
            let stamp = stamp(path);
            let known = earlier
                .students
                .binary_search_by(|student| student.path.cmp(path))
                .ok()
                .map(|index| &earlier.students[index]);
            let unchanged =
                known.filter(|student| stamp.is_some() && student.stamp == stamp && !self.papers.is_empty());
            let graded = unchanged.cloned().map_or_else(|| self.grade_file(path, stamp, setups), Ok);
            tick(files.len());
            graded
        };
        let read_worlds = || self.papers.iter().map(|paper| self.setup(paper)).collect();
        let pool = rayon::ThreadPoolBuilder::new().stack_size(limits::THREAD_STACK_BYTES).build();
        let pool =
            pool.map_err(|error| FileError::content(folder, None, format!("cannot start grading: {error}")))?;
        let graded: Vec<_> =
            pool.install(|| files.par_iter().with_max_len(16).map_init(read_worlds, grade).collect());
        let students = graded
            .into_iter()
            .filter_map(|graded| graded.map_err(|reason| skipped.add(reason)).ok())
            .collect();
        Ok(Results { students, skipped })
    }

    /// A short name for each world.
    pub fn column_names(&self) -> Vec<String> {
        let short = |paper: &Paper| {
            let name = paper
                .path
                .as_deref()
                .and_then(Path::file_name)
                .map_or("default".into(), |name| name.to_string_lossy());
            name.trim_end_matches(".toml").trim_end_matches(".world").to_owned()
        };
        let name = |paper: &Paper| match &paper.path {
            Some(path) if self.papers.iter().filter(|other| short(other) == short(paper)).count() > 1 => {
                path.display().to_string()
            }
            _ => short(paper),
        };
        if self.papers.is_empty() {
            vec!["result".to_owned()]
        } else {
            self.papers.iter().map(name).collect()
        }
    }

    /// The files that the exam itself is made of.
    pub fn files(&self) -> Vec<PathBuf> {
        let worlds = self.papers.iter().flat_map(|paper| paper.path.iter().chain(&paper.parts)).cloned();
        worlds.chain(self.syllabus.reference.clone()).chain(self.syllabus.input.clone()).collect()
    }

    /// For opening a student's program in one of the worlds, with the goal that it was graded by.
    pub fn project(&self, student: &Student, column: usize) -> Project {
        let paper = self.papers.get(column);
        let world = paper.and_then(|paper| paper.path.clone());
        let mut project =
            Project::new(student.path.clone(), self.syllabus.language, world, self.syllabus.input.clone());
        project.goals.extend(paper.and_then(|paper| Some((paper.path.clone(), paper.goal.clone()?))));
        project
    }

    fn setup(&self, paper: &Paper) -> Result<Setup, FileError> {
        let mut setup =
            paper.path.as_deref().map_or_else(|| Ok(Setup::default_of(paper.kind)), Setup::load)?;
        setup.goal = paper.goal.clone().or(setup.goal);
        if let Some(path) = &self.syllabus.input {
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
        let program = match Submission::open(path, self.syllabus.language) {
            Submission::Handed(program) => program.map(Rc::from),
            Submission::Skipped(reason) => return Err(reason),
        };
        let program: Result<Rc<Program>, String> = program.map_err(|error| error.problem.to_string());
        let fits = |paper: &Paper| program.as_ref().is_ok_and(|program| program.language.world == paper.kind);
        let marks = if self.papers.is_empty() {
            let project = Project::new(path.to_owned(), None, None, self.syllabus.input.clone());
            let setup = program
                .clone()
                .and_then(|program| project.load_setup(program.language).map_err(|error| error.to_string()));
            let world = setup.as_ref().ok().and_then(Setup::path).map(Path::to_owned);
            vec![self.mark(path, world.as_deref(), 0, program.and_then(|program| Ok((program, setup?))))]
        } else {
            // In a class of mixed languages, each program sits only the worlds of its own kind.
            let fits_any = self.papers.iter().any(fits);
            let sat =
                self.papers.iter().zip(setups).enumerate().filter(|(_, (paper, _))| fits(paper) || !fits_any);
            let mark = |(column, (paper, setup)): (usize, (&Paper, &Result<Setup, FileError>))| {
                let both = program
                    .clone()
                    .and_then(|program| Ok((program, setup.as_ref().map_err(ToString::to_string)?.clone())));
                self.mark(path, paper.path.as_deref(), column, both)
            };
            sat.map(mark).collect()
        };
        let name = path.strip_prefix(&self.syllabus.folder).unwrap_or(path).to_string_lossy().into_owned();
        Ok(Student { path: path.to_owned(), name, marks, stamp })
    }

    fn mark(
        &self,
        path: &Path,
        world: Option<&Path>,
        column: usize,
        both: Result<(Rc<Program>, Setup), String>,
    ) -> Mark {
        let invalid = |line, message| Mark {
            path: path.to_string_lossy().into_owned(),
            world: world.map(|world| world.to_string_lossy().into_owned()),
            status: Status::Invalid,
            passed: false,
            step: Step::START,
            line,
            message,
            column,
        };
        let (program, setup) = match both {
            Ok(both) => both,
            Err(message) => return invalid(None, Some(message)),
        };
        if let Some(error) = program.first_error() {
            return invalid(Some(program.line_of(error)), Some(error.message.clone()));
        }
        if let message @ Some(_) = mismatch(program.language, &setup) {
            return invalid(None, message);
        }
        let debugger = self.sit(program, setup);
        let status = debugger.status();
        let passed = status == Status::Finished && debugger.misses().is_none_or(|misses| misses.is_empty());
        let has_run_dry =
            matches!(&debugger.timeline.run.halt, Some(Halt::Input(it)) if it.rejected.is_none());
        let why = || debugger.situation() + if has_run_dry { ", but no input is left" } else { "" };
        Mark {
            status,
            passed,
            step: debugger.timeline.step(),
            ..invalid(debugger.line(), (!passed).then(why))
        }
    }

    fn sit(&self, program: Rc<Program>, setup: Setup) -> Debugger {
        let mut debugger = Debugger::new(Project::default(), program, setup, None);
        debugger.max_steps = self.syllabus.max_steps;
        debugger.run_unattended(|_| Vec::new());
        debugger
    }
}

/// Those named, with each folder replaced by its world files. With none named, those in the class's `worlds` folder.
fn world_files(syllabus: &Syllabus) -> Result<Vec<PathBuf>, FileError> {
    let usual =
        Some(syllabus.folder.join("worlds")).filter(|usual| syllabus.worlds.is_empty() && usual.is_dir());
    let mut files = Vec::new();
    for path in syllabus.worlds.iter().chain(&usual) {
        let mut found =
            if path.is_dir() { list_folder(path, &mut Skipped::default())? } else { vec![path.clone()] };
        found.retain(|file| {
            !path.is_dir() || file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
        });
        if found.is_empty() {
            return Err(FileError::content(path, None, "there is no world file (.toml) in this folder"));
        }
        files.extend(found);
    }
    Ok(files)
}

fn stamp(path: &Path) -> Option<Stamp> {
    let metadata = path.metadata().ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}
