//! The conversation with a driver: one request at a time, but `stop` at any time.

use std::collections::VecDeque;
use std::io;
use std::sync::MutexGuard;
use std::sync::mpsc::RecvTimeoutError;
use std::time::{Duration, Instant};

use serde_json::json;

use super::interlock::{Interlock, StopCause};
use super::loan::Loan;
use super::owner::Claim;
use super::pending::{Open, Pending};
use super::poses::Poses;
use super::process::{Incoming, Process};
use super::protocol::{self, Answer, Features, Reply, RequestId};
use super::readings::Readings;
use super::traffic::Motors;
use super::{Alarm, LinkError, MOST_RETRIES};
use crate::world::{Pose, Request, WorldKind};

pub const DEFAULT_TIMEOUT_SECONDS: f64 = 30.0;
/// A drone's program waits by asking the same thing in a loop, which must not flood the radio.
const POLL_INTERVAL: Duration = Duration::from_millis(50);

pub struct Link {
    process: Process,
    /// It comes after `process`, so that the driver has ended before the robot is let go.
    claim: Option<Claim>,
    command: String,
    kind: WorldKind,
    timeout: Duration,
    /// How many time-outs the program's latest request may take.
    patience: u32,
    features: Features,
    queue: VecDeque<Pending>,
    open: Option<Open>,
    /// The last `stop` whose reply has been looked at. Each may hold a pose.
    last_stop_read: RequestId,
    /// Why the driver can no longer be trusted. Nothing but `stop` is sent after that.
    failure: Option<LinkError>,
    readings: Readings,
    /// When a drone was last sent each of its few requests.
    polls: Vec<(Request, Instant)>,
    poses: Poses,
}

impl Link {
    /// Does not wait for the driver: if it fails to start, the first request fails.
    pub fn start(
        command: &str,
        kind: WorldKind,
        timeout: Duration,
        claim: Option<Claim>,
    ) -> io::Result<Link> {
        Ok(Link::over(
            Process::spawn(command)?,
            claim,
            command,
            kind,
            timeout,
        ))
    }

    fn over(
        process: Process,
        claim: Option<Claim>,
        command: &str,
        kind: WorldKind,
        timeout: Duration,
    ) -> Link {
        let mut link = Link {
            process,
            claim,
            command: command.to_owned(),
            kind,
            timeout,
            patience: 1,
            features: Features::default(),
            queue: VecDeque::new(),
            open: None,
            last_stop_read: RequestId(0),
            failure: None,
            readings: Readings::new(kind),
            polls: Vec::new(),
            poses: Poses::default(),
        };
        link.send(Pending::Hello, 0);
        link
    }

    /// Whether the driver has yet to answer `hello`.
    pub fn is_starting(&self) -> bool {
        self.failure.is_none() && matches!(self.questions().next(), Some(Pending::Hello))
    }

    /// Whether a signal has ended the driver, and is about to end this process.
    pub fn is_closing(&self) -> bool {
        self.failure.is_none() && self.process.traffic().is_closed()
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

    /// Returns whether it had failed.
    pub fn restart_if_failed(&mut self) -> io::Result<bool> {
        if self.failure.is_none() {
            return Ok(false);
        }
        let process = self.process.respawn(&self.command)?;
        *self = Link::over(
            process,
            self.claim.take(),
            &self.command,
            self.kind,
            self.timeout,
        );
        Ok(true)
    }

    pub fn interlock(&self) -> MutexGuard<'_, Interlock> {
        self.process.interlock()
    }

    pub fn features(&self) -> Features {
        self.features
    }

    /// Tells the driver where the robot is, if it is one that must be told.
    pub fn place(&mut self, pose: Option<Pose>) {
        self.poses.place(pose);
        self.send_next();
    }

    /// Notes that the place which the driver was told may have been wrong.
    pub fn forget_place(&mut self) {
        self.poses.is_placed = false;
    }

    /// Whether the driver can know where the robot is. A new one with `odometry` cannot.
    pub fn can_measure(&self) -> bool {
        let has_counted = self.poses.is_placed && self.failure.is_none();
        self.poses.has_any && (!self.features.odometry || has_counted)
    }

    /// Sends the one request that is always harmless, since its reply may hold a pose.
    pub fn ask_for_pose(&mut self) {
        self.process.traffic().stop();
    }

    pub fn measured_pose(&self) -> Option<Pose> {
        if !self.can_measure() || self.failure.is_some() || self.is_asking() {
            return None;
        }
        self.poses.latest
    }

    pub fn take_sighting(&mut self) -> Option<Pose> {
        self.poses.sighting.take()
    }

    /// The driver gets `patience` times its usual time-out.
    pub fn ask(&mut self, request: Request, patience: u32) {
        self.patience = patience;
        self.queue.push_front(Pending::Program(request));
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
        let is_unread = self
            .process
            .traffic()
            .has_just_stopped_since(self.last_stop_read);
        self.failure.is_none() && (is_unread || self.motors().is_stopping())
    }

    pub fn was_asked_since_stop(&self) -> bool {
        self.motors() == Motors::Driven
    }

    /// All that is wrong with the link now, the most urgent first.
    pub fn alarms(&self) -> impl Iterator<Item = Alarm> {
        let is_runaway = self.process.traffic().may_be_runaway();
        let runaway = is_runaway.then_some(Alarm::StopUnanswered);
        runaway
            .into_iter()
            .chain(self.failure.clone().map(Alarm::Lost))
    }

    /// Goes out at once, even while another request is waiting.
    /// What has not been sent yet never is.
    pub fn stop(&mut self) {
        self.queue.clear();
        self.process.traffic().stop_once();
    }

