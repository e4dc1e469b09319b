//! A flight that the program observes: four sensors, a clock, a camera, a link to base, and files.

mod flight;
mod gauge;
mod link;
mod log;

use std::rc::Rc;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use serde_json::{Value as Json, json};
use strum::VariantArray;

pub use self::flight::Flight;
pub use self::gauge::Gauge;
use self::link::Live;
use self::log::Chosen;
#[cfg(any(test, feature = "fuzzing"))]
pub use self::log::parse as parse_log;
use super::geometry::number;
use super::named::Named;
use super::record::Record;
use super::{
    Args, Fault, Files, Intervention, Measure, Model, OpResult, Reading, Report, SensorId,
    SensorMode, Unit, World, WorldKind, tidy,
};
use crate::files::toml::{Item, Parsed, Table};
use crate::limits;
use crate::value::{Step, Type, Value};

#[derive(Clone)]
pub struct Drone {
    flight: Rc<Flight>,
    /// `None` unless a real drone is attached.
    live: Option<Live>,
    pub camera: bool,
    pub connected: bool,
    pub pictures: Record<Picture>,
    /// When the camera or the link was switched, for the plot.
    pub switches: Record<Switch>,
    pub files: Files,
    start_time: i64,
    tick: f64,
    base_reachable: bool,
    calls: u64,
    /// The time at which the program last read the clock.
    clock_read: Option<f64>,
    held: [Option<i64>; 4],
    last_read: [Option<Step>; 4],
}

#[derive(Clone, Copy, PartialEq)]
pub struct Picture {
    pub t: f64,
    pub altitude: i64,
}

/// The state of the camera and the link, from time `t` on.
#[derive(Clone, Copy, PartialEq)]
pub struct Switch {
    pub t: f64,
    pub camera: bool,
    pub connected: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Op {
    Ask(Request),
    /// The clock, as text.
    Date,
    WriteFile,
    ReadFile(Type),
}

/// The ten primitives. Each takes one tick.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "op", rename_all = "snake_case")]
pub enum Request {
    Read { sensor: Gauge },
    Time,
    Camera { on: bool },
    CameraActive,
    Picture,
    Connect,
}

/// What a primitive finds out, from the model or from a real drone.
#[derive(Clone, Copy)]
enum Answer {
    Nothing,
    Number(i64),
    Truth(bool),
}

impl Drone {
    /// Seconds since the start.
    pub fn time(&self) -> f64 {
        self.live
            .as_ref()
            .map_or(self.calls as f64 * self.tick, |live| live.time)
    }

    pub fn reading(&self, gauge: Gauge) -> i64 {
        self.held[gauge as usize].unwrap_or_else(|| match &self.live {
            Some(live) => live.latest[gauge as usize].unwrap_or(0),
            None => self.flight.at(self.time(), gauge).round() as i64,
        })
    }

    fn timestamp(&self) -> i64 {
        self.start_time.saturating_add(tidy(self.time()) as i64)
    }

    fn answer(&self, request: Request) -> Answer {
        match request {
            Request::Read { sensor } => Answer::Number(self.reading(sensor)),
            Request::Time => Answer::Number(self.timestamp()),
            Request::Camera { .. } => Answer::Nothing,
            Request::CameraActive => Answer::Truth(self.camera),
            Request::Picture if self.camera => Answer::Number(self.reading(Gauge::Altitude)),
            Request::Picture => Answer::Truth(false),
            Request::Connect => Answer::Truth(self.base_reachable),
        }
    }

