//! Declarations of variables, functions and parameters.

use crate::source::Diagnostic;
use crate::syntax::{Kind, Parser, ast};
use crate::wording::one_of;

/// What a type or a name belongs to.
#[derive(Clone, Copy, PartialEq, Eq, strum::Display)]
pub enum Item {
    #[strum(to_string = "a variable")]
    Variable,
    #[strum(to_string = "a parameter")]
    Parameter,
    #[strum(to_string = "a function")]
    Function,
    #[strum(to_string = "a procedure")]
    Procedure,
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
        && (p.after_brackets(1) == Some(Kind::BlockOpen)
            || p.nth(1) == Kind::LParen && p.nth(2).is_type())
}

/// `const`, a type, and one name with perhaps a value.
pub fn declaration(p: &mut Parser<'_>) {
    let is_constant = p.eat(Kind::ConstKw);
    type_name(p, Item::Variable);
    declarator(p, is_constant);
}

/// The start of a `for`, in a language where it must give its variable a value.
pub fn initialised_declaration(p: &mut Parser<'_>) {
    type_name(p, Item::Variable);
    declarator(p, true);
}

pub fn declarator(p: &mut Parser<'_>, needs_value: bool) {
    p.node(Kind::Declarator, |p| {
        name(p, Item::Variable);
        if p.eat(Kind::Eq) {
            p.expression();
        } else if needs_value {
            p.missing("`=` and a value");
        }
    });
}

/// A declaration in a language that has one name in each.
/// Further names are declared too, to spare their uses.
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

/// The type of an item. Only a function may be `void`.
pub fn type_name(p: &mut Parser<'_>, item: Item) {
    if p.at(Kind::VoidKw) && item != Item::Function {
        p.error_here(format!("{item} cannot be `void`"));
    }
    if p.current().is_type() {
        return p.bump();
    }
    if item == Item::Function && p.at(Kind::Name) && !at_unknown_type(p) {
        return p.error_here("a function needs a type before its name: what it returns, or `void`");
    }
    if !at_unknown_type(p) {
        return p.missing(&format!("the type of {item}"));
    }
    let word = p.text_of(p.token(0));
    let types = ast::TYPE_KEYWORDS.map(|(_, keyword)| p.spelling(keyword));
    let types = one_of(types.into_iter().filter(|name| !name.is_empty()));
    p.error_here(format!("`{word}` is not a type; use {types}"));
    p.node(Kind::Error, Parser::bump);
}

pub fn name(p: &mut Parser<'_>, item: Item) {
    let kind = p.current();
    let is_reserved = kind.is_keyword()
        || matches!(
            kind,
            Kind::Builtin | Kind::Word | Kind::Sensor | Kind::Label
        )
        || kind == Kind::Not && p.at_word("not");
    if is_reserved && !p.at_line_start() {
        p.error_here(format!(
            "`{}` is a word of the language, so it cannot name {item}",
            p.text_of(p.token(0))
        ));
        p.node(Kind::Error, Parser::bump);
    } else if !p.eat(Kind::Name) {
        p.missing(&format!("the name of {item}"));
    }
}

/// A type, a name and parameters.
pub fn function_header(p: &mut Parser<'_>) {
    type_name(p, Item::Function);
    name(p, Item::Function);
    typed_params(p);
}

pub fn typed_params(p: &mut Parser<'_>) {
    p.node(Kind::ParamList, |p| {
        p.list_in_brackets("a parameter", |p| {
            p.node(Kind::Param, |p| {
                type_name(p, Item::Parameter);
                name(p, Item::Parameter);
            });
        });
    });
}
