//! Signals, delivered on a thread of their own.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(unix), expect(dead_code, reason = "only Unix has signals"))]
pub enum Signal {
    Interrupt,
    /// A hang-up, or a request to terminate, with the signal's number.
    End(i32),
    Resumed,
    Resized,
}

pub const HANG_UP: Signal = Signal::End(1);

/// From now on, `handle` gets the signals that end a process, and with `for_screen` the terminal's
/// own too.
#[cfg(unix)]
pub fn listen(
    for_screen: bool,
    mut handle: impl FnMut(Signal) + Send + 'static,
) -> std::io::Result<()> {
    use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGWINCH};
    let others: &[i32] = if for_screen {
        &[SIGHUP, SIGCONT, SIGWINCH]
    } else if ignores_hang_up() {
        &[]
    } else {
        &[SIGHUP]
    };
    let mut signals =
        signal_hook::iterator::Signals::new([SIGINT, SIGTERM, SIGQUIT].iter().chain(others))?;
    std::thread::spawn(move || {
        for number in signals.forever() {
            handle(match number {
                SIGINT => Signal::Interrupt,
                SIGCONT => Signal::Resumed,
                SIGWINCH => Signal::Resized,
                _ => Signal::End(number),
            });
        }
    });
    Ok(())
}

/// Whether this process was started as `nohup` starts one. Asking the system needs `unsafe`, but a
/// child inherits the setting, and so survives a hang-up of its own.
#[cfg(unix)]
fn ignores_hang_up() -> bool {
    use std::process::{Command, Stdio};
    let probe = Command::new("/bin/sh")
        .args(["-c", "kill -HUP $$"])
        .stdin(Stdio::null())
        .output();
    probe.is_ok_and(|output| output.status.success())
}

#[cfg(not(unix))]
pub fn listen(
    _for_screen: bool,
    _handle: impl FnMut(Signal) + Send + 'static,
) -> std::io::Result<()> {
    Ok(())
}

/// Stops this job until the shell resumes it.
/// Where no shell could, as under `ssh -t host robostep`, the kernel discards the signal.
pub fn suspend() {
    #[cfg(unix)]
    if rustix::process::kill_current_process_group(rustix::process::Signal::TSTP).is_ok() {
        // Another thread may be the one to take the signal, a moment later.
        std::thread::sleep(std::time::Duration::from_millis(100));
    }
}

impl Signal {
    /// Stops any robot, and exits as shells expect of a process that a signal has ended.
    pub fn exit(self) -> ! {
        crate::robot::stop_all();
        std::process::exit(
            128 + if let Signal::End(number) = self {
                number
            } else {
                2
            },
        )
    }
}
