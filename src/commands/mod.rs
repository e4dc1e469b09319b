//! Commands as text. One table feeds the parser, the keys, the help, completion and the docs.

mod action;
mod args;
mod completion;
mod spec;
mod table;

pub use self::action::{Action, Resize, ScreenAction};
pub use self::args::{ParseError, number, sensor_value, topic};
pub use self::completion::{complete_argument, complete_line};
pub use self::spec::{Completer, Spec};
pub use self::table::{GROUPS, all, find};
use crate::wording::Unknown;

/// Reads a line as it is typed after `:`, or in the console.
pub fn parse(line: &str) -> Result<(&'static Spec, Action), ParseError> {
    let line = line.trim_start();
    let (word, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    let unknown = || ParseError::NoCommand(Unknown::among(word, all().map(|spec| spec.name)));
    let spec = find(word).ok_or_else(unknown)?;
    Ok((spec, spec.parse(rest)?))
}

/// What `help` says in the console: of one command, or of all that work there.
pub fn help(topic: Option<&str>) -> Result<String, ParseError> {
    let entry = |spec: &Spec| {
        let short = spec
            .short
            .map(|short| format!(" ({short})"))
            .unwrap_or_default();
        format!("{:32} {}", spec.usage() + &short, spec.summary)
    };
    if let Some(topic) = topic {
        return find(topic)
            .map(entry)
            .ok_or_else(|| ParseError::NoHelp(topic.to_owned()));
    }
    let mut lines = Vec::new();
    for group in GROUPS {
        lines.push(group.title.to_owned());
        let usable = group.commands.iter().filter(|spec| spec.works_in_console());
        lines.extend(usable.map(|spec| format!("  {}", entry(spec))));
    }
    Ok(lines.join("\n"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::debug::{BreakpointId, Command, Location};
    use crate::source::Line;
    use crate::world::Peer;

    fn command(line: &str) -> Command {
        match parse(line) {
            Ok((_, Action::Debug(command))) => command,
            _ => panic!("`{line}` is no command of the debugger's"),
        }
    }

    #[test]
    fn a_line_is_cut_up_by_its_commands_signature() {
        let at = Location::Line(Line::from_index(6));
        assert_eq!(
            command(" b  7 if(a > 1) "),
            Command::Break {
                at,
                robot: None,
                condition: Some("(a > 1)".into())
            }
        );
        assert_eq!(
            command("condition 2"),
            Command::SetCondition(BreakpointId(2), None)
        );
        assert_eq!(
            command("set a=b == 1"),
            Command::Set {
                name: "a".into(),
                expression: "b == 1".into()
            }
        );
        assert_eq!(
            command("input  two words "),
            Command::Input(" two words ".into())
        );
    }

    #[test]
    fn a_breakpoints_robot_comes_before_or_after_its_condition() {
        for (line, robot, condition) in [
            ("break 7 robot 2", Some(2), None),
            ("break 7  robot  0  if a  > 1", Some(0), Some("a  > 1")),
            ("break 7 if a > 1 robot 2 ", Some(2), Some("a > 1")),
            ("break 7 if robot > 2", None, Some("robot > 2")),
            ("break 7 if 1 < robot -2", None, Some("1 < robot -2")),
            (
                "break 7 if s == \"a robot 2\"",
                None,
                Some("s == \"a robot 2\""),
            ),
        ] {
            let wanted = Command::Break {
                at: Location::Line(Line::from_index(6)),
                robot: robot.map(Peer),
                condition: condition.map(str::to_owned),
            };
            assert_eq!(command(line), wanted);
        }
    }

    #[test]
    fn a_line_that_does_not_fit_the_signature_is_refused() {
        const BREAK: &str = "usage: break LINE|FUNCTION [robot ID] [if EXPR]";
        let cases = [
            ("up 1", "`up` takes nothing after it"),
            ("ignore 1", "usage: ignore ID COUNT"),
            ("break 3 when x", BREAK),
            ("break 3 robot", BREAK),
            ("break 3 robot 2 robot 3", BREAK),
            ("break robot 2", BREAK),
            ("break 3 robot two", "`two` is not a robot's number"),
            ("set a == 1", "usage: set NAME = EXPR"),
            ("goto 1 2", "`1 2` is not a step's number"),
            ("frobnicate", "there is no command `frobnicate`; try `help`"),
        ];
        for (line, message) in cases {
            assert_eq!(parse(line).err().unwrap().to_string(), message);
        }
    }

    /// `UPDATE_DOCS=1 cargo test` writes the table again.
    #[test]
    fn the_manual_lists_every_command() {
        const MARK: &str = "<!-- Generated from the table of commands. -->\n";
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/commands.md");
        let page = std::fs::read_to_string(path).unwrap();
        let mut current = format!("{}{MARK}", page.split_once(MARK).unwrap().0);
        for group in GROUPS {
            current += &format!(
                "\n## {}\n\n| keys | command | does |\n|---|---|---|\n",
                group.title
            );
            for spec in group.commands {
                let keys: Vec<_> = spec.keys.iter().map(|key| format!("`{key}`")).collect();
                let short = spec
                    .short
                    .map(|short| format!(", `{short}`"))
                    .unwrap_or_default();
                let place = if spec.works_in_console() {
                    ""
                } else {
                    " (screen only)"
                };
                let (keys, usage) = (keys.join(" "), spec.usage().replace('|', "\\|"));
                current += &format!("| {keys} | `{usage}`{short} | {}{place} |\n", spec.summary);
            }
        }
        if std::env::var_os("UPDATE_DOCS").is_some() {
            std::fs::write(path, &current).unwrap();
        }
        assert!(
            std::fs::read_to_string(path).unwrap() == current,
            "docs/commands.md is out of date; run `UPDATE_DOCS=1 cargo test`"
        );
    }
}
