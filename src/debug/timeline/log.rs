//! What a run has put out: its text and its events.
//!
//! A run always puts out the same things in the same order, so these are caches, indexed by
//! position. A checkpoint holds only how long each was. They keep their start and their latest
//! part, and drop the middle.

use std::collections::VecDeque;
use std::ops::Range;

use crate::value::{Step, Text};
use crate::world::{Event, Peer};

pub struct Logs {
    pub events: Log<LoggedEvent>,
    pub output: Log<u8>,
    pub prints: Log<Print>,
    pub echoes: Log<Echo>,
}

#[derive(Clone)]
pub struct LoggedEvent {
    pub step: Step,
    pub robot: Peer,
    pub event: Event,
}

#[derive(Clone, Copy)]
pub struct Print {
    pub step: Step,
    /// How long the output was afterwards.
    pub end: u64,
}

/// A line of input, and where in the output it was read.
#[derive(Clone)]
pub struct Echo {
    pub step: Step,
    /// How long the output was then.
    pub at: u64,
    pub line: Text,
}

/// How long each log is at some moment.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Lengths {
    pub events: u64,
    pub output: u64,
    pub prints: u64,
    pub echoes: u64,
}

pub struct Log<T> {
    head: Vec<T>,
    head_limit: usize,
    tail: VecDeque<T>,
    tail_limit: usize,
    tail_start: u64,
}

impl Default for Logs {
    fn default() -> Logs {
        Logs::new(0)
    }
}

impl Logs {
    /// They keep the first `output_bytes` of the output whole, besides what they always keep.
    pub fn new(output_bytes: usize) -> Logs {
        Logs {
            events: Log::new(1 << 16, 1 << 16),
            output: Log::new(output_bytes + (4 << 20), 256 << 10),
            prints: Log::new(1 << 16, 1 << 15),
            echoes: Log::new(1 << 16, 1 << 12),
        }
    }

    pub fn truncate(&mut self, lengths: Lengths) {
        self.events.truncate(lengths.events);
        self.output.truncate(lengths.output);
        self.prints.truncate(lengths.prints);
        self.echoes.truncate(lengths.echoes);
    }

    /// Whether the middle of any log of these lengths is gone.
    pub fn overflow(&self, lengths: Lengths) -> bool {
        lengths.events > self.events.head_limit as u64
            || lengths.output > self.output.head_limit as u64
    }

    /// The step from which on something is missing, if anything is.
    pub fn whole_until(&self) -> Option<Step> {
        let events = self
            .events
            .head
            .get(self.events.head_limit - 1)
            .map(|logged| logged.step);
        let prints = self
            .prints
            .head
            .iter()
            .rfind(|print| print.end <= self.output.head_limit as u64);
        let is_full = self.output.head.len() == self.output.head_limit
            || self.prints.head.len() == self.prints.head_limit;
        events
            .into_iter()
            .chain(is_full.then(|| prints.map_or(Step::START, |print| print.step)))
            .min()
    }

    /// The first `length` bytes of the output, with a line in place of what was not kept.
    pub fn output_text(&self, length: u64) -> String {
        let (head, tail) = (self.output.head(length), self.output.tail(length));
        let mut bytes = head.to_vec();
        if let dropped @ 1.. = length - head.len() as u64 - tail.len() as u64 {
            bytes.extend(format!("\n[{dropped} bytes of output are not kept]\n").bytes());
        }
        bytes.extend(tail);
        String::from_utf8_lossy(&bytes).into_owned()
    }

    /// The last lines of a part of the output, oldest first, each with the step that began to print
    /// it.
    pub fn last_lines(&self, part: Range<u64>, most: usize) -> Vec<(String, Option<Step>)> {
        let mut start = part.end;
        let bytes = part
            .rev()
            .take(200 * most)
            .map_while(|position| self.output.get(position).copied());
        let mut bytes: Vec<_> = bytes.collect();
        bytes.reverse();
        let line = |line: &[u8]| {
            start -= line.len() as u64;
            (
                String::from_utf8_lossy(line)
                    .trim_end_matches('\n')
                    .to_owned(),
                self.step_of_output(start),
            )
        };
        let mut lines: Vec<_> = bytes
            .split_inclusive(|&byte| byte == b'\n')
            .rev()
            .take(most)
            .map(line)
            .collect();
        lines.reverse();
        lines
    }

    /// The step that printed the byte at `position`.
    pub fn step_of_output(&self, position: u64) -> Option<Step> {
        let index = self.prints.first_where(|print| print.end > position)?;
        let is_first_kept = index > 0 && self.prints.get(index - 1).is_none();
        self.prints
            .get(index)
            .filter(|_| !is_first_kept)
            .map(|print| print.step)
    }

