//! Opens the user's editor at a line.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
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
    } else if cfg!(windows) {
        // There, a backslash is part of a path.
        shell_words::split(&editor.replace('\\', "/"))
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
    match Command::new(with_extension(program))
        .args(options)
        .args(place)
        .status()
    {
        Ok(status) if status.success() => Ok(()),
        Ok(status) => Err(EditorError::Failed(program.clone(), status)),
        Err(error) => Err(EditorError::NotStarted(program.clone(), error)),
    }
}

/// Windows finds only `.exe` files by their bare names, and VS Code's command is `code.cmd`.
fn with_extension(program: &str) -> PathBuf {
    let extensions: &[_] = if cfg!(windows) {
        &["exe", "cmd", "bat"]
    } else {
        &[]
    };
    let found = extensions
        .iter()
        .find_map(|it| on_path(&format!("{program}.{it}")));
    found.unwrap_or_else(|| program.into())
}

/// A beginner can leave nano.
fn usual_editor() -> &'static str {
    match (cfg!(windows), on_path("nano")) {
        (true, _) => "notepad",
        (_, Some(_)) => "nano",
        _ => "vi",
    }
}

fn on_path(name: &str) -> Option<PathBuf> {
    let folders = std::env::var_os("PATH")?;
    let mut paths = std::env::split_paths(&folders).map(|folder| folder.join(name));
    paths.find(|path| path.is_file())
}
