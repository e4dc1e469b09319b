//! The dungeon: its rooms to scale, as many as the program has built so far.

use rustc_hash::FxHashSet;

use super::Picture;
use super::camera::{Camera, Mapping};
use super::scene::Scene;
use super::strokes::Strokes;
use crate::paint::{Page, Scope, phrase};
use crate::world::Point;
use crate::world::dungeon::{Dungeon, Room};
use ratatui::layout::Size;

impl Picture for Dungeon {
    fn draw(&self, page: &mut Page<'_>, scene: &Scene<'_>, camera: &mut Camera) {
        let Some(bounds) =
            self.rooms
                .iter()
                .map(corners)
                .reduce(|(low, high), (other_low, other_high)| {
                    (
                        Point {
                            x: low.x.min(other_low.x),
                            y: low.y.min(other_low.y),
                        },
                        Point {
                            x: high.x.max(other_high.x),
                            y: high.y.max(other_high.y),
                        },
                    )
                })
        else {
            page.put(1, 0, "No rooms yet: ADD_ROOM builds one.", Scope::UiFaint);
            return;
        };
        let size = Size::new(
            page.width().saturating_sub(2).max(1),
            page.height().saturating_sub(1).max(1),
        );
        let subject = self
            .player
            .as_ref()
            .map_or(self.rooms[0].centre, |player| player.spot.at);
        let mapping = camera.frame(bounds, subject, size);
        let map = &mut page.part(1, 0, size.width, size.height);
        rooms(map, self, mapping);
        things(map, self, scene, mapping);

        let key = [
            ("@", Scope::WorldRobot, " you "),
            ("M", Scope::WorldMonster, " monster "),
            ("$", Scope::WorldThing, " treasure"),
        ];
        let key: Vec<_> = key
            .into_iter()
            .flat_map(|(symbol, scope, name)| phrase([(symbol, scope), (name, Scope::UiFaint)]))
            .collect();
        page.put_phrase(1, size.height, &key);
    }
}

fn corners(room: &Room) -> (Point, Point) {
    let diagonal = Point {
        x: room.size,
        y: room.size,
    };
    (
        room.centre.along(diagonal, -0.5),
        room.centre.along(diagonal, 0.5),
    )
}

fn rooms(page: &mut Page<'_>, dungeon: &Dungeon, mapping: Mapping) {
    let mut walls = Strokes::new(page);
    for (number, (low, high)) in (1..).zip(dungeon.rooms.iter().map(corners)) {
        let (low, high) = (mapping.character(low), mapping.character(high));
        walls.rectangle(low, high);
        if high.0 - low.0 > 4 && high.1 - low.1 > 2 {
            page.put(low.0 + 1, low.1 + 1, &format!("{number}"), Scope::UiFaint);
        }
    }
    walls.draw(page, Scope::WorldRoom);
    for door in dungeon.doors.iter() {
        let room = dungeon.room(door.room);
        let (x, y) = mapping.character(door.at);
        // A door is 1 wide, but always at least one character.
        let half = |scale: f64| (scale / 2.0).min(500.0) as i64;
        match (room.has_on_wall(door.at), room.walls_at(door.at)) {
            (false, _) => page.put_char(x, y, '?', Scope::ProblemWarning),
            (_, (true, _)) => {
                for off in -half(mapping.scale.y)..=half(mapping.scale.y) {
                    page.put_char(x, y + off, '·', Scope::WorldFloor);
                }
            }
            _ => {
                for off in -half(mapping.scale.x)..=half(mapping.scale.x) {
                    page.put_char(x + off, y, '·', Scope::WorldFloor);
                }
            }
        }
    }
}

/// Things that share a spot are set side by side, the most important in the middle.
fn things(page: &mut Page<'_>, dungeon: &Dungeon, scene: &Scene<'_>, mapping: Mapping) {
    let player = dungeon.player.iter().map(|it| {
        (
            it.spot.at,
            if it.health > 0 {
                ('@', Scope::WorldRobot)
            } else {
                ('✗', Scope::WorldFault)
            },
        )
    });
    let monsters = |alive: bool, look| {
        dungeon
            .monsters
            .iter()
            .filter(move |it| (it.health > 0) == alive)
            .map(move |it| (it.spot.at, look))
    };
    let treasures = dungeon
        .treasures
        .iter()
        .filter(|it| !it.taken)
        .map(|it| (it.spot.at, ('$', Scope::WorldThing)));
    let goal = scene
        .absent("player.at")
        .map(|place| (place, ('◎', scene.goal_scope())));
    let fault = scene.fault.map(|place| (place, ('✗', Scope::WorldFault)));
    let all = player
        .chain(fault)
        .chain(monsters(true, ('M', Scope::WorldMonster)))
        .chain(treasures)
        .chain(goal);
    let mut taken = FxHashSet::default();
    for (at, (symbol, scope)) in all.chain(monsters(false, ('m', Scope::UiFaint))) {
        let (x, y) = mapping.character(at);
        if let Some(off) = [0, 1, -1, 2, -2]
            .into_iter()
            .find(|off| taken.insert((x + off, y)))
        {
            page.put_char(x + off, y, symbol, scope);
        }
    }
}
