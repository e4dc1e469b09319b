//! The commands that change the run.
//! Each change goes into the journal, so it survives going back and reloading.

use super::Debugger;
use crate::debug::command::SensorName;
use crate::debug::expression::Expression;
use crate::debug::motion::StopReason;
use crate::debug::reply::{Refusal, Reply};
use crate::debug::timeline::{Change, Halt};
use crate::limits;
use crate::syntax::Kind;
use crate::value::{Text, Value, parse_decimal};
use crate::wording::Unknown;
use crate::world::{Intervention, SensorId};

impl Debugger {
    /// Adds lines after those that wait to be read already.
    /// One that does not fit its read is asked for again.
    pub fn queue_input(&mut self, lines: &[&str]) {
        for &line in lines {
            self.target.timeline.queue_input(Text::new(line.to_owned()));
        }
    }

    pub(in crate::debug) fn set(&mut self, name: &str, expression: &str) -> Result<Reply, Refusal> {
        let lexicon = &self.view().program().language.grammar.lexicon;
        if lexicon.spellings.contains(&(name, Kind::Sensor)) {
            let value = match expression {
                "auto" => None,
                _ => Some(parse_decimal(expression).ok_or(Refusal::BadSensorValue)?),
            };
            return self.hold_sensor(SensorName::parse(name), value);
        }
        self.change(|debugger| {
            let view = debugger.view();
            let (program, variables) = (view.program(), view.variables(view.selected_depth()));
            let Some(binding) = variables
                .iter()
                .find(|binding| program.same_name(binding.name, name))
            else {
                return Err(Refusal::NoVariable(Unknown::among(
                    name,
                    variables.iter().map(|it| it.name),
                )));
            };
            let variable = program.variable(binding.slot.variable);
            let ty = variable
                .ty
                .filter(|_| !variable.is_constant)
                .ok_or_else(|| Refusal::Constant(name.to_owned()))?;
            let value = view
                .evaluate(&Expression::of_type(expression, ty))?
                .unwrap_or(ty.zero());
            Ok(Change::Set {
                name: variable.name.clone(),
                up: view.depth() - view.selected_depth(),
                value,
            })
        })
    }

    pub(in crate::debug) fn hold_sensor(
        &mut self,
        name: SensorName,
        value: Option<f64>,
    ) -> Result<Reply, Refusal> {
        let id = match name {
            SensorName::Id(id) => id,
            SensorName::Label(label) => self
                .sensor_labelled(&label)
                .ok_or(Refusal::NoSensor(label))?,
        };
        self.intervene(Intervention::Hold(id, value))
    }

    pub(in crate::debug) fn send(&mut self, text: String) -> Result<Reply, Refusal> {
        if text.len() > limits::MESSAGE_BYTES {
            return Err(Refusal::MessageTooLong);
        }
        self.intervene(Intervention::Message(Text::new(text)))
    }

    pub(in crate::debug) fn intervene(
        &mut self,
        intervention: Intervention,
    ) -> Result<Reply, Refusal> {
        self.change(|_| Ok(Change::World(intervention)))
    }

    pub(in crate::debug) fn give_input(&mut self, line: String) -> Result<Reply, Refusal> {
        self.pause_search();
        let timeline = &self.target.timeline;
        let (journal, dropped_future) = (timeline.journal(), timeline.is_in_past());
        let kept = if dropped_future {
            journal.preset
        } else {
            journal.input.len()
        };
        let wanted = match &timeline.run().halt {
            Some(Halt::Input(wanted)) => Some(wanted.clone()),
            None if kept <= timeline.run().cursor.input => timeline.next_read(),
            _ => None,
        };
        let is_queued = wanted.is_none();
        if let Some(wanted) = wanted.filter(|wanted| Value::parse(&line, wanted.ty).is_none()) {
            return Err(Refusal::BadInput { wanted, line });
        }
        self.pause();
        if dropped_future {
            let step = self.view().step();
            self.target.prepare_to_cut();
            self.target.timeline.drop_future();
            self.forget_future();
            if self.view().step() != step {
                self.jumped(StopReason::Arrived);
            }
        }
        self.target.timeline.give_input(Text::new(line));
        if matches!(self.target.timeline.run().halt, Some(Halt::Input(_))) {
            let timeline = &mut self.target.timeline;
            timeline.select(timeline.run().whose_turn());
            timeline.stop_waiting();
            let unfinished = self.focus.unfinished.take();
            self.jumped(StopReason::Arrived);
            self.focus.unfinished = unfinished;
        }
        Ok(Reply::Input {
            is_queued,
            dropped_future,
        })
    }

    fn sensor_labelled(&self, label: &str) -> Option<SensorId> {
        self.view()
            .world()
            .sensors()
            .into_iter()
            .find(|reading| reading.label == label)?
            .id
    }

    /// Makes a change before the marked statement, even if the run has halted inside that.
    fn change(
        &mut self,
        describe: impl FnOnce(&Debugger) -> Result<Change, Refusal>,
    ) -> Result<Reply, Refusal> {
        self.pause_search();
        let (halted, up) = (self.target.timeline.run().clone(), self.focus.up);
        if halted.has_ended() || halted.halt == Some(Halt::Finished) {
            return Err(Refusal::Finished);
        }
        let is_midway = self.view().is_midway();
        self.target.timeline.seek_statement(halted.machine.depth());
        let tried = describe(self).and_then(|change| {
            let timeline = &self.target.timeline;
            timeline
                .run()
                .clone()
                .apply(timeline.program(), &change)
                .map_err(Refusal::Impossible)?;
            Ok(change)
        });
        let change = tried.inspect_err(|_| self.target.timeline.return_to(&halted))?;
        self.pause();
        let dropped_future = self.target.timeline.is_in_past();
        // What a real robot has done of this statement stays done, so that it is not sent again.
        let done = if is_midway && !dropped_future {
            self.target.timeline.exchanges_ahead().to_vec()
        } else {
            self.target.prepare_to_cut();
            Vec::new()
        };
        let timeline = &mut self.target.timeline;
        timeline
            .change(change.clone())
            .map_err(Refusal::Impossible)?;
        for exchange in done {
            timeline.record(exchange);
        }
        self.forget_future();
        self.catch_up();
        self.jumped(StopReason::Arrived);
        self.focus.up = up;
        Ok(Reply::Changed {
            change,
            dropped_future,
        })
    }

    /// Drops what was known of the steps that will now go differently.
    fn forget_future(&mut self) {
        let now = self.target.timeline.step();
        self.target.remarks.forget_logged_after(now);
        self.target.breakpoints.forget_after(now);
        self.baseline = None;
    }
}
