//! What Windows does in its own way.

use crate::support::{Sandbox, assert_has, binary, eventually, json};

#[test]
fn a_drivers_command_keeps_its_quotes() {
    let sandbox = Sandbox::with(&[
        ("a.2fs", "START print Read(0); END"),
        ("my world.toml", "kind = \"arena\"\nrobot.at = [500, 250]"),
    ]);
    let driver = format!("\"{}\" driver --world \"my world.toml\"", binary());
    assert_has(
        &sandbox.json(&["run", "a.2fs", "--robot", &driver]),
        json!({ "status": "finished", "output": "250.0\n" }),
    );
}

#[test]
fn breakpoints_are_kept_in_the_application_data() {
    let sandbox = Sandbox::with(&[("a.grid", "{ nop() }")]);
    sandbox.feed(&["console", "a.grid"], "break 1\r\n");
    let folder = sandbox.path(".state/robostep/breakpoints");
    assert!(eventually(|| folder.is_dir()));
    let ran = sandbox.feed(&["console", "a.grid"], "breakpoints\r\n");
    assert!(ran.stdout.contains("line 1"), "{ran:?}");
}

#[test]
fn a_robot_has_one_owner_and_stop_reaches_it() {
    let sandbox = Sandbox::with(&[("a.2fs", "START Move(1); END")]);
    let driver = format!("\"{}\" driver", binary());
    let mut console = sandbox.console_with(&["a.2fs", "--robot", &driver]);
    console.ok(&["step"]);
    sandbox
        .run(&["run", "a.2fs", "--robot", &driver])
        .is_refused("is driving this robot");
    let ran = sandbox.run(&["stop"]);
    assert!(
        ran.code == 0 && ran.stdout.starts_with("stopped"),
        "{ran:?}"
    );
}
