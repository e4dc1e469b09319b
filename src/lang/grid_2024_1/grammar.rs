use crate::lang::common::{self, Item};
use crate::lang::factory;
use crate::source::{Class, Diagnostic, TextEdit};
use crate::syntax::Kind::*;
use crate::syntax::{Kind, Parser};

const SIGNS: &[char] = &['-', '?'];

pub fn statement(p: &mut Parser<'_>) {
    if p.at(Builtin) && p.nth(1) != BlockOpen && p.spare_closers(BlockClose) == 0 {
        return p.node(ExprStmt, without_brackets);
    } else if !p.at(BlockOpen) {
        return p.stray("`(`, since every command is in brackets", |p| {
            !matches!(p.current(), BlockOpen | BlockClose)
        });
    }
    match p.nth(1) {
        BlockOpen | BlockClose | Eof => p.bracketed_block(),
        VarKw => form(p, Declaration, variable),
        FuncKw => form(p, Function, function),
        IfKw => form(p, If, if_else),
        WhileKw => form(p, While, |p| {
            p.bump();
            p.node(Condition, condition);
            loop_body(p);
        }),
        RepeatKw => form(p, Repeat, |p| {
            p.bump();
            factory::value(p);
            loop_body(p);
        }),
        _ => p.node(ExprStmt, simple),
    }
}

fn without_brackets(p: &mut Parser<'_>) {
    let first = p.token(0);
    p.node(Call, call);
    let fix = TextEdit::wrap(p.since(first), "(", ")");
    p.gap(Diagnostic::error(first.range, "every command is in brackets").with_fix(fix));
}

/// A node whose content is in brackets.
fn form(p: &mut Parser<'_>, kind: Kind, content: common::Production) {
    p.node(kind, |p| p.enclosed(content));
}

fn variable(p: &mut Parser<'_>) {
    p.bump();
    p.node(Declarator, |p| {
        factory::name(p, Item::Variable, SIGNS);
        factory::value(p);
    });
}

fn function(p: &mut Parser<'_>) {
    if p.blocks_headed_by(FuncKw) > 1 {
        p.gap(Diagnostic::error(
            p.token(0).range,
            "a function cannot be defined inside another",
        ));
    }
    p.bump();
    // This one built-in may be replaced.
    if p.at_word("blocked?") {
        p.bump_as(Name);
    } else {
        factory::name(p, Item::Function, SIGNS);
    }
    if p.at(BlockOpen) {
        form(p, ParamList, |p| {
            while p.at(Name) {
                p.node(Param, |p| factory::name(p, Item::Parameter, SIGNS));
            }
            if !matches!(p.current(), BlockOpen | BlockClose | Eof) {
                factory::name(p, Item::Parameter, SIGNS);
            }
        });
    } else {
        p.missing("the parameters in brackets, or `()`");
    }
    p.node(Block, |p| {
        while p.block_goes_on() {
            p.statement();
        }
    });
}

fn if_else(p: &mut Parser<'_>) {
    let keyword = p.token(0).range;
    p.node(Arm, |p| {
        p.bump();
        p.node(Condition, condition);
        body(p);
    });
    if !p.block_goes_on() {
        let fix = TextEdit::insert(p.after_previous().end(), " (null)");
        return p.warn(
            keyword,
            "this works, but in this edition an `if` has two branches; add `(null)`",
            [fix],
        );
    }
    p.node(Arm, body);
    no_more_bodies(p, "an `if` has only two branches");
}

fn loop_body(p: &mut Parser<'_>) {
    body(p);
    no_more_bodies(p, "a loop repeats only one command");
}

fn no_more_bodies(p: &mut Parser<'_>, rule: &str) {
    if p.at(BlockOpen) && p.spare_closers(BlockClose) == 0 {
        p.synchronise();
        let message =
            format!("{rule}; to join several commands, put them in brackets: `((...) (...))`");
        p.error(Diagnostic::error(p.token(0).range, message).of_class(Class::Absent));
        p.skip_to_closer();
    }
}

/// One instruction, which may be a block of many.
fn body(p: &mut Parser<'_>) {
    if p.block_goes_on() {
        p.node(Block, Parser::statement);
    } else {
        p.missing("a command in brackets");
    }
}

/// An assignment, a command or a condition. The compiler knows which of them belongs here.
fn simple(p: &mut Parser<'_>) {
    match p.nth(1) {
        Eq => form(p, Assign, |p| {
            p.bump();
            factory::target(p);
            factory::value(p);
        }),
        Not => form(p, Unary, negation),
        _ => form(p, Call, call),
    }
}

fn call(p: &mut Parser<'_>) {
    if !matches!(p.current(), Name | Builtin) {
        return p.missing("the name of a command");
    }
    p.bump();
    let opener = p.token(0);
    if opener.kind != BlockOpen || p.nth(1) != Word {
        return p.node(ArgList, arguments);
    }
    form(p, ArgList, arguments);
    let closer = p.previous().filter(|it| it.kind == BlockClose);
    let fix = closer
        .into_iter()
        .flat_map(|closer| [p.removal(opener), p.removal(closer)]);
    p.gap(
        Diagnostic::error(opener.range, "these words have no brackets of their own")
            .with_fix(Vec::from_iter(fix)),
    );
}

fn arguments(p: &mut Parser<'_>) {
    while factory::at_value(p) && !p.is_recovering() {
        factory::value(p);
    }
}

fn negation(p: &mut Parser<'_>) {
    p.bump();
    if !matches!(p.current(), Name | Builtin) || p.nth(1) != BlockClose {
        return condition(p);
    }
    let name = p.token(0).range;
    p.node(Call, Parser::bump);
    p.warn(
        name,
        "this works, but a condition has brackets of its own",
        TextEdit::wrap(name, "(", ")"),
    );
}

fn condition(p: &mut Parser<'_>) {
    if p.at(BlockOpen) && p.nth(1) != Eq {
        simple(p);
    } else {
        p.missing("a condition in brackets, such as `(blocked?)`");
    }
}

/// In the debugger's expressions, brackets may also group arithmetic.
pub fn operand(p: &mut Parser<'_>) -> bool {
    if !p.at(BlockOpen) {
        return factory::field(p);
    }
    let is_call = p.nth(1) == Name && !p.nth(2).is_operator() && p.nth(2) != Dot;
    if is_call || matches!(p.nth(1), Builtin | Not | Eq) {
        simple(p);
    } else {
        form(p, Paren, |p| p.expression());
    }
    true
}
