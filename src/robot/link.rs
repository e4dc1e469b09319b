//! The conversation with a driver: one request at a time, but `stop` at any time.

use std::collections::VecDeque;
use std::io;
use std::sync::mpsc::RecvTimeoutError;
use std::time::{Duration, Instant};

use serde_json::{Value as Json, json};

use super::process::{Heard, Process, RequestId};
use super::{LINE_BYTES, PROTOCOL};
use crate::wording::shorten;
use crate::world::{Request, WorldKind};

pub const DEFAULT_TIMEOUT_SECONDS: f64 = 30.0;

pub struct Link {
    process: Process,
    command: String,
    kind: WorldKind,
    timeout: Duration,
    queue: VecDeque<Question>,
    /// The request that was sent, and when.
    waiting: Option<(RequestId, Question, Instant)>,
    /// Stops that have not been acknowledged.
    stops: Vec<RequestId>,
    was_asked_since_stop: bool,
    /// Why the driver can no longer be trusted. Nothing but `stop` is sent after that.
    failure: Option<String>,
    readings: Vec<Reading>,
}

enum Question {
    Hello(WorldKind),
    Program(Request),
    /// For the sensor panel alone.
    Peek(Request),
}

struct Reading {
    label: &'static str,
    request: Request,
    last: Option<(Json, Instant)>,
}

/// A reply's `value`, or why there is none.
type Reply = Result<Json, String>;

impl Link {
    /// Does not wait for the driver: if it fails to start, the first request fails.
    pub fn start(command: &str, kind: WorldKind, timeout: Duration) -> io::Result<Link> {
        let readings =
            kind.probes().into_iter().map(|(label, request)| Reading { label, request, last: None });
        let mut link = Link {
            process: Process::spawn(command)?,
            command: command.to_owned(),
            kind,
            timeout,
            queue: VecDeque::from([Question::Hello(kind)]),
            waiting: None,
            stops: Vec::new(),
            was_asked_since_stop: false,
            failure: None,
            readings: readings.collect(),
        };
        link.send_next();
        Ok(link)
    }

    /// Starts the driver again, if it has failed.
    pub fn mend(&mut self) -> io::Result<()> {
        if self.failure.is_some() {
            // The old one may hold a port that the new one needs.
            self.process.shut_down();
            *self = Link::start(&self.command, self.kind, self.timeout)?;
        }
        Ok(())
    }

    pub fn ask(&mut self, request: &Request) {
        self.queue.push_front(Question::Program(request.clone()));
        self.send_next();
    }

    /// Whether a request of the program's is still to be answered.
    pub fn is_asking(&self) -> bool {
        self.questions().any(|question| matches!(question, Question::Program(_)))
    }

    pub fn is_busy(&self) -> bool {
        self.questions().next().is_some()
    }

    pub fn was_asked_since_stop(&self) -> bool {
        self.was_asked_since_stop
    }

    pub fn failure(&self) -> Option<&str> {
        self.failure.as_deref()
    }

    /// Goes out at once, even while another request is waiting. What has not been sent yet never is.
    pub fn stop(&mut self) {
        self.queue.clear();
        self.stops.push(self.process.send(json!({ "op": "stop" })));
        self.was_asked_since_stop = false;
    }

    pub fn refresh(&mut self) -> Result<(), String> {
        self.failure.clone().map_or(Ok(()), Err)?;
        self.queue.retain(|question| !matches!(question, Question::Peek(_)));
        self.queue.extend(self.readings.iter().map(|reading| Question::Peek(reading.request.clone())));
        self.send_next();
        Ok(())
    }

