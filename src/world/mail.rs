//! The robots of a world, and the messages between them.

use std::collections::VecDeque;
use std::fmt;
use std::path::PathBuf;

use super::record::Record;
use crate::value::{Step, Text};

/// A robot, or the master.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize, serde::Deserialize,
)]
pub struct Peer(pub i64);

/// Another robot, or the master, that the world file gives a program.
#[derive(Clone)]
pub struct Partner {
    pub id: Peer,
    pub program: PathBuf,
}

/// Everyone's messages, and those that wait for one robot. All are oldest first.
#[derive(Clone, Copy)]
pub struct Mail<'a> {
    pub sent: &'a Record<Sent>,
    /// It is kept only where there are several robots.
    pub taken: &'a Record<Taken>,
    pub waiting: &'a VecDeque<Message>,
    pub last_taken: Option<&'a Message>,
}

/// A message in an inbox.
#[derive(Clone, Debug, PartialEq)]
pub struct Message {
    pub from: Peer,
    pub text: Text,
    /// `None` unless a program sent it.
    pub sent_at: Option<Step>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Sent {
    pub step: Step,
    pub from: Peer,
    pub to: Peer,
    /// It reaches every other robot too.
    pub is_broadcast: bool,
    pub text: Text,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Taken {
    pub step: Step,
    pub by: Peer,
    pub message: Message,
}

/// What a robot has done with its inbox.
#[derive(Clone, Copy, Default)]
pub struct Listening {
    /// How often it has counted its messages, or tried to take one.
    pub looks: u64,
    pub takes: u64,
    /// Whose message it last looked for, if not anybody's.
    pub wants: Option<Peer>,
}

impl Peer {
    pub const MASTER: Peer = Peer(0);
    /// The robot of the program that was opened.
    pub const FIRST: Peer = Peer(1);
}

impl Sent {
    pub fn reaches(&self, robot: Peer) -> bool {
        if self.is_broadcast {
            robot != self.from
        } else {
            robot == self.to
        }
    }
}

impl Message {
    /// One that the world file or the user gives.
    pub(super) fn given(from: Peer, text: Text) -> Message {
        Message {
            from,
            text,
            sent_at: None,
        }
    }
}

impl fmt::Display for Peer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if *self == Peer::MASTER {
            f.write_str("the master")
        } else {
            write!(f, "robot {}", self.0)
        }
    }
}
