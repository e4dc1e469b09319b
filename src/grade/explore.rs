//! Tries a program in many random worlds, and makes the first that it fails in as simple as it can.

use std::rc::Rc;

use super::trial::Trial;
use super::worlds::{self, TestWorld, Unsolved};
use super::{GradeOptions, Mark};
use crate::compile::Program;
use crate::debug::{Debugger, Member};
use crate::files::FileError;
use crate::random::Seed;
use crate::vm::Work;
use crate::wording::some_of;
use crate::world::{Draw, Piece, Setup};

pub struct Explorer<'a> {
    /// A world with a random part, and with its own goal.
    pub setup: &'a Setup,
    pub partners: &'a [Member],
    pub reference: &'a Rc<Program>,
    pub options: &'a GradeOptions,
}

impl Explorer<'_> {
    /// A trial, or why the reference fails, for each of `count` seeds from the world's own on.
    fn trials(&self, count: u64) -> Result<Vec<Result<Trial, Unsolved>>, FileError> {
        let first = self.setup.seed().unwrap_or_default();
        let trial = |seed| Ok(self.solve(seed, self.setup.pieces(seed)?));
        (0..count).map(|index| trial(first.plus(index))).collect()
    }

    /// The mark in the simplest world that shows the first failure, or else in the last trial.
    pub fn mark(&self, blank: Mark, program: &Rc<Program>, trials: &[Trial]) -> Mark {
        let mut last = None;
        for trial in trials {
            let Some(run) = self.run(program, trial) else {
                continue;
            };
            if !run.view().has_met_goal() {
                let (trial, run) = self.shrink(program, trial.clone(), run);
                return blank.after_run(run.view()).found_in(trial);
            }
            last = Some(run.view().step());
        }
        blank.passed_after(last.unwrap_or_default())
    }

    /// Takes away ever smaller groups of pieces, until no single one can go.
    fn shrink(
        &self,
        program: &Rc<Program>,
        mut trial: Trial,
        mut run: Debugger,
    ) -> (Trial, Debugger) {
        let status = run.view().status();
        // Shrinking costs no more than one run may, however slow the program is.
        let (most, mut spent) = (self.options.allowance().work, Work::default());
        let mut size = trial.pieces.len();
        while size > 0 {
            let (mut start, before) = (0, trial.pieces.len());
            while start < trial.pieces.len() && spent < most {
                let mut pieces = trial.pieces.clone();
                pieces.drain(start..pieces.len().min(start + size));
                let simpler = self.solve(trial.seed, pieces).ok();
                let tried =
                    simpler.and_then(|simpler| Some((self.run(program, &simpler)?, simpler)));
                spent += tried
                    .as_ref()
                    .map_or(Work::default(), |(run, _)| GradeOptions::cost(run.view()));
                match tried {
                    Some((again, simpler))
                        if again.view().status() == status && !again.view().has_met_goal() =>
                    {
                        (run, trial) = (again, simpler);
                    }
                    _ => start += size,
                }
            }
            if size > 1 || trial.pieces.len() == before {
                size /= 2;
            }
        }
        (trial, run)
    }

    /// If the world file states a goal, the reference must meet that too.
    fn solve(&self, seed: Seed, pieces: Vec<Piece>) -> Result<Trial, Unsolved> {
        let setup = self.with(&pieces).map_err(|error| Unsolved {
            line: None,
            why: error.to_string(),
        })?;
        let goal = worlds::solve(self.reference, self.partners, setup, self.options)?;
        Ok(Trial { seed, pieces, goal })
    }

    fn run(&self, program: &Rc<Program>, trial: &Trial) -> Option<Debugger> {
        let mut setup = self.with(&trial.pieces).ok()?;
        setup.goal = Some(trial.goal.clone());
        Some(worlds::run(program, self.partners, setup, self.options))
    }

    fn with(&self, pieces: &[Piece]) -> Result<Setup, FileError> {
        let mut setup = self.setup.clone();
        setup.redraw(Draw::Pieces(pieces.to_vec()))?;
        Ok(setup)
    }
}

impl Trial {
    /// The world, in a few words.
    pub fn describe(&self) -> String {
        const MOST_NAMED: usize = 3;
        match &self.pieces[..] {
            [] => format!("found with seed {}, but it needs nothing random", self.seed),
            pieces => format!(
                "found with seed {}; it needs only {}",
                self.seed,
                some_of(pieces.iter().map(Piece::to_string), MOST_NAMED)
            ),
        }
    }
}

/// For each of `worlds`, the trials in which the reference succeeds. A world that is not explored
/// has none.
pub fn prepare(worlds: &[TestWorld], options: &GradeOptions) -> Result<Vec<Vec<Trial>>, FileError> {
    let (Some(count), Some(path)) = (options.explore, &options.reference) else {
        return Ok(vec![Vec::new(); worlds.len()]);
    };
    let reference = worlds::load_reference(options)?;
    let mut all = Vec::new();
    for world in worlds {
        let setup = &world.setup(options)?;
        let trials = match reference.as_ref().filter(|_| options.explores(setup)) {
            Some(reference) => Explorer {
                setup,
                partners: &worlds::partners(setup)?,
                reference,
                options,
            }
            .trials(count)?,
            None => Vec::new(),
        };
        if let (Some(Err(Unsolved { line, why })), false) =
            (trials.first(), trials.iter().any(Result::is_ok))
        {
            let message = format!(
                "the reference fails in every version of {}; in the first: {why}",
                world.name
            );
            return Err(FileError::content(path, *line, message));
        }
        all.push(trials.into_iter().flatten().collect::<Vec<_>>());
    }
    if all.iter().all(Vec::is_empty) {
        let message = "--explore needs a world with a random part, such as `random.obstacles = 5`";
        return Err(FileError::content(&options.folder, None, message));
    }
    Ok(all)
}
