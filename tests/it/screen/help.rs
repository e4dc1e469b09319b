//! The help, and its search.

use super::*;

#[test]
fn it_opens_on_one_page_and_tab_shows_the_rest() {
    let sandbox = hops();
    let terminal = sandbox.open(&["hops.grid"]);
    terminal
        .press("?")
        .sees("Take one step, into a call")
        .sees(":quit");
    assert!(!terminal.text().contains("scrub"));
    terminal
        .press("\t")
        .sees(":scrub-on")
        .press("q")
        .sees("defProc hop");
    terminal
        .press("?\r")
        .no_longer_sees("Type to search")
        .sees("step 0");
}

#[test]
fn typing_filters_and_enter_runs_or_asks_for_arguments() {
    let sandbox = hops();
    let terminal = sandbox.open(&["hops.grid"]);
    terminal
        .press("?cont")
        .sees(":reverse-continue")
        .no_longer_sees(":step");
    terminal.press("\r").sees("finished");
    terminal
        .press("?Its Number")
        .sees(":goto")
        .press("\r2\r")
        .sees("step 2");
    terminal
        .press("?zzq")
        .sees("no key or command matches")
        .press(ESC)
        .sees("defProc hop");
}

#[test]
fn a_search_for_quit_does_not_run_its_letters_as_keys() {
    let sandbox = hops();
    let terminal = sandbox.open(&["hops.grid"]);
    terminal
        .press("?quit")
        .sees("search: quit")
        .sees(":quit-game")
        .press(ESC)
        .sees("step 0");
}
