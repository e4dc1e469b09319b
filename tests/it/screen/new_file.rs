//! Starting a file that does not exist.

use super::*;

#[test]
fn each_language_has_a_skeleton_that_runs_without_a_warning() {
    let sandbox = Sandbox::new();
    for name in ["new.grid", "new.2ez", "new.2fs", "new.cloud", "new.mars"] {
        let terminal = sandbox.open(&[name]);
        terminal
            .sees("does not exist")
            .press("\r")
            .sees("step 0")
            .press("c")
            .sees("finished");
        assert_eq!(sandbox.run(&["check", "--strict", name]).code, 0, "{name}");
    }
}

#[test]
fn declining_makes_no_file_and_one_that_appears_is_kept() {
    let sandbox = Sandbox::new();
    let mut terminal = sandbox.open(&["new.grid"]);
    terminal.sees("small grid program").press("n");
    assert_eq!(terminal.exit_code(), 2);
    sandbox.run(&["check", "new.grid"]).is_refused("new.grid");

    let terminal = sandbox.open(&["new.grid"]);
    sandbox.write("new.grid", "{ turn(around) }");
    terminal.press("y").sees("turn(around)");
}
