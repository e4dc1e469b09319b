//! Tries the candidates for one error, and chooses among them.

use std::hash::{Hash, Hasher};

use rowan::TextRange;
use rustc_hash::FxHasher;

use super::candidate::{Candidate, Change, Cost, EVIDENT, LOST_WORD, PLAIN, Splice};
use super::spot::{HOLE, Spot, is_real_error};
use super::tally::Tally;
use super::{brackets, comments, editions, foreign, habits, spelling, token_edits, typing, words};
use crate::compile::{Program, compile};
use crate::source::{Class, Diagnostic, Fix, Severity, TextEdit};
use crate::syntax::{Kind, ast};

/// A repair is certain only if every other costs this much more.
const MARGIN: Cost = 2;
/// Once a repair leaves no error, one that costs this much more is not expected to beat it.
const HOPELESS: Cost = 7;
/// The most candidates that are checked in full, for one error.
const MOST_CHECKED: usize = 40;

/// What the search may still do, in bytes compiled. It grows with the text, so that the whole
/// check stays linear. It is counted and not timed, so the messages are the same everywhere.
pub struct Budget(usize);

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

impl Budget {
    pub fn for_text(text: &str) -> Budget {
        Budget(1_500_000 + 4 * text.len())
    }

    pub fn is_spent(&self) -> bool {
        self.0 == 0
    }

