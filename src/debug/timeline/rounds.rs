//! Running several robots, a step each, and choosing the one that the timeline shows.

use std::rc::Rc;

use super::run::Lookout;
use super::{Halt, Journal, Run, Timeline};
use crate::debug::team::Team;
use crate::value::Step;
use crate::vm::{Budget, Work};
use crate::world::Peer;

/// One advance ends after so many steps or so much work, so that the clock is looked at.
const MOST_STEPS: u64 = 1 << 14;
const MOST_WORK: Work = Work(1 << 20);

impl Timeline {
    /// From now on the program, the calls and the sensors are this robot's. The run does not move.
    pub fn select(&mut self, robot: Peer) {
        if robot != self.run.robot() {
            self.run.focus_on(robot);
            self.checkpoints.focus_on(robot);
        }
    }

    /// Looks at the present step as another robot sees it.
    pub fn as_robot<T>(&mut self, robot: Peer, look: impl FnOnce(&Timeline) -> T) -> T {
        let selected = self.run.robot();
        self.run.focus_on(robot);
        let found = look(self);
        self.run.focus_on(selected);
        found
    }

    /// Brings each robot to before its first step. One that has none has finished.
    pub(super) fn line_up(&mut self) {
        for index in 0..self.team.members().len() {
            self.run.focus_on(self.team.members()[index].id);
            self.run_machine(Budget::until(Step::START), false);
            if let Some(turns) = &mut self.run.turns
                && self.run.halt.take() == Some(Halt::Finished)
            {
                turns.retire(0);
            }
        }
        if self
            .run
            .turns
            .as_mut()
            .is_some_and(|turns| !turns.give_turn(0))
        {
            self.run.halt = Some(Halt::Finished);
        }
        self.run.focus_on(Peer::FIRST);
    }

    /// Also stops after a robot has finished, since that changes where later turns fall.
    pub(super) fn take_turns(&mut self, budget: Budget, is_armed: bool) {
        let (selected, start) = (self.run.robot(), self.step());
        // A change may be waiting for any moment between two turns of its robot.
        let most_steps = if self.journal.unreached().next().is_some() {
            1
        } else {
            MOST_STEPS
        };
        let until = budget.until.min(start + most_steps);
        let most_work = budget.work.min(self.run.work() + MOST_WORK);
        loop {
            let now = self.step();
            self.run.focus_on(self.run.whose_turn());
            self.run.machine.resume_at(now);
            let turn = Budget {
                heeds_first_trap: now > start,
                ..Budget::until(now + 1)
            };
            let is_alerted = self.run_machine(turn, is_armed);
            let is_plain = self.run.end_turn(&self.team, &self.journal)
                && !(is_armed && self.run.repeated().is_some());
            if !is_plain || is_alerted || self.step() >= until || self.run.work() > most_work {
                break;
            }
        }
        self.run.focus_on(selected);
    }
}

impl Run {
    /// False unless a step was taken and its robot goes on.
    fn end_turn(&mut self, team: &Team, journal: &Journal) -> bool {
        let Some(turns) = &mut self.turns else {
            return false;
        };
        let (round, has_finished) = (turns.round(), self.halt == Some(Halt::Finished));
        if has_finished {
            self.halt = None;
            turns.retire(round + 1);
            self.lookout = Lookout::default();
        } else if self.halt.is_some() || self.machine.step() == turns.step() {
            return false;
        }
        self.lookout.is_repeating = false;
        if !turns.pass() {
            self.halt = Some(Halt::Finished);
        } else if turns.round() > round {
            self.look_out(team, journal, round + 1);
        }
        !has_finished && self.halt.is_none()
    }

    /// Once robot 1 has finished, a proof that the rest never will ends the run.
    /// A repeat is no proof while one of the user's changes is still to come.
    fn look_out(&mut self, team: &Team, journal: &Journal, round: u64) {
        let mut lookout = std::mem::take(&mut self.lookout);
        if let Some(copy) = &lookout.copy
            && self.repeats(copy, team)
        {
            lookout.is_repeating = true;
            lookout.first_repeat.get_or_insert(self.step());
            if self.has_finished(Peer::FIRST) && !self.awaits_change(copy, journal) {
                self.halt = Some(Halt::Finished);
            }
        }
        if lookout.first_repeat.is_none() && round >= lookout.next_copy {
            lookout.copy = Some(Rc::new(self.clone()));
            lookout.interval = lookout.interval.saturating_mul(2).max(2);
            lookout.next_copy = round.saturating_add(lookout.interval);
        }
        self.lookout = lookout;
    }

    /// The step at which the run would have finished, if a change had not been still to come.
    pub(super) fn postponed_finish(&self) -> Option<Step> {
        if self.halt.is_some() || !self.has_finished(Peer::FIRST) {
            return None;
        }
        self.lookout.first_repeat
    }

    /// After a change from outside, earlier rounds prove nothing.
    pub(super) fn forget_rounds(&mut self) {
        self.lookout = Lookout::default();
    }

    fn repeats(&self, earlier: &Run, team: &Team) -> bool {
        let mut running = team.members().iter().filter(|it| !self.has_finished(it.id));
        running.all(|member| {
            let (program, machine) = (&member.program, self.machine_of(member.id));
            let site = self.site_of(member.id, program);
            site.is_some_and(|site| {
                machine.repeats(earlier.machine_of(member.id), program.site(site).live)
            })
        }) && self.has_surroundings_of(earlier)
    }
}
