//! The conversation with a driver: one request at a time, but `stop` at any time.

use std::collections::VecDeque;
use std::io;
use std::sync::mpsc::RecvTimeoutError;
use std::time::{Duration, Instant};

use serde_json::{Value as Json, json};

use super::loan::Loan;
use super::process::{Incoming, Process};
use super::protocol::{Features, Reply, RequestId};
use super::readings::Readings;
use super::traffic::Motors;
use super::{Alarm, LinkError, PROTOCOL};
use crate::world::{Request, WorldKind};

pub const DEFAULT_TIMEOUT_SECONDS: f64 = 30.0;
/// How often a request is asked again, when the driver says that nothing was done.
const MOST_RETRIES: u8 = 2;
/// If this process was suspended, a reply that came in time may not have been read yet.
const LAST_CHANCE: Duration = Duration::from_millis(100);

pub struct Link {
    process: Process,
    command: String,
    kind: WorldKind,
    timeout: Duration,
    features: Features,
    queue: VecDeque<Pending>,
    open: Option<Open>,
    /// Why the driver can no longer be trusted. Nothing but `stop` is sent after that.
    failure: Option<LinkError>,
    readings: Readings,
}

enum Pending {
    Hello,
    Program(Request),
    /// A request that is made only for the sensor panel.
    Peek(Request),
}

/// A request that has been sent, and not yet answered.
struct Open {
    id: RequestId,
    question: Pending,
    retries: u8,
    due: Instant,
    is_overdue: bool,
}

/// A reply's `value`, or why there is none.
type DriverReply = Result<Json, LinkError>;

impl Link {
    /// Does not wait for the driver: if it fails to start, the first request fails.
    pub fn start(command: &str, kind: WorldKind, timeout: Duration) -> io::Result<Link> {
        let mut link = Link {
            process: Process::spawn(command)?,
            command: command.to_owned(),
            kind,
            timeout,
            features: Features::default(),
            queue: VecDeque::new(),
            open: None,
            failure: None,
            readings: Readings::new(kind),
        };
        link.send(Pending::Hello, 0);
        Ok(link)
    }

    /// Whether the driver has yet to answer `hello`.
    pub fn is_starting(&self) -> bool {
        self.failure.is_none() && matches!(self.questions().next(), Some(Pending::Hello))
    }

