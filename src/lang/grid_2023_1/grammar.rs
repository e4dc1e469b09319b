use crate::lang::common::{self, Item};
use crate::lang::factory;
use crate::source::{Diagnostic, Severity, TextEdit};
use crate::syntax::Kind::*;
use crate::syntax::Parser;

pub fn program(p: &mut Parser<'_>) {
    factory::opening_keyword(p);
    if p.at(VarKw) {
        variables(p);
    }
    p.synchronise();
    if p.at(NewKw) || at_procedure(p) {
        p.expect(NewKw);
        if p.at(BlockOpen) || p.at(Eof) {
            p.missing("a procedure");
        }
    }
    while !matches!(p.current(), BlockOpen | Eof) {
        p.synchronise();
        match p.current() {
            _ if at_procedure(p) => procedure(p),
            VarKw => factory::misplaced(
                p,
                "there is one `VARS`, straight after `ROBOT_R`",
                variables,
            ),
            // The main block has lost its opener.
            _ if at_instruction(p) && p.spare_closers(BlockClose) > 0 => break,
            _ if at_instruction(p) => {
                factory::misplaced(p, "a command belongs inside a block: `[ ... ]`", statement)
            }
            _ => p.stray("a procedure or the main block", |p| {
                !p.at(BlockOpen) && !at_procedure(p)
            }),
        }
    }
    p.synchronise();
    if p.at(Eof) {
        return p.warn(
            p.after_previous(),
            "this works, but a program ends with its main block",
            [],
        );
    }
    block(p);
    p.synchronise();
    if !p.at(Eof) {
        p.stray("nothing after the main block", |_| true);
    }
}

fn variables(p: &mut Parser<'_>) {
    p.node(NameList, |p| {
        p.bump();
        factory::comma_list(p, factory::variable);
        p.eat(Semi);
    });
}

/// In a block, only the `|` shows that this is not a call that has lost its `;`.
pub fn at_procedure(p: &Parser<'_>) -> bool {
    let opener = 1 + usize::from(p.nth(1) == Colon);
    let is_named = p.at(Name) || p.at(Builtin) && p.nth(opener + 1) == Bar;
    is_named && p.nth(opener) == BlockOpen && (!p.in_block() || p.nth(opener + 1) == Bar)
}

fn procedure(p: &mut Parser<'_>) {
    p.node(Function, |p| {
        factory::name(p, Item::Procedure, &[]);
        p.skip_while(|p| p.at(Builtin));
        if p.at(Colon) {
            let error = Diagnostic::error(
                p.token(0).range,
                "a procedure is defined with no `:` after its name",
            );
            p.gap(error.with_fix([p.removal(p.token(0))]));
            p.bump();
        }
        let body = p.body(BlockClose);
        p.bump();
        p.node(ParamList, parameters);
        if p.at(BlockClose) {
            factory::warn_of_empty(p, 0, Some("nop"));
        }
        p.rest_of_block(body);
    });
}

fn parameters(p: &mut Parser<'_>) {
    if p.eat(Bar) {
        if !p.at(Bar) {
            factory::comma_list(p, factory::parameter);
        }
        p.expect(Bar);
    } else if p.at(Name) && matches!(p.nth(1), Comma | Bar) {
        p.missing("`|`");
    } else {
        let place = p.after_previous();
        let error = Diagnostic::error(
            place,
            "a procedure with no parameters still needs `| |` after its `[`",
        );
        p.gap(error.with_fix([TextEdit::insert(place.end(), " | |")]));
    }
}

fn block(p: &mut Parser<'_>) {
    common::end_header(p);
    factory::warn_if_empty(p, Some("nop"));
    p.bracketed_block();
}

fn at_instruction(p: &Parser<'_>) -> bool {
    matches!(
        p.current(),
        Name | Builtin | SetKw | IfKw | WhileKw | RepeatKw
    )
}

pub fn statement(p: &mut Parser<'_>) {
    if at_procedure(p) {
        factory::misplaced(
            p,
            "a procedure is defined after `PROCS`, outside every block",
            procedure,
        );
    } else if at_instruction(p) {
        instruction(p, separator);
    } else {
        common::stray_statement(p, Semi);
    }
}

fn separator(p: &mut Parser<'_>) {
    factory::warn_of_last_separator(p);
    let if_missing = if p.at_line_start() {
        Severity::Warning
    } else {
        Severity::Error
    };
    factory::separator(p, Semi, Some(if_missing));
}

/// `end` runs inside a simple instruction, so that a missing `;` breaks that very one.
fn instruction(p: &mut Parser<'_>, end: common::Production) {
    match p.current() {
        IfKw => factory::keyword_if(p, condition, block, else_body),
        WhileKw => p.node(While, |p| {
            factory::keyword_while(p, condition, block);
            if p.at_word("od") && !matches!(p.nth(1), Colon | BlockOpen) {
                p.warn(
                    p.token(0).range,
                    "this works, but a `while:` has no `od` in this edition",
                    [p.removal(p.token(0))],
                );
                p.bump_as(DoKw);
            }
        }),
        RepeatKw => p.node(Repeat, |p| {
            factory::with_colon(p);
            factory::value(p);
            block(p);
        }),
        _ => {
            return p.node(ExprStmt, |p| {
                simple(p);
                end(p);
            });
        }
    }
    end(p);
}

fn else_body(p: &mut Parser<'_>) {
    if !at_instruction(p) || p.lost_opener() {
        return block(p);
    }
    let first = p.token(0);
    p.node(Block, |p| p.nested(|p| instruction(p, |_| {})));
    let fix = TextEdit::wrap(p.since(first), "[ ", " ]");
    p.warn(
        first.range,
        "this works, but the body belongs in brackets: `[ ... ]`",
        fix,
    );
}

fn simple(p: &mut Parser<'_>) {
    if !p.at(SetKw) {
        return call(p);
    }
    p.node(Assign, |p| {
        factory::with_colon(p);
        factory::number(p);
        p.expect(Comma);
        factory::target(p);
    });
}

fn call(p: &mut Parser<'_>) {
    p.node(Call, |p| {
        if factory::at_bare_command(p) {
            p.bump();
            p.eat(Colon);
        } else {
            factory::with_colon(p);
            if at_argument(p) {
                p.node(ArgList, |p| factory::comma_list(p, argument));
            }
        }
    });
}

/// A name with a colon after it starts the next instruction.
fn at_argument(p: &Parser<'_>) -> bool {
    factory::at_value(p) && !(p.at(Name) && p.nth(1) == Colon)
}

fn argument(p: &mut Parser<'_>) {
    if at_argument(p) {
        factory::value(p)
    } else {
        p.missing("a value")
    }
}

fn condition(p: &mut Parser<'_>) {
    if p.at(Not) {
        factory::keyword_not(p, condition);
    } else if p.at(Builtin) || p.at(Name) && p.nth(1) == Colon {
        call(p);
    } else {
        p.missing("a condition, such as `facing: north`");
    }
}

pub fn operand(p: &mut Parser<'_>) -> bool {
    let is_command = matches!(p.current(), Builtin | SetKw);
    if is_command {
        simple(p);
    }
    is_command || factory::field(p)
}
