//! Where a reload lands, and what it says.

use crate::support::{Sandbox, json};

const LAPS: &str = "{\n  repeat 3 times {\n    walk(1, east);\n    letGo(1);\n    nop()\n  }\n}\n";

#[test]
fn layout_does_not_count() {
    let sandbox = Sandbox::new();
    let mut console = sandbox.console(LAPS);
    console.ok(&["break 4", "c", "c"]);
    let wanted = json!({ "step": 6, "line": 2, "breakpoints": [{ "line": 2 }], "message": "*acts and prints as before*" });
    console.reload(
        "{ REPEAT 3 times {\nwalk(1,east); letGo(1); nop() } }",
        wanted,
    );
    console.expect("c", json!({ "step": 10 }));
}

#[test]
fn a_similar_statement_put_in_front_is_not_taken_for_it() {
    let sandbox = Sandbox::new();
    let mut console = sandbox.console(LAPS);
    console.ok(&["break 3", "c", "c"]);
    let edited = LAPS.replace("walk(1, east);", "walk(1, south);\n    walk(2, east);");
    console.reload(
        &edited,
        json!({ "line": 4, "world": { "robot": { "at": [3, 3] } } }),
    );
}

#[test]
fn the_next_statement_stands_in_for_one_that_is_gone() {
    let sandbox = Sandbox::new();
    let mut console = sandbox.console(LAPS);
    console.ok(&["break 4 if facing(east)", "c", "c"]);
    let wanted =
        json!({ "line": 4, "step": 5, "breakpoints": [{ "text": "*line 4 if facing(east)*" }] });
    console.reload(&LAPS.replace("    letGo(1);\n", ""), wanted);
}

#[test]
fn a_moved_function_keeps_its_breakpoint() {
    let (first, second) = (
        "void a()\nprint(1);\nprint(11);\nendfunc\n",
        "void b()\nprint(2);\nendfunc\n",
    );
    let sandbox = Sandbox::new();
    let mut console = sandbox.console(&format!("{first}{second}begin a(); b(); end"));
    console.ok(&["break 6", "c"]);
    console.reload(
        &format!("{second}{first}begin a(); b(); end"),
        json!({ "line": 2, "output": "1\n11\n" }),
    );
}

#[test]
fn a_place_that_is_never_reached_is_explained() {
    let sandbox = Sandbox::new();
    let mut console = sandbox.console(LAPS);
    console.ok(&["goto 10"]);
    console.reload(
        &LAPS.replace("1, east", "5, east"),
        json!({ "status": "fault", "message": "*does not reach the place where you were*" }),
    );
    console.reload(LAPS, json!({ "status": "paused", "line": 3, "step": 5 }));
    console.reload(
        &format!("{{ while facing(north) {{ nop() }} }}\n{LAPS}"),
        json!({ "status": "paused", "step": 5, "message": "*the loop on line 1 never ends*" }),
    );
}

#[test]
fn a_run_that_goes_past_without_reaching_the_place_stays_at_the_old_step() {
    let source =
        "begin\nint n = 0;\nwhile (n < 50)\nn += 1;\nif (n == 2)\nprint(n);\nendif\nendwhile\nend";
    let edits = [
        (
            source.replace("== 2", "== 99"),
            "finished after 152 steps; staying at step 7",
        ),
        (
            source.replace("+= 1", "-= 1"),
            "the busiest loop is on line 3",
        ),
    ];
    for (edited, saying) in edits {
        let sandbox = Sandbox::with(&[("program.txt", source)]);
        let mut console = sandbox.console_with(&["program.txt", "--max-steps", "5000"]);
        console.expect("until 6", json!({ "step": 7 }));
        console.reload(
            &edited,
            json!({ "status": "paused", "step": 7, "message": format!("*{saying}*") }),
        );
        console.expect("set n = 1", json!({ "message": "n is set to 1" }));
    }
}

