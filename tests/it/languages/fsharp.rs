use super::*;

cases! { FSHARP;
    program: runs("START print 1; END", "1\n") and rejects("START\nprint 1;¦\n", "add `END`") and warns("start print 1; end", "writes it `START`", "1\n");
    stmts: runs("print 1; print 2;", "1\n2\n") and rejects("print 1¦\nprint 2;", "missing `;`");
    non_block_stmt: rejects("int a = 1; a ¦+ 1;", "`=` or `(`") and rejects("¦5;", "a statement");
    assignment_stmt: runs("int a; a = 2; float b = a;", variables(json!({ "a": 2, "b": 2.0 }))) and rejects("int a = 1; a ¦+= 1;", "write `a = a + ...`")
        and rejects("int a = 1; a¦++;", "write `a = a + 1`");
    or_expression: runs("print 0 || 0 || 7; print 1 || 1 / 0;", "1\n1\n") and rejects("print 1 ¦| 2;", "no meaning");
    and_expression: runs("print 1 || 1 && 0; print 0 && 1 / 0;", "1\n0\n") and rejects("print 1 ¦and 2;", "did you mean `&&`");
    equality_expression: runs("print 1 < 2 =? 1; print 2 ~=? 2;", "1\n0\n") and warns("print 1 == 1 != 0;", "writes it `=?`", "1\n") and rejects("int a; if (a ¦= 1) << >>", "write `=?`");
    relational_expression: runs("print 3 > 2 > 1; print 1 <= 1; print 1 >= 2;", "0\n1\n0\n") and rejects("print 1 < ¦;", "a value");
    additive_expression: runs("int b = 5; print b-1-1; print b--1;", "3\n6\n") and rejects("print 1 +¦\nprint 2;", "a value");
    multiplication_expression: runs("print 1 + 7 % 4 * 6 / 2;", "10\n") and rejects("print 2 ¦^ 3;", "cannot be used here");
    primary_expression: runs("print (1 + 2) * Read(5);", "0.0\n") and rejects("print ¦\"hi\";", "only numbers");
    scan_statement: reads("float a; ask a; print a;", "1.5\n", "1.5\n") and rejects("ask ¦3;", "a variable belongs here");
    print_statement: runs("print 2.50;", "2.5\n") and rejects("¦Print 2;", "letter case");
    return_stmt: runs("int Two() << return 2; >> print Two(); return; print 3;", "2\n") and rejects("int Two() << ¦return; >>", "must return an int");
    function_call_stmt: runs("void Say(int a, int b) << print a - b; >> Say(3, 1 + 1);", "1\n") and rejects("void Say() << >> print ¦Say();", "gives no value");
    parameter_input_list: rejects("void Say(int a, int b) << >> Say(1 ¦2);", "`,` or `)`");
    move_func: runs("Move(-10); int d = 30; Move(d);", robot(json!({ "at": [1000, 980] }))) and warns("Move(1 + 2);", "argument of a primitive", robot(json!({ "at": [1000, 997] })))
        and rejects("¦move(1);", "did you mean `Move`");
    turn_func: runs("Turn(-90); Turn(720);", robot(json!({ "heading": 270 }))) and rejects("¦Turn();", "takes 1 argument");
    grab_and_release_funcs: runs("Grab(); Release();", robot(json!({ "holding": false }))) and rejects("¦Grab(1);", "takes 0 arguments");
    read_func: runs("print Read(0); print Read(42);", "1000.0\n0.0\n") and rejects("print Read¦;", "`(`");
    send_func: runs("Move(250); Turn(90); Send(3);", json!({ "world": { "sent": [{ "to": 3, "text": "1000 750 90" }] } })) and rejects("print ¦Send(1);", "gives no value");
    receive_func: runs("print Receive(0) + Recieve(1);", "0.0\n") and rejects("¦Receive(1, 2);", "takes 1 argument");
    if_then_stmt: runs("if (0.5) << print 1; >> if (0) << print 2; >>", "1\n") and rejects("if (1) ¦print 1;", "expected `<<`");
    if_then_else_stmt: runs("if (0) << >> !! here too\nelse << print 2; >>", "2\n") and rejects("¦else << print 2; >>", "no `if`");
    else_if: warns("if (0) << >> else if (1) << print 2; >> else << print 3; >>", "`else if` works", "2\n");
    while_stmt: runs("int a = 3; while (a) << a = a - 1; >>", variables(json!({ "a": 0 }))) and rejects("while ¦1) << >>", "`(`");
    for_stmt: runs("for (int i = 0; i < 2; i = i + 1) << print i; >>", "0\n1\n") and rejects("for (int i = 0; i < 2; ¦) << >>", "an assignment");
    var_declaration: runs("float my_speed;", variables(json!({ "my_speed": null }))) and rejects("int ¦while;", "cannot name a variable");
    var_name: warns("int x1 = 1; int Big = 2;", "only small letters", variables(json!({ "x1": 1 })));
    constant_declaration: runs("const float TOP_SPEED = 1 + 1;", variables(json!({ "TOP_SPEED": 2.0 }))) and rejects("const int TOP¦;", "`=`") and rejects("const int TOP = 1; ¦TOP = 2;", "is a constant");
    constant_name: warns("const int top = 1;", "only capital letters", "");
    function_declaration: runs("int a = 1; void Bump() << a = a + 1; >> Bump(); print a;", "2\n") and rejects("void Bump() << ¦late = 1; >> int late;", "not in scope");
    nested_function: runs("void Outer() << void Inner() << print 1; >> Inner(); >> Outer();", "1\n") and rejects("void Outer(int a) << void Inner() << print ¦a; >> >>", "pass it as an argument");
    function_name: warns("void goOn() << print 1; >> goOn();", "one capital letter", "1\n");
    parameter_list: runs("float Half(float a) << return a / 2; >> print Half(3);", "1.5\n") and rejects("void Go(¦a) << >>", "type of a parameter");
    body: runs("while (0) <<>>", "") and rejects("if (1) <<\n  print 1;¦\nprint 2;", "add `>>`");
    type_name: rejects("¦string s;", "not a type") and rejects("void Go(¦void a) << >>", "cannot be `void`");
    float: runs("print -1.25; print +3;", "-1.25\n3\n") and rejects("print ¦.5;", "`0.5`");
    sign_on_a_non_literal: warns("int a = 2; print -a;", "only a number takes a sign", "-2\n");
    truncation_is_silent: runs("int a = -2.9; Move(1.9); print a;", json!({ "output": "-2\n", "world": { "robot": { "at": [1000, 999] } } }));
    comment: runs("print 1 + !! ü « any\n 2;", "3\n") and rejects("¦// no", "starts with `!!`");
}
