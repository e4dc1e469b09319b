//! Trying the next step on a copy of the run, to see inside it.

use rowan::TextRange;

use super::host::RunHost;
use super::{Halt, Journal, Logs, Run, Timeline, Trap, Wanted};
use crate::value::{Step, Type, Value};
use crate::vm::{Budget, CallId, Host, Interrupt, Machine};
use crate::world::{AnyWorld, Args, Primitive, Reach, Report, Request};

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

/// A host that takes one statement's request, and then any repeats of it, as done.
struct RepeatHost<'a> {
    world: &'a AnyWorld,
    requests: Vec<Request>,
    has_printed: bool,
}

impl Timeline {
    /// The run waits for a real robot. If later statements are sure to make the same request again
    /// before the run does anything else that shows, meets a trap or spends `budget`, these are
    /// those requests.
    pub fn repeats_ahead(&self, budget: Budget, traps: &[Trap]) -> Vec<Request> {
        const MOST_STEPS: u64 = 100_000;
        let (code, now) = (&self.program().code, self.step());
        let change = self.journal.next_change_after(now);
        let until = change
            .into_iter()
            .fold(budget.until.min(now + MOST_STEPS), Step::min);
        // Among several robots, another may need to stop the run between any two of them.
        if until <= now + 1 || !self.team.is_alone() {
            return Vec::new();
        }
        let mut machine = self.run.machine.clone();
        let mut host = RepeatHost {
            world: &self.run.world,
            requests: Vec::new(),
            has_printed: false,
        };
        let armed = self.with_traps(traps, self.team.first());
        let image = armed.as_ref().unwrap_or_else(|| code.image());
        machine.run(code, image, Budget { until, ..budget }, &mut host);
        host.requests.into_iter().skip(1).collect()
    }

    /// What the next step would read, if it found no line of input.
    pub fn next_read(&self) -> Option<Wanted> {
        self.site()?;
        let mut journal = self.journal.clone();
        journal.input.cut(self.run.cursor.input);
        let code = &self.program().code;
        let mut rehearsal = Rehearsal::new(&self.run, &journal);
        let (machine, mut host) = rehearsal.parts();
        machine.run(
            code,
            code.image(),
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
        let Some(snippet) = site.and_then(|site| self.program().trace(site)) else {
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
        if !matches!(self.run.halt, None | Some(Halt::Fault(_))) || self.run.has_ended() {
            return Vec::new();
        }
        let code = &self.program().code;
        let mut rehearsal = Rehearsal::new(&self.run, &self.journal);
        let (machine, host) = rehearsal.parts();
        let mut host = ReachHost {
            host,
            reaches: Vec::new(),
        };
        machine.run(
            code,
            code.image(),
            Budget::until(self.step() + 1),
            &mut host,
        );
        host.reaches
    }

    /// Cuts the next step at each return, since a step that returns goes on in the caller's
    /// statement.
    /// `visit` gets the call that ran each piece, and the run just after it.
    pub fn for_each_piece(&self, mut visit: impl FnMut(CallId, &Run)) {
        let code = &self.program().code;
        let budget = Budget {
            floor: usize::MAX,
            ..Budget::until(self.step() + 1)
        };
        let mut rehearsal = Rehearsal::new(&self.run, &self.journal);
        loop {
            let (machine, mut host) = rehearsal.parts();
            let call = machine.call();
            let stop = machine.run_to_return(code, code.image(), budget, &mut host);
            visit(call, &rehearsal.run);
            if stop.is_some() {
                return;
            }
        }
    }
}

impl<'a> Rehearsal<'a> {
    fn new(run: &Run, journal: &'a Journal) -> Rehearsal<'a> {
        let mut copy = run.clone();
        copy.machine.resume_at(run.step());
        Rehearsal {
            run: copy,
            journal,
            logs: Logs::default(),
            report: Report::default(),
        }
    }

    fn parts(&mut self) -> (&mut Machine, RunHost<'_>) {
        RunHost::of(
            &mut self.run,
            self.journal,
            &mut self.logs,
            &mut self.report,
        )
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

impl Host for RepeatHost<'_> {
    fn perform(
        &mut self,
        _step: Step,
        primitive: Primitive,
        args: Args<'_>,
    ) -> Result<Option<Value>, Interrupt> {
        const MOST_REQUESTS: usize = 10_000;
        let is_repeat = |request: &Request| {
            request.adds_up()
                && self.requests.first().is_none_or(|first| first == request)
                && self.requests.len() < MOST_REQUESTS
        };
        let request = self.world.request(primitive, args)?.filter(is_repeat);
        let request = request
            .filter(|_| !self.has_printed)
            .ok_or(Interrupt::Wait)?;
        self.requests.push(request);
        Ok(None)
    }

    fn print(&mut self, _step: Step, _text: &str) {
        self.has_printed = true;
    }

    fn read(&mut self, _step: Step, _name: &str, _ty: Type) -> Result<Value, Interrupt> {
        Err(Interrupt::Wait)
    }
}