    /// Acts at the present time, then lets the clock advance.
    fn accept(&mut self, op: Op, answer: Answer, log: &mut Report) -> Option<Value> {
        let t = tidy(self.time());
        self.calls += 1;
        let before = (self.camera, self.connected);
        let mut tell = |what: &str| log.action(format!("{what} at {t} s"));
        match (op, answer) {
            (Op::Ask(Request::Read { sensor }), _) => {
                self.last_read[sensor as usize] = Some(log.step)
            }
            (Op::Ask(Request::Time) | Op::Date, _) => self.clock_read = Some(t),
            (Op::Ask(Request::Camera { on }), _) => {
                self.camera = on;
                tell(if on { "camera on" } else { "camera off" });
            }
            (Op::Ask(Request::Picture), Answer::Number(altitude)) => {
                if self.pictures.len() < limits::RECORDS {
                    self.pictures.append(&[Picture { t, altitude }]);
                }
                tell(&format!("picture from {altitude} m"));
                return Some(Value::Bool(true));
            }
            (Op::Ask(Request::Picture), _) => {
                log.note("take_picture: the camera is off, so there is no picture")
            }
            (Op::Ask(Request::Connect), Answer::Truth(true)) => {
                self.connected = true;
                tell("connect to base");
            }
            (Op::Ask(Request::Connect), _) => {
                self.connected = false;
                log.note("connect_base: the base is out of reach");
            }
            _ => {}
        }
        if before != (self.camera, self.connected) && self.switches.len() < limits::RECORDS {
            self.switches.append(&[Switch {
                t,
                camera: self.camera,
                connected: self.connected,
            }]);
        }
        match answer {
            Answer::Nothing => None,
            Answer::Number(seconds) if op == Op::Date => Some(Value::text(date(seconds))),
            Answer::Number(number) => Some(Value::Int(number)),
            Answer::Truth(truth) => Some(Value::Bool(truth)),
        }
    }
}

fn read_flight(table: Table<'_>, files: &mut Named<'_>) -> Parsed<Flight> {
    let Some(item) = table.get("flight").filter(|item| item.text().is_ok()) else {
        return match table.get("columns") {
            Some(columns) => {
                Err(columns
                    .mistake("`columns` is for a log; name one, as in `flight = \"log.csv\"`"))
            }
            None => table.or("flight", Flight::default(), Flight::read),
        };
    };
    let chosen = table.or("columns", Chosen::default(), Chosen::read)?;
    log::read(files.shelf, &files.add(item)?, &chosen)
        .map_err(|error| item.mistake(format!("in the flight log {error}")))
}

fn date(seconds: i64) -> String {
    jiff::Timestamp::from_second(seconds)
        .map_or_else(|_| seconds.to_string(), |time| time.to_string())
}

impl Default for Drone {
    fn default() -> Drone {
        Drone {
            flight: Rc::default(),
            live: None,
            camera: false,
            connected: false,
            pictures: Record::default(),
            switches: Record::default(),
            files: Files::default(),
            start_time: 1_600_000_000,
            tick: 1.0,
            base_reachable: true,
            calls: 0,
            clock_read: None,
            held: [None; 4],
            last_read: [None; 4],
        }
    }
}

impl Model for Drone {
    type Op = Op;

    const KEYS: &[&str] = &[
        "start_time",
        "tick",
        "base_reachable",
        "flight",
        "columns",
        "files",
    ];

    fn read(table: Table<'_>, files: &mut Named<'_>) -> Parsed<Drone> {
        let mut drone = Drone::default();
        drone.start_time = table.or("start_time", drone.start_time, |item| {
            item.int(0..=200_000_000_000)
        })?;
        drone.tick = table.or("tick", drone.tick, |item| item.number(0.0..=86_400.0))?;
        drone.base_reachable = table.or("base_reachable", drone.base_reachable, Item::boolean)?;
        drone.flight = Rc::new(read_flight(table, files)?);
        for file in table
            .get("files")
            .map(Item::table)
            .transpose()?
            .into_iter()
            .flat_map(Table::items)
        {
            if file.table().is_ok() {
                return Err(file.mistake(format!(
                    "put a file name that has a dot in quotes: \"{}.txt\"",
                    file.key
                )));
            }
            drone
                .files
                .put(file.key, file.text()?)
                .map_err(|fault| file.mistake(fault.message))?;
        }
        Ok(drone)
    }

