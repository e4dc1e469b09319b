//! Productions that several grammars share.

use crate::source::Diagnostic;

use crate::syntax::ast::{self, Expr, Node};
use crate::syntax::{Kind, Parser};
use crate::wording::{did_you_mean, one_of};

pub type Production = fn(&mut Parser<'_>);

/// Whatever `function` takes, then the main program between its two keywords.
pub fn program(p: &mut Parser<'_>, function: fn(&mut Parser<'_>) -> bool) {
    let begin = p.spelling(Kind::BeginKw);
    while !p.at(Kind::BeginKw) {
        p.synchronise();
        if function(p) {
            continue;
        }
        if !p.is_ahead(Kind::BeginKw) {
            break;
        }
        let at_next_item = |p: &Parser<'_>| p.at(Kind::BeginKw) || p.at_top_level_item();
        p.stray(&format!("`{begin}`, since statements belong after it"), |p| !at_next_item(p));
    }
    p.node(Kind::Main, |p| {
        p.synchronise();
        let body = p.body(Kind::EndKw);
        if p.eat(Kind::BeginKw) {
            p.keyword_block(body, false);
        } else {
            p.gap(Diagnostic::error(p.token(0).range, format!("the main program must start with `{begin}`")));
            if p.is_ahead(Kind::EndKw) {
                p.keyword_block(body, false);
            } else {
                p.node(Kind::Block, statements_to_end);
            }
        }
    });
    p.ignore_rest();
}

pub fn statements_to_end(p: &mut Parser<'_>) {
    while !p.at(Kind::Eof) {
        p.statement();
    }
}

/// A statement of `kind`, with the `.` or `;` that ends it.
pub fn terminated(p: &mut Parser<'_>, kind: Kind, terminator: Kind, content: impl FnOnce(&mut Parser<'_>)) {
    p.node(kind, |p| {
        content(p);
        if p.eat(terminator) {
            return;
        }
        let wanted = p.spelling(terminator);
        let next = p.current();
        if !p.is_recovering() && matches!(next, Kind::Semi | Kind::Dot) && p.nth(1) != terminator {
            let message =
                format!("a statement ends with `{wanted}` in this language, not `{}`", p.spelling(next));
            p.gap(Diagnostic::error(p.token(0).range, message));
            return p.bump();
        }
        if !p.is_recovering()
            && (at_boundary(p) || next == Kind::Builtin || next.is_type() || p.at_assignment())
        {
            return p.gap(Diagnostic::error(
                p.after_previous(),
                format!("missing `{wanted}` at the end of this statement"),
            ));
        }
        p.unexpected(&format!("`{wanted}`"));
        recover(p, terminator);
    });
}

/// Skips the rest of a broken statement.
pub fn recover(p: &mut Parser<'_>, terminator: Kind) {
    p.skip_while(|p| !at_boundary(p) && !p.at(terminator) && !p.at(Kind::BlockOpen));
    if p.at(Kind::BlockOpen) {
        p.nested(Parser::bracketed_block);
    } else {
        p.eat(terminator);
    }
}

/// Whether another statement, or the end of a block, most likely comes next.
pub fn at_boundary(p: &Parser<'_>) -> bool {
    use Kind::*;
    let kind = p.current();
    let could_start = matches!(kind, Name | Builtin | Sensor)
        || kind.is_increment()
        || kind.is_keyword() && !kind.is_literal();
    kind.is_closer()
        || matches!(
            kind,
            Eof | IfKw
                | ElifKw
                | ElseKw
                | WhileKw
                | ForKw
                | RepeatKw
                | ReturnKw
                | BeginKw
                | FuncKw
                | CommandKw
        )
        || p.at_line_start() && could_start
}

pub fn stray_statement(p: &mut Parser<'_>, terminator: Kind) {
    let is_else = p.at(Kind::ElseKw);
    p.stray("a statement", |p| {
        let after_end = p.previous().is_some_and(|previous| previous.kind == terminator);
        !at_boundary(p) && !after_end && !p.at(Kind::BlockOpen)
    });
    if p.at(Kind::BlockOpen) && (is_else || !p.at_line_start()) {
        p.node(Kind::Error, Parser::bracketed_block);
    }
}

