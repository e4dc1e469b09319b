//! What must hold for any bytes at all.
//! The fuzz targets and the seeded property tests both call these.

use std::path::Path;

use crate::commands::{self, Action};
use crate::compile::{Program, compile};
use crate::debug::{Debugger, Project, Recording, Refusal, Reply, Session, Slice};
use crate::files::{Shelf, decode};
use crate::lang::{LANGUAGES, Language};
use crate::messages::{self, Summary};
use crate::picture;
use crate::repair::check;
use crate::source::render;
use crate::value::Step;
use crate::world::Setup;
use std::time::Duration;

const MOST_STEPS: u64 = 3_000;

/// Decoding, detection, and every parser: the tree's text is the input, and every diagnostic
/// can be shown.
pub fn parsers(bytes: &[u8]) {
    let text = decode(bytes).map_or_else(
        |_| String::from_utf8_lossy(bytes).into_owned(),
        |decoded| decoded.text,
    );
    for name in ["program.txt", "program.grid"] {
        Language::of(Path::new(name), &text).ok();
    }
    for language in LANGUAGES {
        assert_eq!(language.parse_expression(&text).root.text(), text.as_str());
        let program = check(text.clone(), language);
        assert_eq!(program.root.text(), text.as_str());
        assert!(
            program.has_errors()
                || program
                    .root
                    .descendants()
                    .all(|node| !node.kind().is_flaw())
        );
        for diagnostic in &program.diagnostics {
            assert!(
                text.get(std::ops::Range::<usize>::from(diagnostic.range))
                    .is_some()
            );
        }
        assert_eq!(
            program.has_errors(),
            compile(text.clone(), language).has_errors()
        );
        for fix in program.diagnostics.iter().filter_map(|it| it.fix.as_ref()) {
            assert_ne!(fix.apply(&text), text);
        }
        for diagnostic in program.diagnostics.iter().take(2) {
            render(diagnostic, &program.source, "program.txt");
        }
    }
}

/// The compiler and the VM: a program, broken or not, runs, and going back and forth changes
/// nothing.
pub fn machine(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let Ok(language) = Language::of(Path::new("program.txt"), &text) else {
        return;
    };
    let program = compile(text.into_owned(), language);
    let is_valid = !program.has_errors();
    let mut session = session(program, Setup::default_of(language.world));
    execute(&mut session, "continue");
    assert!(!is_valid || !messages::state(session.view()).contains("has an error"));
    let last = session.view().step() - 1;
    let there = state_at(&mut session, last);
    execute(&mut session, "part");
    session.debugger.recent();
    state_at(&mut session, Step::START);
    assert_eq!(state_at(&mut session, last), there);
}

/// The readers of worlds and recordings, with a run in what they read, and those of flight logs
/// and commands.
pub fn readers(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let samples = crate::samples::all();
    let load = |sample: &crate::samples::Sample| {
        Some(compile(
            sample.text().to_owned(),
            Language::of(sample.path(), sample.text()).ok()?,
        ))
    };
    crate::world::drone::parse_log(|| Ok(bytes), &Default::default()).ok();
    if let Ok((debugger, project)) = Recording::start(bytes, MOST_STEPS) {
        let mut session = Session::new(debugger, project);
        finish(&mut session, Ok(Reply::Moving));
        for command in ["continue", "reverse-continue", "continue"] {
            execute(&mut session, command);
            Summary::new(session.view());
            picture::as_text(session.view(), false);
        }
        return;
    }
    // With an empty shelf, a world that names a file cannot have the fuzzer read the disk.
    let shelf = Shelf::packed(std::iter::empty());
    if let Ok(setup) = Setup::parse(&shelf, Path::new("world.toml"), &text) {
        let fits = |sample: &&crate::samples::Sample| {
            Language::by_extension(sample.path()).is_some_and(|it| it.world == setup.world.kind())
        };
        for program in samples.iter().filter(fits).filter_map(load) {
            let mut session = session(program, setup.clone());
            execute(&mut session, "continue");
            Summary::new(session.view());
            picture::as_text(session.view(), false);
        }
        return;
    }
    let mut lines = text.lines();
    let chosen = lines.next().map_or(0, |first| {
        first.bytes().map(usize::from).sum::<usize>() % samples.len()
    });
    let Some(program) = load(&samples[chosen]) else {
        return;
    };
    let setup = Setup::default_of(program.language.world);
    let mut session = session(program, setup);
    let touches_disk = |line: &str| {
        ["world", "save", "extract"]
            .iter()
            .any(|word| line.contains(word))
    };
    for line in lines.take(30).filter(|line| !touches_disk(line)) {
        let before = session.view().step();
        assert!(execute(&mut session, line).is_some() || session.view().step() == before);
        Summary::new(session.view());
        session.displays().count();
    }
}

/// Carries a line out to its end, and returns the words of its reply. `None` if it is refused.
pub(crate) fn execute(session: &mut Session, line: &str) -> Option<String> {
    let Ok((_, Action::Debug(command))) = commands::parse(line) else {
        return None;
    };
    let result = session.execute(command);
    finish(session, result)
}

/// Waits for the end of a motion that has begun with `result`.
pub(crate) fn finish(session: &mut Session, mut result: Result<Reply, Refusal>) -> Option<String> {
    while session.view().is_moving() {
        result = session
            .poll(Slice::of(Duration::from_secs(1)))
            .unwrap_or(result);
    }
    match result {
        Ok(reply) => Some(messages::reply(&reply, session.view()).unwrap_or_default()),
        Err(refusal) => {
            assert!(!messages::refusal(&refusal, session.view()).is_empty());
            None
        }
    }
}

fn session(program: Program, setup: Setup) -> Session {
    Session::new(
        Debugger::new(program.into(), setup, None, MOST_STEPS),
        Project::default(),
    )
}

fn state_at(session: &mut Session, step: Step) -> String {
    execute(session, &format!("goto {step}"));
    serde_json::to_string(&Summary::new(session.view())).unwrap_or_default()
}
