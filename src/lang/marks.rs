//! Tells the editions of one language apart by their marks, without lexing the text for each.

use rustc_hash::FxHashMap;

use super::{Calls, Language};
use crate::source::typography::plain;

/// A pattern of words and single signs, in lower case, with spaces between them.
///
/// `a/b` is either one. `ANY` is any word or number, and `LINE` and `START` are the start of a
/// line and of the text. `END` is the end of a line. After `...` comes a pattern that must be
/// somewhere too.
pub type Mark = (Weight, &'static str);

/// How much a mark says.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Weight {
    /// How its programs start, as much other text does.
    Opening,
    /// One of its commands, which a student may also bring to another edition.
    Word,
    /// No other text has it, but for such a habit.
    Telling,
    /// A part of a program's outline.
    Frame,
    /// It outweighs all others.
    Proof,
}

/// What a text has of one language's marks.
#[derive(Clone, Copy, Default)]
pub struct Evidence {
    pub score: i64,
    pub strongest: Option<Weight>,
    pub has_opening: bool,
}

/// A text as words and single signs, as no one language would cut it.
pub struct Pieces<'a> {
    all: Vec<Piece<'a>>,
    places: FxHashMap<&'a str, Vec<usize>>,
}

struct Piece<'a> {
    text: &'a str,
    starts_line: bool,
}

/// The form of a text that [`Pieces::new`] takes.
pub fn folded(text: &str) -> String {
    plain(text).to_ascii_lowercase()
}

impl Weight {
    const fn score(self) -> i64 {
        match self {
            Weight::Word => 4,
            Weight::Telling => 12,
            // A program that starts as one edition's do is in that one, whatever habits it has.
            Weight::Opening => 30,
            Weight::Frame => 60,
            Weight::Proof => 1000,
        }
    }
}

impl Evidence {
    fn with(self, weight: Weight) -> Evidence {
        Evidence {
            score: self.score + weight.score(),
            strongest: self.strongest.max(Some(weight)),
            has_opening: self.has_opening || weight == Weight::Opening,
        }
    }
}

impl<'a> Pieces<'a> {
    pub fn new(folded: &'a str) -> Pieces<'a> {
        let mut pieces = Pieces {
            all: Vec::new(),
            places: FxHashMap::default(),
        };
        for line in folded.lines() {
            // A listing's line number is not the start of the line.
            let mut rest = line
                .trim_start()
                .trim_start_matches(|it: char| it.is_ascii_digit())
                .trim_start();
            let mut starts_line = true;
            while let Some(first) = rest.chars().next() {
                let word = rest
                    .find(|letter| !is_in_word(letter))
                    .unwrap_or(rest.len());
                let (text, after) = rest.split_at(word.max(first.len_utf8()));
                if word > 0 {
                    pieces
                        .places
                        .entry(text)
                        .or_default()
                        .push(pieces.all.len());
                }
                pieces.all.push(Piece { text, starts_line });
                (rest, starts_line) = (after.trim_start(), false);
            }
        }
        pieces
    }

    pub fn evidence(&self, marks: &[Mark]) -> Evidence {
        let found = marks.iter().filter(|(_, pattern)| self.has(pattern));
        found.fold(Evidence::default(), |evidence, &(weight, _)| {
            evidence.with(weight)
        })
    }

    /// Its marks, and each of its built-ins that is written in its own way.
    pub fn evidence_for(&self, language: &Language) -> Evidence {
        let (mut evidence, mut last, mut word) = (self.evidence(language.marks), "", String::new());
        for builtin in language.own_builtins() {
            let first = builtin
                .name
                .split(|letter| !is_in_word(letter))
                .next()
                .unwrap_or_default();
            if std::mem::replace(&mut last, first) == first {
                continue;
            }
            first.clone_into(&mut word);
            word.make_ascii_lowercase();
            let is_call = |&at: &usize| match language.notation.calls {
                Calls::Brackets => matches!(self.text(at + 1), "(" | "?"),
                Calls::Colon | Calls::Keywords => self.text(at + 1) == ":",
                Calls::Prefix => at > 0 && self.text(at - 1) == "(",
            };
            if self.places_of(&word).iter().any(is_call) {
                evidence = evidence.with(Weight::Word);
            }
        }
        evidence
    }

    pub fn has(&self, pattern: &str) -> bool {
        pattern.split(" ... ").all(|pattern| self.has_run(pattern))
    }

    fn has_run(&self, pattern: &str) -> bool {
        if pattern.starts_with("START") {
            return self.matches(0, pattern);
        }
        // Only the places of one of its words need to be tried.
        let mut parts = pattern
            .split(' ')
            .filter(|part| !matches!(*part, "LINE" | "END"))
            .enumerate();
        match parts.find(|(_, part)| part.starts_with(|it: char| it.is_ascii_lowercase())) {
            Some((before, words)) => {
                let mut places = words.split('/').flat_map(|word| self.places_of(word));
                places.any(|&at| at >= before && self.matches(at - before, pattern))
            }
            None => (0..self.all.len()).any(|at| self.matches(at, pattern)),
        }
    }

    fn matches(&self, mut at: usize, pattern: &str) -> bool {
        pattern.split(' ').all(|part| match part {
            "START" => at == 0,
            "LINE" | "END" => self.all.get(at).is_none_or(|piece| piece.starts_line),
            _ => {
                let text = self.text(at);
                at += 1;
                part.split('/')
                    .any(|one| one == text || one == "ANY" && text.starts_with(is_in_word))
            }
        })
    }

    fn places_of(&self, word: &str) -> &[usize] {
        self.places.get(word).map_or(&[], Vec::as_slice)
    }

    /// Empty past the end.
    fn text(&self, at: usize) -> &str {
        self.all.get(at).map_or("", |piece| piece.text)
    }
}

fn is_in_word(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pattern_sees_words_signs_and_lines() {
        let text = folded("1 PROG\n2  go(x,\n y) To:  −");
        let pieces = Pieces::new(&text);
        for pattern in [
            "START prog END",
            "LINE go ( ANY , END",
            "walk/go (",
            ": -",
            "to ... prog",
        ] {
            assert!(pieces.has(pattern), "{pattern}");
        }
        for pattern in [
            "START go",
            "LINE x",
            "go ANY",
            "pro",
            "go END",
            "to ... exec",
            "x x prog",
        ] {
            assert!(!pieces.has(pattern), "{pattern}");
        }
    }
}
