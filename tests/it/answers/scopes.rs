//! Which variable a name means.

use crate::support::{Sandbox, assert_has, json};

#[test]
fn at_the_end_names_mean_the_top_level_variables() {
    let sandbox = Sandbox::new();
    let mut console = sandbox
        .console("begin\nint k = 3;\nif (True) int k = 4, extra = 0; return; endif\nint late = 5;\nend");
    let reply = console.expect("continue", json!({ "status": "finished" }));
    assert_eq!(reply["variables"], json!({ "k": 3 }));
    console.expect("print k * 2", json!({ "value": 6 }));
    console.refuses("print extra", "no variable `extra`");
    console.expect("why k", json!({ "step": 0 }));
}

#[test]
fn a_loops_test_cannot_use_what_its_body_defines() {
    for header in ["repeat far times", "while can(walk(far))"] {
        let sandbox = Sandbox::with(&[("a.grid", &format!("{{\n{header} {{\ndefVar far 2; nop() }}\n}}"))]);
        let error = json!({ "line": 2, "message": "*`far` is defined only later, on line 3*" });
        assert_has(
            &sandbox.json(&["check", "a.grid"]),
            json!({ "valid": false, "diagnostics": [error, {}] }),
        );
    }
}
