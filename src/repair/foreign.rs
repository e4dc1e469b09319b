//! A word or a sign of another language, and this language's form of it.

use super::candidate::{Candidate, Change, Cost, EVIDENT, PLAIN};
use super::spot::{HOLE, Spot};
use crate::lang::Effect;
use crate::source::{Class, Diagnostic, Fix, TextEdit};
use crate::syntax::{Foreign, Kind, Meaning};

/// One of the language's forms of a foreign word.
struct Form {
    written: String,
    /// As a message shows it.
    shown: String,
}

impl Form {
    fn plain(word: &str) -> Form {
        Form {
            written: word.to_owned(),
            shown: word.to_owned(),
        }
    }
}

pub fn candidates(spot: &Spot<'_>) -> Vec<Candidate> {
    let suspects = spot.suspects.clone();
    suspects
        .flat_map(|index| candidates_at(spot, index))
        .collect()
}

fn candidates_at(spot: &Spot<'_>, index: usize) -> Vec<Candidate> {
    let mut all = Vec::new();
    for Foreign { word, meaning, .. } in Foreign::all() {
        let Some(tokens) = spot.spelling(index, word) else {
            continue;
        };
        if meaning == Meaning::Surplus {
            all.extend(surplus(spot, index));
        }
        let range = spot.range(tokens.clone());
        for Form { written, shown } in own_forms(spot, meaning, tokens.end) {
            if written == word {
                continue;
            }
            let edit = spot.replacement(range, &written);
            let mut candidate = Candidate::habit(range, Foreign::message(word, &shown), [edit]);
            if meaning == Meaning::Type {
                // Of the types that fit, `int` is named.
                candidate = candidate.costing(EVIDENT + 1 + Cost::from(written != "int"));
            }
            all.push(candidate);
        }
    }
    all
}

fn surplus(spot: &Spot<'_>, index: usize) -> Option<Candidate> {
    let word = spot.word(index);
    // Before a function's name, something must take the word's place.
    let is_at_header = spot.kind(index + 1) == Kind::Name && spot.kind(index + 2) == Kind::LParen;
    if spot.kind(index) != Kind::Name || is_at_header && matches!(word, "def" | "function") {
        return None;
    }
    let range = spot.tokens[index].range;
    let message = format!("this language has no `{word}`; delete it");
    Some(Candidate::habit(range, message, [TextEdit::remove(range, spot.text)]).costing(PLAIN - 1))
}

/// As they are written before the token `next`.
fn own_forms(spot: &Spot<'_>, meaning: Meaning, next: usize) -> Vec<Form> {
    let lexicon = spot.lexicon;
    match meaning {
        // A bracket is repaired together with its partner.
        Meaning::Token([kind, ..]) if *kind == Kind::BlockOpen || kind.is_closer() => Vec::new(),
        Meaning::Token([Kind::ElifKw]) if lexicon.spelling(Kind::ElifKw).is_none() => {
            vec![Form::plain("else if"), Form::plain("else")]
        }
        // The editions of the robot language differ in whether `not` has a colon.
        Meaning::Token([Kind::Not])
            if spot.program.language.rules.procedures && spot.kind(next) != Kind::Colon =>
        {
            vec![Form::plain("not: "), Form::plain("not")]
        }
        Meaning::Token(kinds) => {
            let own = kinds.iter().filter_map(|&kind| lexicon.spelling(kind));
            own.map(Form::plain).collect()
        }
        Meaning::Type => {
            let types = lexicon
                .spellings
                .iter()
                .filter(|it| it.1.is_type() && it.1 != Kind::VoidKw);
            types.map(|it| Form::plain(it.0)).collect()
        }
        Meaning::Print | Meaning::PrintLine => {
            Vec::from_iter(call(spot, next, |it| matches!(it, Effect::Print(_))))
        }
        Meaning::Read => Vec::from_iter(call(spot, next, |it| matches!(it, Effect::Read))),
        Meaning::DoNothing => idle_commands(spot, next),
        Meaning::Surplus => Vec::new(),
    }
}

