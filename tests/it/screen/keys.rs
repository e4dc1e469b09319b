//! Nothing runs but the keys that the user pressed.

use std::time::Duration;

use super::*;
use crate::support::eventually;

#[test]
fn esc_and_ctrl_c_in_one_read_are_those_two_keys() {
    let sandbox = hops();
    let mut terminal = sandbox.open(&["hops.grid"]);
    terminal.press(":print").sees(":print").press("\x1b\x03");
    assert_eq!(terminal.exit_code(), 0);
    assert!(!String::from_utf8_lossy(&terminal.received()).contains("finished"));
}

#[test]
fn an_arrow_that_the_link_splits_is_one_key() {
    let sandbox = hops();
    let terminal = sandbox.open(&["hops.grid"]);
    terminal.press("sss").sees("step 3");
    for pause in [2, 2, 150] {
        terminal.press(ESC);
        std::thread::sleep(Duration::from_millis(pause));
        terminal.press("[B");
    }
    terminal.press("b").sees("breakpoint 1: line 6").sees("step 3");
}

#[test]
fn keys_in_the_same_burst_as_e_reach_the_editor() {
    let sandbox = hops();
    sandbox.write("editor.sh", "stty raw; dd bs=1 count=4 of=typed 2>/dev/null");
    let terminal = sandbox.open_with(&["hops.grid"], (80, 24), &[("EDITOR", "sh editor.sh")]);
    terminal.press("ecsqr");
    assert!(eventually(|| sandbox.read("typed") == "csqr"));
    terminal.press("s").sees("step 1");
}
