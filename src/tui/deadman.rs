//! Notices that the user's link has stalled while a real robot moves.
//!
//! A stalled link sends no hang-up, so the only sign is that the terminal stops answering. Where
//! the answers do not come from the user's own terminal, the user must press keys instead.

use std::time::{Duration, Instant};

use super::frame_ack::FrameAck;
use crate::robot::{Input, RestId, StopCause};

pub const DEFAULT_SECONDS: f64 = 2.0;
pub const DEFAULT_KEEP_ALIVE: Duration = Duration::from_secs(10);

pub struct Deadman {
    /// `None` if the robot may move unattended.
    limits: Option<DeadmanLimits>,
    /// Whether a program such as tmux answers in the terminal's place.
    is_relayed: bool,
    /// A terminal that has never answered may not know the question.
    has_answered: bool,
    /// `None` while nothing moves.
    watch: Option<Watch>,
    frame_ack: Option<FrameAck>,
    backlog: Backlog,
}

#[derive(Clone, Copy, Debug)]
pub struct DeadmanLimits {
    /// How long the terminal may be silent.
    pub silence: Duration,
    /// How long the user may be, where the terminal's answers prove nothing.
    pub keep_alive: Duration,
}

struct Watch {
    last_heard: Instant,
    last_key: Instant,
    next_question: Instant,
}

/// The keys that a stalled link holds back. They come all at once, which is the only way to tell them.
#[derive(Clone, Copy, PartialEq)]
enum Backlog {
    None,
    /// The robot was stopped for want of a key, and none has come since.
    Possible,
    Arriving,
}

/// How a key has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KeyArrival {
    Alone,
    /// More input waits behind it.
    Followed,
    /// A stalled link has held it back.
    Late,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Due {
    Question,
    Stop(StopCause),
}

impl Deadman {
    pub fn new(limits: Option<DeadmanLimits>, is_relayed: bool) -> Deadman {
        Deadman {
            limits,
            is_relayed,
            has_answered: false,
            watch: None,
            frame_ack: None,
            backlog: Backlog::None,
        }
    }

    /// Forgets the robot, but not what is known of the terminal.
    pub fn reset(&mut self) {
        self.watch = None;
        self.frame_ack = None;
    }

    /// Takes the terminal's answer, and returns the rest that it proves to have been shown.
    pub fn answered(&mut self, now: Instant) -> Option<RestId> {
        self.has_answered = true;
        if let Some(watch) = &mut self.watch {
            watch.last_heard = now;
        }
        let frame_ack = self
            .frame_ack
            .take_if(|frame_ack| frame_ack.take_answer(now))?;
        Some(frame_ack.rest)
    }

    /// Takes a key or a click, and whether more input waits behind it.
    pub fn pressed(&mut self, is_followed: bool, now: Instant) -> KeyArrival {
        if let Some(watch) = &mut self.watch {
            watch.last_key = now;
        }
        if let Some(frame_ack) = &mut self.frame_ack {
            frame_ack.hear(now);
        }
        let is_late = match self.backlog {
            Backlog::None => false,
            Backlog::Possible => is_followed,
            Backlog::Arriving => true,
        };
        self.backlog = if is_late && is_followed {
            Backlog::Arriving
        } else {
            Backlog::None
        };
        match (is_late, is_followed) {
            (true, _) => KeyArrival::Late,
            (false, true) => KeyArrival::Followed,
            (false, false) => KeyArrival::Alone,
        }
    }

    /// Takes a frame that shows the robot at rest, and the number of questions that are open.
    /// Returns whether it must count as shown now, since the terminal will never say so.
    pub fn drawn(&mut self, rest: RestId, unanswered: u32, now: Instant) -> bool {
        if self.has_answered && self.frame_ack.as_ref().is_none_or(|it| it.rest != rest) {
            self.frame_ack = Some(FrameAck::new(rest, unanswered, now));
        }
        !self.has_answered
    }

