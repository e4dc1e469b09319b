//! Trying the next step on a copy of the run, to see inside it.

use rowan::TextRange;

use super::host::RunHost;
use super::{Halt, Journal, Logs, Run, Timeline, Wanted};
use crate::value::{Step, Type, Value};
use crate::vm::{Budget, CallId, Host, Interrupt, Machine};
use crate::world::{Args, Primitive, Reach, Report};

/// A copy of a run, with logs of its own that nobody reads.
struct Rehearsal<'a> {
    run: Run,
    journal: &'a Journal,
    logs: Logs,
    report: Report,
}

/// A host that notes the reach of each primitive, before it passes that on.
struct ReachHost<'a> {
    host: RunHost<'a>,
    reaches: Vec<Reach>,
}

impl Timeline {
    /// What the next step would read, if it found no line of input.
    pub fn next_read(&self) -> Option<Wanted> {
        let mut journal = self.journal.clone();
        journal.input.truncate(self.run.cursor.input);
        let code = &self.program.code;
        let mut rehearsal = Rehearsal::new(&self.run, &journal);
        let (machine, mut host) = rehearsal.parts();
        machine.run(
            code,
            &code.instrs,
            Budget::until(self.step() + 1),
            &mut host,
        );
        match host.wait {
            Some(Halt::Input(wanted)) => Some(wanted),
            _ => None,
        }
    }

    /// The parts of the next step's expressions and their values, in the order in which they are
    /// worked out.
    /// It ends early at anything that the journal cannot answer.
    pub fn rehearse(&self) -> Vec<(TextRange, Value)> {
        const MOST_STEPS: Step = Step(20_000_000);
        let site = self.site().filter(|_| !self.run.machine.is_midway());
        let Some(snippet) = site.and_then(|site| self.program.trace(site)) else {
            return Vec::new();
        };
        let mut rehearsal = Rehearsal::new(&self.run, &self.journal);
        let (machine, mut host) = rehearsal.parts();
        machine.branch_from(
            &self.run.machine,
            self.depth(),
            &snippet.code,
            snippet.entry,
        );
        machine.run_briefly(&snippet.code, MOST_STEPS, &mut host);
        host.traced
    }

    /// The cells that the next step would cross or test.
    pub fn reaches(&self) -> Vec<Reach> {
        // A step that has faulted makes the same call again.
        if !matches!(self.run.halt, None | Some(Halt::Fault(_))) {
            return Vec::new();
        }
        let code = &self.program.code;
        let mut rehearsal = Rehearsal::new(&self.run, &self.journal);
        let (machine, host) = rehearsal.parts();
        let mut host = ReachHost {
            host,
            reaches: Vec::new(),
        };
        machine.run(
            code,
            &code.instrs,
            Budget::until(self.step() + 1),
            &mut host,
        );
        host.reaches
    }

    /// Cuts the next step at each return, since a step that returns goes on in the caller's
    /// statement.
    /// `visit` gets the call that ran each piece, and the run just after it.
    pub fn for_each_piece(&self, mut visit: impl FnMut(CallId, &Run)) {
        let code = &self.program.code;
        let budget = Budget {
            until: self.step() + 1,
            floor: usize::MAX,
        };
        let mut rehearsal = Rehearsal::new(&self.run, &self.journal);
        loop {
            let (machine, mut host) = rehearsal.parts();
            let call = machine.call();
            let stop = machine.run_to_return(code, &code.instrs, budget, &mut host);
            visit(call, &rehearsal.run);
            if stop.is_some() {
                return;
            }
        }
    }
}

impl<'a> Rehearsal<'a> {
    fn new(run: &Run, journal: &'a Journal) -> Rehearsal<'a> {
        Rehearsal {
            run: run.clone(),
            journal,
            logs: Logs::default(),
            report: Report::default(),
        }
    }

    fn parts(&mut self) -> (&mut Machine, RunHost<'_>) {
        let host = RunHost {
            world: &mut self.run.world,
            cursor: &mut self.run.cursor,
            tracking: self.run.tracking.as_deref_mut(),
            journal: self.journal,
            logs: &mut self.logs,
            tap: None,
            report: &mut self.report,
            wait: None,
            traced: Vec::new(),
        };
        (&mut self.run.machine, host)
    }
}

impl Host for ReachHost<'_> {
    fn perform(
        &mut self,
        step: Step,
        primitive: Primitive,
        args: Args<'_>,
    ) -> Result<Option<Value>, Interrupt> {
        self.reaches.extend(self.host.world.reach(primitive, args));
        self.host.perform(step, primitive, args)
    }

    fn print(&mut self, _step: Step, _text: &str) {}

    fn read(&mut self, step: Step, name: &str, ty: Type) -> Result<Value, Interrupt> {
        self.host.read(step, name, ty)
    }
}
