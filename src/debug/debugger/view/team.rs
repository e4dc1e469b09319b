//! What a front end can see of each of several robots.

use super::{State, Status, View};
use crate::debug::debugger::CutShort;
use crate::debug::team::{Member, Team};
use crate::source::Line;
use crate::value::Step;
use crate::vm::SiteId;
use crate::world::Peer;

/// One robot at the present step, whether or not it is selected.
#[derive(Clone, Copy)]
pub struct RobotView<'a> {
    view: View<'a>,
    pub member: &'a Member,
}

impl<'a> View<'a> {
    pub fn team(self) -> &'a Team {
        self.timeline.team()
    }

    /// The selected robot, whose program, calls and sensors the rest of the view shows.
    pub fn robot(self) -> Peer {
        self.timeline.run().robot()
    }

    pub fn selected(self) -> RobotView<'a> {
        RobotView {
            view: self,
            member: self.timeline.member(),
        }
    }

    /// The marked line, unless it is in a partner's file.
    pub fn own_line(self) -> Option<Line> {
        self.innermost()
            .line
            .filter(|_| self.robot() == Peer::FIRST)
    }

    /// By rising id.
    pub fn robots(self) -> impl Iterator<Item = RobotView<'a>> {
        self.team()
            .members()
            .iter()
            .map(move |member| RobotView { view: self, member })
    }

    /// The robot that takes the next step, or whose step has halted the run.
    pub fn whose_turn(self) -> Peer {
        self.timeline.run().whose_turn()
    }

    /// The move that has just ended early, at another robot's breakpoint.
    pub fn cut_short(self) -> Option<CutShort> {
        self.debugger.focus.cut_short
    }

    /// The step just after the selected robot's last one.
    pub fn after_own_step(self) -> Step {
        self.timeline.run().after_own_step()
    }
}

impl RobotView<'_> {
    pub fn status(self) -> Status {
        let (view, robot) = (self.view, self.member.id);
        match view.state() {
            _ if view.timeline.run().has_finished(robot) => Status::Finished,
            // It was proved endless, which let the run finish.
            State::Finished => Status::Endless,
            State::Fault(_) | State::NeedsInput(_) if view.whose_turn() != robot => Status::Paused,
            _ => view.status(),
        }
    }

    /// The statement that it is in or before.
    pub fn site(self) -> Option<SiteId> {
        self.view
            .timeline
            .run()
            .site_of(self.member.id, &self.member.program)
    }

    pub fn line(self) -> Option<Line> {
        Some(self.member.program.site(self.site()?).line)
    }

    pub fn output(self) -> String {
        match self.member.id {
            Peer::FIRST => self.view.history().output(),
            other => self.view.timeline.run().output_of(other),
        }
    }
}
