//! Messages between a robot and its peers.

use std::collections::VecDeque;
use std::fmt;

use super::record::Record;
use crate::value::Text;

/// A robot's messages, oldest first.
#[derive(Clone, Copy)]
pub struct Mail<'a> {
    pub sent: &'a Record<Message>,
    pub waiting: &'a VecDeque<Message>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Message {
    /// The sender of a waiting message, or the receiver of a sent one.
    pub peer: Peer,
    pub text: Text,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Peer(pub i64);

impl Peer {
    pub const MASTER: Peer = Peer(0);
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
