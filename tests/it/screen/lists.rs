//! The picker and the class view.

use super::*;

#[test]
fn the_picker_opens_samples_and_this_folders_programs() {
    let sandbox = Sandbox::with(&[("mine.txt", HOPS), ("notes.txt", "Buy milk.")]);
    let terminal = sandbox.open(&[]);
    assert!(
        !terminal
            .sees("mine.txt")
            .sees("In this folder")
            .text()
            .contains("notes.txt")
    );
    terminal
        .press("\r")
        .sees("mine.txt · grid")
        .press(ESC)
        .sees("choose a program");
    terminal
        .press(DOWN)
        .press("\rc")
        .sees("maze.grid · grid · finished, goal met")
        .press(ESC)
        .sees("choose a program");
    assert!(!sandbox.path("maze.grid").exists());
    terminal.press("c").sees("maze.grid · grid · paused");
    assert!(
        sandbox.read("maze.grid").contains("defProc") && sandbox.path("maze.world.toml").exists()
    );
}

#[test]
fn the_samples_stand_under_their_languages_with_their_worlds() {
    let sandbox = Sandbox::new();
    let terminal = sandbox.open_with(&[], (100, 50), &[]);
    let row = |text| terminal.find(text).1;
    let order = ["TooEZ", "standoff.2ez", "2F#", "relay.2fs", "Cloud"].map(row);
    assert!(order.is_sorted(), "{order:?}");
    terminal.sees("Solves a maze").sees("walk");
    // The keys pass over a heading, and so does a click.
    terminal.press(&DOWN.repeat(4)).sees("Follows a wall");
    terminal.press("k").sees("leaves balloons behind");
    terminal.press("G").sees("Plants balloons");
    terminal
        .click_on("Cloud")
        .sees("Photographs")
        .sees("altitude");
    terminal.press("g").sees("Solves a maze");
}

#[test]
fn editing_a_sample_saves_a_copy_first() {
    let sandbox = Sandbox::with(&[("edit.sh", "echo '{ nop() }' > \"$2\"")]);
    sandbox
        .open_with(&[], (80, 24), &[("EDITOR", "sh edit.sh")])
        .press("\re")
        .sees("reloaded")
        .sees("{ nop() }");
    assert_eq!(sandbox.read("maze.grid"), "{ nop() }\n");
}

#[test]
fn a_class_is_walked_through_at_its_failing_steps() {
    let sandbox = Sandbox::with_samples();
    let terminal = sandbox.open(&["samples/class"]);
    terminal
        .sees("2 of 6 programs passed")
        .press("f\r")
        .sees("seat-02.txt · grid · finished, goal missed")
        .sees("World: corner");
    assert!(terminal.cell_of("○").inverse());
    terminal
        .press("W")
        .sees("World: near")
        .sees("goal met")
        .press(".")
        .sees("seat-03.grid · grid · fault")
        .sees("World: wall");
    terminal
        .press(".")
        .sees("did you mean `pace`")
        .press(".")
        .sees("endless loop")
        .press(ESC)
        .sees("› seat-05.grid");
}

#[test]
fn the_class_list_follows_its_folder() {
    let sandbox = Sandbox::with_samples();
    let terminal = sandbox.open(&[
        "samples/class",
        "--reference",
        "samples/class-solution.grid",
    ]);
    terminal.sees("2 of 6 programs passed");
    sandbox.write(
        "samples/class/seat-02.txt",
        sandbox.read("samples/class-solution.grid"),
    );
    terminal.sees("3 of 6");
    sandbox.write("samples/class/late/seat-07.grid", "{ nop() }");
    terminal.sees("3 of 7").sees("late/seat-07.grid");
}

#[test]
fn a_round_of_the_class_goes_on_past_an_empty_file_and_tells_each_worlds_verdict() {
    let sandbox = Sandbox::with_samples();
    sandbox.write("samples/class/seat-02b.txt", "");
    let terminal = sandbox.open_with(&["samples/class"], (120, 30), &[]);
    terminal
        .sees("this file is empty")
        .press("j\r")
        .sees("seat-02.txt · grid");
    terminal
        .press(".")
        .sees("programs passed")
        .press(".")
        .sees("seat-03.grid · grid");
    terminal
        .press("W")
        .sees("the goal is met")
        .press("WW")
        .sees("there is an obstacle")
        .settle();
    // The watcher's next look must not take the other world for an edit.
    sandbox.write(
        "samples/class/worlds/wall.toml",
        sandbox.read("samples/class/worlds/wall.toml"),
    );
    assert!(!terminal.settle().text().contains("reloaded"));
}

#[test]
fn the_class_view_previews_a_failure_and_groups_by_cause() {
    let sandbox = Sandbox::with_samples();
    for seat in [7, 8] {
        sandbox.write(
            &format!("samples/class/seat-0{seat}.txt"),
            sandbox.read("samples/class/seat-03.grid"),
        );
    }
    let terminal = sandbox.open(&["samples/class"]);
    terminal
        .sees("worlds: worlds/corner.toml")
        .press("c")
        .sees("› 3 hit the obstacle at (5,1)");
    terminal.sees(" 3✗").sees("at the end").sees("wanted");
    terminal
        .press("\r")
        .sees("seat-03.grid · grid · fault")
        .press(".")
        .sees("seat-07.txt · grid");
    terminal
        .press(ESC)
        .sees("by name")
        .press("c")
        .sees("› seat-07.txt");
}

#[test]
fn a_program_in_a_zip_is_debugged_but_not_edited() {
    let sandbox = Sandbox::new();
    let files = [
        ("Ana_1_assignsubmission_file_/a.txt", "{ walk(9) }"),
        ("Bo_2_assignsubmission_file_/a.pdf", "%PDF-"),
    ];
    sandbox.write("in.zip", crate::support::zip(files));
    let terminal = sandbox.open(&["in.zip"]);
    terminal
        .sees("0 of 2 passed")
        .press("j\r")
        .sees("Bo has no program to open");
    terminal
        .press("k\r")
        .sees("grid · fault")
        .press("e")
        .sees("inside a zip");
}
