//! Sizes, colours, characters and settings.

use vt100::Color;

use super::*;
use crate::support::pty::Terminal;

fn colours(terminal: &Terminal) -> Vec<Color> {
    let screen = terminal.settle().screen();
    let cells = (0..24)
        .flat_map(|y| (0..80).map(move |x| (y, x)))
        .map(|(y, x)| screen.cell(y, x).unwrap());
    cells
        .flat_map(|cell| [cell.fgcolor(), cell.bgcolor()])
        .filter(|&colour| colour != Color::Default)
        .collect()
}

#[test]
fn no_size_is_too_small_for_any_screen() {
    let sandbox = Sandbox::with_samples();
    let starts: [&[&str]; 6] = [
        &["samples/grid/maze.grid"],
        &["samples/tooez/fetch.2ez"],
        &["samples/cloud/survey.cloud"],
        &["samples/mars/chase.mars"],
        &["samples/class"],
        &[],
    ];
    for args in starts {
        let mut terminal = sandbox.open(args);
        terminal.press("]]]]]]]]]]");
        for (cols, rows) in [
            (0, 0),
            (1, 1),
            (0, 9),
            (9, 0),
            (2, 3),
            (7, 5),
            (20, 2),
            (13, 11),
            (40, 12),
            (71, 19),
            (72, 20),
            (100, 20),
            (250, 70),
        ] {
            terminal
                .resize(cols, rows)
                .press("\t\t\t\t\t\t\t\t\t\t\t?x")
                .mouse(65, 0, 3)
                .mouse(0, cols / 2, rows.saturating_sub(2))
                .settle();
        }
        // A click that overtakes a resize may open a prompt, where `q` would only be typed.
        crate::support::signal("TERM", terminal.resize(80, 24).sees("─").settle().pid());
        assert_eq!(terminal.exit_code(), 128 + 15, "{args:?}");
    }
}

#[test]
fn a_small_screen_shows_one_panel_at_a_time() {
    let sandbox = hops();
    let terminal = sandbox.open(&["hops.grid"]);
    terminal
        .resize(44, 14)
        .no_longer_sees("free ahead")
        .sees("defProc hop")
        .sees("tab panel")
        .sees("q quit");
    terminal.press("\t").sees("▲").no_longer_sees("defProc");
    terminal
        .resize(200, 50)
        .sees("free ahead")
        .sees("defProc")
        .press("z")
        .no_longer_sees("defProc");
}

#[test]
fn tabs_wide_characters_and_combining_marks_line_up() {
    let sandbox = Sandbox::with(&[(
        "a.cloud",
        "begin\n\tprint(\"界界\");\t#1\n    print(\"e\u{301}e\u{301}ab\");  #2\nend",
    )]);
    let terminal = sandbox.open(&["a.cloud"]);
    assert_eq!(terminal.find("#1").0, terminal.find("#2").0);
    let screen = terminal.settle().screen();
    assert!((2..6).all(|y| screen.cell(y, terminal.find("┬").0).unwrap().contents() == "│"));
}

#[test]
fn the_default_theme_uses_only_the_terminals_own_colours() {
    let sandbox = hops();
    let used = colours(&sandbox.open_with(&["hops.grid"], (80, 24), &[("COLORTERM", "truecolor")]));
    assert!(
        !used.is_empty()
            && used
                .iter()
                .all(|colour| matches!(colour, Color::Idx(0..16)))
    );
}

#[test]
fn every_theme_degrades_and_no_color_is_obeyed() {
    let sandbox = hops();
    for theme in ["dark", "light", "projector", "colorblind"] {
        let used = |variable| {
            colours(&sandbox.open_with(&["hops.grid", "--theme", theme], (80, 24), &[variable]))
        };
        assert!(
            used(("COLORTERM", "truecolor"))
                .iter()
                .all(|colour| matches!(colour, Color::Rgb(..)))
        );
        assert!(
            used(("TERM", "xterm-256color"))
                .iter()
                .all(|colour| matches!(colour, Color::Idx(16..)))
        );
        assert!(
            used(("TERM", "xterm"))
                .iter()
                .all(|colour| matches!(colour, Color::Idx(0..16)))
        );
        assert_eq!(used(("NO_COLOR", "1")), []);
    }
    let terminal = sandbox.open(&["hops.grid", "--theme", "monochrome"]);
    assert!(colours(&terminal).is_empty() && terminal.cell_of("defVar").inverse());
    assert!(!colours(terminal.press(":theme dark\rs").sees("step 1")).is_empty());
}

#[test]
fn ascii_is_chosen_by_the_flag_or_the_locale() {
    let sandbox = Sandbox::with_samples();
    for (sample, flag, locale) in [
        ("grid/maze.grid", "--no-saved", "C"),
        ("tooez/wall.2ez", "--ascii", "C.UTF-8"),
        ("cloud/survey.cloud", "--no-saved", "en_US.ISO-8859-1"),
    ] {
        let terminal = sandbox.open_with(
            &[&format!("samples/{sample}"), flag],
            (80, 24),
            &[("LANG", locale)],
        );
        terminal.press("c").sees("finished").settle();
        assert!(
            terminal.received().is_ascii() && terminal.text().matches('?').count() == 1,
            "{}",
            terminal.text()
        );
    }
}