    /// False if there was nothing left.
    fn spend(&mut self, bytes: usize) -> bool {
        // However short a text is, a trial has a price.
        let left = self.0.saturating_sub(bytes + 20);
        std::mem::replace(&mut self.0, left) > 0
    }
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
    let (mut passed, mut untried) = (Vec::<Checked>::new(), None);
    for (tried, (errors, candidate)) in promising(&spot, budget).into_iter().enumerate() {
        let best = passed.iter().min_by_key(|it| it.total());
        let is_enough = |best: &Checked| {
            best.tally.syntax + best.tally.meaning == 0 || tried >= MOST_CHECKED / 4
        };
        let is_beaten = |best: &Checked| {
            errors > best.tally.syntax
                || is_enough(best) && candidate.cost >= best.candidate.cost + HOPELESS
        };
        if best.is_some_and(is_beaten) {
            continue;
        }
        if tried >= MOST_CHECKED || !budget.spend(price) {
            untried = Some(untried.unwrap_or(Cost::MAX).min(candidate.cost));
            continue;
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
    let is_clear =
        rival.is_none() && untried.is_none_or(|cost| cost >= best.candidate.cost + MARGIN);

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

/// The candidates that get past the error in a quick trial, each with the number of errors that it
/// leaves there. The most hopeful is first.
fn promising(spot: &Spot<'_>, budget: &mut Budget) -> Vec<(usize, Candidate)> {
    let own = spot.error.fix.iter().map(|fix| Candidate {
        fix: fix.clone(),
        cost: own_cost(spot),
        change: Change::Own,
        splice: None,
    });
    let mut all: Vec<_> = own
        .chain(foreign::candidates(spot))
        .chain(habits::candidates(spot))
        .chain(brackets::candidates(spot))
        .chain(comments::candidates(spot))
        .chain(editions::candidates(spot))
        .chain(typing::candidates(spot))
        .chain(token_edits::candidates(spot))
        .chain(spelling::candidates(spot))
        .collect();
    // A word that is known from another language has a meaning, which deleting it would lose.
    let foreign: Vec<_> = all
        .iter()
        .filter_map(|it| match it.change {
            Change::Habit { range, .. } if it.cost < EVIDENT => Some(range),
            _ => None,
        })
        .collect();
    all.retain(|it| match it.change {
        Change::Delete(at) if it.cost == LOST_WORD || spot.kind(at) == Kind::Unknown => {
            !foreign.contains(&spot.tokens[at].range)
        }
        _ => true,
    });
    if spot.error.class == Class::Meaning {
        all.retain(|candidate| is_about_names(candidate, spot));
    }
    let kept = all.iter().fold(spot.error.range, |range, it| {
        range.cover(TextRange::empty(it.fix.range().start()))
    });
    let outline = spot.outline(kept.cover(spot.range_of_suspects()));
    let mut trial = |candidate: &Candidate| {
        let Some(Splice { old, new }) = &candidate.splice else {
            return Some(0);
        };
        let [start, end] =
            [old.start, old.end].map(|at| outline.partition_point(|&index| index < at));
        let tokens = |indexes: &[usize]| {
            indexes
                .iter()
                .map(|&index| spot.tokens[index])
                .collect::<Vec<_>>()
        };
        let code = [
            tokens(&outline[..start]),
            new.clone(),
            tokens(&outline[end..]),
        ]
        .concat();
        budget.spend(code.len() / 10).then_some(())?;
        spot.program.language.grammar.count_errors(
            spot.text,
            code,
            must_be_clear(spot, &candidate.fix),
        )
    };
    let mut survivors: Vec<_> = all
        .into_iter()
        .filter_map(|candidate| Some((trial(&candidate)?, candidate)))
        .collect();
    survivors.sort_by_key(|(errors, candidate)| (*errors, candidate.cost));
    survivors
}

/// A missing `;` is only the parser's guess, and a poor one in the middle of a line.
fn own_cost(spot: &Spot<'_>) -> Cost {
    match spot.error.class {
        Class::Unexpected if spot.starts_line(spot.index) => EVIDENT + 1,
        Class::Unexpected => PLAIN + 1,
        _ => EVIDENT - 1,
    }
}

/// Where the syntax is right, the compiler has named the cause, unless that is an unknown word.
fn is_about_names(candidate: &Candidate, spot: &Spot<'_>) -> bool {
    let is_unknown = spot.is_unknown(spot.index);
    match &candidate.change {
        Change::Own | Change::Habit { .. } | Change::Duplicate(_) => true,
        Change::Respell { at, .. } => is_unknown || spot.kind(*at) == Kind::Name,
        Change::Insert { word, .. } if word == "()" => true,
        Change::Insert { kind, .. } => {
            is_unknown && (kind.is_type() || matches!(kind, Kind::FuncKw | Kind::VarKw))
        }
        Change::Replace { kind, .. } => is_unknown || matches!(kind, Kind::Eq | Kind::EqEq),
        Change::Swap(_) => is_unknown,
        Change::Invent { .. } | Change::Delete(_) => false,
    }
}

/// From the edit or the error, whichever is first, to the token after both.
fn must_be_clear(spot: &Spot<'_>, fix: &Fix) -> TextRange {
    let first_edit = fix
        .edits
        .first()
        .map_or(spot.error.range, |edit| edit.range);
    let both = first_edit.cover(spot.error.range);
    let next = spot
        .tokens
        .get(spot.index_at(both.end()))
        .filter(|next| !next.starts_line);
    TextRange::new(
        both.start(),
        next.map_or(both.end(), |next| next.range.start().max(both.end())),
    )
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
    // An evident repair may uncover something else that is missing just after it.
    if old.is_empty() && candidate.cost <= EVIDENT && !spot.error.range.is_empty() {
        return clear.contains(old.start());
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

    /// An evident repair may uncover errors that the first one hid. Any other must leave fewer.
    fn improves_on(&self, before: Tally, error: &Diagnostic) -> bool {
        let (after, cost) = (self.tally, self.candidate.cost);
        let is_far_fetched = match &self.candidate.change {
            Change::Delete(_) => cost > PLAIN + 2,
            Change::Insert { kind, .. } => cost > PLAIN && kind.is_keyword() && !kind.is_type(),
            Change::Respell { .. } => cost >= PLAIN,
            _ => false,
        };
        match error.class {
            _ if after.unread > before.unread => false,
            Class::Meaning => {
                after.syntax <= before.syntax
                    && after.meaning < before.meaning + usize::from(cost <= EVIDENT)
            }
            _ if is_far_fetched => after.syntax < before.syntax && after.meaning <= before.meaning,
            _ if cost <= EVIDENT
                || cost < PLAIN && matches!(self.candidate.change, Change::Own) =>
            {
                after.syntax <= before.syntax
            }
            Class::Form => after.syntax < before.syntax && after.meaning <= before.meaning,
            _ => after.syntax < before.syntax,
        }
    }

    fn total(&self) -> Cost {
        self.candidate.cost + self.tally.cost()
    }
}
