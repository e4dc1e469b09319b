//! What a world should look like when the program finishes, and how it falls short.

mod places;
mod text;

use std::sync::Arc;

use serde_json::{Map, Value as Json};

use super::{AnyWorld, Point, geometry};
use crate::files::toml::{Item, Parsed, Table};
use crate::wording::{count, shorten};

/// Keys whose value is a list of places, in any order.
const PLACE_LISTS: [&str; 3] = ["chips", "balloons", "objects"];
/// Readings are rounded to 0.001.
const EXACT: f64 = 0.0006;

#[derive(Clone, Debug)]
pub struct Goal {
    /// The keys of the world's state that must match.
    state: Map<String, Json>,
    output: Option<Arc<str>>,
    /// Whether `state` is all that there may be, so that an extra file is a miss.
    is_whole: bool,
    /// How far from its place something may be.
    tolerance: f64,
}

/// One way in which a run differs from its goal.
#[derive(Clone, Debug, PartialEq)]
pub struct Miss {
    pub message: String,
    /// The state key of the places below.
    pub key: String,
    /// Where something should be and is not.
    pub absent: Vec<Point>,
    /// Where something is and should not be.
    pub extra: Vec<Point>,
}

impl Goal {
    pub(super) fn read(root: Table<'_>, world: &AnyWorld) -> Parsed<Option<Goal>> {
        let Some(table) = root.get("goal").map(Item::table).transpose()? else {
            return Ok(None);
        };
        let shape = world.state_shape();
        let mut goal = Goal::empty(world);
        if let Some(tolerance) = table.get("tolerance").or(root.get("tolerance")) {
            goal.tolerance = tolerance.number(0.0..=crate::limits::DISTANCE)? + EXACT;
        }
        for item in table.items().filter(|item| item.key != "tolerance") {
            match shape.get(item.key) {
                Some(shape) => {
                    _ = goal
                        .state
                        .insert(item.key.to_owned(), read_as(item, shape, world)?)
                }
                None if item.key == "output" => goal.output = Some(item.scalar_text()?.into()),
                None => return Err(item.unknown_key(keys(&shape).chain(["output", "tolerance"]))),
            }
        }
        if let Some(item) = table.get("robots") {
            goal.name_robots(item, &world.state()["robots"])?;
        }
        Ok(Some(goal))
    }

    /// Gives each of the goal's robots its id. One that has none is the robot at its place in the list.
    fn name_robots(&mut self, item: Item<'_>, present: &Json) -> Parsed<()> {
        let wanted = self.state.get_mut("robots").and_then(Json::as_array_mut);
        for (index, robot) in wanted.into_iter().flatten().enumerate() {
            let id = robot.get("id").unwrap_or(&present[index]["id"]).clone();
            if !present
                .as_array()
                .into_iter()
                .flatten()
                .any(|it| it["id"] == id)
            {
                return Err(item.mistake(
                    "`goal.robots` must name ids from `robots`; robot 1 is `goal.robot`",
                ));
            }
            robot["id"] = id;
        }
        Ok(())
    }

    /// The goal of ending as another run did.
    /// `stated`, the world file's own goal, lends its tolerance.
    pub fn achieved(world: &AnyWorld, output: String, stated: Option<&Goal>) -> Goal {
        Goal {
            state: world.state().as_object().cloned().unwrap_or_default(),
            output: Some(output.into()),
            is_whole: true,
            tolerance: stated.map_or(Goal::empty(world).tolerance, |stated| stated.tolerance),
        }
    }

    fn empty(world: &AnyWorld) -> Goal {
        Goal {
            state: Map::new(),
            output: None,
            is_whole: false,
            tolerance: world.tolerance() + EXACT,
        }
    }

    pub fn misses(&self, world: &AnyWorld, output: &str) -> Vec<Miss> {
        let mut misses = Vec::new();
        let state = world.state();
        for (key, wanted) in &self.state {
            self.compare(key, wanted, &state[key], &mut misses);
        }
        misses.extend(
            self.output
                .as_deref()
                .and_then(|wanted| text::compare_lines("the output", wanted, output))
                .map(Miss::new),
        );
        misses
    }

    /// `world` with all that the goal says of it made true, if that can be done.
    pub fn applied_to(&self, world: &AnyWorld) -> Option<AnyWorld> {
        let mut wanted = world.clone();
        (!self.state.is_empty() && wanted.assume(&self.state.clone().into())).then_some(wanted)
    }

    /// Its table in a world file.
    pub(super) fn to_json(&self) -> Json {
        let mut table = self.state.clone();
        table.extend(
            self.output
                .as_deref()
                .map(|output| ("output".to_owned(), output.into())),
        );
        if self.tolerance > EXACT {
            table.insert(
                "tolerance".to_owned(),
                geometry::number(self.tolerance - EXACT),
            );
        }
        table.into()
    }

    /// The length of the output that it wants, in bytes.
    pub fn output_length(&self) -> usize {
        self.output.as_deref().map_or(0, str::len)
    }

    /// Where the robot or the player should end.
    pub fn destination(&self) -> Option<Point> {
        ["robot", "player"]
            .into_iter()
            .find_map(|key| Point::from_json(self.state.get(key)?.get("at")?))
    }

