//! A problem in a text, as plain data.

use rowan::TextRange;
use serde::Serialize;

use super::{Fix, TextEdit};
use crate::limits;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub range: TextRange,
    /// Complete by itself, with the fix if there is one: grading and the screen show nothing else.
    pub message: String,
    /// A second place that explains the first.
    pub related: Option<(TextRange, Relation)>,
    pub fix: Option<Fix>,
    pub class: Class,
}

/// How much is known of an error, which decides the repairs that are worth trying.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// The parser knows only that it did not expect this.
    Unexpected,
    /// A rule of the syntax is broken, and the message names it.
    Form,
    /// The syntax is right, but a name or a type is not.
    Meaning,
    /// The language has no such thing, and no small edit would mean the same.
    Absent,
}

/// What happened at a diagnostic's second place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "lowercase")]
pub enum Relation {
    Opened,
    Defined,
    Declared,
    #[strum(to_string = "first declared")]
    FirstDeclared,
    #[strum(to_string = "declared `const`")]
    DeclaredConstant,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, strum::Display)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase")]
pub enum Severity {
    /// The text has no clear meaning.
    Error,
    /// The text departs from the language's report, but has one evident meaning.
    Warning,
    /// Legal, but probably a mistake.
    Hint,
}

impl Diagnostic {
    pub fn new(severity: Severity, range: TextRange, message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            severity,
            range,
            message: message.into(),
            related: None,
            fix: None,
            class: Class::Form,
        }
    }

    pub fn error(range: TextRange, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Severity::Error, range, message)
    }

    pub fn warning(range: TextRange, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Severity::Warning, range, message)
    }

    pub fn with_related(self, range: TextRange, relation: Relation) -> Diagnostic {
        Diagnostic {
            related: Some((range, relation)),
            ..self
        }
    }

    pub fn of_class(self, class: Class) -> Diagnostic {
        Diagnostic { class, ..self }
    }

    /// With no edits, it has no fix.
    pub fn with_fix(self, edits: impl IntoIterator<Item = TextEdit>) -> Diagnostic {
        let fix = Some(Fix::new(edits)).filter(|fix| !fix.edits.is_empty());
        Diagnostic { fix, ..self }
    }

    pub fn set_certain(&mut self, is_certain: bool) {
        if let Some(fix) = &mut self.fix {
            fix.is_certain = is_certain;
        }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

/// The diagnostics that are worth showing, in file order. Warnings never crowd out errors.
pub fn first_diagnostics(all: &[Diagnostic]) -> Vec<&Diagnostic> {
    let mut shown: Vec<_> = all.iter().collect();
    shown.sort_by_key(|diagnostic| diagnostic.severity);
    shown.truncate(limits::DIAGNOSTICS);
    shown.sort_by_key(|diagnostic| diagnostic.range.start());
    shown
}
