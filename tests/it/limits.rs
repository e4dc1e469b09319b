//! Past a limit there is a clear refusal or a fault, and never an abort.

use crate::support::{Sandbox, assert_has, json};

#[track_caller]
fn check(name: &str, source: &str, status: &str, saying: &str) {
    let ran = Sandbox::with(&[(name, source)]).run_capped(&format!("run {name} --format json"));
    assert_has(
        &json!({ "status": ran.json()["status"], "message": ran.json()["message"] }),
        json!({ "status": status, "message": format!("*{saying}*") }),
    );
}

#[test]
fn deep_nesting() {
    let many = |text: &str| text.repeat(100_000);
    check(
        "a.cloud",
        &format!("begin print({}", many("(")),
        "invalid",
        "nested more than 200",
    );
    check(
        "a.cloud",
        &format!("begin int a; {} 1; end", many("a = ")),
        "invalid",
        "nested more than 200",
    );
    check(
        "a.2ez",
        &format!("beginEZ {}", many("if (true) ")),
        "invalid",
        "nested more than 200",
    );
    check(
        "a.2ez",
        &format!("beginEZ int a = {} 2. endEZ", many("2 ^ ")),
        "invalid",
        "nested more than 200",
    );
    check(
        "a.mars",
        &format!("START_GAME write {} 1", many("not ")),
        "invalid",
        "nested more than 200",
    );
    check("a.grid", &many("{"), "invalid", "nested more than 200");
    check(
        "a.cloud",
        &format!("void f() print({} endfunc begin end", many("(")),
        "invalid",
        "nested more than 200",
    );
    check(
        "a.grid",
        &format!("{{ while {}", many("not: ")),
        "invalid",
        "nested more than 200",
    );
    check(
        "a.grid",
        &format!("{{ {}", many("repeat 1 times ")),
        "invalid",
        "nested more than 200",
    );
}

#[test]
fn long_chains() {
    let sum = |terms: usize| format!("begin print({}); end", vec!["1"; terms].join(" + "));
    check(
        "a.cloud",
        &sum(100_000),
        "invalid",
        "more than 1000 operators",
    );
    assert_eq!(
        Sandbox::with(&[("a.cloud", &sum(1000))])
            .run_capped("run a.cloud")
            .stdout,
        "1000\n"
    );
    let arms = format!(
        "begin if (False) {} else print(1); endif end",
        "elif (False) ".repeat(5000)
    );
    assert_eq!(
        Sandbox::with(&[("a.cloud", &arms)])
            .run_capped("run a.cloud")
            .stdout,
        "1\n"
    );
}

#[test]
fn too_many_variables() {
    let names: Vec<_> = (0..60_000).map(|index| format!("v{index} = 0")).collect();
    check(
        "a.cloud",
        &format!("begin int {}; end", names.join(", ")),
        "invalid",
        "more than 50000 values",
    );
}

#[test]
fn strings_that_grow_for_ever() {
    check(
        "a.cloud",
        "begin string s = \"x\"; while (True) s += s; endwhile end",
        "fault",
        "longer than 16 MiB",
    );
    let hoarder = "void f(string s) f(s + \"x\"); endfunc begin string s = \"x\"; for (int i = 0; i < 20; i += 1) s += s; endfor f(s); end";
    check("a.cloud", hoarder, "fault", "more than 128 MiB together");
}

#[test]
fn worlds_that_fill_up() {
    check(
        "a.mars",
        "START_GAME while (1) [ CREATE_MAP(1) ] END_GAME",
        "fault",
        "at most 10000 maps",
    );
    let scribbler = format!(
        "begin while (True) print_to_file(\"f\", \"{}\"); endwhile end",
        "x".repeat(500)
    );
    check("a.cloud", &scribbler, "fault", "storage is full");
}

