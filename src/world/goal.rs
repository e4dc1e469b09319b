//! What a world should look like when the program finishes, and how it falls short.

use serde_json::{Map, Value as Json};

use super::{AnyWorld, Point, geometry};
use crate::files::toml::{Item, Parsed, Table};
use crate::wording::shorten;

/// Keys whose value is a list of places, in any order.
const PLACE_LISTS: [&str; 3] = ["chips", "balloons", "objects"];
/// Readings are rounded to 0.001.
const EXACT: f64 = 0.0006;

#[derive(Clone, Debug)]
pub struct Goal {
    /// The keys of the world's state that must match.
    state: Map<String, Json>,
    output: Option<String>,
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
                None if item.key == "output" => goal.output = Some(item.scalar_text()?),
                None => return Err(item.unknown_key(keys(&shape).chain(["output", "tolerance"]))),
            }
        }
        Ok(Some(goal))
    }

    /// The goal of ending as another run did.
    /// `stated`, the world file's own goal, lends its tolerance.
    pub fn achieved(world: &AnyWorld, output: String, stated: Option<&Goal>) -> Goal {
        Goal {
            state: world.state().as_object().cloned().unwrap_or_default(),
            output: Some(output),
            tolerance: stated.map_or(Goal::empty(world).tolerance, |stated| stated.tolerance),
        }
    }

    fn empty(world: &AnyWorld) -> Goal {
        Goal {
            state: Map::new(),
            output: None,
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
                .and_then(|wanted| compare_text("the output", wanted, output)),
        );
        misses
    }

    /// Where the robot or the player should end.
    pub fn destination(&self) -> Option<Point> {
        ["robot", "player"]
            .into_iter()
            .find_map(|key| Point::from_json(self.state.get(key)?.get("at")?))
    }

    fn compare(&self, path: &str, wanted: &Json, got: &Json, misses: &mut Vec<Miss>) {
        let differs = || Miss::new(format!("{path} is {}, not {}", brief(got), brief(wanted)));
        match (wanted, got) {
            (Json::Array(_), Json::Array(_)) if PLACE_LISTS.contains(&path) => {
                misses.extend(self.compare_places(path, places(wanted), places(got)));
            }
            (Json::Array(_), Json::Array(_)) if path.ends_with(".at") => {
                if let (Some(wanted), Some(got)) = (Point::from_json(wanted), Point::from_json(got))
                    && wanted.distance(got) > self.tolerance
                {
                    let message =
                        format!("{} is at {got}, not {wanted}", path.trim_end_matches(".at"));
                    misses.push(Miss {
                        key: path.to_owned(),
                        absent: vec![wanted],
                        ..Miss::new(message)
                    });
                }
            }
            (Json::Array(wanted), Json::Array(got)) if wanted.len() == got.len() => {
                for (index, (wanted, got)) in wanted.iter().zip(got).enumerate() {
                    self.compare(&format!("{path}[{}]", index + 1), wanted, got, misses);
                }
            }
            (Json::Array(wanted), Json::Array(got)) => {
                misses.push(Miss::new(format!(
                    "{path} has {}, not {}",
                    got.len(),
                    wanted.len()
                )));
            }
            (Json::Object(wanted), Json::Object(_)) => {
                for (key, wanted) in wanted {
                    self.compare(&format!("{path}.{key}"), wanted, &got[key], misses);
                }
            }
            (Json::String(wanted), Json::String(got)) if path.starts_with("files.") => {
                misses.extend(compare_text(path, wanted, got));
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

    fn compare_places(&self, key: &str, wanted: Vec<Point>, got: Vec<Point>) -> Option<Miss> {
        let (absent, extra) = unmatched(wanted, got, self.tolerance);
        let list = |places: &[Point], what: &str| {
            let named: Vec<_> = places.iter().take(3).map(Point::to_string).collect();
            let more = if places.len() > 3 {
                format!(" and {} more", places.len() - 3)
            } else {
                String::new()
            };
            (!places.is_empty()).then(|| format!("{what} at {}{more}", named.join(" ")))
        };
        let parts: Vec<_> = [list(&absent, "missing"), list(&extra, "extra")]
            .into_iter()
            .flatten()
            .collect();
        (!parts.is_empty()).then(|| Miss {
            message: format!("{key} {}", parts.join(", ")),
            key: key.to_owned(),
            absent,
            extra,
        })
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

/// Pairs the places off, and returns those left over on each side.
fn unmatched(
    mut wanted: Vec<Point>,
    mut got: Vec<Point>,
    tolerance: f64,
) -> (Vec<Point>, Vec<Point>) {
    let order = |a: &Point, b: &Point| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y));
    wanted.sort_by(order);
    got.sort_by(order);
    if tolerance <= EXACT {
        // Thousands of balloons may share a cell, so exact places are paired by one merge.
        let (mut got, mut extra) = (got.into_iter().peekable(), Vec::new());
        wanted.retain(|place| {
            extra.extend(std::iter::from_fn(|| {
                got.next_if(|other| order(other, place).is_lt())
            }));
            got.next_if_eq(place).is_none()
        });
        extra.extend(got);
        return (wanted, extra);
    }
    let mut matching = Matching {
        wanted: &wanted,
        got: &got,
        tolerance,
        owner: vec![None; got.len()],
    };
    let absent =
        (0..wanted.len()).filter(|&index| !matching.claim(index, &mut vec![false; got.len()]));
    let absent = absent.map(|index| wanted[index]).collect();
    (
        absent,
        got.iter()
            .zip(&matching.owner)
            .filter(|(_, owner)| owner.is_none())
            .map(|(&place, _)| place)
            .collect(),
    )
}

/// One place may be near two of the goal's, so a first choice must be able to give way.
struct Matching<'a> {
    wanted: &'a [Point],
    got: &'a [Point],
    tolerance: f64,
    owner: Vec<Option<usize>>,
}

impl Matching<'_> {
    fn claim(&mut self, index: usize, tried: &mut [bool]) -> bool {
        let is_near = |&other: &usize| {
            !tried[other] && self.wanted[index].distance(self.got[other]) <= self.tolerance
        };
        let near: Vec<_> = (0..self.got.len()).filter(is_near).collect();
        for &other in &near {
            tried[other] = true;
        }
        let free = near
            .iter()
            .copied()
            .find(|&other| self.owner[other].is_none());
        let found = free.or_else(|| {
            near.into_iter()
                .find(|&other| self.owner[other].is_some_and(|rival| self.claim(rival, tried)))
        });
        found
            .inspect(|&other| self.owner[other] = Some(index))
            .is_some()
    }
}

/// White space at the end of a line, or of the text, does not count.
fn compare_text(what: &str, wanted: &str, got: &str) -> Option<Miss> {
    let (mut wanted, mut got) = (
        wanted.trim_end().lines().map(str::trim_end),
        got.trim_end().lines().map(str::trim_end),
    );
    let pairs = std::iter::from_fn(|| {
        Some((wanted.next(), got.next())).filter(|pair| *pair != (None, None))
    });
    let (line, (wanted, got)) = (1..).zip(pairs).find(|(_, (wanted, got))| wanted != got)?;
    let quoted = |text: Option<&str>| {
        text.map_or("nothing".to_owned(), |text| {
            format!("\"{}\"", shorten(text, 60))
        })
    };
    Some(Miss::new(format!(
        "line {line} of {what} is {}, not {}",
        quoted(got),
        quoted(wanted)
    )))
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
