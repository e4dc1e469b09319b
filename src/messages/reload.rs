//! How a reload went.

use super::state::{divergence, endless, finished, state, step_limit};
use super::value::expression_error;
use crate::debug::{Defect, Difference, Overrun, ReloadOutcome, ReloadReport, Rewritten, View};

const MISSED: &str = "reloaded, but the new run does not reach the place where you were";
const MOST_DEFECTS: usize = 3;

pub(super) fn reload(report: &ReloadReport, view: View<'_>) -> String {
    let step = view.step();
    let mut parts = Vec::from_iter(report.cause.as_ref().map(rewritten));
    parts.push(match &report.outcome {
        ReloadOutcome::Arrived => format!("reloaded; {}", difference(&report.difference)),
        ReloadOutcome::Unfinished => format!("reloaded: {}", state(view)),
        ReloadOutcome::SameStep => {
            format!("reloaded, but the statement is gone; this is step {step} of the new run")
        }
        ReloadOutcome::Missed => format!("{MISSED}: {}", state(view)),
        ReloadOutcome::Stayed(overrun) => {
            let why = match overrun {
                Overrun::Finished(step) => finished(*step),
                Overrun::Endless(found) => endless(found, view.program()),
                Overrun::StepLimit { step, busiest_loop } => step_limit(*step, *busiest_loop),
            };
            format!("{MISSED}: {why}; staying at step {step}")
        }
    });
    parts.extend(
        report
            .skipped_change
            .iter()
            .map(|fault| fault.message.clone()),
    );
    for (id, defect) in report.defects.iter().take(MOST_DEFECTS) {
        let why = match defect {
            Defect::NoPlace => "its place is not in the program",
            Defect::Expression(error) => expression_error(error),
        };
        parts.push(format!("breakpoint {id} no longer works: {why}"));
    }
    parts.join("; ")
}

pub(super) fn rewritten(rewritten: &Rewritten) -> String {
    match rewritten {
        Rewritten::Fixed { line, title } => format!("fixed line {line} ({title})"),
        Rewritten::Undone { line, title } => format!("undid the fix of line {line} ({title})"),
    }
}

pub(super) fn difference(difference: &Difference) -> String {
    match difference {
        Difference::At(step, how) => {
            format!("the run first differs at step {step}: {}", divergence(how))
        }
        Difference::None => "the run acts and prints as before".to_owned(),
        Difference::NoneUpTo(step) => {
            format!("up to step {step}, the run acts and prints as before")
        }
    }
}
