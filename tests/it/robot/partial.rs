//! Actions that are stopped part of the way.

use super::*;
use crate::support::console::Console;

/// The amounts of the moves, turns and walks that were sent.
fn amounts(sandbox: &Sandbox) -> Vec<f64> {
    let requests = sandbox.read("requests");
    let amount = |line: &str| {
        let request: Json = serde_json::from_str(line).unwrap();
        ["mm", "degrees", "steps"]
            .iter()
            .find_map(|key| request[key].as_f64())
    };
    requests.lines().filter_map(amount).collect()
}

/// Its first action lasts until `stop`, and then has this much left.
fn interrupted(features: &[&str], left: &str) -> String {
    let arms = format!(
        r#"*\"id\":2,*) action="$line";;
        *stop*) ok; if [ $n = 3 ]; then line="$action"; ok '"left":{left}'; fi;;"#
    );
    scripted(features, &arms)
}

fn pause_in_the_first_action<'a>(sandbox: &'a Sandbox, driver: &str) -> (Console<'a>, Json) {
    let mut console = sandbox.console_with(&["program.txt", "--robot", driver]);
    console.send("continue");
    assert!(eventually(|| requests(sandbox).len() == 2));
    signal("INT", console.child.id());
    let reply = console.reply();
    (console, reply)
}

#[test]
fn a_pause_stands_inside_the_statement_and_only_the_rest_is_sent() {
    for (program, left, saying, midway, sent) in [
        (
            "START Move(900); END",
            "616",
            "616 mm left",
            json!({ "at": [1000, 716] }),
            [900.0, 616.0],
        ),
        (
            "START Move(-900); END",
            "616.5",
            "616.5 mm left",
            json!({ "at": [1000, 1283.5] }),
            [-900.0, -616.5],
        ),
        (
            "START Turn(-90); END",
            "-30",
            "30° left",
            json!({ "heading": 300 }),
            [-90.0, -30.0],
        ),
        (
            "{ walk(5, east) }",
            "1",
            "1 cell left",
            json!({ "at": [5, 1] }),
            [5.0, 1.0],
        ),
    ] {
        let sandbox = Sandbox::with(&[("program.txt", program)]);
        let (mut console, reply) =
            pause_in_the_first_action(&sandbox, &interrupted(&["partial"], left));
        assert_has(
            &reply,
            json!({ "status": "paused", "step": 0, "message": format!("*{saying}*"), "world": { "robot": midway } }),
        );
        let end = json!({ "status": "finished", "step": 1, "world": sandbox.json(&["run", "program.txt"])["world"] });
        console.expect("c", end.clone());
        console.ok(&["restart"]);
        console.expect("c", end);
        assert_eq!(amounts(&sandbox), sent);
    }
}

#[test]
fn without_the_feature_a_stopped_move_counts_as_done_with_a_note() {
    let sandbox = Sandbox::with(&[("program.txt", "START Move(900); END")]);
    let (mut console, _) = pause_in_the_first_action(&sandbox, &interrupted(&[], "616"));
    console.expect("c", json!({ "status": "finished" }));
    console.expect(
        "events",
        json!({ "message": "*did not say how much of it was done*" }),
    );
    assert_eq!(amounts(&sandbox), [900.0]);
}

#[test]
fn a_rest_that_makes_no_sense_is_a_fault() {
    for left in ["5000", "-50", r#""some""#] {
        let sandbox = Sandbox::with(&[("program.txt", "START Move(900); END")]);
        let (_, reply) = pause_in_the_first_action(&sandbox, &interrupted(&["partial"], left));
        assert_has(
            &reply,
            json!({ "status": "fault", "message": "*is left of `move 900`*" }),
        );
    }
}

