//! One run, and the motion that is under way in it. It knows no files.

mod changing;
mod confirming;
mod driving;
mod history;
mod interlocking;
mod looking;
mod moving;
mod reopening;
mod selecting;
mod stopping;
mod view;

use std::io;
use std::time::{Duration, Instant};

pub use self::history::{History, LogEntry, Milestone};
pub use self::reopening::Past;
pub use self::selecting::CutShort;
pub use self::view::{RobotView, State, Status, TrueReading, View};
use super::motion::{Backward, Forward, Opening, Returned, Slice, StopReason, Why};
use super::parts::Parts;
use super::recent::Recent;
use super::reload::{Baseline, Reload};
use super::remarks::Remark;
use super::reply::{Refusal, Reply};
use super::robot::Robot;
use super::series::{self, Series, Traced};
use super::target::Target;
use super::team::Team;
use super::timeline::{Halt, Journal, Timeline};
use crate::robot::{Link, Owner, StopCause};
use crate::value::{Step, Value};
use crate::vm::Work;
use crate::world::Setup;

pub const DEFAULT_MAX_STEPS: u64 = 1_000_000_000;

/// What a run that nobody watches may cost.
#[derive(Clone, Copy)]
pub struct Allowance {
    pub steps: u64,
    pub work: Work,
}

/// The one engine, which `run`, `grade`, the console and the screen all drive.
pub struct Debugger {
    target: Target,
    setup: Setup,
    /// The most steps that one command takes.
    max_steps: u64,
    motion: Option<Motion>,
    /// Why the last motion ended.
    reason: StopReason,
    focus: Focus,
    baseline: Option<Baseline>,
    /// The other robostep that drives the robot, which this one was to drive.
    owner: Option<Owner>,
}

enum Motion {
    Forward(Box<Forward>),
    Backward(Backward),
    /// A search for an answer, with the focus to come back to if there is none.
    Why(Why, Focus),
    Reload(Box<Reload>),
    Opening(Box<Opening>),
}

/// What holds only until the run moves.
#[derive(Default)]
struct Focus {
    /// How many calls out from the innermost the selected one is.
    up: usize,
    parts: Option<Parts>,
    returned: Option<Returned>,
    cut_short: Option<CutShort>,
    /// The move that stopped here for want of input, or at a failed request.
    unfinished: Option<Box<Forward>>,
    /// What has stopped a real robot here, if the user did not.
    stop_cause: Option<StopCause>,
}

impl Debugger {
    pub fn new(team: Team, setup: Setup, link: Option<Link>, max_steps: u64) -> Debugger {
        let journal = Journal::new(setup.input.clone(), link.is_some());
        Debugger::with_journal(team, setup, journal, link, max_steps)
    }

    /// For a robot that `owner` drives. It runs only on replies that it is given by resuming.
    pub fn looking_on(team: Team, setup: Setup, owner: Owner, max_steps: u64) -> Debugger {
        let journal = Journal::new(setup.input.clone(), true);
        Debugger {
            owner: Some(owner),
            ..Debugger::with_journal(team, setup, journal, None, max_steps)
        }
    }

    fn with_journal(
        team: Team,
        setup: Setup,
        journal: Journal,
        link: Option<Link>,
        max_steps: u64,
    ) -> Debugger {
        let mut timeline = Timeline::new(team, &setup, journal);
        if let Some(broken) = timeline.team().broken() {
            timeline.select(broken.id);
        }
        let robot = link.map(|link| Robot::new(link, &timeline));
        Debugger {
            target: Target::new(timeline, robot),
            setup,
            max_steps,
            motion: None,
            reason: StopReason::Arrived,
            focus: Focus::default(),
            baseline: None,
            owner: None,
        }
    }

