//! Finds the small edit that each error needs, words the error from it, and goes on as if it had
//! been made. So one mistake is one message, and it hides no later one.
//!
//! The method is Burke and Fisher's: try edits near the error, and keep the one after which the
//! program checks best. It reads a language's tables, and never asks which language it is.

mod all;
mod brackets;
mod candidate;
mod comments;
mod editions;
mod foreign;
mod habits;
mod layout;
mod search;
mod spot;
mod tally;
mod token_edits;
mod typing;
mod words;

use rowan::TextRange;
use rustc_hash::FxHashSet;

pub use self::all::fix_all;
use self::search::{Budget, search};
use self::spot::is_real_error;
use crate::compile::{Program, compile, compile_knowing};
use crate::lang::Language;
use crate::source::{Class, Diagnostic, Fix, Severity, Source, TextEdit};

/// Compiles a program, and gives it the best diagnostics that can be found.
/// The program is still that of `text`, and runs up to its first error.
pub fn check(text: String, language: &'static Language) -> Program {
    let original = compile(text, language);
    if !original.has_errors() {
        return original;
    }
    let mut repairer = Repairer {
        budget: Budget::for_text(original.source.text()),
        original: &original,
        repaired: None,
        made: Fix::new([]),
        found: Vec::new(),
        passed_over: FxHashSet::default(),
    };
    repairer.repair_each();
    let diagnostics = tidied(repairer.finish(), &original.source);
    let errors = diagnostics
        .iter()
        .filter(|it| it.is_error())
        .cloned()
        .collect();
    let mut program = compile_knowing(original.source.text().to_owned(), language, Some(errors));
    program.diagnostics = diagnostics;
    program
}

struct Repairer<'a> {
    original: &'a Program,
    /// The original after `made`.
    repaired: Option<Program>,
    /// All the repairs so far, as edits of the original.
    made: Fix,
    /// The errors that they are for.
    found: Vec<Diagnostic>,
    /// The places, in the original, of errors that have no repair.
    passed_over: FxHashSet<TextRange>,
    budget: Budget,
}

impl Repairer<'_> {
    fn current(&self) -> &Program {
        self.repaired.as_ref().unwrap_or(self.original)
    }

    fn repair_each(&mut self) {
        while let Some(error) = self.next_error().filter(|_| !self.budget.is_spent()) {
            let program = self.repaired.as_ref().unwrap_or(self.original);
            let outcome = search(program, &error, &mut self.budget);
            let accepted = outcome.and_then(|outcome| {
                self.accept(outcome.diagnostic, &outcome.fix, &error)
                    .then_some(outcome.program)
            });
            match accepted {
                Some(program) => self.repaired = Some(program),
                None if self.budget.is_spent() => {}
                None => _ = self.passed_over.insert(self.made.backwards(error.range)),
            }
        }
    }

    /// Errors of syntax come first, since they cause errors of meaning anywhere.
    fn next_error(&self) -> Option<Diagnostic> {
        self.open_errors()
            .min_by_key(|error| error.class == Class::Meaning)
            .cloned()
    }

    fn open_errors(&self) -> impl Iterator<Item = &Diagnostic> {
        let program = self.current();
        let errors = program
            .diagnostics
            .iter()
            .filter(|it| is_real_error(it, program));
        errors.filter(|error| !self.passed_over.contains(&self.made.backwards(error.range)))
    }

    /// False if `fix` would change what an earlier repair has written.
    fn accept(&mut self, diagnostic: Diagnostic, fix: &Fix, error: &Diagnostic) -> bool {
        let mut diagnostic = self.in_original(diagnostic);
        // An error that shows only after a guess may be the guess's own.
        let place = self.made.backwards(error.range);
        let is_sure =
            self.made.is_certain || self.original.diagnostics.iter().any(|it| it.range == place);
        let is_certain = is_sure && diagnostic.fix.as_ref().is_some_and(|fix| fix.is_certain);
        if !self.made.merge(&self.fix_in_original(fix)) {
            return false;
        }
        self.made.is_certain &= is_certain;
        diagnostic
            .fix
            .iter_mut()
            .for_each(|fix| fix.is_certain = is_certain);
        self.found.push(diagnostic);
        true
    }

    fn finish(self) -> Vec<Diagnostic> {
        let program = self.current();
        let (mut rest, are_proved) = (Vec::new(), self.are_open_fixes_sound());
        for diagnostic in &program.diagnostics {
            if diagnostic.is_error() && !is_real_error(diagnostic, program) {
                continue;
            }
            let mut diagnostic = self.in_original(diagnostic.clone());
            if diagnostic.is_error() {
                // The search has tried the fix of an error that it passed over.
                diagnostic
                    .fix
                    .take_if(|_| self.passed_over.contains(&diagnostic.range));
                diagnostic
                    .fix
                    .iter_mut()
                    .for_each(|fix| fix.is_certain &= are_proved);
            }
            diagnostic.fix.take_if(|fix| self.made.meets(fix));
            rest.push(diagnostic);
        }
        [self.found, rest].concat()
    }

    /// Whether the errors that the budget did not reach are cured by their own fixes, all at once.
    fn are_open_fixes_sound(&self) -> bool {
        let (program, mut all) = (self.current(), Fix::new([]));
        let fixes = self.open_errors().filter_map(|error| error.fix.as_ref());
        let number = fixes.filter(|fix| all.merge(fix)).count();
        let errors = |program: &Program| {
            program
                .diagnostics
                .iter()
                .filter(|it| it.is_error())
                .count()
        };
        number > 0
            && errors(&compile(all.apply(program.source.text()), program.language)) + number
                <= errors(program)
    }

    fn in_original(&self, diagnostic: Diagnostic) -> Diagnostic {
        Diagnostic {
            range: self.made.backwards(diagnostic.range),
            related: diagnostic
                .related
                .map(|(range, relation)| (self.made.backwards(range), relation)),
            fix: diagnostic.fix.as_ref().map(|fix| self.fix_in_original(fix)),
            ..diagnostic
        }
    }

    fn fix_in_original(&self, fix: &Fix) -> Fix {
        let back = |edit: &TextEdit| TextEdit::replace(self.made.backwards(edit.range), &edit.text);
        Fix {
            is_certain: fix.is_certain,
            ..Fix::new(fix.edits.iter().map(back))
        }
    }
}

/// A broken statement hides the uses in it, so hints would mislead, as would a warning beside an error.
fn tidied(mut diagnostics: Vec<Diagnostic>, source: &Source) -> Vec<Diagnostic> {
    let line = |diagnostic: &Diagnostic| source.line_of(diagnostic.range.start());
    let broken: FxHashSet<_> = diagnostics
        .iter()
        .filter(|it| it.is_error())
        .map(line)
        .collect();
    diagnostics.retain(|it| {
        it.is_error() || it.severity == Severity::Warning && !broken.contains(&line(it))
    });
    diagnostics.sort_by_key(|diagnostic| (diagnostic.range.start(), diagnostic.severity));
    diagnostics
}
