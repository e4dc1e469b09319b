//! Several robots in one arena.

use crate::support::console::Console;
use crate::support::{Sandbox, assert_has, json};

const WAIT: &str = "while (Read(9) =? 0) << Turn(0); >>";

/// `a.2fs` is robot 1, `b.*` robot 2, `c.*` robot 3 and `m.*` the master.
fn team(files: &[(&str, &str)], more: &str) -> Sandbox {
    let mut world = "kind = 'arena'\n".to_owned();
    let mut robots = Vec::new();
    for (name, _) in files {
        match name.as_bytes()[0] {
            b'm' => world += &format!("master = '{name}'\n"),
            b'a' => {}
            letter => robots.push(format!(
                "{{ id = {}, program = '{name}', at = [500, 500] }}",
                letter - b'a' + 1
            )),
        }
    }
    let sandbox = Sandbox::with(files);
    sandbox.write(
        "a.world.toml",
        format!("{world}robots = [{}]\n{more}", robots.join(", ")),
    );
    sandbox
}

fn run(files: &[(&str, &str)]) -> serde_json::Value {
    team(files, "").json(&["run", "a.2fs"])
}

#[test]
fn turns_go_by_rising_id_and_pass_over_those_that_have_finished() {
    let ran = run(&[
        ("a.2fs", "START Send(7); Send(7); Send(7); END"),
        ("c.2fs", "START Send(7); Send(7); END"),
        ("b.2fs", "START END"),
        ("m.2fs", "START Send(7); END"),
    ]);
    let senders: Vec<_> = ran["world"]["sent"]
        .as_array()
        .unwrap()
        .iter()
        .map(|it| &it["from"])
        .collect();
    assert_eq!(json!(senders), json!([0, 1, 3, 1, 3, 1]));
    assert_has(
        &ran,
        json!({ "status": "finished", "step": 6, "robot": 1, "world": { "robots": [{ "id": 2 }, { "id": 3 }] } }),
    );
}

#[test]
fn a_text_reaches_everyone_else_and_is_listed_once() {
    let echo = format!("START {WAIT} print Receive(2); END");
    let ran = run(&[
        ("a.2fs", &echo),
        ("b.2ez", "beginEZ send<-(\"4\"). ezout<-(sensor9). endEZ"),
        ("c.2fs", &echo),
        ("m.2fs", &echo),
    ]);
    let outputs = ["4.0\n", "4.0\n", "0.0\n", "4.0\n"].map(|output| json!({ "output": output }));
    assert_has(
        &ran,
        json!({ "output": "4.0\n", "robots": outputs, "world": { "sent": [{ "from": 2, "to": 0 }] } }),
    );
}

#[test]
fn the_world_files_inbox_and_sensors_are_robot_ones() {
    let look = "START print Read(9) + Read(4); END";
    let sandbox = team(
        &[("a.2fs", look), ("b.2fs", look)],
        "inbox = [{ text = 'x' }]\nsensors.4 = 10",
    );
    assert_has(
        &sandbox.json(&["run", "a.2fs"]),
        json!({ "robots": [{ "output": "11.0\n" }, { "output": "0.0\n" }] }),
    );
}

#[test]
fn a_master_that_moves_or_grabs_faults() {
    for command in ["Move(1)", "Grab()"] {
        let ran = run(&[
            ("a.2fs", "START END"),
            ("m.2fs", &format!("START Turn(0);\n{command}; END")),
        ]);
        assert_has(
            &ran,
            json!({ "status": "fault", "robot": 0, "line": 2, "message": "*no body*" }),
        );
    }
}

#[test]
fn a_partner_that_sends_for_ever_does_not_keep_the_run_from_finishing() {
    let ran = run(&[
        ("a.2fs", "START Move(5); END"),
        ("b.2fs", "START while (1) << Send(1); >> END"),
    ]);
    assert_has(
        &ran,
        json!({ "status": "finished", "robots": [{ "status": "finished" }, { "status": "endless" }] }),
    );
}

#[test]
fn a_partner_that_is_still_at_work_is_waited_for() {
    let counter = "START for (int i = 0; i < 5000; i = i + 1) << Turn(1); >> print 1; END";
    let ran = run(&[("a.2fs", "START END"), ("b.2fs", counter)]);
    assert_has(
        &ran,
        json!({ "robots": [{}, { "status": "finished", "output": "1\n" }] }),
    );
}

