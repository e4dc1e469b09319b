//! Follows a real robot through its exchanges: where it is, and where it was told to be.

use super::exchange::{Exchange, Outcome, Place};
use crate::value::Value;
use crate::world::{AnyWorld, Fault, OpResult, Point, Pose, Primitive, Record, Report, Request};

#[derive(Clone, Default)]
pub struct Tracking {
    /// Whether the driver has said where the robot is, since it last moved.
    pub is_measured: bool,
    /// The corners of the path that exact moves would have made. Empty until the robot leaves it.
    pub commanded_path: Record<Point>,
    /// The end of that path.
    commanded: Option<Pose>,
    /// What is left of the request that the marked statement makes.
    pub(super) rest: Option<Request>,
    /// Whether the run's fault is that of the next exchange.
    pub(super) has_failed: bool,
}

/// How far an exchange takes its statement.
pub enum Progress {
    Done(Option<Value>),
    Unfinished,
}

impl Tracking {
    /// Starts from where the robot says that it is.
    pub fn start_at(&mut self, pose: Pose, world: &mut AnyWorld) {
        world.locate(pose);
        self.is_measured = world.pose().is_some();
    }

    pub fn follow(
        &mut self,
        exchange: &Exchange,
        primitive: Primitive,
        world: &mut AnyWorld,
        report: &mut Report,
    ) -> Result<Progress, Fault> {
        let Exchange {
            request,
            outcome,
            place,
            time,
        } = exchange;
        world.set_clock(*time);
        // What is grabbed or released must be looked for at the robot's true place.
        if !request.is_motion() {
            self.settle(*place, world, report);
        }
        let mut reckon = |request: &Request, reply, report: &mut Report| {
            self.reckon(primitive, request, reply, world, report)
        };
        let nothing = &serde_json::Value::Null;
        let progress = match outcome {
            Outcome::Done(value) => reckon(request, value, report).map(Progress::Done),
            Outcome::Doubtful => {
                report.note(format!(
                    "`{request}` was cut short, and the driver did not say how much of it was done"
                ));
                reckon(request, nothing, report).map(Progress::Done)
            }
            Outcome::Partial(rest) => {
                let done = request.with_amount(request.amount() - rest.amount());
                if done.amount() > 0.0 {
                    reckon(&done, nothing, report)?;
                }
                self.rest = Some(rest.clone());
                Ok(Progress::Unfinished)
            }
            Outcome::Failed(error) => Err(Fault::new(error.to_string())),
            Outcome::Retried => {
                report.note(format!("`{request}` failed, and is sent again"));
                Ok(Progress::Unfinished)
            }
            Outcome::Skipped(None) => {
                report.note(format!("`{request}` failed, and is skipped"));
                Ok(Progress::Done(None))
            }
            Outcome::Skipped(Some(value)) => {
                report.note(format!(
                    "`{request}` failed, and is skipped; {value} stands in for its answer"
                ));
                let unseen = &mut Report::default();
                world
                    .clone()
                    .reckon(primitive, request, value, unseen)
                    .map(Progress::Done)
            }
        };
        if request.is_motion() {
            self.is_measured = false;
            self.settle(*place, world, report);
        }
        self.has_failed = progress.is_err();
        if let Ok(Progress::Done(_)) = progress {
            self.rest = None;
        }
        progress
    }

    fn reckon(
        &mut self,
        primitive: Primitive,
        request: &Request,
        reply: &serde_json::Value,
        world: &mut AnyWorld,
        report: &mut Report,
    ) -> OpResult {
        if let Some(commanded) = self.commanded.filter(|_| request.is_motion()) {
            let mut exact = world.clone();
            exact.locate(commanded);
            exact.reckon(primitive, request, reply, &mut Report::default())?;
            self.command(exact.pose());
        }
        world.reckon(primitive, request, reply, report)
    }

    fn command(&mut self, pose: Option<Pose>) {
        let Some(pose) = pose else { return };
        if self.commanded.replace(pose).map(|before| before.at) != Some(pose.at) {
            self.commanded_path.append(&[pose.at]);
        }
    }

    /// Moves the robot, and the end of the move that it has just made, to where it really is.
    fn settle(&mut self, place: Option<Place>, world: &mut AnyWorld, report: &mut Report) {
        let (Some(place), Some(reckoned)) = (place, world.pose()) else {
            return;
        };
        world.locate(match place {
            Place::Measured(pose) => pose,
            Place::Between(at) => Pose { at, ..reckoned },
        });
        self.is_measured = matches!(place, Place::Measured(_));
        // A driver rounds its numbers.
        let differs = |found: &Pose| {
            found.heading != reckoned.heading || found.at.distance(reckoned.at) > 0.01
        };
        let Some(found) = world.pose().filter(differs) else {
            return;
        };
        if self.commanded.is_none() {
            let start = report.events.last().and_then(|event| event.segment());
            self.commanded_path
                .append(start.map(|segment| segment.from).as_slice());
            self.command(Some(reckoned));
        }
        if let Some(event) = report.events.last_mut() {
            event.end_at(found);
        }
    }
}
