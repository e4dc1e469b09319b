//! The interlock and the dead-man check, with a model of a user, a link and a robot around them.
//!
//! The model knows what the product cannot: when each key was typed, and what the user could see
//! by then. Its promises are stated in those terms.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use proptest::collection::vec;
use proptest::prelude::*;

use super::for_each_case;
use crate::robot::{Interlock, MotionEnd, StopCause};
use crate::tui::{Deadman, DeadmanLimits, Due};

const TICK: Duration = Duration::from_millis(10);
const LIMITS: DeadmanLimits = DeadmanLimits {
    silence: Duration::from_secs(2),
    keep_alive: Duration::from_secs(10),
};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Key {
    Space,
    Esc,
    Continue,
    Other,
    Confirm,
    Restart,
}

#[derive(Clone, Copy, Debug)]
enum Happening {
    Press(Key),
    /// The key begins to repeat after so many ticks, and does that so often.
    Hold(Key, u32, u32),
    Wait(u32),
    /// Nothing passes the link for so many ticks.
    Stall(u32),
    /// A signal, `robostep stop`, a client that detaches, or a driver that halts.
    Stop(StopCause),
    End(MotionEnd),
    DriverDies,
}

/// What robostep sends to the terminal.
enum Output {
    /// It shows all the halts up to this one.
    Frame(usize),
    Question,
}

/// What it gets from there.
enum Incoming {
    Key(Typed),
    Answer,
}

#[derive(Clone, Copy)]
struct Typed {
    key: Key,
    /// How many halts the user's terminal had shown by then.
    seen: usize,
    /// The same when the key went down, which is earlier for a repeat.
    seen_at_first: usize,
    went_down: Instant,
}

#[derive(Default)]
struct Counts {
    restarts: usize,
    denials: usize,
    stalls_noticed: usize,
}

struct Lab {
    now: Instant,
    interlock: Interlock,
    deadman: Deadman,
    /// Whether tmux answers in the terminal's place.
    is_relayed: bool,
    latency: Duration,
    stalled_until: Instant,
    down: VecDeque<(Instant, Output)>,
    up: VecDeque<(Instant, Incoming)>,
    unanswered: u32,
    last_key: Option<Key>,
    /// When robostep last had a real sign of the user.
    last_sign: Instant,
    /// How often the robot has been stopped, or a replay has ended; and how many of those are on the terminal.
    halts: usize,
    seen: usize,
    /// Whether the robot is stopped, and no key but a stop key has come since.
    had_only_stop_keys: bool,
    must_confirm: bool,
    must_choose: bool,
    counts: Counts,
}

impl Lab {
    fn new(is_relayed: bool, latency: Duration, has_offer: bool) -> Lab {
        let now = Instant::now();
        let mut lab = Lab {
            now,
            interlock: Interlock::default(),
            deadman: Deadman::new(Some(LIMITS), is_relayed),
            is_relayed,
            latency,
            stalled_until: now,
            down: VecDeque::new(),
            up: VecDeque::new(),
            unanswered: 0,
            last_key: None,
            last_sign: now,
            halts: 0,
            seen: 0,
            had_only_stop_keys: false,
            must_confirm: has_offer,
            must_choose: has_offer,
            counts: Counts::default(),
        };
        if has_offer {
            lab.interlock.await_decision();
        }
        lab.ask();
        lab.wait(200);
        lab
    }

    fn happen(&mut self, happening: Happening) {
        match happening {
            Happening::Press(key) => self.happen(Happening::Hold(key, 0, 0)),
            Happening::Hold(key, delay, repeats) => self.hold(key, delay, repeats),
            Happening::Wait(ticks) => self.wait(ticks),
            Happening::Stall(ticks) => self.stalled_until = self.now + ticks * TICK,
            Happening::Stop(cause) => self.stop(cause),
            Happening::End(MotionEnd::Replay) if !self.interlock.is_started() => {}
            Happening::End(end) => {
                self.halts += usize::from(end == MotionEnd::Replay);
                self.interlock.end(end);
                self.draw();
            }
            Happening::DriverDies => {
                self.must_confirm = true;
                self.interlock.lose_track();
                self.happen(Happening::End(MotionEnd::Arrived));
            }
        }
    }

    fn hold(&mut self, key: Key, delay: u32, repeats: u32) {
        let seen_at_first = self.seen;
        let went_down = self.now;
        for pause in std::iter::once(delay).chain((0..repeats).map(|_| 3)) {
            let typed = Typed {
                key,
                seen: self.seen,
                seen_at_first,
                went_down,
            };
            self.up
                .push_back((self.now + self.latency, Incoming::Key(typed)));
            self.wait(pause);
        }
    }

    fn wait(&mut self, ticks: u32) {
        for _ in 0..ticks {
            self.now += TICK;
            if self.now >= self.stalled_until {
                self.deliver();
            }
            match self.deadman.check(self.interlock.is_started(), self.now) {
                Some(Due::Question) => self.ask(),
                Some(Due::Stop(cause)) => {
                    self.counts.stalls_noticed += 1;
                    self.stop(cause);
                }
                None => {}
            }
            if self.interlock.may_move() {
                let limit = if self.is_relayed {
                    LIMITS.keep_alive
                } else {
                    LIMITS.silence
                };
                assert!(
                    self.now <= self.last_sign + limit + TICK,
                    "it moves with nobody there"
                );
                assert!(
                    !self.must_confirm,
                    "it moves from a place that nobody has confirmed"
                );
            }
        }
    }

