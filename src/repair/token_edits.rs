//! The edits of one token: insert, delete, replace and swap.

use std::ops::Range;

use rowan::TextRange;

use super::candidate::{Candidate, Change, Cost, EVIDENT, Likelihood, PLAIN};
use super::layout::Placing;
use super::spot::{HOLE, Spot};
use crate::source::{Class, TextEdit};
use crate::syntax::{Kind, Token};

/// The cost of deleting a word or a value, which the student wrote for some reason.
const LOST_WORD: Cost = 8;
/// How many lines further up a lost opener or closer is looked for at.
const MOST_LINES: usize = 12;

pub fn candidates(spot: &Spot<'_>) -> Vec<Candidate> {
    let mut all = Vec::new();
    let vocabulary = vocabulary(spot);
    for index in spot.suspects.start..=spot.suspects.end {
        for (kind, word, cost) in vocabulary.iter().filter(|it| fits(spot, index, it.0)) {
            all.extend(insert(spot, index, *kind, word, *cost));
        }
    }
    for index in spot.suspects.clone() {
        // A word or a value is thrown away only if the error is on it.
        let deletion = delete(spot, index);
        if deletion.likelihood != Likelihood::FarFetched || index == spot.index {
            all.push(deletion);
        }
        all.extend(swap(spot, index));
        all.extend(replace(spot, index));
    }
    if let Some((opener, _)) = spot
        .error
        .related
        .filter(|_| spot.error.class != Class::Meaning)
    {
        all.extend(around_opener(spot, spot.index_at(opener.start())));
    }
    if spot.error.class != Class::Meaning {
        all.extend(further_up(spot));
    }
    all
}

/// All that may be inserted.
fn vocabulary(spot: &Spot<'_>) -> Vec<(Kind, String, Cost)> {
    use Kind::*;
    let signs = [
        (Semi, 4),
        (Dot, 4),
        (LParen, 5),
        (RParen, 5),
        (Colon, 5),
        (Eq, 7),
        (Comma, 7),
        (Plus, 8),
    ];
    let mut words: Vec<_> = signs
        .into_iter()
        .filter_map(|(kind, cost)| Some((kind, spot.lexicon.spelling(kind)?.to_owned(), cost)))
        .collect();
    for &(word, kind) in spot.lexicon.spellings {
        let cost = match kind {
            _ if kind != CommandKw && spot.lexicon.spelling(kind) != Some(word) => continue,
            BlockOpen | BeginKw | FuncKw | VarKw | VoidKw | TimesKw | ThenKw | DoKw | NewKw
            | Bar | Arrow => 5,
            _ if kind.is_closer() => 5,
            // Of the types that fit, this one is named.
            IntKw => 6,
            Not => 7,
            EqEq | And | PlusPlus => 8,
            _ if kind.is_keyword() && !kind.is_literal() => 7,
            _ => continue,
        };
        words.push((kind, word.to_owned(), cost));
    }
    words.push((LParen, "()".to_owned(), 6));
    words.extend([(Int, "0".to_owned(), 7), (Name, HOLE.to_owned(), 8)]);
    // A name that is used but never declared may be what a declaration has lost.
    let later = (spot.index..spot.tokens.len())
        .take(2_000)
        .filter(|&at| spot.kind(at) == Name);
    let mut unknown = Vec::new();
    for word in later.map(|at| spot.word(at)) {
        if unknown.len() < 4 && !unknown.contains(&word) && word != HOLE && !spot.is_declared(word)
        {
            unknown.push(word);
        }
    }
    words.extend(unknown.into_iter().map(|word| (Name, word.to_owned(), 9)));
    words
}

