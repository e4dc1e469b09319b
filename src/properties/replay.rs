use std::path::Path;

use proptest::prelude::*;
use proptest::sample::select;

use super::seeded;
use crate::debug::{DEFAULT_MAX_STEPS, Debugger, Project, Session, Timeline};
use crate::fuzzing::execute;
use crate::value::Step;
use crate::vm::{Budget, SiteId};

/// Calls, strings, input, output, sensors and messages, over enough steps to pass several
/// checkpoints.
pub const PROGRAM: &str = "\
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
pub const WORLD: &str =
    "kind = \"arena\"\ninput = [\"5\"]\ninbox = [{ text = \"a\" }]\n[sensors]\n4 = [1, 2, 3, 4]";
const EDITS: [(&str, &str); 6] = [
    ("    move.\n", ""),
    (
        "    turn<-(right).\n",
        "    turn<-(left).\n    turn<-(left).\n",
    ),
    ("total = 0", "total = 9"),
    ("i < 300", "i < 120"),
    ("    ezout<-(total).\n", "    grab.\n"),
    ("i < 300", "i < 2"),
];
/// The edit after which robot 1 finishes long before the others repeat.
const SHORTENING: usize = 5;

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

/// The same robot 1, with a master that finishes early and a partner that never does.
pub const TEAM_WORLD: &str =
    "kind = \"arena\"\ninput = [\"5\"]\nmaster = \"boss.2ez\"\nobjects = [[1000, 990]]
