//! The run goes on only from where the robot really is.

use super::*;

const TRIP: &str = "START Move(400); Turn(90); END";
const THERE: &str = r#""pose":{"at":[1000,685],"heading":0}"#;

/// Answers its first move only after `stop`, with this command. Later moves are done at once.
fn too_slow(features: &[&str], late_reply: &str) -> String {
    let arms = format!(
        r#"*move*) if [ -e slow ]; then ok; else touch slow; late="$line"; fi;;
           *stop*) ok; line="$late"; late=; [ -z "$line" ] || {late_reply};;"#
    );
    scripted(features, &arms)
}

fn distances(sandbox: &Sandbox) -> Vec<u64> {
    let distance = |line| serde_json::from_str::<Json>(line).ok()?["mm"].as_u64();
    sandbox
        .read("requests")
        .lines()
        .filter_map(distance)
        .collect()
}

fn at(y: u32) -> Json {
    json!({ "robot": { "at": [1000, y] } })
}

#[test]
fn the_late_reply_to_a_move_that_has_timed_out_is_used() {
    for reply in ["ok", "fail"] {
        let sandbox = Sandbox::with(&[("a.2fs", TRIP)]);
        let driver = too_slow(&["partial"], &format!(r#"{reply} '"left":85,{THERE}'"#));
        let mut console =
            sandbox.console_with(&["a.2fs", "--robot", &driver, "--robot-timeout", "1"]);
        console.expect("c", json!({ "status": "fault", "message": "*did not answer `move 400`*", "world": at(685) }));
        console.expect("retry", json!({ "status": "finished", "world": at(600) }));
        assert_eq!(distances(&sandbox), [400, 85]);
        assert_eq!(count(&sandbox, "hello"), 1);
    }
}

#[test]
fn a_move_that_was_whole_when_it_timed_out_is_done() {
    let sandbox = Sandbox::with(&[("a.2fs", TRIP)]);
    let driver = too_slow(&["partial"], "ok");
    let ran = sandbox.json(&["run", "a.2fs", "--robot", &driver, "--robot-timeout", "1"]);
    assert_has(&ran, json!({ "status": "finished", "world": at(600) }));
}

#[test]
fn a_move_that_nobody_can_account_for_needs_confirm_before_retry_or_skip() {
    let once = |arm: &str| {
        scripted(
            &["partial"],
            &format!("*move*) if [ -e tried ]; then ok; else touch tried; {arm}; fi;;"),
        )
    };
    let drivers = [
        too_slow(&[], "ok"),
        too_slow(&[], "fail"),
        once("exit 1"),
        once(":"),
        once(r#"ok '"left":999'"#),
    ];
    for (driver, (remedy, y)) in drivers
        .iter()
        .zip([("retry", 600), ("skip", 1000)].into_iter().cycle())
    {
        let sandbox = Sandbox::with(&[("a.2fs", TRIP)]);
        let mut console =
            sandbox.console_with(&["a.2fs", "--robot", driver, "--robot-timeout", "1"]);
        console.expect(
            "c",
            json!({ "status": "fault", "message": "*the robot may have moved*" }),
        );
        console.refuses("retry", "`confirm`");
        console.refuses("skip", "`confirm`");
        console.refuses("confirm measured", "cannot tell");
        assert_eq!(distances(&sandbox), [400]);
        console.expect("confirm", json!({ "message": "*as in the picture*" }));
        console.expect(remedy, json!({ "status": "finished", "world": at(y) }));
    }
}

#[test]
fn confirm_takes_the_picture_or_the_drivers_own_position() {
    for (command, y, places) in [("confirm", 1000, 2), ("confirm measured", 685, 1)] {
        let sandbox = Sandbox::with(&[("a.2fs", TRIP)]);
        let driver = scripted(&["odometry"], &format!("*move*) ok '{THERE}';;"));
        let mut console = sandbox.console_with(&["a.2fs", "--robot", &driver]);
        console.ok(&["step", "restart fresh"]);
        console.expect(
            "c",
            json!({ "message": "*`confirm measured` takes the robot's own position*" }),
        );
        console.expect(command, json!({ "world": at(y), "step": 0 }));
        console.expect("c", json!({ "status": "finished" }));
        assert_eq!(count(&sandbox, "place"), places);
    }
}

#[test]
fn a_new_driver_can_say_where_the_robot_is_unless_it_only_counts() {
    let program = "beginEZ move. move. move. endEZ";
    let arms = format!(
        "*move*) [ -e tried ] || {{ touch tried; exit 1; }}; ok;; *stop*) [ -e said ] && ok || ok '{THERE}';;"
    );
    let sandbox = Sandbox::with(&[("a.2ez", program)]);
    let mut console = sandbox.console_with(&["a.2ez", "--robot", &scripted(&["partial"], &arms)]);
    console.expect("c", json!({ "status": "fault" }));
    console.expect(
        "confirm measured",
        json!({ "status": "fault", "world": at(685) }),
    );
    sandbox.write("said", "");
    console.expect("retry", json!({ "status": "finished", "world": at(682) }));

    let sandbox = Sandbox::with(&[("a.2ez", program)]);
    let mut console = sandbox.console_with(&["a.2ez", "--robot", &scripted(&["odometry"], &arms)]);
    console.expect("c", json!({ "status": "fault" }));
    console.refuses("confirm measured", "cannot tell");
}

#[test]
fn a_pause_does_not_hide_that_a_driver_without_partial_has_moved() {
    let outcomes = [
        (
            "ok",
            json!({ "status": "paused", "message": "*further than the picture*" }),
        ),
        (
            "fail",
            json!({ "status": "fault", "message": "*the robot may have moved*" }),
        ),
    ];
    for (late_reply, wanted) in outcomes {
        let sandbox = Sandbox::with(&[("a.2fs", TRIP)]);
        // The move's reply comes first, so that it is there when `stop` is answered.
        let arms = format!(
            r#"*move*) late="$line";; *stop*) stop="$line"; line="$late"; late=; [ -z "$line" ] || {late_reply}; line="$stop"; ok;;"#
        );
        let mut console = sandbox.console_with(&["a.2fs", "--robot", &scripted(&[], &arms)]);
        console.send("continue");
        assert!(eventually(|| count(&sandbox, "move") == 1));
        signal("INT", console.child.id());
        assert_has(&console.reply(), wanted);
        if late_reply == "fail" {
            console.refuses("retry", "`confirm`");
            console.expect(
                "confirm",
                json!({ "message": "*`retry` sends `move 400`*" }),
            );
        }
    }
}

#[test]
fn a_program_that_is_opened_from_the_list_after_the_robot_has_moved_needs_confirm() {
    let sandbox = Sandbox::with(&[("a.2fs", TRIP)]);
    let terminal = sandbox.open(&["--robot", &scripted(&[], "")]);
    terminal
        .sees("a.2fs")
        .press("\r")
        .sees("ROBOT: live")
        .press("c")
        .sees("finished");
    think();
    terminal.press("\x1b").no_longer_sees("ROBOT: live");
    terminal
        .press("\r")
        .sees("ROBOT: live")
        .press("c")
        .sees("`confirm`");
    assert_eq!(distances(&sandbox), [400]);
}
