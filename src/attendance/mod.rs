//! Finds out whether anybody is still there to watch a real robot.

mod ancestors;
mod caller;
mod multiplexer;

use std::thread;
use std::time::Duration;

use self::ancestors::ancestors;
use self::caller::Caller;
use self::multiplexer::Multiplexer;
use crate::robot::{self, StopCause};

/// Each look at a multiplexer starts a process.
const CLIENT_INTERVAL: Duration = Duration::from_millis(500);
const CALLER_INTERVAL: Duration = Duration::from_millis(50);

/// Programs that keep a terminal of their own, and so answer for the user's even when that is gone.
const RELAYS: [&str; 4] = ["tmux", "screen", "mosh-server", "zellij"];

/// Whether such a program may stand between robostep and the user.
/// `sudo` and `ssh` hide different signs of one, so any sign is enough.
pub fn is_relayed() -> bool {
    let is_relay = |name: &str| {
        RELAYS
            .iter()
            .any(|relay| name.to_lowercase().starts_with(relay))
    };
    ["TMUX", "STY", "ZELLIJ"].into_iter().any(is_set)
        || std::env::var("TERM").is_ok_and(|name| is_relay(&name))
        || ancestors().iter().any(|process| is_relay(&process.name))
}

/// Whether that program may be GNU screen. tmux often gives its terminal the same name.
pub fn may_be_in_screen() -> bool {
    let is_named_so = std::env::var("TERM").is_ok_and(|name| name.starts_with("screen"));
    is_set("STY") || is_named_so && !is_set("TMUX")
}

fn is_set(variable: &str) -> bool {
    std::env::var_os(variable).is_some_and(|value| !value.is_empty())
}

/// From now on, stops a robot that moves while no client is attached to tmux or screen.
pub fn watch_clients() {
    thread::spawn(|| {
        let Some(multiplexer) = Multiplexer::detect() else {
            return;
        };
        loop {
            thread::sleep(CLIENT_INTERVAL);
            if robot::may_move() && multiplexer.has_client() == Some(false) {
                robot::stop(StopCause::Detached);
            }
        }
    });
}

/// Who has gone, so that nobody could stop the robot any more.
#[derive(Clone, Copy, Debug, thiserror::Error)]
pub enum Absence {
    #[error("the program that started robostep has ended")]
    Parent,
    #[error("the SSH connection has closed")]
    Connection,
    #[error("nothing reads robostep's output")]
    Reader,
}

/// Fails if the caller has gone already. If it goes later, this stops the robot and calls `end`.
pub fn watch_caller(end: impl FnOnce(Absence) + Send + 'static) -> Result<(), Absence> {
    let caller = Caller::current();
    if caller.has_ended() {
        return Err(Absence::Parent);
    }
    if caller.has_stopped_reading() {
        return Err(Absence::Reader);
    }
    thread::spawn(move || {
        let absence = loop {
            thread::sleep(CALLER_INTERVAL);
            if caller.has_ended() {
                break Absence::Parent;
            }
            if caller.has_disconnected() {
                break Absence::Connection;
            }
            // A script may close its pipes once it has its last answer, and still wants the exit status.
            if robot::may_move() && caller.has_stopped_reading() {
                break Absence::Reader;
            }
        };
        robot::stop(StopCause::User);
        end(absence);
    });
    Ok(())
}
