use crate::lang::common::{self, Item};
use crate::lang::factory;
use crate::source::Severity;
use crate::syntax::Kind::*;
use crate::syntax::Parser;

pub fn program(p: &mut Parser<'_>) {
    factory::opening_keyword(p);
    if p.at(VarKw) {
        variables(p);
    }
    while !matches!(p.current(), BlockOpen | EndKw | Eof) {
        p.synchronise();
        match p.current() {
            FuncKw => procedure(p),
            VarKw => factory::misplaced(p, "there is one `VAR`, straight after `PROG`", variables),
            // The main block has lost its opener.
            _ if at_instruction(p) && p.spare_closers(BlockClose) > 0 => break,
            _ => p.stray("`PROC` or the main block", |p| {
                !matches!(p.current(), FuncKw | BlockOpen | EndKw)
            }),
        }
    }
    p.synchronise();
    if matches!(p.current(), EndKw | Eof) {
        p.warn(
            p.token(0).range,
            "this works, but a program has a main block before `GORP`",
            [],
        );
    } else {
        block(p);
    }
    p.synchronise();
    if !matches!(p.current(), EndKw | Eof) {
        p.stray("`GORP` after the main block", |p| !p.at(EndKw));
    }
    p.expect(EndKw);
    p.ignore_rest();
}

fn variables(p: &mut Parser<'_>) {
    p.node(NameList, |p| {
        p.bump();
        factory::comma_list(p, factory::variable);
        if !p.expect(Semi) {
            p.skip_while(|p| !p.at_line_start() && !matches!(p.current(), FuncKw | BlockOpen));
        }
    });
}

fn procedure(p: &mut Parser<'_>) {
    p.node(Function, |p| {
        p.bump();
        factory::name(p, Item::Procedure, &[]);
        factory::bracket_parameters(p);
        block(p);
        factory::tolerated_keyword(p, EndFuncKw);
    });
}

fn block(p: &mut Parser<'_>) {
    common::end_header(p);
    factory::warn_if_empty(p, None);
    p.bracketed_block();
}

fn at_instruction(p: &Parser<'_>) -> bool {
    matches!(p.current(), Name | Builtin | IfKw | WhileKw | RepeatKw)
}

pub fn statement(p: &mut Parser<'_>) {
    match p.current() {
        IfKw => p.node(If, |p| {
            p.node(Arm, |p| {
                p.bump();
                test(p);
                block(p);
            });
            factory::else_arm(p, block);
            p.expect(EndIfKw);
        }),
        WhileKw => p.node(While, |p| {
            p.bump();
            test(p);
            p.expect(DoKw);
            block(p);
            p.expect(EndWhileKw);
        }),
        RepeatKw => p.node(Repeat, |p| {
            p.bump();
            factory::value(p);
            block(p);
            p.expect(EndForKw);
        }),
        Name | Builtin => return p.node(ExprStmt, simple),
        FuncKw => {
            return factory::misplaced(
                p,
                "a procedure is defined before the main block, outside every other",
                procedure,
            );
        }
        VarKw => {
            return factory::misplaced(p, "there is one `VAR`, straight after `PROG`", variables);
        }
        _ => return common::stray_statement(p, Semi),
    }
    separator(p, Severity::Warning);
}

fn simple(p: &mut Parser<'_>) {
    if p.at(Name) && p.nth(1) == Eq {
        factory::assignment(p, factory::number);
    } else {
        factory::bracket_call(p, argument);
    }
    separator(p, Severity::Error);
}

fn separator(p: &mut Parser<'_>, if_missing: Severity) {
    factory::warn_of_last_separator(p);
    factory::separator(p, Semi, Some(if_missing));
}

/// `isValid` takes a command's name.
fn argument(p: &mut Parser<'_>) {
    if p.at(Builtin) && p.nth(1) != LParen {
        p.node(NameRef, Parser::bump);
    } else {
        factory::value(p);
    }
}

fn test(p: &mut Parser<'_>) {
    p.node(Condition, |p| {
        factory::bracketed(p, Severity::Error, condition)
    });
}

fn condition(p: &mut Parser<'_>) {
    if p.at(Not) {
        p.node(Unary, |p| {
            p.bump();
            factory::bracketed(p, Severity::Error, condition);
        });
    } else if !call(p) {
        p.missing("a condition: `isFacing`, `canWalk`, `isValid` or `not`");
    }
}

fn call(p: &mut Parser<'_>) -> bool {
    let is_call = p.at(Builtin) || p.at(Name) && p.nth(1) == LParen;
    if is_call {
        factory::bracket_call(p, argument);
    }
    is_call
}

pub fn operand(p: &mut Parser<'_>) -> bool {
    factory::field(p) || call(p)
}
