//! Every production of the five languages, and every ruling on top of them, from the cases in
//! `tests/grammars`.
//!
//! A case is a line `==== its name`, a program, and perhaps `---- input` with lines for it to read.
//! `UPDATE_EXPECT=1 cargo test` writes the `---- result` under it: the messages, and how the run
//! ended.

use std::path::Path;
use std::rc::Rc;

use expect_test::expect_file;
use serde_json::{Value as Json, json};

use crate::compile::{Program, compile};
use crate::debug::Debugger;
use crate::lang::{LANGUAGES, Language};
use crate::messages::Summary;
use crate::source::{Severity, render};
use crate::vm::Work;
use crate::world::{Setup, input_lines};

const CASE: &str = "==== ";
const INPUT: &str = "---- input\n";
const RESULT: &str = "---- result\n";
const MOST_STEPS: u64 = 1_000_000;
/// A longer value is shown in parts.
const WIDEST_VALUE: usize = 60;

#[test]
fn valid_programs_run_without_a_message() {
    check_cases("valid.txt", |severities| severities.is_empty());
}

#[test]
fn tolerated_programs_run_with_a_warning() {
    check_cases("warnings.txt", |severities| {
        !severities.is_empty() && !severities.contains(&Severity::Error)
    });
}

#[test]
fn one_mistake_is_one_error() {
    check_cases("errors.txt", |severities| {
        severities
            .iter()
            .filter(|&&it| it == Severity::Error)
            .count()
            == 1
    });
}

/// `fits` keeps an update from hiding that a case is no longer of its file's kind.
fn check_cases(file: &str, fits: fn(&[Severity]) -> bool) {
    for language in LANGUAGES {
        let path = Path::new(env!("CARGO_MANIFEST_DIR"))
            .join("tests/grammars")
            .join(language.id)
            .join(file);
        let mut updated = String::new();
        for case in std::fs::read_to_string(&path)
            .unwrap()
            .replace("\r\n", "\n")
            .split(CASE)
            .skip(1)
        {
            let given = case.split(RESULT).next().unwrap();
            let (name, rest) = given.split_once('\n').unwrap();
            let (source, input) = rest.split_once(INPUT).unwrap_or((rest, ""));
            let program = compile(source.to_owned(), language);
            let diagnostics: Vec<_> = program
                .diagnostics
                .iter()
                .filter(|it| it.severity != Severity::Hint)
                .collect();
            let severities: Vec<_> = diagnostics
                .iter()
                .map(|diagnostic| diagnostic.severity)
                .collect();
            assert!(
                fits(&severities),
                "`{name}` does not belong in {}: {diagnostics:?}",
                path.display()
            );

            updated += &format!("{CASE}{given}{RESULT}");
            for diagnostic in diagnostics {
                let rendered = render(diagnostic, &program.source, "program");
                updated += &format!(
                    "{}\n",
                    anstream::adapter::strip_str(&rendered)
                        .to_string()
                        .trim_end()
                );
            }
            if !program.has_errors() {
                updated += &run(program, language, input);
            }
            updated.push('\n');
        }
        expect_file![path].assert_eq(&updated);
    }
}

/// How the run ends, and all that it has changed.
fn run(program: Program, language: &Language, input: &str) -> String {
    let mut setup = Setup::default_of(language.world);
    setup.input = input_lines(input);
    let before = json!({ "output": "", "variables": {}, "world": setup.world.state() });
    let mut debugger = Debugger::new(Rc::new(program), setup, None, MOST_STEPS);
    debugger.run_unattended(Work::UNLIMITED, |_| Vec::new());
    let Summary {
        status,
        step,
        line,
        message,
        output,
        variables,
        world,
        ..
    } = Summary::new(debugger.view());
    let mut text = format!("{status} at step {step}");
    if let (Some(line), Some(message)) = (line, message) {
        text += &format!(", line {line}: {message}");
    }
    text.push('\n');
    for (key, value) in [
        ("output", output.into()),
        ("variables", variables.into()),
        ("world", world),
    ] {
        write_changes(&mut text, key, &before[key], &value);
    }
    text
}

fn write_changes(text: &mut String, key: &str, before: &Json, after: &Json) {
    let is_long = after.to_string().len() > WIDEST_VALUE;
    match after {
        _ if after == before => {}
        Json::Object(fields)
            if is_long || before.as_object().is_some_and(|old| !old.is_empty()) =>
        {
            for (name, value) in fields {
                write_changes(text, &format!("{key}.{name}"), &before[name], value);
            }
        }
        Json::Array(items) if is_long => {
            for (index, item) in items.iter().enumerate() {
                write_changes(text, &format!("{key}[{index}]"), &Json::Null, item);
            }
        }
        _ => *text += &format!("{key} = {after}\n"),
    }
}
