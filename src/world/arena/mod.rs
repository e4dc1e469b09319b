//! A walled floor, and point robots that each have ten sensors, a gripper and a radio.

mod body;
mod file;
mod floor;
mod link;
mod radio;
mod scatter;
mod sensors;

use std::fmt;
use std::rc::Rc;

use serde_json::{Value as Json, json};

pub use self::body::{Body, Robot};
pub use self::floor::{Floor, Heading};
pub use self::link::Request;
use self::radio::received;
use super::record::Record;
use super::{
    Args, Barrier, Fault, Intervention, Listening, Mail, Message, Model, OpResult, Partner, Peer,
    Point, Pose, Reading, Report, Segment, SensorId, Sent, Taken, World, WorldKind, tidy,
};
use crate::files::toml::{Parsed, Table};
use crate::limits;
use crate::value::Value;
use crate::world::named::Named;

/// How near an object must be for the gripper, in mm.
const REACH: f64 = 50.0;
/// How far from a goal's place the robot or an object may be, in mm.
const TOLERANCE: f64 = 10.0;

#[derive(Clone)]
pub struct Arena {
    pub floor: Rc<Floor>,
    /// The robot that acts and senses.
    pub body: Body,
    /// The rest, in no order.
    others: Vec<Body>,
    partners: Rc<[Partner]>,
    pub objects: Rc<Vec<Point>>,
    sent: Record<Sent>,
    taken: Record<Taken>,
    /// Millimetres per TooEZ `move`.
    step: f64,
    /// Degrees per TooEZ `turn`.
    turn: i64,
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
            body: Body::new(Peer::FIRST, floor.centre(), Heading::NORTH),
            others: Vec::new(),
            partners: Rc::default(),
            floor: Rc::new(floor),
            objects: Rc::default(),
            sent: Record::default(),
            taken: Record::default(),
            step: 1.0,
            turn: 1,
        }
    }
}

impl Model for Arena {
    type Op = Op;

    const KEYS: &[&str] = &[
        "size", "step", "turn", "walls", "objects", "inbox", "robot", "sensors", "random",
        "robots", "master",
    ];

    fn read(table: Table<'_>, files: &mut Named<'_>) -> Parsed<Arena> {
        file::read(table, files)
    }

    fn perform(&mut self, op: Op, args: Args<'_>, log: &mut Report) -> OpResult {
        match op {
            Op::Step | Op::Move | Op::Grab if self.body.is_master() => {
                let verb = if op == Op::Grab { "grab" } else { "move" };
                return Err(Fault::new(format!(
                    "cannot {verb}: the master has no body in the arena"
                )));
            }
            Op::TurnLeft | Op::TurnRight | Op::Turn if self.body.is_master() => {
                if self.angle(op, args) != 0 {
                    log.note("turn: the master has no body, so nothing turns");
                }
            }
            Op::Step | Op::Move => self.drive(self.distance(op, args), log)?,
            Op::TurnLeft | Op::TurnRight | Op::Turn => self.rotate(self.angle(op, args), log),
            Op::Grab => self.grab(self.within_reach().is_some(), log),
            Op::Release => self.release(log),
            Op::Hold => self
                .body
                .sensors
                .hold(SensorId(args.int(0)), Some(args.float(1))),
            Op::Read | Op::Refresh => {
                let id = SensorId(args.int(0));
                if op == Op::Refresh {
                    self.body.sensors.hold(id, None);
                }
                return Ok(Some(Value::Float(self.read(id, log))));
            }
            Op::SendText | Op::SendPose => self.send(op, self.outgoing(op, args)?, log),
            Op::ReceiveText | Op::ReceiveNumber => {
                let message = self.take_message(op.sender(args), log);
                return Ok(Some(received(op, message, log)));
            }
        }
        Ok(None)
    }

    fn differs(&self, earlier: &Arena) -> bool {
        let differs = |body: &Body| {
            earlier
                .body_of(body.id)
                .is_none_or(|then| body.differs(then))
        };
        self.bodies().any(differs) || self.objects != earlier.objects
    }
}

impl World for Arena {
    fn kind(&self) -> WorldKind {
        WorldKind::Arena
    }

    fn state(&self) -> Json {
        let with_id = |body: &Body| {
            let mut fields = json!({ "id": body.id });
            fields
                .as_object_mut()?
                .append(body.robot.to_json().as_object_mut()?);
            Some(fields)
        };
        let others = self
            .robots()
            .into_iter()
            .filter(|body| body.id != Peer::FIRST);
        let sent = |sent: &Sent| json!({ "to": sent.to, "text": *sent.text, "from": sent.from });
        json!({
            "robot": self.first().robot.to_json(),
            "objects": self.objects.iter().map(|object| object.to_json()).collect::<Json>(),
            "sent": self.sent.items().iter().map(sent).collect::<Json>(),
            "robots": others.filter_map(with_id).collect::<Json>(),
        })
    }

    fn state_shape(&self) -> Json {
        json!({
            "robot": { "at": [0, 0], "heading": 0, "holding": false },
            "objects": [[0, 0]],
            "sent": [{ "to": 0, "text": "", "from": 0 }],
            "robots": [{ "id": 0, "at": [0, 0], "heading": 0, "holding": false }],
        })
    }

