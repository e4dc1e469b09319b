//! The files that a run is made from: a program, its world and its input.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use rowan::TextRange;

use crate::compile::Program;
use crate::debug::team::{Member, Team};
use crate::files::{
    Decoded, FileError, RECORDING_EXTENSION, Shelf, digest, html, is_recording, read_text,
};
use crate::lang::{LANGUAGES, Language, Undetected};
use crate::repair::{check, check_detected};
use crate::source::{Diagnostic, Severity, offset};
use crate::wording::one_of;
use crate::world::{Draw, Goal, Partner, Setup, WorldKind, input_lines};

#[derive(Clone, Default)]
pub struct Project {
    pub path: PathBuf,
    pub language: Option<&'static Language>,
    pub world: Option<PathBuf>,
    /// With no `world`, the default one is meant, and not one that is beside the program.
    pub is_world_default: bool,
    pub input: Option<PathBuf>,
    /// The program is a student's, so it is never written.
    pub is_submission: bool,
    /// Stands in for the seed of a random world.
    pub draw: Option<Draw>,
    /// Goals that replace the worlds' own, by world file.
    pub goals: Vec<(Option<PathBuf>, Goal)>,
    pub shelf: Shelf,
    /// The files that the world file names, as of the last load.
    named_by_world: Vec<PathBuf>,
    /// The files as the last load found them, even if it failed.
    digest: Option<u64>,
}

impl Project {
    pub fn new(
        path: PathBuf,
        language: Option<&'static Language>,
        world: Option<PathBuf>,
        input: Option<PathBuf>,
    ) -> Project {
        Project {
            path,
            language,
            world,
            input,
            ..Project::default()
        }
    }

    /// A reload passes the `language` that it has, since a half-edited text may not show it.
    pub fn load(
        &mut self,
        language: Option<&'static Language>,
    ) -> Result<(Team, Setup), FileError> {
        // Taken first: if a file changes meanwhile, the digest is stale, and that causes one more
        // load.
        self.digest = Some(self.digest_now());
        let mut program = read_program(&self.shelf, &self.path, language.or(self.language))?;
        // A new `.grid` file shows its edition only as it is written.
        if self.language.is_none()
            && program.has_errors()
            && let Ok(shown) = Language::of(&self.path, program.source.text())
            && shown.id != program.language.id
            && shown.extension == program.language.extension
        {
            let other = read_program(&self.shelf, &self.path, Some(shown))?;
            program = if other.has_errors() { program } else { other };
        }
        let setup = self.load_setup(program.language)?;
        if self.named_by_world != setup.named_files() {
            self.named_by_world = setup.named_files().to_vec();
            self.digest = Some(self.digest_now());
        }
        Ok((self.team(Rc::new(program), &setup)?, setup))
    }

    fn team(&self, program: Rc<Program>, setup: &Setup) -> Result<Team, FileError> {
        Ok(Team::new(
            self.path.clone(),
            program,
            &load_partners(setup)?,
        ))
    }

    /// Becomes `other`, which has the same program in another world.
    pub fn switch_to(
        &mut self,
        mut other: Project,
        program: Rc<Program>,
    ) -> Result<(Team, Setup), FileError> {
        let setup = other.load_setup(program.language)?;
        let team = other.team(program, &setup)?;
        other.named_by_world = setup.named_files().to_vec();
        // A save that has not been loaded yet must still be noticed.
        other.digest = (!self.has_changed()).then(|| other.digest_now());
        *self = other;
        Ok((team, setup))
    }

    pub fn load_setup(&self, language: &Language) -> Result<Setup, FileError> {
        let mut setup = match &self.world {
            Some(path) => Setup::load_from(&self.shelf, path)?,
            None if self.is_world_default => Setup::default_of(language.world),
            None => Setup::beside(&self.path, language.world)?,
        };
        if let Err(mismatch) = Mismatch::check(language, &setup) {
            return Err(FileError::content(
                setup.path().unwrap_or(&self.path),
                None,
                mismatch.to_string(),
            ));
        }
        if let Some(draw) = &self.draw {
            setup.redraw(draw.clone())?;
        }
        if let Some((_, goal)) = self
            .goals
            .iter()
            .find(|(world, _)| world.as_deref() == setup.path())
        {
            setup.replace_goal(goal.clone());
        }
        if let Some(path) = &self.input {
            setup.input = input_lines(&read_text(path)?.text);
        }
        Ok(setup)
    }

