//! Tries the candidates for one error, and chooses among them.

use std::hash::{Hash, Hasher};

use rowan::TextRange;
use rustc_hash::FxHasher;

use super::budget::Budget;
use super::candidate::{Candidate, Change, Cost, Likelihood};
use super::spot::{HOLE, Spot, is_real_error};
use super::tally::Tally;
use super::trial::{must_be_clear, promising};
use super::{foreign, words};
use crate::compile::{Program, compile};
use crate::source::{Class, Diagnostic, Fix, Severity, TextEdit};
use crate::syntax::ast;

/// A repair wins clearly only if every other costs this much more.
const MARGIN: Cost = 2;
/// The most candidates that are checked in full, for one error.
const MOST_CHECKED: usize = 40;

pub struct Outcome {
    pub diagnostic: Diagnostic,
    /// What was done, which the diagnostic may not offer.
    pub fix: Fix,
    pub program: Program,
    /// Whether no other repair comes near it.
    pub is_clear: bool,
}

struct Checked {
    candidate: Candidate,
    program: Program,
    tally: Tally,
    /// The same for all candidates that give the same tokens.
    result: u64,
}

pub fn search(program: &Program, error: &Diagnostic, budget: &mut Budget) -> Option<Outcome> {
    // For each unknown name, the compiler looks through all the known ones.
    let price = program.source.text().len() + program.diagnostics.len() * program.variables.len();
    if error.class == Class::Absent || !budget.spend(price) {
        return None;
    }
    let spot = Spot::new(program, error);
    let without_fix = |(diagnostic, fix): (Diagnostic, Fix)| Outcome {
        program: compile(fix.apply(spot.text), program.language),
        diagnostic,
        fix,
        is_clear: false,
    };
    if let Some(absent) = foreign::absent(&spot) {
        return Some(without_fix(absent));
    }
    let before = Tally::of(program);
    let mut passed: Vec<Checked> = Vec::new();
    let mut is_cut_short = false;
    for (index, (errors, candidate)) in promising(&spot, budget).into_iter().enumerate() {
        // They come in the order of their errors of syntax, so the rest would leave more too.
        if passed.iter().any(|it| it.tally.syntax < errors) {
            break;
        }
        if index >= MOST_CHECKED || !budget.spend(price) {
            is_cut_short = passed
                .iter()
                .all(|it| candidate.cost < it.candidate.cost + MARGIN);
            break;
        }
        passed.extend(Checked::new(candidate, &spot).filter(|it| it.improves_on(before, error)));
    }
    passed.sort_by_key(Checked::total);
    let mut ranked = passed.into_iter();
    let Some(best) = ranked.next() else {
        return foreign::unrepaired_call(&spot).map(without_fix);
    };
    let rival =
        ranked.find(|other| other.result != best.result && other.total() < best.total() + MARGIN);
    let is_clear = rival.is_none() && !is_cut_short;

    let Checked {
        candidate, program, ..
    } = best;
    let mut diagnostic = words::describe(
        &candidate,
        rival.as_ref().map(|it| &it.candidate),
        &spot,
        &program,
    );
    let has_hole = candidate
        .fix
        .edits
        .iter()
        .any(|edit| edit.text.contains(HOLE));
    diagnostic.fix = (!has_hole).then(|| candidate.fix.clone());
    Some(Outcome {
        diagnostic,
        fix: candidate.fix,
        program,
        is_clear,
    })
}

/// Whether `error`, which is there after `candidate`, shows that the repair has not worked.
fn is_in_the_way(error: &Diagnostic, candidate: &Candidate, spot: &Spot<'_>) -> bool {
    let (fix, is_own) = (&candidate.fix, matches!(candidate.change, Change::Own));
    let old = fix.backwards(error.range);
    if error.class == Class::Meaning {
        let is_on = |range: TextRange| {
            old.intersect(range)
                .is_some_and(|it| !it.is_empty() || range.is_empty() && old.is_empty())
        };
        let calls_it =
            |edit: &TextEdit| edit.text.starts_with('(') && edit.range.start() == old.end();
        let is_on_edit = fix.edits.iter().any(|edit| is_on(edit.range));
        return match spot.error.class {
            Class::Meaning => is_on_edit || is_on(spot.error.range),
            _ => !is_own && (is_on_edit || fix.edits.iter().any(calls_it)),
        };
    }
    // Two things may be missing at one place.
    if old.is_empty() && is_own && error.message != spot.error.message {
        return false;
    }
    let clear = must_be_clear(spot, fix);
    // The text before the repair was read well, so a new error there is the repair's doing.
    if old.start() < clear.start() {
        return spot.program.diagnostics.iter().all(|it| it.range != old);
    }
    // An evident repair may uncover a second mistake just after it.
    if candidate.likelihood == Likelihood::Evident && !spot.error.range.is_empty() {
        if old.is_empty() {
            return clear.contains(old.start());
        }
        if is_own && error.class == Class::Form && error.fix.is_some() {
            return old.start() < fix.range().cover(spot.error.range).end();
        }
    }
    clear.contains_inclusive(old.start())
}

impl Checked {
    /// `None` if the error is still there, or another in its place.
    fn new(candidate: Candidate, spot: &Spot<'_>) -> Option<Checked> {
        let program = compile(candidate.fix.apply(spot.text), spot.program.language);
        let fix = &candidate.fix;
        let mut errors = program
            .diagnostics
            .iter()
            .filter(|it| is_real_error(it, &program));
        // Where the syntax was right, a repair must not need the language's tolerance.
        let is_warned_of = |warning: &Diagnostic| {
            let old = fix.backwards(warning.range);
            warning.severity == Severity::Warning && fix.edits.iter().any(|it| it.range == old)
        };
        if errors.any(|error| is_in_the_way(error, &candidate, spot))
            || spot.error.class == Class::Meaning && program.diagnostics.iter().any(is_warned_of)
        {
            return None;
        }
        let mut result = FxHasher::default();
        ast::code_tokens(&program.root).for_each(|token| token.text().hash(&mut result));
        Some(Checked {
            tally: Tally::of(&program),
            result: result.finish(),
            candidate,
            program,
        })
    }

    /// Whether it does as much good as its likelihood asks.
    fn improves_on(&self, before: Tally, error: &Diagnostic) -> bool {
        let after = self.tally;
        if after.unread > before.unread || after.syntax > before.syntax {
            return false;
        }
        let has_fewer = match error.class {
            Class::Meaning => after.meaning < before.meaning,
            _ => after.syntax < before.syntax,
        };
        let keeps_meaning = after.meaning <= before.meaning;
        match self.candidate.likelihood {
            Likelihood::Evident => error.class != Class::Meaning || keeps_meaning,
            // If the parser has named the broken rule, any other cause is far-fetched.
            Likelihood::Likely if error.class != Class::Form => has_fewer,
            Likelihood::Likely | Likelihood::FarFetched => has_fewer && keeps_meaning,
        }
    }

    fn total(&self) -> Cost {
        self.candidate.cost + self.tally.cost()
    }
}
