//! Where an operator stands in the tree, and whether other languages would put it there too.

use crate::compile::Program;
use crate::syntax::ast::{Expr, Node, operator_of};
use crate::syntax::{Kind, SyntaxNode, SyntaxToken};
use crate::value::Type;

/// Whether a comparison is a whole condition, or one that `and`, `or` and `not` join to others.
pub fn is_in_condition(operator: &SyntaxToken) -> bool {
    let is_joint = |node: &SyntaxNode| {
        node.kind() == Kind::Paren
            || matches!(operator_of(node), Some(Kind::And | Kind::Or | Kind::Not))
    };
    let outer = operator.parent_ancestors().skip(1).find(|it| !is_joint(it));
    outer.is_some_and(|it| it.kind() == Kind::Condition)
}

pub fn has_number_as_operand(operator: &SyntaxToken, program: &Program) -> bool {
    let is_number = |operand: Expr| match operand.without_brackets() {
        Expr::Literal(literal) => literal
            .token(|kind| matches!(kind, Kind::Int | Kind::Float))
            .is_some(),
        Expr::NameRef(name) => {
            let mut namesakes = program
                .variables
                .iter()
                .filter(|it| name.syntax().text() == it.name.as_str());
            namesakes.all(|it| it.ty != Some(Type::Bool))
        }
        other => operator_of(other.syntax()).and_then(usual_level) > usual_level(Kind::Lt),
    };
    let operands = operator.parent().into_iter().flat_map(|it| it.children());
    operands.filter_map(Expr::cast).any(is_number)
}

/// How tightly an operator between two values binds in C, Java and Python.
fn usual_level(operator: Kind) -> Option<u8> {
    match operator {
        Kind::Or => Some(0),
        Kind::And => Some(1),
        kind if kind.is_comparison() => Some(2),
        Kind::Plus | Kind::Minus => Some(3),
        Kind::Star | Kind::Slash | Kind::Percent => Some(4),
        Kind::Caret => Some(5),
        _ => None,
    }
}

/// Whether an operator, and those around it, have the operands that they would have in any language.
/// Languages differ on
/// `!a == b`, `a < b < c` and `a ** b ** c`. True of a token that is no operator.
pub fn has_usual_grouping(operator: &SyntaxToken) -> bool {
    let holders = operator.parent_ancestors();
    let mut operations = holders.take_while(|it| matches!(it.kind(), Kind::Binary | Kind::Unary));
    operations.all(is_grouped_as_usual)
}

fn is_grouped_as_usual(node: SyntaxNode) -> bool {
    let level_of = |node: &SyntaxNode| match node.kind() {
        Kind::Binary => operator_of(node).and_then(usual_level),
        _ => None,
    };
    let outer = node.parent().as_ref().and_then(level_of);
    let Some(own) = level_of(&node) else {
        let is_one_value = node.children().all(|it| it.kind() != Kind::Binary);
        return is_one_value && outer <= usual_level(Kind::And);
    };
    let is_power = Some(own) == usual_level(Kind::Caret);
    let may_chain = !is_power && Some(own) != usual_level(Kind::Lt);
    // Operators of one level group to the left.
    let binds_tighter = |operand: &SyntaxNode, level: u8, outer: u8| {
        level > outer || level == outer && may_chain && operand.prev_sibling().is_none()
    };
    let is_unary = |node: SyntaxNode| node.kind() == Kind::Unary;
    let meets_unary =
        node.parent().is_some_and(is_unary) || is_power && node.children().any(is_unary);
    outer.is_none_or(|outer| binds_tighter(&node, own, outer))
        && node
            .children()
            .all(|it| level_of(&it).is_none_or(|level| binds_tighter(&it, level, own)))
        && !meets_unary
}
