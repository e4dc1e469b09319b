//! The conversation with a driver: one request at a time, but `stop` at any time.

use std::collections::VecDeque;
use std::io;
use std::sync::mpsc::RecvTimeoutError;
use std::time::{Duration, Instant};

use serde_json::{Value as Json, json};

use super::process::{Incoming, Process, RequestId};
use super::{LinkError, PROTOCOL};
use crate::wording::shorten;
use crate::world::{Request, WorldKind};

pub const DEFAULT_TIMEOUT_SECONDS: f64 = 30.0;

pub struct Link {
    process: Process,
    command: String,
    kind: WorldKind,
    timeout: Duration,
    queue: VecDeque<Pending>,
    /// The request that was sent, and when.
    waiting: Option<(RequestId, Pending, Instant)>,
    /// Stops that have not been acknowledged.
    stops: Vec<RequestId>,
    was_asked_since_stop: bool,
    /// Why the driver can no longer be trusted. Nothing but `stop` is sent after that.
    failure: Option<LinkError>,
    readings: Vec<Probe>,
}

enum Pending {
    Hello(WorldKind),
    Program(Request),
    /// A request that is made only for the sensor panel.
    Peek(Request),
}

/// A request that reads a sensor, and its latest answer.
struct Probe {
    label: &'static str,
    request: Request,
    last: Option<(Json, Instant)>,
}

/// What a real robot last said for one of its sensors.
pub enum LiveReading<'a> {
    NotRead,
    Read { value: &'a Json, age: Duration },
}

/// A reply's `value`, or why there is none.
type DriverReply = Result<Json, LinkError>;

impl Link {
    /// Does not wait for the driver: if it fails to start, the first request fails.
    pub fn start(command: &str, kind: WorldKind, timeout: Duration) -> io::Result<Link> {
        let readings = kind.probes().into_iter().map(|(label, request)| Probe {
            label,
            request,
            last: None,
        });
        let mut link = Link {
            process: Process::spawn(command)?,
            command: command.to_owned(),
            kind,
            timeout,
            queue: VecDeque::from([Pending::Hello(kind)]),
            waiting: None,
            stops: Vec::new(),
            was_asked_since_stop: false,
            failure: None,
            readings: readings.collect(),
        };
        link.send_next();
        Ok(link)
    }

    pub fn restart_if_failed(&mut self) -> io::Result<()> {
        if self.failure.is_some() {
            // The old one may hold a port that the new one needs.
            self.process.shut_down();
            *self = Link::start(&self.command, self.kind, self.timeout)?;
        }
        Ok(())
    }

    pub fn ask(&mut self, request: &Request) {
        self.queue.push_front(Pending::Program(request.clone()));
        self.send_next();
    }

    /// Whether a request of the program's is still to be answered.
    pub fn is_asking(&self) -> bool {
        self.questions()
            .any(|question| matches!(question, Pending::Program(_)))
    }

    pub fn is_busy(&self) -> bool {
        self.questions().next().is_some()
    }

    pub fn was_asked_since_stop(&self) -> bool {
        self.was_asked_since_stop
    }

    pub fn has_failed(&self) -> bool {
        self.failure.is_some()
    }

    /// Goes out at once, even while another request is waiting.
    /// What has not been sent yet never is.
    pub fn stop(&mut self) {
        self.queue.clear();
        self.stops.push(self.process.send(json!({ "op": "stop" })));
        self.was_asked_since_stop = false;
    }

    pub fn refresh(&mut self) -> Result<(), LinkError> {
        if let Some(failure) = &self.failure {
            return Err(failure.clone());
        }
        self.queue
            .retain(|question| !matches!(question, Pending::Peek(_)));
        self.queue.extend(
            self.readings
                .iter()
                .map(|reading| Pending::Peek(reading.request.clone())),
        );
        self.send_next();
        Ok(())
    }

