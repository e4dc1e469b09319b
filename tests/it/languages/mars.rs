use super::*;

/// Two rooms side by side with a door between them, and the player in the first.
const KEEP: &str =
    "ptr map = CREATE_MAP(2); ptr west = ADD_ROOM(map, 0, 0, 4); ptr east = ADD_ROOM(map, 4, 0, 4)
    ADD_DOOR(west, 2, 0); ptr me = CREATE_PLAYER(west, 20, 5)\n";

fn game(moves: &str) -> String {
    format!("{KEEP}{moves}")
}

fn player(keys: Json) -> Json {
    json!({ "world": { "player": keys } })
}

cases! { MARS;
    program: runs("START_GAME write 1 END_GAME", "1") and rejects("START_GAME\nwrite 1¦\n", "add `END_GAME`");
    semicolons_are_optional: runs("write 1; write 2\nwrite 3 write 4;;", "1234") and rejects("write 1 ¦) write 2", "end of the statement");
    a_line_break_ends_a_statement: runs("int a = 1\n-2\nint b = a\n++a\nwrite b", "1") and rejects("write¦\n1", "a value");
    unless_in_brackets_or_after_an_operator: runs("write (1\n+ 2) *\n3\nif (0)\n[ ]\nelse\n[ write 0 ]", "90");
    comment: runs("write 1 # 2 # 3\nwrite 4", "14");
    declare: runs("int a float b char c bool d str e ptr f", variables(json!({ "a": null, "f": null }))) and rejects("¦string s", "did you mean `str`");
    assign: runs("int a = 2; a += 3; a -= 1; a *= 3; a /= 2; a ^= 2; a %= 7; write a", "1") and rejects("int a; if (a ¦= 1) [ ]", "to compare");
    constant_declare_assign: runs("const int A = -2 write A", "-2") and warns("const int A = 1 + 1", "only a literal", "") and rejects("const int A = 1; ¦A++", "is a constant");
    arith_expr: runs("int a = 5; write a+3-1", "7") and rejects("write 1 ¦+ \"a\"", "two numbers or two strings");
    low_term: runs("write 1 + 12 / 2 * 3", "19") and rejects("write 2 * ¦]", "a value");
    high_term: runs("write 2 * 7 % 4; write \" \"; write 2 ^ 3 ^ 2; write \" \"; write 7 % 4 ^ 2", "6 64 9") and faults("write 2 ^ -1", "negative exponent");
    factor: runs("write (1 + 2) * -(3)", "-9") and rejects("write (1 + 2¦\nwrite 3", "`)`");
    update_expr: runs("int a = 1; write a++; write ++a; write a--; write --a", "1331") and rejects("write 5¦++", "cannot be used here");
    logical_expr: runs("write 0 or 1 and 2; write not 1 > 2 and 0", "TRUEFALSE") and rejects("write 1 ¦&& 2", "did you mean `and`");
    conditional_expr: runs("int a = 2; if (a) [ write 1 ] if (-1 < a) [ write 2 ] if (a != 2) [ write 3 ] if (NULL) [ write 4 ]", "12") and rejects("if (1 ¦== \"a\") [ ]", "cannot compare");
    if_stmt: runs("if (0) [ write 1 ] else [ if (1) [ write 2 ] ]", "2") and rejects("if (1) [\n  write 1¦\nwrite 2", "add `]`");
    else_if: warns("if (0) [ ] else if (1) [ write 2 ]", "`else if` works", "2");
    while_loop: runs("int a = 3; while (a) [ a-- ]", variables(json!({ "a": 0 }))) and rejects("while (0) ¦write 1", "expected `[`");
    for_loop: runs("int k; for (int i = 0, int j, k = 2; i < k; i++) [ write i ]", "01") and rejects("for (int i = 0; ¦; i++) [ ]", "a value");
    for_init_and_update_may_be_empty: runs("int i = 0; for (; i < 2; ) [ i += 1 ]", json!({ "step": 6 }));
    input_stmt: reads("bool b; read b; char c; read c", "TRUE\nx\n", variables(json!({ "b": true, "c": "x" }))) and rejects("ptr p; read ¦p", "cannot be read");
    output_stmt: runs("write \"a\"; write 'b'; write ''; write 1.50; write NULL", "ab1.5NULL");
    non_void_function_declare: runs("int twice(int n) [ return n + n; ] write twice(twice(1)) + 1", "5") and faults("int f() [ ]\nf()", "without returning an int");
    void_function_declare: runs("int a = 1; void f() [ a++ ] f() write a", "2") and rejects("void f() [ return ¦1 ]", "`void`");
    func_call: rejects("void f(int a) [ ] ¦f()", "takes 1 argument") and rejects("¦g()", "unknown function");
    float: runs("write .5 + -1.25", "-0.75") and runs("int a = 2.9 write a", "2");
    bool_and_int_convert: runs("bool b = 7; int n = b + TRUE; b = 0.0; write n; write b", "2FALSE") and warns("write true", "writes it `TRUE`", "TRUE");
    pointers_print_their_kind: runs(&game("write east; write me; write west == GET_CURRENT_ROOM()"), "room#2player#1TRUE") and rejects("ptr p = ¦0", "`p` is a ptr");
    create_map_and_add_room: faults(&game("ADD_ROOM(map, 9, 9, 1)"), "map#1 is full") and faults("ADD_ROOM(NULL, 0, 0, 1)", "must point to a map, but it is NULL");
    move_through_a_door: runs(&game("write MOVE(me, 4, 0)"), json!({ "output": "TRUE", "world": { "player": { "at": [4, 0], "room": 2 } } }));
    move_through_a_wall: runs(&game("write MOVE(me, 4, 2); write MOVE(me, 0, 3); MOVE(me, 2, 1); write MOVE(me, 1, 0)"), json!({ "output": "FALSEFALSEFALSE", "world": { "player": { "room": 1 } } }))
        and faults(&game("MOVE(west, 1, 1)"), "but it is room#1");
    treasure: runs(&game("ADD_TREASURE(west, 3); ADD_TREASURE(west, 4); PICK_TREASURE(); write GET_ROOM_CONTENTS_TREASURES(west); write GET_ROOM_CONTENTS_TREASURE(east); write GET_PLAYER_WEALTH()"), "403");
    fight: runs(&game("ptr m = ADD_MONSTER(west, 8, 6); FIGHT_MONSTER(m); write GET_PLAYER_HEALTH(); FIGHT_MONSTER(west); write GET_ROOM_CONTENTS_MONSTER(west); write FIGHT_MONSTER(m)"), "140FALSE");
    death: runs(&game("FIGHT_MONSTER(ADD_MONSTER(west, 99, 99)); write IS_PLAYER_DEAD(); write EAT_FOOD()"), json!({ "output": "TRUEFALSE", "world": { "player": { "health": 0 } } }));
    eat_food: runs(&game("while (EAT_FOOD()) [ ]"), player(json!({ "health": 80, "food": 0 })));
    tools: runs(&game("ADD_TREASURE(west, 30); PICK_TREASURE(); ptr axe; BUY(axe); BUY(\"food\"); write BUY(\"sword\"); USE_TOOL(axe); write GET_PLAYER_STRENGTH()"),
        json!({ "output": "FALSE17", "world": { "player": { "wealth": 0, "food": 4 } } }));
    no_arguments: warns(&game("ADD_TREASURE(west, 35); PICK_TREASURE(); BUY(); BUY(); USE_TOOLS(); ADD_MONSTER(west, 1, 1); write FIGHT_MONSTER()"), "takes an argument",
        json!({ "output": "TRUE", "world": { "player": { "strength": 17 } } }));
    no_player_yet: faults("GET_PLAYER_HEALTH()", "no player yet") and runs("write IF_QUIT()", "FALSE");
    special_func_call: rejects("¦PICK_TRESURE()", "did you mean `PICK_TREASURE`") and rejects("¦CREATE_MAP()", "takes 1 argument");
}
