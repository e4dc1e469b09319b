//! The manual's pictures are the real screen. `UPDATE_DOCS=1 cargo test picture` draws them again.

use super::svg;
use crate::docs::assert_current;
use crate::support::Sandbox;
use crate::support::pty::Terminal;

const HARVEST: &str = "samples/grid/harvest.grid";

fn open(sandbox: &Sandbox, size: (u16, u16)) -> Terminal {
    let arguments = [HARVEST, "--theme", "dark"];
    sandbox.open_with(&arguments, size, &[("COLORTERM", "truecolor")])
}

/// The screen, once `keys` have led to `sign`.
fn after(terminal: &Terminal, keys: &[&str], sign: &str) -> vt100::Screen {
    // A key that comes while the run is moving would stop it.
    for key in keys {
        let before = terminal.text();
        terminal.press(key).no_longer_sees(&before).settle();
    }
    terminal.sees(sign).settle().screen()
}

fn fix_harvest(sandbox: &Sandbox) {
    let broken = sandbox.read(HARVEST);
    let fixed = broken.replacen("walk(1)\n  }\n", "walk(1)\n  };\n  pick()\n", 1);
    assert_ne!(fixed, broken);
    sandbox.write(HARVEST, fixed);
}

#[test]
fn the_tutorials_pictures_are_current() {
    let sandbox = Sandbox::with_samples();
    let terminal = open(&sandbox, (100, 30));
    let draw = |name: &str, keys: &[&str], sign: &str| {
        let screen = after(&terminal, keys, sign);
        assert_current(&format!("docs/pictures/{name}.svg"), &svg::still(&screen));
    };
    draw("start", &[], "step 0");
    draw("missed", &["c"], "goal missed");
    draw(
        "breakpoint",
        &[":break nextRow\r", "r", "c", "c", "c"],
        "step 87\n",
    );
    draw("back", &["S"; 3], "step 84\n");
    fix_harvest(&sandbox);
    draw("reloaded", &[], "reloaded");
    draw("met", &[":delete\r", "c"], "goal met");
}

#[test]
fn the_readmes_picture_is_current() {
    let sandbox = Sandbox::with_samples();
    let terminal = open(&sandbox, (100, 30));
    let mut frames = Vec::new();
    let mut film = |caption: &'static str, seconds: f64, keys: &[&str], sign: &str| {
        frames.push((caption, seconds, after(&terminal, keys, sign)));
    };
    after(&terminal, &[":goto 12\r"], "step 12\n");
    for step in 13..=17 {
        film("s runs one step", 0.7, &["s"], &format!("step {step}\n"));
    }
    for step in (14..=16).rev() {
        film(
            "S takes a step back",
            0.8,
            &["S"],
            &format!("step {step}\n"),
        );
    }
    film(
        "c runs to the end, where two balloons are left",
        2.5,
        &["c"],
        "goal missed",
    );
    fix_harvest(&sandbox);
    film(
        "Add pick() and save: the run follows the file",
        3.5,
        &[],
        "goal met",
    );
    assert_current("docs/pictures/tour.svg", &svg::animation(&frames));
}