#[test]
fn a_dumb_terminal_is_pointed_to_the_console() {
    let sandbox = hops();
    let mut terminal = sandbox.spawn(
        crate::support::binary(),
        &["hops.grid"],
        (200, 24),
        &[("TERM", "dumb")],
    );
    assert_eq!(terminal.exit_code(), 2);
    assert!(!terminal.sees("robostep console").received().contains(&0x1b));
}

/// Whatever a release has read must open in every later one, so these two texts never change.
#[test]
fn settings_and_themes_of_format_1_apply() {
    let sandbox = hops();
    sandbox.write(".config/robostep/settings.toml", "version = 1\ntheme = \"mine\"\nspeed = 2\nmouse = false\nascii = false\n[keys]\nstep = [\"ğ\", \"ctrl-n\"]\nquit = \"Q\"");
    sandbox.write(".config/robostep/themes/mine.toml", "version = 1\ninherits = \"dark\"\n[palette]\nmagenta = 201\n[styles]\n\"syntax.builtin\" = \"bold 33 on black\"");
    let terminal = sandbox.open(&["hops.grid"]);
    terminal
        .sees("ğ step")
        .sees("Q quit")
        .press("sğ\x0e")
        .sees("step 2")
        .press("+")
        .sees("4 steps a second");
    assert_eq!(
        (
            terminal.cell_of("defProc").fgcolor(),
            terminal.cell_of("letGo").fgcolor()
        ),
        (Color::Idx(201), Color::Idx(33))
    );
    assert_eq!(
        terminal.screen().mouse_protocol_mode(),
        vt100::MouseProtocolMode::None
    );
}

#[test]
fn a_mistake_in_the_settings_is_reported_and_the_rest_applies() {
    let sandbox = hops();
    sandbox.write(
        ".config/robostep/settings.toml",
        "theme = \"loop\"\nsped = 3\n[keys]\nstep = \"hyper-s\"\nnext = \"m\"",
    );
    sandbox.write(".config/robostep/themes/loop.toml", "inherits = \"loop\"");
    let terminal = sandbox.open_with(&["hops.grid"], (200, 40), &[]);
    terminal
        .sees("inherits from itself")
        .sees("settings.toml:2: unknown key `sped`; did you mean `speed`?")
        .sees("settings.toml:4: `hyper-s` is not a key");
    terminal.press("sm").sees("step 4");
}

#[test]
fn escape_sequences_never_reach_the_terminal() {
    let name = "a\x1b]0;owned\x07.cloud";
    let sandbox = Sandbox::with(&[(
        name,
        "begin\nstring s = \"\x1b]0;owned\x07\u{9b}\";\nprint(s);\nend",
    )]);
    let terminal = sandbox.open(&[name]);
    terminal.press("c").sees("finished").settle();
    assert_eq!(
        terminal.text().matches("␛]0;owned␇").count(),
        5,
        "{}",
        terminal.text()
    );
    let received = String::from_utf8(terminal.received()).unwrap();
    assert!(!received.contains("\x1b]") && !received.contains(['\x07', '\u{9b}']));
}

#[test]
fn a_small_screen_shows_whole_readings_and_events_until_there_is_output() {
    let sandbox = Sandbox::with(&[("a.2fs", "START\nTurn(320);\nMove(360);\nprint 77;\nEND")]);
    let terminal = sandbox.open_with(&["a.2fs"], (80, 24), &[]);
    terminal
        .press("ss")
        .sees("heading 320°")
        .sees("x 768.596")
        .sees("›Events")
        .sees("move 360 mm");
    terminal.press("s").sees("›Output");
}

#[test]
fn the_marked_statement_does_not_show_the_values_of_its_last_visit() {
    let sandbox = Sandbox::with(&[(
        "a.cloud",
        "begin\nint n = 0;\nwhile (n < 5)\nn += 1;\nendwhile\nend",
    )]);
    let terminal = sandbox.open_with(&["a.cloud"], (80, 24), &[]);
    terminal
        .press("sssss")
        .sees("step 5")
        .sees("n += 1;  · n = 2")
        .no_longer_sees("(n < 5)  ·");
}

#[test]
fn a_run_that_misses_its_errors_does_not_look_like_a_success() {
    let sandbox = Sandbox::with(&[("a.grid", "{ while facing(south) { walk(far) } }")]);
    sandbox
        .open(&["a.grid"])
        .press("c")
        .sees("finished, but has errors");
}

#[test]
fn long_readings_keep_a_gap_between_them() {
    let sandbox = Sandbox::with(&[("a.2fs", "START\nTurn(10);\nMove(0 - 15);\nEND")]);
    let terminal = sandbox.open(&["a.2fs"]);
    terminal.press("c").sees("finished").settle();
    let text = terminal.text();
    for neighbour in ["5 heading", "6 x", "7 y", "8 holding", "9 messages"] {
        assert!(text.contains(&format!("  {neighbour}")), "{text}");
    }
    assert!(
        !text.split_once("Sensors").unwrap().1.contains('…'),
        "{text}"
    );
}

#[test]
fn the_dungeon_shows_health_and_names_every_sign() {
    let sandbox = Sandbox::with_samples();
    let terminal = sandbox.open(&["samples/mars/gauntlet.mars"]);
    terminal.press(":goto 45\r").sees("@26").sees("M20");
    for entry in [
        "@ you",
        "M monster",
        "$ treasure",
        "m beaten",
        "26 health",
        "· door",
        "#1 room",
    ] {
        terminal.sees(entry);
    }
}
