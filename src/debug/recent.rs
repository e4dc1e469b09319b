//! What the last few steps did, found by replaying them.

use std::collections::BTreeMap;

use super::{Debugger, show};
use crate::compile::VariableId;
use crate::source::{Line, shorten};
use crate::value::Value;
use crate::vm::Budget;

const STEPS: u64 = 8;
const MOST_PER_LINE: usize = 6;

#[derive(Default)]
pub struct Recent {
    /// For each line just run, the variables that it used or assigned, with their values then.
    pub values: BTreeMap<Line, Vec<(String, String)>>,
    /// The latest changes, newest last: a variable, its call's depth, and its value before.
    pub changes: Vec<(VariableId, usize, Option<Value>)>,
}

impl Debugger {
    pub fn recent(&mut self) -> Recent {
        let (program, now) = (self.timeline.program.clone(), self.timeline.step());
        let marked = self.timeline.site();
        self.timeline.excursion(|timeline| {
            let mut recent = Recent::default();
            timeline.seek(now - STEPS);
            while let Some(site) =
                timeline.site().filter(|_| timeline.step() < now && timeline.run.halt.is_none())
            {
                let (depth, info) = (timeline.depth(), program.site(site));
                let value = |run: &super::timeline::Run, id, depth| {
                    let depth = if program.variable(id).is_global { 0 } else { depth };
                    let exists =
                        depth <= run.machine.depth() && program.is_in_scope(id, run.vantage(&program, depth));
                    exists.then(|| run.variable(&program, id, depth))
                };
                let mut note = |line, id, value: &Option<Value>| {
                    let (name, values) = (&program.variable(id).name, recent.values.entry(line).or_default());
                    let shown = shorten(&show(value.as_ref(), &program), 24).into_owned();
                    match values.iter().position(|(other, _)| other == name) {
                        Some(index) => values[index].1 = shown,
                        None if values.len() < MOST_PER_LINE => values.push((name.clone(), shown)),
                        None => {}
                    }
                };
                // Beside the marked statement, the values of its last visit would pass for those that it is about to use.
                for &id in info.reads.iter().filter(|_| Some(site) != marked) {
                    value(&timeline.run, id, depth).inspect(|value| note(info.line, id, value));
                }
                // This step may return, and so complete its caller's assignment.
                let assigning = (depth.saturating_sub(1)..=depth)
                    .filter_map(|at| Some((at, program.site(timeline.run.site_at(&program, at)?))));
                let targets =
                    assigning.flat_map(|(at, site)| site.writes.iter().map(move |&id| (id, at, site.line)));
                let before: Vec<_> =
                    targets.map(|(id, at, line)| (id, at, line, value(&timeline.run, id, at))).collect();

                timeline.advance(Budget::until(timeline.step() + 1));
                for (id, at, line, old) in before.into_iter().filter(|&(_, at, ..)| timeline.depth() <= at) {
                    let Some(new) = value(&timeline.run, id, at) else { continue };
                    note(line, id, &new);
                    if old.as_ref() != Some(&new) {
                        recent.changes.retain(|change| change.0 != id);
                        recent.changes.push((id, at, old.flatten()));
                    }
                }
                recent
                    .changes
                    .retain(|&(id, at, _)| program.variable(id).is_global || at <= timeline.depth());
            }
            recent
        })
    }
}