    /// The same, and the robot stays still until the user has seen that it does.
    pub fn stop_for(&mut self, cause: StopCause) {
        self.queue.clear();
        self.process.stop(cause);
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
    pub fn listen(&mut self, patience: Duration) -> Option<Answer> {
        let deadline = Instant::now() + patience;
        loop {
            if let Some(failure) = self.failure.clone() {
                let was_asking = self.is_asking();
                let question = self.open.take().map(|open| open.question);
                self.queue.clear();
                return was_asking.then_some(Answer {
                    value: Err(failure),
                    left: None,
                    pose: None,
                    was_stopped: false,
                    loses_track: question.is_some_and(|it| it.is_motion()),
                });
            }
            self.send_next();
            let until = match (&self.open, self.next_due()) {
                (Some(Open { due, .. }), _) => deadline.min(*due),
                (None, Some(due)) => deadline.min(due),
                (None, None) if self.is_stopping() => deadline,
                (None, None) => Instant::now(),
            };
            let wait = until.saturating_duration_since(Instant::now());
            let taken = match self.process.incoming.recv_timeout(wait) {
                Ok(Incoming::Reply(reply)) => self.take(&reply),
                Ok(Incoming::Stopped(reply)) => {
                    self.last_stop_read = self.last_stop_read.max(reply.id);
                    self.poses.note(self.pose_in(&reply));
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
        let Some(open) = &mut self.open else {
            return Ok(());
        };
        if open.check_time()? {
            self.process.traffic().stop_once();
        }
        Ok(())
    }

    /// Takes a reply, and returns it if it is to the program's request.
    fn take(&mut self, reply: &Reply) -> Result<Option<Answer>, LinkError> {
        let open = self.open.take_if(|open| open.id == reply.id);
        let open = open.ok_or_else(|| LinkError::Unexpected(reply.excerpt()))?;
        let timed_out = open.timed_out();
        let Open {
            question, retries, ..
        } = open;
        let was_stopped = self.process.traffic().has_stopped_since(reply.id);
        if reply.invites_retry() && retries < MOST_RETRIES && timed_out.is_none() {
            if was_stopped && matches!(question, Pending::Program(_)) {
                // Nothing was done, so it is asked afresh when the run goes on.
                return Ok(None);
            }
            let reason = reply.reason();
            self.process.log(&format!(
                "`{question}` failed, and is asked again: {reason}"
            ));
            self.send(question, retries + 1);
            return Ok(None);
        }
        let value = reply.outcome(&question);
        match (&question, &value) {
            (Pending::Hello, Ok(_)) => self.features = reply.features(),
            (Pending::Hello | Pending::Place(_), Err(refusal)) => return Err(refusal.clone()),
            (Pending::Program(request) | Pending::Peek(request), Ok(value)) => {
                self.readings.note(request, value)
            }
            _ => {}
        }
        self.poses.note(self.pose_in(reply));
        self.send_next();
        let Pending::Program(request) = question else {
            return Ok(None);
        };
        self.poses.sighting = None;
        let answer = reply.answer(&request, self.features.partial, was_stopped);
        Ok(Some(match timed_out {
            Some(error) => answer.after_timeout(error, self.features.partial),
            None => answer,
        }))
    }

    fn pose_in(&self, reply: &Reply) -> Option<Pose> {
        let pose = reply.pose()?;
        if pose.is_none() {
            self.process
                .log(r#"its `pose` is ignored; write it as {"at": [x, y], "heading": h}"#);
        }
        pose
    }

    fn send_next(&mut self) {
        if self.open.is_some() || self.failure.is_some() {
            return;
        }
        let place = self.poses.take_place(self.features.odometry);
        let is_due = self.next_due().is_some_and(|due| due <= Instant::now());
        let next = || is_due.then(|| self.queue.pop_front()).flatten();
        if let Some(question) = place.map(Pending::Place).or_else(next) {
            self.send(question, 0);
        }
    }

    /// When the first in the queue may be sent.
    fn next_due(&self) -> Option<Instant> {
        let last_asked = match self.queue.front()? {
            Pending::Program(request) => self.polls.iter().find(|(asked, _)| asked == request),
            _ => None,
        };
        Some(last_asked.map_or_else(Instant::now, |(_, at)| *at + POLL_INTERVAL))
    }

    fn send(&mut self, question: Pending, retries: u8) {
        let Some(id) = self.write(&question) else {
            return;
        };
        if question.is_motion() || matches!(question, Pending::Place(_)) {
            self.poses.latest = None;
        }
        if let Pending::Program(request @ Request::Drone(_)) = &question {
            self.polls.retain(|(asked, _)| asked != request);
            self.polls.push((request.clone(), Instant::now()));
        }
        let timeout = match question {
            Pending::Program(_) => self.timeout * self.patience,
            _ => self.timeout,
        };
        self.open = Some(Open::new(id, question, retries, timeout));
    }

    /// `None` if the robot may not move. The program then asks afresh when the run goes on.
    fn write(&self, question: &Pending) -> Option<RequestId> {
        let line = match question {
            Pending::Program(request)
                if !request.is_reading()
                    && self.claim.as_ref().is_some_and(Claim::is_asked_to_stop) =>
            {
                return None;
            }
            Pending::Program(request) => {
                return self.process.drive(json!(request), self.features.heartbeat);
            }
            Pending::Hello => protocol::hello(self.kind),
            Pending::Place(pose) => protocol::place(*pose),
            Pending::Peek(request) => {
                let mut line = json!(request);
                line["peek"] = true.into();
                line
            }
        };
        Some(self.process.traffic().send(line))
    }

    fn questions(&self) -> impl Iterator<Item = &Pending> {
        self.open
            .iter()
            .map(|open| &open.question)
            .chain(&self.queue)
    }
}
