use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout};

use serde_json::Value as Json;

use super::{Sandbox, assert_has, binary};

/// `robostep console --format json`, on `program.txt` unless told otherwise.
pub struct Console<'a> {
    pub child: Child,
    sandbox: &'a Sandbox,
    replies: BufReader<ChildStdout>,
}

impl Sandbox {
    pub fn console(&self, source: &str) -> Console<'_> {
        self.write("program.txt", source);
        self.console_with(&["program.txt"])
    }

    pub fn console_with(&self, args: &[&str]) -> Console<'_> {
        let mut child = self
            .command(binary(), &[&["console", "--format", "json"], args].concat())
            .spawn()
            .unwrap();
        Console {
            replies: BufReader::new(child.stdout.take().unwrap()),
            child,
            sandbox: self,
        }
    }
}

impl Console<'_> {
    pub fn send(&mut self, command: &str) {
        writeln!(self.child.stdin.as_mut().unwrap(), "{command}").unwrap();
    }

    #[track_caller]
    pub fn reply(&mut self) -> Json {
        let mut line = String::new();
        self.replies.read_line(&mut line).unwrap();
        serde_json::from_str(&line).expect("the console ended without a reply")
    }

    /// The reply must be `ok`, unless `wanted` says otherwise.
    #[track_caller]
    pub fn expect(&mut self, command: &str, mut wanted: Json) -> Json {
        self.send(command);
        let reply = self.reply();
        wanted
            .as_object_mut()
            .unwrap()
            .entry("ok")
            .or_insert(true.into());
        assert_has(&reply, wanted);
        reply
    }

    #[track_caller]
    pub fn ok(&mut self, commands: &[&str]) {
        for command in commands {
            self.expect(command, serde_json::json!({}));
        }
    }

    #[track_caller]
    pub fn refuses(&mut self, command: &str, saying: &str) {
        self.expect(
            command,
            serde_json::json!({ "ok": false, "message": format!("*{saying}*") }),
        );
    }

    #[track_caller]
    pub fn reload(&mut self, source: &str, wanted: Json) -> Json {
        self.sandbox.write("program.txt", source);
        self.expect("reload", wanted)
    }
}

impl Drop for Console<'_> {
    fn drop(&mut self) {
        drop(self.child.stdin.take());
        if std::thread::panicking() {
            let _ = self.child.kill();
        }
        let _ = self.child.wait();
    }
}
