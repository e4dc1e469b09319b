//! `robostep driver`, as a bad robot.

use super::*;

const HELLO: &str = r#"{"id":1,"op":"hello","protocol":1,"world":"arena"}"#;

#[test]
fn with_slip_the_goal_is_missed_and_the_place_is_measured() {
    let sandbox = Sandbox::with(&[
        ("a.2fs", "START Move(500); END"),
        (
            "a.world.toml",
            "kind = \"arena\"\n[goal]\nrobot.at = [1000, 500]",
        ),
    ]);
    for slip in ["0.3", "30%"] {
        assert_has(
            &sandbox.json(&[
                "run",
                "a.2fs",
                "--robot",
                &format!("robostep driver --slip {slip}"),
            ]),
            json!({ "goal": false, "measured": true, "world": { "robot": { "at": [1000, 650] } } }),
        );
    }
    assert_eq!(sandbox.run(&["driver", "--slip", "30"]).code, 2);
}

#[test]
fn a_flaky_robot_ends_as_a_sound_one_does() {
    let sandbox = Sandbox::with_samples();
    let driver = "robostep driver --flaky 5% --world samples/2fsharp/carry.world.toml";
    let ran = sandbox.run(&[
        "run",
        "samples/2fsharp/carry.2fs",
        "--format",
        "json",
        "--robot",
        driver,
    ]);
    assert!(ran.stderr.contains("is asked again"), "{ran:?}");
    let sound = sandbox.json(&["run", "samples/2fsharp/carry.2fs"]);
    assert_has(
        &ran.json(),
        json!({ "goal": true, "world": sound["world"] }),
    );
}

#[test]
fn a_slow_robot_that_is_paused_again_and_again_ends_in_the_right_place() {
    let sandbox = Sandbox::with(&[("a.2fs", "START Move(600); Turn(90); Move(-300); END")]);
    let terminal = sandbox.open(&[
        "a.2fs",
        "--robot",
        "tee requests | robostep driver --speed 1000",
    ]);
    for _ in 0..3 {
        terminal.press("c");
        std::thread::sleep(std::time::Duration::from_millis(150));
        terminal.press("\x1b").settle();
        think();
    }
    terminal.press("c").sees("finished").sees("(700,400) 90°");
}

#[test]
fn a_joined_move_goes_up_to_the_wall() {
    let sandbox = Sandbox::with(&[("a.2ez", "beginEZ while (true) move. endwhile endEZ")]);
    let ran = sandbox.json(&["run", "a.2ez", "--robot", "robostep driver --slip 0"]);
    let exact = sandbox.json(&["run", "a.2ez"]);
    assert_has(
        &ran,
        json!({ "status": "fault", "step": exact["step"], "world": exact["world"] }),
    );
}

#[test]
fn it_halts_after_a_second_with_no_ping() {
    let script = format!(
        r#"{{ echo '{HELLO}'; echo '{{"id":2,"op":"move","mm":900}}'; until grep -q left replies; do sleep 0.1; done; }} |
        robostep driver --speed 1 > replies; cat replies"#
    );
    let replies = Sandbox::new().shell(&script).json_lines();
    assert_has(&replies[0], json!({ "features": ["heartbeat", "partial"] }));
    assert!((800.0..900.0).contains(&replies[1]["left"].as_f64().unwrap()));
}
