use crate::lang::common::{self, Item};
use crate::lang::factory;
use crate::source::{Severity, TextEdit};
use crate::syntax::Kind::*;
use crate::syntax::Parser;

pub fn statement(p: &mut Parser<'_>) {
    let first = p.token(0);
    match first.kind {
        Bar => variables(p),
        FuncKw if p.in_block() => {
            factory::misplaced(p, "a procedure is defined outside every block", procedure)
        }
        FuncKw => procedure(p),
        BlockOpen if p.in_block() => {
            p.warn(
                first.range,
                "this block works, but the language has no bare block inside another",
                [],
            );
            block(p);
            p.eat(Dot);
        }
        BlockOpen => block(p),
        Name | Builtin | IfKw | WhileKw | RepeatKw => {
            instruction(p);
            if !p.in_block() {
                let fix = TextEdit::wrap(p.since(first), "[ ", " ]");
                p.warn(
                    first.range,
                    "this command works, but it belongs inside a block: `[ ... ]`",
                    fix,
                );
            }
        }
        _ => common::stray_statement(p, Dot),
    }
}

fn variables(p: &mut Parser<'_>) {
    if p.previous()
        .is_some_and(|previous| previous.kind != BlockOpen)
    {
        p.warn(
            p.token(0).range,
            "this works, but variables are declared first in their block or file",
            [],
        );
    }
    p.node(NameList, |p| {
        p.bump();
        while p.at(Name) && !matches!(p.nth(1), Colon | Eq) || p.nth(1) == Bar && !p.at(Bar) {
            factory::variable(p);
            if p.is_recovering() {
                break;
            }
            if p.eat(Comma) && p.at(Bar) {
                p.missing("the name of a variable");
            }
        }
        if !p.expect(Bar) {
            p.skip_while(|p| {
                !p.at_line_start() && !matches!(p.current(), Bar | BlockOpen | BlockClose)
            });
            p.eat(Bar);
        }
    });
}

fn procedure(p: &mut Parser<'_>) {
    p.node(Function, |p| {
        p.bump();
        factory::name(p, Item::Procedure, &[]);
        p.node(ParamList, |p| {
            keyword_parts(p, at_label, factory::parameter)
        });
        block(p);
    });
}

/// `: a with: b`, if a colon comes next.
fn keyword_parts(p: &mut Parser<'_>, goes_on: fn(&Parser<'_>) -> bool, part: common::Production) {
    while p.eat(Colon) {
        part(p);
        if !goes_on(p) || p.is_recovering() {
            break;
        }
        p.bump_as(Label);
        if !p.at(Colon) {
            p.missing("`:`");
        }
    }
}

/// Only the first word of a procedure's name must not be reserved.
fn at_label(p: &Parser<'_>) -> bool {
    p.nth(1) == Colon && p.text_of(p.token(0)).starts_with(char::is_alphabetic)
}

fn block(p: &mut Parser<'_>) {
    common::end_header(p);
    let past_names = || (2..).find(|&ahead| !matches!(p.nth(ahead), Name | Comma));
    let first = if p.nth(1) == Bar {
        past_names().map_or(1, |bar| bar + 1)
    } else {
        1
    };
    if p.at(BlockOpen) && p.nth(first) == BlockClose {
        factory::warn_of_empty(p, first, Some("nop"));
    }
    p.bracketed_block();
}

fn instruction(p: &mut Parser<'_>) {
    match p.current() {
        IfKw => factory::keyword_if(p, condition, block, block),
        WhileKw => p.node(While, |p| factory::keyword_while(p, condition, block)),
        RepeatKw => p.node(Repeat, |p| {
            factory::with_colon(p);
            factory::value(p);
            factory::expect_with_colon(p, TimesKw);
            block(p);
        }),
        _ => return p.node(ExprStmt, simple),
    }
    p.eat(Dot);
}

fn simple(p: &mut Parser<'_>) {
    if p.at(Name) && p.nth(1) == Eq {
        factory::assignment(p, argument);
    } else {
        call(p);
    }
    if p.at(FuncKw) && !p.in_block() {
        common::missing_terminator(p, ".", "after this command");
    }
    factory::separator(p, Dot, Some(Severity::Error));
}

fn call(p: &mut Parser<'_>) {
    p.node(Call, |p| {
        let goes_on = if p.at(Builtin) {
            |p: &Parser<'_>| p.at(Label)
        } else {
            at_label
        };
        let needs_colon = p.at(Builtin) && !factory::at_bare_command(p);
        p.bump();
        if needs_colon && !p.at(Colon) {
            p.missing("`:`");
        }
        p.node(ArgList, |p| keyword_parts(p, goes_on, argument));
    });
}

fn argument(p: &mut Parser<'_>) {
    if p.at(Name) && matches!(p.nth(1), Colon | Eq) {
        p.missing("a number or a variable");
    } else {
        factory::value(p);
    }
}

fn condition(p: &mut Parser<'_>) {
    if p.at(Not) {
        factory::keyword_not(p, condition);
    } else if p.at(Builtin) {
        call(p);
        p.eat(Dot);
    } else {
        p.missing("a condition, such as `facing: #north`");
    }
}

pub fn operand(p: &mut Parser<'_>) -> bool {
    let is_command = p.at(Builtin);
    if is_command {
        call(p);
    }
    is_command || factory::field(p)
}
