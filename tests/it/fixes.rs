//! Fixes: in `check`, in the console, and in the file's bytes.

use std::fs;

use crate::support::{Sandbox, assert_has, json};

const TWO_MISTAKES: &str = "begin\n  int n = 2\n  prnt(n);\nend\n";
const RIGHT: &str = "begin\n  int n = 2;\n  print(n);\nend\n";
const NO_VALUE: &str = "begin\n  int n = ;\n  print(n);\nend\n";

fn with(source: &str) -> Sandbox {
    Sandbox::with(&[("a.cloud", source)])
}

#[test]
fn json_has_each_fix_as_edits() {
    let edit = json!({ "line": 3, "column": 3, "end_line": 3, "end_column": 7, "text": "print" });
    assert_has(
        &with(TWO_MISTAKES).json(&["check", "a.cloud"]),
        json!({ "diagnostics": [
            { "fix": { "title": "add `;`", "certain": true } },
            { "fix": { "title": "replace `prnt` with `print`", "edits": [edit] } },
        ] }),
    );
}

#[test]
fn fix_writes_the_file_and_says_what_it_changed() {
    let sandbox = with(TWO_MISTAKES);
    let ran = sandbox.run(&["check", "--fix", "a.cloud"]);
    let said = "a.cloud:2: fixed: add `;`\na.cloud:3: fixed: replace `prnt` with `print`\na.cloud: yes (Cloud)\n";
    assert_eq!((ran.code, &*ran.stdout), (0, said));
    assert_eq!(sandbox.read("a.cloud"), RIGHT);
}

#[test]
fn diff_only_shows_it() {
    let sandbox = with(TWO_MISTAKES);
    let ran = sandbox.run(&["check", "--diff", "a.cloud"]);
    assert!(
        ran.stdout
            .contains("-  prnt(n);\n+  int n = 2;\n+  print(n);\n"),
        "{}",
        ran.stdout
    );
    assert_eq!((ran.code, &*sandbox.read("a.cloud")), (1, TWO_MISTAKES));
}

#[test]
fn a_full_stop_is_not_moved_to_the_start_of_a_line() {
    let source = "beginEZ\nint n = 0.\nwhile (n < 3)\n  n++\nendwhile.\nendEZ\n";
    let sandbox = Sandbox::with(&[("a.2ez", source)]);
    sandbox.run(&["check", "--fix", "a.2ez"]);
    assert_eq!(
        sandbox.read("a.2ez"),
        source.replace("++\nendwhile.", "++.\nendwhile")
    );
}

#[test]
fn a_guess_is_offered_and_not_made() {
    let two_ways = "begin\n  print((1 + 2 * 3);\nend\n";
    for source in [NO_VALUE, two_ways] {
        let sandbox = with(source);
        let report = sandbox.json(&["check", "--fix", "a.cloud"]);
        assert_has(
            &report,
            json!({ "fixed": [], "diagnostics": [{ "fix": { "certain": false } }] }),
        );
        assert_eq!(sandbox.read("a.cloud"), source);
    }
}

#[test]
fn warnings_are_fixed_only_with_strict() {
    let tolerated = "{ if facing(north) { walk(1); } }\n";
    let sandbox = Sandbox::with(&[("a.grid", tolerated)]);
    sandbox.run(&["check", "--fix", "a.grid"]);
    assert_eq!(sandbox.read("a.grid"), tolerated);
    assert_eq!(
        sandbox.run(&["check", "--fix", "--strict", "a.grid"]).code,
        0
    );
    assert_eq!(
        sandbox.read("a.grid"),
        "{ if facing(north) { walk(1) } else { nop() } }\n"
    );
}

#[test]
fn a_broken_statement_hides_no_later_error() {
    let sandbox = Sandbox::with(&[("a.grid", "defVar far\n{ leap(near); hop(1) }\n")]);
    assert_has(
        &sandbox.json(&["check", "a.grid"]),
        json!({ "diagnostics": [{ "line": 1 }, { "message": "*`near`*" }, { "message": "*`hop`*" }] }),
    );
}

#[test]
fn silent_mistakes_get_a_hint() {
    for (name, source, hint) in [
        (
            "a.mars",
            "START_GAME ptr land CREATE_MAP(1)\nADD_ROOM(land, 0, 0, 2) END_GAME",
            "missing `=` after `land`",
        ),
        (
            "a.mars",
            "START_GAME int n = 0\nn == n + 1\nEND_GAME",
            "`==` compares; to store a value, write `=`",
        ),
        (
            "a.cloud",
            "begin print(\"%d, %d, %d\", 1, 2); end",
            "the text has 3 slots, but 2 values follow",
        ),
    ] {
        assert_has(
            &Sandbox::with(&[(name, source)]).json(&["check", name]),
            json!({ "valid": true, "diagnostics": [{ "severity": "hint", "message": hint }] }),
        );
    }
}

