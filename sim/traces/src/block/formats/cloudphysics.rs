//! CloudPhysics' virtual disks, as libCacheSim writes them: `1,500,2a,512,77`.

use super::Definition;
use crate::block::BlockTimeUnit;
use crate::block::grammar::{Dialect, Grammar, Row, Timing, Units};
use crate::block::operation::Operation;
use crate::text::{Fault, Fields, is_hex, is_real};

pub(super) const FORMAT: Definition = Definition {
    name: "cloudphysics",
    title: "CloudPhysics",
    layout: "VERSION,TIME,OP,BYTES,SECTOR",
    recognises: |words| match *words {
        [b"1" | b"2", time, code @ [_, _], bytes, sector] => {
            let is_request = Operation::from_scsi(code).is_some();
            // A DiskSim row has this shape too, but a sector count where these have whole sectors.
            let is_bytes = bytes.len() >= "512".len() && is_real(bytes);
            is_request && is_bytes && is_real(time) && is_real(sector)
        }
        _ => false,
    },
    dialect: |sample, _| {
        let timing = Timing::Assumed(BlockTimeUnit::S);
        Ok(Dialect::new(CloudPhysics, timing, sample))
    },
};

struct CloudPhysics;

impl Grammar for CloudPhysics {
    fn parse<'t>(&mut self, fields: &mut Fields<'t>, units: Units) -> Result<Row<'t>, Fault> {
        fields.decimal("version")?;
        let row = Row {
            time_ps: units.time_ps(fields)?,
            operation: fields.known("SCSI operation code", |code| {
                let is_code = code.len() <= 2 && is_hex(code);
                Operation::from_scsi(code).or(is_code.then_some(Operation::Other))
            })?,
            size: fields.decimal("size")?.into(),
            offset: units.sectors_to_bytes(fields.decimal("sector")?),
            ..Row::default()
        };
        fields.end()?;
        Ok(row)
    }
}
