//! The built-ins that play the game. Each tells what happened, or why nothing did.

use std::cmp::Reverse;
use std::fmt::{self, Display};
use std::rc::Rc;

use super::{Dungeon, FOOD, Player, RoomId, WareId, pointer_argument, sum};
use crate::value::{Text, Thing, ThingKind, Value};
use crate::wording::{did_you_mean, shorten};
use crate::world::{Args, Fault, Point, Report};

pub(super) type Story<T = String> = Result<T, Setback>;

/// The one frequent event of a game, kept as plain data.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Move {
    thing: Thing,
    to: Point,
    /// The room that it has entered, if it has left its own.
    into: Option<RoomId>,
}

pub(super) enum Setback {
    /// The game goes on.
    Cannot(String),
    Fault(Fault),
}

impl From<Fault> for Setback {
    fn from(fault: Fault) -> Setback {
        Setback::Fault(fault)
    }
}

impl Display for Move {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} moves to {}", self.thing, self.to)?;
        self.into.map_or(Ok(()), |room| write!(f, ", into {room}"))
    }
}

/// Logs the story, and gives the built-in's value: whether it happened.
pub(super) fn tell(story: Story, log: &mut Report) -> Result<Value, Fault> {
    tell_by(Report::action, story, log)
}

pub(super) fn tell_by<T>(
    record: fn(&mut Report, T),
    story: Story<T>,
    log: &mut Report,
) -> Result<Value, Fault> {
    let happened = story.is_ok();
    match story {
        Ok(deed) => record(log, deed),
        Err(Setback::Cannot(reason)) => log.note(reason),
        Err(Setback::Fault(fault)) => return Err(fault),
    }
    Ok(Value::Bool(happened))
}

fn cannot<T>(what: impl Display, why: impl Display) -> Result<T, Setback> {
    Err(Setback::Cannot(format!("cannot {what}: {why}")))
}

impl Dungeon {
    pub(super) fn move_thing(&mut self, args: Args<'_>) -> Story<Move> {
        let thing = pointer_argument(
            args,
            &[ThingKind::Player, ThingKind::Monster, ThingKind::Treasure],
        )?;
        let offset = Point {
            x: args.int(1) as f64,
            y: args.int(2) as f64,
        };
        let index = thing.index as usize;
        let what = format_args!("move {thing} by {offset}");
        let start = match thing.kind {
            ThingKind::Monster if self.monsters[index].health == 0 => {
                return cannot(what, "it is dead");
            }
            ThingKind::Monster => self.monsters[index].spot,
            ThingKind::Treasure if self.treasures[index].taken => {
                return cannot(what, "it has been taken");
            }
            ThingKind::Treasure => self.treasures[index].spot,
            _ => self.living_player(what)?.spot,
        };
        let end = self.walk(start, offset).or_else(|why| cannot(what, why))?;
        match thing.kind {
            ThingKind::Monster => Rc::make_mut(&mut self.monsters)[index].spot = end,
            ThingKind::Treasure => Rc::make_mut(&mut self.treasures)[index].spot = end,
            _ => self.living_player(what)?.spot = end,
        }
        Ok(Move {
            thing,
            to: end.at,
            into: (end.room != start.room).then_some(end.room),
        })
    }

    pub(super) fn pick_treasure(&mut self) -> Story {
        const WHAT: &str = "pick up treasure";
        let room = self.living_player(WHAT)?.spot.room;
        let Some(index) = self.lying_in(room).next() else {
            return cannot(WHAT, format!("there is none in {room}"));
        };
        let value = self.treasures[index].value;
        let wealth = sum(self.player()?.wealth, value, "wealth")?;
        Rc::make_mut(&mut self.treasures)[index].taken = true;
        let player = self.living_player(WHAT)?;
        player.wealth = wealth;
        Ok(format!(
            "the player picks up treasure#{}, worth {value}, and now has {}",
            index + 1,
            player.wealth
        ))
    }

