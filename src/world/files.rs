//! The drone's files. They live in the world, so a program never touches the disk.

use std::collections::BTreeMap;
use std::rc::Rc;

use crate::limits;
use crate::source::typography;
use crate::value::{Type, Value};
use crate::wording::{did_you_mean, shorten};
use crate::world::record::Record;
use crate::world::{Fault, Report};

#[derive(Clone, Default)]
pub struct Files {
    by_name: Rc<BTreeMap<Rc<str>, File>>,
    /// Names that are links on disk, and so may lead out of the folder.
    forbidden: Rc<Vec<String>>,
    bytes: usize,
    lines_read: u64,
}

#[derive(Clone, Default)]
struct File {
    content: Record<u8>,
    /// How many bytes the program has read.
    read: usize,
    written: bool,
}

impl Files {
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.by_name.keys().map(|name| &**name)
    }

    /// The names of those that the program wrote to.
    pub fn written(&self) -> impl Iterator<Item = &str> {
        self.by_name
            .iter()
            .filter(|(_, file)| file.written)
            .map(|(name, _)| &**name)
    }

    pub fn text(&self, name: &str) -> String {
        self.by_name
            .get(name)
            .map(|file| String::from_utf8_lossy(&file.content.items()).into_owned())
            .unwrap_or_default()
    }

    /// Sets a file's content before the run.
    pub fn put(&mut self, name: &str, text: &str) -> Result<(), Fault> {
        let replaced = Rc::make_mut(&mut self.by_name).remove(&*normal_name(name)?);
        self.bytes -= replaced.map_or(0, |file| file.content.len());
        self.append(name, text)?;
        Ok(())
    }

    pub fn forbid(&mut self, name: &str) {
        Rc::make_mut(&mut self.forbidden).push(name.to_owned());
    }

    pub(super) fn write_line(
        &mut self,
        name: &str,
        line: &str,
        log: &mut Report,
    ) -> Result<(), Fault> {
        let normal = normal_name(name)?;
        if self
            .forbidden
            .iter()
            .any(|link| std::path::Path::new(&normal).starts_with(link))
        {
            return Err(Fault::new(format!(
                "`{name}` is a link, which could leave the world's folder"
            )));
        }
        let ends_open = |file: &File| {
            file.content
                .items()
                .last()
                .is_some_and(|&last| last != b'\n')
        };
        let lead = if self.by_name.get(&*normal).is_some_and(ends_open) {
            "\n"
        } else {
            ""
        };
        self.append(name, &[lead, line].concat())?.written = true;
        log.action(format!(
            "write \"{}\" to {name}",
            shorten(line.trim_end_matches('\n'), 80)
        ));
        Ok(())
    }

    pub(super) fn read_line(
        &mut self,
        name: &str,
        ty: Type,
        log: &mut Report,
    ) -> Result<Value, Fault> {
        let name = &*normal_name(name)?;
        let Some(file) = self.by_name.get(name) else {
            return Err(Fault::new(format!(
                "the world has no file `{name}`{}",
                did_you_mean(name, self.names())
            )));
        };
        let content = file.content.items();
        let Some(bytes) = content[file.read..]
            .split_inclusive(|&byte| byte == b'\n')
            .next()
        else {
            return Err(Fault::new(format!("`{name}` has no more lines to read")));
        };
        let (length, line) = (bytes.len(), String::from_utf8_lossy(bytes).into_owned());
        drop(content);
        let line = typography::respaced(line.trim_end_matches(['\n', '\r']));
        let value = Value::parse(&line, ty).ok_or_else(|| {
            Fault::new(format!(
                "the next line of `{name}` is \"{}\", which is not {}",
                shorten(&line, 60),
                ty.in_words()
            ))
        })?;
        Rc::make_mut(&mut self.by_name)
            .entry(name.into())
            .or_default()
            .read += length;
        self.lines_read += 1;
        log.action(format!("read \"{}\" from {name}", shorten(&line, 80)));
        Ok(value)
    }

    /// Files only grow and are only read onwards, so two counts tell whether anything happened.
    pub(super) fn differ(&self, earlier: &Files) -> bool {
        (self.bytes, self.lines_read) != (earlier.bytes, earlier.lines_read)
    }

    pub(super) fn weight(&self) -> usize {
        100 * self.by_name.len()
    }

    fn append(&mut self, name: &str, text: &str) -> Result<&mut File, Fault> {
        let name = normal_name(name)?;
        if self.bytes + text.len() > limits::FILE_BYTES {
            return Err(Fault::new(format!(
                "the drone's storage is full: it holds {} MiB",
                limits::FILE_BYTES >> 20
            )));
        }
        if self.by_name.len() >= limits::THINGS && !self.by_name.contains_key(&*name) {
            return Err(Fault::new(format!(
                "the drone's storage is full: it holds {} files",
                limits::THINGS
            )));
        }
        self.bytes += text.len();
        let file = Rc::make_mut(&mut self.by_name)
            .entry(name.into())
            .or_default();
        file.content.append(text.as_bytes());
        Ok(file)
    }
}

/// One spelling for each file, and none that would lead out of a folder.
fn normal_name(name: &str) -> Result<String, Fault> {
    const LONGEST: usize = 200;
    let parts: Vec<_> = name
        .split(['/', '\\'])
        .filter(|part| !matches!(*part, "" | "."))
        .collect();
    let problem =
        if name.starts_with(['/', '\\']) || name.get(1..2) == Some(":") || parts.contains(&"..") {
            "it would leave the world's folder"
        } else if parts.is_empty() || name.len() > LONGEST || name.contains(char::is_control) {
            "a name has 1 to 200 bytes and no control characters"
        } else {
            return Ok(parts.join("/"));
        };
    Err(Fault::new(format!(
        "\"{}\" cannot name a file: {problem}",
        shorten(name, 60)
    )))
}
