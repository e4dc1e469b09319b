//! A run as one file.

mod damage;
#[cfg(unix)]
mod robots;

use crate::support::{Sandbox, assert_has, json};

const ADDER: &str = "START\nint total = 0;\nfor (int i = 0; i < 3; i = i + 1) <<\nint n;\nask n;\ntotal = total + n;\nMove(n);\n>>\nprint total;\nEND";

/// Another computer, which has the recording and nothing else.
fn elsewhere(home: &Sandbox, name: &str) -> Sandbox {
    Sandbox::with(&[("run.robostep", &home.read(name))])
}

/// A recording from the middle of a run, with input, a change and a breakpoint in it.
fn midway() -> Sandbox {
    let home = Sandbox::with(&[
        ("a.2fs", ADDER),
        (
            "world.toml",
            "# Ours.\nkind = 'arena'\nrobot.at = [100, 900]",
        ),
    ]);
    let mut console = home.console_with(&["a.2fs"]);
    console.ok(&[
        "input 10",
        "input 20",
        "input 30",
        "break 7",
        "continue",
        "set total = 100",
        "continue",
    ]);
    console.expect(
        "save sent",
        json!({ "message": "saved this run, at step 12, as sent.robostep" }),
    );
    elsewhere(&home, "sent.robostep")
}

fn files_in(sandbox: &Sandbox) -> Vec<String> {
    let root = sandbox.path("");
    let files = walkdir::WalkDir::new(&root)
        .sort_by_file_name()
        .into_iter()
        .flatten()
        .filter(|it| !it.file_type().is_dir());
    files
        .map(|it| {
            it.path()
                .strip_prefix(&root)
                .unwrap()
                .to_string_lossy()
                .replace('\\', "/")
        })
        .collect()
}

/// `run` says the same of a program and of its recording.
#[track_caller]
fn assert_replays(home: &Sandbox, args: &[&str], stdin: &str) {
    let original = home.feed(
        &[&["run", "--format", "json", "--record", "r"], args].concat(),
        stdin,
    );
    let replayed = elsewhere(home, "r.robostep").run(&["run", "run.robostep", "--format", "json"]);
    assert_eq!(
        (replayed.json(), replayed.code, &*replayed.stderr),
        (original.json(), original.code, ""),
        "{args:?}"
    );
}

#[test]
fn it_opens_at_its_step_and_touches_no_other_file() {
    let away = midway();
    away.write("world.toml", "not a world");
    away.write("a.2fs", "not a program");
    let mut console = away.console_with(&["run.robostep"]);
    console.expect(
        "print total",
        json!({ "step": 12, "value": 120, "breakpoints": [{ "id": 1, "line": 7, "hits": 2 }] }),
    );
    console.expect("reverse-continue", json!({ "variables": { "total": 100 } }));
    console.expect(
        "continue 3",
        json!({ "output": "150\n", "world": { "robot": { "at": [100, 840] } } }),
    );
    for command in ["reload", "fix", "world world.toml"] {
        console.refuses(command, "`extract DIR`");
    }
    assert_eq!(files_in(&away), ["a.2fs", "run.robostep", "world.toml"]);
    assert_eq!(away.run(&["run", "run.robostep"]).stdout, "150\n");
}

#[test]
fn every_sample_replays() {
    let home = Sandbox::with_samples();
    for path in crate::samples::listed() {
        assert_replays(&home, &[&path], "");
    }
}

#[test]
fn a_flight_whose_readings_have_no_time_replays() {
    let home = Sandbox::with(&[
        ("a.cloud", "begin print(get_altitude()); end"),
        ("a.world.toml", "kind = \"drone\"\nflight = \"log.csv\""),
        ("log.csv", "t,altitude\n,19\n2,\n"),
    ]);
    assert_replays(&home, &["a.cloud"], "");
}

