//! Collects instructions, hands out registers, and resolves labels.

use rustc_hash::FxHashMap;

use super::fuse::fuse;
use super::{Function, FunctionId};
use crate::limits;
use crate::value::{Type, Value};
use crate::vm::{
    Code, Formula, Op, Operand, Operator, Pc, Reg, Service, ServiceId, SiteId, Storage,
};

pub struct Emitter {
    code: Code,
    /// Instructions before this were there already.
    start: Pc,
    origins: Vec<SiteId>,
    site: SiteId,
    labels: Vec<Option<Pc>>,
    entries: FxHashMap<FunctionId, Label>,
    /// Registers are a stack: variables in scope, then temporaries.
    next: Reg,
    /// The next instruction belongs to the same step as the last, and nothing jumps to it.
    is_straight: bool,
    /// The temporary that the last instruction wrote, while that holds.
    fresh: Option<Reg>,
    ran_out: bool,
}

/// Stands in a jump's `to` until [`Emitter::finish`].
#[derive(Clone, Copy)]
pub struct Label(pub Pc);

impl Emitter {
    pub fn new(code: Code) -> Emitter {
        Emitter {
            start: code.end(),
            code,
            origins: Vec::new(),
            site: SiteId::NONE,
            labels: Vec::new(),
            entries: FxHashMap::default(),
            next: Reg(0),
            is_straight: false,
            fresh: None,
            ran_out: false,
        }
    }

    /// The code, and the site of each new instruction.
    pub fn finish(mut self, functions: &[Function]) -> (Code, Vec<SiteId>) {
        for (function, label) in self.entries {
            self.labels[label.0.index()] = Some(functions[function.index()].entry);
        }
        // An error can leave a label without a place. The code's last instruction halts.
        let halt = Pc(self.code.end().0.saturating_sub(1));
        for target in self.code.instrs[self.start.index()..]
            .iter_mut()
            .filter_map(|instr| instr.op.target_mut())
        {
            *target = self.labels[target.index()].unwrap_or(halt);
        }
        (self.code, self.origins)
    }

    pub fn here(&self) -> Pc {
        self.code.end()
    }

    pub fn op(&mut self, op: Op) {
        let last = self.code.instrs.last_mut().filter(|_| self.is_straight);
        match last.and_then(|last| Some((fuse(last.op, op, self.fresh)?, last))) {
            Some((fused, last)) => last.op = fused,
            None => {
                self.code.push(op);
                self.origins.push(self.site);
            }
        }
        self.is_straight = true;
        self.fresh = None;
    }

    pub fn service(&mut self, service: Service) {
        let op = self.service_op(service);
        self.op(op);
    }

    pub fn service_op(&mut self, service: Service) -> Op {
        self.code.services.push(service);
        Op::Service(ServiceId(self.code.services.len() as u32 - 1))
    }

    /// Records what the program wrote for the last instruction, in case that faults.
    pub fn formula(
        &mut self,
        left: Option<Operand>,
        operator: Operator,
        right: Operand,
        result: Reg,
    ) {
        let pc = Pc(self.here().0 - 1);
        self.code.formulas.push(Formula {
            pc,
            left,
            operator,
            right,
            result,
        });
    }

    pub fn begin_step(&mut self, site: SiteId) {
        self.site = site;
        self.is_straight = false;
        self.fresh = None;
    }

    /// Marks the instruction at `start` as beginning the step.
    /// If it is `broken`, that instruction faults instead.
    pub fn end_step(&mut self, start: Pc, broken: Option<String>) {
        if start == self.here() {
            self.op(Op::Nop);
        }
        if let Some(message) = broken {
            self.code.instrs[start.index()].op = self.service_op(Service::Fail(message));
        }
        self.code.instrs[start.index()].begins = std::mem::replace(&mut self.site, SiteId::NONE);
        self.is_straight = false;
    }

    pub fn call(&mut self, function: FunctionId, base: Reg) {
        let fallback = self.label();
        let Label(to) = *self.entries.entry(function).or_insert(fallback);
        let resume = Pc(self.here().0 + 1);
        self.op(Op::Call { base, to, resume });
    }

    pub fn label(&mut self) -> Label {
        self.labels.push(None);
        Label(Pc(self.labels.len() as u32 - 1))
    }

    pub fn place(&mut self, label: Label) {
        self.labels[label.0.index()] = Some(self.here());
        self.is_straight = false;
        self.fresh = None;
    }

    pub fn jump(&mut self, Label(to): Label) {
        self.op(Op::Jump { to });
    }

    /// The first free register, to [`Emitter::release`] back to.
    pub fn mark(&self) -> Reg {
        self.next
    }

    pub fn release(&mut self, mark: Reg) {
        self.next = mark;
    }

    pub fn allocate(&mut self) -> Reg {
        let reg = self.next;
        if reg.index() < limits::VARIABLES {
            self.next.0 += 1;
        } else {
            self.ran_out = true;
        }
        self.code.frame_size = self.code.frame_size.max(reg.index() + 1);
        reg
    }

    /// Whether [`Emitter::allocate`] has had none left since this was last asked.
    pub fn ran_out(&mut self) -> bool {
        std::mem::take(&mut self.ran_out)
    }

    /// The same, without forgetting it.
    pub fn has_run_out(&self) -> bool {
        self.ran_out
    }

    /// Frees the registers from `mark` up, and has `op` write its result to the first of them.
    pub fn compute(
        &mut self,
        mark: Reg,
        ty: Type,
        op: impl FnOnce(&mut Emitter, Reg) -> Op,
    ) -> Operand {
        self.release(mark);
        let dst = self.allocate();
        let op = op(self, dst);
        self.op(op);
        self.fresh = Some(dst);
        Operand::Register(dst, ty)
    }

    pub fn compute_by(
        &mut self,
        mark: Reg,
        ty: Type,
        service: impl FnOnce(Reg) -> Service,
    ) -> Operand {
        self.compute(mark, ty, |out, dst| out.service_op(service(dst)))
    }

    /// Stops the last instruction's result from being moved elsewhere, because it is needed twice.
    pub fn keep(&mut self) {
        self.fresh = None;
    }

    pub fn in_register(&mut self, operand: Operand) -> Reg {
        match operand {
            Operand::Register(reg, _) => reg,
            Operand::Constant(_) => {
                let reg = self.allocate();
                self.store(reg, operand);
                reg
            }
        }
    }

    pub fn store(&mut self, dst: Reg, operand: Operand) {
        match operand {
            Operand::Register(src, _) if src == dst || self.redirect(src, dst) => self.keep(),
            Operand::Register(_, Type::Str) | Operand::Constant(Value::Str(_)) => {
                self.service(Service::CopyText {
                    dst: Storage::Local(dst),
                    src: operand,
                });
            }
            Operand::Register(src, _) => self.op(Op::Move { dst, src }),
            Operand::Constant(value) => self.op(Op::load(dst, value.to_word())),
        }
    }

    /// Has the instruction that has just made `temporary` write straight to `dst` instead.
    fn redirect(&mut self, temporary: Reg, dst: Reg) -> bool {
        let last = self
            .code
            .instrs
            .last_mut()
            .filter(|_| self.fresh == Some(temporary));
        let written = last.and_then(|instr| match &mut instr.op {
            Op::Service(id) => self.code.services[id.0 as usize].destination_mut(),
            op => op.destination_mut(),
        });
        written.map(|written| *written = dst).is_some()
    }
}
