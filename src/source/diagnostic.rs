//! A problem in a text, as plain data.

use rowan::TextRange;
use serde::Serialize;

use crate::limits;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub range: TextRange,
    /// Complete by itself, with the fix if there is one: grading and the screen show nothing else.
    pub message: String,
    /// A second place that explains the first.
    pub related: Option<(TextRange, Relation)>,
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