    /// Lets the driver use the terminal until it has answered `hello`, or has failed to.
    /// With no terminal to lend, it returns at once.
    pub fn lend_terminal(&mut self) {
        let Some(loan) = Loan::to(self.process.id()) else {
            return;
        };
        while self.is_starting() {
            loan.wake();
            // The program asks nothing before `hello` is answered, so no reply is lost here.
            self.listen(Duration::from_millis(50));
        }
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

    /// Whether an answer is expected soon.
    pub fn is_busy(&self) -> bool {
        self.questions().next().is_some() || self.is_stopping()
    }

    pub fn is_stopping(&self) -> bool {
        self.failure.is_none() && self.motors().is_stopping()
    }

    pub fn was_asked_since_stop(&self) -> bool {
        self.motors() == Motors::Driven
    }

    /// All that is wrong with the link now, the most urgent first.
    pub fn alarms(&self) -> impl Iterator<Item = Alarm> {
        let is_runaway = self.motors().has_ignored_stop();
        let runaway = is_runaway.then_some(Alarm::StopUnanswered);
        runaway
            .into_iter()
            .chain(self.failure.clone().map(Alarm::Lost))
    }

    /// Goes out at once, even while another request is waiting.
    /// What has not been sent yet never is.
    pub fn stop(&mut self) {
        self.queue.clear();
        self.process.traffic().stop();
    }

    pub fn refresh(&mut self) -> Result<(), LinkError> {
        if let Some(failure) = &self.failure {
            return Err(failure.clone());
        }
        self.queue
            .retain(|question| !matches!(question, Pending::Peek(_)));
        self.queue
            .extend(self.readings.requests().cloned().map(Pending::Peek));
        self.send_next();
        Ok(())
    }

    pub fn readings(&self) -> &Readings {
        &self.readings
    }

    /// What the driver has written besides replies, since this was last called.
    pub fn take_log(&self) -> Vec<String> {
        self.process.take_log()
    }

    /// Waits up to `patience` for the reply to the program's request, dealing with whatever else
    /// comes.
    pub fn listen(&mut self, patience: Duration) -> Option<DriverReply> {
        let deadline = Instant::now() + patience;
        loop {
            if let Some(failure) = self.failure.clone() {
                let was_asking = self.is_asking();
                self.open = None;
                self.queue.clear();
                return was_asking.then_some(Err(failure));
            }
            let until = match &self.open {
                Some(open) => open.due.min(deadline),
                None if self.is_stopping() => deadline,
                None => Instant::now(),
            };
            let wait = until.saturating_duration_since(Instant::now());
            let taken = match self.process.incoming.recv_timeout(wait) {
                Ok(Incoming::Reply(reply)) => self.take(&reply),
                Ok(Incoming::Stopped(reply)) => {
                    if !reply.is_ok {
                        self.process
                            .log(&format!("`stop` failed: {}", reply.reason()));
                    }
                    Ok(None)
                }
                Ok(Incoming::Nonsense(error)) => Err(error),
                Err(RecvTimeoutError::Disconnected) => Err(self.process.ending()),
                Err(RecvTimeoutError::Timeout) => match self.check_timeout() {
                    Ok(()) => return None,
                    Err(error) => Err(error),
                },
            };
            match taken {
                Ok(None) => {}
                Ok(reply) => return reply,
                // A signal or a panic has ended the driver, and is about to end us.
                Err(_) if self.process.traffic().is_closed() => return None,
                Err(failure) => self.failure = Some(failure),
            }
        }
    }

    fn motors(&self) -> Motors {
        self.process.traffic().motors()
    }

    fn check_timeout(&mut self) -> Result<(), LinkError> {
        let Some(open) = self.open.as_mut().filter(|open| open.due <= Instant::now()) else {
            return Ok(());
        };
        if std::mem::replace(&mut open.is_overdue, true) {
            return Err(LinkError::TimedOut {
                request: open.question.to_string(),
                timeout: self.timeout,
            });
        }
        open.due = Instant::now() + LAST_CHANCE;
        Ok(())
    }

    /// Takes a reply, and returns it if it is to the program's request.
    fn take(&mut self, reply: &Reply) -> Result<Option<DriverReply>, LinkError> {
        let open = self.open.take_if(|open| open.id == reply.id);
        let Open {
            question, retries, ..
        } = open.ok_or_else(|| LinkError::Unexpected(reply.excerpt()))?;
        if reply.invites_retry() && retries < MOST_RETRIES {
            let was_stopped = self.process.traffic().has_stopped_since(reply.id);
            if was_stopped && matches!(question, Pending::Program(_)) {
                // Nothing was done, so it is asked afresh when the run goes on.
                self.send_next();
            } else {
                let reason = reply.reason();
                self.process.log(&format!(
                    "`{question}` failed, and is asked again: {reason}"
                ));
                self.send(question, retries + 1);
            }
            return Ok(None);
        }
        let result = if reply.is_ok {
            Ok(reply.value().clone())
        } else {
            Err(LinkError::Refused {
                request: question.to_string(),
                reason: reply.reason(),
            })
        };
        match (&question, &result) {
            (Pending::Hello, Ok(_)) => self.features = reply.features(),
            (Pending::Hello, Err(refusal)) => return Err(refusal.clone()),
            (Pending::Program(request) | Pending::Peek(request), Ok(value)) => {
                self.readings.note(request, value)
            }
            (Pending::Program(_) | Pending::Peek(_), Err(_)) => {}
        }
        self.send_next();
        Ok(matches!(question, Pending::Program(_)).then_some(result))
    }

    fn send_next(&mut self) {
        if self.open.is_none()
            && self.failure.is_none()
            && let Some(question) = self.queue.pop_front()
        {
            self.send(question, 0);
        }
    }

    fn send(&mut self, question: Pending, retries: u8) {
        let mut traffic = self.process.traffic();
        let id = match &question {
            Pending::Hello => {
                traffic.send(json!({ "op": "hello", "protocol": PROTOCOL, "world": self.kind }))
            }
            Pending::Program(request) => traffic.drive(json!(request), self.features.heartbeat),
            Pending::Peek(request) => {
                let mut line = json!(request);
                line["peek"] = true.into();
                traffic.send(line)
            }
        };
        self.open = Some(Open {
            id,
            question,
            retries,
            due: Instant::now() + self.timeout,
            is_overdue: false,
        });
    }

    fn questions(&self) -> impl Iterator<Item = &Pending> {
        self.open
            .iter()
            .map(|open| &open.question)
            .chain(&self.queue)
    }
}

impl std::fmt::Display for Pending {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Pending::Hello => f.write_str("hello"),
            Pending::Program(request) | Pending::Peek(request) => request.fmt(f),
        }
    }
}
