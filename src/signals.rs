//! Signals, delivered on a thread of their own.

use std::io::Write;

use crate::robot::{self, Alarm};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(unix), expect(dead_code, reason = "only Unix has most of them"))]
pub enum Signal {
    Interrupt,
    /// A hang-up, or a request to terminate, with the signal's number.
    End(i32),
    /// Ctrl-Z, which the handler must obey with [`obey_suspend`].
    Suspend,
    Resumed,
    Resized,
}

pub const HANG_UP: Signal = Signal::End(1);

/// Who listens, which decides the signals that are caught besides those that end a process.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Listener {
    Screen,
    /// A command that reads and writes lines.
    Lines,
    /// The same, with a robot that must be stopped before the process is.
    LinesWithRobot,
}

/// From now on, `handle` gets the signals.
#[cfg(unix)]
pub fn listen(
    listener: Listener,
    mut handle: impl FnMut(Signal) + Send + 'static,
) -> std::io::Result<()> {
    use signal_hook::consts::{
        SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH, SIGXFSZ,
    };
    let mut numbers = vec![SIGINT, SIGTERM, SIGQUIT, SIGXFSZ];
    if listener == Listener::Screen || !ignores_hang_up() {
        numbers.push(SIGHUP);
    }
    match listener {
        Listener::Screen => numbers.extend([SIGCONT, SIGWINCH]),
        Listener::Lines => {}
        Listener::LinesWithRobot => numbers.push(SIGTSTP),
    }
    let mut signals = signal_hook::iterator::Signals::new(numbers)?;
    std::thread::spawn(move || {
        for number in signals.forever() {
            handle(match number {
                // A file has reached the size limit. The write fails too, and that is reported.
                SIGXFSZ => continue,
                SIGINT => Signal::Interrupt,
                SIGTSTP if has_no_shell() => Signal::Interrupt,
                SIGTSTP => Signal::Suspend,
                SIGCONT => Signal::Resumed,
                SIGWINCH => Signal::Resized,
                _ => Signal::End(number),
            });
        }
    });
    Ok(())
}

/// Whether a terminal runs this job directly, as under `ssh -t host robostep`.
/// Nobody could resume it there.
#[cfg(unix)]
fn has_no_shell() -> bool {
    use nix::unistd::{getpgrp, getsid};
    getsid(None) == Ok(getpgrp()) && std::fs::File::open("/dev/tty").is_ok()
}

/// Whether this process was started as `nohup` starts one. Asking the system needs `unsafe`, but a
/// child inherits the setting, and so survives a hang-up of its own.
#[cfg(unix)]
pub fn ignores_hang_up() -> bool {
    use std::process::{Command, Stdio};
    static IS_IGNORED: std::sync::LazyLock<bool> = std::sync::LazyLock::new(|| {
        let probe = Command::new("/bin/sh")
            .args(["-c", "kill -HUP $$"])
            .stdin(Stdio::null())
            .output();
        probe.is_ok_and(|output| output.status.success())
    });
    *IS_IGNORED
}

/// Ctrl-Break counts as Ctrl-C. Closing the console, logging off and shutting down are hang-ups.
/// Windows ends the process as soon as the handler of those three returns, so tokio's never does.
/// That gives `handle` about five seconds to stop the robot and exit.
#[cfg(windows)]
pub fn listen(
    _listener: Listener,
    mut handle: impl FnMut(Signal) + Send + 'static,
) -> std::io::Result<()> {
    use std::task::{Context, Poll};
    use tokio::signal::windows;
    let runtime = tokio::runtime::Builder::new_current_thread().build()?;
    let mut close = windows::ctrl_close()?;
    let mut logoff = windows::ctrl_logoff()?;
    let mut shutdown = windows::ctrl_shutdown()?;
    let mut ctrl_c = windows::ctrl_c()?;
    let mut ctrl_break = windows::ctrl_break()?;
    let mut poll_signal = move |context: &mut Context<'_>| {
        if close.poll_recv(context).is_ready()
            || logoff.poll_recv(context).is_ready()
            || shutdown.poll_recv(context).is_ready()
        {
            return Poll::Ready(HANG_UP);
        }
        if ctrl_c.poll_recv(context).is_ready() || ctrl_break.poll_recv(context).is_ready() {
            return Poll::Ready(Signal::Interrupt);
        }
        Poll::Pending
    };
    std::thread::spawn(move || {
        loop {
            handle(runtime.block_on(std::future::poll_fn(&mut poll_signal)));
        }
    });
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

/// Stops any robot, and then this process, until the shell resumes it.
/// After `bg`, `in_background` is called before any request can be sent.
pub fn obey_suspend(in_background: fn()) {
    robot::hold(|stopped| {
        report(stopped);
        let had_terminal = has_terminal();
        #[cfg(unix)]
        let _ = signal_hook::low_level::emulate_default_handler(signal_hook::consts::SIGTSTP);
        if had_terminal && !has_terminal() {
            in_background();
        }
    });
}

/// Whether Ctrl-C would reach this process.
#[cfg(unix)]
fn has_terminal() -> bool {
    std::fs::File::open("/dev/tty").is_ok_and(|terminal| {
        rustix::termios::tcgetpgrp(terminal) == Ok(rustix::process::getpgrp())
    })
}

#[cfg(not(unix))]
fn has_terminal() -> bool {
    true
}

/// Stops any robot and ends its driver, as the last thing that the process does.
pub fn leave_robot() {
    report(robot::shut_down());
}

fn report(stopped: Result<(), Alarm>) {
    if let Err(alarm) = stopped {
        // If stderr is closed, there is nowhere left to say so.
        let _ = writeln!(std::io::stderr(), "robostep: {alarm}");
    }
}

impl Signal {
    /// Stops any robot, and exits as shells expect of a process that a signal has ended.
    pub fn exit(self) -> ! {
        leave_robot();
        std::process::exit(
            128 + if let Signal::End(number) = self {
                number
            } else {
                2
            },
        )
    }
}
