//! The driver link, with real child processes.

mod absence;
mod checking;
mod confirming;
mod failing;
mod multiplexers;
mod owners;
mod partial;
mod restarting;
mod simulator;
mod stopping;
mod truth;

use serde_json::Value as Json;

use crate::support::pty::Terminal;
use crate::support::{Sandbox, assert_has, eventually, is_alive, json, signal};

/// The simulated robot, with every request that it gets kept in a file.
pub const SPY: &str = "tee -a requests | robostep driver";
/// Answers `hello` and `stop`, and nothing else. It also starts a process that would outlive it.
pub const STUCK: &str = r#"sleep 1000 & echo $! > helper; while read -r line; do echo "$line" >> requests
    case "$line" in *hello*|*stop*) echo "${line%%,*},\"ok\":true}";; esac; done"#;
const SQUARE: &str = "START\nMove(100);\nTurn(90);\nprint Read(0);\nMove(50);\nEND\n";

/// A driver in `sh` that keeps its requests in a file. `arms` are those of a `case` on the request,
/// in which `$n` counts its lines. `ok` and `fail` answer it, with any more keys.
pub fn scripted(features: &[&str], arms: &str) -> String {
    let features = json!(features);
    format!(
        r#"ok() {{ echo "${{line%%,*}},\"ok\":true${{1:+,$1}}}}"; }}
        fail() {{ echo "${{line%%,*}},\"ok\":false,\"error\":\"jammed\"${{1:+,$1}}}}"; }}
        n=0; while read -r line; do echo "$line" >> requests; n=$((n + 1))
        case "$line" in {arms} *hello*) ok '"features":{features}';; *ping*) ;; *) ok;; esac; done"#
    )
}

pub fn requests(sandbox: &Sandbox) -> Vec<String> {
    let lines: Vec<Json> = sandbox
        .read("requests")
        .lines()
        .filter_map(|line| serde_json::from_str(line).ok())
        .collect();
    let ids = lines.iter().filter_map(|request| request["id"].as_u64());
    assert!(ids.is_sorted_by(|earlier, later| earlier < later));
    lines
        .iter()
        .map(|request| request["op"].as_str().unwrap().to_owned())
        .collect()
}

pub fn count(sandbox: &Sandbox, op: &str) -> usize {
    requests(sandbox).iter().filter(|it| *it == op).count()
}

/// A driver with `partial`, whose moves last until they are stopped.
pub fn endless_mover() -> String {
    let arms = r#"*move*) late="$line";; *stop*) ok; line="$late"; late=; [ -z "$line" ] || ok '"left":40';;"#;
    scripted(&["partial"], arms)
}

/// For cases that spend their time in waiting.
fn concurrently<T: Send>(cases: impl IntoIterator<Item = T>, test: impl Fn(T) + Sync) {
    std::thread::scope(|scope| {
        for case in cases {
            scope.spawn(|| test(case));
        }
    });
}

/// Waits as a person does who has read the screen. A wrong move would come in this time too.
pub fn think() {
    std::thread::sleep(std::time::Duration::from_secs(1));
}

/// Presses a key as a person does, until the robot has been sent so many moves.
#[track_caller]
pub fn go_on(terminal: &Terminal, keys: &str, sandbox: &Sandbox, moves: usize) {
    let has_moved = eventually(|| {
        think();
        let has_moved = count(sandbox, "move") >= moves;
        if !has_moved {
            terminal.press(keys);
        }
        has_moved
    });
    assert!(has_moved, "{}", terminal.text());
}

/// The last `stop` in the file may still be that of the command before.
#[track_caller]
fn assert_actions(sandbox: &Sandbox, expected: &str) {
    assert!(
        eventually(|| actions(sandbox) == expected),
        "{}",
        actions(sandbox)
    );
}

