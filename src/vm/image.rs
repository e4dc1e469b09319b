//! Code as the machine runs it: a copy with the debugger's traps spliced in, so that a trap which
//! is not reached costs nothing.
//!
//! One instruction of the code becomes these, of which all but itself are usually absent:
//!
//! ```text
//! arrival:  alerts for coming to the step
//!           guards, each with its trap
//! start:    the instruction, with the alert for its effect
//! ```

use std::cell::{Cell, OnceCell};

use super::fast::FastCode;
use super::trap::Probe;
use super::{Guard, Instr, Op, Pc, Reg, SiteId, Trap, Trigger, Work};

#[derive(Default)]
pub struct Image {
    pub(super) instrs: Vec<Instr>,
    /// For each of those, the instruction of the code that it is there for.
    origins: Vec<Pc>,
    /// For each instruction of the code, where a jump to it goes.
    pub(super) arrivals: Vec<Pc>,
    /// Likewise, where it is past its traps.
    starts: Vec<Pc>,
    pub(super) probes: Vec<(Probe, Cell<Option<Answer>>)>,
    pub(super) has_alerts: bool,
    pub(super) site_count: usize,
    fast: OnceCell<FastCode>,
}

/// What a probe has found, and when.
#[derive(Clone, Copy)]
pub(super) struct Answer {
    pub word: u64,
    pub base: usize,
    /// Every service adds to the machine's work, so this tells whether one has run since.
    pub work: Work,
}

impl Image {
    /// `spare` is a register that the code does not use.
    pub(super) fn new(code: &[Instr], spare: Reg, mut traps: Vec<Trap>) -> Image {
        traps.sort_by_key(|trap| trap.pc);
        let mut groups = traps.chunk_by(|a, b| a.pc == b.pc).peekable();
        let mut image = Image {
            site_count: code.iter().filter(|it| it.begins != SiteId::NONE).count(),
            ..Image::default()
        };
        // The instructions whose jumps still count in the code.
        let mut jumps = Vec::new();
        for (pc, &instr) in (0..).map(Pc).zip(code) {
            let here = groups.next_if(|it| it[0].pc == pc).unwrap_or_default();
            image.arrivals.push(image.end());
            image.splice_entry(here);
            image.starts.push(image.end());
            let mut effects = here.iter().filter_map(|trap| match trap.trigger {
                Trigger::Effect(depth) => Some(depth),
                _ => None,
            });
            match effects.next() {
                Some(depth) => {
                    let depth = depth.filter(|_| effects.all(|other| other == depth));
                    image.splice_effect(instr, depth, spare);
                }
                None => {
                    jumps.push(image.end());
                    image.instrs.push(instr);
                }
            }
            image.origins.resize(image.instrs.len(), pc);
        }
        for pc in jumps {
            if let Some(target) = image.instrs[pc.index()].op.target_mut() {
                *target = image.arrivals[target.index()];
            }
        }
        image
    }

    pub(super) fn origin(&self, pc: Pc) -> Pc {
        self.origins[pc.index()]
    }

    pub(super) fn start_of(&self, origin: Pc) -> Pc {
        self.starts[origin.index()]
    }

    pub(super) fn is_in_guard(&self, pc: Pc) -> bool {
        pc < self.start_of(self.origin(pc))
    }

    /// It is made when a run first proves long.
    pub(super) fn fast(&self) -> &FastCode {
        self.fast
            .get_or_init(|| FastCode::new(&self.instrs, &self.arrivals))
    }

    fn end(&self) -> Pc {
        Pc(self.instrs.len() as u32)
    }

    fn push(&mut self, op: Op) {
        self.instrs.push(Instr::new(op));
    }

    fn splice_entry(&mut self, traps: &[Trap]) {
        for trap in traps {
            if let Trigger::Arrival(depth) = trap.trigger {
                self.splice_alert(depth);
            }
        }
        for trap in traps {
            if let Trigger::Before(guard) = &trap.trigger {
                guard.iter().for_each(|guard| self.splice_guard(guard));
                self.push(Op::Trap);
            }
        }
    }

    fn splice_guard(&mut self, guard: &Guard) {
        let (start, first_probe) = (self.end(), self.probes.len() as u32);
        for mut op in guard.ops.iter().copied() {
            if let Some(target) = op.target_mut() {
                target.0 += start.0;
            }
            if let Op::Probe { probe, .. } = &mut op {
                *probe += first_probe;
            }
            self.push(op);
        }
        let probes = guard.probes.iter().cloned();
        self.probes.extend(probes.map(|it| (it, Cell::new(None))));
    }

    fn splice_alert(&mut self, depth: Option<usize>) {
        self.has_alerts = true;
        if let Some(depth) = depth {
            self.push(Op::IfDepthNe {
                depth: depth as u32,
                to: Pc(self.end().0 + 2),
            });
        }
        self.push(Op::Alert);
    }

    /// `instr` must not jump. If it can fail, it stays the one that begins its step.
    fn splice_effect(&mut self, instr: Instr, depth: Option<usize>, spare: Reg) {
        let (start, op) = (self.end(), instr.op);
        let if_same = |a, b| Op::IfEq { a, b, to: Pc(0) };
        // A test that skips the rest, and the instructions before it.
        let mut test = match (op, op.destination()) {
            (Op::Move { dst, src }, _) => vec![if_same(dst, src)],
            (Op::Load { dst, low, high: 0 }, _) if low <= i32::MAX as u32 => vec![Op::IfEqK {
                a: dst,
                k: low as i32,
                to: Pc(0),
            }],
            (Op::SetGlobal { global, src }, _) => {
                vec![Op::GetGlobal { dst: spare, global }, if_same(spare, src)]
            }
            (_, written) => return self.splice_after(instr, written, depth, spare),
        };
        let end = start.0 + test.len() as u32 + 2 + u32::from(depth.is_some());
        if let Some(target) = test.last_mut().and_then(Op::target_mut) {
            *target = Pc(end);
        }
        test.into_iter().for_each(|op| self.push(op));
        self.splice_alert(depth);
        self.push(op);
        self.instrs[start.index()].begins = instr.begins;
    }

    fn splice_after(&mut self, instr: Instr, written: Option<Reg>, depth: Option<usize>, old: Reg) {
        if let Some(src) = written {
            self.push(Op::Move { dst: old, src });
        }
        self.instrs.push(instr);
        if let Some(a) = written {
            let to = Pc(self.end().0 + 2 + u32::from(depth.is_some()));
            self.push(Op::IfEq { a, b: old, to });
        }
        self.splice_alert(depth);
    }
}
