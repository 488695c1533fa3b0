//! What a block format implements.

use super::operation::Operation;
use super::{BlockTimeUnit, SectorSize};
use crate::text::{Fault, Fields, Separator, is_real, words};

/// The syntax and the running state of one format.
pub(super) trait Grammar: Send {
    /// Parses one tidied line.
    fn parse<'t>(&mut self, fields: &mut Fields<'t>, units: Units) -> Result<Row<'t>, Fault>;
}

/// One line of a trace. Numbers are wide, so that the limits are checked in one place.
#[derive(Debug, Default)]
pub(super) struct Row<'t> {
    pub(super) operation: Operation,
    pub(super) time_ps: u128,
    /// The machine that has the device, if the trace names one.
    pub(super) host: &'t [u8],
    pub(super) device: &'t [u8],
    pub(super) offset: u128,
    pub(super) size: u128,
}

/// Reads the numbers whose units the user may choose.
#[derive(Debug, Clone, Copy)]
pub(super) struct Units {
    pub(super) time: BlockTimeUnit,
    pub(super) sector: SectorSize,
}

impl Units {
    pub(super) fn time_ps(self, fields: &mut Fields) -> Result<u128, Fault> {
        // Scripts print a small time as `1e-06`. A positive exponent is a spreadsheet's rounding.
        let small = |text: &[u8]| {
            let is_small = is_real(text) && text.contains(&b'-');
            let time: f64 = str::from_utf8(text)
                .ok()
                .filter(|_| is_small)?
                .parse()
                .ok()?;
            Some((time * self.time.picoseconds as f64).round() as u128)
        };
        fields
            .scaled("time", self.time.picoseconds)
            .or_else(|fault| fields.known("time", small).map_err(|_| fault))
    }

    pub(super) fn sectors_to_bytes(self, sectors: u64) -> u128 {
        u128::from(sectors) * u128::from(self.sector.bytes)
    }
}

/// The start of a file, from which a format learns its dialect.
#[derive(Default)]
pub(super) struct Sample {
    pub(super) header: Option<Vec<u8>>,
    /// The first rows, tidied, each after its line number.
    pub(super) rows: Vec<(u64, Vec<u8>)>,
}

impl Sample {
    pub(super) fn first_row(&self) -> &[u8] {
        self.rows.first().map_or(&[], |(_, row)| row)
    }

    pub(super) fn words(&self) -> impl Iterator<Item = Vec<&[u8]>> {
        self.rows.iter().map(|(_, row)| words(row))
    }
}

/// The time unit that a file's content suggests.
#[derive(Clone, Copy)]
pub(super) enum Timing {
    Known(BlockTimeUnit),
    Assumed(BlockTimeUnit),
}

/// How to read one file.
pub(super) struct Dialect {
    pub(super) grammar: Box<dyn Grammar>,
    pub(super) timing: Timing,
    pub(super) separator: Separator,
    /// What else the user should know of how the file is read.
    pub(super) remark: Option<String>,
}

impl Dialect {
    pub(super) fn new(grammar: impl Grammar + 'static, timing: Timing, sample: &Sample) -> Self {
        Self {
            grammar: Box::new(grammar),
            timing,
            separator: Separator::of(sample.first_row()),
            remark: None,
        }
    }
}
