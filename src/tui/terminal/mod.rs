//! The terminal: taking it over, giving it back, and all bytes in and out.

mod ansi;
#[cfg(unix)]
mod decode;
mod input;
mod output;

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Sender};
use std::time::Duration;

pub use self::input::{Keyboard, is_input_waiting, swallow_answer};
pub use self::output::Display;
use super::Event;
use crate::capabilities::Capabilities;

static IS_TAKEN: AtomicBool = AtomicBool::new(false);

/// The alternate screen, with no cursor, and with pastes marked as such.
/// With no wrapping, a character that is wider than we think harms one line.
const ENTER: &str = "\x1b[?1049h\x1b[?25l\x1b[?7l\x1b[?2004h";
const LEAVE: &str = "\x1b[?2004l\x1b[m\x1b[?7h\x1b[?25h\x1b[?1049l";
/// Clicks and drags only. crossterm's own command reports every movement too, which would load an
/// idle link.
#[cfg(unix)]
const MOUSE_ON: &str = "\x1b[?1000h\x1b[?1002h\x1b[?1006h";
const MOUSE_OFF: &str = "\x1b[?1006l\x1b[?1002l\x1b[?1000l";

pub struct Terminal {
    pub keyboard: Keyboard,
    pub display: Display,
}

impl Terminal {
    pub fn take(events: &Sender<Event>, mouse: bool) -> io::Result<Terminal> {
        let mut terminal = Terminal {
            keyboard: Keyboard::spawn(events.clone()),
            display: Display::spawn(events.clone()),
        };
        terminal.enter(mouse)?;
        Ok(terminal)
    }

    pub fn enter(&mut self, mouse: bool) -> io::Result<()> {
        // Asking is what switches a Windows console's escape sequences on.
        #[cfg(windows)]
        if !crossterm::ansi_support::supports_ansi() {
            return Err(io::Error::other(
                "this console cannot draw a screen; use Windows Terminal, or `robostep console FILE`",
            ));
        }
        // After a stop that we could not catch, the shell has reset the modes behind crossterm's
        // back.
        crossterm::terminal::disable_raw_mode()?;
        crossterm::terminal::enable_raw_mode()?;
        if !IS_TAKEN.swap(true, Ordering::SeqCst) {
            self.display.send(ENTER);
        }
        self.set_mouse(mouse);
        self.display.invalidate();
        Ok(())
    }

    pub fn set_mouse(&mut self, is_on: bool) {
        #[cfg(windows)]
        capture_mouse(is_on);
        #[cfg(unix)]
        self.display
            .send(if is_on { MOUSE_ON } else { mouse_off() });
    }

    /// Gives the terminal back, once what was drawn has gone out or `patience` has run out.
    pub fn leave(&mut self, patience: Duration) {
        self.display.drain(patience);
        restore_within(patience);
    }
}

/// Safe to call at any time, from any thread.
pub fn restore() {
    restore_within(Duration::from_millis(300));
}

/// A dead link blocks a write for ever, so that is left to a thread which nobody has to wait for.
fn restore_within(patience: Duration) {
    if IS_TAKEN.swap(false, Ordering::SeqCst) {
        let (done, finished) = mpsc::channel();
        std::thread::spawn(move || done.send(write_out([mouse_off(), LEAVE].concat().as_bytes())));
        // The terminal may be gone, and then there is nothing to restore.
        let _ = finished.recv_timeout(patience);
        #[cfg(windows)]
        capture_mouse(false);
        let _ = crossterm::terminal::disable_raw_mode();
    }
}

/// A Windows console reports the mouse because of a mode, and not of an escape sequence.
/// Off is the mode that it had when the mouse was first switched on, which was raw.
#[cfg(windows)]
fn capture_mouse(is_on: bool) {
    use crossterm::Command;
    use crossterm::event::{DisableMouseCapture, EnableMouseCapture};
    // The keys work without a mouse, and one that was never on cannot be switched off.
    let _ = if is_on {
        EnableMouseCapture.execute_winapi()
    } else {
        DisableMouseCapture.execute_winapi()
    };
}

fn mouse_off() -> &'static str {
    if Capabilities::detect().has_mouse {
        MOUSE_OFF
    } else {
        ""
    }
}

fn write_out(bytes: &[u8]) -> io::Result<()> {
    let mut stdout = io::stdout().lock();
    stdout.write_all(bytes)?;
    stdout.flush()
}

/// After a panic on another thread, the loop may draw once more. That must not reach the shell.
fn write_while_taken(bytes: &[u8]) -> io::Result<()> {
    let _no_other_writer = io::stdout().lock();
    if IS_TAKEN.load(Ordering::SeqCst) {
        write_out(bytes)
    } else {
        Ok(())
    }
}
