//! Decides which fixes are certain. A fix is a guess unless it is of a kind that cannot change what
//! the program means, and the search found no rival to it.
//!
//! It compares the trees before and after the fixes, and never asks what made a fix.

mod blocks;
mod commands;
mod comments;
mod diff;
mod equivalents;
mod misspelling;
mod operators;
mod punctuation;
mod quotes;
mod statements;

use rowan::TextRange;
use rustc_hash::FxHashSet;

use self::blocks::Blocks;
use self::diff::{FixDiff, Hunk};
use self::misspelling::Names;
use crate::compile::Program;
use crate::repair::layout::is_body;
use crate::source::{Class, Fix, Line};
use crate::syntax::ast;

/// A fix of the original text, and what the search knows of it.
pub struct Repair {
    pub fix: Fix,
    /// Whether it beat every other by a clear margin.
    pub is_clear: bool,
    /// Whether its error showed only after an earlier repair.
    pub is_uncovered: bool,
}

impl Repair {
    /// A fix that has no rival.
    pub fn only(fix: Fix) -> Repair {
        Repair {
            fix,
            is_clear: true,
            is_uncovered: false,
        }
    }
}

/// Whether each repair is certain. `new` is `old` after all of them.
pub fn are_certain(repairs: &[Repair], old: &Program, new: &Program) -> Vec<bool> {
    if repairs.is_empty() {
        return Vec::new();
    }
    let changes = diff::changes(repairs.iter().map(|it| &it.fix), old, new);
    let judge = Judge::new(old, new);
    let mut verdicts = Vec::new();
    let mut follows_guess = false;
    for (repair, change) in repairs.iter().zip(&changes) {
        // An error that shows only after a guess may be the guess's own.
        let is_sure = repair.is_clear && !(repair.is_uncovered && follows_guess);
        let is_certain = is_sure && judge.is_safe(change);
        follows_guess |= !is_certain;
        verdicts.push(is_certain);
    }
    if !judge.was_valid {
        spread_doubt(&mut verdicts, &changes, new);
    }
    verdicts
}

/// Repairs of one line, or of the brackets of blocks, are right only if the others are.
fn spread_doubt(verdicts: &mut [bool], changes: &[FixDiff], new: &Program) {
    let mut doubtful_lines = FxHashSet::default();
    let mut errors = new.diagnostics.iter().filter(|it| it.is_error());
    // Code after the program's end shows that some block has been read wrongly.
    let mut are_blocks_doubtful =
        errors.any(|it| it.class == Class::Unexpected) || ast::has_ignored_code(&new.root);
    for (&is_certain, change) in verdicts.iter().zip(changes) {
        if !is_certain {
            doubtful_lines.extend(statements::lines(change, new));
            are_blocks_doubtful |= blocks::may_be_changed(change);
        }
    }
    for (is_certain, change) in verdicts.iter_mut().zip(changes) {
        let lines = statements::lines(change, new);
        *is_certain &= !lines.iter().any(|line| doubtful_lines.contains(line));
        *is_certain &= !(are_blocks_doubtful && blocks::are_changed(change));
    }
}

struct Judge<'a> {
    old: &'a Program,
    new: &'a Program,
    /// Whether the old program has no error.
    was_valid: bool,
    names: Names<'a>,
    blocks: Blocks<'a>,
    unsound_lines: FxHashSet<Line>,
}

impl<'a> Judge<'a> {
    fn new(old: &'a Program, new: &'a Program) -> Judge<'a> {
        Judge {
            old,
            new,
            was_valid: !old.has_errors(),
            names: Names::new(old, new),
            blocks: Blocks::new(new),
            unsound_lines: statements::unsound_lines(new),
        }
    }

    fn is_safe(&self, change: &FixDiff) -> bool {
        let lines = statements::lines(change, self.new);
        let is_unsound = lines.iter().any(|line| self.unsound_lines.contains(line));
        if is_unsound || statements::is_in_long_statement(change, self.new) {
            return false;
        }
        if let Some(comment) = comments::foreign_comment(change, self.old) {
            return comments::is_kept(&comment, change, self.new, &self.names);
        }
        let is_wrapping = self.wraps_whole(change);
        let is_harmless = |hunk: &Hunk| {
            if self.respells(hunk) {
                return true;
            }
            if equivalents::is_filler(hunk, self.new.language) {
                return self.blocks.are_clear_around(hunk) && !blocks::precedes_block(hunk);
            }
            punctuation::is_all_that_changes(hunk, self.new.language)
                && (is_wrapping || self.keeps_structure(hunk, change))
        };
        change.hunks.iter().all(is_harmless)
            || commands::is_same_command(change, self.old, self.new)
    }

    /// Whether a hunk says the same in other words.
    fn respells(&self, hunk: &Hunk) -> bool {
        // A valid program has no word too many, but may have a keyword that is only tolerated.
        let is_same = match self.was_valid {
            true => equivalents::is_same_keyword(hunk),
            false => misspelling::is_repeated_word(hunk, self.new.language),
        };
        is_same
            || misspelling::is_mended(hunk, &self.names)
            || equivalents::is_equivalent(hunk, self.new)
    }

    fn keeps_structure(&self, hunk: &Hunk, change: &FixDiff) -> bool {
        !punctuation::may_regroup(hunk, &self.new.source)
            && !punctuation::may_take_too_much(change)
            && !statements::may_split(hunk, self.new)
            && !statements::joins(hunk)
            && self.blocks.are_plain_to_see(hunk, change)
    }

    /// Whether it puts a pair of brackets around what was one operand or statement already.
    fn wraps_whole(&self, change: &FixDiff) -> bool {
        let is_whole = |range: TextRange| {
            let covering = self.old.root.covering_element(range);
            let is_parsed = covering.ancestors().all(|it| !it.kind().is_flaw());
            covering.text_range() == range && is_parsed
        };
        let Some(pair) = change.added_pair() else {
            return false;
        };
        // Only the layout says what a body is meant to hold.
        !is_body(&pair) && is_whole(change.old_range)
    }
}
