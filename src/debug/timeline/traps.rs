//! The traps that stop a timeline's advance, and whether a stretch of its past can have met one.

use super::{Run, Timeline};
use crate::compile::VariableId;
use crate::debug::team::Member;
use crate::vm::{self, Guard, Image, SiteId, Trigger};
use crate::world::Peer;

/// A trap in one robot's program.
#[derive(Clone)]
pub struct Trap {
    pub robot: Peer,
    pub trap: vm::Trap,
}

impl Member {
    /// Stops before `site`, perhaps only if a guard holds.
    pub fn trap(&self, site: SiteId, guard: Option<Guard>) -> Trap {
        self.own(vm::Trap::before(self.program.site(site).pc, guard))
    }

    pub fn own(&self, trap: vm::Trap) -> Trap {
        Trap {
            robot: self.id,
            trap,
        }
    }

    /// See [`Program::variable_traps`](crate::compile::Program::variable_traps).
    pub fn variable_traps(&self, id: VariableId, depth: Option<usize>) -> Vec<Trap> {
        let traps = self.program.variable_traps(id, depth);
        traps.into_iter().map(|trap| self.own(trap)).collect()
    }
}

impl Timeline {
    /// A plain trap in the selected robot's program.
    pub fn trap(&self, site: SiteId) -> Trap {
        self.member().trap(site, None)
    }

    /// For any robot asking anything of the world.
    pub fn world_traps(&self) -> Vec<Trap> {
        let members = self.team.members().iter();
        members
            .flat_map(|it| it.program.world_traps().map(|trap| it.own(trap)))
            .collect()
    }

    pub fn arm(&mut self, traps: &[Trap]) {
        let members = self.team.members().iter();
        self.armed = members.map(|it| self.with_traps(traps, it)).collect();
    }

    /// A robot's code with its own of these traps, and with those that the journal's changes need.
    /// `None` if that is none at all.
    pub(super) fn with_traps(&self, traps: &[Trap], member: &Member) -> Option<Image> {
        let changes = self.journal.unreached().filter(|it| it.robot == member.id);
        let asked = traps.iter().filter(|it| it.robot == member.id).cloned();
        let all = asked.chain(changes.map(|place| member.trap(place.site, None)));
        let all: Vec<_> = all.map(|it| it.trap).collect();
        (!all.is_empty()).then(|| member.program.code.with_traps(all))
    }

    /// Whether any of the traps may spring after `first`, up to and with `last`.
    /// A change of the user's counts too, since no instruction makes it.
    pub fn may_spring(&self, traps: &[Trap], first: &Run, last: &Run) -> bool {
        let change = self.journal.next_change_after(first.step());
        change.is_some_and(|step| step <= last.step())
            || traps.iter().any(|Trap { robot, trap }| {
                let Some(Member { program, .. }) = self.team.get(*robot) else {
                    return false;
                };
                let (before, after) = (first.machine_of(*robot), last.machine_of(*robot));
                let Some(site) = program.site_at(trap.pc) else {
                    return true;
                };
                // A statement that began earlier goes on once its calls have returned.
                let is_waiting = |depth| program.site_at(before.pc_at(depth)) == Some(site);
                before.visits(site) < after.visits(site)
                    || match trap.trigger {
                        Trigger::Effect(_) => (0..before.depth()).any(is_waiting),
                        _ => last.site_of(*robot, program) == Some(site),
                    }
            })
    }
}
