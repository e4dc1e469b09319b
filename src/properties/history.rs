//! The last row of a variable's history, against the answer of `why`.

use super::traps::{for_each_program, open};
use crate::debug::{Answer, Command, Origin, Session, State, Traced};
use crate::fuzzing::execute;

/// Compares the two for each variable of the call at `depth`, after the `moves` that lead there.
/// Returns what made each value.
pub fn compare(session: &mut Session, moves: &[String], depth: usize) -> Vec<Origin> {
    let go_there = |session: &mut Session| {
        for command in moves {
            execute(session, command);
        }
        let depth = depth.min(session.view().depth());
        assert!(session.execute(Command::SelectDepth(depth)).is_ok());
    };
    go_there(session);
    let view = session.view();
    let variables = view.variables(view.selected_depth()).into_iter();
    let variables: Vec<_> = variables.map(|it| (it.name.to_owned(), it.slot)).collect();
    let mut origins = Vec::new();
    // `why message` asks about the last message instead.
    for (name, slot) in variables.iter().filter(|(name, _)| name != "message") {
        go_there(session);
        let series = session.debugger.series(Traced::Variable(*slot));
        let said = execute(session, &format!("why {name}"));
        let view = session.view();
        let context = format!("{name} after {moves:?} in {}", view.program().source.text());
        if said.is_none() {
            let has_cause = series.points.iter().any(|it| it.origin != Origin::Unknown);
            assert!(!has_cause, "{context}");
            continue;
        }
        let (origin, value) = match view.state() {
            State::Answered(Answer::SetByUser(_, value)) => (Origin::User, value),
            State::Answered(Answer::Assigned(_, value)) => {
                (Origin::Line(view.innermost().line.unwrap()), value)
            }
            _ => panic!("`why {name}` said {said:?}"),
        };
        // A busy machine may run out of time in a long run.
        if series.is_sampled {
            continue;
        }
        let last = series.points.last().unwrap();
        assert_eq!(last.origin, origin, "{context}");
        let text = view.program().show(value.as_ref());
        let start = last.text.trim_end_matches(['.', '…']);
        assert!(text.starts_with(start), "{text}, not {start}: {context}");
        origins.push(origin);
    }
    origins
}

#[test]
fn a_history_blames_what_why_does_in_every_language() {
    let mut origins = Vec::new();
    for_each_program(|path, _| {
        let mut session = open(path);
        for step in [0, 3, 8, 21, 22, 45, 90] {
            execute(&mut session, &format!("goto {step}"));
            let view = session.view();
            if let Some(variable) = view.variables(view.depth()).last() {
                let set = format!("set {0} = {0} + 1", variable.name);
                execute(&mut session, &set);
            }
            for later in [step, step + 1] {
                let moves = [format!("goto {later}")];
                origins.extend(compare(&mut session, &moves, usize::MAX));
            }
        }
    });
    let sets = origins.iter().filter(|&&it| it == Origin::User).count();
    assert!(
        sets > 50 && origins.len() > sets + 200,
        "{sets} of {}",
        origins.len()
    );
}

#[test]
fn a_history_blames_what_why_does_in_the_step_that_halts() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.cloud");
    let source = "begin\nint a = 1, b = 0;\na = 2;\nprint((a = 9) / b);\nend";
    std::fs::write(&path, source).unwrap();
    let origins = compare(&mut open(&path), &["continue".to_owned()], 0);
    let lines = ["4", "2"].map(|line| Origin::Line(line.parse().unwrap()));
    assert_eq!(origins, lines);
}
