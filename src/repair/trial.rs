//! Gathers the candidates for one error, and sorts out those that do not even parse.

use rowan::TextRange;

use super::budget::Budget;
use super::candidate::{Candidate, Change, Cost, EVIDENT, HABIT, Likelihood, PLAIN, Splice};
use super::spot::Spot;
use super::{brackets, comments, editions, foreign, habits, spelling, token_edits, typing};
use crate::source::{Class, Fix};
use crate::syntax::Kind;

/// The candidates that get past the error in a quick trial, each with the number of errors that it
/// leaves there. The most hopeful is first.
pub fn promising(spot: &Spot<'_>, budget: &mut Budget) -> Vec<(usize, Candidate)> {
    let all = candidates(spot);
    let kept = all.iter().fold(spot.error.range, |range, it| {
        range.cover(TextRange::empty(it.fix.range().start()))
    });
    let outline = spot.outline(kept.cover(spot.range_of_suspects()));
    let mut trial = |candidate: &Candidate| {
        let Some(Splice { old, new }) = &candidate.splice else {
            return Some(0);
        };
        let [start, end] =
            [old.start, old.end].map(|at| outline.partition_point(|&index| index < at));
        let tokens = |indexes: &[usize]| {
            indexes
                .iter()
                .map(|&index| spot.tokens[index])
                .collect::<Vec<_>>()
        };
        let code = [
            tokens(&outline[..start]),
            new.clone(),
            tokens(&outline[end..]),
        ]
        .concat();
        budget.spend(code.len() / 10).then_some(())?;
        spot.program.language.grammar.count_errors(
            spot.text,
            code,
            must_be_clear(spot, &candidate.fix),
        )
    };
    let mut survivors: Vec<_> = all
        .into_iter()
        .filter_map(|candidate| Some((trial(&candidate)?, candidate)))
        .collect();
    survivors.sort_by_key(|(errors, candidate)| (*errors, candidate.cost));
    survivors
}

fn candidates(spot: &Spot<'_>) -> Vec<Candidate> {
    let own = spot
        .error
        .fix
        .iter()
        .map(|fix| Candidate::new(Change::Own, own_cost(spot), fix.edits.clone()));
    let mut all: Vec<_> = own
        .chain(foreign::candidates(spot))
        .chain(habits::candidates(spot))
        .chain(brackets::candidates(spot))
        .chain(comments::candidates(spot))
        .chain(editions::candidates(spot))
        .chain(typing::candidates(spot))
        .chain(token_edits::candidates(spot))
        .chain(spelling::candidates(spot))
        .collect();
    // A word that is known from another language has a meaning, which deleting it would lose.
    let known: Vec<_> = all.iter().filter_map(Candidate::evident_habit).collect();
    all.retain(|it| match it.change {
        Change::Delete(at)
            if it.likelihood == Likelihood::FarFetched || spot.kind(at) == Kind::Unknown =>
        {
            !known.contains(&spot.tokens[at].range)
        }
        _ => true,
    });
    if spot.error.class == Class::Meaning {
        all.retain(|candidate| is_about_names(candidate, spot));
    }
    all
}

/// A missing `;` is only the parser's guess, and a poor one in the middle of a line.
fn own_cost(spot: &Spot<'_>) -> Cost {
    match spot.error.class {
        Class::Unexpected if spot.starts_line(spot.index) => EVIDENT,
        Class::Unexpected => PLAIN + 1,
        _ => HABIT,
    }
}

/// Where the syntax is right, the compiler has named the cause, unless that is an unknown word.
fn is_about_names(candidate: &Candidate, spot: &Spot<'_>) -> bool {
    let is_unknown = spot.is_unknown(spot.index);
    match &candidate.change {
        Change::Own | Change::Habit { .. } | Change::Duplicate(_) => true,
        Change::Respell { at, .. } => is_unknown || spot.kind(*at) == Kind::Name,
        Change::Insert { word, .. } if word == "()" => true,
        Change::Insert { kind, .. } => {
            is_unknown && (kind.is_type() || matches!(kind, Kind::FuncKw | Kind::VarKw))
        }
        Change::Replace { kind, .. } => is_unknown || matches!(kind, Kind::Eq | Kind::EqEq),
        Change::Swap(_) => is_unknown,
        Change::Invent { .. } | Change::Delete(_) => false,
    }
}

/// From the edit or the error, whichever is first, to the token after both.
pub fn must_be_clear(spot: &Spot<'_>, fix: &Fix) -> TextRange {
    let first_edit = fix
        .edits
        .first()
        .map_or(spot.error.range, |edit| edit.range);
    let both = first_edit.cover(spot.error.range);
    let next = spot
        .tokens
        .get(spot.index_at(both.end()))
        .filter(|next| !next.starts_line);
    TextRange::new(
        both.start(),
        next.map_or(both.end(), |next| next.range.start().max(both.end())),
    )
}
