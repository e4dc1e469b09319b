//! What a run has done up to its present step, and what is known of the rest.

use std::ops::Range;

use super::Debugger;
use crate::debug::difference::Difference;
use crate::debug::remarks::Remark;
use crate::debug::timeline::{Halt, LoggedEvent, Timeline};
use crate::value::{Step, Text};
use crate::world::{Event, Peer, Segment};

/// The most bytes of output that share a line with an answer.
const LONGEST_QUESTION: usize = 1_000;

#[derive(Clone, Copy)]
pub struct History<'a> {
    debugger: &'a Debugger,
    timeline: &'a Timeline,
}

/// A line of the event log.
#[derive(Clone, Copy)]
pub enum LogEntry<'a> {
    Event(Peer, &'a Event),
    Remark(&'a Remark),
}

#[derive(Default)]
pub struct TranscriptLine {
    pub printed: String,
    /// The step that began to print it.
    pub printed_at: Option<Step>,
    /// The input that ends the line, and the step that read it.
    pub input: Option<(Text, Step)>,
}

/// Something worth marking on the timeline, the most important first.
#[derive(Clone, Copy)]
pub enum Milestone {
    Fault,
    /// The last edit first shows here.
    Difference,
    Breakpoint,
    Input,
    Output,
}

impl<'a> History<'a> {
    pub(super) fn new(debugger: &'a Debugger) -> History<'a> {
        History {
            debugger,
            timeline: &debugger.target.timeline,
        }
    }

    /// The furthest step that is known.
    pub fn horizon(self) -> Step {
        self.timeline.horizon().step
    }

    /// Whether the run finishes or faults at its horizon.
    pub fn is_complete(self) -> bool {
        matches!(
            self.timeline.horizon().halt,
            Some(Halt::Finished | Halt::Fault(_))
        )
    }

    /// The most important thing that is known to happen during `steps`.
    pub fn milestone(self, steps: Range<Step>) -> Option<Milestone> {
        let (horizon, view) = (self.timeline.horizon(), self.debugger.view());
        if matches!(horizon.halt, Some(Halt::Fault(_))) && steps.contains(&horizon.step) {
            Some(Milestone::Fault)
        } else if matches!(view.difference(), Some(Difference::At(step, _)) if steps.contains(step))
        {
            Some(Milestone::Difference)
        } else if view
            .breakpoints()
            .stops
            .range(steps.clone())
            .next()
            .is_some()
        {
            Some(Milestone::Breakpoint)
        } else if self.timeline.reads_during(steps.clone()) {
            Some(Milestone::Input)
        } else {
            self.timeline
                .logs()
                .printed_during(steps)
                .then_some(Milestone::Output)
        }
    }

    pub fn output(self) -> String {
        self.timeline.output()
    }

    /// The length of the output, in bytes.
    pub fn output_length(self) -> u64 {
        self.timeline.run().cursor.logs.output
    }

    /// The last lines of the output from byte `start` on, oldest first, each with the step that
    /// began to print it.
    pub fn output_lines(self, start: u64, most: usize) -> Vec<(String, Option<Step>)> {
        self.timeline
            .logs()
            .last_lines(start..self.output_length(), most)
    }

    /// The last lines of the output with the input in its place, as a terminal would show them.
    pub fn transcript(self, most: usize) -> Vec<TranscriptLine> {
        let (logs, lengths) = (self.timeline.logs(), self.timeline.run().cursor.logs);
        let printed = |part, most| {
            let lines = logs.last_lines(part, most).into_iter().rev();
            lines.map(|(text, step)| TranscriptLine {
                printed: text,
                printed_at: step,
                input: None,
            })
        };
        let (mut newest_first, mut end) = (Vec::new(), lengths.output);
        let mut echoes = logs.echoes.kept(lengths.echoes).rev().peekable();
        loop {
            let start = echoes.peek().map_or(0, |echo| echo.at);
            newest_first.extend(printed(start..end, most.saturating_sub(newest_first.len())));
            let Some(echo) = echoes.next().filter(|_| newest_first.len() < most) else {
                break;
            };
            // The question is what was printed since the last line break, or the last answer.
            let earliest = echoes.peek().map_or(0, |echo| echo.at);
            let is_text =
                |&position: &u64| logs.output.get(position).is_some_and(|&byte| byte != b'\n');
            end = (earliest..echo.at)
                .rev()
                .take(LONGEST_QUESTION)
                .take_while(is_text)
                .last()
                .unwrap_or(echo.at);
            let question = printed(end..echo.at, LONGEST_QUESTION)
                .next()
                .unwrap_or_default();
            newest_first.push(TranscriptLine {
                input: Some((echo.line.clone(), echo.step)),
                ..question
            });
        }
        newest_first.reverse();
        newest_first
    }

    /// Whether the output ends in the middle of a line, as a question does.
    pub fn is_mid_line(self) -> bool {
        let last = self
            .output_length()
            .checked_sub(1)
            .and_then(|last| self.timeline.logs().output.get(last));
        last.is_some_and(|&byte| byte != b'\n')
    }

    pub fn lines_read(self) -> usize {
        self.timeline.run().cursor.input
    }

    /// Oldest first.
    pub fn events(self) -> impl DoubleEndedIterator<Item = &'a LoggedEvent> {
        self.timeline.events()
    }

    /// The last `most` lines of the event log, oldest first.
    pub fn latest_entries(self, most: usize) -> Vec<(Step, LogEntry<'a>)> {
        let mut events = self.events().rev().peekable();
        let mut remarks = self
            .debugger
            .target
            .remarks
            .up_to(self.timeline.step())
            .rev()
            .peekable();
        let newest_first = std::iter::from_fn(|| {
            // A logpoint speaks before its step runs.
            match remarks
                .next_if(|(step, _)| events.peek().is_none_or(|logged| logged.step < *step))
            {
                Some((step, remark)) => Some((step, LogEntry::Remark(remark))),
                None => events
                    .next()
                    .map(|logged| (logged.step, LogEntry::Event(logged.robot, &logged.event))),
            }
        });
        let mut entries: Vec<_> = newest_first.take(most).collect();
        entries.reverse();
        entries
    }

    pub fn trail(self, robot: Peer) -> impl DoubleEndedIterator<Item = Segment> {
        let own = self.events().filter(move |logged| logged.robot == robot);
        own.filter_map(|logged| logged.event.segment())
    }

    /// The trail of the run before the last reload, if the edit changed anything.
    pub fn old_trail(self) -> impl Iterator<Item = Segment> {
        self.debugger
            .baseline
            .iter()
            .flat_map(move |baseline| baseline.trail(self.timeline.step()))
    }
}
