//! The debugger's commands.

use crate::support::{Sandbox, json};

const SQUARES: &str = "\
int square(int n)
  int result = n * n;
  return result;
endfunc
begin
  int sum = 0;
  for (int i = 1; i < 6; i += 1)
    sum += square(i);
  endfor
  print(sum);
end
";

#[test]
fn stepping_into_over_and_out_both_ways() {
    let sandbox = Sandbox::new();
    let mut console = sandbox.console(SQUARES);
    console.expect("until 8", json!({ "step": 3, "line": 8 }));
    console.expect("s", json!({ "line": 2, "stack": ["square", "main"] }));
    console.expect("finish", json!({ "line": 7, "variables": { "sum": 1 } }));
    console.expect("rs", json!({ "line": 3, "variables": { "result": 1 } }));
    console.expect("reverse-finish", json!({ "step": 3 }));
    console.expect("n", json!({ "step": 6 }));
    console.expect("rn", json!({ "step": 3 }));
    console.expect(
        "goto 999",
        json!({ "status": "finished", "output": "55\n", "line": null }),
    );
    console.expect(
        "reverse-until 2",
        json!({ "variables": { "n": 5 }, "output": "" }),
    );
    console.expect("restart", json!({ "step": 0 }));
    console.expect("rs", json!({ "step": 0 }));
}

#[test]
fn a_bad_command_changes_nothing() {
    let sandbox = Sandbox::new();
    let mut console = sandbox.console(SQUARES);
    let before = console.expect("goto 4", json!({}));
    let bad = [
        ("contineu", "did you mean `continue`"),
        ("up 3", "takes nothing"),
        ("step 0", "not a count"),
        ("goto -1", "not a step"),
        ("break 99", "no statement"),
        ("break 0", "count from 1"),
        ("break sqare", "did you mean `square`"),
        ("break 8 if total > 1", "no variable `total`"),
        ("break 8 if sum", "true or false"),
        ("delete 7", "no breakpoint 7"),
        ("print 1 +", "a value"),
        ("print 1 / 0", "division by zero"),
        ("print n = 3", "would change the run"),
        ("set n = \"x\"", "is an int"),
        ("send hello", "no messages"),
        ("why nobody", "no variable"),
        ("down", "innermost"),
        ("zoom", "only on the screen"),
        ("theme plaid", "no theme"),
    ];
    for (command, saying) in bad {
        console.refuses(command, saying);
    }
    assert_eq!(console.expect("goto 4", json!({})), before);
}

#[test]
fn conditions_and_ignore_counts_work_both_ways() {
    let sandbox = Sandbox::new();
    let mut console = sandbox.console(SQUARES);
    console.ok(&["break 8 if i % 2 == 1", "ignore 1 1"]);
    console.expect("c", json!({ "variables": { "i": 3 } }));
    console.expect("c", json!({ "variables": { "i": 5 } }));
    console.ok(&["ignore 1 1"]);
    console.expect("rc", json!({ "variables": { "i": 1 } }));
    console.ok(&["condition 1 square(i) == 16"]);
    console.expect("c", json!({ "variables": { "i": 4 } }));
    console.ok(&["disable 1"]);
    console.expect("rc", json!({ "step": 0 }));
    console.ok(&["enable 1", "condition 1 10 / (i - 2) > 99"]);
    console.expect(
        "c",
        json!({ "variables": { "i": 2 }, "message": "*division by zero*" }),
    );
}

#[test]
fn a_condition_finds_the_part_of_a_for_where_it_makes_sense() {
    let sandbox = Sandbox::new();
    let mut console = sandbox.console(SQUARES);
    console.ok(&["break 7 if i == 3"]);
    console.expect("c", json!({ "line": 7, "variables": { "i": 3, "sum": 5 } }));
}

#[test]
fn a_guarded_statement_that_faults_or_waits_does_so_once() {
    let sandbox = Sandbox::new();
    let mut console = sandbox.console("begin\nint z = 0;\nscan(z);\nz = 1 / z;\nend");
    console.ok(&["break 3 if z == 9", "break 4 if z == 9"]);
    console.expect("c", json!({ "status": "needs-input", "step": 1 }));
    console.ok(&["input 0"]);
    console.expect("c", json!({ "status": "fault", "step": 2, "line": 4 }));
}

