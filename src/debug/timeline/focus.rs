//! A run as one of its robots sees it.
//!
//! A run has one robot in *focus*: its machine is the run's, and the world acts as it. So all that
//! looks at a run sees that robot, and need not know of the others.

use super::run::{Halt, Run};
use super::turns::Turns;
use crate::value::Step;
use crate::vm::{Machine, Work};
use crate::world::Peer;

/// With one robot, each of these has the plain answer.
impl Run {
    /// The robot in focus.
    pub fn robot(&self) -> Peer {
        self.turns.as_deref().map_or(Peer::FIRST, Turns::robot)
    }

    /// Its place in the team.
    pub(super) fn seat(&self) -> usize {
        self.turns.as_deref().map_or(0, Turns::focus)
    }

    /// The robot that takes the next step, or whose step has halted the run.
    pub fn whose_turn(&self) -> Peer {
        self.turns.as_deref().map_or(Peer::FIRST, Turns::whose_turn)
    }

    pub fn is_own_turn(&self) -> bool {
        self.whose_turn() == self.robot()
    }

    pub fn has_finished(&self, robot: Peer) -> bool {
        match &self.turns {
            Some(turns) => turns.total_of(robot).is_some(),
            None => self.halt == Some(Halt::Finished),
        }
    }

    /// Whether the robot in focus has finished.
    pub fn has_ended(&self) -> bool {
        self.has_finished(self.robot())
    }

    pub fn machine_of(&self, robot: Peer) -> &Machine {
        let other = self.turns.as_ref().and_then(|it| it.machine_of(robot));
        other.unwrap_or(&self.machine)
    }

    /// What one of the other robots has printed.
    pub fn output_of(&self, robot: Peer) -> String {
        let output = self.turns.as_ref().and_then(|it| it.output_of(robot));
        output
            .map(|it| String::from_utf8_lossy(&it.items()).into_owned())
            .unwrap_or_default()
    }

    /// What all the machines' services have cost.
    pub fn work(&self) -> Work {
        let others = self.turns.iter().flat_map(|turns| turns.machines());
        others.fold(self.machine.work(), |work, machine| work + machine.work())
    }

    /// The round of the focused robot's next turn, which may be now.
    pub fn own_round(&self) -> u64 {
        self.turns
            .as_deref()
            .map_or_else(|| self.step().0, Turns::own_round)
    }

    /// The step at which it is the focused robot's turn in `round`.
    /// In the future it may come sooner, if a robot finishes on the way.
    pub fn turn_in(&self, round: u64) -> Step {
        self.turns
            .as_ref()
            .map_or(Step(round), |turns| turns.step_of_round(round))
    }

    /// The focused robot's step that is so many of its own back, or else the start.
    pub fn own_step_back(&self, steps: u64) -> Step {
        let total = self.turns.as_ref().and_then(|it| it.total_of(it.robot()));
        let taken = total.unwrap_or_else(|| self.own_round());
        taken
            .checked_sub(steps)
            .map_or(Step::START, |round| self.turn_in(round))
    }

    /// The step just after the focused robot's last one.
    pub fn after_own_step(&self) -> Step {
        self.step().min(self.own_step_back(1) + 1)
    }

    /// An earlier state that the run is now proved to be going round and round from.
    pub fn repeated(&self) -> Option<&Run> {
        self.lookout
            .copy
            .as_deref()
            .filter(|_| self.lookout.is_repeating)
    }

    /// Nothing happens if there is no such robot.
    pub(super) fn focus_on(&mut self, robot: Peer) {
        if let Some(turns) = &mut self.turns
            && robot != turns.robot()
            && turns.focus_on(robot, &mut self.machine)
        {
            self.world.act_as(robot);
        }
    }
}
