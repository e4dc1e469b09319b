//! Words an error from its repair.

use rowan::TextRange;

use super::candidate::{Candidate, Change};
use super::spot::Spot;
use crate::compile::Program;
use crate::source::{Diagnostic, Relation};
use crate::syntax::{Kind, Slip, SyntaxNode, ast, equals};
use crate::wording::shorten;

/// `rival` is another repair that is as good. `repaired` is the program after `candidate`.
pub fn describe(
    candidate: &Candidate,
    rival: Option<&Candidate>,
    spot: &Spot<'_>,
    repaired: &Program,
) -> Diagnostic {
    let words = Words {
        candidate,
        spot,
        repaired,
    };
    let mut diagnostic = match &candidate.change {
        Change::Own => return spot.error.clone(),
        Change::Habit { range, message } => Diagnostic::error(*range, message),
        Change::Insert { before, kind, word } => words.insertion(*before, *kind, word),
        Change::Invent { before, what } => words.missing(*before, what),
        &Change::Delete(at) if spot.kind(at).is_closer() || spot.kind(at) == Kind::RParen => words
            .at(
                at,
                format!("this {} closes nothing; delete it", words.quoted(at)),
            ),
        &Change::Delete(at) => words.at(
            at,
            format!("no {} belongs here; delete it", words.quoted(at)),
        ),
        &Change::Duplicate(at) => words.at(
            at,
            format!("{} is written twice; delete one", words.quoted(at)),
        ),
        Change::Swap(tokens) => {
            let (one, other) = (words.quoted(tokens.start), words.quoted(tokens.end - 1));
            Diagnostic::error(
                spot.range(tokens.clone()),
                format!("{one} and {other} are in the wrong order; swap them"),
            )
        }
        Change::Respell { at, kind, word } => words.respelling(*at, *kind, word),
        &Change::Replace { at, kind } => words.replacement(at, kind),
    };
    if let Some(other) = rival.and_then(|rival| words.alternative(rival)) {
        diagnostic.message += &if diagnostic.message.ends_with('?') {
            format!(" Or else {other}")
        } else {
            format!(", or else {other}")
        };
    }
    diagnostic
}

struct Words<'a> {
    candidate: &'a Candidate,
    spot: &'a Spot<'a>,
    repaired: &'a Program,
}

