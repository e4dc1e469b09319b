//! The order of the checks, and which of them are left out after a failure.

use std::time::Duration;

use strum::VariantArray;

use super::driver::Driver;
use super::finding::{Check, CheckStatus, Defect, Evidence, Finding, Skip};
use super::moving::{self, Trial};
use super::plan::Plan;
use super::{CheckError, Operator, at_rest};
use crate::robot::process;
use crate::robot::protocol::{Feature, Features, Reply};
use crate::world::{AnyWorld, WorldKind};

const KINDS: [WorldKind; 3] = [WorldKind::Arena, WorldKind::Grid, WorldKind::Drone];
const MOVING: [Check; 4] = [
    Check::Move,
    Check::StopInMove,
    Check::Partial,
    Check::Heartbeat,
];

struct Sequence<'a> {
    driver: Driver,
    world: AnyWorld,
    features: Features,
    operator: &'a mut dyn Operator,
    /// After a failure, the robot is not moved.
    has_failed: bool,
    /// Whether the driver's replies can no longer be matched to requests, or relied on to come.
    is_lost: bool,
}

/// Reports one finding for each [`Check`]. With no `world`, it tries each kind's default one.
pub fn check_driver(
    command: &str,
    world: Option<AnyWorld>,
    timeout: Duration,
    operator: &mut dyn Operator,
) -> Result<(), CheckError> {
    let worlds = match world {
        Some(world) => vec![world],
        None => KINDS.map(AnyWorld::default_of).into(),
    };
    let mut refusals = Vec::new();
    for world in worlds {
        // A run never says `hello` twice, so each kind gets a process of its own.
        let mut driver = Driver::start(command, timeout).map_err(CheckError::Start)?;
        let hello = match driver.hello(world.kind()) {
            Ok(hello) => hello,
            Err(defect) => return fail_hello(defect, operator),
        };
        if !hello.is_ok {
            refusals.push((world.kind(), hello.reason()));
            continue;
        }
        let sequence = Sequence {
            driver,
            world,
            features: hello.features(),
            operator,
            has_failed: false,
            is_lost: false,
        };
        return sequence.run(&hello);
    }
    fail_hello(Defect::NoWorldAccepted(refusals), operator)
}

fn fail_hello(defect: Defect, operator: &mut dyn Operator) -> Result<(), CheckError> {
    operator.report(&Finding {
        check: Check::Hello,
        status: CheckStatus::Failed(defect),
    })?;
    for &check in Check::VARIANTS.iter().filter(|&&it| it != Check::Hello) {
        let status = CheckStatus::Skipped(Skip::EarlierFailure);
        operator.report(&Finding { check, status })?;
    }
    Ok(())
}

