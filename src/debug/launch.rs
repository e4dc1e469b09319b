//! Starting a debugger on a project, as the command line asks.

use std::rc::Rc;
use std::time::Duration;

use super::{Debugger, Project, Store};
use crate::compile::Program;
use crate::files::FileError;
use crate::robot::Link;
use crate::source::Line;
use crate::world::Setup;

#[derive(Clone)]
pub struct Launch {
    pub max_steps: u64,
    /// The driver's command, and its time-out.
    pub robot: Option<(String, Duration)>,
    pub breaks: Vec<Line>,
    /// Whether breakpoints are kept between runs.
    pub remembers: bool,
}

/// A debugger that somebody is sitting at.
pub struct Session {
    pub debugger: Debugger,
    /// Troubles that do not stop the debugger, for the front end to show and clear.
    pub warnings: Vec<String>,
    store: Option<Store>,
}

impl Launch {
    pub fn debugger(&self, project: Project, program: Program, setup: Setup) -> Result<Debugger, FileError> {
        let kind = setup.world.kind();
        let refuse = |message: String| FileError::content(&project.path, None, message);
        let link = match &self.robot {
            Some(_) if kind.probes().is_empty() => {
                return Err(refuse(format!("the {kind} has no real robot, so --robot cannot be used")));
            }
            Some((command, timeout)) => Some(
                Link::start(command, kind, *timeout)
                    .map_err(|error| refuse(format!("cannot start the driver: {error}")))?,
            ),
            None => None,
        };
        let mut debugger = Debugger::new(project, Rc::new(program), setup, link);
        debugger.max_steps = self.max_steps;
        Ok(debugger)
    }

    pub fn session(&self, mut project: Project) -> Result<Session, FileError> {
        let (program, setup) = project.load(None)?;
        let mut session =
            Session { debugger: self.debugger(project, program, setup)?, warnings: Vec::new(), store: None };
        if self.remembers {
            session.store = Store::open(&mut session.debugger).unwrap_or_else(|error| {
                session.warnings.push(error.to_string());
                None
            });
        }
        for &line in &self.breaks {
            let debugger = &mut session.debugger;
            let program = debugger.program();
            let line = program.sites_on_or_after(line).first().map_or(line, |&site| program.site(site).line);
            if debugger.breakpoints.on_line(line, program).next().is_none()
                && let Err(refusal) = debugger.execute(&format!("break {line}"))
            {
                session.warnings.push(refusal.0);
            }
        }
        Ok(session)
    }
}

impl Session {
    /// Saves the breakpoints if they have changed. After one failure it stops trying.
    pub fn remember(&mut self) {
        if let Some(Err(error)) = self.store.as_mut().map(|store| store.save(&self.debugger)) {
            self.warnings.push(format!("breakpoints cannot be remembered: {error}"));
            self.store = None;
        }
    }
}
