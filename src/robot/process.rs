//! A driver's process.
//! Threads stand between us and its pipes, so nothing that it does can block us.

use std::collections::VecDeque;
use std::io::{self, BufReader, Read, Write};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use serde_json::Value as Json;

use super::interlock::{Interlock, StopCause};
use super::protocol::{RawLine, Reply, RequestId, read_line};
use super::traffic::{Motors, STOP_PATIENCE, Traffic};
use super::{Alarm, LinkError};
use crate::wording::shorten;

/// How long a driver has to obey `stop` and exit, once its input has ended.
const GRACE: Duration = Duration::from_millis(1000);
/// How long the last lines of a driver that has ended are waited for.
const LAST_WORDS: Duration = Duration::from_millis(100);
pub const PING_INTERVAL: Duration = Duration::from_millis(200);
const MOST_LOG_LINES: usize = 200;

/// The driver that was started last, for a signal or a panic to stop. Only one runs at a time.
static LATEST: Mutex<Option<Arc<Shared>>> = Mutex::new(None);

pub struct Process {
    shared: Arc<Shared>,
    pub incoming: Receiver<Incoming>,
    stderr_reader: JoinHandle<()>,
}

pub enum Incoming {
    Reply(Reply),
    Stopped(Reply),
    Nonsense(LinkError),
}

struct Shared {
    child: Mutex<Child>,
    /// Whoever holds it keeps requests from being sent. It is locked before `traffic`.
    interlock: Arc<Mutex<Interlock>>,
    traffic: Mutex<Traffic>,
    log: Mutex<Log>,
}

/// What the driver has written besides replies.
#[derive(Default)]
struct Log {
    unread: VecDeque<String>,
    last_error: Option<String>,
}

impl Process {
    pub fn spawn(command: &str) -> io::Result<Process> {
        Process::spawn_with(command, Arc::default())
    }

    /// Ends this driver, and starts another under the same interlock.
    pub fn respawn(&self, command: &str) -> io::Result<Process> {
        // The old one may hold a port that the new one needs.
        self.shared.shut_down();
        Process::spawn_with(command, Arc::clone(&self.shared.interlock))
    }

    fn spawn_with(command: &str, interlock: Arc<Mutex<Interlock>>) -> io::Result<Process> {
        let mut child = shell(command)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()?;
        let (Some(stdin), Some(stdout), Some(stderr)) =
            (child.stdin.take(), child.stdout.take(), child.stderr.take())
        else {
            return Err(io::ErrorKind::BrokenPipe.into());
        };
        let (input, requests) = mpsc::channel();
        let (replies, incoming) = mpsc::sync_channel(16);
        let shared = Arc::new(Shared {
            child: Mutex::new(child),
            traffic: Mutex::new(Traffic::new(input)),
            interlock,
            log: Mutex::default(),
        });
        let [writer, reader, logger] = [(); 3].map(|()| Arc::clone(&shared));
        thread::spawn(move || writer.write_requests(stdin, &requests));
        thread::spawn(move || reader.read_replies(stdout, &replies));
        let stderr_reader = thread::spawn(move || logger.read_stderr(stderr));
        *lock(&LATEST) = Some(Arc::clone(&shared));
        Ok(Process {
            shared,
            incoming,
            stderr_reader,
        })
    }

    /// Its id, which is also that of its process group.
    pub fn id(&self) -> u32 {
        lock(&self.shared.child).id()
    }

