//! The table from which a language's tokens are cut.

use std::borrow::Cow;

use super::Kind;
use crate::source::typography;

#[derive(Clone, Copy)]
pub struct Lexicon {
    /// Reserved words and symbols. The first entry of a kind is the one that messages recommend.
    pub spellings: &'static [(&'static str, Kind)],
    /// Spellings that the report does not have, but which work with a warning.
    pub tolerated: &'static [(&'static str, Kind)],
    /// The kind of a word that the language's built-ins reserve.
    pub reserved: fn(&Lexicon, &str) -> Option<Kind>,
    /// Keywords that may have spaces inside them, as text copied from a PDF does.
    pub splittable: &'static [&'static str],
    /// Whether one of those may stand after these three tokens and before this text.
    /// Elsewhere, `i f` is two names.
    pub allows_split: fn([Kind; 3], &str) -> bool,
    /// Whether a name that looks like a misspelt keyword is read as one, unless it is declared.
    /// Declarations must then start with a type or a keyword, for the lexer to know them.
    pub guesses_keywords: bool,
    /// The first is the one that messages recommend.
    pub line_comments: &'static [&'static str],
    /// The report has no comments, so one gets a warning.
    pub comments_are_tolerated: bool,
    pub block_comment: Option<(&'static str, &'static str)>,
    pub case_sensitive: bool,
    /// Characters allowed in a name besides letters, digits and `_`.
    pub name_extras: &'static [char],
    /// Signs allowed in a name, but not at its start.
    pub name_signs: &'static [char],
    /// Whether spaces beside those signs only get a warning, and do not end the name.
    pub spaced_signs: bool,
    /// What a built-in's fixed words begin with, as in `#north`.
    pub sigil: Option<char>,
    pub numbers: Numbers,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Numbers {
    /// `1` and `1.5`.
    DigitsFirst,
    /// `.5` too.
    PointFirst,
}

impl Lexicon {
    /// What most languages share; each overrides the rest.
    pub const PLAIN: Lexicon = Lexicon {
        spellings: &[],
        tolerated: &[],
        reserved: |_, _| None,
        splittable: &[],
        allows_split: |_, _| true,
        guesses_keywords: true,
        line_comments: &["#"],
        comments_are_tolerated: false,
        block_comment: None,
        case_sensitive: true,
        name_extras: &[],
        name_signs: &[],
        spaced_signs: true,
        sigil: None,
        numbers: Numbers::DigitsFirst,
    };

    /// Symbols that mean the same everywhere.
    /// A grammar that has no use for one says so in its own words.
    #[rustfmt::skip]
    pub const COMMON: &'static [(&'static str, Kind)] = &[
        ("(", Kind::LParen), (")", Kind::RParen), (",", Kind::Comma), (";", Kind::Semi), (".", Kind::Dot),
        (":", Kind::Colon), ("+", Kind::Plus), ("-", Kind::Minus), ("*", Kind::Star), ("/", Kind::Slash),
        ("%", Kind::Percent), ("^", Kind::Caret),
        ("=", Kind::Eq), ("+=", Kind::PlusEq), ("-=", Kind::MinusEq), ("*=", Kind::StarEq),
        ("/=", Kind::SlashEq), ("%=", Kind::PercentEq), ("^=", Kind::CaretEq),
        ("<", Kind::Lt), ("<=", Kind::LtEq), (">", Kind::Gt), (">=", Kind::GtEq),
    ];

    pub fn spelling(&self, kind: Kind) -> Option<&'static str> {
        let all = [self.spellings, Lexicon::COMMON, self.tolerated];
        all.into_iter()
            .flatten()
            .find(|entry| entry.1 == kind)
            .map(|entry| entry.0)
    }

    /// Whether a word is one of the language's own, or one that it tolerates.
    pub fn has_word(&self, word: &str) -> bool {
        let mut keywords = self.spellings.iter().chain(self.tolerated);
        keywords.any(|it| self.same_word(it.0, word)) || (self.reserved)(self, word).is_some()
    }

    /// A fixed word as this language writes it.
    pub fn with_sigil(&self, word: &str) -> String {
        self.sigil.into_iter().chain(word.chars()).collect()
    }

    /// `None` if `word` lacks the sigil that this language has.
    pub fn without_sigil<'a>(&self, word: &'a str) -> Option<&'a str> {
        self.sigil
            .map_or(Some(word), |sigil| word.strip_prefix(sigil))
    }

    pub fn same_word(&self, one: &str, other: &str) -> bool {
        if self.case_sensitive {
            one == other
        } else {
            one.eq_ignore_ascii_case(other)
        }
    }

    /// The form in which two spellings of one name are equal.
    pub fn canonical(&self, name: &str) -> String {
        let name = unspaced(name);
        if self.case_sensitive {
            name.into_owned()
        } else {
            name.to_lowercase()
        }
    }
}

/// A word as it was typed, before a PDF changed its signs and put spaces in it.
pub fn unspaced(word: &str) -> Cow<'_, str> {
    match typography::plain(word) {
        word if word.contains([' ', '\t']) => word.replace([' ', '\t'], "").into(),
        word => word,
    }
}
