//! Which variable a watch is on.

use crate::support::{Sandbox, json};

const SHADOWED: &str = "\
START
for (int k = 0; k < 2; k = k + 1) << print k; >>
int k = 10;
int other = 3;
void Bump() <<
  print 0;
  k = k + 1;
>>
Bump();
END
";

const TWICE: &str = "\
int sum(int n)
  int below = 0;
  if (n > 0) below = sum(n - 1); endif
  return below + n;
endfunc
begin
  print(sum(2) + sum(1));
end
";

#[test]
fn a_top_level_variable_is_watched_from_inside_a_function_and_after_a_restart() {
    let sandbox = Sandbox::new();
    let mut console = sandbox.console(SHADOWED);
    console.ok(&["until 6", "watch (other * 2) + (k * 3)", "watch k"]);
    console.ok(&["condition 2 k > 10"]);
    console.reload(
        &SHADOWED.replace("START", "START int first = 1;"),
        json!({ "line": 6 }),
    );
    let both = "`(other * 2) + (k * 3)` changed from 36 to 39; `k` changed from 10 to 11";
    console.expect(
        "continue",
        json!({ "message": format!("finished after 14 steps; {both}") }),
    );
    console.ok(&["delete 1", "condition 2"]);
    drop(console);
    sandbox
        .console_with(&["program.txt"])
        .expect("continue", json!({ "message": "`k` is now 10" }));
}

#[test]
fn a_watch_set_in_a_call_keeps_to_that_call() {
    let sandbox = Sandbox::new();
    let mut console = sandbox.console(TWICE);
    console.ok(&["until 3"]);
    console.expect(
        "watch below",
        json!({ "message": "breakpoint 1: watch below in the call of sum at step 0" }),
    );
    console.reload(
        &TWICE.replace("begin", "begin print(0);"),
        json!({ "line": 3 }),
    );
    console.expect(
        "continue",
        json!({ "message": "`below` changed from 0 to 1", "variables": { "n": 2 } }),
    );
    console.expect("continue", json!({ "status": "finished" }));
}

#[test]
fn a_watch_set_elsewhere_sees_every_call() {
    let sandbox = Sandbox::new();
    let mut console = sandbox.console(TWICE);
    console.ok(&["watch below"]);
    for n in [2, 1, 0] {
        console.expect(
            "continue",
            json!({ "message": "`below` is now 0", "variables": { "n": n } }),
        );
    }
    console.expect(
        "continue",
        json!({ "message": "`below` changed from 0 to 1", "variables": { "n": 2 } }),
    );
    console.expect(
        "continue",
        json!({ "message": "`below` is now 0", "variables": { "n": 1 } }),
    );
}

#[test]
fn a_variable_defined_in_a_loop_comes_into_being_once() {
    let sandbox = Sandbox::new();
    let mut console = sandbox.console("{ repeat 3 times { defVar y 2; nop() }; nop() }");
    console.ok(&["watch y"]);
    console.expect("continue", json!({ "step": 2, "message": "`y` is now 2" }));
    console.expect("continue", json!({ "status": "finished" }));
}

#[test]
fn among_thousands_of_functions_a_watch_finds_the_one_where_it_makes_sense() {
    let functions: String = (0..3000)
        .map(|index| format!("int f{index}(int x) return x; endfunc\n"))
        .collect();
    let sandbox = Sandbox::new();
    let mut console = sandbox.console(&format!(
        "{functions}void last(string x) print(x); endfunc\nbegin last(\"a\"); end"
    ));
    console.refuses("watch xx", "no variable `xx`");
    console.refuses("watch x + xx", "no variable");
    console.ok(&["watch x + \"!\""]);
    console.expect("continue", json!({ "message": "*is now \"a!\"*" }));
}

#[test]
fn a_name_that_several_variables_have_means_a_callers_and_the_reply_says_which() {
    let program = "\
void leaf()
  print(0);
endfunc
void unused()
  int k = 1;
endfunc
void caller()
  int k = 2;
  leaf();
  k = 3;
  print(k);
endfunc
begin
  caller();
end
";
    let sandbox = Sandbox::new();
    let mut console = sandbox.console(program);
    console.ok(&["until 2"]);
    let made = "breakpoint 1: watch k; this is the `k` that is declared on line 8";
    console.expect("watch k", json!({ "message": made }));
    console.expect("continue", json!({ "message": "`k` changed from 2 to 3" }));
}

/// The innermost call changes `g`, and then runs a loop.
const SCALED: &str = "\
START
int g = 1;
void F(int d) <<
  if (d > 0) << F(d - 1); return; >>
  g = 5;
  for (int k = 0; k < 2; k = k + 1) << print k; >>
>>
F(1);
print g;
END
";

#[test]
fn an_outer_calls_value_changes_with_the_step_that_changes_a_top_level_variable() {
    let sandbox = Sandbox::new();
    let mut console = sandbox.console(SCALED);
    let message = "`d * g` changed from 1 to 5 in the call at step 1";
    let changed = json!({ "step": 6, "line": 6, "message": message });
    console.ok(&["watch d * g", "continue 2"]);
    console.expect("continue", changed.clone());
    console.expect("continue", json!({ "status": "finished" }));
    console.expect("reverse-continue", changed);
}

#[test]
fn one_step_that_changes_many_calls_is_one_hit_and_the_condition_chooses_among_them() {
    let sandbox = Sandbox::new();
    let mut console = sandbox.console(&SCALED.replace("F(1)", "F(4)"));
    console.ok(&["watch d + g", "continue 5"]);
    let message = "`d + g` changed from 1 to 5, changed from 2 to 6 in the call at step 7, \
        changed from 3 to 7 in the call at step 5 and changed in 2 more calls";
    console.expect(
        "continue",
        json!({ "message": message, "breakpoints": [{ "hits": 6 }] }),
    );
    console.ok(&["condition 1 d > 3", "reverse-step"]);
    console.expect(
        "continue",
        json!({ "message": "`d + g` changed from 5 to 9 in the call at step 1" }),
    );
}

#[test]
fn a_change_in_the_step_that_makes_a_recursive_call_is_seen() {
    let source = "START_GAME\nvoid f(int d) [\nif (d > 0) [ f(--d) ]\n]\nf(1)\nEND_GAME";
    let sandbox = Sandbox::new();
    let mut console = sandbox.console(source);
    console.ok(&["watch d", "continue"]);
    let message = "`d` is now 0 and changed from 1 to 0 in the call at step 0";
    console.expect("continue", json!({ "step": 3, "message": message }));
}

#[test]
fn a_set_in_a_waiting_call_is_seen_when_the_run_comes_to_it_again() {
    let sandbox = Sandbox::new();
    let mut console = sandbox.console(&SCALED.replace("F(1)", "F(3)"));
    console.ok(&["until 5", "up", "up", "up", "set d = 9", "restart"]);
    console.ok(&["watch d", "continue 4"]);
    let message = "`d` changed from 3 to 9 in the call at step 1";
    console.expect("continue", json!({ "line": 5, "message": message }));
}