    pub(super) fn fight(&mut self, args: Args<'_>) -> Story {
        const WHAT: &str = "fight";
        let target = args
            .0
            .first()
            .map(|_| pointer_argument(args, &[ThingKind::Monster, ThingKind::Room]))
            .transpose()?;
        let here = self.living_player(WHAT)?.spot.room;
        let index = match target.unwrap_or(here.into()) {
            Thing {
                kind: ThingKind::Monster,
                index,
            } => index as usize,
            room => match self.living_in(RoomId(room.index)).next() {
                Some(index) => index,
                None => return cannot(WHAT, format!("there is no living monster in {room}")),
            },
        };
        let (name, blow) = (
            Thing {
                kind: ThingKind::Monster,
                index: index as u32,
            },
            self.strength(self.player()?),
        );
        let mut monster = self.monsters[index];
        if monster.health == 0 {
            return cannot(WHAT, format!("{name} is dead already"));
        }
        if monster.spot.room != here {
            return cannot(
                WHAT,
                format!(
                    "{name} is in {}, and the player in {here}",
                    monster.spot.room
                ),
            );
        }
        monster.health = (monster.health - blow).max(0);
        Rc::make_mut(&mut self.monsters)[index] = monster;
        if monster.health == 0 {
            return Ok(format!("the player hits {name} for {blow} and kills it"));
        }
        let player = self.living_player(WHAT)?;
        player.health = (player.health - monster.strength).max(0);
        let fate = if player.health == 0 {
            "and kills the player".to_owned()
        } else {
            format!("({} left)", player.health)
        };
        Ok(format!(
            "the player hits {name} for {blow} ({} left); it hits back for {} {fate}",
            monster.health, monster.strength
        ))
    }

    pub(super) fn eat(&mut self) -> Story {
        let meal = self.rules.meal;
        let player = self.living_player("eat")?;
        if player.food == 0 {
            return cannot("eat", "there is no food left");
        }
        player.health = sum(player.health, meal, "health")?;
        player.food -= 1;
        Ok(format!(
            "the player eats: health {}, food {}",
            player.health, player.food
        ))
    }

    pub(super) fn use_tool(&mut self, name: Option<Text>) -> Story {
        const WHAT: &str = "use a tool";
        let owned = self.living_player(WHAT)?.tools.clone();
        let chosen = match &name {
            Some(name) => self.find_ware(name).filter(|id| owned.contains(id)),
            None => owned
                .into_iter()
                .min_by_key(|&id| Reverse(self.ware(id).strength)),
        };
        let Some(tool) = chosen else {
            return cannot(
                WHAT,
                format!(
                    "the player has no {}",
                    shorten(name.as_ref().map_or("tools", |name| name), 40)
                ),
            );
        };
        sum(
            self.player()?.own_strength,
            self.ware(tool).strength,
            "strength",
        )?;
        self.living_player(WHAT)?.in_use = Some(tool);
        Ok(format!(
            "the player takes up the {}: strength {}",
            self.ware(tool).name,
            self.strength(self.player()?)
        ))
    }

    pub(super) fn buy(&mut self, name: Option<Text>) -> Story {
        const WHAT: &str = "buy";
        let owned = self.living_player(WHAT)?.tools.clone();
        let rules = self.rules.clone();
        let is_food = |id: WareId| rules.shop[id.0].name.eq_ignore_ascii_case(FOOD);
        let id = match &name {
            Some(name) => self.find_ware(name).ok_or_else(|| {
                let advice = did_you_mean(name, rules.shop.iter().map(|ware| ware.name.as_str()));
                format!("the shop has no `{}`{advice}", shorten(name, 40))
            }),
            None => (0..rules.shop.len())
                .map(WareId)
                .filter(|id| !is_food(*id) && !owned.contains(id))
                .min_by_key(|&id| self.ware(id).price)
                .ok_or_else(|| "the player owns every tool".to_owned()),
        };
        let id = id.or_else(|why| cannot(WHAT, why))?;
        let (ware, player) = (&rules.shop[id.0], self.living_player(WHAT)?);
        if owned.contains(&id) {
            return cannot(WHAT, format!("the player owns the {} already", ware.name));
        }
        if ware.price > player.wealth {
            return cannot(
                WHAT,
                format!(
                    "the {} costs {}, and the player has {}",
                    ware.name, ware.price, player.wealth
                ),
            );
        }
        player.wealth -= ware.price;
        if is_food(id) {
            player.food += 1
        } else {
            player.tools.push(id)
        }
        Ok(format!(
            "the player buys the {} for {}, and has {} left",
            ware.name, ware.price, player.wealth
        ))
    }

    fn find_ware(&self, name: &str) -> Option<WareId> {
        self.rules
            .shop
            .iter()
            .position(|ware| ware.name.eq_ignore_ascii_case(name))
            .map(WareId)
    }

    fn living_player(&mut self, what: impl Display) -> Result<&mut Player, Setback> {
        self.player()?;
        self.player
            .as_mut()
            .filter(|player| player.health > 0)
            .map_or_else(|| cannot(what, "the player is dead"), Ok)
    }
}
