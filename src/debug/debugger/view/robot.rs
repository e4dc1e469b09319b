//! What a front end can see of a real robot.

use std::time::Duration;

use serde_json::Value as Json;

use super::{Motion, State, View};
use crate::debug::robot::{Robot, Shortfall};
use crate::debug::timeline::Halt;
use crate::robot::{Alarm, Doubt, Link, Owner, RestId, StopCause};
use crate::world::{Reading, Request, Segment, SensorMode};

/// The most corners of the commanded path that are drawn.
const MOST_CORNERS: usize = 20_000;

/// What a real robot has said for one of its sensors.
pub enum TrueReading<'a> {
    NotRead,
    /// The run is in the past, and this is what the program had read by then.
    Recorded(&'a Json),
    Latest {
        value: &'a Json,
        age: Duration,
    },
}

impl<'a> View<'a> {
    /// `None` where the model's reading stands.
    pub fn true_reading(self, reading: &Reading) -> Option<TrueReading<'a>> {
        if reading.mode == SensorMode::Held || !self.timeline.run().is_real() {
            return None;
        }
        let probes = self.world().kind().probes();
        let (_, request) = probes.iter().find(|(label, _)| *label == reading.label)?;
        let latest = self.link().and_then(|link| link.readings().latest(request));
        let latest = latest.filter(|_| self.timeline.is_up_to_date());
        let recorded = || {
            self.timeline
                .journal()
                .last_value(request, self.timeline.run().cursor.exchanges)
        };
        Some(match latest {
            Some((value, age)) => TrueReading::Latest { value, age },
            None => recorded().map_or(TrueReading::NotRead, TrueReading::Recorded),
        })
    }

    /// Whether the run is a real robot's. It may be a recorded one, with no link.
    pub fn has_real_robot(self) -> bool {
        self.timeline.run().tracking.is_some()
    }

    /// The link to a real robot.
    pub fn link(self) -> Option<&'a Link> {
        self.real_robot().map(|robot| &robot.link)
    }

    /// The other robostep that drives the robot, if this one only looks on.
    pub fn owner(self) -> Option<&'a Owner> {
        self.debugger.owner.as_ref()
    }

    /// Whether a motion is under way that may move the real robot.
    pub fn is_driving(self) -> bool {
        let is_live = matches!(&self.debugger.motion, Some(Motion::Forward(it)) if it.is_live());
        // A reload takes the place of such a motion, and the robot's move goes on meanwhile.
        self.link()
            .is_some_and(|link| is_live || link.interlock().is_started())
    }

    /// Whether the robot has stopped, and no input since then has shown that the user knows it.
    pub fn is_start_denied(self) -> bool {
        self.link()
            .is_some_and(|link| link.interlock().may_start().is_err())
    }

    /// What has stopped the robot, if the user did not and the run has not moved since.
    pub fn stop_cause(self) -> Option<StopCause> {
        self.debugger.focus.stop_cause
    }

    /// The robot's rest, if this view is the first to show it.
    pub fn unshown_rest(self) -> Option<RestId> {
        if self.is_driving() {
            return None;
        }
        self.link()?.interlock().unshown()
    }

    /// Whether going on shows again what the real robot has done, and does not move it.
    pub fn is_replaying(self) -> bool {
        self.timeline.is_replaying()
    }

    /// All that is wrong with that link now, the most urgent first.
    pub fn alarms(self) -> Vec<Alarm> {
        self.link().into_iter().flat_map(Link::alarms).collect()
    }

    /// Whether the driver has failed to answer `stop`.
    pub fn may_be_runaway(self) -> bool {
        self.alarms()
            .iter()
            .any(|it| matches!(it, Alarm::StopUnanswered))
    }

    pub fn is_link_lost(self) -> bool {
        self.alarms().iter().any(|it| matches!(it, Alarm::Lost(_)))
    }

    /// Whether the real robot stays still until the user confirms.
    pub fn awaits_confirmation(self) -> bool {
        let has_diverged = matches!(self.state(), State::Diverged { .. });
        self.real_robot()
            .is_some_and(|robot| has_diverged || robot.needs_confirmation())
            && !self.awaits_decision()
    }

    /// Whether it stays still until the user has resumed an earlier run, or has started again.
    pub fn awaits_decision(self) -> bool {
        self.link()
            .is_some_and(|link| link.interlock().doubt() == Some(Doubt::Undecided))
    }

    /// Whether its driver could say where it is.
    pub fn can_measure(self) -> bool {
        self.link().is_some_and(Link::can_measure)
    }

    /// Whether it has set off on an action that the run does not show yet.
    pub fn is_robot_ahead(self) -> bool {
        let is_answered = !self.timeline.is_up_to_date();
        let is_ahead = |link: &Link| is_answered || link.is_asking();
        !self.is_moving() && !self.is_replaying() && self.link().is_some_and(is_ahead)
    }

    /// Whether it may be anywhere but at the world's start.
    pub fn is_robot_displaced(self) -> bool {
        let Some(robot) = self.real_robot() else {
            return false;
        };
        let exchanges = self
            .timeline
            .journal()
            .exchanges
            .as_deref()
            .unwrap_or_default();
        robot.needs_confirmation()
            || robot.link.is_asking()
            || exchanges.iter().any(|it| it.request.is_motion())
    }

    /// What `retry` would send.
    pub fn failed_request(self) -> Option<&'a Request> {
        Some(&self.timeline.exchanges_ahead().first()?.request)
    }

    /// Whether the run stands at a failed request, which can be retried or skipped.
    pub fn can_remedy(self) -> bool {
        self.link().is_some() && self.timeline.is_at_failure()
    }

    /// Whether the robot's place is one that its driver has reported.
    pub fn is_measured(self) -> bool {
        let tracking = self.timeline.run().tracking.as_ref();
        tracking.is_some_and(|tracking| tracking.is_measured)
    }

    /// Whether a real robot's place is only worked out from what it was told to do.
    pub fn is_estimated(self) -> bool {
        self.has_real_robot() && self.world().first_pose().is_some() && !self.is_measured()
    }

    /// Whether the robot has left the path that exact moves would have made.
    pub fn has_strayed(self) -> bool {
        let tracking = self.timeline.run().tracking.as_ref();
        tracking.is_some_and(|tracking| tracking.commanded_path.len() > 0)
    }

    /// Where exact moves would have taken the robot, from where it first went another way.
    pub fn commanded_path(self) -> Vec<Segment> {
        let Some(tracking) = &self.timeline.run().tracking else {
            return Vec::new();
        };
        let corners = tracking.commanded_path.items();
        let latest = corners[corners.len().saturating_sub(MOST_CORNERS)..].windows(2);
        latest
            .map(|ends| Segment {
                from: ends[0],
                to: ends[1],
                airborne: false,
            })
            .collect()
    }

    /// Whether the run and the real robot both stand in the middle of the marked statement.
    pub fn is_midway(self) -> bool {
        matches!(self.timeline.run().halt, Some(Halt::Robot(_)))
            && self.shortfall().is_some()
            && self.timeline.is_up_to_date()
    }

    pub(in crate::debug) fn unanswered(self) -> Vec<Request> {
        self.real_robot().map(Robot::unanswered).unwrap_or_default()
    }

    pub(super) fn shortfall(self) -> Option<&'a Shortfall> {
        self.real_robot()?.shortfall.as_ref()
    }

    fn real_robot(self) -> Option<&'a Robot> {
        self.debugger.target.robot.as_ref()
    }
}
