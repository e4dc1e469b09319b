use super::*;

cases! { TOOEZ;
    program: runs("## before\nbeginEZ move. endEZ ## after", robot(json!({ "at": [1000, 999] }))) and rejects("beginEZ\n  move.¦\n", "add `endEZ`")
        and rejects("¦move. beginEZ move. endEZ", "belong after it") and rejects("¦move. endEZ", "must start with `beginEZ`");
    function_def: runs("functEZ void go move. endfunct beginEZ go. endEZ", robot(json!({ "at": [1000, 999] })))
        and rejects("functEZ void go\n  move.¦\nbeginEZ go. endEZ", "add `endfunct`");
    function_inside_the_program: rejects("beginEZ ¦functEZ void go move. endfunct go. endEZ", "before `beginEZ`");
    return_type: runs("functEZ string word return \"hi\". endfunct beginEZ string s = word. ezout<-(s). endEZ", "hi\n")
        and rejects("functEZ ¦go\n move. endfunct beginEZ move. endEZ", "needs a type");
    args_list: runs("functEZ int sub<-(int a, float b) return a. endfunct beginEZ int x = sub<-(1, 2). endEZ", variables(json!({ "x": 1 })))
        and rejects("functEZ void f<-(int a, ¦b) move. endfunct beginEZ move. endEZ", "type of a parameter");
    stmts: runs("move. move.", json!({ "step": 2 })) and rejects("move¦\ngrab.", "missing `.`") and rejects("move¦;", "ends with `.`");
    comment_is_a_body: runs("if (true)\n## later\nendif", "") and warns("if (true) endif", "a statement or a comment", "");
    declare_stmt: runs("int a. float b. string c. boolean d.", variables(json!({ "a": null, "d": null }))) and rejects("¦integer a.", "not a type")
        and rejects("int a¦, b. b = 1.", "one variable at a time");
    assign_stmt: runs("int a. a = 2.", variables(json!({ "a": 2 }))) and rejects("int total. ¦totl = 2.", "did you mean `total`");
    assign_op: rejects("int a. a ¦== 2.", "write `=`") and rejects("int a = 1. a ¦+= 2.", "write `a = a + ...`");
    rhs_assign_stmt: runs("boolean b = true. string s = receive.", variables(json!({ "b": true, "s": "" }))) and rejects("int a = ¦\"x\".", "`a` is an int, but this is a string");
    arithmetic_expr: runs("int a = 10 - 3 - 2 + 1.", variables(json!({ "a": 6 }))) and rejects("int a = 1 + ¦.", "a value");
    term: runs("int a = 2 + 24 / 4 / 2 * 5.", variables(json!({ "a": 17 }))) and rejects("int a = 2 ¦* true.", "needs two numbers");
    factor: runs("int a = 2 * 2 ^ 3 ^ 2.", variables(json!({ "a": 1024 }))) and rejects("int a = 2 ^ ¦^ 3.", "a value");
    component: runs("int a = (1 + 2) * 3.", variables(json!({ "a": 9 }))) and rejects("int a = (1 + 2¦.", "`)`");
    number: runs("float a = sensor6 + 0.5.", variables(json!({ "a": 1000.5 }))) and rejects("float a = ¦sensor10.", "unknown variable");
    constant_nr: runs("float a = (-0.25). int b = (-5).", variables(json!({ "a": -0.25, "b": -5 }))) and warns("int a = -5. a = -a.", "(-5)", variables(json!({ "a": 5 })));
    five_and_a_full_stop: runs("int a = 5.int b = 6.", variables(json!({ "a": 5, "b": 6 })));
    constant: runs("ezout<-(false). ezout<-(\"s\"). ezout<-((-1)).", "false\ns\n-1\n") and rejects("ezout<-(¦'s').", "double quotes") and rejects("boolean b = ¦True.", "letter case");
    increment_stmt: runs("int a = 5. a++.", variables(json!({ "a": 6 }))) and rejects("string s = \"\". s¦++.", "two numbers");
    decrement_stmt: runs("int a = 5. a--.", variables(json!({ "a": 4 }))) and rejects("int a = 5. int b = a¦--.", "cannot be used here");
    function_call: rejects("functEZ void f<-(int a) move. endfunct beginEZ f¦(1). endEZ", "`f<-(...)`") and rejects("¦mvoe.", "did you mean `move`");
    bare_name_is_a_call: runs("functEZ boolean no return false. endfunct beginEZ if (no) move. else ezout<-(1). endif endEZ", "1\n");
    empty_arguments: warns("functEZ void f ezout<-(1). endfunct beginEZ f<-(). endEZ", "`f` alone", "1\n");
    args_values_list: rejects("functEZ void f<-(int a, int b) move. endfunct beginEZ ¦f<-(1). endEZ", "takes 2 arguments");
    args_value: warns("functEZ void f<-(int a) ezout<-(a). endfunct beginEZ f<-(1 + 2). endEZ", "as an argument", "3\n");
    may_call_a_later_function: runs("functEZ void a b. endfunct functEZ void b ezout<-(2). endfunct beginEZ a. endEZ", "2\n");
    functions_see_no_globals: rejects("functEZ void f ezout<-(¦a). endfunct beginEZ int a = 1. f. endEZ", "not in scope");
    prim_funct: runs("grab. release. float f = read<-(sensor0). send<-(\"hi\").", json!({ "variables": { "f": 1000.0 }, "world": { "sent": [{ "to": 0, "text": "hi" }] } }))
        and rejects("read<-(¦3).", "a sensor") and rejects("send<-(¦3).", "takes a string");
    direction: runs("turn<-(left). turn<-(left). turn<-(right).", robot(json!({ "heading": 359 }))) and rejects("turn<-(¦up).", "`left` or `right`");
    if_stmt: runs("if (false) move. elseif (false) move. elsif (true) ezout<-(3). else move. endif", "3\n") and rejects("if (true) move. ¦endwhile", "closed by `endif`");
    missing_endif: rejects("  if (true)\n    move.¦\n  grab.", "add `endif`") and rejects("move. ¦endif", "closes nothing");
    else_if_needs_its_own_endif: rejects("if (false) move. ¦else if (true) move. endif", "write `elseif`") and runs("if (false) move. else if (true) grab. endif endif", "");
    logic_expr: runs("boolean t = true. if (((t /\\ ~(1 > 2)) \\/ false)) ezout<-(1). endif", "1\n") and rejects("if (¦1) move. endif", "true or false")
        and rejects("if ((true ¦&& true)) move. endif", "did you mean `/\\`");
    junctions_without_brackets: warns("if (true \\/ false /\\ false) ezout<-(1). endif", "brackets of their own", "1\n");
    extra_brackets_in_a_condition: warns("if ((1 < 2)) ezout<-(1). endif", "these brackets work", "1\n");
    condition_as_a_value: warns("boolean b = 1 < 2.", "only in `if`", variables(json!({ "b": true })));
    comp_expr: warns("if (1 + 1 == 2) ezout<-(1). endif", "in a comparison", "1\n") and rejects("int a = 1. if (a ¦= 1) move. endif", "to compare, write `==`");
    comp_op: runs("if ((((1 < 2 /\\ 2 > 1) /\\ (1 <= 1 /\\ 1 >= 1)) /\\ (1 == 1.0 /\\ 1 ~= 2))) ezout<-(1). endif", "1\n") and rejects("if (1 ¦!= 2) move. endif", "`~=`");
    equality_of_strings_and_booleans: warns("if ((\"a\" == \"a\" /\\ true ~= false)) ezout<-(1). endif", "only numbers", "1\n") and rejects("if (\"a\" ¦< \"b\") move. endif", "before or after");
    while_stmt: runs("int a = 0. while (a < 3) a++. endwhile", variables(json!({ "a": 3 }))) and rejects("¦While (false) move. endwhile", "letter case");
    for_stmt: runs("for (int i = 0; i < 2; i++) ezout<-(i). endfor", json!({ "output": "0\n1\n", "step": 8 })) and rejects("for (int i = 0¦, i < 2; i++) move. endfor", "`;`");
    for_closed_by_endif: rejects("for (int i = 0; i < 2; i++) move. ¦endif", "closed by `endfor`");
    jump_stmt: runs("for (int i = 0; i < 9; i++) if (i == 1) skip. elseif (i == 3) break. endif ezout<-(i). endfor", "0\n2\n") and rejects("¦break.", "inside a loop");
    return_stmt: runs("functEZ void f return. endfunct beginEZ f. return. endEZ", "") and rejects("functEZ void f return ¦1. endfunct beginEZ f. endEZ", "`void`")
        and rejects("functEZ int f ¦return. endfunct beginEZ f. endEZ", "must return an int");
    return_of_an_expression: warns("functEZ int f return 1 + 2. endfunct beginEZ int a = f. endEZ", "after `return`", variables(json!({ "a": 3 })));
    input_stmt: reads("float f. ezin<-(f). boolean b. ezin<-(b).", "2\ntrue\n", variables(json!({ "f": 2.0, "b": true }))) and rejects("ezin<-(¦3).", "a variable belongs here");
    output_stmt: runs("ezout<-(\"a: \"). ezout<-(1). ezout<-(\"b\\n\"). ezout<-(\"\").", "a: 1\nb\n\n") and rejects("¦ezout.", "takes 1 argument");
    remainder: warns("int a = 7 % 4.", "not in this language's definition", variables(json!({ "a": 3 })));
    joining_strings: warns("string s = \"a\" + \"b\". s += \"c\".", "joining", variables(json!({ "s": "abc" })));
    truncation: warns("int a = 2.9.", "loses its fraction", variables(json!({ "a": 2 })));
    a_held_sensor_is_released_by_read: runs("sensor0 = 3. float a = sensor0. float b = read<-(sensor0). float c = sensor0.", variables(json!({ "a": 3.0, "b": 1000.0, "c": 1000.0 })));
}
