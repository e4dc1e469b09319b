//! One line of source, coloured by its tokens in the tree.

use rowan::{NodeOrToken, TextRange, TextSize};
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use crate::compile::Program;
use crate::paint::{Page, Scope};
use crate::source::{Line, offset};
use crate::syntax::{Kind, SyntaxNode, SyntaxToken};
use crate::wording::printable;

const TAB: usize = 4;

/// One character as the reader sees it.
pub struct Glyph<'a> {
    pub at: TextSize,
    pub text: &'a str,
    pub scope: Scope,
}

/// The start of a program, with no marks on it.
pub fn preview(page: &mut Page<'_>, program: &Program) {
    for y in 0..page.height() {
        draw_line(
            &mut page.part(0, y, u16::MAX, 1),
            program,
            Line::from_index(y.into()),
        );
    }
}

/// As much of a line as fits on the page's first row.
pub fn draw_line(page: &mut Page<'_>, program: &Program, line: Line) {
    let (mut x, room) = (0, usize::from(page.width()));
    for glyph in glyphs(program, line, room + 1) {
        page.put(x as i64, 0, glyph.text, glyph.scope);
        x += width(glyph.text, x);
    }
    if x > room {
        page.put(room as i64 - 1, 0, "…", Scope::UiFaint);
    }
}

/// The glyphs at the start of a line, up to `most` of them.
pub fn glyphs(program: &Program, line: Line, most: usize) -> Vec<Glyph<'_>> {
    let range = program.source.line_range(line);
    let graphemes = program.source.text()[range]
        .grapheme_indices(true)
        .take(most);
    let mut glyphs: Vec<_> = graphemes
        .map(|(at, text)| Glyph {
            at: range.start() + offset(at),
            text,
            scope: Scope::Syntax,
        })
        .collect();
    let shown = TextRange::new(
        range.start(),
        glyphs
            .last()
            .map_or(range.start(), |last| last.at + offset(1)),
    );
    let mut rest = glyphs.iter_mut().peekable();
    if !shown.is_empty() {
        each_token(&program.root, shown, &mut |token| {
            while let Some(glyph) = rest.next_if(|glyph| glyph.at < token.text_range().end()) {
                glyph.scope = scope(token);
            }
        });
    }
    glyphs
}

/// How many columns a glyph takes when it stands at `column`.
pub fn width(text: &str, column: usize) -> usize {
    if text == "\t" {
        TAB - column % TAB
    } else {
        printable(text).width()
    }
}

/// Finds its way by binary search, so that a long file costs no more than a short one.
fn each_token(node: &SyntaxNode, range: TextRange, visit: &mut impl FnMut(&SyntaxToken)) {
    let start = range.start().max(node.text_range().start());
    let first = node.child_or_token_at_range(TextRange::at(start, offset(1)));
    let children = std::iter::successors(first, |child| child.next_sibling_or_token());
    for child in children.take_while(|child| child.text_range().start() < range.end()) {
        match child {
            NodeOrToken::Node(inner) if !inner.text_range().is_empty() => {
                each_token(&inner, range, visit)
            }
            NodeOrToken::Node(_) => {}
            NodeOrToken::Token(token) => visit(&token),
        }
    }
}

fn scope(token: &SyntaxToken) -> Scope {
    match token.kind() {
        Kind::Comment | Kind::LineNumber | Kind::Ignored => Scope::SyntaxComment,
        Kind::Str | Kind::Char => Scope::SyntaxConstantString,
        // A later word has the colour of its name's first.
        Kind::Label => token
            .parent_ancestors()
            .nth(1)
            .and_then(|call| call.first_token())
            .filter(|first| first.kind() == Kind::Builtin)
            .map_or(Scope::SyntaxFunction, |_| Scope::SyntaxBuiltin),
        Kind::Builtin
        | Kind::CommandKw
        | Kind::TryKw
        | Kind::CanKw
        | Kind::FacingKw
        | Kind::Sensor => Scope::SyntaxBuiltin,
        Kind::Word => Scope::SyntaxConstant,
        Kind::Name
            if token
                .parent()
                .is_some_and(|parent| matches!(parent.kind(), Kind::Call | Kind::Function)) =>
        {
            Scope::SyntaxFunction
        }
        kind if kind.is_literal() => Scope::SyntaxConstant,
        kind if kind.is_type() => Scope::SyntaxType,
        kind if kind.is_keyword()
            || kind.is_operator() && token.text().starts_with(char::is_alphabetic) =>
        {
            Scope::SyntaxKeyword
        }
        kind if kind.is_operator() => Scope::SyntaxOperator,
        _ => Scope::Syntax,
    }
}
