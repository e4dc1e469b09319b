//! The other files that a world file names: a flight log, or its robots' programs.

use std::path::PathBuf;

use serde_json::{Map, Value as Json};

use crate::files::toml::{Item, Parsed};
use crate::files::{Shelf, enclosing_zip};

/// The files that a world is made of, as they are found.
pub struct Named<'a> {
    pub(super) shelf: &'a Shelf,
    /// The world file comes first.
    pub(super) paths: Vec<PathBuf>,
}

impl Named<'_> {
    /// The file that `item` names, counted from the world file.
    pub(super) fn add(&mut self, item: Item<'_>) -> Parsed<PathBuf> {
        let name = item.text()?.replace('\\', "/");
        let path = self.paths[0].with_file_name("").join(name);
        if enclosing_zip(&self.paths[0]).is_some_and(|zip| !path.starts_with(zip)) {
            return Err(item.mistake("a world in a zip can name only files in that zip"));
        }
        self.paths.push(path.clone());
        Ok(path)
    }
}

/// Those names among a world file's keys, in the order in which they are read.
pub(super) fn names_in(keys: &mut Map<String, Json>) -> Vec<&mut Json> {
    let (mut first, mut robots) = (Vec::new(), Vec::new());
    for (key, value) in keys {
        match (key.as_str(), value) {
            ("flight" | "master", name @ Json::String(_)) => first.push(name),
            ("robots", Json::Array(list)) => {
                robots.extend(list.iter_mut().filter_map(|it| it.get_mut("program")))
            }
            _ => {}
        }
    }
    first.extend(robots);
    first
}