#[test]
fn a_robot_that_stops_by_itself_is_not_sent_on_unasked() {
    let sandbox = Sandbox::with(&[("a.2fs", "START Move(900); END")]);
    let driver = scripted(&["partial"], r#"*900*) ok '"left":100';;"#);
    let stopped = json!({ "status": "paused", "message": "*the driver stopped the robot*" });
    let mut console = sandbox.console_with(&["a.2fs", "--robot", &driver]);
    console.expect("c", stopped.clone());
    console.expect("c", json!({ "status": "finished" }));
    drop(console);
    assert_has(
        &sandbox.json(&["run", "a.2fs", "--robot", &driver]),
        stopped,
    );
    assert_eq!(amounts(&sandbox), [900.0, 100.0, 900.0]);
}

#[test]
fn a_failure_part_of_the_way_is_retried_from_there() {
    let sandbox = Sandbox::with(&[("a.2fs", "START Move(900); END")]);
    let driver = scripted(&["partial"], r#"*900*) fail '"left":100';;"#);
    let mut console = sandbox.console_with(&["a.2fs", "--robot", &driver]);
    console.expect(
        "c",
        json!({ "status": "fault", "world": { "robot": { "at": [1000, 200] } } }),
    );
    console.expect(
        "retry",
        json!({ "world": { "robot": { "at": [1000, 100] } } }),
    );
    assert_eq!(amounts(&sandbox), [900.0, 100.0]);
}

/// Moves 200 mm on line 4, does `between` each time, and turns 90 degrees.
fn tooez(between: &str) -> Sandbox {
    let program = format!(
        "beginEZ\nint i = 0.\nwhile (i < 200)\nmove.\ni++.\n{between}\nendwhile\n\
         while (i < 290)\nturn<-(left). i++.\nendwhile\nendEZ"
    );
    Sandbox::with(&[("program.txt", &program)])
}

#[test]
fn a_run_of_moves_is_one_request_and_the_same_steps() {
    let sandbox = tooez("");
    let ran = sandbox.json(&["run", "program.txt", "--robot", &scripted(&["partial"], "")]);
    assert_eq!(ran, sandbox.json(&["run", "program.txt"]));
    assert_eq!(amounts(&sandbox), [200.0, -90.0]);

    let sandbox = tooez("");
    sandbox.run(&["run", "program.txt", "--robot", &scripted(&[], "")]);
    assert_eq!(amounts(&sandbox).len(), 290);
}

#[test]
fn a_run_of_moves_ends_at_whatever_shows_or_would_stop_the_debugger() {
    for (between, commands, sent) in [
        (
            "if (i == 50) ezout<-(i). endif",
            &["c"][..],
            &[50.0, 150.0, -90.0][..],
        ),
        (
            "if (i == 50) float far = sensor0. endif",
            &["c"],
            &[50.0, 150.0, -90.0],
        ),
        ("if (i == 50) int n = 1 / (i - 50). endif", &["c"], &[50.0]),
        ("", &["break 4 if i == 70", "c"], &[70.0]),
        ("", &["step 31"], &[10.0]),
        ("", &["until 5"], &[1.0]),
        ("", &["step", "watch i > 2", "c"], &[1.0, 1.0, 1.0]),
    ] {
        let sandbox = tooez(between);
        let driver = scripted(&["partial"], r#"*read*) ok '"value":1';;"#);
        sandbox
            .console_with(&["program.txt", "--robot", &driver])
            .ok(commands);
        assert_eq!(amounts(&sandbox), sent, "{between} {commands:?}");
    }
}

#[test]
fn a_run_of_moves_pauses_at_the_statement_that_the_robot_has_come_to() {
    let sandbox = tooez("");
    let driver = interrupted(&["partial"], r#"79.5,"pose":{"at":[1000,900],"heading":0}"#);
    let (mut console, reply) = pause_in_the_first_action(&sandbox, &driver);
    let at = |y: f64| json!({ "robot": { "at": [1000, y] } });
    assert_has(
        &reply,
        json!({ "line": 4, "variables": { "i": 120 }, "measured": true, "message": "*79.5 mm left*" }),
    );
    // Half of the way, the slip is shared out evenly.
    console.expect(
        "goto 181",
        json!({ "variables": { "i": 60 }, "measured": false, "world": at(950.207) }),
    );
    console.expect("c", json!({ "status": "finished", "world": at(820.5) }));
    assert_eq!(amounts(&sandbox), [200.0, 79.5, -90.0]);
}

#[test]
fn a_failed_run_of_moves_is_retried_or_skipped_as_a_whole() {
    for (command, sent) in [
        ("retry", &[200.0, 50.0, -90.0][..]),
        ("skip", &[200.0, -90.0]),
    ] {
        let sandbox = tooez("");
        let driver = scripted(&["partial"], r#"*200*) fail '"left":50';;"#);
        let mut console = sandbox.console_with(&["program.txt", "--robot", &driver]);
        console.expect("c", json!({ "status": "fault", "variables": { "i": 150 } }));
        console.expect(command, json!({ "status": "finished" }));
        assert_eq!(amounts(&sandbox), sent);
    }
}

#[test]
fn a_change_in_the_middle_of_a_move_sends_nothing_twice() {
    let source = "START int far = 900; int other = 0; Move(far); print other; END";
    let sandbox = Sandbox::with(&[("program.txt", source)]);
    let (mut console, _) = pause_in_the_first_action(&sandbox, &interrupted(&["partial"], "616"));
    let midway = json!({ "world": { "robot": { "at": [1000, 716] } } });
    console.expect("set other = 1", midway.clone());
    console.expect("set other = 2", midway);
    console.expect("c", json!({ "status": "finished", "output": "2\n" }));
    assert_actions(&sandbox, "move move");
    assert_eq!(amounts(&sandbox), [900.0, 616.0]);

    let sandbox = Sandbox::with(&[("program.txt", source)]);
    let (mut console, _) = pause_in_the_first_action(&sandbox, &interrupted(&["partial"], "616"));
    console.ok(&["set far = 500"]);
    console.expect("c", json!({ "status": "paused", "message": "*`confirm`*" }));
    assert_actions(&sandbox, "move");
}
