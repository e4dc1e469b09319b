//! Productions that several editions share.

use crate::lang::common::{self, Item, Production};
use crate::source::{Class, Diagnostic, Severity, TextEdit};
use crate::syntax::Kind::*;
use crate::syntax::{Kind, Parser};

pub fn at_value(p: &Parser<'_>) -> bool {
    matches!(
        p.current(),
        Int | Float | Str | Name | Word | Sensor | Minus
    )
}

/// A number, a variable or a fixed word. The compiler knows which of them belongs here.
pub fn value(p: &mut Parser<'_>) {
    match p.current() {
        Int | Float | Str => p.node(Literal, Parser::bump),
        Name | Word | Sensor => p.node(NameRef, Parser::bump),
        Minus if p.nth(1) == Int => {
            let error =
                Diagnostic::error(p.token(0).range, "this language has no negative numbers");
            p.error(error.of_class(Class::Absent));
            p.node(Error, |p| (0..2).for_each(|_| p.bump()));
        }
        _ => return p.missing("a number or a variable"),
    }
    no_arithmetic(p);
}

pub fn no_arithmetic(p: &mut Parser<'_>) {
    if matches!(p.current(), Plus | Minus | Star | Slash) && !p.at_line_start() && p.nth(1) != Slash
    {
        p.error_here("this language has no arithmetic: a value is one number or one variable");
    }
}

/// What an assignment stores, in an edition where that cannot be a variable.
pub fn number(p: &mut Parser<'_>) {
    if p.at(Name) && !p.at_line_start() {
        p.gap(Diagnostic::error(
            p.token(0).range,
            "this edition can assign only a number, not a variable",
        ));
    }
    value(p);
}

/// `name = value`, or `name := value`.
pub fn assignment(p: &mut Parser<'_>, value: Production) {
    p.node(Assign, |p| {
        p.node(NameRef, Parser::bump);
        p.bump();
        value(p);
    });
}

/// `nop`, or another built-in that has nothing after it.
pub fn at_bare_command(p: &Parser<'_>) -> bool {
    p.at(Builtin) && (p.at_word("nop") || matches!(p.nth(1), Semi | Dot | BlockClose))
}

/// `name(a, b)`.
pub fn bracket_call(p: &mut Parser<'_>, argument: Production) {
    p.node(Call, |p| {
        let is_name = p.at(Name);
        p.bump();
        if is_name && !p.at(LParen) {
            p.missing(&format!("`(` or `{}`", p.spelling(Eq)));
        }
        p.node(ArgList, |p| p.list_in_brackets("a value", argument));
    });
}

/// The name in a definition. `signs` are those that it may have after its first letter.
pub fn name(p: &mut Parser<'_>, item: Item, signs: &[char]) {
    let (range, word) = (p.token(0).range, p.text_of(p.token(0)));
    if p.at(Name) && !word.starts_with(char::is_alphabetic) {
        p.gap(Diagnostic::error(range, "a name starts with a letter"));
    } else if p.at(Name) && word.contains('?') && !signs.contains(&'?') {
        p.gap(Diagnostic::error(
            range,
            "a name has only letters, digits and `_`",
        ));
    }
    common::name(p, item);
}

pub fn variable(p: &mut Parser<'_>) {
    p.node(Declarator, |p| name(p, Item::Variable, &[]));
}

pub fn parameter(p: &mut Parser<'_>) {
    p.node(Param, |p| name(p, Item::Parameter, &[]));
}

/// One or more of `item`, with commas between them.
pub fn comma_list(p: &mut Parser<'_>, item: Production) {
    item(p);
    while p.eat(Comma) {
        item(p);
    }
}

/// `(a, b)`.
pub fn bracket_parameters(p: &mut Parser<'_>) {
    p.node(ParamList, |p| p.list_in_brackets("a parameter", parameter));
}

/// Warns if the block that starts here has nothing in it.
pub fn warn_if_empty(p: &mut Parser<'_>, filler: Option<&str>) {
    if p.at(BlockOpen) && p.nth(1) == BlockClose {
        warn_of_empty(p, 1, filler);
    }
}

/// The block's closer is so far `ahead`. `filler` is the command that does nothing.
pub fn warn_of_empty(p: &mut Parser<'_>, ahead: usize, filler: Option<&str>) {
    let last = ahead
        .checked_sub(1)
        .map_or(p.after_previous(), |before| p.token(before).range);
    let wanted = filler.map_or("a command".to_owned(), |filler| format!("`{filler}`"));
    p.warn(
        last.cover(p.token(ahead).range),
        format!("an empty block works, but the language wants {wanted} in it"),
        filler.map(|filler| TextEdit::insert(last.end(), format!(" {filler} "))),
    );
}

