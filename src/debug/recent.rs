//! What the last few steps did, found by replaying them.

use std::collections::BTreeMap;

use super::timeline::{Seen, Slot, Timeline};
use crate::compile::Program;
use crate::source::Line;
use crate::vm::{Budget, SiteId};
use crate::wording::shorten;

const STEPS: u64 = 8;
const MOST_PER_LINE: usize = 6;

#[derive(Default)]
pub struct Recent {
    /// For each line just run, the variables that it used or assigned, with their values then.
    pub values: BTreeMap<Line, Vec<(String, String)>>,
    /// The latest changes, newest last: a variable, and its value before.
    pub changes: Vec<(Slot, Seen)>,
    /// The statement of the last step.
    pub last_site: Option<SiteId>,
    /// Some past values of each number that the selected call can see.
    pub plots: Vec<(Slot, Vec<f64>)>,
}

impl Recent {
    pub(super) fn new(timeline: &mut Timeline) -> Recent {
        let (run, marked) = (timeline.run(), timeline.site());
        let (start, end) = (run.own_step_back(STEPS), run.after_own_step());
        timeline.excursion(|timeline| {
            let mut recent = Recent::default();
            timeline.seek(start);
            while timeline.step() < end && timeline.run().halt.is_none() {
                if timeline.run().is_own_turn() {
                    recent.last_site = timeline.site();
                    recent.note_reads(timeline, marked);
                    recent.take_step(timeline);
                } else {
                    timeline.seek(timeline.step() + 1);
                }
            }
            recent
        })
    }

    fn note_reads(&mut self, timeline: &Timeline, marked: Option<SiteId>) {
        let (program, run) = (&**timeline.program(), timeline.run());
        // Beside the marked statement, the values of its last visit would pass for those that it is
        // about to use.
        let Some(site) = timeline.site().filter(|&site| Some(site) != marked) else {
            return;
        };
        let site = program.site(site);
        for &id in &site.reads {
            let slot = run.slot(program, id, timeline.depth());
            if let Some(value) = run.read(program, slot) {
                self.note(site.line, slot, &value, program);
            }
        }
    }

    /// Takes one step, and notes what it assigned.
    fn take_step(&mut self, timeline: &mut Timeline) {
        let program = timeline.program().clone();
        let mut targets = Vec::new();
        // The step may return, and so complete its caller's assignment.
        for depth in timeline.depth().saturating_sub(1)..=timeline.depth() {
            let run = timeline.run();
            let Some(site) = run.site_at(&program, depth).map(|site| program.site(site)) else {
                continue;
            };
            for &id in &site.writes {
                let slot = run.slot(&program, id, depth);
                targets.push((
                    run.machine.call_at(depth),
                    site.line,
                    slot,
                    run.read(&program, slot),
                ));
            }
        }
        timeline.advance(Budget::until(timeline.step() + 1));
        for (call, line, slot, old) in targets {
            let is_waiting = timeline
                .run()
                .machine
                .depth_of(call)
                .is_some_and(|depth| depth < timeline.depth());
            let Some(new) = timeline.run().read(&program, slot).filter(|_| !is_waiting) else {
                continue;
            };
            self.note(line, slot, &new, &program);
            if old.as_ref() != Some(&new) {
                self.changes.retain(|(other, _)| *other != slot);
                self.changes.push((slot, old.flatten()));
            }
        }
    }

    fn note(&mut self, line: Line, slot: Slot, value: &Seen, program: &Program) {
        let (name, values) = (
            &program.variable(slot.variable).name,
            self.values.entry(line).or_default(),
        );
        let shown = shorten(&program.show(value.as_ref()), 24).into_owned();
        match values.iter().position(|(other, _)| other == name) {
            Some(index) => values[index].1 = shown,
            None if values.len() < MOST_PER_LINE => values.push((name.clone(), shown)),
            None => {}
        }
    }
}
