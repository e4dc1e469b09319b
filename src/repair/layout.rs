//! Indentation: how far it disagrees with a tree, and how to keep to it in an edit.

use rowan::{Direction, TextRange, TextSize};

use super::spot::Spot;
use crate::compile::Program;
use crate::source::{Source, TextEdit};
use crate::syntax::ast::{self, Node};
use crate::syntax::{Kind, SyntaxNode, SyntaxToken};

/// Where a new token goes, between two lines.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Placing {
    AfterPrevious,
    BeforeNext,
    OwnLine,
}

/// The number of statements and closers that do not stand where their block would have them.
pub fn misfits(program: &Program) -> usize {
    let blocks = program
        .root
        .descendants()
        .filter(|node| matches!(node.kind(), Kind::Root | Kind::Block));
    blocks
        .map(|block| block_misfits(&block, &program.source))
        .sum()
}

fn block_misfits(block: &SyntaxNode, source: &Source) -> usize {
    let start = |node: &SyntaxNode| node.text_range().start();
    let header = block
        .parent()
        .filter(|parent| parent.kind() != Kind::Root)
        .unwrap_or(block.clone());
    let outer = margin(start(&header), source).len();
    let own_line = |at: TextSize| indent_at(at, source);
    let is_elsewhere = |at: TextSize| source.line_of(at) != source.line_of(start(&header));
    let (mut first, mut misfits) = (None, 0);
    for statement in statements(block) {
        // A body that is not indented is one misfit, however long it is.
        let must_be_deeper =
            block.kind() == Kind::Block && header.kind() != Kind::Main && first.is_none();
        misfits += usize::from(match own_line(start(&statement)) {
            Some(indent) => {
                indent != *first.get_or_insert(indent) || must_be_deeper && indent <= outer
            }
            None if follows_terminator(&statement) => false,
            None => is_elsewhere(start(&statement)) || block.kind() == Kind::Root,
        });
    }
    if let Some(closer) = own_closer(block) {
        let at = closer.text_range().start();
        misfits += usize::from(own_line(at).map_or(is_elsewhere(at), |indent| indent != outer));
    }
    let chain = header.parent().filter(|_| header.kind() == Kind::Arm);
    misfits + usize::from(chain.is_some_and(|chain| margin(start(&chain), source).len() != outer))
}

/// Whether a node is the block of a function, a loop or an `if`.
pub fn is_body(node: &SyntaxNode) -> bool {
    let is_owner =
        |parent: SyntaxNode| !matches!(parent.kind(), Kind::Root | Kind::Main | Kind::Block);
    node.kind() == Kind::Block && node.parent().is_some_and(is_owner)
}

/// Whether the indentation agrees that `body` holds its statements, and not the one after them.
pub fn agrees_with(body: &SyntaxNode, source: &Source) -> bool {
    let Some(header) = body.parent() else {
        return true;
    };
    let outer = margin(header.text_range().start(), source).len();
    let indent = |range: TextRange| indent_at(range.start(), source);
    let is_deeper = |statement: SyntaxNode| indent(statement.text_range()).map(|it| it > outer);
    let closer = own_closer(body);
    let is_lined_up = |at: usize| at == outer || Some(at) == indent(body.text_range());
    // An `else` stands under its own `if`.
    let chain = header.parent().filter(|it| it.kind() == Kind::If);
    chain.is_none_or(|it| {
        margin(it.text_range().start(), source).len() == outer
            || indent(header.text_range()).is_none()
    }) && statements(body)
        .filter_map(is_deeper)
        .all(|is_deeper| is_deeper)
        && closer
            .and_then(|it| indent(it.text_range()))
            .is_none_or(is_lined_up)
        && statement_after(body).and_then(is_deeper) != Some(true)
}

/// Whether the lines show where `body` ends. In `if (a) b; c;`, it may end after either statement.
pub fn shows_end(body: &SyntaxNode, source: &Source) -> bool {
    let is_on_own_line = |node: &SyntaxNode| starts_line(node.text_range().start(), source);
    let next = statement_after(body);
    let mut inside = statements(body);
    let Some(first) = inside.next() else {
        return false;
    };
    (is_on_own_line(&first) || inside.next().is_none()) && next.as_ref().is_none_or(is_on_own_line)
}

fn own_closer(block: &SyntaxNode) -> Option<SyntaxToken> {
    let last = block.last_token();
    last.filter(|it| it.kind().is_closer() && it.parent().as_ref() == Some(block))
}

fn statements(block: &SyntaxNode) -> impl Iterator<Item = SyntaxNode> + use<> {
    block.children().filter(is_statement)
}

/// The one after the loop or the `if` that `body` belongs to.
fn statement_after(body: &SyntaxNode) -> Option<SyntaxNode> {
    let owner = body
        .ancestors()
        .find(|it| !matches!(it.kind(), Kind::Block | Kind::Arm))?;
    if owner.kind() == Kind::Function {
        return None;
    }
    owner.siblings(Direction::Next).skip(1).find(is_statement)
}

