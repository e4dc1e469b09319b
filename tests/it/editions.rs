//! The editions of the robot language: telling them apart, and the tools that they share.

use crate::support::{Sandbox, json};

/// The same program in each edition: it walks two cells east, and lets one balloon go.
const SAME: [(&str, &str); 6] = [
    ("grid", "defVar n 2\n{ turn(right);\nwalk(n);\nletGo(1) }"),
    (
        "grid-2022-2",
        "PROG VAR n;\n{ n := 2; veer(right);\nwalk(n);\nfree(1) } GORP",
    ),
    (
        "grid-2023-1",
        "ROBOT_R VARS n\n[ assignTo: 2, n; turn: right;\nmove: n;\nput: 1, balloons ]",
    ),
    (
        "grid-2024-1",
        "(defvar n 2)\n(turn :right)\n(move n)\n(put :balloons 1)",
    ),
    (
        "grid-2024-2",
        "NEW VAR n = 2\nEXEC { turnToMy(right);\nwalk(n);\nletGo(1) }",
    ),
    (
        "grid-2025-1",
        "|n|\n[ n := 2 . turn: #right .\nmove: n .\nput: 1 ofType: #balloons ]",
    ),
];

fn detected(name: &str, text: &str) -> serde_json::Value {
    Sandbox::with(&[(name, text)]).json(&["check", name])["language"].clone()
}

#[test]
fn the_content_decides_under_either_extension() {
    let broken = [
        ("grid", "{ walk(1); (move 2); x := 3 }"),
        ("grid", "defVar exec 1\ndefVar gorp 2\n{ prog = exec }"),
        ("grid-2022-2", "PROG { walk(1"),
        ("grid-2023-1", "ROBOT_R [ move: 1 toThe: #left"),
        ("grid-2024-1", "(move 1"),
        (
            "grid-2024-1",
            "(if (can-move-p :north) (null) (if (blocked?)",
        ),
        (
            "grid-2024-2",
            "EXEC { walk(1); turn(left); leap(2); turnto(north)",
        ),
        ("grid-2025-1", "[ move: 1 ]"),
    ];
    for (language, text) in SAME.into_iter().chain(broken) {
        for name in ["a.txt", "a.grid"] {
            assert_eq!(detected(name, text), language, "{name}: {text}");
        }
    }
    assert_eq!(detected("a.grid", ""), "grid");
}

#[test]
fn a_mark_in_another_kind_of_file_is_not_an_edition() {
    assert_eq!(
        detected("a.txt", "# EXEC { is of 2024\nbegin\nint x = 1;\nend"),
        "cloud"
    );
    for text in [
        "import sys\nWORDS = ['(defvar', 'EXEC {']\n",
        "[section]\nkey = 1\n",
        "| a | b |\n|---|---|\n",
        "Run it with: python\nThen move: the robot goes on, and so do we.\n",
    ] {
        assert!(detected("a.txt", text).is_null(), "{text}");
    }
}

#[test]
fn an_edition_that_is_not_run_gets_one_message() {
    for (term, text) in [
        ("2021", "(walk 1)\n(rotate left)"),
        ("2021", "(block (walkTo 1 N) (drop 1))"),
        ("2021", "IF BLOCKEDP [ MOVE 1 ]"),
        ("2021", "TO hop :n\nOUTPUT\nMOVE :n\nEND"),
        (
            "2022-1",
            "(defvar n 1)\n(if (can-move-p :north) (move n) (null))",
        ),
    ] {
        for name in ["a.txt", "a.grid"] {
            let ran = Sandbox::with(&[(name, text)]).run(&["run", name]);
            ran.is_refused(&format!("in the {term} edition"));
        }
    }
}

#[test]
fn each_steps_both_ways_and_follows_an_edit() {
    for (language, text) in SAME {
        let sandbox = Sandbox::new();
        let mut console = sandbox.console(text);
        console.ok(&["break 4 if n * 2 - robot.x == 1"]);
        console.expect(
            "continue",
            json!({ "line": 4, "world": { "robot": { "at": [3, 1] } } }),
        );
        console.expect(
            "reverse-step",
            json!({ "line": 3, "variables": { "n": 2 } }),
        );
        console.ok(&["step"]);
        console.reload(
            &text.replacen(" 2", " 3", 1),
            json!({ "language": language, "line": 4, "world": { "robot": { "at": [4, 1] } } }),
        );
    }
}

