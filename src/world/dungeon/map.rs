//! Rooms, and where a straight walk through them leads.

use std::fmt;

use super::Dungeon;
use crate::value::{Thing, ThingKind};
use crate::world::Point;

/// A square.
#[derive(Clone, Copy, PartialEq)]
pub struct Room {
    pub map: Thing,
    pub centre: Point,
    pub size: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RoomId(pub(super) u32);

/// A place, and the room that it counts as being in: a point on a shared wall could be in either.
#[derive(Clone, Copy, PartialEq)]
pub struct Spot {
    pub room: RoomId,
    pub at: Point,
}

/// Why a move cannot be made.
#[derive(strum::Display)]
pub(super) enum Obstacle {
    #[strum(to_string = "the wall of {0} has no door at {1}")]
    Wall(RoomId, Point),
    #[strum(to_string = "{0} is in no room")]
    Outside(Point),
}

const HAIR: f64 = 1e-6;
const HALF_DOOR: f64 = 0.5 + HAIR;

impl Dungeon {
    pub fn room(&self, id: RoomId) -> &Room {
        &self.rooms[id.0 as usize]
    }

    /// Where going by `offset` from `start` ends, or why it does not.
    pub(super) fn walk(&self, start: Spot, offset: Point) -> Result<Spot, Obstacle> {
        let map = self.room(start.room).map;
        let end = start.at.along(offset, 1.0);
        let mut crossings = Vec::new();
        let mut last_entered = None;
        for (id, room) in (0..)
            .map(RoomId)
            .zip(self.rooms.iter())
            .filter(|(_, room)| room.map == map)
        {
            let (enter, leave) = room.span(start.at, offset);
            let middle = start
                .at
                .along(offset, (enter.max(0.0) + leave.min(1.0)) / 2.0);
            if id != start.room && !(enter.max(0.0) < leave.min(1.0) && room.depth(middle) > HAIR) {
                continue;
            }
            let is_entered = id != start.room && room.depth(start.at) <= HAIR;
            crossings.extend(is_entered.then_some((enter, id)));
            if room.depth(end) < -HAIR {
                crossings.push((leave, id));
            } else {
                let order = if is_entered {
                    enter
                } else if id == start.room {
                    -1.0
                } else {
                    -2.0
                };
                last_entered = last_entered
                    .filter(|&(other, _)| other >= order)
                    .or(Some((order, id)));
            }
        }
        crossings.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (fraction, id) in crossings {
            let at = start.at.along(offset, fraction);
            if !self.has_door(self.room(id), at) {
                return Err(Obstacle::Wall(id, at));
            }
        }
        last_entered
            .map(|(_, room)| Spot { room, at: end })
            .ok_or(Obstacle::Outside(end))
    }

    fn has_door(&self, room: &Room, at: Point) -> bool {
        let (on_side, on_end) = room.walls_at(at);
        self.doors
            .iter()
            .filter(|door| self.room(door.room).map == room.map)
            .any(|door| {
                let (across, down) = ((door.at.x - at.x).abs(), (door.at.y - at.y).abs());
                on_side && across < HAIR && down <= HALF_DOOR
                    || on_end && down < HAIR && across <= HALF_DOOR
            })
    }
}

impl Room {
    pub fn has_on_wall(&self, point: Point) -> bool {
        self.depth(point).abs() < HAIR
    }

    /// Whether `point` is in line with the east or west wall, and with the north or south one.
    pub fn walls_at(&self, point: Point) -> (bool, bool) {
        let in_line = |at: f64, centre: f64| ((at - centre).abs() - self.size / 2.0).abs() < HAIR;
        (
            in_line(point.x, self.centre.x),
            in_line(point.y, self.centre.y),
        )
    }

    /// How far inside the nearest wall `point` is. Negative outside.
    fn depth(&self, point: Point) -> f64 {
        self.size / 2.0
            - (point.x - self.centre.x)
                .abs()
                .max((point.y - self.centre.y).abs())
    }

    /// The fractions of `offset` at which a line from `start` enters and leaves.
    fn span(&self, start: Point, offset: Point) -> (f64, f64) {
        let half = self.size / 2.0;
        let corner = |sign: f64| self.centre.along(Point { x: half, y: half }, sign);
        crate::world::geometry::crossing(start, offset, corner(-1.0), corner(1.0))
    }
}

impl RoomId {
    pub fn number(self) -> u32 {
        self.0 + 1
    }
}

impl From<RoomId> for Thing {
    fn from(room: RoomId) -> Thing {
        Thing {
            kind: ThingKind::Room,
            index: room.0,
        }
    }
}

impl fmt::Display for RoomId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Thing::from(*self).fmt(f)
    }
}
