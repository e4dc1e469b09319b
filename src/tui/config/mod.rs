//! What the user has chosen: settings, keys and themes.

mod keys;
mod style;
mod theme;

use std::path::PathBuf;

use etcetera::BaseStrategy;

pub use self::keys::{Key, Keymap};
pub use self::style::BRIGHT;
pub use self::theme::{Scope, Theme};
use super::Options;
use crate::debug::commands::{self, COMMANDS};
use crate::source::toml::{Document, Item, Mistake, Parsed, Table};
use crate::source::{is_present, read_text};

const VERSION: i64 = 1;

pub struct Config {
    pub theme: Theme,
    pub keymap: Keymap,
    /// Steps a second.
    pub speed: Option<f64>,
    pub mouse: bool,
    pub ascii: bool,
}

impl Config {
    /// Mistakes in the settings file are returned beside it, and the rest of that file still applies.
    /// Only a theme that the command line names must be usable.
    pub fn load(options: &Options) -> Result<(Config, Vec<String>), String> {
        let mut config = Config {
            theme: Theme::standard(),
            keymap: Keymap::default(),
            speed: None,
            mouse: true,
            ascii: !locale_is_utf8(),
        };
        let mut warnings = Vec::new();
        if let Some(path) =
            folder().map(|folder| folder.join("settings.toml")).filter(|path| is_present(path))
        {
            let mistakes = read_text(&path).and_then(|decoded| {
                let document = Document::new(&path, &decoded.text);
                let mistakes = document.read(|table| Ok(config.apply(table)))?;
                Ok(mistakes.into_iter().map(|mistake| document.locate(mistake)).collect())
            });
            warnings.extend(mistakes.unwrap_or_else(|error| vec![error]).iter().map(ToString::to_string));
        }
        if let Some(name) = &options.theme {
            config.theme = Theme::load(name)?;
        }
        config.ascii |= options.ascii;
        config.mouse &= !options.no_mouse;
        Ok((config, warnings))
    }

    fn apply(&mut self, table: Table<'_>) -> Vec<Mistake> {
        let mut mistakes = Vec::new();
        for item in table.items() {
            let applied = match item.key {
                "version" => check_version(item),
                "theme" => item
                    .text()
                    .and_then(|name| Theme::load(name).map_err(|why| item.mistake(why)))
                    .map(|it| self.theme = it),
                "speed" => item.number(0.1..=1e6).map(|speed| self.speed = Some(speed)),
                "mouse" => item.boolean().map(|mouse| self.mouse = mouse),
                "ascii" => item.boolean().map(|ascii| self.ascii = ascii),
                "keys" => item
                    .table()
                    .map(|keys| mistakes.extend(keys.items().filter_map(|item| self.bind(item).err()))),
                _ => {
                    Err(item.unknown_key(["version", "theme", "speed", "mouse", "ascii", "keys"].into_iter()))
                }
            };
            mistakes.extend(applied.err());
        }
        mistakes
    }

    fn bind(&mut self, item: Item<'_>) -> Parsed<()> {
        let command = commands::find(item.key)
            .ok_or_else(|| item.unknown_key(COMMANDS.iter().map(|command| command.name)))?;
        let names = if item.text().is_ok() { vec![item] } else { item.list(usize::MAX)?.collect() };
        let key = |name: Item<'_>| name.text()?.parse().map_err(|why: String| name.mistake(why));
        self.keymap.rebind(command, names.into_iter().map(key).collect::<Parsed<_>>()?);
        Ok(())
    }
}

fn check_version(item: Item<'_>) -> Parsed<()> {
    item.int(VERSION..=VERSION)
        .map(drop)
        .map_err(|_| item.mistake(format!("this robostep reads only `version = {VERSION}`")))
}

fn folder() -> Option<PathBuf> {
    Some(etcetera::choose_base_strategy().ok()?.config_dir().join("robostep"))
}

pub fn locale_is_utf8() -> bool {
    let locale = ["LC_ALL", "LC_CTYPE", "LANG"]
        .into_iter()
        .filter_map(|name| std::env::var(name).ok())
        .find(|it| !it.is_empty());
    locale.map_or(cfg!(windows), |locale| locale.to_lowercase().replace('-', "").contains("utf8"))
}
