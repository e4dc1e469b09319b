//! The line at the bottom on which the user types: a command, a search, a condition or the
//! program's input.

use crossterm::event::{Event, KeyEvent};
use tui_input::Input;
use tui_input::backend::crossterm::EventHandler;
use unicode_width::UnicodeWidthStr;

use super::config::Key;
use crate::commands::{self, Completer, ParseError};
use crate::debug::{Command, View};
use crate::paint::{Page, Scope};
use crate::wording::printable;

pub struct Prompt {
    pub purpose: Purpose,
    label: String,
    input: Input,
    /// How far back in the history it shows, with what was typed before going there.
    recalled: Option<(usize, String)>,
}

pub enum Purpose {
    Command,
    Answer(Completer, Box<ReadAnswer>),
    Search,
    /// A line for the program to read.
    Input,
}

/// Makes a command of what was typed.
pub type ReadAnswer = dyn Fn(&str) -> Result<Command, ParseError>;

/// A request for the one thing that a command still needs.
pub struct Question(Prompt);

impl Question {
    /// A question that must have an answer.
    pub fn new(
        label: impl Into<String>,
        completer: Completer,
        read: impl Fn(&str) -> Result<Command, ParseError> + 'static,
    ) -> Question {
        let read = move |text: &str| {
            if text.is_empty() {
                Err(ParseError::NoAnswer)
            } else {
                read(text)
            }
        };
        Question(Prompt::new(
            Purpose::Answer(completer, Box::new(read)),
            label,
            "",
        ))
    }

    /// A question that offers an expression to edit, or to clear.
    pub fn editing(
        label: impl Into<String>,
        present: &str,
        read: impl Fn(Option<String>) -> Command + 'static,
    ) -> Question {
        let read =
            move |text: &str| Ok(read(Some(text.to_owned()).filter(|text| !text.is_empty())));
        Question(Prompt::new(
            Purpose::Answer(Completer::Expression, Box::new(read)),
            label,
            present,
        ))
    }
}

impl From<Question> for Prompt {
    fn from(question: Question) -> Prompt {
        question.0
    }
}

impl Prompt {
    pub fn new(purpose: Purpose, label: impl Into<String>, text: &str) -> Prompt {
        Prompt {
            purpose,
            label: label.into(),
            input: Input::new(text.to_owned()),
            recalled: None,
        }
    }

    pub fn draw(&self, page: &mut Page<'_>) {
        let start = page.put(1, 0, &self.label, Scope::UiKey);
        let field = &mut page.part(start as u16, 0, u16::MAX, 1);
        let before: String = self
            .input
            .value()
            .chars()
            .take(self.input.cursor())
            .collect();
        let cursor = printable(&before).width() as i64;
        let scroll = (cursor + 2 - i64::from(field.width())).max(0);
        field.put(-scroll, 0, self.input.value(), Scope::Ui);
        field.highlight(cursor - scroll, 0, 1, Scope::UiSelection);
    }

    pub fn text(&self) -> &str {
        self.input.value()
    }

    /// Takes a key that types, deletes or moves the cursor.
    pub fn edit(&mut self, key: Key) {
        self.input
            .handle_event(&Event::Key(KeyEvent::new(key.code, key.modifiers)));
    }

    /// Completes the last word, and returns what else it could be.
    pub fn complete(&mut self, view: View<'_>) -> Vec<String> {
        let completion = match self.purpose {
            Purpose::Command => commands::complete_line(self.text(), view),
            Purpose::Answer(completer, _) => {
                commands::complete_argument(self.text(), completer, view)
            }
            Purpose::Search | Purpose::Input => return Vec::new(),
        };
        self.input = Input::new(completion.text);
        completion.choices
    }

    /// Puts `text` in at the cursor.
    pub fn insert(&mut self, text: &str) {
        let (value, cursor) = (self.input.value(), self.input.cursor());
        let (before, after) = value.split_at(
            value
                .char_indices()
                .nth(cursor)
                .map_or(value.len(), |(at, _)| at),
        );
        self.input =
            Input::new([before, text, after].concat()).with_cursor(cursor + text.chars().count());
    }

    pub fn take_text(&mut self) -> String {
        self.input.value_and_reset()
    }

    pub fn recall(&mut self, history: &[String], further_back: bool) {
        let (back, draft) = self
            .recalled
            .take()
            .unwrap_or_else(|| (0, self.input.value().to_owned()));
        let back = if further_back {
            (back + 1).min(history.len())
        } else {
            back.saturating_sub(1)
        };
        self.input = Input::new(history.get(history.len() - back).unwrap_or(&draft).clone());
        self.recalled = Some((back, draft));
    }
}
