//! The places at which the debugger wants to look at a run.

use super::{Instr, Op, Operand, Pc, Reg, Service, Storage};
use crate::value::{Text, Value};
use crate::world::Primitive;

#[derive(Clone)]
pub struct Trap {
    pub pc: Pc,
    pub trigger: Trigger,
}

#[derive(Clone)]
pub enum Trigger {
    /// Pauses before the step that begins here, unless the guard rules that out.
    Before(Option<Guard>),
    /// Alerts as the run comes to the step that begins here, in a call at this depth or at any.
    Arrival(Option<usize>),
    /// Alerts after a step in which this instruction has had an effect, likewise.
    /// Storing the number that is there already is none.
    Effect(Option<usize>),
}

/// A condition that the machine can test without changing the run.
#[derive(Clone)]
pub struct Guard {
    /// Jumps count from the first. Running off the end reaches the trap, and one further skips it.
    pub(super) ops: Vec<Op>,
    pub(super) probes: Vec<Probe>,
}

/// What a guard needs to know that is not in a number's register.
#[derive(Clone)]
pub(super) enum Probe {
    TextsEqual(TextSource, TextSource),
    World(Primitive, Vec<Operand>),
}

#[derive(Clone)]
pub(super) enum TextSource {
    Constant(Text),
    Register(Storage),
}

impl Trap {
    pub fn before(pc: Pc, guard: Option<Guard>) -> Trap {
        Trap {
            pc,
            trigger: Trigger::Before(guard),
        }
    }
}

impl Guard {
    /// `code` is a test, and then four instructions: load true, jump to the end, load false, halt.
    /// `None` if the test makes a call or a string, or acts on the world.
    pub fn from_condition(code: &[Instr], services: &[Service]) -> Option<Guard> {
        let (test, _) = code.split_last_chunk::<4>()?;
        let if_false = Pc(test.len() as u32 + 2);
        let mut guard = Guard {
            ops: Vec::new(),
            probes: Vec::new(),
        };
        // Registers that would hold a copy of a global string. The guard reads the global instead.
        let mut copies = Vec::new();
        for instr in test {
            let mut op = match instr.op {
                Op::Service(id) => guard.stand_in(&services[id.0 as usize], &mut copies)?,
                Op::Call { .. } => return None,
                op => op,
            };
            if let Some(target) = op.target_mut().filter(|target| **target == if_false) {
                target.0 -= 1;
            }
            guard.ops.push(op);
        }
        Some(guard)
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
            probes: Vec::new(),
        }
    }

    fn stand_in(&mut self, service: &Service, copies: &mut Vec<(Reg, Reg)>) -> Option<Op> {
        let source = |operand: &Operand| match operand {
            Operand::Constant(Value::Str(text)) => Some(TextSource::Constant(text.clone())),
            Operand::Constant(_) => None,
            Operand::Register(reg, _) => {
                let copy = copies.iter().rfind(|(copy, _)| copy == reg);
                let place = copy.map_or(Storage::Local(*reg), |it| Storage::Global(it.1));
                Some(TextSource::Register(place))
            }
        };
        let (dst, probe) = match service {
            &Service::GetGlobalText { dst, global } => {
                copies.push((dst, global));
                return Some(Op::Nop);
            }
            Service::TextsEqual { dst, a, b } => (*dst, Probe::TextsEqual(source(a)?, source(b)?)),
            Service::World {
                dst: Some(dst),
                primitive,
                args,
            } if primitive.is_question() && !args.iter().any(Operand::is_text_register) => {
                (*dst, Probe::World(*primitive, args.clone()))
            }
            _ => return None,
        };
        self.probes.push(probe);
        let probe = self.probes.len() as u32 - 1;
        Some(Op::Probe { dst, probe })
    }
}

impl Probe {
    /// Whether only a service can change its answer in one call.
    pub(super) fn is_steady(&self) -> bool {
        match self {
            Probe::TextsEqual(..) => true,
            Probe::World(_, args) => args.iter().all(|it| matches!(it, Operand::Constant(_))),
        }
    }
}
