//! Several robots on the screen.

use super::*;

#[test]
fn a_key_selects_the_next_robot_and_the_panels_follow() {
    let sandbox = Sandbox::with_samples();
    let terminal = sandbox.open(&["samples/teams/standoff.2ez"]);
    terminal
        .sees("Source of robot 1")
        .sees("1▶")
        .sees("2▲")
        .press("c")
        .sees("robot 1 waits on line 9")
        .sees("1 for ever at line 9")
        .sees("2 for ever at line 3")
        .press("O")
        .sees("Source of robot 2")
        .sees("standoff.partner.2ez · TooEZ")
        .sees("6 x 800 mm");
}

#[test]
fn the_chart_of_messages_leads_to_a_take_and_to_its_send() {
    let sandbox = Sandbox::with_samples();
    let terminal = sandbox.open_with(&["samples/teams/relay.2fs"], (140, 44), &[]);
    terminal
        .press("c")
        .sees("goal is met")
        .click_on("Messages")
        .sees("takes from robot 2: 1")
        .press("w")
        .sees("Source of robot 2")
        .sees("this step sent it");
    terminal
        .click_on("takes from robot 1: 90")
        .press("\r")
        .sees("robot 1: this step did it");
}

#[test]
fn a_breakpoint_for_one_robot_is_not_another_robots_to_clear() {
    let world = "kind = 'arena'\nrobots = [{ id = 2, program = 'a.2fs' }]";
    let program = "START\nTurn(1);\nTurn(1);\nEND";
    let sandbox = Sandbox::with(&[("a.2fs", program), ("a.world.toml", world)]);
    let terminal = sandbox.open(&["a.2fs"]);
    terminal
        .press(":break 2 robot 2\r")
        .sees("breakpoint 1: line 2 of a.2fs for robot 2")
        .press("b")
        .sees("breakpoint 2: line 2 of a.2fs")
        .press("b")
        .sees("deleted breakpoint 2")
        .press("n")
        .sees("robot 1's `next` was cut short")
        .sees("Source of robot 2");
}
