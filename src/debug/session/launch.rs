//! Starting a debugger on a project, as the command line asks.

use std::time::Duration;

use super::saved::Stores;
use super::{Session, Warning};
use crate::debug::command::{Command, Location};
use crate::debug::debugger::Debugger;
use crate::debug::project::Project;
use crate::debug::team::Team;
use crate::files::FileError;
use crate::robot::Link;
use crate::source::Line;
use crate::world::{Peer, Setup};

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

    pub fn session(&self, mut project: Project) -> Result<Session, FileError> {
        let (team, setup) = project.load(None)?;
        let mut session = Session::new(self.debugger(team, setup)?, project);
        if self.saves_breakpoints {
            let mut stores = Stores::default();
            match stores.restore(session.view().team()) {
                Ok(breakpoints) => {
                    session.debugger.restore_breakpoints(breakpoints);
                    session.stores = Some(stores);
                }
                Err(error) => session.warnings.push(Warning::BreakpointsNotRead(error)),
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
