//! Tab at the prompt.

use std::path::Path;

use super::spec::Completer;
use super::table;
use crate::debug::View;
use crate::paint::Theme;

const MOST_SHOWN: usize = 30;

/// A text with its last word completed as far as is certain.
pub struct Completion {
    pub text: String,
    /// The words that it could be, if there are several.
    pub choices: Vec<String>,
}

/// Completes a whole command line.
pub fn complete_line(line: &str, view: View<'_>) -> Completion {
    let Some((name, rest)) = line.split_once(' ') else {
        let mut completion = complete_argument(line, Completer::Command, view);
        if completion.choices.is_empty() && table::all().any(|spec| spec.name == completion.text) {
            completion.text.push(' ');
        }
        return completion;
    };
    let params = table::find(name).map_or(&[][..], |spec| spec.params);
    let finished = rest
        .split_inclusive(' ')
        .filter(|word| word.ends_with(' ') && *word != " ")
        .count();
    let completer = params
        .get(finished)
        .or(params.last())
        .map_or(Completer::None, |param| param.completer);
    complete_argument(line, completer, view)
}

/// Completes a text whose last word is of a known kind.
pub fn complete_argument(text: &str, completer: Completer, view: View<'_>) -> Completion {
    let is_in_word = |letter: char| match completer {
        Completer::Command | Completer::Theme | Completer::WorldFile => letter != ' ',
        _ => letter.is_alphanumeric() || "_$.".contains(letter),
    };
    let (kept, word) = text.split_at(text.trim_end_matches(is_in_word).len());
    let mut choices = candidates(completer, word, view);
    choices.retain(|choice| choice.starts_with(word));
    choices.sort();
    choices.dedup();
    let (Some(first), Some(last)) = (choices.first(), choices.last()) else {
        return Completion {
            text: text.to_owned(),
            choices,
        };
    };
    let common: String = first
        .chars()
        .zip(last.chars())
        .take_while(|(a, b)| a == b)
        .map(|(letter, _)| letter)
        .collect();
    choices.truncate(if choices.len() == 1 { 0 } else { MOST_SHOWN });
    Completion {
        text: format!("{kept}{common}"),
        choices,
    }
}

fn candidates(completer: Completer, word: &str, view: View<'_>) -> Vec<String> {
    let (program, language) = (view.program(), view.program().language);
    let functions = program
        .functions
        .iter()
        .map(|function| function.name.as_str());
    let variables = view
        .variables(view.selected_depth())
        .into_iter()
        .map(|binding| binding.name);
    let variables = variables.chain(language.rules.fields.iter().map(|field| field.name));
    let names: Vec<&str> = match completer {
        Completer::None => Vec::new(),
        Completer::Words(words) => words.to_vec(),
        Completer::Command => table::all().map(|spec| spec.name).collect(),
        Completer::Expression => variables
            .chain(functions)
            .chain(language.builtins.iter().map(|it| it.name))
            .collect(),
        Completer::Function => functions.collect(),
        Completer::Topic => variables.chain(["robot", "output", "message"]).collect(),
        Completer::Sensor => view
            .world()
            .sensors()
            .iter()
            .filter(|it| it.id.is_some())
            .map(|it| it.label)
            .collect(),
        Completer::Theme => return Theme::names(),
        Completer::WorldFile => return files(word),
    };
    names.into_iter().map(str::to_owned).collect()
}

/// World files and folders.
fn files(word: &str) -> Vec<String> {
    let folder = &word[..word.rfind('/').map_or(0, |slash| slash + 1)];
    let entries = Path::new(if folder.is_empty() { "." } else { folder })
        .read_dir()
        .into_iter()
        .flatten()
        .flatten();
    let named = entries.map(|entry| {
        format!(
            "{folder}{}{}",
            entry.file_name().display(),
            if entry.path().is_dir() { "/" } else { "" }
        )
    });
    named
        .filter(|name| name.ends_with('/') || name.ends_with(".toml"))
        .collect()
}
