//! What students bring from other languages, and this language's form of it.

use rowan::TextRange;

use super::candidate::{Candidate, Change, PLAIN};
use super::layout::Placing;
use super::spot::{HOLE, Spot};
use crate::lang::{Effect, Standing, Truth};
use crate::source::{Class, Diagnostic, Fix, TextEdit};
use crate::syntax::Kind;
use crate::wording::shorten;

/// What a word of another language is for.
#[derive(Clone, Copy)]
enum Role {
    /// Any of these that this language has.
    Keyword(&'static [Kind]),
    Type,
    Print,
    Read,
    DoNothing,
    /// It can only be left out.
    Surplus,
}

#[rustfmt::skip]
const FOREIGN: &[(&[&str], Role)] = &[
    (&["def", "function", "func", "fun", "fn", "proc", "procedure", "void"], Role::Keyword(&[Kind::FuncKw, Kind::VoidKw])),
    (&["var", "let", "int", "def"], Role::Keyword(&[Kind::VarKw])),
    (&["var", "let", "auto", "def", "long", "function", "func"], Role::Type),
    (&["integer"], Role::Keyword(&[Kind::IntKw])),
    (&["final", "const"], Role::Keyword(&[Kind::ConstKw])),
    (&["elif", "elsif", "elseif"], Role::Keyword(&[Kind::ElifKw])),
    (&["for"], Role::Keyword(&[Kind::RepeatKw])),
    (&["!", "not"], Role::Keyword(&[Kind::Not])),
    (&["**"], Role::Keyword(&[Kind::Caret])),
    (&[":=", "<-"], Role::Keyword(&[Kind::Eq])),
    (&["===", "equals"], Role::Keyword(&[Kind::EqEq])),
    (&["<>", "!==", "!=", "=!"], Role::Keyword(&[Kind::NotEq])),
    (&["null", "None", "nil"], Role::Keyword(&[Kind::NullKw])),
    (&["print", "println", "printf", "write", "puts", "echo", "System.out.println", "System.out.print", "console.log"], Role::Print),
    (&["input", "scan", "scanf", "read", "ask"], Role::Read),
    (&["pass"], Role::DoNothing),
    (&["const", "final", "static", "public", "private", "then", "do", "pass", "def", "function"], Role::Surplus),
];

pub fn candidates(spot: &Spot<'_>) -> Vec<Candidate> {
    let mut all = Vec::new();
    for index in spot.suspects.clone() {
        all.extend(foreign_words(spot, index));
        all.extend(numeric_truth(spot, index));
        all.extend(prefix_increment(spot, index));
        all.extend(printed_list(spot, index));
        all.extend(braces(spot, index));
        all.extend(quotes(spot, index));
        all.extend(bare_body(spot, index));
    }
    all
}

/// An error for a word that has no counterpart here, and an edit that lets the check go on.
pub fn absent(spot: &Spot<'_>) -> Option<(Diagnostic, Fix)> {
    absent_word(spot).or_else(|| absent_power(spot))
}

fn absent_power(spot: &Spot<'_>) -> Option<(Diagnostic, Fix)> {
    let first = spot.index.checked_sub(1).filter(|_| {
        spot.program
            .language
            .grammar
            .operators
            .level(Kind::Caret, false)
            .is_none()
    })?;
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
        let (word, range) = (spot.word(at), spot.tokens[at].range);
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

/// The message for a call of a foreign function, where changing its name is not enough.
pub fn foreign_call(spot: &Spot<'_>) -> Option<(Diagnostic, Fix)> {
    if !spot.is_unknown(spot.index) || spot.kind(spot.index + 1) != Kind::LParen {
        return None;
    }
    let habit = foreign_words(spot, spot.index).into_iter().next()?;
    let Change::Habit { range, message } = habit.change else {
        return None;
    };
    Some((
        Diagnostic::error(range, message),
        Fix::new([TextEdit::replace(range, HOLE)]),
    ))
}

fn foreign_words(spot: &Spot<'_>, index: usize) -> Vec<Candidate> {
    let entries = FOREIGN
        .iter()
        .flat_map(|(words, role)| words.iter().map(move |&word| (word, *role)));
    let mut all = Vec::new();
    for (word, role) in entries {
        let Some(tokens) = spot.spelling(index, word) else {
            continue;
        };
        let range = spot.range(tokens.clone());
        // Before a function's name, something must take the word's place.
        let is_at_header =
            spot.kind(index + 1) == Kind::Name && spot.kind(index + 2) == Kind::LParen;
        if matches!(role, Role::Surplus) && !(is_at_header && matches!(word, "def" | "function")) {
            let message = format!("this language has no `{word}`; delete it");
            let edit = TextEdit::remove(range, spot.text);
            let candidate = Candidate::habit(range, message, [edit]).costing(PLAIN - 1);
            all.extend((spot.kind(index) == Kind::Name).then_some(candidate));
        }
        for (own, shown) in own_forms(spot, role, tokens.end)
            .into_iter()
            .filter(|(own, _)| own != word)
        {
            let message = match word {
                _ if word.starts_with(char::is_alphabetic) => {
                    format!("this language has no `{word}`; write `{shown}`")
                }
                _ => format!("write `{shown}`, not `{word}`"),
            };
            let mut candidate = Candidate::habit(range, message, [spot.replacement(range, &own)]);
            // Of the types that fit, `int` is named.
            candidate.cost += u32::from(matches!(role, Role::Type)) * (2 + u32::from(own != "int"));
            all.push(candidate);
        }
    }
    all
}

/// Each as it is written before the token `next`, and as a message shows it.
fn own_forms(spot: &Spot<'_>, role: Role, next: usize) -> Vec<(String, String)> {
    let (lexicon, builtins) = (spot.lexicon, spot.program.language.builtins);
    let same = |word: &str| (word.to_owned(), word.to_owned());
    let call = |is_it: fn(Effect) -> bool| {
        let name = builtins.iter().find(|it| is_it(it.effect))?.name;
        Some(match lexicon.spelling(Kind::Arrow) {
            Some(arrow) if spot.kind(next) == Kind::LParen => {
                (format!("{name}{arrow}"), format!("{name}{arrow}(...)"))
            }
            Some(arrow) => (name.to_owned(), format!("{name}{arrow}(...)")),
            None => same(name),
        })
    };
    match role {
        Role::Keyword([Kind::ElifKw]) if lexicon.spelling(Kind::ElifKw).is_none() => {
            vec![same("else if"), same("else")]
        }
        Role::Keyword(kinds) => kinds
            .iter()
            .filter_map(|&kind| lexicon.spelling(kind))
            .flat_map(|word| {
                // The editions of the robot language differ in whether `not` has a colon.
                let may_have_colon = word == "not" && spot.program.language.rules.procedures;
                (may_have_colon && spot.kind(next) != Kind::Colon)
                    .then(|| same("not: "))
                    .into_iter()
                    .chain([same(word)])
            })
            .collect(),
        Role::Type => lexicon
            .spellings
            .iter()
            .filter(|it| it.1.is_type() && it.1 != Kind::VoidKw)
            .map(|it| same(it.0))
            .collect(),
        Role::Print => Vec::from_iter(call(|effect| matches!(effect, Effect::Print(_)))),
        Role::Read => Vec::from_iter(call(|effect| matches!(effect, Effect::Read))),
        Role::DoNothing => {
            let nothing = builtins
                .iter()
                .filter(|it| matches!(it.effect, Effect::Nothing));
            let own = nothing.filter(|it| it.standing == Standing::Own);
            own.map(|it| {
                let whole = spot.program.language.usage(it);
                let written = if spot.kind(next) == Kind::LParen {
                    it.name.to_owned()
                } else {
                    whole.clone()
                };
                (written, whole)
            })
            .collect()
        }
        Role::Surplus => Vec::new(),
    }
}

/// `true`, `false` and `!x`, where only numbers are true and false.
fn numeric_truth(spot: &Spot<'_>, index: usize) -> Option<Candidate> {
    let (word, range) = (spot.word(index), spot.tokens[index].range);
    let (replaced, own, is_plain) = match word.to_lowercase().as_str() {
        _ if spot.program.language.rules.truth != Truth::Numeric => return None,
        "true" => (range, "1".to_owned(), true),
        "false" => (range, "0".to_owned(), true),
        "!" | "not" => {
            let (first, end) = (index + 1, end_of_test(spot, index + 1)?);
            let operand = spot.range(first..end);
            let brackets = (first..end.min(first + 2)).find(|&at| spot.kind(at) == Kind::LParen);
            let is_plain = brackets.map_or(Some(first), |at| spot.partner(at)) == Some(end - 1);
            let (text, equals) = (&spot.text[operand], spot.lexicon.spelling(Kind::EqEq)?);
            let own = if is_plain {
                format!("{text} {equals} 0")
            } else {
                format!("({text}) {equals} 0")
            };
            (range.cover(operand), own, is_plain)
        }
        _ => return None,
    };
    let message = format!(
        "this language has no `{word}`; write `{}`",
        shorten(&own, 60)
    );
    let candidate = Candidate::habit(range, message, [TextEdit::replace(replaced, own)]);
    // Languages differ in how much of `not a < b` is negated.
    Some(if is_plain {
        candidate
    } else {
        candidate.uncertain()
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

/// A pair of braces is one mistake.
fn braces(spot: &Spot<'_>, index: usize) -> Vec<Candidate> {
    let (lexicon, range) = (spot.lexicon, spot.tokens[index].range);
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

/// A header that ends at `index`, whose body has only its indentation to mark it, or is not there.
fn bare_body(spot: &Spot<'_>, index: usize) -> Option<Candidate> {
    let open = spot.lexicon.spelling(Kind::BlockOpen)?;
    let close = spot.lexicon.spelling(Kind::BlockClose)?;
    let (header, first) = (spot.tokens[index], index + 1);
    let is_at_error = first == spot.index || header.kind == Kind::Colon && index == spot.index;
    if !matches!(header.kind, Kind::RParen | Kind::ElseKw | Kind::Colon) || !is_at_error {
        return None;
    }
    let place = TextRange::empty(header.range.end());
    let is_inside = |&at: &usize| spot.tokens[at].indent > header.indent || !spot.starts_line(at);
    let Some(last) = (first..spot.tokens.len()).take_while(is_inside).last() else {
        let message = format!("this has no body; a body goes between `{open}` and `{close}`");
        let edit = TextEdit::replace(place, format!(" {open} {HOLE}() {close}"));
        return Some(
            Candidate::habit(place, message, [edit])
                .costing(PLAIN + 2)
                .uncertain(),
        );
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
