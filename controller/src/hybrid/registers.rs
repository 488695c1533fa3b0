//! Where each NVRAM starts, and which one the register port reaches.

use crate::RegisterAccess;
use crate::common::register_map::register_map;

register_map! {
    /// A register of the router. Its discriminant is its address.
    Register

    0x180 Select 4 Live "The NVRAM that `Base` and the registers from 0x200 on belong to.",
    0x181 Base 32 "That NVRAM's first line. They must rise, and are locked once all is ready.",
}

#[derive(Clone, Debug)]
pub(super) struct Registers {
    pub(super) selected: usize,
    /// Each NVRAM's first line.
    bases: Vec<u32>,
    /// What the latest access found.
    pub(super) data: u32,
}

impl Registers {
    pub(super) fn new(nvrams: usize) -> Self {
        Self {
            selected: 0,
            bases: vec![0; nvrams],
            data: 0,
        }
    }

    pub(super) fn access(&mut self, access: RegisterAccess, is_ready: bool) {
        self.data = 0;
        let Some(register) = Register::at(access.port_address()) else {
            return;
        };
        let is_writable = register.access().takes_writes(is_ready);
        let written = access.write.filter(|_| is_writable);
        let written = written.map(|value| value & u32::MAX >> (u32::BITS - register.width()));
        match register {
            Register::Select => {
                self.data = self.selected as u32;
                self.selected = written.unwrap_or(self.data) as usize;
            }
            Register::Base => {
                if let Some(base) = self.bases.get_mut(self.selected) {
                    self.data = *base;
                    *base = written.unwrap_or(*base);
                }
            }
        }
    }

    /// The memory that has `line`, and its address there. Memory 0 is the DRAM.
    #[inline]
    pub(super) fn locate(&self, line: u32) -> (usize, u32) {
        match self.bases.iter().rposition(|&base| line >= base) {
            Some(nvram) => (nvram + 1, line - self.bases[nvram]),
            None => (0, line),
        }
    }
}
