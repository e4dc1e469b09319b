//! Cuts text into tokens, by a [`Lexicon`]. Every byte ends up in exactly one token.

use std::borrow::Cow;
use std::iter::Peekable;
use std::ops::Range;

use rowan::TextRange;

use super::token::{Flaw, Token, Tokens};
use super::{Kind, Lexicon, Numbers, foreign, keywords, listing, unspaced};
use crate::source::typography::{is_invisible, plain_char};
use crate::source::{Diagnostic, TextEdit, offset, span};
use crate::wording::shorten;

pub fn lex(text: &str, lexicon: &Lexicon) -> Tokens {
    let line_numbers = listing::line_numbers(text);
    let warnings = Vec::from_iter(line_numbers.first().map(|first| {
        Diagnostic::warning(
            span(first.clone()),
            "these line numbers are not part of the program; delete them",
        )
        .with_fix(line_numbers.iter().map(|number| {
            let space = text[number.end..].starts_with([' ', '\t']);
            TextEdit::delete(span(number.start..number.end + usize::from(space)))
        }))
    }));
    let mut lexer = Lexer {
        text,
        lexicon,
        at: 0,
        line_numbers: line_numbers.into_iter().peekable(),
        warnings,
        may_close_comment: true,
        recent: [Kind::Eof; 3],
    };
    let mut list = Vec::new();
    let (mut starts_line, mut indent) = (true, 0);
    while lexer.at < text.len() {
        let start = lexer.at;
        let (kind, flaw) = lexer.token();
        let piece = &text[start..lexer.at];
        if kind.is_trivia() && piece.contains('\n') {
            starts_line = true;
            indent = 0;
        }
        if starts_line && matches!(kind, Kind::Whitespace | Kind::LineNumber) {
            let last_line = piece.rsplit('\n').next().unwrap_or_default();
            indent = last_line.chars().fold(indent, |width: u16, c| {
                width.saturating_add(if c == '\t' { 4 } else { 1 })
            });
        }
        list.push(Token {
            kind,
            range: span(start..lexer.at),
            starts_line,
            indent,
            flaw,
        });
        if !kind.is_trivia() {
            starts_line = false;
            lexer.recent = [lexer.recent[1], lexer.recent[2], kind];
        }
    }
    if lexicon.guesses_keywords {
        keywords::read_misspelt(&mut list, text, lexicon);
    }
    if lexicon.comments_are_tolerated {
        lexer
            .warnings
            .extend(comments_warning(&list, text, lexicon));
    }
    Tokens {
        list,
        warnings: lexer.warnings,
    }
}

/// One warning stands for all of them.
fn comments_warning(tokens: &[Token], text: &str, lexicon: &Lexicon) -> Option<Diagnostic> {
    let comments = || tokens.iter().filter(|token| token.kind == Kind::Comment);
    let first = comments().next()?.range;
    let mut signs = lexicon.line_comments.iter();
    let sign = TextRange::at(
        first.start(),
        offset(signs.find_map(|sign| prefix(&text[first], sign))?),
    );
    let warning = Diagnostic::warning(
        sign,
        "comments work here, but they are not in this language's definition",
    );
    Some(warning.with_fix(comments().map(|comment| TextEdit::remove(comment.range, text))))
}

struct Lexer<'a> {
    text: &'a str,
    lexicon: &'a Lexicon,
    at: usize,
    line_numbers: Peekable<std::vec::IntoIter<Range<usize>>>,
    warnings: Vec<Diagnostic>,
    may_close_comment: bool,
    /// The last tokens that are not trivia, oldest first.
    recent: [Kind; 3],
}

type Cut = (Kind, Option<Flaw>);

