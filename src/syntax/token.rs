//! What the lexer gives the parser.

use rowan::TextRange;

use super::Kind;
use crate::source::Diagnostic;

pub struct Tokens {
    pub list: Vec<Token>,
    pub warnings: Vec<Diagnostic>,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub range: TextRange,
    /// Whether only trivia stands before the token on its line.
    pub starts_line: bool,
    /// The width of the space before its line's first token.
    pub(super) indent: u16,
    pub(super) flaw: Option<Flaw>,
}

/// A mistake inside one token. The parser reports it, so that it belongs to a statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Flaw {
    Unclosed,
    /// The token is read as if it had this spelling.
    Misspelt(&'static str),
}
