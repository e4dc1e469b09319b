//! Which variable a name means.

use crate::support::{Sandbox, assert_has, json};

#[test]
fn at_the_end_names_mean_the_top_level_variables() {
    let sandbox = Sandbox::new();
    let mut console = sandbox.console(
        "begin\nint k = 3;\nif (True) int k = 4, extra = 0; return; endif\nint late = 5;\nend",
    );
    let reply = console.expect("continue", json!({ "status": "finished" }));
    assert_eq!(reply["variables"], json!({ "k": 3 }));
    console.expect("print k * 2", json!({ "value": 6 }));
    console.refuses("print extra", "no variable `extra`");
    console.expect("why k", json!({ "step": 0 }));
}

#[test]
fn a_loops_test_cannot_use_what_its_body_defines() {
    for header in ["repeat far times", "while can(walk(far))"] {
        let sandbox = Sandbox::with(&[(
            "a.grid",
            &format!("{{\n{header} {{\ndefVar far 2; nop() }}\n}}"),
        )]);
        let error = json!({ "line": 2, "message": "*`far` is defined only later, on line 3*" });
        assert_has(
            &sandbox.json(&["check", "a.grid"]),
            json!({ "valid": false, "diagnostics": [error, {}] }),
        );
    }
}

#[test]
fn the_grid_robots_place_and_load_have_names_in_the_debugger() {
    let sandbox = Sandbox::new();
    let mut console = sandbox
        .console("defVar robot 7\n{\nrepeat 4 times {\ndrop(1);\nleap(1, south)\n};\nletGo(2)\n}");
    console.ok(&["break 5 if Robot.Y == 3"]);
    console.expect(
        "continue",
        json!({ "world": { "robot": { "at": [1, 3] } } }),
    );
    console.expect(
        "print robot.chips * 1000 + robot.balloons + robot + robot.x",
        json!({ "value": 61_108 }),
    );
    console.refuses(
        "print robot.facing",
        "write `robot.x`, `robot.y`, `robot.chips` or `robot.balloons`",
    );
    console.expect(
        "why robot.chips",
        json!({ "line": 4, "message": "this step made `robot.chips` 61" }),
    );
    sandbox.write("a.grid", "{ walk(robot.x) }");
    assert_has(
        &sandbox.json(&["check", "a.grid"]),
        json!({ "valid": false }),
    );
}