impl<'a> Lexer<'a> {
    fn token(&mut self) -> Cut {
        while let Some(number) = self.line_numbers.next_if(|number| number.start <= self.at) {
            if number.start == self.at {
                self.at = number.end;
                return (Kind::LineNumber, None);
            }
        }
        let rest = self.rest();
        let first = rest.chars().next().map_or(' ', plain_char);
        let point_first = self.lexicon.numbers == Numbers::PointFirst && starts_fraction(rest);
        if first.is_whitespace() || is_invisible(first) {
            self.eat_while(|letter| letter.is_whitespace() || is_invisible(letter));
            (Kind::Whitespace, None)
        } else if let Some(word) = self.word_with_sigil() {
            word
        } else if let Some(comment) = self.comment() {
            comment
        } else if first.is_ascii_digit() || point_first {
            (self.number(), None)
        } else if self.in_name(first) {
            self.word()
        } else if first == '"' || first == '\'' {
            self.quoted(first)
        } else {
            self.symbol()
        }
    }

    fn comment(&mut self) -> Option<Cut> {
        if let Some((open, close)) = self.lexicon.block_comment
            && let Some(length) = prefix(self.rest(), open)
        {
            let rest = &self.rest()[length..];
            let find_end = || {
                rest.char_indices()
                    .find_map(|(at, _)| Some(at + prefix(&rest[at..], close)?))
            };
            if let Some(end) = self.may_close_comment.then(find_end).flatten() {
                self.at += length + end;
                return Some((Kind::Comment, None));
            }
            self.may_close_comment = false;
            // A rule such as `#------` is a line comment, if nothing closes it.
            if prefix(rest, &open[open.len() - 1..]).is_none() {
                self.at = self.text.len();
                return Some((Kind::Unknown, Some(Flaw::Unclosed)));
            }
        }
        let mut signs = self.lexicon.line_comments.iter();
        self.at += signs.find_map(|sign| prefix(self.rest(), sign))?;
        self.eat_while(|letter| letter != '\n');
        Some((Kind::Comment, None))
    }

    fn number(&mut self) -> Kind {
        self.eat_while(|letter| letter.is_ascii_digit());
        if !starts_fraction(self.rest()) {
            return Kind::Int;
        }
        self.at += 1;
        self.eat_while(|letter| letter.is_ascii_digit());
        Kind::Float
    }

    fn word(&mut self) -> Cut {
        let start = self.at;
        self.at += self.signed_name_length(self.rest());
        let word = self.unspaced_from(start);
        self.broken_keyword(&word)
            .or_else(|| self.classify(start, &word))
            .or_else(|| self.split_keyword(start))
            .unwrap_or((Kind::Name, None))
    }

    /// `#north`. With a space after the sigil, only a word that the language has is one.
    fn word_with_sigil(&mut self) -> Option<Cut> {
        let (start, lexicon) = (self.at, self.lexicon);
        let after = self.rest().strip_prefix(lexicon.sigil?)?;
        let name = after.trim_start_matches(is_space);
        let end = self.text.len() - name.len() + self.name_length(name);
        let is_known = || (lexicon.reserved)(lexicon, &unspaced(&self.text[start..end])).is_some();
        if !name.starts_with(char::is_alphabetic) || name.len() < after.len() && !is_known() {
            return None;
        }
        self.at = end;
        self.unspaced_from(start);
        Some((Kind::Word, None))
    }