#[test]
fn every_way_of_ending_replays() {
    let home = Sandbox::with(&[
        ("add.2fs", ADDER),
        ("endless.2fs", "START while (1) << print 1; >> END"),
        (
            "count.2fs",
            "START int i = 0; while (1) << i = i + 1; >> END",
        ),
        ("crash.2fs", "START Move(1); Move(5000); END"),
        ("broken.2fs", "START Move(x); END"),
    ]);
    for stdin in ["1\n2\n3\n", "1\n", "1\nmany\n"] {
        assert_replays(&home, &["add.2fs"], stdin);
    }
    for file in ["endless.2fs", "count.2fs", "crash.2fs", "broken.2fs"] {
        assert_replays(&home, &[file, "--max-steps", "5000"], "");
    }
    let printed = home.run(&["run", "endless.2fs", "--record", "r"]).stdout;
    assert_eq!(home.run(&["run", "r.robostep"]).stdout, printed);
}

#[test]
fn it_holds_what_the_command_line_changed() {
    let home = Sandbox::with(&[
        ("add.txt", ADDER),
        ("numbers", "5\n6\n7"),
        (
            "random.toml",
            "kind = 'arena'\ninput = [1, 2, 3]\nrandom = { objects = 3, robot = true }",
        ),
        (
            "reader.cloud",
            "begin string line = scan_from_file(\"notes.txt\"); print(line); end",
        ),
        ("disk/notes.txt", "from the disk\n"),
    ]);
    assert_replays(
        &home,
        &["add.txt", "--input", "numbers", "--lang", "2fsharp"],
        "",
    );
    assert_replays(
        &home,
        &["add.txt", "--world", "random.toml", "--seed", "7"],
        "",
    );
    assert_replays(&home, &["reader.cloud", "--files", "disk"], "");
    assert_eq!(home.run(&["run", "r.robostep"]).stdout, "from the disk\n");
    let drawn = home.json(&[
        "run",
        "add.txt",
        "--world",
        "random.toml",
        "--seed",
        "18446744073709551615",
        "--record",
        "r",
    ]);
    assert_eq!(home.json(&["run", "r.robostep"])["world"], drawn["world"]);
}

#[test]
fn the_files_that_a_world_names_come_along_from_any_folder() {
    let home = Sandbox::with(&[
        ("work/a.2fs", "START Move(1); END"),
        ("one/a.2fs", "START Move(2); END"),
        ("two/A.2fs", "START Move(3); END"),
        (
            "work/world.toml",
            "kind = 'arena'\nrobots = [{ id = 3, program = '../one/a.2fs' }, { id = 2, program = '../two/A.2fs' }, { id = 4, program = 'a.2fs' }]",
        ),
        (
            "fly.cloud",
            "begin print(get_altitude()); print(get_altitude()); end",
        ),
        (
            "logs/tello.csv",
            "stamp;secret;tof\n5000;52,1;100\n7000;52,2;900\n",
        ),
        (
            "fly.world.toml",
            "kind = 'drone'\nflight = 'logs/tello.csv'\ncolumns = { t = { name = 'stamp', unit = 'ms' }, altitude = { name = 'tof', unit = 'cm' } }",
        ),
    ]);
    for program in ["work/a.2fs", "fly.cloud"] {
        assert_replays(&home, &[program], "");
        let away = elsewhere(&home, "r.robostep");
        away.console_with(&["run.robostep"]).ok(&["extract out"]);
        let extracted = format!("out/{}", program.trim_start_matches("work/"));
        assert_eq!(
            away.json(&["run", &extracted]),
            home.json(&["run", program])
        );
    }
    assert!(!home.read("r.robostep").contains("secret"));
}

#[test]
fn it_holds_the_text_that_ran_and_not_a_later_one() {
    let home = Sandbox::with(&[
        ("a.2fs", "START Move(5); END"),
        ("world.toml", "kind = 'arena'\nrobot.at = [9, 9]"),
    ]);
    let mut console = home.console_with(&["a.2fs"]);
    console.ok(&["step"]);
    home.write("a.2fs", "START END");
    std::fs::remove_file(home.path("world.toml")).unwrap();
    console.expect("save", json!({ "message": "*as a.robostep*" }));
    console.expect("save", json!({ "message": "*as a-2.robostep*" }));
    console.expect("save a.2fs", json!({ "message": "*as a.2fs.robostep*" }));
    console.refuses("save a.2fs/inside", "not saved");
    assert_has(
        &home.json(&["run", "a.robostep"]),
        json!({ "world": { "robot": { "at": [9, 4] } } }),
    );
}

