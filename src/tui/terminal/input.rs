//! Reads the keyboard on a thread of its own.
//!
//! It reads one event each time that it is asked to. So while a key is being handled nothing is
//! read, and an editor that the key starts gets all that is typed afterwards.

use std::sync::mpsc::{self, Sender};

use self::platform::Reader;
pub use self::platform::{is_input_waiting, swallow_answer};
use crate::signals::HANG_UP;
use crate::tui::Event;

pub struct Keyboard {
    permits: Sender<()>,
}

impl Keyboard {
    pub fn spawn(events: Sender<Event>) -> Keyboard {
        let (permits, permitted) = mpsc::channel();
        std::thread::spawn(move || {
            let mut reader = Reader::new();
            for () in permitted {
                let event = match reader.read(&events) {
                    Ok(input) => Event::Input {
                        input,
                        is_followed: reader.has_more(),
                    },
                    Err(_) => Event::Signal(HANG_UP),
                };
                if events.send(event).is_err() {
                    break;
                }
            }
        });
        Keyboard { permits }
    }

    pub fn read_one(&self) {
        // If the thread has ended, so has the loop that it was feeding.
        let _ = self.permits.send(());
    }
}

#[cfg(unix)]
mod platform {
    use std::io;
    use std::os::fd::AsRawFd;
    use std::sync::mpsc::Sender;
    use std::time::{Duration, Instant};

    use filedescriptor::{POLLIN, poll, pollfd};

    use crate::tui::Event;
    use crate::tui::terminal::decode::{Bytes, Decoded, Decoder};

    pub struct Reader(Decoder<Stdin>);

    /// Standard input with no buffer, so that what is not asked for stays there for the next
    /// program.
    struct Stdin;

    impl Reader {
        pub fn new() -> Reader {
            Reader(Decoder::new(Stdin))
        }

        pub fn has_more(&self) -> bool {
            self.0.holds_byte() || is_input_waiting()
        }

        pub fn read(&mut self, events: &Sender<Event>) -> io::Result<crossterm::event::Event> {
            loop {
                match self.0.next(None)? {
                    Some(Decoded::Event(event)) => return Ok(event),
                    Some(Decoded::CursorReport) => _ = events.send(Event::Answered),
                    Some(Decoded::PasteStart) => _ = events.send(Event::PasteStart),
                    Some(Decoded::Unknown) => _ = events.send(Event::UnknownInput),
                    None => {}
                }
            }
        }
    }

    /// Waits for the terminal's answer and takes it, so that it is not typed into the shell.
    /// True if it came.
    /// Call it only while the keyboard's thread is not reading.
    pub fn swallow_answer(deadline: Instant) -> bool {
        let mut decoder = Decoder::new(Stdin);
        while let Some(patience) = deadline.checked_duration_since(Instant::now()) {
            match decoder.next(Some(patience)) {
                Ok(Some(Decoded::CursorReport)) => return true,
                Ok(_) => {}
                Err(_) => break,
            }
        }
        false
    }

    pub fn is_input_waiting() -> bool {
        await_input(Some(Duration::ZERO)).unwrap_or(false)
    }

    /// False if `patience` runs out first.
    fn await_input(patience: Option<Duration>) -> io::Result<bool> {
        let mut watched = [pollfd {
            fd: io::stdin().as_raw_fd(),
            events: POLLIN,
            revents: 0,
        }];
        loop {
            match poll(&mut watched, patience) {
                Ok(ready) => return Ok(ready > 0),
                Err(filedescriptor::Error::Poll(error))
                    if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(io::Error::other(error)),
            }
        }
    }

    impl Bytes for Stdin {
        fn next(&mut self, patience: Option<Duration>) -> io::Result<Option<u8>> {
            if !await_input(patience)? {
                return Ok(None);
            }
            let stdin = io::stdin();
            let mut byte = [0];
            match rustix::io::retry_on_intr(|| rustix::io::read(&stdin, &mut byte))? {
                0 => Err(io::ErrorKind::UnexpectedEof.into()),
                _ => Ok(Some(byte[0])),
            }
        }
    }
}

/// Windows delivers whole keys, and is never asked where its cursor is.
#[cfg(not(unix))]
mod platform {
    use std::io;
    use std::sync::mpsc::Sender;
    use std::time::Instant;

    use crate::tui::Event;

    pub struct Reader;

    impl Reader {
        pub fn new() -> Reader {
            Reader
        }

        pub fn has_more(&self) -> bool {
            is_input_waiting()
        }

        pub fn read(&mut self, _: &Sender<Event>) -> io::Result<crossterm::event::Event> {
            use crossterm::event::{Event::Key, KeyCode, KeyModifiers};
            let mut event = crossterm::event::read()?;
            // AltGr, which types `[` or `@` on many keyboards, arrives as Ctrl and Alt together.
            let alt_gr = KeyModifiers::CONTROL | KeyModifiers::ALT;
            if let Key(key) = &mut event
                && matches!(key.code, KeyCode::Char(_))
                && key.modifiers.contains(alt_gr)
            {
                key.modifiers -= alt_gr;
            }
            Ok(event)
        }
    }

    /// A key's release waits behind it, so this cannot be told.
    pub fn is_input_waiting() -> bool {
        false
    }

    pub fn swallow_answer(_: Instant) -> bool {
        false
    }
}
