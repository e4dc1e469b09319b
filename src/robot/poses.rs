//! What a driver has said of the robot's place, and what it is to be told.

use crate::world::Pose;

#[derive(Default)]
pub struct Poses {
    /// The latest that it has given, unless the robot has been moved or placed since.
    pub latest: Option<Pose>,
    /// The same, if it came with no answer to the program, and the run has yet to take it.
    pub sighting: Option<Pose>,
    /// Whether it has ever given one.
    pub has_any: bool,
    /// Whether it has been told a true place, which a driver with `odometry` counts from.
    pub is_placed: bool,
    /// The place to tell it of, before anything else is asked.
    place: Option<Pose>,
}

impl Poses {
    pub fn note(&mut self, pose: Option<Pose>) {
        if pose.is_some() {
            self.latest = pose;
            self.sighting = pose;
            self.has_any = true;
        }
    }

    pub fn place(&mut self, pose: Option<Pose>) {
        self.place = pose;
        self.is_placed = true;
        self.sighting = None;
    }

    /// The place to send now. Only a driver with `odometry` needs one.
    pub fn take_place(&mut self, has_odometry: bool) -> Option<Pose> {
        let place = self.place.take()?;
        has_odometry.then_some(place)
    }
}
