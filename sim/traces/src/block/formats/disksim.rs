//! DiskSim's ASCII format, which SSDsim and MQSim read too: `0.5 1 2048 8 1`.

use super::Definition;
use crate::block::BlockTimeUnit;
use crate::block::grammar::{Dialect, Grammar, Row, Sample, Timing, Units};
use crate::block::operation::Operation;
use crate::text::{Fault, Fields, is_hex, is_real};

pub(super) const FORMAT: Definition = Definition {
    name: "disksim",
    title: "DiskSim",
    layout: "TIME DEVICE SECTOR SECTORS FLAGS",
    recognises: |words| match *words {
        [time, device, sector, sectors, flags @ ([_] | [_, _])] => {
            [time, device, sector, sectors].into_iter().all(is_real) && is_hex(flags)
        }
        _ => false,
    },
    dialect: |sample, _| Ok(Dialect::new(DiskSim, timing(sample), sample)),
};

const READ_FLAG: u64 = 1;

/// DiskSim itself writes milliseconds with a fraction; the SSD simulators, whole nanoseconds.
fn timing(sample: &Sample) -> Timing {
    let has_fraction = |words: Vec<&[u8]>| words.first().is_some_and(|time| time.contains(&b'.'));
    Timing::Assumed(match sample.words().any(has_fraction) {
        true => BlockTimeUnit::MS,
        false => BlockTimeUnit::NS,
    })
}

struct DiskSim;

impl Grammar for DiskSim {
    fn parse<'t>(&mut self, fields: &mut Fields<'t>, units: Units) -> Result<Row<'t>, Fault> {
        let row = Row {
            time_ps: units.time_ps(fields)?,
            host: b"",
            device: fields.numeral("device")?,
            offset: units.sectors_to_bytes(fields.decimal("sector")?),
            size: units.sectors_to_bytes(fields.decimal("sector count")?),
            operation: Operation::write_if(fields.bare_hex("flags field")? & READ_FLAG == 0),
        };
        fields.end()?;
        Ok(row)
    }
}