pub fn at_declaration(p: &Parser<'_>) -> bool {
    p.current().is_type() || p.at(Kind::ConstKw) || at_unknown_type(p)
}

fn at_unknown_type(p: &Parser<'_>) -> bool {
    p.at(Kind::Name) && p.nth(1) == Kind::Name && !p.token(1).starts_line
}

pub fn at_typed_function(p: &Parser<'_>) -> bool {
    let has_type = p.current().is_type() || at_unknown_type(p);
    p.at(Kind::VoidKw)
        || has_type && p.nth(2) == Kind::LParen && p.nth(1) != Kind::Eq && p.continues(2)
        || at_bare_function(p)
}

/// A name, brackets and a block: a function that lacks its first word.
pub fn at_bare_function(p: &Parser<'_>) -> bool {
    p.at(Kind::Name)
        && (p.after_brackets(1) == Some(Kind::BlockOpen) || p.nth(1) == Kind::LParen && p.nth(2).is_type())
}

/// `const`, a type, and one name with perhaps a value.
pub fn declaration(p: &mut Parser<'_>) {
    let is_constant = p.eat(Kind::ConstKw);
    type_name(p, "a variable");
    declarator(p, is_constant);
}

/// The start of a `for`, in a language where it must give its variable a value.
pub fn initialised_declaration(p: &mut Parser<'_>) {
    type_name(p, "a variable");
    declarator(p, true);
}

pub fn declarator(p: &mut Parser<'_>, needs_value: bool) {
    p.node(Kind::Declarator, |p| {
        name(p, "a variable");
        if p.eat(Kind::Eq) {
            p.expression();
        } else if needs_value {
            p.missing("`=` and a value");
        }
    });
}

/// A declaration in a language that has one name in each. Further names are declared too, to spare their uses.
pub fn single_declaration(p: &mut Parser<'_>) {
    declaration(p);
    while p.at(Kind::Comma) {
        p.gap(Diagnostic::error(
            p.token(0).range,
            "this language declares one variable at a time; start a new statement",
        ));
        p.bump();
        declarator(p, false);
    }
}

/// The type of `what`. Only a function may be `void`.
pub fn type_name(p: &mut Parser<'_>, what: &str) {
    if p.at(Kind::VoidKw) && what != "a function" {
        p.error_here(format!("{what} cannot be `void`"));
    }
    if p.current().is_type() {
        return p.bump();
    }
    if what == "a function" && p.at(Kind::Name) && !at_unknown_type(p) {
        return p.error_here("a function needs a type before its name: what it returns, or `void`");
    }
    if !at_unknown_type(p) {
        return p.missing(&format!("the type of {what}"));
    }
    let word = p.text_of(p.token(0));
    let types = ast::TYPE_KEYWORDS.map(|(_, keyword)| p.spelling(keyword));
    let types = || types.into_iter().filter(|name| !name.is_empty());
    let advice = Some(did_you_mean(word, types())).filter(|advice| !advice.is_empty());
    p.error_here(format!(
        "`{word}` is not a type{}",
        advice.unwrap_or_else(|| format!("; use {}", one_of(types())))
    ));
    p.node(Kind::Error, Parser::bump);
}

pub fn name(p: &mut Parser<'_>, of: &str) {
    let kind = p.current();
    if (kind.is_keyword() || matches!(kind, Kind::Builtin | Kind::Word | Kind::Sensor)) && !p.at_line_start()
    {
        p.error_here(format!(
            "`{}` is a word of the language, so it cannot name {of}",
            p.text_of(p.token(0))
        ));
        p.node(Kind::Error, Parser::bump);
    } else if !p.eat(Kind::Name) {
        p.missing(&format!("the name of {of}"));
    }
}

/// A type, a name and parameters.
pub fn function_header(p: &mut Parser<'_>) {
    type_name(p, "a function");
    name(p, "a function");
    typed_params(p);
}

