//! The commands that ask about the run.

use std::time::Duration;

use super::{Outcome, Reply, number, split_word};
use crate::debug::expression::Expression;
use crate::debug::motion::{Motion, Subject, Why};
use crate::debug::{Debugger, Difference, Ending, Refusal};
use crate::value::Step;
use crate::wording::did_you_mean;
use crate::world::{AnyWorld, Board, Cell};

/// The most lines that a list has.
const LONGEST: usize = 40;

pub fn print(debugger: &mut Debugger, text: &str) -> Outcome {
    let value = debugger.evaluator.evaluate(
        &Expression::value(text),
        &debugger.timeline,
        debugger.selected_depth(),
    )?;
    Ok(Reply { message: format!("{text} = {}", debugger.describe(value.as_ref())), value: Some(value) })
}

pub fn display(debugger: &mut Debugger, text: &str) -> Outcome {
    let reply = print(debugger, text)?;
    debugger.displays.retain(|display| display.text != text);
    debugger.displays.push(Expression::value(text));
    Ok(reply)
}

pub fn undisplay(debugger: &mut Debugger, text: &str) -> Outcome {
    if !text.is_empty() && debugger.displays.iter().all(|display| display.text != text) {
        return Err(format!("`{text}` is not being displayed").into());
    }
    debugger.displays.retain(|display| !text.is_empty() && display.text != text);
    Ok("no longer displayed".to_owned().into())
}

pub fn variables(debugger: &mut Debugger, _: &str) -> Outcome {
    let bindings = debugger.variables(debugger.selected_depth()).into_iter();
    Ok(lines(
        bindings.map(|it| format!("{} = {}", it.name, debugger.describe(it.value.as_ref()))),
        "there are no variables here",
    ))
}

pub fn sensors(debugger: &mut Debugger, _: &str) -> Outcome {
    let line = |reading: crate::world::Reading| {
        let id = reading.id.map(|id| format!("{id} ")).unwrap_or_default();
        format!(
            "{id}{}: {}",
            reading.label,
            debugger.true_reading(&reading).unwrap_or(reading.value.to_string())
        )
    };
    Ok(lines(debugger.timeline.run.world.sensors().into_iter().map(line), ""))
}

pub fn events(debugger: &mut Debugger, _: &str) -> Outcome {
    let latest = debugger
        .latest_events(LONGEST)
        .into_iter()
        .map(|entry| format!("step {}: {}", entry.step, entry.text));
    Ok(lines(latest, "nothing has happened yet"))
}

pub fn backtrace(debugger: &mut Debugger, _: &str) -> Outcome {
    let innermost = debugger.timeline.depth();
    let depths =
        (0..=innermost).rev().filter(|&depth| depth < LONGEST / 2 || innermost - depth < LONGEST / 2);
    Ok(lines(depths.map(|depth| frame_line(debugger, depth)), ""))
}

pub fn up(debugger: &mut Debugger, _: &str) -> Outcome {
    let depth =
        debugger.selected_depth().checked_sub(1).ok_or("this is the main program; nothing called it")?;
    select(debugger, depth)
}

pub fn down(debugger: &mut Debugger, _: &str) -> Outcome {
    let depth = Some(debugger.selected_depth() + 1).filter(|&depth| depth <= debugger.timeline.depth());
    select(debugger, depth.ok_or("this is the innermost call")?)
}

pub fn refresh(debugger: &mut Debugger, _: &str) -> Outcome {
    debugger
        .robot
        .as_mut()
        .ok_or("no real robot is attached")?
        .link
        .refresh()
        .map_err(|error| error.to_string())?;
    debugger.listen_to_robot(Duration::ZERO);
    Ok("asking the robot for its readings".to_owned().into())
}

pub fn difference(debugger: &mut Debugger, _: &str) -> Outcome {
    match debugger.reloaded.as_ref().map(|reloaded| reloaded.difference.clone()) {
        Some(Difference::At(step, what)) => {
            debugger.pause();
            debugger.timeline.seek(step);
            Ok(debugger.answer(format!("your edit first shows here: {what}")).into())
        }
        Some(same) => Err(same.to_string().into()),
        None => Err("nothing has been reloaded yet".into()),
    }
}

