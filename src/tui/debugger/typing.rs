//! Text that is typed at the prompt, or pasted. A paste is never run, as keys or as a command.

use crossterm::event::KeyCode;

use super::DebugScreen;
use crate::debug::{Command, State, Status};
use crate::robot::Input;
use crate::tui::config::{Config, Key};
use crate::tui::prompt::{Prompt, Purpose};
use crate::tui::screen::AppCommand;
use crate::wording::count;
use crate::{commands, limits};

impl DebugScreen {
    pub(super) fn type_command(&mut self, start: &str) {
        self.prompt = Some(Prompt::new(Purpose::Command, ":", start));
    }

    /// Opens the prompt, if the program is waiting for input.
    pub(super) fn ask_for_input(&mut self) {
        if let State::NeedsInput(wanted) = self.view().state() {
            let name = if wanted.name.is_empty() {
                "input"
            } else {
                &wanted.name
            };
            let ty = self.view().program().language.type_name(wanted.ty);
            self.prompt = Some(Prompt::new(Purpose::Input, format!("{name} ({ty}): "), ""));
        }
    }

    /// The prompt closes unless this puts it back.
    pub(super) fn on_prompt_key(
        &mut self,
        mut prompt: Prompt,
        key: Key,
        config: &mut Config,
    ) -> Option<AppCommand> {
        match (key.plain(), &prompt.purpose) {
            _ if key.is_ctrl('c') => return None,
            (Some(KeyCode::Esc), _) => return None,
            (Some(KeyCode::Backspace), Purpose::Command | Purpose::Search)
                if prompt.text().is_empty() =>
            {
                return None;
            }
            // A line feed arrives as Ctrl-J.
            (code, _) if code == Some(KeyCode::Enter) || key.is_ctrl('j') => {
                return self.submit(prompt, config);
            }
            (Some(code @ (KeyCode::Up | KeyCode::Down)), Purpose::Command) => {
                prompt.recall(&self.history, code == KeyCode::Up);
            }
            (Some(KeyCode::Tab), Purpose::Command | Purpose::Answer(..)) => {
                match &prompt.complete(self.view())[..] {
                    [] => self.message = None,
                    choices => self.inform(choices.join("  ")),
                }
            }
            _ => prompt.edit(key),
        }
        self.prompt = Some(prompt);
        None
    }

    /// An answer or a line of input that is refused is asked for again.
    fn submit(&mut self, mut prompt: Prompt, config: &mut Config) -> Option<AppCommand> {
        let text = prompt.text().to_owned();
        let is_done = match &prompt.purpose {
            Purpose::Command => return self.submit_command(text, config),
            Purpose::Answer(_, read) => match read(text.trim()) {
                Ok(command) => self.execute(command),
                Err(error) => {
                    self.complain(error);
                    false
                }
            },
            Purpose::Search => {
                self.search(Some(text).filter(|text| !text.is_empty()));
                true
            }
            Purpose::Input => {
                let is_taken = self.execute(Command::Input(prompt.take_text()));
                if is_taken {
                    self.carry_on();
                }
                is_taken
            }
        };
        if !is_done {
            self.prompt = Some(prompt);
        }
        None
    }

    fn submit_command(&mut self, line: String, config: &mut Config) -> Option<AppCommand> {
        if line.trim().is_empty() {
            return None;
        }
        let parsed = commands::parse(&line);
        self.history.retain(|earlier| *earlier != line);
        self.history.push(line);
        match parsed {
            Ok((_, action)) => self.perform(action, config),
            Err(error) => {
                self.complain(error);
                None
            }
        }
    }

    pub fn on_paste(&mut self, text: &str) {
        self.overlay = None;
        self.note_input(Input::Key { is_repeat: false });
        if text.len() > limits::PASTE_BYTES {
            return self.complain(format!(
                "the paste is ignored: it is over {} KiB",
                limits::PASTE_BYTES >> 10
            ));
        }
        // Most terminals send a line break as CR.
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let lines: Vec<_> = text.lines().collect();
        let may_read = self.view().program().reads_input()
            && !matches!(self.view().status(), Status::Finished | Status::Fault);
        match self.prompt.take() {
            Some(prompt) if matches!(prompt.purpose, Purpose::Input) && text.contains('\n') => {
                self.paste_answers(prompt, &lines);
            }
            Some(mut prompt) => {
                prompt.insert(&lines.join(" "));
                self.prompt = Some(prompt);
            }
            None if may_read => {
                self.queue_input(&lines);
            }
            None => self.complain(
                "the paste is ignored, since nothing here reads it; press `:` to paste a command",
            ),
        }
    }

    /// The first line completes what was typed, and the others wait for later reads.
    fn paste_answers(&mut self, mut prompt: Prompt, lines: &[&str]) {
        let Some((first, rest)) = lines.split_first() else {
            return;
        };
        prompt.insert(first);
        let first = prompt.take_text();
        if self.queue_input(&[&[first.as_str()], rest].concat()) {
            self.carry_on();
        } else {
            self.prompt = Some(prompt);
        }
    }

    /// False if not even the first line is taken.
    fn queue_input(&mut self, lines: &[&str]) -> bool {
        let Some((first, rest)) = lines.split_first() else {
            return false;
        };
        if !self.execute(Command::Input((*first).to_owned())) {
            return false;
        }
        if !rest.is_empty() {
            self.session.debugger.queue_input(rest);
            self.session.remember();
            if let Some(message) = &mut self.message {
                message.text +=
                    &format!(", and {} queued after it", count(rest.len(), "more line"));
            }
        }
        true
    }
}
