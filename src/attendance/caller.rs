//! Whoever has started this process, and reads its output.

pub use self::platform::Caller;

#[cfg(unix)]
mod platform {
    use std::io::{self, IsTerminal};
    use std::os::fd::AsFd;

    use nix::errno::Errno;
    use nix::sys::signal::kill;
    // An id is 0 if its process is outside this container, which rustix does not allow for.
    use nix::unistd::{Pid, getpid, getppid, getsid};
    use rustix::event::{PollFd, PollFlags, Timespec, poll};
    use rustix::fs::{FileType, fstat};

    use crate::attendance::ancestors::ancestors;
    use crate::signals::ignores_hang_up;

    pub struct Caller {
        parent: Pid,
        was_orphaned: bool,
        /// The server's process for the SSH connection that this one belongs to. A shell between
        /// the two can outlive it, and take all the output.
        connection: Option<Pid>,
        /// Whether the end of stderr's reader is the end of the caller.
        reads_stderr: bool,
    }

    impl Caller {
        pub fn current() -> Caller {
            let parent = getppid();
            // In `ssh host "robostep run … | tee log"`, only stderr is the connection.
            let is_remote = std::env::var_os("SSH_CONNECTION").is_some();
            Caller {
                parent,
                was_orphaned: is_adoptive(parent),
                connection: connection(),
                reads_stderr: is_remote || !has_reader(io::stdout()),
            }
        }

        pub fn has_ended(&self) -> bool {
            self.was_orphaned || getppid() != self.parent
        }

        pub fn has_disconnected(&self) -> bool {
            self.connection
                .is_some_and(|server| kill(server, None) == Err(Errno::ESRCH))
        }

        pub fn has_stopped_reading(&self) -> bool {
            is_broken(io::stdout()) || self.reads_stderr && is_broken(io::stderr())
        }
    }

    /// A script under `nohup` is meant to outlive its connection.
    fn connection() -> Option<Pid> {
        let is_server = |name: &str| name.starts_with("sshd") || name == "dropbear";
        let server = ancestors().into_iter().find(|it| is_server(&it.name))?;
        if ignores_hang_up() {
            return None;
        }
        server.id.0.try_into().ok().map(Pid::from_raw)
    }

    /// Whether the real parent ended before this process could look. A child has its parent's
    /// session, unless it leads one of its own.
    fn is_adoptive(parent: Pid) -> bool {
        let (Ok(own), Ok(parents)) = (getsid(None), getsid(Some(parent))) else {
            return false;
        };
        own != getpid() && own != parents
    }

    fn has_reader(stream: impl AsFd + IsTerminal) -> bool {
        let kind = fstat(&stream).map(|stat| FileType::from_raw_mode(stat.st_mode));
        stream.is_terminal() || matches!(kind, Ok(FileType::Fifo | FileType::Socket))
    }

    fn is_broken(stream: impl AsFd) -> bool {
        let mut watched = [PollFd::new(&stream, PollFlags::OUT)];
        poll(&mut watched, Some(&Timespec::default())).is_ok()
            && watched[0]
                .revents()
                .intersects(PollFlags::ERR | PollFlags::HUP)
    }
}

/// Windows tells none of this without `unsafe`.
#[cfg(not(unix))]
mod platform {
    pub struct Caller;

    impl Caller {
        pub fn current() -> Caller {
            Caller
        }

        pub fn has_ended(&self) -> bool {
            false
        }

        pub fn has_disconnected(&self) -> bool {
            false
        }

        pub fn has_stopped_reading(&self) -> bool {
            false
        }
    }
}