impl Words<'_> {
    fn insertion(&self, before: usize, kind: Kind, word: &str) -> Diagnostic {
        let (spot, callable) = (self.spot, self.spot.program.language.notation.callable);
        let previous = spot.word(before.saturating_sub(1));
        if let Some((opener, range)) = self
            .opener()
            .filter(|_| kind.is_closer() || kind == Kind::RParen)
        {
            let error = Diagnostic::error(
                self.after_previous(before),
                format!("`{opener}` is never closed; add `{word}`"),
            );
            return error.with_related(range, Relation::Opened);
        }
        let statement = self
            .candidate
            .new_token(self.repaired)
            .and_then(|token| token.parent());
        let is_function = statement
            .as_ref()
            .is_some_and(|node| node.kind() == Kind::Function);
        let name = shorten(spot.word(before), 60);
        match kind {
            Kind::FuncKw => {
                let outline = statement
                    .map(|function| self.outline(&function))
                    .unwrap_or_default();
                self.at(before, format!("a {callable} is defined with `{outline}`"))
            }
            _ if kind.is_type() && is_function => self.at(
                before,
                format!("a {callable} needs a type before its name, as in `{word} {name}`"),
            ),
            _ if (kind.is_type() || kind == Kind::VarKw) && spot.kind(before) == Kind::Name => {
                let is_parameter = statement.is_some_and(|node| node.kind() == Kind::Param);
                self.at(
                    before,
                    if is_parameter {
                        format!("a parameter needs a type, as in `{word} {name}`")
                    } else {
                        format!(
                            "unknown variable `{name}`; declare it first, as in `{word} {name}`"
                        )
                    },
                )
            }
            _ if word == "()" && before > 0 => self.at(
                before - 1,
                format!("`{previous}` is a {callable}; call it with `{previous}()`"),
            ),
            _ => {
                let mut error = self.missing(before, &format!("`{word}`"));
                error.message += "; add it";
                error
            }
        }
    }

    fn missing(&self, before: usize, what: &str) -> Diagnostic {
        let spot = self.spot;
        let is_at_next = spot
            .tokens
            .get(before)
            .is_some_and(|next| next.range.start() == self.candidate.fix.range().start());
        let goes_first = before == 0
            || is_at_next
                && (spot.starts_line(before)
                    || matches!(
                        spot.kind(before - 1),
                        Kind::Semi | Kind::Dot | Kind::BlockOpen
                    ));
        if goes_first {
            self.at(
                before,
                format!("missing {what} before {}", self.quoted(before)),
            )
        } else {
            Diagnostic::error(
                self.after_previous(before),
                format!("missing {what} after {}", self.quoted(before - 1)),
            )
        }
    }

    fn respelling(&self, at: usize, kind: Kind, word: &str) -> Diagnostic {
        let written = self.spot.word(at);
        let language = self.spot.program.language;
        let parent = self
            .candidate
            .new_token(self.repaired)
            .and_then(|token| token.parent());
        let is_called = parent.is_some_and(|it| matches!(it.kind(), Kind::Call | Kind::ArgList));
        let noun = match kind {
            Kind::Builtin if language.rules.procedures => Some("command"),
            Kind::Builtin | Kind::Name if is_called => Some(language.notation.callable),
            Kind::Name => Some("variable"),
            _ => None,
        };
        if self.spot.kind(at) != Kind::Name && !word.eq_ignore_ascii_case(written) {
            return self.at(
                at,
                format!("`{written}` does not fit here; did you mean `{word}`?"),
            );
        }
        self.at(at, Slip::message(written, word, noun))
    }

    fn replacement(&self, at: usize, kind: Kind) -> Diagnostic {
        let (written, lexicon) = (self.quoted(at), self.spot.lexicon);
        let range = self.spot.tokens[at].range;
        match kind {
            Kind::EqEq => return equals::should_compare(range, lexicon),
            Kind::Eq => return equals::should_store(range, self.spot.word(at), lexicon),
            _ => {}
        }
        let word = lexicon.spelling(kind).unwrap_or_default();
        if let Some((opener, range)) = self
            .opener()
            .filter(|_| kind.is_closer() || kind == Kind::RParen)
        {
            let this = if opener.starts_with(char::is_alphabetic) {
                ""
            } else {
                "this "
            };
            let error = self.at(
                at,
                format!("{this}`{opener}` is closed by `{word}`, not {written}"),
            );
            return error.with_related(range, Relation::Opened);
        }
        self.at(
            at,
            match kind {
                Kind::LParen => format!("this {written} is closed by `)`; write `(`"),
                Kind::BlockOpen => {
                    format!("a block opens with `{word}` in this language, not {written}")
                }
                _ => format!("write `{word}` here, not {written}"),
            },
        )
    }

    fn alternative(&self, rival: &Candidate) -> Option<String> {
        let title = rival.fix.title(self.spot.text);
        match (&self.candidate.change, &rival.change) {
            (Change::Invent { .. }, _) => None,
            (_, Change::Invent { what, .. }) => Some(format!("add {what}")),
            (Change::Insert { kind, .. }, Change::Insert { kind: other, .. })
                if kind.is_type() && other.is_type() =>
            {
                None
            }
            _ if title == self.candidate.fix.title(self.spot.text) => {
                Some("do that in another place".to_owned())
            }
            _ => Some(title),
        }
    }

    /// The token that opens what the new token closes, and its place before the repair.
    fn opener(&self) -> Option<(String, TextRange)> {
        let closer = self.candidate.new_token(self.repaired)?;
        let parent = closer.parent()?;
        let own = |kind| {
            parent
                .children_with_tokens()
                .find(|it| it.kind() == kind)?
                .into_token()
        };
        let opener = match closer.kind() {
            Kind::RParen => own(Kind::LParen)?,
            Kind::BlockClose => own(Kind::BlockOpen)?,
            _ => {
                let statement = parent
                    .ancestors()
                    .find(|it| !matches!(it.kind(), Kind::Block | Kind::Arm))?;
                // A function with no keyword of its own is known by its name.
                ast::code_tokens(&statement).find(|token| !token.kind().is_type())?
            }
        };
        Some((
            shorten(opener.text(), 30).into_owned(),
            self.candidate.fix.backwards(opener.text_range()),
        ))
    }

    /// A function's header, and its body as dots.
    fn outline(&self, function: &SyntaxNode) -> String {
        let body = function.children().find(|it| it.kind() == Kind::Block);
        let end = body.map_or(function.text_range().end(), |body| {
            body.text_range().start()
        });
        let header = self.repaired.source.text()
            [TextRange::new(function.text_range().start(), end)]
        .lines()
        .next();
        let brackets = self
            .spot
            .lexicon
            .spelling(Kind::BlockOpen)
            .zip(self.spot.lexicon.spelling(Kind::BlockClose));
        let body = brackets
            .map(|(open, close)| format!(" {open} ... {close}"))
            .unwrap_or_default();
        format!("{}{body}", shorten(header.unwrap_or_default().trim(), 60))
    }

    fn at(&self, index: usize, message: String) -> Diagnostic {
        let range = self
            .spot
            .tokens
            .get(index)
            .map_or(self.after_previous(index), |token| token.range);
        Diagnostic::error(range, message)
    }

    fn after_previous(&self, index: usize) -> TextRange {
        TextRange::empty(self.spot.end_before(index))
    }

    fn quoted(&self, index: usize) -> String {
        format!("`{}`", shorten(self.spot.word(index), 30))
    }
}
