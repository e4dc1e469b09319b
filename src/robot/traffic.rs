//! What has been sent to a driver and not yet answered.
//! The pipes' threads and a signal's thread need to know, whatever the main one is doing.

use std::sync::mpsc::Sender;
use std::time::{Duration, Instant};

use serde_json::{Map, Value as Json, json};

use super::protocol::{Reply, RequestId};

/// How long a driver has to answer `stop`.
pub const STOP_PATIENCE: Duration = Duration::from_secs(1);

pub struct Traffic {
    /// `None` once the driver's input has been closed.
    input: Option<Sender<String>>,
    last_id: RequestId,
    last_stop: Option<(RequestId, Instant)>,
    unanswered_stops: Vec<RequestId>,
    /// The request that pings are sent for.
    guarded: Option<RequestId>,
    motors: Motors,
    /// Whether the robot was driven on after a `stop` that went unanswered, and none has been answered since.
    has_missed_stop: bool,
}

/// What is known of the robot's motors.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Motors {
    Still,
    /// The program has used the robot since the last `stop`.
    Driven,
    Stopping {
        first: RequestId,
        since: Instant,
    },
}

impl Traffic {
    pub fn new(input: Sender<String>) -> Traffic {
        Traffic {
            input: Some(input),
            last_id: RequestId(0),
            last_stop: None,
            unanswered_stops: Vec::new(),
            guarded: None,
            motors: Motors::Still,
            has_missed_stop: false,
        }
    }

    /// Sends a request that cannot move the robot.
    pub fn send(&mut self, request: Json) -> RequestId {
        self.last_id.0 += 1;
        let mut line = Map::from_iter([("id".to_owned(), self.last_id.0.into())]);
        line.extend(request.as_object().cloned().unwrap_or_default());
        if let Some(input) = &self.input {
            // If the pipe has closed, the reading side is about to say so.
            let _ = input.send(format!("{}\n", Json::Object(line)));
        }
        self.last_id
    }

    /// Sends a request of the program's.
    pub fn drive(&mut self, request: Json, has_heartbeat: bool) -> RequestId {
        let id = self.send(request);
        if !self.is_closed() {
            self.has_missed_stop = self.may_be_runaway();
            self.motors = Motors::Driven;
            self.guarded = has_heartbeat.then_some(id);
        }
        id
    }

    /// Sends one ping now, besides any that guard a request.
    pub fn ping(&self) {
        if let Some(input) = &self.input {
            let _ = input.send(format!("{}\n", json!({ "op": "ping" })));
        }
    }

    /// The pings end too, so a driver that misses the `stop` halts for want of them.
    pub fn stop(&mut self) {
        let id = self.send(json!({ "op": "stop" }));
        self.last_stop = Some((id, Instant::now()));
        self.unanswered_stops.push(id);
        self.guarded = None;
        if self.motors == Motors::Driven {
            self.motors = Motors::Stopping {
                first: id,
                since: Instant::now(),
            };
        }
    }

    /// Sends `stop`, unless that was the last request.
    pub fn stop_once(&mut self) {
        if self.last_stop.map(|(id, _)| id) != Some(self.last_id) {
            self.stop();
        }
    }

    /// Sends a last `stop` and ends the driver's input. False if that was done before.
    pub fn close(&mut self) -> bool {
        self.stop_once();
        self.input.take().is_some()
    }

    /// Notes a reply, and returns whether it answers a `stop`.
    pub fn take(&mut self, reply: &Reply) -> bool {
        self.guarded.take_if(|id| *id == reply.id);
        let Some(index) = self.unanswered_stops.iter().position(|&id| id == reply.id) else {
            return false;
        };
        self.unanswered_stops.remove(index);
        if matches!(self.motors, Motors::Stopping { first, .. } if reply.is_ok && first <= reply.id)
        {
            self.motors = Motors::Still;
            self.has_missed_stop = false;
        }
        true
    }

    pub fn motors(&self) -> Motors {
        self.motors
    }

    pub fn may_be_runaway(&self) -> bool {
        self.has_missed_stop || self.motors.has_ignored_stop()
    }

    pub fn is_stop_answered(&self) -> bool {
        self.last_stop
            .is_some_and(|(id, _)| !self.unanswered_stops.contains(&id))
    }

    pub fn is_closed(&self) -> bool {
        self.input.is_none()
    }

    pub fn wants_pings(&self) -> bool {
        self.guarded.is_some()
    }

    pub fn has_stopped_since(&self, request: RequestId) -> bool {
        self.last_stop.is_some_and(|(id, _)| id > request)
    }

    /// Whether a `stop` was sent after `request`, so lately that its reply may still come in time.
    pub fn has_just_stopped_since(&self, request: RequestId) -> bool {
        self.last_stop
            .is_some_and(|(id, sent)| id > request && sent.elapsed() < STOP_PATIENCE)
    }
}

impl Motors {
    /// Whether a `stop` has been sent, and its answer may still come in time.
    pub fn is_stopping(self) -> bool {
        matches!(self, Motors::Stopping { since, .. } if since.elapsed() < STOP_PATIENCE)
    }

    fn has_ignored_stop(self) -> bool {
        matches!(self, Motors::Stopping { since, .. } if since.elapsed() >= STOP_PATIENCE)
    }
}
