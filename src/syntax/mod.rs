//! The lossless tree: its kinds, typed views of it, and the toolkit that grammars are written with.
//! It knows no one grammar.

pub mod ast;
mod blocks;
mod expr;
mod kind;
mod lexer;
mod lexicon;
mod listing;
mod parser;
mod repair;

pub use self::expr::{Associativity, Operators};
pub use self::kind::{Kind, SyntaxNode, SyntaxToken};
pub use self::lexer::{Token, Tokens, lex};
pub use self::lexicon::{Lexicon, Numbers};
pub use self::parser::{Grammar, Parse, Parser};
