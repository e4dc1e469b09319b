//! Which statement `why` blames.

use crate::support::{Sandbox, json};

#[test]
fn a_parameter_comes_from_its_own_call() {
    let source = "functEZ int same<-(int n)\nreturn n.\nendfunct\nbeginEZ\nint a = 1.\na = same<-(5) + same<-(5).\nendEZ";
    let sandbox = Sandbox::new();
    let mut console = sandbox.console(source);
    console.ok(&["goto 3"]);
    console.expect(
        "why n",
        json!({ "step": 1, "line": 6, "message": "this step made `n` 5" }),
    );
}

#[test]
fn the_step_that_halts_counts_as_far_as_it_got() {
    let sandbox = Sandbox::new();
    let mut console =
        sandbox.console("begin\nint a = 1, b = 0;\na = 2;\nscan(a, b);\nprint((a = 9) / b);\nend");
    console.ok(&["input 4", "continue"]);
    console.expect(
        "why a",
        json!({ "line": 4, "message": "this step made `a` 4" }),
    );
    console.ok(&["continue", "input 0"]);
    console.expect("continue", json!({ "status": "fault" }));
    console.expect(
        "why a",
        json!({ "line": 5, "status": "paused", "message": "this step made `a` 9" }),
    );
}

#[test]
fn of_the_statements_that_one_return_completes_the_last_to_change_it_is_blamed() {
    let source = "\
START_GAME
int total = 0
int add(int n) [
  if (n == 0) [ return 1 ]
  return add(n - 1) + total++
]
int kept = add(3)
END_GAME
";
    let sandbox = Sandbox::new();
    let mut console = sandbox.console(source);
    console.ok(&["continue"]);
    console.expect(
        "why total",
        json!({ "line": 5, "variables": { "n": 3 }, "message": "*made `total` 3*" }),
    );
    console.ok(&["continue"]);
    console.expect("why kept", json!({ "line": 7, "step": 1 }));
}

#[test]
fn an_action_or_a_print_is_blamed_on_its_statement_and_not_on_the_return_before_it() {
    let sandbox = Sandbox::new();
    let mut console =
        sandbox.console("START\nint Far() <<\nreturn 5;\n>>\nMove(Far());\nprint Far();\nEND");
    console.ok(&["continue"]);
    console.expect("why output", json!({ "line": 6 }));
    console.expect("why robot", json!({ "line": 5 }));
}

#[test]
fn a_set_is_blamed_only_if_it_changed_this_variable() {
    let source = "void f(int a)\nprint(a);\nprint(a);\nendfunc\nbegin\nint a = 1;\na = 2;\nf(7);\nprint(a);\nend";
    let sandbox = Sandbox::new();
    let mut console = sandbox.console(source);
    console.ok(&["until 8", "set a = 2", "step", "set a = 8", "step"]);
    console.expect(
        "why a",
        json!({ "step": 3, "message": "`a` was set to 8 here, in the debugger" }),
    );
    console.ok(&["continue"]);
    console.expect(
        "why a",
        json!({ "line": 7, "message": "this step made `a` 2" }),
    );
    console.ok(&["step", "set a = 1", "continue"]);
    console.expect(
        "why a",
        json!({ "line": 8, "message": "`a` was set to 1 here, in the debugger" }),
    );
}

#[test]
fn a_variable_defined_in_a_loop_lasts_through_its_test() {
    let sandbox = Sandbox::new();
    let mut console = sandbox.console("{\nrepeat 3 times {\ndefVar y 2;\nnop()\n}\n}");
    console.ok(&["continue"]);
    console.expect("why y", json!({ "step": 1, "line": 3 }));
}

#[test]
fn a_question_with_no_answer_changes_nothing() {
    let sandbox = Sandbox::new();
    let mut console = sandbox.console("defProc p(n) { walk(n, east) }\n{ p(1) }");
    console.ok(&["step", "up"]);
    let mut before = console.expect("print 1", json!({ "frame": { "function": "main" } }));
    for command in [
        "why robot",
        "why 2,2",
        "why output",
        "set n = 2",
        "sensor 0 1",
        "finish 0",
    ] {
        console.expect(command, json!({ "ok": false }));
        assert_eq!(console.expect("print 1", json!({})), before, "{command}");
    }
    before = console.expect("part", json!({}));
    console.ok(&["reverse-part"]);
    console.expect("why robot", json!({ "ok": false }));
    assert_eq!(console.expect("part", json!({})), before);
}
