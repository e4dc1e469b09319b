//! `robostep driver --check`: tries a driver against the protocol, and finds what is wrong.

mod at_rest;
mod driver;
mod finding;
mod moving;
mod plan;
mod sequence;

use std::io;

pub use self::finding::{Check, CheckStatus, Defect, Evidence, Finding, Op, Skip, Uncertainty};
pub use self::plan::Plan;
pub use self::sequence::check_driver;
pub use super::protocol::Feature;
use crate::world::WorldKind;

/// The person who has asked for the check.
pub trait Operator {
    fn report(&mut self, finding: &Finding) -> io::Result<()>;

    /// Whether the robot may make these moves.
    fn allows(&mut self, plan: &Plan) -> io::Result<bool>;
}

#[derive(Debug, thiserror::Error)]
pub enum CheckError {
    #[error("cannot start the driver: {0}")]
    Start(io::Error),
    #[error("the check has ended, because the robot was stopped from outside")]
    Stopped,
    #[error(transparent)]
    Operator(#[from] io::Error),
}

/// How far a pose may be from where it is expected, in the world's millimetres or cells.
fn pose_tolerance(kind: WorldKind) -> f64 {
    if kind == WorldKind::Grid { 1.0 } else { 20.0 }
}
