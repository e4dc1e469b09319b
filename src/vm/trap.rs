//! Breakpoints are patched into a copy of the code, so one that is not reached costs nothing.
//!
//! A condition becomes a guard after the end of the code, and the step's first instruction jumps to
//! it:
//!
//! ```text
//! guard:  if the condition is false, jump over the trap
//!         trap
//!         the step's first instruction
//!         jump to the step's second instruction
//! ```

use super::{Code, Instr, Op, Pc, Reg, SiteId};

/// A condition that needs nothing but registers.
#[derive(Clone)]
pub struct Guard {
    /// Jumps count from the first. Running off the end reaches the trap, and one further skips it.
    ops: Vec<Op>,
}

impl Guard {
    /// Holds if `code`, which must end in its only `Halt`, leaves anything but 0 in `verdict`.
    pub fn from_code(code: &Code, verdict: Reg) -> Option<Guard> {
        let mut ops: Vec<_> = code.instrs.iter().map(|instr| instr.op).collect();
        *ops.last_mut()? = Op::IfEqK {
            a: verdict,
            k: 0,
            to: Pc(ops.len() as u32 + 1),
        };
        ops.iter()
            .all(|op| !matches!(op, Op::Service(_) | Op::Call { .. } | Op::Halt))
            .then_some(Guard { ops })
    }

    /// Holds if `reg` holds `word`.
    pub(super) fn equals(reg: Reg, word: u64, spare: Reg) -> Guard {
        Guard {
            ops: vec![
                Op::load(spare, word),
                Op::IfNe {
                    a: reg,
                    b: spare,
                    to: Pc(3),
                },
            ],
        }
    }
}

impl Code {
    /// Each `Pc` must begin a step.
    /// Where several traps share one, the machine stops whatever their guards say.
    pub fn with_traps(&self, traps: impl IntoIterator<Item = (Pc, Option<Guard>)>) -> Vec<Instr> {
        let mut instrs = self.instrs.clone();
        let mut trapped = std::collections::BTreeSet::new();
        for (pc, guard) in traps {
            let is_first = trapped.insert(pc);
            let Some(guard) = guard.filter(|_| is_first) else {
                instrs[pc.index()].op = Op::Trap;
                continue;
            };
            let start = instrs.len() as u32;
            let displaced =
                std::mem::replace(&mut instrs[pc.index()].op, Op::Jump { to: Pc(start) });
            let condition = guard.ops.into_iter().map(|mut op| {
                if let Some(target) = op.target_mut() {
                    target.0 += start;
                }
                op
            });
            let tail = [Op::Trap, displaced, Op::Jump { to: Pc(pc.0 + 1) }];
            instrs.extend(condition.chain(tail).map(|op| Instr {
                op,
                begins: SiteId::NONE,
            }));
        }
        instrs
    }
}

/// If `pc` is in a guard, the instruction that the guard stands in for.
pub(super) fn guarded_pc(code: &Code, instrs: &[Instr], pc: Pc) -> Option<Pc> {
    if pc < code.end() {
        return None;
    }
    // A guard's one trap is two instructions before its jump back.
    let trap = (pc.index() - 1..instrs.len())
        .find(|&at| at >= code.instrs.len() && matches!(instrs[at].op, Op::Trap))?;
    let Op::Jump { to } = instrs[trap + 2].op else {
        return None;
    };
    Some(Pc(to.0 - 1))
}
