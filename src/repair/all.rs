//! Makes every fix that is certain.

use super::check;
use crate::compile::Program;
use crate::source::{Fix, Line, Severity};

/// One fix may uncover another, but not for ever.
const MOST_ROUNDS: usize = 10;

pub struct Fixed {
    /// Each is for the text that the one before it gives.
    pub rounds: Vec<Fix>,
    /// The line and the title of each fix.
    pub changes: Vec<(Line, String)>,
    pub program: Program,
}

/// It fixes problems up to the severity of `mildest`. `None` if there is nothing to fix.
pub fn fix_all(original: &Program, mildest: Severity) -> Option<Fixed> {
    let (mut rounds, mut changes, mut latest) = (Vec::new(), Vec::new(), None::<Program>);
    for _ in 0..MOST_ROUNDS {
        let program = latest.as_ref().unwrap_or(original);
        // What looks like a warning beside an error may be that error's doing.
        let wanted = if program.has_errors() {
            Severity::Error
        } else {
            mildest
        };
        let diagnostics = program
            .diagnostics
            .iter()
            .filter(|it| it.severity <= wanted);
        let mut round = Fix::new([]);
        for fix in diagnostics
            .filter_map(|it| it.fix.as_ref())
            .filter(|fix| fix.is_certain)
        {
            if round.merge(fix) {
                changes.push((
                    program.source.line_of(fix.range().start()),
                    fix.title(program.source.text()),
                ));
            }
        }
        if round.edits.is_empty() {
            break;
        }
        latest = Some(check(round.apply(program.source.text()), program.language));
        rounds.push(round);
    }
    Some(Fixed {
        rounds,
        changes,
        program: latest?,
    })
}
