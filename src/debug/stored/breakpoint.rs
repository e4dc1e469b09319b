//! A breakpoint, as a file holds it.

use serde::{Deserialize, Serialize};

use super::statement::Statement;
use crate::compile::{Program, Vantage};
use crate::debug::breakpoints::{Anchor, Breakpoint, BreakpointId, Breakpoints};
use crate::debug::expression::Expression;
use crate::debug::follow::Follows;
use crate::debug::team::Team;
use crate::debug::watch::Watch;
use crate::vm::CallId;
use crate::world::Peer;

#[derive(PartialEq, Serialize, Deserialize)]
pub struct StoredBreakpoint {
    #[serde(flatten)]
    at: At,
    /// The one robot that it stops. Files from the first release lack this key.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    only_robot: Option<Peer>,
    condition: Option<String>,
    log: Option<String>,
    ignore: u64,
    enabled: bool,
}

#[derive(PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum At {
    Line(Statement),
    Function {
        name: String,
    },
    Watch {
        expression: String,
        function: String,
        depth: Option<usize>,
        /// Where a watch's names are looked up. Files from the first release lack this key.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        vantage: Option<Statement>,
    },
}

/// A breakpoint with all that belongs to one run.
#[derive(PartialEq, Serialize, Deserialize)]
pub struct RecordedBreakpoint {
    id: BreakpointId,
    robot: Peer,
    hits: u64,
    /// The call that a watch keeps to.
    call: Option<CallId>,
    #[serde(flatten)]
    stored: StoredBreakpoint,
}

impl StoredBreakpoint {
    pub fn new(breakpoint: &Breakpoint, program: &Program) -> StoredBreakpoint {
        let text =
            |expression: &Option<Expression>| expression.as_ref().map(|it| it.text.to_string());
        let at = match &breakpoint.anchor {
            &Anchor::Line(line) => At::Line(
                breakpoint
                    .site
                    .map_or(Statement { line, statement: 0 }, |site| {
                        Statement::of(site, program)
                    }),
            ),
            Anchor::Function(name) => At::Function { name: name.clone() },
            Anchor::Watch(watch) => At::Watch {
                expression: watch.expression.text.to_string(),
                function: watch.function.clone(),
                depth: watch.depth,
                vantage: watch
                    .vantage
                    .site()
                    .map(|site| Statement::of(site, program)),
            },
        };
        let (condition, log) = (text(&breakpoint.condition), text(&breakpoint.log));
        StoredBreakpoint {
            at,
            only_robot: breakpoint.only_robot,
            condition,
            log,
            ignore: breakpoint.ignore,
            enabled: breakpoint.is_enabled,
        }
    }

    pub fn restore(&self, robot: Peer, then: &Program) -> Breakpoint {
        let (anchor, site) = match &self.at {
            At::Line(statement) => (Anchor::Line(statement.line), statement.site(then)),
            At::Function { name } => (Anchor::Function(name.clone()), None),
            At::Watch {
                expression,
                function,
                depth,
                vantage,
            } => {
                let vantage = vantage
                    .and_then(|statement| statement.site(then))
                    .map(Vantage::Site);
                let watch = Watch::restore(
                    Expression::value(expression),
                    function.clone(),
                    *depth,
                    vantage,
                    then,
                );
                (Anchor::Watch(watch), None)
            }
        };
        Breakpoint {
            only_robot: self.only_robot,
            condition: self.condition.as_deref().map(Expression::condition),
            log: self.log.as_deref().map(Expression::value),
            ignore: self.ignore,
            is_enabled: self.enabled,
            ..Breakpoint::new(robot, then, anchor, site)
        }
    }
}

impl RecordedBreakpoint {
    /// It leaves out those whose robot has left the world.
    pub fn all(breakpoints: &Breakpoints, team: &Team) -> Vec<RecordedBreakpoint> {
        let record = |breakpoint: &Breakpoint| {
            Some(RecordedBreakpoint {
                id: breakpoint.id,
                robot: breakpoint.robot,
                hits: breakpoint.hits,
                call: match &breakpoint.anchor {
                    Anchor::Watch(watch) => watch.call,
                    _ => None,
                },
                stored: StoredBreakpoint::new(breakpoint, breakpoint.program_in(team)?),
            })
        };
        breakpoints.list.iter().filter_map(record).collect()
    }

    pub fn restore_all(all: &[RecordedBreakpoint], team: &Team) -> Breakpoints {
        let (same, mut breakpoints) = (Follows::new(team, team), Breakpoints::default());
        for breakpoint in all.iter().filter_map(|it| it.restore(team, &same)) {
            breakpoints.add(breakpoint);
        }
        breakpoints
    }

    /// `same` leads from each of the team's programs to itself.
    fn restore(&self, team: &Team, same: &Follows) -> Option<Breakpoint> {
        let program = &team.get(self.robot)?.program;
        let mut breakpoint = self.stored.restore(self.robot, program);
        breakpoint.follow(same.get(self.robot)?, program);
        (breakpoint.id, breakpoint.hits) = (self.id, self.hits);
        if let Anchor::Watch(watch) = &mut breakpoint.anchor {
            watch.call = self.call;
        }
        Some(breakpoint)
    }
}
