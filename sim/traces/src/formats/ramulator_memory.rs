//! Ramulator's memory format, which has no times: `0x1A40 R`.

use super::Definition;
use crate::reader::Grammar;
use crate::text::{Fault, Fields, Keyword, is_hex};
use crate::{Batch, Pacing};

pub(super) const FORMAT: Definition = Definition {
    name: "ramulator-memory",
    layout: "0xADDRESS R|W",
    pacing: Pacing::Untimed,
    recognises: |words| match words {
        [address, command, ..] => is_hex(address) && Keyword::is_among(command, COMMANDS),
        _ => false,
    },
    parser: |_| Ok(Box::new(RamulatorMemory)),
};

const COMMANDS: &[Keyword] = &[Keyword::read("R"), Keyword::write("W")];

struct RamulatorMemory;

impl Grammar for RamulatorMemory {
    #[inline(always)]
    fn parse(&mut self, fields: &mut Fields, batch: &mut Batch) -> Result<(), Fault> {
        let address = fields.hex("address")?;
        let is_write = fields.command(COMMANDS)?;
        fields.end()?;
        batch.push(0, address, is_write);
        Ok(())
    }
}
