//! An APB4 slave for the register port of any of the controllers. Register n is at address 4 n.

use crate::RegisterAccess;

/// What the requester drives in one cycle.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ApbInputs {
    /// `PSEL`.
    pub select: bool,
    /// `PENABLE`.
    pub enable: bool,
    /// `PWRITE`.
    pub is_write: bool,
    /// `PADDR`, of 12 bits.
    pub address: u16,
    /// `PWDATA`.
    pub data: u32,
    /// `PSTRB`, of 4 bits.
    pub strobe: u8,
}

/// What the slave answers in one cycle. All is zero while it is not ready.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ApbOutputs {
    /// `PREADY`.
    pub is_ready: bool,
    /// `PRDATA`; zero but for a read that succeeds.
    pub data: u32,
    /// `PSLVERR`: the transfer was not of a whole register, and did nothing.
    pub is_error: bool,
}

/// `apb_slave`, just out of reset.
#[derive(Clone, Debug)]
pub struct ApbSlave {
    latest: RegisterAccess,
    is_whole: bool,
    is_accessing: bool,
    is_answering: bool,
    outputs: ApbOutputs,
}

impl Default for ApbSlave {
    fn default() -> Self {
        Self {
            latest: RegisterAccess {
                address: 0,
                write: None,
            },
            is_whole: false,
            is_accessing: false,
            is_answering: false,
            outputs: ApbOutputs::default(),
        }
    }
}

impl ApbSlave {
    /// Its APB outputs in the next cycle to be ticked.
    pub fn apb(&self) -> ApbOutputs {
        self.outputs
    }

    /// Its access to the register port in that cycle.
    pub fn access(&self) -> Option<RegisterAccess> {
        (self.is_accessing && self.is_whole).then_some(self.latest)
    }

    /// What that port shows even while it is not valid.
    pub fn latest(&self) -> RegisterAccess {
        self.latest
    }

    /// One rising edge. `register_data` is `reg_rdata_i`.
    pub fn tick(&mut self, apb: &ApbInputs, register_data: u32) {
        let has_data = self.is_answering && self.is_whole && self.latest.write.is_none();
        self.outputs = ApbOutputs {
            is_ready: self.is_answering,
            data: if has_data { register_data } else { 0 },
            is_error: self.is_answering && !self.is_whole,
        };
        self.is_answering = self.is_accessing;
        self.is_accessing = apb.select && !apb.enable;
        if self.is_accessing {
            self.is_whole = apb.address.is_multiple_of(4) && (!apb.is_write || apb.strobe == 0xf);
            self.latest = RegisterAccess {
                address: apb.address / 4,
                write: apb.is_write.then_some(apb.data),
            };
        }
    }
}
