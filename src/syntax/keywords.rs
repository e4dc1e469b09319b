//! Reads `While`, `endwhlie` and `elseif` as the keywords that they were meant to be, so that the
//! slip is one error and the structure around it survives.

use rustc_hash::FxHashSet;

use super::token::Flaw;
use super::{Kind, Lexicon, Slip, Token, foreign};

/// Only a name that nothing declares is touched, and such a name is an error anyway.
pub fn read_misspelt(tokens: &mut [Token], text: &str, lexicon: &Lexicon) {
    let mut code: Vec<&mut Token> = tokens
        .iter_mut()
        .filter(|token| !token.kind.is_trivia())
        .collect();
    let mut declared = FxHashSet::default();
    for (index, token) in code
        .iter()
        .enumerate()
        .skip(1)
        .filter(|(_, token)| token.kind == Kind::Name)
    {
        let before = code[index - 1].kind;
        let after_unknown_type = before == Kind::Name && !token.starts_line;
        // An untyped parameter, or a later name in `int a, b`.
        let listed = before == Kind::Comma || before == Kind::LParen && !lexicon.case_sensitive;
        if before.is_type()
            || matches!(before, Kind::VarKw | Kind::FuncKw)
            || listed
            || after_unknown_type
        {
            declared.insert(lexicon.canonical(&text[token.range]));
        }
    }
    for index in 0..code.len() {
        let word = &text[code[index].range];
        if code[index].kind != Kind::Name || declared.contains(&lexicon.canonical(word)) {
            continue;
        }
        let next = code
            .get(index + 1)
            .filter(|next| !next.starts_line)
            .map_or(Kind::Eof, |next| next.kind);
        let starts_statement = code[index].starts_line
            || matches!(
                code[index - 1].kind,
                Kind::Semi | Kind::Dot | Kind::BlockOpen | Kind::BlockClose
            );
        if let Some((flaw, kind)) = meant(word, starts_statement, next, lexicon) {
            code[index].kind = kind;
            code[index].flaw = Some(flaw);
        }
    }
}

fn meant(
    word: &str,
    starts_statement: bool,
    next: Kind,
    lexicon: &Lexicon,
) -> Option<(Flaw, Kind)> {
    if next.is_assignment() || next.is_increment() {
        return None;
    }
    let could_be = |kind: Kind| match kind {
        _ if kind.is_type() || matches!(kind, Kind::VarKw) => next == Kind::Name,
        Kind::FuncKw | Kind::ConstKw => next == Kind::Name || next.is_type(),
        _ if kind.is_closer() || kind == Kind::BeginKw => {
            !matches!(next, Kind::LParen | Kind::Arrow)
        }
        _ => kind.is_keyword() || kind.is_operator(),
    };
    let own = lexicon.spellings.iter().copied();
    let mut keywords = own.filter(|&(_, kind)| could_be(kind));
    if let Some((keyword, kind)) = keywords.clone().find(|it| it.0.eq_ignore_ascii_case(word)) {
        return Some((Flaw::Misspelt(keyword), kind));
    }
    let mut foreign = foreign::evident(lexicon, |it| it.eq_ignore_ascii_case(word));
    if let Some((_, kind)) = foreign.find(|&(_, kind)| could_be(kind)) {
        return Some((Flaw::Foreign(lexicon.spelling(kind)?), kind));
    }
    if !starts_statement {
        return None;
    }
    let (keyword, kind) = keywords.find(|&(keyword, kind)| {
        !kind.is_literal()
            && keyword.len() >= 4
            && Slip::between(word, keyword) == Some(Slip::OneLetter)
    })?;
    Some((Flaw::Misspelt(keyword), kind))
}