    pub fn traffic(&self) -> MutexGuard<'_, Traffic> {
        lock(&self.shared.traffic)
    }

    pub fn interlock(&self) -> MutexGuard<'_, Interlock> {
        lock(&self.shared.interlock)
    }

    /// Sends a request that may move the robot, unless the interlock forbids it.
    pub fn drive(&self, request: Json, has_heartbeat: bool) -> Option<RequestId> {
        let interlock = self.interlock();
        interlock
            .may_move()
            .then(|| self.traffic().drive(request, has_heartbeat))
    }

    pub fn stop(&self, cause: StopCause) {
        self.shared.stop(cause);
    }

    /// Why its output has ended, given a moment to tell.
    pub fn ending(&self) -> LinkError {
        let status = wait(&mut lock(&self.shared.child), LAST_WORDS);
        wait_until(LAST_WORDS, || self.stderr_reader.is_finished());
        LinkError::Ended {
            status,
            stderr: lock(&self.shared.log).last_error.clone(),
        }
    }

    /// Returns the driver's status, if it has now exited without being killed.
    pub fn shut_down(&self) -> Option<ExitStatus> {
        self.shared.shut_down()
    }

    pub fn log(&self, line: &str) {
        lock(&self.shared.log).push(line);
    }

    pub fn take_log(&self) -> Vec<String> {
        lock(&self.shared.log).unread.drain(..).collect()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.shared.shut_down();
    }
}

/// Stops the robot, if there is one, until the user starts it again. Any thread may call it.
pub fn stop(cause: StopCause) {
    if let Some(shared) = latest() {
        shared.stop(cause);
    }
}

/// Waits for the answer to the last `stop`. Returns the state of the motors, and whether it came.
pub fn await_stop() -> (Motors, bool) {
    let Some(shared) = latest() else {
        return (Motors::Still, false);
    };
    let is_answered = wait_until(STOP_PATIENCE, || lock(&shared.traffic).is_stop_answered());
    (lock(&shared.traffic).motors(), is_answered)
}

/// Whether there is a robot, and a command is under way that may move it.
pub fn may_move() -> bool {
    latest().is_some_and(|shared| lock(&shared.interlock).may_move())
}

/// Whether there is a robot, and it has been stopped until the user starts it again.
pub fn is_stopped() -> bool {
    latest().is_some_and(|shared| lock(&shared.interlock).may_start().is_err())
}

pub fn is_scripted() -> bool {
    latest().is_some_and(|shared| lock(&shared.interlock).is_scripted())
}

/// Stops the robot, and keeps it still only for as long as `meanwhile` takes.
pub fn hold(meanwhile: impl FnOnce(Result<(), Alarm>)) {
    let Some(shared) = latest() else {
        return meanwhile(Ok(()));
    };
    let _interlock = lock(&shared.interlock);
    lock(&shared.traffic).stop_once();
    meanwhile(shared.await_stop(STOP_PATIENCE));
}

/// Stops the robot and ends its driver, unless that has been done. Any thread may call it.
pub fn shut_down() -> Result<(), Alarm> {
    let Some(shared) = latest() else {
        return Ok(());
    };
    shared.shut_down();
    shared.await_stop(LAST_WORDS)
}

fn latest() -> Option<Arc<Shared>> {
    lock(&LATEST).clone()
}

impl Shared {
    fn stop(&self, cause: StopCause) {
        let mut interlock = lock(&self.interlock);
        interlock.stop(cause);
        lock(&self.traffic).stop();
    }

    fn shut_down(&self) -> Option<ExitStatus> {
        // Whoever comes second waits here until the driver is gone.
        let mut child = lock(&self.child);
        if !lock(&self.traffic).close() {
            return None;
        }
        let status = wait(&mut child, GRACE);
        kill_family(&mut child);
        let _ = child.kill().and_then(|()| child.wait());
        status
    }

    fn await_stop(&self, patience: Duration) -> Result<(), Alarm> {
        wait_until(patience, || lock(&self.traffic).motors() == Motors::Still)
            .then_some(())
            .ok_or(Alarm::StopUnanswered)
    }

    fn write_requests(&self, mut stdin: impl Write, requests: &Receiver<String>) -> Option<()> {
        let wants_pings = || lock(&self.traffic).wants_pings();
        loop {
            let patience = if wants_pings() {
                PING_INTERVAL
            } else {
                Duration::MAX
            };
            let line = match requests.recv_timeout(patience) {
                Ok(line) => line,
                Err(RecvTimeoutError::Timeout) if wants_pings() => "{\"op\":\"ping\"}\n".to_owned(),
                Err(RecvTimeoutError::Timeout) => continue,
                Err(RecvTimeoutError::Disconnected) => return None,
            };
            stdin.write_all(line.as_bytes()).ok()?;
        }
    }

