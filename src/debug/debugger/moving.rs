//! The commands that move along the timeline, or start it again.

use std::time::Duration;

use super::stopping::sites_at;
use super::{Allowance, Debugger, Motion, State, View};
use crate::debug::command::Direction;
use crate::debug::follow::Follows;
use crate::debug::motion::{Backward, Destination, Forward, Repeat, Slice, StopReason, Stride};
use crate::debug::parts::Parts;
use crate::debug::reload::{Reload, Replacement, Rewritten};
use crate::debug::reply::{Refusal, Reply};
use crate::debug::team::Team;
use crate::debug::timeline::{Journal, Timeline};
use crate::source::Line;
use crate::value::{Step, Text};
use crate::vm::Work;
use crate::world::Setup;

impl Debugger {
    /// Runs as far as it can, with nobody to ask: a line of input that does not fit is a fault.
    /// `more_input` is called when the lines run out, and `is_ended` between slices of time.
    pub fn run_unattended(
        &mut self,
        most_work: Work,
        is_ended: impl Fn() -> bool,
        mut more_input: impl FnMut(View<'_>) -> Vec<Text>,
    ) {
        // A recording may have brought some.
        self.target.breakpoints.remove(|_| true);
        loop {
            let now = self.target.timeline.step();
            self.begin_forward(
                Forward::running(
                    Destination::End,
                    &self.target.timeline,
                    self.max_steps.saturating_sub(now.0),
                )
                .costing_at_most(most_work),
            );
            while self.flush_output().is_ok() && self.motion.is_some() && !is_ended() {
                self.poll(Slice::of(Duration::from_millis(20)));
            }
            self.pause();
            self.target.timeline.fail_on_rejected_input();
            let is_waiting = matches!(self.view().state(), State::NeedsInput(_));
            let lines = if is_waiting && !is_ended() {
                more_input(self.view())
            } else {
                Vec::new()
            };
            if lines.is_empty() || is_ended() {
                return;
            }
            for line in lines {
                self.target.timeline.give_input(line);
            }
        }
    }

    /// Sets off for where `run` would stop, past any breakpoints.
    pub fn run_through(&mut self, allowance: Allowance) -> Reply {
        self.pause();
        self.begin_forward(
            Forward::replaying(Destination::End, &self.target.timeline, allowance.steps)
                .costing_at_most(allowance.work),
        )
    }

    /// Takes up the move that stopped for want of input, if there is one.
    pub fn carry_on(&mut self) -> Option<Reply> {
        let rest = self
            .focus
            .unfinished
            .take()?
            .resumed(&mut self.target.timeline)?;
        Some(self.begin_forward(rest))
    }

    pub(in crate::debug) fn make_move(&mut self, direction: Direction, repeat: Repeat) -> Reply {
        self.pause();
        let (selected, timeline) = (self.view().selected_depth(), &mut self.target.timeline);
        let motion = match direction {
            Direction::Forwards => {
                Motion::Forward(Forward::moving(repeat, selected, timeline, self.max_steps).into())
            }
            Direction::Backwards => Motion::Backward(Backward::moving(repeat, selected, timeline)),
        };
        self.begin(motion)
    }

    pub(in crate::debug) fn run_until(
        &mut self,
        direction: Direction,
        line: Line,
    ) -> Result<Reply, Refusal> {
        let sites = sites_at(self.view().program(), line)?.to_vec();
        self.pause();
        let timeline = &mut self.target.timeline;
        let motion = match direction {
            Direction::Forwards => Motion::Forward(
                Forward::running(Destination::Sites(sites), timeline, self.max_steps).into(),
            ),
            Direction::Backwards => Motion::Backward(Backward::until(sites, timeline)),
        };
        Ok(self.begin(motion))
    }

    /// Moves by one part of an expression, or by a step once no part is left in that direction.
    pub(in crate::debug) fn step_part(&mut self, direction: Direction) -> Reply {
        self.pause();
        let parts = &mut self.focus.parts;
        let has_moved = match direction {
            Direction::Forwards => {
                *parts = parts.take().or_else(|| Parts::new(&self.target.timeline));
                parts.as_mut().is_some_and(Parts::advance)
            }
            Direction::Backwards => parts.as_mut().is_some_and(Parts::retreat),
        };
        // The parts are those of the innermost call's statement, whichever call is selected.
        if !has_moved {
            self.focus.up = 0;
            return self.make_move(direction, Repeat::once(Stride::Step));
        }
        if direction == Direction::Forwards {
            self.focus.up = 0;
        }
        Reply::Part
    }

    /// Passes breakpoints by, and never moves a real robot.
    pub(in crate::debug) fn go_to(&mut self, step: Step) -> Reply {
        self.pause();
        let timeline = &mut self.target.timeline;
        timeline.seek(step.min(timeline.horizon().step));
        let forward = Forward::replaying(Destination::Step(step), timeline, self.max_steps);
        self.begin_forward(forward)
    }

    /// Begins a new run with an empty journal, in another world if one is given.
    pub(in crate::debug) fn restart_fresh(&mut self, other: Option<(Team, Setup)>) -> Reply {
        self.pause();
        let target = &mut self.target;
        let (mut team, selected) = (
            target.timeline.team().clone(),
            target.timeline.run().robot(),
        );
        if let Some((others, setup)) = other {
            if !team.is_alone() || !others.is_alone() {
                target
                    .breakpoints
                    .follow(&Follows::new(&team, &others), &others);
            }
            (team, self.setup) = (others, setup);
        }
        target.timeline.seek(Step::START);
        target.prepare_to_cut();
        let journal = Journal::new(self.setup.input.clone(), target.robot.is_some());
        target.timeline = Timeline::new(team, &self.setup, journal);
        target.timeline.select(selected);
        target.remarks.forget_logged();
        target.breakpoints.forget_after(Step::START);
        self.baseline = None;
        self.jumped(StopReason::Arrived);
        Reply::Restarted
    }

    /// Starts a new run on the same journal, and sends it to the place of the old one.
    pub(in crate::debug) fn reload(
        &mut self,
        team: Team,
        setup: Setup,
        cause: Option<Rewritten>,
    ) -> Reply {
        self.pause_search();
        let unfinished = match self.motion.take() {
            Some(Motion::Reload(reload)) => Some(*reload),
            _ => None,
        };
        let input = (setup.input != self.setup.input).then(|| setup.input.clone());
        let replacement = Replacement {
            team,
            setup: &setup,
            input,
            cause,
        };
        let (reload, edit) =
            Reload::start(&mut self.target, replacement, unfinished, self.max_steps);
        self.setup = setup;
        self.begin(Motion::Reload(Box::new(reload)));
        Reply::Reloading(edit)
    }

    fn begin_forward(&mut self, forward: Forward) -> Reply {
        self.begin(Motion::Forward(Box::new(forward)))
    }
}
