//! One robostep drives each robot, and `robostep stop` reaches them all.

use std::process::Child;

use super::*;
use crate::support::{binary, finish};

/// A `run` whose robot has been sent the sandbox's nth move.
fn driving(sandbox: &Sandbox, driver: &str, nth: usize) -> Child {
    sandbox.write("a.2fs", SQUARE);
    let args = ["run", "a.2fs", "--format", "json", "--robot", driver];
    let child = sandbox.command(binary(), &args).spawn().unwrap();
    assert!(eventually(|| sandbox
        .read("requests")
        .matches("move")
        .count()
        == nth));
    child
}

#[test]
fn a_second_robostep_names_the_first_and_starts_no_driver() {
    let sandbox = Sandbox::with(&[("driver", STUCK), ("other/a.2fs", SQUARE)]);
    let mut first = driving(&sandbox, "sh driver", 1);
    let named = format!("process {} (", first.id());
    for args in [
        &["run", "other/a.2fs", "--robot", " sh  driver"][..],
        &["console", "a.2fs", "--robot", "sh driver"],
        &["driver", "--check", "sh driver"],
    ] {
        let mut second = sandbox.command(binary(), args);
        second
            .env("HOME", sandbox.path("other"))
            .env_remove("XDG_STATE_HOME");
        finish(second, b"").is_refused(&named);
    }
    assert_eq!(requests(&sandbox), ["hello", "move"]);

    first.kill().unwrap();
    first.wait().unwrap();
    signal("TERM", sandbox.read("helper").trim().parse().unwrap());
    let mut next = driving(&sandbox, "sh driver", 2);
    signal("TERM", next.id());
    next.wait().unwrap();
}

#[test]
fn another_users_robostep_counts_too_but_not_their_simulated_robot() {
    for (driver, code) in [("sh driver", 2), (SPY, 0)] {
        let sandbox = Sandbox::with(&[
            ("a.2fs", "START Move(1); END"),
            ("driver", &scripted(&[], "")),
        ]);
        let mut console = sandbox.console_with(&["a.2fs", "--robot", driver]);
        console.ok(&["step"]);
        let folders = std::fs::read_dir(sandbox.path("")).unwrap().flatten();
        let own = folders
            .map(|it| it.path())
            .find(|it| it.to_str().unwrap().contains("robostep-owners-"));
        std::fs::rename(own.unwrap(), sandbox.path("robostep-owners-64999")).unwrap();
        let mut second = sandbox.command(binary(), &["run", "a.2fs", "--robot", driver]);
        second.env("XDG_STATE_HOME", sandbox.path("other"));
        let ran = finish(second, b"");
        assert_eq!(ran.code, code, "{driver}");
        assert_eq!(ran.stderr.contains("ask its user"), code == 2, "{ran:?}");
    }
}

#[test]
fn a_place_where_owners_cannot_be_listed_is_a_warning() {
    let sandbox = Sandbox::with(&[("a.2fs", SQUARE)]);
    let ran =
        sandbox.shell("ROBOSTEP_OWNERS_DIR=a.2fs robostep run a.2fs --robot 'robostep driver'");
    assert!(
        ran.code == 0 && ran.stderr.contains("`robostep stop` cannot stop it"),
        "{ran:?}"
    );
    sandbox
        .shell("ROBOSTEP_OWNERS_DIR=a.2fs robostep stop")
        .is_refused("cannot look for robots");
}

#[test]
fn stop_stops_every_robot_and_says_whether_each_answered() {
    let sandbox = Sandbox::new();
    let ran = sandbox.run(&["stop"]);
    assert!(
        ran.code == 0 && ran.stdout.starts_with("no robostep"),
        "{ran:?}"
    );

    let good = driving(&sandbox, &endless_mover(), 1);
    let deaf = driving(&sandbox, &scripted(&[], "*move*|*stop*) ;;"), 2);
    let ran = sandbox.run(&["stop"]);
    assert_eq!(ran.code, 1, "{ran:?}");
    for (lead, child) in [("stopped", good), ("THE ROBOT MAY STILL BE MOVING", deaf)] {
        let line = format!("{lead}: the driver of robostep process {} (", child.id());
        assert!(ran.stdout.contains(&line), "{ran:?}");
        let output = child.wait_with_output().unwrap();
        assert_eq!(output.status.code(), Some(1));
        assert_has(
            &serde_json::from_slice(&output.stdout).unwrap(),
            json!({ "status": "paused", "message": "*`robostep stop`*" }),
        );
    }
}

