//! DRAMSim2's k6 format, named by bus transaction: `0x7F64C0 P_MEM_RD 12`.

use super::Definition;
use crate::clock::Arrivals;
use crate::reader::Grammar;
use crate::text::{Fault, Fields, Keyword, is_hex};
use crate::{Batch, Pacing};

pub(super) const FORMAT: Definition = Definition {
    name: "k6",
    layout: "0xADDRESS COMMAND CYCLE",
    pacing: Pacing::Timed,
    recognises: |words| match words {
        [address, command, ..] => is_hex(address) && Keyword::is_among(command, COMMANDS),
        _ => false,
    },
    parser: |options| Ok(Box::new(K6(Arrivals::new(options)?))),
};

const COMMANDS: &[Keyword] = &[
    Keyword::read("P_MEM_RD"),
    Keyword::read("P_FETCH"),
    Keyword::read("P_LOCK_RD"),
    Keyword::write("P_MEM_WR"),
    Keyword::write("P_LOCK_WR"),
    Keyword::write("BOFF"),
];

struct K6(Arrivals);

impl Grammar for K6 {
    #[inline(always)]
    fn parse(&mut self, fields: &mut Fields, batch: &mut Batch) -> Result<(), Fault> {
        let address = fields.hex("address")?;
        let is_write = fields.command(COMMANDS)?;
        let timestamp = self.0.read(fields)?;
        fields.end()?;
        batch.push(self.0.advance_to(timestamp)?, address, is_write);
        Ok(())
    }
}