#[test]
fn a_function_breakpoint_fires_once_for_each_call() {
    let sandbox = Sandbox::new();
    let mut console = sandbox.console(
        "void count(int n) while (n > 0) n -= 1; endwhile endfunc begin count(3); count(2); end",
    );
    console.ok(&["break count"]);
    console.expect("c", json!({ "variables": { "n": 3 } }));
    console.expect("c", json!({ "variables": { "n": 2 }, "step": 9 }));
    console.expect("rc", json!({ "step": 1 }));
}

#[test]
fn a_logpoint_reports_without_stopping() {
    let sandbox = Sandbox::new();
    let mut console = sandbox.console(SQUARES);
    console.ok(&["log 3 result + 1", "condition 1 n > 3"]);
    console.expect(
        "c",
        json!({ "status": "finished", "log": ["log: result + 1 = 17", "log: result + 1 = 26"] }),
    );
    console.expect("rc", json!({ "step": 0, "log": ["*26*", "*17*"] }));
}

#[test]
fn a_watch_stops_after_each_change_both_ways() {
    let sandbox = Sandbox::new();
    let mut console = sandbox.console(SQUARES);
    console.ok(&["step", "watch sum / 10"]);
    console.expect(
        "c",
        json!({ "variables": { "sum": 14 }, "message": "`sum / 10` changed from 0 to 1" }),
    );
    console.expect("c", json!({ "variables": { "sum": 30 } }));
    console.expect("rc", json!({ "variables": { "sum": 14 } }));
    console.ok(&["change 1 result"]);
    console.expect("c", json!({ "line": 3, "variables": { "result": 16 } }));
}

#[test]
fn looking_at_a_sensor_uses_nothing_up() {
    let sandbox = Sandbox::with(&[("world.toml", "kind = \"arena\"\n[sensors]\n4 = [1, 2, 3]")]);
    let mut console = sandbox.console("beginEZ\nmove. move.\nfloat a = sensor4.\nendEZ");
    console.expect("print sensor4 + sensor4", json!({ "value": 2.0 }));
    console.refuses("print receive", "would change the run");
    console.ok(&["watch sensor7"]);
    console.expect(
        "c",
        json!({ "step": 1, "message": "*from 1000.0 to 999.0*" }),
    );
    console.ok(&["delete"]);
    console.expect("c", json!({ "variables": { "a": 1.0 } }));
}

#[test]
fn a_called_function_cannot_change_the_run() {
    let sandbox = Sandbox::new();
    let source = "START\nint a = 1;\nint Bump() << a = a + 1; return a; >>\nint Go() << Move(1); return 1; >>\nint Spin() << while (1) << >> >>\nprint a;\nEND";
    let mut console = sandbox.console(source);
    console.ok(&["step"]);
    console.expect(
        "print Bump() + a",
        json!({ "value": 4, "variables": { "a": 1 } }),
    );
    console.refuses("print Go()", "act on the world");
    console.refuses("print Spin()", "too long");
}

#[test]
fn grid_expressions_have_arithmetic_and_questions() {
    let sandbox = Sandbox::new();
    let mut console = sandbox.console("defVar N 3 { nop() }");
    console.ok(&["step"]);
    console.expect("p n * 2 - 1 == 5", json!({ "value": true }));
    console.expect("p can(walk(n))", json!({ "value": false }));
    console.expect("p not: facing(east)", json!({ "value": true }));
    console.refuses("p walk(1, east)", "would change the run");
}

#[test]
fn frames_displays_and_changes() {
    let sandbox = Sandbox::new();
    let mut console = sandbox.console(SQUARES);
    console.ok(&["continue", "goto 4", "up", "display sum + i"]);
    console.expect(
        "set sum = 100 * i",
        json!({ "message": "*future is dropped*", "frame": { "function": "main", "line": 8 } }),
    );
    console.ok(&["down"]);
    console.expect("next", json!({ "displays": { "sum + i": null } }));
    console.expect("goto 0", json!({}));
    console.expect("until 10", json!({ "variables": { "sum": 55 } }));
    console.ok(&["set sum = 7", "restart"]);
    console.expect("c", json!({ "output": "7\n" }));
    console.refuses("set sum = 1", "has finished");
    console.expect("restart fresh", json!({ "step": 0 }));
    console.expect("c", json!({ "output": "55\n" }));
}

