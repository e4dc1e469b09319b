//! Blocks, and recovery when a closer is wrong, missing or one too many.
//!
//! Counting the openers and closers that are still to come tells the three apart.
//! Indentation then tells where a missing one belongs.

use rustc_hash::FxHashMap;

use super::Parser;
use crate::source::{Class, Diagnostic, Relation};
use crate::syntax::{Kind, Lexicon, Token};
use crate::wording::shorten;

/// The statements between an opener and its closer.
#[derive(Clone, Copy)]
pub struct Body {
    /// The index of the token that a message names as the opener.
    opener: usize,
    closer: Kind,
    /// Whether `else` and its kin end it, leaving the closer for a later arm.
    is_arm: bool,
    /// Whether its layout can be trusted to show where it ends.
    is_indented: bool,
}

pub(super) struct Nesting {
    open: Vec<Body>,
    /// For each token and each of [`PAIRS`]: closers less openers, from there to the end.
    surplus: Vec<[i32; PAIRS.len()]>,
    /// For each opener, the closer that plain counting gives it.
    partner: Vec<Option<u32>>,
    /// Where each kind of token stands for the last time.
    last: FxHashMap<Kind, usize>,
}

const PAIRS: [(Kind, Kind); 4] = [
    (Kind::BlockOpen, Kind::BlockClose),
    (Kind::IfKw, Kind::EndIfKw),
    (Kind::WhileKw, Kind::EndWhileKw),
    (Kind::ForKw, Kind::EndForKw),
];

impl Body {
    /// For a function with no keyword of its own, whose name says more than its type.
    pub fn named_by_next(self) -> Body {
        Body {
            opener: self.opener + 1,
            ..self
        }
    }
}

impl Nesting {
    pub fn new(code: &[Token], lexicon: &Lexicon) -> Nesting {
        let mut surplus = vec![[0; PAIRS.len()]; code.len() + 1];
        let mut partner = vec![None; code.len() + 1];
        for (pair, (opener, closer)) in PAIRS.into_iter().enumerate() {
            // Where brackets hold the body, `if` opens nothing.
            if closer != Kind::BlockClose && lexicon.spelling(closer).is_none() {
                continue;
            }
            let mut closers = Vec::new();
            for (index, token) in code.iter().enumerate().rev() {
                let change = i32::from(token.kind == closer) - i32::from(token.kind == opener);
                surplus[index][pair] = surplus[index + 1][pair] + change;
                match change {
                    1 => closers.push(index as u32),
                    -1 => partner[index] = closers.pop(),
                    _ => {}
                }
            }
        }
        let last = code
            .iter()
            .enumerate()
            .map(|(index, token)| (token.kind, index))
            .collect();
        Nesting {
            open: Vec::new(),
            surplus,
            partner,
            last,
        }
    }
}

