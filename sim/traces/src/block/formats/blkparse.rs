//! The default output of Linux's blkparse: `8,0 1 7 0.000012000 77 Q WS 2048 + 8 [dd]`.

use super::Definition;
use crate::block::BlockTimeUnit;
use crate::block::grammar::{Dialect, Grammar, Row, Sample, Timing, Units};
use crate::block::operation::Operation;
use crate::text::{Fault, Fields, Separator, is_any, is_decimal, is_real};

pub(super) const FORMAT: Definition = Definition {
    name: "blkparse",
    title: "blkparse",
    layout: "MAJOR,MINOR CPU SEQUENCE TIME PID ACTION RWBS [SECTOR + SECTORS]",
    recognises: |words| match *words {
        [b"Input", b"file", .., b"added"] => true,
        [major, minor, cpu, sequence, time, pid, [action, ..], _, ..] => {
            let numbers = [major, minor, cpu, sequence, pid];
            numbers.into_iter().all(is_decimal) && is_real(time) && action.is_ascii_alphabetic()
        }
        _ => false,
    },
    dialect: |sample, _| Ok(dialect(sample)),
};

/// The actions that can stand for a request, best first. Queuing is its arrival, and comes before
/// any merging; but a trace is often filtered down to one of the others.
const ACTIONS: [&str; 5] = ["Q", "D", "C", "I", "G"];

/// The kernel counts in these, whatever the device's own sectors.
const SECTOR_BYTES: u128 = 512;

fn dialect(sample: &Sample) -> Dialect {
    let is_sampled = |action: &&str| {
        sample.words().any(|words| match words[..] {
            [_, _, _, _, _, _, found, _, _, b"+", ..] => is_any(found, &[action]),
            _ => false,
        })
    };
    let counted = ACTIONS.into_iter().find(is_sampled);
    let remark = match counted {
        Some(action) => format!("a request is counted at its {action} event"),
        None => "a request is counted at the first kind of event that has one".to_owned(),
    };
    Dialect {
        separator: Separator::Blank,
        remark: Some(remark),
        ..Dialect::new(
            Blkparse { counted },
            Timing::Known(BlockTimeUnit::S),
            sample,
        )
    }
}

/// Whether `line` is one of those around the events: an input's name, or a part of the summary.
fn is_report(line: &[u8]) -> bool {
    let is_event = line.first().is_some_and(u8::is_ascii_digit);
    let is_summary = line.contains(&b':') || line.ends_with(b")\n");
    !is_event && (is_summary || line.starts_with(b"Input file "))
}

struct Blkparse {
    counted: Option<&'static str>,
}

impl Grammar for Blkparse {
    fn parse<'t>(&mut self, fields: &mut Fields<'t>, units: Units) -> Result<Row<'t>, Fault> {
        if is_report(fields.rest()) {
            return Ok(Row::default());
        }
        let device = fields.word("device")?;
        fields.decimal("CPU")?;
        fields.decimal("sequence number")?;
        let time_ps = units.time_ps(fields)?;
        fields.word("process")?;
        let action = fields.word("action")?;
        let Some(action) = ACTIONS.into_iter().find(|name| is_any(action, &[name])) else {
            return Ok(Row::default());
        };
        let operation = fields.known("RWBS field", Operation::from_rwbs)?;
        let Some((sector, sectors)) = extent(fields)? else {
            return Ok(Row::default());
        };
        let is_counted = *self.counted.get_or_insert(action) == action;
        Ok(Row {
            operation: if is_counted {
                operation
            } else {
                Operation::Repeat
            },
            time_ps,
            host: b"",
            device,
            offset: u128::from(sector) * SECTOR_BYTES,
            size: u128::from(sectors) * SECTOR_BYTES,
        })
    }
}

/// `SECTOR + SECTORS`, unless the event has none, as a flush or a pass-through command does.
fn extent(fields: &mut Fields) -> Result<Option<(u64, u64)>, Fault> {
    let is_remark = |fields: &Fields| matches!(fields.rest(), [b'[' | b'(', ..]);
    if is_remark(fields) {
        return Ok(None);
    }
    let sector = fields.decimal("sector")?;
    if is_remark(fields) {
        return Ok(None);
    }
    fields.known("sign before the sector count", |sign| {
        (sign == b"+").then_some(())
    })?;
    Ok(Some((sector, fields.decimal("sector count")?)))
}