/// Some words make almost anything parse, so they need a sign that they were there.
fn fits(spot: &Spot<'_>, index: usize, kind: Kind) -> bool {
    let previous = spot.kind(index.saturating_sub(1));
    let is_in_function = || {
        let token = spot
            .program
            .root
            .token_at_offset(spot.end_before(index))
            .left_biased();
        token.is_some_and(|it| it.parent_ancestors().any(|it| it.kind() == Kind::Function))
    };
    match kind {
        // The parser knows what is wrong, and an invention would only hide it.
        Kind::Name | Kind::Int if spot.error.class == Class::Form && index != spot.index => false,
        Kind::Name if previous == Kind::CommandKw && spot.kind(index) == Kind::LParen => false,
        // A name that is there already has the better right to its place.
        Kind::Name => spot.kind(index) != Kind::Name || spot.starts_line(index),
        Kind::Not => spot.kind(index) == Kind::Colon,
        Kind::ElifKw => spot.kind(index) == Kind::LParen,
        Kind::ReturnKw => is_in_function(),
        Kind::Plus | Kind::EqEq | Kind::And | Kind::PlusPlus => {
            !previous.is_keyword() || previous.is_literal()
        }
        _ => true,
    }
}

fn insert(spot: &Spot<'_>, index: usize, kind: Kind, word: &str, cost: Cost) -> Vec<Candidate> {
    let Some(&model) = spot.tokens.get(index).or(spot.tokens.last()) else {
        return Vec::new();
    };
    // A statement seldom ends in the middle of a line.
    let is_early_end = kind.is_terminator() && !spot.starts_line(index);
    let cost = cost + 2 * Cost::from(is_early_end);
    let candidate = |&placing: &Placing| {
        let edit = spot.insertion(index, kind, word, placing);
        let neighbour = if placing == Placing::AfterPrevious {
            spot.tokens[index - 1]
        } else {
            model
        };
        let mut token = neighbour.as_kind(kind);
        token.range = TextRange::empty(edit.range.start());
        token.starts_line =
            placing == Placing::OwnLine || placing == Placing::BeforeNext && model.starts_line;
        if placing == Placing::OwnLine {
            token.indent = (edit.text.len() - word.len() - 1) as u16;
        }
        let mut new = vec![token];
        new.extend((word == "()").then(|| token.as_kind(Kind::RParen)));
        let mut old = index..index;
        if let Some(mut next) = spot
            .tokens
            .get(index)
            .copied()
            .filter(|_| placing == Placing::BeforeNext)
        {
            next.starts_line = false;
            new.push(next);
            old.end += 1;
        }
        let invented = match kind {
            Kind::Int => Some("a value"),
            Kind::Name if word == HOLE => Some("a name or a value"),
            Kind::Plus | Kind::EqEq | Kind::And | Kind::PlusPlus => Some("an operator"),
            _ => None,
        };
        let change = match invented {
            Some(what) => Change::Invent {
                before: index,
                what,
            },
            None => Change::Insert {
                before: index,
                kind,
                word: word.to_owned(),
            },
        };
        let is_new_statement = kind.is_keyword() && !kind.is_type() && cost > PLAIN;
        Candidate::new(change, cost, [edit])
            .far_fetched_if(is_new_statement)
            .splicing(old, new)
    };
    spot.placings(index, kind).iter().map(candidate).collect()
}

fn delete(spot: &Spot<'_>, index: usize) -> Candidate {
    let kind = spot.kind(index);
    let is_twice =
        index > 0 && spot.word(index) == spot.word(index - 1) && !spot.starts_line(index);
    let is_glued = spot.end_before(index) == spot.tokens[index].range.start();
    let (change, cost) = match kind {
        // In some language, the two together are one operator.
        _ if is_twice && is_glued && kind.is_operator() => (Change::Duplicate(index), PLAIN),
        _ if is_twice && !matches!(kind, Kind::LParen | Kind::RParen) => {
            (Change::Duplicate(index), EVIDENT)
        }
        _ if is_twice => (Change::Duplicate(index), 4),
        Kind::Unknown | Kind::Semi | Kind::Dot => (Change::Delete(index), 5),
        Kind::Colon | Kind::LParen | Kind::RParen | Kind::BlockOpen => (Change::Delete(index), 6),
        _ if kind.is_closer() => (Change::Delete(index), 6),
        Kind::Comma => (Change::Delete(index), 7),
        _ => (Change::Delete(index), LOST_WORD),
    };
    let mut next = spot.tokens.get(index + 1).copied();
    next.iter_mut()
        .for_each(|next| next.starts_line |= spot.starts_line(index));
    let edit = TextEdit::remove(spot.tokens[index].range, spot.text);
    Candidate::new(change, cost, [edit])
        .far_fetched_if(cost == LOST_WORD)
        .splicing(index..index + 1 + next.iter().len(), Vec::from_iter(next))
}

