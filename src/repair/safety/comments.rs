//! Another language's comment may become one of this language's, if it is sure to be a comment.

use rowan::Direction;

use super::diff::{FixDiff, joined};
use super::misspelling::Names;
use super::statements::may_go_on;
use crate::compile::Program;
use crate::repair::comments::ForeignComment;
use crate::syntax::{Kind, SyntaxToken, ast};
use crate::wording::is_word_letter;

/// With `#` before them, these are code in C.
const DIRECTIVES: [&str; 7] = [
    "define", "include", "import", "if", "ifdef", "else", "endif",
];

/// The comment that a change starts at, and makes one of the language's own.
pub fn foreign_comment<'a>(change: &FixDiff, old: &'a Program) -> Option<ForeignComment<'a>> {
    change.new_tokens().find(|it| it.kind() == Kind::Comment)?;
    ForeignComment::at(
        change.old_tokens().next()?.text_range().start(),
        &old.source,
    )
}

/// Whether it keeps its words, and no code comes or goes with it.
pub fn is_kept(
    comment: &ForeignComment<'_>,
    change: &FixDiff,
    new: &Program,
    names: &Names<'_>,
) -> bool {
    let letters = |text: &str| text.replace(|letter| !is_word_letter(letter), "");
    change
        .old_tokens()
        .all(|it| comment.range.contains_range(it.text_range()))
        && change.new_tokens().all(|it| it.kind() == Kind::Comment)
        && letters(comment.body) == letters(&joined(change.new_tokens()))
        && !may_be_code(comment, change, new, names)
}

fn may_be_code(
    comment: &ForeignComment<'_>,
    change: &FixDiff,
    new: &Program,
    names: &Names<'_>,
) -> bool {
    let body = comment.body.trim_start();
    let first_word = body
        .split(|letter| !is_word_letter(letter))
        .next()
        .unwrap_or_default();
    let starts_with_value = body.starts_with(|it: char| it.is_ascii_digit() || it == '(')
        || names.is_declared(first_word);
    let mut words = body.split_whitespace().take(2);
    let is_prose = words.clone().count() == 2
        && words.all(|it| it.starts_with(char::is_alphabetic) && !it.contains('('));
    let has_sigil = new.language.grammar.lexicon.sigil.is_some();
    match comment.sign {
        _ if comment.is_closed => false,
        // Nothing says where it ends.
        "/*" => true,
        "#" if comment.body.starts_with(char::is_alphabetic)
            && (has_sigil || DIRECTIVES.contains(&first_word)) =>
        {
            true
        }
        "--" => starts_with_value,
        // It may be an operator, as in `a // b`.
        _ => {
            (starts_with_value || !is_prose)
                && change.new_tokens().next().is_some_and(follows_value)
        }
    }
}

fn follows_value(comment: &SyntaxToken) -> bool {
    let mut before = ast::tokens_beside(comment, Direction::Prev);
    let Some(last) = before.find(|it| !it.kind().is_trivia() || it.text().contains('\n')) else {
        return false;
    };
    let is_value =
        matches!(last.kind(), Kind::Name | Kind::Sensor | Kind::RParen) || last.kind().is_literal();
    let is_open = |node| may_go_on(&node) || matches!(node.kind(), Kind::Condition | Kind::Paren);
    is_value && last.parent_ancestors().any(is_open)
}
