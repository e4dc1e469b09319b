//! Statements with no body: calls, assignments and `return`.

use crate::source::{Diagnostic, TextEdit};
use crate::syntax::{Kind, Parser};

/// `f(a, b)`, if that comes next.
pub fn call(p: &mut Parser<'_>) -> bool {
    let is_call =
        p.at(Kind::Builtin) || p.at(Kind::Name) && p.nth(1) == Kind::LParen && p.continues(1);
    if is_call {
        p.node(Kind::Call, |p| {
            p.bump();
            arguments(p);
        });
    }
    is_call
}

pub fn arguments(p: &mut Parser<'_>) {
    p.node(Kind::ArgList, |p| {
        p.list_in_brackets("a value", |p| p.expression())
    });
}

/// `print x`: a call with one argument and no brackets.
pub fn command(p: &mut Parser<'_>) {
    p.node(Kind::Call, |p| {
        p.bump();
        if p.continues(0) {
            p.node(Kind::ArgList, Parser::expression)
        } else {
            p.missing("a value")
        }
    });
}

/// An assignment with one of `operators`. Any other gets an error that shows the long form.
pub fn assignment(p: &mut Parser<'_>, operators: &[Kind]) {
    let (target, operator) = (p.text_of(p.token(0)), p.token(1));
    let doubled = matches!(operator.kind, Kind::Plus | Kind::Minus) && p.nth(2) == operator.kind;
    if let Some(long) = operator
        .kind
        .arithmetic()
        .filter(|_| p.at_assignment() && !operators.contains(&operator.kind))
    {
        let (short, long) = (p.text_of(operator), p.spelling(long));
        let message =
            format!("this language has no `{short}`; write `{target} = {target} {long} ...`");
        // A longer right side might need brackets.
        let is_plain = matches!(p.nth(3), Kind::Semi | Kind::Dot | Kind::RParen);
        let fix = is_plain.then(|| TextEdit::replace(operator.range, format!("= {target} {long}")));
        p.error(Diagnostic::error(operator.range, message).with_fix(fix));
    }
    if p.at_assignment() {
        p.assignment();
    } else if !matches!(p.current(), Kind::Name | Kind::Sensor) {
        p.missing("an assignment");
    } else if doubled {
        let sign = p.text_of(operator);
        let message =
            format!("this language has no `{sign}{sign}`; write `{target} = {target} {sign} 1`");
        let signs = operator.range.cover(p.token(2).range);
        p.error(
            Diagnostic::error(signs, message)
                .with_fix([TextEdit::replace(signs, format!(" = {target} {sign} 1"))]),
        );
        p.node(Kind::NameRef, Parser::bump);
    } else {
        p.node(Kind::NameRef, Parser::bump);
        p.missing("`=` or `(`");
    }
}

pub fn return_value(p: &mut Parser<'_>) {
    p.bump();
    if p.at_expression() && p.continues(0) {
        p.expression();
    }
}
