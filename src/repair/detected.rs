//! Checks a program whose language nobody has named.

use std::path::Path;

use rowan::TextRange;

use super::check;
use crate::compile::{Program, compile};
use crate::lang::{Detected, LANGUAGES, Language, Undetected};
use crate::source::{Diagnostic, Severity};
use crate::syntax::ast;

/// A text that is valid in a language is in that language, whatever it looks like. If it is valid
/// in none, and its language is unclear, none of its fixes is certain.
pub fn check_detected(text: &str, path: &Path) -> Result<Program, Undetected> {
    let Detected {
        language,
        rival,
        is_faint,
    } = Language::detect(path, text)?;
    let mut program = check(text.to_owned(), language);
    if !program.has_errors() {
        return Ok(program);
    }
    let extension = Language::by_extension(path).map(|it| it.extension);
    let is_allowed = |other: &&Language| {
        other.id != language.id && extension.is_none_or(|it| it == other.extension)
    };
    if let Some(valid) = LANGUAGES
        .into_iter()
        .filter(is_allowed)
        .find(|it| is_valid(text, it))
    {
        return Ok(check(text.to_owned(), valid));
    }
    if rival.is_some() || is_faint {
        doubt(&mut program, rival);
    }
    Ok(program)
}

fn is_valid(text: &str, language: &'static Language) -> bool {
    if !language.grammar.has_no_error(text) {
        return false;
    }
    let program = compile(text.to_owned(), language);
    // A language that finds no code in a text, or ignores some, has not read it.
    !program.has_errors() && !program.sites.is_empty() && !ast::has_ignored_code(&program.root)
}

fn doubt(program: &mut Program, rival: Option<&Language>) {
    for diagnostic in &mut program.diagnostics {
        diagnostic.set_certain(false);
    }
    let Language { name, id, .. } = program.language;
    let advice = match rival {
        Some(rival) => format!(
            "{}, so no fix is certain; say which with `--lang {id}` or `--lang {}`",
            rival.name, rival.id
        ),
        None => {
            format!("another language, so no fix is certain; if it is {name}, add `--lang {id}`")
        }
    };
    let message = format!("this was read as {name}, but it may be in {advice}");
    program.diagnostics.insert(
        0,
        Diagnostic::new(Severity::Hint, TextRange::default(), message),
    );
}
