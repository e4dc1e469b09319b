//! A command in another edition's words, and the same command in this edition's.

use rowan::TextRange;

use super::diff::FixDiff;
use crate::compile::Program;
use crate::lang::Language;
use crate::syntax::ast::{self, Expr, Node};
use crate::syntax::{Kind, SyntaxToken};

/// Whether the editions that can read what was written all take it for the new command.
pub fn is_same_command(change: &FixDiff, old: &Program, new: &Program) -> bool {
    let own = new.language;
    let Some((written, command)) = rewritten_command(change, old, new) else {
        return false;
    };
    let Some(meant) = own.translate(&command, own) else {
        return false;
    };
    let read = |edition: &Language| {
        let command = edition.leading_command(written)?;
        (usize::from(command.range().len()) == written.len()).then_some(command)
    };
    let translate = |edition: &Language| own.translate(&read(edition)?, edition);
    // `jump(2)` may be another edition's leap, or this one's `jump` with a value left out.
    if let Some(Expr::Call(call)) = read(own)
        && let Some(builtin) = own.builtin_for(&call)
        && translate(own).is_none()
        && !ast::code_tokens(command.syntax())
            .any(|it| it.text().eq_ignore_ascii_case(builtin.first_word()))
    {
        return false;
    }
    let translations: Vec<_> = own.editions().filter_map(translate).collect();
    !translations.is_empty() && translations.iter().all(|it| *it == meant)
}

/// The command that holds all of a change, and the text that it was before.
fn rewritten_command<'a>(
    change: &FixDiff,
    old: &'a Program,
    new: &Program,
) -> Option<(&'a str, Expr)> {
    let changed = change
        .hunks
        .iter()
        .map(|it| it.range)
        .reduce(TextRange::cover)?;
    let removed = change
        .old_tokens()
        .map(SyntaxToken::text_range)
        .reduce(TextRange::cover)?;
    let is_command = |it: &Expr| !matches!(it, Expr::NameRef(name) if name.token(|kind| kind == Kind::Sensor).is_none());
    let holders = new.root.covering_element(changed).ancestors();
    let command = holders.filter_map(Expr::cast).find(is_command)?;
    let start = removed
        .start()
        .checked_sub(changed.start().checked_sub(command.range().start())?)?;
    let end = removed.end() + command.range().end().checked_sub(changed.end())?;
    Some((old.source.text().get(start.into()..end.into())?, command))
}
