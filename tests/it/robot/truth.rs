//! What is shown of a robot that does not do exactly as it is told.

use super::*;

#[test]
fn true_readings_win_over_dead_reckoning_and_can_be_refreshed() {
    let sandbox = Sandbox::with(&[
        ("program.txt", SQUARE),
        ("real.toml", "kind = \"arena\"\n[sensors]\n0 = [7, 8]"),
    ]);
    let mut console = sandbox.console_with(&[
        "program.txt",
        "--robot",
        "robostep driver --world real.toml",
    ]);
    console.expect("sensors", json!({ "message": "*front: not read*" }));
    console.refuses("print Read(0)", "`refresh`");
    console.ok(&["refresh", "refresh"]);
    console.expect("print Read(0)", json!({ "value": 7.0 }));
    console.expect("sensors", json!({ "message": "*front: 7 (*" }));
    console.expect(
        "c",
        json!({ "output": "7.0\n", "world": { "robot": { "at": [1050, 900] } } }),
    );
}

const GOAL: &str = "kind = \"arena\"\n[goal]\nrobot.at = [1000, 500]";
const SHORT: &str = r#"ok '"pose":{"at":[1000,650.5],"heading":359.7}'"#;

fn short_of_the_goal() -> Sandbox {
    Sandbox::with(&[("a.2fs", "START Move(500); END"), ("a.world.toml", GOAL)])
}

#[test]
fn the_state_and_the_goal_follow_a_pose_in_any_reply() {
    for op in ["move", "stop"] {
        let (sandbox, driver) = (
            short_of_the_goal(),
            scripted(&[], &format!("*{op}*) {SHORT};;")),
        );
        let robot = json!({ "at": [1000, 650.5], "heading": 0 });
        let wanted = json!({ "status": "finished", "goal": false, "measured": true, "world": { "robot": robot } });
        assert_has(
            &sandbox.json(&["run", "a.2fs", "--robot", &driver]),
            wanted.clone(),
        );
        let mut console = sandbox.console_with(&["a.2fs", "--robot", &driver]);
        console.expect("c", wanted.clone());
        console.expect(
            "events",
            json!({ "message": "*move 500 mm to (1000,650.5)*" }),
        );
        console.expect("restart", json!({ "measured": false }));
        console.expect("c", wanted);
        drop(console);
        let ran = sandbox.run(&["run", "a.2fs", "--robot", &driver]);
        assert!(
            ran.stderr.contains("commanded") && !ran.stderr.contains("estimated"),
            "{ran:?}"
        );
    }
}

#[test]
fn a_pose_in_the_reply_to_hello_is_the_start() {
    let driver = scripted(&[], &format!("*hello*) {SHORT};;"));
    assert_has(
        &short_of_the_goal().json(&["run", "a.2fs", "--robot", &driver]),
        json!({ "measured": false, "world": { "robot": { "at": [1000, 150.5] } } }),
    );
}

#[test]
fn a_grid_takes_the_nearest_cell_and_point_of_the_compass() {
    let sandbox = Sandbox::with(&[("a.grid", "{ walk(3, south) }")]);
    for heading in ["100", r#""east""#] {
        let driver = scripted(
            &[],
            &format!(r#"*walk*) ok '"pose":{{"at":[1.6,3],"heading":{heading}}}';;"#),
        );
        assert_has(
            &sandbox.json(&["run", "a.grid", "--robot", &driver]),
            json!({ "measured": true, "world": { "robot": { "at": [2, 3], "facing": "east" } } }),
        );
    }
}

#[test]
fn without_a_usable_pose_the_place_is_called_estimated() {
    for arms in ["", r#"*move*) ok '"pose":[1,2]';;"#] {
        let (sandbox, driver) = (short_of_the_goal(), scripted(&[], arms));
        let ran = sandbox.run(&["run", "a.2fs", "--robot", &driver]);
        assert!(
            ran.stderr
                .contains("the goal is met (the robot's place is estimated"),
            "{ran:?}"
        );
        assert!(ran.stderr.contains("front not read"), "{ran:?}");
        assert_eq!(ran.stderr.contains("`pose` is ignored"), !arms.is_empty());
        let terminal = sandbox.open(&["a.2fs", "--robot", &driver]);
        terminal
            .sees("(estimated)")
            .press("c")
            .sees("goal met by estimate");
    }
}

#[test]
fn a_driver_with_odometry_is_told_where_the_robot_is() {
    let sandbox = short_of_the_goal();
    let mut console = sandbox.console_with(&["a.2fs", "--robot", &scripted(&["odometry"], "")]);
    console.ok(&["c", "restart fresh", "confirm", "c"]);
    assert_actions(&sandbox, "place move place move");
    assert!(
        sandbox
            .read("requests")
            .contains(r#""op":"place","pose":{"at":[1000,1000],"heading":0}}"#)
    );
}

#[test]
fn in_the_past_sensors_show_what_had_been_read_by_then() {
    let sandbox = Sandbox::with(&[("a.2fs", "START Read(0); Move(100); Read(0); print 1; END")]);
    let mut console = sandbox.console_with(&["a.2fs", "--robot", SPY]);
    for (command, shown) in [
        ("c", "900 ("),
        ("goto 3", "900\n"),
        ("goto 2", "1000\n"),
        ("goto 0", "not read\n"),
    ] {
        console.ok(&[command]);
        console.expect("sensors", json!({ "message": format!("*front: {shown}*") }));
    }
}

#[test]
fn a_real_drone_keeps_real_time_is_not_flooded_and_is_plotted_from_its_readings() {
    let program = "begin while (get_altitude() < 7010) endwhile end";
    let sandbox = Sandbox::with(&[
        ("a.cloud", program),
        ("a.world.toml", "kind = \"drone\"\ntick = 5000"),
    ]);
    let driver = scripted(&[], r#"*read*) ok "\"value\":$((6998 + n))";;"#);
    let mut console = sandbox.console_with(&["a.cloud", "--robot", &driver]);
    let world = console.expect("c", json!({ "status": "finished" }))["world"].clone();
    // Eleven readings are ten pauses apart, and far less than one of the world's ticks.
    assert!(
        (0.5..5000.0).contains(&world["time"].as_f64().unwrap()),
        "{world}"
    );
    console.ok(&["restart"]);
    console.expect("c", json!({ "world": world }));
    drop(console);

    let plot = sandbox.run(&["run", "a.cloud", "--robot", &driver]).stderr;
    assert!(
        plot.contains("  7010") && plot.contains("  7000") && plot.contains("temperature not read"),
        "{plot}"
    );
}