robots = [{ id = 3, program = \"mate.2fs\", at = [1000, 1020] }]\n[sensors]\n4 = [1, 2, 3, 4]";
const PARTNERS: [(&str, &str); 2] = [
    ("boss.2ez", "beginEZ\nfor (int n = 0; n < 150; n++)\nsend<-(\"m\").\nendfor\nendEZ"),
    (
        "mate.2fs",
        "START\nfloat total = 0;\nfloat hear(int n) << return Receive(n); >>\nwhile (1) <<
if (Read(9) > 0) << total = total + hear(0) + hear(1) + 1; Grab(); Send(1); Release(); print total; >>\n>>\nEND",
    ),
];
const TEAM_COMMANDS: [&str; 8] = [
    "robot 0",
    "robot 1",
    "robot 3",
    "robot",
    "why message",
    "break 3",
    "watch total",
    "reverse-next 3",
];

/// All that a user could see of a moment, whichever robot is selected.
pub fn state(timeline: &mut Timeline) -> Vec<String> {
    let robots: Vec<_> = timeline.team().members().iter().map(|it| it.id).collect();
    robots
        .into_iter()
        .map(|robot| timeline.as_robot(robot, own_state))
        .collect()
}

fn own_state(timeline: &Timeline) -> String {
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
        .map(|logged| (logged.step, logged.robot, &logged.event))
        .collect();
    format!(
        "{:?} {:?} {calls:?} {visits:?} {} {:?} {events:?} {:?} {:?}",
        run.step(),
        run.halt,
        run.world.state(),
        timeline.output(),
        run.output_of(run.robot()),
        run.world.mail().map(|mail| (mail.waiting, mail.last_taken)),
    )
}

/// A new run that only ever goes forwards.
fn fresh(debugger: &Debugger) -> Timeline {
    let used = debugger.timeline();
    let mut fresh = Timeline::new(
        used.team().clone(),
        debugger.view().setup(),
        used.journal().clone(),
    );
    let until = used.step() + u64::from(used.run().halt.is_some());
    while fresh.step() < until && fresh.run().halt.is_none() {
        fresh.advance(Budget::until(until));
    }
    fresh
}

/// A session on the files that it writes into `folder`.
pub fn open(folder: &Path, world: &str) -> Session {
    for (name, text) in [("a.2ez", PROGRAM), ("world.toml", world)]
        .into_iter()
        .chain(PARTNERS)
    {
        std::fs::write(folder.join(name), text).unwrap();
    }
    let mut project = Project::new(folder.join("a.2ez"), None, None, None);
    let (team, setup) = project.load(None).unwrap();
    Session::new(Debugger::new(team, setup, None, DEFAULT_MAX_STEPS), project)
}

fn check(world: &str, commands: &[String]) -> Result<(), TestCaseError> {
    let folder = tempfile::tempdir().unwrap();
    let mut session = open(folder.path(), world);
    for command in commands {
        obey(&mut session, command);
        let debugger = &mut session.debugger;
        debugger.recent();
        let mut fresh = fresh(debugger);
        prop_assert_eq!(
            state(debugger.timeline_mut()),
            state(&mut fresh),
            "after {}",
            command
        );
    }
    Ok(())
}

/// A number stands for one of the edits, which is saved and reloaded.
pub fn obey(session: &mut Session, command: &str) {
    let edit = command.parse::<usize>().ok().map(|index| {
        EDITS
            .get(index)
            .map_or(PROGRAM.to_owned(), |edit| PROGRAM.replace(edit.0, edit.1))
    });
    if let Some(text) = &edit {
        std::fs::write(&session.project().path, text).unwrap();
    }
    execute(session, if edit.is_some() { "reload" } else { command });
}

fn moves() -> impl Strategy<Value = String> {
    prop_oneof![2 => select(MOVES.to_vec()).prop_map(str::to_owned), 1 => (0..4_000_u64).prop_map(|step| format!("goto {}", Step(step)))]
}

pub fn any_command() -> impl Strategy<Value = String> {
    prop_oneof![
        3 => moves(),
        2 => select(CHANGES.to_vec()).prop_map(str::to_owned),
        1 => (0..=EDITS.len()).prop_map(|edit| edit.to_string()),
    ]
}

pub fn team_command() -> impl Strategy<Value = String> {
    prop_oneof![2 => any_command(), 1 => select(TEAM_COMMANDS.to_vec()).prop_map(str::to_owned)]
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn step_n_from_any_direction_is_a_fresh_run_of_n_steps(commands in prop::collection::vec(moves(), 1..15)) {
        check(WORLD, &[vec!["input 1".to_owned(), "input 2".to_owned()], commands].concat())?;
    }

    #[test]
    fn any_mix_of_moves_changes_and_reloads_is_a_fresh_run_with_the_same_journal(
        commands in prop::collection::vec(any_command(), 1..30),
    ) {
        check(WORLD, &commands)?;
    }

    #[test]
    fn so_it_is_with_several_robots(commands in prop::collection::vec(team_command(), 1..30)) {
        check(TEAM_WORLD, &commands)?;
    }

    #[test]
    fn a_step_is_one_of_the_selected_robots_and_can_be_taken_back(
        start in 0..1_500_u64, robot in select(vec![1, 3]), count in 1..40_u64,
    ) {
        let folder = tempfile::tempdir().unwrap();
        let mut session = open(folder.path(), TEAM_WORLD);
        let mut after = |command: String| {
            execute(&mut session, &command);
            let (timeline, view) = (session.debugger.timeline(), session.view());
            let sites = (0..view.program().sites.len() as u32).map(SiteId);
            let own_steps: u64 = sites.map(|site| timeline.run().machine.visits(site)).sum();
            (view.step(), own_steps, view.whose_turn().0)
        };
        after(format!("goto {start}"));
        let (_, before, _) = after(format!("robot {robot}"));
        let first = after("step".to_owned());
        prop_assert_eq!((first.1, first.2), (before + 1, robot));
        let (_, later, turn) = after(format!("step {count}"));
        prop_assert_eq!((later, turn), (before + 1 + count, robot));
        prop_assert_eq!(after(format!("reverse-step {count}")), first);
    }
}

proptest! {
    #![proptest_config(seeded(20))]

    #[test]
    fn a_team_that_repeats_until_a_change_comes_is_a_fresh_run_too(
        change in select(vec!["send 4", "set total = 77", "sensor 4 9"]),
        back in 1..900_u64,
        commands in prop::collection::vec(team_command(), 1..8),
    ) {
        let start = format!(
            "input 1; input 2; input 3; goto 6000; robot 3; {change}; step; {SHORTENING}; reverse-step {back}"
        );
        let start = start.split("; ").map(str::to_owned).collect();
        check(TEAM_WORLD, &[start, commands].concat())?;
    }
}
