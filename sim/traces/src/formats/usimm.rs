//! USIMM's format: an access a line, after so many instructions: `12 R 0x1A40 0x400D28`.

use super::Definition;
use crate::clock::Instructions;
use crate::reader::Grammar;
use crate::text::{Fault, Fields, Keyword, is_decimal};
use crate::{Batch, Pacing};

pub(super) const FORMAT: Definition = Definition {
    name: "usimm",
    layout: "BUBBLES R|W 0xADDRESS [PC]",
    pacing: Pacing::Instructions,
    recognises: |words| match words {
        [bubbles, command, _, ..] => is_decimal(bubbles) && Keyword::is_among(command, COMMANDS),
        _ => false,
    },
    parser: |_| Ok(Box::new(Usimm(Instructions::default()))),
};

const COMMANDS: &[Keyword] = &[Keyword::read("R"), Keyword::write("W")];

/// The program counter, and a number that some collectors add.
const MAX_IGNORED_FIELDS: usize = 2;

struct Usimm(Instructions);

impl Grammar for Usimm {
    #[inline(always)]
    fn parse(&mut self, fields: &mut Fields, batch: &mut Batch) -> Result<(), Fault> {
        let bubbles = fields.decimal("bubble count")?;
        let is_write = fields.command(COMMANDS)?;
        let address = fields.hex("address")?;
        for _ in 0..MAX_IGNORED_FIELDS {
            if fields.has_more() {
                fields.bare_hex("field after the address")?;
            }
        }
        fields.end()?;
        batch.push(self.0.access_after(bubbles)?, address, is_write);
        Ok(())
    }
}
