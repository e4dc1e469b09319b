//! Quotes that are changed or added, and whether the text between them stays the same.

use rowan::Direction;

use super::diff::{Hunk, joined};
use crate::compile::Program;
use crate::repair::spot::declared_names;
use crate::source::typography;
use crate::syntax::{Kind, SyntaxToken, ast};

const QUOTES: [char; 2] = ['"', '\''];

/// Whether a token starts and ends with the same quote.
pub fn is_quoted(token: &SyntaxToken) -> bool {
    let mut letters = token.text().chars().map(typography::plain_char);
    letters
        .next()
        .is_some_and(|first| QUOTES.contains(&first) && letters.next_back() == Some(first))
}

pub fn inside_quotes(token: &SyntaxToken) -> &str {
    let is_quote = |letter| QUOTES.contains(&typography::plain_char(letter));
    let text = token.text().strip_prefix(is_quote).unwrap_or(token.text());
    text.strip_suffix(is_quote).unwrap_or(text)
}

/// A string gets its closing quote, and what it had swallowed is code again.
pub fn is_closed_quote(written: &str, hunk: &Hunk, new: &Program) -> bool {
    let Some(string) = hunk
        .new
        .first()
        .filter(|it| matches!(it.kind(), Kind::Str | Kind::Char))
    else {
        return false;
    };
    let [before, after] =
        [written, &joined(&hunk.new)].map(|it| it.replace(char::is_whitespace, ""));
    after.len() == before.len() + 1
        && after.replace(QUOTES, "") == before.replace(QUOTES, "")
        && !may_end_elsewhere(string, new)
}

/// Whether a string ends in what may be code, a comment or a quote, or leaves a space outside.
fn may_end_elsewhere(string: &SyntaxToken, program: &Program) -> bool {
    let text = inside_quotes(string);
    let last_word = text.rsplit([',', '+']).next().unwrap_or_default().trim();
    let ends_in_name =
        last_word != text.trim() && declared_names(program).any(|it| it == last_word);
    let mut comment_signs = program.language.grammar.lexicon.line_comments.iter();
    let next = ast::tokens_beside(string, Direction::Next).next();
    ends_in_name
        || text.ends_with(QUOTES)
        || comment_signs.any(|sign| text.contains(sign))
        || next.is_some_and(|it| it.text().starts_with(' ') && !it.text().contains('\n'))
}
