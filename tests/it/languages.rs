//! What `check` says of a text, and which language it takes the text for.

use crate::support::{Sandbox, assert_has, json};

#[test]
fn hints_never_change_a_verdict() {
    let sandbox = Sandbox::with(&[("a.cloud", "begin\nint idle = 1;\nreturn;\nprint(1);\nend")]);
    let hints = json!([{ "severity": "hint", "line": 2 }, { "severity": "hint", "line": 4, "message": "this is never reached" }]);
    assert_has(
        &sandbox.json(&["check", "--strict", "a.cloud"]),
        json!({ "valid": true, "diagnostics": hints }),
    );
}

#[test]
fn an_unclosed_block_is_shown_with_its_opener() {
    let sandbox = Sandbox::with(&[(
        "a.2ez",
        "beginEZ\n  while (true)\n    move.\n  endif\nendEZ\n",
    )]);
    expect_test::expect![[r#"
        error: `while` is closed by `endwhile`, not `endif`
         --> a.2ez:4:3
          |
        2 |   while (true)
          |   ----- opened here
        3 |     move.
        4 |   endif
          |   ^^^^^
          |
        help: replace `endif` with `endwhile`
          |
        4 -   endif
        4 +   endwhile
          |

        a.2ez: no (TooEZ, 1 error)
    "#]]
    .assert_eq(&sandbox.run(&["check", "a.2ez"]).stdout);
}

#[test]
fn other_text_is_in_no_language() {
    let texts = [
        "",
        "Start by reading the task, then begin.\nWalk north and get the chips.\n",
        "This parser handles defVar and defProc commands.\n",
        "START HERE\nRead the notes first.\n",
        "{\"walk\": 2}",
        "import robot\nwalk(1)\nturn(90)\n",
        "def main():\n    print('hi')\n    for i in range(3):\n        print(i)\n",
        "#include <stdio.h>\nint main(void) {\n  int a = 1;\n  printf(\"%d\", a);\n  return 0;\n}\n",
    ];
    for text in texts {
        Sandbox::with(&[("a.txt", text)])
            .run(&["check", "a.txt"])
            .is_refused("--lang");
    }
}

#[test]
fn a_fragment_shows_its_language() {
    let fragments = [
        ("walk(1", "grid"),
        ("beginEZ", "tooez"),
        ("move.\nturn<-(left).", "tooez"),
        ("Move(10);", "2fsharp"),
        ("int f(int n)\n", "cloud"),
        ("CREATE_MAP(2)", "mars"),
    ];
    for (text, language) in fragments {
        assert_has(
            &Sandbox::with(&[("a.txt", text)]).json(&["check", "a.txt"]),
            json!({ "language": language }),
        );
    }
}
