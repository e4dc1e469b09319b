//! Which cells an action would cross, or a `can` would test.

use super::rules::Obstruction;
use super::{Action, Facing, Grid, Op, Side, Way};
use crate::world::{Args, Cell, Reach};

impl Grid {
    pub fn reach(&self, op: Op, args: Args<'_>) -> Option<Reach> {
        let here = self.robot.at;
        let action = match op {
            Op::Do(verb) | Op::Can(verb) => verb.with(args, self.robot.facing),
            Op::Blocked(side) => Way::Side(side).one_step(),
            Op::CanStep(to) => Way::Compass(to).one_step(),
            // A route has corners, so only the cell where it ends or fails is marked.
            Op::Route => {
                let route = Side::list(args);
                let blocked = self.cells_on(&route).find(|&cell| !self.is_free(cell));
                let Cell { x, y } = blocked.or(self.cells_on(&route).last())?;
                Action::Jump {
                    x: x.into(),
                    y: y.into(),
                }
            }
            Op::Facing(_) | Op::Read(_) => return None,
        };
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
            Action::Grab { .. } | Action::LetGo { .. } | Action::Pop { .. } => (here, here),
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
