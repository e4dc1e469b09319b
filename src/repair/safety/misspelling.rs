//! Slips of the finger: a word twice, a space inside a word, and a plain misspelling.

use rowan::Direction;
use rustc_hash::{FxHashMap, FxHashSet};

use super::diff::{Hunk, joined};
use super::operators::has_usual_grouping;
use super::punctuation::{Role, role};
use crate::compile::Program;
use crate::lang::Language;
use crate::repair::spot::declared_names;
use crate::syntax::ast::{self, Expr, Node};
use crate::syntax::{Foreign, Kind, Lexicon, Slip, SyntaxToken};

/// A word with one of these in it may mean the opposite of the word without.
const NEGATIONS: [&str; 5] = ["cant", "isnt", "dont", "not", "non"];
const NEGATING_PREFIXES: [&str; 2] = ["in", "un"];

pub struct Names<'a> {
    lexicon: &'a Lexicon,
    declared: FxHashSet<String>,
    /// How often the old text has each name.
    counts: FxHashMap<String, usize>,
}

impl<'a> Names<'a> {
    pub fn new(old: &'a Program, new: &Program) -> Names<'a> {
        let lexicon = &old.language.grammar.lexicon;
        let mut counts = FxHashMap::default();
        for name in ast::code_tokens(&old.root).filter(|it| it.kind() == Kind::Name) {
            *counts.entry(lexicon.canonical(name.text())).or_default() += 1;
        }
        Names {
            lexicon,
            declared: declared_names(new)
                .map(|name| lexicon.canonical(name))
                .collect(),
            counts,
        }
    }

    pub fn is_declared(&self, word: &str) -> bool {
        self.declared.contains(&self.lexicon.canonical(word))
    }

    fn count(&self, word: &str) -> usize {
        self.counts
            .get(&self.lexicon.canonical(word))
            .copied()
            .unwrap_or(0)
    }
}

/// Whether a hunk only deletes a word that stands beside its copy.
pub fn is_repeated_word(hunk: &Hunk, language: &Language) -> bool {
    let ([word], []) = (&hunk.old[..], &hunk.new[..]) else {
        return false;
    };
    let mut beside = hunk.before.iter().chain(&hunk.after);
    let Some(copy) = beside.find(|it| it.text() == word.text()) else {
        return false;
    };
    // In a list of any length, a comma may be missing instead.
    let list = copy
        .parent()
        .and_then(|it| it.parent())
        .filter(|it| it.kind() == Kind::ArgList);
    let call = list.and_then(|it| ast::Call::cast(it.parent()?));
    let builtin = call.and_then(|it| language.builtin_for(&it));
    role(word) == Role::Word
        && !is_doubled(word)
        && !is_doubled(copy)
        && builtin.is_none_or(|it| it.most().is_some())
}

/// With no space between them, two signs are one operator in some language.
fn is_doubled(token: &SyntaxToken) -> bool {
    let touching =
        [Direction::Prev, Direction::Next].map(|side| ast::tokens_beside(token, side).next());
    touching
        .into_iter()
        .flatten()
        .any(|it| it.text() == token.text())
}

pub fn is_mended(hunk: &Hunk, names: &Names<'_>) -> bool {
    let [word] = &hunk.new[..] else {
        return false;
    };
    match &hunk.old[..] {
        [written] => is_misspelling(written.text(), word, names),
        [head, tail] => {
            let is_known = word.kind() != Kind::Name || names.count(word.text()) > 0;
            let are_values = names.is_declared(head.text()) && names.is_declared(tail.text());
            let is_word = word.text().starts_with(char::is_alphabetic);
            joined(&hunk.old) == word.text() && is_word && is_known && !are_values
        }
        _ => false,
    }
}

fn is_misspelling(written: &str, word: &SyntaxToken, names: &Names<'_>) -> bool {
    let is_word = !matches!(
        word.kind(),
        Kind::Str | Kind::Char | Kind::Comment | Kind::Ignored
    );
    if !is_word || names.is_declared(written) || names.lexicon.has_word(written) {
        return false;
    }
    let is_name = word.kind() == Kind::Name;
    if is_name && may_be_new_name(written, word, names) {
        return false;
    }
    match Slip::between(written, word.text()) {
        Some(Slip::Case) => has_usual_grouping(word),
        Some(Slip::OneLetter) => {
            let [written, word] = [written, word.text()].map(str::to_lowercase);
            !means_something_else(&written, &word) && is_plain(&written, &word, is_name)
        }
        _ => false,
    }
}

/// Whether the student is as likely to have forgotten a declaration.
fn may_be_new_name(written: &str, word: &SyntaxToken, names: &Names<'_>) -> bool {
    let Some(parent) = word.parent() else {
        return true;
    };
    let is_declaration = matches!(
        parent.kind(),
        Kind::Declarator | Kind::Param | Kind::Function
    );
    // `size < SIZE` is not meant as `size < size`.
    let is_on_both_sides = match parent.parent().and_then(Expr::cast) {
        Some(outer @ (Expr::Binary(_) | Expr::Assign(_))) => {
            let is_word =
                |side: Option<Expr>| side.is_some_and(|it| it.syntax().text() == word.text());
            let (left, right) = outer.operands();
            is_word(left) && is_word(right)
        }
        _ => false,
    };
    word.text().chars().count() <= 2
        || names.count(written) > 1
        || is_declaration
        || is_on_both_sides
}

fn means_something_else(written: &str, word: &str) -> bool {
    let negates = |negation: &&str| written.contains(negation) && !word.contains(negation);
    let is_prefix = |prefix: &&str| written.starts_with(prefix) && !word.starts_with(prefix);
    NEGATIONS.iter().any(negates)
        || word.len() > 5 && NEGATING_PREFIXES.iter().any(is_prefix)
        || Foreign::all().any(|it| it.word.eq_ignore_ascii_case(written))
}

/// Whether one wrong letter is unlikely to have made another word. Words that differ at an end, in
/// a digit, or in one of few letters often are others: `xor`, `posy`, `sum2`, `lift`.
fn is_plain(written: &str, word: &str, is_name: bool) -> bool {
    let [written, word] = [written, word].map(|it| it.chars().collect::<Vec<_>>());
    let start = written
        .iter()
        .zip(&word)
        .take_while(|(one, other)| one == other)
        .count();
    let ends = written[start..]
        .iter()
        .rev()
        .zip(word[start..].iter().rev());
    let end = ends.take_while(|(one, other)| one == other).count();
    let wrong = &written[start..written.len() - end];
    let right = &word[start..word.len() - end];
    if wrong.iter().chain(right).any(|letter| letter.is_numeric()) {
        return false;
    }
    let starts_part = start > 0 && word[start - 1] == '_';
    let is_inside = start > 0 && !starts_part && (end > 0 || !is_name);
    // The language has few words, but a name may be any word of English.
    let is_long = word.len() >= 5 + usize::from(is_name);
    match (wrong, right) {
        ([_, _], [_, _]) => word.len() >= 3 && !starts_part,
        ([], [_]) if start == 0 => is_long && !is_name,
        ([], [_]) => is_inside && word.len() >= 4,
        ([added], []) if start > 0 && *added == word[start - 1] => true,
        ([_], []) => is_inside && end > 0 && (is_long || !is_name),
        ([_], [_]) => is_inside && is_long,
        _ => false,
    }
}
