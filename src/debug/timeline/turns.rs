//! Whose turn it is, where several robots take one step each by rising id.
//!
//! A robot takes one step in each round until it finishes. So the number of a round is also how
//! many steps it has taken, and where any of its turns fall can be worked out.

use crate::debug::team::Team;
use crate::value::Step;
use crate::vm::Machine;
use crate::world::{Peer, Record};

#[derive(Clone)]
pub struct Turns {
    seats: Vec<Seat>,
    /// By seat. That of the seat in focus is an empty one.
    machines: Vec<Machine>,
    focus: usize,
    turn: usize,
    round: u64,
    step: Step,
}

#[derive(Clone)]
struct Seat {
    id: Peer,
    /// How many steps it took, once it has finished.
    total: Option<u64>,
    /// Robot 1's goes to the run's logs instead.
    output: Record<u8>,
}

impl Turns {
    /// The first seat has the focus.
    pub(super) fn new(team: &Team) -> Turns {
        let seat = |id| Seat {
            id,
            total: None,
            output: Record::default(),
        };
        let others = team
            .members()
            .iter()
            .skip(1)
            .map(|it| Machine::new(&it.program.code));
        Turns {
            seats: team
                .members()
                .iter()
                .map(|member| seat(member.id))
                .collect(),
            machines: std::iter::once(Machine::default()).chain(others).collect(),
            focus: 0,
            turn: 0,
            round: 0,
            step: Step::START,
        }
    }

    pub(super) fn step(&self) -> Step {
        self.step
    }

    pub(super) fn round(&self) -> u64 {
        self.round
    }

    /// Where the robot in focus prints, unless that is robot 1.
    pub(super) fn voice(&mut self) -> Option<&mut Record<u8>> {
        let seat = &mut self.seats[self.focus];
        (seat.id != Peer::FIRST).then_some(&mut seat.output)
    }

    /// The robot in focus has finished, after `steps` of its own.
    pub(super) fn retire(&mut self, steps: u64) {
        self.seats[self.focus].total = Some(steps);
    }

    /// Counts the step that has just been taken, and passes the turn on. False if all have finished.
    pub(super) fn pass(&mut self) -> bool {
        self.step = self.step + 1;

        self.give_turn(self.turn + 1)
    }

    /// Gives the turn to the first robot from `seat` on that has not finished, if there is one.
    pub(super) fn give_turn(&mut self, seat: usize) -> bool {
        let count = self.seats.len();
        let Some(next) = (seat..seat + count).find(|it| self.seats[it % count].total.is_none())
        else {
            return false;
        };
        self.round += u64::from(next >= count);
        self.turn = next % count;
        true
    }

    /// Keeps the machines' buffers, which are slow to make.
    pub(super) fn restore(&mut self, other: &Turns) {
        let mut machines = std::mem::take(&mut self.machines);
        machines.clone_from(&other.machines);
        *self = Turns {
            seats: other.seats.clone(),
            machines,

            ..*other
        };
    }

    pub(super) fn weight(&self) -> usize {
        let machines = self
            .machines
            .iter()
            .map(|machine| size_of::<Machine>() + machine.weight());
        machines.sum::<usize>() + size_of_val(&*self.seats)
    }

    pub(super) fn focus(&self) -> usize {
        self.focus
    }

    pub(super) fn robot(&self) -> Peer {
        self.seats[self.focus].id
    }

    pub(super) fn whose_turn(&self) -> Peer {
        self.seats[self.turn].id
    }

    /// How many steps a robot took, once it has finished. One that is not here took none.
    pub(super) fn total_of(&self, robot: Peer) -> Option<u64> {
        self.seat_of(robot)
            .map_or(Some(0), |seat| self.seats[seat].total)
    }

    /// `None` for the robot in focus.
    pub(super) fn machine_of(&self, robot: Peer) -> Option<&Machine> {
        self.machines
            .get(self.seat_of(robot).filter(|&seat| seat != self.focus)?)
    }

    pub(super) fn machines(&self) -> &[Machine] {
        &self.machines
    }

    pub(super) fn output_of(&self, robot: Peer) -> Option<&Record<u8>> {
        Some(&self.seats[self.seat_of(robot)?].output)
    }

    /// Puts `machine` away, and takes out that of `robot`. False if there is no such robot.
    pub(super) fn focus_on(&mut self, robot: Peer, machine: &mut Machine) -> bool {
        let Some(seat) = self.seat_of(robot) else {
            return false;
        };
        std::mem::swap(machine, &mut self.machines[self.focus]);
        std::mem::swap(machine, &mut self.machines[seat]);
        self.focus = seat;
        true
    }

    /// The round of the focused robot's next turn, which may be now.
    pub(super) fn own_round(&self) -> u64 {
        let mut rounds = self.round.saturating_sub(1)..=self.round;
        rounds
            .find(|&round| self.step_of_round(round) >= self.step)
            .unwrap_or(self.round + 1)
    }

    fn seat_of(&self, robot: Peer) -> Option<usize> {
        self.seats.iter().position(|seat| seat.id == robot)
    }

    /// The step at which it is the focused robot's turn in `round`.
    pub(super) fn step_of_round(&self, round: u64) -> Step {
        let taken = |(index, seat): (usize, &Seat)| {
            let turns = round.saturating_add(u64::from(index < self.focus));
            turns.min(seat.total.unwrap_or(u64::MAX))
        };
        Step(
            self.seats
                .iter()
                .enumerate()
                .map(taken)
                .fold(0, u64::saturating_add),
        )
    }
}
