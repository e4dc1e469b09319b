//! A robot stops when nobody is there to watch it.

use super::*;
use crate::support::binary;
use crate::support::pty::Link;

#[test]
fn a_terminal_that_stops_answering_stops_the_robot_and_the_screen_says_why() {
    const WHY: &str = "your terminal did not answer for 1.5 s";
    concurrently([Link::Stalled, Link::Mute], |link| {
        let sandbox = Sandbox::with(&[("a.2fs", SQUARE)]);
        let args = ["a.2fs", "--robot", &endless_mover(), "--deadman", "1.5"];
        let terminal = sandbox.open_with(&args, (160, 40), &[]);
        terminal.press("c").sees("moving").settle();
        assert!(!terminal.text().contains("the robot stops in"));
        terminal.set_link(link);
        assert!(eventually(|| count(&sandbox, "stop") == 1));
        terminal.press(" \x1b").set_link(Link::Fast);
        // Once as a notice, and once in Events.
        assert!(
            eventually(|| terminal.text().matches(WHY).count() == 2),
            "{}",
            terminal.text()
        );
        go_on(&terminal, "c", &sandbox, 2);
    });
}

#[test]
fn where_a_stall_cannot_be_seen_the_robot_needs_keys() {
    concurrently(
        [
            ("TERM", "screen-256color"),
            ("TMUX", "gone,1,0"),
            ("STY", "1.gone"),
        ],
        |(name, value)| {
            let sandbox = Sandbox::with(&[
                ("a.2fs", SQUARE),
                (".config/robostep/settings.toml", "keep_alive = 2"),
            ]);
            let terminal = sandbox.open_with(
                &["a.2fs", "--robot", &endless_mover()],
                (80, 24),
                &[(name, value)],
            );
            terminal.press("c?").sees("the robot stops in 1 s");
            terminal.press("\x1b[B").sees("the robot stops in 2 s");
            terminal.sees("no key was pressed for 2 s");
            assert!(eventually(
                || requests(&sandbox) == ["hello", "move", "stop"]
            ));
        },
    );
}

#[test]
fn so_it_does_in_mosh_and_on_a_terminal_that_never_answers() {
    concurrently(
        [("mosh-server", Link::Fast), ("shell", Link::Mute)],
        |(parent, link)| {
            let sandbox = Sandbox::with(&[("a.2fs", SQUARE), ("driver", &endless_mover())]);
            std::os::unix::fs::symlink("/bin/sh", sandbox.path(parent)).unwrap();
            let script = "read -r go; robostep a.2fs --robot 'sh driver' --keep-alive 1; true";
            let terminal = sandbox.spawn(
                sandbox.path(parent).to_str().unwrap(),
                &["-c", script],
                (80, 24),
                &[],
            );
            terminal.set_link(link);
            terminal.press("\r").sees("quit");
            terminal.press("c").sees("no key was pressed for 1 s");
            think();
            // Keys that come all at once have waited in a stalled link.
            terminal.press("ccc").sees("not done").settle();
            assert_eq!(requests(&sandbox), ["hello", "move", "stop"]);
            go_on(&terminal, "c", &sandbox, 2);
        },
    );
}

#[test]
fn an_unattended_screen_needs_no_keys() {
    let sandbox = Sandbox::with(&[
        ("a.2fs", "START Move(100); END"),
        (".config/robostep/settings.toml", "keep_alive = 0.2"),
    ]);
    let args = [
        "a.2fs",
        "--robot",
        "robostep driver --speed 100",
        "--unattended",
    ];
    let terminal = sandbox.spawn(binary(), &args, (80, 24), &[("TERM", "screen")]);
    terminal.sees("quit").press("c").sees("finished");
}

/// Has a shell start `command`, and end once the robot moves.
fn orphan(sandbox: &Sandbox, command: &str) {
    sandbox.write("a.2fs", SQUARE);
    sandbox.write("driver", STUCK);
    sandbox.write("script", "continue\n");
    sandbox.shell(&format!(
        "robostep {command} a.2fs --robot 'sh driver' < script > log 2>&1 & echo $! > pid
         until grep -qs move requests; do sleep 0.05; done"
    ));
}

