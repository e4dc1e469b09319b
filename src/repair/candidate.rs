//! An edit that might repair an error, and how likely such a mistake is.

use std::ops::Range;

use rowan::{TextRange, TextSize};

use super::spot::Spot;
use crate::compile::Program;
use crate::source::{Fix, TextEdit};
use crate::syntax::{Kind, SyntaxToken, Token};

/// How unlikely something is. A repair's is added to that of what it leaves wrong.
pub type Cost = u32;

/// A known habit. It explains more than an edit of one token that has the same result.
pub const HABIT: Cost = 1;
/// One explanation is all there is: a token twice, or a word with one wrong letter.
pub const EVIDENT: Cost = 2;
/// One sign is missing, or one too many.
pub const PLAIN: Cost = 5;

/// How much good a candidate must do.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Likelihood {
    /// It must leave no more errors, since it may uncover one that was hidden.
    Evident,
    /// It must leave fewer.
    Likely,
    /// It must leave fewer, and uncover no error of meaning.
    FarFetched,
}

impl Likelihood {
    fn of(cost: Cost) -> Likelihood {
        match cost {
            ..=EVIDENT => Likelihood::Evident,
            _ => Likelihood::Likely,
        }
    }
}

pub struct Candidate {
    pub fix: Fix,
    pub cost: Cost,
    pub likelihood: Likelihood,
    pub change: Change,
    /// The same edit of the tokens, for a quick trial. Without one, it gets a full check at once.
    pub splice: Option<Splice>,
}

pub struct Splice {
    pub old: Range<usize>,
    pub new: Vec<Token>,
}

/// What a candidate does, for its message. Each number is the index of a token.
pub enum Change {
    /// The error's own fix, which its message names.
    Own,
    Insert {
        before: usize,
        kind: Kind,
        word: String,
    },
    /// Something is missing that cannot be known.
    Invent {
        before: usize,
        what: &'static str,
    },
    Delete(usize),
    Duplicate(usize),
    Swap(Range<usize>),
    Respell {
        at: usize,
        kind: Kind,
        word: String,
    },
    Replace {
        at: usize,
        kind: Kind,
    },
    /// It has its words already.
    Habit {
        range: TextRange,
        message: String,
    },
}

impl Candidate {
    pub fn new(change: Change, cost: Cost, edits: impl IntoIterator<Item = TextEdit>) -> Candidate {
        Candidate {
            fix: Fix::new(edits),
            cost,
            likelihood: Likelihood::of(cost),
            change,
            splice: None,
        }
    }

    pub fn habit(
        range: TextRange,
        message: String,
        edits: impl IntoIterator<Item = TextEdit>,
    ) -> Candidate {
        Candidate::new(Change::Habit { range, message }, HABIT, edits)
    }

    pub fn splicing(self, old: Range<usize>, new: Vec<Token>) -> Candidate {
        Candidate {
            splice: Some(Splice { old, new }),
            ..self
        }
    }

    /// The last token that its first edit has written.
    pub fn new_token(&self, repaired: &Program) -> Option<SyntaxToken> {
        let edit = self.fix.edits.first()?;
        let end = edit.range.start() + TextSize::of(edit.text.trim_end());
        repaired.root.token_at_offset(end).left_biased()
    }

    pub fn costing(self, cost: Cost) -> Candidate {
        Candidate {
            cost,
            likelihood: Likelihood::of(cost),
            ..self
        }
    }

    pub fn far_fetched_if(mut self, is_so: bool) -> Candidate {
        if is_so {
            self.likelihood = Likelihood::FarFetched;
        }
        self
    }

    /// The text that it explains as a habit, if nothing else could explain that.
    pub fn evident_habit(&self) -> Option<TextRange> {
        match self.change {
            Change::Habit { range, .. } if self.cost <= HABIT => Some(range),
            _ => None,
        }
    }
}

impl Spot<'_> {
    /// The candidate that puts a token of `kind` in the place of another.
    pub fn substitution(&self, at: usize, kind: Kind, cost: Cost) -> Option<Candidate> {
        let word = self.lexicon.spelling(kind)?;
        if word == self.word(at) {
            return None;
        }
        let edit = self.replacement(self.tokens[at].range, word);
        let candidate = Candidate::new(Change::Replace { at, kind }, cost, [edit]);
        Some(candidate.splicing(at..at + 1, vec![self.tokens[at].as_kind(kind)]))
    }
}