    pub fn view(&self) -> View<'_> {
        View::new(self)
    }

    /// Gives the present motion a slice of time, and returns a reply if that ends it.
    /// With no motion, a real robot's late answer may still move the run.
    pub fn poll(&mut self, slice: Slice) -> Option<Result<Reply, Refusal>> {
        let has_caught_up = self.listen_to_robot(Duration::ZERO);
        if has_caught_up {
            return Some(Ok(Reply::Stopped));
        }
        if self.view().is_driving() && !self.target.is_robot_started() {
            return self.pause().map(Ok);
        }
        let target = &mut self.target;
        let reason = match self.motion.as_mut()? {
            Motion::Forward(forward) => forward.poll(target, slice)?,
            Motion::Backward(backward) => backward.poll(target, slice)?,
            Motion::Reload(reload) => reload.poll(target, slice)?,
            Motion::Opening(opening) => opening.poll(target, slice)?,
            Motion::Why(why, focus) => match why.poll(&mut target.timeline, slice.deadline)? {
                Ok(answer) => StopReason::Answered(answer),
                Err(subject) => {
                    self.focus = std::mem::take(focus);
                    self.motion = None;
                    return Some(Err(Refusal::Unchanged(subject)));
                }
            },
        };
        Some(Ok(self.end_motion(reason)))
    }

    /// Stops the present motion, if there is one, and a real robot with it.
    pub fn pause(&mut self) -> Option<Reply> {
        // A search leaves the run wherever it last looked, so it must be put somewhere that makes
        // sense.
        match self.motion.as_mut()? {
            Motion::Forward(_) | Motion::Reload(_) | Motion::Opening(_) => {}
            Motion::Backward(backward) => backward.abandon(&mut self.target.timeline),
            Motion::Why(why, focus) => {
                why.abandon(&mut self.target.timeline);
                self.focus = std::mem::take(focus);
            }
        }
        Some(self.end_motion(StopReason::Interrupted))
    }

    /// The logpoints' and the real robot's lines since this was last called.
    pub fn take_remarks(&mut self) -> Vec<(Step, Remark)> {
        self.target.remarks.take_unseen()
    }

    /// Replays the last few steps, to see what they did.
    pub fn recent(&mut self) -> Recent {
        const MOST_PLOTS: usize = 60;
        let bindings = self.view().variables(self.view().selected_depth());
        let numbers = bindings
            .iter()
            .filter(|it| matches!(it.value, Some(Value::Int(_) | Value::Float(_))));
        let slots: Vec<_> = numbers
            .map(|binding| binding.slot)
            .take(MOST_PLOTS)
            .collect();
        let timeline = &mut self.target.timeline;
        Recent {
            plots: series::plots(&slots, timeline),
            ..Recent::new(timeline)
        }
    }

    /// Replays the run so far, to see how one value has changed.
    pub fn series(&mut self, traced: Traced) -> Series {
        Series::new(traced, &mut self.target.timeline)
    }

    /// If nothing is known past the present step, runs a little ahead, to learn how long the run
    /// is.
    pub fn look_ahead(&mut self) {
        let timeline = &mut self.target.timeline;
        if self.motion.is_none() && timeline.horizon().step <= timeline.step() {
            timeline.look_ahead(20_000, Instant::now() + Duration::from_millis(3));
        }
    }

    /// Copies the program's output to `stream` as it is first made.
    pub fn tap_output(&mut self, stream: Box<dyn io::Write>) {
        self.target.timeline.tap_output(stream);
    }

    pub fn flush_output(&mut self) -> io::Result<()> {
        self.target.timeline.flush_output()
    }

    #[cfg(test)]
    pub fn timeline(&self) -> &Timeline {
        &self.target.timeline
    }

    #[cfg(test)]
    pub fn timeline_mut(&mut self) -> &mut Timeline {
        &mut self.target.timeline
    }

    fn begin(&mut self, mut motion: Motion) -> Reply {
        if let (Motion::Forward(forward), Some(robot)) = (&mut motion, &mut self.target.robot) {
            robot.set_off();
            if robot.would_only_replay(&self.target.timeline) {
                forward.keep_to_recording();
            }
            if forward.is_live() {
                robot.link.interlock().start();
            }
        }
        self.focus = Focus::default();
        self.motion = Some(motion);
        Reply::Moving
    }

    fn end_motion(&mut self, mut reason: StopReason) -> Reply {
        self.release_robot(&reason);
        let cut_short = self.cut_short_by(&reason);
        let reply = match self.motion.take() {
            Some(Motion::Forward(mut forward)) => {
                self.focus.returned = forward.take_returned();
                if matches!(reason, StopReason::Interrupted) {
                    self.catch_up();
                }
                let timeline = &self.target.timeline;
                let is_waiting =
                    matches!(timeline.run().halt, Some(Halt::Input(_))) || timeline.is_at_failure();
                self.focus.unfinished = is_waiting.then_some(forward);
                Reply::Stopped
            }
            Some(Motion::Reload(reload)) => {
                let (report, baseline) = reload.finish(&mut self.target, &mut reason);
                self.baseline = Some(baseline);
                Reply::Reloaded(Box::new(report))
            }
            Some(Motion::Opening(opening)) => return self.end_opening(*opening, reason),
            _ if matches!(reason, StopReason::Answered(_)) => Reply::AtCause,
            _ => Reply::Stopped,
        };
        self.select_culprit(&reason);
        self.focus.cut_short = cut_short;
        self.reason = reason;
        reply
    }

    /// Notes that a command has moved or changed the run without a motion.
    fn jumped(&mut self, reason: StopReason) {
        self.focus = Focus::default();
        self.reason = reason;
    }

    /// Pauses a motion that leaves the run at no step that the user knows of.
    /// A forward one goes on, so that a command which is then refused has changed nothing.
    fn pause_search(&mut self) {
        if matches!(self.motion, Some(Motion::Backward(_) | Motion::Why(..))) {
            self.pause();
        }
    }
}
