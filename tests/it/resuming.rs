//! Going on with a run whose robostep was cut off.

use std::io::{BufRead, BufReader, Write};
use std::path::PathBuf;
use std::time::{Duration, SystemTime};

use crate::robot::{SPY, requests, scripted};
use crate::support::{Sandbox, eventually, json, signal};

const ADDER: &str =
    "START\nint total = 0;\nwhile (1) <<\nint n;\nask n;\ntotal = total + n;\n>>\nEND";
const TRIP: &str = "START\nTurn(1);\nprint Read(0);\nMove(900);\nTurn(2);\nEND";

fn logs(sandbox: &Sandbox) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(sandbox.path(".state/robostep/runs"))
        .into_iter()
        .flatten();
    entries.map(|entry| entry.unwrap().path()).collect()
}

/// As `kill -9` does.
fn cut_off(sandbox: &Sandbox, args: &[&str], commands: &[&str]) {
    let mut console = sandbox.console_with(args);
    console.ok(commands);
    console.child.kill().unwrap();
}

fn adder() -> Sandbox {
    let sandbox = Sandbox::with(&[("a.2fs", ADDER)]);
    cut_off(
        &sandbox,
        &["a.2fs"],
        &[
            "input 5",
            "input 7",
            "until 6",
            "set total = 100",
            "continue",
            "rs",
        ],
    );
    sandbox
}

fn sent(sandbox: &Sandbox) -> Vec<String> {
    requests(sandbox)
        .into_iter()
        .filter(|op| ["move", "turn", "read"].contains(&&**op))
        .collect()
}

#[test]
fn the_input_the_changes_and_the_place_come_back_until_a_clean_quit() {
    let sandbox = adder();
    sandbox
        .console_with(&["a.2fs"])
        .expect("step", json!({ "step": 1 }));
    for _ in 0..2 {
        let mut console = sandbox.console_with(&["a.2fs", "--resume"]);
        console.expect("print total", json!({ "line": 4, "value": 112 }));
        console.child.kill().unwrap();
    }
    assert_eq!(logs(&sandbox).len(), 1);
    let mut console = sandbox.console_with(&["a.2fs"]);
    console.expect(
        "resume",
        json!({ "message": "resumed the run, at step 10" }),
    );
    console.ok(&["quit"]);
    assert_eq!(logs(&sandbox).len(), 0);
    let ran = sandbox.run(&["console", "a.2fs", "--resume"]);
    assert!(
        ran.code == 0 && ran.stderr.contains("no run of this file to resume"),
        "{ran:?}"
    );
}

#[test]
fn an_edit_meanwhile_is_a_reload() {
    let sandbox = adder();
    sandbox.write(
        "a.2fs",
        ADDER.replace("total = total + n;", "Turn(1);\ntotal = total + 2 * n;"),
    );
    let mut console = sandbox.console_with(&["a.2fs", "--resume"]);
    console.expect(
        "print total",
        json!({ "step": 12, "line": 4, "value": 124 }),
    );
    console.child.kill().unwrap();
    drop(console);

    sandbox.write("a.2fs", ADDER.replace("ask n;", "ask n"));
    let mut console = sandbox.console_with(&["a.2fs"]);
    console.refuses("resume", "not reloaded, 1 error");
    console.expect("print total", json!({ "value": 124 }));
    console.expect("fix", json!({ "step": 10, "variables": { "total": 112 } }));
}

#[test]
fn the_world_that_was_chosen_comes_back_too() {
    let sandbox = Sandbox::with(&[
        ("a.2fs", TRIP),
        ("hard.toml", "kind = 'arena'\nrandom.objects = 2"),
    ]);
    cut_off(&sandbox, &["a.2fs"], &["world hard.toml", "seed 8", "step"]);
    sandbox
        .console_with(&["a.2fs", "--resume"])
        .expect("reload", json!({ "step": 1, "seed": 8 }));
}

#[test]
fn it_never_replaces_a_run_that_has_input_of_its_own() {
    let sandbox = adder();
    let mut console = sandbox.console_with(&["a.2fs"]);
    console.ok(&["input 1"]);
    console.refuses("resume", "would lose this run's input");
    console.ok(&["restart fresh", "resume"]);
}

