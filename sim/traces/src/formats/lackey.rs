//! The output of `valgrind --tool=lackey --trace-mem=yes`: every instruction and every access of a
//! program. A cache turns those into the requests that reach memory.

use super::Definition;
use crate::cache::{Access, Cache};
use crate::reader::Grammar;
use crate::record::LINE_BYTES;
use crate::text::{Fault, Fields, Keyword};
use crate::{Batch, Pacing};

pub(super) const FORMAT: Definition = Definition {
    name: "lackey",
    layout: "I|L|S|M ADDRESS,SIZE",
    pacing: Pacing::Instructions,
    recognises: |words| match words {
        [first, ..] if is_valgrind_message(first) => true,
        [event, _, _] => Keyword::is_among(event, EVENTS),
        _ => false,
    },
    parser: |options| {
        Ok(Box::new(Lackey {
            cache: Cache::new(options.lackey_cache)?,
            instructions: 0,
            has_events: false,
        }))
    },
};

/// Instruction, load, store and modify. A modify is a load and then a store, which to a
/// write-allocate cache is the same as the store alone.
const EVENTS: &[Keyword] = &[
    Keyword::read("I"),
    Keyword::read("L"),
    Keyword::write("S"),
    Keyword::write("M"),
];

const MAX_ACCESS_BYTES: u64 = 4096;

struct Lackey {
    cache: Cache,
    instructions: u64,
    has_events: bool,
}

/// Valgrind's own lines start with `==pid==`, `--pid--` or `**pid**`.
fn is_valgrind_message(line: &[u8]) -> bool {
    matches!(line, [a @ (b'=' | b'-' | b'*'), b, b'0'..=b'9', ..] if a == b)
}

impl Lackey {
    fn access(
        &mut self,
        address: u64,
        size: u64,
        is_store: bool,
        batch: &mut Batch,
    ) -> Result<(), Fault> {
        if !(1..=MAX_ACCESS_BYTES).contains(&size) {
            return Err(Fault::Other("the size must be 1 to 4096 bytes"));
        }
        let last_byte = address
            .checked_add(size - 1)
            .ok_or(Fault::Other("the access runs past the last 64-bit address"))?;
        // An access is listed after its instruction, which has therefore been counted already.
        let time = self.instructions.saturating_sub(1);
        for line in address / LINE_BYTES..=last_byte / LINE_BYTES {
            if let Access::Miss { written_back } = self.cache.access(line, is_store) {
                batch.push(time, line * LINE_BYTES, false);
                if let Some(victim) = written_back {
                    batch.push(time, victim * LINE_BYTES, true);
                }
            }
        }
        Ok(())
    }
}

impl Grammar for Lackey {
    #[inline(always)]
    fn parse(&mut self, fields: &mut Fields, batch: &mut Batch) -> Result<(), Fault> {
        fields.skip_indent();
        let is_instruction = matches!(fields.rest(), [b'I' | b'i', ..]);
        let is_store = fields.command(EVENTS)?;
        fields.switch_to_commas();
        let address = fields.bare_hex("address")?;
        let size = fields.decimal("size")?;
        fields.end()?;
        if is_instruction {
            self.instructions += 1;
        } else {
            self.access(address, size, is_store, batch)?;
        }
        self.has_events = true;
        Ok(())
    }

    fn directive(&mut self, line: &[u8]) -> Result<bool, Fault> {
        Ok(is_valgrind_message(line))
    }

    fn finish(&self) -> Result<(), &'static str> {
        if self.has_events {
            Ok(())
        } else {
            Err("valgrind recorded no accesses; run it with --tool=lackey --trace-mem=yes")
        }
    }
}
