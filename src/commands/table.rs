//! Every command.

use super::action::{Action, Resize, ScreenAction};
use super::args::{Args, ParseError, first_word, number, path, robot_id, sensor_value, topic};
use super::spec::{Completer, Param, Spec};
use crate::debug::Direction::{self, Backwards, Forwards};
use crate::debug::{Command, Listing, Position, Remedy, Repeat, SensorName, Stride};
use crate::random::Seed;
use crate::value::Step;

/// A section of the help.
pub struct Group {
    pub title: &'static str,
    pub commands: &'static [Spec],
}

pub static GROUPS: &[Group] = &[
    Group {
        title: "Forwards",
        commands: FORWARDS,
    },
    Group {
        title: "Backwards",
        commands: BACKWARDS,
    },
    Group {
        title: "Stopping",
        commands: STOPPING,
    },
    Group {
        title: "Looking",
        commands: LOOKING,
    },
    Group {
        title: "Changing",
        commands: CHANGING,
    },
    Group {
        title: "Files",
        commands: FILES,
    },
    Group {
        title: "Screen",
        commands: SCREEN,
    },
];

pub fn all() -> impl Iterator<Item = &'static Spec> + Clone {
    GROUPS.iter().flat_map(|group| group.commands)
}

/// The command with this name, or this short form.
pub fn find(word: &str) -> Option<&'static Spec> {
    all().find(|spec| spec.name == word || spec.short == Some(word))
}

const COUNT: Param = Param::optional("COUNT", Completer::None);
const LINE: Param = Param::required("LINE", Completer::None);
const ID: Param = Param::required("ID", Completer::None);
const EXPR: Param = Param::required("EXPR", Completer::Expression);
const OPTIONAL_EXPR: Param = Param::optional("EXPR", Completer::Expression);

const FORWARDS: &[Spec] = &[
    Spec::debug("step", "Take one step, into a call", |args| {
        movement(Forwards, Stride::Step, args)
    })
    .params(&[COUNT])
    .short("s")
    .keys(&["s", "F11"]),
    Spec::debug("next", "Take one step, over any call", |args| {
        movement(Forwards, Stride::Next, args)
    })
    .params(&[COUNT])
    .short("n")
    .keys(&["n", "F10"]),
    Spec::debug("finish", "Run until this call returns", |args| {
        movement(Forwards, Stride::Finish, args)
    })
    .params(&[COUNT])
    .keys(&["f", "shift-F11"]),
    Spec::debug("continue", "Run to a breakpoint or the end", |args| {
        movement(Forwards, Stride::Continue, args)
    })
    .params(&[COUNT])
    .short("c")
    .keys(&["c", "F5"]),
    Spec::debug("until", "Run to a line", |args| {
        Ok(Command::Until(Forwards, args.line(0)?))
    })
    .params(&[LINE]),
    Spec::screen("to-cursor", "Run to the cursor's line", |_| {
        ScreenAction::ToCursor(Forwards)
    })
    .keys(&["t"]),
    Spec::debug("part", "Work out one part of the expression", |_| {
        Ok(Command::Part(Forwards))
    })
    .short("x")
    .keys(&["x"]),
    Spec::screen("play", "Play at the set speed, or pause", |_| {
        ScreenAction::Play(Forwards)
    })
    .keys(&["space"]),
    Spec::screen("faster", "Play faster", |_| ScreenAction::Faster).keys(&["+", "="]),
    Spec::screen("slower", "Play slower", |_| ScreenAction::Slower).keys(&["-"]),
    Spec::screen("scrub-on", "Move forwards along the timeline", |_| {
        ScreenAction::Scrub(Forwards)
    })
    .keys(&["]"]),
];

