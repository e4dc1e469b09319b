//! World files: finding the one for a program, and reading it.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::named::Named;
use super::recipe::{Draw, NoRoom, Recipe};
use super::scatter::Piece;
use super::{AnyWorld, Goal, WorldKind};
use crate::files::toml::{Document, Parsed, Table};
use crate::files::{FileError, Shelf, is_present, read_text};
use crate::limits;
use crate::random::Seed;
use crate::source::typography;
use crate::value::Text;

/// All that a run starts from, besides its program.
#[derive(Clone)]
pub struct Setup {
    pub world: AnyWorld,
    pub goal: Option<Goal>,
    pub input: Vec<Text>,
    /// How the world's random part is made, and which one this is.
    pub random: Option<(Recipe, Draw)>,
    /// The world file, then any that it names. Empty for a default world.
    pub files: Vec<PathBuf>,
    /// Where those files are.
    pub shelf: Shelf,
    /// The world file as it was read, since it may have changed by the time that the run is saved.
    pub(super) text: Rc<str>,
    /// Whether `goal` has taken the place of the file's own.
    pub(super) is_goal_replaced: bool,
    /// The run's output is to become a goal, so none of it may be dropped.
    pub is_reference: bool,
}

impl Setup {
    pub fn default_of(kind: WorldKind) -> Setup {
        Setup {
            world: AnyWorld::default_of(kind),
            goal: None,
            input: Vec::new(),
            random: None,
            files: Vec::new(),
            shelf: Shelf::Disk,
            text: Rc::default(),
            is_goal_replaced: false,
            is_reference: false,
        }
    }

    pub fn load(path: &Path) -> Result<Setup, FileError> {
        Setup::load_from(&Shelf::Disk, path)
    }

    pub fn load_from(shelf: &Shelf, path: &Path) -> Result<Setup, FileError> {
        Setup::parse(shelf, path, &shelf.read_text(path)?.text)
    }

    pub fn parse(shelf: &Shelf, path: &Path, text: &str) -> Result<Setup, FileError> {
        Document::new(path, text).read(|table| {
            let mut files = Named {
                shelf,
                paths: vec![path.to_owned()],
            };
            let world = AnyWorld::read(
                kind_of(table)?,
                table,
                &["kind", "goal", "input", "tolerance"],
                &mut files,
            )?;
            let input = table.each("input", usize::MAX, |line| {
                line.scalar_text().map(Text::new)
            })?;
            let mut setup = Setup {
                goal: Goal::read(table, &world)?,
                world,
                input,
                random: None,
                files: files.paths,
                shelf: shelf.clone(),
                text: text.into(),
                is_goal_replaced: false,
                is_reference: false,
            };
            if let Some(item) = table.get("random") {
                let recipe = Recipe::read(item, &setup.world)?;
                let draw = Draw::Seed(recipe.seed);
                setup.world = recipe.world(&draw).map_err(|error| item.mistake(error))?;
                setup.random = Some((recipe, draw));
            }
            Ok(setup)
        })
    }

    pub fn replace_goal(&mut self, goal: Goal) {
        self.goal = Some(goal);
        self.is_goal_replaced = true;
    }

    /// Draws the world's random part again, if it has one.
    pub fn redraw(&mut self, draw: Draw) -> Result<(), FileError> {
        if let Some((recipe, drawn)) = &mut self.random {
            self.world = recipe
                .world(&draw)
                .map_err(|error| no_room(&self.files[0], error))?;
            *drawn = draw;
        }
        Ok(())
    }

    /// The random part that `seed` gives.
    pub fn pieces(&self, seed: Seed) -> Result<Vec<Piece>, FileError> {
        let Some((recipe, _)) = &self.random else {
            return Ok(Vec::new());
        };
        recipe
            .pieces(seed)
            .map_err(|error| no_room(&self.files[0], error))
    }

    /// The seed that the world was drawn from, if it was.
    pub fn seed(&self) -> Option<Seed> {
        match self.random {
            Some((_, Draw::Seed(seed))) => Some(seed),
            _ => None,
        }
    }

    /// The files that [`Setup::beside`] looks for, in order.
    pub fn candidates(program: &Path) -> [PathBuf; 2] {
        [
            program.with_extension("world.toml"),
            program.with_file_name("world.toml"),
        ]
    }

    /// The files that the world file names, such as a flight log.
    pub fn named_files(&self) -> &[PathBuf] {
        self.files.get(1..).unwrap_or_default()
    }

    /// The world that a program has when none is chosen for it.
    pub fn beside(program: &Path, kind: WorldKind) -> Result<Setup, FileError> {
        let [own, shared] = Setup::candidates(program);
        if is_present(&own) {
            return Setup::load(&own);
        }
        if is_present(&shared) {
            let text = read_text(&shared)?.text;
            if Document::new(&shared, &text).read(kind_of)? == kind {
                return Setup::parse(&Shelf::Disk, &shared, &text);
            }
        }
        Ok(Setup::default_of(kind))
    }

    /// How many bytes of output a run must keep whole, for the goal's sake.
    pub fn kept_output(&self) -> usize {
        if self.is_reference {
            limits::REFERENCE_OUTPUT_BYTES
        } else {
            self.goal.as_ref().map_or(0, Goal::output_length)
        }
    }

    pub fn path(&self) -> Option<&Path> {
        self.files.first().map(PathBuf::as_path)
    }
}

fn no_room(path: &Path, error: NoRoom) -> FileError {
    FileError::content(path, None, error.to_string())
}

fn kind_of(table: Table<'_>) -> Parsed<WorldKind> {
    table.require("kind")?.choice()
}

/// The lines of an input file.
pub fn input_lines(text: &str) -> Vec<Text> {
    text.lines()
        .map(|line| Text::new(typography::respaced(line).into_owned()))
        .collect()
}
