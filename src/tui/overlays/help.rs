//! The help: one page of first keys, and a search of every command.

use crossterm::event::{KeyCode, MouseEvent};

use super::{Overlay, Response, frame, is_press};
use crate::commands::{self, Spec};
use crate::paint::{Page, Scope, phrase, phrase_width};
use crate::tui::config::{Key, Keymap};
use crate::tui::selection::Selection;

/// The commands of the first page.
const FIRST: [&str; 12] = [
    "step",
    "reverse-step",
    "next",
    "continue",
    "play",
    "toggle-break",
    "ask-why",
    "part",
    "restart",
    "edit",
    "next-panel",
    "quit",
];

/// The keys that belong to a panel, and so are not commands.
const PANEL_KEYS: [(&str, &str); 8] = [
    (
        "↑↓←→",
        "Move in a panel (also k j h l, pageup, pagedown, home, end)",
    ),
    (
        "enter",
        "Set a variable, select a call, hold a sensor, go to an event",
    ),
    (
        "delete",
        "Remove a breakpoint or a display; let a sensor go",
    ),
    ("i o 0", "In the world: zoom in, zoom out, fit and follow"),
    ("esc", "Pause; leave a panel; go back to the list"),
    ("ctrl-c", "Pause, or quit when paused"),
    ("ctrl-z", "Suspend"),
    ("ctrl-l", "Draw the screen again"),
];

/// The rows above the list.
const HEADER_ROWS: u16 = 2;

pub struct Help {
    entries: Vec<Entry>,
    filter: String,
    /// Whether an empty filter shows everything, and not only the first page.
    shows_all: bool,
    /// `None` until the user types or moves, so that Enter cannot run something by surprise.
    selection: Option<Selection>,
}

struct Entry {
    keys: String,
    summary: &'static str,
    spec: Option<&'static Spec>,
}

impl Help {
    pub fn new(keymap: &Keymap) -> Help {
        let commands = commands::all().map(|spec| {
            let keys: Vec<_> = keymap.keys(spec).map(|key| key.to_string()).collect();
            Entry {
                keys: keys.join(" "),
                summary: spec.summary,
                spec: Some(spec),
            }
        });
        let others = PANEL_KEYS.map(|(keys, summary)| Entry {
            keys: keys.to_owned(),
            summary,
            spec: None,
        });
        Help {
            entries: commands.chain(others).collect(),
            filter: String::new(),
            shows_all: false,
            selection: None,
        }
    }

    fn shown(&self) -> Vec<&Entry> {
        let filter = self.filter.trim();
        let rank = |entry: &Entry| match filter {
            "" if self.shows_all => Some(0),
            "" => FIRST.iter().position(|&name| name == entry.name()),
            _ => entry.rank(filter),
        };
        let mut ranked: Vec<_> = self
            .entries
            .iter()
            .filter_map(|entry| Some((rank(entry)?, entry)))
            .collect();
        ranked.sort_by_key(|&(rank, _)| rank);
        ranked.into_iter().map(|(_, entry)| entry).collect()
    }

    fn run_selected(&self) -> Response {
        let shown = self.shown();
        let selected = self
            .selection
            .and_then(|selection| selection.selected(shown.len()));
        let Some(spec) = selected.and_then(|index| shown[index].spec) else {
            return Response::Close;
        };
        spec.parse("")
            .map_or(Response::Type(spec), Response::Perform)
    }

    fn restart_list(&mut self) {
        self.selection = (!self.filter.is_empty() || self.shows_all).then(Selection::default);
    }
}

