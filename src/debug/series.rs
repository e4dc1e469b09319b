//! The values that a variable or a sensor has had, up to the present step.

use std::collections::BTreeSet;
use std::time::Duration;

use super::timeline::{Effort, Run, Slot, Timeline};
use crate::compile::Program;
use crate::lang::Field;
use crate::source::Line;
use crate::value::{Step, Value};
use crate::vm::CallId;
use crate::wording::shorten;

/// The most characters of a value that are kept. With the number of samples, it bounds the memory.
const LONGEST_VALUE: usize = 80;

const FOR_SERIES: Effort = Effort {
    most_samples: 1 << 14,
    most_steps: 1 << 23,
    time: Duration::from_millis(300),
};
/// Plots are made again after every step.
const FOR_PLOTS: Effort = Effort {
    most_samples: 1 << 7,
    most_steps: 1 << 15,
    time: Duration::from_millis(3),
};

#[derive(Clone, Copy)]
pub enum Traced {
    Variable(Slot),
    Field(&'static Field),
    /// A sensor, by its label.
    Sensor(&'static str),
}

pub struct Series {
    pub name: String,
    /// Each change of the value, oldest first. A variable's coming into being is one.
    pub points: Vec<SeriesPoint>,
    /// Whether some steps were not looked at, so that changes may be missing.
    pub is_sampled: bool,
}

pub struct SeriesPoint {
    /// The first step at which the value was seen.
    pub step: Step,
    pub origin: Origin,
    pub text: String,
    pub number: Option<f64>,
}

/// What made a value. It is what `why` would answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Line(Line),
    /// The user changed it in the debugger.
    User,
    /// It was there from the start, came between two samples, or came in another robot's turn.
    Unknown,
}

/// A value as text, and as a number if it is one.
#[derive(Clone, PartialEq)]
struct Shown {
    text: String,
    number: Option<f64>,
}

/// What is kept of a sample, to compare with the next.
struct Sample {
    step: Step,
    value: Option<Shown>,
    /// The innermost call, and its statement.
    call: CallId,
    statement: Origin,
}

impl Series {
    pub(super) fn new(traced: Traced, timeline: &mut Timeline) -> Series {
        let program = timeline.program().clone();
        let name = match traced {
            Traced::Variable(slot) => &program.variable(slot.variable).name,
            Traced::Field(field) => field.name,
            Traced::Sensor(label) => label,
        };
        let mut series = Series {
            name: name.to_owned(),
            points: Vec::new(),
            is_sampled: false,
        };
        timeline.excursion(|timeline| {
            let halted = timeline.run().clone();
            let is_midway = halted.machine_of(halted.whose_turn()).is_midway();
            if is_midway {
                timeline.seek(halted.step());
            }
            for step in series.add_samples(traced, timeline) {
                series.add_step_before(step, traced, timeline);
            }
            if is_midway {
                series.add_halted_step(&halted, traced, timeline);
            }
        });
        series.points.sort_by_key(|point| point.step);
        series
    }

    /// A step that faults or waits is not counted, but what it did up to there stands.
    fn add_halted_step(&mut self, halted: &Run, traced: Traced, timeline: &mut Timeline) {
        let after = traced.value(halted, timeline.program());
        timeline.seek(halted.step());
        if after != traced.value(timeline.run(), timeline.program()) {
            let write = traced.next_write(timeline);
            let origin = write.map_or(Origin::Unknown, |(origin, _)| origin);
            self.push(timeline.step(), origin, after);
        }
    }

    /// Adds the changes that two samples explain, and returns the steps of the others: those that
    /// come after a return, or with a change of the user's.
    fn add_samples(&mut self, traced: Traced, timeline: &mut Timeline) -> Vec<Step> {
        let program = timeline.program().clone();
        let from = match traced {
            // A parameter gets its value in the step that makes the call.
            Traced::Variable(slot) => slot.call.first_step() - 1,
            Traced::Field(_) | Traced::Sensor(_) => Step::START,
        };
        let changes = timeline.journal().changes.iter();
        let changes: BTreeSet<_> = changes.filter_map(|entry| entry.step).collect();
        let mut unexplained = Vec::new();
        let mut last = Sample {
            step: from,
            value: None,
            call: CallId::MAIN,
            statement: Origin::Unknown,
        };
        timeline.sample(from, FOR_SERIES, |run| {
            let step = run.step();
            let value = traced.value(run, &program);
            let is_new = value != last.value;
            let has_returned = run.machine.depth_of(last.call).is_none();
            if step > last.step + 1 {
                self.is_sampled = true;
                if is_new {
                    self.push(step, Origin::Unknown, value.clone());
                }
            } else if changes.contains(&step) || is_new && has_returned {
                unexplained.push(step);
            } else if is_new {
                self.push(step, last.statement, value.clone());
            }
            last = Sample {
                step,
                value,
                call: run.machine.call(),
                statement: statement_at(run.machine.depth(), run, &program),
            };
        });
        unexplained
    }

