//! The binary in a pseudo-terminal, with an emulator on the other side.

use std::io::{Read, Write};
use std::sync::{Arc, Mutex};
use std::thread::JoinHandle;
use std::time::Duration;

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

use super::{Sandbox, binary, eventually};

pub struct Terminal {
    child: Box<dyn Child + Send + Sync>,
    master: Option<Box<dyn MasterPty + Send>>,
    shared: Arc<Mutex<Shared>>,
    reader: Option<JoinHandle<()>>,
}

struct Shared {
    parser: vt100::Parser,
    received: Vec<u8>,
    keyboard: Option<Box<dyn Write + Send>>,
    link: Link,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Link {
    Fast,
    /// About 3,000 bytes a second.
    Slow,
    /// Fast, but the terminal answers no questions.
    Mute,
    Stalled,
    Dropped,
}

impl Sandbox {
    pub fn open(&self, args: &[&str]) -> Terminal {
        self.open_with(args, (80, 24), &[])
    }

    /// Waits for the first frame.
    pub fn open_with(
        &self,
        args: &[&str],
        size: (u16, u16),
        environment: &[(&str, &str)],
    ) -> Terminal {
        let terminal = self.spawn(binary(), args, size, environment);
        terminal.sees("quit");
        terminal
    }

    pub fn spawn(
        &self,
        program: &str,
        args: &[&str],
        (cols, rows): (u16, u16),
        environment: &[(&str, &str)],
    ) -> Terminal {
        let pair = native_pty_system()
            .openpty(PtySize {
                rows,
                cols,
                ..PtySize::default()
            })
            .unwrap();
        let mut command = CommandBuilder::new(program);
        command.args(args);
        command.cwd(self.path(""));
        command.env_clear();
        for (name, value) in self.environment() {
            command.env(name, value);
        }
        for (name, value) in environment.iter() {
            command.env(name, value);
        }
        let child = pair.slave.spawn_command(command).unwrap();
        let (parser, keyboard) = (
            vt100::Parser::new(side(rows), side(cols), 0),
            pair.master.take_writer().ok(),
        );
        let shared = Arc::new(Mutex::new(Shared {
            parser,
            received: Vec::new(),
            keyboard,
            link: Link::Fast,
        }));
        let (output, emulator) = (pair.master.try_clone_reader().unwrap(), Arc::clone(&shared));
        Terminal {
            child,
            master: Some(pair.master),
            shared,
            reader: Some(std::thread::spawn(move || emulate(output, &emulator))),
        }
    }
}

/// The emulator needs a little room, even where the program is told that it has none.
fn side(cells: u16) -> std::num::NonZeroU16 {
    cells.max(2).try_into().unwrap()
}

fn emulate(mut output: impl Read, shared: &Mutex<Shared>) {
    const WHERE_IS_THE_CURSOR: &[u8] = b"\x1b[6n";
    let mut buffer = [0; 4096];
    loop {
        let link = shared.lock().unwrap().link;
        let room = match link {
            Link::Fast | Link::Mute => buffer.len(),
            Link::Slow => 60,
            Link::Stalled => 0,
            Link::Dropped => return,
        };
        if room < buffer.len() {
            std::thread::sleep(Duration::from_millis(20));
        }
        let length = match output.read(&mut buffer[..room]) {
            Ok(length) if length > 0 || room == 0 => length,
            _ => return,
        };
        let shared = &mut *shared.lock().unwrap();
        shared.parser.process(&buffer[..length]);
        for &byte in &buffer[..length] {
            shared.received.push(byte);
            if shared.received.ends_with(WHERE_IS_THE_CURSOR) && shared.link != Link::Mute {
                let _ = shared
                    .keyboard
                    .as_mut()
                    .map(|keyboard| keyboard.write_all(b"\x1b[1;1R"));
            }
        }
    }
}

impl Terminal {
    pub fn press(&self, keys: &str) -> &Terminal {
        self.shared
            .lock()
            .unwrap()
            .keyboard
            .as_mut()
            .unwrap()
            .write_all(keys.as_bytes())
            .unwrap();
        self
    }

