//! What comes into a run from outside: input, and the user's changes.

use std::io;

use super::{Change, Entry, Frontier, Halt, Horizon, Tap, Timeline, Wanted};
use crate::value::Text;
use crate::world::{Event, Fault};

impl Timeline {
    /// Makes a change before the present step, which the run must stand before.
    pub fn change(&mut self, change: Change) -> Result<(), Fault> {
        let (robot, program) = (self.run.robot(), self.program().clone());
        let changed = self.run.apply(&program, &change)?;
        self.drop_future();
        self.log(robot, Event::Change(change.describe(&program).into()));
        self.journal.changes.push(Entry {
            robot,
            visit: self.run.visit(&program),
            is_after: false,
            step: Some(self.step()),
            change,
            changed,
        });
        self.checkpoints.drop_from(self.step());
        self.checkpoints.offer(&self.run);
        Ok(())
    }

    /// Makes one of the journal's changes, if the present step is its own.
    pub(super) fn change_if_due(&mut self, index: usize) {
        let (now, entry) = (self.step(), &self.journal.changes[index]);
        let is_reached = entry.step.is_none() && entry.visit.is_some_and(|visit| self.is_at(visit));
        if !is_reached && entry.step != Some(now) || self.team.get(entry.robot).is_none() {
            return;
        }
        let (robot, selected) = (entry.robot, self.run.robot());
        self.run.focus_on(robot);
        let (program, entry) = (
            self.program().clone(),
            &mut self.journal.changes.edit_from(index)[index],
        );
        if is_reached && entry.is_after {
            entry.step = Some(self.run.turn_in(self.run.own_round() + 1));
        } else {
            (entry.step, entry.visit, entry.is_after) =
                (Some(now), self.run.visit(&program), false);
            let applied = self.run.apply(&program, &entry.change);
            entry.changed = applied.clone().ok().flatten();
            let event = match applied {
                Ok(_) => Event::Change(entry.change.describe(&program).into()),
                Err(fault) => {
                    Event::Note(self.skipped_change.insert(fault).message.as_str().into())
                }
            };
            self.log(robot, event);
        }
        self.run.focus_on(selected);
    }

    /// Gives the waiting read its line, or queues one for a later read.
    pub fn give_input(&mut self, line: Text) {
        match &self.run.halt {
            Some(Halt::Input(Wanted {
                rejected: Some(_), ..
            })) => {
                let index = self.run.cursor.input;
                self.journal.input.edit_from(index)[index] = line;
            }
            _ => self.journal.input.push(line),
        }
        self.horizon.halt = None;
    }

    /// Adds a line after all that wait to be read already.
    pub fn queue_input(&mut self, line: Text) {
        self.journal.input.push(line);
    }

    /// After [`Timeline::give_input`]: stands before the statement that waited, or as near to that
    /// as a step begins.
    pub fn stop_waiting(&mut self) {
        if self.halted_after_return() {
            self.run.halt = Some(Halt::Fed);
        } else {
            self.seek(self.step());
        }
    }

    /// Makes a fault of a line that does not fit its read, for when nobody can be asked again.
    pub fn fail_on_rejected_input(&mut self) {
        if let Some(Halt::Input(
            wanted @ Wanted {
                rejected: Some(line),
                ..
            },
        )) = &self.run.halt
        {
            self.run.halt = Some(Halt::Fault(Fault::new(wanted.refusal(line))));
        }
    }

    /// Copies the output to `stream` as it is first made.
    pub fn tap_output(&mut self, stream: Box<dyn io::Write>) {
        self.tap = Some(Tap::new(stream));
    }

    /// Takes the tap out, or puts it back.
    pub fn swap_tap(&mut self, tap: &mut Option<Tap>) {
        std::mem::swap(&mut self.tap, tap);
    }

    /// Flushes the tapped stream, and fails if it has ever failed.
    pub fn flush_output(&mut self) -> io::Result<()> {
        match &mut self.tap {
            Some(tap) => tap.flush(),
            None => Ok(()),
        }
    }

    pub fn is_in_past(&self) -> bool {
        let has_typed_ahead =
            self.frontier.lines_read > self.run.cursor.input.max(self.journal.preset);
        self.step() < self.frontier.step || has_typed_ahead && self.run.halt.is_none()
    }

    /// Makes the present step the furthest that the user has been.
    pub fn reset_frontier(&mut self) {
        self.frontier = Frontier {
            step: self.step(),
            lines_read: self.run.cursor.input,
            exchanges: self.run.cursor.exchanges,
        };
    }

    /// After a reload: stands as far in the past as `old` did.
    pub fn inherit_frontier(&mut self, old: &Timeline) {
        let behind = if self.run.halt.is_none() {
            old.frontier.step.since(old.step())
        } else {
            0
        };
        let typed = old.frontier.lines_read.saturating_sub(old.journal.preset);
        self.frontier = Frontier {
            step: self.step() + behind,
            lines_read: self.journal.preset + typed,
            exchanges: old.frontier.exchanges,
        };
    }

    /// Forgets all that was to happen after this moment.
    /// A run that has gone on only for the sake of a later change goes back to where it now ends.
    pub fn drop_future(&mut self) {
        let Some(end) = self.run.postponed_finish() else {
            return self.forget_later_steps();
        };
        self.seek(end - 1);
        self.forget_later_steps();
        self.seek(end);
    }

    fn forget_later_steps(&mut self) {
        let (now, cursor) = (self.step(), self.run.cursor);
        if self.is_in_past() {
            self.journal
                .input
                .cut(cursor.input.max(self.journal.preset));
        }
        let is_past = |entry: &Entry| entry.step.is_some_and(|step| step <= now);
        if let Some(first) = self.journal.changes.iter().position(|it| !is_past(it)) {
            self.journal.changes.edit_from(first).retain(is_past);
        }
        if let Some(exchanges) = &mut self.journal.exchanges {
            exchanges.cut(cursor.exchanges);
        }
        self.checkpoints.drop_from(now + 1);
        self.logs.truncate(cursor.logs);
        self.inputs.split_off(&now);
        self.horizon = Horizon {
            step: now,
            halt: None,
        };
        self.reset_frontier();
    }
}
