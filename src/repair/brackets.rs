//! Brackets of the wrong kind, and a body that has none.

use rowan::TextRange;

use super::candidate::{Candidate, PLAIN};
use super::layout::Placing;
use super::spot::{HOLE, Spot};
use crate::source::TextEdit;
use crate::syntax::{Foreign, Kind, Meaning};

pub fn candidates(spot: &Spot<'_>) -> Vec<Candidate> {
    let mut all = Vec::new();
    for index in spot.suspects.clone() {
        all.extend(braces(spot, index));
        all.extend(bare_body(spot, index));
        all.extend(wrong_bracket(spot, index));
    }
    all
}

/// Whether a token opens a block or brackets, in this language or another.
pub fn opens(kind: Kind, word: &str) -> bool {
    matches!(kind, Kind::LParen | Kind::BlockOpen) || word == "["
}

pub fn closes(kind: Kind, word: &str) -> bool {
    let is_foreign =
        || Foreign::all().any(|it| it.word == word && it.meaning == Meaning::Token(Kind::CLOSERS));
    kind == Kind::RParen || kind.is_closer() || word == "]" || kind == Kind::Name && is_foreign()
}

fn wrong_bracket(spot: &Spot<'_>, index: usize) -> Vec<Candidate> {
    let kind = spot.kind(index);
    let others = match spot.word(index) {
        word if opens(kind, word) => vec![Kind::LParen, Kind::BlockOpen],
        word if closes(kind, word) => [&[Kind::RParen], Kind::CLOSERS].concat(),
        _ => return Vec::new(),
    };
    others
        .into_iter()
        .filter_map(|other| spot.substitution(index, other, 3))
        .collect()
}

/// A pair of braces is one mistake.
fn braces(spot: &Spot<'_>, index: usize) -> Vec<Candidate> {
    let lexicon = spot.lexicon;
    let range = spot.tokens[index].range;
    let is_foreign = spot.word(index) == "{" && lexicon.spelling(Kind::BlockOpen) != Some("{");
    let Some(mut closer) = is_foreign
        .then(|| spot.partner(index))
        .flatten()
        .filter(|&at| spot.word(at) == "}")
    else {
        return Vec::new();
    };
    if let (Some(open), Some(close)) = (
        lexicon.spelling(Kind::BlockOpen),
        lexicon.spelling(Kind::BlockClose),
    ) {
        let message = format!("this language has no braces; write a block as `{open} ... {close}`");
        let edits = [
            TextEdit::replace(range, open),
            TextEdit::replace(spot.tokens[closer].range, close),
        ];
        return vec![Candidate::habit(range, message, edits)];
    }
    let remove = |at: usize| TextEdit::remove(spot.tokens[at].range, spot.text);
    let mut removed = vec![remove(index)];
    // The arms of one `if` share its closing word.
    while matches!(spot.kind(closer + 1), Kind::ElseKw | Kind::ElifKw)
        && let Some(next) = (closer + 1..spot.tokens.len())
            .take(200)
            .find(|&at| spot.kind(at) == Kind::BlockOpen)
        && let Some(end) = spot.partner(next)
    {
        removed.extend([remove(closer), remove(next)]);
        closer = end;
    }
    let words = lexicon.spellings.iter().filter(|it| it.1.is_closer());
    let ended = words.map(|&(word, _)| {
        let message =
            format!("this language has no braces; delete them, and end the block with `{word}`");
        (message, spot.replacement(spot.tokens[closer].range, word))
    });
    let only_deleted = (
        "this language has no braces; delete them".to_owned(),
        remove(closer),
    );
    let candidate =
        |(message, last)| Candidate::habit(range, message, removed.iter().cloned().chain([last]));
    ended.chain([only_deleted]).map(candidate).collect()
}

/// A header that ends at `index`, whose body has only its indentation to mark it, or is not there.
fn bare_body(spot: &Spot<'_>, index: usize) -> Option<Candidate> {
    let open = spot.lexicon.spelling(Kind::BlockOpen)?;
    let close = spot.lexicon.spelling(Kind::BlockClose)?;
    let header = spot.tokens[index];
    let first = index + 1;
    let is_at_error = first == spot.index || header.kind == Kind::Colon && index == spot.index;
    if !matches!(header.kind, Kind::RParen | Kind::ElseKw | Kind::Colon) || !is_at_error {
        return None;
    }
    let place = TextRange::empty(header.range.end());
    let is_inside = |&at: &usize| spot.tokens[at].indent > header.indent || !spot.starts_line(at);
    let Some(last) = (first..spot.tokens.len()).take_while(is_inside).last() else {
        let message = format!("this has no body; a body goes between `{open}` and `{close}`");
        let edit = TextEdit::replace(place, format!(" {open} {HOLE}() {close}"));
        return Some(Candidate::habit(place, message, [edit]).costing(PLAIN + 2));
    };
    let opened = if header.kind == Kind::Colon {
        header.range
    } else {
        place
    };
    let placing = if spot.starts_line(first) {
        Placing::OwnLine
    } else {
        Placing::AfterPrevious
    };
    let edits = [
        TextEdit::replace(opened, format!(" {open}")),
        spot.insertion(last + 1, Kind::BlockClose, close, placing),
    ];
    let message = format!("a body goes between `{open}` and `{close}` in this language");
    Some(Candidate::habit(opened, message, edits).costing(PLAIN + 2))
}
