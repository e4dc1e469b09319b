//! One request to a real robot, which may stand for several of the program's.

use std::time::Duration;

use serde_json::Value as Json;

use crate::debug::timeline::{Exchange, Outcome, Place};
use crate::robot::Answer;
use crate::world::{Point, Pose, Request, tidy};

pub struct Errand {
    /// The request that the marked statement makes.
    pub first: Request,
    /// Those that later statements will make, in the same direction.
    pub later: Vec<Request>,
    /// Where the robot was when it set off.
    pub from: Option<Pose>,
}

impl Errand {
    /// What the driver is sent.
    pub fn request(&self) -> Request {
        if self.later.is_empty() {
            self.first.clone()
        } else {
            self.first.with_amount(self.amount())
        }
    }

    /// How many time-outs it may take. Joining requests must not make a slow robot fail.
    pub fn patience(&self) -> u32 {
        const AMOUNT_PER_TIMEOUT: f64 = 500.0;
        let lengths = (self.amount() / AMOUNT_PER_TIMEOUT).ceil() as u32;
        lengths.clamp(1, self.later.len() as u32 + 1)
    }

    /// Shares the driver's answer out among the program's requests, as far as the robot came.
    pub fn exchanges(&self, answer: &Answer, time: Duration) -> Vec<Exchange> {
        let left = match &answer.value {
            Ok(_) => answer.left.filter(|&left| left > 0.0),
            Err(_) => answer.left.or(Some(self.amount())),
        };
        let done = self.amount() - left.unwrap_or(0.0);
        let exchange = |request: &Request, outcome| Exchange {
            request: request.clone(),
            outcome,
            place: answer.pose.map(Place::Measured),
            time,
        };
        let (mut exchanges, mut covered) = (Vec::new(), 0.0);
        let mut pieces = self.pieces().peekable();
        while let Some(piece) = pieces.next() {
            covered += piece.amount();
            let (short, is_last) = (tidy(covered - done), pieces.peek().is_none());
            if !is_last && short <= 0.0 {
                exchanges.push(Exchange {
                    place: self.between(answer.pose, covered / done),
                    ..exchange(piece, Outcome::Done(Json::Null))
                });
                continue;
            }
            let rest = if short < piece.amount() {
                piece.with_amount(short)
            } else {
                piece.clone()
            };
            match &answer.value {
                Ok(_) if left.is_some() => exchanges.push(exchange(piece, Outcome::Partial(rest))),
                Ok(value) => exchanges.push(exchange(piece, Outcome::Done(value.clone()))),
                Err(error) => {
                    if rest != *piece {
                        exchanges.push(exchange(piece, Outcome::Partial(rest.clone())));
                    }
                    let failed = |piece: &Request| exchange(piece, Outcome::Failed(error.clone()));
                    exchanges.push(failed(&rest));
                    exchanges.extend(pieces.map(failed));
                }
            }
            break;
        }
        exchanges
    }

    pub fn pieces(&self) -> impl Iterator<Item = &Request> {
        std::iter::once(&self.first).chain(&self.later)
    }

    fn amount(&self) -> f64 {
        self.pieces().map(Request::amount).sum()
    }

    /// The point that is `share` of the way to where the robot has ended.
    fn between(&self, to: Option<Pose>, share: f64) -> Option<Place> {
        let (from, to) = (self.from?.at, to?.at);
        let way = Point {
            x: to.x - from.x,
            y: to.y - from.y,
        };
        Some(Place::Between(from.along(way, share)))
    }
}