#[test]
fn every_other_byte_stays_as_it_was() {
    type Save = fn(&str) -> Vec<u8>;
    let ways: [Save; 6] = [
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| format!("\u{feff}{text}").into(),
        |text| {
            format!("\u{feff}{text}")
                .encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect()
        },
        |text| {
            format!("\u{feff}{text}")
                .encode_utf16()
                .flat_map(u16::to_be_bytes)
                .collect()
        },
        |text| text.chars().map(|letter| letter as u8).collect(),
    ];
    let broken = "# la canción del niño\nbegin\n  if (True)\n    print(\"más\")\nend";
    let fixed = "# la canción del niño\nbegin\n  if (True)\n    print(\"más\");\n  endif\nend";
    for save in ways {
        let sandbox = Sandbox::new();
        sandbox.write("a.cloud", save(broken));
        assert_eq!(sandbox.run(&["check", "--fix", "a.cloud"]).code, 0);
        assert_eq!(fs::read(sandbox.path("a.cloud")).unwrap(), save(fixed));
    }
}

#[cfg(unix)]
#[test]
fn a_link_and_permissions_are_kept_and_a_read_only_file_is_refused() {
    use std::os::unix::fs::PermissionsExt;

    let sandbox = Sandbox::with(&[("real/b.cloud", TWO_MISTAKES)]);
    sandbox.shell("ln -s real/b.cloud a.cloud; chmod 440 real/b.cloud");
    let ran = sandbox.run(&["check", "--fix", "a.cloud"]);
    assert!(
        ran.code == 2 && ran.stderr.contains("read-only"),
        "{}",
        ran.stderr
    );
    sandbox.shell("chmod 751 real/b.cloud");
    sandbox.run(&["check", "--fix", "a.cloud"]);
    assert_eq!(sandbox.read("real/b.cloud"), RIGHT);
    assert!(sandbox.path("a.cloud").is_symlink());
    let mode = sandbox
        .path("real/b.cloud")
        .metadata()
        .unwrap()
        .permissions()
        .mode();
    assert_eq!(mode & 0o777, 0o751);
}

#[test]
fn the_console_fixes_one_problem_at_a_time_and_takes_each_back() {
    let sandbox = with(TWO_MISTAKES);
    let mut console = sandbox.console_with(&["a.cloud"]);
    console.expect(
        "fix",
        json!({ "message": "*fixed line 2 (add `;`); reloaded*" }),
    );
    console.ok(&["fix"]);
    assert_eq!(sandbox.read("a.cloud"), RIGHT);
    console.refuses("fix", "no problem");
    console.expect("c", json!({ "status": "finished" }));
    console.expect("undo", json!({ "message": "*undid the fix of line 3*" }));
    console.ok(&["undo"]);
    assert_eq!(sandbox.read("a.cloud"), TWO_MISTAKES);
    console.refuses("undo", "no fix to undo");
}

#[test]
fn the_console_makes_a_guess_only_when_its_line_is_named() {
    let sandbox = with(NO_VALUE);
    let mut console = sandbox.console_with(&["a.cloud"]);
    console.refuses("fix", "only a guess: add `0`");
    console.refuses("fix 3", "on line 3");
    console.ok(&["fix 2"]);
    assert_eq!(sandbox.read("a.cloud"), RIGHT.replace('2', "0"));
}

#[test]
fn a_file_that_has_changed_is_not_written() {
    let sandbox = with(TWO_MISTAKES);
    let mut console = sandbox.console_with(&["a.cloud"]);
    console.ok(&["fix"]);
    sandbox.write("a.cloud", NO_VALUE);
    console.refuses("fix", "changed since it was read");
    console.refuses("undo", "changed since it was read");
    assert_eq!(sandbox.read("a.cloud"), NO_VALUE);
}

#[test]
fn a_save_that_was_not_loaded_is_what_gets_fixed() {
    let sandbox = with(RIGHT);
    let mut console = sandbox.console_with(&["a.cloud"]);
    console.ok(&["step"]);
    sandbox.write("a.cloud", TWO_MISTAKES);
    console.refuses("reload", "2 errors");
    console.expect("fix", json!({ "message": "*(add `;`); not reloaded*" }));
    console.expect("fix", json!({ "message": "*acts and prints as before*" }));
}

#[test]
fn the_search_keeps_within_the_text() {
    for (name, source) in [("a.grid", "defProc\n++"), ("a.2ez", ">> ( { }\nfunctEZ")] {
        assert_eq!(
            Sandbox::with(&[(name, source)]).run(&["check", name]).code,
            1
        );
    }
}

#[test]
fn a_foreign_negation_is_never_just_deleted() {
    for (name, source, own) in [
        (
            "a.2ez",
            "beginEZ int n = 3. if (not n > 2) move. endif endEZ",
            "~",
        ),
        (
            "a.cloud",
            "begin int n = 3; if (!n > 2) print(n); endif end",
            "NOT",
        ),
    ] {
        let report = Sandbox::with(&[(name, source)]).json(&["check", name]);
        assert_eq!(
            report["diagnostics"][0]["fix"]["edits"][0]["text"]
                .as_str()
                .map(str::trim),
            Some(own),
            "{report}"
        );
    }
}

#[test]
fn a_pair_of_braces_is_one_mistake_even_with_another_between_them() {
    for (name, source, title) in [
        (
            "a.2fs",
            "START\nif (1) {\n  print 1\n}\nEND\n",
            "replace `{` with `<<` and replace `}` with `>>`",
        ),
        (
            "a.cloud",
            "begin\nif (True) {\n  print(1)\n}\nend\n",
            "delete `{` and replace `}` with `endif`",
        ),
    ] {
        assert_has(
            &Sandbox::with(&[(name, source)]).json(&["check", name]),
            json!({ "diagnostics": [{ "fix": { "title": title } }, { "fix": { "title": "add `;`" } }] }),
        );
    }
}
