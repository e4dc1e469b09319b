//! Hot reload, however the file is saved.

use std::fs;

use super::*;
use crate::support::pty::Terminal;

fn far(steps: u8) -> String {
    HOPS.replace("far 1", &format!("far {steps}"))
}

fn after_one_hop(sandbox: &Sandbox) -> Terminal {
    let terminal = sandbox.open(&["hops.grid"]);
    terminal.press("nn").sees("at (2,1)");
    terminal
}

#[test]
fn in_place_by_rename_and_by_deleting_first() {
    let sandbox = hops();
    let terminal = after_one_hop(&sandbox);
    sandbox.write("hops.grid", far(2));
    terminal.sees("at (3,1)").sees("step 4 · reloaded");
    sandbox.write("hops.grid~", format!("\n\n{}", far(3)));
    fs::rename(sandbox.path("hops.grid~"), sandbox.path("hops.grid")).unwrap();
    terminal.sees("at (4,1)").sees(" 9     ▶   far = 2");
    fs::remove_file(sandbox.path("hops.grid")).unwrap();
    terminal.sees("there is no such file").sees("at (4,1)");
    sandbox.write("hops.grid", far(4));
    terminal.sees("at (5,1)");
}

#[test]
fn through_a_symlink_that_is_then_pointed_elsewhere() {
    let sandbox = Sandbox::with(&[("real/a.grid", HOPS), ("other/b.grid", &far(3))]);
    sandbox.shell("ln -s real/a.grid hops.grid");
    let terminal = after_one_hop(&sandbox);
    sandbox.write("real/a.grid", far(2));
    terminal.sees("at (3,1)");
    sandbox.shell("ln -sf other/b.grid hops.grid");
    terminal.sees("at (4,1)");
}

/// A write through a hard link in another folder sends no event to this one.
#[test]
fn with_no_event_at_all() {
    let sandbox = Sandbox::with(&[("elsewhere/twin", HOPS)]);
    fs::hard_link(sandbox.path("elsewhere/twin"), sandbox.path("hops.grid")).unwrap();
    let terminal = after_one_hop(&sandbox);
    sandbox.write("elsewhere/twin", far(2));
    terminal.sees("at (3,1)");
}

#[test]
fn a_world_that_appears_and_changes() {
    let sandbox = hops();
    let terminal = after_one_hop(&sandbox);
    sandbox.write("hops.world.toml", "kind = \"grid\"\nrobot.at = [1, 4]");
    terminal.sees("at (2,4)");
    sandbox.write("hops.world.toml", "kind = \"grid\"\nrobt.at = [1, 5]");
    terminal.sees("did you mean `robot`").sees("at (2,4)");
}

#[test]
fn a_broken_save_shows_its_errors_over_the_old_run() {
    let sandbox = hops();
    let terminal = after_one_hop(&sandbox);
    sandbox.write("hops.grid", HOPS.replace("turn(right)", "turn(rihgt)"));
    terminal
        .sees("saved file has errors")
        .sees("did you mean `right`")
        .sees("turn(right)")
        .press("n")
        .sees("step 5");
    sandbox.write("hops.grid", HOPS);
    terminal.no_longer_sees("has errors");
}

#[test]
fn one_key_goes_to_what_an_edit_changed_and_the_old_trail_stays() {
    let sandbox = hops();
    let terminal = sandbox.open(&["hops.grid"]);
    terminal.press("c").sees("finished");
    sandbox.write("hops.grid", HOPS.replace("east", "south"));
    terminal
        .sees("first differs at step 2")
        .sees("╌╌╌╌")
        .press("d")
        .sees("step 2 ")
        .sees("your edit first shows here");
}

#[test]
fn the_editor_opens_at_the_line_gets_every_key_and_is_followed_by_a_reload() {
    let sandbox = hops();
    sandbox.write(
        "my editor.sh",
        "echo \"editing $1 $2\"; read -r typed; sed \"s/far 1/far $typed/\" \"$3\" > new; cp new \"$3\"",
    );
    let terminal = sandbox.open_with(
        &["hops.grid"],
        (80, 24),
        &[("VISUAL", "sh 'my editor.sh' --flag"), ("EDITOR", "false")],
    );
    terminal
        .press("nn")
        .sees("at (2,1)")
        .press("e")
        .sees("editing --flag +7");
    assert!(!terminal.is_raw());
    terminal
        .press("5\r")
        .sees("at (6,1)")
        .press("s")
        .sees("step 5");
}
