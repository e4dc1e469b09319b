//! What each robot in an arena has of its own.

use std::collections::VecDeque;
use std::rc::Rc;

use serde_json::{Value as Json, json};

use super::Heading;
use super::sensors::Sensors;
use crate::world::{Listening, Message, Peer, Point, Pose};

#[derive(Clone)]
pub struct Body {
    pub id: Peer,
    /// The master's means nothing.
    pub robot: Robot,
    pub(super) inbox: Rc<VecDeque<Message>>,
    pub(super) sensors: Sensors,
    pub(super) listening: Listening,
    pub(super) last_taken: Option<Message>,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Robot {
    pub at: Point,
    pub heading: Heading,
    pub holding: bool,
}

impl Body {
    pub(super) fn new(id: Peer, at: Point, heading: Heading) -> Body {
        Body {
            id,
            robot: Robot {
                at,
                heading,
                holding: false,
            },
            inbox: Rc::default(),
            sensors: Sensors::default(),
            listening: Listening::default(),
            last_taken: None,
        }
    }

    /// The master has a radio, and nothing else.
    pub fn is_master(&self) -> bool {
        self.id == Peer::MASTER
    }

    pub(super) fn pose(&self) -> Option<Pose> {
        let Robot { at, heading, .. } = self.robot;
        (!self.is_master()).then_some(Pose {
            at,
            heading: heading.degrees(),
        })
    }

    /// An inbox that its robot has not looked into since `earlier` makes no difference to it.
    pub(super) fn differs(&self, earlier: &Body) -> bool {
        let is_same =
            |(now, then): (&Message, &Message)| now.from == then.from && now.text == then.text;
        let has_same_mail = || {
            Rc::ptr_eq(&self.inbox, &earlier.inbox)
                || self.inbox.len() == earlier.inbox.len()
                    && self.inbox.iter().zip(earlier.inbox.iter()).all(is_same)
        };
        self.robot != earlier.robot
            || self.sensors.differ(&earlier.sensors)
            || self.listening.looks != earlier.listening.looks && !has_same_mail()
    }

    pub(super) fn weight(&self) -> usize {
        size_of::<Message>() * self.inbox.len() + self.sensors.weight()
    }

    pub(super) fn note_look(&mut self, wants: Option<Peer>) {
        self.listening.looks += 1;
        self.listening.wants = wants;
    }
}

impl Robot {
    pub(super) fn to_json(self) -> Json {
        json!({ "at": self.at.to_json(), "heading": self.heading.degrees(), "holding": self.holding })
    }

    /// Takes on whatever `wanted` says of it.
    pub(super) fn assume(&mut self, wanted: &Json) {
        self.at = Point::from_json(&wanted["at"]).unwrap_or(self.at);
        self.heading = wanted["heading"]
            .as_i64()
            .map_or(self.heading, |it| Heading::NORTH.turned(it));
        self.holding = wanted["holding"].as_bool().unwrap_or(self.holding);
    }
}
