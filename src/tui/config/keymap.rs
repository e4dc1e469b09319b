//! Which command each key runs.

use super::keys::Key;
use crate::commands::{self, Action, Spec};

pub struct Keymap(Vec<KeyBinding>);

pub struct KeyBinding {
    key: Key,
    pub spec: &'static Spec,
    /// `None` if the command needs arguments, which the user must type.
    pub action: Option<Action>,
}

impl Default for Keymap {
    fn default() -> Keymap {
        let mut keymap = Keymap(Vec::new());
        for spec in commands::all() {
            keymap.bind(
                spec,
                spec.keys
                    .iter()
                    .filter_map(|name| name.parse().ok())
                    .collect(),
            );
        }
        keymap
    }
}

impl Keymap {
    pub fn get(&self, key: Key) -> Option<&KeyBinding> {
        self.0.iter().find(|binding| binding.key == key)
    }

    pub fn keys(&self, spec: &Spec) -> impl Iterator<Item = Key> {
        self.0
            .iter()
            .filter(|binding| binding.spec.name == spec.name)
            .map(|binding| binding.key)
    }

    pub fn key_for(&self, action: &Action) -> Option<Key> {
        self.0
            .iter()
            .find(|binding| binding.action.as_ref() == Some(action))
            .map(|binding| binding.key)
    }

    /// Gives a command these keys instead of its own, taking them from any other.
    pub fn bind(&mut self, spec: &'static Spec, keys: Vec<Key>) {
        self.0
            .retain(|binding| binding.spec.name != spec.name && !keys.contains(&binding.key));
        let action = spec.parse("").ok();
        self.0.extend(keys.into_iter().map(|key| KeyBinding {
            key,
            spec,
            action: action.clone(),
        }));
    }
}

#[cfg(test)]
mod tests {
    use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

    use super::*;

    #[test]
    fn every_default_key_parses_back_and_belongs_to_one_command() {
        let keymap = Keymap::default();
        for spec in commands::all() {
            for name in spec.keys {
                let key: Key = name.parse().unwrap();
                assert_eq!(key.to_string(), *name);
                assert_eq!(keymap.get(key).unwrap().spec.name, spec.name);
            }
        }
    }

    #[test]
    fn a_letter_with_ctrl_and_alt_is_not_that_letter() {
        let typed = KeyEvent::new(
            KeyCode::Char('c'),
            KeyModifiers::CONTROL | KeyModifiers::ALT,
        );
        assert!(Keymap::default().get(typed.into()).is_none());
    }

    #[test]
    fn a_character_typed_with_altgr_is_that_character() {
        let typed = KeyEvent::new(
            KeyCode::Char(']'),
            KeyModifiers::CONTROL | KeyModifiers::ALT,
        );
        assert_eq!(
            Keymap::default().get(typed.into()).unwrap().spec.name,
            "scrub-on"
        );
        assert_eq!(Key::from(typed).plain(), Some(KeyCode::Char(']')));
    }
}
