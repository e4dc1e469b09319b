//! The dungeon: its rooms to scale, as many as the program has built so far.

use rustc_hash::FxHashSet;

use super::Picture;
use super::camera::{Camera, Mapping};
use super::legend::Legend;
use super::pixels::{Bitmap, Pixels, has_pixel};
use super::scene::Scene;
use super::strokes::Strokes;
use crate::paint::{Page, Scope, compact};
use crate::world::Point;
use crate::world::dungeon::{Dungeon, Room, Spot};
use ratatui::layout::Size;
use strum::VariantArray;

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
        let legend_rows = if page.width() >= 100 {
            1
        } else if page.width() >= 50 {
            2
        } else {
            3
        };
        let size = Size::new(
            page.width().saturating_sub(2).max(1),
            page.height().saturating_sub(legend_rows).max(1),
        );
        let subject = self
            .player
            .as_ref()
            .map_or(self.rooms[0].centre, |player| player.spot.at);
        let mapping = camera.frame(bounds, subject, size);
        let map = &mut page.part(1, 0, size.width, size.height);
        rooms(map, self, mapping);
        let things = things(self, scene);
        draw_things(map, &things, mapping);
        legend(self, &things).draw(&mut page.part(0, size.height, u16::MAX, legend_rows));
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
            page.put(low.0 + 1, low.1 + 1, &format!("#{number}"), Scope::UiFaint);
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

/// Something that stands in the dungeon.
struct Thing {
    at: Point,
    kind: Kind,
    health: Option<i64>,
}

/// The most important first.
#[derive(Clone, Copy, PartialEq, Eq, strum::VariantArray)]
enum Kind {
    Player,
    DeadPlayer,
    Fault,
    Monster,
    Treasure,
    Goal,
    DeadMonster,
}

impl Kind {
    fn look(self) -> (char, Scope, &'static str) {
        match self {
            Kind::Player => ('@', Scope::WorldRobot, "you"),
            Kind::DeadPlayer => ('✗', Scope::WorldFault, "you, dead"),
            Kind::Fault => ('✗', Scope::WorldFault, "fault"),
            Kind::Monster => ('M', Scope::WorldMonster, "monster"),
            Kind::Treasure => ('$', Scope::WorldThing, "treasure"),
            Kind::Goal => ('◎', Scope::WorldGoal, "goal"),
            Kind::DeadMonster => ('m', Scope::UiFaint, "beaten"),
        }
    }

    /// What stands above its sign, where there is room.
    fn sprite(self) -> Option<Bitmap> {
        match self {
            Kind::Player => Some(&[".###.", ".###.", "#####", "..#..", ".#.#.", "##.##"]),
            Kind::Monster => Some(&["#...#", "#####", "#.#.#", "#####", "#####", "#.#.#"]),
            Kind::Treasure => Some(&[".....", ".....", ".###.", "#####", "##.##", "#####"]),
            _ => None,
        }
    }
}

fn things(dungeon: &Dungeon, scene: &Scene<'_>) -> Vec<Thing> {
    let living = |at, health, alive, dead| match health {
        1.. => Thing {
            at,
            kind: alive,
            health: Some(health),
        },
        _ => Thing {
            at,
            kind: dead,
            health: None,
        },
    };
    let plain = |at, kind| Thing {
        at,
        kind,
        health: None,
    };
    let mut things = Vec::new();
    things.extend(
        dungeon
            .player
            .iter()
            .map(|it| living(it.spot.at, it.health, Kind::Player, Kind::DeadPlayer)),
    );
    things.extend(
        dungeon
            .monsters
            .iter()
            .map(|it| living(it.spot.at, it.health, Kind::Monster, Kind::DeadMonster)),
    );
    things.extend(
        dungeon
            .treasures
            .iter()
            .filter(|it| !it.taken)
            .map(|it| plain(it.spot.at, Kind::Treasure)),
    );
    things.extend(scene.absent("player.at").map(|at| plain(at, Kind::Goal)));
    things.extend(scene.fault.map(|at| plain(at, Kind::Fault)));
    things.sort_by_key(|thing| thing.kind as u8);
    things
}

/// Things that share a spot are set side by side, the most important in the middle.
fn draw_things(page: &mut Page<'_>, things: &[Thing], mapping: Mapping) {
    let has_sprites = mapping.scale.x >= 3.5;
    let mut taken = FxHashSet::default();
    for thing in things {
        let (sign, scope, _) = thing.kind.look();
        let health = thing
            .health
            .map(|health| compact(health.unsigned_abs()))
            .unwrap_or_default();
        let (label, sprite) = (
            format!("{sign}{health}"),
            thing.kind.sprite().filter(|_| has_sprites),
        );
        let length = label.chars().count() as i64;
        let (width, (x, y)) = (
            if sprite.is_some() { 6 } else { length },
            mapping.character(thing.at),
        );
        let is_free = |&(x, y): &(i64, i64)| (x..x + width).all(|x| !taken.contains(&(x, y)));
        let beside = (0..=2 * width)
            .flat_map(|off| [off, -off])
            .map(|off| (x - (width - 1) / 2 + off, y));
        let below = [(x - (width - 1) / 2, y + 1), (x - (width - 1) / 2, y - 1)];
        let mut places = beside
            .clone()
            .take(1)
            .chain(below.into_iter().filter(|_| !has_sprites))
            .chain(beside);
        let Some((x, y)) = places.find(is_free) else {
            continue;
        };
        taken.extend((x..x + width).map(|x| (x, y)));
        if let Some(sprite) = sprite {
            let mut pixels = Pixels::new(page);
            pixels.fill((x, 2 * y - 4), (5, 6), |x, y| has_pixel(sprite, x, y));
            pixels.draw(page, scope, sign);
            page.put(x + (5 - length) / 2, y + 1, &label, scope);
        } else {
            page.put(x, y, &label, scope);
        }
    }
}

/// Every sign that is on the map.
fn legend(dungeon: &Dungeon, things: &[Thing]) -> Legend {
    let mut legend = Legend::default();
    for &kind in Kind::VARIANTS
        .iter()
        .filter(|&&kind| things.iter().any(|it| it.kind == kind))
    {
        let (sign, scope, name) = kind.look();
        legend.add(sign, scope, name);
    }
    if let Some(health) = things.iter().find_map(|thing| thing.health) {
        legend.add(compact(health.unsigned_abs()), Scope::Ui, "health");
    }
    let is_on_wall = |door: &Spot| dungeon.room(door.room).has_on_wall(door.at);
    if dungeon.doors.iter().any(is_on_wall) {
        legend.add('·', Scope::WorldFloor, "door");
    }
    if !dungeon.doors.iter().all(is_on_wall) {
        legend.add('?', Scope::ProblemWarning, "door in no wall");
    }
    legend.add("#1", Scope::UiFaint, "room");
    legend
}
