//! Signs and words that only give a program its shape, and when a bracket among them is harmless.

use rowan::Direction;

use super::diff::{FixDiff, Hunk, joined};
use super::statements::{head, is_inside_statement, statements_of};
use crate::lang::Language;
use crate::repair::brackets::{closes, opens};
use crate::source::Source;
use crate::syntax::{Kind, SyntaxNode, SyntaxToken, ast};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Opener,
    Closer,
    Separator,
    /// A name, a value, an operator, a comment, or a keyword that says what to do.
    Word,
}

pub fn role(token: &SyntaxToken) -> Role {
    use Kind::*;
    let is_in_declarator = || token.parent().is_some_and(|it| it.kind() == Declarator);
    match token.kind() {
        kind if opens(kind, token.text()) => Role::Opener,
        kind if closes(kind, token.text()) => Role::Closer,
        Dot if may_be_in_word(token) => Role::Word,
        Comma | Semi | Dot | Colon | Arrow | Bar => Role::Separator,
        BeginKw | ThenKw | DoKw | TimesKw | NewKw => Role::Separator,
        Eq if is_in_declarator() => Role::Separator,
        _ => Role::Word,
    }
}

/// As in `5. / 2`, `.5` and `robot.x`.
fn may_be_in_word(dot: &SyntaxToken) -> bool {
    let is_terminator = |parent: SyntaxNode| {
        parent.last_token().as_ref() == Some(dot) && ast::flaw(&parent).is_none()
    };
    let Some(next) = ast::tokens_beside(dot, Direction::Next).next() else {
        return false;
    };
    if next.text().contains('\n') || dot.parent().is_some_and(is_terminator) {
        return false;
    }
    let follows_number = ast::tokens_beside(dot, Direction::Prev)
        .next()
        .is_some_and(|it| it.kind() == Kind::Int);
    follows_number || next.text().starts_with(char::is_alphanumeric)
}

/// The tokens that are not punctuation.
pub fn words<'a>(tokens: &'a [SyntaxToken], language: &Language) -> Vec<&'a SyntaxToken> {
    let mut words: Vec<_> = tokens.iter().filter(|it| role(it) == Role::Word).collect();
    // With no bracket after it, an arrow is read as two signs.
    if let Some(arrow) = language.grammar.lexicon.spelling(Kind::Arrow)
        && let Some(at) = words
            .windows(2)
            .position(|pair| joined(pair.iter().copied()) == arrow)
    {
        words.drain(at..at + 2);
    }
    words
}

/// Whether a hunk keeps every word, and changes only the punctuation around them.
pub fn is_all_that_changes(hunk: &Hunk, language: &Language) -> bool {
    let [old, new] = [&hunk.old, &hunk.new].map(|tokens| words(tokens, language));
    let is_same = old
        .iter()
        .map(|it| it.text())
        .eq(new.iter().map(|it| it.text()));
    let is_read = new.iter().all(|it| it.kind() != Kind::Ignored);
    is_read && (is_same || is_parted(&old, &new, hunk)) && !may_have_meaning(hunk)
}

/// `Moveback)`. In `print(ab)`, though, the word is as likely to be a new name.
fn is_parted(old: &[&SyntaxToken], new: &[&SyntaxToken], hunk: &Hunk) -> bool {
    let ([whole], [head, tail]) = (old, new) else {
        return false;
    };
    let is_call = hunk.new.iter().any(|it| it.kind() == Kind::LParen);
    let is_value = |token: &SyntaxToken| token.kind() == Kind::Name || token.kind().is_literal();
    whole.text() == joined([*head, *tail]) && (is_call || !is_value(head) || !is_value(tail))
}

/// Whether the punctuation that comes or goes may say something of its own.
fn may_have_meaning(hunk: &Hunk) -> bool {
    let has = |tokens: &[SyntaxToken], kind| tokens.iter().any(|it| it.kind() == kind);
    let is_at =
        |token: &Option<SyntaxToken>, kind| token.as_ref().is_some_and(|it| it.kind() == kind);
    if has(&hunk.new, Kind::Comma) && !has(&hunk.old, Kind::Comma) {
        // `a:2` is not two values, and `int n` is not two names.
        let parent = hunk.before.as_ref().and_then(SyntaxToken::parent);
        return has(&hunk.old, Kind::Colon)
            || hunk.old.is_empty()
                && parent
                    .is_some_and(|it| it.kind() == Kind::Declarator && it.first_child().is_none());
    }
    // `f(a,)` may lack its last value, and `[1, 2]` is a list.
    let is_dangling = is_at(&hunk.before, Kind::LParen) || is_at(&hunk.after, Kind::RParen);
    let marks_value = has(&hunk.old, Kind::Unknown) || has(&hunk.old, Kind::Comma) && is_dangling;
    hunk.new.is_empty() && (marks_value || hunk.old.first().is_some_and(may_begin_something))
}

