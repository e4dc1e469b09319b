//! Text that covers the screen until a key is pressed: the help, or a command's long answer.

use crossterm::event::{KeyCode, MouseEventKind};

use super::config::{Key, Keymap};
use super::selection::Selection;
use crate::commands::GROUPS;
use crate::paint::{Page, Phrase, Scope, phrase};

/// The keys that belong to a panel, and so are not commands.
#[rustfmt::skip]
const PANEL_KEYS: &[(&str, &str)] = &[
    ("↑↓←→", "Move the cursor, or scroll (also k j h l, pageup, pagedown, home, end)"),
    ("enter", "Set a variable, select a call, hold a sensor, edit a condition, go to an event"),
    ("delete", "Remove a breakpoint or a display; let a sensor go"),
    ("i o 0", "In the world: zoom in, zoom out, fit and follow"),
    ("esc", "Pause; leave a panel; go back to the list"),
    ("ctrl-c", "Pause, or quit when paused"),
    ("ctrl-z", "Suspend"),
    ("ctrl-l", "Draw the screen again"),
];

pub struct Popup {
    title: String,
    lines: Vec<Phrase>,
    /// The selected line is the first that is shown.
    scroll: Selection,
    /// How many first lines there can be.
    positions: usize,
}

impl Popup {
    pub fn text(title: &str, lines: &[String]) -> Popup {
        Popup::new(
            title,
            lines
                .iter()
                .map(|line| phrase([(line, Scope::Ui)]))
                .collect(),
        )
    }

    pub fn help(keymap: &Keymap) -> Popup {
        let mut lines = Vec::new();
        for group in GROUPS {
            lines.push(phrase([(group.title, Scope::UiTitle)]));
            for spec in group.commands {
                let keys: Vec<_> = keymap.keys(spec).map(|key| key.to_string()).collect();
                lines.push(phrase([
                    (&format!(" {:11} ", keys.join(" ")), Scope::UiKey),
                    (&format!("{:41} ", spec.summary), Scope::Ui),
                    (&format!(":{}", spec.usage()), Scope::UiFaint),
                ]));
            }
            lines.push(Vec::new());
        }
        lines.push(phrase([("In a panel", Scope::UiTitle)]));
        for (keys, what) in PANEL_KEYS {
            lines.push(phrase([
                (&format!(" {keys:11} "), Scope::UiKey),
                (what, Scope::Ui),
            ]));
        }
        Popup::new("Help", lines)
    }

    fn new(title: &str, lines: Vec<Phrase>) -> Popup {
        Popup {
            title: title.to_owned(),
            lines,
            scroll: Selection::default(),
            positions: 1,
        }
    }

    /// False if the key closes it.
    pub fn on_key(&mut self, key: Key) -> bool {
        match key.plain() {
            Some(KeyCode::Char(' ')) => self.scroll.on_key(KeyCode::PageDown, self.positions),
            Some(code) => self.scroll.on_key(code, self.positions),
            None => false,
        }
    }

    /// False if the mouse closes it.
    pub fn on_mouse(&mut self, kind: MouseEventKind) -> bool {
        let is_click = matches!(kind, MouseEventKind::Down(_));
        if !is_click {
            self.scroll.on_mouse(kind, 0, self.positions);
        }
        !is_click
    }

    pub fn draw(&mut self, page: &mut Page<'_>) {
        page.clear();
        page.fill_row(0, '─', Scope::UiRule);
        page.put(1, 0, &format!(" {} ", self.title), Scope::UiFocus);
        let height = usize::from(page.height().saturating_sub(2));
        self.positions = self.lines.len().saturating_sub(height) + 1;
        self.scroll.visible(self.lines.len(), height, 0);
        let first = self.scroll.index.min(self.positions - 1);
        for (y, line) in (1..).zip(self.lines[first..].iter().take(height)) {
            page.put_phrase(1, y, line);
        }
        if self.positions > 1 {
            page.put_right(
                0,
                &phrase([(
                    &format!(" {} of {} ", first + height, self.lines.len()),
                    Scope::UiFaint,
                )]),
            );
        }
        let hints =
            [("↑↓ space", "scroll"), ("q", "close")].map(|(key, label)| (key.to_owned(), label));
        page.part(0, page.height().saturating_sub(1), u16::MAX, 1)
            .hints(&hints[usize::from(self.positions == 1)..]);
    }
}
