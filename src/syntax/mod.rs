//! The lossless tree: its kinds, typed views of it, and the toolkit that grammars are written with.
//! It knows no one grammar.

pub mod ast;
pub mod equals;
mod foreign;
mod keywords;
mod kind;
mod lexer;
mod lexicon;
mod listing;
mod parser;
mod spelling;
mod token;

pub use self::foreign::{Foreign, Likeness, Meaning};
pub use self::kind::{Kind, SyntaxNode, SyntaxToken};
pub use self::lexer::lex;
pub use self::lexicon::{Lexicon, Numbers, unspaced};
pub use self::parser::{Associativity, Grammar, Operators, Parse, Parser};
pub use self::spelling::Slip;
pub use self::token::{Token, Tokens};