impl Parser<'_> {
    /// Call it at the opener.
    pub fn body(&self, closer: Kind) -> Body {
        Body {
            opener: self.position,
            closer,
            is_arm: false,
            is_indented: false,
        }
    }

    /// A block with its own brackets.
    /// If the first is missing but the last is there, it is read as if whole.
    pub fn bracketed_block(&mut self) {
        let mut body = self.body(Kind::BlockClose);
        if !self.at(Kind::BlockOpen) {
            body.opener = body.opener.saturating_sub(1);
            self.missing(&format!("`{}`", self.spelling(Kind::BlockOpen)));
        }
        self.node(Kind::Block, |p| {
            if p.eat(Kind::BlockOpen) || p.spare_closers(Kind::BlockClose) > 0 {
                p.statements(body);
            } else if !p.at_body_end(body) {
                p.statement();
            }
        });
    }

    /// The statements of `body`, and its closer unless another arm follows. True if one does.
    pub fn keyword_block(&mut self, body: Body, is_arm: bool) -> bool {
        if self.at(Kind::BlockOpen) {
            let message = "this language has no braces";
            self.gap(Diagnostic::error(self.token(0).range, message));
            self.bracketed_block();
            if self.spare_closers(body.closer) > 0 || !self.in_block() {
                self.eat(body.closer);
            }
            return is_arm && self.at_arm();
        }
        let body = Body { is_arm, ..body };
        let mut arm_follows = false;
        self.node(Kind::Block, |p| arm_follows = p.statements(body));
        arm_follows
    }

    /// The statements and the closer of a block whose opener has been taken.
    pub fn rest_of_block(&mut self, body: Body) {
        self.node(Kind::Block, |p| _ = p.statements(body));
    }

    /// A block's brackets around something else, as in `(move 1)`. Call it at the opener.
    pub fn enclosed(&mut self, content: impl FnOnce(&mut Self)) {
        let body = Body {
            is_indented: true,
            ..self.body(Kind::BlockClose)
        };
        self.bump();
        self.nesting.open.push(body);
        self.nested(content);
        if !self.at(body.closer) && self.spare_closers(body.closer) >= 0 {
            self.unexpected(&format!("`{}`", self.spelling(body.closer)));
            self.skip_to_closer();
        }
        let is_cut_short = self.is_outdented(body);
        self.nesting.open.pop();
        if is_cut_short || !self.eat(body.closer) {
            self.unclosed_body(body);
        }
    }

    /// Skips what is left of the innermost block, and the blocks in that.
    pub fn skip_to_closer(&mut self) {
        let mut depth = 0;
        self.skip_while(|p| {
            depth += i32::from(p.at(Kind::BlockOpen)) - i32::from(p.at(Kind::BlockClose));
            depth >= 0
        });
    }

    /// Whether the innermost block has more in it.
    pub fn block_goes_on(&self) -> bool {
        let body = self.nesting.open.last();
        body.is_some_and(|&body| !self.at_body_end(body) && !self.is_outdented(body))
    }

    /// How many of the open blocks have this keyword straight after their opener.
    pub fn blocks_headed_by(&self, keyword: Kind) -> usize {
        let heads = self
            .nesting
            .open
            .iter()
            .filter_map(|body| self.code.get(body.opener + 1));
        heads.filter(|head| head.kind == keyword).count()
    }

    pub fn statement(&mut self) {
        let before = self.position;
        self.synchronise();
        self.nested(self.grammar.statement);
        if self.position == before {
            self.skip_while(|p| p.position == before);
        }
    }

    /// Reports the next token as one that cannot start a statement, and skips what follows from it.
    pub fn stray(&mut self, expected: &str, skip_too: impl Fn(&Self) -> bool) {
        self.node(Kind::Error, |p| {
            let (start, word) = (p.position, p.text_of(p.token(0)));
            if (p.current().is_closer() || p.at_arm()) && p.error_indent == Some(p.token(0).indent) {
                // A mistake in the same column has most likely hidden its opener.
                p.echo();
            } else if p.current().is_closer() {
                p.error_here(format!("this `{word}` closes nothing; delete it, or add what it should close"));
            } else if p.at_arm() {
                p.error_here(format!("this `{word}` has no `if` to belong to: it must come straight after one, and before any `else`"));
            } else {
                p.unexpected(expected);
            }
            let alone = p.current().is_closer();
            p.skip_while(|p| p.position == start || !alone && skip_too(p));
        });
    }

    /// How many more of `closer` are to come than blocks that need one.
    /// Negative if some are missing.
    pub fn spare_closers(&self, closer: Kind) -> i32 {
        let Some(pair) = PAIRS.iter().position(|pair| pair.1 == closer) else {
            return 0;
        };
        let open = self
            .nesting
            .open
            .iter()
            .filter(|open| open.closer == closer)
            .count();
        self.nesting.surplus[self.position][pair] - open as i32
    }

    /// Whether a token of this kind is still to come.
    pub fn is_ahead(&self, kind: Kind) -> bool {
        let last = self.nesting.last.get(&kind);
        !self.abandoned && last.is_some_and(|&last| last >= self.position)
    }

    pub fn at_top_level_item(&self) -> bool {
        (self.grammar.at_top_level_item)(self)
    }

    /// Whether a block's opening bracket should have been here: its closing one is still to come,
    /// and the layout agrees.
    pub fn lost_opener(&self) -> bool {
        const HORIZON: usize = 2_000;
        let Some(header) = self
            .previous()
            .filter(|_| self.spare_closers(Kind::BlockClose) > 0)
        else {
            return false;
        };
        let mut depth = 0;
        let closer = self.code[self.position..]
            .iter()
            .take(HORIZON)
            .find(|token| {
                depth += i32::from(token.kind == Kind::BlockOpen)
                    - i32::from(token.kind == Kind::BlockClose);
                depth < 0
            });
        closer.is_some_and(|closer| closer.indent >= header.indent)
    }

    /// Whether the layout shows that the innermost block, whose closer is missing, ends here.
    pub fn block_ends_here(&self) -> bool {
        self.nesting
            .open
            .last()
            .is_some_and(|&body| self.is_outdented(body))
    }

    pub fn in_block(&self) -> bool {
        !self.nesting.open.is_empty()
    }

    /// Takes the closer too, unless another arm follows. True if one does.
    fn statements(&mut self, body: Body) -> bool {
        let brackets = std::mem::take(&mut self.open_brackets);
        let first = self.token(0);
        let body = Body {
            is_indented: !first.starts_line || first.indent > 0,
            ..body
        };
        self.nesting.open.push(body);
        while self.block_goes_on() {
            self.statement();
        }
        let is_cut_short = self.is_outdented(body);
        self.nesting.open.pop();
        self.open_brackets = brackets;
        if body.is_arm && self.at_arm() && !is_cut_short {
            return true;
        }
        self.synchronise();
        if is_cut_short || !self.eat(body.closer) {
            self.unclosed_body(body);
        }
        false
    }

    fn is_needed_outside(&self, closer: Kind) -> bool {
        self.nesting.open.iter().any(|open| open.closer == closer)
            && self.spare_closers(closer) <= 0
    }

    fn at_body_end(&self, body: Body) -> bool {
        let kind = self.current();
        if kind == Kind::Eof || body.closer != Kind::EndKw && self.at_top_level_item() {
            true
        } else if self.at_arm() {
            body.is_arm || self.spare_closers(body.closer) < 0
        } else if kind.is_closer() && kind != body.closer {
            self.is_needed_outside(kind) || kind == Kind::EndKw || self.lacks_closer(body)
        } else {
            kind == body.closer
        }
    }

    fn lacks_closer(&self, body: Body) -> bool {
        if PAIRS.iter().any(|pair| pair.1 == body.closer) {
            return self.spare_closers(body.closer) < 0;
        }
        // Functions and the program do not nest, so a wrong closer is the last thing before the
        // next one.
        let next = self.nth(1);
        matches!(next, Kind::Eof | Kind::BeginKw | Kind::FuncKw)
            || next.is_type()
                && self.token(1).indent <= self.opener(body).indent
                && self.nth(3) == Kind::LParen
    }

    /// Whether a closer is missing, and the layout shows that it is this body's and belongs here.
    fn is_outdented(&self, body: Body) -> bool {
        let (next, opener) = (self.token(0), self.opener(body));
        let ends_it = next.kind == body.closer || body.is_arm && self.at_arm();
        let outdented = if ends_it {
            next.indent < opener.indent
        } else {
            next.indent <= opener.indent
        };
        let partner = self.nesting.partner[body.opener].map(|index| self.code[index as usize]);
        body.is_indented
            && next.starts_line
            && outdented
            && partner.is_none_or(|closer| closer.starts_line && closer.indent < opener.indent)
            && self.spare_closers(body.closer) < 0
    }

    fn unclosed_body(&mut self, body: Body) {
        let found = self.token(0);
        let opener = self.opener(body);
        let opening = shorten(self.text_of(opener), 30);
        let closing = self.grammar.lexicon.spelling(body.closer).unwrap_or("}");
        let is_wrong = found.kind.is_closer()
            && found.kind != body.closer
            && !self.is_needed_outside(found.kind);
        let (range, message) = if is_wrong {
            (
                found.range,
                format!(
                    "`{opening}` is closed by `{closing}`, not `{}`",
                    self.text_of(found)
                ),
            )
        } else {
            (
                self.after_previous(),
                format!("`{opening}` is never closed; add `{closing}`"),
            )
        };
        let error = Diagnostic::error(range, message).of_class(Class::Unexpected);
        self.gap(error.with_related(opener.range, Relation::Opened));
        if is_wrong {
            self.bump();
        }
    }

    fn at_arm(&self) -> bool {
        matches!(self.current(), Kind::ElseKw | Kind::ElifKw)
    }

    fn opener(&self, body: Body) -> Token {
        self.code.get(body.opener).copied().unwrap_or(self.token(0))
    }
}