#[test]
fn the_robot_stops_when_the_parent_has_gone() {
    for command in ["run", "run --record saved", "console"] {
        let sandbox = Sandbox::new();
        orphan(&sandbox, command);
        assert!(eventually(|| !is_alive(&sandbox.read("pid"))));
        assert_actions(&sandbox, "move");
        assert!(
            sandbox
                .read("log")
                .contains("the program that started robostep has ended")
        );
        assert_eq!(
            sandbox.path("saved.robostep").exists(),
            command.contains("record")
        );
    }
}

#[test]
fn an_unattended_run_outlives_its_parent() {
    let sandbox = Sandbox::new();
    orphan(&sandbox, "run --unattended");
    think();
    assert_eq!(requests(&sandbox), ["hello", "move"]);
    signal("TERM", sandbox.read("pid").trim().parse().unwrap());
}

#[test]
fn a_run_whose_parent_has_gone_already_does_not_start() {
    let sandbox = Sandbox::with(&[("a.2fs", SQUARE), ("driver", STUCK)]);
    let script = "trap '' HUP; (while kill -0 $$; do sleep 0.05; done; exec robostep run a.2fs --robot 'sh driver') > log 2>&1 &";
    sandbox
        .spawn("sh", &["-c", script], (80, 24), &[])
        .exit_code();
    assert!(eventually(|| sandbox
        .read("log")
        .contains("the robot is not driven")));
    assert!(requests(&sandbox).is_empty());
}

#[test]
fn the_robot_stops_when_the_reader_has_gone() {
    for command in ["run", "console"] {
        let sandbox = Sandbox::with(&[("a.2fs", SQUARE)]);
        let mut child = sandbox
            .command(binary(), &[command, "a.2fs", "--robot", STUCK])
            .spawn()
            .unwrap();
        std::io::Write::write_all(&mut child.stdin.take().unwrap(), b"continue\n").unwrap();
        assert!(eventually(|| count(&sandbox, "move") == 1));
        drop(child.stderr.take());
        think();
        assert_eq!(
            requests(&sandbox),
            ["hello", "move"],
            "stdout is still read"
        );
        drop(child.stdout.take());
        assert_eq!(child.wait().unwrap().code(), Some(129));
        assert_eq!(requests(&sandbox), ["hello", "move", "stop"]);
    }
}

#[test]
fn an_unattended_run_goes_on_though_its_output_is_not_read() {
    let sandbox = Sandbox::with(&[("a.2fs", SQUARE)]);
    let driver = &scripted(&[], r#"*move*) sleep 0.2; ok;; *read*) ok '"value":7';;"#);
    let mut child = sandbox
        .command(
            binary(),
            &["run", "a.2fs", "--robot", driver, "--unattended"],
        )
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    assert_eq!(child.wait().unwrap().code(), Some(0));
    assert_actions(&sandbox, "move turn read move");
}

#[test]
#[ignore = "needs the sshd that .ci/run starts"]
fn ctrl_c_on_an_ssh_with_no_terminal_stops_the_robot() {
    for redirection in [
        "",
        "> log",
        "| tee log",
        "2>&1 | tee log",
        "> log 2>&1; true",
    ] {
        let sandbox = Sandbox::with(&[("a.2fs", SQUARE), ("driver", STUCK)]);
        let ssh = std::env::var("ROBOSTEP_TEST_SSH").unwrap();
        let remote = format!(
            "cd {}; ROBOSTEP_OWNERS_DIR=. {} run a.2fs --robot 'sh driver' --robot-timeout 600 {redirection}",
            sandbox.path("").display(),
            binary()
        );
        let words: Vec<_> = ssh.split(' ').chain([remote.as_str()]).collect();
        let mut client = sandbox.command(words[0], &words[1..]).spawn().unwrap();
        assert!(eventually(|| count(&sandbox, "move") == 1));
        signal("INT", client.id());
        client.wait().unwrap();
        assert!(eventually(|| !is_alive(&sandbox.read("helper"))));
        assert_eq!(
            requests(&sandbox),
            ["hello", "move", "stop"],
            "{redirection}"
        );
    }
}