    fn deliver(&mut self) {
        let now = self.now;
        while let Some((_, output)) = self.down.pop_front_if(|(due, _)| *due <= now) {
            match output {
                Output::Frame(halts) => self.seen = halts,
                Output::Question => self.up.push_back((now + self.latency, Incoming::Answer)),
            }
        }
        while let Some((_, incoming)) = self.up.pop_front_if(|(due, _)| *due <= now) {
            self.last_sign = now;
            match incoming {
                Incoming::Answer => self.take_answer(),
                Incoming::Key(typed) => self.take_key(typed),
            }
        }
    }

    fn take_answer(&mut self) {
        self.unanswered -= 1;
        if let Some(rest) = self.deadman.answered(self.now) {
            self.interlock.show(rest, self.now);
        }
    }

    fn take_key(&mut self, typed: Typed) {
        let key = typed.key;
        let is_followed = self.up.front().is_some_and(|(due, _)| *due <= self.now);
        let arrival = self.deadman.pressed(is_followed, self.now);
        let is_repeat = self.last_key.replace(key) == Some(key);
        let is_stop_key = matches!(key, Key::Space | Key::Esc);
        let was_moving = self.interlock.is_started();
        let input = arrival.input(is_stop_key, is_repeat);
        self.had_only_stop_keys &= is_stop_key;
        if self.interlock.input(input, self.now) {
            self.stop(StopCause::User);
        } else if !was_moving {
            // One last repeat that a stall holds back is just like a new press.
            let is_straggler = self.stalled_until > typed.went_down && !is_followed;
            self.obey(
                key,
                if is_straggler {
                    typed.seen
                } else {
                    typed.seen_at_first
                },
            );
        }
        assert!(
            !(was_moving && is_stop_key && self.interlock.is_started()),
            "a stop key does not stop it"
        );
        self.draw();
    }

    fn obey(&mut self, key: Key, seen: usize) {
        match key {
            Key::Space | Key::Continue => self.start(seen),
            Key::Restart if self.must_choose => {
                self.must_choose = false;
                self.interlock.decide();
            }
            Key::Confirm => {
                self.must_confirm = self.must_choose;
                self.interlock.confirm();
            }
            Key::Esc | Key::Other | Key::Restart => {}
        }
    }

    fn start(&mut self, seen: usize) {
        self.interlock.start();
        if !self.interlock.is_started() {
            self.counts.denials += 1;
            return;
        }
        self.counts.restarts += usize::from(self.halts > 0);
        assert!(!self.must_choose, "it starts at the offer to resume");
        assert!(
            !self.had_only_stop_keys,
            "the key that stops it starts it again"
        );
        // Behind tmux, one key that a stall has held back looks like a new one.
        assert!(
            self.is_relayed || seen == self.halts,
            "a key from before the stop starts it"
        );
    }

    fn stop(&mut self, cause: StopCause) {
        self.halts += 1;
        self.had_only_stop_keys = true;
        self.interlock.stop(cause);
        assert!(!self.interlock.may_move());
        self.draw();
    }

    fn draw(&mut self) {
        self.interlock.take_stop();
        self.down
            .push_back((self.now + self.latency, Output::Frame(self.halts)));
        if let Some(rest) = self.interlock.unshown()
            && self.deadman.drawn(rest, self.unanswered, self.now)
        {
            self.interlock.show(rest, self.now);
        }
    }

    fn ask(&mut self) {
        self.unanswered += 1;
        if self.is_relayed {
            return self.take_answer();
        }
        self.down
            .push_back((self.now + self.latency, Output::Question));
    }
}

fn happenings() -> impl Strategy<Value = Vec<Happening>> {
    use Key::*;
    use StopCause::*;
    let key = proptest::sample::select(&[
        Space, Space, Esc, Continue, Continue, Continue, Other, Confirm, Restart,
    ]);
    let happening = prop_oneof![
        8 => key.clone().prop_map(Happening::Press),
        2 => (key, 25..=66_u32, 1..60_u32).prop_map(|(key, delay, repeats)| Happening::Hold(key, delay, repeats)),
        4 => (0..40_u32).prop_map(Happening::Wait),
        4 => (40..200_u32).prop_map(Happening::Wait),
        1 => (200..1200_u32).prop_map(Happening::Wait),
        1 => (1..1500_u32).prop_map(Happening::Stall),
        1 => proptest::sample::select(&[User, Driver, Detached, Request]).prop_map(Happening::Stop),
        2 => proptest::sample::select(&[MotionEnd::Arrived, MotionEnd::Breakpoint, MotionEnd::Replay]).prop_map(Happening::End),
        1 => Just(Happening::DriverDies),
    ];
    vec(happening, 0..60)
}

#[test]
fn the_robot_moves_only_for_someone_who_is_there_and_has_seen_it_stop() {
    let inputs = (any::<bool>(), 0..60_u32, any::<bool>(), happenings());
    let counts = for_each_case(
        3000,
        inputs,
        |(is_relayed, latency, has_offer, happenings)| {
            let mut lab = Lab::new(is_relayed, latency * TICK, has_offer);
            for happening in happenings {
                lab.happen(happening);
            }
            // Whatever has happened, a calm user on a working link can go on.
            lab.wait(1600);
            lab.stop(StopCause::User);
            for key in [Key::Restart, Key::Confirm, Key::Continue] {
                lab.wait(200);
                lab.happen(Happening::Press(key));
            }
            lab.wait(70);
            assert!(lab.interlock.may_move(), "it cannot be started again");
            lab.counts
        },
    );
    let total = |count: fn(&Counts) -> usize| counts.iter().map(count).sum::<usize>();
    // Each case ends with one restart.
    assert!(total(|it| it.restarts - 1) > counts.len() / 2);
    assert!(total(|it| it.denials) > counts.len());
    assert!(total(|it| it.stalls_noticed) > counts.len() / 10);
}
