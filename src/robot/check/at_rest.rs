//! The checks that move nothing. After an `Err`, the driver is asked nothing more.

use serde_json::Value as Json;
use strum::VariantArray;

use super::driver::Driver;
use super::finding::{CheckStatus, Defect, Evidence, Op};
use super::pose_tolerance;
use crate::robot::LinkError;
use crate::robot::protocol::{Feature, Reply, excerpt};
use crate::wording::{Unknown, shorten};
use crate::world::{Pose, WorldKind};

pub fn features(hello: &Reply) -> CheckStatus {
    match parse_features(hello.get("features")) {
        Ok(features) => CheckStatus::Passed(Evidence::Features(features)),
        Err(defect) => CheckStatus::Failed(defect),
    }
}

fn parse_features(list: &Json) -> Result<Vec<Feature>, Defect> {
    if list.is_null() {
        return Ok(Vec::new());
    }
    let malformed = || Defect::MalformedFeatures(excerpt(list));
    let mut features = Vec::new();
    for item in list.as_array().ok_or_else(malformed)? {
        let feature = parse_feature(item.as_str().ok_or_else(malformed)?)?;
        if !features.contains(&feature) {
            features.push(feature);
        }
    }
    Ok(features)
}

fn parse_feature(name: &str) -> Result<Feature, Defect> {
    for &feature in Feature::VARIANTS {
        if name == <&str>::from(feature) {
            return Ok(feature);
        }
    }
    let known = Feature::VARIANTS.iter().map(<&str>::from);
    let unknown = Unknown::among(&shorten(name, 40), known);
    Err(Defect::UnknownFeature(unknown))
}

pub fn stop_twice(driver: &mut Driver) -> Result<CheckStatus, Defect> {
    let first = driver.stop()?;
    let second = driver.stop()?;
    let slowest = first.max(second);
    Ok(CheckStatus::Passed(Evidence::StoppedTwice { slowest }))
}

pub fn place(driver: &mut Driver, pose: Pose, kind: WorldKind) -> Result<CheckStatus, Defect> {
    let reply = driver.place(pose)?;
    if !reply.is_ok {
        return Ok(CheckStatus::Failed(Defect::Refused {
            op: Op::Place,
            reason: reply.reason(),
        }));
    }
    if let Some(reported) = driver.pose()
        && reported.at.distance(pose.at) >= pose_tolerance(kind)
    {
        return Ok(CheckStatus::Failed(Defect::PlaceIgnored {
            placed: pose.at,
            reported: reported.at,
        }));
    }
    Ok(CheckStatus::Passed(Evidence::Placed))
}

/// Each reply was matched to its request as it came, so only a late one is left to find.
pub fn ids(driver: &mut Driver) -> Result<CheckStatus, Defect> {
    driver.expect_quiet()?;
    let replies = driver.reply_count();
    Ok(CheckStatus::Passed(Evidence::RightIds { replies }))
}

pub fn pose(driver: &Driver) -> CheckStatus {
    if let Err(defect) = driver.expect_well_formed_poses() {
        return CheckStatus::Failed(defect);
    }
    if !driver.has_given_pose() {
        return CheckStatus::NoPose;
    }
    CheckStatus::Passed(Evidence::Pose)
}

/// A ping can reach a driver at rest in a run too, just after a move has ended.
/// At rest, a reply to it cannot be mistaken for that of a move.
pub fn ping(driver: &mut Driver) -> Result<CheckStatus, Defect> {
    driver.ping();
    driver.expect_quiet().map_err(blame_ping)?;
    // A reply to `stop` shows that the driver has read the ping, and still works.
    driver.stop().map_err(blame_ping)?;
    Ok(CheckStatus::Passed(Evidence::PingIgnored))
}

fn blame_ping(defect: Defect) -> Defect {
    match defect {
        Defect::WrongId(line)
        | Defect::SecondReply(line)
        | Defect::Link(LinkError::NotAReply(line)) => Defect::PingAnswered(line),
        other => other,
    }
}

pub fn exit(driver: &mut Driver) -> Result<CheckStatus, Defect> {
    // A driver that has ended already must not pass.
    driver.expect_quiet()?;
    let status = driver.shut_down().ok_or(Defect::NoExit)?;
    Ok(CheckStatus::Passed(Evidence::Exited(status)))
}
