//! `robostep driver --check`, on good drivers and on one with each kind of fault.

use super::*;
use crate::support::{Ran, binary};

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
    for (driver, saying) in [
        ("echo no port >&2; exit 3", "(exit status: 3): no port"),
        (&refuser, "the grid (jammed) and the drone (jammed)"),
        (r#"yes '{"ok":true}'"#, "without `id` and `ok`"),
        (r#"yes '{"id":7,"ok":true}'"#, "Copy each request's `id`"),
        ("cat /dev/zero", "more than 64 KiB"),
        ("yes chatter", "no reply"),
    ] {
        assert_fails(driver, "hello", saying);
    }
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
    for (features, arms, name, saying) in cases {
        let sandbox = assert_fails(&scripted(features, arms), name, saying);
        assert_eq!(move_count(&sandbox), 0, "{arms}");
    }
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
    terminal.sees("No fault was found");
}
