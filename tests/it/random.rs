//! Worlds with a random part.

use crate::support::{Sandbox, assert_has, json};

const GRID: &str = "kind = \"grid\"\nsize = 5\nrandom = { obstacles = 5, chips = 2, balloons = 2, robot = true, seed = 7 }";

/// These may never change: a teacher may have handed the seed out.
#[test]
fn a_seed_gives_the_same_world_in_every_release() {
    let sandbox = Sandbox::with(&[
        ("a.grid", "{ nop() }"),
        ("a.world.toml", GRID),
        (
            "b.2fs",
            "START for (int n = 0; n < 4; n = n + 1) << print Read(n); >> END",
        ),
        (
            "b.world.toml",
            "kind = \"arena\"\nrandom = { walls = 9, objects = 2, robot = true }",
        ),
    ]);
    let (grid, arena) = (
        sandbox.run(&["run", "a.grid", "--ascii"]),
        sandbox.json(&["run", "b.2fs"]),
    );
    expect_test::expect![[r#"
        note: this is the world of seed 7
                        +-1--2--3--4--5-+
                       1| .  < ### .  o |
                       2| o  .  .  .  . |
                       3| . ###### .  . |
                       4| .  C  .  C  . |
                       5| .  . ### . ###|
                        +---------------+
             < robot  C chip  o balloon  # obstacle
        at (2,1) . facing west . chips 64 . balloons 100 . free ahead 1
        free left 1 . free right 0 . free behind 0
        finished after 1 step
        "251.56\n1154.206\n883.227\n517.508\n"
        {"robot":{"at":[1133,1492],"heading":349,"holding":false},"objects":[[1337,1724],[1313,1738]],"sent":[],"robots":[]}"#]].assert_eq(&format!(
        "{}{}\n{}",
        grid.stderr, arena["output"], arena["world"]
    ));
}

#[test]
fn a_flag_and_a_command_choose_another_seed() {
    let sandbox = Sandbox::with(&[
        ("a.grid", "{ nop() }"),
        ("a.world.toml", GRID),
        ("b.grid", "{ nop() }"),
    ]);
    let world = |seed| sandbox.json(&["run", "a.grid", "--seed", seed])["world"].clone();
    assert_has(
        &sandbox.json(&["run", "a.grid"]),
        json!({ "seed": 7, "world": world("7") }),
    );
    assert_ne!(world("7"), world("8"));
    let mut console = sandbox.console_with(&["a.grid"]);
    console.expect("seed", json!({ "seed": 8, "world": world("8") }));
    console.expect("seed 99", json!({ "world": world("99") }));
    console.expect("reload", json!({ "world": world("99") }));
    sandbox
        .console_with(&["b.grid"])
        .refuses("seed", "no `random` part");
    #[cfg(unix)]
    sandbox
        .open(&["a.grid"])
        .sees("seed 7")
        .press("D")
        .sees("seed 8");
}

#[test]
fn obstacles_fall_on_every_free_cell_and_on_no_other() {
    let world = |count| {
        format!(
            "kind = \"grid\"\nsize = 3\nchips = [[2, 1]]\nballoons = [[3, 1]]\nrandom.obstacles = {count}"
        )
    };
    let sandbox = Sandbox::with(&[
        ("a.grid", "{ walk(2, east); leap(1, south) }"),
        ("a.world.toml", &world(6)),
    ]);
    assert_has(
        &sandbox.json(&["run", "a.grid"]),
        json!({ "step": 1, "message": "*obstacle at (3,2)*" }),
    );
    sandbox.write("a.world.toml", world(7));
    sandbox
        .run(&["run", "a.grid"])
        .is_refused("a.world.toml:5: there is no room for all of `random.obstacles`");
}
