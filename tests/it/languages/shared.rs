//! The rulings that hold for every language.

use super::*;

cases! { CLOUD;
    overflow: faults("int a = 9223372036854775807; a += 1;", "overflow") and faults("int a = -9223372036854775808; print(a / -1);", "overflow")
        and runs("int a = -9223372036854775808; print(a % -1);", "0\n") and rejects("print(¦9223372036854775808);", "64-bit");
    division_by_zero: faults("print(1 / 0);", "division by zero: 1 / 0") and faults("int z = 0; print(1 % z);", "division by zero");
    division_truncates_and_remainder_follows_the_left: runs("print(-7 / 2, \" \", -7 % 2, \" \", 7 % -2);", "-3 -1 1\n");
    operands_go_left_to_right: runs("int say(int n) print(n); return n; endfunc begin int a = 1; print(a + (a = 5), say(1) - say(2), a, a = 9); end", "1\n2\n6-159\n");
    arguments_pass_by_value: runs("void f(string s) s += \"!\"; endfunc begin string s = \"a\"; f(s); string t = s; s += \"b\"; print(s, t); end", "aba\n");
    blocks_scope_and_shadow: runs("int a = 1; if (True) int a = a + 1; print(a); endif print(a);", "2\n1\n") and rejects("if (True) int a = 1; endif print(¦a);", "not in scope");
    declaring_again: warns("int a = 1; string a = \"x\"; print(a);", "declared again", "x\n");
    unset_reads_as_zero: runs("int a; bool b; string s; print(a, b, s, \".\");", json!({ "output": "0False.\n", "variables": { "a": null } }));
    a_declaration_in_a_loop_is_unset_again: runs("for (int i = 0; i < 2; i += 1) int a; print(a); a = 7; endfor", "0\n0\n");
    recursion_has_a_limit: runs("int f(int n) if (n == 1) return 1; endif return 1 + f(n - 1); endfunc begin print(f(10000)); end", "10000\n")
        and faults("int f(int n) if (n == 1) return 1; endif return 1 + f(n - 1); endfunc begin print(f(10001)); end", "more than 10000 calls");
    running_off_the_end_faults_at_the_closing_line: runs("int f()\n  print(1);\nendfunc\nbegin f(); end", json!({ "status": "fault", "line": 3, "step": 2 }));
    escapes: runs("print(\"a\\tb\\\\\\\"\\q ü\");", "a\tb\\\"\\q ü\n");
    curly_quotes: warns("print(“hi”, ‘c’);", "curly", "hic\n") and runs("print(\"say “hi”\");", "say “hi”\n");
    line_numbers: warns("1 begin\n2   print(1 +\n3 2);\n\n5 end", "line numbers", "3\n") and rejects("10 begin\n20   ¦nope();\n30 end", "unknown function");
    text_after_the_end: warns("begin print(1); end what \" now", "ignored", "1\n") and runs("begin end # fine", "");
    bad_input_is_a_fault: reads("int a; scan(a);", "x\n", json!({ "status": "fault", "message": "*a whole number for `a`*" }));
    no_input_left: reads("int a; scan(a); scan(a);", "1\n", json!({ "status": "needs-input", "step": 2, "variables": { "a": 1 } }));
    a_rule_is_a_line_comment: runs("#------\nprint(1);", "1\n");
    input_takes_the_other_operands_type: reads("print(scan() * 2, scan() == 'y');", "4\ny\n", "8True\n");
    a_forgotten_declaration_is_one_mistake: rejects("¦total = 1;\ntotal += 1;\nprint(total);", "declare it first");
}

cases! { MARS;
    a_sign_belongs_only_to_a_literal: runs("int x = 2; write -x ^ 2; write -2 ^ 2", "-44");
    wealth_overflows: faults("ptr r = ADD_ROOM(CREATE_MAP(1), 0, 0, 1); ADD_TREASURE(r, 9223372036854775807); ADD_TREASURE(r, 1); GET_ROOM_CONTENTS_TREASURES(r)", "overflow");
    powers: runs("write 2 ^ 10; write \" \"; write 4 ^ .5; write \" \"; write 2.0 ^ -1; write \" \"; write (0 - 1) ^ 9999999999", "1024 2.0 0.5 -1") and faults("write 2 ^ 63", "overflow");
    float_faults: faults("write 1 / 0.0", "division by zero") and faults("write 1.5 % 0", "division by zero") and faults("write 10.0 ^ 400", "too large") and faults("int a = 10.0 ^ 30", "too large for an int");
    a_product_and_a_sum_are_rounded_one_by_one: runs("float a = 0.1; float b = 10.0; float c = 1.0; write a * b - c; write c - a * b; write c - a * 10.0; write 3.0 - a * b + c", "0.00.00.03.0");
    an_overflow_names_the_operation_that_caused_it: faults("float a = 10.0 ^ 308; write a * a + a", "1e308 * 1e308") and faults("float a = 10.0 ^ 308; float b = 1.0; write a * b + a", "1e308 + 1e308")
        and faults("float a = 10.0 ^ 308; write 1.0 + (a - a * 4.0)", "1e308 * ") and faults("int z = 0; int b = 7 % z == 0", "division by zero: 7 % 0");
    floats_print_shortest: runs("write 0.1 + 0.2; write \" \"; write 2.0; write \" \"; write 1.0 / 3", "0.30000000000000004 2.0 0.3333333333333333");
    a_call_may_change_an_earlier_operand: runs("int a = 1; str s = \"x\"; int f() [ a = 10; s += \"y\"; return 1 ] write a + f(); write s", "2xy");
}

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
    let sandbox = Sandbox::with(&[("a.2ez", "beginEZ\n  while (true)\n    move.\n  endif\nendEZ\n")]);
    insta::assert_snapshot!(sandbox.run(&["check", "a.2ez"]).stdout, @r#"
    error: `while` is closed by `endwhile`, not `endif`
     --> a.2ez:4:3
      |
    2 |   while (true)
      |   ----- opened here
    3 |     move.
    4 |   endif
      |   ^^^^^

    a.2ez: no (TooEZ, 1 error)
    "#);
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
        Sandbox::with(&[("a.txt", text)]).run(&["check", "a.txt"]).is_refused("--lang");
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

cases! { TOOEZ;
    braces_are_one_mistake: rejects("if (true) ¦{\n  move.\n}\ngrab.", "no braces");
    a_closer_in_two_words: rejects("while (false)\n  move.\n¦end while", "did you mean `endwhile`");
    a_word_after_the_header: rejects("if (true) ¦then\n  move.\nendif", "delete it") and rejects("if (true) move. endif¦.", "delete it");
    a_lost_keyword_is_one_mistake: rejects("  ¦(true)\n    move.\n  else\n    grab.\n  endif", "a statement")
        and rejects("¦void go\n  move.\nendfunct\nbeginEZ go. endEZ", "starts with `functEZ`");
    arguments_need_their_arrow: rejects("turn ¦left.", "`turn<-(...)`");
}

cases! { FSHARP;
    a_broken_parameter_list_still_declares: rejects("int Add(int a¦; int b) << return a + b; >>\nprint Add(1, 2);", "`,` or `)`");
    a_function_without_a_type: rejects("¦Go(int a) << Move(a); >>\nGo(1);", "needs a type");
    words_from_other_languages: rejects("int a = ¦true;", "write `1`") and rejects("while (1) << ¦break; >>", "no `break`")
        and rejects("print 1 ¦=> 0;", "did you mean `>=`") and rejects("if (1) ¦{ print 1; }", "did you mean `<<`")
        and rejects("if (0) << >> ¦elif (1) << >> else << >>", "no `elif`");
}
