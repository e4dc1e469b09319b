use crate::lang::common::{self, terminated, up_to_keyword};
use crate::syntax::Kind::*;
use crate::syntax::Parser;

pub fn function(p: &mut Parser<'_>) -> bool {
    let lacks_type = p.at(Name) && p.nth(1) == LParen && !p.in_block() && p.is_ahead(EndFuncKw);
    let is_function = common::at_typed_function(p) || lacks_type;
    if is_function {
        let body = p.body(EndFuncKw).named_by_next();
        p.node(Function, |p| {
            common::function_header(p);
            common::end_header(p);
            p.keyword_block(body, false);
        });
    }
    is_function
}

pub fn statement(p: &mut Parser<'_>) {
    match p.current() {
        IfKw => common::keyword_if(p),
        WhileKw => up_to_keyword(p, While, EndWhileKw, common::while_header),
        ForKw => up_to_keyword(p, For, EndForKw, |p| {
            common::for_header(p, for_start, for_update)
        }),
        ReturnKw => terminated(p, Return, Semi, common::return_value),
        _ if common::at_typed_function(p) => common::misplaced_function(p, function),
        _ if common::at_declaration(p) => terminated(p, Declaration, Semi, declaration),
        Name | Builtin => terminated(p, ExprStmt, Semi, |p| {
            if !common::call(p) {
                assignment(p);
            }
        }),
        _ => common::stray_statement(p, Semi),
    }
}

fn declaration(p: &mut Parser<'_>) {
    common::declaration(p);
    while p.eat(Comma) {
        common::declarator(p, false);
    }
}

fn assignment(p: &mut Parser<'_>) {
    common::assignment(p, &[Eq, PlusEq, MinusEq, StarEq, SlashEq, PercentEq]);
}

fn for_start(p: &mut Parser<'_>) {
    if common::at_declaration(p) {
        p.node(Declaration, declaration)
    } else {
        assignment(p)
    }
}

fn for_update(p: &mut Parser<'_>) {
    if !p.at(RParen) {
        assignment(p);
    }
}
