//! Expressions, by precedence climbing over a language's table of operators.

use rowan::Checkpoint;

use super::Parser;
use crate::syntax::{Kind, equals};

/// How many tokens ahead a closing bracket is looked for.
const HORIZON: usize = 200;

pub struct Operators {
    /// The binary operators, from the loosest to the tightest.
    pub levels: &'static [(Associativity, &'static [Kind])],
    /// Whether `++` and `--` are expressions.
    pub increments: bool,
    /// Whether a sign belongs to the number after it, whatever follows.
    pub signed_literals: bool,
    /// Whether an assignment has a value.
    pub assignments: bool,
    /// Whether a line break ends an expression that could end there.
    pub line_breaks: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    Prefix,
}

impl Operators {
    /// What most languages share; each overrides the rest.
    pub const PLAIN: Operators = Operators {
        levels: &[],
        increments: false,
        signed_literals: false,
        assignments: false,
        line_breaks: false,
    };

    pub fn level(&self, kind: Kind, prefix: bool) -> Option<(usize, Associativity)> {
        let levels = self.levels.iter().enumerate();
        levels
            .filter(|(_, (associativity, _))| (*associativity == Associativity::Prefix) == prefix)
            .find(|(_, (_, kinds))| kinds.contains(&kind))
            .map(|(level, (associativity, _))| (level, *associativity))
    }
}

