//! Nothing that was typed before the user could see the robot stand still starts it again.

use std::time::Duration;

use super::*;
use crate::support::pty::Link;

fn moving_on_screen(sandbox: &Sandbox, options: &[&str]) -> Terminal {
    sandbox.write("a.2fs", SQUARE);
    let driver = endless_mover();
    let terminal = sandbox.open(&[&["a.2fs", "--robot", &driver], options].concat());
    terminal.press("c").sees("moving");
    terminal
}

#[test]
fn space_does_not_start_a_robot_that_it_has_stopped_until_another_key_is_pressed() {
    let sandbox = Sandbox::new();
    let terminal = moving_on_screen(&sandbox, &[]);
    terminal.press(" ").sees("paused");
    think();
    terminal.press(" ").sees("the robot stays stopped");
    think();
    assert_eq!(count(&sandbox, "move"), 1);
    go_on(&terminal, "j ", &sandbox, 2);
}

#[test]
fn keys_that_a_stalled_link_delivers_late_start_nothing() {
    concurrently([" ", "c", "s", "x", "ccc", ":continue\r"], |late| {
        let sandbox = Sandbox::new();
        let terminal = moving_on_screen(&sandbox, &["--deadman", "1.5"]);
        terminal.set_link(Link::Stalled);
        assert!(eventually(|| count(&sandbox, "stop") == 1));
        think();
        terminal.press(late).set_link(Link::Fast);
        terminal.sees("paused").settle();
        assert_eq!(count(&sandbox, "move"), 1, "{late:?}");
        go_on(&terminal, "c", &sandbox, 2);
    });
}

#[test]
fn keys_that_are_typed_while_the_driver_starts_move_nothing() {
    for early in [" ", "c"] {
        let sandbox = Sandbox::with(&[("a.2fs", SQUARE)]);
        let driver = format!(
            "until [ -e ready ]; do sleep 0.02; done; {}",
            endless_mover()
        );
        let terminal = sandbox.spawn(
            crate::support::binary(),
            &["a.2fs", "--robot", &driver],
            (80, 24),
            &[],
        );
        terminal.sees("starting").press(early).settle();
        sandbox.write("ready", "");
        terminal.sees("`continue` goes on");
        assert_eq!(count(&sandbox, "move"), 0);
    }
}

#[test]
fn a_second_ctrl_c_leaves_but_keeps_the_run() {
    let sandbox = Sandbox::new();
    let mut terminal = moving_on_screen(&sandbox, &[]);
    terminal.press("\x03").sees("paused").press("\x03");
    assert_eq!(terminal.exit_code(), 0);
    sandbox
        .open(&["a.2fs", "--robot", SPY])
        .sees("press Enter to resume");
}

#[test]
fn ctrl_c_gets_out_of_a_paste_that_has_stopped_the_robot_and_never_ends() {
    let sandbox = Sandbox::new();
    let mut terminal = moving_on_screen(&sandbox, &[]);
    terminal.press("\x1b[200~abc").sees("left to go");
    think();
    think();
    terminal.press("\x03");
    assert_eq!(terminal.exit_code(), 0);
}

#[test]
fn a_held_key_does_not_run_on_from_replay_into_live() {
    concurrently(["s", "n", "c", " "], |key| {
        let sandbox = Sandbox::with(&[("a.2fs", SQUARE)]);
        let terminal = sandbox.open(&["a.2fs", "--robot", SPY]);
        terminal.sees("ROBOT: live").press("s").sees("step 1");
        terminal.press("r").sees("ROBOT: replay");
        for _ in 0..40 {
            terminal.press(key);
            std::thread::sleep(Duration::from_millis(30));
        }
        terminal.sees("ROBOT: live").settle();
        assert_actions(&sandbox, "move");
        go_on(&terminal, "c", &sandbox, 2);
    });
}

#[test]
fn a_scripts_waiting_commands_do_not_start_the_robot_again() {
    let sandbox = Sandbox::with(&[("a.2fs", SQUARE)]);
    let mut console = sandbox.console_with(&["a.2fs", "--robot", &endless_mover()]);
    console.send("step\ncontinue\nprint 1\npart");
    assert!(eventually(|| count(&sandbox, "move") == 1));
    signal("INT", console.child.id());
    let refused = json!({ "ok": false, "message": "*before you stopped*" });
    assert_has(&console.reply(), json!({ "status": "paused" }));
    assert_has(&console.reply(), refused.clone());
    assert_has(&console.reply(), json!({ "value": 1 }));
    assert_has(&console.reply(), refused);
    assert_actions(&sandbox, "move");
    console.send("step");
    assert!(eventually(|| count(&sandbox, "move") == 2));
    signal("INT", console.child.id());
}

#[test]
fn fg_does_not_send_the_rest_of_a_move_in_the_console() {
    let sandbox = Sandbox::with(&[("a.2fs", SQUARE), ("driver", &endless_mover())]);
    let shell = sandbox.spawn("sh", &["-i"], (80, 24), &[("PS1", "ready$ ")]);
    shell
        .sees("ready$")
        .press("robostep console a.2fs --robot 'sh driver'\r");
    for round in 1..=4 {
        go_on(&shell, "continue\r", &sandbox, round);
        let times = |text| {
            String::from_utf8_lossy(&shell.received())
                .matches(text)
                .count()
        };
        shell.press("\x1a");
        assert!(eventually(|| times("Stopped") == round));
        shell.press("fg\r");
        assert!(eventually(|| times("left to go") == round));
        assert_eq!(count(&sandbox, "move"), round);
    }
}
