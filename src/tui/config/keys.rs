//! Keys and their names.

use std::fmt;
use std::str::FromStr;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Key {
    pub code: KeyCode,
    pub modifiers: KeyModifiers,
}

const MODIFIERS: [(&str, KeyModifiers); 3] = [
    ("ctrl-", KeyModifiers::CONTROL),
    ("alt-", KeyModifiers::ALT),
    ("shift-", KeyModifiers::SHIFT),
];

const NAMED: [(&str, KeyCode); 15] = [
    ("space", KeyCode::Char(' ')),
    ("tab", KeyCode::Tab),
    ("enter", KeyCode::Enter),
    ("esc", KeyCode::Esc),
    ("backspace", KeyCode::Backspace),
    ("delete", KeyCode::Delete),
    ("insert", KeyCode::Insert),
    ("home", KeyCode::Home),
    ("end", KeyCode::End),
    ("pageup", KeyCode::PageUp),
    ("pagedown", KeyCode::PageDown),
    ("up", KeyCode::Up),
    ("down", KeyCode::Down),
    ("left", KeyCode::Left),
    ("right", KeyCode::Right),
];

impl Key {
    /// Makes one form of each key, however the terminal reports it.
    pub fn new(code: KeyCode, modifiers: KeyModifiers) -> Key {
        // Windows reports AltGr as Ctrl and Alt together, with the character that it makes: never a
        // plain letter.
        const ALT_GR: KeyModifiers = KeyModifiers::CONTROL.union(KeyModifiers::ALT);
        match code {
            KeyCode::BackTab => Key {
                code: KeyCode::Tab,
                modifiers: KeyModifiers::SHIFT,
            },
            KeyCode::Char(made) if modifiers.contains(ALT_GR) && !made.is_ascii_alphanumeric() => {
                Key {
                    code,
                    modifiers: KeyModifiers::NONE,
                }
            }
            KeyCode::Char(_) => Key {
                code,
                modifiers: modifiers - KeyModifiers::SHIFT,
            },
            _ => Key { code, modifiers },
        }
    }

    pub fn is_ctrl(self, letter: char) -> bool {
        self == Key::new(KeyCode::Char(letter), KeyModifiers::CONTROL)
    }

    /// What to tell someone who presses a letter that no key of ours can be, as on a Cyrillic or
    /// Greek layout.
    pub fn layout_hint(self) -> Option<String> {
        match self.plain()? {
            KeyCode::Char(letter) if !letter.is_ascii() => Some(format!(
                "`{letter}` is not a key here; is your keyboard set to a Latin layout?"
            )),
            _ => None,
        }
    }

    /// The key's code, unless Ctrl or Alt is held.
    pub fn plain(self) -> Option<KeyCode> {
        (self.modifiers - KeyModifiers::SHIFT)
            .is_empty()
            .then_some(self.code)
    }
}

impl From<KeyEvent> for Key {
    fn from(event: KeyEvent) -> Key {
        Key::new(event.code, event.modifiers)
    }
}

#[derive(Debug, thiserror::Error)]
#[error("`{0}` is not a key; write one like \"g\", \"ctrl-g\", \"F6\" or \"space\"")]
pub struct BadKey(String);

impl FromStr for Key {
    type Err = BadKey;

    fn from_str(name: &str) -> Result<Key, BadKey> {
        let (mut rest, mut modifiers) = (name, KeyModifiers::NONE);
        let starts_with = |rest: &str, prefix: &str| {
            rest.get(..prefix.len())
                .is_some_and(|start| start.eq_ignore_ascii_case(prefix))
        };
        while let Some((prefix, modifier)) = MODIFIERS
            .into_iter()
            .find(|(prefix, _)| starts_with(rest, prefix))
        {
            rest = &rest[prefix.len()..];
            modifiers |= modifier;
        }
        let letter = rest.parse::<char>().ok().map(|it| {
            if modifiers.contains(KeyModifiers::SHIFT) {
                it.to_ascii_uppercase()
            } else {
                it
            }
        });
        let named = || {
            NAMED
                .into_iter()
                .find(|(name, _)| name.eq_ignore_ascii_case(rest))
                .map(|(_, code)| code)
        };
        let function = || {
            rest.strip_prefix(['F', 'f'])?
                .parse()
                .ok()
                .filter(|number| (1..=24).contains(number))
                .map(KeyCode::F)
        };
        let code = letter.map(KeyCode::Char).or_else(named).or_else(function);
        code.map(|code| Key::new(code, modifiers))
            .ok_or_else(|| BadKey(name.to_owned()))
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (prefix, _) in MODIFIERS
            .into_iter()
            .filter(|(_, modifier)| self.modifiers.contains(*modifier))
        {
            f.write_str(prefix)?;
        }
        match NAMED.into_iter().find(|(_, code)| *code == self.code) {
            Some((name, _)) => f.write_str(name),
            None => self.code.fmt(f),
        }
    }
}
