//! Drivers that fail, die or talk nonsense.

use super::*;

#[test]
fn a_misbehaving_driver_is_a_fault_and_nothing_is_sent_twice() {
    let after_hello = |then: &str| {
        format!(
            "tee requests | {{ read -r line; echo '{{\"id\":1,\"ok\":true}}'; read -r line; {then}; }}"
        )
    };
    let drivers = [
        ("no-such-driver-here".to_owned(), "the driver ended"),
        (
            after_hello("echo '{\"id\":77,\"ok\":true}'"),
            "no waiting request",
        ),
        (after_hello("echo '{\"id\":2}'"), "without `id` and `ok`"),
        (
            after_hello(
                "echo '{\"id\":2,\"ok\":false,\"error\":\"low battery\"}'; cat > /dev/null",
            ),
            "refused `move 100`: low battery",
        ),
        (after_hello("yes | tr -d '\\n'"), "more than 64 KiB"),
    ];
    for (driver, saying) in drivers {
        let sandbox = Sandbox::with(&[("program.txt", SQUARE)]);
        let mut console = sandbox.console_with(&["program.txt", "--robot", &driver]);
        let fault = json!({ "status": "fault", "line": 2, "message": format!("*{saying}*") });
        console.expect("c", fault.clone());
        console.expect("restart", json!({ "status": "paused" }));
        console.expect("c", fault);
        drop(console);
        assert!(
            requests(&sandbox).iter().filter(|op| *op == "move").count() <= 1,
            "{driver}"
        );
    }
}

#[test]
fn a_value_of_the_wrong_type_is_a_fault() {
    let sandbox = Sandbox::with(&[("a.2fs", "START print Read(0); END")]);
    let driver =
        r#"while read -r line; do echo "${line%%,*},\"ok\":true,\"value\":\"far\"}"; done"#;
    assert_has(
        &sandbox.json(&["run", "a.2fs", "--robot", driver]),
        json!({ "status": "fault", "message": "*should be a number, but is \"far\"*" }),
    );
}

#[test]
fn a_silent_driver_times_out_is_stopped_and_leaves_nothing_behind() {
    let sandbox = Sandbox::with(&[("a.2fs", SQUARE)]);
    let result = sandbox.json(&["run", "a.2fs", "--robot", STUCK, "--robot-timeout", "2"]);
    assert_has(
        &result,
        json!({ "status": "fault", "message": "*did not answer `move 100` within 2 s*" }),
    );
    assert_eq!(requests(&sandbox)[..3], ["hello", "move", "stop"]);
    assert!(eventually(|| !is_alive(&sandbox.read("helper"))));
}

#[test]
fn confirming_starts_a_failed_driver_again() {
    let sandbox = Sandbox::with(&[("program.txt", SQUARE)]);
    let mut console = sandbox.console_with(&[
        "program.txt",
        "--robot",
        "test -e tried && exec robostep driver; touch tried",
    ]);
    console.expect("c", json!({ "status": "fault" }));
    console.expect(
        "confirm",
        json!({ "ok": false, "message": "*`restart fresh`*" }),
    );
    console.ok(&["restart fresh", "confirm"]);
    console.expect("c", json!({ "status": "finished" }));
}

#[test]
fn a_driver_cannot_push_a_world_past_its_limits() {
    let long = format!("\\\"{}\\\"", "a".repeat(1001));
    for (program, value, saying) in [
        (
            "{ grab(1000000000); letGo(1000000000) }",
            "null",
            "*at most 1000000 balloons*",
        ),
        ("begin print(get_altitude()); end", "1e300", "*within 1e12*"),
        ("START Grab(); END", "7", "*true or false*"),
        ("START Receive(0); END", &long, "*at most 1000 bytes*"),
    ] {
        let driver = format!(
            r#"while read -r line; do echo "${{line%%,*}},\"ok\":true,\"value\":{value}}}"; done"#
        );
        let ran = Sandbox::with(&[("a.txt", program)]).json(&["run", "a.txt", "--robot", &driver]);
        assert_has(&ran, json!({ "status": "fault", "message": saying }));
    }
}

#[test]
fn a_line_that_is_not_a_json_object_is_only_logged() {
    let sandbox = Sandbox::with(&[("a.2fs", "START Move(100); END")]);
    let driver = scripted(&[], "*move*) echo 'Hello from pygame'; echo 42; ok;;");
    let ran = sandbox.run(&["run", "a.2fs", "--robot", &driver]);
    assert_eq!(ran.code, 0);
    assert!(
        ran.stderr
            .contains("driver: Hello from pygame\nrobostep: driver: 42"),
        "{ran:?}"
    );
}

