//! The targets whose input is a zip, a flight log, a saved run or a driver's lines.

use std::io::Cursor;
use std::path::Path;
use std::time::Duration;

use super::{MOST_STEPS, Reach, chosen, finish, load, run_and_show};
use crate::debug::{
    Debugger, Errand, Halt, Journal, Log, Project, Recording, Reply, Session, Timeline,
};
use crate::files::{Entry, Listing, decode, html, unzip};
use crate::grade::Roster;
use crate::value::Step;
use crate::vm::Budget;
use crate::world::{Setup, drone};
use crate::{robot, samples};

/// No file of a zip lies outside it, and its students can be listed.
pub fn zips(bytes: &[u8]) -> Reach {
    let mut reach = Reach::Refused;
    let root = Path::new("class.zip");
    let mut listing = Listing::default();
    for (name, entry) in unzip(Cursor::new(bytes)).unwrap_or_default() {
        assert!(name.is_relative() && name.iter().all(|part| part != ".."));
        if let Entry::File(content) = &entry
            && let Ok(decoded) = decode(content)
        {
            html::text_of(&decoded.text);
            reach = Reach::Used;
        }
        match entry {
            Entry::Folder => listing.folders.push(root.join(name)),
            _ => listing.files.push(root.join(name)),
        }
    }
    Roster::new(root, &listing);
    reach
}

/// A flight that has been read can be written as a log, and read again.
pub fn flights(bytes: &[u8]) -> Reach {
    let read = |bytes: &[u8]| drone::parse_log(|| Ok(bytes), &Default::default());
    let Ok(flight) = read(bytes) else {
        return Reach::Refused;
    };
    let csv = flight.to_csv();
    assert_eq!(read(csv.as_bytes()).map(|it| it.to_csv()).ok(), Some(csv));
    Reach::Used
}

/// A recording or the log of a run, with a run in what they hold.
pub fn recordings(bytes: &[u8]) -> Reach {
    let opened = Recording::start(bytes, MOST_STEPS).ok();
    let Some((debugger, project)) = opened.or_else(|| resume(bytes)) else {
        return Reach::Refused;
    };
    let mut session = Session::new(debugger, project);
    finish(&mut session, Ok(Reply::Moving));
    run_and_show(&mut session, &["continue", "reverse-continue", "continue"]);
    Reach::Used
}

/// A driver's lines, as the replies to a sample's requests. A replay ends in the same world.
pub fn replies(bytes: &[u8]) -> Reach {
    let mut reach = Reach::Refused;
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
            reach = Reach::Used;
        }
    }
    run_on(&mut timeline);
    let world = timeline.run().world.state();
    timeline.seek(Step::START);
    run_on(&mut timeline);
    assert_eq!(timeline.run().world.state(), world);
    reach
}

fn resume(bytes: &[u8]) -> Option<(Debugger, Project)> {
    let log = Log::read(bytes).ok()?;
    let mut project = log.header.sources.project().ok()?;
    let (team, setup) = project.load(None).ok()?;
    let mut debugger = Debugger::new(team.clone(), setup.clone(), None, MOST_STEPS);
    debugger.reopen(log.restore(team, setup).ok()?);
    Some((debugger, project))
}
