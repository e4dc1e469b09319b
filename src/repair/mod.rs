//! Finds the small edit that each error needs, words the error from it, and goes on as if it had
//! been made. So one mistake is one message, and it hides no later one.
//!
//! The method is Burke and Fisher's: try edits near the error, and keep the one after which the
//! program checks best. It reads a language's tables, and never asks which language it is.

mod all;
mod brackets;
mod budget;
mod candidate;
mod comments;
mod detected;
mod editions;
mod foreign;
mod habits;
mod layout;
mod safety;
mod search;
mod spelling;
mod spot;
mod tally;
mod token_edits;
mod trial;
mod typing;
mod words;

use rowan::TextRange;
use rustc_hash::FxHashSet;

pub use self::all::fix_all;
use self::budget::Budget;
pub use self::detected::check_detected;
use self::safety::{Repair, are_certain};
use self::search::{Outcome, search};
use self::spot::is_real_error;
use crate::compile::{Program, compile, compile_knowing};
use crate::lang::Language;
use crate::source::{Class, Diagnostic, Fix, Severity, Source, TextEdit};

/// Compiles a program, and gives it the best diagnostics that can be found.
/// The program is still that of `text`, and runs up to its first error.
pub fn check(text: String, language: &'static Language) -> Program {
    let mut original = compile(text, language);
    if !original.has_errors() {
        judge_warnings(&mut original);
        return original;
    }
    let mut repairer = Repairer {
        budget: Budget::for_text(original.source.text()),
        original: &original,
        repaired: None,
        made: Fix::new([]),
        repairs: Vec::new(),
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

/// Marks the fixes of a valid program's warnings that are certain.
fn judge_warnings(program: &mut Program) {
    /// Fixes that touch cannot be tried together. Those that are left after this stay guesses.
    const MOST_TRIALS: usize = 4;
    let warnings = program
        .diagnostics
        .iter()
        .enumerate()
        .filter(|(_, it)| it.severity == Severity::Warning);
    let mut waiting: Vec<_> = warnings
        .filter_map(|(index, it)| Some((index, it.fix.clone()?)))
        .collect();
    for _ in 0..MOST_TRIALS {
        if waiting.is_empty() {
            return;
        }
        let mut all = Fix::new([]);
        let tried = waiting.extract_if(.., |(_, fix)| all.merge(fix));
        let (indexes, repairs): (Vec<_>, Vec<_>) =
            tried.map(|(index, fix)| (index, Repair::only(fix))).unzip();
        let fixed = compile(all.apply(program.source.text()), program.language);
        for (index, is_certain) in indexes
            .into_iter()
            .zip(are_certain(&repairs, program, &fixed))
        {
            program.diagnostics[index].set_certain(is_certain);
        }
    }
}

struct Repairer<'a> {
    original: &'a Program,
    /// The original after `made`.
    repaired: Option<Program>,
    /// All the repairs so far, as edits of the original.
    made: Fix,
    /// Each by itself.
    repairs: Vec<Repair>,
    /// The error that each is for.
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
            let is_repaired = outcome.is_some_and(|outcome| self.accept(outcome, &error));
            if !is_repaired && !self.budget.is_spent() {
                self.passed_over.insert(self.made.backwards(error.range));
            }
        }
    }

    /// Errors of syntax come first, since they cause errors of meaning anywhere.
    fn next_error(&self) -> Option<Diagnostic> {
        let program = self.current();
        let errors = program
            .diagnostics
            .iter()
            .filter(|it| is_real_error(it, program));
        errors
            .filter(|error| !self.passed_over.contains(&self.made.backwards(error.range)))
            .min_by_key(|error| error.class == Class::Meaning)
            .cloned()
    }

    /// False if it would change what an earlier repair has written.
    fn accept(&mut self, outcome: Outcome, error: &Diagnostic) -> bool {
        let fix = self.fix_in_original(&outcome.fix);
        let made = Fix::new([&self.made.edits[..], &fix.edits].concat());
        if made.apply(self.original.source.text()) != outcome.program.source.text() {
            return false;
        }
        let place = self.made.backwards(error.range);
        let mut diagnostic = self.in_original(outcome.diagnostic);
        if self.made.meets(&fix) {
            self.share_fix(&mut diagnostic, &fix);
        }
        self.found.push(diagnostic);
        self.repairs.push(Repair {
            fix,
            is_clear: outcome.is_clear,
            is_uncovered: self.original.diagnostics.iter().all(|it| it.range != place),
        });
        // An error beside this one may have a repair now.
        let source = &self.original.source;
        let line = source.line_of(place.start());
        self.passed_over
            .retain(|other| source.line_of(other.start()) != line);
        self.made = made;
        self.repaired = Some(outcome.program);
        true
    }

    /// Repairs that touch are only right together, so each of their errors offers all of them.
    fn share_fix(&mut self, error: &mut Diagnostic, fix: &Fix) {
        let earlier = self.found.iter_mut().zip(&self.repairs);
        let mut touched: Vec<_> = earlier
            .filter(|(other, repair)| other.fix.as_ref().unwrap_or(&repair.fix).meets(fix))
            .map(|(other, _)| &mut other.fix)
            .chain([&mut error.fix])
            .collect();
        let offered: Option<Vec<_>> = touched.iter().map(|it| (**it).clone()).collect();
        let shared = offered.map(|mut all| {
            all.dedup();
            Fix::new(all.into_iter().flat_map(|it| it.edits))
        });
        for fix in &mut touched {
            **fix = shared.clone();
        }
    }

    fn finish(mut self) -> Vec<Diagnostic> {
        let mut all = self.made.clone();
        let mut rest = Vec::new();
        for mut diagnostic in self.remaining() {
            // The search has tried the fix of an error that it passed over.
            if diagnostic.is_error() && self.passed_over.contains(&diagnostic.range) {
                diagnostic.fix = None;
            }
            diagnostic.fix.take_if(|fix| self.made.meets(fix));
            match &diagnostic.fix {
                // An error that the budget did not reach has only its own fix.
                Some(fix) if diagnostic.is_error() && all.merge(fix) => {
                    self.repairs.push(Repair::only(fix.clone()));
                    self.found.push(diagnostic);
                }
                _ => rest.push(diagnostic),
            }
        }
        if all != self.made {
            self.repaired = Some(compile(
                all.apply(self.original.source.text()),
                self.original.language,
            ));
        }
        let verdicts = are_certain(&self.repairs, self.original, self.current());
        // Errors that share a fix share their doubts too.
        let fix_range = |error: &Diagnostic| error.fix.as_ref().map(Fix::range);
        let doubted = self
            .found
            .iter()
            .zip(verdicts)
            .filter(|(_, is_certain)| !is_certain);
        let guesses: FxHashSet<_> = doubted.map(|(error, _)| fix_range(error)).collect();
        for error in &mut self.found {
            error.set_certain(!guesses.contains(&fix_range(error)));
        }
        [self.found, rest].concat()
    }

    /// The problems that the repairs have left, at their places in the original.
    fn remaining(&self) -> Vec<Diagnostic> {
        let program = self.current();
        let all = program.diagnostics.iter();
        let real = all.filter(|it| !it.is_error() || is_real_error(it, program));
        real.map(|it| self.in_original(it.clone())).collect()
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
        Fix::new(fix.edits.iter().map(back))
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