pub fn why(debugger: &mut Debugger, topic: &str) -> Outcome {
    debugger.end_search();
    let (program, depth) = (debugger.program(), debugger.selected_depth());
    let variables = debugger.variables(depth);
    let variable = variables.iter().find(|binding| program.same_name(binding.name, topic));
    let world = &debugger.timeline.run.world;
    let named = variable
        .map(|binding| Subject::Variable(binding.slot))
        .or(program.language.field(topic).map(Subject::Field));
    let subject = match (named, split_word(topic), topic.trim_matches(['(', ')']).split_once(',')) {
        (Some(subject), ..) => subject,
        (_, ("output", line), _) => return why_output(debugger, line),
        (_, ("robot" | "player", ""), _) if world.pose().is_some() => Subject::Robot,
        (_, ("robot" | "player", ""), _) => {
            return Err("there is no robot or player with a place in this world yet".into());
        }
        (_, _, Some((x, y))) => {
            let AnyWorld::Grid(grid) = world else { return Err("only the grid has cells".into()) };
            let cell = Cell::new(number(x.trim(), "a column")?, number(y.trim(), "a row")?);
            grid.contents(cell).ok_or_else(|| format!("{cell} is off the board"))?;
            Subject::Cell(cell)
        }
        _ => {
            let names = variables.iter().map(|binding| binding.name).chain(["robot", "output"]);
            return Err(format!("there is no variable `{topic}` here{}", did_you_mean(topic, names)).into());
        }
    };
    debugger.pause();
    let why = Why::new(subject, debugger);
    debugger.begin(Motion::Why(why));
    Ok(Reply::default())
}

/// A line by its number, or the last.
fn why_output(debugger: &mut Debugger, line: &str) -> Outcome {
    let (logs, length) = (&debugger.timeline.logs, debugger.timeline.run.cursor.logs.output);
    let position = match line {
        "" => length.checked_sub(1),
        _ => {
            let index = number::<crate::source::Line>(line, "a line of the output")?.index();
            let lines = logs.output.head(length).split_inclusive(|&byte| byte == b'\n');
            Some(lines.take(index).map(|line| line.len() as u64).sum())
                .filter(|&start| start < logs.output.head(length).len() as u64)
        }
    };
    let step = logs
        .step_of_output(position.ok_or("no such line has been printed")?)
        .ok_or("that part of the output is not kept")?;
    Ok(debugger.explain_output(step).into())
}

impl Debugger {
    /// Goes to the statement that printed during `step`.
    pub fn explain_output(&mut self, step: Step) -> String {
        self.pause();
        self.timeline.seek_cause(step, |run| run.cursor.logs.output);
        self.answer("this step printed it".to_owned())
    }

    /// Goes to the statement that logged an event during `step`.
    pub fn explain_event(&mut self, step: Step) -> String {
        self.pause();
        self.timeline.seek_cause(step, |run| run.cursor.logs.events);
        self.answer("this step did it".to_owned())
    }

    fn answer(&mut self, told: String) -> String {
        self.moved();
        self.ending = Ending::Answer(told.clone());
        told
    }
}

fn select(debugger: &mut Debugger, depth: usize) -> Result<Reply, Refusal> {
    debugger.select_depth(depth);
    Ok(frame_line(debugger, depth).into())
}

fn frame_line(debugger: &Debugger, depth: usize) -> String {
    let line = debugger.frame(depth).line.map(|line| format!(", line {line}")).unwrap_or_default();
    format!("#{} {}{line}", debugger.timeline.depth() - depth, debugger.call_text(depth))
}

pub(super) fn lines(lines: impl Iterator<Item = String>, if_none: &str) -> Reply {
    let lines: Vec<_> = lines.collect();
    if lines.is_empty() { if_none.to_owned() } else { lines.join("\n") }.into()
}
