//! A block's bracket may come, go or move only where the indentation shows the blocks.

use rustc_hash::FxHashSet;

use super::diff::{Change, Hunk};
use super::punctuation::keeps_brackets;
use crate::compile::Program;
use crate::repair::layout;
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
    pub fn are_plain_to_see(&self, hunk: &Hunk, change: &Change) -> bool {
        if !moves_bracket(hunk) || self.follows_braces(hunk, change) {
            return true;
        }
        let around = hunk.new.iter().chain(&hunk.before).chain(&hunk.after);
        if around
            .filter_map(item_of)
            .any(|item| self.unclear.contains(&item))
        {
            return false;
        }
        let closers = hunk.new.iter().filter(|token| token.kind().is_closer());
        let mut bodies = closers.filter_map(SyntaxToken::parent).filter(is_body);
        bodies.all(|body| layout::shows_end(&body, &self.new.source))
    }

    /// In a language with no brackets, whether a body starts or ends where a pair of braces said.
    fn follows_braces(&self, hunk: &Hunk, change: &Change) -> bool {
        let removed = |kind| change.old_tokens().filter(|it| it.kind() == kind).count();
        let has_brackets = self
            .new
            .language
            .grammar
            .lexicon
            .spelling(Kind::BlockOpen)
            .is_some();
        if has_brackets || removed(Kind::BlockOpen) != removed(Kind::BlockClose) {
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

pub fn are_changed(change: &Change) -> bool {
    let is_alone = change.added_pair().is_none();
    is_alone && change.hunks.iter().any(moves_bracket)
}

/// Whether a node is the block of a function, a loop or an `if`.
pub fn is_body(node: &SyntaxNode) -> bool {
    let is_owner =
        |parent: SyntaxNode| !matches!(parent.kind(), Kind::Root | Kind::Main | Kind::Block);
    node.kind() == Kind::Block && node.parent().is_some_and(is_owner)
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
