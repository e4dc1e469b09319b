//! The console's input, which must not keep it from hearing a real robot.

use std::collections::VecDeque;
use std::io::{self, BufRead, IsTerminal, Read};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use crate::limits;

/// How often the robot is listened to.
const PATIENCE: Duration = Duration::from_millis(100);
const MOST_READ_AHEAD: usize = 10_000;

pub struct Lines {
    has_robot: bool,
    /// A script for a robot is read ahead, to know which lines came before a Ctrl-C.
    script: Option<Receiver<String>>,
    stale: VecDeque<String>,
}

pub struct InputLine {
    pub text: String,
    /// It was sent before the user stopped the robot, so it must not start the robot again.
    pub is_stale: bool,
}

impl Lines {
    pub fn new(has_robot: bool) -> Lines {
        // A terminal drops what was typed ahead by itself, and a driver may need to read from it.
        let is_script = has_robot && !io::stdin().is_terminal();
        Lines {
            has_robot,
            script: is_script.then(|| read_ahead(usize::MAX)),
            stale: VecDeque::new(),
        }
    }

    /// With a robot, `meanwhile` is called again and again until a line comes.
    pub fn next(&mut self, mut meanwhile: impl FnMut()) -> Option<InputLine> {
        if let Some(text) = self.stale.pop_front() {
            return Some(InputLine {
                text,
                is_stale: true,
            });
        }
        let fresh = |text| InputLine {
            text,
            is_stale: false,
        };
        let lines = match &self.script {
            Some(script) => script,
            None if self.has_robot => &read_ahead(1),
            None => return read_line().map(fresh),
        };
        loop {
            match lines.recv_timeout(PATIENCE) {
                Err(RecvTimeoutError::Timeout) => meanwhile(),
                line => return line.ok().map(fresh),
            }
        }
    }

    pub fn mark_waiting_as_stale(&mut self) {
        let waiting = self.script.iter().flat_map(Receiver::try_iter);
        self.stale.extend(waiting.take(MOST_READ_AHEAD));
    }
}

fn read_ahead(most: usize) -> Receiver<String> {
    let (sender, lines) = mpsc::sync_channel(MOST_READ_AHEAD);
    std::thread::spawn(move || {
        std::iter::from_fn(read_line)
            .take(most)
            .try_for_each(|line| sender.send(line))
    });
    lines
}

/// The next line that is not blank.
fn read_line() -> Option<String> {
    loop {
        let mut bytes = Vec::new();
        let mut stdin = io::stdin().lock().take(limits::FILE_BYTES as u64);
        stdin
            .read_until(b'\n', &mut bytes)
            .ok()
            .filter(|&length| length > 0)?;
        let line = String::from_utf8_lossy(&bytes);
        if !line.trim().is_empty() {
            return Some(
                line.trim_start_matches('\u{feff}')
                    .trim_end_matches(['\n', '\r'])
                    .to_owned(),
            );
        }
    }
}
