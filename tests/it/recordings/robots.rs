//! Recordings of a real robot.

use super::*;
use crate::robot::{SPY, requests};
use crate::support::{eventually, signal};

const SQUARE: &str =
    "START\nfor (int i = 0; i < 4; i = i + 1) <<\nMove(100.5);\nTurn(90);\nprint Read(0);\n>>\nEND";

#[test]
fn a_robot_that_slips_or_fails_replays_without_its_driver() {
    let home = Sandbox::with_samples();
    home.write("a.2fs", SQUARE);
    home.write(
        "steps.2ez",
        "beginEZ for (int i = 0; i < 70; i++) move. endfor endEZ",
    );
    for flaws in ["--slip 7%", "--flaky 100%", "--flaky 40%"] {
        for program in ["a.2fs", "steps.2ez"] {
            assert_replays(
                &home,
                &[program, "--robot", &format!("robostep driver {flaws}")],
                "",
            );
        }
    }
    assert_replays(&home, &["a.2fs", "--robot", "exit 3"], "");
    assert_replays(
        &home,
        &[
            "samples/grid/maze.grid",
            "--robot",
            "robostep driver --world samples/grid/maze.world.toml",
        ],
        "",
    );
    home.write(
        "fly.cloud",
        "begin print(get_altitude()); print(get_timestamp()); end",
    );
    assert_replays(&home, &["fly.cloud", "--robot", "robostep driver"], "");
}

#[test]
fn it_stops_where_the_replies_end_or_no_longer_fit() {
    let home = Sandbox::with(&[("a.2fs", SQUARE)]);
    home.console_with(&["a.2fs", "--robot", "robostep driver --slip 10%"])
        .ok(&["step 7", "reverse-step 3", "save r"]);
    let away = elsewhere(&home, "r.robostep");
    let mut console = away.console_with(&["run.robostep"]);
    console.expect("continue", json!({ "status": "paused", "step": 7, "measured": true, "message": "*no more of the real robot's replies*" }));
    console.expect("print Read(0)", json!({ "value": 1000.0 }));
    console.refuses("confirm", "no real robot");
    console.ok(&["extract out"]);
    away.write("out/a.2fs", SQUARE.replace("Turn(90)", "Turn(45)"));
    console.expect(
        "reload",
        json!({ "message": "*told `turn 90`, and would now be told `turn 45`; `restart fresh`*" }),
    );
    console.ok(&["restart fresh"]);
    console.expect(
        "continue",
        json!({ "status": "finished", "measured": false }),
    );
    let ran = away.run(&["run", "run.robostep"]);
    assert!(
        ran.code == 1 && ran.stderr.contains("the recording ends here"),
        "{ran:?}"
    );
}

#[test]
fn ctrl_c_stops_the_robot_and_still_saves_the_run() {
    let home = Sandbox::with(&[("a.2fs", "START Turn(1); Move(900); END")]);
    let driver = format!("{SPY} --speed 50");
    let mut run = home
        .command(
            "robostep",
            &["run", "a.2fs", "--robot", &driver, "--record", "r"],
        )
        .spawn()
        .unwrap();
    assert!(eventually(|| requests(&home).contains(&"move".to_owned())));
    signal("INT", run.id());
    assert_eq!(run.wait().unwrap().code(), Some(130));
    assert_eq!(requests(&home).last().unwrap(), "stop");
    let replayed = home.json(&["run", "r.robostep"]);
    assert_has(
        &replayed,
        json!({ "status": "paused", "step": 1, "world": { "robot": { "heading": 1 } } }),
    );
}

#[test]
fn so_it_does_while_the_program_waits_for_input() {
    let home = Sandbox::with(&[("a.2fs", "START int n; Turn(5); ask n; END")]);
    let mut command = home.command(
        "robostep",
        &["run", "a.2fs", "--robot", SPY, "--record", "r"],
    );
    let mut run = command.stdin(std::process::Stdio::piped()).spawn().unwrap();
    let _still_open = run.stdin.take();
    assert!(eventually(|| requests(&home).contains(&"stop".to_owned())));
    signal("TERM", run.id());
    assert_eq!(run.wait().unwrap().code(), Some(143));
    assert_has(
        &home
            .feed(&["run", "r.robostep", "--format", "json"], "7")
            .json(),
        json!({ "variables": { "n": 7 } }),
    );
}