#[test]
fn where_the_statement_is_gone_the_next_step_of_the_run_stands_in() {
    let source = "\
void twice(int n)
  print(n);
  print(n / (2 - n));
endfunc
begin
  for (int i = 0; i < 4; i += 1)
    twice(i);
    print(\"-\");
  endfor
  print(\"end\");
end
";
    let cases = [
        // A function's last statement, at a fault.
        (
            "continue",
            "  print(n / (2 - n));\n",
            json!({ "line": 7, "variables": { "i": 2 } }),
        ),
        // A loop's last statement.
        (
            "goto 11",
            "    print(\"-\");\n",
            json!({ "line": 6, "variables": { "i": 1 }, "step": 10 }),
        ),
        // A function's first statement.
        (
            "goto 9",
            "  print(n);\n",
            json!({ "line": 2, "variables": { "n": 1 } }),
        ),
        // The statement that made the call.
        (
            "goto 10",
            "    twice(i);\n",
            json!({ "line": 7, "variables": { "i": 1 } }),
        ),
    ];
    for (command, gone, mut wanted) in cases {
        let sandbox = Sandbox::new();
        let mut console = sandbox.console(source);
        console.ok(&[command]);
        wanted["status"] = "paused".into();
        console.reload(&source.replace(gone, ""), wanted);
    }
}

#[test]
fn the_first_statement_and_a_long_loop_can_be_deleted_too() {
    let (first, long) = ("walk(1, east);\n", "repeat 90000 times { nop() };\n");
    let source = format!("{{\n{first}{long}letGo(1);\ndrop(1)\n}}");
    let sandbox = Sandbox::new();
    let mut console = sandbox.console(&source);
    console.reload(&source.replace(first, ""), json!({ "step": 0, "line": 2 }));
    console.ok(&["goto 170000"]);
    let shorter = source.replace(first, "").replace(long, "");
    console.reload(
        &shorter,
        json!({ "status": "paused", "step": 0, "line": 2 }),
    );
}

#[test]
fn a_change_made_at_a_statement_that_is_gone_is_still_made() {
    let source = "begin\nint a = 1;\nfor (int i = 0; i < 3; i += 1)\nprint(a);\nget_altitude();\nendfor\nend";
    let sandbox = Sandbox::new();
    let mut console = sandbox.console(source);
    console.ok(&["until 5", "set a = 7", "continue"]);
    console.reload(
        &source.replace("get_altitude();\n", ""),
        json!({ "output": "1\n7\n7\n" }),
    );
}

#[test]
fn a_fault_in_a_recursion_is_come_back_to_in_the_call_that_faulted() {
    let source = "START_GAME\nint f(int n) [\nif (n == 0) [ return 0 ]\nreturn f(n - 1) + 6 / (n - 3)\n]\nwrite f(5)\nEND_GAME";
    let sandbox = Sandbox::new();
    let mut console = sandbox.console(source);
    console.expect(
        "continue",
        json!({ "status": "fault", "variables": { "n": 3 } }),
    );
    console.reload(
        &source.replace("- 3", "+ 3"),
        json!({ "status": "paused", "line": 4, "variables": { "n": 3 } }),
    );
}

#[test]
fn the_past_is_still_the_past_after_a_reload() {
    let source = "begin\nint a = 0;\nprint(0);\nscan(a);\nprint(a);\nend";
    let sandbox = Sandbox::new();
    let mut console = sandbox.console(source);
    console.ok(&["input 1", "continue", "goto 1"]);
    // The read now comes later than the old run's last step.
    console.reload(
        &source.replace("scan", "for (int i = 0; i < 9; i += 1) a = i; endfor\nscan"),
        json!({ "step": 1 }),
    );
    console.ok(&["until 5"]);
    console.expect("input 7", json!({ "message": "*future is dropped*" }));
    console.expect("continue", json!({ "output": "0\n7\n" }));
}

#[test]
fn a_broken_save_is_refused_unless_the_loaded_text_is_broken_too() {
    let sandbox = Sandbox::new();
    let mut console = sandbox.console("{\nwalk(a, east);\nwalk(b)\n}");
    console.expect("c", json!({ "status": "fault", "line": 2 }));
    console.reload(
        "{\nwalk(1, east);\nwalk(b)\n}",
        json!({ "status": "paused", "step": 0 }),
    );
    console.expect(
        "c",
        json!({ "status": "fault", "line": 3, "message": "*unknown variable `b`*" }),
    );
    console.reload(
        "{\nwalk(1, east);\nwalk(2)\n}",
        json!({ "status": "paused", "step": 1 }),
    );
    console.reload(
        "{\nwalk(1, east);\nwalk(2\n}",
        json!({ "ok": false, "step": 1, "message": "*line 3*" }),
    );
    std::fs::remove_file(sandbox.path("program.txt")).unwrap();
    console.refuses("reload", "no such file");
}

#[test]
fn changes_follow_their_statements() {
    let source = "begin\nint a = 1;\nfor (int i = 0; i < 3; i += 1)\nprint(a);\nendfor\nend";
    let sandbox = Sandbox::new();
    let mut console = sandbox.console(source);
    console.ok(&["until 4", "until 4", "set a = 7", "restart"]);
    console.reload(
        &source.replace("for (", "print(0);\nfor ("),
        json!({ "step": 0 }),
    );
    console.expect("c", json!({ "output": "0\n1\n7\n7\n" }));
}

#[test]
fn it_says_where_an_edit_first_shows_and_goes_there() {
    let source = "START\nMove(10);\nprint 1;\nTurn(90);\nMove(10);\nEND";
    let sandbox = Sandbox::new();
    let mut console = sandbox.console(source);
    console.ok(&["restart"]);
    console.reload(
        &source.replace("90", "45"),
        json!({ "step": 0, "message": "*first differs at step 2: turn 45° right*" }),
    );
    console.expect("difference", json!({ "step": 2, "line": 4 }));
    console.reload(
        &source.replace("print 1", "print 2"),
        json!({ "message": "*step 1: it prints \"2\", not \"1\"*" }),
    );
}

#[test]
fn the_world_reloads_and_can_be_swapped() {
    let sandbox = Sandbox::with(&[
        ("other.toml", "kind = \"grid\"\nrobot.at = [1, 5]"),
        ("arena.toml", "kind = \"arena\""),
    ]);
    let mut console = sandbox.console(LAPS);
    console.ok(&["goto 2"]);
    sandbox.write("world.toml", "kind = \"grid\"\nrobot.at = [1, 3]");
    console.expect(
        "reload",
        json!({ "step": 2, "world": { "robot": { "at": [2, 3] } } }),
    );
    console.expect(
        "world other.toml",
        json!({ "step": 2, "world": { "robot": { "at": [2, 5] } } }),
    );
    console.refuses("world arena.toml", "needs `grid`");
    sandbox.write("other.toml", "kind = \"grid\"\nsize = 0");
    console.refuses("reload", "other.toml:2");
}

#[test]
fn it_says_what_an_edit_has_broken() {
    let source = "begin\nint a = 1;\nprint(a);\nend";
    let sandbox = Sandbox::new();
    let mut console = sandbox.console(source);
    console.ok(&["step", "set a = 2", "break 3 if a > 1"]);
    console.reload(&source.replace('a', "b"), json!({ "message": "*`set a` no longer fits the program, and is skipped; breakpoint 1 no longer works*" }));
}

#[test]
fn mending_a_loop_that_counted_for_ever_is_a_difference() {
    let text = "START\nint i = 0;\nwhile (i < 3) << i = i - 1; >>\nprint i;\nEND";
    let sandbox = Sandbox::with(&[("program.txt", text)]);
    let mut console = sandbox.console_with(&["program.txt"]);
    console.ok(&["step"]);
    console.reload(
        &text.replace("- 1", "+ 1"),
        json!({ "message": "*first differs at step 8: it prints \"3\"*" }),
    );
}

#[test]
fn a_mended_for_header_is_entered_at_its_start() {
    let text = "START\nfor (int i = 0; i < 4; i++) <<\nprint i;\n>>\nprint 9;\nEND";
    let sandbox = Sandbox::with(&[("program.txt", text)]);
    let mut console = sandbox.console_with(&["program.txt"]);
    console.expect("c", json!({ "status": "fault", "step": 0 }));
    console.reload(
        &text.replace("i++", "i = i + 1"),
        json!({ "status": "paused", "step": 0, "output": "" }),
    );
}
