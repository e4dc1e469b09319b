//! Mistakes that no edit of one token repairs, since they change how the text falls into tokens
//! or are not code at all.

use rowan::TextRange;

use super::candidate::{Candidate, Change, EVIDENT, PLAIN};
use super::spot::{LONGEST_WORD, Spot};
use crate::source::{TextEdit, offset, span};
use crate::syntax::Kind;

pub fn candidates(spot: &Spot<'_>) -> Vec<Candidate> {
    let mut all = Vec::new();
    for index in spot.suspects.clone() {
        all.extend(unclosed(spot, index));
        all.extend(arrow(spot, index));
        all.extend(split(spot, index));
        all.extend(joined(spot, index));
        all.extend(bare_point(spot, index));
        all.extend(last_comma(spot, index));
    }
    all.extend(conflict(spot));
    all.extend(prose(spot));
    all
}

/// The places where a string or a comment that has no end may be meant to have one.
fn unclosed(spot: &Spot<'_>, index: usize) -> Vec<Candidate> {
    const MOST: usize = 8;
    let (token, word) = (spot.tokens[index], spot.word(index));
    let start = usize::from(token.range.start());
    if let (Kind::Unknown, true, Some((_, close))) =
        (token.kind, token.is_unclosed(), spot.lexicon.block_comment)
    {
        let end_at = |(at, _): (usize, &str)| {
            Candidate::new(
                Change::Own,
                PLAIN,
                [TextEdit::insert(offset(start + at), format!(" {close}"))],
            )
        };
        // The sooner it ends, the less code it hides.
        let ends = word.match_indices('\n').take(MOST).map(end_at);
        return ends
            .zip(0..)
            .map(|(candidate, later)| candidate.costing(PLAIN + 2 * later))
            .collect();
    }
    // A string that has lost its end runs to the start of the next one on its line.
    let rest_of_line =
        (index..spot.tokens.len()).take_while(|&at| at == index || !spot.starts_line(at));
    if !matches!(token.kind, Kind::Str | Kind::Char)
        || !rest_of_line
            .into_iter()
            .any(|at| spot.tokens[at].is_unclosed())
    {
        return Vec::new();
    }
    let (quote, noun) = if token.kind == Kind::Str {
        ('"', "string")
    } else {
        ('\'', "quote")
    };
    let is_boundary = |&at: &usize| {
        word[at..].starts_with([')', ',', ';', '.', ']'])
            || [" +", " ]", " >>", " ==", " !="]
                .iter()
                .any(|it| word[at..].starts_with(it))
    };
    let ends = word
        .char_indices()
        .skip(1)
        .map(|(at, _)| at)
        .filter(is_boundary)
        .chain([word.trim_end().len(), word.len()]);
    let mut ends: Vec<_> = ends.collect();
    ends.dedup();
    let message = format!("this {noun} is never closed; add `{quote}` on the same line");
    let opener = span(start..start + word.ceil_char_boundary(1));
    let end_at = |&at: &usize| {
        Candidate::habit(
            opener,
            message.clone(),
            [TextEdit::insert(offset(start + at), quote)],
        )
    };
    ends.iter().rev().take(MOST).map(end_at).collect()
}

/// An arrow with no bracket after it is read as two signs, so no edit of one token repairs it.
fn arrow(spot: &Spot<'_>, index: usize) -> Vec<Candidate> {
    let Some(arrow) = spot.lexicon.spelling(Kind::Arrow) else {
        return Vec::new();
    };
    let Some(tokens) = spot
        .spelling(index, arrow)
        .filter(|it| it.len() > 1 && index > 0)
    else {
        return Vec::new();
    };
    let (range, name) = (spot.range(tokens.clone()), spot.word(index - 1));
    let message = format!("arguments go in brackets: `{name}{arrow}(...)`");
    let open = TextEdit::insert(range.end(), "(");
    let on_line = (tokens.end..spot.tokens.len()).take_while(|&at| !spot.starts_line(at));
    let end = on_line
        .into_iter()
        .find(|&at| spot.kind(at) == Kind::Dot)
        .filter(|&at| at > tokens.end);
    let mut all = vec![Candidate::habit(range, message.clone(), [open.clone()])];
    all.extend(end.map(|at| {
        Candidate::habit(
            range,
            message,
            [open, TextEdit::insert(spot.end_before(at), ")")],
        )
    }));
    if matches!(spot.word(tokens.end), "[" | "{") {
        let wrong = spot.tokens[tokens.end].range;
        let message = format!("this `{}` is closed by `)`; write `(`", &spot.text[wrong]);
        all.push(Candidate::habit(
            wrong,
            message,
            [TextEdit::replace(wrong, "(")],
        ));
    }
    if spot.kind(tokens.end + 1) == Kind::LParen {
        let late = spot.tokens[tokens.end + 1].range;
        let edits = [
            TextEdit::insert(range.end(), "("),
            TextEdit::remove(late, spot.text),
        ];
        all.push(Candidate::habit(
            late,
            format!("this `(` belongs straight after `{arrow}`"),
            edits,
        ));
    }
    if spot
        .spelling(tokens.end.min(spot.tokens.len() - 1), arrow)
        .is_some()
    {
        all.push(Candidate::habit(
            range,
            format!("`{arrow}` is written twice; delete one"),
            [TextEdit::remove(range, spot.text)],
        ));
    }
    for other in [index - 1, tokens.end]
        .into_iter()
        .filter(|&at| at < spot.tokens.len())
    {
        let message = format!(
            "`{arrow}` and `{}` are in the wrong order; swap them",
            spot.word(other)
        );
        all.push(Candidate::habit(
            range,
            message,
            [
                TextEdit::replace(range, spot.word(other)),
                TextEdit::replace(spot.tokens[other].range, arrow),
            ],
        ));
    }
    all
}

