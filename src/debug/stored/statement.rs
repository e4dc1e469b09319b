//! A site, named so that the name does not depend on how the program is compiled.

use serde::{Deserialize, Serialize};

use crate::compile::Program;
use crate::source::Line;
use crate::vm::SiteId;

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Statement {
    pub line: Line,
    /// Counts those on the line, from 0.
    pub statement: usize,
}

impl Statement {
    pub fn of(site: SiteId, program: &Program) -> Statement {
        let line = program.site(site).line;
        Statement {
            line,
            statement: program
                .sites_on(line)
                .iter()
                .position(|&other| other == site)
                .unwrap_or(0),
        }
    }

    pub fn site(self, program: &Program) -> Option<SiteId> {
        program.sites_on(self.line).get(self.statement).copied()
    }
}
