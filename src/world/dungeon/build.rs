//! The built-ins that create things.

use std::rc::Rc;

use super::{
    Dungeon, Monster, Player, Room, RoomId, Spot, Treasure, place_argument, pointer_argument,
    room_argument,
};
use crate::limits;
use crate::value::{Thing, ThingKind, Value};
use crate::wording::count;
use crate::world::{Args, Fault, Report};

type Created = Result<Value, Fault>;

impl Dungeon {
    pub(super) fn create_map(&mut self, rooms: i64, log: &mut Report) -> Created {
        let map = add(
            &mut self.maps,
            ThingKind::Map,
            not_negative(rooms, "a map's number of rooms")?,
        )?;
        self.announce(map, log)
    }

    pub(super) fn add_room(&mut self, args: Args<'_>, log: &mut Report) -> Created {
        let map = pointer_argument(args, &[ThingKind::Map])?;
        let (centre, size) = (place_argument(args)?, args.int(3) as f64);
        let capacity = self.maps[map.index as usize];
        if self.rooms.iter().filter(|room| room.map == map).count() as i64 >= capacity {
            return Err(Fault::at(
                centre,
                format!(
                    "{map} is full: CREATE_MAP gave it {}",
                    count(capacity, "room")
                ),
            ));
        }
        if !(1.0..=limits::DISTANCE).contains(&size) {
            return Err(Fault::at(
                centre,
                format!(
                    "a room's size must be from 1 to {}, not {size}",
                    limits::DISTANCE
                ),
            ));
        }
        let room = add(&mut self.rooms, ThingKind::Room, Room { map, centre, size })?;
        self.announce(room, log)
    }

    pub(super) fn add_door(&mut self, args: Args<'_>, log: &mut Report) -> Created {
        let room = room_argument(args)?;
        let Room { centre, size, .. } = *self.room(room);
        let at = centre.along(place_argument(args)?, 1.0);
        let door = add(&mut self.doors, ThingKind::Door, Spot { room, at })?;
        if !self.room(room).has_on_wall(at) {
            log.note(format!(
                "{door} is not on a wall of {room}, whose walls are {} from its centre",
                size / 2.0
            ));
        }
        self.announce(door, log)
    }

    pub(super) fn create_player(&mut self, args: Args<'_>, log: &mut Report) -> Created {
        let (spot, health, own_strength) = self.fighter(args)?;
        if let Some(player) = &self.player {
            return Err(Fault::at(
                player.spot.at,
                "there is a player already, and a game has only one",
            ));
        }
        let food = self.rules.food;
        self.player = Some(Player {
            spot,
            health,
            own_strength,
            wealth: 0,
            food,
            tools: Vec::new(),
            in_use: None,
        });
        self.announce(
            Thing {
                kind: ThingKind::Player,
                index: 0,
            },
            log,
        )
    }

    pub(super) fn add_monster(&mut self, args: Args<'_>, log: &mut Report) -> Created {
        let (spot, health, strength) = self.fighter(args)?;
        let monster = add(
            &mut self.monsters,
            ThingKind::Monster,
            Monster {
                spot,
                health,
                strength,
            },
        )?;
        self.announce(monster, log)
    }

    pub(super) fn add_treasure(&mut self, args: Args<'_>, log: &mut Report) -> Created {
        let (spot, value) = (
            self.centre_of(room_argument(args)?),
            not_negative(args.int(1), "a treasure's value")?,
        );
        let treasure = add(
            &mut self.treasures,
            ThingKind::Treasure,
            Treasure {
                spot,
                value,
                taken: false,
            },
        )?;
        self.announce(treasure, log)
    }

    /// A room, health and strength.
    fn fighter(&self, args: Args<'_>) -> Result<(Spot, i64, i64), Fault> {
        Ok((
            self.centre_of(room_argument(args)?),
            args.int(1).max(0),
            not_negative(args.int(2), "strength")?,
        ))
    }

    fn centre_of(&self, room: RoomId) -> Spot {
        Spot {
            room,
            at: self.room(room).centre,
        }
    }

    fn announce(&self, thing: Thing, log: &mut Report) -> Created {
        let description = crate::world::World::describe(self, thing).unwrap_or_default();
        log.action(format!("create {thing}: {description}"));
        Ok(Value::Ptr(Some(thing)))
    }
}

fn add<T: Clone>(list: &mut Rc<Vec<T>>, kind: ThingKind, item: T) -> Result<Thing, Fault> {
    if list.len() >= limits::THINGS {
        return Err(Fault::new(format!(
            "a dungeon holds at most {} {kind}s",
            limits::THINGS
        )));
    }
    Rc::make_mut(list).push(item);
    Ok(Thing {
        kind,
        index: list.len() as u32 - 1,
    })
}

fn not_negative(number: i64, what: &str) -> Result<i64, Fault> {
    if number < 0 {
        Err(Fault::new(format!(
            "{what} cannot be negative, but is {number}"
        )))
    } else {
        Ok(number)
    }
}
