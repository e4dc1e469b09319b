//! The tokens that each fix removes and adds.

use std::collections::BTreeMap;

use rowan::{TextRange, TextSize};

use crate::compile::Program;
use crate::repair::brackets::{closes, opens};
use crate::source::Fix;
use crate::syntax::{Kind, SyntaxNode, SyntaxToken};

/// What one fix does.
pub struct FixDiff {
    pub hunks: Vec<Hunk>,
    /// From its first edit to its last, in the old text.
    pub old_range: TextRange,
}

/// Tokens that have given way to others, with no unchanged one among them. Comments count as tokens.
pub struct Hunk {
    pub old: Vec<SyntaxToken>,
    pub new: Vec<SyntaxToken>,
    /// Where it is in the new text.
    pub range: TextRange,
    /// The code on each side of it, in the new tree.
    pub before: Option<SyntaxToken>,
    pub after: Option<SyntaxToken>,
}

/// An edit, in both texts.
struct PlacedEdit {
    old: TextRange,
    new: TextRange,
    /// The index of its fix.
    fix: usize,
}

/// One for each fix. `new` must be `old` after all of them.
pub fn changes<'a>(
    fixes: impl Iterator<Item = &'a Fix> + Clone,
    old: &Program,
    new: &Program,
) -> Vec<FixDiff> {
    let edits = placed(fixes.clone());
    let new_tokens = tokens(new);
    let mut code = new_tokens.clone();
    code.retain(|token| token.kind() != Kind::Comment);
    let unchanged = |fix: &Fix| FixDiff {
        hunks: Vec::new(),
        old_range: fix.range(),
    };
    let mut changes: Vec<_> = fixes.map(unchanged).collect();
    for ((fix, _), mut hunk) in hunks(&edits, tokens(old), new_tokens) {
        let ranges = hunk.new.iter().map(SyntaxToken::text_range);
        hunk.range = ranges.reduce(TextRange::cover).unwrap_or(hunk.range);
        let before = code.partition_point(|it| it.text_range().end() <= hunk.range.start());
        let after = code.partition_point(|it| it.text_range().start() < hunk.range.end());
        hunk.before = code[..before].last().cloned();
        hunk.after = code.get(after).cloned();
        changes[fix].hunks.push(hunk);
    }
    changes
}

/// By the index of their fix, and the number of unchanged tokens before them.
fn hunks(
    edits: &[PlacedEdit],
    old: Vec<SyntaxToken>,
    new: Vec<SyntaxToken>,
) -> BTreeMap<(usize, usize), Hunk> {
    let mut removed = Vec::new();
    let mut added = Vec::new();
    let mut kept = 0;
    let mut new = new.into_iter().peekable();
    for token in old {
        let Some(range) = moved(token.text_range(), edits) else {
            removed.push((kept, token));
            continue;
        };
        while let Some(earlier) = new.next_if(|it| it.text_range().start() < range.start()) {
            added.push((kept, earlier));
        }
        let is_lost =
            |it: &SyntaxToken| it.kind() == Kind::Ignored && token.kind() != Kind::Ignored;
        match new.next_if(|it| it.text_range() == range && !is_lost(it)) {
            Some(_) => kept += 1,
            None => removed.push((kept, token)),
        }
    }
    added.extend(new.map(|token| (kept, token)));

    let mut hunks = BTreeMap::new();
    for (kept, token) in removed {
        let edit = cause(token.text_range(), edits, |it| it.old);
        hunks
            .entry((edit.fix, kept))
            .or_insert_with(|| Hunk::at(edit))
            .old
            .push(token);
    }
    for (kept, token) in added {
        let edit = cause(token.text_range(), edits, |it| it.new);
        hunks
            .entry((edit.fix, kept))
            .or_insert_with(|| Hunk::at(edit))
            .new
            .push(token);
    }
    hunks
}

fn tokens(program: &Program) -> Vec<SyntaxToken> {
    let all = program
        .root
        .descendants_with_tokens()
        .filter_map(|it| it.into_token());
    all.filter(|it| !matches!(it.kind(), Kind::Whitespace | Kind::LineNumber))
        .collect()
}

/// In the order of the text.
fn placed<'a>(fixes: impl Iterator<Item = &'a Fix>) -> Vec<PlacedEdit> {
    let owned = |(index, fix): (usize, &'a Fix)| fix.edits.iter().map(move |edit| (edit, index));
    let mut edits: Vec<_> = fixes.enumerate().flat_map(owned).collect();
    edits.sort_by_key(|(edit, _)| (edit.range.start(), edit.range.end()));
    let all = Fix::new(edits.iter().map(|it| it.0.clone()));
    let mut placed: Vec<PlacedEdit> = Vec::new();
    for (edit, (_, fix)) in all.edits.iter().zip(edits) {
        let start = shifted(edit.range.start(), placed.last());
        placed.push(PlacedEdit {
            old: edit.range,
            new: TextRange::at(start, TextSize::of(&edit.text)),
            fix,
        });
    }
    placed
}

/// Where a place of the old text is in the new. `last` is the last edit before it.
fn shifted(at: TextSize, last: Option<&PlacedEdit>) -> TextSize {
    last.map_or(at, |last| last.new.end() + (at - last.old.end()))
}

/// Where a range of the old text is in the new. `None` if an edit is inside it.
fn moved(range: TextRange, edits: &[PlacedEdit]) -> Option<TextRange> {
    let (before, after) = edits.split_at(edits.partition_point(|it| it.old.end() <= range.start()));
    if after
        .first()
        .is_some_and(|next| next.old.start() < range.end())
    {
        return None;
    }
    Some(TextRange::at(
        shifted(range.start(), before.last()),
        range.len(),
    ))
}

/// The edit that changed a token: one in it, or else beside it, or else the last before it.
fn cause(
    token: TextRange,
    edits: &[PlacedEdit],
    side: fn(&PlacedEdit) -> TextRange,
) -> &PlacedEdit {
    let first = edits.partition_point(|it| side(it).end() < token.start());
    let mut touching = edits[first..]
        .iter()
        .take_while(|it| side(it).start() <= token.end());
    let is_inside =
        |it: &&PlacedEdit| side(it).end() > token.start() && side(it).start() < token.end();
    let inside = touching.clone().find(is_inside);
    inside
        .or_else(|| touching.next())
        .unwrap_or(&edits[first.saturating_sub(1)])
}

impl FixDiff {
    pub fn old_tokens(&self) -> impl Iterator<Item = &SyntaxToken> {
        self.hunks.iter().flat_map(|hunk| &hunk.old)
    }

    pub fn new_tokens(&self) -> impl Iterator<Item = &SyntaxToken> {
        self.hunks.iter().flat_map(|hunk| &hunk.new)
    }

    /// The node whose brackets are the first and the last token that it adds.
    pub fn added_pair(&self) -> Option<SyntaxNode> {
        let first = self.new_tokens().next()?;
        let last = self.new_tokens().last()?;
        let is_pair = opens(first.kind(), first.text()) && closes(last.kind(), last.text());
        if !is_pair || first.parent() != last.parent() {
            return None;
        }
        first.parent()
    }
}

impl Hunk {
    fn at(edit: &PlacedEdit) -> Hunk {
        Hunk {
            old: Vec::new(),
            new: Vec::new(),
            range: TextRange::empty(edit.new.start()),
            before: None,
            after: None,
        }
    }
}

/// The text of tokens, with no space between them.
pub fn joined<'a>(tokens: impl IntoIterator<Item = &'a SyntaxToken>) -> String {
    tokens.into_iter().map(SyntaxToken::text).collect()
}