#[test]
fn messages_that_go_back_and_forth_are_no_proof_while_they_change() {
    let ran = run(&[
        (
            "a.2fs",
            "START while (Read(5) < 300) << while (Read(9) < 3) << Turn(0); >> Receive(2); Receive(2); Turn(Receive(2) - Read(5)); Send(2); >> END",
        ),
        (
            "b.2fs",
            "START while (1) << Turn(1); Send(1); while (Read(9) < 3) << Turn(0); >> Receive(1); Receive(1); Receive(1); >> END",
        ),
    ]);
    assert_has(
        &ran,
        json!({ "status": "finished", "world": { "robot": { "heading": 300 } } }),
    );
}

#[test]
fn an_endless_run_says_who_waits_for_whom() {
    let ran = run(&[
        ("a.2fs", "START\nwhile (Receive(3) =? 0) << Turn(0); >> END"),
        (
            "b.2fs",
            "START int go = 1;\n\nwhile (go) << Turn(0); >> END",
        ),
        ("c.2fs", "START END"),
        ("m.2fs", &format!("START {WAIT} END")),
    ]);
    let message = "this never ends: robot 1 waits on line 2 for a message from robot 3 (which has finished), \
        the master waits on line 1 for a message from any robot and robot 2 stays in the loop on line 3 (`go` never changes)";
    assert_has(&ran, json!({ "status": "endless", "message": message }));
}

#[test]
fn a_goal_may_name_some_of_the_robots() {
    let files = [
        ("a.2fs", "START END"),
        ("b.2fs", "START END"),
        ("c.2fs", "START Move(100); END"),
    ];
    let ran = |goal: &str| {
        team(&files, &format!("goal.robots = [{goal}]")).run(&["run", "a.2fs", "--format", "json"])
    };
    assert_has(
        &ran("{ id = 3, at = [500, 400] }").json(),
        json!({ "goal": true }),
    );
    assert_has(
        &ran("{ id = 2, at = [500, 400] }").json(),
        json!({ "goal": false, "message": "*robot 2 is at (500,500), not (500,400)*" }),
    );
    ran("{ id = 4 }").is_refused("`goal.robots` must name ids from `robots`");
}

#[test]
fn a_bad_list_of_robots_is_refused_with_its_cause() {
    let crowd: Vec<_> = (2..=17)
        .map(|id| format!("{{ id = {id}, program = 'b.2fs' }}"))
        .collect();
    let sandbox = Sandbox::with(&[
        ("a.2fs", "START END"),
        ("b.2fs", "START END"),
        ("b.grid", "{ nop() }"),
    ]);
    let ran = |robots: &str| {
        sandbox.write("world.toml", format!("kind = 'arena'\nrobots = [{robots}]"));
        sandbox.run(&["run", "a.2fs"])
    };
    assert_eq!(ran(&crowd[1..].join(",")).code, 0);
    ran(&crowd.join(",")).is_refused("at most 16 robots");
    ran("{ id = 1, program = 'b.2fs' }").is_refused("robot 1 is the program that was opened");
    ran(&[&*crowd[0]; 2].join(",")).is_refused("there is a robot 2 already");
    ran("{ id = 2, program = 'gone.2fs' }").is_refused("in the program of robot 2, gone.2fs");
    ran("{ id = 2, program = 'b.grid' }").is_refused("a grid program needs `grid`");
}

#[test]
fn a_partner_with_an_error_is_not_run() {
    let ran = run(&[("a.2fs", "START END"), ("b.2fs", "START\nMove(x); END")]);
    assert_has(
        &ran,
        json!({ "status": "invalid", "robot": 2, "line": 2, "robots": [{}, { "status": "invalid" }] }),
    );
}

const COUNTS: &str =
    "START\nint n = 0;\nvoid hop() <<\nn = n + 1;\nMove(10);\n>>\nhop();\nhop();\nSend(1);\nEND";
const LISTENS: &str =
    "START\nwhile (Read(9) =? 0) << Turn(0); >>\nfloat x = Receive(2);\nprint x;\nEND";

