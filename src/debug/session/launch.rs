//! Starting a debugger on a project, as the command line asks.

use std::rc::Rc;
use std::time::Duration;

use super::saved::Store;
use super::{Project, Session, Warning};
use crate::compile::Program;
use crate::debug::command::{Command, Location};
use crate::debug::debugger::Debugger;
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
    pub saves_breakpoints: bool,
}

impl Launch {
    pub fn debugger(
        &self,
        project: &Project,
        program: Program,
        setup: Setup,
    ) -> Result<Debugger, FileError> {
        let kind = setup.world.kind();
        let refuse = |message: String| FileError::content(&project.path, None, message);
        let link = match &self.robot {
            Some(_) if kind.probes().is_empty() => {
                return Err(refuse(format!(
                    "the {kind} has no real robot, so --robot cannot be used"
                )));
            }
            Some((command, timeout)) => {
                let link = Link::start(command, kind, *timeout);
                Some(link.map_err(|error| refuse(format!("cannot start the driver: {error}")))?)
            }
            None => None,
        };
        Ok(Debugger::new(Rc::new(program), setup, link, self.max_steps))
    }

    pub fn session(&self, mut project: Project) -> Result<Session, FileError> {
        let (program, setup) = project.load(None)?;
        let mut session = Session::new(self.debugger(&project, program, setup)?, project);
        if self.saves_breakpoints {
            match Store::open(&session.project.path) {
                Ok(store) => session.store = store,
                Err(error) => session.warnings.push(Warning::BreakpointsNotRead(error)),
            }
        }
        if let Some(store) = &session.store {
            let breakpoints = store.restore(session.view().program());
            session.debugger.restore_breakpoints(breakpoints);
        }
        for &line in &self.breaks {
            let view = session.view();
            if view
                .breakpoints()
                .at_or_after(line, view.program())
                .is_empty()
                && let Err(refusal) = session.execute(Command::Break {
                    at: Location::Line(line),
                    condition: None,
                })
            {
                session.warnings.push(Warning::BreakpointNotSet(refusal));
            }
        }
        Ok(session)
    }
}
