//! All the ways in which a moving robot is stopped.

use super::*;

#[test]
fn a_signal_stops_the_robot_while_a_request_is_waiting() {
    for (command, name) in [
        ("run", "INT"),
        ("run", "TERM"),
        ("console", "HUP"),
        ("console", "TERM"),
    ] {
        // Under nohup, these tests hand down a hang-up that is ignored.
        if name == "HUP"
            && Sandbox::new()
                .command("sh", &["-c", "kill -HUP $$"])
                .status()
                .unwrap()
                .success()
        {
            continue;
        }
        let sandbox = Sandbox::with(&[("a.2fs", SQUARE)]);
        let mut child = sandbox
            .command(
                crate::support::binary(),
                &[command, "a.2fs", "--robot", STUCK],
            )
            .spawn()
            .unwrap();
        std::io::Write::write_all(child.stdin.as_mut().unwrap(), b"continue\n").unwrap();
        assert!(eventually(|| requests(&sandbox).len() == 2));
        signal(name, child.id());
        assert!(child.wait().unwrap().code() > Some(128));
        assert_eq!(
            requests(&sandbox),
            ["hello", "move", "stop"],
            "{command} {name}"
        );
        assert!(eventually(|| !is_alive(&sandbox.read("helper"))));
    }
}

#[test]
fn a_reply_that_comes_after_a_pause_is_used_and_not_asked_for_again() {
    // It finishes its move only when it is told to stop.
    let driver = r#"while read -r line; do echo "$line" >> requests; reply="${line%%,*},\"ok\":true}"
        case "$line" in *move*) late="$reply";; *) echo "$reply"; echo "$late"; late=; echo working >&2;; esac; done"#;
    let sandbox = Sandbox::with(&[("program.txt", SQUARE)]);
    let mut console = sandbox.console_with(&["program.txt", "--robot", driver]);
    console.send("continue");
    assert!(eventually(|| requests(&sandbox).len() == 2));
    signal("INT", console.child.id());
    assert_has(&console.reply(), json!({ "status": "paused", "step": 0 }));
    console.expect(
        "step",
        json!({ "step": 1, "world": { "robot": { "at": [1000, 900] } } }),
    );
    assert_eq!(requests(&sandbox)[..3], ["hello", "move", "stop"]);
    assert!(eventually(|| {
        console.expect("events", json!({}))["message"]
            .as_str()
            .unwrap()
            .contains("driver: working")
    }));
    assert_actions(&sandbox, "move");
}