#[test]
fn the_selected_robot_is_the_one_that_is_stepped_and_shown() {
    let sandbox = team(&[("a.2fs", LISTENS), ("b.2fs", COUNTS)], "");
    let mut console = sandbox.console_with(&["a.2fs"]);
    console.expect("robot 2", json!({ "step": 0, "robot": 2, "line": 2 }));
    console.expect(
        "step",
        json!({ "step": 3, "line": 7, "variables": { "n": 0 } }),
    );
    console.expect(
        "next",
        json!({ "step": 9, "line": 8, "variables": { "n": 1 } }),
    );
    console.expect("print Read(7)", json!({ "value": 490.0 }));
    console.expect("step", json!({ "step": 11, "stack": ["hop", "main"] }));
    console.expect("finish", json!({ "step": 15, "line": 9 }));
    console.expect("reverse-next", json!({ "step": 9, "line": 8 }));
    console.expect("why n", json!({ "step": 5, "line": 4 }));
    console.expect("robot", json!({ "step": 5, "robot": 1, "line": 2 }));
    console.expect("reverse-step", json!({ "step": 4, "robot": 1 }));
    console.refuses("robot 5", "there is no robot 5; this run has only 1 and 2");
}

#[test]
fn a_move_counts_from_the_selected_call_of_the_selected_robot() {
    let sandbox = team(&[("a.2fs", LISTENS), ("b.2fs", COUNTS)], "");
    let mut console = sandbox.console_with(&["a.2fs"]);
    console.ok(&["robot 2"]);
    for (start, command, step) in [
        (4, "step", 9),
        (5, "next", 9),
        (5, "step 2", 11),
        (7, "reverse-step", 3),
        (6, "reverse-step 2", 1),
        (7, "reverse-next", 3),
    ] {
        console.ok(&[&format!("goto {start}"), "up"]);
        console.expect(command, json!({ "step": step, "robot": 2 }));
    }
}

#[test]
fn a_hit_selects_its_robot_in_either_direction() {
    let sandbox = team(&[("a.2fs", LISTENS), ("b.2fs", COUNTS)], "");
    let mut console = sandbox.console_with(&["a.2fs"]);
    console.ok(&["robot 2", "break hop", "robot 1", "break 4"]);
    console.expect("continue 2", json!({ "robot": 2, "step": 11, "breakpoints": [{ "robot": 2 }, { "robot": 1, "line": 4 }] }));
    console.expect("continue", json!({ "robot": 1, "line": 4 }));
    console.expect(
        "why message",
        json!({ "robot": 2, "line": 9, "message": "robot 2: this step sent it" }),
    );
    console.ok(&["robot 1", "watch Read(9)"]);
    console.expect("reverse-continue", json!({ "robot": 2, "step": 11 }));
    console.expect(
        "continue",
        json!({ "robot": 1, "message": "robot 1: `Read(9)` changed from 0.0 to 3.0" }),
    );
    console.refuses("why message", "robot 1 has not taken a message yet");
}

#[test]
fn robots_that_run_one_file_share_its_breakpoints_and_those_are_remembered() {
    let sandbox = Sandbox::with(&[
        ("a.2fs", "START END"),
        ("b.2fs", "START\nTurn(1);\nTurn(1);\nEND"),
        (
            "world.toml",
            "kind = 'arena'\nrobots = [{ id = 2, program = 'b.2fs' }, { id = 3, program = 'b.2fs' }]",
        ),
    ]);
    sandbox.console_with(&["a.2fs"]).ok(&["robot 3", "break 3"]);
    let mut console = sandbox.console_with(&["a.2fs"]);
    console.expect("continue", json!({ "robot": 2, "line": 3 }));
    console.expect("continue", json!({ "robot": 3, "line": 3 }));
}

/// Robots 2 and 3 run one file.
fn twins() -> Sandbox {
    Sandbox::with(&[
        (
            "a.2fs",
            "START void Rest() << Turn(0); Turn(0); Turn(0); >>\nRest();\nRest();\nEND",
        ),
        (
            "b.2fs",
            "START\nfor (int i = 0; i < 3; i = i + 1) <<\nTurn(1);\n>>\nEND",
        ),
        (
            "a.world.toml",
            "kind = 'arena'\nrobots = [{ id = 2, program = 'b.2fs' }, { id = 3, program = 'b.2fs' }]",
        ),
    ])
}

#[test]
fn a_breakpoint_for_one_robot_is_in_its_program_and_stops_no_other() {
    let sandbox = twins();
    let mut console = sandbox.console_with(&["a.2fs"]);
    console.refuses(
        "break 3 robot 4",
        "there is no robot 4; this run has only 1, 2 and 3",
    );
    console.expect(
        "break 3 robot 3 if i > 0",
        json!({ "robot": 1, "message": "breakpoint 1: line 3 of b.2fs for robot 3 if i > 0" }),
    );
    for (command, i) in [("continue", 1), ("continue", 2), ("reverse-continue", 1)] {
        console.expect(
            command,
            json!({ "robot": 3, "line": 3, "variables": { "i": i } }),
        );
    }
    console.expect("reverse-continue", json!({ "step": 0 }));
    // Single steps look at every turn, with or without a trap.
    console.ok(&["robot 2", "goto 13"]);
    console.expect("step", json!({ "step": 16, "message": "paused" }));
}