impl Parser<'_> {
    pub fn expression(&mut self) {
        if self.grammar.operators.assignments
            && self.at_assignment()
            && self.nth(1) != Kind::CaretEq
        {
            return self.assignment();
        }
        self.binary(0);
    }

    /// Reports the `=` that it stands at.
    pub fn not_a_comparison(&mut self) {
        self.error(equals::should_compare(
            self.token(0).range,
            &self.grammar.lexicon,
        ));
    }

    pub fn at_assignment(&self) -> bool {
        matches!(self.current(), Kind::Name | Kind::Sensor)
            && self.nth(1).is_assignment()
            && self.continues(1)
    }

    pub fn assignment(&mut self) {
        self.node(Kind::Assign, |p| {
            p.node(Kind::NameRef, Parser::bump);
            p.bump_operator();
            p.nested(Parser::expression);
        });
    }

    /// Whether the token `ahead` may belong to the same statement as the one before it.
    pub fn continues(&self, ahead: usize) -> bool {
        !(self.grammar.operators.line_breaks
            && self.open_brackets == 0
            && self.token(ahead).starts_line)
    }

    pub fn at_expression(&self) -> bool {
        let kind = self.current();
        kind.is_literal()
            || matches!(
                kind,
                Kind::Name | Kind::Builtin | Kind::Word | Kind::Sensor | Kind::LParen
            )
            || self.grammar.operators.level(kind, true).is_some()
            || self.grammar.operators.increments && kind.is_increment()
    }

    /// `(a, b, c)`, with `element` for each.
    pub fn list_in_brackets(&mut self, what: &str, mut element: impl FnMut(&mut Self)) {
        self.in_brackets(|p| {
            // It goes on after a mistake, so that later parameters are still declared.
            while !(p.at(Kind::RParen) || p.is_recovering() && p.at_line_start()) {
                let before = p.position;
                element(p);
                if p.eat(Kind::Comma) {
                    if p.at(Kind::RParen) {
                        p.unexpected(what);
                    }
                } else if p.position > before
                    && !matches!(p.current(), Kind::RParen | Kind::Eq)
                    && p.closing_bracket_on_line().is_some()
                {
                    p.unexpected("`,` or `)`");
                    p.eat(Kind::Semi);
                } else {
                    break;
                }
            }
        });
    }

    /// `(`, `content`, `)`.
    /// After a mistake it skips to the closing bracket, if that is on the same line.
    pub fn in_brackets(&mut self, content: impl FnOnce(&mut Self)) {
        let opened = self.expect(Kind::LParen);
        self.open_brackets += 1;
        self.nested(content);
        self.open_brackets -= 1;
        if self.at(Kind::Eq) {
            self.not_a_comparison();
        } else if !self.at(Kind::RParen) && opened {
            self.missing("`)`");
        }
        let closer = self.closing_bracket_on_line();
        self.skip_while(|p| Some(p.position) < closer);
        self.eat(Kind::RParen);
    }

    /// What follows the brackets that open `ahead`, if they close soon.
    pub fn after_brackets(&self, ahead: usize) -> Option<Kind> {
        let mut depth = 0;
        let closer = (ahead..ahead + HORIZON)
            .take_while(|_| self.nth(ahead) == Kind::LParen)
            .find(|&at| {
                depth += i32::from(self.nth(at) == Kind::LParen)
                    - i32::from(self.nth(at) == Kind::RParen);
                depth == 0
            });
        closer.map(|closer| self.nth(closer + 1))
    }

    fn closing_bracket_on_line(&self) -> Option<usize> {
        let mut depth = 0;
        let line = self.code[self.position..]
            .iter()
            .take(HORIZON)
            .take_while(|token| !token.starts_line);
        let mut before_block =
            line.take_while(|token| token.kind != Kind::BlockOpen && !token.kind.is_closer());
        let ahead = before_block.position(|token| {
            depth += i32::from(token.kind == Kind::LParen) - i32::from(token.kind == Kind::RParen);
            depth < 0
        });
        ahead.map(|ahead| self.position + ahead)
    }

    fn binary(&mut self, loosest: usize) {
        let start = self.start();
        self.unary();
        while let Some((level, associativity)) = self.grammar.operators.level(self.current(), false)
            && level >= loosest
            && self.continues(0)
        {
            self.bump_operator();
            self.nested(|p| {
                p.binary(if associativity == Associativity::Left {
                    level + 1
                } else {
                    level
                })
            });
            self.wrap(start, Kind::Binary);
        }
        // Without this, `x = a ^ 2` in a language with no `^` would be reported as a missing `;`.
        let stray = self.current();
        if loosest == 0
            && matches!(stray, Kind::Caret | Kind::PlusPlus | Kind::MinusMinus)
            && !self.at_line_start()
        {
            self.error_here(format!(
                "`{}` cannot be used here in this language",
                self.spelling(stray)
            ));
        }
    }

    fn unary(&mut self) {
        let start = self.start();
        if let Some((level, _)) = self.grammar.operators.level(self.current(), true) {
            let is_not = self.at(Kind::Not);
            self.bump_operator();
            if is_not {
                self.eat(Kind::Colon);
            }
            let is_literal = matches!(self.current(), Kind::Int | Kind::Float);
            if self.grammar.operators.signed_literals && is_literal && !is_not {
                self.node(Kind::Literal, Parser::bump);
            } else {
                self.nested(|p| p.binary(level));
            }
            self.wrap(start, Kind::Unary);
        } else if self.grammar.operators.increments && self.at_increment() {
            self.increment();
        } else if !self.own_operand() {
            self.primary(start);
        }
    }

    /// An operand that is the language's own, such as a call. False if there is none here.
    pub fn own_operand(&mut self) -> bool {
        (self.grammar.operand)(self)
    }

    pub fn at_increment(&self) -> bool {
        let is_variable = |kind| matches!(kind, Kind::Name | Kind::Sensor);
        self.current().is_increment() && is_variable(self.nth(1))
            || is_variable(self.current()) && self.nth(1).is_increment() && self.continues(1)
    }

    /// `x++` or `++x`.
    pub fn increment(&mut self) {
        self.node(Kind::Increment, |p| {
            for _ in 0..2 {
                if p.current().is_increment() {
                    p.bump()
                } else {
                    p.node(Kind::NameRef, Parser::bump)
                }
            }
        });
    }

    fn primary(&mut self, start: Checkpoint) {
        // A name that starts a line and is assigned to begins the next statement.
        let next_statement = self.at_line_start() && self.nth(1) == Kind::Eq && self.position > 0;
        let kind = match self.current() {
            Kind::LParen => {
                self.in_brackets(Parser::expression);
                return self.wrap(start, Kind::Paren);
            }
            Kind::Name | Kind::Word | Kind::Sensor if !next_statement => Kind::NameRef,
            kind if kind.is_literal() => Kind::Literal,
            _ => return self.missing("a value"),
        };
        self.bump();
        self.wrap(start, kind);
    }
}
