//! What a run's machine talks to.

use std::io::{self, Write};

use super::journal::Journal;
use super::log::{Echo, LoggedEvent, Logs, Print};
use super::run::{Cursor, Halt, Run, Wanted};
use super::tracking::{Progress, Tracking};
use crate::limits;
use crate::value::{Step, Type, Value};
use crate::vm::{Host, Interrupt, Machine, Work};
use crate::wording::{printable, shorten};
use crate::world::{AnyWorld, Args, Event, Peer, Primitive, Record, Report, Request};

/// Copies output to a stream as it is first made.
pub struct Tap {
    stream: Box<dyn Write>,
    result: io::Result<()>,
    written: u64,
}

impl Tap {
    pub fn new(stream: Box<dyn Write>) -> Tap {
        Tap {
            stream,
            result: Ok(()),
            written: 0,
        }
    }

    pub fn flush(&mut self) -> io::Result<()> {
        if self.result.is_ok() {
            self.result = self.stream.flush();
        }
        self.result
            .as_ref()
            .map_err(|error| io::Error::new(error.kind(), error.to_string()))
            .copied()
    }
}

/// Answers the machine from the world and the journal, and records what it does.
pub struct RunHost<'a> {
    pub robot: Peer,
    /// Where it prints, unless it is robot 1.
    voice: Option<&'a mut Record<u8>>,
    pub world: &'a mut AnyWorld,
    pub cursor: &'a mut Cursor,
    pub tracking: Option<&'a mut Tracking>,
    pub journal: &'a Journal,
    pub logs: &'a mut Logs,
    pub tap: Option<&'a mut Tap>,
    pub report: &'a mut Report,
    /// Why it last answered [`Interrupt::Wait`].
    pub wait: Option<Halt>,
    pub work: Work,
    pub traced: Vec<(rowan::TextRange, Value)>,
}

impl<'a> RunHost<'a> {
    /// The machine of the robot in focus, and its host.
    pub fn of(
        run: &'a mut Run,
        journal: &'a Journal,
        logs: &'a mut Logs,
        report: &'a mut Report,
    ) -> (&'a mut Machine, RunHost<'a>) {
        let (robot, is_real) = (run.robot(), run.is_real());
        let host = RunHost {
            robot,
            voice: run.turns.as_mut().and_then(|turns| turns.voice()),
            world: &mut run.world,
            cursor: &mut run.cursor,
            tracking: run.tracking.as_deref_mut().filter(|_| is_real),
            journal,
            logs,
            tap: None,
            report,
            wait: None,
            work: Work::default(),
            traced: Vec::new(),
        };
        (&mut run.machine, host)
    }

    fn log(&mut self, step: Step, event: Event) {
        let logged = LoggedEvent {
            step,
            robot: self.robot,
            event,
        };
        self.logs.events.push(&mut self.cursor.logs.events, logged);
    }

    /// The event log is where the user sees what another robot prints.
    fn print_as_partner(&mut self, step: Step, text: &str) {
        const CUT: &str = "\n[the rest of this robot's output is not kept]\n";
        if let Some(voice) = self
            .voice
            .as_mut()
            .filter(|it| it.len() <= limits::PARTNER_OUTPUT_BYTES)
        {
            let room = limits::PARTNER_OUTPUT_BYTES - voice.len();
            voice.append(&text.as_bytes()[..text.floor_char_boundary(room)]);
            if text.len() > room {
                voice.append(CUT.as_bytes());
            }
        }
        self.work += Work::WORDING;
        let shown = shorten(text.trim_end_matches('\n'), 150);
        self.log(step, Event::Action(format!("print \"{shown}\"").into()));
    }

    fn wait_for(&mut self, halt: Halt) -> Interrupt {
        self.wait = Some(halt);
        Interrupt::Wait
    }

