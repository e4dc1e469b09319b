//! Every production of every language, and every ruling on top of them, from the cases in
//! `tests/grammars`.
//!
//! A case is a line `==== its name`, a program, and perhaps `---- input` with lines for it to read.
//! `UPDATE_EXPECT=1 cargo test` writes the `---- result` under it: the messages, and how the run
//! ended.

use std::path::{Path, PathBuf};

use expect_test::expect_file;
use serde_json::{Value as Json, json};

use crate::compile::Program;
use crate::debug::Debugger;
use crate::lang::{LANGUAGES, Language};
use crate::messages::Summary;
use crate::repair::{check, fix_all};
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

#[test]
fn the_fix_of_a_warning_changes_nothing_that_the_program_does() {
    let mut fixed_cases = 0;
    for language in LANGUAGES {
        for case in read_cases(&path_of(language, "warnings.txt")) {
            let Case {
                name,
                source,
                input,
            } = Case::parse(&case);
            let program = check(source.to_owned(), language);
            if let Some(fixed) = fix_all(&program, Severity::Warning) {
                assert!(
                    fixed.program.diagnostics.len() < program.diagnostics.len(),
                    "{name}"
                );
                assert_eq!(
                    effects(fixed.program, input),
                    effects(program, input),
                    "{name}"
                );
                fixed_cases += 1;
            }
        }
    }
    assert!(fixed_cases > 20, "only {fixed_cases} cases have a fix");
}

struct Case<'a> {
    name: &'a str,
    source: &'a str,
    input: &'a str,
}

impl Case<'_> {
    fn parse(text: &str) -> Case<'_> {
        let (name, rest) = text.split_once('\n').unwrap();
        let (source, input) = rest.split_once(INPUT).unwrap_or((rest, ""));
        Case {
            name,
            source,
            input,
        }
    }
}

fn path_of(language: &Language, file: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/grammars");
    folder.join(language.id).join(file)
}

/// Each case without its result.
fn read_cases(path: &Path) -> Vec<String> {
    let text = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    let cases = text.split(CASE).skip(1);
    cases
        .map(|case| case.split(RESULT).next().unwrap().to_owned())
        .collect()
}

/// `fits` keeps an update from hiding that a case is no longer of its file's kind.
fn check_cases(file: &str, fits: fn(&[Severity]) -> bool) {
    let mut misfits = String::new();
    for language in LANGUAGES {
        let (path, mut updated) = (path_of(language, file), String::new());
        for case in read_cases(&path) {
            let Case {
                name,
                source,
                input,
            } = Case::parse(&case);
            let program = check(source.to_owned(), language);
            let diagnostics: Vec<_> = program
                .diagnostics
                .iter()
                .filter(|it| it.severity != Severity::Hint)
                .collect();
            let severities: Vec<_> = diagnostics
                .iter()
                .map(|diagnostic| diagnostic.severity)
                .collect();
            if !fits(&severities) {
                misfits += &format!(
                    "`{name}` does not belong in {}: {diagnostics:?}\n",
                    path.display()
                );
            }

            updated += &format!("{CASE}{case}{RESULT}");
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
                updated += &run(program, input);
            }
            updated.push('\n');
        }
        expect_file![path].assert_eq(&updated);
    }
    assert!(misfits.is_empty(), "{misfits}");
}

/// Whether a run finishes, and all that it changes. Its steps are not counted, since an added
/// `nop()` is one more.
pub fn effects(program: Program, input: &str) -> (bool, String) {
    let result = run(program, input);
    let (ending, changes) = result.split_once('\n').unwrap();
    (ending.starts_with("finished"), changes.to_owned())
}

/// How the run ends, and all that it has changed.
fn run(program: Program, input: &str) -> String {
    let mut setup = Setup::default_of(program.language.world);
    setup.input = input_lines(input);
    let before = json!({ "output": "", "variables": {}, "world": setup.world.state() });
    let mut debugger = Debugger::new(program.into(), setup, None, MOST_STEPS);
    debugger.run_unattended(Work::UNLIMITED, || false, |_| Vec::new());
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
