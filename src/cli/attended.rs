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

/// Standard output that may lose its reader, and the run goes on.
pub struct UnattendedStdout {
    /// A terminal that has hung up gives the same error as a disk that fails.
    is_terminal: bool,
}

impl UnattendedStdout {
    pub fn new() -> UnattendedStdout {
        UnattendedStdout {
            is_terminal: io::stdout().is_terminal(),
        }
    }

    fn forgive<T>(&self, result: io::Result<T>, otherwise: T) -> io::Result<T> {
        match result {
            Err(error) if self.is_terminal || error.kind() == io::ErrorKind::BrokenPipe => {
                Ok(otherwise)
            }
            result => result,
        }
    }
}

impl Write for UnattendedStdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.forgive(io::stdout().write(bytes), bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.forgive(io::stdout().flush(), ())
    }
}
