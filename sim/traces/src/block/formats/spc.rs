//! The Storage Performance Council's format, as in the UMass traces: `0,1000,512,R,0.25`.

use super::Definition;
use crate::block::BlockTimeUnit;
use crate::block::grammar::{Dialect, Grammar, Row, Timing, Units};
use crate::block::operation::Operation;
use crate::text::{Fault, Fields, is_any, is_real};

pub(super) const FORMAT: Definition = Definition {
    name: "spc",
    title: "SPC",
    layout: "DEVICE,SECTOR,BYTES,R|W,TIME",
    recognises: |words| match *words {
        [device, sector, bytes, operation, _, ..] => {
            [device, sector, bytes].into_iter().all(is_real) && is_any(operation, &["r", "w"])
        }
        _ => false,
    },
    dialect: |sample, _| Ok(Dialect::new(Spc, Timing::Known(BlockTimeUnit::S), sample)),
};

struct Spc;

impl Grammar for Spc {
    fn parse<'t>(&mut self, fields: &mut Fields<'t>, units: Units) -> Result<Row<'t>, Fault> {
        // The format allows any further fields.
        Ok(Row {
            host: b"",
            device: fields.numeral("device")?,
            offset: units.sectors_to_bytes(fields.decimal("sector")?),
            size: fields.decimal("size")?.into(),
            operation: fields.known("operation", Operation::from_name)?,
            time_ps: units.time_ps(fields)?,
        })
    }
}
