//! Random things on a grid.

use std::rc::Rc;

use super::{Cell, Grid};
use crate::random::Random;
use crate::world::scatter::{Piece, Scatter, Sort};
use crate::world::{Pose, World};

impl Scatter for Grid {
    fn sorts(&self) -> &'static [Sort] {
        &[Sort::Robot, Sort::Obstacles, Sort::Chips, Sort::Balloons]
    }

    fn propose(&self, sort: Sort, random: &mut Random) -> Piece {
        let last = self.floor.last;
        let cell = Cell::new(
            random.between(1, last.x.into()),
            random.between(1, last.y.into()),
        );
        match sort {
            Sort::Robot => Piece::Robot(Pose {
                at: cell.into(),
                heading: 90 * random.between(0, 3) as u16,
            }),
            Sort::Chips => Piece::Chip(cell),
            Sort::Balloons => Piece::Balloon(cell),
            _ => Piece::Obstacle(cell),
        }
    }

    fn put(&mut self, piece: Piece) -> bool {
        match piece {
            Piece::Robot(pose) if self.is_free(pose.at.into()) => self.locate(pose),
            Piece::Obstacle(cell) if self.is_empty(cell) => {
                let floor = Rc::make_mut(&mut self.floor);
                if let Some(index) = floor.index(cell) {
                    floor.obstacles[index] = true;
                }
            }
            Piece::Chip(cell) if self.is_free(cell) => {
                return Rc::make_mut(&mut self.chips).insert(cell);
            }
            Piece::Balloon(cell) if self.is_free(cell) => self.add_balloons(cell, 1),
            _ => return false,
        }
        true
    }

    /// The last free cell is then missed once in 10^17 times.
    fn patience(&self) -> usize {
        40 * self.floor.obstacles.len()
    }
}

impl Grid {
    fn is_empty(&self, cell: Cell) -> bool {
        self.is_free(cell)
            && cell != self.robot.at
            && !self.chips.contains(&cell)
            && !self.balloons.contains_key(&cell)
    }
}