#[test]
fn a_breakpoint_for_one_robot_is_remembered_and_recorded() {
    let sandbox = twins();
    let listed = json!({ "breakpoints": [{ "robot": 3, "only_robot": 3, "line": 3 }] });
    sandbox
        .console_with(&["a.2fs"])
        .ok(&["break 3 robot 3", "save run.robostep"]);
    // The file is opened alone in between, where there is no robot 3.
    let mut alone = sandbox.console_with(&["b.2fs"]);
    let idle = "1: line 3 for robot 3, but that robot does not run this file";
    alone.expect("breakpoints", json!({ "message": idle }));
    alone.ok(&["reload", "break 2", "delete 2"]);
    alone.expect("continue", json!({ "status": "finished" }));
    drop(alone);
    for file in ["a.2fs", "run.robostep"] {
        let mut console = sandbox.console_with(&[file]);
        console.expect("breakpoints", listed.clone());
        console.expect("continue", json!({ "robot": 3, "step": 8 }));
    }
}

#[test]
fn a_move_that_another_robots_breakpoint_cuts_short_says_so() {
    let sandbox = twins();
    let mut console = sandbox.console_with(&["a.2fs"]);
    console.ok(&["break 3 robot 3"]);
    for (start, command) in [
        (0, "next"),
        (6, "step"),
        (3, "finish"),
        (12, "reverse-next"),
        (12, "reverse-step 2"),
    ] {
        console.ok(&[&format!("goto {start}"), "robot 1"]);
        let name = command.trim_end_matches(" 2");
        let message = format!("robot 3: stopped at breakpoint 1; robot 1's `{name}` was cut short");
        console.expect(
            command,
            json!({ "step": 8, "robot": 3, "message": message }),
        );
    }
    let plain = json!({ "step": 8, "message": "robot 3: stopped at breakpoint 1" });
    for (robot, command) in [("robot 1", "continue"), ("robot 3", "next 5")] {
        console.ok(&["restart", robot]);
        console.expect(command, plain.clone());
    }
}

#[test]
fn a_move_that_ends_just_as_another_robots_watch_fires_is_not_cut_short() {
    let sandbox = twins();
    let mut console = sandbox.console_with(&["a.2fs"]);
    console.ok(&["robot 3", "watch i", "robot 1"]);
    console.expect(
        "step",
        json!({ "step": 3, "message": "robot 3: `i` is now 0" }),
    );
    console.ok(&["restart", "robot 1"]);
    console.expect("step 2", json!({ "step": 3, "message": "*was cut short*" }));
}

#[test]
fn a_saved_partner_is_reloaded_and_a_change_stays_with_its_robot() {
    let sandbox = team(&[("a.2fs", LISTENS), ("b.2fs", COUNTS)], "");
    let mut console = sandbox.console_with(&["a.2fs"]);
    console.ok(&["goto 8", "robot 2", "set n = 40", "robot 1", "goto 14"]);
    sandbox.write("b.2fs", COUNTS.replace("Move(10)", "Move(30)"));
    console.expect(
        "reload",
        json!({ "step": 14, "robot": 1, "world": { "robots": [{ "at": [500, 440] }] } }),
    );
    console.expect("robot 2", json!({ "variables": { "n": 41 } }));
    sandbox.write("b.2fs", COUNTS.replace("Move(10);", "Move(10)"));
    console.refuses("reload", "not reloaded, b.2fs has 1 error");
    console.expect("fix", json!({ "robot": 2 }));
    assert_eq!(sandbox.read("b.2fs"), COUNTS);
    sandbox.write("a.world.toml", "kind = 'arena'");
    console.expect("reload", json!({ "robot": 1, "robots": [{ "id": 1 }] }));
}

const TURNS: &str = "START\nfor (int i = 0; i < 60; i = i + 1) << Turn(1); >>\nEND";
const IDLES: &str =
    "START int go = 0;\nwhile (go + Read(9) + Read(4) =? 0) << Turn(0); >>\nprint 7;\nEND";

