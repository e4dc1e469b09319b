//! The values that a variable or a sensor has had, up to the present step.

use std::time::Duration;

use super::timeline::{Effort, Run, Slot, Timeline};
use crate::compile::Program;
use crate::lang::Field;
use crate::source::Line;
use crate::value::{Step, Value};
use crate::wording::shorten;

/// The most characters of a value that are kept. With the number of samples, it bounds the memory.
const LONGEST_VALUE: usize = 80;
/// How many open calls are searched for the statement that assigns a variable.
const MOST_CALLERS: usize = 8;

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
    /// Each value that differs from the one before, oldest first.
    pub points: Vec<SeriesPoint>,
    /// Whether some steps were not looked at, so that changes may be missing.
    pub is_sampled: bool,
}

pub struct SeriesPoint {
    /// The first step at which the value was seen.
    pub step: Step,
    /// The line that made the value. It is not known after a gap between samples.
    pub line: Option<Line>,
    pub text: String,
    pub number: Option<f64>,
}

impl Series {
    pub(super) fn new(traced: Traced, timeline: &mut Timeline) -> Series {
        let program = timeline.program().clone();
        let (name, from) = match traced {
            Traced::Variable(slot) => (
                program.variable(slot.variable).name.clone(),
                slot.call.first_step(),
            ),
            Traced::Field(field) => (field.name.to_owned(), Step::START),
            Traced::Sensor(label) => (label.to_owned(), Step::START),
        };
        let mut series = Series {
            name,
            points: Vec::new(),
            is_sampled: false,
        };
        // The step of the sample before, and the line that could change the value then.
        let mut before: Option<(Step, Option<Line>)> = None;
        let mut last_value = None;
        timeline.sample(from, FOR_SERIES, |run| {
            let is_adjacent = run.step() <= before.map_or(from, |(step, _)| step + 1);
            series.is_sampled |= !is_adjacent;
            if let Some((text, number)) = traced.value(run, &program)
                && last_value.as_ref() != Some(&text)
            {
                let line = before.and_then(|(_, line)| line).filter(|_| is_adjacent);
                let shown = shorten(&text, LONGEST_VALUE).into_owned();
                series.points.push(SeriesPoint {
                    step: run.step(),
                    line,
                    text: shown,
                    number,
                });
                last_value = Some(text);
            }
            before = Some((run.step(), traced.writer(run, &program)));
        });
        series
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
    /// The value as text, and as a number if it is one. `None` while there is no such thing.
    fn value(self, run: &Run, program: &Program) -> Option<(String, Option<f64>)> {
        let value = match self {
            Traced::Variable(slot) => run.read(program, slot)?,
            Traced::Field(field) => field.value(&run.world),
            Traced::Sensor(label) => {
                let reading = run
                    .world
                    .sensors()
                    .into_iter()
                    .find(|it| it.label == label)?;
                return Some((reading.value.to_string(), reading.value.number()));
            }
        };
        Some((
            program.show(value.as_ref()),
            value.as_ref().and_then(number_in),
        ))
    }

    /// The line to blame if the next step changes the value. A step that returns goes on in its
    /// caller's statement, so that may be the one.
    fn writer(self, run: &Run, program: &Program) -> Option<Line> {
        let depths = (0..=run.machine.depth()).rev().take(MOST_CALLERS);
        let mut sites =
            depths.filter_map(|depth| Some((depth, program.site(run.site_at(program, depth)?))));
        let innermost = sites.clone().next();
        let assigning = match self {
            Traced::Variable(slot) => sites.find(|(depth, site)| {
                site.writes.contains(&slot.variable)
                    && run.slot(program, slot.variable, *depth) == slot
            }),
            Traced::Field(_) | Traced::Sensor(_) => None,
        };
        let writer = assigning.or(innermost).filter(|_| run.is_own_turn());
        writer.map(|(_, site)| site.line)
    }
}

fn number_in(value: &Value) -> Option<f64> {
    match *value {
        Value::Int(number) => Some(number as f64),
        Value::Float(number) => Some(number),
        _ => None,
    }
}
