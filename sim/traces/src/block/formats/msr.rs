//! Microsoft Research Cambridge's volumes: `128166000000000000,web,0,Read,4096,512,90`.

use super::Definition;
use crate::block::BlockTimeUnit;
use crate::block::grammar::{Dialect, Grammar, Row, Sample, Timing, Units};
use crate::block::operation::Operation;
use crate::text::{Fault, Fields, is_any, is_real};

pub(super) const FORMAT: Definition = Definition {
    name: "msr",
    title: "MSR Cambridge",
    layout: "TIME,HOST,DISK,TYPE,OFFSET,BYTES,RESPONSE",
    recognises: |words| match *words {
        [_, _, disk, operation, _, _, _, ..] => {
            is_real(disk) && is_any(operation, &["read", "write"])
        }
        _ => false,
    },
    dialect: |sample, _| Ok(Dialect::new(Msr, timing(sample), sample)),
};

/// A Windows file time has this many digits from 1917 on.
const FILETIME_DIGITS: usize = 18;

/// Other collections borrow the layout, with clocks of their own.
fn timing(sample: &Sample) -> Timing {
    let digits = sample
        .first_row()
        .iter()
        .take_while(|byte| byte.is_ascii_digit());
    match digits.count() {
        FILETIME_DIGITS => Timing::Known(BlockTimeUnit::FILETIME),
        _ => Timing::Assumed(BlockTimeUnit::FILETIME),
    }
}

struct Msr;

impl Grammar for Msr {
    fn parse<'t>(&mut self, fields: &mut Fields<'t>, units: Units) -> Result<Row<'t>, Fault> {
        let row = Row {
            time_ps: units.time_ps(fields)?,
            host: fields.word("host")?,
            device: fields.numeral("disk")?,
            operation: fields.known("operation", Operation::from_name)?,
            offset: fields.decimal("offset")?.into(),
            size: fields.decimal("size")?.into(),
        };
        // Unused, but without it a file cut short would end in a wrong size.
        fields.word("response time")?;
        fields.end()?;
        Ok(row)
    }
}