    /// What must be done now.
    pub fn check(&mut self, is_driving: bool, now: Instant) -> Option<Due> {
        let (Some(limits), true) = (self.limits, is_driving) else {
            self.watch = None;
            let is_due = self.frame_ack.as_mut()?.check(now);
            return is_due.then_some(Due::Question);
        };
        self.frame_ack = None;
        let is_blind = self.is_blind();
        let watch = self.watch.get_or_insert(Watch {
            last_heard: now,
            last_key: now,
            next_question: now,
        });
        if self.has_answered && now >= watch.last_heard + limits.silence {
            self.watch = None;
            return Some(Due::Stop(StopCause::Silence(limits.silence)));
        }
        if is_blind && now >= watch.last_key + limits.keep_alive {
            self.watch = None;
            self.backlog = Backlog::Possible;
            return Some(Due::Stop(StopCause::NoKey(limits.keep_alive)));
        }
        if now < watch.next_question {
            return None;
        }
        watch.next_question = now + (limits.silence / 4).min(Duration::from_millis(500));
        Some(Due::Question)
    }

    pub fn next_check(&self) -> Option<Instant> {
        match &self.watch {
            Some(watch) => Some(watch.next_question),
            None => self.frame_ack.as_ref().map(FrameAck::next_question),
        }
    }

    /// How long the robot may still move without a key, if it needs one.
    pub fn countdown(&self, now: Instant) -> Option<Duration> {
        let deadline = self.watch.as_ref()?.last_key + self.limits?.keep_alive;
        self.is_blind()
            .then(|| deadline.saturating_duration_since(now))
    }

    fn is_blind(&self) -> bool {
        self.is_relayed || !self.has_answered
    }
}

impl KeyArrival {
    /// What a key that has come like this is to the interlock.
    pub fn input(self, is_stop_key: bool, is_repeat: bool) -> Input {
        match self {
            _ if is_stop_key => Input::StopKey { is_repeat },
            KeyArrival::Late => Input::LateKey,
            // A stall has made a gap in the repeats of a key that is held.
            KeyArrival::Followed if is_repeat => Input::LateKey,
            KeyArrival::Followed | KeyArrival::Alone => Input::Key { is_repeat },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const LIMITS: DeadmanLimits = DeadmanLimits {
        silence: Duration::from_secs(2),
        keep_alive: DEFAULT_KEEP_ALIVE,
    };
    const SILENCE: StopCause = StopCause::Silence(LIMITS.silence);
    const NO_KEY: StopCause = StopCause::NoKey(LIMITS.keep_alive);

    /// The tenth of a second at which it stops the robot. All times are in tenths.
    fn drive(mut deadman: Deadman, answers_before: u32, keys: &[u32]) -> Option<(u32, StopCause)> {
        let start = Instant::now();
        for tenth in 0..600 {
            let now = start + tenth * Duration::from_millis(100);
            if keys.contains(&tenth) {
                deadman.pressed(false, now);
            }
            match deadman.check(true, now) {
                Some(Due::Stop(cause)) => return Some((tenth, cause)),
                Some(Due::Question) if tenth < answers_before => _ = deadman.answered(now),
                _ => {}
            }
        }
        None
    }

    #[test]
    fn a_terminal_that_answers_is_trusted_until_it_is_silent_for_two_seconds() {
        assert_eq!(drive(Deadman::new(Some(LIMITS), false), 600, &[]), None);
        assert_eq!(
            drive(Deadman::new(Some(LIMITS), false), 11, &[]),
            Some((30, SILENCE))
        );
    }

    #[test]
    fn where_answers_prove_nothing_a_key_is_needed_every_ten_seconds() {
        assert_eq!(
            drive(Deadman::new(Some(LIMITS), false), 0, &[]),
            Some((100, NO_KEY))
        );
        assert_eq!(
            drive(Deadman::new(Some(LIMITS), true), 600, &[95, 190]),
            Some((290, NO_KEY))
        );
    }

    #[test]
    fn an_unattended_robot_is_never_stopped() {
        assert_eq!(drive(Deadman::new(None, true), 11, &[]), None);
    }

    #[test]
    fn only_the_first_burst_of_keys_after_a_countdown_is_late() {
        let mut deadman = Deadman::new(Some(LIMITS), true);
        let start = Instant::now();
        deadman.check(true, start);
        assert_eq!(
            deadman.check(true, start + LIMITS.keep_alive),
            Some(Due::Stop(NO_KEY))
        );
        let arrivals =
            [true, true, false, true, false].map(|is_followed| deadman.pressed(is_followed, start));
        use KeyArrival::{Alone, Followed, Late};
        assert_eq!(arrivals, [Late, Late, Late, Followed, Alone]);
    }
}
