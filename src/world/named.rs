//! The other files that a world file names: a flight log, or its robots' programs.

use std::path::PathBuf;

use serde_json::{Map, Value as Json};

use crate::files::enclosing_zip;
use crate::files::toml::{Item, Parsed};

/// The file that `item` names, counted from the world file, which is the first of `files`.
/// It is added to those.
pub(super) fn named_file(item: Item<'_>, files: &mut Vec<PathBuf>) -> Parsed<PathBuf> {
    let name = item.text()?.replace('\\', "/");
    let path = files[0].with_file_name("").join(name);
    if enclosing_zip(&files[0]).is_some_and(|zip| !path.starts_with(zip)) {
        return Err(item.mistake("a world in a zip can name only files in that zip"));
    }
    files.push(path.clone());
    Ok(path)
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
