//! Reads the keyboard on a thread of its own.
//!
//! It reads one event each time that it is asked to. So while a key is being handled nothing is read, and an
//! editor that the key starts gets all that is typed afterwards.

use std::io;
use std::sync::mpsc::{self, Sender};
use std::time::Duration;

use crate::signals::HANG_UP;
use crate::tui::Event;

pub struct Keyboard {
    permits: Sender<()>,
}

impl Keyboard {
    pub fn spawn(events: Sender<Event>) -> Keyboard {
        let (permits, permitted) = mpsc::channel();
        std::thread::spawn(move || {
            permitted.iter().try_for_each(|()| {
                events.send(read(&events).map_or(Event::Signal(HANG_UP), Event::Input)).ok()
            })
        });
        Keyboard { permits }
    }

    pub fn read_one(&self) {
        // If the thread has ended, so has the loop that it was feeding.
        let _ = self.permits.send(());
    }
}

/// crossterm spins at full speed once the terminal has hung up, so the waiting is done here.
#[cfg(unix)]
fn read(events: &Sender<Event>) -> io::Result<crossterm::event::Event> {
    let mut had_bytes = false;
    while !has_event()? {
        // Bytes that made no event are the terminal's answer to the question that `Display` asks.
        if had_bytes && !is_readable(Some(Duration::ZERO))? {
            let _ = events.send(Event::Answered);
        }
        had_bytes = is_readable(None)?;
    }
    crossterm::event::read()
}

#[cfg(not(unix))]
fn read(_: &Sender<Event>) -> io::Result<crossterm::event::Event> {
    crossterm::event::read()
}

/// Waits for the terminal's answer and takes it, so that it is not typed into the shell. True if something came.
/// Call it only while the keyboard's thread is not reading.
pub fn swallow_answer(patience: Duration) -> bool {
    !patience.is_zero() && is_readable(Some(patience)).unwrap_or(false) && has_event().is_ok()
}

/// Given no time, crossterm does not even look, and a busy machine can use up a short time before it does.
fn has_event() -> io::Result<bool> {
    (0..3)
        .map(|_| crossterm::event::poll(Duration::from_micros(400)))
        .find(|found| !matches!(found, Ok(false)))
        .unwrap_or(Ok(false))
}

#[cfg(unix)]
fn is_readable(patience: Option<Duration>) -> io::Result<bool> {
    use rustix::event::{PollFd, PollFlags, poll};

    let (stdin, timeout) = (io::stdin(), patience.and_then(|patience| patience.try_into().ok()));
    let mut watched = [PollFd::new(&stdin, PollFlags::IN)];
    rustix::io::retry_on_intr(|| poll(&mut watched, timeout.as_ref()))?;
    match watched[0].revents() {
        // macOS cannot poll some terminals. There, crossterm does the waiting after all.
        PollFlags::NVAL => crossterm::event::poll(patience.unwrap_or(Duration::from_secs(1))),
        found if found.intersects(PollFlags::HUP | PollFlags::ERR) => {
            Err(io::ErrorKind::UnexpectedEof.into())
        }
        found => Ok(!found.is_empty()),
    }
}

#[cfg(not(unix))]
fn is_readable(_: Option<Duration>) -> io::Result<bool> {
    Ok(false)
}
