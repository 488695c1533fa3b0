//! Follows the writes to a DRAM controller's registers, and says how much memory they describe.

use super::axi_slave_pkg::{LINE_BYTES, PAGE_BYTES};
use crate::RegisterAccess;
use crate::dram::{Location, Parameters, Register};

const PAGES_PER_ROW: u32 = Location::LINES_PER_ROW as u32 * LINE_BYTES / PAGE_BYTES;
const PORT_BITS: u32 = 27;

#[derive(Clone, Debug, Default)]
pub(super) struct DramCapacity {
    start: u32,
    ranks: u32,
    bank_bits: u32,
    row_bits: u32,
    /// Of 4 KiB, and none before `Start`.
    pub(super) pages: u32,
}

impl DramCapacity {
    pub(super) fn tick(&mut self, parameters: Parameters, access: Option<RegisterAccess>) {
        if self.start != 0 {
            let ranks = parameters.populated_ranks(self.ranks);
            let pages = (ranks * parameters.channels()) as u32 * PAGES_PER_ROW;
            self.pages = (pages << self.bank_bits << self.row_bits) % (1 << PORT_BITS);
            return;
        }
        let Some(access) = access else { return };
        for (register, copy) in [
            (Register::Start, &mut self.start),
            (Register::Ranks, &mut self.ranks),
            (Register::BankBits, &mut self.bank_bits),
            (Register::RowBits, &mut self.row_bits),
        ] {
            if let Some(value) = access.write
                && access.port_address() == register.address()
            {
                *copy = value % (1 << register.width());
            }
        }
    }
}