fn actions(sandbox: &Sandbox) -> String {
    // `tee` writes to the driver before it writes to the file, so wait for the `stop` that ends
    // each command.
    assert!(eventually(|| matches!(
        requests(sandbox).last().map(String::as_str),
        Some("stop" | "hello")
    )));
    requests(sandbox)
        .into_iter()
        .filter(|op| op != "stop" && op != "hello")
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn the_wire_format() {
    let sandbox = Sandbox::with(&[("a.2fs", "START Move(100); Turn(-90); Read(0); END")]);
    sandbox.run(&["run", "a.2fs", "--robot", SPY]);
    expect_test::expect![[r#"
    {"id":1,"op":"hello","protocol":1,"world":"arena"}
    {"id":2,"op":"move","mm":100}
    {"id":3,"op":"turn","degrees":-90}
    {"id":4,"op":"read","sensor":0}
    {"id":5,"op":"stop"}
    "#]]
    .assert_eq(&sandbox.read("requests"));
}

#[test]
fn every_sample_ends_the_same_through_the_driver() {
    let sandbox = Sandbox::with_samples();
    for path in crate::samples::listed()
        .iter()
        // A real drone keeps real time.
        .filter(|path| !path.ends_with(".mars") && !path.ends_with(".cloud"))
        // A loop that asks a real robot is never proved endless.
        .filter(|path| !path.contains("standoff"))
    {
        let world = std::path::Path::new(path).with_extension("world.toml");
        let option = if sandbox.path(world.to_str().unwrap()).exists() {
            format!("--world {}", world.display())
        } else {
            String::new()
        };
        assert_eq!(
            sandbox.json(&["run", path, "--robot", &format!("robostep driver {option}")]),
            sandbox.json(&["run", path]),
            "{path}"
        );
    }
}

#[test]
#[ignore = "needs python3; .ci/run runs it"]
fn the_python_driver_runs_as_it_is() {
    let sandbox = Sandbox::with_samples();
    sandbox.write("a.2fs", "START Move(100); Turn(90); print Read(0); print Read(1); Grab(); Send(0); print Receive(0); Move(5000); END");
    let wanted = json!({ "output": "1000.0\n900.0\n0.0\n", "status": "fault", "message": "*wall in the way*" });
    assert_has(
        &sandbox.json(&[
            "run",
            "a.2fs",
            "--robot",
            "python3 samples/drivers/template.py",
        ]),
        wanted,
    );
}

#[test]
fn only_a_step_beyond_the_recorded_end_moves_the_robot() {
    let sandbox = Sandbox::with(&[("program.txt", SQUARE)]);
    let mut console = sandbox.console_with(&["program.txt", "--robot", SPY]);
    console.ok(&[
        "until 5",
        "rs",
        "x",
        "rs",
        "step",
        "why robot",
        "restart",
        "until 5",
    ]);
    console.expect("print Read(0)", json!({ "value": 1000.0 }));
    console.expect(
        "goto 99",
        json!({ "step": 3, "message": "*as far as the robot has gone*" }),
    );
    console.reload(
        &SQUARE.replace("50", "60"),
        json!({ "step": 3, "output": "1000.0\n" }),
    );
    assert_actions(&sandbox, "move turn read");
    console.expect("step", json!({ "status": "finished" }));
    assert_actions(&sandbox, "move turn read move");
}

#[test]
fn a_reload_that_would_have_acted_differently_needs_a_confirmation() {
    let sandbox = Sandbox::with(&[("program.txt", SQUARE)]);
    let mut console = sandbox.console_with(&["program.txt", "--robot", SPY]);
    console.ok(&["until 5"]);
    console.reload(
        &SQUARE.replace("90", "45"),
        json!({ "line": 3, "message": "*was told `turn 90` here, and would now be told `turn 45`*" }),
    );
    console.expect("c", json!({ "line": 3, "status": "paused" }));
    assert_actions(&sandbox, "move turn read");
    console.ok(&["confirm"]);
    console.expect("c", json!({ "status": "finished" }));
    assert_actions(&sandbox, "move turn read turn read move");
}

#[test]
fn so_do_a_fresh_start_and_a_change_in_the_past() {
    for commands in [&["restart fresh"][..], &["goto 1", "sensor 3 1"]] {
        let sandbox = Sandbox::with(&[("program.txt", SQUARE)]);
        let mut console = sandbox.console_with(&["program.txt", "--robot", SPY]);
        console.ok(&["until 4"]);
        console.ok(commands);
        console.expect("c", json!({ "status": "paused", "message": "*`confirm`*" }));
        assert_actions(&sandbox, "move turn");
        console.ok(&["confirm"]);
        console.expect("c", json!({ "status": "finished" }));
    }
}

#[test]
fn a_program_with_errors_never_drives() {
    let sandbox = Sandbox::with(&[("a.2fs", "START Move(1); Fly(); END")]);
    assert_has(
        &sandbox.json(&["run", "a.2fs", "--robot", SPY]),
        json!({ "status": "invalid" }),
    );
    assert!(!sandbox.path("requests").exists());
    sandbox
        .console_with(&["a.2fs", "--robot", SPY])
        .expect("c", json!({ "step": 0, "message": "*never drives*" }));
    assert_actions(&sandbox, "");
}

#[test]
fn a_loop_that_reads_a_real_sensor_is_never_endless() {
    let sandbox = Sandbox::with(&[("a.2fs", "START while (Read(0) > 1) << >> END")]);
    assert_has(
        &sandbox.json(&["run", "a.2fs", "--max-steps", "500"]),
        json!({ "status": "endless" }),
    );
    assert_has(
        &sandbox.json(&["run", "a.2fs", "--max-steps", "500", "--robot", SPY]),
        json!({ "status": "step-limit" }),
    );
}
