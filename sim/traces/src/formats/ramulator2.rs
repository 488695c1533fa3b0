//! Ramulator 2's load-store format, which has no times: `LD 0x1A40` or `ST 6720`.

use super::Definition;
use crate::reader::Grammar;
use crate::text::{Fault, Fields, Keyword};
use crate::{Batch, Pacing};

pub(super) const FORMAT: Definition = Definition {
    name: "ramulator2",
    layout: "LD|ST ADDRESS",
    pacing: Pacing::Untimed,
    recognises: |words| matches!(words, [command, ..] if Keyword::is_among(command, COMMANDS)),
    parser: |_| Ok(Box::new(Ramulator2)),
};

const COMMANDS: &[Keyword] = &[Keyword::read("LD"), Keyword::write("ST")];

struct Ramulator2;

impl Grammar for Ramulator2 {
    #[inline(always)]
    fn parse(&mut self, fields: &mut Fields, batch: &mut Batch) -> Result<(), Fault> {
        let is_write = fields.command(COMMANDS)?;
        let address = fields.number("address")?;
        fields.end()?;
        batch.push(0, address, is_write);
        Ok(())
    }
}
