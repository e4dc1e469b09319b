//! The drone's part of the driver protocol, and what is kept of a real flight.

use std::rc::Rc;

use serde_json::Value as Json;
use strum::VariantArray;

use super::{Answer, Drone, Flight, Gauge, Op, Request, flight};
use crate::world::{Args, Fault, OpResult, Physical, Record, Report};

/// Stands in for the world file's flight and clock.
#[derive(Clone, Default)]
pub(super) struct Live {
    /// Seconds since the start, as of the last reply.
    pub time: f64,
    pub latest: [Option<i64>; 4],
    samples: Record<Sample>,
}

#[derive(Clone, Copy, PartialEq)]
struct Sample {
    t: f64,
    gauge: Gauge,
    value: i64,
}

impl Drone {
    /// The flight to plot. For a real drone, that is what the program has read so far.
    pub fn plotted(&self) -> Rc<Flight> {
        let Some(live) = &self.live else {
            return Rc::clone(&self.flight);
        };
        let mut flight = Flight::empty();
        for sample in live.samples.items().iter() {
            flight.record(sample.t, sample.gauge, sample.value as f64);
        }
        Rc::new(flight)
    }
}

impl Physical for Drone {
    type Request = Request;

    fn request(&self, op: Op, _: Args<'_>) -> Result<Option<Request>, Fault> {
        Ok(match op {
            Op::Ask(Request::Read { sensor }) if self.held[sensor as usize].is_some() => None,
            Op::Ask(request) => Some(request),
            Op::Date => Some(Request::Time),
            Op::WriteFile | Op::ReadFile(_) => None,
        })
    }

    fn reckon(&mut self, op: Op, request: &Request, reply: &Json, log: &mut Report) -> OpResult {
        let number = reply
            .as_f64()
            .filter(|number| number.abs() <= flight::LARGEST);
        let number = number.map(|number| Answer::Number(number.round() as i64));
        let truth = reply.as_bool().map(Answer::Truth);
        let (answer, expected) = match request {
            Request::Read { .. } | Request::Time => (number, "a number within 1e12 of 0"),
            Request::Camera { .. } => (Some(Answer::Nothing), ""),
            Request::CameraActive | Request::Connect => (truth, "true or false"),
            Request::Picture => (
                number.or(truth.filter(|_| reply == false)),
                "the altitude, or false",
            ),
        };
        let answer = answer.ok_or_else(|| Fault::bad_reply(expected, reply))?;
        if let (Some(live), &Request::Read { sensor }, Answer::Number(value)) =
            (&mut self.live, request, answer)
        {
            live.latest[sensor as usize] = Some(value);
            live.samples.append(&[Sample {
                t: live.time,
                gauge: sensor,
                value,
            }]);
        }
        Ok(self.accept(op, answer, log))
    }

    fn serve(&mut self, request: &Request, log: &mut Report) -> Result<Json, Fault> {
        let answer = self.answer(*request);
        self.accept(Op::Ask(*request), answer, log);
        Ok(match answer {
            Answer::Nothing => Json::Null,
            Answer::Number(number) => number.into(),
            Answer::Truth(truth) => truth.into(),
        })
    }

    fn probes() -> Vec<(&'static str, Request)> {
        Gauge::VARIANTS
            .iter()
            .map(|&sensor| (sensor.into(), Request::Read { sensor }))
            .collect()
    }
}
