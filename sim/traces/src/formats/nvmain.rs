//! NVMain's format, the one that carries data. A line `NVMV1` adds the old data to each record.

use super::Definition;
use crate::clock::Arrivals;
use crate::reader::Grammar;
use crate::text::{Fault, Fields, Keyword};
use crate::{Batch, Pacing};

pub(super) const FORMAT: Definition = Definition {
    name: "nvmain",
    layout: "CYCLE R|W ADDRESS DATA [OLD_DATA, after NVMV1] THREAD",
    pacing: Pacing::Timed,
    recognises: |words| match words {
        [word] => version(word).is_some(),
        // Only the length of the data tells a trace without a version line from USIMM's.
        [_, command, _, data, ..] => {
            Keyword::is_among(command, COMMANDS) && data.len() > MAX_PC_CHARS
        }
        _ => false,
    },
    parser: |options| {
        Ok(Box::new(Nvmain {
            arrivals: Arrivals::new(options)?,
            has_old_data: false,
        }))
    },
};

const COMMANDS: &[Keyword] = &[Keyword::read("R"), Keyword::write("W")];
const MAX_PC_CHARS: usize = "0x".len() + 16;

struct Nvmain {
    arrivals: Arrivals,
    has_old_data: bool,
}

/// What follows `NVMV` on a version line.
fn version(line: &[u8]) -> Option<&[u8]> {
    let (mark, version) = line.split_at_checked(4)?;
    mark.eq_ignore_ascii_case(b"NVMV").then_some(version)
}

impl Grammar for Nvmain {
    const BATCH_RECORDS: usize = 2048;

    #[inline(always)]
    fn parse(&mut self, fields: &mut Fields, batch: &mut Batch) -> Result<(), Fault> {
        let timestamp = self.arrivals.read(fields)?;
        let is_write = fields.command(COMMANDS)?;
        let address = fields.bare_hex("address")?;
        let data = fields.data("data")?;
        if self.has_old_data {
            fields.data("old data")?;
        }
        fields.decimal("thread")?;
        fields.end()?;
        batch.push(self.arrivals.advance_to(timestamp)?, address, is_write);
        batch.data.push(data);
        Ok(())
    }

    fn directive(&mut self, line: &[u8]) -> Result<bool, Fault> {
        self.has_old_data = match version(line) {
            None => return Ok(false),
            Some(b"0") => false,
            Some(b"1") => true,
            Some(_) => return Err(Fault::Other("the version is neither NVMV0 nor NVMV1")),
        };
        Ok(true)
    }
}
