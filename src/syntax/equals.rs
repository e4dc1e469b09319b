//! `=` where `==` was meant, and the other way round.

use rowan::TextRange;

use super::{Kind, Lexicon};
use crate::source::{Diagnostic, TextEdit};

/// For an `=` at `range`, where a value is compared.
pub fn should_compare(range: TextRange, lexicon: &Lexicon) -> Diagnostic {
    let own = lexicon.spelling(Kind::EqEq).unwrap_or_default();
    let message = format!("`=` stores a value; to compare, write `{own}`");
    Diagnostic::error(range, message).with_fix([TextEdit::replace(range, own)])
}

/// For the comparison `written` at `range`, where a value is stored.
pub fn should_store(range: TextRange, written: &str, lexicon: &Lexicon) -> Diagnostic {
    let own = lexicon.spelling(Kind::Eq).unwrap_or_default();
    let message = format!("`{written}` compares; to store a value, write `{own}`");
    Diagnostic::error(range, message).with_fix([TextEdit::replace(range, own)])
}
