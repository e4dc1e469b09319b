//! A whole program as bytecode.

use std::cell::OnceCell;

use super::{Formula, Image, Instr, Op, Pc, Reg, Service, ServiceId, Storage, Trap};
use crate::value::Booleans;

pub struct Code {
    pub instrs: Vec<Instr>,
    pub services: Vec<Service>,
    /// The formulas, in the order of their instructions.
    pub formulas: Vec<Formula>,
    /// The most registers that one call needs.
    pub frame_size: usize,
    pub site_count: usize,
    pub booleans: Booleans,
    image: OnceCell<Image>,
}

impl Code {
    pub fn new(booleans: Booleans) -> Code {
        Code {
            instrs: Vec::new(),
            services: Vec::new(),
            formulas: Vec::new(),
            frame_size: 0,
            site_count: 0,
            booleans,
            image: OnceCell::new(),
        }
    }

    /// A copy that more instructions can be added to.
    pub fn reopened(&self) -> Code {
        Code {
            instrs: self.instrs.clone(),
            services: self.services.clone(),
            formulas: self.formulas.clone(),
            image: OnceCell::new(),
            ..*self
        }
    }

    /// The image that has no traps. The code must be finished.
    pub fn image(&self) -> &Image {
        self.image.get_or_init(|| self.with_traps(Vec::new()))
    }

    pub fn with_traps(&self, traps: Vec<Trap>) -> Image {
        Image::new(&self.instrs, Reg(self.frame_size as u16), traps)
    }

    pub fn service(&self, id: ServiceId) -> &Service {
        &self.services[id.0 as usize]
    }

    /// Whether `op`, which is no call, stores anything in `place`.
    pub fn writes(&self, op: Op, place: Storage) -> bool {
        let local = |reg| Storage::Local(reg) == place;
        match op {
            Op::SetGlobal { global, .. } => Storage::Global(global) == place,
            Op::MovePair { dst, .. } => local(dst) || local(Reg(dst.0 + 1)),
            Op::Service(id) => self.service(id).destination() == Some(place),
            _ => op.destination().is_some_and(local),
        }
    }

    pub fn end(&self) -> Pc {
        Pc(self.instrs.len() as u32)
    }

    pub fn push(&mut self, op: Op) {
        self.instrs.push(Instr::new(op));
    }
}
