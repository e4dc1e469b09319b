//! The pace at which a run is played.

use std::time::{Duration, Instant};

use crate::debug::Direction;

/// Steps a second.
const SPEEDS: [f64; 15] = [
    0.5, 1.0, 2.0, 4.0, 8.0, 15.0, 30.0, 60.0, 125.0, 250.0, 500.0, 1500.0, 5000.0, 20_000.0,
    100_000.0,
];
const USUAL_SPEED: f64 = 8.0;
/// At higher speeds, several steps are taken at once.
const SHORTEST_PAUSE: Duration = Duration::from_millis(16);

pub struct Player {
    pub speed: f64,
    /// `None` if the latest motion goes at full speed.
    direction: Option<Direction>,
    /// Steps that are due and not yet taken, as of `counted`.
    owed: f64,
    counted: Instant,
}

impl Player {
    pub fn new(speed: Option<f64>) -> Player {
        Player {
            speed: speed.unwrap_or(USUAL_SPEED),
            direction: None,
            owed: 0.0,
            counted: Instant::now(),
        }
    }

    /// The first step is due at once. Going backwards, the command itself has taken it.
    pub fn start(&mut self, direction: Direction) {
        self.direction = Some(direction);
        self.counted = Instant::now();
        self.owed = if direction == Direction::Forwards {
            1.0
        } else {
            0.0
        };
    }

    pub fn stop(&mut self) {
        self.direction = None;
    }

    pub fn direction(&self) -> Option<Direction> {
        self.direction
    }

    pub fn faster(&mut self) {
        self.speed = SPEEDS
            .into_iter()
            .find(|&speed| speed > self.speed)
            .unwrap_or(self.speed);
    }

    pub fn slower(&mut self) {
        self.speed = SPEEDS
            .into_iter()
            .rfind(|&speed| speed < self.speed)
            .unwrap_or(self.speed);
    }

    /// Whether an eye can follow single statements.
    pub fn is_watchable(&self) -> bool {
        self.speed <= 30.0
    }

    pub fn next_step(&self) -> Instant {
        self.counted
            + Duration::from_secs_f64(((1.0 - self.owed) / self.speed).max(0.0)).max(SHORTEST_PAUSE)
    }

    /// Time that was lost to something else is not made up for.
    pub fn take_due(&mut self) -> u64 {
        let elapsed = std::mem::replace(&mut self.counted, Instant::now())
            .elapsed()
            .as_secs_f64();
        self.owed = (self.owed + elapsed * self.speed).min((self.speed / 4.0).max(1.5));
        let due = self.owed.floor();
        self.owed -= due;
        due as u64
    }
}