#[test]
fn setting_a_variable_gets_past_a_fault() {
    let sandbox = Sandbox::new();
    let mut console = sandbox.console("begin\nint z;\nprint(6 / z);\nend");
    console.expect(
        "c",
        json!({ "status": "fault", "step": 1, "variables": { "z": null } }),
    );
    console.expect(
        "events",
        json!({ "message": "*`z` has no value yet, so it reads as 0*" }),
    );
    console.expect("set z = 2", json!({ "status": "paused", "step": 1 }));
    console.expect("c", json!({ "output": "3\n" }));
}

#[test]
fn input_in_the_past_replaces_what_was_typed() {
    let sandbox = Sandbox::new();
    let mut console =
        sandbox.console("begin\nint a = scan();\nint b;\nscan(b);\nprint(a, b);\nend");
    console.ok(&["input 1", "input 2"]);
    console.expect("c", json!({ "output": "12\n" }));
    console.ok(&["goto 1"]);
    console.expect("input x", json!({ "message": "*future is dropped*" }));
    console.expect(
        "c",
        json!({ "status": "needs-input", "message": "*\"x\" is not that*" }),
    );
    console.ok(&["input 4", "c", "goto 2"]);
    console.refuses("input y", "is not that");
    console.ok(&["input 5"]);
    console.expect("c", json!({ "output": "15\n" }));
}

#[test]
fn why_goes_to_the_statement_that_did_it() {
    let sandbox = Sandbox::new();
    let mut console = sandbox.console(SQUARES);
    console.ok(&["continue"]);
    console.expect("why output", json!({ "line": 10 }));
    console.expect(
        "why sum",
        json!({ "line": 8, "variables": { "i": 5, "sum": 30 }, "message": "this step made `sum` 55" }),
    );
    console.ok(&["step"]);
    console.expect("why n", json!({ "line": 8, "variables": { "i": 5 } }));
    console.refuses("why robot", "no robot or player");

    let mut console =
        sandbox.console("{\ndrop(1);\nrepeat 5000 times { nop() };\nwalk(1, east);\nnop()\n}");
    console.ok(&["continue"]);
    console.expect("why 2,2", json!({ "ok": false, "status": "finished" }));
    console.expect("why robot", json!({ "line": 4 }));
    console.expect("why 1,8", json!({ "step": 0 }));
}

#[test]
fn an_expression_is_worked_out_part_by_part() {
    let sandbox = Sandbox::new();
    let mut console =
        sandbox.console("begin\nint a = 3, b = 4;\nint c = (a + b * 2) - get_altitude();\nend");
    console.ok(&["step"]);
    for shown in [
        "(3 + b * 2) - get_altitude()",
        "(3 + 4 * 2) - get_altitude()",
        "(3 + 8) - get_altitude()",
        "11 - get_altitude()",
        "11 - 0",
        "11",
    ] {
        console.expect(
            "x",
            json!({ "message": format!("int c = {shown}"), "step": 1, "world": { "time": 0 } }),
        );
    }
    console.expect("reverse-part", json!({ "message": "int c = 11 - 0" }));
    console.ok(&["x"]);
    console.expect(
        "x",
        json!({ "status": "finished", "variables": { "c": 11 } }),
    );
}

#[test]
fn an_endless_loop_names_what_never_changes() {
    let sandbox = Sandbox::new();
    let source = "begin\nint n = 9, top = 2, k = 0;\nwhile (n > top)\nn -= n / 10;\nfor (k = 0; k < 3; k += 1) print(k); endfor\nendwhile\nend";
    let message = "the loop on line 3 never ends: `n` never changes (it stays 9), and `top` never changes (it stays 2)";
    sandbox.console(source).expect(
        "c",
        json!({ "status": "endless", "line": 3, "message": message }),
    );
}

#[test]
fn long_cycles_are_proved_endless_too() {
    let sources = [
        "begin int n = 0; while (True) n = (n + 1) % 50000; endwhile end",
        "beginEZ while (true) move. turn<-(right). endwhile endEZ",
        "START while (1) << Move(100); Turn(120); Send(0); >> END",
        "begin while (get_altitude() < 500) take_picture(); endwhile end",
    ];
    for source in sources {
        Sandbox::new()
            .console(source)
            .expect("c", json!({ "status": "endless" }));
    }
}