    fn compare_files<'a>(
        &self,
        wanted: &'a Map<String, Json>,
        got: &'a Map<String, Json>,
    ) -> impl Iterator<Item = String> {
        let wrong = wanted.iter().filter_map(|(name, content)| {
            let what = format!("the file `{name}`");
            match got.get(name).and_then(Json::as_str) {
                Some(got) => text::compare_lines(&what, content.as_str()?, got),
                None => Some(format!("{what} is missing")),
            }
        });
        let extra = got
            .keys()
            .filter(|name| self.is_whole && !wanted.contains_key(*name));
        wrong.chain(extra.map(|name| format!("there is an extra file `{name}`")))
    }

    fn compare(&self, path: &str, wanted: &Json, got: &Json, misses: &mut Vec<Miss>) {
        let differs = || Miss::new(format!("{path} is {}, not {}", brief(got), brief(wanted)));
        match (wanted, got) {
            (Json::Array(_), Json::Array(_)) if PLACE_LISTS.contains(&path) => {
                misses.extend(places::compare(
                    path,
                    places(wanted),
                    places(got),
                    self.tolerance,
                ));
            }
            (Json::Array(_), Json::Array(_)) if path.ends_with(".at") => {
                if let (Some(wanted), Some(got)) = (Point::from_json(wanted), Point::from_json(got))
                    && wanted.distance(got) > self.tolerance
                {
                    let who = path.trim_end_matches(".at");
                    let article = if who.contains(' ') { "" } else { "the " };
                    let message = format!("{article}{who} is at {got}, not {wanted}");
                    misses.push(Miss {
                        key: path.to_owned(),
                        absent: vec![wanted],
                        ..Miss::new(message)
                    });
                }
            }
            // A goal may name only some of the robots.
            (Json::Array(wanted), Json::Array(got)) if path == "robots" => {
                for wanted in wanted {
                    let robot = got.iter().find(|it| it["id"] == wanted["id"]);
                    self.compare(
                        &format!("robot {}", wanted["id"]),
                        wanted,
                        robot.unwrap_or(&Json::Null),
                        misses,
                    );
                }
            }
            (Json::Array(wanted), Json::Array(got)) if wanted.len() == got.len() => {
                for (index, (wanted, got)) in wanted.iter().zip(got).enumerate() {
                    self.compare(&format!("{path}[{}]", index + 1), wanted, got, misses);
                }
            }
            (Json::Array(wanted), Json::Array(got)) => {
                misses.push(Miss::new(format!(
                    "`{path}` has {}, not {}",
                    count(got.len(), "item"),
                    wanted.len()
                )));
            }
            (Json::Object(wanted), Json::Object(got)) if path == "files" => {
                misses.extend(self.compare_files(wanted, got).map(Miss::new));
            }
            (Json::Object(wanted), Json::Object(_)) => {
                for (key, wanted) in wanted {
                    self.compare(&format!("{path}.{key}"), wanted, &got[key], misses);
                }
            }
            (Json::String(wanted), Json::String(got)) if path.ends_with(".text") => {
                misses.extend(text::compare(path, wanted, got).map(Miss::new));
            }
            _ => {
                let is_close = wanted
                    .as_f64()
                    .zip(got.as_f64())
                    .is_some_and(|(a, b)| (a - b).abs() <= EXACT);
                misses.extend((wanted != got && !is_close).then(differs));
            }
        }
    }
}

impl Miss {
    fn new(message: String) -> Miss {
        Miss {
            message,
            key: String::new(),
            absent: Vec::new(),
            extra: Vec::new(),
        }
    }
}

/// Reads `item`, which must have the form of `shape`.
fn read_as(item: Item<'_>, shape: &Json, world: &AnyWorld) -> Parsed<Json> {
    match shape {
        Json::Array(pair) if pair.len() == 2 => {
            let place = Point::from(item.numbers("a place: [x, y]")?);
            if world.has_place(place) {
                Ok(place.to_json())
            } else {
                Err(item.mistake(format!("nothing can be at {place} in this world")))
            }
        }
        Json::Array(example) => item
            .list(usize::MAX)?
            .map(|element| read_as(element, &example[0], world))
            .collect(),
        Json::Object(fields) => {
            let entries = item.table()?.items().map(|field| {
                let shape = fields
                    .get(field.key)
                    .or(fields.get("*"))
                    .ok_or_else(|| field.unknown_key(keys(shape)))?;
                Ok((field.key.to_owned(), read_as(field, shape, world)?))
            });
            entries.collect::<Parsed<_>>().map(Json::Object)
        }
        Json::String(_) if item.key == "facing" => {
            Ok(<&str>::from(item.choice::<super::grid::Facing>()?).into())
        }
        Json::String(_) => item.scalar_text().map(Json::from),
        Json::Bool(_) => item.boolean().map(Json::from),
        _ => item
            .as_number()
            .map(geometry::number)
            .ok_or_else(|| item.must_be("a number")),
    }
}

fn keys(shape: &Json) -> impl Iterator<Item = &str> + Clone {
    shape
        .as_object()
        .into_iter()
        .flat_map(|fields| fields.keys().map(String::as_str))
}

fn places(list: &Json) -> Vec<Point> {
    list.as_array()
        .into_iter()
        .flatten()
        .filter_map(Point::from_json)
        .collect()
}

fn brief(json: &Json) -> String {
    if json.is_null() {
        "missing".to_owned()
    } else {
        shorten(&json.to_string(), 60).into_owned()
    }
}
