//! The lines that `run` takes from its standard input.

use std::io::{self, BufRead, IsTerminal, Read, Write};
use std::path::Path;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use crate::debug::{State, View};
use crate::files::{FileError, Problem, decode};
use crate::limits;
use crate::value::Text;
use crate::wording::printable;
use crate::world::input_lines;

const NAME: &str = "standard input";

pub struct Stdin {
    /// Whether the wait for a line must be able to end early. That takes a thread.
    can_give_up: bool,
    ahead: Option<Receiver<Result<String, Problem>>>,
}

impl Stdin {
    pub fn new(can_give_up: bool) -> Stdin {
        Stdin {
            can_give_up,
            ahead: None,
        }
    }

    /// At least one more line, or none at the end or once `is_ended`.
    pub fn lines(
        &mut self,
        view: View<'_>,
        is_ended: impl Fn() -> bool,
    ) -> Result<Vec<Text>, FileError> {
        // A program that has printed half a line has asked its own question.
        if let State::NeedsInput(wanted) = view.state()
            && io::stdin().is_terminal()
            && !view.history().is_mid_line()
        {
            let _ = write!(io::stderr(), "{}: ", printable(&wanted.in_words()));
        }
        if view.history().lines_read() >= limits::INPUT_LINES {
            let message = format!("a program may read at most {} lines", limits::INPUT_LINES);
            return Err(FileError::content(Path::new(NAME), None, message));
        }
        let text = if self.can_give_up {
            self.wait(is_ended)
        } else {
            read()
        };
        text.map(|text| input_lines(&text))
            .map_err(|problem| FileError::new(Path::new(NAME), problem))
    }

    fn wait(&mut self, is_ended: impl Fn() -> bool) -> Result<String, Problem> {
        let ahead = self.ahead.get_or_insert_with(|| {
            let (sender, ahead) = mpsc::sync_channel(0);
            std::thread::spawn(move || while sender.send(read()).is_ok() {});
            ahead
        });
        loop {
            match ahead.recv_timeout(Duration::from_millis(50)) {
                Ok(text) => return text,
                Err(RecvTimeoutError::Timeout) if !is_ended() => {}
                Err(_) => return Ok(String::new()),
            }
        }
    }
}

fn read() -> Result<String, Problem> {
    let mut bytes = Vec::new();
    let mut reader = io::stdin().lock().take(limits::FILE_BYTES as u64 + 1);
    reader.read_until(b'\n', &mut bytes)?;
    // In UTF-16 a line does not end at that byte.
    if bytes.contains(&0) || bytes.starts_with(b"\xFF\xFE") {
        reader.read_to_end(&mut bytes)?;
    }
    if bytes.len() > limits::FILE_BYTES {
        return Err(Problem::TooLarge(limits::FILE_BYTES));
    }
    Ok(decode(&bytes)?.text)
}
