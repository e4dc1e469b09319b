//! A folder to run the binary in, and ways of talking to it.

pub mod console;
#[cfg(unix)]
pub mod pty;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;
use std::time::{Duration, Instant};

use serde_json::Value as Json;
pub use serde_json::json;

/// `.ci/cross` names a binary that was built for another machine.
pub fn binary() -> &'static str {
    static OTHER: LazyLock<Option<String>> =
        LazyLock::new(|| std::env::var("ROBOSTEP_TEST_BINARY").ok());
    OTHER.as_deref().unwrap_or(env!("CARGO_BIN_EXE_robostep"))
}

/// The current folder, home, and settings of every process that it starts.
pub struct Sandbox(tempfile::TempDir);

#[derive(Debug)]
pub struct Ran {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Sandbox {
    pub fn new() -> Sandbox {
        Sandbox(tempfile::tempdir().unwrap())
    }

    pub fn with(files: &[(&str, &str)]) -> Sandbox {
        let sandbox = Sandbox::new();
        for (name, text) in files.iter() {
            sandbox.write(name, text);
        }
        sandbox
    }

    pub fn with_samples() -> Sandbox {
        let sandbox = Sandbox::new();
        assert_eq!(sandbox.run(&["samples"]).code, 0);
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap_or_default()
    }

    pub fn environment(&self) -> Vec<(&'static str, String)> {
        let inside = |name| self.path(name).to_str().unwrap().to_owned();
        let outer = std::env::var_os("PATH").unwrap();
        let own = Path::new(binary()).parent().map(Path::to_owned);
        let path = std::env::join_paths(own.into_iter().chain(std::env::split_paths(&outer)));
        let mut environment = vec![
            ("PATH", path.unwrap().into_string().unwrap()),
            ("HOME", inside("")),
            ("XDG_CONFIG_HOME", inside(".config")),
            ("XDG_STATE_HOME", inside(".state")),
            ("APPDATA", inside(".state")),
            ("ROBOSTEP_OWNERS_DIR", inside("")),
            ("LANG", "C.UTF-8".into()),
            ("TERM", "xterm-256color".into()),
        ];
        // Windows, and wine, cannot start programs without these.
        for name in ["SystemRoot", "PATHEXT", "TEMP", "WINEDEBUG"] {
            environment.extend(std::env::var(name).map(|value| (name, value)));
        }
        environment
    }

    pub fn command(&self, program: &str, args: &[&str]) -> Command {
        let mut command = Command::new(program);
        command
            .args(args)
            .current_dir(self.0.path())
            .env_clear()
            .envs(self.environment());
        command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    pub fn run(&self, args: &[&str]) -> Ran {
        self.feed(args, "")
    }

    pub fn feed(&self, args: &[&str], stdin: impl AsRef<[u8]>) -> Ran {
        let mut ran = finish(self.command(binary(), args), stdin.as_ref());
        // So that a class's paths look the same on every system.
        if cfg!(windows) && args.contains(&"grade") {
            let separator = if args.contains(&"json") { r"\\" } else { r"\" };
            ran.stdout = ran.stdout.replace(separator, "/");
            ran.stderr = ran.stderr.replace('\\', "/");
        }
        ran
    }

    /// On Linux, with 1 GB of address space. An emulator needs more than that for itself.
    pub fn run_capped(&self, arguments: &str) -> Ran {
        #[cfg(target_os = "linux")]
        if binary() == env!("CARGO_BIN_EXE_robostep") {
            return self.shell(&format!("ulimit -v 1000000; exec robostep {arguments}"));
        }
        self.run(&arguments.split(' ').collect::<Vec<_>>())
    }

    #[cfg(unix)]
    pub fn shell(&self, script: &str) -> Ran {
        finish(self.command("sh", &["-c", script]), b"")
    }

    #[track_caller]
    pub fn json(&self, args: &[&str]) -> Json {
        self.run(&[args, &["--format", "json"]].concat()).json()
    }
}

pub fn zip<N: AsRef<str>, C: AsRef<[u8]>>(files: impl IntoIterator<Item = (N, C)>) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, content) in files {
        let options = zip::write::SimpleFileOptions::default().compression_level(Some(1));
        writer.start_file(name.as_ref(), options).unwrap();
        writer.write_all(content.as_ref()).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

pub fn finish(mut command: Command, stdin: &[u8]) -> Ran {
    let mut child = command.spawn().unwrap();
    // It may exit without reading.
    let _ = child.stdin.take().unwrap().write_all(stdin);
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Ran {
        code: output.status.code().expect("ended by a signal"),
        stdout: text(output.stdout),
        stderr: text(output.stderr),
    }
}

impl Ran {
    #[track_caller]
    pub fn json(&self) -> Json {
        serde_json::from_str(&self.stdout).unwrap_or_else(|_| panic!("no JSON in {self:?}"))
    }

    pub fn json_lines(&self) -> Vec<Json> {
        self.stdout
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    }

    /// Exit status 2, and one message.
    #[track_caller]
    pub fn is_refused(&self, saying: &str) {
        assert_eq!((self.code, self.stderr.lines().count()), (2, 1), "{self:?}");
        assert!(
            self.stderr.contains(saying),
            "{saying:?} is not in {self:?}"
        );
    }
}

/// An object matches on the keys that are asked for, and `"*text*"` matches any string that holds
/// the text.
pub fn matches(got: &Json, wanted: &Json) -> bool {
    match (got, wanted) {
        (Json::Object(got), Json::Object(wanted)) => wanted
            .iter()
            .all(|(key, wanted)| got.get(key).is_some_and(|got| matches(got, wanted))),
        (Json::Array(got), Json::Array(wanted)) => {
            got.len() == wanted.len()
                && got
                    .iter()
                    .zip(wanted)
                    .all(|(got, wanted)| matches(got, wanted))
        }
        (Json::String(got), Json::String(wanted))
            if wanted.len() > 2 && wanted.starts_with('*') && wanted.ends_with('*') =>
        {
            got.contains(&wanted[1..wanted.len() - 1])
        }
        _ => got == wanted,
    }
}

#[track_caller]
pub fn assert_has(got: &Json, wanted: Json) {
    assert!(matches(got, &wanted), "wanted {wanted}\n   got {got}");
}

/// The deadline only keeps a failure from hanging. Nothing is timed.
pub fn eventually(mut holds: impl FnMut() -> bool) -> bool {
    let start = Instant::now();
    while !holds() {
        if start.elapsed() > Duration::from_secs(60) {
            return false;
        }
        std::thread::sleep((start.elapsed() / 20).min(Duration::from_millis(10)));
    }
    true
}

#[cfg(unix)]
pub fn signal(name: &str, pid: u32) {
    assert!(
        Command::new("sh")
            .args(["-c", &format!("kill -{name} {pid}")])
            .status()
            .unwrap()
            .success()
    );
}

/// Whether a process is running, and not merely waiting to be reaped.
#[cfg(unix)]
pub fn is_alive(pid: &str) -> bool {
    if Path::new("/proc/self").exists() {
        return std::fs::read_to_string(format!("/proc/{}/stat", pid.trim()))
            .is_ok_and(|stat| !stat.contains(") Z"));
    }
    Command::new("sh")
        .args(["-c", &format!("kill -0 {pid}")])
        .stderr(Stdio::null())
        .status()
        .unwrap()
        .success()
}
