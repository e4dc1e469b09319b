use super::*;

#[test]
fn the_whole_screen_at_80_by_24() {
    let sandbox = hops();
    let terminal = sandbox.open(&["hops.grid", "--break", "3"]);
    terminal.press("ccs").sees("step 7").settle();
    expect_test::expect![[r#"
         hops.grid · grid · paused                                               step 7
        [Source]─────────────────────────────────────┬ World ───────────────────────────
          1   1×  defVar far 1  · far = 1            │
          2       defProc hop(n) {                   │     ┌─1──2──3──4──5──6──7──8─┐
        ● 3   2×▶   walk(n, east); letGo(1)  · n = 2 │    1│ ─→─○───→[▶] ·  ·  ·  · │
          4       }                                  │    2│ ·  ·  ·  ·  ·  ·  ·  · │
          5       {                                  │    3│ ·  ·  ·  ·  ·  ·  ·  · │
          6   1×    hop(far);  · far = 1             │    4│ ·  ·  ·  ·  ·  ·  ·  · │
          7   1×    far = 2;  · far = 2              │    5│ ·  ·  ·  ·  ·  ·  ·  · │
          8   1×    hop(far);  · far = 2             │    6│ ·  ·  ·  ·  ·  ·  ·  · │
          9         turn(right)                      │    7│ ·  ·  ·  ·  ·  ·  ·  · │
         10       }                                  │    8│ ·  ·  ·  ·  ·  ·  ·  · │
                                                     │     └────────────────────────┘
         Variables ───────────────┬ Stack ───────────│   ▶ robot  ○ balloon  [] next
         far = 2  ← 1          ▁▇ │ › hop(2)      :3 │       → walk  ✗ in the way
         n = 2                  ▁ │   main        :8 │
        ›Events  Breakpoints 1  Problems ────────────│ Sensors ─────────────────────────
         2  walk from (1,1) to (2,1), facing east    │ at (4,1)         free ahead 4
         3  let go of 1 balloon at (2,1)             │ facing east      free left 0
         6  walk from (2,1) to (4,1), facing east    │ chips 64         free right 7
                                                     │ balloons 99      free behind 3

         0 ━━━━━━━━━━━━━━━━●━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━●━━━━━━━◉───────────────── 9
         s step  S back  n next  c continue  space play  b break  w why  ? help  q quit"#]]
    .assert_eq(&terminal.text());
    assert!(terminal.cell_of("letGo").inverse() && !terminal.cell_of("walk(n").inverse());
}

#[test]
fn step_break_go_back_and_quit() {
    let sandbox = hops();
    let mut terminal = sandbox.open(&["hops.grid"]);
    terminal
        .press("ss")
        .sees("hop(1)")
        .press("f")
        .sees("step 4")
        .press("F")
        .sees("step 0");
    terminal
        .press("jjjjjjjb")
        .sees("breakpoint 1: line 8")
        .press("c")
        .sees("paused at a breakpoint")
        .sees("at (2,1)");
    terminal
        .press("n")
        .sees("at (4,1)")
        .press("S")
        .sees("step 7")
        .press("N")
        .sees("step 6")
        .press("C")
        .sees("step 5");
    terminal
        .press("jt")
        .sees("step 8")
        .press("c")
        .sees("finished after 9 steps")
        .press("r")
        .sees("step 0");
    // F11, F10, F5.
    terminal
        .press("\x1b[23~")
        .sees("step 1")
        .press("\x1b[21~")
        .sees("step 4")
        .press("\x1b[15~")
        .sees("step 5");
    terminal.press("q");
    assert_eq!(terminal.exit_code(), 0);
    terminal.is_restored();
}

#[test]
fn play_runs_both_ways_at_a_set_speed() {
    let sandbox = Sandbox::with_samples();
    let terminal = sandbox.open(&["samples/tooez/fetch.2ez"]);
    terminal
        .press(" ")
        .sees("playing, 8/s")
        .sees("1 mm/dot")
        .press("+++++++")
        .sees("1500/s")
        .sees("goal met");
    terminal
        .press("P")
        .sees("playing backwards")
        .sees("at the start");
}

#[test]
fn a_run_that_never_ends_leaves_the_keys_working() {
    let sandbox = Sandbox::with(&[(
        "a.cloud",
        "begin int n = 0; while (True) n += 1; endwhile end",
    )]);
    let mut terminal = sandbox.open(&["a.cloud"]);
    terminal
        .press("c")
        .sees("running")
        .press("\x03")
        .sees("paused")
        .press("c")
        .sees("running")
        .press("?")
        .sees("Type to search");
    terminal.press("qq");
    assert_eq!(terminal.exit_code(), 0);
}

#[test]
fn a_broken_program_opens_and_runs_up_to_its_mistake() {
    let sandbox = Sandbox::with(&[("a.txt", "{\n  walk(1, east);\n  walk(fra);\n  nop()\n}")]);
    let terminal = sandbox.open(&["a.txt"]);
    terminal.sees("error on line 3: unknown variable `fra`");
    assert!(terminal.cell_of("fra)").underline() && !terminal.cell_of("nop").underline());
    terminal
        .press("c")
        .sees("· fault")
        .sees("at (2,1)")
        .press("S")
        .sees("at (1,1)");
}

#[test]
fn a_fault_marks_its_cell() {
    let sandbox = Sandbox::with(&[
        ("a.grid", "{ walk(3, east) }"),
        ("world.toml", "kind = \"grid\"\nobstacles = [[3, 1]]"),
    ]);
    sandbox
        .open(&["a.grid"])
        .press("c")
        .sees("there is an obstacle at (3,1)")
        .sees("█✗█");
}

#[test]
fn a_large_board_scrolls_after_the_robot() {
    let sandbox = Sandbox::with(&[
        ("a.grid", "{ jump(250, 777); nop() }"),
        ("world.toml", "kind = \"grid\"\nsize = 1000"),
    ]);
    sandbox
        .open(&["a.grid"])
        .press("s")
        .sees("777╎ ·  ·  ·  ·  ▲");
}

#[test]
fn input_is_asked_for_by_name_again_if_bad_and_never_twice() {
    let sandbox = Sandbox::with(&[(
        "a.2fs",
        "START\nint laps;\nask laps;\nprint laps * 111;\nEND",
    )]);
    let terminal = sandbox.open(&["a.2fs"]);
    terminal
        .press("c")
        .sees("laps (int):")
        .press("many\r")
        .sees("\"many\" is not that")
        .press("7\r")
        .sees("777")
        .sees("finished");
    terminal
        .press("r")
        .no_longer_sees("777")
        .sees("?─")
        .press("c")
        .sees("777");
}

#[test]
fn expression_steps_replace_parts_in_the_source() {
    let sandbox = Sandbox::with(&[(
        "a.cloud",
        "begin\nint a = 3, b = 4;\nint c = a + b * 2;\nif (False)\nprint(c);\nendif\nend",
    )]);
    let terminal = sandbox.open(&["a.cloud"]);
    terminal
        .press("s")
        .sees("a = 3, b = 4;  · a = 3, b = 4")
        .press("xxx")
        .sees("▶ int c = 3 + 8;")
        .press("x")
        .sees("▶ int c = 11;");
    terminal
        .press("x")
        .sees(" 3   1×  int c = a + b * 2;")
        .press("c")
        .sees("finished");
    assert_ne!(
        terminal.cell_of("print").fgcolor(),
        terminal.cell_of("int c").fgcolor()
    );
    assert_eq!(
        terminal.cell_of("print").fgcolor(),
        terminal.cell_of("(c)").fgcolor()
    );
}

#[test]
fn why_from_a_variable_a_cell_and_an_event() {
    let sandbox = hops();
    let terminal = sandbox.open(&["hops.grid"]);
    terminal
        .press("c\t\tw")
        .sees("this step made `far` 2")
        .sees("step 4");
    terminal
        .press("c")
        .sees("finished")
        .press(BACK_TAB)
        .press("hhw")
        .sees("this step last changed cell (2,1)")
        .sees("step 3");
    terminal
        .press("c")
        .sees("finished")
        .click_on("Events")
        .press(UP)
        .press("w")
        .sees("this step did it")
        .sees("step 7");
}

#[test]
fn why_from_a_line_of_output() {
    let sandbox = Sandbox::with(&[("a.2fs", "START print 11; print 22; print 33; END")]);
    sandbox
        .open(&["a.2fs"])
        .press("c")
        .click_on("Output")
        .press(UP)
        .press("\r")
        .sees("this step printed it")
        .sees("step 1");
}

#[test]
fn breakpoints_are_edited_in_their_panel() {
    let sandbox = hops();
    let terminal = sandbox.open(&["hops.grid"]);
    terminal
        .press("jjB")
        .sees("stop at line 3 if:")
        .press("m == 2\r")
        .sees("no variable `m`")
        .press("\x15n == 2\r")
        .sees("◆ 3");
    terminal
        .click_on("Breakpoints")
        .press("i4\r")
        .sees("◆ 1  line 3 if n == 2, ignoring 4")
        .press("b")
        .sees("○ 1")
        .press("b\r\x15\r")
        .sees("● 1  line 3, ignoring 4");
    terminal
        .press("vn\r")
        .sees("◇ 1  line 3 log n")
        .press("afar\r")
        .sees("2  watch far")
        .press(DELETE)
        .no_longer_sees("log n");
}

#[test]
fn sensors_are_held_and_messages_sent_from_their_panel() {
    let sandbox = Sandbox::with(&[
        (
            "a.2ez",
            "beginEZ\nfloat f = sensor1.\nsend<-(\"pong\").\nendEZ",
        ),
        ("world.toml", "kind = \"arena\"\nsensors.4 = [1, 0]"),
    ]);
    let terminal = sandbox.open_with(&["a.2ez"], (120, 40), &[]);
    terminal
        .sees("4 object 1 script")
        .click_on("1 left")
        .press("\r12\r")
        .sees("1 left 12 mm held")
        .press("mping\r")
        .sees("9 messages 1");
    terminal
        .press("s")
        .sees("1›left")
        .sees("f = 12.0")
        .press("s")
        .click_on("Messages")
        .sees("sent to the master: pong")
        .sees("waiting, from the master: ping");
}

#[test]
fn the_prompt_completes_and_remembers() {
    let sandbox = hops();
    let terminal = sandbox.open(&["hops.grid"]);
    terminal
        .press("s:reverse-\t")
        .sees("reverse-continue  reverse-finish")
        .press("\x15pri\tfa\t")
        .sees("far")
        .press("\x15print far * 21\r")
        .sees("far * 21 = 21");
    terminal
        .press("nn:")
        .press(UP)
        .press("\r")
        .sees("far * 21 = 42")
        .press(":events\r")
        .sees("step 2: walk from (1,1) to (2,1)");
}

#[test]
fn the_timeline_is_scrubbed_by_keys_and_the_mouse() {
    let sandbox = hops();
    let terminal = sandbox.open(&["hops.grid"]);
    terminal
        .press("]]]")
        .sees("step 3")
        .press("[")
        .sees("step 2")
        .mouse(0, 76, 22)
        .sees("finished")
        .mouse(32, 0, 3)
        .sees("step 0");
}

#[test]
fn the_mouse_sets_breakpoints_picks_cells_scrolls_and_can_be_switched_off() {
    let sandbox = Sandbox::with(&[(
        "a.grid",
        &format!("{HOPS}{}{{ turn(left) }}", "\n".repeat(15)),
    )]);
    let terminal = sandbox.open(&["a.grid"]);
    terminal
        .mouse(0, 0, 8)
        .sees("● 7")
        .press("c")
        .sees("at a breakpoint");
    terminal
        .mouse(0, 62, 5)
        .sees("[World]")
        .press("w")
        .sees("cell (4,2) has not changed");
    for _ in 0..6 {
        terminal.mouse(65, 20, 5);
    }
    terminal
        .sees("turn(left)")
        .press("M")
        .sees("the mouse is off");
    assert_eq!(
        terminal.screen().mouse_protocol_mode(),
        vt100::MouseProtocolMode::None
    );
}

#[test]
fn search_moves_the_cursor_also_along_a_line_that_is_taller_than_the_panel() {
    let sandbox = Sandbox::with(&[(
        "a.grid",
        &format!(
            "{{ nop();{} turn(left);\n nop(); TURN(right) }}",
            " nop();".repeat(200)
        ),
    )]);
    let terminal = sandbox.open(&["a.grid"]);
    terminal
        .press("/turn\r")
        .sees("match 1 of 2")
        .sees("turn(left)")
        .press("*")
        .sees("match 2 of 2")
        .sees("TURN(right)");
    terminal
        .press("s")
        .sees("step 1")
        .no_longer_sees("turn(left)")
        .press(&RIGHT.repeat(60))
        .sees("turn(left)")
        .press("/fly\r")
        .sees("`fly` is not in the source");
}

#[test]
fn an_endless_loop_is_marked() {
    let sandbox = Sandbox::with_samples();
    sandbox
        .open_with(&["samples/cloud/battery.cloud"], (120, 36), &[])
        .press("c")
        .sees("endless loop")
        .sees("`charge` never changes")
        .sees("┃  endwhile");
}

#[test]
fn the_drone_and_the_dungeon_tell_their_stories() {
    let sandbox = Sandbox::with_samples();
    let drone = sandbox.open_with(&["samples/cloud/survey.cloud"], (120, 40), &[]);
    drone
        .press(":goto 70\r")
        .sees("camera ··")
        .sees("━■")
        .sees("m/s²")
        .click_on("Files")
        .sees("survey.txt")
        .sees("1: 9");
    let dungeon = sandbox.open_with(&["samples/mars/gauntlet.mars"], (160, 40), &[]);
    dungeon
        .sees("No rooms yet")
        .press(":goto 35\r")
        .sees("player#1: health")
        .sees("M20")
        .sees("the player hits monster#1 for 6");
}

#[test]
fn a_real_robot_is_announced_and_a_stuck_one_never_freezes_the_screen() {
    let sandbox = Sandbox::with(&[("a.2fs", "START Move(100); END")]);
    let mut terminal = sandbox.open(&["a.2fs", "--robot", crate::robot::STUCK]);
    terminal
        .sees("REAL ROBOT")
        .sees("not read")
        .press("c")
        .sees("moving");
    assert!(crate::support::eventually(|| crate::robot::requests(
        &sandbox
    )
    .len()
        == 2));
    terminal.press(" ").sees("paused").press("cq");
    assert_eq!(terminal.exit_code(), 0);
    assert_eq!(
        crate::robot::requests(&sandbox)[..3],
        ["hello", "move", "stop"]
    );
    assert_eq!(
        crate::robot::requests(&sandbox)
            .iter()
            .filter(|op| *op == "move")
            .count(),
        1
    );
}

#[test]
fn the_keys_move_from_the_selected_call() {
    let source = "void f()\nprint(1);\nprint(2);\nprint(3);\nendfunc\nbegin\nf();\nprint(4);\nend";
    let sandbox = Sandbox::with(&[("a.cloud", source)]);
    let terminal = sandbox.open(&["a.cloud"]);
    terminal.press("s<").sees("▷").press("n").sees("step 4");
    terminal.press("S<").sees("▷").press("N").sees("step 0");
}
