//! Random things in an arena.

use std::rc::Rc;

use super::Arena;
use super::floor::Wall;
use crate::limits;
use crate::random::Random;
use crate::world::scatter::{Piece, Scatter, Sort};
use crate::world::{Point, Pose, World};

impl Scatter for Arena {
    fn sorts(&self) -> &'static [Sort] {
        &[Sort::Robot, Sort::Walls, Sort::Objects]
    }

    /// All numbers are whole, so that a world file can state them exactly.
    fn propose(&self, sort: Sort, random: &mut Random) -> Piece {
        let room = self.floor.size;
        let mut place_in = |room: Point| {
            let mut along = |side: f64| random.between(0, side.max(0.0) as i64) as f64;
            Point {
                x: along(room.x),
                y: along(room.y),
            }
        };
        match sort {
            Sort::Robot => Piece::Robot(Pose {
                at: place_in(room),
                heading: random.between(0, 359) as u16,
            }),
            Sort::Objects => Piece::Object(place_in(room)),
            _ => {
                let (middle, side) = (place_in(room), room.x.min(room.y));
                let thickness = (side / 40.0).ceil();
                let length = (side * random.between(10, 30) as f64 / 100.0).ceil();
                let size = Point::from(if random.between(0, 1) == 0 {
                    [length, thickness]
                } else {
                    [thickness, length]
                });
                let start = |middle: f64, size: f64, room: f64| {
                    (middle - size / 2.0).min(room - size).max(0.0).floor()
                };
                let corner = Point {
                    x: start(middle.x, size.x, room.x),
                    y: start(middle.y, size.y, room.y),
                };
                Piece::Wall { corner, size }
            }
        }
    }

    fn put(&mut self, piece: Piece) -> bool {
        let is_open = |place| !self.floor.walls.iter().any(|wall| wall.encloses(place));
        match piece {
            Piece::Robot(pose) if is_open(pose.at) => self.locate(pose),
            Piece::Object(place) if is_open(place) && self.objects.len() < limits::THINGS => {
                Rc::make_mut(&mut self.objects).push(place);
            }
            Piece::Wall { corner, size } if self.floor.walls.len() < limits::THINGS => {
                let wall = Wall {
                    north_west: corner,
                    south_east: corner.along(size, 1.0),
                };
                if self
                    .objects
                    .iter()
                    .chain(self.robots().into_iter().map(|body| &body.robot.at))
                    .any(|&place| wall.encloses(place))
                {
                    return false;
                }
                Rc::make_mut(&mut self.floor).walls.push(wall);
            }
            _ => return false,
        }
        true
    }

    fn patience(&self) -> usize {
        1_000
    }
}
