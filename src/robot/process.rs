//! A driver's process.
//! Threads stand between us and its pipes, so nothing that it does can block us.

use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, Sender, SyncSender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::thread;
use std::time::{Duration, Instant};

use serde_json::{Map, Value as Json};

use super::LINE_BYTES;

/// How long a driver has to obey `stop` and exit, once its input has ended.
const GRACE: Duration = Duration::from_millis(1000);
const MOST_STDERR_LINES: usize = 200;

/// Every driver that is running, for a signal or a panic to stop.
static RUNNING: Mutex<Vec<Weak<Mutex<Control>>>> = Mutex::new(Vec::new());

pub struct Process {
    control: Arc<Mutex<Control>>,
    pub lines: Receiver<Incoming>,
    stderr: Arc<Mutex<VecDeque<String>>>,
}

pub enum Incoming {
    Line(String),
    TooLong,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct RequestId(pub u64);

struct Control {
    child: Child,
    /// `None` once it has been shut down.
    input: Option<Sender<String>>,
    last_id: RequestId,
    /// The last request was `stop`.
    has_stopped: bool,
}

impl Process {
    pub fn spawn(command: &str) -> io::Result<Process> {
        let mut child = shell(command)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()?;
        let (Some(mut stdin), Some(stdout), Some(errors)) =
            (child.stdin.take(), child.stdout.take(), child.stderr.take())
        else {
            return Err(io::ErrorKind::BrokenPipe.into());
        };
        let (input, requests) = mpsc::channel::<String>();
        thread::spawn(move || {
            requests
                .iter()
                .try_for_each(|line| stdin.write_all(line.as_bytes()))
        });
        let (incoming, lines) = mpsc::sync_channel(16);
        thread::spawn(move || read_replies(stdout, &incoming));
        let stderr = Arc::new(Mutex::new(VecDeque::new()));
        let kept = Arc::clone(&stderr);
        thread::spawn(move || read_stderr(errors, &kept));

        let control = Arc::new(Mutex::new(Control {
            child,
            input: Some(input),
            last_id: RequestId(0),
            has_stopped: false,
        }));
        lock(&RUNNING).push(Arc::downgrade(&control));
        Ok(Process {
            control,
            lines,
            stderr,
        })
    }

    pub fn send(&self, request: Json) -> RequestId {
        lock(&self.control).send(request)
    }

    /// How it ended, given a moment to.
    pub fn exit_status(&self) -> Option<std::process::ExitStatus> {
        lock(&self.control).wait(Duration::from_millis(50))
    }

    pub fn shut_down(&self) {
        lock(&self.control).shut_down();
    }

    /// A signal or a panic has ended it, and is about to end us.
    pub fn is_shut_down(&self) -> bool {
        lock(&self.control).input.is_none()
    }

    pub fn take_stderr(&self) -> Vec<String> {
        lock(&self.stderr).drain(..).collect()
    }

    pub fn last_stderr(&self) -> Option<String> {
        lock(&self.stderr).back().cloned()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.shut_down();
    }
}

/// Stops every robot and ends every driver. For when there is no time to unwind.
pub fn stop_all() {
    let running = std::mem::take(&mut *lock(&RUNNING));
    for control in running.iter().filter_map(Weak::upgrade) {
        lock(&control).shut_down();
    }
}

impl Control {
    fn send(&mut self, request: Json) -> RequestId {
        self.last_id.0 += 1;
        self.has_stopped = request["op"] == "stop";
        let mut line = Map::from_iter([("id".to_owned(), self.last_id.0.into())]);
        line.extend(request.as_object().cloned().unwrap_or_default());
        // If the pipe has closed, the reading side is about to say so.
        let _ = self
            .input
            .as_ref()
            .map(|input| input.send(format!("{}\n", Json::Object(line))));
        self.last_id
    }

    fn shut_down(&mut self) {
        if !self.has_stopped {
            self.send(serde_json::json!({ "op": "stop" }));
        }
        if self.input.take().is_none() {
            return;
        }
        self.wait(GRACE);
        #[cfg(unix)]
        {
            use rustix::process::{Pid, Signal, kill_process_group};
            // The group may be gone already, which is what we want.
            let _ = kill_process_group(Pid::from_child(&self.child), Signal::TERM);
            self.wait(GRACE / 5);
            let _ = kill_process_group(Pid::from_child(&self.child), Signal::KILL);
        }
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }

    fn wait(&mut self, patience: Duration) -> Option<std::process::ExitStatus> {
        let deadline = Instant::now() + patience;
        loop {
            match self.child.try_wait() {
                Ok(None) if Instant::now() < deadline => thread::sleep(Duration::from_millis(2)),
                status => return status.ok().flatten(),
            }
        }
    }
}

/// In a process group of its own, a Ctrl-C does not end the driver before it has been told to stop,
/// and whatever it starts can be ended with it.
fn shell(command: &str) -> Command {
    let (program, flag) = if cfg!(windows) {
        ("cmd", "/C")
    } else {
        ("sh", "-c")
    };
    let mut shell = Command::new(program);
    shell.args([flag, command]);
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut shell, 0);
    shell
}

/// The next line, or as much of it as is allowed. `None` at the end.
pub(super) fn read_line(reader: &mut impl BufRead) -> Option<Incoming> {
    let mut bytes = Vec::new();
    reader
        .take(LINE_BYTES as u64 + 1)
        .read_until(b'\n', &mut bytes)
        .ok()
        .filter(|&length| length > 0)?;
    Some(if bytes.len() > LINE_BYTES {
        Incoming::TooLong
    } else {
        Incoming::Line(String::from_utf8_lossy(&bytes).trim().to_owned())
    })
}

fn read_replies(stdout: impl Read, incoming: &SyncSender<Incoming>) {
    let mut reader = BufReader::new(stdout);
    while read_line(&mut reader).is_some_and(|line| incoming.send(line).is_ok()) {}
}

fn read_stderr(stderr: impl Read, kept: &Mutex<VecDeque<String>>) {
    let mut reader = BufReader::new(stderr);
    while let Some(incoming) = read_line(&mut reader) {
        let Incoming::Line(line) = incoming else {
            continue;
        };
        let mut kept = lock(kept);
        if kept.len() == MOST_STDERR_LINES {
            kept.pop_front();
        }
        kept.push_back(crate::wording::shorten(&line, 300).into_owned());
    }
}

/// A panic elsewhere must not keep the robot from being stopped.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
