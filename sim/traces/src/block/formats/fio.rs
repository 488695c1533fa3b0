//! fio's I/O log. Version 3 stamps each row, `12 /dev/sda read 0 4096`; version 2 has `wait` rows.

use super::Definition;
use crate::block::BlockTimeUnit;
use crate::block::grammar::{Dialect, Grammar, Row, Sample, Timing, Units};
use crate::block::operation::Operation;
use crate::text::{Fault, Fields, is_any, quote, words};

pub(super) const FORMAT: Definition = Definition {
    name: "fio",
    title: "fio iolog",
    layout: "[TIME] FILE ACTION [OFFSET BYTES]",
    recognises: |words| version(words).is_some(),
    dialect: |sample, _| dialect(sample),
};

fn version<'t>(words: &[&'t [u8]]) -> Option<&'t [u8]> {
    match *words {
        [fio, _, version, iolog] if is_any(fio, &["fio"]) && is_any(iolog, &["iolog"]) => {
            Some(version)
        }
        _ => None,
    }
}

fn dialect(sample: &Sample) -> Result<Dialect, String> {
    let clock = match version(&words(sample.first_row())) {
        Some(b"2") => Clock::Waits { elapsed_ps: 0 },
        Some(b"3") => Clock::Stamps,
        Some(other) => {
            let other = quote(other);
            return Err(format!(
                "the fio iolog version is {other}, but must be 2 or 3"
            ));
        }
        None => return Err("a fio iolog starts with a line like `fio version 3 iolog`".into()),
    };
    let remark = matches!(clock, Clock::Waits { .. })
        .then(|| "version 2: only its `wait` rows make time pass".to_owned());
    let fio = Fio {
        clock,
        is_past_version: false,
    };
    Ok(Dialect {
        remark,
        ..Dialect::new(fio, Timing::Known(BlockTimeUnit::US), sample)
    })
}

enum Clock {
    Stamps,
    Waits { elapsed_ps: u128 },
}

#[derive(Clone, Copy)]
enum Action {
    /// Opening a file and the like, which takes no numbers.
    Manage,
    Wait,
    Io(Operation),
}

impl Action {
    fn from_name(name: &[u8]) -> Option<Self> {
        match Operation::from_name(name) {
            Some(operation) => Some(Self::Io(operation)),
            None if is_any(name, &["wait"]) => Some(Self::Wait),
            None => {
                is_any(name, &["add", "open", "close", "sync_file_range"]).then_some(Self::Manage)
            }
        }
    }
}

struct Fio {
    clock: Clock,
    is_past_version: bool,
}

impl Grammar for Fio {
    fn parse<'t>(&mut self, fields: &mut Fields<'t>, units: Units) -> Result<Row<'t>, Fault> {
        if !std::mem::replace(&mut self.is_past_version, true) {
            return Ok(Row::default());
        }
        let time_ps = match self.clock {
            Clock::Stamps => units.time_ps(fields)?,
            Clock::Waits { elapsed_ps } => elapsed_ps,
        };
        let device = fields.word("file")?;
        match (fields.known("action", Action::from_name)?, &mut self.clock) {
            (Action::Manage | Action::Io(Operation::Other), _) => Ok(Row::default()),
            (Action::Wait, Clock::Stamps) => Err(Fault::Other("version 3 has no `wait` action")),
            (Action::Wait, Clock::Waits { elapsed_ps }) => {
                *elapsed_ps = elapsed_ps.saturating_add(units.time_ps(fields)?);
                Ok(Row::default())
            }
            (Action::Io(operation), _) => {
                let row = Row {
                    operation,
                    time_ps,
                    host: b"",
                    device,
                    offset: fields.decimal("offset")?.into(),
                    size: fields.decimal("size")?.into(),
                };
                fields.end()?;
                Ok(row)
            }
        }
    }
}
