//! Random worlds that find the bug.

use super::*;

fn explore(sandbox: &Sandbox, more: &[&str]) -> crate::support::Ran {
    sandbox.run(
        &[
            &[
                "grade",
                "in",
                "--reference",
                "solution.txt",
                "--explore",
                "60",
                "--format",
                "json",
            ],
            more,
        ]
        .concat(),
    )
}

/// Each saved world is one that the reference passes and the student's program fails.
fn check_saved(sandbox: &Sandbox, row: &serde_json::Value) -> String {
    let world = row["saved_world"].as_str().unwrap();
    assert_has(
        &sandbox.json(&["run", "solution.txt", "--world", world]),
        json!({ "goal": true }),
    );
    assert_has(
        &sandbox.json(&["run", row["path"].as_str().unwrap(), "--world", world]),
        json!({ "goal": false, "status": row["status"], "step": row["step"] }),
    );
    sandbox.read(world)
}

#[test]
fn the_first_failure_is_shrunk_and_saved() {
    let sandbox = Sandbox::with(&[
        ("solution.txt", SOLUTION),
        (
            "in/world.toml",
            "kind = \"grid\"\nchips = [[1, 8]]\n[random]\nobstacles = 5\nballoons = 3",
        ),
        ("in/Ána_1_assignsubmission_file_/a.txt", "{ walk(7, east) }"),
        ("in/Bo_2_assignsubmission_file_/a.txt", SOLUTION),
        ("in/Cy_3_assignsubmission_file_/a.txt", "{ nop() }"),
    ]);
    let ran = explore(&sandbox, &["--save-worlds", "out"]);
    assert!(
        ran.stderr
            .starts_with("worlds: world.toml (60 random worlds)"),
        "{ran:?}"
    );
    let rows = ran.json_lines();
    let wanted = json!([
        { "status": "fault", "saved_world": "out/ana-world.toml", "message": "*it needs only an obstacle at (*" },
        { "passed": true },
        { "status": "finished", "passed": false, "message": "*needs nothing random*" },
    ]);
    assert_has(&rows.clone().into(), wanted);
    expect_test::expect![[r#"
        kind = "grid"
        chips = [[1, 8]]
        obstacles = [[5, 1]]

        [goal]
        chips = [[1, 8]]
        balloons = []
        output = ""

        [goal.robot]
        at = [4, 1]
        facing = "east"
        chips = 64
        balloons = 100
    "#]]
    .assert_eq(&check_saved(&sandbox, &rows[0]));
    check_saved(&sandbox, &rows[2]);
    let seed = rows[0]["seed"].to_string();
    let again = sandbox.json(&[
        "run",
        rows[0]["path"].as_str().unwrap(),
        "--world",
        "in/world.toml",
        "--seed",
        &seed,
    ]);
    assert_has(&again, json!({ "status": "fault" }));
}

#[test]
fn an_arena_with_a_random_start_is_saved_too() {
    let sandbox = Sandbox::with(&[
        (
            "solution.txt",
            "START if (Read(0) > 300) << Move(300); >> Send(0); print 1; END",
        ),
        (
            "in/world.toml",
            "kind = \"arena\"\nrandom = { walls = 6, objects = 2, robot = true }",
        ),
        ("in/a.txt", "START Move(300); Send(0); print 1; END"),
    ]);
    let saved = check_saved(
        &sandbox,
        &explore(&sandbox, &["--save-worlds", "out"]).json(),
    );
    assert!(
        saved.contains("objects = []") && !saved.contains("random"),
        "{saved}"
    );
}

#[test]
fn worlds_in_which_the_reference_fails_are_left_out() {
    let world = format!("random.obstacles = 5\n{EAST}");
    let sandbox = Sandbox::with(&[
        ("solution.txt", SOLUTION),
        ("in/world.toml", &world),
        ("in/a.txt", "{ walk(7, east) }"),
    ]);
    let ran = explore(&sandbox, &[]);
    assert!(
        ran.code == 0
            && ran
                .stderr
                .contains("of 60 random worlds; the reference fails in the rest"),
        "{ran:?}"
    );
    sandbox.write("solution.txt", "{ walk(9) }");
    explore(&sandbox, &[]).is_refused("fails in every version of world");
    sandbox.write("solution.txt", SOLUTION);
    sandbox.write("in/world.toml", EAST);
    explore(&sandbox, &[]).is_refused("needs a world with a random part");
    sandbox
        .run(&["grade", "in", "--explore", "5"])
        .is_refused("needs --reference");
}