#[test]
fn a_file_that_is_rewritten_in_another_edition_is_reloaded_in_that() {
    let sandbox = Sandbox::new();
    let mut console = sandbox.console(SAME[0].1);
    console.reload(SAME[5].1, json!({ "language": "grid-2025-1" }));
}

#[test]
fn an_expression_may_use_the_editions_own_conditions() {
    let asked = [
        "not: can(walk(n))",
        "not(canWalk(front, n))",
        "not: canMoveToThe: n, front",
        "(not (isZero? n))",
        "isBlocked?(left)",
        "not: canMove: n toThe: #front",
    ];
    for ((_, text), condition) in SAME.into_iter().zip(asked) {
        let sandbox = Sandbox::new();
        let mut console = sandbox.console(text);
        console.ok(&["step"]);
        console.expect(&format!("print {condition}"), json!({ "value": true }));
    }
    let sandbox = Sandbox::new();
    let mut console = sandbox.console(SAME[3].1);
    console.ok(&["step"]);
    console.expect("print (Dim - n) * myXpos", json!({ "value": 6 }));
    console.refuses("print (move 1)", "would change the run");
}

#[test]
fn a_reference_may_be_in_another_edition_than_the_class() {
    let sandbox = Sandbox::with(&[
        ("solution.grid", SAME[3].1),
        ("empty.toml", "kind = \"grid\""),
    ]);
    for (language, text) in SAME {
        sandbox.write(&format!("class/{language}.txt"), text);
    }
    sandbox.write("one/a.txt", SAME[5].1);
    let grade = [
        "grade",
        "--reference",
        "solution.grid",
        "--world",
        "empty.toml",
    ];
    for more in [&["class"][..], &["one", "--lang", "grid-2025-1"]] {
        let ran = sandbox.run(&[&grade, more].concat());
        assert_eq!(ran.code, 0, "{ran:?}");
        assert_eq!(
            ran.stdout.matches("  pass").count(),
            if more.len() == 1 { 6 } else { 1 },
            "{ran:?}"
        );
    }
}

#[test]
fn fix_puts_a_command_of_every_other_edition_into_this_one() {
    let walks = [
        "walk(2, east)",
        "walk(east, 2)",
        "moveInDir: 2, east",
        "(move-face 2 :east)",
        "move: 2 inDir: #east",
    ];
    for frame in [
        "{ @ }",
        "PROG { @ } GORP",
        "ROBOT_R [ @ ]",
        "(defvar n 0) @",
        "proc p [ nop ] [ @ ]",
    ] {
        for walk in walks {
            let sandbox = Sandbox::with(&[("a.grid", &frame.replace('@', walk))]);
            sandbox.run(&["check", "--fix", "a.grid"]);
            let ran = sandbox.json(&["run", "a.grid"]);
            assert_eq!(
                ran["world"]["robot"]["at"],
                json!([3, 1]),
                "{frame} with {walk}: {ran}"
            );
        }
    }
}

#[cfg(unix)]
#[test]
fn a_real_robot_is_asked_to_pop_to_take_a_route_and_for_its_readings() {
    let program = "EXEC { letGo(3); safeExe(pop(balloonsHere)); moves(right, backwards);
        if (isBlocked?(left)) then { nop } else { letGo(myX) } fi }";
    let sandbox = Sandbox::with(&[("a.grid", program)]);
    crate::support::assert_has(
        &sandbox.json(&["run", "a.grid", "--robot", crate::robot::SPY]),
        json!({ "status": "finished", "world": { "robot": { "at": [2, 2] }, "balloons": [[2, 2], [2, 2]] } }),
    );
    for request in [
        r#""op":"read","sensor":"balloons_here"}"#,
        r#""op":"can","action":{"op":"pop","count":3}}"#,
        r#""op":"route","ways":["right","back"]}"#,
        r#""op":"can","action":{"op":"walk","steps":1,"way":"left"}}"#,
    ] {
        assert!(
            crate::support::eventually(|| sandbox.read("requests").contains(request)),
            "{request}"
        );
    }
}
