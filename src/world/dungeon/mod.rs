//! An adventure game's map, which the program builds itself: rooms, doors, monsters, treasure and a
//! player.

mod build;
mod map;
mod play;

use std::rc::Rc;

use serde_json::{Value as Json, json};

pub use self::map::{Room, RoomId, Spot};
pub use self::play::Move;
use super::geometry::number;
use super::{
    Actor, Args, Fault, Intervention, Model, OpResult, Point, Pose, Reading, Report, World,
    WorldKind,
};
use crate::files::toml::{Item, Parsed, Table};
use crate::limits;
use crate::value::{Thing, ThingKind, Value};
use crate::world::named::Named;

#[derive(Clone, Default, PartialEq)]
pub struct Dungeon {
    pub player: Option<Player>,
    pub rooms: Rc<Vec<Room>>,
    pub doors: Rc<Vec<Spot>>,
    pub monsters: Rc<Vec<Monster>>,
    pub treasures: Rc<Vec<Treasure>>,
    /// How many rooms each map may have.
    maps: Rc<Vec<i64>>,
    rules: Rc<Rules>,
    /// How many more times `IF_QUIT()` is false, if that is settled.
    turns_left: Option<i64>,
}

#[derive(PartialEq, Eq)]
struct Rules {
    food: i64,
    meal: i64,
    shop: Vec<Ware>,
}

#[derive(PartialEq, Eq)]
struct Ware {
    name: String,
    price: i64,
    strength: i64,
}

/// An index into the shop.
#[derive(Clone, Copy, PartialEq, Eq)]
struct WareId(usize);