    /// `None` if the driver has no such sensor.
    pub fn reading(&self, label: &str) -> Option<LiveReading<'_>> {
        let probe = self.readings.iter().find(|probe| probe.label == label)?;
        Some(match &probe.last {
            Some((value, at)) => LiveReading::Read {
                value,
                age: at.elapsed(),
            },
            None => LiveReading::NotRead,
        })
    }

    /// The latest answer to each request that reads a sensor.
    pub fn latest(&self) -> Vec<(Request, Json)> {
        self.readings
            .iter()
            .filter_map(|reading| Some((reading.request.clone(), reading.last.as_ref()?.0.clone())))
            .collect()
    }

    pub fn take_stderr(&self) -> Vec<String> {
        self.process.take_stderr()
    }

    /// Waits up to `patience` for the reply to the program's request, dealing with whatever else
    /// comes.
    pub fn listen(&mut self, patience: Duration) -> Option<DriverReply> {
        let deadline = Instant::now() + patience;
        // A driver that floods us with blank lines must not keep us here.
        for _ in 0..1000 {
            if let Some(failure) = self.failure.clone() {
                let was_asking = self.is_asking();
                self.waiting = None;
                self.queue.clear();
                return was_asking.then_some(Err(failure));
            }
            let due = self.waiting.as_ref().map(|(.., sent)| *sent + self.timeout);
            let wait = due.map_or(Duration::ZERO, |due| {
                due.min(deadline).saturating_duration_since(Instant::now())
            });
            let taken = match self.process.lines.recv_timeout(wait) {
                Ok(Incoming::Line(line)) => self.take(&line),
                Ok(Incoming::TooLong) => Err(LinkError::LineTooLong),
                Err(RecvTimeoutError::Disconnected) => Err(LinkError::Ended {
                    status: self.process.exit_status(),
                    stderr: self.process.last_stderr(),
                }),
                Err(RecvTimeoutError::Timeout) if due.is_some_and(|due| Instant::now() >= due) => {
                    Ok(None)
                }
                Err(RecvTimeoutError::Timeout) => return None,
            };
            match taken.and_then(|reply| self.check_timeout().map(|()| reply)) {
                Ok(None) => {}
                Ok(reply) => return reply,
                Err(_) if self.process.is_shut_down() => return None,
                Err(failure) => self.failure = Some(failure),
            }
        }
        None
    }

    fn check_timeout(&self) -> Result<(), LinkError> {
        match &self.waiting {
            Some((_, question, sent)) if sent.elapsed() >= self.timeout => {
                Err(LinkError::TimedOut {
                    request: question.to_string(),
                    timeout: self.timeout,
                })
            }
            _ => Ok(()),
        }
    }

    /// The reply that a line holds, if it is to the program's request.
    fn take(&mut self, line: &str) -> Result<Option<DriverReply>, LinkError> {
        if line.is_empty() {
            return Ok(None);
        }
        let excerpt = || shorten(line, 80).into_owned();
        let json: Json = serde_json::from_str(line).map_err(|_| LinkError::NotJson(excerpt()))?;
        let (id, ok) = json["id"]
            .as_u64()
            .map(RequestId)
            .zip(json["ok"].as_bool())
            .ok_or_else(|| LinkError::NotAReply(excerpt()))?;
        if let Some(index) = self.stops.iter().position(|&stop| stop == id) {
            self.stops.remove(index);
            return Ok(None);
        }
        let (_, question, _) = self
            .waiting
            .take_if(|waiting| waiting.0 == id)
            .ok_or_else(|| LinkError::Unexpected(excerpt()))?;
        let reply = if ok {
            Ok(json["value"].clone())
        } else {
            let reason =
                shorten(json["error"].as_str().unwrap_or("no reason given"), 300).into_owned();
            Err(LinkError::Refused {
                request: question.to_string(),
                reason,
            })
        };
        if let (Pending::Program(request) | Pending::Peek(request), Ok(value)) = (&question, &reply)
            && let Some(reading) = self
                .readings
                .iter_mut()
                .find(|reading| reading.request == *request)
        {
            reading.last = Some((value.clone(), Instant::now()));
        }
        if let (Pending::Hello(_), Err(refusal)) = (&question, &reply) {
            return Err(refusal.clone());
        }
        self.send_next();
        Ok(matches!(question, Pending::Program(_)).then_some(reply))
    }

    fn send_next(&mut self) {
        if self.waiting.is_some() || self.failure.is_some() {
            return;
        }
        let Some(question) = self.queue.pop_front() else {
            return;
        };
        let mut line = match &question {
            Pending::Hello(kind) => json!({ "op": "hello", "protocol": PROTOCOL, "world": kind }),
            Pending::Program(request) | Pending::Peek(request) => json!(request),
        };
        match question {
            Pending::Peek(_) => line["peek"] = true.into(),
            Pending::Program(_) => self.was_asked_since_stop = true,
            Pending::Hello(_) => {}
        }
        self.waiting = Some((self.process.send(line), question, Instant::now()));
    }

    fn questions(&self) -> impl Iterator<Item = &Pending> {
        self.waiting
            .iter()
            .map(|(_, question, _)| question)
            .chain(&self.queue)
    }
}

impl std::fmt::Display for Pending {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Pending::Hello(_) => f.write_str("hello"),
            Pending::Program(request) | Pending::Peek(request) => request.fmt(f),
        }
    }
}
