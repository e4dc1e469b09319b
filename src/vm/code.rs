//! A whole program as bytecode.

use super::{Formula, Instr, Op, Pc, Service, SiteId};
use crate::value::Booleans;

#[derive(Clone)]
pub struct Code {
    pub instrs: Vec<Instr>,
    pub services: Vec<Service>,
    /// The formulas, in the order of their instructions.
    pub formulas: Vec<Formula>,
    /// The most registers that one call needs.
    pub frame_size: usize,
    pub site_count: usize,
    pub booleans: Booleans,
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
        }
    }

    pub fn end(&self) -> Pc {
        Pc(self.instrs.len() as u32)
    }

    pub fn push(&mut self, op: Op) {
        self.instrs.push(Instr {
            op,
            begins: SiteId::NONE,
        });
    }
}
