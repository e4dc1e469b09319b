use super::Action::{Engine, Front};
use super::Front::*;
use super::Group::{self, *};
use super::{Action, Command, changing, looking, moving, stopping};

#[rustfmt::skip]
pub static COMMANDS: &[Command] = &[
    row(Forwards, "step", "[COUNT]", &["s", "F11"], Engine(moving::step), "Take one step, into a call").or("s"),
    row(Forwards, "next", "[COUNT]", &["n", "F10"], Engine(moving::next), "Take one step, over any call").or("n"),
    row(Forwards, "finish", "[COUNT]", &["f", "shift-F11"], Engine(moving::finish), "Run until this call returns"),
    row(Forwards, "continue", "[COUNT]", &["c", "F5"], Engine(moving::resume), "Run to a breakpoint or the end").or("c"),
    row(Forwards, "until", "LINE", &[], Engine(moving::until), "Run to a line"),
    row(Forwards, "to-cursor", "", &["t"], Front(ToCursor), "Run to the cursor's line"),
    row(Forwards, "part", "", &["x"], Engine(moving::part), "Work out one part of the expression").or("x"),
    row(Forwards, "play", "", &["space"], Front(Play), "Play at the set speed, or pause"),
    row(Forwards, "faster", "", &["+", "="], Front(Faster), "Play faster"),
    row(Forwards, "slower", "", &["-"], Front(Slower), "Play slower"),
    row(Forwards, "scrub-on", "", &["]"], Front(ScrubOn), "Move on along the timeline"),

    row(Backwards, "reverse-step", "[COUNT]", &["S"], Engine(moving::reverse_step), "Take one step back, into a call").or("rs"),
    row(Backwards, "reverse-next", "[COUNT]", &["N"], Engine(moving::reverse_next), "Take one step back, over any call").or("rn"),
    row(Backwards, "reverse-finish", "[COUNT]", &["F"], Engine(moving::reverse_finish), "Go back to before this call"),
    row(Backwards, "reverse-continue", "[COUNT]", &["C"], Engine(moving::reverse_continue), "Go back to a breakpoint or the start").or("rc"),
    row(Backwards, "reverse-until", "LINE", &[], Engine(moving::reverse_until), "Go back to a line"),
    row(Backwards, "back-to-cursor", "", &["T"], Front(BackToCursor), "Go back to the cursor's line"),
    row(Backwards, "reverse-part", "", &["X"], Engine(moving::reverse_part), "Take one part of the expression back"),
    row(Backwards, "reverse-play", "", &["P"], Front(PlayBackwards), "Play backwards, or pause"),
    row(Backwards, "scrub-back", "", &["["], Front(ScrubBack), "Move back along the timeline"),
    row(Backwards, "goto", "STEP", &[], Engine(moving::goto), "Go to a step, by its number"),
    row(Backwards, "restart", "[fresh]", &["r"], Engine(moving::restart), "Go to the start; fresh forgets input and changes"),

    row(Stopping, "break", "LINE|FUNCTION [if EXPR]", &[], Engine(stopping::set), "Stop at a line, or on entering a function").or("b"),
    row(Stopping, "toggle-break", "", &["b", "F9"], Front(ToggleBreak), "Set or clear a breakpoint at the cursor"),
    row(Stopping, "edit-break", "", &["B"], Front(EditBreak), "Edit the condition at the cursor"),
    row(Stopping, "condition", "ID [EXPR]", &[], Engine(stopping::condition), "Set or clear a breakpoint's condition"),
    row(Stopping, "ignore", "ID COUNT", &[], Engine(stopping::ignore), "Let a breakpoint's next hits pass"),
    row(Stopping, "log", "LINE EXPR", &[], Engine(stopping::log), "Log a value at a line, without stopping"),
    row(Stopping, "watch", "EXPR", &[], Engine(stopping::watch), "Stop after a value changes"),
    row(Stopping, "change", "ID EXPR", &[], Engine(stopping::change), "Change what is logged or watched"),
    row(Stopping, "delete", "[ID]", &[], Engine(stopping::delete), "Delete a breakpoint, or all"),
    row(Stopping, "disable", "ID", &[], Engine(stopping::disable), "Switch a breakpoint off"),
    row(Stopping, "enable", "ID", &[], Engine(stopping::enable), "Switch a breakpoint on"),
    row(Stopping, "breakpoints", "", &[], Engine(stopping::list), "List the breakpoints"),

    row(Looking, "why", "NAME|X,Y|robot|output", &[], Engine(looking::why), "Go back to the step that last changed it"),
    row(Looking, "ask-why", "", &["w"], Front(AskWhy), "Ask why, of what is selected"),
    row(Looking, "difference", "", &["d"], Engine(looking::difference), "Go to where the last edit first shows"),
    row(Looking, "print", "EXPR", &[], Engine(looking::print), "Show an expression's value").or("p"),
    row(Looking, "display", "EXPR", &[], Engine(looking::display), "Show an expression after every move"),
    row(Looking, "undisplay", "[EXPR]", &[], Engine(looking::undisplay), "Stop showing an expression, or all"),
    row(Looking, "variables", "", &[], Engine(looking::variables), "List the variables"),
    row(Looking, "sensors", "", &[], Engine(looking::sensors), "List the sensors"),
    row(Looking, "events", "", &[], Engine(looking::events), "List the latest events"),
    row(Looking, "backtrace", "", &[], Engine(looking::backtrace), "List the open calls").or("bt"),
    row(Looking, "up", "", &["<"], Engine(looking::up), "Select the calling function"),
    row(Looking, "down", "", &[">"], Engine(looking::down), "Select the called function"),
    row(Looking, "refresh", "", &["R"], Engine(looking::refresh), "Read a real robot's sensors again"),

    row(Changing, "set", "NAME = EXPR", &[], Engine(changing::set), "Change a variable"),
    row(Changing, "sensor", "ID VALUE|auto", &[], Engine(changing::sensor), "Hold a sensor at a value, or let it go"),
    row(Changing, "send", "TEXT", &[], Engine(changing::send), "Send the robot a message, as the master"),
    row(Changing, "input", "[TEXT]", &[], Engine(changing::input), "Give the program a line of input"),
    row(Changing, "quit-game", "", &[], Engine(changing::quit_game), "Make IF_QUIT() true"),
    row(Changing, "confirm", "", &["Y"], Engine(changing::confirm), "Let a real robot move again"),

    row(Files, "reload", "", &[], Engine(changing::reload), "Read the program and its world again"),
    row(Files, "world", "FILE", &[], Engine(changing::world), "Run in another world"),
    row(Files, "edit", "", &["e"], Front(Edit), "Open your editor at the cursor's line"),
    row(Files, "next-world", "", &["W"], Front(NextWorld), "In a class: run in the next world"),
    row(Files, "next-student", "", &["."], Front(NextStudent), "In a class: open the next program"),
    row(Files, "previous-student", "", &[","], Front(PreviousStudent), "In a class: open the previous program"),

    row(Screen, "next-panel", "", &["tab"], Front(NextPanel), "Move to the next panel"),
    row(Screen, "previous-panel", "", &["shift-tab"], Front(PreviousPanel), "Move to the previous panel"),
    row(Screen, "zoom", "", &["z"], Front(Zoom), "Give one panel the whole screen"),
    row(Screen, "search", "[TEXT]", &["/"], Front(Search), "Search the source"),
    row(Screen, "search-again", "", &["*", "F3"], Front(SearchAgain), "Go to the next match"),
    row(Screen, "prompt", "", &[":"], Front(Prompt), "Type a command"),
    row(Screen, "mouse", "", &["M"], Front(Mouse), "Switch the mouse off, to select text, or on"),
    row(Screen, "theme", "NAME", &[], Front(Theme), "Change the colours"),
    row(Screen, "help", "[COMMAND]", &["?", "F1"], Front(Help), "List the keys and commands"),
    row(Screen, "quit", "", &["q"], Front(Quit), "Leave").or("q"),
];

const fn row(
    group: Group,
    name: &'static str,
    arguments: &'static str,
    keys: &'static [&'static str],
    action: Action,
    summary: &'static str,
) -> Command {
    Command { name, short: None, arguments, keys, group, summary, action }
}

impl Command {
    const fn or(self, short: &'static str) -> Command {
        Command { short: Some(short), ..self }
    }
}