pub fn typed_params(p: &mut Parser<'_>) {
    p.node(Kind::ParamList, |p| {
        p.list_in_brackets("a parameter", |p| {
            p.node(Kind::Param, |p| {
                type_name(p, "a parameter");
                name(p, "a parameter");
            });
        });
    });
}

/// `f(a, b)`, if that comes next.
pub fn call(p: &mut Parser<'_>) -> bool {
    let is_call = p.at(Kind::Builtin) || p.at(Kind::Name) && p.nth(1) == Kind::LParen && p.continues(1);
    if is_call {
        p.node(Kind::Call, |p| {
            p.bump();
            arguments(p);
        });
    }
    is_call
}

pub fn arguments(p: &mut Parser<'_>) {
    p.node(Kind::ArgList, |p| p.list_in_brackets("a value", |p| p.expression()));
}

/// `print x`: a call with one argument and no brackets.
pub fn command(p: &mut Parser<'_>) {
    p.node(Kind::Call, |p| {
        p.bump();
        if p.continues(0) { p.node(Kind::ArgList, Parser::expression) } else { p.missing("a value") }
    });
}

/// An assignment with one of `operators`. Any other gets an error that shows the long form.
pub fn assignment(p: &mut Parser<'_>, operators: &[Kind]) {
    let (name, target, operator) = (p.token(0).range, p.text_of(p.token(0)), p.token(1));
    let doubled = matches!(operator.kind, Kind::Plus | Kind::Minus) && p.nth(2) == operator.kind;
    if let Some(long) =
        operator.kind.arithmetic().filter(|_| p.at_assignment() && !operators.contains(&operator.kind))
    {
        let (short, long) = (p.text_of(operator), p.spelling(long));
        let message = format!("this language has no `{short}`; write `{target} = {target} {long} ...`");
        p.error(Diagnostic::error(operator.range, message));
    }
    if p.at_assignment() {
        p.assignment();
    } else if !matches!(p.current(), Kind::Name | Kind::Sensor) {
        p.missing("an assignment");
    } else if doubled {
        let sign = p.text_of(operator);
        let message = format!("this language has no `{sign}{sign}`; write `{target} = {target} {sign} 1`");
        p.error(Diagnostic::error(operator.range.cover(p.token(2).range), message));
        p.node(Kind::NameRef, Parser::bump);
    } else {
        p.node(Kind::NameRef, Parser::bump);
        match operator.kind {
            Kind::EqEq => {
                p.error_here(format!("`{}` compares; to store a value, write `=`", p.text_of(operator)))
            }
            _ if matches!(target, "break" | "continue") => {
                p.error(Diagnostic::error(
                    name,
                    format!("this language has no `{target}`; let the loop's condition end it"),
                ));
            }
            _ => p.missing("`=` or `(`"),
        }
    }
}

pub fn return_value(p: &mut Parser<'_>) {
    p.bump();
    if p.at_expression() && p.continues(0) {
        p.expression();
    }
}

pub fn condition(p: &mut Parser<'_>) {
    p.in_brackets(|p| p.node(Kind::Condition, Parser::expression));
    end_header(p);
}

/// `for (start; condition; update)`.
pub fn for_header(p: &mut Parser<'_>, start: Production, update: Production) {
    p.bump();
    p.in_brackets(|p| {
        p.node(Kind::ForStart, start);
        if p.expect(Kind::Semi) {
            p.node(Kind::Condition, Parser::expression);
        }
        if !p.is_recovering() && p.expect(Kind::Semi) {
            p.node(Kind::ForUpdate, update);
        }
    });
    end_header(p);
}

/// Skips what is left of a broken header, so that it is not taken for the body.
pub fn end_header(p: &mut Parser<'_>) {
    let (word, is_last) = (p.text_of(p.token(0)), p.token(1).starts_line || p.nth(1) == Kind::BlockOpen);
    if !p.is_recovering() && !p.at_line_start() && is_last && matches!(word, "then" | "do" | ":" | ";" | ".")
    {
        p.error_here(format!("no `{word}` belongs here; delete it"));
    }
    if p.is_recovering() {
        p.skip_while(|p| !p.at_line_start() && !p.at(Kind::BlockOpen) && !p.current().is_closer());
    }
}

