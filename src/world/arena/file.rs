//! Reads an arena's world file.

use std::rc::Rc;

use super::floor::{Wall, snap};
use super::{Arena, Floor, Heading, Message, Peer};
use crate::files::toml::{Item, Parsed, Table};
use crate::limits::{DISTANCE, THINGS};
use crate::world::{Point, SensorId};

pub fn read(table: Table<'_>) -> Parsed<Arena> {
    let mut arena = Arena::default();
    let floor = Floor {
        size: table.or("size", arena.floor.size, size)?,
        walls: table.each("walls", THINGS, wall)?,
    };
    arena.step = table.or("step", arena.step, |item| item.number(0.001..=DISTANCE))?;
    arena.turn = table.or("turn", arena.turn, |item| item.int(1..=360))?;
    arena.objects = Rc::new(table.each("objects", THINGS, |item| place_on(&floor, item))?);
    arena.inbox = Rc::new(table.each("inbox", THINGS, message)?.into());

    let robot = &mut arena.robot;
    robot.at = floor.centre();
    if let Some(keys) = table.get("robot") {
        let keys = keys.table()?.allow(&["at", "heading"])?;
        robot.at = keys.or("at", robot.at, |item| place_on(&floor, item))?;
        robot.heading = Heading::NORTH.turned(keys.or("heading", 0, |item| item.int(0..=359))?);
    }
    robot.at = Point {
        x: snap(robot.at.x),
        y: snap(robot.at.y),
    };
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
        arena.sensors.script(SensorId(id), script(item)?);
    }
    arena.floor = Rc::new(floor);
    Ok(arena)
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
    Ok(Message {
        peer,
        text: keys.require("text")?.scalar_text()?.into(),
    })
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
