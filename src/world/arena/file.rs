//! Reads an arena's world file.

use std::rc::Rc;

use super::floor::{Wall, snap};
use super::{Arena, Body, Floor, Heading, Message, Peer};
use crate::files::toml::{Item, Parsed, Table};
use crate::limits::{DISTANCE, ROBOTS, THINGS};
use crate::world::named::Named;
use crate::world::{Partner, Point, SensorId};

pub fn read(table: Table<'_>, files: &mut Named<'_>) -> Parsed<Arena> {
    let mut arena = Arena::default();
    let floor = Floor {
        size: table.or("size", arena.floor.size, size)?,
        walls: table.each("walls", THINGS, wall)?,
    };
    arena.step = table.or("step", arena.step, |item| item.number(0.001..=DISTANCE))?;
    arena.turn = table.or("turn", arena.turn, |item| item.int(1..=360))?;
    arena.objects = Rc::new(table.each("objects", THINGS, |item| place_on(&floor, item))?);
    arena.body.inbox = Rc::new(table.each("inbox", THINGS, message)?.into());

    let robot = &mut arena.body.robot;
    robot.at = floor.centre();
    if let Some(keys) = table.get("robot") {
        let keys = keys.table()?.allow(&["at", "heading"])?;
        robot.at = keys.or("at", robot.at, |item| place_on(&floor, item))?;
        robot.heading = Heading::NORTH.turned(keys.or("heading", 0, |item| item.int(0..=359))?);
    }
    robot.at = snapped(robot.at);
    if let Some(walls) = table
        .get("walls")
        .filter(|_| floor.walls.iter().any(|wall| wall.encloses(robot.at)))
    {
        return Err(walls.mistake(format!(
            "the robot starts at {}, inside a wall; set `robot.at`",
            robot.at
        )));
    }
    for item in table
        .get("sensors")
        .map(Item::table)
        .transpose()?
        .into_iter()
        .flat_map(Table::items)
    {
        let id = item
            .key
            .parse()
            .map_err(|_| item.mistake(format!("`{}` is not a sensor's number", item.key)))?;
        arena.body.sensors.script(SensorId(id), script(item)?);
    }
    arena.floor = Rc::new(floor);
    read_partners(table, &mut arena, files)?;
    Ok(arena)
}

fn read_partners(table: Table<'_>, arena: &mut Arena, files: &mut Named<'_>) -> Parsed<()> {
    let mut partners = Vec::new();
    if let Some(item) = table.get("master") {
        partners.push(Partner {
            id: Peer::MASTER,
            program: files.add(item)?,
        });
        arena
            .others
            .push(Body::new(Peer::MASTER, Point::default(), Heading::NORTH));
    }
    let entries = table.each("robots", usize::MAX, Ok)?;
    if let Some(extra) = entries.get(ROBOTS - 1) {
        return Err(extra.mistake(format!(
            "an arena holds at most {ROBOTS} robots, counting robot 1"
        )));
    }
    for entry in entries {
        let keys = entry.table()?.allow(&["id", "program", "at", "heading"])?;
        let number = keys.require("id")?;
        let id = Peer(number.int(0..=i32::MAX.into())?);
        let is_taken = match id {
            Peer::MASTER => {
                Some("0 is the master; give it a program with `master = \"...\"`".to_owned())
            }
            Peer::FIRST => {
                Some("robot 1 is the program that was opened; number the others from 2".to_owned())
            }
            _ => arena
                .body_of(id)
                .map(|_| format!("there is a {id} already")),
        };
        if let Some(why) = is_taken {
            return Err(number.mistake(why));
        }
        let at = snapped(keys.or("at", arena.floor.centre(), |item| {
            place_on(&arena.floor, item)
        })?);
        if arena.floor.walls.iter().any(|wall| wall.encloses(at)) {
            return Err(number.mistake(format!(
                "{id} starts at {at}, inside a wall; give it an `at`"
            )));
        }
        let heading = Heading::NORTH.turned(keys.or("heading", 0, |item| item.int(0..=359))?);
        partners.push(Partner {
            id,
            program: files.add(keys.require("program")?)?,
        });
        arena.others.push(Body::new(id, at, heading));
    }
    arena.partners = partners.into();
    Ok(())
}

fn snapped(place: Point) -> Point {
    Point {
        x: snap(place.x),
        y: snap(place.y),
    }
}

fn size(item: Item<'_>) -> Parsed<Point> {
    let shape = format!("[width, height], each from 1 to {DISTANCE} mm");
    let sides = item.numbers(&shape)?;
    if sides.iter().all(|side| (1.0..=DISTANCE).contains(side)) {
        Ok(sides.into())
    } else {
        Err(item.must_be(shape))
    }
}

fn wall(item: Item<'_>) -> Parsed<Wall> {
    let numbers @ [x, y, width, height] =
        item.numbers("a list of rectangles: [[x, y, width, height], ...]")?;
    if width.min(height) < 0.001 || numbers.iter().any(|number| number.abs() > DISTANCE) {
        return Err(item.mistake(format!(
            "a wall's width and height must be above 0, and no number above {DISTANCE}"
        )));
    }
    Ok(Wall {
        north_west: Point { x, y },
        south_east: Point {
            x: x + width,
            y: y + height,
        },
    })
}

fn place_on(floor: &Floor, item: Item<'_>) -> Parsed<Point> {
    let shape = if item.key == "at" {
        "a place: [x, y]"
    } else {
        "a list of places: [[x, y], ...]"
    };
    let place = Point::from(item.numbers(shape)?);
    if !floor.holds(place) {
        return Err(item.mistake(format!(
            "{place} is outside the arena, which runs from (0,0) to {}",
            floor.size
        )));
    }
    if floor.walls.iter().any(|wall| wall.encloses(place)) {
        return Err(item.mistake(format!("{place} is inside a wall")));
    }
    Ok(place)
}

fn message(item: Item<'_>) -> Parsed<Message> {
    let keys = item.table()?.allow(&["from", "text"])?;
    let peer = keys.or("from", Peer::MASTER, |from| {
        from.int(0..=i32::MAX.into()).map(Peer)
    })?;
    Ok(Message::given(
        peer,
        keys.require("text")?.scalar_text()?.into(),
    ))
}

fn script(item: Item<'_>) -> Parsed<Vec<f64>> {
    let listed = || {
        item.list(usize::MAX)
            .ok()?
            .map(Item::as_number)
            .collect::<Option<Vec<_>>>()
    };
    let values = item
        .as_number()
        .map(|fixed| vec![fixed])
        .or_else(listed)
        .filter(|values| !values.is_empty());
    values.ok_or_else(|| {
        item.mistake(format!(
            "sensor {} must be a number, or a list of at least one",
            item.key
        ))
    })
}
