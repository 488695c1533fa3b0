//! DRAMSim2's mase format, which DRAMsim3 reads too: `0x1A40 READ 30`.

use super::Definition;
use crate::clock::Arrivals;
use crate::reader::Grammar;
use crate::text::{Fault, Fields, Keyword, is_hex};
use crate::{Batch, Pacing};

pub(super) const FORMAT: Definition = Definition {
    name: "mase",
    layout: "0xADDRESS READ|WRITE|IFETCH CYCLE",
    pacing: Pacing::Timed,
    recognises: |words| match words {
        [[b'0', b'x' | b'X', ..], _, _] => true,
        [address, command, ..] => is_hex(address) && Keyword::is_among(command, COMMANDS),
        _ => false,
    },
    parser: |options| Ok(Box::new(Mase(Arrivals::new(options)?))),
};

const COMMANDS: &[Keyword] = &[
    Keyword::read("READ"),
    Keyword::write("WRITE"),
    Keyword::read("IFETCH"),
];

struct Mase(Arrivals);

impl Grammar for Mase {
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
