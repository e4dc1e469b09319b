//! Keeps `run` and `console` from driving a robot for nobody.

use std::io::{self, IsTerminal, Write};

use super::args::Shared;
use super::{Failure, complain};
use crate::attendance;
use crate::signals::{HANG_UP, Signal};

/// From now on, the end of the caller stops the robot, and is a hang-up to `handle`.
pub fn require(
    shared: &Shared,
    handle: impl FnOnce(Signal) + Send + 'static,
) -> Result<(), Failure> {
    if shared.unattended {
        return Ok(());
    }
    // A script that reads both streams is attendance enough, wherever it runs.
    if io::stdout().is_terminal() || io::stderr().is_terminal() {
        attendance::watch_clients();
    }
    let watched = attendance::watch_caller(move |absence| {
        complain(format!(
            "the robot was stopped, because {absence}; see --unattended"
        ));
        handle(HANG_UP);
    });
    watched.map_err(|absence| {
        Failure::usage(format!(
            "the robot is not driven, because {absence}; see --unattended"
        ))
    })
}

/// Output that may lose its reader, and the run goes on.
pub struct Unread<W>(pub W);

impl<W: Write> Write for Unread<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        unless_unread(self.0.write(bytes), bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        unless_unread(self.0.flush(), ())
    }
}

fn unless_unread<T>(result: io::Result<T>, otherwise: T) -> io::Result<T> {
    match result {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(otherwise),
        result => result,
    }
}
