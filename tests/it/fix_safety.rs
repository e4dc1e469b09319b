//! Which fixes `--fix` saves, and which it only offers.

use crate::support::{Sandbox, assert_has, json};

/// The name and the text of a program whose main part is `body`, after some declarations.
fn program(language: &str, body: &str) -> (String, String) {
    let (start, end) = match language {
        "cloud" => (
            "begin\nint n = 3, m = 4, total = 0;\nbool ok = True;\n",
            "end\n",
        ),
        "2fs" => ("START\nint n = 3;\nint m = 4;\nint lost = 0;\n", "END\n"),
        "mars" => (
            "START_GAME\nint n = 3\nint m = 4\nint size = 5\nbool ok = TRUE\n",
            "END_GAME\n",
        ),
        "2ez" => (
            "beginEZ\nint n = 3.\nint m = 4.\nboolean ok = true.\n",
            "endEZ\n",
        ),
        _ => ("", ""),
    };
    (format!("a.{language}"), format!("{start}{body}\n{end}"))
}

fn assert_fixed(cases: &[(&str, &str, &str)]) {
    let mut wrong = String::new();
    for (language, written, fixed) in cases {
        let (name, source) = program(language, written);
        let sandbox = Sandbox::with(&[(&name, &source)]);
        let ran = sandbox.run(&["check", "--fix", &name]);
        if ran.code != 0 || sandbox.read(&name) != program(language, fixed).1 {
            wrong += &format!("{written}\n{}\n", ran.stdout);
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
}

fn assert_refused(cases: &[(&str, &str)]) {
    let mut wrong = String::new();
    for (language, written) in cases {
        let (name, source) = program(language, written);
        let sandbox = Sandbox::with(&[(&name, &source)]);
        let ran = sandbox.run(&["check", "--fix", "--strict", &name]);
        if ran.code != 1 || sandbox.read(&name) != source {
            wrong += &format!("{written}\n{}\n", ran.stdout);
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
}

#[test]
#[rustfmt::skip]
fn a_foreign_sign_becomes_its_exact_equivalent() {
    assert_fixed(&[
        ("2fs", "print n + !lost;", "print n + (lost =? 0);"),
        ("2fs", "if (!lost && n = 3) << print 1; >>", "if (lost =? 0 && n =? 3) << print 1; >>"),
        ("2fs", "n += 1;\nm++;", "n = n + 1;\nm = m + 1;"),
        ("cloud", "--n;", "n = n - 1;"),
        ("cloud", "print(ok&&!ok);", "print(ok AND NOT ok);"),
        ("cloud", "if (1 =! 2) print(1); endif", "if (1 != 2) print(1); endif"),
        ("cloud", "if (n => 2) print('hi'); endif", "if (n >= 2) print(\"hi\"); endif"),
        ("mars", "n = n × m ÷ 2\nwrite n ≥ 1", "n = n * m / 2\nwrite n >= 1"),
        ("mars", "write 1 + 2 ** 3", "write 1 + 2 ^ 3"),
        ("mars", "def f(int a) [ write a ]", "void f(int a) [ write a ]"),
        ("2ez", "if (n != 1 && ok) move. endif", "if (n ~= 1 /\\ ok) move. endif"),
        ("grid", "PROG { if (!isFacing(east)) { walk(1) } fi } GORP", "PROG { if (not (isFacing(east))) { walk(1) } fi } GORP"),
        ("cloud", "if (ok) then\n  println(n);\nendif", "if (ok)\n  print(n);\nendif"),
    ]);
}

#[test]
#[rustfmt::skip]
fn a_sign_that_may_mean_something_else_is_a_guess() {
    assert_refused(&[
        ("2fs", "n = m = 5;"),
        ("mars", "n = m = 5"),
        ("mars", "if ((n = 5) > 3) [ write n ]"),
        ("mars", "ok = n > 1 & m > 5"),
        ("mars", "ok = n > 1 | m > 5"),
        ("mars", "n = n @ m"),
        ("mars", "write TRUE xor TRUE"),
        ("mars", "int x = 9 // 2\nwrite x"),
        ("mars", "write ok => FALSE"),
        ("cloud", "print(n ** 2);"),
        ("cloud", "n == 5;"),
        ("cloud", "n = input(\"Name? \");"),
        ("cloud", "print(5. / 2);"),
        ("cloud", "print([n]);"),
        ("2ez", "n = sensor(0)."),
        ("grid", "defVar n 5 { n += 1; walk(n) }"),
        ("grid", "defVar n 5 { n *= 2; walk(n) }"),
        ("mars", "println(\"a\")"),
        ("cloud", "do\n  n += 1;\nwhile (n < 5)\nendwhile"),
        ("2fs", "while (--n > 0) << print n; >>"),
        ("cloud", "print(\"hello');"),
        ("mars", "write \"hello # greet"),
        ("mars", "write \"sum: , n"),
    ]);
}

#[test]
#[rustfmt::skip]
fn operands_are_never_grouped_anew() {
    assert_refused(&[
        ("mars", "write 2 ** 3 ** 2"),
        ("mars", "write -2 ** 2"),
        ("mars", "write !n == m"),
        ("mars", "n = (n + m * 2"),
        ("2fs", "if (not n < 5) << print 1; >>"),
        ("2fs", "print !lost + n;"),
        ("cloud", "if (NOT n < 2) print(n); endif"),
        ("cloud", "n = n * (m + 1;"),
        ("2ez", "if (!n == m) move. endif"),
        ("cloud", "n = total / {n + m};"),
        ("cloud", "if ({n > 0 OR m > 0} AND ok) print(n); endif"),
        ("mars", "n = 2 * [n + m"),
        ("2ez", "n = 2(-3)."),
        ("mars", "n = n * m ** 2 % 5"),
    ]);
}

#[test]
#[rustfmt::skip]
fn punctuation_and_slips_of_the_finger_are_mended() {
    assert_fixed(&[
        ("cloud", "print(n + m * 2;", "print(n + m * 2);"),
        ("cloud", "n = 1 m = 2;", "n = 1; m = 2;"),
        ("cloud", "print(totl, Total);", "print(total, total);"),
        ("cloud", "whlie (n < 3) n += 1; endwhile", "while (n < 3) n += 1; endwhile"),
        ("cloud", "rint(n);", "print(n);"),
        ("cloud", "n = m m;", "n = m;"),
        ("cloud", "print(\"hello);", "print(\"hello\");"),
        ("2ez", "ezout<-5.", "ezout<-(5)."),
        ("grid", "{ walk(1) walk(2) }", "{ walk(1); walk(2) }"),
        ("grid", "{ while (facing(east)) { nop() } }", "{ while facing(east) { nop() } }"),
    ]);
}

#[test]
#[rustfmt::skip]
fn a_word_that_may_be_another_is_no_misspelling() {
    assert_refused(&[
        ("grid", "{ if cant(walk(1)) { nop() } else { nop() } }"),
        ("grid", "PROG { if (cantWalk(east, 1)) { walk(1) } fi } GORP"),
        ("grid", "(if (cant-move? :east) (move 1) (null))"),
        ("mars", "write TRUE nor TRUE"),
        ("mars", "write TRUE nand TRUE"),
        ("mars", "write size < SIZE"),
        ("cloud", "int sum1 = 1;\nsum2 = 5;\nprint(sum1);"),
        ("cloud", "totals = 5;"),
        ("cloud", "print(N);"),
        ("grid", "PROG { if (invalid(walk, 1)) { walk(1) } fi } GORP"),
        ("cloud", "print(get_latitude());"),
        ("cloud", "int score = 1;\nprint(store, score);"),
    ]);
}

#[test]
#[rustfmt::skip]
fn no_word_comes_or_goes_and_no_statement_is_split() {
    assert_refused(&[
        ("cloud", "n + 1;"),
        ("cloud", "fresh = 1;"),
        ("cloud", "const int k = 1;"),
        ("cloud", "n = m; + 1;"),
        ("cloud", "n = m get_altitude();"),
        ("cloud", "print(nm);"),
        ("2ez", "int k read<-(sensor0)."),
        ("mars", "write \"it is \", 1"),
        ("mars", "n = 1,000"),
        ("grid", "{ walk(1,) }"),
        ("cloud", "print(n:2);"),
        ("cloud", "if (ok = true) print(n); endif"),
        ("grid", "(move 1)\n; (turn :left)"),
        ("grid", "PROG VAR int n; { walk(1) } GORP"),
        ("2ez", "n = read<-3 + 1."),
        ("grid", "EXEC { moves(forward forward); }"),
        ("grid", "(move 1) ; (turn :left)"),
        ("2fs", "n = m++ + n;"),
    ]);
}

#[test]
#[rustfmt::skip]
fn a_block_follows_the_braces_or_the_indentation() {
    assert_fixed(&[
        ("2fs", "if (n > 5)\n  print 1;\nprint 2;", "if (n > 5) <<\n  print 1;\n>>\nprint 2;"),
        ("2fs", "if (n > 5) { print 1; print 2; }", "if (n > 5) << print 1; print 2; >>"),
        ("cloud", "if (ok) { print(1); } else { print(2); } print(3);", "if (ok) print(1); else print(2); endif print(3);"),
        ("cloud", "while (n < 5)\n  n += 1;\nprint(n);", "while (n < 5)\n  n += 1;\nendwhile\nprint(n);"),
    ]);
}

#[test]
#[rustfmt::skip]
fn a_block_that_the_lines_do_not_show_is_a_guess() {
    assert_refused(&[
        ("2fs", "if (n > 5) print 1; print 2;"),
        ("mars", "if (n > 5) write 1; write 2"),
        ("cloud", "if (ok) print(1); print(2);"),
        ("cloud", "while (n < 3)\nn += 1;"),
        ("cloud", "if (False)\nprint(1);\nprint(2);"),
        ("grid", "{\n  while can(walk(1))\n    walk(1);\n    drop(1)\n}"),
        ("cloud", "if (ok)\n  n = 1\n    m = 4;\nprint(n);"),
        ("cloud", "while (n < 3)\n  n += 1;\nend;\nprint(n);"),
        ("cloud", "if ok:\n  print(n);"),
        ("grid", "{\n  while can(walk(1));\n  turn(left)\n}"),
        ("grid", "{\n  if facing(north)\n    turn(left);\n    walk(1)\n}"),
        ("grid", "{ repeat 3 times walk(1); drop(1) }"),
        ("grid", "(loop (blocked?)\n  (turn :left)\n  (move 1)"),
        ("mars", "while (n < 5);\n  n++"),
        ("mars", "int f(int x);"),
        ("cloud", "do\n  n += 1;\nwhile (n < 5)\n  m = 1;"),
    ]);
}

#[test]
#[rustfmt::skip]
fn a_foreign_comment_keeps_its_words_and_hides_no_code() {
    assert_fixed(&[
        ("cloud", "//--- set up\nprint(1);\n#- done -#", "# --- set up\nprint(1);\n#- done -#"),
        ("cloud", "print(n); // don't stop", "print(n); # don't stop"),
        ("grid", "// go to the wall\n{ walk(1) }", "%% go to the wall\n{ walk(1) }"),
        ("mars", "n = 10 /* base */ + 2", "n = 10 + 2 # base"),
        ("2fs", "/* one\n   two */\nMove(1);", "!! one\n!!   two\nMove(1);"),
    ]);
}

#[test]
#[rustfmt::skip]
fn no_comment_is_deleted_and_no_code_becomes_one() {
    assert_refused(&[
        ("grid", "%% a note\n{ walk(1) }"),
        ("grid", "PROG\n// a note\n{ walk(1) }\nGORP"),
        ("2fs", "#define FAR 5"),
        ("mars", "n = n // (m + 1)"),
        ("mars", "n = n %% m"),
        ("cloud", "/* a note\nprint(1);"),
        ("cloud", "#- a note\nprint(1);"),
        ("mars", "n = size // count"),
    ]);
}

#[test]
fn a_guess_makes_the_other_fixes_of_its_line_guesses_but_no_others() {
    let (name, source) = program("cloud", "prnt(n + );\npritn(m);");
    let sandbox = Sandbox::with(&[(&name, &source)]);
    assert_eq!(sandbox.run(&["check", "--fix", &name]).code, 1);
    assert_eq!(sandbox.read(&name), source.replace("pritn(m)", "print(m)"));
}

#[test]
fn no_keyword_is_invented_before_a_broken_line() {
    let (name, source) = program("2ez", "if (true) move(); endif\nn m + .");
    let sandbox = Sandbox::with(&[(&name, &source)]);
    let ran = sandbox.run(&["check", "--fix", &name]);
    assert!(!ran.stdout.contains("elseif"), "{}", ran.stdout);
    assert_eq!(sandbox.read(&name), source.replace("move();", "move."));
}

const WITH_A_NAME: [(&str, &str); 6] = [
    (
        "grid",
        "defVar @ 1\ndefProc go() { walk(1) }\n{\n@ = 2;\ngo()\n}\n",
    ),
    (
        "grid-2022-2",
        "PROG\nVAR @;\n{\n@ := 2;\nwalk(@)\n}\nGORP\n",
    ),
    (
        "grid-2023-1",
        "ROBOT_R\nPROCS\n@ [ |n| move: n ]\n[\n@: 1\n]\n",
    ),
    ("grid-2024-1", "(defun\n@ () (move 1))\n(\n@\n)\n"),
    (
        "grid-2024-2",
        "NEW MACRO @ () { walk(1); }\nEXEC {\n@();\n}\n",
    ),
    ("grid-2025-1", "|@|\n[\n@ := 1 .\nmove: @ .\n]\n"),
];

#[test]
fn a_valid_text_is_in_its_language_whatever_its_names() {
    for (language, text) in WITH_A_NAME {
        for name in ["start", "begin", "START", "beginEZ", "START_GAME"] {
            let source = text.replace('@', name);
            let sandbox = Sandbox::with(&[("a.txt", &source)]);
            let report = sandbox.json(&["check", "--fix", "a.txt"]);
            assert_has(&report, json!({ "language": language, "valid": true }));
            assert_eq!(sandbox.read("a.txt"), source);
        }
    }
}

#[test]
fn a_broken_text_with_such_a_name_is_mended_in_its_own_language_or_not_at_all() {
    for (_, text) in WITH_A_NAME {
        for name in ["start", "begin"] {
            let right = text.replace('@', name);
            let last_bracket = right.rfind(['}', ']', ')']).unwrap();
            let mut source = right.clone();
            source.remove(last_bracket);
            let sandbox = Sandbox::with(&[("a.txt", &source)]);
            sandbox.run(&["check", "--fix", "a.txt"]);
            let words = |text: &str| text.replace(char::is_whitespace, "");
            let saved = sandbox.read("a.txt");
            assert!(
                saved == source || words(&saved) == words(&right),
                "{source}\n{saved}"
            );
        }
    }
}

#[test]
fn nothing_is_saved_until_an_unclear_language_is_named() {
    let source = "start\nbegin\nint n = 1\nend\n";
    let sandbox = Sandbox::with(&[("a.txt", source)]);
    let ran = sandbox.run(&["check", "--fix", "a.txt"]);
    assert!(
        ran.stdout.contains("`--lang cloud`") && ran.stdout.contains("`--lang 2fsharp`"),
        "{ran:?}"
    );
    assert_eq!(sandbox.read("a.txt"), source);
    sandbox.run(&["check", "--fix", "--lang", "cloud", "a.txt"]);
    assert!(sandbox.read("a.txt").contains("int n = 1;"));
}

#[test]
fn the_fixes_of_a_huge_statement_are_guesses() {
    let route = |steps: usize, word: &str| format!("(run-dirs{})", word.repeat(steps));
    for (steps, saved) in [(10, " :back"), (1_000, " :down")] {
        let sandbox = Sandbox::with(&[("a.grid", &route(steps, " :down"))]);
        sandbox.run(&["check", "--fix", "--strict", "a.grid"]);
        assert_eq!(sandbox.read("a.grid"), route(steps, saved));
    }
}

#[test]
fn a_text_that_may_be_python_is_not_made_a_program() {
    let sandbox = Sandbox::with(&[("a.txt", "print(1)\n")]);
    let ran = sandbox.run(&["check", "--fix", "a.txt"]);
    assert!(ran.stdout.contains("may be in another language"), "{ran:?}");
    assert_eq!(sandbox.read("a.txt"), "print(1)\n");
}
