//! The grid's picture.

use super::*;
use crate::support::pty::Terminal;

const WORLD: &str =
    "kind = \"grid\"\nmap = \"\"\"\n>..#\n..b.\n....\n\"\"\"\n[goal]\nchips = [[2, 3]]";

fn board(program: &str, size: (u16, u16), options: &[&str]) -> (Sandbox, Terminal) {
    let sandbox = Sandbox::with(&[("a.grid", program), ("world.toml", WORLD)]);
    let terminal = sandbox.open_with(
        &[&["a.grid"], options].concat(),
        size,
        &[("COLORTERM", "truecolor")],
    );
    terminal
        .press("\tz")
        .no_longer_sees("Sensors ─")
        .press("\x1b[Z\t");
    (sandbox, terminal)
}

/// The zoomed world panel, without the empty rows and the margin.
fn picture(terminal: &Terminal) -> String {
    let text = terminal.settle().text();
    let rows: Vec<_> = text
        .lines()
        .skip(2)
        .take_while(|row| !row.contains("robot"))
        .filter(|row| !row.trim().is_empty())
        .collect();
    let margin = rows
        .iter()
        .map(|row| row.len() - row.trim_start().len())
        .min()
        .unwrap();
    rows.iter()
        .map(|row| format!("{}\n", row[margin..].trim_end()))
        .collect()
}

#[test]
fn a_large_cell_has_pixel_art_and_the_marked_walk_is_outlined_up_to_what_blocks_it() {
    let (_sandbox, terminal) = board("{ walk(1); walk(2) }", (80, 24), &["--theme", "monochrome"]);
    terminal.press("s").sees("step 1");
    expect_test::expect![[r#"
         ┌───1────┏━━━2━━━━┓━━━3━━━━┏━━━4━━━━┓
         │      ▄ ┃█████▄  ┃        ┃████████┃
        1│   ▄▄▄██┃ ▀██▄██▄┃        ┃███✗████┃
         │   ▀▀▀██┃ ▄██▀██▀┃        ┃████████┃
         │      ▀ ┃█████▀  ┃        ┃████████┃
         ├────────┗━━━━━━━━┛━━━━━━━━┗━━━━━━━━┛
         │        │        │  ████  │        │
        2│        │        │ ██1███ │        │
         │        │        │  ▀██▀  │        │
         │        │        │   ▀▄   │        │
         ├────────┼────────┼────────┼────────┤
         │        │  ▄▄▄▄  │        │        │
        3│        │ █    █ │        │        │
         │        │ █    █ │        │        │
         │        │ ▀▄▄▄▄▀ │        │        │
         └────────┴────────┴────────┴────────┘
    "#]]
    .assert_eq(&picture(&terminal));
    terminal.sees("▶ robot  ○ balloon  ◇ goal  █ obstacle  [] next  → walk  ✗ in the way");
}

#[test]
fn ascii_tells_the_things_apart_and_a_leap_from_a_walk() {
    let (_sandbox, terminal) = board(
        "{ leap(2, south); walk(3, east); drop(1); walk(1, north); nop() }",
        (80, 24),
        &["--ascii"],
    );
    terminal.press("ssss").sees("step 4");
    expect_test::expect![[r#"
         +---1----+---2----+---3----+---4----+
         |        |        |        |########|
        1|   x    |        |        |########|
         |   :    |        |        |########|
         |   :    |        |        |########|
         +---:----+--------+--------*========*
         |   :    |        |  oooo  |  ^^^^  |
        2|   :    |        | oo1ooo |^^^^^^^^|
         |   :    |        |  oooo  |^^^^^^^^|
         |   :    |        |   oo   |^^^  ^^^|
         +---:----+--------+--------*========*
         |   :    |  cccc  |        |  CCCC  |
        3|   =======c====c=========>==CCCCCC |
         |        | c    c |        | CCCCCC |
         |        | cccccc |        | CCCCCC |
         +--------+--------+--------+--------+
    "#]]
    .assert_eq(&picture(&terminal));
}

#[test]
fn a_theme_with_tiles_alternates_them() {
    let (_sandbox, terminal) = board("{ nop() }", (80, 24), &["--theme", "projector"]);
    let ((left, _), (right, top)) = (terminal.settle().find("┌"), terminal.find("┐"));
    let (screen, cell) = (terminal.screen(), (right - left - 1) / 4);
    let tile = |column: u16| {
        screen
            .cell(top + 1, left + 1 + column * cell)
            .unwrap()
            .bgcolor()
    };
    assert!(cell >= 10 && tile(1) != tile(2));
    assert!(!terminal.text().contains('┼'));
}

#[test]
fn the_edge_stays_marked_once_the_robot_has_run_into_it() {
    let (_sandbox, terminal) = board("{ walk(1, west) }", (80, 24), &[]);
    terminal
        .sees("1✗")
        .press("s")
        .sees("fault")
        .sees("1✗")
        .sees("✗ in the way");
}
