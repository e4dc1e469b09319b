//! The line at the bottom on which the user types: a command, a search, a condition or the program's input.

use crossterm::event::{Event, KeyCode, KeyEvent};
use tui_input::Input;
use tui_input::backend::crossterm::EventHandler;
use unicode_width::UnicodeWidthStr;

use super::DebugScreen;
use super::completion::complete;
use crate::debug::{Refusal, commands};
use crate::paint::{Page, Scope};
use crate::tui::app::Wish;
use crate::tui::config::{Config, Key};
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
    /// The rest of the command that starts so.
    Arguments(String),
    Search,
    Input,
}

impl Prompt {
    pub fn new(purpose: Purpose, label: &str, text: &str) -> Prompt {
        Prompt { purpose, label: label.to_owned(), input: Input::new(text.to_owned()), recalled: None }
    }

    pub fn draw(&self, page: &mut Page<'_>) {
        let start = page.put(1, 0, &self.label, Scope::UiKey);
        let field = &mut page.part(start as u16, 0, u16::MAX, 1);
        let before: String = self.input.value().chars().take(self.input.cursor()).collect();
        let cursor = printable(&before).width() as i64;
        let scroll = (cursor + 2 - i64::from(field.width())).max(0);
        field.put(-scroll, 0, self.input.value(), Scope::Ui);
        field.highlight(cursor - scroll, 0, 1, Scope::UiSelection);
    }

    pub fn is_empty(&self) -> bool {
        self.input.value().is_empty()
    }

    /// Puts `text` in at the cursor.
    pub fn insert(&mut self, text: &str) {
        let (value, cursor) = (self.input.value(), self.input.cursor());
        let (before, after) =
            value.split_at(value.char_indices().nth(cursor).map_or(value.len(), |(at, _)| at));
        self.input = Input::new([before, text, after].concat()).with_cursor(cursor + text.chars().count());
    }

    pub fn take_text(&mut self) -> String {
        self.input.value_and_reset()
    }

    fn recall(&mut self, history: &[String], further_back: bool) {
        let (back, draft) = self.recalled.take().unwrap_or_else(|| (0, self.input.value().to_owned()));
        let back = if further_back { (back + 1).min(history.len()) } else { back.saturating_sub(1) };
        self.input = Input::new(history.get(history.len() - back).unwrap_or(&draft).clone());
        self.recalled = Some((back, draft));
    }
}

impl DebugScreen {
    pub(super) fn on_prompt_key(&mut self, key: Key, config: &mut Config) -> Option<Wish> {
        let mut prompt = self.prompt.take()?;
        match (key.plain(), &prompt.purpose) {
            _ if key.is_ctrl('c') => return None,
            (Some(KeyCode::Esc), _) => return None,
            (Some(KeyCode::Backspace), Purpose::Command | Purpose::Search)
                if prompt.input.value().is_empty() =>
            {
                return None;
            }
            // A line feed arrives as Ctrl-J.
            (code, _) if code == Some(KeyCode::Enter) || key.is_ctrl('j') => {
                return self.submit(prompt, config);
            }
            (Some(code @ (KeyCode::Up | KeyCode::Down)), Purpose::Command) => {
                prompt.recall(&self.history, code == KeyCode::Up)
            }
            (Some(KeyCode::Tab), Purpose::Command | Purpose::Arguments(_)) => {
                let lead = if let Purpose::Arguments(command) = &prompt.purpose {
                    format!("{command} ")
                } else {
                    String::new()
                };
                let (line, choices) = complete(&format!("{lead}{}", prompt.input.value()), self.debugger());
                prompt.input = Input::new(line.strip_prefix(&lead).unwrap_or(&line).to_owned());
                self.inform(choices.join("  "));
            }
            _ => drop(prompt.input.handle_event(&Event::Key(KeyEvent::new(key.code, key.modifiers)))),
        }
        self.prompt = Some(prompt);
        None
    }

    /// What is refused is asked for again.
    fn submit(&mut self, mut prompt: Prompt, config: &mut Config) -> Option<Wish> {
        let text = prompt.input.value().to_owned();
        let is_done = match &prompt.purpose {
            Purpose::Command if text.trim().is_empty() => true,
            Purpose::Command => {
                self.history.retain(|earlier| *earlier != text);
                self.history.push(text.clone());
                return match commands::parse(&text) {
                    Ok((command, arguments)) => self.run(command, arguments, config),
                    Err(Refusal(message)) => {
                        self.complain(message);
                        None
                    }
                };
            }
            Purpose::Arguments(command) if text.trim().is_empty() => {
                self.run_line(command.trim_end_matches(" if"))
            }
            Purpose::Arguments(command) => self.run_line(&format!("{command} {text}")),
            Purpose::Search => {
                self.search(Some(text.as_str()).filter(|text| !text.is_empty()));
                true
            }
            Purpose::Input => {
                prompt.input.reset();
                self.give_input(&text)
            }
        };
        if !is_done {
            self.prompt = Some(prompt);
        }
        None
    }
}