    /// Answers from the journal, which may have several exchanges for one request.
    fn replay(
        &mut self,
        primitive: Primitive,
        whole: &Request,
    ) -> Result<Option<Value>, Interrupt> {
        let exchanges = self.journal.exchanges.as_deref().unwrap_or_default();
        while let Some(tracking) = &mut self.tracking {
            let wanted = tracking.rest.as_ref().unwrap_or(whole).clone();
            let Some(exchange) = exchanges.get(self.cursor.exchanges) else {
                return Err(self.wait_for(Halt::Robot(wanted)));
            };
            if exchange.request != wanted {
                let recorded = exchange.request.clone();
                return Err(self.wait_for(Halt::Diverged { recorded, wanted }));
            }
            let progress = tracking.follow(exchange, primitive, self.world, self.report);
            self.log_report();
            let progress = progress?;
            self.cursor.exchanges += 1;
            if let Progress::Done(value) = progress {
                return Ok(value);
            }
        }
        Ok(None)
    }

    fn log_report(&mut self) {
        let (step, robot) = (self.report.step, self.robot);
        for event in self.report.events.drain(..) {
            if matches!(event, Event::Dungeon(_) | Event::Action(_) | Event::Note(_)) {
                self.work += Work::WORDING;
            }
            self.logs.events.push(
                &mut self.cursor.logs.events,
                LoggedEvent { step, robot, event },
            );
        }
    }
}

impl Host for RunHost<'_> {
    fn perform(
        &mut self,
        step: Step,
        primitive: Primitive,
        args: Args<'_>,
    ) -> Result<Option<Value>, Interrupt> {
        self.report.step = step;
        if self.tracking.is_some()
            && let Some(request) = self.world.request(primitive, args)?
        {
            return self.replay(primitive, &request);
        }
        let value = self.world.perform(primitive, args, self.report)?;
        // A reading has no event, and programs read more than they do anything else.
        if !self.report.events.is_empty() {
            self.log_report();
        }
        Ok(value)
    }

    /// A real robot's last answer is for the debugger to find.
    fn peek(&self, primitive: Primitive, args: Args<'_>) -> Option<Value> {
        let mut world = self.tracking.is_none().then(|| self.world.clone())?;
        world
            .perform(primitive, args, &mut Report::default())
            .ok()?
    }

    fn print(&mut self, step: Step, text: &str) {
        if self.voice.is_some() {
            return self.print_as_partner(step, text);
        }
        let lengths = &mut self.cursor.logs;
        self.logs
            .output
            .extend(&mut lengths.output, text.as_bytes());
        self.logs.prints.push(
            &mut lengths.prints,
            Print {
                step,
                end: lengths.output,
            },
        );
        if let Some(tap) = self
            .tap
            .as_mut()
            .filter(|tap| tap.written < lengths.output && tap.result.is_ok())
        {
            tap.written = lengths.output;
            tap.result = tap.stream.write_all(printable(text).as_bytes());
        }
    }

    fn read(&mut self, step: Step, name: &str, ty: Type) -> Result<Value, Interrupt> {
        let line = self.journal.input.get(self.cursor.input);
        let Some((line, value)) = line.and_then(|line| Some((line, Value::parse(line, ty)?)))
        else {
            return Err(self.wait_for(Halt::Input(Wanted {
                name: name.to_owned(),
                ty,
                rejected: line.cloned(),
            })));
        };
        self.cursor.input += 1;
        let echo = Echo {
            step,
            at: self.cursor.logs.output,
            line: line.clone(),
        };
        self.logs.echoes.push(&mut self.cursor.logs.echoes, echo);
        self.log(step, Event::Input(shorten(line, 100).into()));
        Ok(value)
    }

    fn read_unset(&mut self, step: Step, name: &str, stand_in: &str) {
        self.log(
            step,
            Event::Note(
                format!(
                    "`{}` has no value yet, so it reads as {stand_in}",
                    shorten(name, 60)
                )
                .into(),
            ),
        );
    }

    fn take_work(&mut self) -> Work {
        std::mem::take(&mut self.work)
    }

    fn trace(&mut self, range: rowan::TextRange, value: Value) {
        self.traced.push((range, value));
    }
}
