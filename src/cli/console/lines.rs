//! The console's input, which must not keep it from hearing a real robot.

use std::io::{self, BufRead, IsTerminal, Read};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use crate::limits;
use crate::robot::Input;

/// How often the robot is listened to.
const PATIENCE: Duration = Duration::from_millis(100);
/// How long the thread that reads may need for a line, as when the process has just been resumed.
const READING_TIME: Duration = Duration::from_millis(20);
const MOST_READ_AHEAD: usize = 10_000;

pub struct Lines {
    has_robot: bool,
    /// A script for a robot is read ahead, to know which lines came before a Ctrl-C.
    script: Option<Receiver<String>>,
    peeked: Option<String>,
}

impl Lines {
    pub fn new(has_robot: bool) -> Lines {
        // A terminal drops what was typed ahead by itself, and a driver may need to read from it.
        let is_script = has_robot && !io::stdin().is_terminal();
        Lines {
            has_robot,
            script: is_script.then(|| read_ahead(usize::MAX)),
            peeked: None,
        }
    }

    /// With a robot, `meanwhile` is called again and again until a line comes.
    pub fn next(&mut self, mut meanwhile: impl FnMut()) -> Option<String> {
        if let Some(line) = self.peeked.take() {
            return Some(line);
        }
        let lines = match &self.script {
            Some(script) => script,
            None if self.has_robot => &read_ahead(1),
            None => return read_line(),
        };
        loop {
            match lines.recv_timeout(PATIENCE) {
                Err(RecvTimeoutError::Timeout) => meanwhile(),
                line => return line.ok(),
            }
        }
    }

    /// Whether a script has sent a line that is still to be taken.
    pub fn has_backlog(&mut self) -> bool {
        if self.peeked.is_none() {
            self.peeked = self
                .script
                .as_ref()
                .and_then(|lines| lines.recv_timeout(READING_TIME).ok());
        }
        self.peeked.is_some()
    }

    /// What its lines are to the interlock.
    pub fn kind(&self) -> Input {
        match self.script {
            Some(_) => Input::ScriptLine,
            None => Input::TypedLine,
        }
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
