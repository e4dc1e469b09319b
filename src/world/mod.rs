//! The worlds that programs act on: state, actions, sensors and goals.
//! It knows no syntax and no screen.

mod any;
pub mod arena;
mod cell;
pub mod drone;
pub mod dungeon;
mod event;
mod files;
mod geometry;
mod goal;
pub mod grid;
mod mail;
mod named;
mod reading;
mod recipe;
mod record;
mod request;
mod scatter;
mod setup;
mod writing;

use std::time::Duration;

use serde::{Deserialize, Serialize};
use serde_json::Value as Json;

pub use self::any::{AnyWorld, Primitive};
pub use self::cell::{Board, Cell, Contents, Reach};
pub use self::event::Event;
pub use self::files::Files;
pub use self::geometry::{Point, Segment, crossing, tidy};
pub use self::goal::{Goal, Miss};
pub use self::mail::{Listening, Mail, Message, Partner, Peer, Sent, Taken};
use self::named::Named;
pub use self::reading::{Measure, Reading, SensorId, SensorMode, Unit};
pub use self::recipe::Draw;
pub use self::record::Record;
pub use self::request::Request;
pub use self::scatter::Piece;
pub use self::setup::{Setup, input_lines};
use crate::files::toml::{Parsed, Table};
use crate::value::{Step, Text, Thing, Value};
use crate::wording::shorten;

/// What can be asked of any world. Only some have a body in them, cells, messages or files.
pub trait World {
    fn kind(&self) -> WorldKind;

    /// What `--format json` prints, and what a goal is compared with.
    fn state(&self) -> Json;

    /// A state with every key in it, and one element in each list, to check a goal's keys against.
    fn state_shape(&self) -> Json;

    fn sensors(&self) -> Vec<Reading>;

    /// A rough count of the bytes that a checkpoint of it may keep alive.
    fn weight(&self) -> usize;

    /// Where the robot or the player is, and which way it faces.
    fn pose(&self) -> Option<Pose> {
        None
    }

    /// That of robot 1, which is the one that may be real.
    fn first_pose(&self) -> Option<Pose> {
        self.pose()
    }

    /// The other programs that act in it.
    fn partners(&self) -> &[Partner] {
        &[]
    }

    /// Chooses the robot that actions, sensors and changes mean from now on.
    fn act_as(&mut self, _robot: Peer) {}

    fn listening(&self, _robot: Peer) -> Listening {
        Listening::default()
    }

    /// Whose pose that is.
    fn actor(&self) -> Actor {
        Actor::Robot
    }

    /// How far from a goal's place something may be, unless the world file says.
    fn tolerance(&self) -> f64 {
        0.0
    }

    /// Whether anything could ever be at `place`.
    fn has_place(&self, _place: Point) -> bool {
        true
    }

    /// The board, if the world is made of cells.
    fn board(&self) -> Option<&dyn Board> {
        None
    }

    fn mail(&self) -> Option<Mail<'_>> {
        None
    }

    fn files(&self) -> Option<&Files> {
        None
    }

    fn files_mut(&mut self) -> Option<&mut Files> {
        None
    }

    /// What a pointer points to, in words.
    fn describe(&self, _thing: Thing) -> Option<String> {
        None
    }

    /// Whether a list in its state is full, so that later entries have been dropped.
    fn has_forgotten(&self) -> bool {
        false
    }

    /// What the user should know of how the world's file was read.
    fn notes(&self) -> &[String] {
        &[]
    }

    /// Takes on as much of a goal's `state` as a picture shows. False if it has no way to.
    fn assume(&mut self, _state: &Json) -> bool {
        false
    }

    fn intervene(&mut self, intervention: &Intervention) -> Result<(), Fault> {
        Err(intervention.not_here())
    }

    /// Forgets what a real robot's driver, and not the world file, now supplies.
    fn attach_robot(&mut self) {}

    /// Puts robot 1 where a real one says that it is, or as near as this world can tell.
    fn locate(&mut self, _pose: Pose) {}

    /// Takes the time that has really passed, in a world that has a clock and a real robot.
    fn set_clock(&mut self, _time: Duration) {}
}

/// How a program acts on a world.
/// The world is a value: a clone is a checkpoint, so whatever is large is shared.
pub trait Model: World + Clone + Default {
    /// What a built-in of a language asks of it.
    type Op: Copy;

    /// The keys of its file, besides those that all worlds have.
    const KEYS: &[&str];

    /// `files` starts with the world file, and gains any other that is read.
    fn read(table: Table<'_>, files: &mut Named<'_>) -> Parsed<Self>;

    /// An action that fails changes nothing.
    fn perform(&mut self, op: Self::Op, args: Args<'_>, log: &mut Report) -> OpResult;

    /// Whether a program could tell this world from `earlier`, now or later. If in doubt, it could.
    fn differs(&self, earlier: &Self) -> bool;
}

/// A world whose robot may be a real one, behind a driver.
pub trait Physical: Model {
    type Request;

