//! A key and what it does, for the bottom line of the screen.

use super::config::Keymap;
use crate::commands::Action;

pub struct Hint {
    key: HintKey,
    label: &'static str,
}

enum HintKey {
    Fixed(&'static str),
    Bound(Action),
}

impl Hint {
    /// A key that the settings cannot change.
    pub fn key(name: &'static str, label: &'static str) -> Hint {
        Hint {
            key: HintKey::Fixed(name),
            label,
        }
    }

    /// Whichever key runs `action`.
    pub fn bound(action: impl Into<Action>, label: &'static str) -> Hint {
        Hint {
            key: HintKey::Bound(action.into()),
            label,
        }
    }

    /// The key's name and the label. `None` if the action has no key.
    pub fn resolve(&self, keymap: &Keymap) -> Option<(String, &'static str)> {
        let name = match &self.key {
            HintKey::Fixed(name) => (*name).to_owned(),
            HintKey::Bound(action) => keymap.key_for(action)?.to_string(),
        };
        Some((name, self.label))
    }
}
