//! What must hold for every fix, on programs with a mistake or two made in them.

use std::ops::Range;
use std::path::Path;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use super::{samples, seeded};
use crate::compile::{Program, compile};
use crate::debug::load_program;
use crate::repair::{check, fix_all};
use crate::source::{Diagnostic, Severity};
use crate::syntax::ast;

thread_local! {
    static PROGRAMS: Vec<Program> = programs();
}

#[derive(Clone, Copy, Debug)]
enum Mistake {
    Delete,
    Repeat,
    SwapWithNext,
    DropLetter,
    Capitalise,
    Replace(&'static str),
}

fn likely_mistake() -> impl Strategy<Value = Mistake> {
    use Mistake::*;
    select(vec![Delete, Repeat, SwapWithNext, DropLetter, Capitalise])
}

fn mistake() -> impl Strategy<Value = Mistake> {
    let signs = [
        "(", ")", "{", "}", "]", ";", ",", "=", "==", "!", "\"", "def", "end",
    ];
    prop_oneof![4 => likely_mistake(), 1 => select(signs.to_vec()).prop_map(Mistake::Replace)]
}

fn with_mistake(program: &Program, at: Index, mistake: Mistake) -> Program {
    let tokens: Vec<_> = ast::code_tokens(&program.root).collect();
    let at = at.index(tokens.len() - 1);
    let (token, next) = (&tokens[at], &tokens[at + 1]);
    let (word, mut range) = (token.text(), token.text_range());
    let new = match mistake {
        Mistake::Delete => String::new(),
        Mistake::Repeat => format!("{word} {word}"),
        Mistake::SwapWithNext => {
            range = range.cover(next.text_range());
            format!("{} {word} ", next.text())
        }
        Mistake::DropLetter => word.chars().skip(1).collect(),
        Mistake::Capitalise => word.to_uppercase(),
        Mistake::Replace(other) => other.to_owned(),
    };
    let mut text = program.source.text().to_owned();
    text.replace_range(Range::<usize>::from(range), &new);
    compile(text, program.language)
}

/// The samples, and the longer programs.
fn programs() -> Vec<Program> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/programs");
    let mut paths: Vec<_> = folder
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    paths.sort();
    let longer = paths.iter().map(|path| load_program(path, None).unwrap());
    samples().into_iter().chain(longer).collect()
}

fn damaged(which: Index, mistakes: &[(Index, Mistake)]) -> Program {
    let mut program = PROGRAMS.with(|all| {
        let sample = which.get(all);
        compile(sample.source.text().to_owned(), sample.language)
    });
    for &(at, mistake) in mistakes {
        program = with_mistake(&program, at, mistake);
    }
    check(program.source.text().to_owned(), program.language)
}

fn words(program: &Program) -> Vec<String> {
    let tokens = ast::code_tokens(&program.root);
    tokens.map(|token| token.text().to_lowercase()).collect()
}

fn times_reported(diagnostic: &Diagnostic, program: &Program) -> usize {
    let all = program.diagnostics.iter();
    all.filter(|it| it.message == diagnostic.message).count()
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn an_offered_fix_removes_its_own_problem(which: Index, mistakes in prop::collection::vec((any::<Index>(), mistake()), 1..3)) {
        let program = damaged(which, &mistakes);
        for diagnostic in &program.diagnostics {
            let Some(fix) = &diagnostic.fix else { continue };
            let fixed = check(fix.apply(program.source.text()), program.language);
            prop_assert!(
                times_reported(diagnostic, &fixed) < times_reported(diagnostic, &program),
                "{diagnostic:?} in\n{}", program.source.text()
            );
        }
    }

    #[test]
    fn a_valid_program_is_never_changed(which: Index, at: Index, mistake in mistake()) {
        let program = damaged(which, &[(at, mistake)]);
        let fixed = fix_all(&program, Severity::Error);
        prop_assert!(program.has_errors() || fixed.is_none());
        let again = fixed.and_then(|fixed| fix_all(&fixed.program, Severity::Error));
        prop_assert!(again.is_none());
    }
}

#[test]
fn one_mistake_nearly_always_gives_one_error_and_the_right_fix() {
    let (mut runner, cases) = (
        TestRunner::new(seeded(0)),
        (any::<Index>(), any::<Index>(), likely_mistake()),
    );
    let (mut broken, mut single, mut restored, mut wrong) = (0, 0, 0, 0);
    while broken < 200 {
        let (which, at, mistake) = cases.new_tree(&mut runner).unwrap().current();
        let program = damaged(which, &[(at, mistake)]);
        let errors = program
            .diagnostics
            .iter()
            .filter(|it| it.is_error())
            .count();
        broken += usize::from(errors > 0);
        single += usize::from(errors == 1);
        match fix_all(&program, Severity::Error).filter(|it| !it.program.has_errors()) {
            Some(fixed) if words(&fixed.program) == words(&damaged(which, &[])) => restored += 1,
            Some(_) => wrong += 1,
            None => {}
        }
    }
    let counts =
        format!("of {broken}: {single} with one error, {restored} restored, {wrong} wrong");
    eprintln!("{counts}");
    assert!(single >= 194 && restored >= 140 && wrong < 10, "{counts}");
}
