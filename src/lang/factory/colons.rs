//! Productions of the editions that put a colon after each keyword.

use super::productions::{else_arm, missing_else};
use crate::lang::common::Production;
use crate::source::{Diagnostic, TextEdit};
use crate::syntax::Kind::*;
use crate::syntax::{Kind, Parser};

/// The next word, and its colon.
pub fn with_colon(p: &mut Parser<'_>) {
    p.bump();
    p.expect(Colon);
}

pub fn expect_with_colon(p: &mut Parser<'_>, keyword: Kind) {
    if p.at(keyword) {
        return with_colon(p);
    }
    let (place, word) = (p.after_previous(), p.spelling(keyword));
    if p.at(BlockOpen) {
        let error = Diagnostic::error(place, format!("missing `{word}:` before this block"));
        p.gap(error.with_fix([TextEdit::insert(place.end(), format!(" {word}:"))]));
    } else {
        p.missing(&format!("`{word}:`"));
    }
}

/// `if: c then: [...] else: [...]`.
pub fn keyword_if(
    p: &mut Parser<'_>,
    condition: Production,
    block: Production,
    else_body: Production,
) {
    p.node(If, |p| {
        p.node(Arm, |p| {
            with_colon(p);
            p.node(Condition, condition);
            expect_with_colon(p, ThenKw);
            block(p);
        });
        let body = |p: &mut Parser<'_>| {
            p.expect(Colon);
            else_body(p);
        };
        if !else_arm(p, body) {
            missing_else(p, "else: [ nop ]");
        }
    });
}

/// What is in the node of `while: c do: [...]`.
pub fn keyword_while(p: &mut Parser<'_>, condition: Production, block: Production) {
    with_colon(p);
    p.node(Condition, condition);
    expect_with_colon(p, DoKw);
    block(p);
}

/// `not: c`.
pub fn keyword_not(p: &mut Parser<'_>, condition: Production) {
    p.node(Unary, |p| {
        with_colon(p);
        p.nested(condition);
    });
}
