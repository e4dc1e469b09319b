use crate::lang::common::{self, Item};
use crate::lang::factory;
use crate::source::{Diagnostic, TextEdit};
use crate::syntax::Kind::{self, *};
use crate::syntax::{Parser, Token};

/// A definition, a block or a command, with the `;` after it.
pub fn statement(p: &mut Parser<'_>) {
    let first = p.token(0);
    match first.kind {
        VarKw => variable(p),
        FuncKw => procedure(p),
        Semi if !p.in_block() || p.nth(1) == BlockClose => separator(p),
        BlockOpen => {
            if p.in_block() {
                p.warn(
                    first.range,
                    "this block works, but the language has no bare block inside another",
                    [],
                );
            }
            block(p);
            separator(p);
        }
        _ if at_command(p) => {
            if p.in_block() {
                command(p, separator);
            } else {
                bare_command(p);
            }
        }
        CanKw | FacingKw | Not => p.node(Error, |p| {
            p.error_here(format!(
                "`{}` is a condition, so it needs `if` or `while` before it",
                p.text_of(first)
            ));
            condition(p);
            common::recover(p, Semi);
        }),
        _ => common::stray_statement(p, Semi),
    }
}

fn bare_command(p: &mut Parser<'_>) {
    let first = p.token(0);
    command(p, separator);
    p.warn(
        first.range,
        "this command works, but it belongs inside a block: `{ ... }`",
        TextEdit::wrap(p.since(first), "{ ", " }"),
    );
}

fn variable(p: &mut Parser<'_>) {
    p.node(Declaration, |p| {
        if p.in_block() {
            p.warn(
                p.token(0).range,
                "`defVar` works here, but it belongs outside every block",
                [],
            );
        }
        p.bump();
        p.node(Declarator, |p| {
            common::name(p, Item::Variable);
            if p.at(Eq) {
                p.warn(
                    p.token(0).range,
                    "this works, but `defVar` has no `=`: write `defVar name 0`",
                    [p.removal(p.token(0))],
                );
                p.bump();
            }
            if p.at_line_start() && matches!(p.nth(1), LParen | Eq) {
                p.missing("the variable's first value");
            } else {
                value(p);
            }
        });
        if p.is_recovering() || p.at(Semi) {
            separator(p);
        }
    });
}

fn procedure(p: &mut Parser<'_>) {
    if p.in_block() {
        p.gap(Diagnostic::error(
            p.token(0).range,
            "a procedure is defined outside every block",
        ));
    }
    p.node(Function, |p| {
        p.bump();
        common::name(p, Item::Procedure);
        if p.at(BlockOpen) {
            p.warn(
                p.after_previous(),
                "this works, but a procedure with no parameters still needs `()`",
                [TextEdit::insert(p.after_previous().end(), "()")],
            );
        } else {
            let param = |p: &mut Parser<'_>| p.node(Param, |p| common::name(p, Item::Parameter));
            p.node(ParamList, |p| p.list_in_brackets("a parameter", param));
        }
        common::end_header(p);
        block(p);
    });
}

fn block(p: &mut Parser<'_>) {
    factory::warn_if_empty(p, Some("nop()"));
    p.bracketed_block();
}

/// What stands between two commands.
fn separator(p: &mut Parser<'_>) {
    let after_block = p
        .previous()
        .is_some_and(|previous| previous.kind == BlockClose);
    if p.at(Semi) {
        if !p.in_block() {
            p.warn(
                p.token(0).range,
                "this `;` is not needed outside a block",
                [p.removal(p.token(0))],
            );
        } else {
            factory::warn_of_last_separator(p);
        }
        p.bump();
    } else if p.is_recovering() && !after_block {
        common::recover(p, Semi);
    } else if p.in_block()
        && !p.block_ends_here()
        && (at_command(p) || matches!(p.current(), BlockOpen | VarKw))
    {
        if after_block {
            p.warn(
                p.after_previous(),
                "this works, but a `;` belongs between `}` and the next command",
                [TextEdit::insert(p.after_previous().end(), ";")],
            );
        } else {
            common::missing_terminator(p, ";", "between this command and the next");
        }
    }
}

fn at_command(p: &Parser<'_>) -> bool {
    matches!(p.current(), IfKw | WhileKw | RepeatKw | Builtin | Name)
}

/// `end` runs inside a simple command, so that a missing `;` breaks that very command.
fn command(p: &mut Parser<'_>, end: common::Production) {
    match p.current() {
        IfKw => if_else(p),
        WhileKw => p.node(While, |p| {
            p.bump();
            test(p);
            body(p, Braces::Wanted);
        }),
        RepeatKw => p.node(Repeat, |p| {
            p.bump();
            value(p);
            p.expect(TimesKw);
            body(p, Braces::Wanted);
        }),
        _ => {
            return p.node(ExprStmt, |p| {
                simple_command(p);
                end(p);
            });
        }
    }
    end(p);
}

