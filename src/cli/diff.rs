//! What `check --diff` prints: the change that `--fix` would make, as a unified diff.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use similar::udiff::UnifiedHunkHeader;
use similar::{Algorithm, ChangeTag, capture_diff_slices, group_diff_ops};

use crate::files::{FileError, Rewrite, is_enclosed};
use crate::source::Fix;
use crate::wording::printable;

const CONTEXT_LINES: usize = 1;

/// The default is no change.
#[derive(Default)]
pub struct Diff {
    /// Of the file's own bytes, which `patch` needs.
    exact: Vec<u8>,
    /// Of the decoded text, which a person can read.
    readable: String,
}

impl Diff {
    /// `text` is what the file at `path` holds, and each of `fixes` is made in turn.
    pub fn new(path: &Path, text: &str, fixes: &[Fix]) -> Result<Diff, FileError> {
        let name = header_name(path);
        let fixed = fixes
            .iter()
            .fold(text.to_owned(), |text, fix| fix.apply(&text));
        let readable = unified(&name, text.as_bytes(), fixed.as_bytes());
        // A program in a zip or a web page has no file of its own to patch.
        let exact = if is_enclosed(path) {
            readable.clone()
        } else {
            let rewrite = Rewrite::plan(path, text, fixes)?;
            unified(&name, rewrite.before(), rewrite.after())
        };
        Ok(Diff {
            exact,
            readable: String::from_utf8_lossy(&readable).into_owned(),
        })
    }

    /// Writes straight to stdout, since the usual stream drops control characters.
    pub fn print(&self) -> io::Result<()> {
        let mut out = io::stdout().lock();
        if out.is_terminal() {
            out.write_all(printable(&self.readable).as_bytes())?;
        } else {
            out.write_all(&self.exact)?;
        }
        out.flush()
    }

    /// The exact form if that is UTF-8 text, which is all that JSON can hold.
    pub fn into_text(self) -> String {
        match String::from_utf8(self.exact) {
            Ok(exact) if !exact.contains('\0') => exact,
            _ => self.readable,
        }
    }
}

/// For `patch`, only `\n` ends a line. similar's own writer also takes `\r` for an end.
fn unified(name: &str, old: &[u8], new: &[u8]) -> Vec<u8> {
    let old: Vec<_> = old.split_inclusive(|&byte| byte == b'\n').collect();
    let new: Vec<_> = new.split_inclusive(|&byte| byte == b'\n').collect();
    let operations = capture_diff_slices(Algorithm::Myers, &old, &new);
    let mut diff = format!("--- {name}\n+++ {name}\n").into_bytes();
    for hunk in group_diff_ops(operations, CONTEXT_LINES) {
        diff.extend(format!("{}\n", UnifiedHunkHeader::new(&hunk)).bytes());
        for change in hunk.iter().flat_map(|it| it.iter_changes(&old, &new)) {
            diff.push(match change.tag() {
                ChangeTag::Equal => b' ',
                ChangeTag::Delete => b'-',
                ChangeTag::Insert => b'+',
            });
            diff.extend(change.value());
            if !change.value().ends_with(b"\n") {
                diff.extend(b"\n\\ No newline at end of file\n");
            }
        }
    }
    diff
}

/// The file's name as git writes it: in quotes if it has odd characters, and ended by a tab if it
/// has spaces.
fn header_name(path: &Path) -> String {
    let path = from_current_folder(path).unwrap_or_else(|| path.to_owned());
    let bytes = path.as_os_str().as_encoded_bytes();
    if let Some(name) = path.to_str() {
        let name = name.replace(std::path::MAIN_SEPARATOR, "/");
        let is_odd = name.contains(['"', '\\', '\t', '\n']) || printable(&name) != name;
        if !is_odd && name.trim() == name {
            let end = if name.contains(' ') { "\t" } else { "" };
            return name + end;
        }
    }
    let escape = |&byte: &u8| match byte {
        b'"' | b'\\' | ..b' ' | 0x7f.. => format!("\\{byte:03o}"),
        _ => char::from(byte).to_string(),
    };
    format!("\"{}\"", bytes.iter().map(escape).collect::<String>())
}

/// `patch` and git refuse a link, and a path that is absolute or has `.` or `..` in it.
fn from_current_folder(path: &Path) -> Option<PathBuf> {
    let folder = Path::new(".").canonicalize().ok()?;
    let file = path.canonicalize().ok()?;
    Some(file.strip_prefix(folder).ok()?.to_owned())
}
