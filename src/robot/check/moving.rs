//! The checks that move the robot. Each sends `stop` before it returns, whatever it has found.

use std::time::{Duration, Instant};

use super::driver::{Driver, TimedReply};
use super::finding::{CheckStatus, Defect, Evidence, Uncertainty};
use super::pose_tolerance;
use crate::robot::process::PING_INTERVAL;
use crate::robot::protocol::{Features, Reply, excerpt};
use crate::robot::traffic::STOP_PATIENCE;
use crate::world::{Pose, Request, WorldKind};

/// A driver whose moves take no time has answered by then, so `stop` does not race with it.
const EARLIEST_STOP: Duration = Duration::from_millis(100);
const LATEST_STOP: Duration = Duration::from_millis(500);
/// A move that ends later than this after `stop` may have ended by itself.
const BRAKING: Duration = Duration::from_millis(300);
/// After two pings, a driver that counts its second from the request halts measurably early.
const PINGS: u32 = 2;
/// The bounds of "about a second" after the last ping.
const EARLIEST_HALT: Duration = Duration::from_millis(750);
const LATEST_HALT: Duration = Duration::from_secs(2);
/// A move that covers less than this share of what a whole one would was cut short.
const SHORT_SHARE: f64 = 0.75;

/// A move that was answered.
pub struct Trial {
    request: Request,
    reply: Reply,
    sent: Instant,
    ended: Instant,
    /// The distance between the poses before and after, if the driver gave both.
    travelled: Option<f64>,
}

/// A move during which `stop` was due.
pub struct StopTrial {
    trial: Trial,
    /// `None` if the move was over first.
    stop: Option<TimedStop>,
}

#[derive(Clone, Copy)]
struct TimedStop {
    sent: Instant,
    answered: Instant,
}

/// Lets a move end by itself. The later moves are compared with it.
pub fn first_move(
    driver: &mut Driver,
    request: &Request,
    features: Features,
) -> Result<Trial, Defect> {
    let start = driver.pose();
    let sent = driver.drive(request, features.heartbeat)?;
    let reply = driver.await_move();
    finish(driver, request, start, sent, reply)
}

pub fn judge_first_move(trial: &Trial, features: Features) -> CheckStatus {
    if features.partial
        && let Err(defect) = trial.left()
    {
        return CheckStatus::Failed(defect);
    }
    if let Some(uncertainty) = trial.unprompted_end() {
        return CheckStatus::Unclear(uncertainty);
    }
    CheckStatus::Passed(Evidence::Moved { took: trial.took() })
}

/// Sends `stop` about a quarter of the way through a move.
pub fn stop_in_move(
    driver: &mut Driver,
    request: &Request,
    features: Features,
    first: &Trial,
) -> Result<StopTrial, Defect> {
    let delay = (first.took() / 2).clamp(EARLIEST_STOP, LATEST_STOP);
    let start = driver.pose();
    let sent = driver.drive(request, features.heartbeat)?;
    if let Some(early) = driver.poll_reply(delay).transpose() {
        let trial = finish(driver, request, start, sent, early)?;
        return Ok(StopTrial { trial, stop: None });
    }
    let stop_sent = Instant::now();
    driver.stop()?;
    let stop = TimedStop {
        sent: stop_sent,
        answered: Instant::now(),
    };
    let reply = driver.await_move();
    Ok(StopTrial {
        trial: finish(driver, request, start, sent, reply)?,
        stop: Some(stop),
    })
}

pub fn judge_stop(stopped: &StopTrial, first: &Trial) -> CheckStatus {
    let trial = &stopped.trial;
    let Some(stop) = stopped.stop else {
        return CheckStatus::Unclear(
            trial
                .unprompted_end()
                .unwrap_or(Uncertainty::OverBeforeStop),
        );
    };
    if trial.reply.invites_retry() {
        return CheckStatus::Unclear(Uncertainty::MoveRefused(trial.reply.reason()));
    }
    let after_stop = trial.ended.saturating_duration_since(stop.sent);
    let is_quicker = trial.took() < first.took();
    // A driver that answers the move first may not have read `stop` until the move was over.
    let followed_stop = stop.answered <= trial.ended && after_stop < BRAKING;
    if trial.was_cut_short(first) || (is_quicker && followed_stop) {
        return CheckStatus::Passed(Evidence::Interrupted {
            stop_took: stop.answered.saturating_duration_since(stop.sent),
        });
    }
    if !is_quicker && after_stop > STOP_PATIENCE {
        return CheckStatus::Failed(Defect::MovedOn(after_stop));
    }
    CheckStatus::Unclear(Uncertainty::MaybeOverAtStop)
}

