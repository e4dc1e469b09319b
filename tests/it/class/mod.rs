//! Grading a folder.

mod downloads;
mod explore;
mod worlds;
mod zips;

use crate::support::{Sandbox, assert_has, json};

const EAST: &str = "kind = \"grid\"\n[goal]\nrobot.at = [8, 1]";
const SOLUTION: &str = "{ while can(walk(1, east)) { walk(1, east) } }";

#[test]
fn the_sample_class_as_a_table() {
    let ran = Sandbox::with_samples().run(&["grade", "samples/class"]);
    assert_eq!(ran.code, 1);
    expect_test::expect![[r#"
        worlds: worlds/corner.toml, worlds/near.toml, worlds/wall.toml

        program       corner  near  wall  why
        seat-01.grid  pass    pass  pass
        seat-02.txt   FAIL    pass  pass  corner: the goal is missed: there is an extra balloon at (6,1)
        seat-03.grid  pass    pass  FAIL  wall: line 3: cannot walk 1 east from (4,1): there is an obstacle at (5,1)
        seat-04.txt   FAIL    FAIL  FAIL  line 4: unknown variable `pase`; did you mean `pace`?
        seat-05.grid  FAIL    FAIL  FAIL  the loop on line 2 never ends: the run is in the same state every 4 steps
        seat-06.txt   pass    pass  pass

        2 of 6 programs passed
    "#]].assert_eq(&ran.stdout);
}

#[test]
fn one_bad_file_never_stops_the_rest() {
    let sandbox = Sandbox::with(&[
        ("east.toml", EAST),
        ("in/b/main.txt", SOLUTION),
        ("in/a/main.txt", "my dog ate it"),
        ("in/c.docx", "PK\x03\x04"),
        ("in/d.cloud", "begin end"),
        ("in/report.pdf", "%PDF-1.4"),
        ("in/photo.gif", "GIF89a"),
        ("in/.DS_Store", "x"),
        ("in/.git/config", "x"),
        ("in/README.txt", "walk(1)"),
    ]);
    let ran = sandbox.run(&["grade", "in", "--world", "east.toml", "--format", "json"]);
    let rows = json!([
        { "path": "in/a", "status": "missing", "passed": false, "message": "*--lang*" },
        { "path": "*b/main.txt*", "world": "east.toml", "status": "finished", "passed": true, "step": 15, "line": null, "message": null },
        { "path": "*c.docx*", "message": "*Word document*" },
        { "path": "*d.cloud*", "message": "*a Cloud program needs `drone`*" },
    ]);
    assert_has(&ran.json_lines().into(), rows);
    assert_eq!(
        ran.stderr,
        "worlds: east.toml\n1 of 4 passed; 1 student sent no readable program; skipped 1 PDF, 1 image, 2 hidden files, 1 other file; there is no row for `photo.gif`, `report.pdf`\n"
    );
    let checked = sandbox.run(&["check", "in", "--format", "json"]);
    assert_has(
        &checked.json_lines().into(),
        json!([{ "valid": false }, { "valid": true }, { "valid": false }, { "valid": true }]),
    );
    assert_eq!(checked.code, 1);
}

#[test]
fn a_reference_sets_the_goal_in_each_world() {
    let sandbox = Sandbox::with(&[
        ("worlds/big.toml", "kind = \"grid\""),
        ("worlds/small.toml", "kind = \"grid\"\nsize = 4"),
        ("in/solution.grid", SOLUTION),
        ("in/short.grid", "{ walk(3, east) }"),
    ]);
    let grade = |worlds: &[&str]| {
        sandbox.run(
            &[
                &[
                    "grade",
                    "in",
                    "--reference",
                    "in/solution.grid",
                    "--format",
                    "json",
                    "--world",
                ],
                worlds,
            ]
            .concat(),
        )
    };
    let rows = json!([{ "passed": false, "message": "*robot is at (4,1), not (8,1)*" }, { "passed": true, "world": "*small*" }]);
    assert_has(&grade(&["worlds"]).json_lines().into(), rows.clone());
    assert_has(
        &grade(&["worlds/big.toml", "worlds/small.toml"])
            .json_lines()
            .into(),
        rows,
    );
    sandbox.write("in/solution.grid", "{ walk(5, east) }");
    grade(&["worlds"]).is_refused("the reference does not finish in small");
}

#[test]
fn the_step_limit_is_ten_million() {
    let sandbox = Sandbox::with(&[(
        "in/a.cloud",
        "begin int n = 0; while (True) n += 1; endwhile end",
    )]);
    assert_has(
        &sandbox.json(&["grade", "in"]),
        json!({ "status": "step-limit", "step": 10_000_000, "world": null }),
    );
}

#[test]
fn csv_cells_stay_text() {
    let sandbox = Sandbox::with(&[
        ("=1+1/a,b.grid", "{ nop() }"),
        ("=1+1/c;=2.grid", "{ nop() }"),
    ]);
    let ran = sandbox.run(&["grade", "=1+1", "--format", "csv"]);
    assert_eq!(ran.code, 0);
    assert_eq!(
        ran.stdout,
        "path,world,status,passed,step,line,message,student\n\"'=1+1/a,b.grid\",,finished,true,1,,,\"a,b\"\n'=1+1/c;'=2.grid,,finished,true,1,,,c;'=2\n"
    );
}

#[test]
fn a_reference_is_compared_with_all_files_and_all_output() {
    let program = |wrong: u32, extra: &str| {
        format!(
            "begin print_to_file(\"log\", 1); {extra}
            for (int n = 0; n < 60000; n += 1)
            if (n == {wrong}) print(\"oops\"); else print(\"{}\"); endif endfor end",
            "x".repeat(99)
        )
    };
    let sandbox = Sandbox::with(&[
        ("solution.cloud", &program(60000, "")),
        ("in/a.cloud", &program(60000, "")),
        ("in/b.cloud", &program(60000, "print_to_file(\"more\", 1);")),
        ("in/c.cloud", &program(50000, "")),
    ]);
    let ran = sandbox.run(&[
        "grade",
        "in",
        "--reference",
        "solution.cloud",
        "--format",
        "json",
    ]);
    let rows = json!([
        { "passed": true },
        { "passed": false, "message": "*there is an extra file `more`*" },
        { "passed": false, "message": "*line 50001 of the output is \"oops\", not \"xxx*" },
    ]);
    assert_has(&ran.json_lines().into(), rows);
}

#[test]
fn work_is_budgeted_too_and_always_ends_at_the_same_step() {
    let mars = |body: &str| {
        format!("START_GAME str row = \"\" int i = 0 while (i < 100000) [ {body} ] END_GAME")
    };
    let sandbox = Sandbox::with(&[
        ("in/prints.mars", &mars("row += \"*\" write row")),
        ("in/right.mars", &mars("row += \"**********\" i++")),
        ("in/copies.mars", &mars("row = \"*\" + row")),
    ]);
    let stopped =
        |step: u64| json!({ "status": "step-limit", "step": step, "message": "*too much work*" });
    assert_has(
        &sandbox
            .run(&["grade", "in", "--format", "json"])
            .json_lines()
            .into(),
        json!([stopped(89_380), stopped(33_527), { "passed": true }]),
    );
}