    pub fn printed_during(&self, steps: Range<Step>) -> bool {
        let first = self
            .prints
            .first_where(|print| print.step >= steps.start)
            .and_then(|index| self.prints.get(index));
        first.is_some_and(|print| print.step < steps.end)
    }
}

impl<T: Clone> Log<T> {
    fn new(head_limit: usize, tail_limit: usize) -> Log<T> {
        Log {
            head: Vec::new(),
            head_limit,
            tail: VecDeque::new(),
            tail_limit,
            tail_start: head_limit as u64,
        }
    }

    /// Records `item` at position `length`, and counts it.
    pub fn push(&mut self, length: &mut u64, item: T) {
        let position = *length;
        *length += 1;
        if position < self.head_limit as u64 {
            if position == self.head.len() as u64 {
                self.head.push(item);
            }
        } else if self.reach(position) == position {
            self.drop_oldest(1);
            self.tail.push_back(item);
        }
    }

    pub fn extend(&mut self, length: &mut u64, items: &[T]) {
        let (start, end) = (*length, *length + items.len() as u64);
        *length = end;
        let part = |from: u64, to: u64| {
            &items
                [(from.clamp(start, end) - start) as usize..(to.clamp(start, end) - start) as usize]
        };
        self.head
            .extend_from_slice(part(self.head.len() as u64, self.head_limit as u64));
        let from = start
            .max(self.head_limit as u64)
            .max(end.saturating_sub(self.tail_limit as u64));
        if from < end {
            let new = part(self.reach(from), end);
            self.drop_oldest(new.len());
            self.tail.extend(new.iter().cloned());
        }
    }

    /// Makes the tail one that `position` is in or just after, and returns where it ends.
    fn reach(&mut self, position: u64) -> u64 {
        if !(self.tail_start..=self.tail_end()).contains(&position) {
            self.tail.clear();
            self.tail_start = position;
        }
        self.tail_end()
    }

    fn drop_oldest(&mut self, to_fit: usize) {
        for _ in self.tail_limit..self.tail.len() + to_fit {
            self.tail.pop_front();
            self.tail_start += 1;
        }
    }

    fn tail_end(&self) -> u64 {
        self.tail_start + self.tail.len() as u64
    }

    fn truncate(&mut self, length: u64) {
        self.head.truncate(self.head(length).len());
        self.tail.truncate(
            length
                .saturating_sub(self.tail_start)
                .try_into()
                .unwrap_or(usize::MAX),
        );
    }

    pub fn get(&self, position: u64) -> Option<&T> {
        match position.checked_sub(self.tail_start) {
            Some(index) => self.tail.get(index.try_into().ok()?),
            None => self.head.get(usize::try_from(position).ok()?),
        }
    }

    pub fn head(&self, length: u64) -> &[T] {
        &self.head[..length.min(self.head.len() as u64) as usize]
    }

    /// The kept items after the head that lead up to `length`.
    fn tail(&self, length: u64) -> std::collections::vec_deque::Iter<'_, T> {
        let kept = if length <= self.tail_end() {
            length.saturating_sub(self.tail_start)
        } else {
            0
        };
        self.tail.range(..kept as usize)
    }

    /// The items that are still kept, of the first `length`.
    pub fn kept(&self, length: u64) -> impl DoubleEndedIterator<Item = &T> {
        self.head(length).iter().chain(self.tail(length))
    }

    /// The position of the first kept item that `holds`, which must then hold for all later ones.
    fn first_where(&self, holds: impl Fn(&T) -> bool) -> Option<u64> {
        let in_head = self.head.partition_point(|item| !holds(item));
        let in_tail = self.tail.partition_point(|item| !holds(item));
        if in_head < self.head.len() {
            Some(in_head as u64)
        } else {
            (in_tail < self.tail.len()).then(|| self.tail_start + in_tail as u64)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn kept(log: &Log<u8>, length: u64) -> String {
        log.kept(length).map(|&byte| char::from(byte)).collect()
    }

    #[test]
    fn the_start_and_the_latest_part_are_kept() {
        let (mut log, mut length) = (Log::new(3, 4), 0);
        log.extend(&mut length, b"ab");
        log.extend(&mut length, b"cdefghij");
        log.push(&mut length, b'k');
        assert_eq!((length, kept(&log, length).as_str()), (11, "abchijk"));
        assert_eq!(kept(&log, 9), "abchi");
    }

    #[test]
    fn a_replay_brings_back_the_part_that_it_passes() {
        let (mut log, mut length) = (Log::new(2, 3), 0);
        log.extend(&mut length, b"abcdefghij");
        length = 1;
        log.extend(&mut length, b"bcd");
        assert_eq!(kept(&log, length), "abcd");
        length = 3;
        log.extend(&mut length, b"def");
        assert_eq!(kept(&log, length), "abdef");
    }
}
