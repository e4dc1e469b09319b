//! A robot stops when nobody is there to watch it.

use super::*;
use crate::support::binary;
use crate::support::pty::Link;

#[test]
fn a_terminal_that_stops_answering_stops_the_robot_and_the_screen_says_why() {
    const WHY: &str = "your terminal did not answer for 0.5 s";
    for link in [Link::Stalled, Link::Mute] {
        let sandbox = Sandbox::with(&[("a.2fs", SQUARE)]);
        let args = ["a.2fs", "--robot", &endless_mover(), "--deadman", "0.5"];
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
    }
}

#[test]
fn where_a_stall_cannot_be_seen_the_robot_needs_keys() {
    for (name, value) in [
        ("TERM", "screen-256color"),
        ("TMUX", "gone,1,0"),
        ("STY", "1.gone"),
    ] {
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
    }
}

#[test]
fn so_it_does_in_mosh_and_on_a_terminal_that_never_answers() {
    for (parent, link) in [("mosh-server", Link::Fast), ("shell", Link::Mute)] {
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
    }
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
