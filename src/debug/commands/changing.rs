//! The commands that change the run. Each change goes into the journal, so it survives going back and reloading.

use std::path::PathBuf;

use super::{Outcome, Reply, number, split_word};
use crate::debug::expression::Expression;
use crate::debug::timeline::Change;
use crate::debug::{Debugger, Halt, Refusal};
use crate::limits;
use crate::syntax::Kind;
use crate::value::{Text, Value, parse_decimal};
use crate::wording::did_you_mean;
use crate::world::{Intervention, SensorId};

const FUTURE_DROPPED: &str = "; the recorded future is dropped";

pub fn set(debugger: &mut Debugger, arguments: &str) -> Outcome {
    let (name, text) = arguments
        .split_once('=')
        .filter(|(_, text)| !text.starts_with('='))
        .ok_or("usage: set NAME = EXPR")?;
    let (name, depth) = (name.trim(), debugger.selected_depth());
    if debugger.program().language.grammar.lexicon.spellings.contains(&(name, Kind::Sensor)) {
        return sensor(debugger, &format!("{name} {}", text.trim()));
    }
    change(debugger, |debugger| {
        let (program, depth) = (debugger.program(), depth.min(debugger.timeline.depth()));
        let variables = debugger.variables(depth);
        let binding =
            variables.iter().find(|binding| program.same_name(binding.name, name)).ok_or_else(|| {
                format!(
                    "there is no variable `{name}` here{}",
                    did_you_mean(name, variables.iter().map(|it| it.name))
                )
            })?;
        let variable = program.variable(binding.slot.variable);
        let ty = variable
            .ty
            .filter(|_| !variable.is_constant)
            .ok_or_else(|| format!("`{name}` is a constant, so it cannot change"))?;
        let value = debugger.evaluator.evaluate(&Expression::of_type(text, ty), &debugger.timeline, depth)?;
        Ok(Change::Set {
            name: variable.name.clone(),
            up: debugger.timeline.depth() - depth,
            value: value.unwrap_or(ty.zero()),
        })
    })
}

pub fn sensor(debugger: &mut Debugger, arguments: &str) -> Outcome {
    let (name, value) = split_word(arguments);
    let by_label =
        debugger.timeline.run.world.sensors().into_iter().find(|it| it.label == name).and_then(|it| it.id);
    let id = by_label.map_or_else(
        || number(name.trim_start_matches("sensor"), "a sensor's number or name").map(SensorId),
        Ok,
    )?;
    let value = match value {
        "auto" => None,
        _ => Some(parse_decimal(value).ok_or("usage: sensor ID VALUE|auto")?),
    };
    change(debugger, |_| Ok(Change::World(Intervention::Hold(id, value))))
}

pub fn send(debugger: &mut Debugger, text: &str) -> Outcome {
    if text.len() > limits::MESSAGE_BYTES {
        return Err(format!("a message holds at most {} bytes", limits::MESSAGE_BYTES).into());
    }
    change(debugger, |_| Ok(Change::World(Intervention::Message(Text::new(text.to_owned())))))
}

pub fn quit_game(debugger: &mut Debugger, _: &str) -> Outcome {
    change(debugger, |_| Ok(Change::World(Intervention::QuitGame)))
}

pub fn input(debugger: &mut Debugger, line: &str) -> Outcome {
    debugger.end_search();
    let timeline = &debugger.timeline;
    let queued = if timeline.is_in_past() { timeline.journal.preset } else { timeline.journal.input.len() };
    let wanted = match &timeline.run.halt {
        Some(Halt::Input(wanted)) => Some(wanted.clone()),
        None if queued <= timeline.run.cursor.input => timeline.next_read(),
        _ => None,
    };
    let mut message = match wanted {
        Some(wanted) if Value::parse(line, wanted.ty).is_none() => return Err(wanted.refusal(line).into()),
        Some(_) => "input taken".to_owned(),
        None => "input queued for a later read".to_owned(),
    };
    debugger.pause();
    if debugger.timeline.is_in_past() {
        debugger.leave_robots_past();
        debugger.timeline.drop_future();
        debugger.forget_future();
        message += FUTURE_DROPPED;
    }
    debugger.timeline.give_input(Text::new(line.to_owned()));
    if matches!(debugger.timeline.run.halt, Some(Halt::Input(_))) {
        if debugger.timeline.halted_after_return() {
            debugger.timeline.run.halt = Some(Halt::Fed);
        } else {
            debugger.timeline.seek(debugger.timeline.step());
        }
        let unfinished = debugger.focus.unfinished.take();
        debugger.moved();
        debugger.focus.unfinished = unfinished;
    }
    Ok(message.into())
}

pub fn confirm(debugger: &mut Debugger, _: &str) -> Outcome {
    debugger.confirm().map(Reply::from)
}

pub fn reload(debugger: &mut Debugger, _: &str) -> Outcome {
    debugger.reload().map(|()| Reply::default())
}

pub fn world(debugger: &mut Debugger, path: &str) -> Outcome {
    let mut project = debugger.project.clone();
    project.world = Some(PathBuf::from(path.trim_matches(['"', '\''])));
    let language = debugger.program().language;
    let setup = debugger.project.switch_to(project, language).map_err(|error| error.to_string())?;
    debugger.replace(debugger.timeline.program.clone(), setup);
    Ok(Reply::default())
}

/// A change is made before the marked statement, even if the run has halted inside that.
fn change(debugger: &mut Debugger, describe: impl FnOnce(&Debugger) -> Result<Change, Refusal>) -> Outcome {
    debugger.end_search();
    if debugger.timeline.run.halt == Some(Halt::Finished) {
        return Err("the program has finished; go back a step to change it".into());
    }
    let (halted, selected) = (debugger.timeline.run.clone(), debugger.selected_depth());
    debugger.timeline.seek_statement(halted.machine.depth());
    let tried = describe(debugger).and_then(|change| {
        debugger.timeline.run.clone().apply(debugger.program(), &change).map_err(|fault| fault.message)?;
        Ok(change)
    });
    let change = tried.inspect_err(|_| debugger.timeline.run.restore(&halted))?;
    debugger.pause();
    let was_in_past = debugger.timeline.is_in_past();
    debugger.leave_robots_past();
    let told = debugger.timeline.change(change).map_err(|fault| fault.message)?;
    debugger.forget_future();
    debugger.moved();
    debugger.select_depth(selected);
    Ok((told + if was_in_past { FUTURE_DROPPED } else { "" }).into())
}

impl Debugger {
    /// Drops what the debugger knew of steps that will now go differently.
    fn forget_future(&mut self) {
        let now = self.timeline.step();
        self.remarks.forget_logged_after(now);
        self.breakpoints.forget_after(now);
        self.reloaded = None;
    }
}
