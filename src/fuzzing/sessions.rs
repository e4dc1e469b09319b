//! The target whose input is a world file, or the debugger's commands.

use std::path::Path;

use super::{MOST_STEPS, Reach, chosen, execute, load, run_and_show, session, state_at};
use crate::commands::parse;
use crate::debug::{Debugger, Project, Session};
use crate::files::Shelf;
use crate::lang::Language;
use crate::messages::Summary;
use crate::samples::{self, Sample};
use crate::value::Step;
use crate::world::Setup;

const MOST_COMMANDS: usize = 30;
/// A sample's files are packed, so the debugger refuses every other command that uses the disk.
const WRITING_COMMANDS: [&str; 2] = ["save", "extract"];

/// Any text that is no world is commands.
pub fn sessions(bytes: &[u8]) {
    if worlds(bytes) == Reach::Refused {
        let text = String::from_utf8_lossy(bytes);
        let (first, rest) = text.split_once('\n').unwrap_or_default();
        commands(chosen(&samples::all(), first.as_bytes()), rest.lines());
    }
}

/// A world, with a sample run in it.
pub fn worlds(bytes: &[u8]) -> Reach {
    let text = String::from_utf8_lossy(bytes);
    // With an empty shelf, a world that names a file cannot have the fuzzer read the disk.
    let shelf = Shelf::packed(std::iter::empty());
    let Ok(setup) = Setup::parse(&shelf, Path::new("world.toml"), &text) else {
        return Reach::Refused;
    };
    let fits = |sample: &Sample| {
        Language::by_extension(sample.path()).is_some_and(|it| it.world == setup.world.kind())
    };
    let fitting: Vec<_> = samples::all().into_iter().filter(fits).collect();
    let mut session = session(load(chosen(&fitting, bytes)), setup);
    run_and_show(&mut session, &["continue"]);
    Reach::Used
}

/// A command that is refused does not move the run, and the run that the others leave replays.
/// Returns the names of those that were carried out.
pub fn commands<'a>(sample: Sample, lines: impl Iterator<Item = &'a str>) -> Vec<&'static str> {
    let mut session = in_its_world(sample);
    let mut carried_out = Vec::new();
    for line in lines.take(MOST_COMMANDS) {
        let Ok((spec, _)) = parse(line) else { continue };
        if WRITING_COMMANDS.contains(&spec.name) {
            continue;
        }
        let before = session.view().step();
        match execute(&mut session, line) {
            Some(_) => carried_out.push(spec.name),
            None => assert_eq!(session.view().step(), before, "{line}"),
        }
        Summary::new(session.view());
        session.displays().count();
    }
    let last = session.view().step();
    let there = state_at(&mut session, last);
    state_at(&mut session, Step::START);
    assert_eq!(state_at(&mut session, last), there);
    carried_out
}

fn in_its_world(sample: Sample) -> Session {
    let mut paths = sample.files().map(|(path, _)| path.to_owned());
    let world = paths.find(|path| path.extension().is_some_and(|it| it == "toml"));
    let mut project = Project::new(sample.path().to_owned(), None, world, None);
    project.is_world_default = true;
    project.shelf = Shelf::packed(sample.files());
    let (team, setup) = project.load(None).expect("a sample loads");
    Session::new(Debugger::new(team, setup, None, MOST_STEPS), project)
}
