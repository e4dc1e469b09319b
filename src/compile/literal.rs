//! The values of literals.

use super::{Checked, Compiler, Reported};
use crate::lang::Truth;
use crate::source::typography;
use crate::syntax::ast::{self, Expr, Node};
use crate::syntax::{Kind, SyntaxToken};
use crate::value::{EMPTY_CHAR, Type, Value};

impl Compiler<'_> {
    /// A sign belongs to the literal only if that is a number.
    pub(super) fn is_plain_literal(&self, expr: &Expr) -> bool {
        let is_number = |operand: Expr| {
            operand
                .token(|kind| matches!(kind, Kind::Int | Kind::Float))
                .is_some()
        };
        match expr {
            Expr::Unary(unary) => unary.operand().is_some_and(is_number),
            _ => matches!(expr, Expr::Literal(_)),
        }
    }

    /// Takes the sign along, since the smallest int has no positive twin.
    pub(super) fn literal(&mut self, expr: &Expr) -> Checked<Value> {
        let token = ast::code_tokens(expr.syntax()).last().ok_or(Reported)?;
        let sign = if expr
            .operator()
            .is_some_and(|sign| sign.kind() == Kind::Minus)
        {
            "-"
        } else {
            ""
        };
        let number = format!("{sign}{}", token.text());
        let has = |ty| self.language.type_keyword(ty).is_some();
        let value = match token.kind() {
            Kind::Int => number
                .parse()
                .map(Value::Int)
                .map_err(|_| "this number does not fit in a 64-bit int"),
            Kind::Float if !has(Type::Float) => Err("this language has only whole numbers"),
            Kind::Float => {
                let number = number
                    .parse()
                    .ok()
                    .filter(|number: &f64| number.is_finite());
                number
                    .map(Value::Float)
                    .ok_or("this number is too large for a float")
            }
            Kind::Str | Kind::Char if !has(Type::Str) => {
                Err("this language has no text, only numbers")
            }
            Kind::Str => Ok(Value::text(unquote(&token))),
            Kind::Char if !has(Type::Char) => Err("text goes in double quotes in this language"),
            Kind::Char => match unquote(&token).as_str() {
                "" if self.language.rules.truth == Truth::Loose => Ok(Value::Char(EMPTY_CHAR)),
                text => text
                    .parse()
                    .map(Value::Char)
                    .map_err(|_| "single quotes hold one character; a string has double quotes"),
            },
            Kind::TrueKw | Kind::FalseKw => Ok(Value::Bool(token.kind() == Kind::TrueKw)),
            _ => Ok(Value::Ptr(None)),
        };
        value.map_err(|message| self.error(expr.range(), message))
    }
}

/// The text of a string literal, if `expr` is one.
pub(super) fn string(expr: &Expr) -> Option<String> {
    ast::Literal::cast(expr.syntax().clone())?
        .token(|kind| kind == Kind::Str)
        .map(|token| unquote(&token))
}

/// A backslash before any other character stays as it is.
fn unquote(token: &SyntaxToken) -> String {
    let quoted = typography::respaced(token.text());
    let mut letters = quoted.chars();
    letters.next();
    letters.next_back();
    let mut text = String::new();
    while let Some(letter) = letters.next() {
        match (letter, letters.clone().next().map(typography::plain_char)) {
            ('\\', Some(escaped @ ('n' | 't' | '\\' | '"' | '\''))) => {
                letters.next();
                text.push(match escaped {
                    'n' => '\n',
                    't' => '\t',
                    other => other,
                });
            }
            _ => text.push(letter),
        }
    }
    text
}
