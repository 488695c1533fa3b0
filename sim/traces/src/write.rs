//! Writers of trace files. They add no header, so that other simulators can read the result.

use std::io::{self, BufWriter, Write};

use crate::Record;

pub(crate) const BUFFER_BYTES: usize = 64 << 10;

/// Writes timed records in the mase format, `0xADDRESS READ|WRITE CYCLE`. Buffers and flushes `out`.
pub fn write_mase(records: impl IntoIterator<Item = Record>, out: impl Write) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(BUFFER_BYTES, out);
    for record in records {
        let command = if record.is_write { "WRITE" } else { "READ" };
        writeln!(out, "{:#X} {command} {}", record.address, record.time)?;
    }
    out.flush()
}

/// Writes the misses and write-backs of a cache, timed in instructions, in Ramulator's CPU format.
/// Buffers and flushes `out`.
///
/// The format has one instruction a line. If an instruction misses twice, its second miss moves to
/// the next instruction and the following gap shrinks to match. A write that does not directly
/// follow a read of the same time cannot be written, and is an error.
pub fn write_ramulator_cpu(
    records: impl IntoIterator<Item = Record>,
    out: impl Write,
) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(BUFFER_BYTES, out);
    let mut records = records.into_iter().peekable();
    let mut executed = 0;
    while let Some(read) = records.next() {
        if read.is_write {
            let cause = format!(
                "the write to {:#x} is not the write-back of a read",
                read.address
            );
            return Err(io::Error::new(io::ErrorKind::InvalidInput, cause));
        }
        let bubbles = read.time.saturating_sub(executed);
        executed = (executed + bubbles).saturating_add(1);
        write!(out, "{bubbles} {}", read.address)?;
        match records.next_if(|next| next.is_write && next.time == read.time) {
            Some(written_back) => writeln!(out, " {}", written_back.address)?,
            None => writeln!(out)?,
        }
    }
    out.flush()
}
