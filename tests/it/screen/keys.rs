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
    terminal
        .press("b")
        .sees("breakpoint 1: line 6")
        .sees("step 3");
}

#[test]
fn keys_in_the_same_burst_as_e_reach_the_editor() {
    let sandbox = hops();
    sandbox.write(
        "editor.sh",
        "stty raw; dd bs=1 count=4 of=typed 2>/dev/null",
    );
    let terminal = sandbox.open_with(&["hops.grid"], (80, 24), &[("EDITOR", "sh editor.sh")]);
    terminal.press("ecsqr");
    assert!(eventually(|| sandbox.read("typed") == "csqr"));
    terminal.press("s").sees("step 1");
}

fn paste(text: &str) -> String {
    format!("\x1b[200~{text}\x1b[201~")
}

const ASKS: &str =
    "begin\nstring a, b;\nscan(a);\nscan(b);\nprint(\"<\", a, \"|\", b, \">\");\nend";

#[test]
fn a_paste_with_nowhere_to_go_is_ignored_with_a_hint() {
    let sandbox = hops();
    let mut terminal = sandbox.open(&["hops.grid"]);
    assert!(terminal.screen().bracketed_paste());
    terminal
        .press(&paste("count > 3"))
        .sees("the paste is ignored")
        .sees("step 0");
    terminal
        .press("?")
        .sees("Help")
        .press(&paste("qq"))
        .sees("step 0");
    terminal
        .press(":")
        .press(&paste(&"x".repeat(70_000)))
        .sees("over 64 KiB")
        .press("\x03q");
    assert_eq!(terminal.exit_code(), 0);
    assert!(eventually(|| !terminal.screen().bracketed_paste()));
    sandbox
        .open(&[])
        .press(&paste("q"))
        .sees("the paste is ignored");
}

#[test]
fn a_paste_goes_into_the_open_prompt_and_waits_for_enter() {
    let sandbox = hops();
    let terminal = sandbox.open(&["hops.grid"]);
    terminal
        .press(":print 9\x1b[D")
        .press(&paste("1 +\r2 *\r"))
        .sees(":print 1 + 2 *9");
    terminal.press("\r").sees("= 19").sees("step 0");
}

#[test]
fn lines_pasted_at_an_input_prompt_are_lines_of_input() {
    let sandbox = Sandbox::with(&[("a.cloud", ASKS)]);
    for text in ["r\rq\r", "r\nq", "r\r\nq\r\n"] {
        sandbox
            .open(&["a.cloud"])
            .press("c")
            .sees("a (string)")
            .press("e")
            .press(&paste(text))
            .sees("<er|q>");
    }
}

#[test]
fn a_paste_with_no_prompt_is_queued_for_a_program_that_reads() {
    let sandbox = Sandbox::with(&[("a.cloud", ASKS)]);
    let terminal = sandbox.open(&["a.cloud"]);
    terminal
        .press(&paste("sc\rq"))
        .sees("1 more line queued")
        .sees("step 0")
        .press("c")
        .sees("<sc|q>");
}

#[test]
fn a_save_does_not_turn_half_typed_input_into_keys() {
    let sandbox = Sandbox::with(&[("a.cloud", ASKS)]);
    let terminal = sandbox.open(&["a.cloud"]);
    terminal
        .press("c")
        .sees("a (string)")
        .press("Ra")
        .sees("): Ra");
    sandbox.write("a.cloud", ASKS.replace('<', "["));
    terminal
        .sees("reloaded")
        .press("quel\rc")
        .sees("b (string)")
        .press("x\r")
        .sees("[Raquel|x>");
}

#[test]
fn a_command_or_a_search_typed_in_the_help_is_one() {
    let sandbox = hops();
    let terminal = sandbox.open_with(&["hops.grid"], (80, 24), &[("EDITOR", "false")]);
    terminal
        .press("s?")
        .sees("Help")
        .press(":break 9\r")
        .sees("breakpoint 1: line 9")
        .sees("step 1");
    terminal
        .press("?")
        .sees("Help")
        .press("/east\r")
        .sees("match 1 of 1")
        .sees("step 1");
}

#[test]
fn a_letter_of_another_alphabet_gets_a_hint() {
    let sandbox = hops();
    sandbox
        .open(&["hops.grid"])
        .press("ы")
        .sees("`ы` is not a key here")
        .sees("step 0");
    sandbox.open(&[]).press("σ").sees("Latin layout");
}
