use std::path::Path;

use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::{samples, seeded};
use crate::fuzzing;
use crate::lang::{LANGUAGES, Language};
use crate::repair::check;
use crate::syntax::{Kind, ast};

/// Every language's words, and some that are awkward for all.
pub fn word() -> impl Strategy<Value = &'static str> {
    let odd = [
        "a", "b", "f", "1", "2.5", "\"s\"", "'", "“", "\n", "\n  ", "(", ")", ";", ".", ",", "=",
        "+", "-", "<", "#-", "ﬁ", "\u{200b}", "界",
    ];
    let own = LANGUAGES.iter().flat_map(|it| {
        it.grammar
            .lexicon
            .spellings
            .iter()
            .map(|it| it.0)
            .chain(it.builtins.iter().map(|it| it.name))
    });
    prop_oneof![select(odd.to_vec()), select(own.collect::<Vec<_>>())]
}

fn mutated_sample() -> impl Strategy<Value = String> {
    let texts: Vec<_> = crate::samples::all()
        .into_iter()
        .map(|sample| sample.text())
        .collect();
    (
        select(texts),
        prop::collection::vec((any::<Index>(), prop::option::of(word())), 1..4),
    )
        .prop_map(|(text, edits)| {
            let mut pieces: Vec<_> = text.split_inclusive([' ', '(', ')', '\n']).collect();
            for (at, word) in edits {
                *at.get_mut(&mut pieces) = word.unwrap_or_default();
            }
            pieces.concat()
        })
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_trees_text_is_any_string_of_words(words in prop::collection::vec((word(), select(vec!["", " ", " "])), 0..40)) {
        let text: String = words.into_iter().flat_map(|(word, gap)| [word, gap]).collect();
        // The last byte chooses the language.
        for ending in ['\t', '\n', '\x0b', '\x0c', '\r'] {
            for target in [fuzzing::parsers, fuzzing::editions, fuzzing::fixes] {
                target(format!("{text}{ending}").as_bytes());
            }
        }
    }

    #[test]
    fn a_damaged_sample_runs_up_to_its_damage(text in mutated_sample()) {
        fuzzing::machine(text.as_bytes());
    }
}

#[test]
fn a_sample_cut_off_after_any_statement_is_still_detected() {
    for program in samples() {
        let text = program.source.text();
        let ends = program
            .sites
            .iter()
            .map(|site| usize::from(site.range.end()));
        for end in ends.flat_map(|end| [end, end + 1]).chain([text.len()]) {
            let detected =
                Language::of(Path::new("a.txt"), &text[..end]).map(|language| language.id);
            assert_eq!(detected, Ok(program.language.id), "{}", &text[..end]);
        }
    }
}

/// A name whose declaration is damaged may be reported where it is used, and an opener where it is
/// closed.
#[test]
fn deleting_one_token_gives_few_errors_and_the_first_is_near() {
    let mut bad = Vec::new();
    for program in samples() {
        // The search is slow in a test build, so not every token is tried.
        for token in ast::code_tokens(&program.root).step_by(7) {
            let mut text = program.source.text().to_owned();
            text.replace_range(
                std::ops::Range::<usize>::from(token.text_range()),
                &" ".repeat(token.text().len()),
            );
            let damaged = check(text, program.language);
            let errors: Vec<_> = damaged
                .diagnostics
                .iter()
                .filter(|it| it.is_error())
                .collect();
            let Some(first) = errors.first() else {
                continue;
            };
            let cut = program.source.line_of(token.text_range().start()).index();
            let is_declared_name = token.kind() == Kind::Name
                && token
                    .parent()
                    .is_some_and(|it| matches!(it.kind(), Kind::Param | Kind::Function));
            // In the grid language, commands are legal with no block around them.
            let opens_main_block =
                token.kind() == Kind::BlockOpen && token.parent_ancestors().count() == 2;
            if errors.len() <= 4 && (is_declared_name || opens_main_block) {
                continue;
            }
            let reach = if token.kind().is_closer()
                || matches!(token.kind(), Kind::BlockOpen | Kind::BeginKw)
            {
                3
            } else {
                1
            };
            if errors.len() > 3 || damaged.line_of(first).index().abs_diff(cut) > reach {
                let lines: Vec<_> = errors
                    .iter()
                    .map(|it| format!("{}: {}", damaged.line_of(it), it.message))
                    .collect();
                bad.push(format!(
                    "{} without `{}` on line {}: {lines:?}",
                    program.language.id,
                    token.text(),
                    cut + 1
                ));
            }
        }
    }
    assert!(bad.is_empty(), "{} cuts:\n{}", bad.len(), bad.join("\n"));
}
