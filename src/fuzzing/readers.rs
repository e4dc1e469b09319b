//! The targets whose input is anything but a program.

use std::io::Cursor;
use std::path::Path;
use std::time::Duration;

use super::{MOST_STEPS, chosen, execute, finish, session};
use crate::compile::{Program, compile};
use crate::debug::{
    Debugger, Errand, Halt, Journal, Log, Project, Recording, Reply, Session, Timeline,
};
use crate::files::{Entry, Listing, Shelf, decode, html, unzip};
use crate::grade::Roster;
use crate::lang::Language;
use crate::messages::Summary;
use crate::samples::{self, Sample};
use crate::value::Step;
use crate::vm::Budget;
use crate::world::{Setup, drone};
use crate::{picture, robot};

/// A world, with a sample run in it. Any other text is commands, for the sample that its first line
/// chooses.
pub fn sessions(bytes: &[u8]) {
    let (text, samples) = (String::from_utf8_lossy(bytes), samples::all());
    // With an empty shelf, a world that names a file cannot have the fuzzer read the disk.
    let shelf = Shelf::packed(std::iter::empty());
    if let Ok(setup) = Setup::parse(&shelf, Path::new("world.toml"), &text) {
        let fits = |sample: &Sample| {
            Language::by_extension(sample.path()).is_some_and(|it| it.world == setup.world.kind())
        };
        let fitting: Vec<_> = samples.into_iter().filter(fits).collect();
        let mut session = session(load(chosen(&fitting, bytes)), setup);
        return run_and_show(&mut session, &["continue"]);
    }
    let mut lines = text.lines();
    let program = load(chosen(
        &samples,
        lines.next().unwrap_or_default().as_bytes(),
    ));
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

/// No file of a zip lies outside it, and its students can be listed.
pub fn zips(bytes: &[u8]) {
    let root = Path::new("class.zip");
    let mut listing = Listing::default();
    for (name, entry) in unzip(Cursor::new(bytes)).unwrap_or_default() {
        assert!(name.is_relative() && name.iter().all(|part| part != ".."));
        if let Entry::File(content) = &entry
            && let Ok(decoded) = decode(content)
        {
            html::text_of(&decoded.text);
        }
        match entry {
            Entry::Folder => listing.folders.push(root.join(name)),
            _ => listing.files.push(root.join(name)),
        }
    }
    Roster::new(root, &listing);
}

/// A flight that has been read can be written as a log, and read again.
pub fn flights(bytes: &[u8]) {
    let read = |bytes: &[u8]| drone::parse_log(|| Ok(bytes), &Default::default());
    if let Ok(flight) = read(bytes) {
        let csv = flight.to_csv();
        assert_eq!(read(csv.as_bytes()).map(|it| it.to_csv()).ok(), Some(csv));
    }
}

/// A recording or the log of a run, with a run in what they hold.
pub fn recordings(bytes: &[u8]) {
    let opened = Recording::start(bytes, MOST_STEPS).ok();
    if let Some((debugger, project)) = opened.or_else(|| resume(bytes)) {
        let mut session = Session::new(debugger, project);
        finish(&mut session, Ok(Reply::Moving));
        run_and_show(&mut session, &["continue", "reverse-continue", "continue"]);
    }
}

/// A driver's lines, as the replies to a sample's requests. A replay ends in the same world.
pub fn replies(bytes: &[u8]) {
    let samples = samples::all();
    let program = load(chosen(&samples, bytes));
    let setup = Setup::default_of(program.language.world);
    let mut timeline = Timeline::new(program.into(), &setup, Journal::new(Vec::new(), true));
    let limit = Step(MOST_STEPS);
    let run_on = |timeline: &mut Timeline| {
        timeline.advance(Budget::until(limit));
        while timeline.run().halt.is_none() && timeline.step() < limit {
            timeline.advance(Budget::until(limit));
        }
    };
    for (index, reply) in robot::replies_in(bytes).enumerate() {
        run_on(&mut timeline);
        let Some(Halt::Robot(first)) = timeline.run().halt.clone() else {
            break;
        };
        let errand = Errand {
            later: timeline.repeats_ahead(Budget::until(limit), &[]),
            from: timeline.run().world.pose(),
            first,
        };
        let answer = reply.answer(&errand.request(), true, false);
        for exchange in errand.exchanges(&answer, Duration::from_secs(index as u64)) {
            timeline.record(exchange);
        }
    }
    run_on(&mut timeline);
    let world = timeline.run().world.state();
    timeline.seek(Step::START);
    run_on(&mut timeline);
    assert_eq!(timeline.run().world.state(), world);
}

fn resume(bytes: &[u8]) -> Option<(Debugger, Project)> {
    let log = Log::read(bytes).ok()?;
    let mut project = log.header.sources.project().ok()?;
    let (team, setup) = project.load(None).ok()?;
    let mut debugger = Debugger::new(team.clone(), setup.clone(), None, MOST_STEPS);
    debugger.reopen(log.restore(team, setup).ok()?);
    Some((debugger, project))
}

fn run_and_show(session: &mut Session, lines: &[&str]) {
    for line in lines {
        execute(session, line);
        Summary::new(session.view());
        picture::as_text(session.view(), false);
    }
}

fn load(sample: Sample) -> Program {
    let language = Language::of(sample.path(), sample.text());
    compile(
        sample.text().to_owned(),
        language.expect("a sample has a language"),
    )
}