    fn perform(&mut self, op: Op, args: Args<'_>, log: &mut Report) -> OpResult {
        let text = |index| args.text(index).unwrap_or_default();
        match op {
            Op::Ask(request) => Ok(self.accept(op, self.answer(request), log)),
            Op::Date => Ok(self.accept(op, self.answer(Request::Time), log)),
            Op::WriteFile => self
                .files
                .write_line(&text(0), &text(1), log)
                .map(|()| None),
            Op::ReadFile(ty) => self.files.read_line(&text(0), ty, log).map(Some),
        }
    }

    /// Once the flight is over, the time matters only to a program that reads the clock.
    fn differs(&self, earlier: &Drone) -> bool {
        let seen = |drone: &Drone| {
            (
                drone.time().min(drone.flight.duration()),
                drone.clock_read,
                drone.camera,
                drone.connected,
                drone.held,
            )
        };
        // With a tick too short to show in the clock's reading, the reading alone would seem to
        // stand still.
        let clock_is_watched =
            self.clock_read.is_some_and(|t| t >= tidy(earlier.time())) && self.tick > 0.0;
        seen(self) != seen(earlier) || clock_is_watched || self.files.differ(&earlier.files)
    }
}

impl World for Drone {
    fn kind(&self) -> WorldKind {
        WorldKind::Drone
    }

    fn state(&self) -> Json {
        let picture =
            |picture: &Picture| json!({ "t": number(picture.t), "altitude": picture.altitude });
        json!({
            "time": number(self.time()),
            "camera": self.camera,
            "connected": self.connected,
            "pictures": self.pictures.items().iter().map(picture).collect::<Json>(),
            "files": self.files.names().map(|name| (name, self.files.text(name))).collect::<Json>(),
        })
    }

    fn state_shape(&self) -> Json {
        json!({
            "time": 0,
            "camera": false,
            "connected": false,
            "pictures": [{ "t": 0, "altitude": 0 }],
            "files": { "*": "" },
        })
    }

    fn sensors(&self) -> Vec<Reading> {
        let gauges = Gauge::VARIANTS.iter().map(|&gauge| Reading {
            id: Some(SensorId(gauge as i64)),
            label: gauge.into(),
            value: Measure::Whole(self.reading(gauge), gauge.unit()),
            mode: if self.held[gauge as usize].is_some() {
                SensorMode::Held
            } else {
                SensorMode::Measured
            },
            last_read: self.last_read[gauge as usize],
        });
        let rest = [
            Reading::new("time", Measure::Decimal(tidy(self.time()), Unit::Seconds)),
            Reading::text("camera", if self.camera { "on" } else { "off" }),
            Reading::text("link", if self.connected { "up" } else { "down" }),
            Reading::count("pictures", self.pictures.len() as i64),
        ];
        gauges.chain(rest).collect()
    }

    fn notes(&self) -> &[String] {
        &self.flight.notes
    }

    fn has_forgotten(&self) -> bool {
        self.pictures.len() >= limits::RECORDS
    }

    fn weight(&self) -> usize {
        self.files.weight()
    }

    fn intervene(&mut self, intervention: &Intervention) -> Result<(), Fault> {
        let Intervention::Hold(id, value) = *intervention else {
            return Err(intervention.not_here());
        };
        let held = usize::try_from(id.0)
            .ok()
            .and_then(|index| self.held.get_mut(index));
        *held.ok_or_else(|| Fault::new("the drone's sensors are 0 to 3"))? =
            value.map(|value| value.round() as i64);
        Ok(())
    }

    fn attach_robot(&mut self) {
        self.live = Some(Live::default());
    }

    fn set_clock(&mut self, time: Duration) {
        if let Some(live) = &mut self.live {
            live.time = (time.as_secs_f64() * 10.0).round() / 10.0;
        }
    }

    fn files(&self) -> Option<&Files> {
        Some(&self.files)
    }

    fn files_mut(&mut self) -> Option<&mut Files> {
        Some(&mut self.files)
    }
}

impl Op {
    pub fn is_question(self) -> bool {
        matches!(
            self,
            Op::Ask(Request::Read { .. } | Request::Time | Request::CameraActive) | Op::Date
        )
    }
}
