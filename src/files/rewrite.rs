//! Changes pieces of a text file, and leaves every other byte as it was.

use std::fs;
use std::path::{Path, PathBuf};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::decode::unicode_form;
use super::save::save_through_links;
use super::{FileError, decode, enclosing_zip, html, read_text};
use crate::source::Fix;

/// A file's bytes before and after a change.
pub struct Rewrite {
    path: PathBuf,
    before: Vec<u8>,
    after: Vec<u8>,
}

#[derive(Debug, thiserror::Error)]
enum Refusal {
    #[error("it has changed since it was read")]
    Changed,
    #[error("it is inside a zip or a web page")]
    Enclosed,
    #[error("the change cannot be saved in this file's encoding")]
    Encoding,
}

/// A stretch of a file that is all in one encoding, with its line breaks as they are.
struct Stretch {
    start: usize,
    text: String,
    encoding: &'static Encoding,
}

/// Makes the change that [`Rewrite::plan`] works out.
pub fn rewrite(path: &Path, text: &str, fixes: &[Fix]) -> Result<Rewrite, FileError> {
    let rewrite = Rewrite::plan(path, text, fixes)?;
    replace(path, &rewrite.before, &rewrite.after)?;
    Ok(rewrite)
}

/// Whether the text that `path` names is only a part of a file.
pub fn is_enclosed(path: &Path) -> bool {
    enclosing_zip(path).is_some() || html::is_typed_answer(path)
}

impl Rewrite {
    /// Works out each of `fixes` in turn, and writes nothing. The first is for `text`, which the
    /// file must still hold.
    pub fn plan(path: &Path, text: &str, fixes: &[Fix]) -> Result<Rewrite, FileError> {
        if is_enclosed(path) {
            return Err(refuse(path, Refusal::Enclosed));
        }
        // This also keeps a pipe or a huge file from being read below.
        read_text(path)?;
        let before = fs::read(path).map_err(|error| FileError::new(path, error))?;
        if !decode(&before).is_ok_and(|decoded| decoded.text == text) {
            return Err(refuse(path, Refusal::Changed));
        }
        let after = fixes
            .iter()
            .try_fold(before.clone(), |bytes, fix| edited(&bytes, fix));
        let after = after.ok_or_else(|| refuse(path, Refusal::Encoding))?;
        Ok(Rewrite {
            path: path.to_owned(),
            before,
            after,
        })
    }

    pub fn before(&self) -> &[u8] {
        &self.before
    }

    pub fn after(&self) -> &[u8] {
        &self.after
    }

    pub fn undo(&self) -> Result<(), FileError> {
        replace(&self.path, &self.after, &self.before)
    }
}

fn replace(path: &Path, old: &[u8], new: &[u8]) -> Result<(), FileError> {
    let failed = |error| FileError::new(path, error);
    let length = path.metadata().map_err(failed)?.len();
    if length != old.len() as u64 || fs::read(path).map_err(failed)? != old {
        return Err(refuse(path, Refusal::Changed));
    }
    save_through_links(path, new)
}

fn refuse(path: &Path, why: Refusal) -> FileError {
    FileError::content(path, None, format!("not written, because {why}"))
}

/// `None` unless the result reads as exactly the fixed text.
fn edited(bytes: &[u8], fix: &Fix) -> Option<Vec<u8>> {
    let decoded = decode(bytes).ok()?;
    let stretches = stretches(bytes, decoded.guessed)?;
    let line_break = stretches
        .iter()
        .find_map(|it| Some(line_break_at(&it.text[it.text.find(['\r', '\n'])?..])));
    let mut places = Places {
        stretches: &stretches,
        within: 0,
        bytes: stretches.first()?.start,
        read: 0,
    };
    let (mut result, mut kept_from) = (Vec::new(), 0);
    for edit in &fix.edits {
        let (start, encoding) = places.find(edit.range.start().into())?;
        result.extend(bytes.get(kept_from..start)?);
        result.extend(encode(
            &edit.text.replace('\n', line_break.unwrap_or("\n")),
            encoding,
        ));
        kept_from = places.find(edit.range.end().into())?.0;
    }
    result.extend(bytes.get(kept_from..)?);
    (decode(&result).ok()?.text == fix.apply(&decoded.text)).then_some(result)
}

/// As [`decode`] does, it takes each line of a file that is not all UTF-8 by itself.
fn stretches(bytes: &[u8], code_page: Option<&'static Encoding>) -> Option<Vec<Stretch>> {
    let (encoding, mut start) = unicode_form(bytes).ok()?;
    let body = &bytes[start..];
    let is_line_end = |&byte: &u8| code_page.is_some() && byte == b'\n';
    let stretch = |piece: &[u8]| {
        let encoding = code_page
            .filter(|_| str::from_utf8(piece).is_err())
            .unwrap_or(encoding);
        let text = encoding.decode_without_bom_handling(piece).0.into_owned();
        start += piece.len();
        Stretch {
            start: start - piece.len(),
            text,
            encoding,
        }
    };
    Some(body.split_inclusive(is_line_end).map(stretch).collect())
}

/// Walks forwards through a file, to turn places in its text into places in its bytes.
struct Places<'a> {
    stretches: &'a [Stretch],
    /// How far it is in the first stretch's text, in the file's bytes, and in the decoded text.
    within: usize,
    bytes: usize,
    read: usize,
}

impl Places<'_> {
    fn find(&mut self, place: usize) -> Option<(usize, &'static Encoding)> {
        loop {
            let (stretch, later) = self.stretches.split_first()?;
            let rest = &stretch.text[self.within..];
            if let ("", Some(next)) = (rest, later.first()) {
                (self.stretches, self.within, self.bytes) = (later, 0, next.start);
                continue;
            }
            if self.read >= place {
                return Some((self.bytes, stretch.encoding));
            }
            let (piece, length) = match rest.chars().next()? {
                '\r' => (line_break_at(rest), 1),
                letter => (&rest[..letter.len_utf8()], letter.len_utf8()),
            };
            self.within += piece.len();
            self.bytes += encode(piece, stretch.encoding).len();
            self.read += length;
        }
    }
}

fn line_break_at(text: &str) -> &'static str {
    ["\r\r\n", "\r\n", "\r"]
        .into_iter()
        .find(|it| text.starts_with(it))
        .unwrap_or("\n")
}

fn encode(text: &str, encoding: &'static Encoding) -> Vec<u8> {
    match encoding {
        _ if encoding == UTF_16LE => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        _ if encoding == UTF_16BE => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        _ if encoding == UTF_8 => text.into(),
        _ => encoding.encode(text).0.into_owned(),
    }
}
