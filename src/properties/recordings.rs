use proptest::prelude::*;

use super::replay::{TEAM_WORLD, WORLD, any_command, obey, open, state, team_command};
use super::seeded;
use crate::debug::{DEFAULT_MAX_STEPS, Launch, Project, Session};
use crate::fuzzing::{execute, finish};
use crate::messages::{self, Summary};

/// The run, and all that the debugger adds to it.
fn seen(session: &mut Session) -> String {
    let view = session.view();
    let breakpoints = view.breakpoints().list.iter();
    let breakpoints: Vec<_> = breakpoints
        .map(|it| (it.id, it.hits, messages::breakpoint(it, view)))
        .collect();
    let summary = Summary {
        message: None,
        ..Summary::new(view)
    };
    let shown = (
        serde_json::to_string(&summary).unwrap(),
        view.selected_depth(),
        view.is_replaying(),
    );
    format!(
        "{shown:?} {breakpoints:?} {:?}",
        state(session.debugger.timeline_mut())
    )
}

fn check(world: &str, before: &[String], after: &[String]) -> Result<(), TestCaseError> {
    let (home, away) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let (mut original, file) = (open(home.path(), world), away.path().join("run.robostep"));
    before
        .iter()
        .for_each(|command| obey(&mut original, command));
    execute(&mut original, &format!("save {}", file.display())).unwrap();

    let launch = Launch {
        may_look_on: false,
        is_robot_displaced: false,
        max_steps: DEFAULT_MAX_STEPS,
        robot: None,
        breaks: Vec::new(),
        remembers: false,
        resumes: false,
    };
    let mut copy = launch
        .session(Project::new(file, None, None, None))
        .unwrap();
    let message = finish(&mut copy, Ok(crate::debug::Reply::Moving)).unwrap();
    prop_assert!(
        message.starts_with("this is the recorded run"),
        "{}",
        message
    );
    prop_assert_eq!(seen(&mut copy), seen(&mut original));

    execute(&mut copy, &format!("extract {}", away.path().display())).unwrap();
    for command in after {
        obey(&mut original, command);
        obey(&mut copy, command);
        prop_assert_eq!(seen(&mut copy), seen(&mut original), "after {}", command);
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_run_that_is_saved_and_opened_has_the_same_state_and_the_same_future(
        before in prop::collection::vec(any_command(), 0..25),
        after in prop::collection::vec(any_command(), 1..10),
    ) {
        check(WORLD, &before, &after)?;
    }

    #[test]
    fn so_has_a_run_of_several_robots(
        before in prop::collection::vec(team_command(), 0..25),
        after in prop::collection::vec(team_command(), 1..10),
    ) {
        check(TEAM_WORLD, &before, &after)?;
    }
}
