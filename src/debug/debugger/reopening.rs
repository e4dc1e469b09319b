//! Taking up a run that was written down.

use super::{Debugger, Motion};
use crate::debug::breakpoints::Breakpoints;
use crate::debug::follow::Follows;
use crate::debug::motion::{Opening, Replay, StopReason};
use crate::debug::reply::Reply;
use crate::debug::team::Team;
use crate::debug::timeline::{Bookmark, Digest, Journal, Timeline};
use crate::world::Setup;

/// All that decides a run, and where in it the user stood.
pub struct Past {
    pub team: Team,
    pub setup: Setup,
    pub journal: Journal,
    pub bookmark: Bookmark,
    pub digest: Option<Digest>,
    /// With `None`, the debugger keeps those that it has.
    pub breakpoints: Option<Breakpoints>,
}

impl Debugger {
    /// Drops the present run, and sets off for the bookmark of `past`.
    pub fn reopen(&mut self, past: Past) -> Reply {
        self.pause();
        let target = &mut self.target;
        match past.breakpoints {
            Some(breakpoints) => target.breakpoints = breakpoints,
            None => {
                let follows = Follows::new(target.timeline.team(), &past.team);
                target.breakpoints.follow(&follows, &past.team);
            }
        }
        target.remarks.forget_logged();
        if let Some(robot) = &mut target.robot {
            robot.adopt(&past.journal);
        }
        target.timeline = Timeline::new(past.team, &past.setup, past.journal);
        (self.setup, self.baseline) = (past.setup, None);
        let opening = Opening::new(past.bookmark, past.digest, &target.timeline, self.max_steps);
        self.begin(Motion::Opening(Box::new(opening)))
    }

    pub(in crate::debug) fn take_paths_of(&mut self, other: &Team) {
        self.target.timeline.team_mut().take_paths_of(other);
    }

    pub(super) fn end_opening(&mut self, opening: Opening, reason: StopReason) -> Reply {
        let up = opening.bookmark().up;
        let replay = opening.finish(&mut self.target.timeline);
        if replay == Replay::Same {
            self.focus.up = up.min(self.view().depth());
        } else {
            self.select_culprit(&reason);
        }
        self.reason = reason;
        Reply::Opened(replay)
    }
}
