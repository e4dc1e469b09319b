//! What the debugger can say about where it stands.

use serde::Serialize;
use serde_json::{Map, Value as Json};

use super::timeline::Slot;
use super::{Debugger, Ending, Halt, Returned, show};
use crate::robot::LiveReading;
use crate::source::Line;
use crate::value::{Step, Value};
use crate::vm::SiteId;
use crate::wording::{count, shorten};
use crate::world::{Event, Miss, Reading, SensorMode};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, strum::Display)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Status {
    Paused,
    Finished,
    /// The program has errors, and was not run.
    Invalid,
    Fault,
    Endless,
    StepLimit,
    NeedsInput,
}

/// What `run --format json` prints.
#[derive(Serialize)]
pub struct Summary {
    pub language: &'static str,
    pub status: Status,
    pub step: Step,
    pub line: Option<Line>,
    pub message: Option<String>,
    pub output: String,
    pub variables: Map<String, Json>,
    pub world: Json,
    pub goal: Option<bool>,
}

/// An open call, or the main program.
pub struct Frame<'a> {
    pub name: &'a str,
    pub site: Option<SiteId>,
    pub line: Option<Line>,
}

pub struct Binding<'a> {
    pub slot: Slot,
    pub name: &'a str,
    /// `None` while it is unset.
    pub value: Option<Value>,
}

/// A line of the event log.
pub struct EventLine {
    pub step: Step,
    pub text: String,
    pub is_action: bool,
}

impl Debugger {
    pub fn status(&self) -> Status {
        match (&self.timeline.run.halt, &self.ending) {
            (Some(Halt::Finished), _) => Status::Finished,
            (Some(Halt::Fault(_)), _) => Status::Fault,
            (Some(Halt::Input(_)), _) => Status::NeedsInput,
            _ if self.is_moving() => Status::Paused,
            (_, Ending::Endless(_)) => Status::Endless,
            (_, Ending::StepLimit) => Status::StepLimit,
            _ => Status::Paused,
        }
    }

    /// The line of the marked statement.
    pub fn line(&self) -> Option<Line> {
        self.timeline.site().map(|site| self.program().site(site).line)
    }

    /// One sentence on why the run stands where it does.
    pub fn situation(&self) -> String {
        match (&self.timeline.run.halt, &self.ending) {
            (Some(Halt::Finished), _) => match self.misses().as_deref() {
                None => format!("finished after {}", count(self.timeline.step(), "step")),
                Some([]) => {
                    format!("finished after {}, and the goal is met", count(self.timeline.step(), "step"))
                }
                Some(misses) => {
                    let misses: Vec<_> = misses.iter().take(3).map(|miss| miss.message.as_str()).collect();
                    format!("finished, but the goal is missed: {}", misses.join("; "))
                }
            },
            (Some(Halt::Fault(fault)), _) => fault.message.clone(),
            (Some(Halt::Input(wanted)), _) => match &wanted.rejected {
                Some(line) => wanted.refusal(line),
                None => format!("the program wants {}", wanted.in_words()),
            },
            (Some(Halt::Diverged { recorded, wanted }), _) => format!(
                "the robot was told `{recorded}` here, and would now be told `{wanted}`; `confirm` lets it go on from where it really is"
            ),
            (_, Ending::Breakpoint(told) | Ending::Answer(told) | Ending::Held(told)) => told.clone(),
            (_, Ending::Endless(endless)) => endless.message.clone(),
            (_, Ending::StepLimit) => {
                let busiest = self.timeline.busiest_loop().map(|(line, tests)| {
                    format!("; the busiest loop is on line {line}, tested {}", count(tests, "time"))
                });
                format!(
                    "stopped by the step limit, at step {}{}",
                    self.timeline.step(),
                    busiest.unwrap_or_default()
                )
            }
            _ if self.timeline.step() == Step::START => "at the start".to_owned(),
            _ => "paused".to_owned(),
        }
    }

    /// What to say at the end of a motion: the situation, and what its last step did besides.
    pub(super) fn arrival(&self) -> String {
        let program = self.program();
        let returned = self.focus.returned.as_ref().map(|Returned { function, value }| {
            format!("`{}` returned {}", program.function(*function).name, show(Some(value), program))
        });
        let mut parts = match (&self.timeline.run.halt, &self.ending) {
            (None, Ending::Arrived) if returned.is_some() => Vec::new(),
            (Some(_), Ending::Breakpoint(watched)) => vec![self.situation(), watched.clone()],
            _ => vec![self.situation()],
        };
        parts.extend(returned);
        parts.join("; ")
    }

    /// How the world and the output differ from the goal now, if there is a goal.
    pub fn misses(&self) -> Option<Vec<Miss>> {
        Some(self.setup.goal.as_ref()?.misses(&self.timeline.run.world, &self.timeline.output()))
    }

