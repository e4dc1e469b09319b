use std::rc::Rc;

use proptest::prelude::*;
use proptest::sample::select;

use super::seeded;
use crate::debug::{DEFAULT_MAX_STEPS, Debugger, Project, Session, Timeline};
use crate::fuzzing::execute;
use crate::value::Step;
use crate::vm::{Budget, SiteId};

/// Calls, strings, input, output, sensors and messages, over enough steps to pass several
/// checkpoints.
const PROGRAM: &str = "\
functEZ int depth<-(int n)
  if (n < 1) return 0. endif
  int below = depth<-(n - 1).
  return below + 1.
endfunct
beginEZ
  int total = 0.
  string text = \"\".
  for (int i = 0; i < 300; i++)
    move.
    turn<-(right).
    total = total + depth<-(i % 4) + sensor4.
    if (i % 97 == 50)
      ezin<-(total).
      text = text + receive.
      send<-(text).
    endif
    ezout<-(total).
  endfor
endEZ
";
const WORLD: &str =
    "kind = \"arena\"\ninput = [\"5\"]\ninbox = [{ text = \"a\" }]\n[sensors]\n4 = [1, 2, 3, 4]";
const EDITS: [(&str, &str); 5] = [
    ("    move.\n", ""),
    (
        "    turn<-(right).\n",
        "    turn<-(left).\n    turn<-(left).\n",
    ),
    ("total = 0", "total = 9"),
    ("i < 300", "i < 120"),
    ("    ezout<-(total).\n", "    grab.\n"),
];

#[rustfmt::skip]
const MOVES: [&str; 17] = [
    "step", "next", "finish", "continue", "reverse-step", "reverse-next", "reverse-finish", "reverse-continue", "restart",
    "until 15", "reverse-until 2", "why total", "why robot", "part", "break 18 if i % 70 == 3", "watch text", "delete",
];
const CHANGES: [&str; 9] = [
    "set total = 77",
    "set n = 0",
    "set text = \"t\"",
    "sensor 4 9",
    "sensor 4 auto",
    "send hi",
    "input 3",
    "input 4",
    "restart fresh",
];

/// All that a user could see of a moment.
fn state(timeline: &Timeline) -> String {
    let (program, run) = (timeline.program(), timeline.run());
    let call = |depth| {
        let site = run.vantage(program, depth);
        (
            site,
            program
                .visible(site)
                .into_iter()
                .map(|id| run.variable(program, id, depth))
                .collect::<Vec<_>>(),
        )
    };
    let calls: Vec<_> = (0..=timeline.depth()).map(call).collect();
    let visits: Vec<_> = (0..program.sites.len() as u32)
        .map(|site| run.machine.visits(SiteId(site)))
        .collect();
    let events: Vec<_> = timeline
        .events()
        .map(|logged| (logged.step, &logged.event))
        .collect();
    format!(
        "{:?} {:?} {calls:?} {visits:?} {} {:?} {events:?}",
        run.step(),
        run.halt,
        run.world.state(),
        timeline.output()
    )
}

/// A new run that only ever goes forwards.
fn fresh(debugger: &Debugger) -> Timeline {
    let used = debugger.timeline();
    let mut fresh = Timeline::new(
        used.program().clone(),
        debugger.view().setup(),
        used.journal().clone(),
    );
    let until = used.step() + u64::from(used.run().halt.is_some());
    while fresh.step() < until && fresh.run().halt.is_none() {
        fresh.advance(Budget::until(until));
    }
    fresh
}

fn check(commands: &[String]) -> Result<(), TestCaseError> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.2ez");
    std::fs::write(&path, PROGRAM).unwrap();
    std::fs::write(folder.path().join("world.toml"), WORLD).unwrap();
    let mut project = Project::new(path.clone(), None, None, None);
    let (program, setup) = project.load(None).unwrap();
    let mut session = Session::new(
        Debugger::new(Rc::new(program), setup, None, DEFAULT_MAX_STEPS),
        project,
    );
    for command in commands {
        let edit = command.parse::<usize>().ok().map(|index| {
            EDITS
                .get(index)
                .map_or(PROGRAM.to_owned(), |edit| PROGRAM.replace(edit.0, edit.1))
        });
        if let Some(text) = &edit {
            std::fs::write(&path, text).unwrap();
        }
        execute(
            &mut session,
            if edit.is_some() { "reload" } else { command },
        );
        let debugger = &mut session.debugger;
        debugger.recent();
        prop_assert_eq!(
            state(debugger.timeline()),
            state(&fresh(debugger)),
            "after {}",
            command
        );
    }
    Ok(())
}

fn moves() -> impl Strategy<Value = String> {
    prop_oneof![2 => select(MOVES.to_vec()).prop_map(str::to_owned), 1 => (0..4_000_u64).prop_map(|step| format!("goto {}", Step(step)))]
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn step_n_from_any_direction_is_a_fresh_run_of_n_steps(commands in prop::collection::vec(moves(), 1..15)) {
        check(&[vec!["input 1".to_owned(), "input 2".to_owned()], commands].concat())?;
    }

    #[test]
    fn any_mix_of_moves_changes_and_reloads_is_a_fresh_run_with_the_same_journal(commands in prop::collection::vec(
        prop_oneof![3 => moves(), 2 => select(CHANGES.to_vec()).prop_map(str::to_owned), 1 => (0..=EDITS.len()).prop_map(|edit| edit.to_string())],
        1..30,
    )) {
        check(&commands)?;
    }
}