/// Robot 2 gets `change` in its fiftieth lap. Then an edit makes robot 1 finish long before that.
fn change_a_partner_that_outlives_robot_one<'a>(sandbox: &'a Sandbox, change: &str) -> Console<'a> {
    let mut console = sandbox.console_with(&["a.2fs"]);
    console.ok(&["goto 200", "robot 2", change, "continue"]);
    sandbox.write("a.2fs", TURNS.replace("60", "2"));
    console.ok(&["reload"]);
    console
}

#[test]
fn a_partner_is_not_endless_while_a_change_is_still_to_come() {
    for change in ["send 1", "set go = 1", "sensor 4 1"] {
        let sandbox = team(&[("a.2fs", TURNS), ("b.2fs", IDLES)], "");
        let mut console = change_a_partner_that_outlives_robot_one(&sandbox, change);
        let robots = json!([{}, { "status": "finished", "output": "7\n" }]);
        let end = json!({ "status": "finished", "step": 111, "robots": robots });
        console.expect("robots", end.clone());
        console.ok(&["goto 60", "save run.robostep", "restart"]);
        console.expect("continue", end.clone());
        let mut recording = sandbox.console_with(&["run.robostep"]);
        recording.expect("robots", json!({ "status": "paused", "step": 60 }));
        recording.expect("continue", end);
    }
}

#[test]
fn a_partner_is_endless_after_a_change_that_does_not_help_or_without_one() {
    let sandbox = team(&[("a.2fs", TURNS), ("b.2fs", IDLES)], "");
    let mut console = change_a_partner_that_outlives_robot_one(&sandbox, "set go = 0");
    let robots = json!([{}, { "status": "endless" }]);
    console.expect("robots", json!({ "step": 111, "robots": robots }));
    // Input in the past drops the change, and with it the reason to go on.
    let end = json!({ "status": "finished", "step": 18, "robots": robots });
    console.ok(&["goto 60"]);
    console.expect("input 1", end.clone());
    console.ok(&["restart"]);
    console.expect("continue", end);
}

#[test]
fn a_partner_that_wants_input_is_selected() {
    let sandbox = team(
        &[
            ("a.2fs", LISTENS),
            ("b.2fs", "START int n;\nask n; Move(n); Send(1); END"),
        ],
        "",
    );
    let mut console = sandbox.console_with(&["a.2fs"]);
    console.expect(
        "continue",
        json!({ "status": "needs-input", "robot": 2, "line": 2 }),
    );
    console.ok(&["robot 1", "input 20"]);
    console.expect(
        "continue",
        json!({ "status": "finished", "world": { "robots": [{ "at": [500, 480] }] } }),
    );
}

#[test]
fn a_teachers_world_supplies_the_partner_for_a_class() {
    let sandbox = Sandbox::with(&[
        ("class/ana.2fs", LISTENS),
        (
            "class/ben.2fs",
            "START while (Read(9) < 9) << Turn(0); >> END",
        ),
        ("class/partner.2fs", COUNTS),
        (
            "class/world.toml",
            "kind = 'arena'\nrobots = [{ id = 2, program = 'partner.2fs' }]\ngoal.output = '1000.0'",
        ),
    ]);
    let ran = sandbox.run(&["grade", "class"]);
    assert!(
        ran.stdout.contains("1 of 2 programs passed") && ran.stdout.contains("robot 1 waits"),
        "{ran:?}"
    );
    sandbox.write("class/partner.2fs", "START Move(); END");
    sandbox
        .run(&["grade", "class"])
        .is_refused("the program of robot 2 has an error");
}

#[cfg(unix)]
#[test]
fn a_driver_is_robot_one_and_the_others_stay_simulated() {
    let sandbox = team(
        &[
            ("a.2fs", &LISTENS.replace("print x", "Move(x); Send(2)")),
            ("b.2fs", COUNTS),
        ],
        "",
    );
    let ran = sandbox.json(&["run", "a.2fs", "--robot", crate::robot::SPY]);
    assert_has(
        &ran,
        json!({ "status": "finished", "world": { "robot": { "at": [1000, 500] }, "robots": [{ "at": [500, 480] }] } }),
    );
    assert!(crate::support::eventually(|| crate::robot::requests(
        &sandbox
    )
    .contains(&"send".to_owned())));
    assert_eq!(
        crate::robot::requests(&sandbox)
            .iter()
            .filter(|op| *op == "move")
            .count(),
        1
    );
}