const BACKWARDS: &[Spec] = &[
    Spec::debug("reverse-step", "Take one step back, into a call", |args| {
        movement(Backwards, Stride::Step, args)
    })
    .params(&[COUNT])
    .short("rs")
    .keys(&["S"]),
    Spec::debug(
        "reverse-next",
        "Take one step back, over any call",
        |args| movement(Backwards, Stride::Next, args),
    )
    .params(&[COUNT])
    .short("rn")
    .keys(&["N"]),
    Spec::debug("reverse-finish", "Go back to before this call", |args| {
        movement(Backwards, Stride::Finish, args)
    })
    .params(&[COUNT])
    .keys(&["F"]),
    Spec::debug(
        "reverse-continue",
        "Go back to a breakpoint or the start",
        |args| movement(Backwards, Stride::Continue, args),
    )
    .params(&[COUNT])
    .short("rc")
    .keys(&["C"]),
    Spec::debug("reverse-until", "Go back to a line", |args| {
        Ok(Command::Until(Backwards, args.line(0)?))
    })
    .params(&[LINE]),
    Spec::screen("back-to-cursor", "Go back to the cursor's line", |_| {
        ScreenAction::ToCursor(Backwards)
    })
    .keys(&["T"]),
    Spec::debug(
        "reverse-part",
        "Take one part of the expression back",
        |_| Ok(Command::Part(Backwards)),
    )
    .keys(&["X"]),
    Spec::screen("reverse-play", "Play backwards, or pause", |_| {
        ScreenAction::Play(Backwards)
    })
    .keys(&["P"]),
    Spec::screen("scrub-back", "Move back along the timeline", |_| {
        ScreenAction::Scrub(Backwards)
    })
    .keys(&["["]),
    Spec::debug("goto", "Go to a step, by its number", |args| {
        Ok(Command::Goto(Step(number(
            args.texts[0],
            "a step's number",
        )?)))
    })
    .params(&[Param::required("STEP", Completer::None)]),
    Spec::debug(
        "restart",
        "Go to the start; fresh also forgets input",
        restart,
    )
    .params(&[Param::optional("fresh", Completer::Words(&["fresh"]))])
    .keys(&["r"]),
];

const STOPPING: &[Spec] = &[
    Spec::debug(
        "break",
        "Stop at a line, or on entering a function",
        breakpoint,
    )
    .params(&[
        Param::required("LINE|FUNCTION", Completer::Function),
        Param::optional("robot ID", Completer::Words(&["robot", "if"])),
        Param::optional("if EXPR", Completer::Expression),
    ])
    .short("b"),
    Spec::screen(
        "toggle-break",
        "Set or clear a breakpoint at the cursor",
        |_| ScreenAction::ToggleBreak,
    )
    .keys(&["b", "F9"]),
    Spec::screen("edit-break", "Edit the condition at the cursor", |_| {
        ScreenAction::EditBreak
    })
    .keys(&["B"]),
    Spec::debug(
        "condition",
        "Set or clear a breakpoint's condition",
        |args| Ok(Command::SetCondition(args.id(0)?, args.optional(1))),
    )
    .params(&[ID, OPTIONAL_EXPR]),
    Spec::debug(
        "ignore",
        "Do not stop at a breakpoint the next COUNT times",
        |args| {
            Ok(Command::Ignore(
                args.id(0)?,
                number(args.texts[1], "a count")?,
            ))
        },
    )
    .params(&[ID, Param::required("COUNT", Completer::None)]),
    Spec::debug("log", "Log a value at a line, without stopping", |args| {
        Ok(Command::Log {
            at: args.location(0)?,
            expression: args.text(1),
        })
    })
    .params(&[Param::required("LINE", Completer::Function), EXPR]),
    Spec::debug("watch", "Stop after a value changes", |args| {
        Ok(Command::Watch(args.text(0)))
    })
    .params(&[EXPR]),
    Spec::debug("change", "Change what is logged or watched", |args| {
        Ok(Command::SetExpression(args.id(0)?, args.optional(1)))
    })
    .params(&[ID, OPTIONAL_EXPR]),
    Spec::debug("delete", "Delete a breakpoint, or all", |args| {
        Ok(Command::Delete(
            args.optional(0).map(|_| args.id(0)).transpose()?,
        ))
    })
    .params(&[Param::optional("ID", Completer::None)]),
    Spec::debug("disable", "Switch a breakpoint off", |args| {
        args.id(0).map(Command::Disable)
    })
    .params(&[ID]),
    Spec::debug("enable", "Switch a breakpoint on", |args| {
        args.id(0).map(Command::Enable)
    })
    .params(&[ID]),
    Spec::debug("breakpoints", "List the breakpoints", |_| {
        Ok(Command::List(Listing::Breakpoints))
    }),
];

