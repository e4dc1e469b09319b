//! What the user has chosen: settings, keys and themes.

mod keymap;
mod keys;

use std::time::Duration;

pub use self::keymap::{KeyBinding, Keymap};
use self::keys::BadKey;
pub use self::keys::Key;
use super::Options;
use super::deadman::DEFAULT_KEEP_ALIVE;
use crate::capabilities::{Capabilities, Charset};
use crate::commands;
use crate::files::toml::{Document, Item, Mistake, Parsed, Table};
use crate::files::{config_folder, is_present, read_text};
use crate::paint::{Theme, ThemeError};

const VERSION: i64 = 1;

pub struct Config {
    pub theme: Theme,
    pub keymap: Keymap,
    /// Steps a second.
    pub speed: Option<f64>,
    pub mouse: bool,
    pub charset: Charset,
    pub keep_alive: Duration,
}

impl Config {
    /// Mistakes in the settings file are returned beside it, and the rest of that file still
    /// applies.
    /// Only a theme that the command line names must be usable.
    pub fn load(options: &Options) -> Result<(Config, Vec<String>), ThemeError> {
        let terminal = Capabilities::detect();
        let mut config = Config {
            theme: Theme::standard(),
            keymap: Keymap::default(),
            speed: None,
            mouse: terminal.has_mouse,
            charset: terminal.charset,
            keep_alive: DEFAULT_KEEP_ALIVE,
        };
        let mut warnings = options.warnings.clone();
        if let Some(path) = config_folder()
            .map(|folder| folder.join("settings.toml"))
            .filter(|path| is_present(path))
        {
            let mistakes = read_text(&path).and_then(|decoded| {
                let document = Document::new(&path, &decoded.text);
                let mistakes = document.read(|table| Ok(config.apply(table)))?;
                Ok(mistakes
                    .into_iter()
                    .map(|mistake| document.locate(mistake))
                    .collect())
            });
            warnings.extend(
                mistakes
                    .unwrap_or_else(|error| vec![error])
                    .iter()
                    .map(ToString::to_string),
            );
        }
        if let Some(name) = &options.theme {
            config.theme = Theme::load(name)?;
        }
        if options.ascii {
            config.charset = Charset::Ascii;
        }
        config.keep_alive = options.keep_alive.unwrap_or(config.keep_alive);
        config.mouse &= terminal.has_mouse && !options.no_mouse;
        Ok((config, warnings))
    }

    fn apply(&mut self, table: Table<'_>) -> Vec<Mistake> {
        let mut mistakes = Vec::new();
        for item in table.items() {
            let applied = match item.key {
                "version" => item.version(VERSION),
                "theme" => item
                    .text()
                    .and_then(|name| Theme::load(name).map_err(|why| item.mistake(why)))
                    .map(|it| self.theme = it),
                "speed" => item.number(0.1..=1e6).map(|speed| self.speed = Some(speed)),
                "mouse" => item.boolean().map(|mouse| self.mouse = mouse),
                "ascii" => item.boolean().map(|ascii| self.set_ascii(ascii)),
                "keep_alive" => item
                    .number(0.1..=86_400.0)
                    .map(|seconds| self.keep_alive = Duration::from_secs_f64(seconds)),
                "keys" => item.table().map(|keys| {
                    mistakes.extend(keys.items().filter_map(|item| self.bind(item).err()))
                }),
                _ => Err(item.unknown_key(
                    [
                        "version",
                        "theme",
                        "speed",
                        "mouse",
                        "ascii",
                        "keep_alive",
                        "keys",
                    ]
                    .into_iter(),
                )),
            };
            mistakes.extend(applied.err());
        }
        mistakes
    }

    /// `ascii = false` overrules the locale, but gives the console's font no more characters.
    fn set_ascii(&mut self, is_ascii: bool) {
        if is_ascii {
            self.charset = Charset::Ascii;
        } else if self.charset == Charset::Ascii {
            self.charset = Charset::Unicode;
        }
    }

    fn bind(&mut self, item: Item<'_>) -> Parsed<()> {
        let spec = commands::find(item.key)
            .ok_or_else(|| item.unknown_key(commands::all().map(|spec| spec.name)))?;
        let names = if item.text().is_ok() {
            vec![item]
        } else {
            item.list(usize::MAX)?.collect()
        };
        let key = |name: Item<'_>| {
            name.text()?
                .parse()
                .map_err(|why: BadKey| name.mistake(why))
        };
        self.keymap
            .bind(spec, names.into_iter().map(key).collect::<Parsed<_>>()?);
        Ok(())
    }
}
