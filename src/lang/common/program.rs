//! The outline of a program: its functions, and then its main part.

use crate::source::Diagnostic;
use crate::syntax::{Kind, Parser};

/// Whatever `function` takes, then the main program between its two keywords.
pub fn program(p: &mut Parser<'_>, function: fn(&mut Parser<'_>) -> bool) {
    let begin = p.spelling(Kind::BeginKw);
    while !p.at(Kind::BeginKw) {
        p.synchronise();
        if function(p) {
            continue;
        }
        if !p.is_ahead(Kind::BeginKw) {
            break;
        }
        let at_next_item = |p: &Parser<'_>| p.at(Kind::BeginKw) || p.at_top_level_item();
        p.stray(
            &format!("`{begin}`, since statements belong after it"),
            |p| !at_next_item(p),
        );
    }
    p.node(Kind::Main, |p| {
        p.synchronise();
        let body = p.body(Kind::EndKw);
        if p.eat(Kind::BeginKw) {
            p.keyword_block(body, false);
        } else {
            p.gap(Diagnostic::error(
                p.token(0).range,
                format!("the main program must start with `{begin}`"),
            ));
            if p.is_ahead(Kind::EndKw) {
                p.keyword_block(body, false);
            } else {
                p.node(Kind::Block, statements_to_end);
            }
        }
    });
    p.ignore_rest();
}

pub fn statements_to_end(p: &mut Parser<'_>) {
    while !p.at(Kind::Eof) {
        p.statement();
    }
}

/// A function in the middle of a program whose language wants them all before it.
pub fn misplaced_function(p: &mut Parser<'_>, function: fn(&mut Parser<'_>) -> bool) {
    let message = format!(
        "a function is defined before `{}`, outside every other",
        p.spelling(Kind::BeginKw)
    );
    p.gap(Diagnostic::error(p.token(0).range, message));
    function(p);
}
