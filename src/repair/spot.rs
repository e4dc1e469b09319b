//! An error, and the tokens around it.

use std::ops::Range;

use rowan::{TextRange, TextSize, WalkEvent};

use crate::compile::Program;
use crate::source::{Class, Diagnostic};
use crate::syntax::ast::{self, Node};
use crate::syntax::{Kind, Lexicon, SyntaxNode, Token, lex};

/// Stands for a name or a value that is missing. No error is reported of it.
pub const HOLE: &str = "_missing_";
/// A longer word is not looked into.
pub const LONGEST_WORD: usize = 64;
/// A mistake is looked for this many tokens before the error at most, and this many after.
const BEHIND: usize = 30;
const AHEAD: usize = 3;

pub struct Spot<'a> {
    pub program: &'a Program,
    pub error: &'a Diagnostic,
    pub text: &'a str,
    pub lexicon: &'static Lexicon,
    /// The program's tokens, with no trivia.
    pub tokens: Vec<Token>,
    /// The first token that is at or after the error.
    pub index: usize,
    /// The tokens that may be at fault.
    pub suspects: Range<usize>,
}

pub fn is_real_error(diagnostic: &Diagnostic, program: &Program) -> bool {
    let is_on_hole = &program.source.text()[diagnostic.range] == HOLE;
    diagnostic.is_error() && !(is_on_hole && diagnostic.class == Class::Meaning)
}

/// The names of the program's variables and functions.
pub fn declared_names(program: &Program) -> impl Iterator<Item = &str> {
    let variables = program.variables.iter().map(|it| it.name.as_str());
    // The first function is the main program.
    let functions = program.functions.iter().skip(1).map(|it| it.name.as_str());
    // A broken declaration may have no name.
    variables
        .chain(functions.flat_map(|name| name.split(':')))
        .filter(|name| !name.is_empty())
}

impl<'a> Spot<'a> {
    pub fn new(program: &'a Program, error: &'a Diagnostic) -> Spot<'a> {
        let (text, lexicon) = (program.source.text(), &program.language.grammar.lexicon);
        let tokens = lex(text, lexicon).code();
        let index = tokens.partition_point(|token| token.range.end() <= error.range.start());
        let last = tokens
            .partition_point(|token| token.range.start() < error.range.end())
            .max(index);
        // The parser may notice a mistake only at the first token of the next line.
        let from = if error.class == Class::Meaning {
            index
        } else {
            index.saturating_sub(1)
        };
        let earliest = from.saturating_sub(BEHIND);
        let start = (earliest..=from).rfind(|&at| tokens.get(at).is_some_and(|it| it.starts_line));
        let suspects =
            start.unwrap_or(earliest)..(last.min(index + BEHIND) + AHEAD).min(tokens.len());
        Spot {
            program,
            error,
            text,
            lexicon,
            tokens,
            index,
            suspects,
        }
    }

    pub fn kind(&self, index: usize) -> Kind {
        self.tokens.get(index).map_or(Kind::Eof, |token| token.kind)
    }

    /// Empty past the end.
    pub fn word(&self, index: usize) -> &'a str {
        self.tokens
            .get(index)
            .map_or("", |token| &self.text[token.range])
    }

    pub fn starts_line(&self, index: usize) -> bool {
        self.tokens.get(index).is_none_or(|token| token.starts_line)
    }

    /// The text of these tokens, of which there must be some.
    pub fn range(&self, tokens: Range<usize>) -> TextRange {
        self.tokens[tokens.start]
            .range
            .cover(self.tokens[tokens.end - 1].range)
    }

    pub fn range_of_suspects(&self) -> TextRange {
        if self.suspects.is_empty() {
            self.error.range
        } else {
            self.range(self.suspects.clone())
        }
    }

    /// Where the token before this one ends.
    pub fn end_before(&self, index: usize) -> TextSize {
        index
            .checked_sub(1)
            .map_or(0.into(), |before| self.tokens[before].range.end())
    }

    pub fn rest(&self, index: usize) -> &str {
        &self.text[self.tokens[index].range.start().into()..]
    }

    /// The tokens from `index` on that spell `phrase`, with no space between them.
    pub fn spelling(&self, index: usize, phrase: &str) -> Option<Range<usize>> {
        let end = self.tokens[index].range.start() + TextSize::of(phrase);
        let after = self.index_at(end);
        (self.rest(index).starts_with(phrase) && self.end_before(after) == end)
            .then_some(index..after)
    }

    pub fn line_end(&self, index: usize) -> TextSize {
        let source = &self.program.source;
        source
            .line_range(source.line_of(self.tokens[index].range.start()))
            .end()
    }

    pub fn index_at(&self, at: TextSize) -> usize {
        self.tokens.partition_point(|token| token.range.end() <= at)
    }

    /// The bracket that closes the one at `index`, by plain counting.
    pub fn partner(&self, index: usize) -> Option<usize> {
        let opener = self.kind(index);
        let closer = if opener == Kind::LParen {
            Kind::RParen
        } else {
            Kind::BlockClose
        };
        let mut depth = 0;
        (index..self.tokens.len()).find(|&at| {
            depth += i32::from(self.kind(at) == opener) - i32::from(self.kind(at) == closer);
            depth == 0
        })
    }

    pub fn is_declared(&self, word: &str) -> bool {
        declared_names(self.program).any(|name| self.lexicon.same_word(name, word))
    }

    /// Whether the token at `index` is a name that nothing declares.
    pub fn is_unknown(&self, index: usize) -> bool {
        self.kind(index) == Kind::Name && !self.is_declared(self.word(index))
    }

    /// The indexes of the tokens that spell `word`.
    pub fn uses(&self, word: &str) -> Vec<usize> {
        (0..self.tokens.len())
            .filter(|&at| self.lexicon.same_word(self.word(at), word))
            .collect()
    }

    /// Whether the language has this word, or the program uses it.
    pub fn is_known(&self, word: &str) -> bool {
        self.lexicon.has_word(word) || !self.uses(word).is_empty()
    }

    /// The indexes of the tokens that a trial must parse: those of `kept`, and all that give the
    /// program its shape. Sound statements elsewhere change nothing, and are left out.
    pub fn outline(&self, kept: TextRange) -> Vec<usize> {
        let (mut indexes, mut next) = (Vec::new(), 0);
        let mut walk = self.program.root.preorder();
        while let Some(event) = walk.next() {
            let WalkEvent::Enter(node) = event else {
                continue;
            };
            if node.text_range().intersect(kept).is_none() && self.is_sound_statement(&node) {
                let range = node.text_range();
                indexes.extend(next..self.index_at(range.start()).max(next));
                next = self.index_at(range.end());
                // In the grid language, a separator may follow it.
                next += usize::from(self.kind(next).is_terminator());
                walk.skip_subtree();
            }
        }
        indexes.extend(next..self.tokens.len());
        indexes
    }

    fn is_sound_statement(&self, node: &SyntaxNode) -> bool {
        let starts_line = |at| self.starts_line(self.index_at(at));
        let is_in_list = node.parent().is_some_and(|parent| {
            parent.kind() == Kind::Root
                || parent.kind() == Kind::Block && parent.text_range() != node.text_range()
        });
        is_in_list
            && ast::Stmt::cast(node.clone()).is_some()
            && !matches!(node.kind(), Kind::Main | Kind::Block)
            && starts_line(node.text_range().start())
            && node.descendants().all(|inner| !inner.kind().is_flaw())
    }
}
