//! `robostep driver --check`, on good drivers and on one with each kind of fault.

use super::*;
use crate::support::{Ran, binary};

/// Answers the move that a driver has kept in `$held`.
const ANSWER_HELD: &str = r#"if [ -n "$held" ]; then line="$held"; held=;"#;

fn check(sandbox: &Sandbox, driver: &str, options: &[&str], stdin: &str) -> Ran {
    sandbox.feed(&[&["driver", "--check", driver], options].concat(), stdin)
}

/// The report, with one space wherever it has several.
fn report(ran: &Ran) -> String {
    let squeeze = |line: &str| line.split_whitespace().collect::<Vec<_>>().join(" ") + "\n";
    ran.stdout.lines().map(squeeze).collect()
}

#[track_caller]
fn assert_reports(ran: &Ran, code: i32, pieces: &[&str]) {
    let report = report(ran);
    assert_eq!(ran.code, code, "{report}{}", ran.stderr);
    for piece in pieces {
        assert!(report.contains(piece), "{piece:?} is not in\n{report}");
    }
}

/// The driver fails the check `name` and no other, though it may move.
#[track_caller]
fn assert_fails(driver: &str, name: &str, saying: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    let ran = check(&sandbox, driver, &["--robot-timeout", "4"], "y\n");
    let failure = format!("FAILED {name}\nexpected: ");
    let pieces = [&failure, "\ncame: ", "\nto mend: ", saying, "1 failed"];
    assert_reports(&ran, 1, &pieces);
    sandbox
}

fn move_count(sandbox: &Sandbox) -> usize {
    let requests = requests(sandbox);
    let is_still = |op: &str| ["hello", "stop", "place", "ping"].contains(&op);
    requests.iter().filter(|op| !is_still(op)).count()
}

#[test]
fn features_that_are_not_listed_are_no_fault() {
    let ran = check(&Sandbox::new(), "robostep driver", &[], "y\n");
    let pieces = [
        "ok hello: accepted for the arena",
        "ok features: it lists none",
        "ok stop at rest: answered twice",
        "not listed place: without `odometry`",
        "ok ids: 3 requests",
        "not given pose",
        "ok move: answered once",
        "not listed partial: without `partial`, a move that you pause",
        "not listed heartbeat: without `heartbeat`, the robot goes on",
        "ok exit",
        "No fault was found",
    ];
    assert_reports(&ran, 0, &pieces);
}

#[test]
#[ignore = "needs python3; .ci/run runs it"]
fn the_template_passes() {
    let driver = "python3 samples/drivers/template.py";
    let ran = check(&Sandbox::with_samples(), driver, &[], "y\n");
    assert_reports(&ran, 0, &["ok ping", "ok exit"]);
}

#[test]
fn each_kind_of_world_is_tried_until_one_is_accepted() {
    let sandbox = Sandbox::new();
    let driver = scripted(&[], "*arena*|*grid*) fail;;");
    let ran = check(&sandbox, &driver, &[], "y\n");
    assert_reports(&ran, 0, &["ok hello: accepted for the drone"]);
    let log = sandbox.read("requests");
    assert!(log.find("arena").unwrap() < log.find("grid").unwrap());
    assert_eq!(log.matches("hello").count(), 3);
    // A drone is never moved, so there is nothing to ask.
    assert_eq!(log.matches("stop").count() + 3, log.lines().count());
    assert_eq!(ran.stderr, "");
}

