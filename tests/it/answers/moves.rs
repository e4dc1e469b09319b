//! Moves among neighbouring calls, counts, and returned values.

use crate::support::{Sandbox, json};

const NEIGHBOURS: &str = "\
START_GAME
str greet(str name) [
  return \"hi \" + name
]
str loud(str text) [
  str mark = \"!\"
  return text + mark
]
str twice(str name) [
  return greet(name) + greet(name + name)
]
write loud(twice(\"a\"))
write \".\"
END_GAME
";

const COUNTING: &str = "\
int half(int n)
  return n / 2;
endfunc
begin
  for (int i = 0; i < 20; i += 1)
    print(half(i));
  endfor
end
";

#[test]
fn next_passes_over_a_neighbouring_call() {
    let sandbox = Sandbox::new();
    let mut console = sandbox.console(NEIGHBOURS);
    console.expect("goto 2", json!({ "stack": ["greet", "twice", "main"] }));
    console.expect(
        "next",
        json!({ "line": 13, "message": "`greet` returned \"hi a\"" }),
    );
    console.expect("goto 3", json!({ "variables": { "name": "aa" } }));
    console.expect("reverse-next", json!({ "step": 1, "line": 10 }));
    console.expect("goto 4", json!({ "stack": ["loud", "main"] }));
    console.expect("reverse-next", json!({ "step": 0 }));
}

#[test]
fn finish_leaves_the_selected_call_and_says_what_it_returned() {
    let sandbox = Sandbox::new();
    let mut console = sandbox.console(NEIGHBOURS);
    console.ok(&["goto 2", "up"]);
    console.expect(
        "finish",
        json!({ "line": 13, "message": "`twice` returned \"hi ahi aa\"" }),
    );
    console.ok(&["break loud", "goto 3"]);
    console.expect(
        "finish",
        json!({ "line": 6, "message": "stopped at breakpoint 1; `greet` returned \"hi aa\"" }),
    );
    console.expect("reverse-finish", json!({ "step": 0 }));
}

#[test]
fn a_move_counts_from_the_selected_call() {
    let sandbox = Sandbox::new();
    let mut console = sandbox.console(NEIGHBOURS);
    // `twice` calls `greet` at steps 1 and 2, and `loud` begins at step 4.
    for (start, ups, command, step) in [
        (2, 1, "step", 3),
        (2, 1, "step 2", 4),
        (2, 1, "next", 6),
        (2, 2, "step", 4),
        (2, 2, "next", 6),
        (2, 2, "next 2", 7),
        (4, 1, "step", 6),
        (5, 1, "reverse-step", 3),
        (5, 1, "reverse-step 2", 2),
        (5, 1, "reverse-next", 0),
        (3, 1, "reverse-next", 1),
        (3, 2, "reverse-step", 0),
        (5, 1, "reverse-part", 4),
    ] {
        console.ok(&[&format!("goto {start}")]);
        console.ok(&vec!["up"; ups]);
        console.expect(command, json!({ "step": step }));
    }
}

#[test]
fn a_breakpoint_in_an_inner_call_stops_a_move_from_an_outer_one() {
    let sandbox = Sandbox::new();
    let mut console = sandbox.console(NEIGHBOURS);
    console.ok(&["break 7", "goto 4", "up"]);
    console.expect(
        "step",
        json!({ "line": 7, "message": "stopped at breakpoint 1" }),
    );
    console.ok(&["delete", "break 6", "up"]);
    console.expect("reverse-next", json!({ "line": 6 }));
}

#[test]
fn stepping_over_a_return_says_what_was_returned() {
    let sandbox = Sandbox::new();
    let mut console = sandbox.console(NEIGHBOURS);
    console.expect("step 2", json!({ "message": "paused" }));
    console.expect("step", json!({ "message": "`greet` returned \"hi a\"" }));
    console.expect("goto 1", json!({ "message": "paused" }));
    console.expect(
        "next",
        json!({ "message": "`twice` returned \"hi ahi aa\"" }),
    );
}

#[test]
fn a_value_that_makes_its_caller_fault_is_told_too() {
    let sandbox = Sandbox::new();
    let mut console =
        sandbox.console("int none()\nreturn 0;\nendfunc\nbegin\nprint(7 / none());\nend");
    console.ok(&["step"]);
    console.expect(
        "finish",
        json!({ "status": "fault", "message": "division by zero: 7 / 0; `none` returned 0" }),
    );
}

#[test]
fn a_count_repeats_a_move() {
    for command in ["step", "next", "finish", "continue"] {
        for (prefix, start) in [("", "goto 3"), ("reverse-", "goto 63")] {
            let sandbox = Sandbox::new();
            let mut console = sandbox.console(COUNTING);
            if command == "continue" {
                console.ok(&["break half"]);
            }
            let command = format!("{prefix}{command}");
            console.ok(&[start, &command, &command]);
            let thrice = console.expect(&command, json!({}));
            console.ok(&[start]);
            console.expect(&format!("{command} 3"), json!({ "step": thrice["step"] }));
        }
    }
}

#[test]
fn a_breakpoint_or_a_halt_cuts_a_count_short() {
    let sandbox = Sandbox::new();
    let mut console = sandbox.console(COUNTING);
    console.ok(&["break 6 if i == 4"]);
    for command in ["step", "next"] {
        console.ok(&["restart"]);
        console.expect(&format!("{command} 1000"), json!({ "step": 18 }));
        console.expect(
            &format!("{command} 18446744073709551615"),
            json!({ "status": "finished" }),
        );
        console.expect(&format!("reverse-{command} 1000"), json!({ "step": 18 }));
        console.expect(&format!("reverse-{command} 1000"), json!({ "step": 0 }));
    }
    console.ok(&["condition 1 6 / (i - 2) < 99"]);
    console.expect(
        "continue 9",
        json!({ "variables": { "i": 2 }, "message": "*division by zero*" }),
    );
}

#[test]
fn an_endless_loop_is_the_one_that_the_stuck_call_goes_round() {
    let source = "\
void spin(int n, int rounds)
  while (rounds > 0)
    while (n > 0)
      spin(0, 2);
    endwhile
    rounds -= 1;
  endwhile
endfunc
void start(int n)
  while (n > 0)
    if (n == 1) spin(4, 3); else start(n - 1); endif
  endwhile
endfunc
begin start(3); end
";
    let message = "the loop on line 3 never ends: `n` never changes (it stays 4)";
    let wanted =
        json!({ "status": "endless", "line": 3, "variables": { "rounds": 3 }, "message": message });
    Sandbox::new().console(source).expect("continue", wanted);
}
