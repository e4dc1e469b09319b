//! The signs and colours that several panels share.

use crate::debug::Breakpoint;
use crate::paint::Scope;
use crate::source::Severity;

pub fn breakpoint_sign(breakpoint: &Breakpoint) -> (char, Scope) {
    match breakpoint {
        Breakpoint {
            is_enabled: false, ..
        } => ('○', Scope::UiFaint),
        Breakpoint { log: Some(_), .. } => ('◇', Scope::SourceBreakpoint),
        Breakpoint {
            condition: Some(_), ..
        } => ('◆', Scope::SourceBreakpoint),
        _ => ('●', Scope::SourceBreakpoint),
    }
}

pub fn severity_scope(severity: Severity) -> Scope {
    match severity {
        Severity::Error => Scope::ProblemError,
        Severity::Warning => Scope::ProblemWarning,
        Severity::Hint => Scope::ProblemHint,
    }
}
