//! The words and signs of other languages, and what each means.

use super::Kind::{self, *};
use super::Lexicon;

#[derive(Clone, Copy)]
pub struct Foreign {
    pub word: &'static str,
    pub meaning: Meaning,
    pub likeness: Likeness,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    /// Any of these that the language has.
    Token(&'static [Kind]),
    Type,
    Print,
    /// It prints, and ends the line.
    PrintLine,
    Read,
    DoNothing,
    /// It can only be left out.
    Surplus,
}

/// How close a foreign word is to the language's own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Likeness {
    /// It means the same, and can be nothing else, so the lexer reads it as the language's own.
    Evident,
    /// It means the same, if a trial shows that the language's own fits in its place.
    Exact,
    /// It means something else, or more.
    Near,
}

#[rustfmt::skip]
const EVIDENT: &[(&str, Kind)] = &[
    ("{", BlockOpen), ("}", BlockClose), ("=", Eq),
    ("=>", GtEq), ("≥", GtEq), ("=<", LtEq), ("≤", LtEq), ("!=", NotEq), ("~=", NotEq), ("≠", NotEq),
    ("&&", And), ("and", And), ("||", Or), ("or", Or), ("!", Not), ("¬", Not), ("not", Not),
    ("×", Star), ("÷", Slash),
    ("elif", ElifKw), ("elsif", ElifKw), ("elseif", ElifKw), ("continue", SkipKw),
    ("bool", BoolKw), ("boolean", BoolKw), ("str", StrKw), ("string", StrKw), ("double", FloatKw),
    ("function", FuncKw), ("endfunction", EndFuncKw), ("endfunctEZ", EndFuncKw),
];

#[rustfmt::skip]
const EXACT: &[(&[&str], Meaning)] = &[
    (&["def", "function", "func", "fun", "fn", "proc", "procedure", "void"], Meaning::Token(&[FuncKw, VoidKw])),
    (&["var", "let", "int", "def"], Meaning::Token(&[VarKw])),
    (&["integer"], Meaning::Token(&[IntKw])),
    (&["final", "const"], Meaning::Token(&[ConstKw])),
    (&["for"], Meaning::Token(&[RepeatKw])),
    (&["end", "END"], Meaning::Token(Kind::CLOSERS)),
    (&["**"], Meaning::Token(&[Caret])),
    (&[":=", "<-"], Meaning::Token(&[Eq])),
    (&["===", "equals"], Meaning::Token(&[EqEq])),
    (&["<>", "!==", "=!"], Meaning::Token(&[NotEq])),
    (&["null", "None", "nil"], Meaning::Token(&[NullKw])),
    (&["print", "write"], Meaning::Print),
    (&["println", "puts", "echo", "System.out.println", "console.log"], Meaning::PrintLine),
    (&["pass"], Meaning::DoNothing),
    (&["then", "do", "def", "function"], Meaning::Surplus),
];

#[rustfmt::skip]
const NEAR: &[(&[&str], Meaning)] = &[
    (&["var", "let", "auto", "def", "long", "function", "func"], Meaning::Type),
    (&["&"], Meaning::Token(&[And])),
    (&["|"], Meaning::Token(&[Or])),
    (&["~"], Meaning::Token(&[Not])),
    (&["xor", "XOR"], Meaning::Token(&[NotEq])),
    (&["printf", "System.out.print"], Meaning::Print),
    (&["input", "scan", "scanf", "read", "ask"], Meaning::Read),
    (&["const", "final", "static", "public", "private", "pass"], Meaning::Surplus),
];

impl Foreign {
    pub fn all() -> impl Iterator<Item = Foreign> {
        let evident = EVIDENT.iter().map(|(word, kind)| Foreign {
            word,
            meaning: Meaning::Token(std::slice::from_ref(kind)),
            likeness: Likeness::Evident,
        });
        evident
            .chain(rows(EXACT, Likeness::Exact))
            .chain(rows(NEAR, Likeness::Near))
    }

    /// The message for a foreign word, where the language has `own`.
    pub fn message(word: &str, own: &str) -> String {
        if word.starts_with(char::is_alphabetic) {
            return format!("this language has no `{word}`; write `{own}`");
        }
        format!("write `{own}`, not `{word}`")
    }
}

fn rows(table: &'static [(&[&str], Meaning)], likeness: Likeness) -> impl Iterator<Item = Foreign> {
    table.iter().flat_map(move |&(words, meaning)| {
        words.iter().map(move |&word| Foreign {
            word,
            meaning,
            likeness,
        })
    })
}

/// The evident spellings that `is_wanted` accepts, and for which the language has one of its own.
/// Braces count in any language, so that the parser can keep its place in them.
pub(super) fn evident(
    lexicon: &Lexicon,
    is_wanted: impl Fn(&str) -> bool,
) -> impl Iterator<Item = (&'static str, Kind)> {
    EVIDENT.iter().copied().filter(move |&(word, kind)| {
        let is_brace = matches!(kind, BlockOpen | BlockClose);
        is_wanted(word) && lexicon.spelling(kind).map_or(is_brace, |own| own != word)
    })
}
