//! A real robot's reply, as a file holds it.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use serde_json::Value as Json;
use serde_json::value::{RawValue, to_raw_value};

use super::json::Flaw;
use crate::debug::timeline::{Exchange, Outcome, Place};
use crate::limits;
use crate::robot::LinkError;
use crate::world::{AnyWorld, Pose};

/// Its JSON stays text until it is needed, since a tree of it takes far more memory.
#[derive(Serialize, Deserialize)]
pub struct StoredReply {
    /// As the driver protocol writes it. Only the world knows how to read it.
    request: Box<RawValue>,
    outcome: StoredOutcome,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pose: Option<StoredPose>,
    ns: u64,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum StoredOutcome {
    Done(Box<RawValue>),
    Doubtful,
    /// The amount alone, so that the rest cannot be another kind of request.
    Left(f64),
    Failed(String),
    Retried,
    Skipped(Box<RawValue>),
}

/// Not rounded, as the protocol's is. A point between two measured ones has no heading.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct StoredPose {
    at: [f64; 2],
    #[serde(default, skip_serializing_if = "Option::is_none")]
    heading: Option<u16>,
}

impl StoredReply {
    pub fn new(exchange: &Exchange) -> StoredReply {
        StoredReply {
            request: raw(&exchange.request),
            outcome: match &exchange.outcome {
                Outcome::Done(value) => StoredOutcome::Done(raw(value)),
                Outcome::Doubtful => StoredOutcome::Doubtful,
                Outcome::Partial(rest) => StoredOutcome::Left(rest.amount()),
                Outcome::Failed(error) => StoredOutcome::Failed(error.to_string()),
                Outcome::Retried => StoredOutcome::Retried,
                Outcome::Skipped(value) => StoredOutcome::Skipped(raw(value)),
            },
            pose: exchange.place.map(|place| match place {
                Place::Measured(pose) => StoredPose::new(pose),
                Place::Between(at) => StoredPose {
                    at: [at.x, at.y],
                    heading: None,
                },
            }),
            ns: u64::try_from(exchange.time.as_nanos()).unwrap_or(u64::MAX),
        }
    }

    pub fn restore(self, world: &AnyWorld) -> Result<Exchange, Flaw> {
        let request = world
            .parse_request(parsed(&self.request)?)
            .map_err(|fault| Flaw::Damaged(fault.message))?;
        let outcome = match self.outcome {
            StoredOutcome::Done(value) => Outcome::Done(plain(&value)?),
            StoredOutcome::Doubtful => Outcome::Doubtful,
            StoredOutcome::Left(left) if left == request.amount() => {
                Outcome::Partial(request.clone())
            }
            StoredOutcome::Left(left) if (0.0..request.amount()).contains(&left) => {
                Outcome::Partial(request.with_amount(left))
            }
            StoredOutcome::Left(left) => {
                return Err(Flaw::damaged(format!(
                    "{left} cannot be left of `{request}`"
                )));
            }
            StoredOutcome::Failed(why) => Outcome::Failed(LinkError::Recorded(why)),
            StoredOutcome::Retried => Outcome::Retried,
            StoredOutcome::Skipped(value) => {
                Outcome::Skipped(request.blank_reply().and(Some(plain(&value)?)))
            }
        };
        let place = |stored: StoredPose| {
            stored.restore().map(|pose| match stored.heading {
                Some(_) => Place::Measured(pose),
                None => Place::Between(pose.at),
            })
        };
        Ok(Exchange {
            request,
            outcome,
            place: self.pose.map(place).transpose()?,
            time: Duration::from_nanos(self.ns),
        })
    }
}

impl StoredPose {
    pub fn new(Pose { at, heading }: Pose) -> StoredPose {
        StoredPose {
            at: [at.x, at.y],
            heading: Some(heading),
        }
    }

    /// It gets the checks that a driver's does.
    pub fn restore(self) -> Result<Pose, Flaw> {
        let pose = serde_json::json!({ "at": self.at, "heading": self.heading.unwrap_or(0) });
        Pose::from_json(&pose).ok_or_else(|| Flaw::damaged("the robot is too far away"))
    }
}

fn raw(value: &impl Serialize) -> Box<RawValue> {
    to_raw_value(value).unwrap_or_default()
}

fn parsed(raw: &RawValue) -> Result<Json, Flaw> {
    if raw.get().len() > limits::FILE_BYTES {
        return Err(Flaw::damaged("a request or a reply is too long"));
    }
    serde_json::from_str(raw.get()).map_err(Flaw::damaged)
}

/// No request takes a list or an object for its answer, so what is in one is not kept.
fn plain(raw: &RawValue) -> Result<Json, Flaw> {
    match raw.get().as_bytes().first() {
        Some(b'[') => Ok(Json::Array(Vec::new())),
        Some(b'{') => Ok(Json::Object(Default::default())),
        _ => parsed(raw),
    }
}