#[test]
fn only_a_driver_with_a_heartbeat_is_pinged_and_only_during_an_action() {
    let sandbox = Sandbox::with(&[("a.2fs", "START Move(100); END")]);
    let arms = r#"*move*) move="$line";; *ping*) if [ $n = 5 ]; then line="$move"; ok; fi;;"#;
    let mut console = sandbox.console_with(&["a.2fs", "--robot", &scripted(&["heartbeat"], arms)]);
    console.expect("c", json!({ "status": "finished" }));
    assert_eq!(
        sandbox.read("requests").lines().nth(2),
        Some(r#"{"op":"ping"}"#)
    );
    std::thread::sleep(std::time::Duration::from_millis(500));
    assert_eq!(requests(&sandbox).last().unwrap(), "stop");

    let sandbox = Sandbox::with(&[("a.2fs", "START Move(100); END")]);
    sandbox.run(&[
        "run",
        "a.2fs",
        "--robot",
        &scripted(&[], "*move*) sleep 0.5; ok;;"),
    ]);
    assert_eq!(requests(&sandbox), ["hello", "move", "stop"]);
}

#[test]
fn an_unanswered_stop_is_an_alarm() {
    concurrently(["*stop*) ;;", "*stop*) fail;;"], |arms| {
        let sandbox = Sandbox::with(&[("a.2fs", "START Move(100); END")]);
        let driver = scripted(&[], arms);
        let ran = sandbox.run(&["run", "a.2fs", "--robot", &driver]);
        assert!(
            ran.stderr
                .ends_with("did not answer `stop`. Cut the power.\n"),
            "{ran:?}"
        );
        sandbox
            .console_with(&["a.2fs", "--robot", &driver])
            .expect("c", json!({ "alarms": ["*MAY STILL BE MOVING*"] }));
        let terminal = sandbox.open(&["a.2fs", "--robot", &driver]);
        terminal.press("c?").sees("NOT STOPPED");
        for keys in ["\x1b", "S", "?"] {
            assert!(
                terminal
                    .press(keys)
                    .settle()
                    .text()
                    .contains("THE ROBOT MAY STILL BE MOVING")
            );
        }
    });
}

#[test]
fn that_alarm_stands_while_the_robot_is_driven_on_until_a_stop_is_answered() {
    let sandbox = Sandbox::with(&[("a.2fs", SQUARE)]);
    let driver = scripted(&[], "*stop*) [ ! -e hears ] || ok;; *turn*) ;;");
    let terminal = sandbox.open(&["a.2fs", "--robot", &driver]);
    terminal
        .press("s")
        .sees("NOT STOPPED")
        .press("c")
        .sees("moving");
    assert!(terminal.settle().text().contains("MAY STILL BE MOVING"));
    sandbox.write("hears", "");
    terminal.press(" ").no_longer_sees("MAY STILL BE MOVING");
}

#[test]
fn ctrl_z_stops_the_robot_before_the_job() {
    for (command, typed) in [("run", ""), ("console", "continue\r")] {
        let sandbox = Sandbox::with(&[("a.2fs", SQUARE), ("driver", STUCK)]);
        let shell = sandbox.spawn("sh", &["-i"], (80, 24), &[("PS1", "ready$ ")]);
        shell.sees("ready$").press(&format!(
            "robostep {command} a.2fs --robot 'sh driver'\r{typed}"
        ));
        assert!(eventually(|| count(&sandbox, "move") == 1));
        shell.press("\x1a").sees("Stopped");
        assert_eq!(requests(&sandbox)[..3], ["hello", "move", "stop"]);
        shell.press("kill %1; fg\r");
        assert!(eventually(|| !is_alive(&sandbox.read("helper"))));
    }
}

#[test]
fn the_keys_that_stop_a_robot_work_over_the_help_and_the_prompt() {
    for (opener, shown, key) in [
        ("?", "search", "\x03"),
        ("?", "search", "\x1b"),
        ("?", "search", " "),
        (":pri", ":pri", "\x03"),
        (":pri", ":pri", "\x1b"),
        (":pri", ":pri", " "),
    ] {
        let sandbox = Sandbox::with(&[("a.2fs", SQUARE)]);
        let terminal = sandbox.open(&["a.2fs", "--robot", STUCK]);
        terminal.press("c");
        assert!(eventually(|| count(&sandbox, "move") == 1));
        terminal.press(opener).sees(shown).press(key).sees("paused");
        assert!(eventually(|| count(&sandbox, "stop") == 1));
    }
}

#[test]
fn the_screen_shows_why_a_link_is_lost_with_no_key_pressed() {
    let sandbox = Sandbox::with(&[("a.2fs", SQUARE)]);
    let driver = scripted(
        &[],
        "*hello*) ok; sleep 0.3; echo flat battery >&2; exit 1;;",
    );
    sandbox
        .open(&["a.2fs", "--robot", &driver])
        .sees("LINK LOST")
        .sees("battery");
}

#[test]
fn whatever_begins_with_a_stop_key_stops_the_robot() {
    for keys in [
        "\x1b ",
        "\x1bq",
        "\x1b\r",
        "\x1bc",
        "\x1b[",
        "\x1bOz",
        "\x1b\x1b",
        " c",
        "  ",
        "\x03c",
        "\x1b[200~ c\x1b[201~",
        "\x1b[200~never ends",
    ] {
        let sandbox = Sandbox::with(&[("a.2fs", SQUARE)]);
        let terminal = sandbox.open(&["a.2fs", "--robot", &endless_mover()]);
        terminal.press("c").sees("moving");
        terminal.press(keys).sees("paused").settle();
        assert_eq!(requests(&sandbox), ["hello", "move", "stop"], "{keys:?}");
    }
}

#[test]
fn a_run_does_not_go_on_in_the_background() {
    let sandbox = Sandbox::with(&[("a.2fs", SQUARE), ("driver", STUCK)]);
    let shell = sandbox.spawn("sh", &["-i"], (80, 24), &[("PS1", "ready$ ")]);
    shell
        .sees("ready$")
        .press("robostep run a.2fs --robot 'sh driver'\r");
    assert!(eventually(|| count(&sandbox, "move") == 1));
    shell
        .press("\x1a")
        .sees("Stopped")
        .press("bg\r")
        .sees("the run has ended");
    assert!(eventually(|| !is_alive(&sandbox.read("helper"))));
}

#[test]
fn a_second_step_does_not_cut_a_move_short() {
    let sandbox = Sandbox::with(&[("a.2fs", SQUARE)]);
    let terminal = sandbox.open(&["a.2fs", "--robot", STUCK]);
    terminal.press("s");
    assert!(eventually(|| count(&sandbox, "move") == 1));
    terminal.press("s").sees("still moving");
    assert_eq!(requests(&sandbox), ["hello", "move"]);
}