#[test]
fn a_fix_is_tried_against_the_recorded_run() {
    let away = midway();
    let mut console = away.console_with(&["run.robostep"]);
    away.write("taken/a.2fs", "mine");
    console.refuses("extract taken", "is not written over");
    console.expect(
        "extract out",
        json!({ "step": 12, "message": "*wrote a.2fs and a.world.toml to out*" }),
    );
    assert_eq!(
        files_in(&away)
            .iter()
            .filter(|it| it.starts_with("taken"))
            .count(),
        1
    );
    assert!(away.read("out/a.world.toml").starts_with("# Ours."));
    away.write(
        "out/a.2fs",
        away.read("out/a.2fs").replace("total + n", "total + 2 * n"),
    );
    console.expect(
        "reload",
        json!({ "step": 12, "variables": { "total": 140 } }),
    );
    console.refuses("extract again", "has its files already");
}

#[test]
fn a_run_that_waits_inside_a_step_opens_there() {
    let source = "int ask() int n = one() + scan(); return n; endfunc\nint one() return 1; endfunc\nbegin print(ask()); end";
    let home = Sandbox::with(&[("a.cloud", source)]);
    let mut console = home.console_with(&["a.cloud"]);
    for (index, command) in ["continue", "input 4", "step", "up", "continue"]
        .into_iter()
        .enumerate()
    {
        console.ok(&[command, &format!("save {index}")]);
        let mut opened = home.console_with(&[&format!("{index}.robostep")]);
        assert_eq!(
            opened.expect("bt", json!({})),
            console.expect("bt", json!({})),
            "{command}"
        );
    }
}

#[test]
fn options_that_would_make_it_another_run_are_refused() {
    let away = midway();
    for option in [
        ["--robot", "touch started"],
        ["--world", "w.toml"],
        ["--input", "lines"],
        ["--seed", "1"],
        ["--files", "."],
    ] {
        away.run(&[&["run", "run.robostep"], &option[..]].concat())
            .is_refused("cannot be used with a recording");
    }
    away.run(&["console", "run.robostep", "--robot", "touch started"])
        .is_refused("--robot cannot be used");
    away.run(&["check", "run.robostep"])
        .is_refused("this is a recording, not a program");
    assert_eq!(files_in(&away), ["run.robostep"]);
    away.write("mail.txt", away.read("run.robostep"));
    away.run(&["run", "mail.txt"])
        .is_refused("end its name with .robostep");
}

#[test]
fn a_name_that_cannot_be_written_is_refused_before_the_run() {
    let home = Sandbox::with(&[("a.2fs", "START print 1; END")]);
    let ran = home.run(&["run", "a.2fs", "--record", "a.2fs/r"]);
    assert_eq!((ran.code, &*ran.stdout), (2, ""));
}

/// Never change these files: they are what users have stored.
#[test]
fn recordings_of_every_version_open_whole() {
    let opened = |text: &str| {
        let ran = Sandbox::with(&[("old.robostep", text)]).feed(
            &["console", "old.robostep", "--format", "json"],
            "bt\ndelete\ncontinue",
        );
        assert_eq!(ran.stderr, "");
        ran.json_lines()
    };
    let robot = opened(include_str!("v1-robot.robostep"));
    assert_has(
        &robot[0],
        json!({ "measured": true, "breakpoints": [{ "line": 7 }, { "id": 3 }] }),
    );
    assert_has(&robot[2], json!({ "message": "*the recording ends here*" }));
    assert_eq!(opened(include_str!("v2-robot.robostep")), robot);
    let team = opened(include_str!("v1-team.robostep"));
    assert_has(&team[0], json!({ "robot": 2 }));
    assert_has(&team[2], json!({ "status": "finished", "goal": true }));
    assert_eq!(opened(include_str!("v2-team.robostep")), team);
    let grid = opened(include_str!("v1-grid.robostep"));
    assert_has(
        &grid[0],
        json!({ "seed": 9, "frame": { "function": "main" } }),
    );
    assert_has(
        &opened(include_str!("v1-drone.robostep"))[2],
        json!({ "output": "1\n5zFalseé5\n" }),
    );
    assert_has(
        &opened(include_str!("v1-dungeon.robostep"))[0],
        json!({ "variables": { "second": "room#1" } }),
    );
}
