use crate::lang::common::{self, Item, terminated};
use crate::source::{Diagnostic, TextEdit};
use crate::syntax::Kind::*;
use crate::syntax::Parser;

pub fn function(p: &mut Parser<'_>) -> bool {
    let is_function = p.at(FuncKw)
        || p.current().is_type() && p.nth(1) == Name && p.nth(2) != Eq && p.is_ahead(EndFuncKw);
    if is_function {
        common::up_to_keyword(p, Function, EndFuncKw, |p| {
            if !p.eat(FuncKw) {
                p.gap(Diagnostic::error(
                    p.token(0).range,
                    "a function starts with `functEZ`",
                ));
            }
            common::type_name(p, Item::Function);
            common::name(p, Item::Function);
            if arrow(p) {
                common::typed_params(p);
            }
            common::end_header(p);
        });
    }
    is_function
}

pub fn statement(p: &mut Parser<'_>) {
    match p.current() {
        IfKw => common::keyword_if(p),
        WhileKw => common::up_to_keyword(p, While, EndWhileKw, common::while_header),
        ForKw => common::up_to_keyword(p, For, EndForKw, |p| {
            common::for_header(p, for_start, assignment)
        }),
        FuncKw => common::misplaced_function(p, function),
        ReturnKw => terminated(p, Return, Dot, common::return_value),
        BreakKw => terminated(p, Break, Dot, |p| p.bump()),
        SkipKw => terminated(p, Skip, Dot, |p| p.bump()),
        _ if common::at_declaration(p) => {
            terminated(p, Declaration, Dot, common::single_declaration)
        }
        Name | Builtin | Sensor => terminated(p, ExprStmt, Dot, simple_statement),
        _ => common::stray_statement(p, Dot),
    }
}

fn simple_statement(p: &mut Parser<'_>) {
    let is_bare_name = p.at(Name)
        && (matches!(p.nth(1), Dot | Semi) || p.token(1).starts_line && !p.at_assignment());
    if is_bare_name {
        p.node(Call, Parser::bump);
    } else if !call(p) {
        assignment(p);
    }
}

fn for_start(p: &mut Parser<'_>) {
    if common::at_declaration(p) {
        p.node(Declaration, common::initialised_declaration)
    } else {
        assignment(p)
    }
}

fn assignment(p: &mut Parser<'_>) {
    if p.at_increment() && !p.current().is_increment() {
        p.increment()
    } else {
        common::assignment(p, &[Eq, PlusEq])
    }
}

pub fn call(p: &mut Parser<'_>) -> bool {
    let is_call = p.at(Builtin) || p.at(Name) && matches!(p.nth(1), Arrow | LParen);
    if is_call {
        p.node(Call, |p| {
            p.bump();
            if arrow(p) {
                common::arguments(p);
            }
        });
    }
    is_call
}

/// The `<-` before a list in brackets. True if such a list follows.
fn arrow(p: &mut Parser<'_>) -> bool {
    let name = p.previous().map_or("", |name| p.text_of(name));
    if p.at(LParen) {
        let bracket = p.token(0).range;
        let (form, fix) = if p.nth(1) == RParen {
            (
                format!("`{name}` alone"),
                TextEdit::delete(bracket.cover(p.token(1).range)),
            )
        } else {
            (
                format!("`{name}<-(...)`"),
                TextEdit::insert(p.after_previous().end(), "<-"),
            )
        };
        p.error(
            Diagnostic::error(bracket, format!("in this language, write {form}")).with_fix([fix]),
        );
        return true;
    }
    let is_compared = p.nth(2) == Int && p.previous().is_some_and(|name| name.kind == Name);
    if !p.at_line_start()
        && (p.at(Lt) && p.nth(1) == Minus && !is_compared || p.at(Word) || p.current().is_literal())
    {
        p.error_here(format!("arguments go in brackets: `{name}<-(...)`"));
    }
    if p.at(Arrow) && p.nth(2) == RParen {
        p.warn(
            p.token(0).range.cover(p.token(2).range),
            format!("this works, but the language writes `{name}` alone"),
            [TextEdit::delete(p.token(0).range.cover(p.token(2).range))],
        );
    }
    p.eat(Arrow)
}
