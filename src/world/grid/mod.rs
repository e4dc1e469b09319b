//! The factory floor: a robot on a board of cells, with obstacles, chips and balloons.

mod action;
mod file;
mod reach;
mod route;
mod rules;
mod scatter;

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use serde::Deserialize;
use serde_json::{Value as Json, json};

pub use self::action::{Action, Deed, Facing, Gauge, Op, Request, Side, Turn, Verb, Way};
use super::{
    Args, Board, Cell, Contents, Fault, Model, OpResult, Physical, Point, Pose, Reading, Report,
    World, WorldKind,
};
use crate::files::toml::{Parsed, Table};
use crate::limits;
use crate::value::Value;
use crate::world::named::Named;

#[derive(Clone, PartialEq)]
pub struct Grid {
    pub robot: Robot,
    floor: Rc<Floor>,
    chips: Rc<BTreeSet<Cell>>,
    balloons: Rc<BTreeMap<Cell, i64>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Robot {
    pub at: Cell,
    pub facing: Facing,
    pub chips: i64,
    pub balloons: i64,
}

/// What never changes in a run.
#[derive(Clone, PartialEq, Eq)]
struct Floor {
    /// The bottom right cell.
    last: Cell,
    obstacles: Vec<bool>,
}

const SIDES: [(&str, Side); 4] = [
    ("free ahead", Side::Front),
    ("free left", Side::Left),
    ("free right", Side::Right),
    ("free behind", Side::Back),
];

impl Grid {
    fn is_free(&self, cell: Cell) -> bool {
        self.floor
            .index(cell)
            .is_some_and(|index| !self.floor.obstacles[index])
    }
}

impl Board for Grid {
    fn last_cell(&self) -> Cell {
        self.floor.last
    }

    fn contents(&self, cell: Cell) -> Option<Contents> {
        Some(Contents {
            obstacle: self.floor.obstacles[self.floor.index(cell)?],
            chip: self.chips.contains(&cell),
            balloons: self.balloons.get(&cell).copied().unwrap_or(0),
        })
    }
}

impl Floor {
    fn empty(last: Cell) -> Floor {
        Floor {
            last,
            obstacles: vec![false; last.x as usize * last.y as usize],
        }
    }

    fn index(&self, cell: Cell) -> Option<usize> {
        let on_board = (1..=self.last.x).contains(&cell.x) && (1..=self.last.y).contains(&cell.y);
        on_board.then(|| ((cell.y - 1) * self.last.x + cell.x - 1) as usize)
    }
}

impl Default for Grid {
    fn default() -> Grid {
        Grid {
            robot: Robot {
                at: Cell { x: 1, y: 1 },
                facing: Facing::North,
                chips: 64,
                balloons: 100,
            },
            floor: Rc::new(Floor::empty(Cell { x: 8, y: 8 })),
            chips: Rc::default(),
            balloons: Rc::default(),
        }
    }
}

impl Model for Grid {
    type Op = Op;

    const KEYS: &[&str] = &[
        "size",
        "map",
        "obstacles",
        "chips",
        "balloons",
        "robot",
        "random",
    ];

    fn read(table: Table<'_>, _: &mut Named<'_>) -> Parsed<Grid> {
        file::read(table)
    }

    fn perform(&mut self, op: Op, args: Args<'_>, log: &mut Report) -> OpResult {
        let own = self.robot.facing;
        Ok(match op {
            Op::Facing(facing) => Some(Value::Bool(own == facing)),
            Op::Blocked(side) => Some(Value::Bool(self.check(Way::Side(side).one_step()).is_err())),
            Op::CanStep(to) => Some(Value::Bool(self.check(Way::Compass(to).one_step()).is_ok())),
            Op::Read(gauge) => Some(Value::Int(self.gauge(gauge))),
            Op::Can(verb) => Some(Value::Bool(self.check(verb.with(args, own)).is_ok())),
            Op::Do(verb) => {
                self.attempt(verb.with(args, own), log)?;
                None
            }
            Op::Route => {
                self.attempt_route(&Side::list(args), log)?;
                None
            }
        })
    }

    fn differs(&self, earlier: &Grid) -> bool {
        self != earlier
    }
}

impl World for Grid {
    fn kind(&self) -> WorldKind {
        WorldKind::Grid
    }

    fn state(&self) -> Json {
        let Robot {
            at,
            facing,
            chips,
            balloons,
        } = self.robot;
        let each_balloon = self
            .balloons
            .iter()
            .flat_map(|(&cell, &count)| (0..count).map(move |_| cell));
        json!({
            "robot": { "at": at.to_json(), "facing": facing, "chips": chips, "balloons": balloons },
            "chips": self.chips.iter().copied().map(Cell::to_json).collect::<Json>(),
            "balloons": each_balloon.map(Cell::to_json).collect::<Json>(),
        })
    }

    fn state_shape(&self) -> Json {
        json!({
            "robot": { "at": [0, 0], "facing": "", "chips": 0, "balloons": 0 },
            "chips": [[0, 0]],
            "balloons": [[0, 0]],
        })
    }

