//! Conditions, loops and `if`, with bodies in brackets or up to a keyword.

use super::recovery::end_header;
use crate::source::{Diagnostic, TextEdit};
use crate::syntax::{Kind, Parser};

pub type Production = fn(&mut Parser<'_>);

pub fn condition(p: &mut Parser<'_>) {
    p.in_brackets(|p| p.node(Kind::Condition, Parser::expression));
    end_header(p);
}

/// `for (start; condition; update)`.
pub fn for_header(p: &mut Parser<'_>, start: Production, update: Production) {
    p.bump();
    p.in_brackets(|p| {
        p.node(Kind::ForStart, start);
        if p.expect(Kind::Semi) {
            p.node(Kind::Condition, Parser::expression);
        }
        if !p.is_recovering() && p.expect(Kind::Semi) {
            p.node(Kind::ForUpdate, update);
        }
    });
    end_header(p);
}

/// `if ... elif ... else ... endif`.
pub fn keyword_if(p: &mut Parser<'_>) {
    let body = p.body(Kind::EndIfKw);
    p.node(Kind::If, |p| {
        let mut arm_follows = true;
        while arm_follows {
            p.node(Kind::Arm, |p| {
                p.synchronise();
                let is_else = p.at(Kind::ElseKw);
                let keyword = p.token(0).range;
                p.bump();
                // Unless it has an `endif` of its own, an `if` beside `else` was meant as one more
                // arm.
                let else_if = is_else
                    && p.at(Kind::IfKw)
                    && !p.at_line_start()
                    && p.spare_closers(Kind::EndIfKw) < 1;
                if else_if {
                    let message = format!(
                        "write `{}`: `else if` would need an `endif` of its own",
                        p.spelling(Kind::ElifKw)
                    );
                    let both = keyword.cover(p.token(0).range);
                    p.gap(
                        Diagnostic::error(both, message)
                            .with_fix([TextEdit::replace(both, p.spelling(Kind::ElifKw))]),
                    );
                    p.bump();
                }
                if !is_else || else_if {
                    condition(p);
                }
                arm_follows = p.keyword_block(body, !is_else || else_if);
            });
        }
    });
}

/// A loop or a function whose body runs up to `closer`.
pub fn up_to_keyword(
    p: &mut Parser<'_>,
    kind: Kind,
    closer: Kind,
    header: impl FnOnce(&mut Parser<'_>),
) {
    let body = p.body(closer);
    p.node(kind, |p| {
        header(p);
        p.keyword_block(body, false);
    });
}

pub fn while_header(p: &mut Parser<'_>) {
    p.bump();
    condition(p);
}

/// `if`, with each body in brackets.
pub fn bracketed_if(p: &mut Parser<'_>) {
    p.node(Kind::If, |p| {
        let (mut is_last, mut else_ifs) = (false, Vec::new());
        while !is_last {
            p.node(Kind::Arm, |p| {
                p.synchronise();
                let keyword = p.token(0).range;
                if p.eat(Kind::ElseKw) && p.at(Kind::IfKw) {
                    else_ifs.push((keyword, p.token(0)));
                }
                let is_tested = p.at(Kind::IfKw);
                if is_tested {
                    p.bump();
                    condition(p);
                }
                p.bracketed_block();
                is_last = !is_tested || !p.at(Kind::ElseKw);
            });
        }
        let [open, close] = [Kind::BlockOpen, Kind::BlockClose].map(|kind| p.spelling(kind));
        for (keyword, first) in else_ifs {
            p.warn(
                keyword.cover(first.range),
                "`else if` works, but this language puts the second `if` inside the `else` block",
                TextEdit::wrap(p.since(first), &format!("{open} "), &format!(" {close}")),
            );
        }
    });
}

/// A loop or a function whose body is in brackets.
pub fn bracketed(p: &mut Parser<'_>, kind: Kind, header: impl FnOnce(&mut Parser<'_>)) {
    p.node(kind, |p| {
        header(p);
        end_header(p);
        p.bracketed_block();
    });
}
