//! A fix is shown, saved and taken back.

use super::*;

fn broken() -> String {
    HOPS.replace("letGo(1)", "letGo(1")
        .replace("turn(", "trun(")
}

#[test]
fn a_fix_is_saved_only_on_enter_and_can_be_undone() {
    let sandbox = Sandbox::with(&[("hops.grid", &broken())]);
    let terminal = sandbox.open(&["hops.grid"]);
    terminal.sees("E fix").press("E");
    terminal
        .sees("3 +   walk(n, east); letGo(1)")
        .sees("the fix: add `)`");
    terminal.press(ESC).no_longer_sees("save this fix");
    assert_eq!(sandbox.read("hops.grid"), broken());

    terminal.press("E\r").sees("fixed line 3");
    terminal
        .press("E")
        .sees("9 -   trun(right)")
        .press("\r")
        .sees("fixed line 9");
    assert_eq!(sandbox.read("hops.grid"), HOPS);
    terminal
        .press("u")
        .sees("undid the fix of line 9")
        .sees("trun(right)");
    terminal.press("u").sees("undid the fix of line 3");
    assert_eq!(sandbox.read("hops.grid"), broken());
}

#[test]
fn the_selected_problem_is_the_one_that_is_shown() {
    let sandbox = Sandbox::with(&[("hops.grid", &broken())]);
    let terminal = sandbox.open_with(&["hops.grid"], (140, 40), &[]);
    terminal
        .click_on("error on line 9")
        .press("E")
        .sees("9 +   turn(right)");
}

#[test]
fn a_save_closes_the_preview() {
    let sandbox = Sandbox::with(&[("hops.grid", &broken())]);
    let terminal = sandbox.open(&["hops.grid"]);
    terminal.press("E").sees("save this fix");
    sandbox.write("hops.grid", HOPS);
    terminal.sees("reloaded").no_longer_sees("save this fix");
}

#[test]
fn a_submission_is_never_written() {
    let sandbox = Sandbox::with(&[("class/ann.grid", &broken()), ("class/bo.grid", HOPS)]);
    let terminal = sandbox.open(&["class"]);
    terminal.sees("bo").press("\r").sees("next student");
    terminal
        .press("E")
        .sees("the fix: add `)`")
        .press("\r")
        .sees("a student's work");
    terminal.press("s").no_longer_sees("a student's work");
    terminal.press(":fix\r").sees("a student's work");
    assert_eq!(sandbox.read("class/ann.grid"), broken());
}