/// `if ... elif ... else ... endif`.
pub fn keyword_if(p: &mut Parser<'_>) {
    let body = p.body(Kind::EndIfKw);
    p.node(Kind::If, |p| {
        let mut arm_follows = true;
        while arm_follows {
            p.node(Kind::Arm, |p| {
                p.synchronise();
                let is_else = p.at(Kind::ElseKw);
                let keyword = p.token(0).range;
                p.bump();
                // Unless it has an `endif` of its own, an `if` beside `else` was meant as one more arm.
                let else_if =
                    is_else && p.at(Kind::IfKw) && !p.at_line_start() && p.spare_closers(Kind::EndIfKw) < 1;
                if else_if {
                    let message = format!(
                        "write `{}`: `else if` would need an `endif` of its own",
                        p.spelling(Kind::ElifKw)
                    );
                    p.gap(Diagnostic::error(keyword.cover(p.token(0).range), message));
                    p.bump();
                }
                if !is_else || else_if {
                    condition(p);
                }
                arm_follows = p.keyword_block(body, !is_else || else_if);
            });
        }
    });
}

/// A loop or a function whose body runs up to `closer`.
pub fn up_to_keyword(p: &mut Parser<'_>, kind: Kind, closer: Kind, header: impl FnOnce(&mut Parser<'_>)) {
    let body = p.body(closer);
    p.node(kind, |p| {
        header(p);
        p.keyword_block(body, false);
    });
}

pub fn while_header(p: &mut Parser<'_>) {
    p.bump();
    condition(p);
}

/// `if`, with each body in brackets.
pub fn bracketed_if(p: &mut Parser<'_>) {
    p.node(Kind::If, |p| {
        let mut is_last = false;
        while !is_last {
            p.node(Kind::Arm, |p| {
                p.synchronise();
                let keyword = p.token(0).range;
                if p.eat(Kind::ElseKw) && p.at(Kind::IfKw) {
                    let message =
                        "`else if` works, but this language puts the second `if` inside the `else` block";
                    p.warn(keyword.cover(p.token(0).range), message);
                }
                let is_tested = p.at(Kind::IfKw) || at_foreign_elif(p);
                if at_foreign_elif(p) {
                    let word = p.text_of(p.token(0));
                    p.error_here(format!(
                        "this language has no `{word}`; put an `if` inside the `else` block"
                    ));
                }
                if is_tested {
                    p.bump();
                    condition(p);
                }
                p.bracketed_block();
                is_last = !is_tested || !p.at(Kind::ElseKw) && !at_foreign_elif(p);
            });
        }
    });
}

fn at_foreign_elif(p: &Parser<'_>) -> bool {
    matches!(p.text_of(p.token(0)), "elif" | "elsif" | "elseif")
        && p.after_brackets(1) == Some(Kind::BlockOpen)
}

/// A loop or a function whose body is in brackets.
pub fn bracketed(p: &mut Parser<'_>, kind: Kind, header: impl FnOnce(&mut Parser<'_>)) {
    p.node(kind, |p| {
        header(p);
        end_header(p);
        p.bracketed_block();
    });
}

/// A function in the middle of a program whose language wants them all before it.
pub fn misplaced_function(p: &mut Parser<'_>, function: fn(&mut Parser<'_>) -> bool) {
    let message =
        format!("a function is defined before `{}`, outside every other", p.spelling(Kind::BeginKw));
    p.gap(Diagnostic::error(p.token(0).range, message));
    function(p);
}

/// A warning for an expression where the report allows less.
pub fn only_simple(value: &Expr, is_simple: bool, place: &str) -> Option<Diagnostic> {
    let message = format!("this works, but the language allows only a literal or a variable {place}");
    (!is_simple && !matches!(value, Expr::NameRef(_))).then(|| Diagnostic::warning(value.range(), message))
}
