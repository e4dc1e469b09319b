//! Starting a debugger on a project, as the command line asks.

use std::time::Duration;

use super::{Session, Warning};
use crate::debug::command::{Command, Location};
use crate::debug::debugger::Debugger;
use crate::debug::project::Project;
use crate::debug::stored::Recording;
use crate::debug::team::Team;
use crate::files::{FileError, is_recording};
use crate::robot::Link;
use crate::source::Line;
use crate::world::{Peer, Setup};

#[derive(Clone)]
pub struct Launch {
    pub max_steps: u64,
    /// The driver's command, and its time-out.
    pub robot: Option<(String, Duration)>,
    pub breaks: Vec<Line>,
    /// Whether anything may be kept in the state folder.
    pub remembers: bool,
}

impl Launch {
    pub fn debugger(&self, team: Team, setup: Setup) -> Result<Debugger, FileError> {
        let kind = setup.world.kind();
        let refuse = |message: String| FileError::content(&team.first().path, None, message);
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
        Ok(Debugger::new(team, setup, link, self.max_steps))
    }

    /// A recording's session begins with a motion, which replays it.
    pub fn session(&self, mut project: Project) -> Result<Session, FileError> {
        if is_recording(&project.path) {
            let (debugger, project) = Recording::open(&project.path, self.max_steps)?;
            return Ok(Session {
                remembers: self.remembers,
                ..Session::new(debugger, project)
            });
        }
        let (team, setup) = project.load(None)?;
        let mut session = Session::new(self.debugger(team, setup)?, project);
        session.remembers = self.remembers;
        session.start_remembering();
        if let Some(stores) = &mut session.stores {
            match stores.restore(session.debugger.view().team()) {
                Ok(breakpoints) => session.debugger.replace_breakpoints(breakpoints),
                Err(error) => {
                    session.warnings.push(Warning::BreakpointsNotRead(error));
                    session.stores = None;
                }
            }
        }
        // `--break` means the program that was opened, even if another has an error to show.
        let shown = session.view().robot();
        let _ = session.execute(Command::SelectRobot(Some(Peer::FIRST)));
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
        let _ = session.execute(Command::SelectRobot(Some(shown)));
        Ok(session)
    }
}
