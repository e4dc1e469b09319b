use crate::lang::common::{self, bracketed};
use crate::syntax::Kind::{self, *};
use crate::syntax::Parser;

pub fn statement(p: &mut Parser<'_>) {
    match p.current() {
        Semi => p.bump(),
        IfKw => common::bracketed_if(p),
        WhileKw => bracketed(p, While, common::while_header),
        ForKw => bracketed(p, For, |p| common::for_header(p, for_start, for_update)),
        ReturnKw => simple(p, Return, common::return_value),
        CommandKw => simple(p, ExprStmt, common::command),
        _ if common::at_typed_function(p) => bracketed(p, Function, common::function_header),
        _ if common::at_declaration(p) => simple(p, Declaration, common::single_declaration),
        _ if p.at_assignment() => simple(p, ExprStmt, |p| p.assignment()),
        _ if p.at_expression() => simple(p, ExprStmt, |p| p.expression()),
        _ => common::stray_statement(p, Semi),
    }
}

/// Nothing has to end a statement, so what follows on its line must be able to start one.
fn simple(p: &mut Parser<'_>, kind: Kind, content: impl FnOnce(&mut Parser<'_>)) {
    p.node(kind, |p| {
        content(p);
        let starts_another =
            common::at_boundary(p) || common::at_declaration(p) || p.at_expression();
        if !p.at_line_start() && !p.at(Semi) && !starts_another {
            p.unexpected("the end of the statement");
        }
        if p.is_recovering() {
            common::recover(p, Semi);
        }
    });
}

fn for_start(p: &mut Parser<'_>) {
    let mut more = !p.at(Semi);
    while more {
        if common::at_declaration(p) {
            p.node(Declaration, common::declaration)
        } else {
            assignment(p)
        }
        more = p.eat(Comma);
    }
}

fn for_update(p: &mut Parser<'_>) {
    if p.at_increment() {
        p.increment();
    } else if !p.at(RParen) {
        assignment(p);
    }
}

fn assignment(p: &mut Parser<'_>) {
    common::assignment(
        p,
        &[Eq, PlusEq, MinusEq, StarEq, SlashEq, PercentEq, CaretEq],
    );
}