#[test]
fn a_loop_that_waits_for_something_that_will_come_is_not_endless() {
    let zeros = "0, ".repeat(500);
    let waits = [
        (
            format!("kind = \"arena\"\n[sensors]\n4 = [{zeros} 1]"),
            "beginEZ while (sensor4 == 0) skip. endwhile endEZ",
        ),
        (
            format!("kind = \"drone\"\ninput = [{zeros} 1]"),
            "begin int a = 0; while (a == 0) scan(a); endwhile end",
        ),
        (
            "kind = \"drone\"\ntick = 0.0001".into(),
            "begin while (get_altitude() < 2) endwhile end",
        ),
        (
            "kind = \"drone\"\ntick = 0.01\nflight = [{ t = 0 }]".into(),
            "begin while (get_timestamp() < 1600000300) endwhile end",
        ),
        (
            "kind = \"dungeon\"\nquit_after = 900".into(),
            "START_GAME while (not IF_QUIT()) [ ] END_GAME",
        ),
    ];
    for (world, source) in waits {
        Sandbox::with(&[("world.toml", &world)])
            .console(source)
            .expect("c", json!({ "status": "finished" }));
    }
}

#[test]
fn a_change_that_is_still_to_come_keeps_a_loop_from_being_endless() {
    let sandbox = Sandbox::new();
    let mut console = sandbox.console("START_GAME while (not IF_QUIT()) [ ] END_GAME");
    console.expect("c", json!({ "status": "endless" }));
    console.ok(&["goto 5000", "quit-game", "restart"]);
    console.expect("c", json!({ "status": "finished", "step": 5001 }));
}

#[test]
fn the_step_limit_bounds_one_command_and_names_the_busiest_loop() {
    let sandbox = Sandbox::with(&[(
        "a.cloud",
        "begin\nint n = 0;\nwhile (True)\nn += 1;\nendwhile\nend",
    )]);
    let mut console = sandbox.console_with(&["a.cloud", "--max-steps", "1001"]);
    console.expect(
        "c",
        json!({ "status": "step-limit", "step": 1001, "message": "*busiest loop is on line 3*" }),
    );
    console.expect("c", json!({ "step": 2002 }));
}

#[test]
fn going_back_in_a_long_run_finds_an_early_breakpoint_and_its_output() {
    let sandbox = Sandbox::new();
    let mut console = sandbox.console(
        "begin\nfor (int i = 0; i < 2000000; i += 1)\nif (i == 70000)\nprint(i);\nendif\nendfor\nend",
    );
    console.ok(&["continue", "break 4"]);
    console.expect("rc", json!({ "variables": { "i": 70000 }, "output": "" }));
    console.expect("goto 5000000", json!({ "output": "70000\n" }));
}

#[test]
fn breakpoints_are_remembered_and_find_their_statements_again() {
    let sandbox = Sandbox::new();
    sandbox.console(SQUARES).ok(&[
        "break 8 if i == 2",
        "break square",
        "disable 2",
        "log 10 sum",
        "watch sum > 40",
    ]);
    let mut console = sandbox.console(&format!("# two\n# more lines\n{SQUARES}"));
    let kept = json!([{ "line": 10, "text": "line 10 if i == 2" }, { "line": 4, "enabled": false }, { "text": "line 12 log sum" }, { "text": "watch sum > 40" }]);
    console.expect("bt", json!({ "breakpoints": kept }));
    sandbox
        .console_with(&["program.txt", "--no-saved"])
        .expect("bt", json!({ "breakpoints": [] }));
    console.ok(&["delete"]);
    sandbox
        .console_with(&["program.txt"])
        .expect("bt", json!({ "breakpoints": [] }));
}

fn state_file(sandbox: &Sandbox) -> std::path::PathBuf {
    sandbox
        .console("{ nop();\n  nop(); nop() }")
        .ok(&["break 1"]);
    sandbox
        .path(".state/robostep/breakpoints")
        .read_dir()
        .unwrap()
        .next()
        .unwrap()
        .unwrap()
        .path()
}

/// Whatever a release has stored must open in every later one, so this text never changes.
#[test]
fn saved_breakpoints_of_format_1_open() {
    let sandbox = Sandbox::new();
    let stored = r#"{"version":1,"program":"program.txt","text":"{ nop();\n  nop(); nop() }","breakpoints":[
        {"kind":"line","line":2,"statement":1,"condition":"1 < 2","log":null,"ignore":0,"enabled":true},
        {"kind":"function","name":"gone","condition":null,"log":"1","ignore":3,"enabled":false},
        {"kind":"watch","expression":"facing(east)","function":"main","depth":0,"condition":null,"log":null,"ignore":0,"enabled":true}]}"#;
    std::fs::write(state_file(&sandbox), stored).unwrap();
    let texts = json!([{ "text": "line 2 if 1 < 2, 1 hit" }, { "text": "in gone log 1, ignoring 3, not in the program, disabled" }, { "text": "watch facing(east)" }]);
    sandbox
        .console_with(&["program.txt"])
        .expect("c", json!({ "step": 2, "breakpoints": texts }));
}

