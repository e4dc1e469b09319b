//! World files, the worlds' own rules, and goals.

use serde_json::Value as Json;

use crate::support::{Sandbox, assert_has, json};

#[track_caller]
fn check(world: &str, program: &str, wanted: Json) {
    assert_has(
        &Sandbox::with(&[("w.toml", world), ("p.txt", program)])
            .json(&["run", "p.txt", "--world", "w.toml"]),
        wanted,
    );
}

#[test]
fn a_bad_world_is_refused_at_its_line() {
    let worlds = [
        ("size = 3", "w.toml:1: `kind` is missing"),
        ("kind = \"maze\"", "`grid`, `arena`, `drone` or `dungeon`"),
        (
            "kind = \"grid\"\nsize = ",
            "w.toml:2: this is not valid TOML",
        ),
        (
            "kind = \"grid\"\n\nobstacels = []",
            "w.toml:3: unknown key `obstacels`; did you mean `obstacles`?",
        ),
        (
            "kind = \"grid\"\n[robot]\nfacng = \"east\"",
            "w.toml:3: unknown key `facng`; did you mean `facing`?",
        ),
        (
            "kind = \"grid\"\nchips = [\n[1, 1],\n[9, 1]]",
            "w.toml:4: (9,1) is off the board",
        ),
        (
            "kind = \"grid\"\nchips = [[2, 2], [2, 2]]",
            "a cell holds only one",
        ),
        ("kind = \"grid\"\nobstacles = [[1, 1]]", "on an obstacle"),
        (
            "kind = \"grid\"\nmap = \"\"\"\n..\n.x\n..\n\"\"\"",
            "w.toml:4: `x` at (2,2)",
        ),
        (
            "kind = \"grid\"\nmap = \"\"\"\n..\n...\"\"\"",
            "w.toml:4: row 2 of the map has 3 cells",
        ),
        (
            "kind = \"grid\"\n[goal]\nrobot.att = [1, 1]",
            "w.toml:3: unknown key `att`; did you mean `at`?",
        ),
        (
            "kind = \"grid\"\n[goal]\nrobot.facing = \"up\"",
            "`north`, `east`, `south` or `west`",
        ),
        (
            "kind = \"grid\"\n[goal]\nchips = [[9, 1]]",
            "w.toml:3: nothing can be at (9,1)",
        ),
        (
            "kind = \"arena\"\nwalls = [[900, 900, 200, 200]]",
            "inside a wall",
        ),
        (
            "kind = \"arena\"\n[sensors]\n4 = []",
            "w.toml:3: sensor 4 must be",
        ),
        (
            "kind = \"drone\"\nflight = [{ t = 5 }, { t = 2 }]",
            "`t` must rise",
        ),
        (
            "kind = \"drone\"\nflight = \"gone.csv\"",
            "gone.csv: there is no such file",
        ),
        (
            "kind = \"dungeon\"\nshop = [{ name = \"axe\", prize = 1 }]",
            "did you mean `price`?",
        ),
        ("kind = \"dungeon\"", "a grid program needs `grid`"),
    ];
    for (world, saying) in worlds {
        Sandbox::with(&[("w.toml", world), ("p.grid", "{ nop() }")])
            .run(&["run", "p.grid", "--world", "w.toml"])
            .is_refused(saying);
    }
}

#[test]
fn a_program_finds_its_own_world_then_the_folders() {
    let sandbox = Sandbox::with(&[("a.grid", "{ nop() }"), ("world.toml", "kind = \"arena\"")]);
    let at = || sandbox.json(&["run", "a.grid"])["world"]["robot"]["at"].clone();
    assert_eq!(at(), json!([1, 1]));
    sandbox.write("world.toml", "kind = \"grid\"\nrobot.at = [2, 2]");
    assert_eq!(at(), json!([2, 2]));
    sandbox.write("a.world.toml", "kind = \"grid\"\nrobot.at = [3, 3]");
    assert_eq!(at(), json!([3, 3]));
}

#[test]
fn grid_obstacles_block_a_walk_but_not_a_leap() {
    let world = "kind = \"grid\"\nmap = \"\"\"\n>#c\n...\n..#\n\"\"\"";
    check(
        world,
        "{ walk(2) }",
        json!({ "status": "fault", "message": "*obstacle at (2,1)*", "world": { "robot": { "at": [1, 1] } } }),
    );
    check(
        world,
        "{ leap(2); get(1); drop(2) }",
        json!({ "world": { "chips": [[3, 1], [3, 2]], "robot": { "chips": 63 } } }),
    );
    check(
        world,
        "defVar n -1 { drop(n) }",
        json!({ "status": "fault", "message": "*negative*" }),
    );
}

