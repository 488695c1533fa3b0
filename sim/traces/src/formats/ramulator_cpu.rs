//! Ramulator's CPU format: a cache miss a line, with the write-back that it caused: `3 8192 4096`.

use super::Definition;
use crate::clock::Instructions;
use crate::reader::Grammar;
use crate::text::{Fault, Fields};
use crate::{Batch, Pacing};

pub(super) const FORMAT: Definition = Definition {
    name: "ramulator-cpu",
    layout: "BUBBLES READ_ADDRESS [WRITEBACK_ADDRESS]",
    pacing: Pacing::Instructions,
    recognises: |words| matches!(words, [[b'0'..=b'9', ..], [b'0'..=b'9', ..], ..]),
    parser: |_| Ok(Box::new(RamulatorCpu(Instructions::default()))),
};

struct RamulatorCpu(Instructions);

impl Grammar for RamulatorCpu {
    #[inline(always)]
    fn parse(&mut self, fields: &mut Fields, batch: &mut Batch) -> Result<(), Fault> {
        let bubbles = fields.decimal("bubble count")?;
        let read = fields.number("read address")?;
        let mut written_back = None;
        if fields.has_more() {
            written_back = Some(fields.number("write-back address")?);
        }
        fields.end()?;
        let time = self.0.access_after(bubbles)?;
        batch.push(time, read, false);
        if let Some(address) = written_back {
            batch.push(time, address, true);
        }
        Ok(())
    }
}
