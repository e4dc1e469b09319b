//! Where a statement ends, and how to go on after one that is broken.

use crate::source::{Class, Diagnostic, TextEdit};
use crate::syntax::{Kind, Parser};

/// A statement of `kind`, with the `.` or `;` that ends it.
pub fn terminated(
    p: &mut Parser<'_>,
    kind: Kind,
    terminator: Kind,
    content: impl FnOnce(&mut Parser<'_>),
) {
    p.node(kind, |p| {
        content(p);
        if p.eat(terminator) {
            return;
        }
        let wanted = p.spelling(terminator);
        let next = p.current();
        if !p.is_recovering() && next.is_terminator() && p.nth(1) != terminator {
            let message = format!(
                "a statement ends with `{wanted}` in this language, not `{}`",
                p.spelling(next)
            );
            let range = p.token(0).range;
            p.gap(Diagnostic::error(range, message).with_fix([TextEdit::replace(range, wanted)]));
            return p.bump();
        }
        if !p.is_recovering()
            && (at_boundary(p) || next == Kind::Builtin || next.is_type() || p.at_assignment())
        {
            return missing_terminator(p, wanted, "at the end of this statement");
        }
        p.unexpected(&format!("`{wanted}`"));
        recover(p, terminator);
    });
}

pub fn missing_terminator(p: &mut Parser<'_>, sign: &str, place: &str) {
    let at = p.after_previous();
    let error =
        Diagnostic::error(at, format!("missing `{sign}` {place}")).of_class(Class::Unexpected);
    p.gap(error.with_fix([TextEdit::replace(at, sign)]));
}

/// Skips the rest of a broken statement.
pub fn recover(p: &mut Parser<'_>, terminator: Kind) {
    p.skip_while(|p| !at_boundary(p) && !p.at(terminator) && !p.at(Kind::BlockOpen));
    if p.at(Kind::BlockOpen) {
        p.nested(Parser::bracketed_block);
    } else {
        p.eat(terminator);
    }
}

/// Whether another statement, or the end of a block, most likely comes next.
pub fn at_boundary(p: &Parser<'_>) -> bool {
    use Kind::*;
    let kind = p.current();
    let could_start = matches!(kind, Name | Builtin | Sensor)
        || kind.is_increment()
        || kind.is_keyword() && !kind.is_literal();
    kind.is_closer()
        || matches!(
            kind,
            Eof | IfKw
                | ElifKw
                | ElseKw
                | WhileKw
                | ForKw
                | RepeatKw
                | ReturnKw
                | BeginKw
                | FuncKw
                | CommandKw
        )
        || p.at_line_start() && could_start
}

pub fn stray_statement(p: &mut Parser<'_>, terminator: Kind) {
    let is_else = p.at(Kind::ElseKw);
    p.stray("a statement", |p| {
        let after_end = p
            .previous()
            .is_some_and(|previous| previous.kind == terminator);
        !at_boundary(p) && !after_end && !p.at(Kind::BlockOpen)
    });
    if p.at(Kind::BlockOpen) && (is_else || !p.at_line_start()) {
        p.node(Kind::Error, Parser::bracketed_block);
    }
}

/// Skips what is left of a broken header, so that it is not taken for the body.
pub fn end_header(p: &mut Parser<'_>) {
    if p.is_recovering() {
        p.skip_while(|p| !p.at_line_start() && !p.at(Kind::BlockOpen) && !p.current().is_closer());
    }
}