/// `Moveback)`: without the sign between them, two words have become one.
fn split(spot: &Spot<'_>, index: usize) -> Vec<Candidate> {
    let (written, range) = (spot.word(index), spot.tokens[index].range);
    if spot.kind(index) != Kind::Name
        || written.len() > LONGEST_WORD
        || spot.uses(written).len() > 1
    {
        return Vec::new();
    }
    let mut all = Vec::new();
    for (cut, _) in written.char_indices().skip(1) {
        let (head, tail) = written.split_at(cut);
        if !spot.is_known(head) || !spot.is_known(tail) && tail.parse::<u64>().is_err() {
            continue;
        }
        let at = range.start() + offset(cut);
        let between = |sign: &str, name: &str| {
            let message = format!("missing {name} between `{head}` and `{tail}`; add it");
            Candidate::habit(range, message, [TextEdit::insert(at, sign)]).costing(PLAIN - 1)
        };
        all.extend([
            between("(", "`(`"),
            between(", ", "`,`"),
            between(" ", "a space"),
        ]);
        if matches!(spot.kind(index + 1), Kind::LParen | Kind::Comma) {
            let (sign, moved) = (spot.word(index + 1), spot.tokens[index + 1].range);
            let message = format!("this `{sign}` belongs between `{head}` and `{tail}`");
            let edits = [
                TextEdit::insert(at, sign),
                TextEdit::remove(moved, spot.text),
            ];
            all.push(Candidate::habit(moved, message, edits).costing(PLAIN - 1));
        }
    }
    all
}

/// `go North`.
fn joined(spot: &Spot<'_>, index: usize) -> Option<Candidate> {
    let is_word = |at| spot.word(at).starts_with(char::is_alphabetic);
    let is_named = index > 0
        && (spot.kind(index - 1).is_type()
            || matches!(spot.kind(index - 1), Kind::FuncKw | Kind::VarKw));
    let whole = [spot.word(index), spot.word(index + 1)].concat();
    let is_known =
        spot.is_declared(&whole) || (spot.lexicon.reserved)(spot.lexicon, &whole).is_some();
    (is_word(index) && is_word(index + 1) && !spot.starts_line(index + 1) && (is_named || is_known))
        .then(|| {
            let range = spot.range(index..index + 2);
            let message = format!("a name has no space in it; write `{whole}`");
            let cost = if is_known { EVIDENT } else { PLAIN + 1 };
            Candidate::habit(range, message, [TextEdit::replace(range, whole)]).costing(cost)
        })
}

/// `.5`.
fn bare_point(spot: &Spot<'_>, index: usize) -> Option<Candidate> {
    let range = spot.tokens[index].range;
    let is_fraction = spot.kind(index) == Kind::Dot
        && spot.rest(index)[spot.word(index).len()..].starts_with(|it: char| it.is_ascii_digit());
    let message = || "a number needs a digit before its point, as in `0.5`".to_owned();
    is_fraction.then(|| Candidate::habit(range, message(), [TextEdit::insert(range.start(), "0")]))
}

/// `(a, b,)`. A last value may have been forgotten instead.
fn last_comma(spot: &Spot<'_>, index: usize) -> Option<Candidate> {
    let range = spot.tokens[index].range;
    (spot.kind(index) == Kind::Comma && spot.kind(index + 1) == Kind::RParen).then(|| {
        let message = "nothing follows this `,`; delete it".to_owned();
        let candidate = Candidate::habit(range, message, [TextEdit::remove(range, spot.text)]);
        candidate.costing(EVIDENT)
    })
}

/// Both versions stay, so that the errors of each are shown.
fn conflict(spot: &Spot<'_>) -> Option<Candidate> {
    let is_marker = |&at: &usize| {
        spot.starts_line(at)
            && ["<<<<<<<", "=======", ">>>>>>>"]
                .iter()
                .any(|it| spot.rest(at).starts_with(it))
    };
    let first = spot.suspects.clone().find(is_marker)?;
    let line = |at: usize| TextRange::new(spot.tokens[at].range.start(), spot.line_end(at));
    let edits = (first..spot.tokens.len())
        .filter(is_marker)
        .take(3)
        .map(|at| TextEdit::remove(line(at), spot.text));
    let message = "this is a merge conflict; keep one version and delete the markers".to_owned();
    Some(Candidate::habit(line(first), message, edits))
}

/// Lines of unknown words and nothing else are a note, not code.
fn prose(spot: &Spot<'_>) -> Option<Candidate> {
    let first = spot
        .suspects
        .clone()
        .find(|&at| spot.starts_line(at) && spot.is_unknown(at))?;
    let after = (first..=spot.tokens.len())
        .take(500)
        .find(|&at| !spot.is_unknown(at))?;
    let end = (first + 2..=after).rfind(|&at| spot.starts_line(at))?;
    let range = spot.range(first..end);
    let message = "these words are not code; delete them".to_owned();
    let candidate = Candidate::habit(
        spot.tokens[first].range,
        message,
        [TextEdit::remove(range, spot.text)],
    );
    Some(candidate.costing(PLAIN))
}
