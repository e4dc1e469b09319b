//! Warnings that several languages give where a program goes beyond their reports.

use crate::source::{Diagnostic, TextEdit};
use crate::syntax::Kind;
use crate::syntax::ast::{Expr, Node};

/// A warning for an expression where the report allows less.
pub fn only_simple(value: &Expr, is_simple: bool, place: &str) -> Option<Diagnostic> {
    let message =
        format!("this works, but the language allows only a plain value or a variable {place}");
    (!is_simple && !matches!(value, Expr::NameRef(_)))
        .then(|| Diagnostic::warning(value.range(), message))
}

/// Edits that make `0 - x` of `-x`, or of `+x` just `x`.
pub fn as_subtraction(signed: &Expr) -> Vec<TextEdit> {
    let Some(sign) = signed.operator() else {
        return Vec::new();
    };
    let is_operand = signed
        .syntax()
        .parent()
        .is_some_and(|it| matches!(it.kind(), Kind::Binary | Kind::Unary));
    match sign.kind() {
        Kind::Plus => vec![TextEdit::delete(sign.text_range())],
        _ if is_operand => vec![
            TextEdit::replace(sign.text_range(), "(0 - "),
            TextEdit::insert(signed.range().end(), ")"),
        ],
        _ => vec![TextEdit::replace(sign.text_range(), "0 - ")],
    }
}