#[test]
fn saved_breakpoints_from_a_newer_release_are_left_alone() {
    let sandbox = Sandbox::new();
    let file = state_file(&sandbox);
    std::fs::write(&file, r#"{"version":2}"#).unwrap();
    let ran = sandbox.feed(&["console", "program.txt"], "break 2\n");
    assert!(ran.stderr.contains("from a newer robostep"), "{ran:?}");
    assert_eq!(std::fs::read_to_string(file).unwrap(), r#"{"version":2}"#);
}

#[test]
fn the_text_console_says_what_is_new() {
    let sandbox = Sandbox::with(&[(
        "a.2fs",
        "START\nint a = 2;\nMove(a);\nprint a;\nMove(5000);\nEND",
    )]);
    let ran = sandbox.feed(
        &["console", "a.2fs"],
        "step\ndisplay a * 2\n\nnext\nfly\ncontinue\n",
    );
    assert_eq!(ran.code, 0);
    expect_test::expect![[r#"
    step 0, line 2: int a = 2
    step 1, line 3: Move(a)
    a * 2 = 4
      move 2 mm to (1000,998)
    step 2, line 4: print a
      a * 2 = 4
    error: there is no command `fly`; try `help`
    | 2
    fault: cannot move 5000 mm from (1000,998), heading 0°: the edge of the arena is 998 mm away, at (1000,0)
    step 3, line 5: Move(5000)
      a * 2 = 4
    "#]].assert_eq(&ran.stdout);
}

#[test]
fn a_watch_keeps_to_its_variable_when_another_hides_it() {
    let sandbox = Sandbox::new();
    let mut console = sandbox
        .console("begin\nint x = 1;\nif (True) int x = 2; x = 3; endif\nx = 4;\nprint(x);\nend");
    console.ok(&["step", "watch x"]);
    console.expect(
        "c",
        json!({ "line": 5, "message": "`x` changed from 1 to 4" }),
    );
}

#[test]
fn a_statement_that_halts_after_a_call_stays_the_marked_one() {
    let sandbox = Sandbox::new();
    let mut console = sandbox.console(
        "int one() return 1; endfunc\nbegin\nint z = 0;\nprint(one() + scan());\nprint(one() / z);\nend",
    );
    console.expect("c", json!({ "status": "needs-input", "line": 4 }));
    console.expect(
        "input 4",
        json!({ "status": "paused", "line": 4, "stack": ["main"] }),
    );
    console.expect(
        "c",
        json!({ "status": "fault", "line": 5, "output": "5\n" }),
    );
    console.expect(
        "set z = 1",
        json!({ "status": "paused", "line": 5, "stack": ["main"] }),
    );
    console.expect("c", json!({ "output": "5\n1\n" }));
}

#[test]
fn opening_a_half_written_file_does_not_move_its_saved_breakpoints() {
    let sandbox = Sandbox::new();
    sandbox.console(SQUARES).ok(&["break 8"]);
    sandbox.console("begin\nprint(1 +\nend").ok(&["step"]);
    sandbox
        .console(SQUARES)
        .expect("bt", json!({ "breakpoints": [{ "line": 8 }] }));
}

#[test]
fn the_parts_of_a_broken_condition_come_to_an_end() {
    let sandbox = Sandbox::with(&[("program.txt", "START\nwhile (3 =? 0 && REACH) \u{7}")]);
    sandbox
        .console_with(&["program.txt"])
        .expect("x", json!({ "step": 0 }));
}

#[test]
fn the_target_of_an_assignment_is_not_replaced_by_its_value() {
    let sandbox = Sandbox::with(&[("program.txt", "begin int a = 9, b = 2; a -= b; end")]);
    let mut console = sandbox.console_with(&["program.txt"]);
    console.ok(&["step"]);
    console.expect("x", json!({ "message": "*a -= 2*" }));
}

#[test]
fn a_single_equals_sign_in_a_condition_is_explained() {
    let sandbox = Sandbox::with(&[("program.txt", "START int i = 0; print i; END")]);
    let mut console = sandbox.console_with(&["program.txt"]);
    console.expect(
        "break 1 if i = 3",
        json!({ "ok": false, "message": "*to compare, write `=?`*" }),
    );
}
