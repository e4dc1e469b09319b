//! Which cells an action would cross, or a `can` would test.

use super::rules::Obstruction;
use super::{Action, Facing, Grid, Op, Way};
use crate::world::{Args, Cell, Reach};

impl Grid {
    pub fn reach(&self, op: Op, args: Args<'_>) -> Option<Reach> {
        let (Op::Do(verb) | Op::Can(verb)) = op else {
            return None;
        };
        let (action, here) = (verb.with(args), self.robot.at);
        let blocked = self
            .check(action)
            .err()
            .map(|obstruction| match obstruction {
                Obstruction::Blocked(cell) => cell,
                _ => here,
            });
        let ahead = |way: Way, steps| here.towards(way.resolve(self.robot.facing), steps);
        let (from, to) = match action {
            Action::Walk { steps, way } => (
                ahead(way, steps.signum()),
                blocked.unwrap_or(ahead(way, steps)),
            ),
            Action::Leap { steps, way } => (ahead(way, steps), ahead(way, steps)),
            Action::Jump { x, y } => (Cell::new(x, y), Cell::new(x, y)),
            Action::Drop { count } => (here, here.towards(Facing::South, count.max(1) - 1)),
            Action::Get { count } => (here, here.towards(Facing::North, count.max(1) - 1)),
            Action::Grab { .. } | Action::LetGo { .. } => (here, here),
            Action::Turn { .. } | Action::TurnTo { .. } => return None,
        };
        let last = self.floor.last;
        let on_board = |cell: Cell| Cell {
            x: cell.x.clamp(1, last.x),
            y: cell.y.clamp(1, last.y),
        };
        Some(Reach {
            from: on_board(from),
            to: on_board(to),
            blocked,
        })
    }
}
