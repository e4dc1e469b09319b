//! Tells a program's language from its content, even if it is broken or unfinished.

use rustc_hash::FxHashSet;

use super::{LANGUAGES, Language};
use crate::syntax::{Kind, Token, lex};

/// A program shows its language long before this.
const SAMPLE_BYTES: usize = 32 << 10;
/// The evidence of one keyword that no other kind of text has in that place.
const TELLING: i64 = 10;

/// Python, C and Java have calls and types too.
const FOREIGN_STARTS: [&str; 7] = [
    "import ", "from ", "def ", "class ", "public ", "#include", "#!",
];

pub fn by_content(text: &str) -> Option<&'static Language> {
    // Only a very long opening comment needs more than the start.
    let start = &text[..text.floor_char_boundary(SAMPLE_BYTES)];
    best(start).or_else(|| {
        if start.len() < text.len() {
            best(text)
        } else {
            None
        }
    })
}

/// The language with the most words in their right places, and the fewest errors.
fn best(text: &str) -> Option<&'static Language> {
    let is_foreign = text
        .lines()
        .any(|line| FOREIGN_STARTS.iter().any(|start| line.starts_with(start)));
    let scored = LANGUAGES.into_iter().filter_map(|language| {
        let tokens = lex(text, &language.grammar.lexicon);
        let evidence = evidence(&tokens.list, text, language);
        if evidence == 0 || evidence < TELLING && is_foreign {
            return None;
        }
        let parse = language
            .grammar
            .parse(text, tokens, language.grammar.program);
        let errors = parse
            .diagnostics
            .iter()
            .filter(|diagnostic| diagnostic.is_error())
            .count() as i64;
        (evidence >= TELLING || errors <= evidence / 2)
            .then_some((2 * evidence - errors.min(TELLING), language))
    });
    scored
        .rev()
        .max_by_key(|&(score, _)| score)
        .map(|(_, language)| language)
}

fn evidence(tokens: &[Token], text: &str, language: &Language) -> i64 {
    let has_braces = language.grammar.lexicon.spelling(Kind::BlockOpen) == Some("{");
    let code: Vec<_> = tokens
        .iter()
        .filter(|token| !token.kind.is_trivia())
        .collect();
    let mut seen = FxHashSet::default();
    let weight = |index: usize| {
        let (token, next) = (code[index], code.get(index + 1));
        let ends_line = next.is_none_or(|next| next.starts_line);
        let next = next.map_or(Kind::Eof, |next| next.kind);
        let word = &text[token.range];
        // `begin` and `start` are English too, but prose neither stops after them nor goes on with
        // code.
        let code_follows = ends_line
            || next != Kind::Name
            || code
                .get(index + 2)
                .is_some_and(|after| after.kind.is_operator() || after.kind == Kind::LParen);
        let opens = token.starts_line
            || code[index - 1].kind.is_closer()
            || code[index - 1].kind == Kind::Semi;
        let is_coined = word.len() > "begin".len();
        let weight = match token.kind {
            Kind::BeginKw if is_coined || opens && code_follows => TELLING,
            Kind::FuncKw | Kind::VarKw
                if opens
                    && word.len() >= "defVar".len()
                    && !word.eq_ignore_ascii_case("function") =>
            {
                TELLING
            }
            Kind::EndKw if is_coined => TELLING,
            Kind::EndKw if token.starts_line && ends_line => 1,
            Kind::EndFuncKw | Kind::EndIfKw | Kind::EndWhileKw | Kind::EndForKw => 4,
            Kind::Builtin | Kind::CanKw | Kind::FacingKw
                if matches!(next, Kind::LParen | Kind::Arrow) =>
            {
                4
            }
            Kind::Builtin if token.starts_line && next == Kind::Dot => 3,
            Kind::RepeatKw if next == Kind::Int => 4,
            Kind::BlockOpen if index == 0 && has_braces && next != Kind::Str => 2,
            kind if kind.is_type() && next == Kind::Name => 4,
            _ => 0,
        };
        if weight > 0 && seen.insert(word) {
            weight
        } else {
            0
        }
    };
    let total: i64 = (0..code.len()).map(weight).sum();
    // Types and a `print` add up in any C-like file, which is no program of ours.
    let is_foreign = !has_braces && code.iter().any(|token| &text[token.range] == "{");
    let is_frame = |kind: Kind| {
        matches!(kind, Kind::BeginKw | Kind::FuncKw) || kind.is_closer() && kind != Kind::BlockClose
    };
    let has_own_frame = code.iter().any(|token| is_frame(token.kind));
    if is_foreign && !has_own_frame {
        0
    } else {
        total
    }
}
