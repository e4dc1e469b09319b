//! The commands that ask about the run.

use std::time::Duration;

use super::{Debugger, Motion};
use crate::debug::command::Topic;
use crate::debug::difference::Difference;
use crate::debug::expression::Expression;
use crate::debug::motion::{Answer, StopReason, Subject, Why};
use crate::debug::reply::{Refusal, Reply};
use crate::source::Line;
use crate::value::Step;
use crate::wording::Unknown;

impl Debugger {
    pub(in crate::debug) fn print(&self, expression: &str) -> Result<Reply, Refusal> {
        let value = self.view().evaluate(&Expression::value(expression))?;
        Ok(Reply::Value {
            expression: expression.to_owned(),
            value,
        })
    }

    /// `None` is further out than the main program.
    pub(in crate::debug) fn select_depth(
        &mut self,
        depth: Option<usize>,
    ) -> Result<Reply, Refusal> {
        let depth = depth.ok_or(Refusal::OutermostCall)?;
        self.focus.up = self
            .view()
            .depth()
            .checked_sub(depth)
            .ok_or(Refusal::InnermostCall)?;
        Ok(Reply::Selected)
    }

    pub(in crate::debug) fn refresh(&mut self) -> Result<Reply, Refusal> {
        let robot = self.target.robot.as_mut().ok_or(Refusal::NoRobot)?;
        robot.link.refresh().map_err(Refusal::Link)?;
        self.listen_to_robot(Duration::ZERO);
        Ok(Reply::Refreshing)
    }

    pub(in crate::debug) fn go_to_difference(&mut self) -> Result<Reply, Refusal> {
        match self
            .view()
            .difference()
            .ok_or(Refusal::NotReloaded)?
            .clone()
        {
            Difference::At(step, divergence) => {
                self.pause();
                let timeline = &mut self.target.timeline;
                timeline.seek(step);
                timeline.select(timeline.run().whose_turn());
                Ok(self.answered(Answer::Differs(divergence)))
            }
            same => Err(Refusal::NoDifference(same)),
        }
    }

    pub(in crate::debug) fn why(&mut self, topic: Topic) -> Result<Reply, Refusal> {
        self.pause_search();
        let world = self.view().world();
        match topic {
            Topic::Name(name) => self.why_name(&name),
            Topic::Actor if world.pose().is_none() => Err(Refusal::NoActor),
            Topic::Actor => Ok(self.search(Subject::Actor)),
            Topic::Cell(cell) => {
                world
                    .board()
                    .ok_or(Refusal::NoCells)?
                    .contents(cell)
                    .ok_or(Refusal::OffBoard(cell))?;
                Ok(self.search(Subject::Cell(cell)))
            }
            Topic::OutputLine(line) => self.why_output(self.start_of_output_line(line)),
            Topic::Output(step) => Ok(self.explain_output(step)),
            Topic::Message(step) => self.go_to_send(step),
            Topic::Event(step) => {
                self.pause();
                self.target
                    .timeline
                    .seek_cause(step, |run| run.cursor.logs.events);
                Ok(self.answered(Answer::Acted))
            }
        }
    }

    /// A variable of the program's hides a word of ours.
    fn why_name(&mut self, name: &str) -> Result<Reply, Refusal> {
        let view = self.view();
        let (program, variables) = (view.program(), view.variables(view.selected_depth()));
        // A program that receives often calls its variable `message`, and means the same by it.
        let last_taken = view.world().mail().and_then(|mail| mail.last_taken);
        if name == "message" && last_taken.is_some_and(|message| message.sent_at.is_some()) {
            return self.why_message();
        }
        if let Some(binding) = variables
            .iter()
            .find(|binding| program.same_name(binding.name, name))
        {
            return Ok(self.search(Subject::Variable(binding.slot)));
        }
        if let Some(field) = program.language.field(name) {
            return Ok(self.search(Subject::Field(field)));
        }
        match name {
            "robot" | "player" => self.why(Topic::Actor),
            "message" => self.why_message(),
            "output" => self.why_output(view.history().output_length().checked_sub(1)),
            _ => {
                let names = variables
                    .iter()
                    .map(|binding| binding.name)
                    .chain(["robot", "output", "message"]);
                Err(Refusal::NoVariable(Unknown::among(name, names)))
            }
        }
    }

    /// Goes to the statement that printed the byte at `position`.
    fn why_output(&mut self, position: Option<u64>) -> Result<Reply, Refusal> {
        let position = position.ok_or(Refusal::NotPrinted)?;
        let step = self
            .target
            .timeline
            .logs()
            .step_of_output(position)
            .ok_or(Refusal::OutputNotKept)?;
        Ok(self.explain_output(step))
    }

    fn start_of_output_line(&self, line: Line) -> Option<u64> {
        let output = self
            .target
            .timeline
            .logs()
            .output
            .head(self.view().history().output_length());
        let start: usize = output
            .split_inclusive(|&byte| byte == b'\n')
            .take(line.index())
            .map(<[u8]>::len)
            .sum();
        (start < output.len()).then_some(start as u64)
    }

    fn explain_output(&mut self, step: Step) -> Reply {
        self.pause();
        self.target
            .timeline
            .seek_cause(step, |run| run.cursor.logs.output);
        self.answered(Answer::Printed)
    }

    fn search(&mut self, subject: Subject) -> Reply {
        self.pause();
        let focus = std::mem::take(&mut self.focus);
        self.begin(Motion::Why(Why::new(subject, &self.target.timeline), focus))
    }

    fn answered(&mut self, answer: Answer) -> Reply {
        self.jumped(StopReason::Answered(answer));
        Reply::AtCause
    }
}
