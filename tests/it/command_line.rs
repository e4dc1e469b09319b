//! Exit codes, streams and the smaller commands.

use crate::support::{Sandbox, assert_has, json};

#[test]
fn an_unusable_call_gets_one_message_and_exit_2() {
    let sandbox = Sandbox::with(&[
        ("a.grid", "{ nop() }"),
        ("a.mars", "START_GAME END_GAME"),
        ("empty/.keep", ""),
    ]);
    let calls: [(&[&str], &str); 10] = [
        (&["gone.grid"], "gone.grid: there is no such file"),
        (&["run", "gone.grid"], "gone.grid: there is no such file"),
        (&["console", "empty"], "this is a folder"),
        (&["a.grid"], "the screen needs a terminal"),
        (&["run", "a.grid", "--input", "gone.txt"], "gone.txt"),
        (&["run", "a.grid", "--format", "csv"], "only for `grade`"),
        (
            &["run", "a.grid", "--files", "empty"],
            "only the drone has files",
        ),
        (&["run", "a.mars", "--robot", "true"], "no real robot"),
        (&["grade", "empty"], "no program in this folder"),
        (&["grade", "a.grid"], "not a folder"),
    ];
    for (args, saying) in calls {
        sandbox.run(args).is_refused(saying);
    }
}

#[test]
fn check_answers_for_each_file_and_exits_with_the_worst() {
    let sandbox = Sandbox::with(&[
        ("yes.grid", "{ nop() }"),
        ("warn.grid", "nop()"),
        ("no.grid", "{ fly() }"),
    ]);
    assert_eq!(sandbox.run(&["check", "yes.grid", "warn.grid"]).code, 0);
    assert_eq!(
        sandbox
            .run(&["check", "yes.grid", "warn.grid", "--strict"])
            .code,
        1
    );
    let ran = sandbox.run(&[
        "check",
        "no.grid",
        "gone.grid",
        "yes.grid",
        "--format",
        "json",
    ]);
    assert_eq!(ran.code, 2);
    assert_has(
        &ran.json_lines().into(),
        json!([{ "valid": false, "language": "grid" }, { "language": null }, { "path": "yes.grid", "valid": true }]),
    );
}