    /// The word that ends here, with a warning if it has spaces in it.
    fn unspaced_from(&mut self, start: usize) -> Cow<'a, str> {
        let written = &self.text[start..self.at];
        let word = unspaced(written);
        if written.contains(is_space) {
            self.warn_of_spaces(start, &word);
        }
        word
    }

    fn warn_of_spaces(&mut self, start: usize, word: &str) {
        let (written, shown) = (shorten(&self.text[start..self.at], 60), shorten(word, 60));
        let message =
            format!("`{written}` has spaces in it, as a PDF leaves them; write `{shown}`");
        self.warn(start, message, Some(word));
    }

    /// `end if`, `START GAME`.
    fn broken_keyword(&mut self, first: &str) -> Option<Cut> {
        let rest = self.rest().strip_prefix(' ')?;
        let second = &rest[..self.name_length(rest)];
        let spells = |keyword: &str| {
            keyword
                .strip_prefix(first)
                .is_some_and(|end| end.trim_start_matches('_') == second)
        };
        let mut frames = self
            .lexicon
            .spellings
            .iter()
            .filter(|(_, kind)| kind.is_closer() || *kind == Kind::BeginKw);
        let &(keyword, kind) = frames.find(|(keyword, _)| !second.is_empty() && spells(keyword))?;
        self.at += 1 + second.len();
        Some((kind, Some(Flaw::Misspelt(keyword))))
    }

    /// `wh i le`.
    fn split_keyword(&mut self, start: usize) -> Option<Cut> {
        let text = &self.text[start..];
        let (keyword, length) = self.lexicon.splittable.iter().find_map(|keyword| {
            let mut letters = text.char_indices().filter(|(_, letter)| !is_space(*letter));
            let mut length = 0;
            for wanted in keyword.chars() {
                length = letters
                    .next()
                    .filter(|(_, letter)| letter.eq_ignore_ascii_case(&wanted))?
                    .0
                    + 1;
            }
            let after = &text[length..];
            (length > keyword.len()
                && self.signed_name_length(after) == 0
                && (self.lexicon.allows_split)(self.recent, after))
            .then_some((keyword, length))
        })?;
        self.at = start + length;
        self.warn_of_spaces(start, keyword);
        self.classify(start, keyword).or(Some((Kind::Name, None)))
    }

    fn quoted(&mut self, quote: char) -> Cut {
        let start = self.at;
        let rest = self.rest();
        if rest.starts_with("'''") {
            self.at += 3;
            return (Kind::Char, None);
        }
        let opened_straight = rest.starts_with(quote);
        let closer = |closes: &dyn Fn(char) -> bool| {
            let mut escaped = false;
            rest.char_indices()
                .skip(1)
                .take_while(|&(_, letter)| letter != '\n')
                .find(|&(_, letter)| {
                    let found = !escaped && closes(letter);
                    escaped = !escaped && letter == '\\';
                    found
                })
        };
        // Between straight quotes, a curly one is ordinary text.
        let straight = if opened_straight {
            closer(&|letter| letter == quote)
        } else {
            None
        };
        let kind = if quote == '"' { Kind::Str } else { Kind::Char };
        let Some((at, letter)) = straight.or_else(|| closer(&|letter| plain_char(letter) == quote))
        else {
            self.eat_while(|letter| letter != '\n');
            return (kind, Some(Flaw::Unclosed));
        };
        self.at += at + letter.len_utf8();
        if straight.is_none() {
            let inner = &rest[rest.ceil_char_boundary(1)..at];
            self.warn(
                start,
                format!("these quotes are curly, as a word processor makes them; write `{quote}`"),
                (!inner.contains(quote))
                    .then(|| format!("{quote}{inner}{quote}"))
                    .as_deref(),
            );
        }
        (kind, None)
    }

    fn symbol(&mut self) -> Cut {
        let (start, rest, lexicon) = (self.at, self.rest(), self.lexicon);
        let mut buffer = [0; 4];
        let first = &*rest
            .chars()
            .next()
            .map_or(' ', plain_char)
            .encode_utf8(&mut buffer);
        // `starts_with` would call `memcmp` for each, which is most of the cost of a sign.
        let may_match = |symbol: &str| symbol.as_bytes().first() == first.as_bytes().first();
        let own = [Lexicon::COMMON, lexicon.spellings, lexicon.tolerated]
            .into_iter()
            .flatten();
        let longest = own
            .copied()
            .filter(|(symbol, _)| may_match(symbol))
            .chain(foreign::evident(lexicon, may_match))
            .filter_map(|(symbol, kind)| Some((prefix(rest, symbol)?, symbol, kind)))
            // `a<-5` compares with minus five; only `<-(` passes arguments.
            .filter(|&(length, _, kind)| {
                kind != Kind::Arrow || rest[length..].trim_start().starts_with('(')
            })
            .max_by_key(|&(length, ..)| length);
        let Some((length, symbol, kind)) = longest else {
            self.at += rest.chars().next().map_or(1, char::len_utf8);
            return (Kind::Unknown, None);
        };
        self.at += length;
        self.classify(start, symbol).unwrap_or((kind, None))
    }

    fn classify(&mut self, start: usize, spelling: &str) -> Option<Cut> {
        let lexicon = self.lexicon;
        let find = |table: &[(&str, Kind)]| {
            table
                .iter()
                .find(|entry| lexicon.same_word(entry.0, spelling))
                .map(|entry| entry.1)
        };
        if let Some(kind) =
            find(lexicon.spellings).or_else(|| (lexicon.reserved)(lexicon, spelling))
        {
            return Some((kind, None));
        }
        if let Some(kind) = find(lexicon.tolerated) {
            let proper = lexicon.spelling(kind).filter(|proper| *proper != spelling);
            let message = match proper {
                Some(proper) => {
                    format!("`{spelling}` works, but this language writes it `{proper}`")
                }
                None => format!("`{spelling}` works, but it is not in this language's definition"),
            };
            self.warn(start, message, proper);
            return Some((kind, None));
        }
        // A foreign word may be somebody's variable, which only `keywords` can tell.
        if spelling.starts_with(char::is_alphabetic) {
            return None;
        }
        let (_, kind) = foreign::evident(lexicon, |sign| sign == spelling).next()?;
        Some((kind, lexicon.spelling(kind).map(Flaw::Foreign)))
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn in_name(&self, letter: char) -> bool {
        let combining = ('\u{300}'..='\u{36f}').contains(&letter);
        let alphanumeric = letter.is_alphanumeric() && plain_char(letter) == letter;
        alphanumeric || letter == '_' || combining || self.lexicon.name_extras.contains(&letter)
    }

    fn name_length(&self, text: &str) -> usize {
        let end = text
            .find(|letter| !self.in_name(letter) && !is_invisible(letter))
            .unwrap_or(text.len());
        text[..end].trim_end_matches(is_invisible).len()
    }

    /// The same for a name that may have signs in it: `can-move?`, or `can - move ?`.
    fn signed_name_length(&self, text: &str) -> usize {
        let is_sign = |letter| self.lexicon.name_signs.contains(&plain_char(letter));
        let is_space = |letter| self.lexicon.spaced_signs && is_space(letter);
        let mut rest = &text[self.name_length(text)..];
        while let Some(after) = rest.trim_start_matches(is_space).strip_prefix(is_sign) {
            let is_hyphen = prefix(rest.trim_start_matches(is_space), "-").is_some();
            let next = after.trim_start_matches(is_space);
            rest = match next.starts_with(char::is_alphabetic) {
                true if is_hyphen => next,
                // In `move -1`, the hyphen is a minus.
                false if is_hyphen && rest.starts_with(is_space) => break,
                _ => after,
            };
            rest = &rest[self.name_length(rest)..];
        }
        text.len() - rest.len()
    }

    fn eat_while(&mut self, keep: impl Fn(char) -> bool) {
        self.at += self
            .rest()
            .find(|letter| !keep(letter))
            .unwrap_or(self.rest().len());
    }

    /// Warns of the token from `start` on, which should be written as `proper`.
    fn warn(&mut self, start: usize, message: String, proper: Option<&str>) {
        let range = span(start..self.at);
        let fix = proper.map(|proper| TextEdit::replace(range, proper));
        self.warnings
            .push(Diagnostic::warning(range, message).with_fix(fix));
    }
}

/// How many bytes of `text` spell `symbol`, with dashes and the like read as what they stand for.
fn prefix(text: &str, symbol: &str) -> Option<usize> {
    let mut letters = text.chars();
    symbol
        .chars()
        .map(|wanted| {
            letters
                .next()
                .filter(|&found| plain_char(found) == wanted)
                .map(char::len_utf8)
        })
        .sum()
}

fn is_space(letter: char) -> bool {
    matches!(letter, ' ' | '\t' | '\u{a0}')
}

fn starts_fraction(text: &str) -> bool {
    matches!(text.as_bytes(), [b'.', b'0'..=b'9', ..])
}
