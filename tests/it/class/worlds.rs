//! Which worlds a class is graded in.

use super::*;
use crate::support::zip;

const EASY: &str = "kind = \"grid\"\n[goal]\nrobot.at = [1, 1]";

#[test]
fn the_teachers_worlds_apply_to_all_wherever_they_plainly_are() {
    let (moodle_ana, moodle_bo) = (
        "in/l/ana_1_assignsubmission_file_/a",
        "in/l/bo_2_assignsubmission_file_/a",
    );
    for (world, ana, bo) in [
        ("in/world.toml", "in/ana/a", "in/bo/a"),
        ("in/world.toml", "in/ana", "in/bo"),
        ("in/World.TOML", "in/all/ana/a", "in/all/bo/a"),
        ("in/east.toml", "in/ana/a", "in/bo/a"),
        ("in/Worlds/east.toml", "in/ana", "in/bo"),
        ("in/lab/worlds/east.toml", "in/lab/ana", "in/lab/bo"),
        ("in/lab/worlds/east.toml", "in/lab/ana/a", "in/lab/bo/a"),
        ("in/material/WORLDS/east.toml", "in/ana/a", "in/bo/a"),
        ("in/l/world.toml", moodle_ana, moodle_bo),
        ("in/l/worlds/east.toml", moodle_ana, moodle_bo),
    ] {
        let own = format!("{bo}.world.toml");
        let files = [
            (world, EAST),
            (&format!("{ana}.txt"), SOLUTION),
            (&format!("{bo}.txt"), "{ nop() }"),
            (&own, EASY),
        ];
        let sandbox = Sandbox::with(&files);
        sandbox.write("all.zip", zip(files));
        for class in ["in", "all.zip"] {
            let ran = sandbox.run(&["grade", class, "--format", "json"]);
            let row = |student, passed| json!({ "student": student, "passed": passed, "world": format!("*{world}*") });
            assert_has(
                &ran.json_lines().into(),
                json!([row("ana", true), row("bo", false)]),
            );
            let lines: Vec<_> = ran.stderr.lines().collect();
            assert!(
                lines[0].starts_with("worlds: ") && lines[0].ends_with(&world[3..]),
                "{ran:?}"
            );
            assert!(
                lines[1].contains("seen but not used") && lines[1].contains(&own[3..]),
                "{ran:?}"
            );
        }
    }
}

#[test]
fn worlds_next_to_the_download_are_the_teachers() {
    let sandbox = Sandbox::with(&[("worlds/east.toml", EAST), ("in/bo.txt", "{ nop() }")]);
    sandbox.write(
        "in.zip",
        zip([("bo.txt", "{ nop() }"), ("bo.world.toml", EASY)]),
    );
    for class in ["in", "in.zip"] {
        assert_has(
            &sandbox.json(&["grade", class]),
            json!({ "passed": false, "world": "worlds/east.toml" }),
        );
    }
}

#[test]
fn a_students_worlds_are_never_the_classs() {
    let sandbox = Sandbox::with(&[
        ("in/ana/a.txt", SOLUTION),
        ("in/bo/a.txt", "{ nop() }"),
        ("in/bo/world.toml", EASY),
        ("in/bo/worlds/easy.toml", EASY),
    ]);
    let ran = sandbox.run(&["grade", "in", "--format", "json"]);
    assert_has(
        &ran.json_lines().into(),
        json!([{ "world": null }, { "world": "in/bo/world.toml" }]),
    );
    expect_test::expect![[r#"
        worlds: each program's own, or else the default; the class has none
        warning: 1 program ran in a world with no goal, where any program that finishes passes
        warning: 1 world file seen but not used: bo/worlds/easy.toml; --world chooses the worlds
        2 of 2 programs passed; skipped 2 other files
    "#]]
    .assert_eq(&ran.stderr);
}

#[test]
fn a_world_with_no_goal_is_warned_of() {
    let sandbox = Sandbox::with(&[
        ("in/a.txt", "{ nop() }"),
        ("in/worlds/open.toml", "kind = \"grid\""),
    ]);
    let report = sandbox.run(&["grade", "in"]).stdout;
    assert!(
        report.starts_with("worlds: worlds/open.toml\nwarning: there is no goal in `open`"),
        "{report}"
    );
}

#[test]
fn no_world_of_a_students_wins_over_the_one_beside_the_class() {
    for own in ["in/ana/a.world.toml", "in/bo/worlds/easy.toml"] {
        let sandbox = Sandbox::with(&[
            ("world.toml", EAST),
            ("in/ana/a.grid", "{ nop() }"),
            ("in/cy/a.grid", SOLUTION),
            (own, EASY),
        ]);
        let ran = sandbox.run(&["grade", "in", "--format", "json"]);
        assert_has(
            &ran.json_lines().into(),
            json!([{ "passed": false }, { "passed": true }]),
        );
        assert!(
            ran.stderr.contains("1 world file seen but not used"),
            "{}",
            ran.stderr
        );
        assert_eq!(
            ran.stderr.contains("no program in `bo`"),
            own.contains("bo")
        );
    }
}

#[test]
fn a_world_beside_the_class_that_loses_is_named() {
    let sandbox = Sandbox::with(&[
        ("world.toml", EASY),
        ("worlds/east.toml", EAST),
        ("in/ana.grid", SOLUTION),
    ]);
    let ran = sandbox.run(&["grade", "in", "--format", "csv"]);
    assert!(
        ran.stderr.contains("not used: world.toml"),
        "{}",
        ran.stderr
    );
}
