//! The arena's part of the driver protocol.

use serde::{Deserialize, Serialize};
use serde_json::Value as Json;

use super::sensors::{BUILT_IN, MESSAGES_WAITING};
use super::{Arena, Op, Peer, received};
use crate::limits;
use crate::value::{Text, Value};
use crate::world::{Args, Fault, Message, OpResult, Physical, Report, SensorId, geometry};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "op", rename_all = "lowercase")]
pub enum Request {
    Move {
        #[serde(serialize_with = "whole_if_possible")]
        mm: f64,
    },
    Turn {
        degrees: i64,
    },
    Grab,
    Release,
    Read {
        sensor: SensorId,
    },
    Send {
        to: Peer,
        text: String,
    },
    Receive {
        #[serde(default, skip_serializing_if = "Option::is_none")]
        from: Option<Peer>,
    },
}

impl Physical for Arena {
    type Request = Request;

    fn request(&self, op: Op, args: Args<'_>) -> Result<Option<Request>, Fault> {
        Ok(match op {
            Op::Step | Op::Move => Some(Request::Move {
                mm: self.distance(op, args),
            }),
            Op::TurnLeft | Op::TurnRight | Op::Turn => Some(Request::Turn {
                degrees: self.angle(op, args),
            }),
            Op::Grab => Some(Request::Grab),
            Op::Release => Some(Request::Release),
            Op::Hold => None,
            Op::Read | Op::Refresh => {
                let sensor = SensorId(args.int(0));
                self.body
                    .sensors
                    .fixed(sensor, op == Op::Refresh)
                    .is_none()
                    .then_some(Request::Read { sensor })
            }
            Op::SendText | Op::SendPose => {
                let (to, text) = self.outgoing(op, args)?;
                Some(Request::Send {
                    to,
                    text: text.to_string(),
                })
            }
            Op::ReceiveText | Op::ReceiveNumber => {
                let from = op.sender(args);
                self.waiting(from)
                    .is_none()
                    .then_some(Request::Receive { from })
            }
        })
    }

    fn reckon(&mut self, op: Op, request: &Request, reply: &Json, log: &mut Report) -> OpResult {
        match *request {
            Request::Move { mm } => self.travel(mm, log),
            Request::Turn { degrees } => self.rotate(degrees, log),
            Request::Grab => match *reply {
                Json::Bool(is_holding) => self.grab(is_holding, log),
                Json::Null => self.grab(self.within_reach().is_some(), log),
                _ => return Err(Fault::bad_reply("true or false", reply)),
            },
            Request::Release => self.release(log),
            Request::Read { sensor } => {
                let value = reply.as_f64().or(reply.as_bool().map(f64::from));
                let value = value.ok_or_else(|| Fault::bad_reply("a number", reply))?;
                let from_user = if sensor == MESSAGES_WAITING {
                    self.body.inbox.len() as f64
                } else {
                    0.0
                };
                self.body.sensors.hold(sensor, None);
                self.body.sensors.mark_read(sensor, log.step);
                return Ok(Some(Value::Float(value + from_user)));
            }
            Request::Send { to, ref text } => self.send(op, (to, Text::new(text.clone())), log),
            Request::Receive { from } => {
                let message = match reply {
                    Json::Null => None,
                    Json::String(text) if text.len() > limits::MESSAGE_BYTES => {
                        return Err(Fault::bad_reply(
                            &format!("at most {} bytes", limits::MESSAGE_BYTES),
                            reply,
                        ));
                    }
                    Json::String(text) => Some(text.clone()),
                    Json::Number(number) => Some(number.to_string()),
                    _ => return Err(Fault::bad_reply("text or null", reply)),
                };
                let message = message.map(Text::new);
                if let Some(text) = &message {
                    self.body.last_taken =
                        Some(Message::given(from.unwrap_or(Peer::MASTER), text.clone()));
                }
                return Ok(Some(received(op, message, log)));
            }
        }
        Ok(None)
    }

    fn serve(&mut self, request: &Request, log: &mut Report) -> Result<Json, Fault> {
        match *request {
            Request::Move { mm } => self.drive(mm, log)?,
            Request::Turn { degrees } => self.rotate(degrees, log),
            Request::Grab => {
                self.grab(self.within_reach().is_some(), log);
                return Ok(self.body.robot.holding.into());
            }
            Request::Release => self.release(log),
            Request::Read { sensor } => return Ok(self.read(sensor, log).into()),
            Request::Send { .. } => {}
            Request::Receive { from } => {
                return Ok(self
                    .take_message(from, log)
                    .map(|text| text.to_string())
                    .into());
            }
        }
        Ok(Json::Null)
    }

    fn probes() -> Vec<(&'static str, Request)> {
        BUILT_IN
            .iter()
            .zip(0..)
            .map(|(&(label, _), id)| {
                (
                    label,
                    Request::Read {
                        sensor: SensorId(id),
                    },
                )
            })
            .collect()
    }
}

fn whole_if_possible<S: serde::Serializer>(mm: &f64, serializer: S) -> Result<S::Ok, S::Error> {
    if mm.fract() == 0.0 {
        geometry::number(*mm).serialize(serializer)
    } else {
        mm.serialize(serializer)
    }
}
