//! The requests of one file, checked and in time order.

use std::vec;

use super::detect::detect;
use super::devices::Label;
use super::grammar::{Dialect, Row, Timing, Units};
use super::operation::Operation;
use super::{BlockOptions, BlockTimeUnit, FileNotes, MAX_REQUEST_BYTES, Skipped};
use crate::input::{InputError, Lines, Progress};
use crate::text::{Fields, tidy};

/// A tracer that logs on completion, or on several processors, steps back by less than this. A
/// longer step is a counter that wrapped, or another trace.
const MAX_DISORDER_S: u128 = 10;

/// A request on its file's own clock. Its device is [`File::label`].
#[derive(Debug, Clone, Copy)]
pub(super) struct Request {
    pub(super) time_ps: u128,
    pub(super) offset: u64,
    pub(super) size: u64,
    pub(super) is_write: bool,
}

pub(super) struct File {
    pub(super) notes: FileNotes,
    /// The device of the latest request.
    pub(super) label: Label,
    rows: Rows,
    /// `None` if the file is empty.
    dialect: Option<Dialect>,
    units: Units,
    latest_ps: u128,
}

impl File {
    pub(super) fn open(mut lines: Lines, options: &BlockOptions) -> Result<Self, InputError> {
        let opening = detect(&mut lines, options)?;
        let dialect = opening
            .format
            .map(|format| format.dialect(&opening.sample, options));
        let mut dialect = dialect
            .transpose()
            .map_err(|cause| InputError::new(lines.name(), None, cause))?;
        let timing = dialect.as_ref().map(|dialect| dialect.timing);
        let (Timing::Known(time) | Timing::Assumed(time)) =
            timing.unwrap_or(Timing::Known(BlockTimeUnit::NS));
        let remark = dialect.as_mut().and_then(|dialect| dialect.remark.take());
        Ok(Self {
            notes: FileNotes {
                name: lines.name().to_owned(),
                format: opening.format,
                time_unit: time,
                is_time_unit_assumed: matches!(timing, Some(Timing::Assumed(_))),
                start_ns: 0,
                requests: 0,
                delayed: 0,
                skipped: Skipped::default(),
                is_synthetic: opening.is_synthetic,
                remarks: remark.into_iter().collect(),
            },
            label: Label::default(),
            rows: Rows {
                lines,
                sampled: opening.sample.rows.into_iter(),
                row: Vec::new(),
                line_number: 0,
            },
            dialect,
            units: Units {
                time,
                sector: options.sector_size,
            },
            latest_ps: 0,
        })
    }

    /// Overrides the unit, before the first request is read.
    pub(super) fn set_time_unit(&mut self, unit: BlockTimeUnit) {
        self.units.time = unit;
        self.notes.time_unit = unit;
        self.notes.is_time_unit_assumed = false;
    }

    pub(super) fn progress(&self) -> Progress {
        self.rows.lines.progress()
    }

    /// An error at the latest row.
    pub(super) fn error(&self, cause: impl std::fmt::Display) -> InputError {
        InputError::new(&self.notes.name, Some(self.rows.line_number), cause)
    }

    pub(super) fn next_request(&mut self) -> Result<Option<Request>, InputError> {
        while let (Some(format), Some(dialect)) = (self.notes.format, &mut self.dialect)
            && self.rows.advance()?
        {
            let mut fields = Fields::new(&self.rows.row, dialect.separator);
            let row = match dialect.grammar.parse(&mut fields, self.units) {
                Ok(row) => row,
                Err(fault) => {
                    let (cause, layout) = (fault.describe(&fields), format.layout());
                    return Err(self.error(format!("{cause} ({format} format: {layout})")));
                }
            };
            let skipped = &mut self.notes.skipped;
            match row.operation {
                Operation::Other => skipped.non_io += 1,
                Operation::Repeat => skipped.repeats += 1,
                Operation::Trim => skipped.trims += 1,
                _ if row.size == 0 => skipped.zero_length += 1,
                _ => {
                    let request = check(&row, self.latest_ps).map_err(|cause| self.error(cause))?;
                    self.label.set(row.host, row.device);
                    self.latest_ps = request.time_ps;
                    self.notes.requests += 1;
                    self.notes.delayed += u64::from(request.time_ps > row.time_ps);
                    return Ok(Some(request));
                }
            }
        }
        Ok(None)
    }
}

/// The request in `row`, if it is within the limits, and no earlier than `latest_ps`.
fn check(row: &Row, latest_ps: u128) -> Result<Request, String> {
    let &Row { offset, size, .. } = row;
    let second_ps = u128::from(BlockTimeUnit::S.picoseconds);
    let disorder_ps = latest_ps.saturating_sub(row.time_ps);
    if size > MAX_REQUEST_BYTES.into() {
        let limit = MAX_REQUEST_BYTES >> 30;
        Err(format!(
            "the size of {size} bytes is beyond the limit of {limit} GiB"
        ))
    } else if offset + size > u64::MAX.into() {
        Err(format!(
            "the request at byte {offset} ends beyond the limit of 2^64 bytes"
        ))
    } else if disorder_ps > MAX_DISORDER_S * second_ps {
        let seconds = disorder_ps as f64 / second_ps as f64;
        Err(format!(
            "the time goes back by {seconds} s, more than the limit of {MAX_DISORDER_S} s; sort \
             the trace by time, give joined traces as separate files, or check --time-unit"
        ))
    } else {
        Ok(Request {
            time_ps: row.time_ps.max(latest_ps),
            offset: offset as u64,
            size: size as u64,
            is_write: row.operation == Operation::Write,
        })
    }
}

/// The rows that detection took, and then the rest.
struct Rows {
    lines: Lines,
    sampled: vec::IntoIter<(u64, Vec<u8>)>,
    /// The current row: tidied, and with its line end.
    row: Vec<u8>,
    line_number: u64,
}

impl Rows {
    /// Moves to the next row; false at the end.
    fn advance(&mut self) -> Result<bool, InputError> {
        self.row.clear();
        if let Some(sampled) = self.sampled.next() {
            (self.line_number, self.row) = sampled;
        }
        while self.row.is_empty() {
            let Some(line) = self.lines.next_line()? else {
                return Ok(false);
            };
            tidy(line, &mut self.row);
            self.line_number = self.lines.line_number();
        }
        self.row.push(b'\n');
        Ok(true)
    }
}
