//! Decides whether a real robot may move now, for the screen, `run` and `console` alike.
//! It has no clock and no thread: it is told what happens, and when.

use std::time::{Duration, Instant};

/// How long a person needs to notice what the screen shows.
const REACTION_TIME: Duration = Duration::from_millis(300);
/// A key that is held begins to repeat within this time. X11 is the slowest, at 660 ms.
const REPEAT_DELAY: Duration = Duration::from_millis(750);

#[derive(Default)]
pub struct Interlock {
    state: State,
    doubt: Option<Doubt>,
    last_input: Option<(Input, Instant)>,
    last_rest: RestId,
    /// A stop that the debugger has yet to hear of. Any thread may cause one.
    unreported: Option<StopCause>,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum State {
    /// The user knows that the robot stands still, so any command may start it.
    #[default]
    Ready,
    Moving {
        /// Whether the user has typed something since, and so may be holding a key.
        has_input: bool,
    },
    /// The robot stands still, but input may still come that was typed while it moved.
    Resting { rest: Rest, shown: Option<Instant> },
}

#[derive(Clone, Copy, PartialEq)]
enum Rest {
    /// The command is done. The next may follow at once, but a late stop key must not play.
    Expected,
    /// The user could not know where the command would end.
    Unexpected,
    /// A stop key only stops from here on, until another key has been pressed.
    Stopped(StopCause),
}

/// Why the robot may not be where the run has it. It then stays still, whatever is typed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Doubt {
    /// An earlier run was cut off, and the user has yet to resume it or to start again.
    Undecided,
    /// The user has yet to confirm where it is.
    Position,
}

/// Tells one time that the robot came to rest from the next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct RestId(u64);

/// How a command has ended by itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MotionEnd {
    Arrived,
    Breakpoint,
    /// A replay has come to where the next step is live.
    Replay,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StopCause {
    /// A key or a signal.
    User,
    /// The driver cut an action short by itself.
    Driver,
    /// The terminal has not answered for this long.
    Silence(Duration),
    /// No key has been pressed for this long, on a link that cannot be checked otherwise.
    NoKey(Duration),
    /// No client is attached to tmux or screen.
    Detached,
    /// Another robostep has asked for it.
    Request,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Input {
    /// Esc, Space or Ctrl-C. It is a repeat if the key before it was the same.
    StopKey {
        is_repeat: bool,
    },
    Key {
        is_repeat: bool,
    },
    /// A key that a stalled link is known to have held back.
    LateKey,
    /// A line that a person has typed in the console.
    TypedLine,
    ScriptLine,
}

/// Why a command may not start the robot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Denial {
    Undecided,
    /// Its key is one that stops the robot, and may have been meant for that.
    StopKey,
    /// It may have been sent before this stop could be seen.
    Stopped(StopCause),
    /// Its key may have been held since before the run came to rest.
    HeldKey,
}

impl Interlock {
    /// The question that is asked just before each of the program's requests is sent.
    pub fn may_move(&self) -> bool {
        self.is_started() && self.doubt.is_none()
    }

    /// Whether a command has started the robot, and nothing has stopped it since.
    pub fn is_started(&self) -> bool {
        matches!(self.state, State::Moving { .. })
    }

    /// Whether the commands come from a script.
    pub fn is_scripted(&self) -> bool {
        matches!(self.last_input, Some((Input::ScriptLine, _)))
    }

    pub fn doubt(&self) -> Option<Doubt> {
        self.doubt
    }

    pub fn lose_track(&mut self) {
        self.doubt.get_or_insert(Doubt::Position);
    }

    pub fn await_decision(&mut self) {
        self.doubt = Some(Doubt::Undecided);
    }

    /// Notes that the user has chosen a run. Where the robot is, is then still to be confirmed.
    pub fn decide(&mut self) {
        self.doubt = Some(Doubt::Position);
    }

    pub fn confirm(&mut self) {
        self.doubt.take_if(|doubt| *doubt == Doubt::Position);
    }

