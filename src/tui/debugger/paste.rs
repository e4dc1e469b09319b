//! Pasted text. It is never run, as keys or as a command.

use super::DebugScreen;
use super::prompt::{Prompt, Purpose};
use crate::debug::Status;
use crate::limits;
use crate::wording::count;

impl DebugScreen {
    pub fn on_paste(&mut self, text: &str) {
        self.popup = None;
        if text.len() > limits::PASTE_BYTES {
            return self
                .complain(format!("the paste is ignored: it is over {} KiB", limits::PASTE_BYTES >> 10));
        }
        // Most terminals send a line break as CR.
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let lines: Vec<_> = text.lines().collect();
        let may_read = self.debugger().program().reads_input()
            && !matches!(self.debugger().status(), Status::Finished | Status::Fault);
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
            None => self
                .complain("the paste is ignored, since nothing here reads it; press `:` to paste a command"),
        }
    }

    /// The first line completes what was typed, and the others wait for later reads.
    fn paste_answers(&mut self, mut prompt: Prompt, lines: &[&str]) {
        let Some((first, rest)) = lines.split_first() else { return };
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
        let Some((first, rest)) = lines.split_first() else { return false };
        if !self.run_line(&format!("input {first}")) {
            return false;
        }
        if !rest.is_empty() {
            self.session.debugger.queue_input(rest);
            self.message.0 += &format!(", and {} queued after it", count(rest.len(), "more line"));
        }
        true
    }
}
