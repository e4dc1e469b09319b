//! The driver that is being checked: sends it requests, and matches its replies to them.

use std::io;
use std::process::ExitStatus;
use std::sync::mpsc::RecvTimeoutError;
use std::time::{Duration, Instant};

use serde_json::{Value as Json, json};

use super::finding::{Defect, Op};
use crate::robot::MOST_RETRIES;
use crate::robot::loan::Loan;
use crate::robot::process::{Incoming, Process};
use crate::robot::protocol::{self, Reply, RequestId, excerpt};
use crate::robot::traffic::STOP_PATIENCE;
use crate::world::{Pose, Request, WorldKind};

/// How long a line that should not come is waited for.
const QUIET: Duration = Duration::from_millis(200);
const WAKE_INTERVAL: Duration = Duration::from_millis(50);

pub struct Driver {
    process: Process,
    timeout: Duration,
    /// The request that waits for its reply, unless it is a `stop`.
    open: Option<RequestId>,
    /// The reply to that request, which may come while a `stop` is waited for.
    reply: Option<TimedReply>,
    stop_reply: Option<Reply>,
    answered: Vec<RequestId>,
    /// The latest pose, if one has come since the robot was last placed or driven.
    pose: Option<Pose>,
    has_given_pose: bool,
    malformed_pose: Option<String>,
}

pub struct TimedReply {
    pub reply: Reply,
    pub came: Instant,
}

impl Driver {
    /// The only place where the check starts a driver.
    pub fn start(command: &str, timeout: Duration) -> io::Result<Driver> {
        Ok(Driver {
            process: Process::spawn(command)?,
            timeout,
            open: None,
            reply: None,
            stop_reply: None,
            answered: Vec::new(),
            pose: None,
            has_given_pose: false,
            malformed_pose: None,
        })
    }

    /// The driver may use the terminal until it has answered.
    pub fn hello(&mut self, kind: WorldKind) -> Result<Reply, Defect> {
        let loan = Loan::to(self.process.id());
        self.ask(Op::Hello, &protocol::hello(kind), loan.as_ref())
    }

    pub fn place(&mut self, pose: Pose) -> Result<Reply, Defect> {
        self.pose = None;
        self.ask(Op::Place, &protocol::place(pose), None)
    }

    /// The only place where the check sends a request that can move the robot.
    /// Returns when it was sent.
    pub fn drive(&mut self, request: &Request, has_heartbeat: bool) -> Result<Instant, Defect> {
        // The driver may have ended, or broken the protocol, while the user was being asked.
        self.receive_until(Instant::now(), |_| false)?;
        self.pose = None;
        self.reply = None;
        self.process.interlock().start();
        self.open = self.process.drive(json!(request), has_heartbeat);
        Ok(Instant::now())
    }

    /// The reply to the move, which may take the whole time-out.
    pub fn await_move(&mut self) -> Result<TimedReply, Defect> {
        self.await_reply(Op::Move, None)
    }

    pub fn ping(&self) {
        self.process.traffic().ping();
    }

    /// Returns how long the reply took.
    pub fn stop(&mut self) -> Result<Duration, Defect> {
        self.stop_reply = None;
        self.process.traffic().stop();
        let sent = Instant::now();
        self.receive_until(sent + STOP_PATIENCE, |driver| driver.stop_reply.is_some())?;
        let Some(reply) = self.stop_reply.take() else {
            return Err(self.unanswered(Op::Stop, STOP_PATIENCE));
        };
        if !reply.is_ok {
            return Err(Defect::Refused {
                op: Op::Stop,
                reason: reply.reason(),
            });
        }
        Ok(sent.elapsed())
    }

    /// The reply to the open request, if it comes within `patience`.
    pub fn poll_reply(&mut self, patience: Duration) -> Result<Option<TimedReply>, Defect> {
        self.receive_until(Instant::now() + patience, |driver| driver.reply.is_some())?;
        Ok(self.reply.take())
    }

    /// Waits a moment, in which the driver must send no reply.
    pub fn expect_quiet(&mut self) -> Result<(), Defect> {
        self.receive_until(Instant::now() + QUIET, |_| false)
    }

    /// Sends a last `stop`, and ends the input. `None` if the driver then had to be killed.
    pub fn shut_down(&self) -> Option<ExitStatus> {
        self.process.shut_down()
    }

    pub fn reply_count(&self) -> usize {
        self.answered.len()
    }

    pub fn pose(&self) -> Option<Pose> {
        self.pose
    }

    pub fn has_given_pose(&self) -> bool {
        self.has_given_pose
    }

    pub fn expect_well_formed_poses(&self) -> Result<(), Defect> {
        match &self.malformed_pose {
            Some(pose) => Err(Defect::MalformedPose(pose.clone())),
            None => Ok(()),
        }
    }

    /// Makes a request that cannot move the robot.
    fn ask(&mut self, op: Op, request: &Json, loan: Option<&Loan>) -> Result<Reply, Defect> {
        let mut retries = 0;
        loop {
            self.open = Some(self.process.traffic().send(request.clone()));
            let reply = self.await_reply(op, loan)?.reply;
            if !reply.invites_retry() || retries == MOST_RETRIES {
                return Ok(reply);
            }
            retries += 1;
        }
    }

    fn await_reply(&mut self, op: Op, loan: Option<&Loan>) -> Result<TimedReply, Defect> {
        let deadline = Instant::now() + self.timeout;
        loop {
            if let Some(loan) = loan {
                loan.wake();
            }
            if let Some(reply) = self.poll_reply(WAKE_INTERVAL.min(self.timeout))? {
                return Ok(reply);
            }
            if Instant::now() >= deadline || self.open.is_none() {
                return Err(self.unanswered(op, self.timeout));
            }
        }
    }

    /// A flood of lines cannot prolong the wait, since any line that was not asked for ends it.
    fn receive_until(
        &mut self,
        deadline: Instant,
        is_done: fn(&Driver) -> bool,
    ) -> Result<(), Defect> {
        while !is_done(self) {
            let wait = deadline.saturating_duration_since(Instant::now());
            match self.process.incoming.recv_timeout(wait) {
                Ok(Incoming::Reply(reply)) => self.take_reply(reply)?,
                Ok(Incoming::Stopped(reply)) => {
                    self.note(&reply);
                    self.stop_reply = Some(reply);
                }
                Ok(Incoming::Nonsense(error)) => return Err(Defect::Link(error)),
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(Defect::Link(self.process.ending()));
                }
                Err(RecvTimeoutError::Timeout) => break,
            }
        }
        Ok(())
    }

    fn take_reply(&mut self, reply: Reply) -> Result<(), Defect> {
        if self.answered.contains(&reply.id) {
            return Err(Defect::SecondReply(reply.excerpt()));
        }
        if self.open != Some(reply.id) {
            return Err(Defect::WrongId(reply.excerpt()));
        }
        self.open = None;
        self.note(&reply);
        self.reply = Some(TimedReply {
            reply,
            came: Instant::now(),
        });
        Ok(())
    }

    fn note(&mut self, reply: &Reply) {
        self.answered.push(reply.id);
        match reply.pose() {
            Some(Some(pose)) => {
                self.pose = Some(pose);
                self.has_given_pose = true;
            }
            Some(None) => self.malformed_pose = Some(excerpt(reply.get("pose"))),
            None => {}
        }
    }

    fn unanswered(&self, op: Op, within: Duration) -> Defect {
        Defect::Unanswered {
            op,
            within,
            last_line: self.process.take_log().pop(),
        }
    }
}