/// At the start of a line, `do` begins a loop. After a space, `;` begins a comment in Lisp.
fn may_begin_something(token: &SyntaxToken) -> bool {
    let is_last_on_side = |side| {
        let mut beside = ast::tokens_beside(token, side);
        let next = beside.find(|it| it.kind() != Kind::Whitespace || it.text().contains('\n'));
        next.is_none_or(|it| it.kind() == Kind::Whitespace)
    };
    let previous = ast::tokens_beside(token, Direction::Prev).next();
    let is_spaced = previous.is_none_or(|it| it.kind() == Kind::Whitespace);
    match token.kind() {
        Kind::Semi => is_spaced && !is_last_on_side(Direction::Next),
        kind => {
            kind.is_keyword() && role(token) == Role::Separator && is_last_on_side(Direction::Prev)
        }
    }
}

/// Whether each bracket stands where one of its side stood, so that only its spelling has changed.
pub fn keeps_brackets(hunk: &Hunk) -> bool {
    let [old, new] = [&hunk.old, &hunk.new].map(|tokens| {
        let roles = tokens.iter().map(role);
        roles
            .filter(|&it| it != Role::Separator)
            .collect::<Vec<_>>()
    });
    old == new || old.iter().chain(&new).all(|&it| it == Role::Word)
}

/// Whether a bracket that comes or goes could have grouped the operands in another way.
pub fn may_regroup(hunk: &Hunk, source: &Source) -> bool {
    if keeps_brackets(hunk) {
        return false;
    }
    // Inside a statement, a block's bracket may be meant as a round one.
    let is_inside = is_inside_statement(hunk);
    let groups = |token: &&SyntaxToken| match token.kind() {
        Kind::LParen | Kind::RParen => true,
        _ => is_inside && matches!(role(token), Role::Opener | Role::Closer),
    };
    let removed = hunk.old.iter().filter(groups).count();
    let added: Vec<_> = hunk.new.iter().filter(groups).collect();
    let passes_operator = removed > 0
        && hunk
            .new
            .iter()
            .any(|it| it.kind().is_operator() && role(it) == Role::Word);
    if passes_operator {
        return true;
    }
    if removed <= added.len() && added.into_iter().all(is_forced) {
        return false;
    }
    let statements = statements_of(hunk, source);
    let nodes = statements.iter().flat_map(head);
    nodes.filter(|node| is_operation(node.kind())).count() > 1
}

/// Whether it gives a call both its brackets, where they could end sooner: `twice<-3 + 1`.
pub fn may_take_too_much(change: &FixDiff) -> bool {
    let mut added = change.new_tokens().filter(|it| it.kind() == Kind::LParen);
    let Some(list) = added
        .next()
        .and_then(SyntaxToken::parent)
        .filter(|it| it.kind() == Kind::ArgList)
    else {
        return false;
    };
    let is_closed_too = change.new_tokens().any(|it| it.kind() == Kind::RParen);
    let is_statement = list
        .ancestors()
        .nth(2)
        .is_some_and(|it| it.kind() == Kind::ExprStmt);
    is_closed_too && !is_statement && list.children().any(|it| it.kind() == Kind::Binary)
}

/// Whether the brackets that stand together with `bracket` group no operands. Any of them may be
/// the new one.
fn is_forced(bracket: &SyntaxToken) -> bool {
    let run = |direction| {
        let code = ast::tokens_beside(bracket, direction).filter(|it| !it.kind().is_trivia());
        code.take_while(|it| it.kind() == bracket.kind())
    };
    let groups = |node: SyntaxNode| match node.kind() {
        Kind::Paren => node.children().any(|inner| is_operation(inner.kind())),
        _ => false,
    };
    let mut brackets = run(Direction::Prev)
        .chain([bracket.clone()])
        .chain(run(Direction::Next));
    !brackets.any(|it| it.parent().is_some_and(groups))
}

fn is_operation(kind: Kind) -> bool {
    matches!(kind, Kind::Binary | Kind::Unary)
}
