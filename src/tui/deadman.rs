//! Notices that the user's link has stalled while a real robot moves.
//! A stalled link sends no hang-up, so the only sign is that the terminal stops answering.

use std::time::{Duration, Instant};

pub const DEFAULT_SECONDS: f64 = 2.0;

pub struct Deadman {
    /// How long the terminal may be silent.
    pub patience: Duration,
    /// A terminal that has never answered may not know the question.
    pub has_answered: bool,
    /// `None` while nothing moves.
    watch: Option<Watch>,
}

struct Watch {
    last_heard: Instant,
    next_question: Instant,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Due {
    Question,
    Stop,
}

impl Deadman {
    pub fn new(patience: Duration) -> Deadman {
        Deadman {
            patience,
            has_answered: false,
            watch: None,
        }
    }

    pub fn answered(&mut self, now: Instant) {
        self.has_answered = true;
        if let Some(watch) = &mut self.watch {
            watch.last_heard = now;
        }
    }

    /// What must be done now.
    pub fn check(&mut self, is_driving: bool, now: Instant) -> Option<Due> {
        if !is_driving {
            self.watch = None;
            return None;
        }
        let watch = self.watch.get_or_insert(Watch {
            last_heard: now,
            next_question: now,
        });
        if self.has_answered && now >= watch.last_heard + self.patience {
            self.watch = None;
            return Some(Due::Stop);
        }
        (now >= watch.next_question).then(|| {
            watch.next_question = now + (self.patience / 4).min(Duration::from_millis(500));
            Due::Question
        })
    }

    pub fn next_check(&self) -> Option<Instant> {
        self.watch.as_ref().map(|watch| watch.next_question)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The tenths of a second at which it asks, and the one at which it stops the robot.
    fn drive(answers_until: Option<u32>) -> (Vec<u32>, Option<u32>) {
        let (mut deadman, start) = (Deadman::new(Duration::from_secs(2)), Instant::now());
        let mut asked = Vec::new();
        for tenth in 0..100 {
            let now = start + tenth * Duration::from_millis(100);
            match deadman.check(true, now) {
                Some(Due::Stop) => return (asked, Some(tenth)),
                Some(Due::Question) => {
                    asked.push(tenth);
                    if Some(tenth) <= answers_until {
                        deadman.answered(now);
                    }
                }
                None => {}
            }
        }
        (asked, None)
    }

    #[test]
    fn it_stops_the_robot_two_seconds_after_the_last_answer() {
        assert_eq!(drive(Some(10)), (vec![0, 5, 10, 15, 20, 25], Some(30)));
    }

    #[test]
    fn a_terminal_that_always_or_never_answers_is_trusted() {
        assert_eq!((drive(Some(100)).1, drive(None).1), (None, None));
    }
}