impl Overlay for Help {
    fn draw(&mut self, page: &mut Page<'_>) {
        let close = if self.filter.is_empty() { "q" } else { "esc" };
        let hints = [
            ("↑↓", "choose"),
            ("enter", "run"),
            (
                "tab",
                if self.shows_all {
                    "first keys"
                } else {
                    "all keys"
                },
            ),
            (close, "close"),
        ];
        let page = &mut frame(page, "Help", &hints);
        let end = page.put_phrase(
            2,
            0,
            &phrase([
                ("Type to search: ", Scope::UiKey),
                (&self.filter, Scope::Ui),
            ]),
        );
        page.highlight(end, 0, 1, Scope::UiSelection);

        let list = &mut page.part(0, HEADER_ROWS, u16::MAX, u16::MAX);
        let count = self.shown().len();
        let visible = match &mut self.selection {
            Some(selection) => selection.visible(count, list.height().into(), 1),
            None => 0..count,
        };
        let selected = self
            .selection
            .and_then(|selection| selection.selected(count));
        let shown = self.shown();
        if shown.is_empty() {
            list.put(2, 0, "no key or command matches that", Scope::UiFaint);
        }
        for (y, index) in (0..).zip(visible) {
            let entry = shown[index];
            let mut row = phrase([
                (&format!("{:11} ", entry.keys), Scope::UiKey),
                (&format!("{:41}", entry.summary), Scope::Ui),
            ]);
            let room = i64::from(list.width()) - phrase_width(&row) - 4;
            let usage = entry
                .spec
                .into_iter()
                .flat_map(|spec| [spec.usage(), spec.name.to_owned()])
                .find(|it| it.len() as i64 <= room);
            row.extend(usage.map(|usage| (format!(" :{usage}"), Scope::UiFaint)));
            list.put_phrase(2, y, &row);
            if selected == Some(index) {
                list.put_char(0, y, '›', Scope::Ui);
                list.highlight(0, y, list.width().into(), Scope::UiSelection);
            }
        }
    }

    fn on_key(&mut self, key: Key) -> Response {
        let count = self.shown().len();
        match key.plain() {
            Some(KeyCode::Enter) => return self.run_selected(),
            // The key that closes every page is also how "quit" begins.
            Some(KeyCode::Char('q')) if self.filter.is_empty() => {
                self.filter.push('q');
                return Response::CloseUnless('u');
            }
            Some(KeyCode::Char('?' | ':' | '/')) if self.filter.is_empty() => {
                return Response::Close;
            }
            Some(KeyCode::Char(' ')) if self.filter.is_empty() && self.shows_all => {
                self.selection
                    .get_or_insert_default()
                    .on_key(KeyCode::PageDown, count);
            }
            Some(KeyCode::Char(' ')) if self.filter.is_empty() => {
                self.shows_all = true;
                self.restart_list();
            }
            Some(KeyCode::Tab) => {
                self.shows_all = !self.shows_all;
                self.filter.clear();
                self.restart_list();
            }
            Some(KeyCode::Char(letter)) => {
                self.filter.push(letter);
                self.restart_list();
            }
            Some(KeyCode::Backspace) => {
                self.filter.pop();
                self.restart_list();
            }
            Some(KeyCode::Up | KeyCode::Down) if self.selection.is_none() => {
                self.selection = Some(Selection::default())
            }
            Some(code) if self.selection.get_or_insert_default().on_key(code, count) => {}
            _ => return Response::Close,
        }
        Response::Stay
    }

    fn on_mouse(&mut self, mouse: MouseEvent) -> Response {
        if is_press(mouse) {
            return Response::Close;
        }
        let count = self.shown().len();
        if let Some(selection) = &mut self.selection {
            selection.on_mouse(mouse.kind, 0, count);
        }
        Response::Stay
    }
}

impl Entry {
    fn name(&self) -> &str {
        self.spec.map_or("", |spec| spec.name)
    }

    /// How well it matches, from 0 for the best. Every word must be found.
    fn rank(&self, filter: &str) -> Option<usize> {
        let (lower, text) = (
            filter.to_lowercase(),
            format!("{} {}", self.name(), self.summary).to_lowercase(),
        );
        let tests = [
            self.keys.split(' ').any(|key| key == filter) || self.name() == lower,
            self.name().starts_with(&lower),
            self.name().contains(&lower),
            lower.split_whitespace().all(|word| text.contains(word)),
        ];
        tests.iter().position(|&passes| passes)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_page_names_commands_that_have_keys() {
        let help = Help::new(&Keymap::default());
        assert_eq!(
            help.shown()
                .iter()
                .filter(|entry| !entry.keys.is_empty())
                .count(),
            FIRST.len()
        );
    }
}