    /// From now on the program is read from `path`, which has a copy of it and of its world.
    pub fn move_to(&mut self, path: PathBuf) {
        self.path = path;
        // The copies of the other robots' programs are found only by a reload.
        self.digest.take_if(|_| !self.named_by_world.is_empty());
    }

    /// Every file whose coming, going or changing could change the run.
    pub fn files(&self) -> Vec<PathBuf> {
        if self.shelf.is_packed() {
            return Vec::new();
        }
        let worlds = self.world.clone().map_or_else(
            || Setup::candidates(&self.path).to_vec(),
            |chosen| vec![chosen],
        );
        [
            vec![self.path.clone()],
            worlds,
            self.input.iter().cloned().collect(),
            self.named_by_world.clone(),
        ]
        .concat()
    }

    pub fn has_changed(&self) -> bool {
        self.digest != Some(self.digest_now())
    }

    fn digest_now(&self) -> u64 {
        digest(&self.files())
    }
}

/// The programs that a world gives its other robots.
pub fn load_partners(setup: &Setup) -> Result<Vec<Member>, FileError> {
    let load = |Partner { id, program: path }: &Partner| {
        let in_world = |problem: String| {
            FileError::content(
                setup.path().unwrap_or(path),
                None,
                format!("in the program of {id}, {problem}"),
            )
        };
        let program =
            read_program(&setup.shelf, path, None).map_err(|error| in_world(error.to_string()))?;
        Mismatch::check(program.language, setup)
            .map_err(|error| in_world(format!("{}: {error}", path.display())))?;
        Ok(Member {
            id: *id,
            path: path.clone(),
            program: Rc::new(program),
        })
    };
    setup.world.partners().iter().map(load).collect()
}

pub fn load_program(
    path: &Path,
    language: Option<&'static Language>,
) -> Result<Program, FileError> {
    read_program(&Shelf::Disk, path, language)
}

fn read_program(
    shelf: &Shelf,
    path: &Path,
    language: Option<&'static Language>,
) -> Result<Program, FileError> {
    if is_recording(path) {
        let message =
            "this is a recording, not a program; open it with `robostep FILE`, `run` or `console`";
        return Err(FileError::content(path, None, message));
    }
    let Decoded { mut text, guessed } = shelf.read_text(path)?;
    // It has its program inside, so it could be taken for one.
    if text.starts_with("{\"version\":") {
        let message = format!(
            "this looks like a recording; to open it, end its name with .{RECORDING_EXTENSION}"
        );
        return Err(FileError::content(path, None, message));
    }
    if html::is_typed_answer(path) {
        text = html::text_of(&text);
    }
    let guess = guessed
        .zip(text.char_indices().find(|(_, letter)| !letter.is_ascii()))
        .map(|(encoding, (at, letter))| {
            let message = format!(
                "this file is not UTF-8; it was read as {}, in which this is `{letter}`",
                encoding.name()
            );
            Diagnostic::new(
                Severity::Hint,
                TextRange::at(offset(at), offset(letter.len_utf8())),
                message,
            )
        });
    let mut program = match language {
        Some(language) => check(text, language),
        None => check_detected(&text, path)
            .map_err(|why| FileError::content(path, None, no_language(&text, why)))?,
    };
    if let Some(guess) = guess {
        let position = program
            .diagnostics
            .partition_point(|other| other.range.start() <= guess.range.start());
        program.diagnostics.insert(position, guess);
    }
    Ok(program)
}

fn no_language(text: &str, why: Undetected) -> String {
    if let Undetected::Retired(term) = why {
        return format!(
            "this is in the {term} edition of the robot language, which robostep does not run; \
             if it is in a later one, say which with --lang"
        );
    }
    if text.trim().is_empty() {
        return "this file is empty; to start a program in it, name the language with --lang"
            .to_owned();
    }
    let ids = one_of(LANGUAGES.iter().map(|language| language.id));
    format!("this is in no language that robostep knows; if it is, say which with --lang: {ids}")
}

/// A world of another kind than a program's language acts on.
#[derive(Debug, thiserror::Error)]
#[error("this world's kind is `{found}`, but a {language} program needs `{needed}`")]
pub struct Mismatch {
    language: &'static str,
    needed: WorldKind,
    found: WorldKind,
}

impl Mismatch {
    pub fn check(language: &Language, setup: &Setup) -> Result<(), Mismatch> {
        let (needed, found) = (language.world, setup.world.kind());
        if needed == found {
            Ok(())
        } else {
            Err(Mismatch {
                language: language.name,
                needed,
                found,
            })
        }
    }
}
