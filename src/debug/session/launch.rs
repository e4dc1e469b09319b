//! Starting a debugger on a project, as the command line asks.

use std::time::Duration;

use super::{Session, Warning};
use crate::debug::command::{Command, Location};
use crate::debug::debugger::Debugger;
use crate::debug::project::Project;
use crate::debug::reply::Refusal;
use crate::debug::stored::Recording;
use crate::debug::team::Team;
use crate::files::{FileError, is_recording};
use crate::robot::{Claim, ClaimError, Link};
use crate::source::Line;
use crate::world::{Peer, Setup};

#[derive(Clone)]
pub struct Launch {
    pub max_steps: u64,
    /// The driver's command, and its time-out.
    pub robot: Option<(String, Duration)>,
    /// Whether a robot that another robostep drives is watched. If not, it is refused.
    pub may_look_on: bool,
    /// Whether an earlier session of this process has left the robot somewhere else.
    pub is_robot_displaced: bool,
    pub breaks: Vec<Line>,
    /// Whether anything may be kept in the state folder.
    pub remembers: bool,
    /// Whether a run that was cut off is resumed without asking.
    pub resumes: bool,
}

impl Launch {
    pub fn debugger(
        &self,
        team: Team,
        setup: Setup,
    ) -> Result<(Debugger, Option<Warning>), FileError> {
        let Some((command, timeout)) = &self.robot else {
            return Ok((Debugger::new(team, setup, None, self.max_steps), None));
        };
        let kind = setup.world.kind();
        let refuse = |message: String| FileError::content(&team.first().path, None, message);
        if kind.probes().is_empty() {
            return Err(refuse(format!(
                "the {kind} has no real robot, so --robot cannot be used"
            )));
        }
        let (claim, warning) = match Claim::take(command, &team.first().file_name()) {
            Ok(claim) => (Some(claim), None),
            Err(ClaimError::Taken(owner)) if self.may_look_on => {
                return Ok((
                    Debugger::looking_on(team, setup, *owner, self.max_steps),
                    None,
                ));
            }
            Err(taken @ ClaimError::Taken(_)) => return Err(refuse(taken.to_string())),
            Err(error) => (None, Some(Warning::Unclaimed(error))),
        };
        let link = Link::start(command, kind, *timeout, claim)
            .map_err(|error| refuse(format!("cannot start the driver: {error}")))?;
        Ok((
            Debugger::new(team, setup, Some(link), self.max_steps),
            warning,
        ))
    }

    /// A recording or a resumed run begins with a motion, which replays it.
    pub fn session(&self, mut project: Project) -> Result<Session, FileError> {
        if is_recording(&project.path) {
            let (debugger, project) = Recording::open(&project.path, self.max_steps)?;
            return Ok(Session {
                may_remember: self.remembers,
                ..Session::new(debugger, project)
            });
        }
        let (team, setup) = project.load(None)?;
        let (debugger, warning) = self.debugger(team, setup)?;
        let mut session = Session::new(debugger, project);
        session.warnings.extend(warning);
        if self.is_robot_displaced {
            session.debugger.await_confirmation();
        }
        session.may_remember = self.remembers;
        session.start_remembering();
        session.restore_breakpoints();
        // `--break` means the program that was opened, even if another has an error to show.
        let shown = session.view().robot();
        let _ = session.execute(Command::SelectRobot(Some(Peer::FIRST)));
        for &line in &self.breaks {
            let view = session.view();
            if view
                .breakpoints()
                .at_or_after(line, view.selected().member)
                .is_empty()
                && let Err(refusal) = session.execute(Command::Break {
                    at: Location::Line(line),
                    robot: None,
                    condition: None,
                })
            {
                session.warnings.push(Warning::NotDone(refusal));
            }
        }
        let _ = session.execute(Command::SelectRobot(Some(shown)));
        if self.resumes
            && let Err(refusal) = session.execute(Command::Resume)
        {
            if matches!(refusal, Refusal::NotResumed(_)) {
                session.debugger.await_confirmation();
            }
            session.warnings.push(Warning::NotDone(refusal));
        }
        Ok(session)
    }
}
