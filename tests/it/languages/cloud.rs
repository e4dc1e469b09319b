use super::*;

cases! { CLOUD;
    program: runs("begin end", json!({ "step": 0 })) and rejects("begin\nprint(1);¦\n", "add `end`") and rejects("¦int a; begin end", "belong after it");
    stmt: rejects("print(1)¦\nprint(2);", "missing `;`") and rejects("int a = 1; a ¦+ 1;", "`=` or `(`");
    variable_declaration: runs("int a = 1, b, c = a + 1;", variables(json!({ "a": 1, "b": null, "c": 2 }))) and rejects("int a, ¦;", "name of a variable");
    variable_type: runs("char c = 'x'; string s = \"y\"; bool b = True;", variables(json!({ "c": "x", "s": "y", "b": true }))) and rejects("¦String s;", "letter case");
    identifier: runs("int $a_1 = 2;", variables(json!({ "$a_1": 2 }))) and rejects("int ¦print;", "cannot name a variable");
    assignment_is_an_expression: runs("int a, b; a = b = 3; print((a = 4) + a + b);", "11\n") and rejects("int a; if (a ¦= 1) endif", "to compare");
    assignment_op: runs("int a = 7; a += 3; a -= 1; a *= 4; a /= 5; a %= 4; print(a);", "3\n") and rejects("int a = 1; a¦++;", "write `a = a + 1`");
    logical_or: runs("print(False OR True OR 1 / 0 == 1);", "True\n") and rejects("print(True ¦|| False);", "did you mean `OR`");
    logical_and: runs("print(True OR True AND False, False AND 1 / 0 == 1);", "TrueFalse\n") and rejects("print(¦1 AND True);", "true or false");
    equality_expr: runs("print(1 < 2 == True, \"a\" != \"b\", 'a' == 'a');", "TrueTrueTrue\n") and rejects("print(1 ¦== True);", "cannot compare an int with a bool");
    relat_expr: runs("print('a' < 'b', 2 <= 1, 2 > 1, 1 >= 1);", "TrueFalseTrueTrue\n") and rejects("print(\"a\" ¦< \"b\");", "before or after");
    additive_expr: runs("print(5 - 2 - 1 + 4, \"a\" + \"b\");", "6ab\n") and rejects("print(\"a\" ¦+ 1);", "two numbers or two strings");
    multiplicative_exp: runs("print(1 + 17 % 6 * 4 / 3);", "7\n") and rejects("print(2 ¦* 'a');", "two numbers");
    unary_exp: runs("int a = 2; print(--a, +a, 1--a, NOT NOT True);", "223True\n") and rejects("print(NOT ¦1);", "true or false") and rejects("print(¦-True);", "takes a sign");
    parenth: runs("print((1 + 2) * 3);", "9\n") and rejects("print((1 + 2)¦;", "`)`");
    literals: runs("print('\\n', False);", "\nFalse\n") and rejects("print(¦'ab');", "one character") and rejects("print(¦true);", "letter case") and rejects("print(¦\"open);\nprint(1);", "never closed");
    while_stmt: runs("int a = 0; while (a < 2) a += 1; endwhile", variables(json!({ "a": 2 }))) and rejects("while (¦1) endwhile", "true or false");
    for_stmt: runs("for (int i = 0, j = 2; i < j; i += 1) print(i); endfor", "0\n1\n") and rejects("for (int i = 0; i < 2; i += 1) ¦endwhile", "closed by `endfor`");
    for_init: runs("int i; for (i = 5; i < 6; i += 1) endfor", variables(json!({ "i": 6 }))) and rejects("for (¦; True; ) endfor", "an assignment");
    for_assignment_may_be_empty: runs("for (int i = 0; i < 2; ) i += 1; endfor", json!({ "step": 6 }));
    if_stmt: runs("if (False) print(1); else print(2); endif", "2\n") and rejects("if (True)\n  print(1);¦\nprint(2);", "add `endif`");
    elif_stmts: runs("if (False) elif (False) elif (True) print(3); else print(4); endif", "3\n") and rejects("if (False) ¦elseif (True) endif", "did you mean `elif`");
    function_def: runs("void hi() print(1); endfunc begin hi(); end", "1\n") and rejects("void hi()\n  print(1);¦\nbegin hi(); end", "`hi` is never closed");
    parameters: runs("string f(string a, char b) print(b); return a; endfunc begin print(f(\"x\", 'y')); end", "y\nx\n") and rejects("void f(int a, ¦) endfunc begin end", "a parameter");
    return_stmt: runs("print(1); return 5; print(2);", "1\n") and rejects("int f() return ¦\"x\"; endfunc begin end", "`f` returns an int");
    defined_function_call: rejects("void a() ¦b(); endfunc void b() endfunc begin end", "further down") and rejects("void a(int n) endfunc begin a(¦True); end", "`n` of `a` is an int");
    primitive_function_call: runs("print(get_altitude(), get_inclination(), get_temperature(), get_acceleration(), get_timestamp());", "022021600000004\n")
        and rejects("¦get_altitude(1);", "takes 0 arguments");
    camera_and_base: runs("print(take_picture()); turn_on_camera(); print(is_camera_active(), take_picture(), connect_base()); turn_off_camera();",
        json!({ "output": "False\nTrueTrueTrue\n", "world": { "time": 6, "camera": false, "connected": true, "pictures": [{ "t": 3 }] } }));
    print_ends_the_line_once: runs("print(); print(\"a\\n\"); print(1, \" \", 2);", "\na\n1 2\n");
    print_fills_slots: runs("print(\"%d%% %s %c %b %f|\", 1, \"s\", 'c', True, 2, 9); print(\"%d %d\", 1); print(\"%d\");", "1% s c True 2.0|9\n1 %d\n%d\n");
    scan: reads("int a; scan(a); char c = scan(\"char\"); string s = scan(); a += scan();", "4\nq\ntwo words\n1\n", variables(json!({ "a": 5, "c": "q", "s": "two words" })))
        and rejects("int a = scan(¦\"number\");", "name of a type");
    files: runs("print_to_file(\"f\", 1); print_to_file(\"f\", \"%d\", 2); int a; scan_from_file(\"f\", a); int b = scan_from_file(\"f\");",
        json!({ "variables": { "a": 1, "b": 2 }, "world": { "files": { "f": "1\n2\n" } } })) and faults("int a = scan_from_file(\"f\");", "no file `f`")
        and faults("print_to_file(\"../f\", 1);", "leave the world's folder");
    comments: runs("#- a # b\n c -# print(1 #- in -# + 1); # rest", "2\n") and rejects("¦#- open\nprint(1);", "comment is never closed");
    floats: warns("float f = 1; print(f / 4, 0.5);", "not in this language's definition", "0.250.5\n") and warns("int a = 2.5;", "loses its fraction", variables(json!({ "a": 2 })));
    timestamp_as_a_string: warns("string s = get_timestamp();", "date and time", variables(json!({ "s": "2020-09-13T12:26:40Z" })));
}
