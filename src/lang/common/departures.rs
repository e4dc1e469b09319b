//! Warnings that several languages give where a program goes beyond their reports.

use crate::source::Diagnostic;
use crate::syntax::ast::{Expr, Node};

/// A warning for an expression where the report allows less.
pub fn only_simple(value: &Expr, is_simple: bool, place: &str) -> Option<Diagnostic> {
    let message =
        format!("this works, but the language allows only a literal or a variable {place}");
    (!is_simple && !matches!(value, Expr::NameRef(_)))
        .then(|| Diagnostic::warning(value.range(), message))
}