    /// Adds what the step before `step` did, and then what the user did at `step`.
    fn add_step_before(&mut self, step: Step, traced: Traced, timeline: &mut Timeline) {
        let mut before = None;
        let mut write = None;
        if step > Step::START {
            timeline.seek(step - 1);
            before = traced.value(timeline.run(), timeline.program());
            write = traced.next_write(timeline);
        }
        timeline.seek(step);
        let run = timeline.run();
        let journal = timeline.journal();
        let after = traced.value(run, timeline.program());
        let is_set = match traced {
            Traced::Variable(slot) => journal.last_set(run.robot(), slot, step) == Some(step),
            Traced::Field(_) | Traced::Sensor(_) => {
                journal.has_change_at(step) && write.as_ref().is_some_and(|(_, it)| *it != after)
            }
        };
        if is_set {
            if let Some((origin, written)) = write
                && written != before
            {
                self.push(step, origin, written);
            }
            self.push(step, Origin::User, after);
        } else if after != before {
            let origin = write.map_or(Origin::Unknown, |(origin, _)| origin);
            self.push(step, origin, after);
        }
    }

    /// A variable that has ceased to exist gets no point.
    fn push(&mut self, step: Step, origin: Origin, value: Option<Shown>) {
        if let Some(Shown { text, number }) = value {
            self.points.push(SeriesPoint {
                step,
                origin,
                text: shorten(&text, LONGEST_VALUE).into_owned(),
                number,
            });
        }
    }
}

/// For each of some numeric variables, a few of its values, oldest first. No two in a row are equal.
pub(super) fn plots(slots: &[Slot], timeline: &mut Timeline) -> Vec<(Slot, Vec<f64>)> {
    let program = timeline.program().clone();
    let mut plots: Vec<_> = slots.iter().map(|&slot| (slot, Vec::new())).collect();
    plots.sort_by_key(|(slot, _)| slot.call);
    for group in plots.chunk_by_mut(|a, b| a.0.call == b.0.call) {
        timeline.sample(group[0].0.call.first_step(), FOR_PLOTS, |run| {
            for (slot, numbers) in group.iter_mut() {
                let number = run
                    .read(&program, *slot)
                    .flatten()
                    .as_ref()
                    .and_then(number_in);
                numbers.extend(number.filter(|number| numbers.last() != Some(number)));
            }
        });
    }
    plots
}

impl Traced {
    /// `None` while there is no such thing.
    fn value(self, run: &Run, program: &Program) -> Option<Shown> {
        let value = match self {
            Traced::Variable(slot) => run.read(program, slot)?,
            Traced::Field(field) => field.value(&run.world),
            Traced::Sensor(label) => {
                let reading = run
                    .world
                    .sensors()
                    .into_iter()
                    .find(|it| it.label == label)?;
                return Some(Shown {
                    text: reading.value.to_string(),
                    number: reading.value.number(),
                });
            }
        };
        Some(Shown {
            text: program.show(value.as_ref()),
            number: value.as_ref().and_then(number_in),
        })
    }

    /// The statement to blame if the next step changes the value, and the value after that step.
    /// `None` in another robot's turn.
    fn next_write(self, timeline: &Timeline) -> Option<(Origin, Option<Shown>)> {
        if !timeline.run().is_own_turn() {
            return None;
        }
        let program = timeline.program();
        let (depth, value) = timeline.next_cause(|run| self.value(run, program));
        Some((statement_at(depth, timeline.run(), program), value))
    }
}

/// The statement that the call at `depth` is in or before, if it is this robot's turn.
fn statement_at(depth: usize, run: &Run, program: &Program) -> Origin {
    match run.site_at(program, depth) {
        Some(site) if run.is_own_turn() => Origin::Line(program.site(site).line),
        _ => Origin::Unknown,
    }
}

fn number_in(value: &Value) -> Option<f64> {
    match *value {
        Value::Int(number) => Some(number as f64),
        Value::Float(number) => Some(number),
        _ => None,
    }
}
