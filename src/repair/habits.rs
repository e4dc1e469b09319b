//! Forms of several tokens that students bring from other languages, and this language's own.

use super::candidate::{Candidate, PLAIN};
use super::spot::Spot;
use crate::lang::Truth;
use crate::source::TextEdit;
use crate::syntax::Kind;
use crate::wording::shorten;

pub fn candidates(spot: &Spot<'_>) -> Vec<Candidate> {
    let mut all = Vec::new();
    for index in spot.suspects.clone() {
        all.extend(numeric_truth(spot, index));
        all.extend(prefix_increment(spot, index));
        all.extend(printed_list(spot, index));
        all.extend(quotes(spot, index));
    }
    all
}

/// `true`, `false` and `!x`, where only numbers are true and false.
fn numeric_truth(spot: &Spot<'_>, index: usize) -> Option<Candidate> {
    let (word, range) = (spot.word(index), spot.tokens[index].range);
    let (replaced, own) = match word.to_lowercase().as_str() {
        _ if spot.program.language.rules.truth != Truth::Numeric => return None,
        "true" => (range, "1".to_owned()),
        "false" => (range, "0".to_owned()),
        "!" | "not" => {
            let end = end_of_test(spot, index + 1)?;
            (spot.range(index..end), zero_test(spot, index, end)?)
        }
        _ => return None,
    };
    let message = format!(
        "this language has no `{word}`; write `{}`",
        shorten(&own, 60)
    );
    Some(Candidate::habit(
        range,
        message,
        [TextEdit::replace(replaced, own)],
    ))
}

/// `x =? 0`, for the negation at `not` of the tokens up to `end`.
fn zero_test(spot: &Spot<'_>, not: usize, end: usize) -> Option<String> {
    let first = not + 1;
    let operand = &spot.text[spot.range(first..end)];
    let brackets = (first..end.min(first + 2)).find(|&at| spot.kind(at) == Kind::LParen);
    let is_one_value = brackets.map_or(Some(first), |at| spot.partner(at)) == Some(end - 1);
    let equals = spot.lexicon.spelling(Kind::EqEq)?;
    let test = match is_one_value {
        true => format!("{operand} {equals} 0"),
        false => format!("({operand}) {equals} 0"),
    };
    let before = spot.kind(not.saturating_sub(1));
    let is_operand =
        before.is_operator() && !before.is_assignment() && !matches!(before, Kind::And | Kind::Or);
    Some(if is_operand {
        format!("({test})")
    } else {
        test
    })
}

/// The token after the comparison or the value that starts at `first`.
fn end_of_test(spot: &Spot<'_>, first: usize) -> Option<usize> {
    use Kind::*;
    let mut at = first;
    while !matches!(
        spot.kind(at),
        RParen | And | Or | Comma | Semi | BlockOpen | Eof
    ) {
        at = if spot.kind(at) == LParen {
            spot.partner(at)?
        } else {
            at
        } + 1;
    }
    (at > first).then_some(at)
}

/// `++n`, where only `n++` or nothing like it is known.
fn prefix_increment(spot: &Spot<'_>, index: usize) -> Option<Candidate> {
    let (tokens, sign) = ["++", "--"]
        .into_iter()
        .find_map(|it| Some((spot.spelling(index, it)?, &it[1..])))?;
    let starts_statement = spot.starts_line(index) || spot.kind(index - 1) == Kind::Semi;
    let name = spot.word(tokens.end);
    (starts_statement && spot.is_declared(name)).then(|| {
        let (range, own) = (
            spot.range(index..tokens.end + 1),
            format!("{name} = {name} {sign} 1"),
        );
        let message = format!("this language has no `{sign}{sign}` before a name; write `{own}`");
        Candidate::habit(range, message, [TextEdit::replace(range, own)])
    })
}

/// `write a, b`.
fn printed_list(spot: &Spot<'_>, index: usize) -> Option<Candidate> {
    let command = (spot.suspects.start..index).rfind(|&at| spot.kind(at) == Kind::CommandKw)?;
    let (word, range) = (spot.word(command), spot.tokens[index].range);
    let message = format!("`{word}` takes one value; write `{word}` again for the next");
    (spot.kind(index) == Kind::Comma).then(|| {
        Candidate::habit(
            range,
            message,
            [spot.replacement(range, &format!("; {word}"))],
        )
        .costing(PLAIN - 1)
    })
}

fn quotes(spot: &Spot<'_>, index: usize) -> Option<Candidate> {
    let (word, token) = (spot.word(index), spot.tokens[index]);
    let inner = word
        .get(1..word.len().checked_sub(1)?)
        .filter(|_| matches!(token.kind, Kind::Str | Kind::Char) && !token.is_unclosed())?;
    let (own, why) = match token.kind {
        _ if (spot.lexicon.reserved)(spot.lexicon, inner) == Some(Kind::Word) => {
            (inner.to_owned(), "this word has no quotes")
        }
        Kind::Char => (format!("\"{inner}\""), "text goes in double quotes"),
        _ if inner.chars().count() == 1 => {
            (format!("'{inner}'"), "one character goes in single quotes")
        }
        _ => return None,
    };
    let message = format!("{why}; write `{}`", shorten(&own, 40));
    (spot.index == index)
        .then(|| Candidate::habit(token.range, message, [TextEdit::replace(token.range, own)]))
}