fn call(spot: &Spot<'_>, next: usize, is_wanted: fn(Effect) -> bool) -> Option<Form> {
    let mut builtins = spot.program.language.builtins.iter();
    let name = builtins.find(|it| is_wanted(it.effect))?.name;
    let Some(arrow) = spot.lexicon.spelling(Kind::Arrow) else {
        return Some(Form::plain(name));
    };
    let written = match spot.kind(next) {
        Kind::LParen => format!("{name}{arrow}"),
        _ => name.to_owned(),
    };
    Some(Form {
        written,
        shown: format!("{name}{arrow}(...)"),
    })
}

fn idle_commands(spot: &Spot<'_>, next: usize) -> Vec<Form> {
    let language = spot.program.language;
    let idle = language
        .own_builtins()
        .filter(|it| matches!(it.effect, Effect::Nothing));
    idle.map(|builtin| {
        let shown = language.usage(builtin);
        let written = match spot.kind(next) {
            Kind::LParen => builtin.name.to_owned(),
            _ => shown.clone(),
        };
        Form { written, shown }
    })
    .collect()
}

/// The message for a call of a foreign function, where changing its name is not enough.
pub fn unrepaired_call(spot: &Spot<'_>) -> Option<(Diagnostic, Fix)> {
    if !spot.is_unknown(spot.index) || spot.kind(spot.index + 1) != Kind::LParen {
        return None;
    }
    let habit = candidates_at(spot, spot.index).into_iter().next()?;
    let Change::Habit { range, message } = habit.change else {
        return None;
    };
    Some((
        Diagnostic::error(range, message),
        Fix::new([TextEdit::replace(range, HOLE)]),
    ))
}

/// An error for a word that has no counterpart here, and an edit that lets the check go on.
pub fn absent(spot: &Spot<'_>) -> Option<(Diagnostic, Fix)> {
    absent_word(spot).or_else(|| absent_power(spot))
}

fn absent_power(spot: &Spot<'_>) -> Option<(Diagnostic, Fix)> {
    let operators = &spot.program.language.grammar.operators;
    if operators.level(Kind::Caret, false).is_some() {
        return None;
    }
    let first = spot.index.checked_sub(1)?;
    let range = spot.range(spot.spelling(first, "**")?);
    let error = Diagnostic::error(
        range,
        "this language has no `**`; multiply instead, as in `x * x`",
    );
    Some((
        error.of_class(Class::Absent),
        Fix::new([TextEdit::replace(range, "*")]),
    ))
}

fn absent_word(spot: &Spot<'_>) -> Option<(Diagnostic, Fix)> {
    let on_error = [spot.index, spot.index.saturating_sub(1)].into_iter();
    let mut names = on_error.filter(|&at| spot.is_unknown(at));
    names.find_map(|at| {
        let word = spot.word(at);
        let range = spot.tokens[at].range;
        let listed = spot
            .program
            .language
            .absent
            .iter()
            .find(|it| spot.lexicon.same_word(it.0, word));
        let (message, edit) = match listed {
            Some((_, why)) => ((*why).to_owned(), TextEdit::replace(range, HOLE)),
            None if matches!(word, "break" | "continue") && !spot.kind(at + 1).is_assignment() => {
                let message =
                    format!("this language has no `{word}`; let the loop's condition end it");
                (message, TextEdit::replace(range, format!("{HOLE}()")))
            }
            None if word == "f" && spot.kind(at + 1) == Kind::Str => {
                let message =
                    "this language cannot put values into a text with `f\"...\"`".to_owned();
                (message, TextEdit::delete(range))
            }
            None => return None,
        };
        Some((
            Diagnostic::error(range, message).of_class(Class::Absent),
            Fix::new([edit]),
        ))
    })
}