impl Sequence<'_> {
    fn run(mut self, hello: &Reply) -> Result<(), CheckError> {
        let kind = self.world.kind();
        self.report(Check::Hello, CheckStatus::Passed(Evidence::Accepted(kind)))?;
        self.report(Check::Features, at_rest::features(hello))?;
        self.attempt(Check::StopAtRest, at_rest::stop_twice)?;
        self.check_place()?;
        self.attempt(Check::Ids, at_rest::ids)?;
        self.attempt(Check::Pose, |driver| Ok(at_rest::pose(driver)))?;
        self.attempt(Check::Ping, at_rest::ping)?;
        self.check_moves()?;
        self.attempt(Check::Exit, at_rest::exit)
    }

    fn check_place(&mut self) -> Result<(), CheckError> {
        let kind = self.world.kind();
        let pose = self.world.pose();
        let Some(pose) = pose.or_else(|| AnyWorld::default_of(kind).pose()) else {
            return self.skip(&[Check::Place], Skip::Drone);
        };
        self.attempt(Check::Place, |driver| at_rest::place(driver, pose, kind))
    }

    fn check_moves(&mut self) -> Result<(), CheckError> {
        let Some(plan) = Plan::in_world(&self.world, self.features.heartbeat) else {
            return self.skip(&MOVING, Skip::Drone);
        };
        if self.has_failed {
            return self.skip(&MOVING, Skip::EarlierFailure);
        }
        if !self.operator.allows(&plan)? {
            return self.skip(&MOVING, Skip::NotAllowed);
        }
        let Some(first) = self.check_first_move(&plan)? else {
            let reason = self.failure_or(Skip::FirstMoveNotDone);
            return self.skip(&MOVING[1..], reason);
        };
        self.check_stop_in_move(&plan, &first)?;
        match &plan.unpinged {
            Some(request) if !self.has_failed => self.attempt(Check::Heartbeat, |driver| {
                moving::heartbeat(driver, request, &first)
            }),
            _ => self.skip(&[Check::Heartbeat], Skip::EarlierFailure),
        }
    }

    /// Returns the move, if it was done.
    fn check_first_move(&mut self, plan: &Plan) -> Result<Option<Trial>, CheckError> {
        let trial = match moving::first_move(&mut self.driver, &plan.first, self.features) {
            Ok(trial) => trial,
            Err(defect) => {
                self.give_up(Check::Move, defect)?;
                return Ok(None);
            }
        };
        let status = moving::judge_first_move(&trial, self.features);
        let is_done = matches!(status, CheckStatus::Passed(_));
        self.report(Check::Move, status)?;
        Ok(is_done.then_some(trial))
    }

    /// One move serves both for `stop` and for `left`.
    fn check_stop_in_move(&mut self, plan: &Plan, first: &Trial) -> Result<(), CheckError> {
        let stopped = moving::stop_in_move(&mut self.driver, &plan.stopped, self.features, first);
        let stopped = match stopped {
            Ok(stopped) => stopped,
            Err(defect) => {
                self.give_up(Check::StopInMove, defect)?;
                return self.skip(&[Check::Partial], Skip::EarlierFailure);
            }
        };
        let status = moving::judge_stop(&stopped, first);
        let was_interrupted = matches!(status, CheckStatus::Passed(_));
        self.report(Check::StopInMove, status)?;
        if !was_interrupted {
            return self.skip(&[Check::Partial], self.failure_or(Skip::NoInterruptedMove));
        }
        let kind = self.world.kind();
        self.attempt(Check::Partial, |_| Ok(moving::judge_left(&stopped, kind)))
    }

    fn failure_or(&self, reason: Skip) -> Skip {
        if self.has_failed {
            return Skip::EarlierFailure;
        }
        reason
    }

    /// Makes a check, if it applies to this driver and the driver can still be asked.
    fn attempt(
        &mut self,
        check: Check,
        make: impl FnOnce(&mut Driver) -> Result<CheckStatus, Defect>,
    ) -> Result<(), CheckError> {
        if let Some(status) = self.exemption(check) {
            return self.report(check, status);
        }
        if self.is_lost {
            return self.skip(&[check], Skip::EarlierFailure);
        }
        match make(&mut self.driver) {
            Ok(status) => self.report(check, status),
            Err(defect) => self.give_up(check, defect),
        }
    }

    /// What is reported instead of a check that does not apply to this driver.
    fn exemption(&self, check: Check) -> Option<CheckStatus> {
        let is_drone = self.world.kind() == WorldKind::Drone;
        let missing = match check {
            Check::Pose if is_drone => return Some(CheckStatus::Skipped(Skip::Drone)),
            Check::Place if !self.features.odometry => Feature::Odometry,
            Check::Ping if !self.features.heartbeat => Feature::Heartbeat,
            Check::Partial if !self.features.partial => Feature::Partial,
            Check::Heartbeat if !self.features.heartbeat => Feature::Heartbeat,
            _ => return None,
        };
        if is_drone {
            return Some(CheckStatus::Skipped(Skip::Drone));
        }
        Some(CheckStatus::NotListed(missing))
    }

    /// Ends the driver before the report, which may block, since a robot may be moving.
    fn give_up(&mut self, check: Check, defect: Defect) -> Result<(), CheckError> {
        self.is_lost = true;
        self.driver.shut_down();
        self.report(check, CheckStatus::Failed(defect))
    }

    fn skip(&mut self, checks: &[Check], reason: Skip) -> Result<(), CheckError> {
        for &check in checks {
            let status = self
                .exemption(check)
                .unwrap_or(CheckStatus::Skipped(reason));
            self.report(check, status)?;
        }
        Ok(())
    }

    fn report(&mut self, check: Check, status: CheckStatus) -> Result<(), CheckError> {
        // No finding counts once something other than the check has stopped the robot.
        if process::is_stopped() {
            return Err(CheckError::Stopped);
        }
        self.has_failed |= matches!(status, CheckStatus::Failed(_));
        Ok(self.operator.report(&Finding { check, status })?)
    }
}