    /// What to ask of the driver for `op`. `None` if `op` needs no robot.
    fn request(&self, op: Self::Op, args: Args<'_>) -> Result<Option<Self::Request>, Fault>;

    /// Follows the real robot, which answered `reply`, even where the model would have refused.
    fn reckon(
        &mut self,
        op: Self::Op,
        request: &Self::Request,
        reply: &Json,
        log: &mut Report,
    ) -> OpResult;

    /// Plays the driver's part.
    fn serve(&mut self, request: &Self::Request, log: &mut Report) -> Result<Json, Fault>;

    /// The requests that refresh the sensor panel, each with its reading's label.
    fn probes() -> Vec<(&'static str, Self::Request)>;
}

#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    Serialize,
    Deserialize,
    strum::Display,
    strum::IntoStaticStr,
    strum::VariantArray,
)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase")]
pub enum WorldKind {
    Grid,
    Arena,
    Drone,
    Dungeon,
}

/// The value of a primitive, if it has one.
pub type OpResult = Result<Option<Value>, Fault>;

/// Why the run cannot go on.
#[derive(Clone, Debug, PartialEq)]
pub struct Fault {
    pub message: String,
    /// The place in the world that was in the way.
    pub at: Option<Point>,
    /// What the robot ran into there, if that is the fault.
    pub barrier: Option<Barrier>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Barrier {
    Obstacle,
    Wall,
    Edge,
}

/// What a primitive has to tell, besides its value.
#[derive(Default)]
pub struct Report {
    /// The step that it belongs to.
    pub step: Step,
    pub events: Vec<Event>,
}

/// A primitive's arguments. The compiler has checked their number and types.
#[derive(Clone, Copy)]
pub struct Args<'a>(pub &'a [Value]);

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pose {
    pub at: Point,
    pub heading: u16,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Actor {
    Robot,
    Player,
}

/// What the user can do to a world from the debugger.
#[derive(Clone, Debug, PartialEq)]
pub enum Intervention {
    /// With no value, the sensor measures again.
    Hold(SensorId, Option<f64>),
    Message(Text),
    QuitGame,
}

impl Pose {
    /// Reads the protocol's form, in which a grid's heading may also be a point of the compass.
    pub fn from_json(json: &Json) -> Option<Pose> {
        let at = Point::from_json(&json["at"]).filter(|at| at.x.abs().max(at.y.abs()) <= 1e9)?;
        let compass = grid::Facing::deserialize(&json["heading"]).ok();
        let degrees = json["heading"]
            .as_f64()
            .or(compass.map(|it| 90.0 * f64::from(it as u8)))?;
        Some(Pose {
            at,
            heading: degrees.round().rem_euclid(360.0) as u16,
        })
    }

    pub fn to_json(self) -> Json {
        serde_json::json!({ "at": self.at.to_json(), "heading": self.heading })
    }
}

impl Fault {
    pub fn new(message: impl Into<String>) -> Fault {
        Fault {
            message: message.into(),
            at: None,
            barrier: None,
        }
    }

    pub fn at(place: impl Into<Point>, message: impl Into<String>) -> Fault {
        Fault {
            message: message.into(),
            at: Some(place.into()),
            barrier: None,
        }
    }

    fn bad_reply(expected: &str, reply: &Json) -> Fault {
        let reply = reply.to_string();
        Fault::new(format!(
            "the driver's `value` should be {expected}, but is {}",
            shorten(&reply, 60)
        ))
    }
}

impl Report {
    pub fn tell(&mut self, event: impl Into<Event>) {
        self.events.push(event.into());
    }

    /// An action that has no [`Event`] of its own.
    pub fn action(&mut self, text: String) {
        self.events.push(Event::Action(shorten(&text, 160).into()));
    }

    pub fn note(&mut self, text: impl Into<String>) {
        self.events.push(Event::Note(text.into().into()));
    }
}

impl Args<'_> {
    pub fn int(self, index: usize) -> i64 {
        if let Some(&Value::Int(number)) = self.0.get(index) {
            number
        } else {
            0
        }
    }

    pub fn float(self, index: usize) -> f64 {
        if let Some(&Value::Float(number)) = self.0.get(index) {
            number
        } else {
            0.0
        }
    }

    pub fn text(self, index: usize) -> Option<Text> {
        if let Some(Value::Str(text)) = self.0.get(index) {
            Some(text.clone())
        } else {
            None
        }
    }
}

impl Intervention {
    fn not_here(&self) -> Fault {
        Fault::new(match self {
            Intervention::Hold(..) => {
                "this world has no sensor that can be held; the arena and the drone do"
            }
            Intervention::Message(_) => "this world has no messages; the arena does",
            Intervention::QuitGame => "this world has no game to quit; the dungeon does",
        })
    }
}
