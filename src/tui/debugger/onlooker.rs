//! A screen whose robot another robostep drives. It can stop that robot, and nothing else.

use crate::messages;
use crate::robot::{ClaimError, Owner, StopRequest};

pub struct Onlooker {
    owner: Owner,
    is_owner_running: bool,
    request: Option<StopRequest>,
    /// What has come of the last request.
    report: Option<String>,
}

impl Onlooker {
    pub fn new(owner: Owner) -> Onlooker {
        Onlooker {
            owner,
            is_owner_running: true,
            request: None,
            report: None,
        }
    }

    pub fn stop_robot(&mut self) {
        if self.request.is_some() || !self.is_owner_running || !self.owner.is_this_users() {
            return;
        }
        match StopRequest::send(self.owner.clone()) {
            Ok(request) => self.request = Some(request),
            Err(error) => {
                self.report = Some(format!("you cannot stop that robot from here: {error}"))
            }
        }
    }

    pub fn forget_report(&mut self) {
        self.report = None;
    }

    pub fn tick(&mut self) {
        self.is_owner_running = self.is_owner_running && self.owner.is_running();
        if let Some(report) = self.request.as_ref().and_then(StopRequest::poll) {
            self.report = Some(messages::stop_report(report, &self.owner));
            self.request = None;
        }
    }

    pub fn notice(&self) -> String {
        if let Some(report) = &self.report {
            return report.clone();
        }
        if !self.is_owner_running {
            return format!(
                "{} has ended; to drive the robot, start robostep again",
                self.owner
            );
        }
        let taken = ClaimError::Taken(self.owner.clone().into());
        if !self.owner.is_this_users() {
            return taken.to_string();
        }
        format!("{taken}; Esc stops the robot")
    }
}
