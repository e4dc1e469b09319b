use crate::lang::common::{self, bracketed, terminated};
use crate::syntax::Kind::*;
use crate::syntax::Parser;

pub fn statement(p: &mut Parser<'_>) {
    match p.current() {
        IfKw => common::bracketed_if(p),
        WhileKw => bracketed(p, While, common::while_header),
        ForKw => bracketed(p, For, |p| common::for_header(p, for_part, for_part)),
        ReturnKw => terminated(p, Return, Semi, common::return_value),
        CommandKw => terminated(p, ExprStmt, Semi, common::command),
        _ if common::at_typed_function(p) => bracketed(p, Function, common::function_header),
        _ if common::at_declaration(p) => {
            terminated(p, Declaration, Semi, common::single_declaration)
        }
        Name | Builtin => terminated(p, ExprStmt, Semi, |p| {
            if !common::call(p) {
                common::assignment(p, &[Eq]);
            }
        }),
        _ => common::stray_statement(p, Semi),
    }
}

fn for_part(p: &mut Parser<'_>) {
    if common::at_declaration(p) {
        p.node(Declaration, common::initialised_declaration)
    } else {
        common::assignment(p, &[Eq])
    }
}
