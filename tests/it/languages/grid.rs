use super::*;

fn at(x: i32, y: i32, facing: &str) -> Json {
    robot(json!({ "at": [x, y], "facing": facing }))
}

cases! { GRID;
    program_is_definitions_and_blocks: runs("{ walk(1, east) } defVar a 2 { walk(a) }", at(4, 1, "east")) and rejects("{ nop() }\n¦7", "expected a statement");
    variable_definition: runs("defVar a 2 defVar b a", variables(json!({ "b": 2 }))) and rejects("defVar a¦\n{ nop() }", "a number or a variable")
        and rejects("defVar ¦walk 2", "cannot name a variable");
    procedure_definition: runs("defProc go(a, b) { jump(a, b) } { go(2, 3) }", at(2, 3, "north")) and rejects("defProc go(a,¦) { nop() }", "a parameter");
    procedure_needs_braces: rejects("defProc go()¦\nwalk(1)", "expected `{`");
    block: runs("{ turn(right); walk(1) }", at(2, 1, "east")) and rejects("{ turn(right)¦\n  walk(1) }", "missing `;`");
    unclosed_block_is_found_by_its_indentation: rejects("{\n  while facing(east) {\n    nop()¦\n  walk(1)\n}", "never closed");
    assignment: runs("defVar a 1 { a = 5 }", variables(json!({ "a": 5 }))) and rejects("{ ¦a = 5 }", "unknown variable `a`");
    there_is_no_arithmetic: rejects("defVar a 1 { a = a ¦+ 1 }", "no arithmetic") and rejects("{ walk(¦1.5) }", "whole numbers");
    jump: runs("{ jump(8, 2) }", at(8, 2, "north")) and faults("{ jump(9, 2) }", "(9,2) is off the 8 by 8 board") and rejects("{ ¦jump(1) }", "takes 2 arguments");
    walk: runs("{ jump(4, 4); walk(2) }", at(4, 2, "north")) and rejects("{ walk(¦north) }", "is a direction");
    walk_in_a_direction: runs("{ jump(4, 4); walk(1, left); walk(2, back); walk(3, right); walk(1, front) }", at(6, 5, "north"))
        and rejects("{ walk(1, ¦around) }", "not `around`");
    walk_in_an_orientation: runs("{ walk(2, south) }", at(1, 3, "south")) and rejects("{ walk(1, ¦soth) }", "did you mean `south`");
    leap: runs("{ jump(4, 4); leap(1); leap(2, right); leap(3, south) }", at(6, 6, "south")) and rejects("{ ¦leap() }", "1 or 2 arguments");
    turn: runs("{ turn(left) }", at(1, 1, "west")) and runs("{ turn(around) }", at(1, 1, "south")) and rejects("{ turn(¦back) }", "`left`, `right` or `around`");
    turnto: runs("{ turnto(east) }", at(1, 1, "east")) and rejects("{ turnto(¦left) }", "not `left`");
    chips: runs("{ drop(2); jump(1, 8); get(1) }", json!({ "world": { "chips": [[1, 8]], "robot": { "chips": 63 } } })) and faults("{ drop(9) }", "room for only 8");
    balloons: runs("{ letGo(3); grab(1) }", json!({ "world": { "balloons": [[1, 1], [1, 1]] } })) and faults("{ grab(1) }", "there is none");
    nop: runs("{ nop() }", json!({ "step": 1 })) and rejects("{ ¦nop(1) }", "takes 0 arguments");
    call: rejects("defProc go(a) { nop() } { ¦go() }", "takes 1 argument") and rejects("{ ¦go() } defProc go() { nop() }", "further down");
    conditional: runs("{ if facing(north) { turn(right) } else { turn(left) } }", at(1, 1, "east")) and rejects("{ if ¦walk(1) { nop() } else { nop() } }", "a condition");
    else_without_braces_is_silent: runs("{ if facing(east) { nop() } else turn(left) }", at(1, 1, "west"));
    while_loop: runs("{ while can(walk(1, east)) { walk(1, east) } }", at(8, 1, "east")) and rejects("{ while ¦(facing(east)) { nop() } }", "no brackets");
    repeat_tests_once_more_than_it_runs: runs("{ repeat 3 times { nop() } }", json!({ "step": 7 })) and rejects("{ repeat 3 ¦{ nop() } }", "`times`");
    repeat_reads_its_count_once: runs("defVar n 3 { repeat n times { n = 7; walk(1, east) } }", at(4, 1, "east"));
    facing: runs("{ while not: facing(west) { turn(right) } }", at(1, 1, "west")) and rejects("{ ¦facing(north) }", "is a condition");
    can_takes_a_simple_command: rejects("defProc p() { nop() } { if can(¦p()) { nop() } else { nop() } }", "simple command");
    can_changes_nothing: runs("defVar a 1 { if can(a = 2) { nop() } else nop(); if can(letGo(1)) { nop() } else nop() }",
        json!({ "variables": { "a": 1 }, "world": { "balloons": [] } }));
    letter_case_never_matters: runs("DEFVAR Far 2 { WALK(fAR, EAST) }", at(3, 1, "east"));
    namespaces_are_separate: runs("defVar go 2 defProc go() { walk(go, east) } { go() }", at(3, 1, "east"));
    names_may_be_defined_again: runs("defVar a 1 defProc p() { nop() } defProc p() { walk(a, east) } defVar a 3 { p() }", at(4, 1, "east"));
    parameters_hide_globals: runs("defVar a 1 defProc p(a) { a = 9 } { p(2) }", variables(json!({ "a": 1 })));
    spare_semicolons: warns("{ nop(); }", "not needed", "") and warns("defVar a 1;", "not needed", "");
    commands_outside_a_block: warns("turn(right) walk(1); walk(1)", "inside a block", at(3, 1, "east"));
    no_semicolon_after_a_brace: warns("{ repeat 1 times { nop() } turn(left) }", "a `;` belongs", at(1, 1, "west"));
    body_without_braces: warns("{ repeat 2 times turn(right); walk(1) }", "in braces", at(1, 2, "south"));
    if_without_else: warns("{ if facing(north) { turn(left) } }", "every `if` has an `else`", at(1, 1, "west"));
    not_in_other_forms: warns("{ while not(facing(east)) { turn(left) } }", "not: condition", at(1, 1, "east"))
        and warns("{ while not facing(east) { turn(left) } }", "not: condition", at(1, 1, "east"));
    defvar_with_equals: warns("defVar a = 4", "has no `=`", variables(json!({ "a": 4 })));
    defvar_in_a_block_is_global: warns("defProc p() { defVar a 3 } { p(); walk(a, east) }", "outside every block", at(4, 1, "east"));
    empty_and_nested_blocks: warns("{ }", "empty block", "") and warns("{ { turn(left) } }", "bare block", at(1, 1, "west"));
    two_parameters_with_one_name: warns("defProc p(a, a) { walk(a, east) } { p(1, 2) }", "declared again", at(3, 1, "east"));
    procedure_without_parameter_list: warns("defProc p { turn(left) } { p() }", "still needs `()`", at(1, 1, "west"));
    negative_number: warns("{ walk(-2) }", "negative", at(1, 3, "north"));
    comment: warns("%% a note\n{ nop() }", "comments work", "");
    keywords_split_by_a_pdf: warns("{ i f facing(east) { nop() } e l s e turn(left); wh i le facing(west) { turn(left) } }", "spaces in it", at(1, 1, "south"));
    misspelt_keyword: rejects("{ ¦whlie facing(east) { nop() } }", "did you mean `while`");
    merge_conflict: rejects("¦<<<<<<< HEAD\n{ nop() }", "merge conflict");
}