#[derive(Clone, PartialEq)]
pub struct Player {
    pub spot: Spot,
    pub health: i64,
    own_strength: i64,
    wealth: i64,
    food: i64,
    tools: Vec<WareId>,
    in_use: Option<WareId>,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Monster {
    pub spot: Spot,
    pub health: i64,
    pub strength: i64,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Treasure {
    pub spot: Spot,
    pub value: i64,
    pub taken: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Op {
    CreateMap,
    AddRoom,
    AddDoor,
    CreatePlayer,
    AddTreasure,
    AddMonster,
    Move,
    MonstersIn,
    TreasureIn,
    Wealth,
    Strength,
    Health,
    CurrentRoom,
    IsDead,
    PickTreasure,
    Fight,
    Eat,
    UseTool,
    Buy,
    IfQuit,
}

const LARGEST: i64 = 1_000_000_000;
const FOOD: &str = "food";

impl Default for Rules {
    fn default() -> Rules {
        let shop = [("sword", 10, 5), ("axe", 25, 12), (FOOD, 5, 0)];
        let shop = shop.map(|(name, price, strength)| Ware {
            name: name.to_owned(),
            price,
            strength,
        });
        Rules {
            food: 3,
            meal: 20,
            shop: shop.into(),
        }
    }
}

impl Model for Dungeon {
    type Op = Op;

    const KEYS: &[&str] = &["food", "meal", "quit_after", "shop"];

    fn read(table: Table<'_>, _: &mut Named<'_>) -> Parsed<Dungeon> {
        let amount = |item: Item<'_>| item.int(0..=LARGEST);
        let mut rules = Rules::default();
        rules.food = table.or("food", rules.food, amount)?;
        rules.meal = table.or("meal", rules.meal, amount)?;
        if table.get("shop").is_some() {
            rules.shop = table.each("shop", limits::THINGS, |item| {
                let keys = item.table()?.allow(&["name", "price", "strength"])?;
                let name = keys.require("name")?.text()?.to_owned();
                Ok(Ware {
                    name,
                    price: keys.or("price", 0, amount)?,
                    strength: keys.or("strength", 0, amount)?,
                })
            })?;
        }
        let turns_left = table.or("quit_after", None, |item| {
            Ok(Some(item.int(1..=LARGEST)? - 1))
        })?;
        Ok(Dungeon {
            rules: Rc::new(rules),
            turns_left,
            ..Dungeon::default()
        })
    }

    fn perform(&mut self, op: Op, args: Args<'_>, log: &mut Report) -> OpResult {
        Ok(Some(match op {
            Op::CreateMap => self.create_map(args.int(0), log)?,
            Op::AddRoom => self.add_room(args, log)?,
            Op::AddDoor => self.add_door(args, log)?,
            Op::CreatePlayer => self.create_player(args, log)?,
            Op::AddTreasure => self.add_treasure(args, log)?,
            Op::AddMonster => self.add_monster(args, log)?,
            Op::MonstersIn => Value::Int(self.living_in(room_argument(args)?).count() as i64),
            Op::TreasureIn => {
                let mut treasures = self
                    .lying_in(room_argument(args)?)
                    .map(|index| self.treasures[index].value);
                Value::Int(treasures.try_fold(0, |total, value| sum(total, value, "treasure"))?)
            }
            Op::Wealth => Value::Int(self.player()?.wealth),
            Op::Strength => Value::Int(self.strength(self.player()?)),
            Op::Health => Value::Int(self.player()?.health),
            Op::CurrentRoom => Value::Ptr(Some(self.player()?.spot.room.into())),
            Op::IsDead => Value::Bool(self.player()?.health == 0),
            Op::IfQuit => {
                let has_quit = self.turns_left == Some(0);
                self.turns_left = self.turns_left.map(|turns| (turns - 1).max(0));
                Value::Bool(has_quit)
            }
            Op::Move => play::tell_by(Report::tell, self.move_thing(args), log)?,
            Op::PickTreasure => play::tell(self.pick_treasure(), log)?,
            Op::Fight => play::tell(self.fight(args), log)?,
            Op::Eat => play::tell(self.eat(), log)?,
            Op::UseTool => play::tell(self.use_tool(args.text(0)), log)?,
            Op::Buy => play::tell(self.buy(args.text(0)), log)?,
        }))
    }

    fn differs(&self, earlier: &Dungeon) -> bool {
        self != earlier
    }
}

impl World for Dungeon {
    fn kind(&self) -> WorldKind {
        WorldKind::Dungeon
    }

    fn state(&self) -> Json {
        let player = self.player.as_ref().map(|player| {
            json!({
                "at": player.spot.at.to_json(),
                "room": player.spot.room.number(),
                "health": player.health,
                "strength": self.strength(player),
                "wealth": player.wealth,
                "food": player.food,
            })
        });
        let room = |room: &Room| json!({ "at": room.centre.to_json(), "size": number(room.size) });
        let monster = |it: &Monster| json!({ "room": it.spot.room.number(), "health": it.health, "strength": it.strength });
        let treasure = |it: &Treasure| json!({ "room": it.spot.room.number(), "value": it.value });
        json!({
            "player": player,
            "rooms": self.rooms.iter().map(room).collect::<Json>(),
            "monsters": self.monsters.iter().map(monster).collect::<Json>(),
            "treasures": self.treasures.iter().filter(|it| !it.taken).map(treasure).collect::<Json>(),
        })
    }

    fn state_shape(&self) -> Json {
        json!({
            "player": { "at": [0, 0], "room": 0, "health": 0, "strength": 0, "wealth": 0, "food": 0 },
            "rooms": [{ "at": [0, 0], "size": 0 }],
            "monsters": [{ "room": 0, "health": 0, "strength": 0 }],
            "treasures": [{ "room": 0, "value": 0 }],
        })
    }

    fn sensors(&self) -> Vec<Reading> {
        let Some(player) = &self.player else {
            return vec![Reading::text("player", "not created yet")];
        };
        let tool = |&id: &WareId| {
            format!(
                "{}{}",
                self.ware(id).name,
                if player.in_use == Some(id) { "*" } else { "" }
            )
        };
        let tools: Vec<_> = player.tools.iter().map(tool).collect();
        vec![
            if player.health == 0 {
                Reading::text("health", "0, dead")
            } else {
                Reading::count("health", player.health)
            },
            Reading::count("strength", self.strength(player)),
            Reading::count("wealth", player.wealth),
            Reading::count("food", player.food),
            Reading::text("in", player.spot.room),
            Reading::text(
                "tools",
                if tools.is_empty() {
                    "none".to_owned()
                } else {
                    tools.join(" ")
                },
            ),
        ]
    }

    fn weight(&self) -> usize {
        40 * (self.maps.len()
            + self.rooms.len()
            + self.doors.len()
            + self.monsters.len()
            + self.treasures.len())
    }

    fn pose(&self) -> Option<Pose> {
        self.player.as_ref().map(|player| Pose {
            at: player.spot.at,
            heading: 0,
        })
    }

    fn intervene(&mut self, intervention: &Intervention) -> Result<(), Fault> {
        if *intervention != Intervention::QuitGame {
            return Err(intervention.not_here());
        }
        self.turns_left = Some(0);
        Ok(())
    }

    fn describe(&self, thing: Thing) -> Option<String> {
        let index = thing.index as usize;
        Some(match thing.kind {
            ThingKind::Map => {
                let rooms = self.rooms.iter().filter(|room| room.map == thing).count();
                format!("{rooms} of {} rooms", self.maps.get(index)?)
            }
            ThingKind::Room => self
                .rooms
                .get(index)
                .map(|room| format!("side {} at {}", room.size, room.centre))?,
            ThingKind::Door => self
                .doors
                .get(index)
                .map(|door| format!("of {} at {}", door.room, door.at))?,
            ThingKind::Player => self
                .player
                .as_ref()
                .map(|it| format!("health {} in {}", it.health, it.spot.room))?,
            ThingKind::Monster => match self.monsters.get(index)? {
                Monster {
                    health: 0, spot, ..
                } => format!("dead in {}", spot.room),
                Monster {
                    health,
                    strength,
                    spot,
                } => {
                    format!("health {health}, strength {strength} in {}", spot.room)
                }
            },
            ThingKind::Treasure => match self.treasures.get(index)? {
                Treasure {
                    taken: true, value, ..
                } => format!("worth {value}, taken"),
                Treasure { value, spot, .. } => format!("worth {value} in {}", spot.room),
            },
        })
    }

    fn actor(&self) -> Actor {
        Actor::Player
    }
}

impl Dungeon {
    fn player(&self) -> Result<&Player, Fault> {
        self.player
            .as_ref()
            .ok_or_else(|| Fault::new("there is no player yet; call CREATE_PLAYER first"))
    }

    fn strength(&self, player: &Player) -> i64 {
        player.own_strength + player.in_use.map_or(0, |id| self.ware(id).strength)
    }

    fn ware(&self, id: WareId) -> &Ware {
        &self.rules.shop[id.0]
    }

    /// Oldest first.
    fn living_in(&self, room: RoomId) -> impl Iterator<Item = usize> {
        self.monsters
            .iter()
            .enumerate()
            .filter(move |(_, it)| it.spot.room == room && it.health > 0)
            .map(|(index, _)| index)
    }

    /// Oldest first.
    fn lying_in(&self, room: RoomId) -> impl Iterator<Item = usize> {
        self.treasures
            .iter()
            .enumerate()
            .filter(move |(_, it)| it.spot.room == room && !it.taken)
            .map(|(index, _)| index)
    }
}

fn sum(a: i64, b: i64, what: &str) -> Result<i64, Fault> {
    a.checked_add(b).ok_or_else(|| {
        Fault::new(format!(
            "overflow: {what} of {a} + {b} does not fit in a 64-bit int"
        ))
    })
}

/// The first argument, which must point to one of `kinds`.
fn pointer_argument(args: Args<'_>, kinds: &[ThingKind]) -> Result<Thing, Fault> {
    let found = match args.0.first() {
        Some(&Value::Ptr(Some(thing))) if kinds.contains(&thing.kind) => return Ok(thing),
        Some(Value::Ptr(Some(thing))) => thing.to_string(),
        _ => "NULL".to_owned(),
    };
    let wanted: Vec<_> = kinds.iter().map(|kind| format!("a {kind}")).collect();
    Err(Fault::new(format!(
        "the first argument must point to {}, but it is {found}",
        wanted.join(" or ")
    )))
}

fn room_argument(args: Args<'_>) -> Result<RoomId, Fault> {
    pointer_argument(args, &[ThingKind::Room]).map(|room| RoomId(room.index))
}

fn place_argument(args: Args<'_>) -> Result<Point, Fault> {
    let place = Point {
        x: args.float(1),
        y: args.float(2),
    };
    let is_near = place.x.abs().max(place.y.abs()) <= limits::DISTANCE;
    if is_near {
        Ok(place)
    } else {
        Err(Fault::new(format!(
            "a coordinate must be within {} of 0",
            limits::DISTANCE
        )))
    }
}

impl Op {
    pub fn is_question(self) -> bool {
        use Op::*;
        matches!(
            self,
            MonstersIn | TreasureIn | Wealth | Strength | Health | CurrentRoom | IsDead | IfQuit
        )
    }
}
