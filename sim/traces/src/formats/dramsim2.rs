//! DRAMSim2's two formats, which differ only in their commands: k6, `0x7F64C0 P_MEM_RD 12`, and
//! mase, `0x1A40 READ 30`. DRAMsim3 reads mase too.

use super::Definition;
use crate::clock::Arrivals;
use crate::reader::Grammar;
use crate::text::{Fault, Fields, Keyword, is_hex};
use crate::{Batch, Pacing};

pub(super) const K6: Definition = Definition {
    name: "k6",
    layout: "0xADDRESS COMMAND CYCLE",
    pacing: Pacing::Timed,
    recognises: |words| has_command(words, K6_COMMANDS),
    parser: |options| Ok(Box::new(DramSim2(Arrivals::new(options)?, || K6_COMMANDS))),
};

pub(super) const MASE: Definition = Definition {
    name: "mase",
    layout: "0xADDRESS READ|WRITE|IFETCH CYCLE",
    pacing: Pacing::Timed,
    recognises: |words| {
        matches!(words, [[b'0', b'x' | b'X', ..], _, _]) || has_command(words, MASE_COMMANDS)
    },
    parser: |options| {
        Ok(Box::new(DramSim2(Arrivals::new(options)?, || {
            MASE_COMMANDS
        })))
    },
};

const K6_COMMANDS: &[Keyword] = &[
    Keyword::read("P_MEM_RD"),
    Keyword::read("P_FETCH"),
    Keyword::read("P_LOCK_RD"),
    Keyword::write("P_MEM_WR"),
    Keyword::write("P_LOCK_WR"),
    Keyword::write("BOFF"),
];

const MASE_COMMANDS: &[Keyword] = &[
    Keyword::read("READ"),
    Keyword::write("WRITE"),
    Keyword::read("IFETCH"),
];

fn has_command(words: &[&[u8]], commands: &[Keyword]) -> bool {
    matches!(words, [address, command, ..] if is_hex(address) && Keyword::is_among(command, commands))
}

/// The commands come from a closure, so that each format's are constants in its compiled loop.
struct DramSim2<Commands>(Arrivals, Commands);

impl<Commands: Fn() -> &'static [Keyword] + Send + 'static> Grammar for DramSim2<Commands> {
    #[inline(always)]
    fn parse(&mut self, fields: &mut Fields, batch: &mut Batch) -> Result<(), Fault> {
        let Self(arrivals, commands) = self;
        let address = fields.hex("address")?;
        let is_write = fields.command(commands())?;
        let timestamp = arrivals.read(fields)?;
        fields.end()?;
        batch.push(arrivals.advance_to(timestamp)?, address, is_write);
        Ok(())
    }
}
