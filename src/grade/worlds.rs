//! The worlds that a class is graded in, and the goal in each.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::GradeOptions;
use crate::compile::Program;
use crate::debug::{Debugger, Member, Mismatch, Status, Team, load_partners, load_program};
use crate::files::{FileError, read_text};
use crate::limits;
use crate::messages;
use crate::random::Seed;
use crate::source::Line;
use crate::world::{Draw, Goal, Setup, WorldKind, input_lines};

/// It holds only a path, since a world cannot go to another thread.
#[derive(Clone)]
pub struct TestWorld {
    /// `None` for the default world.
    pub path: Option<PathBuf>,
    /// Short, but unlike that of any other.
    pub name: String,
    pub kind: WorldKind,
    /// What the reference achieved.
    pub goal: Option<Goal>,
    pub has_stated_goal: bool,
    /// `None` unless it has a random part.
    pub seed: Option<Seed>,
    /// Other files that the world is made of, such as a flight log.
    pub parts: Vec<PathBuf>,
}

/// Why the reference gives no goal in a world.
pub struct Unsolved {
    pub line: Option<Line>,
    pub why: String,
}

/// Fails if a world is unusable, or the reference does not finish in it.
pub fn prepare(files: &[PathBuf], options: &GradeOptions) -> Result<Vec<TestWorld>, FileError> {
    let mut setups = files
        .iter()
        .map(|path| Setup::load(path))
        .collect::<Result<Vec<_>, _>>()?;
    let reference = load_reference(options)?;
    if let (Some(path), Some(program), []) = (&options.reference, &reference, files) {
        setups.push(Setup::beside(path, program.language.world)?);
    }
    let mut worlds = Vec::new();
    for setup in &setups {
        let partners = partners(setup)?;
        let is_namesake = |other: &&Setup| short_name(other.path()) == short_name(setup.path());
        let mut world = TestWorld {
            path: setup.path().map(Path::to_owned),
            name: match setup.path() {
                Some(path) if setups.iter().filter(is_namesake).count() > 1 => {
                    path.display().to_string()
                }
                path => short_name(path),
            },
            kind: setup.world.kind(),
            goal: None,
            has_stated_goal: setup.goal.is_some(),
            seed: setup.seed().map(|own| options.seed.unwrap_or(own)),
            parts: setup.named_files().to_vec(),
        };
        if let (Some(path), Some(program)) = (&options.reference, &reference)
            && !options.explores(setup)
        {
            let unsolved = |Unsolved { line, why }| {
                FileError::content(
                    path,
                    line,
                    format!("the reference does not finish in {}: {why}", world.name),
                )
            };
            world.goal =
                Some(solve(program, &partners, world.setup(options)?, options).map_err(unsolved)?);
        }
        worlds.push(world);
    }
    Ok(worlds)
}

pub fn load_reference(options: &GradeOptions) -> Result<Option<Rc<Program>>, FileError> {
    let Some(path) = &options.reference else {
        return Ok(None);
    };
    let mut program = load_program(path, options.language)?;
    // `--lang` may name the class's edition, and the reference be in another.
    if options.language.is_some()
        && program.has_errors()
        && let Ok(detected) = load_program(path, None)
        && detected.language.world == program.language.world
    {
        program = detected;
    }
    match program.first_error() {
        Some(error) => Err(FileError::content(
            path,
            Some(program.line_of(error)),
            format!("the reference has an error: {}", error.message),
        )),
        None => Ok(Some(Rc::new(program))),
    }
}

/// The goal of ending as the reference does.
pub fn solve(
    reference: &Rc<Program>,
    partners: &[Member],
    mut setup: Setup,
    options: &GradeOptions,
) -> Result<Goal, Unsolved> {
    let unsolved = |line, why| Err(Unsolved { line, why });
    if let Err(mismatch) = Mismatch::check(reference.language, &setup) {
        return unsolved(None, mismatch.to_string());
    }
    setup.is_reference = true;
    let debugger = run(reference, partners, setup, options);
    let view = debugger.view();
    // Where chance has put the stated goal out of reach, the reference's end is no fair goal.
    if view.status() != Status::Finished || options.explores(view.setup()) && !view.has_met_goal() {
        return unsolved(view.own_line(), messages::state(view));
    }
    if view.history().output_length() > limits::REFERENCE_OUTPUT_BYTES as u64
        || view.world().has_forgotten()
    {
        return unsolved(
            None,
            "it prints, sends or photographs more than can be compared".to_owned(),
        );
    }
    Ok(Goal::achieved(
        view.world(),
        view.history().output(),
        view.setup().goal.as_ref(),
    ))
}

/// The programs of a world's other robots. One with an error makes the world unusable.
pub fn partners(setup: &Setup) -> Result<Vec<Member>, FileError> {
    let partners = load_partners(setup)?;
    for Member { id, path, program } in &partners {
        if let Some(error) = program.first_error() {
            let message = format!("the program of {id} has an error: {}", error.message);
            return Err(FileError::content(
                path,
                Some(program.line_of(error)),
                message,
            ));
        }
    }
    Ok(partners)
}

pub fn run(
    program: &Rc<Program>,
    partners: &[Member],
    setup: Setup,
    options: &GradeOptions,
) -> Debugger {
    let allowance = options.allowance();
    let mut debugger = Debugger::new(
        Team::new(PathBuf::new(), Rc::clone(program), partners),
        setup,
        None,
        allowance.steps,
    );
    debugger.run_unattended(allowance.work, || false, |_| Vec::new());
    debugger
}

impl TestWorld {
    /// The world with its own goal.
    pub fn setup(&self, options: &GradeOptions) -> Result<Setup, FileError> {
        let mut setup = match &self.path {
            Some(path) => Setup::load(path)?,
            None => Setup::default_of(self.kind),
        };
        if let Some(seed) = options.seed {
            setup.redraw(Draw::Seed(seed))?;
        }
        if let Some(path) = &options.input {
            setup.input = input_lines(&read_text(path)?.text);
        }
        Ok(setup)
    }
}

fn short_name(path: Option<&Path>) -> String {
    let name = path
        .and_then(Path::file_stem)
        .map_or("default".into(), |name| name.to_string_lossy());
    name.trim_end_matches(".world").to_owned()
}
