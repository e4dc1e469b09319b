//! Relating steps to the calls and statements that they are part of.

use std::ops::Add;

use super::{Run, Timeline};
use crate::debug::team::Member;
use crate::source::Line;
use crate::value::{Step, Type, Value};
use crate::vm::{CallId, Pc, SiteId, Work};

impl Timeline {
    /// The call at `depth` and its callers, outermost first.
    pub fn calls_down_to(&self, depth: usize) -> Vec<CallId> {
        self.run.machine.calls().take(depth + 1).collect()
    }

    /// Whether the innermost call has yet to take its first step.
    pub fn is_at_entry(&self) -> bool {
        match self.run.own_round() {
            0 => self.call() == CallId::MAIN,
            _ => self.call().first_step() == self.run.own_step_back(1) + 1,
        }
    }

    /// Goes to the last step, from `latest` back, that one of `calls` takes.
    /// They are a stack, outermost first.
    pub fn seek_last_step_in(&mut self, calls: &[CallId], latest: Step) {
        self.seek(latest);
        // The step that makes a call may begin inside an earlier one, as in `f() + g()`.
        while let Some(other) = self.outermost_call_besides(calls) {
            self.seek(other.first_step() - 1);
        }
    }

    /// Goes to the beginning of the statement that the call at `depth` is in or before.
    pub fn seek_statement(&mut self, depth: usize) {
        self.seek_last_step_in(&self.calls_down_to(depth), self.step());
    }

    /// Goes to the beginning of the statement that last changed `aspect` during `step`, and returns
    /// what it became.
    /// That is a caller's statement, if the step returned first. It selects the step's robot.
    pub fn seek_cause<T: PartialEq>(&mut self, step: Step, aspect: impl Fn(&Run) -> T) -> T {
        self.seek(step);
        self.select(self.run.whose_turn());
        let (depth, latest) = self.next_cause(aspect);
        self.seek_statement(depth);
        latest
    }

    /// The depth of the call whose statement is the last to change `aspect` during the next step,
    /// and what that becomes. It must be the selected robot's turn.
    pub fn next_cause<T: PartialEq>(&self, aspect: impl Fn(&Run) -> T) -> (usize, T) {
        let mut latest = aspect(&self.run);
        let mut cause = self.call();
        self.for_each_piece(|call, run| {
            let now = aspect(run);
            if now != latest {
                latest = now;
                cause = call;
            }
        });
        (self.run.machine.depth_at(cause), latest)
    }

    /// Whether the run has halted in a statement, but in a step that began inside a call that the
    /// statement made.
    pub fn halted_after_return(&mut self) -> bool {
        let (step, call) = (self.step(), self.call());
        self.run.machine.is_midway()
            && self.excursion(|timeline| {
                timeline.seek(step);
                timeline.call() != call
            })
    }

    /// The value that `call` returned during `step`.
    pub fn value_returned(&mut self, call: CallId, ty: Type, step: Step) -> Option<Value> {
        self.excursion(|timeline| {
            timeline.seek(step);
            let mut value = None;
            timeline.for_each_piece(|ran, run| {
                if ran == call && run.machine.depth_of(call).is_none() {
                    value = run.machine.returned(&timeline.program().code, ty);
                }
            });
            value
        })
    }

    /// The loop whose test has run most often, and how often.
    pub fn busiest_loop(&self) -> Option<(Line, u64)> {
        let tests = self.program().loops.iter().map(|it| {
            (
                self.program().site(it.test).line,
                self.run.machine.visits(it.test),
            )
        });
        tests
            .filter(|&(_, visits)| visits > 0)
            .max_by_key(|&(_, visits)| visits)
    }

    /// The machine's own count, and what long statements have cost. It takes a moment to work out.
    pub fn total_work(&self) -> Work {
        let long_statements = |Member { id, program, .. }: &Member| {
            let machine = self.run.machine_of(*id);
            let sites: Vec<_> = (0..program.code.end().0)
                .filter_map(|pc| program.site_at(Pc(pc)))
                .collect();
            let cost = |code: &[SiteId]| {
                Work::of_statement(code.len() as u64).times(machine.visits(code[0]))
            };
            sites
                .chunk_by(SiteId::eq)
                .map(cost)
                .fold(Work::default(), Work::add)
        };
        self.team
            .members()
            .iter()
            .map(long_statements)
            .fold(self.run.work(), Work::add)
    }

    fn outermost_call_besides(&self, calls: &[CallId]) -> Option<CallId> {
        self.run
            .machine
            .calls()
            .find(|call| calls.binary_search(call).is_err())
    }
}