#[test]
fn a_failure_with_nothing_done_is_asked_again_twice_at_most() {
    for (failures, status, sent) in [(2, "finished", 3), (3, "fault", 3)] {
        let sandbox = Sandbox::with(&[("a.2fs", "START Move(100); END")]);
        let arms = format!(
            r#"*move*) if [ $n -le {} ]; then fail '"retry":true'; else ok; fi;;"#,
            failures + 1
        );
        let ran = sandbox.json(&["run", "a.2fs", "--robot", &scripted(&[], &arms)]);
        assert_has(&ran, json!({ "status": status }));
        assert_actions(&sandbox, &vec!["move"; sent].join(" "));
    }
}

#[test]
fn the_console_tells_of_a_lost_link_while_it_waits_for_a_command() {
    let sandbox = Sandbox::with(&[("a.2fs", SQUARE)]);
    let mut console = sandbox.console_with(&["a.2fs", "--robot", "echo no such port >&2; exit 3"]);
    let mut stderr = std::io::BufReader::new(console.child.stderr.take().unwrap());
    let mut line = String::new();
    std::io::BufRead::read_line(&mut stderr, &mut line).unwrap();
    assert!(
        line.ends_with("lost: the driver ended (exit status: 3): no such port\n"),
        "{line}"
    );
}

/// Asks on the terminal, as ssh does, before it becomes the simulated robot.
const ASKS_FIRST: &str = r#"stty -echo < /dev/tty; printf 'passphrase: ' > /dev/tty; read -r word < /dev/tty
    [ "$word" = sesame ] && exec robostep driver"#;

#[test]
fn a_driver_may_use_the_terminal_until_it_has_answered_hello() {
    for (command, keys) in [(&[][..], "c"), (&["run"], ""), (&["console"], "c\r")] {
        let sandbox = Sandbox::with(&[("a.2fs", SQUARE)]);
        let args = [command, &["a.2fs", "--robot", ASKS_FIRST]].concat();
        let terminal = sandbox.spawn(crate::support::binary(), &args, (80, 24), &[]);
        terminal.sees("passphrase:").press("sesame\r");
        if command.is_empty() {
            terminal.sees("quit");
        }
        terminal.press(keys);
        terminal.sees("finished after 4 steps");
    }
}

#[test]
fn retry_sends_a_failed_request_again_and_skip_goes_on_without_it() {
    for (command, sent, y) in [
        ("retry", "move move turn", 900),
        ("skip", "move turn", 1000),
    ] {
        let sandbox = Sandbox::with(&[("a.2fs", "START Move(100); Turn(90); END")]);
        let driver = scripted(&[], "*move*) if [ $n = 2 ]; then fail; else ok; fi;;");
        let mut console = sandbox.console_with(&["a.2fs", "--robot", &driver]);
        console.refuses(command, "no failed request");
        console.expect(
            "c",
            json!({ "status": "fault", "message": "*`retry` or `skip`*" }),
        );
        let end = json!({ "status": "finished", "world": { "robot": { "at": [1000, y], "heading": 90 } } });
        console.expect(command, end.clone());
        console.ok(&["restart"]);
        console.expect("c", end);
        assert_actions(&sandbox, sent);
    }
}

#[test]
fn a_skipped_reading_is_the_one_before_and_says_so() {
    let sandbox = Sandbox::with(&[(
        "a.2fs",
        "START print Read(0); print Read(0); print Read(1); END",
    )]);
    let driver = scripted(
        &[],
        r#"*read*) if [ $n = 2 ]; then ok '"value":7'; else ok '"value":"?"'; fi;;"#,
    );
    let mut console = sandbox.console_with(&["a.2fs", "--robot", &driver]);
    console.ok(&["c", "skip"]);
    console.expect(
        "skip",
        json!({ "status": "finished", "output": "7.0\n7.0\n0.0\n" }),
    );
    console.expect(
        "events",
        json!({ "message": "*`read 0` failed, and is skipped; 7 stands in*" }),
    );
}

#[test]
fn retry_starts_a_driver_that_has_died_and_lends_it_the_terminal() {
    let sandbox = Sandbox::with(&[("a.2fs", SQUARE)]);
    let dies = scripted(&[], "*read*) touch died; exit 1;;");
    let driver = format!("if [ -e died ]; then {ASKS_FIRST}; else {dies}; fi");
    let terminal = sandbox.open(&["a.2fs", "--robot", &driver]);
    terminal
        .press("c")
        .sees("fault")
        .press(":retry\r")
        .sees("passphrase:");
    terminal
        .press("sesame\r")
        .sees("finished")
        .no_longer_sees("LINK LOST");
}

#[test]
fn a_failure_that_has_done_a_part_is_not_asked_again() {
    let sandbox = Sandbox::with(&[("a.2fs", "START Move(100); END")]);
    let driver = scripted(&["partial"], r#"*move*) fail '"retry":true,"left":40';;"#);
    assert_has(
        &sandbox.json(&["run", "a.2fs", "--robot", &driver]),
        json!({ "status": "fault" }),
    );
    assert_actions(&sandbox, "move");
}