#[test]
fn only_the_start_and_the_end_of_long_output_are_kept() {
    let source = format!(
        "begin for (int i = 0; i < 20000; i += 1) print(i, \"{}\"); endfor end",
        " ".repeat(500)
    );
    let sandbox = Sandbox::with(&[("a.cloud", &source)]);
    let output = sandbox.run_capped("run a.cloud --format json").json()["output"]
        .as_str()
        .unwrap()
        .to_owned();
    assert!(
        output.starts_with("0 ")
            && output.trim_end().ends_with("19999")
            && output.contains("bytes of output are not kept]")
    );
    assert_eq!(
        sandbox.run_capped("run a.cloud").stdout.lines().count(),
        20_000
    );
}

#[test]
fn a_huge_board_or_file_is_refused() {
    let sandbox = Sandbox::with(&[
        ("a.grid", "{ nop() }"),
        ("world.toml", "kind = \"grid\"\nsize = 1000000000"),
        ("big.grid", &" ".repeat(5 << 20)),
    ]);
    sandbox
        .run_capped("run a.grid")
        .is_refused("`size` must be a whole number from 1 to 1000");
    sandbox
        .run_capped("check big.grid")
        .is_refused("larger than 4 MiB");
    sandbox.write(
        "world.toml",
        format!("kind = \"grid\"\nchips = {}", "[".repeat(100_000)),
    );
    sandbox.run_capped("run a.grid").is_refused("world.toml:2");
}

#[test]
fn thousands_of_errors_print_the_first_and_a_count() {
    let sandbox = Sandbox::with(&[("a.grid", &"{ turn(north) }\n".repeat(5000))]);
    assert!(
        sandbox
            .run_capped("check a.grid")
            .stdout
            .ends_with("... and 4900 more problems not shown\na.grid: no (grid, 5000 errors)\n")
    );
    assert_has(
        &sandbox.run_capped("check a.grid --format json").json(),
        json!({ "omitted": 4900 }),
    );
}

#[cfg(unix)]
#[test]
fn special_files_do_not_hang() {
    let sandbox = Sandbox::with(&[("class/a.grid", "{ nop() }")]);
    assert_eq!(
        sandbox
            .shell("mkfifo class/pipe.grid && ln -s loop.grid loop.grid && ln -s . class/again")
            .code,
        0
    );
    sandbox
        .run(&["run", "class/pipe.grid"])
        .is_refused("not an ordinary file");
    sandbox
        .run(&["run", "/dev/zero"])
        .is_refused("not an ordinary file");
    sandbox
        .run(&["run", "loop.grid"])
        .is_refused("symbolic links");
    assert!(
        sandbox
            .run(&["grade", "class"])
            .stdout
            .contains("1 of 1 program passed")
    );
}

#[cfg(unix)]
#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let sandbox = Sandbox::with(&[(
        "a.cloud",
        "begin int n = 0; while (True) print(n += 1); endwhile end",
    )]);
    let ran = sandbox.shell("robostep run a.cloud | head -n 2");
    assert_eq!((ran.stdout.as_str(), ran.stderr.as_str()), ("1\n2\n", ""));
}

#[test]
fn nesting_is_allowed_up_to_the_stated_depth() {
    let is_valid = |depth| {
        let program = format!("{}walk(0){}", "{".repeat(depth), "}".repeat(depth));
        Sandbox::with(&[("a.grid", &program)])
            .run(&["check", "a.grid"])
            .code
            == 0
    };
    assert!(is_valid(200) && !is_valid(203));
}

#[cfg(unix)]
#[test]
fn a_world_that_is_a_broken_link_is_not_passed_over() {
    let sandbox = Sandbox::with(&[("a.grid", "{ nop() }")]);
    std::os::unix::fs::symlink("a.world.toml", sandbox.path("a.world.toml")).unwrap();
    let ran = sandbox.run(&["run", "a.grid"]);
    assert!(
        ran.code == 2 && ran.stderr.contains("a.world.toml"),
        "{}",
        ran.stderr
    );
}

#[cfg(unix)]
#[test]
fn input_without_end_is_cut_off_by_name() {
    let sandbox = Sandbox::with(&[("a.2fs", "START int x; while (1) << ask x; >> END")]);
    let ran = sandbox.shell("yes 1 | robostep run a.2fs");
    assert!(
        ran.code == 2 && ran.stderr.contains("at most 1000000 lines"),
        "{}",
        ran.stderr
    );
}
