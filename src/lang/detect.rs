//! Tells a program's language from its content, even if it is broken or unfinished.

use rustc_hash::FxHashSet;

use super::factory::{self, Retired};
use super::marks::{Evidence, Pieces, Weight, folded};
use super::{LANGUAGES, Language, grid};
use crate::syntax::{Kind, Token, lex};

/// A program shows its language long before this.
const SAMPLE_BYTES: usize = 32 << 10;
/// The evidence of one keyword that no other kind of text has in that place.
const TELLING: i64 = 10;

/// Python, C and Java have calls and types too.
const FOREIGN_STARTS: [&str; 7] = [
    "import ", "from ", "def ", "class ", "public ", "#include", "#!",
];

/// Why a text has no language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Undetected {
    Unknown,
    /// It is in the edition of this term, which is not run.
    Retired(&'static str),
}

/// The edition that has the most marks in a text.
#[derive(Clone, Copy)]
struct Marked {
    edition: Result<&'static Language, Undetected>,
    evidence: Evidence,
    errors: i64,
}

pub fn language(
    by_extension: Option<&'static Language>,
    text: &str,
) -> Result<&'static Language, Undetected> {
    let start = &text[..text.floor_char_boundary(SAMPLE_BYTES)];
    if let Some(usual) = by_extension {
        return later_edition(usual, start).map_or(Ok(usual), |marked| marked.edition);
    }
    let plain = best(start);
    let is_edition = |language: &Language| language.extension == grid::LANGUAGE.extension;
    let other = plain.filter(|&(language, _)| !is_edition(language));
    if other.is_none_or(|(_, evidence)| evidence < TELLING)
        && let Some(marked) = later_edition(&grid::LANGUAGE, start)
        && marked.is_convincing(start, other.is_some())
    {
        return marked.edition;
    }
    // Only a very long opening comment needs more than the start.
    let found = plain.or_else(|| (start.len() < text.len()).then(|| best(text))?);
    found
        .map(|(language, _)| language)
        .ok_or(Undetected::Unknown)
}

/// `None` if the text is in `usual`, which wins a tie.
fn later_edition(usual: &'static Language, text: &str) -> Option<Marked> {
    /// What an error takes from a score.
    const ERROR: i64 = 4;
    usual.editions().nth(1)?;
    let folded = folded(text);
    let pieces = Pieces::new(&folded);
    let mut all: Vec<_> = usual
        .editions()
        .map(|edition| (Ok(edition), pieces.evidence_for(edition)))
        .collect();
    let retired = |it: &Retired| (Err(Undetected::Retired(it.term)), pieces.evidence(it.marks));
    let is_possible = |it: &&Retired| {
        pieces.evidence(it.marks).strongest > Some(Weight::Word) && !pieces.has(it.unless)
    };
    all.extend(factory::RETIRED.iter().filter(is_possible).map(retired));
    let most = all.iter().map(|(_, evidence)| evidence.score).max()?;
    if all[0].1.score == most {
        return None;
    }
    // Only a close call is worth parsing for.
    let close = all
        .into_iter()
        .enumerate()
        .filter(|(index, (edition, evidence))| {
            let is_close = edition.is_ok() && most - evidence.score < ERROR * TELLING;
            (*index == 0 || evidence.score > 0) && (is_close || evidence.score == most)
        });
    let judged = close.map(|(index, (edition, evidence))| {
        let errors = edition.map_or(0, |it| it.grammar.errors(text).min(TELLING as usize) as i64);
        (
            index,
            Marked {
                edition,
                evidence,
                errors,
            },
        )
    });
    let (index, marked) = judged.min_by_key(|(_, it)| ERROR * it.errors - it.evidence.score)?;
    (index > 0).then_some(marked)
}

impl Marked {
    /// Whether it is more than prose or another language's code with a mark in it.
    fn is_convincing(&self, text: &str, has_rival: bool) -> bool {
        let Evidence {
            score,
            strongest,
            has_opening,
        } = self.evidence;
        match strongest {
            _ if is_foreign(text) => has_opening && strongest == Some(Weight::Frame),
            Some(Weight::Frame | Weight::Proof) => true,
            _ if has_rival => false,
            Some(Weight::Telling) => true,
            Some(Weight::Word) => has_opening || self.errors <= score / 8,
            Some(Weight::Opening) | None => false,
        }
    }
}

fn is_foreign(text: &str) -> bool {
    text.lines()
        .any(|line| FOREIGN_STARTS.iter().any(|start| line.starts_with(start)))
}

/// The language with the most words in their right places and the fewest errors, and its evidence.
/// One edition stands for all that share its extension.
fn best(text: &str) -> Option<(&'static Language, i64)> {
    let is_foreign = is_foreign(text);
    let is_first = |language: &&Language| {
        language
            .editions()
            .next()
            .is_some_and(|it| it.id == language.id)
    };
    let scored = LANGUAGES
        .into_iter()
        .filter(is_first)
        .filter_map(|language| {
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
                .then_some((2 * evidence - errors.min(TELLING), (language, evidence)))
        });
    scored
        .rev()
        .max_by_key(|&(score, _)| score)
        .map(|(_, found)| found)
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
