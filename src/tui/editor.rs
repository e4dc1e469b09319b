//! Opens the user's editor at a line.

use std::ffi::OsString;
use std::path::Path;
use std::process::{Command, ExitStatus};

use crate::source::Line;
use std::io;

#[derive(Debug, thiserror::Error)]
pub enum EditorError {
    #[error("cannot read the editor's command `{0}`: {1}")]
    BadCommand(String, shell_words::ParseError),
    #[error("$EDITOR names no command")]
    NoCommand,
    #[error(transparent)]
    BadPath(io::Error),
    #[error("cannot start the editor `{0}`: {1}; set $EDITOR")]
    NotStarted(String, io::Error),
    #[error("`{0}` ended badly ({1})")]
    Failed(String, ExitStatus),
}

/// Waits for the editor to end. The path is one argument, and never passes through a shell.
pub fn edit(path: &Path, line: Line) -> Result<(), EditorError> {
    let chosen = ["VISUAL", "EDITOR"]
        .into_iter()
        .filter_map(|name| std::env::var(name).ok())
        .find(|it| !it.trim().is_empty());
    let editor = chosen.unwrap_or_else(|| usual_editor().to_owned());
    let words = if Path::new(&editor).is_file() {
        Ok(vec![editor.clone()])
    } else {
        shell_words::split(&editor)
    };
    let words = words.map_err(|error| EditorError::BadCommand(editor, error))?;
    let (program, options) = words.split_first().ok_or(EditorError::NoCommand)?;
    // An absolute path cannot be taken for an option.
    let path = std::path::absolute(path)
        .map_err(EditorError::BadPath)?
        .into_os_string();
    let mut with_line = path.clone();
    with_line.push(format!(":{line}"));
    let place: Vec<OsString> = match Path::new(program)
        .file_stem()
        .and_then(|name| name.to_str())
    {
        Some("code" | "codium") => vec!["--goto".into(), with_line],
        Some("subl" | "zed" | "hx" | "helix") => vec![with_line],
        Some("notepad" | "ed" | "open") => vec![path],
        _ => vec![format!("+{line}").into(), path],
    };
    match Command::new(program).args(options).args(place).status() {
        Ok(status) if status.success() => Ok(()),
        Ok(status) => Err(EditorError::Failed(program.clone(), status)),
        Err(error) => Err(EditorError::NotStarted(program.clone(), error)),
    }
}

/// A beginner can leave nano.
fn usual_editor() -> &'static str {
    let has_nano = std::env::var_os("PATH")
        .is_some_and(|folders| std::env::split_paths(&folders).any(|it| it.join("nano").is_file()));
    match (cfg!(windows), has_nano) {
        (true, _) => "notepad",
        (_, true) => "nano",
        _ => "vi",
    }
}
