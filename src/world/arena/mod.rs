//! A walled floor, and a point robot with ten sensors, a gripper and a radio.

mod file;
mod floor;
mod link;
mod scatter;
mod sensors;

use std::collections::VecDeque;
use std::fmt;
use std::path::PathBuf;
use std::rc::Rc;

use serde_json::{Value as Json, json};

pub use self::floor::{Floor, Heading};
pub use self::link::Request;
use self::sensors::Sensors;
use super::record::Record;
use super::{
    Args, Barrier, Fault, Intervention, Mail, Message, Model, OpResult, Peer, Point, Pose, Reading,
    Report, Segment, SensorId, World, WorldKind, tidy,
};
use crate::files::toml::{Parsed, Table};
use crate::limits;
use crate::value::{Text, Value, parse_decimal};

/// How near an object must be for the gripper, in mm.
const REACH: f64 = 50.0;
/// How far from a goal's place the robot or an object may be, in mm.
const TOLERANCE: f64 = 10.0;

#[derive(Clone)]
pub struct Arena {
    pub floor: Rc<Floor>,
    pub robot: Robot,
    pub objects: Rc<Vec<Point>>,
    pub inbox: Rc<VecDeque<Message>>,
    pub sent: Record<Message>,
    sensors: Sensors,
    /// Millimetres per TooEZ `move`.
    step: f64,
    /// Degrees per TooEZ `turn`.
    turn: i64,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Robot {
    pub at: Point,
    pub heading: Heading,
    pub holding: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Op {
    /// Moves by the world's `step`.
    Step,
    Move,
    /// Turns by the world's `turn`.
    TurnLeft,
    TurnRight,
    Turn,
    Grab,
    Release,
    Read,
    Hold,
    /// Lets go of a value that the program holds, and reads.
    Refresh,
    SendText,
    SendPose,
    ReceiveText,
    ReceiveNumber,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Deed {
    /// Single precision keeps the event log small.
    Moved {
        from: [f32; 2],
        to: [f32; 2],
        mm: f32,
    },
    Turned {
        degrees: i64,
        to: Heading,
    },
}

impl Default for Arena {
    fn default() -> Arena {
        let floor = Floor {
            size: Point {
                x: 2000.0,
                y: 2000.0,
            },
            walls: Vec::new(),
        };
        Arena {
            robot: Robot {
                at: floor.centre(),
                heading: Heading::NORTH,
                holding: false,
            },
            floor: Rc::new(floor),
            objects: Rc::default(),
            inbox: Rc::default(),
            sent: Record::default(),
            sensors: Sensors::default(),
            step: 1.0,
            turn: 1,
        }
    }
}

impl Model for Arena {
    type Op = Op;

    const KEYS: &[&str] = &[
        "size", "step", "turn", "walls", "objects", "inbox", "robot", "sensors", "random",
    ];

    fn read(table: Table<'_>, _: &mut Vec<PathBuf>) -> Parsed<Arena> {
        file::read(table)
    }

    fn perform(&mut self, op: Op, args: Args<'_>, log: &mut Report) -> OpResult {
        match op {
            Op::Step | Op::Move => self.drive(self.distance(op, args), log)?,
            Op::TurnLeft | Op::TurnRight | Op::Turn => self.rotate(self.angle(op, args), log),
            Op::Grab => self.grab(self.within_reach().is_some(), log),
            Op::Release => self.release(log),
            Op::Hold => self
                .sensors
                .hold(SensorId(args.int(0)), Some(args.float(1))),
            Op::Read | Op::Refresh => {
                let id = SensorId(args.int(0));
                if op == Op::Refresh {
                    self.sensors.hold(id, None);
                }
                return Ok(Some(Value::Float(self.read(id, log))));
            }
            Op::SendText | Op::SendPose => self.send(self.outgoing(op, args)?, log),
            Op::ReceiveText | Op::ReceiveNumber => {
                let message = self.take_message(op.sender(args));
                return Ok(Some(received(op, message, log)));
            }
        }
        Ok(None)
    }

    fn differs(&self, earlier: &Arena) -> bool {
        self.robot != earlier.robot
            || self.sensors.differ(&earlier.sensors)
            || self.inbox.len() != earlier.inbox.len()
            || self.objects != earlier.objects
    }
}

impl World for Arena {
    fn kind(&self) -> WorldKind {
        WorldKind::Arena
    }

    fn state(&self) -> Json {
        let Robot {
            at,
            heading,
            holding,
        } = self.robot;
        json!({
            "robot": { "at": at.to_json(), "heading": heading.degrees(), "holding": holding },
            "objects": self.objects.iter().map(|object| object.to_json()).collect::<Json>(),
            "sent": self.sent.items().iter().map(|sent| json!({ "to": sent.peer, "text": *sent.text })).collect::<Json>(),
        })
    }

    fn state_shape(&self) -> Json {
        json!({
            "robot": { "at": [0, 0], "heading": 0, "holding": false },
            "objects": [[0, 0]],
            "sent": [{ "to": 0, "text": "" }],
        })
    }

    fn sensors(&self) -> Vec<Reading> {
        self.readings()
    }

    fn weight(&self) -> usize {
        16 * (self.objects.len() + self.inbox.len()) + self.sensors.weight()
    }

    fn has_place(&self, place: Point) -> bool {
        self.floor.holds(place)
    }

    fn pose(&self) -> Option<Pose> {
        Some(Pose {
            at: self.robot.at,
            heading: self.robot.heading.degrees(),
        })
    }

    fn intervene(&mut self, intervention: &Intervention) -> Result<(), Fault> {
        match intervention {
            Intervention::Hold(id, value) => self.sensors.pin(*id, *value),
            Intervention::Message(text) => {
                Rc::make_mut(&mut self.inbox).push_back(Message {
                    peer: Peer::MASTER,
                    text: text.clone(),
                });
            }
            Intervention::QuitGame => return Err(intervention.not_here()),
        }
        Ok(())
    }

    fn assume(&mut self, state: &Json) -> bool {
        let (robot, wanted) = (&mut self.robot, &state["robot"]);
        robot.at = Point::from_json(&wanted["at"]).unwrap_or(robot.at);
        robot.heading = wanted["heading"]
            .as_i64()
            .map_or(robot.heading, |it| Heading::NORTH.turned(it));
        robot.holding = wanted["holding"].as_bool().unwrap_or(robot.holding);
        if let Some(objects) = state["objects"].as_array() {
            self.objects = Rc::new(objects.iter().filter_map(Point::from_json).collect());
        }
        true
    }

    fn has_forgotten(&self) -> bool {
        self.sent.len() >= limits::RECORDS
    }

    fn tolerance(&self) -> f64 {
        TOLERANCE
    }

    fn mail(&self) -> Option<Mail<'_>> {
        Some(Mail {
            sent: &self.sent,
            waiting: &self.inbox,
        })
    }

    /// Messages now come from the driver. The inbox keeps only those that the user sends.
    fn attach_robot(&mut self) {
        self.inbox = Rc::default();
    }

    fn locate(&mut self, pose: Pose) {
        self.robot.at = pose.at;
        self.robot.heading = Heading::NORTH.turned(pose.heading.into());
    }
}

impl Arena {
    fn distance(&self, op: Op, args: Args<'_>) -> f64 {
        if op == Op::Step {
            self.step
        } else {
            args.int(0) as f64
        }
    }

    fn angle(&self, op: Op, args: Args<'_>) -> i64 {
        match op {
            Op::TurnLeft => -self.turn,
            Op::TurnRight => self.turn,
            _ => args.int(0),
        }
    }

    fn drive(&mut self, mm: f64, log: &mut Report) -> Result<(), Fault> {
        let Robot { at, heading, .. } = self.robot;
        let course = if mm < 0.0 {
            heading.turned(180)
        } else {
            heading
        };
        let free = self.floor.free_distance(at, course);
        // A reading is rounded, and a move by what was read must not fail.
        if mm.abs() > free + 0.0005 {
            let hit = at.along(course.direction(), free);
            let (barrier, what) = if self.floor.is_on_edge(hit) {
                (Barrier::Edge, "the edge of the arena")
            } else {
                (Barrier::Wall, "a wall")
            };
            let reason = format!("{what} is {} mm away, at {hit}", tidy(free));
            let message = format!("cannot move {mm} mm from {at}, heading {heading}: {reason}");
            return Err(Fault {
                barrier: Some(barrier),
                ..Fault::at(hit, message)
            });
        }
        self.travel(mm.clamp(-free, free), log);
        Ok(())
    }

    fn travel(&mut self, mm: f64, log: &mut Report) {
        let from = self.robot.at;
        let to = self.robot.heading.advance(from, mm);
        self.robot.at = to;
        let single = |point: Point| [point.x as f32, point.y as f32];
        log.tell(Deed::Moved {
            from: single(from),
            to: single(to),
            mm: mm as f32,
        });
    }

    fn rotate(&mut self, degrees: i64, log: &mut Report) {
        self.robot.heading = self.robot.heading.turned(degrees);
        log.tell(Deed::Turned {
            degrees,
            to: self.robot.heading,
        });
    }

    fn within_reach(&self) -> Option<usize> {
        let distances = self
            .objects
            .iter()
            .map(|object| object.distance(self.robot.at))
            .enumerate();
        distances
            .filter(|&(_, distance)| distance < REACH + 0.0005)
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .map(|(index, _)| index)
    }

    fn grab(&mut self, found: bool, log: &mut Report) {
        if self.robot.holding {
            log.note("grab: the gripper holds an object already");
        } else if found {
            let at = self.within_reach().map_or(self.robot.at, |index| {
                Rc::make_mut(&mut self.objects).remove(index)
            });
            self.robot.holding = true;
            log.action(format!("grab the object at {at}"));
        } else {
            log.note(format!(
                "grab: there is no object within {REACH} mm of {}",
                self.robot.at
            ));
        }
    }

    fn release(&mut self, log: &mut Report) {
        if std::mem::take(&mut self.robot.holding) {
            Rc::make_mut(&mut self.objects).push(self.robot.at);
            log.action(format!("release the object at {}", self.robot.at));
        } else {
            log.note("release: the gripper is empty");
        }
    }

    fn outgoing(&self, op: Op, args: Args<'_>) -> Result<Message, Fault> {
        if op == Op::SendPose {
            let Robot { at, heading, .. } = self.robot;
            let text = format!(
                "{} {} {}",
                at.x.round() + 0.0,
                at.y.round() + 0.0,
                heading.degrees()
            );
            return Ok(Message {
                peer: Peer(args.int(0)),
                text: text.into(),
            });
        }
        let text = args.text(0).unwrap_or_default();
        if text.len() > limits::MESSAGE_BYTES {
            return Err(Fault::new(format!(
                "a message holds at most {} bytes, not {}",
                limits::MESSAGE_BYTES,
                text.len()
            )));
        }
        Ok(Message {
            peer: Peer::MASTER,
            text,
        })
    }

    fn send(&mut self, message: Message, log: &mut Report) {
        log.action(format!("send \"{}\" to {}", message.text, message.peer));
        if self.sent.len() < limits::RECORDS {
            self.sent.append(&[message]);
        }
    }

    fn waiting(&self, sender: Option<Peer>) -> Option<usize> {
        self.inbox
            .iter()
            .position(|message| sender.is_none_or(|sender| sender == message.peer))
    }

    fn take_message(&mut self, sender: Option<Peer>) -> Option<Text> {
        let index = self.waiting(sender)?;
        Rc::make_mut(&mut self.inbox)
            .remove(index)
            .map(|message| message.text)
    }
}

/// What the program gets for a message, or for there being none.
fn received(op: Op, message: Option<Text>, log: &mut Report) -> Value {
    if let Some(text) = &message {
        log.action(format!("receive \"{text}\""));
    }
    if op == Op::ReceiveText {
        return Value::Str(message.unwrap_or_default());
    }
    let number = message.map_or(Some(0.0), |text| parse_decimal(text.trim()));
    if number.is_none() {
        log.note("the message is not a number, so it reads as 0.0");
    }
    Value::Float(number.unwrap_or(0.0))
}

impl Op {
    pub fn is_question(self) -> bool {
        matches!(self, Op::Read | Op::Refresh)
    }

    /// Whose message a receive wants, if not anybody's.
    fn sender(self, args: Args<'_>) -> Option<Peer> {
        (self == Op::ReceiveNumber).then(|| Peer(args.int(0)))
    }
}

impl Deed {
    pub(super) fn end_at(&mut self, pose: Pose) {
        match self {
            Deed::Moved { to, .. } => *to = [pose.at.x as f32, pose.at.y as f32],
            Deed::Turned { to, .. } => *to = Heading::NORTH.turned(pose.heading.into()),
        }
    }

    pub fn segment(self) -> Option<Segment> {
        let Deed::Moved { from, to, .. } = self else {
            return None;
        };
        Some(Segment {
            from: from.map(f64::from).into(),
            to: to.map(f64::from).into(),
            airborne: false,
        })
    }
}

impl fmt::Display for Deed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Deed::Moved { to, mm, .. } => {
                write!(f, "move {mm} mm to {}", Point::from(to.map(f64::from)))
            }
            Deed::Turned { degrees, to } => {
                let side = if degrees < 0 { "left" } else { "right" };
                write!(f, "turn {}° {side} to heading {to}", degrees.unsigned_abs())
            }
        }
    }
}