    /// Whether the latest input may start the robot.
    pub fn may_start(&self) -> Result<(), Denial> {
        if self.doubt == Some(Doubt::Undecided) {
            return Err(Denial::Undecided);
        }
        let State::Resting { rest, .. } = self.state else {
            return Ok(());
        };
        let was_stop_key = matches!(self.last_input, Some((Input::StopKey { .. }, _)));
        match rest {
            Rest::Expected => Ok(()),
            _ if was_stop_key => Err(Denial::StopKey),
            Rest::Unexpected => Err(Denial::HeldKey),
            Rest::Stopped(cause) => Err(Denial::Stopped(cause)),
        }
    }

    /// Lets the robot move for a command, if it may start.
    pub fn start(&mut self) {
        if self.may_start().is_ok() {
            self.state = State::Moving { has_input: false };
        }
    }

    pub fn end(&mut self, end: MotionEnd) {
        let rest = match (self.state, end) {
            (
                State::Resting {
                    rest: Rest::Stopped(_),
                    ..
                },
                _,
            ) => return,
            (_, MotionEnd::Replay) => Rest::Unexpected,
            (State::Moving { has_input: true }, MotionEnd::Breakpoint) => Rest::Unexpected,
            (State::Moving { .. }, _) => Rest::Expected,
            _ => return,
        };
        self.come_to(rest);
    }

    /// The caller also sends `stop`, before it lets any other thread ask [`Interlock::may_move`].
    pub fn stop(&mut self, cause: StopCause) {
        self.unreported = Some(cause);
        self.come_to(Rest::Stopped(cause));
    }

    pub fn take_stop(&mut self) -> Option<StopCause> {
        self.unreported.take()
    }

    /// The rest that a front end should now show to the user.
    pub fn unshown(&self) -> Option<RestId> {
        let is_unshown = matches!(self.state, State::Resting { shown: None, .. });
        (is_unshown && self.unreported.is_none()).then_some(self.last_rest)
    }

    /// Notes that the user can now see this rest.
    pub fn show(&mut self, rest: RestId, now: Instant) {
        if let State::Resting { shown, .. } = &mut self.state
            && rest == self.last_rest
        {
            shown.get_or_insert(now);
        }
    }

    /// Takes each input, before it is obeyed. Returns whether the robot must be stopped for it.
    #[must_use]
    pub fn input(&mut self, input: Input, now: Instant) -> bool {
        let is_stop_key = matches!(input, Input::StopKey { .. });
        let is_informed = self.is_informed(input, now);
        self.last_input = Some((input, now));
        match &mut self.state {
            State::Ready => {}
            State::Moving { .. } if is_stop_key => return true,
            State::Moving { has_input } => *has_input = true,
            State::Resting {
                rest: Rest::Stopped(_),
                shown,
            } if is_stop_key || input == Input::LateKey => *shown = shown.and(Some(now)),
            State::Resting { .. } if is_informed => self.state = State::Ready,
            State::Resting { .. } if is_stop_key => self.come_to(Rest::Stopped(StopCause::User)),
            State::Resting { .. } => {}
        }
        false
    }

    /// Whether `input` was made by someone who has seen the robot at rest.
    fn is_informed(&self, input: Input, now: Instant) -> bool {
        let State::Resting {
            rest,
            shown: Some(shown),
        } = self.state
        else {
            return false;
        };
        let is_repeat = match input {
            // A script reads its answer at once. But it may not expect a stop that came from outside,
            // and must not simply go on with its next line.
            Input::ScriptLine if matches!(rest, Rest::Stopped(cause) if !cause.is_news()) => {
                return true;
            }
            Input::ScriptLine => true,
            Input::LateKey => return false,
            Input::TypedLine => false,
            Input::StopKey { is_repeat } | Input::Key { is_repeat } => is_repeat,
        };
        let is_held = is_repeat
            && self
                .last_input
                .is_some_and(|(_, last)| now < last + REPEAT_DELAY);
        now >= shown + REACTION_TIME && !is_held
    }

    fn come_to(&mut self, rest: Rest) {
        self.last_rest.0 += 1;
        self.state = State::Resting { rest, shown: None };
    }
}

impl StopCause {
    /// Whether the user needs to be told of it. A driver's stop is told with what it has left undone.
    pub fn is_news(self) -> bool {
        !matches!(self, StopCause::User | StopCause::Driver)
    }
}