fn if_else(p: &mut Parser<'_>) {
    let keyword = p.token(0).range;
    p.node(If, |p| {
        p.node(Arm, |p| {
            p.bump();
            test(p);
            body(p, Braces::Wanted);
        });
        if !factory::else_arm(p, |p| body(p, Braces::Optional)) {
            p.warn(
                keyword,
                "this works, but in this language every `if` has an `else`; add `else { nop() }`",
                [TextEdit::insert(
                    p.after_previous().end(),
                    " else { nop() }",
                )],
            );
        }
    });
}

#[derive(PartialEq, Eq)]
enum Braces {
    Wanted,
    Optional,
}

fn body(p: &mut Parser<'_>, braces: Braces) {
    common::end_header(p);
    if !at_command(p) || p.lost_opener() {
        return block(p);
    }
    let (header, first) = (p.previous(), p.token(0));
    p.node(Block, |p| p.nested(|p| command(p, |_| {})));
    if braces == Braces::Wanted {
        // If the next command is indented too, it may be meant as a part of the body.
        let next = p.token(usize::from(p.at(Semi)));
        let is_clear =
            header.is_none_or(|header| next.indent <= header.indent || !next.starts_line);
        p.warn(
            first.range,
            "this works, but the body belongs in braces: `{ ... }`",
            TextEdit::wrap(p.since(first), "{ ", " }")
                .into_iter()
                .filter(|_| is_clear),
        );
    }
}

fn simple_command(p: &mut Parser<'_>) {
    if p.at(Name) && p.nth(1) == Eq {
        factory::assignment(p, value);
    } else {
        factory::bracket_call(p, value);
    }
}

fn value(p: &mut Parser<'_>) {
    if !p.at(Minus) || p.nth(1) != Int {
        return factory::value(p);
    }
    p.node(Unary, |p| {
        p.warn(
            p.token(0).range.cover(p.token(1).range),
            "a negative number works, but it is not in this language's definition",
            [],
        );
        p.bump();
        p.node(Literal, Parser::bump);
    });
    factory::no_arithmetic(p);
}

fn test(p: &mut Parser<'_>) {
    p.node(Condition, condition);
}

fn condition(p: &mut Parser<'_>) {
    if p.at(Not) {
        p.node(Unary, |p| {
            let keyword = p.token(0).range;
            p.bump();
            let colon = (!p.eat(Colon)).then(|| TextEdit::insert(keyword.end(), ":"));
            let first = p.token(0);
            p.nested(if first.kind == LParen {
                in_brackets
            } else {
                condition
            });
            let brackets = p
                .previous()
                .filter(|last| first.kind == LParen && last.kind == RParen);
            let fix: Vec<_> = colon
                .into_iter()
                .chain(
                    brackets
                        .into_iter()
                        .flat_map(|last| without_brackets(p, first, last)),
                )
                .collect();
            if !fix.is_empty() {
                p.warn(
                    keyword,
                    "this works, but the language writes it `not: condition`",
                    fix,
                );
            }
        });
    } else if p.at(LParen) {
        let first = p.token(0);
        in_brackets(p);
        let last = p.previous().filter(|last| last.kind == RParen);
        let message = "a condition has no brackets around it in this language";
        let fix = last
            .into_iter()
            .flat_map(|last| without_brackets(p, first, last));
        p.error(Diagnostic::error(first.range, message).with_fix(Vec::from_iter(fix)));
    } else if p.at(Builtin) || !question(p) {
        p.missing("a condition: `can(...)`, `facing(...)` or `not: ...`");
    }
}

fn without_brackets(p: &Parser<'_>, first: Token, last: Token) -> [TextEdit; 2] {
    // `not(can(...))` must not become one word.
    [
        TextEdit::replace(first.range, if p.is_spaced(first) { "" } else { " " }),
        TextEdit::delete(last.range),
    ]
}

fn in_brackets(p: &mut Parser<'_>) {
    p.node(Paren, |p| p.in_brackets(condition));
}

/// An operand of one of the debugger's expressions: a question, or a field such as `robot.x`.
pub fn operand(p: &mut Parser<'_>) -> bool {
    factory::field(p) || question(p)
}

/// `facing(...)` or `can(...)`.
/// A command is taken too, so that the debugger can say why it will not do one.
fn question(p: &mut Parser<'_>) -> bool {
    match p.current() {
        FacingKw | Builtin => factory::bracket_call(p, value),
        CanKw => p.node(Kind::Attempt, |p| {
            p.bump();
            p.in_brackets(|p| {
                if p.at(Builtin) || p.at(Name) && p.nth(1) == Eq {
                    simple_command(p);
                } else {
                    p.unexpected("a simple command inside `can(...)`, such as `walk(1)`");
                }
            });
        }),
        _ => return false,
    }
    true
}