const LOOKING: &[Spec] = &[
    Spec::debug("why", "Go back to the step that last changed it", |args| {
        topic(args.texts[0]).map(Command::Why)
    })
    .params(&[Param::required(
        "NAME|X,Y|robot|output|message",
        Completer::Topic,
    )]),
    Spec::screen("ask-why", "Ask why the selected thing is as it is", |_| {
        ScreenAction::AskWhy
    })
    .keys(&["w"]),
    Spec::screen(
        "history",
        "Show the past values of a variable or a sensor",
        |args| ScreenAction::History(args.optional(0)),
    )
    .params(&[Param::optional("NAME", Completer::Expression)])
    .keys(&["H"]),
    Spec::debug(
        "difference",
        "Go to the first step that your last edit changed",
        |_| Ok(Command::Difference),
    )
    .keys(&["d"]),
    Spec::debug("print", "Show an expression's value", |args| {
        Ok(Command::Print(args.text(0)))
    })
    .params(&[EXPR])
    .short("p"),
    Spec::debug("display", "Show an expression after every move", |args| {
        Ok(Command::Display(args.text(0)))
    })
    .params(&[EXPR]),
    Spec::debug("undisplay", "Stop showing an expression, or all", |args| {
        Ok(Command::Undisplay(args.optional(0)))
    })
    .params(&[OPTIONAL_EXPR]),
    Spec::debug("variables", "List the variables", |_| {
        Ok(Command::List(Listing::Variables))
    }),
    Spec::debug("sensors", "List the sensors", |_| {
        Ok(Command::List(Listing::Sensors))
    }),
    Spec::debug("events", "List the latest events", |_| {
        Ok(Command::List(Listing::Events))
    }),
    Spec::debug("backtrace", "List the open calls", |_| {
        Ok(Command::List(Listing::Backtrace))
    })
    .short("bt"),
    Spec::debug("up", "Select the calling function", |_| Ok(Command::Up)).keys(&["<"]),
    Spec::debug("down", "Select the called function", |_| Ok(Command::Down)).keys(&[">"]),
    Spec::debug("robot", "Select another robot, or the next", |args| {
        let id = args.optional(0).map(|word| robot_id(&word));
        Ok(Command::SelectRobot(id.transpose()?))
    })
    .params(&[Param::optional("ID", Completer::None)])
    .keys(&["O"]),
    Spec::debug("robots", "List the robots", |_| {
        Ok(Command::List(Listing::Robots))
    }),
    Spec::debug("refresh", "Read a real robot's sensors again", |_| {
        Ok(Command::Refresh)
    })
    .keys(&["R"]),
];

const CHANGING: &[Spec] = &[
    Spec::debug("set", "Change a variable", set)
        .params(&[Param::required("NAME = EXPR", Completer::Expression)]),
    Spec::debug("sensor", "Hold a sensor at a value, or let it go", |args| {
        Ok(Command::HoldSensor(
            SensorName::parse(args.texts[0]),
            sensor_value(args.texts[1])?,
        ))
    })
    .params(&[
        Param::required("ID", Completer::Sensor),
        Param::required("VALUE|auto", Completer::Words(&["auto"])),
    ]),
    Spec::debug("send", "Send the robot a message, as the master", |args| {
        Ok(Command::Send(args.text(0)))
    })
    .params(&[Param::required("TEXT", Completer::None)]),
    // Its spaces are part of a line of input.
    Spec::debug("input", "Give the program a line of input", |args| {
        Ok(Command::Input(args.raw.to_owned()))
    })
    .params(&[Param::optional("TEXT", Completer::None)]),
    Spec::debug("quit-game", "Make IF_QUIT() true", |_| {
        Ok(Command::QuitGame)
    }),
    Spec::debug(
        "confirm",
        "Say that a real robot is as in the picture, or as measured",
        confirm,
    )
    .params(&[Param::optional("measured", Completer::Words(&["measured"]))])
    .keys(&["Y"]),
    Spec::debug(
        "retry",
        "Send a real robot its failed request again, and go on",
        |_| Ok(Command::Remedy(Remedy::Retry)),
    ),
    Spec::debug(
        "skip",
        "Go on without a real robot's failed request",
        |_| Ok(Command::Remedy(Remedy::Skip)),
    ),
];

