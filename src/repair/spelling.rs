//! The language's words and the program's names that are a letter or two from a written word.

use super::candidate::{Candidate, Change, Cost, EVIDENT, PLAIN};
use super::spot::{LONGEST_WORD, Spot, declared_names};
use crate::source::TextEdit;
use crate::syntax::{Kind, Slip};

pub fn candidates(spot: &Spot<'_>) -> Vec<Candidate> {
    let reserved: Vec<_> = spot.program.language.reserved_words().collect();
    let reserved = reserved.iter().map(|(word, kind)| (word.as_str(), *kind));
    let own: Vec<_> = spot
        .lexicon
        .spellings
        .iter()
        .copied()
        .chain(reserved)
        .collect();
    let suspects = spot
        .suspects
        .clone()
        .filter(|&at| may_be_misspelt(spot, at));
    suspects
        .flat_map(|at| respellings(spot, at, &own))
        .collect()
}

fn may_be_misspelt(spot: &Spot<'_>, index: usize) -> bool {
    let written = spot.word(index);
    // After a word that may be a type, a function is being named.
    let is_named = spot.kind(index) == Kind::Name
        && !spot.starts_line(index)
        && spot.is_unknown(index - 1)
        && spot.kind(index + 1) == Kind::LParen;
    written.starts_with(char::is_alphabetic) && written.len() <= LONGEST_WORD && !is_named
}

fn respellings(spot: &Spot<'_>, index: usize, own: &[(&str, Kind)]) -> Vec<Candidate> {
    let written = spot.word(index);
    let is_name = spot.kind(index) == Kind::Name;
    let mut words = own.to_vec();
    if !is_name || !spot.is_declared(written) {
        words.extend(declared_names(spot.program).map(|name| (name, Kind::Name)));
    }
    let mut seen = Vec::new();
    let mut candidates = Vec::new();
    for (word, kind) in words {
        if !word.starts_with(char::is_alphabetic) || spot.lexicon.same_word(word, written) {
            continue;
        }
        let cost = match Slip::between(written, word) {
            Some(Slip::Case) => 0,
            Some(Slip::OneLetter) if is_name => EVIDENT,
            Some(Slip::OneLetter) => PLAIN,
            Some(Slip::TwoLetters) if is_name => PLAIN,
            _ => continue,
        };
        if !seen.contains(&word) {
            seen.push(word);
            candidates.push(respelling(spot, index, word, kind, cost));
        }
    }
    candidates
}

fn respelling(spot: &Spot<'_>, at: usize, word: &str, kind: Kind, cost: Cost) -> Candidate {
    let written = spot.word(at);
    // A name that is often written is one mistake, wherever it stands.
    let places = match (spot.kind(at), kind) {
        (Kind::Name, Kind::Name) => spot.uses(written),
        _ => vec![at],
    };
    if places.len() > 1
        && let [declaration] = spot.uses(word)[..]
    {
        let range = spot.tokens[declaration].range;
        let message =
            format!("this is declared as `{word}`, but used as `{written}`; write `{written}`");
        return Candidate::habit(range, message, [TextEdit::replace(range, written)]).costing(cost);
    }
    let edits = places
        .into_iter()
        .map(|at| TextEdit::replace(spot.tokens[at].range, word));
    let change = Change::Respell {
        at,
        kind,
        word: word.to_owned(),
    };
    Candidate::new(change, cost, edits)
        .far_fetched_if(cost == PLAIN)
        .splicing(at..at + 1, vec![spot.tokens[at].as_kind(kind)])
}
