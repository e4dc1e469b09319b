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
/// What an error takes from an edition's score.
const ERROR: i64 = 4;
/// A language whose score is less than this behind the best may be the text's too.
const CLOSE: i64 = 4;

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

#[derive(Clone, Copy)]
pub struct Detected {
    pub language: &'static Language,
    /// Another language that the text may well be in.
    pub rival: Option<&'static Language>,
    /// Whether it has so little of the language that it may be in none.
    pub is_faint: bool,
}

/// A language that has its words in a text.
#[derive(Clone, Copy)]
struct Scored {
    language: &'static Language,
    evidence: i64,
    errors: i64,
}

/// The edition that has the most marks in a text.
#[derive(Clone, Copy)]
struct Marked {
    edition: Result<&'static Language, Undetected>,
    evidence: Evidence,
    errors: i64,
    /// An edition that is nearly as good.
    rival: Option<&'static Language>,
}

pub fn language(
    by_extension: Option<&'static Language>,
    text: &str,
) -> Result<Detected, Undetected> {
    let start = &text[..text.floor_char_boundary(SAMPLE_BYTES)];
    if let Some(usual) = by_extension {
        return match later_edition(usual, start) {
            Some(marked) => marked.detected(None),
            None => Ok(Detected {
                language: usual,
                rival: None,
                is_faint: false,
            }),
        };
    }
    let mut ranked = ranked_languages(start);
    let other = ranked
        .first()
        .filter(|it| it.language.extension != grid::LANGUAGE.extension);
    // `start` and `begin` are telling, but an edition's program may have them as names.
    let telling = other.filter(|it| it.evidence >= TELLING);
    let marked = match telling {
        Some(Scored { errors: 0, .. }) => None,
        _ => later_edition(&grid::LANGUAGE, start),
    };
    let marked = marked.filter(|it| it.is_convincing(start, other.is_some()));
    if let Some(marked) = marked
        && telling.is_none_or(|other| marked.edition.is_ok() && marked.errors < other.errors)
    {
        // Its outline is better evidence than one word, unless that language reads it nearly as well.
        let rival = telling.filter(|other| other.errors - marked.errors < 2);
        return marked.detected(rival.map(|it| it.language));
    }
    // Only a very long opening comment needs more than the start.
    if ranked.is_empty() && start.len() < text.len() {
        ranked = ranked_languages(text);
    }
    let (best, rest) = ranked.split_first().ok_or(Undetected::Unknown)?;
    let close = rest.first().filter(|it| best.score() - it.score() < CLOSE);
    Ok(Detected {
        language: best.language,
        is_faint: best.evidence < TELLING && best.language.extension != grid::LANGUAGE.extension,
        rival: marked
            .and_then(|it| it.edition.ok())
            .or(close.map(|it| it.language)),
    })
}

/// `None` if the text is in `usual`, which wins a tie.
fn later_edition(usual: &'static Language, text: &str) -> Option<Marked> {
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
                rival: None,
            },
        )
    });
    let mut judged: Vec<_> = judged.collect();
    judged.sort_by_key(|(_, it)| -it.score());
    let (&(index, best), rest) = judged.split_first()?;
    let close = rest
        .first()
        .filter(|(_, it)| best.score() - it.score() < CLOSE);
    let rival = close.and_then(|(_, it)| it.edition.ok());
    (index > 0).then_some(Marked { rival, ..best })
}

impl Scored {
    fn score(&self) -> i64 {
        2 * self.evidence - self.errors
    }
}

impl Marked {
    fn score(&self) -> i64 {
        self.evidence.score - ERROR * self.errors
    }

    fn detected(self, rival: Option<&'static Language>) -> Result<Detected, Undetected> {
        Ok(Detected {
            language: self.edition?,
            rival: rival.or(self.rival),
            is_faint: false,
        })
    }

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

/// First comes the language with the most words in their right places and the fewest errors.
/// One edition stands for all that share its extension.
fn ranked_languages(text: &str) -> Vec<Scored> {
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
            (evidence >= TELLING || errors <= evidence / 2).then_some(Scored {
                language,
                evidence,
                errors: errors.min(TELLING),
            })
        });
    let mut ranked: Vec<_> = scored.collect();
    ranked.sort_by_key(|it| -it.score());
    ranked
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
