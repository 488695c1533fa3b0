//! Watches an APB slave: its wait states, its errors and what it reads.

use twindimm_controller::bus::{ApbInputs, ApbOutputs};

use crate::Fault;
use crate::FaultKind::{Data, Protocol};

const WAIT_STATES: u32 = 2;

#[derive(Debug, Default)]
pub(crate) struct ApbJudge {
    /// What the transfer under way must find, if it is a read that succeeds.
    pub(crate) expected: u32,
    waited: u32,
}

impl ApbJudge {
    pub(crate) fn clock(&mut self, master: &ApbInputs, slave: &ApbOutputs) -> Result<(), Fault> {
        let is_access = master.select && master.enable;
        let ends = is_access && self.waited == WAIT_STATES;
        self.waited = if is_access { self.waited + 1 } else { 0 };
        if !ends {
            return match *slave == ApbOutputs::default() {
                true => Ok(()),
                false => Protocol.because(format!("no APB transfer ends, but there is {slave:?}")),
            };
        }

        let is_error = master.address & 3 != 0 || master.is_write && master.strobe != 0b1111;
        if !slave.is_ready || slave.is_error != is_error {
            return Protocol.because(format!("{master:x?} ends with {slave:x?}"));
        }
        let (address, found) = (master.address, slave.data);
        let due = if is_error || master.is_write {
            0
        } else {
            self.expected
        };
        if found != due {
            return Data.because(format!(
                "PRDATA at {address:#x} is {found:#x}, not {due:#x}"
            ));
        }
        Ok(())
    }
}