    fn sensors(&self) -> Vec<Reading> {
        self.readings()
    }

    fn weight(&self) -> usize {
        16 * self.objects.len()
            + size_of_val(&*self.others)
            + self.bodies().map(Body::weight).sum::<usize>()
    }

    fn has_place(&self, place: Point) -> bool {
        self.floor.holds(place)
    }

    fn pose(&self) -> Option<Pose> {
        self.body.pose()
    }

    fn first_pose(&self) -> Option<Pose> {
        self.first().pose()
    }

    fn partners(&self) -> &[Partner] {
        &self.partners
    }

    fn act_as(&mut self, id: Peer) {
        if let Some(body) = self.others.iter_mut().find(|body| body.id == id) {
            std::mem::swap(body, &mut self.body);
        }
    }

    fn listening(&self, id: Peer) -> Listening {
        self.body_of(id)
            .map(|body| body.listening)
            .unwrap_or_default()
    }

    fn intervene(&mut self, intervention: &Intervention) -> Result<(), Fault> {
        match intervention {
            Intervention::Hold(id, value) => self.body.sensors.pin(*id, *value),
            Intervention::Message(text) => {
                Rc::make_mut(&mut self.body.inbox)
                    .push_back(Message::given(Peer::MASTER, text.clone()));
            }
            Intervention::QuitGame => return Err(intervention.not_here()),
        }
        Ok(())
    }

    fn assume(&mut self, state: &Json) -> bool {
        self.first_mut().robot.assume(&state["robot"]);
        for wanted in state["robots"].as_array().into_iter().flatten() {
            if let Some(body) = self.bodies_mut().find(|body| wanted["id"] == body.id.0) {
                body.robot.assume(wanted);
            }
        }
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
            taken: &self.taken,
            waiting: &self.body.inbox,
            last_taken: self.body.last_taken.as_ref(),
        })
    }

    /// Messages now come from the driver. The inbox keeps only those that the user sends.
    fn attach_robot(&mut self) {
        self.first_mut().inbox = Rc::default();
    }

    fn locate(&mut self, pose: Pose) {
        let robot = &mut self.first_mut().robot;
        robot.at = pose.at;
        robot.heading = Heading::NORTH.turned(pose.heading.into());
    }
}

impl Arena {
    /// Those that have a place, by rising id.
    pub fn robots(&self) -> Vec<&Body> {
        let mut all: Vec<_> = self.bodies().filter(|body| !body.is_master()).collect();
        all.sort_by_key(|body| body.id);
        all
    }

    pub fn first(&self) -> &Body {
        self.body_of(Peer::FIRST).unwrap_or(&self.body)
    }

    fn first_mut(&mut self) -> &mut Body {
        let other = self.others.iter_mut().find(|body| body.id == Peer::FIRST);
        other.unwrap_or(&mut self.body)
    }

    fn bodies(&self) -> impl Iterator<Item = &Body> {
        std::iter::once(&self.body).chain(&self.others)
    }

    fn bodies_mut(&mut self) -> impl Iterator<Item = &mut Body> {
        std::iter::once(&mut self.body).chain(&mut self.others)
    }

    fn body_of(&self, id: Peer) -> Option<&Body> {
        self.bodies().find(|body| body.id == id)
    }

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
        let Robot { at, heading, .. } = self.body.robot;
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
        let from = self.body.robot.at;
        let to = self.body.robot.heading.advance(from, mm);
        self.body.robot.at = to;
        let single = |point: Point| [point.x as f32, point.y as f32];
        log.tell(Deed::Moved {
            from: single(from),
            to: single(to),
            mm: mm as f32,
        });
    }

    fn rotate(&mut self, degrees: i64, log: &mut Report) {
        self.body.robot.heading = self.body.robot.heading.turned(degrees);
        log.tell(Deed::Turned {
            degrees,
            to: self.body.robot.heading,
        });
    }

    fn within_reach(&self) -> Option<usize> {
        let distances = self
            .objects
            .iter()
            .map(|object| object.distance(self.body.robot.at))
            .enumerate();
        distances
            .filter(|&(_, distance)| distance < REACH + 0.0005)
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .map(|(index, _)| index)
    }

    fn grab(&mut self, found: bool, log: &mut Report) {
        if self.body.robot.holding {
            log.note("grab: the gripper holds an object already");
        } else if found {
            let at = self.within_reach().map_or(self.body.robot.at, |index| {
                Rc::make_mut(&mut self.objects).remove(index)
            });
            self.body.robot.holding = true;
            log.action(format!("grab the object at {at}"));
        } else {
            log.note(format!(
                "grab: there is no object within {REACH} mm of {}",
                self.body.robot.at
            ));
        }
    }

    fn release(&mut self, log: &mut Report) {
        if std::mem::take(&mut self.body.robot.holding) {
            Rc::make_mut(&mut self.objects).push(self.body.robot.at);
            log.action(format!("release the object at {}", self.body.robot.at));
        } else {
            log.note("release: the gripper is empty");
        }
    }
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