#[test]
fn a_world_file_gives_the_kind_and_the_place() {
    let sandbox = Sandbox::with(&[("w.toml", "kind = 'grid'\nrobot.at = [3, 7]")]);
    let driver = scripted(&["odometry"], "");
    let ran = check(&sandbox, &driver, &["--world", "w.toml"], "");
    assert_reports(&ran, 0, &["accepted for the grid", "ok place"]);
    assert!(sandbox.read("requests").contains(r#""pose":{"at":[3,7]"#));
    assert_eq!(requests(&sandbox).last().unwrap(), "stop");
}

#[test]
fn unusable_arguments_start_no_driver() {
    let sandbox = Sandbox::with(&[("w.toml", "kind = 'dungeon'")]);
    for option in ["--speed", "--slip", "--flaky"] {
        let ran = check(&sandbox, SPY, &[option, "1"], "");
        assert_eq!(ran.code, 2);
        assert!(ran.stderr.contains("cannot be used with"), "{ran:?}");
    }
    check(&sandbox, SPY, &["--world", "w.toml"], "").is_refused("has no real robot");
    check(&sandbox, SPY, &["--world", "none.toml"], "").is_refused("none.toml");
    check(&sandbox, " ", &[], "").is_refused("needs the command");
    assert!(!sandbox.path("requests").exists());
}

#[test]
fn the_time_out_is_for_the_check_only() {
    let sandbox = Sandbox::new();
    let driver = r#"echo "{'id': 1}"; sleep 1000"#;
    let ran = check(&sandbox, driver, &["--robot-timeout", "1.5"], "");
    let pieces = ["`hello` within 1.5 s", "was: {'id': 1}", "not made exit"];
    assert_reports(&ran, 1, &pieces);
    assert_eq!(ran.stderr, "");
    let ran = sandbox.run(&["driver", "--robot-timeout", "1"]);
    assert!(ran.stderr.contains("has no effect without --check"));
}

#[test]
fn faults_in_hello() {
    let refuser = scripted(&[], "*hello*) fail;;");
    concurrently(
        [
            ("echo no port >&2; exit 3", "(exit status: 3): no port"),
            (&refuser, "the grid (jammed) and the drone (jammed)"),
            (r#"yes '{"ok":true}'"#, "without `id` and `ok`"),
            (r#"yes '{"id":7,"ok":true}'"#, "Copy each request's `id`"),
            ("cat /dev/zero", "more than 64 KiB"),
            ("yes chatter", "no reply"),
        ],
        |(driver, saying)| {
            assert_fails(driver, "hello", saying);
        },
    );
}

#[test]
fn a_fault_at_rest_is_named_and_nothing_moves_after_it() {
    let features = r#"*hello*) ok '"features":"partial"';;"#;
    let fixed_id = r#"*stop*) echo '{"id":1,"ok":true}';;"#;
    let stops_once = "*stop*) [ $n = 2 ] && ok;;";
    let pose = r#"*stop*) ok '"pose":[1,2]';;"#;
    let misplaced = r#"*place*) ok '"pose":{"at":[0,0],"heading":0}';;"#;
    let pong = r#"*ping*) echo '{"id":null,"ok":false}';;"#;
    let cases: [(&[&str], _, _, _); 12] = [
        (&["partal"], "", "features", "did you mean `partial`?"),
        (&[], features, "features", r#"came: "partial""#),
        (&[], stops_once, "stop at rest", "`stop` within 1 s"),
        (&[], "*stop*) fail;;", "stop at rest", "refusal: jammed"),
        (&[], "*stop*) ok; exit;;", "stop at rest", "driver ended"),
        (&[], fixed_id, "stop at rest", "a second reply"),
        (&[], "*3,*stop*) ok; ok;;", "ids", "a second reply"),
        (&[], pose, "pose", "came: [1,2]"),
        (&["odometry"], "*place*) fail;;", "place", "jammed"),
        (&["odometry"], misplaced, "place", "a pose at [0,0]"),
        (&["heartbeat"], pong, "ping", "no reply to `ping`"),
        (&["heartbeat"], "*ping*) exit 1;;", "ping", "has no `id`"),
    ];
    concurrently(cases, |(features, arms, name, saying)| {
        let sandbox = assert_fails(&scripted(features, arms), name, saying);
        assert_eq!(move_count(&sandbox), 0, "{arms}");
    });
}

#[test]
fn a_driver_that_outlives_its_input_is_at_fault_and_is_ended() {
    let sandbox = assert_fails(
        &format!("{}; sleep 1000 & echo $! > child; wait", scripted(&[], "")),
        "exit",
        "kept running",
    );
    assert!(eventually(|| !is_alive(&sandbox.read("child"))));
}

#[test]
fn a_drivers_text_is_printable_and_stays_on_its_line() {
    let arms = r#"*stop*) printf '%s\n' "${line%%,*}"',"ok":false,"error":"\u001b[2J\nok"}';;"#;
    assert_fails(&scripted(&[], arms), "stop at rest", "␛[2J ok\n");
}

#[test]
fn the_driver_may_use_the_terminal_while_it_starts() {
    let driver = r#"printf 'passphrase: ' > /dev/tty; read -r word < /dev/tty
        [ "$word" = sesame ] && exec robostep driver"#;
    let sandbox = Sandbox::new();
    let terminal = sandbox.spawn(binary(), &["driver", "--check", driver], (120, 40), &[]);
    terminal.sees("passphrase:").press("sesame\r");
    terminal.sees("Move the robot?").press("y\r");
    terminal.sees("move: answered once");
    terminal.sees("No fault was found");
}

/// A driver whose first move is done at once, and whose second lasts until `stop`.
/// `on_stop` then answers that move. `arms` come before those that do this.
fn interruptible(features: &[&str], arms: &str, on_stop: &str) -> String {
    let own = format!(r#"*mm?:100*) held="$line";; *stop*) ok; {ANSWER_HELD} {on_stop}; fi;;"#);
    scripted(features, &format!("{arms} {own}"))
}

#[test]
fn nothing_moves_without_a_yes() {
    let driver = scripted(&["heartbeat", "partial", "odometry"], "");
    let padded = format!("y{}no\n", " ".repeat(1000));
    concurrently(
        ["", "\n", "n\ny\n", "yes please\n", "y\0\n", &padded],
        |stdin| {
            let sandbox = Sandbox::new();
            let ran = check(&sandbox, &driver, &[], stdin);
            let pieces = [
                "not made move: it moves the robot",
                "not made stop in a move",
                "not made partial",
                "not made heartbeat",
                "ok exit",
                "4 not made",
            ];
            assert_reports(&ran, 0, &pieces);
            assert!(ran.stderr.contains("WILL MOVE up to 450 mm forwards"));
            assert_eq!(move_count(&sandbox), 0, "{stdin:?}");
            assert_eq!(requests(&sandbox).last().unwrap(), "stop");
        },
    );
    for stdin in ["y\n", "yes\r\n"] {
        let sandbox = Sandbox::new();
        check(&sandbox, &driver, &[], stdin);
        assert_eq!(move_count(&sandbox), 3, "{stdin:?}");
        assert_eq!(requests(&sandbox).last().unwrap(), "stop");
    }
}

#[test]
fn a_robot_that_takes_its_time_passes_the_moving_checks() {
    let sandbox = Sandbox::with(&[("w.toml", "kind = 'grid'")]);
    let pieces = [
        "ok move",
        "ok stop in a move",
        "agrees with the pose",
        "ok heartbeat",
    ];
    let ran = check(&sandbox, "robostep driver --speed 100", &[], "y\n");
    assert_reports(&ran, 0, &pieces);
    // The grid's robot starts in a corner, and faces the edge.
    let driver = "robostep driver --speed 1";
    let ran = check(&sandbox, driver, &["--world", "w.toml"], "y\n");
    assert_reports(&ran, 0, &pieces);
    assert!(ran.stderr.contains("up to 5 cells to its right"), "{ran:?}");
}

#[test]
fn what_was_not_seen_is_not_a_pass() {
    let both = ["heartbeat", "partial"];
    let early_halt =
        r#"*mm?:300*) held="$line";; *ping*) [ -n "$held" ] && line="$held" && held= && fail;;"#;
    concurrently(
        [
            (
                scripted(&both, ""),
                ["cannot tell stop in a move", "cannot tell heartbeat"],
            ),
            (
                scripted(&both, "*move*) fail;;"),
                ["cannot tell move: the driver refused", "not made heartbeat"],
            ),
            (
                interruptible(&both, "", "sleep 0.4; ok"),
                ["nothing shows that the move was cut", "not made partial"],
            ),
            (
                // It reads `stop` only after the move, and its first move is slow.
                scripted(&[], "*mm?:50*) sleep 1.5; ok;; *move*) sleep 0.6; ok;;"),
                ["ok move", "cannot tell stop in a move"],
            ),
            (
                scripted(&both, early_halt),
                ["cannot tell heartbeat", "could not tell"],
            ),
            (
                scripted(&both, "*mm?:300*) sleep 1.3; ok;;"),
                ["cannot tell heartbeat", "answered as done"],
            ),
        ],
        |(driver, pieces)| {
            assert_reports(&check(&Sandbox::new(), &driver, &[], "y\n"), 0, &pieces);
        },
    );
}

#[test]
fn a_fault_in_the_first_move_is_followed_by_stop_and_no_other_move() {
    concurrently(
        [
            ("*move*) ;;", "the move within 4 s"),
            ("*move*) ok; ok;;", "a second reply"),
            (r#"*move*) ok '"pose":"here"';;"#, r#"came: "here""#),
            (r#"*move*) ok '"left":500';;"#, "from 0 to 50"),
        ],
        |(arms, saying)| {
            let sandbox = assert_fails(&scripted(&["partial"], arms), "move", saying);
            assert_eq!(move_count(&sandbox), 1, "{arms}");
            assert_eq!(requests(&sandbox).last().unwrap(), "stop");
        },
    );
}

#[test]
fn faults_in_stopping_a_move() {
    let name = "stop in a move";
    assert_fails(&interruptible(&[], "", ":"), name, "the move within 4 s");
    let moves_on = interruptible(&[], "", "sleep 1.5; ok");
    assert_fails(&moves_on, name, "answered as done");

    let deaf = scripted(&[], "*mm?:100*) sleep 1000;;");
    let ran = check(&Sandbox::new(), &deaf, &[], "y\n");
    assert_reports(&ran, 1, &["FAILED stop in a move", "`stop` within 1 s"]);
    assert!(ran.stderr.contains("THE ROBOT MAY STILL BE MOVING"));
}

#[test]
fn a_driver_without_partial_may_fail_a_stopped_move_or_count_it_as_done() {
    concurrently(
        [("", "fail"), ("*mm?:50*) sleep 1.5; ok;;", "ok")],
        |(arms, on_stop)| {
            let driver = interruptible(&[], arms, on_stop);
            let ran = check(&Sandbox::new(), &driver, &[], "y\n");
            assert_reports(&ran, 0, &["ok stop in a move", "not listed partial"]);
        },
    );
}

#[test]
fn faults_in_left() {
    let posed = r#"*mm?:50*) ok '"pose":{"at":[0,950],"heading":0}';;"#;
    let done_for_left = r#"ok '"left":25,"pose":{"at":[0,925],"heading":0}'"#;
    concurrently(
        [
            ("", "fail", "a `left` above 0"),
            ("*mm?:50*) sleep 1.5; ok;;", "ok", "a `left` above 0"),
            ("", r#"ok '"left":750'"#, "from 0 to 100"),
            ("", r#"fail '"left":"half"'"#, r#"came: "half""#),
            (posed, done_for_left, "is 25, and the pose moved 25"),
        ],
        |(arms, on_stop, saying)| {
            let driver = interruptible(&["partial"], arms, on_stop);
            assert_fails(&driver, "partial", saying);
        },
    );
}

#[test]
fn a_move_that_outlasts_the_pings_is_a_fault_and_is_stopped() {
    let driver = scripted(&["heartbeat"], "*mm?:300*) ;;");
    let sandbox = assert_fails(&driver, "heartbeat", "no reply to the move in 2 s");
    let ending = ["move", "ping", "ping", "stop"].map(String::from);
    assert!(requests(&sandbox).ends_with(&ending));
}

#[test]
fn a_signal_stops_the_robot_and_ends_the_check() {
    for name in ["INT", "TSTP", "TERM", "HUP"] {
        let sandbox = Sandbox::new();
        // Under nohup, these tests hand down a hang-up that is ignored.
        let mut probe = sandbox.command("sh", &["-c", "kill -HUP $$"]);
        if name == "HUP" && probe.status().unwrap().success() {
            continue;
        }
        let mut command = sandbox.command(binary(), &["driver", "--check", STUCK]);
        let mut child = command.spawn().unwrap();
        std::io::Write::write_all(child.stdin.as_mut().unwrap(), b"y\n").unwrap();
        assert!(eventually(|| move_count(&sandbox) == 1));
        signal(name, child.id());
        let output = child.wait_with_output().unwrap();
        assert!(output.status.code() > Some(128), "{name}");
        assert!(!String::from_utf8_lossy(&output.stdout).contains("FAILED"));
        assert_eq!(requests(&sandbox)[3..], ["move", "stop"], "{name}");
        assert!(eventually(|| !is_alive(&sandbox.read("helper"))));
    }
}