#[test]
fn a_run_that_is_moving_is_written_down_as_it_goes() {
    let sandbox = Sandbox::with(&[(
        "a.2fs",
        "START int i = 0; while (1) << i = i + 1; Turn(1); >> END",
    )]);
    let mut console = sandbox.console_with(&["a.2fs"]);
    console.send("continue");
    assert!(eventually(|| !logs(&sandbox).is_empty()));
    let ran = sandbox.feed(&["console", "a.2fs", "--resume", "--format", "json"], "bt");
    console.child.kill().unwrap();
    assert!(ran.json()["step"].as_u64().unwrap() > 0, "{ran:?}");
}

#[test]
fn a_log_that_is_cut_off_is_that_of_an_earlier_moment() {
    let sandbox = adder();
    let log = logs(&sandbox).remove(0);
    let whole = std::fs::read_to_string(&log).unwrap();
    let resume = |text: &str| {
        std::fs::write(&log, text).unwrap();
        sandbox.feed(&["console", "a.2fs", "--resume", "--format", "json"], "bt")
    };
    let ran = resume(&whole[..whole.len() - 9]);
    assert_eq!(ran.json()["status"], "needs-input");
    let warning = format!("cut off in line {} of its file", whole.lines().count());
    assert!(
        ran.stderr.contains(&warning) && !ran.stderr.contains("the robot"),
        "{ran:?}"
    );
    assert!(resume(&whole[..30]).stderr.contains("cannot be resumed"));
    assert!(
        resume("{\"version\":3}\n")
            .stderr
            .contains("from a newer robostep")
    );
}

#[test]
fn a_damaged_log_is_resumed_from_its_last_sound_line() {
    let sandbox = adder();
    let log = logs(&sandbox).remove(0);
    let whole = std::fs::read_to_string(&log).unwrap();
    std::fs::write(&log, whole.replace("[\"7\"]", "[\"6\"]")).unwrap();
    let args = ["console", "a.2fs", "--resume", "--format", "json"];
    let ran = sandbox.feed(&args, "continue");
    assert_eq!(ran.json()["variables"]["total"], 5);
    let warning = "damaged at line 3 of its file, so only the part before that is resumed";
    assert!(ran.stderr.contains(warning), "{ran:?}");
}

#[test]
fn an_older_run_does_not_stand_in_for_a_damaged_one_in_silence() {
    let sandbox = adder();
    let older = logs(&sandbox).remove(0);
    let whole = std::fs::read_to_string(&older).unwrap();
    std::fs::write(older.with_extension("2.jsonl"), whole.replace("= 0", "= 1")).unwrap();
    let file = std::fs::File::options().write(true).open(&older).unwrap();
    file.set_modified(SystemTime::now() - Duration::from_secs(60))
        .unwrap();
    let ran = sandbox.run(&["console", "a.2fs", "--resume"]);
    assert!(ran.stderr.contains("this is an older run"), "{ran:?}");
}

#[test]
fn a_log_that_has_lost_its_end_warns_that_the_robot_may_have_moved_further() {
    let sandbox = Sandbox::with(&[("a.2fs", TRIP)]);
    let args = ["a.2fs", "--robot", "robostep driver"];
    cut_off(&sandbox, &args, &["continue"]);
    let log = logs(&sandbox).remove(0);
    let whole = std::fs::read_to_string(&log).unwrap();
    std::fs::write(&log, &whole[..whole.find("\"mm\":900").unwrap()]).unwrap();
    let mut terminal = sandbox.open(&[&args[..], &["--resume"]].concat());
    terminal.sees("may have moved further").press("q");
    assert_eq!(terminal.exit_code(), 0);
}

/// Never change these files: they are what users have stored.
#[test]
fn a_log_of_every_version_is_resumed() {
    for log in [
        include_str!("recordings/v1-log.jsonl"),
        include_str!("recordings/v2-log.jsonl"),
    ] {
        let sandbox = adder();
        sandbox.write("a.2fs", TRIP);
        std::fs::write(logs(&sandbox).remove(0), log).unwrap();
        let ran = sandbox.feed(&["console", "a.2fs", "--resume", "--format", "json"], "bt");
        crate::support::assert_has(&ran.json(), json!({ "step": 3, "output": "1000.152\n" }));
        assert!(ran.stderr.contains("told `move 900`"), "{ran:?}");
        assert!(!ran.stderr.contains("only the part"), "{ran:?}");
    }
}

