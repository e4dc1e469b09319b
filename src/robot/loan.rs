//! Lends the terminal to a driver that is starting, so that ssh can ask for a passphrase.
//! A driver has a process group of its own, which the system stops if it touches the terminal.

pub use self::platform::Loan;

#[cfg(unix)]
mod platform {
    use std::fs::File;

    use nix::sys::signal::{SigSet, SigmaskHow};
    use nix::sys::termios::{SetArg, Termios, tcgetattr, tcsetattr};
    use rustix::process::{Pid, Signal, getpgrp, kill_process_group};
    use rustix::termios::{tcgetpgrp, tcsetpgrp};

    /// Dropping it takes the terminal back, with its modes as they were.
    pub struct Loan {
        terminal: File,
        modes: Termios,
        borrower: Pid,
    }

    impl Loan {
        /// `None` if this process has no terminal to lend.
        pub fn to(group: u32) -> Option<Loan> {
            let terminal = File::open("/dev/tty").ok()?;
            let borrower = Pid::from_raw(group.try_into().ok()?)?;
            let modes = tcgetattr(&terminal).ok()?;
            tcgetpgrp(&terminal)
                .ok()
                .filter(|&owner| owner == getpgrp())?;
            tcsetpgrp(&terminal, borrower).ok()?;
            Some(Loan {
                terminal,
                modes,
                borrower,
            })
        }

        /// Wakes the borrower, which may have touched the terminal too soon, or met a Ctrl-Z.
        pub fn wake(&self) {
            // If it has ended, its link is about to say so.
            let _ = kill_process_group(self.borrower, Signal::CONT);
        }
    }

    impl Drop for Loan {
        fn drop(&mut self) {
            // Taking a terminal from the background stops a process, unless it blocks this signal.
            let blocked = SigSet::from(nix::sys::signal::Signal::SIGTTOU);
            let before = blocked.thread_swap_mask(SigmaskHow::SIG_BLOCK);
            // These fail only if the terminal is gone.
            let _ = tcsetpgrp(&self.terminal, getpgrp());
            let _ = tcsetattr(&self.terminal, SetArg::TCSANOW, &self.modes);
            let _ = before.and_then(|mask| mask.thread_set_mask());
        }
    }
}

/// Elsewhere, a child shares the console anyway.
#[cfg(not(unix))]
mod platform {
    pub struct Loan;

    impl Loan {
        pub fn to(_group: u32) -> Option<Loan> {
            Some(Loan)
        }

        pub fn wake(&self) {}
    }
}
