//! The room that each panel gets, and wrapping.

use super::*;
use crate::support::eventually;
use crate::support::pty::Terminal;

fn open(sandbox: &Sandbox, file: &str, size: (u16, u16)) -> Terminal {
    sandbox.open_with(&[file], size, &[])
}

/// Where the panels' titles are.
fn titles(terminal: &Terminal) -> [(u16, u16); 5] {
    ["World", "Variables", "Stack", "Sensors", "Events"].map(|title| terminal.settle().find(title))
}

#[test]
fn the_maze_is_whole_at_120_by_36_and_has_no_output_panel() {
    let sandbox = Sandbox::with_samples();
    let terminal = open(&sandbox, "samples/grid/maze.grid", (120, 36));
    terminal.sees("defVar stride").sees(" 21       }");
    assert!(!terminal.text().contains("Output"));
}

#[test]
fn no_panel_moves_and_nothing_is_cut_short_during_a_run() {
    let sandbox = Sandbox::with_samples();
    for sample in [
        "grid/pyramid.grid",
        "tooez/fetch.2ez",
        "2fsharp/star.2fs",
        "cloud/survey.cloud",
        "mars/gauntlet.mars",
    ] {
        for size in [(80, 24), (120, 36)] {
            let terminal = open(&sandbox, &format!("samples/{sample}"), size);
            let places = |terminal: &Terminal| titles(terminal).map(|(_, y)| y);
            let first = places(&terminal);
            for step in [3, 17, 30] {
                terminal
                    .press(&format!(":goto {step}\r"))
                    .sees(&format!("step {step}\n"));
                assert_eq!(places(&terminal), first, "{sample}");
                assert!(!terminal.text().contains('…'), "{}", terminal.text());
            }
        }
    }
}

#[test]
fn a_long_statement_its_output_and_a_problem_wrap() {
    let words = "alpha beta gamma delta epsilon zeta eta theta iota kappa omega";
    let sandbox = Sandbox::with(&[(
        "a.cloud",
        &format!("begin\nprint(\"{words}\");\nprint(“x”);\nend"),
    )]);
    let terminal = open(&sandbox, "a.cloud", (80, 24));
    assert!(terminal.cell_of("alpha").inverse() && terminal.cell_of("omega").inverse());
    terminal.press("s").sees("step 1").sees("│").settle();
    assert_eq!(terminal.text().matches("omega").count(), 2);
    terminal
        .click_on("Problems")
        .sees("warning on line 3")
        .settle();
    assert!(!terminal.text().contains('…'), "{}", terminal.text());
}

#[test]
fn a_click_on_a_wrapped_line_means_that_line() {
    let sandbox = Sandbox::with(&[(
        "a.grid",
        &format!("{{ {}\nturn(left) }}", "nop(); ".repeat(12)),
    )]);
    let terminal = open(&sandbox, "a.grid", (80, 24));
    terminal
        .mouse(0, 0, terminal.find("turn(left)").1)
        .sees("breakpoint 1: line 2");
}

#[test]
fn typed_input_is_echoed_after_its_question_until_the_run_goes_back() {
    let source = "START_GAME\nint a\nint b\nwrite \"Age? \"\nread a\nread b\nwrite a + b\nEND_GAME";
    let sandbox = Sandbox::with(&[("a.mars", source)]);
    let terminal = open(&sandbox, "a.mars", (120, 36));
    terminal
        .press("c")
        .sees("a (int)")
        .press("21\r")
        .sees("b (int)")
        .press("700\r")
        .sees("finished");
    let (x, y) = terminal.find("Age? 21");
    let rows: Vec<_> = terminal
        .screen()
        .rows(x, 10.try_into().unwrap())
        .skip(y.into())
        .take(3)
        .collect();
    assert_eq!(
        rows.iter().map(|row| row.trim()).collect::<Vec<_>>(),
        ["Age? 21", "700", "721"]
    );
    terminal.press(":goto 3\r").no_longer_sees("Age? 21");
}

#[test]
fn the_end_of_a_run_shows_its_last_statement() {
    let sandbox = Sandbox::with(&[(
        "a.grid",
        &format!("{{ nop();{}turn(left) }}", "\n".repeat(60)),
    )]);
    open(&sandbox, "a.grid", (80, 24))
        .press("c")
        .sees("finished")
        .sees("1×■ turn(left)");
}

#[test]
fn splits_move_by_key_and_by_mouse_and_are_remembered() {
    let sandbox = hops();
    let mut terminal = open(&sandbox, "hops.grid", (120, 36));
    let before = titles(&terminal);
    let [world, variables, _, sensors, _] = before;
    terminal
        .mouse(0, 110, sensors.1)
        .mouse(32, 110, sensors.1 - 5)
        .press("\x1b[<0;111;1m}}}((");
    let moved = |terminal: &Terminal| {
        let now = titles(terminal);
        (now[0].0, now[1].1, now[3].1) == (world.0 + 6, variables.1 - 2, sensors.1 - 5)
    };
    assert!(eventually(|| moved(&terminal)), "{}", terminal.text());
    terminal.press("q");
    assert_eq!(terminal.exit_code(), 0);

    let terminal = open(&sandbox, "hops.grid", (120, 36));
    assert!(moved(&terminal));
    terminal
        .press(&"{(".repeat(60))
        .resize(72, 20)
        .press(&"})".repeat(60))
        .sees("q quit");
    terminal.resize(120, 36).press(":reset-layout\r");
    assert!(eventually(
        || terminal.text().contains("free behind") && titles(&terminal) == before
    ));
}

/// Whatever a release has written must open in every later one, so this text never changes.
#[test]
fn a_layout_of_format_1_applies_and_an_unknown_one_is_left_alone() {
    const FILE: &str = ".state/robostep/layout.json";
    let sandbox = hops();
    sandbox.write(FILE, r#"{"version":1,"splits":{"source-width":0.25,"variables-width":0.1,"variables-height":0.25,"sensors-height":0.25,"output-height":0.2,"tabs-height":0.25}}"#);
    assert_eq!(open(&sandbox, "hops.grid", (120, 36)).find("┬"), (30, 1));

    let newer = r#"{"version":2,"splits":{}}"#;
    sandbox.write(FILE, newer);
    open(&sandbox, "hops.grid", (120, 36))
        .sees("version 2")
        .press("}s")
        .sees("step 1");
    assert_eq!(sandbox.read(FILE), newer);
}

#[test]
fn a_long_message_does_not_hide_the_last_line_of_output() {
    let sandbox = Sandbox::with(&[(
        "a.cloud",
        "begin\nfor (int i = 0; i < 9; i += 1) print(i * 111); endfor\nend",
    )]);
    let terminal = open(&sandbox, "a.cloud", (80, 24));
    terminal
        .press(&format!("c:p \"{}\"\r", "word ".repeat(9)))
        .sees("= \"word")
        .sees(" 888");
}
