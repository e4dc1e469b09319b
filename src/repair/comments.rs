//! Comments that are written as another language writes them.

use rowan::{TextRange, TextSize};

use super::candidate::{Candidate, PLAIN};
use super::spot::Spot;
use crate::source::{Source, TextEdit, offset, typography};
use crate::syntax::{Kind, Lexicon};

const BLOCK_OPEN: &str = "/*";
const BLOCK_CLOSE: &str = "*/";
/// `--` is an operator too, so it needs its space.
const SIGNS: [&str; 5] = ["//", BLOCK_OPEN, "#", "-- ", "%%"];

pub struct ForeignComment<'a> {
    pub sign: &'static str,
    /// With its signs.
    pub range: TextRange,
    /// Without them.
    pub body: &'a str,
    /// Whether it has a closing sign. Any other ends with its line.
    pub is_closed: bool,
}

impl<'a> ForeignComment<'a> {
    pub fn at(start: TextSize, source: &'a Source) -> Option<ForeignComment<'a>> {
        let rest = &source.text()[start.into()..];
        let sign = SIGNS.into_iter().find(|sign| rest.starts_with(sign))?;
        let sign = sign.trim_end();
        let rest = &rest[sign.len()..];
        let closed = match sign {
            BLOCK_OPEN => rest.split_once(BLOCK_CLOSE),
            _ => None,
        };
        let (body, closer) = match closed {
            Some((body, _)) => (body, BLOCK_CLOSE),
            None => (rest.split('\n').next().unwrap_or_default(), ""),
        };
        Some(ForeignComment {
            sign,
            range: TextRange::at(start, offset(sign.len() + body.len() + closer.len())),
            body,
            is_closed: closed.is_some(),
        })
    }

    fn opener(&self) -> TextRange {
        TextRange::at(self.range.start(), TextSize::of(self.sign))
    }
}

pub fn candidates(spot: &Spot<'_>) -> Vec<Candidate> {
    let suspects = spot.suspects.clone();
    suspects.filter_map(|at| candidate(spot, at)).collect()
}

fn candidate(spot: &Spot<'_>, index: usize) -> Option<Candidate> {
    let comment = ForeignComment::at(spot.tokens[index].range.start(), &spot.program.source)?;
    let opener = comment.opener();
    let is_own = spot.lexicon.line_comments.contains(&comment.sign);
    if is_own || comment.sign == "--" && !spot.starts_line(index) {
        return None;
    }
    if comment.sign == "//" && is_between_values(spot, index) {
        let message = "this language has no `//`; to divide, write `/`".to_owned();
        return Some(Candidate::habit(
            opener,
            message,
            [TextEdit::replace(opener, "/")],
        ));
    }
    let candidate = match spot.lexicon.line_comments.first() {
        Some(own) if spot.lexicon.comments_are_tolerated => {
            let message = format!(
                "this language has no comments, but one that starts with `{own}` works, with a warning"
            );
            Candidate::habit(opener, message, rewritten(&comment, own, spot))
        }
        Some(own) => {
            let message = format!("a comment starts with `{own}` in this language");
            Candidate::habit(opener, message, rewritten(&comment, own, spot))
        }
        None => {
            let message = "this language has no comments; delete it".to_owned();
            let removal = TextEdit::remove(comment.range, spot.text);
            Candidate::habit(opener, message, [removal])
        }
    };
    // After `--`, the line may be code.
    if comment.sign == "--" {
        return Some(candidate.costing(PLAIN - 1));
    }
    Some(candidate)
}

/// `a // b`.
fn is_between_values(spot: &Spot<'_>, index: usize) -> bool {
    let is_value = |at| spot.kind(at).is_literal() || spot.is_declared(spot.word(at));
    !spot.starts_line(index)
        && (is_value(index - 1) || spot.kind(index - 1) == Kind::RParen)
        && is_value(index + 2)
}

/// The edits that make it a comment that starts with `own`.
fn rewritten(comment: &ForeignComment<'_>, own: &str, spot: &Spot<'_>) -> Vec<TextEdit> {
    if !comment.is_closed {
        let sign = sign_before(comment.body, own, spot.lexicon);
        return vec![TextEdit::replace(comment.opener(), sign)];
    }
    let lines = comment.body.trim_end().split('\n');
    let lines: Vec<_> = lines
        .map(|line| sign_before(line, own, spot.lexicon) + line)
        .collect();
    let text = lines.join("\n");
    let next = spot.index_at(comment.range.end());
    if spot.starts_line(next) {
        return vec![TextEdit::replace(comment.range, text)];
    }
    // The comment would now hide the code after it, so it moves to the end of the line.
    vec![
        TextEdit::remove(comment.range, spot.text),
        TextEdit::insert(spot.line_end(next), format!(" {text}")),
    ]
}

/// `own`, with a space if it would run into `body` and open a block comment, as `#-` does.
fn sign_before(body: &str, own: &str, lexicon: &Lexicon) -> String {
    let opener = lexicon.block_comment.map(|(open, _)| open);
    match opener.and_then(|open| open.strip_prefix(own)) {
        Some(rest) if typography::plain(body).starts_with(rest) => format!("{own} "),
        _ => own.to_owned(),
    }
}
