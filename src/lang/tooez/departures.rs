//! What TooEZ programs do that the report's grammar does not allow.

use crate::lang::common::{as_subtraction, only_simple};
use crate::source::{Diagnostic, TextEdit};
use crate::syntax::ast::{self, Expr, Node, operator_of};
use crate::syntax::{Kind, SyntaxNode};

pub fn departure(node: &SyntaxNode) -> Option<Diagnostic> {
    if let Some(block) = ast::Block::cast(node.clone()) {
        return empty_body(&block);
    }
    let expr = Expr::cast(node.clone())?;
    let parent = node.parent()?;
    let fixed = |message, fix: &[TextEdit]| {
        Some(Diagnostic::warning(expr.range(), message).with_fix(fix.to_vec()))
    };
    let warning = |message| fixed(message, &[]);
    let is_operand = matches!(
        parent.kind(),
        Kind::Binary | Kind::Unary | Kind::Paren | Kind::Condition
    );
    match (&expr, operator_of(node)) {
        (Expr::Unary(_), Some(Kind::Minus)) if !is_constant_in_brackets(&parent) => fixed(
            "this works, but the language writes a negative number as `(-5)`, and has no other minus sign",
            &if expr.is_signed_literal() {
                TextEdit::wrap(expr.range(), "(", ")").into()
            } else {
                as_subtraction(&expr)
            },
        ),
        (Expr::Unary(not), Some(Kind::Not)) if !matches!(not.operand(), Some(Expr::Paren(_))) => {
            fixed(
                "this works, but `~` needs brackets: `~(condition)`",
                &TextEdit::wrap(not.operand()?.range(), "(", ")"),
            )
        }
        _ if is_logical(node)
            && !is_in_condition(node)
            && !parent.ancestors().any(|outer| is_logical(&outer)) =>
        {
            warning(
                "this works, but the language allows a condition only in `if`, `while` and `for`",
            )
        }
        (_, Some(Kind::And | Kind::Or)) if !is_own_bracket(&parent) => fixed(
            "this works, but `/\\` and `\\/` need brackets of their own: `((a /\\ b))`",
            &TextEdit::wrap(expr.range(), "(", ")"),
        ),
        (Expr::Paren(_), _)
            if is_in_condition(node) && is_own_bracket(node) && !holds_junction(node) =>
        {
            let brackets = [node.first_token()?, node.last_token()?]
                .map(|it| TextEdit::delete(it.text_range()));
            fixed(
                "these brackets work, but the language allows them only around `/\\` and `\\/`",
                &brackets,
            )
        }
        _ if parent.kind() == Kind::ArgList => {
            only_simple(&expr, is_constant(&expr), "as an argument")
        }
        _ if parent.kind() == Kind::Return => {
            only_simple(&expr, is_constant(&expr), "after `return`")
        }
        _ if operator_of(&parent).is_some_and(Kind::is_comparison) => {
            only_simple(&expr, is_constant(&expr), "in a comparison")
        }
        (Expr::Call(_), _) if is_operand => warning(
            "this works, but the language allows no call inside a calculation; store its result in a variable first",
        ),
        _ => None,
    }
}

fn empty_body(block: &ast::Block) -> Option<Diagnostic> {
    let before = block
        .syntax()
        .siblings_with_tokens(rowan::Direction::Prev)
        .skip(1);
    let has_comment = before
        .take_while(|piece| piece.kind().is_trivia())
        .any(|piece| piece.kind() == Kind::Comment);
    let is_empty = block.statements().next().is_none() && !has_comment;
    is_empty.then(|| {
        Diagnostic::warning(
            block.range(),
            "this works, but a body needs a statement or a comment",
        )
    })
}

fn is_connective(node: &SyntaxNode) -> bool {
    matches!(operator_of(node), Some(Kind::And | Kind::Or | Kind::Not))
}

fn is_logical(node: &SyntaxNode) -> bool {
    is_connective(node) || operator_of(node).is_some_and(Kind::is_comparison)
}

fn is_in_condition(node: &SyntaxNode) -> bool {
    let mut outer = node.ancestors().skip(1);
    outer
        .find(|outer| outer.kind() != Kind::Paren && !is_connective(outer))
        .is_some_and(|it| it.kind() == Kind::Condition)
}

/// Brackets that do not belong to a `~`.
fn is_own_bracket(node: &SyntaxNode) -> bool {
    node.kind() == Kind::Paren
        && node
            .parent()
            .is_none_or(|parent| operator_of(&parent) != Some(Kind::Not))
}

fn holds_junction(paren: &SyntaxNode) -> bool {
    paren
        .first_child()
        .is_some_and(|inner| matches!(operator_of(&inner), Some(Kind::And | Kind::Or)))
}

fn is_constant(expr: &Expr) -> bool {
    matches!(expr, Expr::Literal(_)) || is_constant_in_brackets(expr.syntax())
}

/// `(-5)`.
fn is_constant_in_brackets(node: &SyntaxNode) -> bool {
    let inner = ast::Paren::cast(node.clone()).and_then(|paren| paren.inner());
    inner.is_some_and(|inner| matches!(inner, Expr::Unary(_)) && inner.is_signed_literal())
}
