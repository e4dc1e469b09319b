//! Tab at the prompt.

use std::path::Path;

use crate::debug::Debugger;
use crate::debug::commands::{self, COMMANDS};
use crate::paint::Theme;

const MOST_SHOWN: usize = 30;

/// The line with its last word completed as far as is certain, and the choices if there are several.
pub fn complete(line: &str, debugger: &Debugger) -> (String, Vec<String>) {
    let command =
        line.split_once(' ').map(|(name, _)| commands::find(name).map_or("", |command| command.arguments));
    let ends_word = |letter: char| match command {
        None | Some("FILE" | "NAME" | "[COMMAND]") => letter == ' ',
        _ => !letter.is_alphanumeric() && !"_$.".contains(letter),
    };
    let (kept, word) = line.split_at(line.trim_end_matches(|letter| !ends_word(letter)).len());
    let mut choices = candidates(command, word, debugger);
    choices.retain(|choice| choice.starts_with(word));
    choices.sort();
    choices.dedup();
    let (Some(first), Some(last)) = (choices.first(), choices.last()) else {
        return (line.to_owned(), choices);
    };
    let common: String =
        first.chars().zip(last.chars()).take_while(|(a, b)| a == b).map(|(letter, _)| letter).collect();
    if choices.len() == 1 {
        return (format!("{kept}{common}{}", if command.is_none() { " " } else { "" }), Vec::new());
    }
    choices.truncate(MOST_SHOWN);
    (format!("{kept}{common}"), choices)
}

/// By the command's arguments, as its entry in the table shows them.
fn candidates(arguments: Option<&str>, word: &str, debugger: &Debugger) -> Vec<String> {
    let program = debugger.program();
    let owned = |names: Vec<&str>| names.into_iter().map(str::to_owned).collect();
    let variables = debugger.variables(debugger.selected_depth()).into_iter().map(|binding| binding.name);
    let variables = variables.chain(program.language.rules.fields.iter().map(|field| field.name));
    match arguments {
        None | Some("[COMMAND]") => owned(COMMANDS.iter().map(|command| command.name).collect()),
        Some("NAME") => Theme::names(),
        Some("FILE") => files(word),
        Some("[fresh]") => owned(vec!["fresh"]),
        Some(arguments) if arguments.contains("robot") => {
            owned(variables.chain(["robot", "output"]).collect())
        }
        Some(arguments) if arguments.contains("auto") => owned(
            debugger
                .timeline
                .run
                .world
                .sensors()
                .iter()
                .filter(|it| it.id.is_some())
                .map(|it| it.label)
                .chain(["auto"])
                .collect(),
        ),
        Some(_) => {
            let functions = program.functions.iter().map(|function| function.name.as_str());
            owned(
                variables
                    .chain(functions)
                    .chain(program.language.builtins.iter().map(|builtin| builtin.name))
                    .collect(),
            )
        }
    }
}

/// World files and folders.
fn files(word: &str) -> Vec<String> {
    let folder = &word[..word.rfind('/').map_or(0, |slash| slash + 1)];
    let entries =
        Path::new(if folder.is_empty() { "." } else { folder }).read_dir().into_iter().flatten().flatten();
    let named = entries.map(|entry| {
        format!("{folder}{}{}", entry.file_name().display(), if entry.path().is_dir() { "/" } else { "" })
    });
    named.filter(|name| name.ends_with('/') || name.ends_with(".toml")).collect()
}
