//! What 2F# programs do that the report's grammar does not allow.

use crate::lang::common::{as_subtraction, only_simple};
use crate::source::{Diagnostic, typography};
use crate::syntax::ast::{self, Expr, Node};
use crate::syntax::{Kind, SyntaxNode};

pub fn departure(node: &SyntaxNode) -> Option<Diagnostic> {
    let parent = node.parent()?;
    let is_lower = |letter: char| letter.is_ascii_lowercase() || letter == '_';
    let is_upper = |letter: char| letter.is_ascii_uppercase() || letter == '_';
    match node.kind() {
        Kind::Declarator
            if parent
                .children_with_tokens()
                .any(|child| child.kind() == Kind::ConstKw) =>
        {
            naming(
                node,
                "a constant's name has only capital letters and `_`",
                |name| name.chars().all(is_upper),
            )
        }
        Kind::Declarator | Kind::Param => naming(
            node,
            "a variable's name has only small letters and `_`",
            |name| name.chars().all(is_lower),
        ),
        Kind::Function => naming(
            node,
            "a function's name is one capital letter, then small letters and `_`",
            |name| {
                name.len() > 1 && name.starts_with(is_upper) && name.chars().skip(1).all(is_lower)
            },
        ),
        _ => {
            let expr = Expr::cast(node.clone())?;
            if matches!(expr, Expr::Unary(_)) && !expr.is_signed_literal() {
                return Some(
                    Diagnostic::warning(
                        expr.range(),
                        "this works, but only a number takes a sign: write `0 - x`",
                    )
                    .with_fix(as_subtraction(&expr)),
                );
            }
            ast::Call::cast(parent.parent()?)?.token(|kind| kind == Kind::Builtin)?;
            only_simple(
                &expr,
                expr.is_signed_literal(),
                "as the argument of a built-in",
            )
        }
    }
}

fn naming(node: &SyntaxNode, rule: &str, obeys: impl Fn(&str) -> bool) -> Option<Diagnostic> {
    let name = node
        .children_with_tokens()
        .find(|child| child.kind() == Kind::Name)?
        .into_token()?;
    let message = format!("`{}` works, but in this language {rule}", name.text());
    (!obeys(&typography::plain(name.text())))
        .then(|| Diagnostic::warning(name.text_range(), message))
}