    fn sensors(&self) -> Vec<Reading> {
        let robot = self.robot;
        let free = SIDES.map(|(label, side)| {
            let way = Way::Side(side).resolve(robot.facing);
            let cells = (1..).map(|steps| robot.at.towards(way, steps));
            Reading::count(
                label,
                cells.take_while(|&cell| self.is_free(cell)).count() as i64,
            )
        });
        let own = [
            Reading::text("at", robot.at),
            Reading::text("facing", robot.facing),
            Reading::count("chips", robot.chips),
            Reading::count("balloons", robot.balloons),
        ];
        own.into_iter().chain(free).collect()
    }

    fn weight(&self) -> usize {
        16 * self.chips.len() + 32 * self.balloons.len()
    }

    fn has_place(&self, place: Point) -> bool {
        Point::from(Cell::from(place)) == place && self.is_free(place.into())
    }

    fn pose(&self) -> Option<Pose> {
        Some(Pose {
            at: self.robot.at.into(),
            heading: self.robot.facing as u16 * 90,
        })
    }

    fn locate(&mut self, pose: Pose) {
        self.robot.at = Cell::new(pose.at.x.round() as i64, pose.at.y.round() as i64);
        self.robot.facing = Facing::nearest(pose.heading);
    }

    fn assume(&mut self, state: &Json) -> bool {
        let cells = |key| {
            Some(
                state
                    .get(key)?
                    .as_array()?
                    .iter()
                    .filter_map(Point::from_json)
                    .map(Cell::from),
            )
        };
        let (robot, wanted) = (&mut self.robot, &state["robot"]);
        robot.at = Point::from_json(&wanted["at"]).map_or(robot.at, Cell::from);
        robot.facing = Facing::deserialize(&wanted["facing"]).unwrap_or(robot.facing);
        if let Some(chips) = cells("chips") {
            self.chips = Rc::new(chips.collect());
        }
        if let Some(balloons) = cells("balloons") {
            self.balloons = Rc::default();
            balloons.for_each(|cell| self.add_balloons(cell, 1));
        }
        true
    }

    fn board(&self) -> Option<&dyn Board> {
        Some(self)
    }
}

impl Physical for Grid {
    type Request = Request;

    fn request(&self, op: Op, args: Args<'_>) -> Result<Option<Request>, Fault> {
        Ok(match op {
            Op::Do(verb) => {
                let action = verb.with(args, self.robot.facing);
                action
                    .check_count()
                    .map_err(|obstruction| self.explain(action, obstruction))?;
                if let Action::Grab { count } = action
                    && self.check(action).is_err()
                    && count
                        > limits::BALLOONS
                            - self.robot.balloons
                            - self.balloons.values().sum::<i64>()
                {
                    return Err(Fault::new(format!(
                        "a grid holds at most {} balloons",
                        limits::BALLOONS
                    )));
                }
                Some(Request::Do(action))
            }
            Op::Can(verb) => Some(verb.with(args, self.robot.facing))
                .filter(|it| it.check_count().is_ok())
                .map(|action| Request::Can { action }),
            Op::Route => Some(Request::Route {
                ways: Side::list(args),
            }),
            Op::Blocked(side) => Some(Request::Can {
                action: Way::Side(side).one_step(),
            }),
            Op::CanStep(to) => Some(Request::Can {
                action: Way::Compass(to).one_step(),
            }),
            // The picture has these, and a driver corrects it with a `pose`.
            Op::Facing(_) | Op::Read(Gauge::Columns | Gauge::X | Gauge::Y) => None,
            Op::Read(sensor) => Some(Request::Read { sensor }),
        })
    }

    fn reckon(&mut self, op: Op, request: &Request, reply: &Json, log: &mut Report) -> OpResult {
        match *request {
            Request::Can { .. } => reply
                .as_bool()
                .map(|can| Some(Value::Bool(can != matches!(op, Op::Blocked(_)))))
                .ok_or_else(|| Fault::bad_reply("true or false", reply)),
            Request::Read { .. } => reply
                .as_f64()
                .filter(|number| number.fract() == 0.0 && (0.0..1e15).contains(number))
                .map(|number| Some(Value::Int(number as i64)))
                .ok_or_else(|| Fault::bad_reply("a whole number that is not negative", reply)),
            Request::Route { ref ways } => {
                self.follow_route(ways, log);
                Ok(None)
            }
            Request::Do(action) => {
                self.apply(action, self.check(action).is_ok(), log);
                Ok(None)
            }
        }
    }

    fn serve(&mut self, request: &Request, log: &mut Report) -> Result<Json, Fault> {
        match *request {
            Request::Can { action } => Ok(self.check(action).is_ok().into()),
            Request::Read { sensor } => Ok(self.gauge(sensor).into()),
            Request::Route { ref ways } => self.attempt_route(ways, log).map(|()| Json::Null),
            Request::Do(action) => self.attempt(action, log).map(|()| Json::Null),
        }
    }

    fn probes() -> Vec<(&'static str, Request)> {
        SIDES
            .map(|(label, side)| {
                (
                    label,
                    Request::Can {
                        action: Way::Side(side).one_step(),
                    },
                )
            })
            .into()
    }
}

impl Cell {
    pub fn towards(self, facing: Facing, steps: i64) -> Cell {
        let (x, y) = (i64::from(self.x), i64::from(self.y));
        match facing {
            Facing::North => Cell::new(x, y.saturating_sub(steps)),
            Facing::East => Cell::new(x.saturating_add(steps), y),
            Facing::South => Cell::new(x, y.saturating_add(steps)),
            Facing::West => Cell::new(x.saturating_sub(steps), y),
        }
    }
}