/// Judges `left` in a move that `stop` is known to have cut short.
pub fn judge_left(StopTrial { trial, .. }: &StopTrial, kind: WorldKind) -> CheckStatus {
    let left = match trial.left() {
        Ok(Some(left)) if left > 0.0 => left,
        Ok(_) => return CheckStatus::Failed(Defect::LeftMissing(trial.reply.excerpt())),
        Err(defect) => return CheckStatus::Failed(defect),
    };
    let amount = trial.request.amount();
    if let Some(travelled) = trial.travelled
        && (amount - left - travelled).abs() >= pose_tolerance(kind)
    {
        return CheckStatus::Failed(Defect::LeftAgainstPose {
            amount,
            left,
            travelled,
        });
    }
    let has_pose = trial.travelled.is_some();
    CheckStatus::Passed(Evidence::Left { left, has_pose })
}

/// Ends the pings in the middle of a move.
pub fn heartbeat(
    driver: &mut Driver,
    request: &Request,
    first: &Trial,
) -> Result<CheckStatus, Defect> {
    let start = driver.pose();
    // The pings are sent from here, so that the time of the last one is known.
    let sent = driver.drive(request, false)?;
    let mut last_ping = sent;
    for _ in 0..PINGS {
        if let Some(early) = driver.poll_reply(PING_INTERVAL).transpose() {
            let trial = finish(driver, request, start, sent, early)?;
            let uncertainty = trial
                .unprompted_end()
                .unwrap_or(Uncertainty::OverBeforeSilence);
            return Ok(CheckStatus::Unclear(uncertainty));
        }
        last_ping = Instant::now();
        driver.ping();
    }
    let reply = driver
        .poll_reply(LATEST_HALT)
        .and_then(|reply| reply.ok_or(Defect::NoHalt(LATEST_HALT)));
    let trial = finish(driver, request, start, sent, reply)?;
    let after = trial.ended.saturating_duration_since(last_ping);
    if !trial.was_cut_short(first) {
        return Ok(CheckStatus::Unclear(Uncertainty::MaybeOverInSilence(after)));
    }
    if after < EARLIEST_HALT {
        return Ok(CheckStatus::Unclear(Uncertainty::HaltedEarly(after)));
    }
    Ok(CheckStatus::Passed(Evidence::Halted { after }))
}

/// Sends `stop`, as a run does after each move, and waits for a second reply to the move.
fn finish(
    driver: &mut Driver,
    request: &Request,
    start: Option<Pose>,
    sent: Instant,
    reply: Result<TimedReply, Defect>,
) -> Result<Trial, Defect> {
    let stopped = driver.stop();
    let TimedReply { reply, came } = reply?;
    stopped?;
    driver.expect_quiet()?;
    driver.expect_well_formed_poses()?;
    let poses = start.zip(driver.pose());
    Ok(Trial {
        request: request.clone(),
        reply,
        sent,
        ended: came,
        travelled: poses.map(|(start, end)| start.at.distance(end.at)),
    })
}

impl Trial {
    fn took(&self) -> Duration {
        self.ended.saturating_duration_since(self.sent)
    }

    fn left(&self) -> Result<Option<f64>, Defect> {
        let out_of_range = |_| Defect::LeftOutOfRange {
            amount: self.request.amount(),
            left: excerpt(self.reply.get("left")),
        };
        self.reply.left(&self.request).map_err(out_of_range)
    }

    /// Whether the reply says that some of the move was not done, in range or not.
    fn is_unfinished(&self) -> bool {
        !self.reply.is_ok || !matches!(self.left(), Ok(None | Some(0.0)))
    }

    /// Why a move that nothing has interrupted was not done, if it was not.
    fn unprompted_end(&self) -> Option<Uncertainty> {
        if !self.reply.is_ok {
            return Some(Uncertainty::MoveRefused(self.reply.reason()));
        }
        self.is_unfinished().then_some(Uncertainty::StoppedByItself)
    }

    /// The poses are compared with those of `first`, since a robot that slips is always short.
    fn was_cut_short(&self, first: &Trial) -> bool {
        if self.is_unfinished() {
            return true;
        }
        let shares = self.share_travelled().zip(first.share_travelled());
        shares.is_some_and(|(share, usual)| share < usual * SHORT_SHARE)
    }

    fn share_travelled(&self) -> Option<f64> {
        Some(self.travelled? / self.request.amount())
    }
}