const FILES: &[Spec] = &[
    Spec::debug("reload", "Read the program and its world again", |_| {
        Ok(Command::Reload)
    }),
    Spec::debug("world", "Run in another world", |args| {
        Ok(Command::World(path(args.texts[0])))
    })
    .params(&[Param::required("FILE", Completer::WorldFile)]),
    Spec::debug("seed", "Start again in another random world", |args| {
        let seed = args.optional(0).map(|word| number(&word, "a seed"));
        Ok(Command::Seed(seed.transpose()?.map(Seed)))
    })
    .params(&[Param::optional("N", Completer::None)])
    .keys(&["D"]),
    Spec::debug(
        "save",
        "Save this run as one file, to send to someone",
        |args| Ok(Command::Save(args.optional(0).map(|word| path(&word)))),
    )
    .params(&[Param::optional("FILE", Completer::None)])
    .keys(&["V", "ctrl-s"]),
    Spec::debug(
        "extract",
        "Write a recording's files out, and go on with them",
        |args| Ok(Command::Extract(path(args.texts[0]))),
    )
    .params(&[Param::required("DIR", Completer::None)]),
    Spec::debug("resume", "Go on with a run that was cut off", |_| {
        Ok(Command::Resume)
    }),
    Spec::screen("edit", "Open your editor at the cursor's line", |_| {
        ScreenAction::Edit
    })
    .keys(&["e"]),
    Spec::screen(
        "show-fix",
        "Show a problem's fix, before it is saved",
        |_| ScreenAction::ShowFix,
    )
    .keys(&["E"]),
    Spec::debug(
        "fix",
        "Save the first certain fix, or the fix of a line",
        |args| {
            Ok(Command::Fix(
                args.optional(0).map(|_| args.line(0)).transpose()?,
            ))
        },
    )
    .params(&[Param::optional("LINE", Completer::None)]),
    Spec::debug("undo", "Take the last fix back", |_| Ok(Command::UndoFix)).keys(&["u"]),
    Spec::screen("next-world", "In a class: run in the next world", |_| {
        ScreenAction::NextWorld
    })
    .keys(&["W"]),
    Spec::screen("next-student", "In a class: open the next program", |_| {
        ScreenAction::Student(Forwards)
    })
    .keys(&["."]),
    Spec::screen(
        "previous-student",
        "In a class: open the previous program",
        |_| ScreenAction::Student(Backwards),
    )
    .keys(&[","]),
];

