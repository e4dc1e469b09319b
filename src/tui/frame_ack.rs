//! Learns when the user can see that a real robot stands still.
//!
//! The terminal is asked a question after the frame that shows it. Its answer comes behind all the
//! keys that were typed before that frame arrived, however slow the link is.

use std::time::{Duration, Instant};

use crate::robot::RestId;

const SHORTEST_PAUSE: Duration = Duration::from_millis(100);

pub struct FrameAck {
    pub rest: RestId,
    /// The answers to earlier questions come first.
    answers_to_come: u32,
    last_heard: Instant,
    last_asked: Option<Instant>,
}

impl FrameAck {
    pub fn new(rest: RestId, unanswered: u32, now: Instant) -> FrameAck {
        FrameAck {
            rest,
            answers_to_come: unanswered + 1,
            last_heard: now,
            last_asked: None,
        }
    }

    /// Takes an answer, and returns whether the frame has now been shown.
    pub fn take_answer(&mut self, now: Instant) -> bool {
        self.hear(now);
        self.answers_to_come = self.answers_to_come.saturating_sub(1);
        self.answers_to_come == 0
    }

    /// Notes a sign that the link works.
    pub fn hear(&mut self, now: Instant) {
        self.last_heard = now;
    }

    /// A question can be lost, so it is asked again, but ever less often while nothing is heard.
    pub fn next_question(&self) -> Instant {
        let Some(last_asked) = self.last_asked else {
            return self.last_heard;
        };
        let silence = last_asked.saturating_duration_since(self.last_heard);
        last_asked + SHORTEST_PAUSE.max(silence / 16)
    }

    /// Whether to ask now.
    pub fn check(&mut self, now: Instant) -> bool {
        let is_due = now >= self.next_question();
        if is_due {
            self.last_asked = Some(now);
        }
        is_due
    }
}
