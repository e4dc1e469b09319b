//! The instructions that can change what the debugger sees, as traps that alert it.

use super::{FunctionId, Program, Vantage, VariableId};
use crate::vm::{Op, Pc, Service, SiteId, Storage, Trap, Trigger};

impl Program {
    /// For a variable being assigned, coming into being or going out of it.
    /// A local one is watched in the calls at `depth`, or in all.
    pub fn variable_traps(&self, id: VariableId, depth: Option<usize>) -> Vec<Trap> {
        let variable = self.variable(id);
        let home = if variable.is_global {
            FunctionId::MAIN
        } else {
            variable.owner
        };
        let depth = depth.filter(|_| home != FunctionId::MAIN);
        let exists = |site| self.is_in_scope(id, Vantage::Site(site));
        let arrival = |site| Trap {
            pc: self.site(site).pc,
            trigger: Trigger::Arrival(depth),
        };
        let first = self.next_site(self.function(home).entry);
        let mut traps: Vec<_> = first
            .filter(|&it| exists(it))
            .map(arrival)
            .into_iter()
            .collect();
        for (pc, op) in self.ops() {
            let Some(site) = self.site_at(pc) else {
                continue;
            };
            let mut registers = std::iter::once(variable.reg).chain(variable.is_set);
            let is_remote = variable.is_global && self.site(site).function != FunctionId::MAIN;
            let place = if is_remote {
                Storage::Global
            } else {
                Storage::Local
            };
            if self.site(site).writes.contains(&id)
                && registers.any(|reg| self.code.writes(op, place(reg)))
            {
                traps.push(effect(pc, depth));
            }
            if self.site(site).function == home {
                let later = self.successors(pc, op).filter_map(|pc| self.next_site(pc));
                traps.extend(later.filter(|&it| exists(it) != exists(site)).map(arrival));
            }
        }
        traps
    }

    /// For the world being asked anything. Even a question may use up a scripted reading.
    pub fn world_traps(&self) -> impl Iterator<Item = Trap> {
        let ops = self.ops().filter(|&(_, op)| {
            matches!(op, Op::Service(id) if matches!(self.code.service(id), Service::World { .. }))
        });
        ops.map(|(pc, _)| effect(pc, None))
    }

    /// The top-level variables that any function reads.
    pub fn shared_variables(&self) -> impl Iterator<Item = VariableId> {
        let in_functions = self
            .sites
            .iter()
            .filter(|it| it.function != FunctionId::MAIN);
        let read = in_functions.flat_map(|site| site.reads.iter().copied());
        read.filter(|&id| self.variable(id).is_global)
    }

    fn ops(&self) -> impl Iterator<Item = (Pc, Op)> {
        (0..).map(Pc).zip(self.code.instrs.iter().map(|it| it.op))
    }

    /// Where the same call can be after this instruction.
    fn successors(&self, pc: Pc, op: Op) -> impl Iterator<Item = Pc> {
        let goes_on = !matches!(op, Op::Jump { .. } | Op::Return { .. } | Op::Halt);
        let target = op.target().filter(|_| !matches!(op, Op::Call { .. }));
        goes_on.then_some(Pc(pc.0 + 1)).into_iter().chain(target)
    }

    /// The site that `pc` is in, or else leads to. Between sites there is only one way to go.
    fn next_site(&self, pc: Pc) -> Option<SiteId> {
        let onwards = |&pc: &Pc| self.successors(pc, self.code.instrs[pc.index()].op).next();
        std::iter::successors(Some(pc), onwards)
            .take(self.code.instrs.len())
            .find_map(|pc| self.site_at(pc))
    }
}

fn effect(pc: Pc, depth: Option<usize>) -> Trap {
    Trap {
        pc,
        trigger: Trigger::Effect(depth),
    }
}