fn swap(spot: &Spot<'_>, index: usize) -> Option<Candidate> {
    let (&first, &second) = (
        spot.tokens.get(index)?,
        spot.tokens.get(index + 1).filter(|it| !it.starts_line)?,
    );
    let (one, other) = (spot.word(index), spot.word(index + 1));
    let in_place_of = |place: Token, token: Token| {
        let mut moved = place.as_kind(token.kind);
        moved.range = TextRange::empty(place.range.start());
        moved
    };
    let edits = [
        spot.replacement(first.range, other),
        spot.replacement(second.range, one),
    ];
    let candidate = Candidate::new(Change::Swap(index..index + 2), 4, edits);
    // The end of a statement does not belong at the start of a line.
    let strands_end = first.starts_line && second.kind.is_terminator();
    (one != other && !strands_end).then(|| {
        candidate.splicing(
            index..index + 2,
            vec![in_place_of(first, second), in_place_of(second, first)],
        )
    })
}

/// One sign for another that is easily taken for it.
fn replace(spot: &Spot<'_>, index: usize) -> Vec<Candidate> {
    use Kind::*;
    let (kinds, cost): (&[Kind], Cost) = match spot.kind(index) {
        Semi | Dot | Comma | Colon => (&[Semi, Dot, Comma], 5),
        Eq => (&[EqEq], 3),
        EqEq => (&[Eq], 3),
        _ => return Vec::new(),
    };
    kinds
        .iter()
        .filter_map(|&kind| spot.substitution(index, kind, cost))
        .collect()
}

/// A block that is never closed may have been opened by mistake, or meant to close on its own line.
fn around_opener(spot: &Spot<'_>, opener: usize) -> Vec<Candidate> {
    if opener >= spot.suspects.start {
        return Vec::new();
    }
    let line_end = (opener + 1..spot.suspects.start)
        .find(|&at| spot.starts_line(at))
        .unwrap_or(opener + 1);
    let line: Range<usize> = opener + 1..line_end + 1;
    let mut all: Vec<_> = line
        .take(40)
        .flat_map(|index| closers(spot, index))
        .collect();
    all.extend([delete(spot, opener), delete(spot, opener + 1)]);
    all
}

/// The parser notices a lost opener or closer late, but the indentation shows where it may belong.
fn further_up(spot: &Spot<'_>) -> Vec<Candidate> {
    let is_about_blocks = |at| {
        spot.kind(at).is_closer()
            || matches!(spot.kind(at), Kind::Eof | Kind::ElseKw | Kind::ElifKw)
    };
    if spot.error.related.is_none() && !is_about_blocks(spot.index) {
        return Vec::new();
    }
    let mut all: Vec<_> = spot
        .outdents()
        .take(MOST_LINES)
        .flat_map(|index| closers(spot, index))
        .collect();
    // If there is one closer too many, it need not be the last.
    let same = (0..spot.suspects.start)
        .rev()
        .filter(|&at| spot.kind(at) == spot.kind(spot.index));
    if spot.kind(spot.index).is_closer() {
        all.extend(same.take(MOST_LINES).map(|at| delete(spot, at)));
    }
    if let Some(word) = spot.lexicon.spelling(Kind::BlockOpen) {
        let unopened = spot
            .indents()
            .filter(|&at| spot.kind(at - 1) != Kind::BlockOpen)
            .take(MOST_LINES);
        all.extend(unopened.flat_map(|index| insert(spot, index, Kind::BlockOpen, word, 5)));
    }
    all
}

fn closers(spot: &Spot<'_>, index: usize) -> Vec<Candidate> {
    let words = spot
        .lexicon
        .spellings
        .iter()
        .filter(|(_, kind)| kind.is_closer());
    words
        .flat_map(|&(word, kind)| insert(spot, index, kind, word, 5))
        .collect()
}