/// Reports what stands here, and then reads it as if its place were right.
pub fn misplaced(p: &mut Parser<'_>, message: &str, production: Production) {
    p.gap(Diagnostic::error(p.token(0).range, message));
    production(p);
}

/// A condition that should have brackets around it.
pub fn bracketed(p: &mut Parser<'_>, if_missing: Severity, condition: Production) {
    if p.at(LParen) || !matches!(p.current(), Not | Builtin | Name) {
        return p.in_brackets(condition);
    }
    let first = p.token(0);
    p.nested(condition);
    let fix = TextEdit::wrap(p.since(first), "(", ")");
    if if_missing == Severity::Error {
        p.gap(
            Diagnostic::error(first.range, "this condition needs brackets around it").with_fix(fix),
        );
    } else {
        p.warn(
            first.range,
            "this works, but this condition belongs in brackets",
            fix,
        );
    }
}

/// The variable that is assigned to, where it does not start the command.
pub fn target(p: &mut Parser<'_>) {
    if matches!(p.current(), Name | Sensor) && p.nth(1) != Colon {
        p.node(NameRef, Parser::bump);
    } else {
        p.missing("the name of a variable");
    }
}

/// The word that a program starts with.
pub fn opening_keyword(p: &mut Parser<'_>) {
    if !p.eat(BeginKw) {
        let message = format!("a program starts with `{}`", p.spelling(BeginKw));
        p.gap(Diagnostic::error(p.token(0).range, message));
    }
}

/// A keyword that may be left out, with a warning.
pub fn tolerated_keyword(p: &mut Parser<'_>, kind: Kind) {
    if !p.eat(kind) {
        let (place, word) = (p.after_previous(), p.spelling(kind));
        let message = format!("this works, but `{word}` belongs here");
        p.warn(
            place,
            message,
            [TextEdit::insert(place.end(), format!(" {word}"))],
        );
    }
}

/// The `else` of an `if`, with `body` after its keyword. False if there is none here.
pub fn else_arm(p: &mut Parser<'_>, body: impl FnOnce(&mut Parser<'_>)) -> bool {
    let is_there = p.at(ElseKw);
    if is_there {
        p.node(Arm, |p| {
            p.synchronise();
            p.bump();
            body(p);
        });
    }
    is_there
}

/// Reports an `if` that has ended with no `else`. `arm` is the one that does nothing.
pub fn missing_else(p: &mut Parser<'_>, arm: &str) {
    let place = p.after_previous();
    let message = format!("in this edition every `if` has an `else`; add `{arm}`");
    p.gap(
        Diagnostic::error(place, message)
            .with_fix([TextEdit::insert(place.end(), format!(" {arm}"))]),
    );
}

/// The `;` or `.` after a command. `if_missing` is how bad it is to have none before the next one.
pub fn separator(p: &mut Parser<'_>, sign: Kind, if_missing: Option<Severity>) {
    let after_block = p.previous().is_some_and(|it| it.kind.is_closer());
    let (place, spelling) = (p.after_previous(), p.spelling(sign));
    if p.eat(sign) {
        return;
    }
    if p.is_recovering() && !after_block {
        return common::recover(p, sign);
    }
    let starts_command = matches!(
        p.current(),
        Name | Builtin | Sensor | IfKw | WhileKw | RepeatKw | TryKw | SetKw | BlockOpen | Bar
    );
    match if_missing.filter(|_| starts_command && !p.block_ends_here()) {
        Some(Severity::Error) => {
            common::missing_terminator(p, spelling, "between this command and the next")
        }
        Some(_) => p.warn(
            place,
            format!("this works, but a `{spelling}` belongs between this command and the next"),
            [TextEdit::insert(place.end(), spelling)],
        ),
        None => {}
    }
}

/// Warns of a `;` here that has no command after it.
pub fn warn_of_last_separator(p: &mut Parser<'_>) {
    if p.at(Semi) && p.nth(1) == BlockClose {
        p.warn(
            p.token(0).range,
            "this `;` is not needed: it separates commands, so the last one has none",
            [p.removal(p.token(0))],
        );
    }
}

/// A field such as `robot.x`, in one of the debugger's expressions. False if there is none here.
pub fn field(p: &mut Parser<'_>) -> bool {
    let is_field = p.at(Name) && p.nth(1) == Dot;
    if is_field {
        p.node(Field, |p| {
            p.bump();
            p.bump();
            if matches!(p.current(), Name | Builtin | Word) || p.current().is_keyword() {
                p.bump();
            }
        });
    }
    is_field
}
