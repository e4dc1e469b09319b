//! The parser's small vocabulary. Grammars are functions over it, one per production.

mod blocks;
mod expr;

use rowan::{Checkpoint, GreenNodeBuilder, TextRange, TextSize};

use self::blocks::Nesting;
pub use self::expr::{Associativity, Operators};
use super::token::Flaw;
use super::{Foreign, Kind, Lexicon, Slip, SyntaxNode, Token, Tokens, lex, unspaced};
use crate::limits;
use crate::source::{Class, Diagnostic, TextEdit, offset};
use crate::wording::shorten;

pub struct Grammar {
    pub lexicon: Lexicon,
    pub operators: Operators,
    pub program: fn(&mut Parser<'_>),
    /// Must take at least one token.
    pub statement: fn(&mut Parser<'_>),
    /// An operand that is the language's own, such as a call. False if there is none here.
    pub operand: fn(&mut Parser<'_>) -> bool,
    /// Whether what comes next can only stand outside every block.
    pub at_top_level_item: fn(&Parser<'_>) -> bool,
}

pub struct Parse {
    pub root: SyntaxNode,
    pub diagnostics: Vec<Diagnostic>,
}

impl Grammar {
    /// Never fails: whatever `production` leaves over ends up in the tree too.
    pub fn parse(&self, text: &str, tokens: Tokens, production: fn(&mut Parser<'_>)) -> Parse {
        let mut parser = Parser::new(self, text, tokens.code());
        (parser.all, parser.diagnostics) = (tokens.list, tokens.warnings);
        parser.builder.start_node(Kind::Root.into());
        production(&mut parser);
        if !parser.at(Kind::Eof) {
            parser.unexpected("the end");
        }
        parser.abandoned = false;
        parser.skip_while(|_| true);
        parser.take_trivia();
        parser.builder.finish_node();
        Parse {
            root: SyntaxNode::new_root(parser.builder.finish()),
            diagnostics: parser.diagnostics,
        }
    }

    /// How many errors of syntax a text has.
    pub fn errors(&self, text: &str) -> usize {
        let nowhere = TextRange::empty(TextSize::new(u32::MAX));
        self.count_errors(text, lex(text, &self.lexicon).code(), nowhere)
            .unwrap_or_default()
    }

    /// Whether a text has no error of syntax. It stops at the first.
    pub fn has_no_error(&self, text: &str) -> bool {
        let anywhere = TextRange::up_to(TextSize::of(text));
        self.count_errors(text, lex(text, &self.lexicon).code(), anywhere)
            .is_some()
    }

    /// How many errors there are in `code`, which has no trivia. `None` as soon as one is in
    /// `forbidden`. It builds no tree, so it is quick enough to try many edits with.
    pub fn count_errors(
        &self,
        text: &str,
        code: Vec<Token>,
        forbidden: TextRange,
    ) -> Option<usize> {
        let mut parser = Parser::new(self, text, code);
        parser.forbidden = Some(forbidden);
        (self.program)(&mut parser);
        let errors = || parser.diagnostics.iter().filter(|it| it.is_error());
        (!errors().any(|error| forbidden.contains_inclusive(error.range.start())))
            .then(|| errors().count())
    }
}

pub struct Parser<'a> {
    grammar: &'a Grammar,
    text: &'a str,
    all: Vec<Token>,
    /// How many of `all` are in the tree.
    taken: usize,
    /// The tokens that are not trivia.
    code: Vec<Token>,
    position: usize,
    builder: GreenNodeBuilder<'static>,
    diagnostics: Vec<Diagnostic>,
    /// Set in a trial, which builds no tree and ends at the first error in this range.
    forbidden: Option<TextRange>,
    nesting: Nesting,
    /// The statement has an error already, so further ones would only be its echoes.
    recovering: bool,
    last_error: Option<TextSize>,
    /// The indentation of the last error's line.
    error_indent: Option<u16>,
    /// A limit was passed. The parser sees the end of the text from here on, and says no more.
    abandoned: bool,
    depth: usize,
    operators: usize,
    open_brackets: usize,
}

impl<'a> Parser<'a> {
    fn new(grammar: &'a Grammar, text: &'a str, code: Vec<Token>) -> Parser<'a> {
        Parser {
            grammar,
            text,
            all: Vec::new(),
            taken: 0,
            nesting: Nesting::new(&code, &grammar.lexicon),
            code,
            position: 0,
            builder: GreenNodeBuilder::new(),
            diagnostics: Vec::new(),
            forbidden: None,
            recovering: false,
            last_error: None,
            error_indent: None,
            abandoned: false,
            depth: 0,
            operators: 0,
            open_brackets: 0,
        }
    }

    pub fn token(&self, ahead: usize) -> Token {
        self.code
            .get(self.position + ahead)
            .copied()
            .filter(|_| !self.abandoned)
            .unwrap_or(Token {
                kind: Kind::Eof,
                range: self.after_previous(),
                starts_line: true,
                indent: 0,
                flaw: None,
            })
    }

    pub fn nth(&self, ahead: usize) -> Kind {
        self.token(ahead).kind
    }

    pub fn current(&self) -> Kind {
        self.nth(0)
    }

    pub fn at(&self, kind: Kind) -> bool {
        self.current() == kind
    }

    pub fn previous(&self) -> Option<Token> {
        self.position.checked_sub(1).map(|index| self.code[index])
    }

    pub fn text_of(&self, token: Token) -> &'a str {
        &self.text[token.range]
    }

    pub fn at_line_start(&self) -> bool {
        self.token(0).starts_line
    }

    pub fn eat(&mut self, kind: Kind) -> bool {
        let found = self.at(kind);
        if found {
            self.bump();
        }
        found
    }

    pub fn bump(&mut self) {
        self.bump_as(self.current());
    }

    /// Whether the next token is this word, which the lexicon need not reserve.
    pub fn at_word(&self, word: &str) -> bool {
        self.grammar
            .lexicon
            .same_word(word, &unspaced(self.text_of(self.token(0))))
    }

    /// Takes a word whose role only its place shows.
    pub fn bump_as(&mut self, kind: Kind) {
        let token = self.token(0);
        if token.kind == Kind::Eof {
            return;
        }
        self.take_trivia();
        match token.flaw {
            Some(Flaw::Unclosed) => self.error(self.unclosed(token)),
            Some(Flaw::Misspelt(meant)) => {
                let message = Slip::message(self.text_of(token), meant, None);
                self.respell(token, meant, message);
            }
            Some(Flaw::Foreign(own)) => {
                self.respell(token, own, Foreign::message(self.text_of(token), own));
            }
            None => {}
        }
        self.take_token(kind);
        self.position += 1;
        // An unclosed comment has swallowed every closer, and their absence is no further mistake.
        self.abandoned |= token.kind == Kind::Unknown && token.flaw == Some(Flaw::Unclosed);
    }

    /// Reports a missing token at the end of the one before it.
    pub fn expect(&mut self, kind: Kind) -> bool {
        let found = self.eat(kind);
        if !found {
            self.missing(&format!("`{}`", self.spelling(kind)));
        }
        found
    }

    pub fn node(&mut self, kind: Kind, content: impl FnOnce(&mut Self)) {
        let start = self.start();
        content(self);
        self.wrap(start, kind);
    }

    /// Where a node begins, before its kind is known.
    pub fn start(&mut self) -> Checkpoint {
        if !self.at(Kind::Eof) {
            self.take_trivia();
        }
        self.builder.checkpoint()
    }

    pub fn wrap(&mut self, start: Checkpoint, kind: Kind) {
        if self.forbidden.is_none() {
            self.builder.start_node_at(start, kind.into());
            self.builder.finish_node();
        }
    }

    /// Runs a production that may come back to itself.
    pub fn nested(&mut self, production: impl FnOnce(&mut Self)) {
        // The innermost statement and its expression are levels too, though nobody would count
        // them.
        if self.depth >= limits::NESTING + 2 {
            return self.abandon(format!(
                "blocks and brackets are nested more than {} deep here",
                limits::NESTING
            ));
        }
        self.depth += 1;
        production(self);
        self.depth -= 1;
    }

    pub(super) fn bump_operator(&mut self) {
        self.operators += 1;
        if self.operators > limits::OPERATORS {
            self.abandon(format!(
                "this statement has more than {} operators; split it up",
                limits::OPERATORS
            ));
        }
        self.bump();
    }

    /// Begins afresh, at a statement or another point where the parser is sure of its place.
    pub fn synchronise(&mut self) {
        self.recovering = false;
        self.operators = 0;
    }

    pub fn is_recovering(&self) -> bool {
        self.recovering
    }

    pub fn error(&mut self, diagnostic: Diagnostic) {
        // On a line that is already garbled, more errors would be guesses.
        let since_last = self
            .last_error
            .and_then(|last| self.text.get(last.into()..diagnostic.range.start().into()));
        self.recovering |= since_last.is_some_and(|between| !between.contains('\n'));
        if !self.recovering {
            let culprit = self
                .previous()
                .filter(|_| diagnostic.range.is_empty())
                .unwrap_or(self.token(0));
            self.error_indent = Some(culprit.indent).filter(|_| !culprit.kind.is_closer());
        }
        self.last_error = Some(diagnostic.range.start());
        self.flaw(Kind::Error, diagnostic);
        self.recovering = true;
    }

    /// Marks what follows as broken by a mistake that has been reported.
    pub(super) fn echo(&mut self) {
        self.recovering = true;
    }

    pub fn error_here(&mut self, message: impl Into<String>) {
        self.error(Diagnostic::error(self.token(0).range, message));
    }

    /// An error that leaves the meaning of its statement plain.
    pub fn gap(&mut self, diagnostic: Diagnostic) {
        self.flaw(Kind::Gap, diagnostic);
    }

    pub fn warn(
        &mut self,
        range: TextRange,
        message: impl Into<String>,
        fix: impl IntoIterator<Item = TextEdit>,
    ) {
        if !self.recovering && !self.abandoned && self.forbidden.is_none() {
            self.diagnostics
                .push(Diagnostic::warning(range, message).with_fix(fix));
        }
    }

    /// An edit that deletes `token`.
    pub fn removal(&self, token: Token) -> TextEdit {
        TextEdit::remove(token.range, self.text)
    }

    /// Whether there is white space before `token`.
    pub fn is_spaced(&self, token: Token) -> bool {
        self.text[..token.range.start().into()].ends_with(char::is_whitespace)
    }

    /// From the start of `first` to the end of the last token that was taken.
    pub fn since(&self, first: Token) -> TextRange {
        first.range.cover(self.after_previous())
    }

    /// `what` should come next.
    /// If the line goes on, what stands there instead is the thing to point at.
    pub fn missing(&mut self, what: &str) {
        match self.previous() {
            Some(previous) if self.at_line_start() => {
                let message = format!(
                    "expected {what} after `{}`",
                    shorten(self.text_of(previous), 30)
                );
                self.error(
                    Diagnostic::error(self.after_previous(), message).of_class(Class::Unexpected),
                );
            }
            _ => self.unexpected(what),
        }
    }

    pub fn unexpected(&mut self, expected: &str) {
        let token = self.token(0);
        let found = shorten(self.text_of(token), 30);
        let message = match token.kind {
            _ if token.flaw == Some(Flaw::Unclosed) => return self.error(self.unclosed(token)),
            Kind::Eof => format!("expected {expected}, but the text ends here"),
            Kind::Unknown => {
                format!("`{found}` has no meaning in this language; expected {expected}")
            }
            _ => format!("expected {expected}, but found `{found}`"),
        };
        self.error(Diagnostic::error(token.range, message).of_class(Class::Unexpected));
    }

    /// Puts tokens into an error node for as long as `skip` holds.
    pub fn skip_while(&mut self, mut skip: impl FnMut(&Self) -> bool) {
        let mut start = None;
        while !self.at(Kind::Eof) && skip(self) {
            start = start.or_else(|| Some(self.start()));
            self.recovering = true;
            self.bump();
        }
        if let Some(start) = start {
            self.wrap(start, Kind::Error);
        }
    }

    /// Everything after the program's closing keyword.
    pub fn ignore_rest(&mut self) {
        if !self.at(Kind::Eof) {
            self.warn(
                self.token(0).range,
                "this comes after the end of the program, so it is ignored",
                [],
            );
            while let Some(token) = self.all.get(self.taken) {
                self.take_token(if token.kind.is_trivia() {
                    token.kind
                } else {
                    Kind::Ignored
                });
            }
            self.position = self.code.len();
        }
    }

    pub fn spelling(&self, kind: Kind) -> &'static str {
        self.grammar.lexicon.spelling(kind).unwrap_or_default()
    }

    pub fn after_previous(&self) -> TextRange {
        TextRange::empty(
            self.previous()
                .map_or(offset(0), |previous| previous.range.end()),
        )
    }

    fn respell(&mut self, token: Token, word: &str, message: String) {
        let edit = TextEdit::replace_word(token.range, word, self.text);
        self.gap(Diagnostic::error(token.range, message).with_fix([edit]));
    }

    fn unclosed(&self, token: Token) -> Diagnostic {
        let first = TextRange::at(
            token.range.start(),
            offset(self.text_of(token).ceil_char_boundary(1)),
        );
        match (token.kind, self.grammar.lexicon.block_comment) {
            (Kind::Unknown, Some((_, close))) => Diagnostic::error(
                first,
                format!("this comment is never closed; end it with `{close}`"),
            ),
            (Kind::Char, _) => Diagnostic::error(
                first,
                "this quote is never closed; add `'` on the same line",
            ),
            _ => Diagnostic::error(
                first,
                "this string is never closed; add `\"` on the same line",
            ),
        }
    }

    fn flaw(&mut self, kind: Kind, diagnostic: Diagnostic) {
        let repeated = self
            .diagnostics
            .last()
            .is_some_and(|last| last.is_error() && last.range == diagnostic.range);
        if !self.recovering && !self.abandoned && !repeated {
            self.abandoned = self
                .forbidden
                .is_some_and(|it| it.contains_inclusive(diagnostic.range.start()));
            self.diagnostics.push(diagnostic);
        }
        self.wrap(self.builder.checkpoint(), kind);
    }

    fn abandon(&mut self, message: String) {
        self.recovering = false;
        self.last_error = None;
        self.error(Diagnostic::error(self.token(0).range, message).of_class(Class::Absent));
        self.abandoned = true;
    }

    fn take_trivia(&mut self) {
        while let Some(token) = self
            .all
            .get(self.taken)
            .filter(|token| token.kind.is_trivia())
        {
            self.take_token(token.kind);
        }
    }

    fn take_token(&mut self, kind: Kind) {
        if let Some(token) = self.all.get(self.taken) {
            self.builder.token(kind.into(), &self.text[token.range]);
            self.taken += 1;
        }
    }
}