#[test]
fn two_robosteps_on_one_file_keep_their_own_runs() {
    let sandbox = Sandbox::with(&[("a.2fs", ADDER)]);
    let (mut one, mut two) = (
        sandbox.console_with(&["a.2fs"]),
        sandbox.console_with(&["a.2fs"]),
    );
    one.ok(&["input 1", "continue"]);
    two.expect(
        "resume",
        json!({ "message": "*resumed a copy*", "variables": { "total": 1 } }),
    );
    two.ok(&["input 20", "continue"]);
    one.ok(&["input 300", "continue"]);
    two.ok(&["quit"]);
    one.child.kill().unwrap();
    drop(one);
    sandbox
        .console_with(&["a.2fs", "--resume"])
        .expect("print total", json!({ "value": 301 }));
}

#[test]
fn old_logs_are_pruned_and_so_are_too_many() {
    let sandbox = adder();
    let old = logs(&sandbox).remove(0);
    let file = std::fs::File::options().write(true).open(&old).unwrap();
    file.set_modified(SystemTime::now() - Duration::from_secs(15 * 24 * 60 * 60))
        .unwrap();
    sandbox.write("b.2fs", ADDER);
    sandbox.console_with(&["b.2fs"]).ok(&["step"]);
    assert_eq!(logs(&sandbox).len(), 0);
    (0..70).for_each(|index| sandbox.write(&format!(".state/robostep/runs/{index}.jsonl"), ""));
    sandbox.console_with(&["b.2fs"]).ok(&["step"]);
    assert_eq!(logs(&sandbox).len(), 50);
}

#[test]
fn no_saved_neither_writes_nor_reads_one() {
    let sandbox = adder();
    let before = logs(&sandbox);
    let mut console = sandbox.console_with(&["a.2fs", "--no-saved", "--resume"]);
    console.expect("step", json!({ "step": 1 }));
    assert_eq!(logs(&sandbox), before);
}

#[test]
fn a_disk_that_is_full_or_cannot_be_written_gives_one_warning() {
    let script = format!(
        "step\nbreak 4\ninput 1\n{}",
        "input 22222222222222222222\nstep\n".repeat(30)
    );
    for limit in ["touch .state", "ulimit -f 2"] {
        let sandbox = Sandbox::with(&[("a.2fs", ADDER), ("script", &script)]);
        let ran = sandbox.shell(&format!("{limit}; robostep console a.2fs < script"));
        assert_eq!((ran.code, ran.stderr.lines().count()), (0, 1), "{ran:?}");
        assert!(ran.stderr.contains("this run cannot be resumed"), "{ran:?}");
    }
}

#[test]
fn a_request_that_was_on_its_way_is_not_lost_or_sent_again() {
    let sandbox = Sandbox::with(&[("a.2fs", TRIP)]);
    let mut console = sandbox.console_with(&["a.2fs", "--robot", &format!("{SPY} --speed 20")]);
    console.send("continue");
    assert!(eventually(|| sent(&sandbox).len() == 3));
    console.child.kill().unwrap();
    drop(console);

    sandbox.write("requests", "");

    // Without the driver it can be looked at, and is still there afterwards.
    let ran = sandbox.run(&["console", "a.2fs", "--resume"]);
    assert!(
        ran.stdout.contains("give --robot") && ran.stderr.contains("told `move 900`"),
        "{ran:?}"
    );

    let mut console = sandbox.console_with(&["a.2fs", "--resume", "--robot", SPY]);
    console.expect(
        "continue",
        json!({ "step": 3, "message": "*`confirm` lets it do `turn 2`*" }),
    );
    assert!(sent(&sandbox).is_empty());
    console.ok(&["confirm"]);
    console.expect(
        "continue",
        json!({ "status": "finished", "world": { "robot": { "heading": 3 } } }),
    );
    assert_eq!(sent(&sandbox), ["turn"]);
}

