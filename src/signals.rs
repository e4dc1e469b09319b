//! Signals, delivered on a thread of their own.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(unix), expect(dead_code, reason = "only Unix has signals"))]
pub enum Signal {
    Interrupt,
    /// A hang-up, or a request to terminate, with the signal's number.
    End(i32),
    Suspend,
    Resumed,
    Resized,
}

pub const HANG_UP: Signal = Signal::End(1);

/// From now on, `handle` gets the signals that end a process, and with `for_screen` the terminal's own too.
#[cfg(unix)]
pub fn listen(for_screen: bool, mut handle: impl FnMut(Signal) + Send + 'static) -> std::io::Result<()> {
    use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH};
    let screen: &[i32] = if for_screen { &[SIGTSTP, SIGCONT, SIGWINCH] } else { &[] };
    let mut signals =
        signal_hook::iterator::Signals::new([SIGINT, SIGHUP, SIGTERM, SIGQUIT].iter().chain(screen))?;
    std::thread::spawn(move || {
        for number in signals.forever() {
            handle(match number {
                SIGINT => Signal::Interrupt,
                SIGTSTP => Signal::Suspend,
                SIGCONT => Signal::Resumed,
                SIGWINCH => Signal::Resized,
                _ => Signal::End(number),
            });
        }
    });
    Ok(())
}

#[cfg(not(unix))]
pub fn listen(_for_screen: bool, _handle: impl FnMut(Signal) + Send + 'static) -> std::io::Result<()> {
    Ok(())
}

/// Stops this process until the shell resumes it.
pub fn suspend() {
    #[cfg(unix)]
    let _ = signal_hook::low_level::raise(signal_hook::consts::SIGSTOP);
}

impl Signal {
    /// Stops any robot, and exits as shells expect of a process that a signal has ended.
    pub fn exit(self) -> ! {
        crate::robot::stop_all();
        std::process::exit(128 + if let Signal::End(number) = self { number } else { 2 })
    }
}