#[test]
fn run_keeps_the_output_apart_from_the_outcome() {
    let sandbox = Sandbox::with(&[
        ("a.2fs", "START print 1; END"),
        (
            "a.grid",
            "{ walk(2, east); drop(2); letGo(3); walk(1, south);\n  walk(9) }",
        ),
    ]);
    let ran = sandbox.run(&["run", "a.2fs"]);
    assert_eq!((ran.code, ran.stdout.as_str()), (0, "1\n"));
    assert!(ran.stderr.ends_with("finished after 1 step\n"));
    let ran = sandbox.run(&["run", "a.grid"]);
    assert_eq!((ran.code, ran.stdout.as_str()), (1, ""));
    expect_test::expect![[r#"
                    ┌─1──2──3──4──5──6──7──8─┐
                   1│ ────→─○3 ·  ·  ·  ·  · │
                   2│ ·  ·  ▼  ·  ·  ·  ·  · │
                   3│ ·  · [·] ·  ·  ·  ·  · │
                   4│ ·  · [·] ·  ·  ·  ·  · │
                   5│ ·  · [·] ·  ·  ·  ·  · │
                   6│ ·  · [·] ·  ·  ·  ·  · │
                   7│ ·  · [◆] ·  ·  ·  ·  · │
                   8│ ·  · [◆] ·  ·  ·  ·  · │
                    └───────✗────────────────┘
        ▼ robot  ◆ chip  ○ balloon  → walk  ✗ in the way
        at (3,2) · facing south · chips 62 · balloons 97 · free ahead 6
        free left 5 · free right 2 · free behind 1
        error: fault at step 4: cannot walk 9 south from (3,2): (3,9) is off the 8 by 8 board
         --> a.grid:2:3
          |
        2 |   walk(9) }
          |   ^^^^^^^
    "#]]
    .assert_eq(&ran.stderr);
}

#[test]
fn the_step_limit_is_exact_across_input() {
    let sandbox = Sandbox::with(&[("a.cloud", "begin int a; scan(a); scan(a); a = 3; end")]);
    let run = |limit| {
        sandbox
            .feed(
                &["run", "a.cloud", "--format", "json", "--max-steps", limit],
                "1\n2\n",
            )
            .json()
    };
    assert_has(
        &run("3"),
        json!({ "status": "step-limit", "step": 3, "variables": { "a": 2 } }),
    );
    assert_has(&run("4"), json!({ "status": "finished" }));
}

#[test]
fn escape_sequences_are_shown_and_never_sent() {
    let name = if cfg!(unix) {
        "e\x1b[31m.cloud"
    } else {
        "e.cloud"
    };
    let sandbox = Sandbox::with(&[(
        name,
        "begin print(\"\x1b]0;x\x07\u{9b}2J\"); print(1 / 0); end \x1b[2J \u{9b}",
    )]);
    for args in [
        &["run", name][..],
        &["check", name],
        &["console", name],
        &["grade", "."],
        &["run", name, "--format", "json"],
    ] {
        let ran = sandbox.feed(args, "continue\n");
        let all = ran.stdout + &ran.stderr;
        assert!(
            !all.contains(['\x1b', '\x07', '\u{9b}']),
            "{args:?}: {all:?}"
        );
    }
    assert_eq!(sandbox.run(&["run", name]).stdout, "␛]0;x␇¿2J\n");
    assert_has(
        &sandbox.json(&["run", name]),
        json!({ "output": "\x1b]0;x\x07\u{9b}2J\n" }),
    );
}

#[test]
fn files_are_loaded_from_a_folder_and_saved_to_it() {
    let program = "begin int n = scan_from_file(\"in.txt\"); print_to_file(\"in.txt\", n + 1); print_to_file(\"sub/out.txt\", n * 2); end";
    let sandbox = Sandbox::with(&[("a.cloud", program), ("data/in.txt", "21")]);
    assert_eq!(sandbox.run(&["run", "a.cloud", "--files", "data"]).code, 0);
    assert_eq!(
        (
            sandbox.read("data/in.txt"),
            sandbox.read("data/sub/out.txt")
        ),
        ("21\n22\n".into(), "42\n".into())
    );

    sandbox.write("a.cloud", "begin print_to_file(\"photo.png\", 1); end");
    sandbox.write("data/photo.png", "GIF89a");
    sandbox
        .run(&["run", "a.cloud", "--files", "data"])
        .is_refused("not written over");
    assert_eq!(sandbox.read("data/photo.png"), "GIF89a");
}

#[cfg(unix)]
#[test]
fn a_link_does_not_lead_a_program_out_of_its_folder() {
    let sandbox = Sandbox::with(&[
        ("a.cloud", "begin print_to_file(\"up/stolen.txt\", 1); end"),
        ("data/.keep", ""),
    ]);
    std::os::unix::fs::symlink("..", sandbox.path("data/up")).unwrap();
    assert_has(
        &sandbox.json(&["run", "a.cloud", "--files", "data"]),
        json!({ "status": "fault", "message": "*is a link*" }),
    );
    assert!(!sandbox.path("stolen.txt").exists());
}

#[test]
fn completions_and_the_man_page_come_from_the_binary() {
    let sandbox = Sandbox::new();
    for shell in ["bash", "zsh", "fish"] {
        assert!(
            sandbox
                .run(&["completions", shell])
                .stdout
                .contains("max-steps")
        );
    }
    assert!(sandbox.run(&["man"]).stdout.contains(".TH robostep 1"));
}

#[test]
fn every_man_page_that_is_cited_is_written() {
    let sandbox = Sandbox::with(&[("file", "")]);
    assert_eq!(sandbox.run(&["man", "new/pages"]).code, 0);
    let main = sandbox.read("new/pages/robostep.1").replace("\\-", "-");
    let cited: Vec<_> = main
        .lines()
        .filter_map(|it| it.strip_suffix("(1)"))
        .collect();
    assert!(cited.contains(&"robostep-grade"), "{cited:?}");
    for name in cited {
        let page = sandbox.read(&format!("new/pages/{name}.1"));
        assert!(page.contains(&format!(".TH {name} 1")), "{name}");
    }
    let run = sandbox.read("new/pages/robostep-run.1");
    assert!(run.contains("robot") && !run.contains("theme"));
    sandbox.run(&["man", "file"]).is_refused("file");
}

#[test]
fn a_commands_help_lists_only_its_own_options() {
    let sandbox = Sandbox::with(&[("a.grid", "{ nop() }")]);
    let help = |command| sandbox.run(&[command, "--help"]).stdout;
    assert!(help("run").contains("--robot") && !help("run").contains("--theme"));
    assert!(help("check").contains("--strict") && !help("check").contains("--robot"));
    assert_eq!(
        sandbox
            .run(&["--ascii", "check", "a.grid", "--theme", "dark"])
            .code,
        0
    );
}

#[test]
fn installing_from_git_finds_one_package() {
    let is_searched = |entry: &walkdir::DirEntry| {
        entry.depth() == 0
            || entry
                .file_name()
                .to_str()
                .is_some_and(|name| !name.starts_with('.') && name != "target")
    };
    let entries = walkdir::WalkDir::new(env!("CARGO_MANIFEST_DIR"))
        .into_iter()
        .filter_entry(is_searched);
    assert_eq!(
        entries
            .flatten()
            .filter(|entry| entry.file_name() == "Cargo.toml")
            .count(),
        1
    );
}

#[test]
fn an_option_that_has_no_effect_is_warned_of() {
    let sandbox = Sandbox::with(&[("a.grid", "{ nop() }")]);
    let cases: [(&[&str], &str); 5] = [
        (
            &["check", "a.grid", "--world", "nope.toml"],
            "--world has no effect on `check`",
        ),
        (
            &["--break", "1", "run", "a.grid"],
            "--break has no effect on `run`",
        ),
        (
            &["console", "a.grid", "--theme", "dark"],
            "--theme has no effect on `console`",
        ),
        (
            &["run", "a.grid", "--robot-timeout", "3"],
            "--robot-timeout has no effect without --robot",
        ),
        (
            &["run", "a.grid", "--ascii", "--format", "json"],
            "--ascii has no effect on JSON",
        ),
    ];
    for (args, warning) in cases {
        let ran = sandbox.run(args);
        assert_eq!(
            (ran.code, ran.stderr.lines().next()),
            (0, Some(&*format!("robostep: warning: {warning}")))
        );
    }
    assert_eq!(
        sandbox
            .run(&["check", "a.grid", "--lang", "grid", "--strict"])
            .stderr,
        ""
    );
    #[cfg(unix)]
    sandbox
        .open(&["a.grid", "--format", "json"])
        .sees("--format has no effect on the screen");
}
