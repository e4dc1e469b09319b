//! What must hold for every fix, on programs with a mistake or two made in them.

use std::ops::Range;

use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::{samples, seeded};
use crate::compile::{Program, compile};
use crate::repair::{check, fix_all};
use crate::source::{Diagnostic, Severity};
use crate::syntax::ast;

#[derive(Clone, Copy, Debug)]
enum Mistake {
    Delete,
    Repeat,
    SwapWithNext,
    DropLetter,
    Capitalise,
    Replace(&'static str),
}

fn mistake() -> impl Strategy<Value = Mistake> {
    use Mistake::*;
    let signs = [
        "(", ")", "{", "}", "]", ";", ",", "=", "==", "!", "\"", "def", "end",
    ];
    prop_oneof![
        5 => select(vec![Delete, Repeat, SwapWithNext, DropLetter, Capitalise]),
        1 => select(signs.to_vec()).prop_map(Replace),
    ]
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

fn damaged(which: Index, mistakes: &[(Index, Mistake)]) -> Program {
    let mut samples = samples();
    let sample = samples.swap_remove(which.index(samples.len()));
    let program = mistakes.iter().fold(sample, |program, &(at, mistake)| {
        with_mistake(&program, at, mistake)
    });
    check(program.source.text().to_owned(), program.language)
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
