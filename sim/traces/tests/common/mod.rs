//! Reads a whole trace, for comparison.

use std::io::{Cursor, Read};

use twindimm_traces::input::{InputError, Lines};
use twindimm_traces::{Batch, Pacing, ReadOptions, Trace};

/// Everything that a trace delivered. A record is `(time, address, is_write)`.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Outcome {
    pub(crate) format: &'static str,
    pub(crate) pacing: Option<Pacing>,
    pub(crate) records: Vec<(u64, u64, bool)>,
    pub(crate) data: Vec<[u8; 64]>,
    pub(crate) error: Option<String>,
}

pub(crate) fn read(text: impl Into<Vec<u8>>) -> Outcome {
    read_with(text, &ReadOptions::default())
}

pub(crate) fn read_with(text: impl Into<Vec<u8>>, options: &ReadOptions) -> Outcome {
    read_from(Cursor::new(text.into()), options)
}

pub(crate) fn read_from(reader: impl Read + Send + 'static, options: &ReadOptions) -> Outcome {
    drain(Lines::from_reader("t", reader).and_then(|lines| Trace::from_lines(lines, options)))
}

pub(crate) fn drain(opened: Result<Trace, InputError>) -> Outcome {
    let mut outcome = Outcome::default();
    let result = opened.and_then(|mut trace| {
        outcome.format = trace.format_name();
        outcome.pacing = Some(trace.pacing());
        let mut batch = Batch::default();
        trace.swap_batch(&mut batch)?;
        while !batch.records.is_empty() {
            assert!(batch.data.is_empty() || batch.data.len() == batch.records.len());
            let records = batch
                .records
                .iter()
                .map(|r| (r.time, r.address, r.is_write));
            outcome.records.extend(records);
            outcome.data.extend(&batch.data);
            trace.swap_batch(&mut batch)?;
        }
        Ok(())
    });
    outcome.error = result.err().map(|error| error.to_string());
    outcome
}