    /// The left button, on the first character of `text`.
    pub fn click_on(&self, text: &str) -> &Terminal {
        let (x, y) = self.find(text);
        self.mouse(0, x, y)
    }

    pub fn mouse(&self, button: u8, x: u16, y: u16) -> &Terminal {
        self.press(&format!("\x1b[<{button};{};{}M", x + 1, y + 1))
    }

    pub fn screen(&self) -> vt100::Screen {
        self.shared.lock().unwrap().parser.screen().clone()
    }

    pub fn text(&self) -> String {
        let screen = self.screen();
        screen
            .rows(0, screen.size().1.get())
            .map(|row| row.trim_end().to_owned())
            .collect::<Vec<_>>()
            .join("\n")
    }

    #[track_caller]
    pub fn sees(&self, text: &str) -> &Terminal {
        assert!(
            eventually(|| self.text().contains(text)),
            "{text:?} is not on the screen:\n{}",
            self.text()
        );
        self
    }

    #[track_caller]
    pub fn no_longer_sees(&self, text: &str) -> &Terminal {
        assert!(
            eventually(|| !self.text().contains(text)),
            "{text:?} is still on the screen:\n{}",
            self.text()
        );
        self
    }

    /// Waits until nothing more arrives.
    pub fn settle(&self) -> &Terminal {
        let mut count = usize::MAX;
        assert!(eventually(|| {
            std::thread::sleep(Duration::from_millis(60));
            std::mem::replace(&mut count, self.received().len()) == count
        }));
        self
    }

    /// The column and row at which `text` starts.
    #[track_caller]
    pub fn find(&self, text: &str) -> (u16, u16) {
        let screen = self.sees(text).text();
        let (y, before) = screen
            .lines()
            .enumerate()
            .find_map(|(y, row)| Some((y, row.split_once(text)?.0)))
            .unwrap();
        (
            unicode_width::UnicodeWidthStr::width(before) as u16,
            y as u16,
        )
    }

    #[track_caller]
    pub fn cell_of(&self, text: &str) -> vt100::Cell {
        let (x, y) = self.settle().find(text);
        self.screen().cell(y, x).unwrap().clone()
    }

    pub fn received(&self) -> Vec<u8> {
        self.shared.lock().unwrap().received.clone()
    }

    pub fn set_link(&self, link: Link) {
        self.shared.lock().unwrap().link = link;
    }

    pub fn resize(&self, cols: u16, rows: u16) -> &Terminal {
        self.shared
            .lock()
            .unwrap()
            .parser
            .screen_mut()
            .set_size(side(rows), side(cols));
        self.master
            .as_ref()
            .unwrap()
            .resize(PtySize {
                rows,
                cols,
                ..PtySize::default()
            })
            .unwrap();
        self
    }

    pub fn pid(&self) -> u32 {
        self.child.process_id().unwrap()
    }

    /// Closes every handle on our side, as a dropped connection does.
    pub fn hang_up(&mut self) {
        self.set_link(Link::Dropped);
        // Some output, to bring the reader out of its wait.
        self.resize(81, 25);
        self.reader.take().unwrap().join().unwrap();
        (self.shared.lock().unwrap().keyboard, self.master) = (None, None);
    }

    #[track_caller]
    pub fn exit_code(&mut self) -> u32 {
        assert!(
            eventually(|| self.child.try_wait().unwrap().is_some()),
            "it is still running:\n{}",
            self.text()
        );
        self.child.wait().unwrap().exit_code()
    }

    pub fn is_raw(&self) -> bool {
        !format!(
            "{:?}",
            self.master
                .as_ref()
                .unwrap()
                .get_termios()
                .unwrap()
                .local_flags
        )
        .contains("ICANON")
    }

    #[track_caller]
    pub fn is_restored(&self) {
        let is_plain = |screen: vt100::Screen| {
            !screen.alternate_screen()
                && !screen.hide_cursor()
                && screen.mouse_protocol_mode() == vt100::MouseProtocolMode::None
        };
        assert!(eventually(|| is_plain(self.screen()) && !self.is_raw()));
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.set_link(Link::Fast);
        if self.child.try_wait().is_ok_and(|status| status.is_none()) {
            let _ = self.child.kill();
        }
    }
}