#[test]
fn stop_ends_a_run_that_waits_for_input() {
    let sandbox = Sandbox::with(&[("a.2fs", "START int x; Move(1); ask x; Move(x); END")]);
    let mut terminal = sandbox.spawn(binary(), &["run", "a.2fs", "--robot", SPY], (80, 60), &[]);
    assert!(eventually(|| count(&sandbox, "stop") == 1));
    assert_eq!(sandbox.run(&["stop"]).code, 0);
    assert_eq!(terminal.exit_code(), 1);
    terminal.sees("`robostep stop`");
}

#[test]
fn a_script_does_not_simply_go_on_after_stop() {
    let sandbox = Sandbox::with(&[("a.2fs", SQUARE)]);
    let mut console = sandbox.console_with(&["a.2fs", "--robot", &endless_mover()]);
    console.send("step\nstep\nstep");
    assert!(eventually(|| count(&sandbox, "move") == 1));
    let ran = sandbox.run(&["stop"]);
    assert!(
        ran.code == 0 && ran.stdout.contains("a script gives it commands"),
        "{ran:?}"
    );
    assert_has(&console.reply(), json!({ "log": ["*`robostep stop`*"] }));
    for _ in 0..2 {
        assert_has(&console.reply(), json!({ "ok": false }));
    }
    assert_actions(&sandbox, "move");
}

#[test]
fn a_frozen_robostep_is_reported_and_obeys_when_it_wakes() {
    let sandbox = Sandbox::new();
    let driver = scripted(
        &[],
        "*move*) until [ -e frozen ]; do sleep 0.02; done; ok;;",
    );
    let mut run = driving(&sandbox, &driver, 1);
    signal("STOP", run.id());
    sandbox.write("frozen", "");
    let ran = sandbox.run(&["stop"]);
    signal("CONT", run.id());
    assert!(
        ran.code == 1 && ran.stdout.contains("frozen or suspended"),
        "{ran:?}"
    );
    assert_eq!(run.wait().unwrap().code(), Some(1));
    assert_actions(&sandbox, "move");
}

#[test]
fn stop_ends_the_check_of_a_driver() {
    let sandbox = Sandbox::new();
    let mut check = sandbox
        .command(binary(), &["driver", "--check", &endless_mover()])
        .spawn()
        .unwrap();
    std::io::Write::write_all(check.stdin.as_mut().unwrap(), b"yes\n").unwrap();
    assert!(eventually(|| count(&sandbox, "move") == 1));
    assert_eq!(sandbox.run(&["stop"]).code, 0);
    assert_eq!(check.wait().unwrap().code(), Some(2));
    assert_eq!(count(&sandbox, "move"), 1);
}

#[test]
fn a_second_screen_looks_on_and_its_esc_stops_the_robot() {
    let sandbox = Sandbox::with(&[("a.2fs", SQUARE)]);
    let args = ["a.2fs", "--robot", &endless_mover()];
    let mut first = sandbox.open(&args);
    first.press("c").sees("moving");
    let second = sandbox.open(&args);
    second
        .sees("LOOKING ON")
        .sees(&format!("process {}", first.pid()));
    second.press("c").sees("only looks on");
    assert_eq!(requests(&sandbox), ["hello", "move"]);
    second.press("\x1b").sees("stopped: the driver");
    first.sees("another robostep asked");
    assert_eq!(requests(&sandbox), ["hello", "move", "stop"]);
    first.press("q");
    first.exit_code();
    second.press("j").sees("has ended");
}
