//! An arithmetic fault shows the operation that the program wrote, whatever instruction did it.

use crate::support::{Sandbox, assert_has, json};

#[test]
fn operands_keep_their_order_and_their_signs() {
    let cases = [
        ("one - big * 4.0", "1e308 * 4.0"),
        ("low - big * 1.5", "-1e308 - 1.5e308"),
        ("big * 1.5 + big", "1.5e308 + 1e308"),
        ("big + big * one", "1e308 + 1e308"),
        ("big * one - low", "1e308 - -1e308"),
        ("big + -low", "1e308 + 1e308"),
        ("4.0 * big", "4.0 * 1e308"),
        ("3 * most", "3 * 9223372036854775807"),
        ("least + -3", "-9223372036854775808 + -3"),
        ("most - -3", "9223372036854775807 - -3"),
        ("-least", "-(-9223372036854775808)"),
        ("most % (most - most) == 0", "9223372036854775807 % 0"),
    ];
    for (expression, shown) in cases {
        let source = format!(
            "START_GAME\nfloat one = 1.0\nfloat big = 10.0 ^ 308\nfloat low = -big\n\
             int most = 9223372036854775807\nint least = -9223372036854775808\nwrite {expression}\nEND_GAME"
        );
        let ran = Sandbox::with(&[("a.mars", &source)]).json(&["run", "a.mars"]);
        assert_has(
            &ran,
            json!({ "status": "fault", "message": format!("*: {shown}*") }),
        );
    }
}

#[test]
fn a_reload_tells_of_a_fault_that_comes_or_goes_after_the_last_action() {
    let program = |divisor| format!("START\nint d = {divisor};\nprint 1;\nint x = 6 / d;\nEND\n");
    let sandbox = Sandbox::new();
    let mut console = sandbox.console(&program(2));
    console.ok(&["step"]);
    let comes = "*first differs at step 2: it no longer finishes: division by zero*";
    console.reload(&program(0), json!({ "message": comes }));
    let goes = "*first differs at step 3: it finishes; before the edit: division by zero*";
    console.reload(&program(3), json!({ "message": goes }));
}
