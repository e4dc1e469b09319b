//! A block's bracket may come, go or move only where the indentation shows the blocks.

use rowan::Direction;
use rustc_hash::FxHashSet;

use super::diff::{FixDiff, Hunk};
use super::punctuation::keeps_brackets;
use crate::compile::Program;
use crate::repair::layout::{self, is_body};
use crate::syntax::{Kind, SyntaxNode, SyntaxToken, ast};

pub struct Blocks<'a> {
    new: &'a Program,
    /// The functions and main blocks in which some block disagrees with the indentation.
    unclear: FxHashSet<SyntaxNode>,
}

impl<'a> Blocks<'a> {
    pub fn new(new: &'a Program) -> Blocks<'a> {
        let is_unclear = |item: &SyntaxNode| {
            let mut bodies = item.descendants().filter(is_body);
            bodies.any(|body| !layout::agrees_with(&body, &new.source))
        };
        Blocks {
            new,
            unclear: new.root.children().filter(is_unclear).collect(),
        }
    }

    /// Whether the blocks after a hunk are those that a reader saw before it.
    pub fn are_plain_to_see(&self, hunk: &Hunk, change: &FixDiff) -> bool {
        let source = &self.new.source;
        if !moves_bracket(hunk) {
            // In `while c; walk(1)`, the `;` is all that keeps a statement out of the body.
            let mut bodies = hunk.after.iter().flat_map(|it| it.parent_ancestors());
            let started = bodies.find(|it| is_body(it) && it.first_token() == hunk.after);
            return !self.has_brackets()
                || started
                    .is_none_or(|body| is_bracketed(&body) || layout::agrees_with(&body, source));
        }
        if self.follows_braces(hunk, change) {
            return true;
        }
        // After a header, `;` says that there is no body.
        let is_opened = hunk
            .new
            .last()
            .is_some_and(|it| it.kind() == Kind::BlockOpen);
        if is_opened
            && hunk
                .after
                .as_ref()
                .is_some_and(|it| it.kind() == Kind::Semi)
        {
            return false;
        }
        let closers = hunk.new.iter().filter(|token| token.kind().is_closer());
        self.are_clear_around(hunk)
            && closers
                .filter_map(body_ended_by)
                .all(|body| layout::shows_end(&body, source))
    }

    /// Whether the indentation agrees with every block of the function or main block of a hunk.
    pub fn are_clear_around(&self, hunk: &Hunk) -> bool {
        let around = hunk.new.iter().chain(&hunk.before).chain(&hunk.after);
        around
            .filter_map(item_of)
            .all(|item| !self.unclear.contains(&item))
    }

    fn has_brackets(&self) -> bool {
        self.new
            .language
            .grammar
            .lexicon
            .spelling(Kind::BlockOpen)
            .is_some()
    }

    /// In a language with no brackets, whether a body starts or ends where a pair of braces said.
    fn follows_braces(&self, hunk: &Hunk, change: &FixDiff) -> bool {
        let removed = |kind| change.old_tokens().filter(|it| it.kind() == kind).count();
        if self.has_brackets() || removed(Kind::BlockOpen) != removed(Kind::BlockClose) {
            return false;
        }
        let Some(next) = hunk.new.iter().chain(&hunk.after).next() else {
            return false;
        };
        let starts_with_next = |node: SyntaxNode| {
            node.kind() == Kind::Block && ast::code_tokens(&node).next().as_ref() == Some(next)
        };
        match hunk.old.first().map(SyntaxToken::kind) {
            Some(Kind::BlockOpen) => next.parent_ancestors().any(starts_with_next),
            Some(Kind::BlockClose) => {
                next.kind().is_closer() || matches!(next.kind(), Kind::ElseKw | Kind::ElifKw)
            }
            _ => false,
        }
    }
}

pub fn are_changed(change: &FixDiff) -> bool {
    let is_alone = change.added_pair().is_none();
    is_alone && change.hunks.iter().any(moves_bracket)
}

/// A word that is deleted, or a keyword that is added, may be one that heads a block.
pub fn may_be_changed(change: &FixDiff) -> bool {
    let has_header =
        |hunk: &Hunk| hunk.new.is_empty() || hunk.new.iter().any(|it| it.kind().is_keyword());
    are_changed(change) || change.hunks.iter().any(has_header)
}

/// Whether a block of its own follows a hunk, as one does that has lost its `else`.
pub fn precedes_block(hunk: &Hunk) -> bool {
    let next = hunk
        .new
        .last()
        .into_iter()
        .flat_map(|it| ast::tokens_beside(it, Direction::Next));
    let mut code = next.filter(|it| !it.kind().is_trivia() && it.kind() != Kind::Semi);
    let opener = code.next().filter(|it| it.kind() == Kind::BlockOpen);
    opener.and_then(|it| it.parent()).is_some_and(|it| {
        it.parent().is_some_and(|outer| outer.kind() == Kind::Block) && it.kind() == Kind::Block
    })
}

fn is_bracketed(body: &SyntaxNode) -> bool {
    body.children_with_tokens()
        .any(|it| it.kind() == Kind::BlockOpen)
}

/// The body whose end only `closer` marks: its own, or the last of its loop or its `if`.
fn body_ended_by(closer: &SyntaxToken) -> Option<SyntaxNode> {
    let mut lasts = std::iter::successors(closer.parent(), SyntaxNode::last_child);
    let body = lasts.find(|it| it.kind() == Kind::Block).filter(is_body)?;
    let mut own = body.children_with_tokens().filter_map(|it| it.into_token());
    let other = own.find(|it| it.kind().is_closer() && it != closer);
    other.is_none().then_some(body)
}

fn moves_bracket(hunk: &Hunk) -> bool {
    let is_bracket =
        |token: &SyntaxToken| token.kind() == Kind::BlockOpen || token.kind().is_closer();
    hunk.old.iter().chain(&hunk.new).any(is_bracket) && !keeps_brackets(hunk)
}

/// The function or main block that a token is in.
fn item_of(token: &SyntaxToken) -> Option<SyntaxNode> {
    token
        .parent_ancestors()
        .take_while(|it| it.kind() != Kind::Root)
        .last()
}