    fn read_replies(&self, stdout: impl Read, replies: &SyncSender<Incoming>) {
        let mut reader = BufReader::new(stdout);
        while let Some(line) = read_line(&mut reader) {
            let incoming = match line {
                RawLine::TooLong => Incoming::Nonsense(LinkError::LineTooLong),
                RawLine::Text(text) => match Reply::parse(&text) {
                    Some(Ok(reply)) if lock(&self.traffic).take(&reply) => Incoming::Stopped(reply),
                    Some(Ok(reply)) => Incoming::Reply(reply),
                    Some(Err(error)) => Incoming::Nonsense(error),
                    None => {
                        lock(&self.log).push(&text);
                        continue;
                    }
                },
            };
            // With nobody left to take them, the answer to the last `stop` still counts.
            let _ = replies.send(incoming);
        }
    }

    fn read_stderr(&self, stderr: impl Read) {
        let mut reader = BufReader::new(stderr);
        while let Some(line) = read_line(&mut reader) {
            if let RawLine::Text(text) = line
                && !text.is_empty()
            {
                let mut log = lock(&self.log);
                log.push(&text);
                log.last_error = log.unread.back().cloned();
            }
        }
    }
}

impl Log {
    fn push(&mut self, line: &str) {
        if line.is_empty() {
            return;
        }
        if self.unread.len() == MOST_LOG_LINES {
            self.unread.pop_front();
        }
        self.unread.push_back(shorten(line, 300).into_owned());
    }
}

fn wait(child: &mut Child, patience: Duration) -> Option<ExitStatus> {
    wait_until(patience, || !matches!(child.try_wait(), Ok(None)));
    child.try_wait().ok().flatten()
}

fn wait_until(patience: Duration, mut holds: impl FnMut() -> bool) -> bool {
    let deadline = Instant::now() + patience;
    while !holds() {
        if Instant::now() >= deadline {
            return false;
        }
        thread::sleep(Duration::from_millis(2));
    }
    true
}

/// In a process group of its own, a Ctrl-C does not end the driver before it has been told to stop,
/// and whatever it starts can be ended with it.
#[cfg(unix)]
fn shell(command: &str) -> Command {
    use std::os::unix::process::CommandExt;
    let mut shell = Command::new("sh");
    shell.args(["-c", command]).process_group(0);
    shell
}

/// cmd.exe has its own rules for quotes. With `/S` it takes off the outer pair, and keeps the rest.
#[cfg(windows)]
fn shell(command: &str) -> Command {
    use std::os::windows::process::CommandExt;
    const CREATE_NEW_PROCESS_GROUP: u32 = 0x200;
    let mut shell = Command::new("cmd");
    shell
        .raw_arg(format!("/D /S /C \"{command}\""))
        .creation_flags(CREATE_NEW_PROCESS_GROUP);
    shell
}

#[cfg(unix)]
fn kill_family(shell: &mut Child) {
    use rustix::process::{Pid, Signal, kill_process_group};
    // The group may be gone already, which is what we want.
    let _ = kill_process_group(Pid::from_child(shell), Signal::TERM);
    wait(shell, GRACE / 5);
    let _ = kill_process_group(Pid::from_child(shell), Signal::KILL);
}

/// A job object would also kill the driver when robostep dies, before it could stop the robot.
#[cfg(windows)]
fn kill_family(shell: &mut Child) {
    if matches!(shell.try_wait(), Ok(None)) {
        let id = shell.id().to_string();
        // If this fails, the shell at least is killed next.
        let _ = Command::new("taskkill")
            .args(["/F", "/T", "/PID", &id])
            .stdin(Stdio::null())
            .output();
    }
}

/// A panic elsewhere must not keep the robot from being stopped.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
