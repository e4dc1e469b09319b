//! What must hold for any bytes at all. The fuzz targets and the seeded property tests both call these.

use std::path::Path;
use std::rc::Rc;

use crate::compile::{Program, compile};
use crate::debug::{Debugger, Project};
use crate::files::decode;
use crate::lang::{LANGUAGES, Language};
use crate::source::render;
use crate::value::Step;
use crate::world::Setup;

const MOST_STEPS: u64 = 3_000;

/// Decoding, detection, and all five parsers: the tree's text is the input, and every diagnostic can be shown.
pub fn parsers(bytes: &[u8]) {
    let text =
        decode(bytes).map_or_else(|_| String::from_utf8_lossy(bytes).into_owned(), |decoded| decoded.text);
    Language::of(Path::new("program.txt"), &text);
    for language in LANGUAGES {
        assert_eq!(language.parse_expression(&text).root.text(), text.as_str());
        let program = compile(text.clone(), language);
        assert_eq!(program.root.text(), text.as_str());
        assert!(program.has_errors() || program.root.descendants().all(|node| !node.kind().is_flaw()));
        for diagnostic in &program.diagnostics {
            assert!(text.get(std::ops::Range::<usize>::from(diagnostic.range)).is_some());
        }
        program
            .diagnostics
            .iter()
            .take(2)
            .for_each(|diagnostic| drop(render(diagnostic, &program.source, "program.txt")));
    }
}

/// The compiler and the VM: a program, broken or not, runs, and going back and forth changes nothing.
pub fn machine(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let Some(language) = Language::of(Path::new("program.txt"), &text) else { return };
    let program = compile(text.into_owned(), language);
    let is_valid = !program.has_errors();
    let mut debugger = debugger(program, Setup::default_of(language.world));
    let _ = debugger.execute("continue");
    let summary = debugger.summary();
    assert!(!is_valid || !summary.message.is_some_and(|message| message.contains("has an error")));
    let there = state_at(&mut debugger, summary.step - 1);
    debugger.timeline.rehearse();
    debugger.recent();
    state_at(&mut debugger, Step::START);
    assert_eq!(state_at(&mut debugger, summary.step - 1), there);
}

/// The world reader with a run in what it reads, the flight log reader, and the command reader.
pub fn readers(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let samples = crate::samples::all();
    let load = |sample: &crate::samples::Sample| {
        Some(compile(sample.text().to_owned(), Language::by_extension(sample.path())?))
    };
    crate::world::drone::parse_log(|| Ok(bytes), &Default::default()).ok();
    // A world that names a file would have the fuzzer read the disk.
    let names_a_file = text.contains("flight") && text.contains(['/', '\\']);
    if !names_a_file && let Ok(setup) = Setup::parse(Path::new("nowhere/world.toml"), &text) {
        let fits = |sample: &&crate::samples::Sample| {
            Language::by_extension(sample.path()).is_some_and(|it| it.world == setup.world.kind())
        };
        for program in samples.iter().filter(fits).filter_map(load) {
            let mut debugger = debugger(program, setup.clone());
            let _ = debugger.execute("continue");
            debugger.summary();
            crate::picture::as_text(&debugger, false);
        }
        return;
    }
    let mut lines = text.lines();
    let chosen =
        lines.next().map_or(0, |first| first.bytes().map(usize::from).sum::<usize>() % samples.len());
    let Some(program) = load(&samples[chosen]) else { return };
    let setup = Setup::default_of(program.language.world);
    let mut debugger = debugger(program, setup);
    for line in lines.take(30).filter(|line| !line.contains("world")) {
        let before = debugger.timeline.step();
        assert!(debugger.execute(line).is_ok() || debugger.timeline.step() == before);
        debugger.summary();
        debugger.displayed().count();
    }
}

fn debugger(program: Program, setup: Setup) -> Debugger {
    let mut debugger = Debugger::new(Project::default(), Rc::new(program), setup, None);
    debugger.max_steps = MOST_STEPS;
    debugger
}

fn state_at(debugger: &mut Debugger, step: Step) -> String {
    debugger.go_to(step);
    debugger.complete();
    serde_json::to_string(&debugger.summary()).unwrap_or_default()
}
