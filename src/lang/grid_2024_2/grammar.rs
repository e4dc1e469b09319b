use crate::lang::common::{self, Item};
use crate::lang::factory;
use crate::source::{Class, Diagnostic, Severity, TextEdit};
use crate::syntax::Kind::*;
use crate::syntax::Parser;

pub fn statement(p: &mut Parser<'_>) {
    match p.current() {
        BeginKw | NewKw if p.in_block() => {
            let message = format!("`{}` belongs outside every block", p.text_of(p.token(0)));
            factory::misplaced(p, &message, item);
            p.eat(Semi);
        }
        BeginKw | NewKw => item(p),
        _ if p.in_block() => instruction(p),
        Semi => p.node(Error, |p| {
            let error = Diagnostic::error(
                p.token(0).range,
                "no `;` belongs outside a block; delete it",
            );
            p.gap(error.with_fix([p.removal(p.token(0))]));
            p.bump();
        }),
        _ => {
            p.stray("`EXEC`, `NEW VAR` or `NEW MACRO`", |p| {
                !matches!(p.current(), BeginKw | NewKw)
            });
        }
    }
}

fn item(p: &mut Parser<'_>) {
    match (p.current(), p.nth(1)) {
        (BeginKw, _) => p.node(Main, |p| {
            p.bump();
            block(p);
        }),
        (_, VarKw) => p.node(Declaration, |p| {
            p.bump();
            p.bump();
            p.node(Declarator, |p| {
                factory::name(p, Item::Variable, &[]);
                p.expect(Eq);
                factory::value(p);
            });
            if p.is_recovering() {
                p.skip_while(|p| !matches!(p.current(), BeginKw | NewKw));
            }
        }),
        (_, FuncKw) => p.node(Function, |p| {
            p.bump();
            p.bump();
            factory::name(p, Item::Procedure, &[]);
            factory::bracket_parameters(p);
            block(p);
        }),
        _ => p.node(Error, |p| {
            p.bump();
            p.missing("`VAR` or `MACRO`");
            p.skip_while(|p| !matches!(p.current(), BeginKw | NewKw));
        }),
    }
}

fn block(p: &mut Parser<'_>) {
    common::end_header(p);
    p.bracketed_block();
}

fn instruction(p: &mut Parser<'_>) {
    // These two words are not reserved, so they may name a variable or a macro.
    let is_name = p.nth(1) == Eq || p.after_brackets(1).is_some_and(|next| next != BlockOpen);
    match p.current() {
        IfKw => p.node(If, if_else),
        WhileKw => p.node(While, |p| {
            p.bump();
            test(p);
            block(p);
            p.expect(EndWhileKw);
        }),
        Name if p.at_word("while") && !is_name => p.node(While, |p| {
            let keyword = p.token(0).range;
            p.bump_as(WhileKw);
            test(p);
            block(p);
            let end = TextEdit::insert(p.after_previous().end(), " od");
            let fix = [TextEdit::replace(keyword, "do")]
                .into_iter()
                .chain((!p.eat(EndWhileKw)).then_some(end));
            p.warn(
                keyword,
                "`while` works, but this edition writes `do (...) { ... } od`",
                fix,
            );
        }),
        RepeatKw => p.node(Repeat, repeat),
        Name if p.at_word("repeat") && !is_name => p.node(Repeat, |p| {
            let keyword = p.token(0).range;
            p.warn(
                keyword,
                "`repeat` works, but this edition writes it `rep`",
                [TextEdit::replace(keyword, "rep")],
            );
            repeat(p);
        }),
        Name | Builtin | Sensor | TryKw => {
            return p.node(ExprStmt, |p| {
                simple(p);
                factory::separator(p, Semi, Some(Severity::Error));
            });
        }
        _ => return common::stray_statement(p, Semi),
    }
    factory::separator(p, Semi, Some(Severity::Error));
}

fn if_else(p: &mut Parser<'_>) {
    p.node(Arm, |p| {
        p.bump();
        test(p);
        factory::tolerated_keyword(p, ThenKw);
        block(p);
    });
    if !factory::else_arm(p, block) {
        factory::missing_else(p, "else { nop }");
    }
    p.expect(EndIfKw);
}

fn repeat(p: &mut Parser<'_>) {
    p.bump_as(RepeatKw);
    factory::value(p);
    p.expect(TimesKw);
    block(p);
    factory::tolerated_keyword(p, EndForKw);
}

fn simple(p: &mut Parser<'_>) {
    let word = p.token(0);
    if matches!(p.current(), Name | Sensor) && p.nth(1) == Eq {
        factory::assignment(p, factory::value);
    } else if p.at(Name)
        && p.text_of(word).len() == 1
        && matches!(p.nth(1), Semi | BlockClose)
        && p.nth(2) != Eq
    {
        let message = "the simulator's one-letter commands are not in the language; write one such as `walk(1)`";
        p.error(Diagnostic::error(word.range, message).of_class(Class::Absent));
    } else if !call(p) {
        factory::bracket_call(p, factory::value);
    }
}

/// False if no call starts here.
fn call(p: &mut Parser<'_>) -> bool {
    match p.current() {
        TryKw => p.node(Try, |p| {
            p.bump();
            p.in_brackets(|p| {
                if p.at(TryKw) || !call(p) {
                    p.missing("a command, such as `walk(1)`");
                }
            });
        }),
        Builtin if factory::at_bare_command(p) => p.node(Call, Parser::bump),
        Builtin => factory::bracket_call(p, factory::value),
        Name if p.nth(1) == LParen => factory::bracket_call(p, factory::value),
        _ => return false,
    }
    true
}

fn test(p: &mut Parser<'_>) {
    p.node(Condition, |p| {
        factory::bracketed(p, Severity::Warning, condition)
    });
}

fn condition(p: &mut Parser<'_>) {
    if p.at(Not) {
        p.node(Unary, |p| {
            p.bump();
            factory::bracketed(p, Severity::Warning, condition);
        });
    } else if !call(p) {
        p.missing("a condition: `isBlocked?`, `isFacing?`, `zero?` or `not`");
    }
}

pub fn operand(p: &mut Parser<'_>) -> bool {
    factory::field(p) || call(p)
}