#[test]
fn a_robot_that_is_confirmed_in_the_past_is_placed_where_it_sets_off_from() {
    let sandbox = Sandbox::with(&[("a.2fs", "START Move(100); Move(20); Move(3); END")]);
    let driver = scripted(&["odometry"], "");
    cut_off(
        &sandbox,
        &["a.2fs", "--robot", "robostep driver"],
        &["step 2", "restart"],
    );
    let mut console = sandbox.console_with(&["a.2fs", "--resume", "--robot", &driver]);
    console.expect("confirm", json!({ "step": 0 }));
    console.expect("continue", json!({ "status": "finished" }));
    let log = sandbox.read("requests");
    let last: Vec<_> = log.lines().rev().skip(1).take(2).collect();
    assert!(
        last[0].contains(r#""mm":3"#) && last[1].contains(r#""place","pose":{"at":[1000,880]"#),
        "{log}"
    );
}

#[test]
fn a_simulated_run_is_not_resumed_on_a_real_robot() {
    let sandbox = adder();
    sandbox
        .console_with(&["a.2fs", "--robot", SPY])
        .refuses("resume", "had no real robot");
}

#[test]
fn the_screen_offers_it_after_a_hang_up() {
    let sandbox = Sandbox::with(&[("a.2fs", ADDER)]);
    let mut terminal = sandbox.open(&["a.2fs"]);
    terminal
        .press("c")
        .sees("n (int)")
        .press("41\r")
        .sees("total = 41");
    terminal.hang_up();
    terminal.exit_code();
    let mut terminal = sandbox.open(&["a.2fs"]);
    terminal
        .sees("cut off at step 7, a moment ago; press Enter")
        .press("\r")
        .sees("resumed the run")
        .sees("total = 41");
    terminal
        .press("1\rc")
        .sees("total = 42")
        .press("\x03")
        .press("q");
    assert_eq!((terminal.exit_code(), logs(&sandbox).len()), (0, 0));
}

#[test]
fn an_offer_that_is_passed_over_goes_with_the_next_quit() {
    let sandbox = adder();
    let mut terminal = sandbox.open(&["a.2fs"]);
    terminal
        .sees("press Enter")
        .press("s")
        .sees("total = 0  new")
        .no_longer_sees("press Enter")
        .press("q");
    assert_eq!((terminal.exit_code(), logs(&sandbox).len()), (0, 0));
}

#[test]
fn the_offer_outlasts_keys_that_only_look_around() {
    let sandbox = adder();
    let terminal = sandbox.open(&["a.2fs"]);
    terminal
        .sees("press Enter")
        .press("\t?")
        .no_longer_sees("press Enter");
    terminal
        .press("\x1b")
        .sees("press Enter")
        .press("\r")
        .sees("resumed the run");
}

fn cut_off_robot() -> Sandbox {
    let sandbox = Sandbox::with(&[("a.2fs", "START Move(1); Turn(2); END")]);
    cut_off(
        &sandbox,
        &["a.2fs", "--robot", "robostep driver"],
        &["step"],
    );
    sandbox
}

#[test]
fn at_the_offer_a_robot_moves_only_after_a_choice_and_a_confirmation() {
    for (choice, moves) in [("\r", &["turn"][..]), ("r", &["move", "turn"])] {
        let sandbox = cut_off_robot();
        let mut terminal = sandbox.open(&["a.2fs", "--robot", SPY]);
        terminal.sees("press Enter").press("q");
        terminal.exit_code();
        sandbox.write("requests", "");

        let terminal = sandbox.open(&["a.2fs", "--robot", SPY]);
        for keys in [
            "c",
            "s",
            "n",
            " ",
            "x",
            "Y",
            "\t",
            "\x1b",
            "\x1b",
            "]",
            ":until 1\r",
        ] {
            assert!(
                terminal.press(keys).settle().text().contains("press Enter"),
                "{keys:?}"
            );
        }
        terminal
            .press(choice)
            .no_longer_sees("press Enter")
            .sees("`confirm`");
        terminal.press("c").sees("may be somewhere else");
        assert!(sent(&sandbox).is_empty());
        terminal
            .press("Y")
            .sees("confirmed")
            .press("c")
            .sees("finished");
        assert!(
            eventually(|| sent(&sandbox) == moves),
            "{:?}",
            sent(&sandbox)
        );
    }
}

#[test]
fn so_it_does_in_the_console_and_a_run_that_is_declined_is_not_offered_again() {
    let sandbox = cut_off_robot();
    let mut console = sandbox.console_with(&["a.2fs", "--robot", SPY]);
    for command in ["c", "step", "confirm"] {
        console.refuses(command, "`resume` goes on");
    }
    console.ok(&["restart"]);
    console.expect("c", json!({ "step": 0, "message": "*`confirm`*" }));
    assert!(sent(&sandbox).is_empty() && logs(&sandbox).len() == 1);
    console.ok(&["confirm"]);
    console.expect("c", json!({ "status": "finished" }));
    drop(console);
    assert!(logs(&sandbox).is_empty());
}

#[test]
fn a_robot_whose_run_cannot_be_resumed_waits_for_a_confirmation() {
    let sandbox = cut_off_robot();
    std::fs::write(&logs(&sandbox)[0], "{").unwrap();
    sandbox
        .console_with(&["a.2fs", "--resume", "--robot", SPY])
        .expect("c", json!({ "step": 0, "message": "*`confirm`*" }));
}

#[test]
fn a_hang_up_keeps_how_far_the_robot_came() {
    let sandbox = Sandbox::with(&[("a.2fs", TRIP)]);
    let mut terminal = sandbox.open(&["a.2fs", "--robot", &format!("{SPY} --speed 20")]);
    terminal.sees("REAL ROBOT").press("c");
    assert!(eventually(|| sent(&sandbox).len() == 3));
    terminal.hang_up();
    terminal.exit_code();
    let mut console = sandbox.console_with(&["a.2fs", "--resume", "--robot", "robostep driver"]);
    console.expect("confirm", json!({ "step": 2, "line": 4 }));
    let end = console.expect("continue", json!({ "status": "finished" }));
    assert!(
        (end["world"]["robot"]["at"][1].as_f64().unwrap() - 100.137).abs() < 0.01,
        "{end}"
    );
}

#[test]
fn the_console_tells_of_it_and_leaves_it() {
    let sandbox = adder();
    let ran = sandbox.feed(&["console", "a.2fs"], "step");
    assert!(
        ran.stderr
            .contains("cut off at step 10, a moment ago; the command `resume`"),
        "{ran:?}"
    );
    assert_eq!(logs(&sandbox).len(), 1);
}

#[test]
fn breakpoints_keep_their_ids_their_hits_and_their_calls() {
    let source = "START\nvoid go(int k) <<\nMove(k);\n>>\ngo(1);\ngo(2);\nEND";
    let sandbox = Sandbox::with(&[("a.2fs", source)]);
    cut_off(
        &sandbox,
        &["a.2fs"],
        &[
            "break 6",
            "break 3",
            "continue",
            "delete 1",
            "disable 2",
            "watch k",
        ],
    );
    let mut console = sandbox.console_with(&["a.2fs", "--resume"]);
    console.expect(
        "continue",
        json!({ "status": "finished", "breakpoints": [{ "id": 2, "hits": 1 }, { "id": 3 }] }),
    );
}

#[test]
fn a_log_that_has_fallen_behind_is_not_left_to_be_resumed() {
    let script = "input 1111111111\n".repeat(40);
    let sandbox = Sandbox::with(&[("a.2fs", ADDER)]);
    let mut console = sandbox
        .command("sh", &["-c", "ulimit -f 2; exec robostep console a.2fs"])
        .spawn()
        .unwrap();
    console
        .stdin
        .as_mut()
        .unwrap()
        .write_all(script.as_bytes())
        .unwrap();
    let warning = BufReader::new(console.stderr.take().unwrap())
        .lines()
        .next();
    console.kill().unwrap();
    console.wait().unwrap();
    assert!(warning.unwrap().unwrap().contains("cannot be resumed") && logs(&sandbox).is_empty());
}

#[test]
fn a_driver_that_does_not_start_does_not_cost_the_run() {
    let sandbox = Sandbox::with(&[("a.2fs", TRIP)]);
    cut_off(
        &sandbox,
        &["a.2fs", "--robot", "robostep driver"],
        &["step 2"],
    );
    for option in ["--resume", "--ascii"] {
        let mut terminal = sandbox.open(&["a.2fs", option, "--robot", "exit 127"]);
        terminal.sees("LINK LOST").press("q");
        terminal.exit_code();
    }
    sandbox
        .console_with(&["a.2fs", "--resume", "--robot", "robostep driver"])
        .expect("confirm", json!({ "step": 2 }));
}

#[test]
fn a_signal_in_mid_move_raises_no_false_alarm_and_counts_nothing_that_was_not_sent() {
    for _ in 0..8 {
        let sandbox = Sandbox::with(&[("a.2fs", TRIP)]);
        let mut console =
            sandbox.console_with(&["a.2fs", "--robot", &format!("{SPY} --speed 200")]);
        console.send("continue");
        assert!(eventually(|| sent(&sandbox).len() == 3));
        std::thread::sleep(Duration::from_millis(50));
        signal("TERM", console.child.id());
        assert_eq!(
            std::io::read_to_string(console.child.stderr.take().unwrap()).unwrap(),
            ""
        );
        // If the process ended before it had the driver's last answer, the whole move is in doubt.
        let ran = sandbox.run(&["console", "a.2fs", "--resume"]);
        assert!(
            ran.stderr.is_empty() || ran.stderr.contains("`move 900`"),
            "{ran:?}"
        );
    }
}
