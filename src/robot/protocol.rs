//! The lines that a driver writes and what they mean, and the requests that no program makes.

use std::fmt::Display;
use std::io::{BufRead, Read};

use serde_json::{Value as Json, json};

use super::{LINE_BYTES, LinkError, PROTOCOL};
use crate::wording::shorten;
use crate::world::{Pose, Request, WorldKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct RequestId(pub u64);

/// A line as it was read.
pub enum RawLine {
    Text(String),
    TooLong,
}

pub struct Reply {
    pub id: RequestId,
    pub is_ok: bool,
    json: Json,
}

/// What has come of a request of the program's.
pub struct Answer {
    /// The reply's `value`, or why there is none.
    pub value: Result<Json, LinkError>,
    /// How much of it was not done, if the driver can tell.
    pub left: Option<f64>,
    pub pose: Option<Pose>,
    /// Whether `stop` was sent while it was open.
    pub was_stopped: bool,
    /// Whether the robot may have made a part of the motion, and the driver has not said how much.
    pub loses_track: bool,
}

/// What a driver says that it can do, in its reply to `hello`.
#[derive(Clone, Copy, Default)]
pub struct Features {
    /// It halts when `ping` stops coming.
    pub heartbeat: bool,
    /// It says how much is left of an action that was interrupted.
    pub partial: bool,
    /// It counts its pose from a place that it must be told.
    pub odometry: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, strum::IntoStaticStr, strum::VariantArray)]
#[strum(serialize_all = "lowercase")]
pub enum Feature {
    Heartbeat,
    Partial,
    Odometry,
}

pub fn hello(kind: WorldKind) -> Json {
    json!({ "op": "hello", "protocol": PROTOCOL, "world": kind })
}

pub fn place(pose: Pose) -> Json {
    json!({ "op": "place", "pose": pose.to_json() })
}

/// As much of a driver's JSON as fits in a message.
pub fn excerpt(json: &Json) -> String {
    shorten(&json.to_string(), 80).into_owned()
}

/// The next line, or as much of it as is allowed. `None` at the end.
pub fn read_line(reader: &mut impl BufRead) -> Option<RawLine> {
    let mut bytes = Vec::new();
    reader
        .take(LINE_BYTES as u64 + 1)
        .read_until(b'\n', &mut bytes)
        .ok()
        .filter(|&length| length > 0)?;
    Some(if bytes.len() > LINE_BYTES {
        RawLine::TooLong
    } else {
        RawLine::Text(String::from_utf8_lossy(&bytes).trim().to_owned())
    })
}

#[cfg(any(test, feature = "fuzzing"))]
pub fn replies_in(mut bytes: &[u8]) -> impl Iterator<Item = Reply> {
    std::iter::from_fn(move || read_line(&mut bytes)).filter_map(|line| match line {
        RawLine::Text(text) => Reply::parse(&text)?.ok(),
        RawLine::TooLong => None,
    })
}

impl Answer {
    /// The answer to a motion that was stopped because its time had run out.
    pub fn after_timeout(self, timed_out: LinkError, has_partial: bool) -> Answer {
        let is_whole =
            has_partial && self.value.is_ok() && self.left.is_none_or(|left| left == 0.0);
        if is_whole {
            return self;
        }
        Answer {
            value: Err(timed_out),
            loses_track: self.left.is_none(),
            ..self
        }
    }
}

impl Reply {
    /// `None` for a line that is no JSON object, such as a library's greeting.
    pub fn parse(line: &str) -> Option<Result<Reply, LinkError>> {
        let json = serde_json::from_str(line).ok().filter(Json::is_object)?;
        Some(match (json["id"].as_u64(), json["ok"].as_bool()) {
            (Some(id), Some(is_ok)) => Ok(Reply {
                id: RequestId(id),
                is_ok,
                json,
            }),
            _ => Err(LinkError::NotAReply(shorten(line, 80).into_owned())),
        })
    }

    /// Its `value`, or the refusal of `question`.
    pub fn outcome(&self, question: &impl Display) -> Result<Json, LinkError> {
        if self.is_ok {
            return Ok(self.json["value"].clone());
        }
        Err(LinkError::Refused {
            request: question.to_string(),
            reason: self.reason(),
        })
    }

    /// `left` counts only from a driver that has the feature `partial`.
    pub fn answer(&self, request: &Request, has_partial: bool, was_stopped: bool) -> Answer {
        let value = self.outcome(request);
        let (value, left) = match self.left(request) {
            _ if !has_partial => (value, None),
            Ok(left) => (value, left),
            Err(error) => (value.and(Err(error)), None),
        };
        let is_cut_short = match &value {
            Err(LinkError::BadLeft { .. }) => true,
            Err(_) => was_stopped && left.is_none() && !self.invites_retry(),
            Ok(_) => false,
        };
        Answer {
            loses_track: request.is_motion() && is_cut_short,
            value,
            left,
            pose: self.pose().flatten(),
            was_stopped,
        }
    }

    pub fn reason(&self) -> String {
        let reason = self.json["error"].as_str().unwrap_or("no reason given");
        shorten(reason, 300).into_owned()
    }

    /// Whether it failed with nothing done, so that it is safe to ask again.
    /// A `left` says that something may have been done after all.
    pub fn invites_retry(&self) -> bool {
        !self.is_ok && self.json["retry"] == true && self.json["left"].is_null()
    }

    /// `Some(None)` if it has a `pose` that makes no sense.
    pub fn pose(&self) -> Option<Option<Pose>> {
        let pose = &self.json["pose"];
        (!pose.is_null()).then(|| Pose::from_json(pose))
    }

    /// How much of `request` was not done, if the driver says.
    pub fn left(&self, request: &Request) -> Result<Option<f64>, LinkError> {
        // A wheel may roll on, or back, a little.
        const PLAY: f64 = 1.0;
        let left = match &self.json["left"] {
            Json::Null => return Ok(None),
            left => left.as_f64(),
        };
        let amount = request.amount();
        let left = left.map(|left| {
            if request.is_backwards() {
                left.abs()
            } else {
                left
            }
        });
        match left {
            Some(0.0) => Ok(Some(0.0)),
            Some(left) if request.extent().is_some() && (-PLAY..=amount + PLAY).contains(&left) => {
                Ok(Some(request.with_amount(left.clamp(0.0, amount)).amount()))
            }
            _ => Err(LinkError::BadLeft {
                request: request.to_string(),
                left: shorten(&self.json["left"].to_string(), 40).into_owned(),
            }),
        }
    }

    pub fn features(&self) -> Features {
        let listed = self.json["features"].as_array();
        let has = |feature: Feature| {
            listed.is_some_and(|all| all.iter().any(|it| it == <&str>::from(feature)))
        };
        Features {
            heartbeat: has(Feature::Heartbeat),
            partial: has(Feature::Partial),
            odometry: has(Feature::Odometry),
        }
    }

    /// A key as the driver wrote it, or null.
    pub fn get(&self, key: &str) -> &Json {
        &self.json[key]
    }

    pub fn excerpt(&self) -> String {
        excerpt(&self.json)
    }
}
