//! Saving a run with a key, and opening it.

use super::*;

#[test]
fn a_key_saves_the_run_and_the_recording_never_starts_an_editor() {
    let sandbox = hops();
    sandbox.write("edit.sh", "echo \"$2\" > edited");
    sandbox
        .open(&["hops.grid"])
        .press("nnV")
        .sees("saved this run, at step 4, as hops.robostep");
    std::fs::remove_file(sandbox.path("hops.grid")).unwrap();

    let terminal = sandbox.open_with(&["hops.robostep"], (80, 24), &[("EDITOR", "sh edit.sh")]);
    terminal
        .sees("RECORDING  hops.grid")
        .sees("this is the recorded run, at step 4");
    terminal.press("e").sees("`extract DIR`");
    assert!(!sandbox.path("edited").exists());
    terminal
        .press(":extract out\r")
        .sees("wrote hops.grid to out")
        .no_longer_sees("RECORDING");
    sandbox.write("out/hops.grid", HOPS.replace("far 1", "far 3"));
    terminal.sees("at (4,1)").press("e");
    assert!(crate::support::eventually(|| sandbox
        .read("edited")
        .ends_with("out/hops.grid\n")));
}