fn is_statement(node: &SyntaxNode) -> bool {
    ast::Stmt::cast(node.clone()).is_some() && !node.kind().is_flaw()
}

/// `None` unless a line's code starts there.
fn indent_at(at: TextSize, source: &Source) -> Option<usize> {
    starts_line(at, source).then(|| margin(at, source).len())
}

fn follows_terminator(statement: &SyntaxNode) -> bool {
    let mut before = std::iter::successors(statement.first_token(), |it| it.prev_token()).skip(1);
    before
        .find(|token| !token.kind().is_trivia())
        .is_some_and(|token| token.kind().is_terminator())
}

/// The white space that a line starts with.
fn margin(at: TextSize, source: &Source) -> &str {
    let line = &source.text()[source.line_range(source.line_of(at))];
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

fn starts_line(at: TextSize, source: &Source) -> bool {
    source.line_range(source.line_of(at)).start() + TextSize::of(margin(at, source)) == at
}

impl Spot<'_> {
    /// The places that suit a new token before the one at `index`.
    pub fn placings(&self, index: usize, kind: Kind) -> &'static [Placing] {
        use Placing::*;
        let clings = matches!(
            kind,
            Kind::RParen | Kind::Semi | Kind::Dot | Kind::Comma | Kind::Colon | Kind::Arrow
        );
        match kind {
            _ if index == 0 && matches!(kind, Kind::BeginKw | Kind::BlockOpen) => {
                &[OwnLine, BeforeNext]
            }
            _ if index == 0 => &[BeforeNext],
            _ if clings => &[AfterPrevious],
            _ if !self.starts_line(index) => &[BeforeNext],
            Kind::BeginKw | Kind::ElseKw | Kind::BlockOpen => &[AfterPrevious, OwnLine],
            _ if kind.is_closer() => &[OwnLine, AfterPrevious],
            _ if index == self.tokens.len() => &[AfterPrevious],
            _ if kind.is_keyword() && kind != Kind::TimesKw => &[BeforeNext],
            _ => &[BeforeNext, AfterPrevious],
        }
    }

    pub fn insertion(&self, index: usize, kind: Kind, word: &str, placing: Placing) -> TextEdit {
        let (previous, source) = (self.end_before(index), &self.program.source);
        match placing {
            Placing::AfterPrevious => {
                let clings =
                    word.starts_with([')', ';', '.', ',', ':', '(']) || kind == Kind::Arrow;
                TextEdit::insert(previous, format!("{}{word}", if clings { "" } else { " " }))
            }
            Placing::BeforeNext => {
                let at = self
                    .tokens
                    .get(index)
                    .map_or(previous, |token| token.range.start());
                let is_tight = matches!(
                    self.kind(index),
                    Kind::RParen | Kind::Semi | Kind::Dot | Kind::Comma | Kind::Arrow
                );
                let is_called = self.kind(index) == Kind::LParen
                    && matches!(kind, Kind::Name | Kind::CanKw | Kind::FacingKw);
                let is_glued = index > 0
                    && at == previous
                    && kind != Kind::LParen
                    && self.kind(index - 1) != Kind::LParen;
                let space = |is_wanted| if is_wanted { " " } else { "" };
                TextEdit::insert(
                    at,
                    format!(
                        "{}{word}{}",
                        space(is_glued),
                        space(!is_tight && !is_called && kind != Kind::LParen)
                    ),
                )
            }
            Placing::OwnLine if index == 0 => TextEdit::insert(0.into(), format!("{word}\n")),
            Placing::OwnLine => {
                // It lines up with the nearest line that is less deep than what it closes or opens.
                let inner = if kind.is_closer() {
                    index - 1
                } else {
                    index.min(self.tokens.len() - 1)
                };
                let outer = self.tokens[..inner]
                    .iter()
                    .rfind(|token| token.indent < self.tokens[inner].indent);
                let margin = outer.map_or("", |token| margin(token.range.start(), source));
                let line_end = source.line_range(source.line_of(previous)).end();
                TextEdit::insert(line_end.max(previous), format!("\n{margin}{word}"))
            }
        }
    }

    pub fn replacement(&self, range: TextRange, word: &str) -> TextEdit {
        TextEdit::replace_word(range, word, self.text)
    }

    /// The lines before the error that are less deep than the one above: a block may end there.
    pub fn outdents(&self) -> impl Iterator<Item = usize> {
        let is_outdent = |&at: &usize| {
            self.starts_line(at) && self.tokens[at].indent < self.tokens[at - 1].indent
        };
        (1..self.suspects.start).rev().filter(is_outdent)
    }

    /// Those that are deeper: a block may begin there.
    pub fn indents(&self) -> impl Iterator<Item = usize> {
        let is_indent = |&at: &usize| {
            self.starts_line(at) && self.tokens[at].indent > self.tokens[at - 1].indent
        };
        (1..self.suspects.start).rev().filter(is_indent)
    }
}