const SCREEN: &[Spec] = &[
    Spec::screen("next-panel", "Move to the next panel", |_| {
        ScreenAction::CyclePanels(Forwards)
    })
    .keys(&["tab"]),
    Spec::screen("previous-panel", "Move to the previous panel", |_| {
        ScreenAction::CyclePanels(Backwards)
    })
    .keys(&["shift-tab"]),
    Spec::screen("zoom", "Give one panel the whole screen", |_| {
        ScreenAction::Zoom
    })
    .keys(&["z"]),
    Spec::screen("wider", "Resize: make the panel wider", |_| {
        ScreenAction::Resize(Resize::Wider)
    })
    .keys(&["}"]),
    Spec::screen("narrower", "Resize: make the panel narrower", |_| {
        ScreenAction::Resize(Resize::Narrower)
    })
    .keys(&["{"]),
    Spec::screen("taller", "Resize: make the panel taller", |_| {
        ScreenAction::Resize(Resize::Taller)
    })
    .keys(&[")"]),
    Spec::screen("shorter", "Resize: make the panel shorter", |_| {
        ScreenAction::Resize(Resize::Shorter)
    })
    .keys(&["("]),
    Spec::screen(
        "reset-layout",
        "Give every panel its own size again",
        |_| ScreenAction::Resize(Resize::Reset),
    ),
    Spec::screen("search", "Search the source", |args| {
        ScreenAction::Search(args.optional(0))
    })
    .params(&[Param::optional("TEXT", Completer::Expression)])
    .keys(&["/"]),
    Spec::screen("search-again", "Go to the next match", |_| {
        ScreenAction::SearchAgain
    })
    .keys(&["*", "F3"]),
    Spec::screen("prompt", "Type a command", |_| ScreenAction::Prompt).keys(&[":"]),
    Spec::screen("mouse", "Switch the mouse off or on", |_| {
        ScreenAction::ToggleMouse
    })
    .keys(&["M"]),
    Spec::anywhere("theme", "Change the colours", |args| {
        Action::Theme(args.text(0))
    })
    .params(&[Param::required("NAME", Completer::Theme)]),
    Spec::anywhere("help", "List the keys and commands", |args| {
        Action::Help(args.optional(0))
    })
    .params(&[Param::optional("COMMAND", Completer::Command)])
    .keys(&["?", "F1"]),
    Spec::anywhere("quit", "Leave", |_| Action::Quit)
        .short("q")
        .keys(&["q"]),
];

fn movement(direction: Direction, stride: Stride, args: &Args<'_>) -> Result<Command, ParseError> {
    let repeat = match args.texts[0] {
        "" => Repeat::once(stride),
        count => Repeat {
            stride,
            times: number(count, "a count of 1 or more")?,
        },
    };
    Ok(Command::Move(direction, repeat))
}

fn restart(args: &Args<'_>) -> Result<Command, ParseError> {
    match args.texts[0] {
        "" => Ok(Command::Restart),
        "fresh" => Ok(Command::RestartFresh),
        _ => Err(args.misused()),
    }
}

fn confirm(args: &Args<'_>) -> Result<Command, ParseError> {
    match args.texts[0] {
        "" => Ok(Command::Confirm(Position::Pictured)),
        "measured" => Ok(Command::Confirm(Position::Measured)),
        _ => Err(args.misused()),
    }
}

/// Both clauses may be left out, so they are known by their first words and not by their places.
fn breakpoint(args: &Args<'_>) -> Result<Command, ParseError> {
    let (_, clauses) = first_word(args.raw);
    let (robot, rest) = robot_clause(clauses);
    let condition = match rest.strip_prefix("if") {
        Some(text) if text.starts_with([' ', '\t', '(']) => Some(text.trim().to_owned()),
        _ if rest.is_empty() => None,
        _ => return Err(args.misused()),
    };
    Ok(Command::Break {
        at: args.location(0)?,
        robot: robot.map(robot_id).transpose()?,
        condition,
    })
}

/// Takes `robot ID` from the start or the end of `text`, and returns the id and the rest.
fn robot_clause(text: &str) -> (Option<&str>, &str) {
    if let ("robot", after) = first_word(text)
        && !after.is_empty()
    {
        let (id, rest) = first_word(after);
        return (Some(id), rest);
    }
    // No expression ends in a name and a number.
    if let Some((before, id)) = text.rsplit_once(char::is_whitespace)
        && let Some((rest, "robot")) = before.trim_end().rsplit_once(char::is_whitespace)
        && id.bytes().all(|byte| byte.is_ascii_digit())
    {
        return (Some(id), rest.trim_end());
    }
    (None, text)
}

fn set(args: &Args<'_>) -> Result<Command, ParseError> {
    match args.texts[0].split_once('=') {
        Some((name, expression)) if !expression.starts_with('=') => Ok(Command::Set {
            name: name.trim().to_owned(),
            expression: expression.trim().to_owned(),
        }),
        _ => Err(args.misused()),
    }
}