    /// `None` if the driver has no such sensor, and `Some(None)` if it has not been read.
    pub fn reading(&self, label: &str) -> Option<Option<&(Json, Instant)>> {
        self.readings.iter().find(|reading| reading.label == label).map(|reading| reading.last.as_ref())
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

    /// Waits up to `patience` for the reply to the program's request, dealing with whatever else comes.
    pub fn listen(&mut self, patience: Duration) -> Option<Reply> {
        let deadline = Instant::now() + patience;
        // A driver that floods us with blank lines must not keep us here.
        for _ in 0..1000 {
            if let Some(failure) = self.failure.clone() {
                let was_asking = self.is_asking();
                (self.waiting, self.queue) = (None, VecDeque::new());
                return was_asking.then_some(Err(failure));
            }
            let due = self.waiting.as_ref().map(|(.., sent)| *sent + self.timeout);
            let wait =
                due.map_or(Duration::ZERO, |due| due.min(deadline).saturating_duration_since(Instant::now()));
            let taken = match self.process.lines.recv_timeout(wait) {
                Ok(Heard::Line(line)) => self.take(&line),
                Ok(Heard::TooLong) => {
                    Err(format!("the driver sent a line of more than {} KiB", LINE_BYTES >> 10))
                }
                Err(RecvTimeoutError::Disconnected) => Err(self.obituary()),
                Err(RecvTimeoutError::Timeout) if due.is_some_and(|due| Instant::now() >= due) => Ok(None),
                Err(RecvTimeoutError::Timeout) => return None,
            };
            match taken.and_then(|reply| self.check_patience().map(|()| reply)) {
                Ok(None) => {}
                Ok(reply) => return reply,
                Err(_) if self.process.is_shut_down() => return None,
                Err(failure) => self.failure = Some(failure),
            }
        }
        None
    }

    fn check_patience(&self) -> Result<(), String> {
        match &self.waiting {
            Some((_, question, sent)) if sent.elapsed() >= self.timeout => Err(format!(
                "the driver did not answer `{question}` within {} s; see --robot-timeout",
                self.timeout.as_secs_f64()
            )),
            _ => Ok(()),
        }
    }

    /// The reply that a line holds, if it is to the program's request.
    fn take(&mut self, line: &str) -> Result<Option<Reply>, String> {
        if line.is_empty() {
            return Ok(None);
        }
        let nonsense = |what: &str| format!("the driver sent {what}: {}", shorten(line, 80));
        let json: Json = serde_json::from_str(line).map_err(|_| nonsense("a line that is not JSON"))?;
        let (id, ok) = json["id"]
            .as_u64()
            .map(RequestId)
            .zip(json["ok"].as_bool())
            .ok_or_else(|| nonsense("a reply without `id` and `ok`"))?;
        if let Some(index) = self.stops.iter().position(|&stop| stop == id) {
            self.stops.remove(index);
            return Ok(None);
        }
        let (_, question, _) = self
            .waiting
            .take_if(|waiting| waiting.0 == id)
            .ok_or_else(|| nonsense("a reply to no waiting request"))?;
        let reply = if ok {
            Ok(json["value"].clone())
        } else {
            Err(format!(
                "the robot refused `{question}`: {}",
                shorten(json["error"].as_str().unwrap_or("no reason given"), 300)
            ))
        };
        if let (Question::Program(request) | Question::Peek(request), Ok(value)) = (&question, &reply)
            && let Some(reading) = self.readings.iter_mut().find(|reading| reading.request == *request)
        {
            reading.last = Some((value.clone(), Instant::now()));
        }
        if let (Question::Hello(_), Err(refusal)) = (&question, &reply) {
            return Err(refusal.clone());
        }
        self.send_next();
        Ok(matches!(question, Question::Program(_)).then_some(reply))
    }

    fn send_next(&mut self) {
        if self.waiting.is_some() || self.failure.is_some() {
            return;
        }
        let Some(question) = self.queue.pop_front() else { return };
        let mut line = match &question {
            Question::Hello(kind) => json!({ "op": "hello", "protocol": PROTOCOL, "world": kind }),
            Question::Program(request) | Question::Peek(request) => json!(request),
        };
        match question {
            Question::Peek(_) => line["peek"] = true.into(),
            Question::Program(_) => self.was_asked_since_stop = true,
            Question::Hello(_) => {}
        }
        self.waiting = Some((self.process.send(line), question, Instant::now()));
    }

    fn questions(&self) -> impl Iterator<Item = &Question> {
        self.waiting.iter().map(|(_, question, _)| question).chain(&self.queue)
    }

    fn obituary(&self) -> String {
        let how = self
            .process
            .exit_status()
            .map_or_else(|| "closed its output".to_owned(), |status| format!("ended ({status})"));
        let last_words = self.process.last_stderr().map(|line| format!(": {line}")).unwrap_or_default();
        format!("the driver {how}{last_words}")
    }
}

impl std::fmt::Display for Question {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Question::Hello(_) => f.write_str("hello"),
            Question::Program(request) | Question::Peek(request) => request.fmt(f),
        }
    }
}