#[test]
fn the_arena_robot_may_touch_a_wall_and_slide_along_it() {
    let world = "kind = \"arena\"\nwalls = [[0, 600, 1000, 100], [1000, 600, 500, 100]]";
    check(
        world,
        "START Move(300); print Read(0); Turn(90); Move(800); END",
        json!({ "output": "0.0\n", "world": { "robot": { "at": [1800, 700] } } }),
    );
    check(
        world,
        "START Move(301); END",
        json!({ "status": "fault", "message": "*a wall is 300 mm away*", "world": { "robot": { "at": [1000, 1000] } } }),
    );
    check(
        world,
        "START Turn(30); Move(346); Move(-346); END",
        json!({ "status": "finished", "world": { "robot": { "at": [1000, 1000] } } }),
    );
}

#[test]
fn the_arenas_ten_sensors() {
    let world = "kind = \"arena\"\nobjects = [[130, 240]]\ninbox = [{ text = \"a\" }]\nrobot = { at = [100, 200], heading = 90 }";
    let program =
        "START for (int i = 0; i < 10; i = i + 1) << print Read(i); >> Grab(); print Read(8); END";
    check(
        world,
        program,
        json!({ "output": "1900.0\n200.0\n1800.0\n100.0\n1.0\n90.0\n100.0\n200.0\n0.0\n1.0\n1.0\n" }),
    );
}

#[test]
fn a_scripted_sensor_keeps_its_last_value() {
    let program = "START print Read(77); print Read(77); print Read(77); print Read(0); END";
    check(
        "kind = \"arena\"\n[sensors]\n0 = 5\n77 = [1, 2.5]",
        program,
        json!({ "output": "1.0\n2.5\n2.5\n5.0\n" }),
    );
}

#[test]
fn the_drone_interpolates_and_then_holds() {
    let world = "kind = \"drone\"\ntick = 3\nbase_reachable = false\nflight = [{ t = 0, altitude = 1 }, { t = 4, altitude = 11 }]";
    let program = "begin print(get_altitude(), \" \", get_altitude(), \" \", get_altitude(), \" \", get_temperature(), connect_base()); end";
    check(
        world,
        program,
        json!({ "output": "1 9 11 0False\n", "world": { "time": 15, "connected": false } }),
    );
}

#[test]
fn the_dungeon_file_sets_food_and_the_shop() {
    let world = "kind = \"dungeon\"\nfood = 1\nmeal = 7\nquit_after = 2\nshop = [{ name = \"stick\", strength = 2 }]";
    let program = "START_GAME CREATE_PLAYER(ADD_ROOM(CREATE_MAP(1), 0, 0, 3), 1, 1); EAT_FOOD(); BUY(\"stick\"); USE_TOOLS(\"stick\")
        write IF_QUIT(); write IF_QUIT(); write IF_QUIT() END_GAME";
    check(
        world,
        program,
        json!({ "output": "FALSETRUETRUE", "world": { "player": { "health": 8, "food": 0, "strength": 3 } } }),
    );
}

#[test]
fn a_goal_is_met_only_by_a_finished_run() {
    let world = "kind = \"grid\"\n[goal]\nballoons = [[2, 1], [1, 1], [1, 1]]";
    check(
        world,
        "{ letGo(2); walk(1, east); letGo(1) }",
        json!({ "goal": true }),
    );
    check(
        world,
        "{ letGo(1); walk(1, east); letGo(2) }",
        json!({ "goal": false, "message": "*is missing at (1,1), and there is an extra balloon at (2,1)*" }),
    );
    check(
        world,
        "{ letGo(2); walk(1, east); letGo(1); get(1) }",
        json!({ "goal": false, "status": "fault" }),
    );
    check("kind = \"grid\"", "{ nop() }", json!({ "goal": null }));
}

#[test]
fn arena_goals_have_a_tolerance() {
    check(
        "kind = \"arena\"\n[goal]\nrobot.at = [1000, 890]",
        "START Move(100); END",
        json!({ "goal": true }),
    );
    check(
        "kind = \"arena\"\n[goal]\nrobot.at = [1000, 889]",
        "START Move(100); END",
        json!({ "goal": false }),
    );
    check(
        "kind = \"arena\"\n[goal]\ntolerance = 20\nrobot.at = [1000, 889]",
        "START Move(100); END",
        json!({ "goal": true }),
    );
    let crossed =
        "kind = \"arena\"\nobjects = [[10, 9], [11, 25]]\n[goal]\nobjects = [[10, 16], [11, 1]]";
    check(crossed, "START END", json!({ "goal": true }));
}

#[test]
fn a_goal_may_ask_for_output_and_the_world_may_supply_input() {
    let world = "kind = \"drone\"\ninput = [\"3\", 4]\n[goal]\noutput = \"7  \\n\\n\"";
    check(
        world,
        "begin int a, b; scan(a, b); print(a + b); end",
        json!({ "goal": true }),
    );
    check(
        world,
        "begin print(8); end",
        json!({ "goal": false, "message": "*line 1 of the output is \"8\", not \"7\"*" }),
    );
}
