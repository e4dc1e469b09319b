//! The commands. One table feeds the keys, the `:` prompt, the console, the help and the docs.

mod changing;
mod looking;
mod moving;
mod stopping;
mod table;

pub use self::table::COMMANDS;
use super::{Debugger, Refusal};
use crate::value::Value;
use crate::wording::did_you_mean;

pub struct Command {
    pub name: &'static str,
    pub short: Option<&'static str>,
    /// As the help shows them. Empty if it takes none.
    pub arguments: &'static str,
    /// The keys that it has unless the settings say otherwise.
    pub keys: &'static [&'static str],
    pub group: Group,
    pub summary: &'static str,
    pub action: Action,
}

#[derive(Clone, Copy, PartialEq, Eq, strum::Display, strum::VariantArray)]
pub enum Group {
    Forwards,
    Backwards,
    Stopping,
    Looking,
    Changing,
    Files,
    Screen,
}

#[derive(Clone, Copy)]
pub enum Action {
    Engine(fn(&mut Debugger, &str) -> Outcome),
    /// Whatever drives the debugger carries it out.
    Front(Front),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Front {
    Help,
    Quit,
    Theme,
    Play,
    PlayBackwards,
    Faster,
    Slower,
    ToCursor,
    BackToCursor,
    ToggleBreak,
    EditBreak,
    AskWhy,
    ScrubBack,
    ScrubOn,
    Edit,
    Search,
    SearchAgain,
    NextPanel,
    PreviousPanel,
    Zoom,
    Prompt,
    Mouse,
    NextWorld,
    NextStudent,
    PreviousStudent,
}

pub type Outcome = Result<Reply, Refusal>;

/// What a command says at once. If it has set the debugger moving, more follows when that ends.
#[derive(Default)]
pub struct Reply {
    pub message: String,
    /// What `print` found. The inner `None` is unset.
    pub value: Option<Option<Value>>,
}

/// A line's command, and the rest of the line.
pub fn parse(line: &str) -> Result<(&'static Command, &str), Refusal> {
    let line = line.trim_start();
    let (word, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    let command = find(word).ok_or_else(|| {
        let advice =
            Some(did_you_mean(word, COMMANDS.iter().map(|command| command.name))).filter(|it| !it.is_empty());
        format!(
            "there is no command `{}`{}",
            crate::wording::shorten(word, 40),
            advice.as_deref().unwrap_or("; try `help`")
        )
    })?;
    let is_optional = command.arguments.starts_with('[');
    match (command.arguments, rest.trim()) {
        ("", "") => Ok((command, "")),
        ("", _) => Err(format!("`{}` takes nothing after it", command.name).into()),
        (_, "") if !is_optional => Err(format!("usage: {}", command.usage()).into()),
        // Its spaces are part of a line of input.
        _ if command.name == "input" => Ok((command, rest)),
        (_, rest) => Ok((command, rest)),
    }
}

pub fn find(word: &str) -> Option<&'static Command> {
    COMMANDS.iter().find(|command| command.name == word || command.short == Some(word))
}

/// What `help` says in the console: of one command, or of all that work there.
pub fn help(topic: &str) -> Result<String, Refusal> {
    let entry = |command: &Command| {
        let short = command.short.map(|short| format!(" ({short})")).unwrap_or_default();
        format!("  {:32} {}", command.usage() + &short, command.summary)
    };
    if !topic.is_empty() {
        return find(topic)
            .map(|it| entry(it).trim_start().to_owned())
            .ok_or_else(|| format!("there is no command `{topic}`").into());
    }
    let section = |group: &Group| {
        let commands =
            COMMANDS.iter().filter(|command| command.group == *group && command.works_in_console());
        let entries: Vec<_> = commands.map(entry).collect();
        (!entries.is_empty()).then(|| format!("{group}\n{}", entries.join("\n")))
    };
    Ok(<Group as strum::VariantArray>::VARIANTS.iter().filter_map(section).collect::<Vec<_>>().join("\n"))
}

impl Command {
    pub fn usage(&self) -> String {
        format!("{} {}", self.name, self.arguments).trim_end().to_owned()
    }

    pub fn works_in_console(&self) -> bool {
        matches!(self.action, Action::Engine(_) | Action::Front(Front::Help | Front::Quit | Front::Theme))
    }
}

impl Debugger {
    /// Carries out one of the engine's commands, and waits for any motion that it starts.
    pub fn execute(&mut self, line: &str) -> Outcome {
        let (command, arguments) = parse(line)?;
        let Action::Engine(action) = command.action else {
            return Err(format!("`{}` works only on the screen", command.name).into());
        };
        let reply = action(self, arguments)?;
        self.complete().map_or(Ok(reply), |ended| ended.map(Reply::from))
    }
}

impl From<String> for Reply {
    fn from(message: String) -> Reply {
        Reply { message, value: None }
    }
}

fn number<T: std::str::FromStr>(word: &str, what: &str) -> Result<T, Refusal> {
    word.parse().map_err(|_| format!("`{}` is not {what}", crate::wording::shorten(word, 40)).into())
}

/// The first word, and the rest.
fn split_word(text: &str) -> (&str, &str) {
    text.split_once(char::is_whitespace).map_or((text, ""), |(word, rest)| (word, rest.trim_start()))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `UPDATE_DOCS=1 cargo test` writes the table again.
    #[test]
    fn the_manual_lists_every_command() {
        const MARK: &str = "<!-- Generated from the table of commands. -->\n";
        let row = |command: &Command| {
            let keys: Vec<_> = command.keys.iter().map(|key| format!("`{key}`")).collect();
            let short = command.short.map(|short| format!(", `{short}`")).unwrap_or_default();
            let place = if command.works_in_console() { "" } else { " (screen only)" };
            format!(
                "| {} | `{}`{short} | {}{place} |\n",
                keys.join(" "),
                command.usage().replace('|', "\\|"),
                command.summary
            )
        };
        let section = |group: &Group| {
            let rows: String = COMMANDS.iter().filter(|command| command.group == *group).map(row).collect();
            format!("\n## {group}\n\n| keys | command | does |\n|---|---|---|\n{rows}")
        };
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/commands.md");
        let page = std::fs::read_to_string(path).unwrap();
        let tables: String = <Group as strum::VariantArray>::VARIANTS.iter().map(section).collect();
        let current = format!("{}{MARK}{tables}", page.split_once(MARK).unwrap().0);
        if std::env::var_os("UPDATE_DOCS").is_some() {
            std::fs::write(path, &current).unwrap();
        }
        assert_eq!(std::fs::read_to_string(path).unwrap(), current);
    }
}
