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
    pub indent: u16,
    pub(super) flaw: Option<Flaw>,
}

/// A mistake inside one token. The parser reports it, so that it belongs to a statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Flaw {
    Unclosed,
    /// The token is read as if it had this spelling.
    Misspelt(&'static str),
    /// It is another language's word for this one.
    Foreign(&'static str),
}

impl Tokens {
    /// Those that are not trivia.
    pub fn code(&self) -> Vec<Token> {
        self.list
            .iter()
            .copied()
            .filter(|token| !token.kind.is_trivia())
            .collect()
    }
}

impl Token {
    /// A sound token of another kind, in this one's place.
    pub fn as_kind(self, kind: Kind) -> Token {
        Token {
            kind,
            flaw: None,
            ..self
        }
    }

    /// Whether it is a string, a character or a comment with no end.
    pub fn is_unclosed(self) -> bool {
        self.flaw == Some(Flaw::Unclosed)
    }
}
