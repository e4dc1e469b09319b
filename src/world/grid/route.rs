//! A route: one cell for each side in a list, all taken from the facing at the start.

use super::rules::Obstruction;
use super::{Action, Cell, Grid, Side, Way};
use crate::world::{Fault, Report};

impl Grid {
    /// The cells that a route crosses, in order.
    pub(super) fn cells_on(&self, route: &[Side]) -> impl Iterator<Item = Cell> {
        let facing = self.robot.facing;
        route.iter().scan(self.robot.at, move |cell, &side| {
            *cell = cell.towards(Way::Side(side).resolve(facing), 1);
            Some(*cell)
        })
    }

    /// The robot does not start on a route that it cannot finish.
    pub(super) fn attempt_route(&mut self, route: &[Side], log: &mut Report) -> Result<(), Fault> {
        let blocked = self
            .cells_on(route)
            .zip(1..)
            .find(|&(cell, _)| !self.is_free(cell));
        if let Some((cell, number)) = blocked {
            let attempt = format!("take move {number} of this route from {}", self.robot.at);
            return Err(self.refusal(&attempt, Obstruction::Blocked(cell)));
        }
        self.follow_route(route, log);
        Ok(())
    }

    /// Each straight part is one walk in the log, so that the trail has the route's corners.
    pub(super) fn follow_route(&mut self, route: &[Side], log: &mut Report) {
        for straight in route.chunk_by(PartialEq::eq) {
            let (steps, way) = (straight.len() as i64, Way::Side(straight[0]));
            self.apply(Action::Walk { steps, way }, true, log);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::world::grid::Facing;

    #[test]
    fn a_route_keeps_its_facing_and_logs_each_straight_part() {
        let (mut grid, mut log) = (Grid::default(), Report::default());
        grid.attempt_route(&[Side::Back, Side::Back, Side::Right], &mut log)
            .unwrap();
        assert_eq!(
            (grid.robot.at, grid.robot.facing),
            (Cell::new(2, 3), Facing::North)
        );
        assert_eq!(log.events.len(), 2);
    }

    #[test]
    fn a_route_that_leaves_the_board_and_comes_back_does_not_start() {
        let (mut grid, mut log) = (Grid::default(), Report::default());
        let fault = grid.attempt_route(&[Side::Right, Side::Front, Side::Back], &mut log);
        assert_eq!(
            fault.unwrap_err().message,
            "cannot take move 2 of this route from (1,1): (2,0) is off the 8 by 8 board"
        );
        assert!(grid == Grid::default() && log.events.is_empty());
    }
}