    pub fn summary(&self) -> Summary {
        let status = self.status();
        let is_met = || status == Status::Finished && self.misses().is_some_and(|misses| misses.is_empty());
        let goal = self.setup.goal.as_ref().map(|_| is_met());
        Summary {
            language: self.program().language.id,
            status,
            step: self.timeline.step(),
            line: self.line(),
            message: (status != Status::Finished || goal == Some(false)).then(|| self.situation()),
            output: self.timeline.output(),
            variables: self.variables_as_json(self.timeline.depth()),
            world: self.timeline.run.world.state(),
            goal,
        }
    }

    /// For a program that is not run, because it has errors.
    pub fn summary_of_invalid(&self) -> Summary {
        let error = self.program().first_error();
        let (line, message) =
            (error.map(|error| self.program().line_of(error)), error.map(|error| error.message.clone()));
        Summary {
            status: Status::Invalid,
            line,
            message,
            goal: self.setup.goal.as_ref().map(|_| false),
            ..self.summary()
        }
    }

    /// The depth of the call that expressions and the variables panel mean.
    pub fn selected_depth(&self) -> usize {
        self.timeline.depth().saturating_sub(self.focus.up)
    }

    pub fn select_depth(&mut self, depth: usize) {
        self.focus.up = self.timeline.depth().saturating_sub(depth);
    }

    pub fn frame(&self, depth: usize) -> Frame<'_> {
        let program = self.program();
        let site = if depth == self.timeline.depth() {
            self.timeline.site()
        } else {
            self.timeline.run.site_at(program, depth)
        };
        let function = program.function_at(self.timeline.run.vantage(program, depth));
        Frame { name: &program.function(function).name, site, line: site.map(|site| program.site(site).line) }
    }

    /// A call with its parameters' present values, as in `hop(2)`.
    pub fn call_text(&self, depth: usize) -> String {
        let (program, frame) = (self.program(), self.frame(depth));
        let Some(function) = frame.site.map(|site| program.site(site).function).filter(|_| depth > 0) else {
            return frame.name.to_owned();
        };
        let params = program.function(function).signature.iter().flatten().zip(0..);
        let value = |((_, ty), index): (&(_, _), u16)| {
            self.timeline.run.machine.get(depth, crate::vm::Reg(index), *ty)
        };
        let values: Vec<_> = params.map(value).map(|value| show(Some(&value), program)).collect();
        format!("{}({})", frame.name, values.join(", "))
    }

    pub fn variables(&self, depth: usize) -> Vec<Binding<'_>> {
        let (program, run) = (self.program(), &self.timeline.run);
        program
            .visible(run.vantage(program, depth))
            .into_iter()
            .map(|id| Binding {
                slot: run.slot(program, id, depth),
                name: &program.variable(id).name,
                value: run.variable(program, id, depth),
            })
            .collect()
    }

    pub fn variables_as_json(&self, depth: usize) -> Map<String, Json> {
        let entry = |binding: Binding<'_>| {
            (binding.name.to_owned(), binding.value.as_ref().map_or(Json::Null, Value::to_json))
        };
        self.variables(depth).into_iter().map(entry).collect()
    }

    /// A value, and for a pointer what it points to.
    pub fn describe(&self, value: Option<&Value>) -> String {
        let pointee = if let Some(&Value::Ptr(Some(thing))) = value {
            self.timeline.run.world.describe(thing)
        } else {
            None
        };
        show(value, self.program()) + &pointee.map(|pointee| format!(": {pointee}")).unwrap_or_default()
    }

    /// Oldest first: the last `most` lines of the event log.
    pub fn latest_events(&self, most: usize) -> Vec<EventLine> {
        let mut events = self.timeline.events().rev().peekable();
        let mut remarks = self.remarks.up_to(self.timeline.step()).rev().peekable();
        let newest_first = std::iter::from_fn(|| {
            // A logpoint speaks before its step runs.
            let remark = remarks.next_if(|(step, _)| events.peek().is_none_or(|logged| logged.step < *step));
            let remark = remark.map(|(step, text)| (step, Err(text)));
            remark.or_else(|| events.next().map(|logged| (logged.step, Ok(&logged.event))))
        });
        let line = |(step, said): (Step, Result<&Event, &str>)| EventLine {
            step,
            text: said.map_or_else(str::to_owned, Event::to_string),
            is_action: said.is_ok_and(Event::is_action),
        };
        let mut lines: Vec<_> = newest_first.take(most).map(line).collect();
        lines.reverse();
        lines
    }

    /// With a real robot: what it last said for this sensor, and how long ago.
    pub fn true_reading(&self, reading: &Reading) -> Option<String> {
        let link = &self.robot.as_ref().filter(|_| reading.mode != SensorMode::Held)?.link;
        Some(match link.reading(reading.label)? {
            LiveReading::Read { value, age } => {
                format!("{} ({}s ago)", shorten(value.to_string().trim_end_matches(".0"), 20), age.as_secs())
            }
            LiveReading::NotRead => "not read".to_owned(),
        })
    }

    /// Each expression given to `display`, and its value here.
    pub fn displayed(&self) -> impl Iterator<Item = (&str, Result<Option<Value>, String>)> {
        self.displays
            .iter()
            .map(|it| (it.text.as_str(), self.evaluator.evaluate(it, &self.timeline, self.selected_depth())))
    }
}
