//! A memory trace, parsed ahead on its own thread.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::{mem, thread};

use crossbeam_channel::{Receiver, Sender, bounded};

use crate::detect::detect;
use crate::input::{InputError, Lines, Meter, Progress};
use crate::reader::{Flow, Parser, Rows};
use crate::{Batch, Format, Pacing, ReadOptions};

/// The batches in circulation: one being filled, one waiting and one in use.
const BATCHES: usize = 3;

const EXAMPLE: &[u8] = include_bytes!("../data/example.trace");

/// A batch, and what comes after it.
type Delivery = (Batch, Result<Flow, InputError>);

/// The requests of a memory trace, streamed in bounded memory.
///
/// Dropping a trace never waits: its thread ends by itself at its next batch.
#[derive(Debug)]
pub struct Trace {
    name: String,
    /// `None` for a trace with nothing to tell the format by.
    format: Option<Format>,
    meter: Meter,
    /// The records that the reader thread has parsed.
    parsed: Arc<AtomicU64>,
    filled: Receiver<Delivery>,
    emptied: Sender<Batch>,
    /// What follows the batch last delivered.
    flow: Result<Flow, InputError>,
}

impl Trace {
    /// Opens a trace file, reading as far as its first record; `-` is standard input.
    pub fn open(path: &Path, options: &ReadOptions) -> Result<Self, InputError> {
        Self::from_lines(Lines::open(path)?, options)
    }

    /// The embedded example: the cache misses of `examples/sort_and_join.c`.
    pub fn example(options: &ReadOptions) -> Result<Self, InputError> {
        Self::from_lines(Lines::from_embedded("<example>", EXAMPLE)?, options)
    }

    /// Reads a trace from lines of any origin.
    pub fn from_lines(mut lines: Lines, options: &ReadOptions) -> Result<Self, InputError> {
        let detected = detect(&mut lines, options.format)?;
        let (deliver, filled) = bounded(BATCHES);
        let (emptied, reuse) = bounded(BATCHES);
        let mut trace = Self {
            name: lines.name().to_owned(),
            format: options.format,
            meter: lines.meter(),
            parsed: Arc::default(),
            filled,
            emptied,
            flow: Ok(Flow::End),
        };
        if let Some((format, first)) = detected {
            let parser = format.parser(options).map_err(|cause| trace.error(cause))?;
            let rows = Rows::new(lines, format, first);
            let parsed = Arc::clone(&trace.parsed);
            thread::Builder::new()
                .name("trace reader".into())
                .spawn(move || read_ahead(parser, rows, &parsed, &reuse, &deliver))
                .map_err(|error| trace.error(format!("cannot start a reader thread: {error}")))?;
            trace.format = Some(format);
            trace.flow = Ok(Flow::More);
        }
        Ok(trace)
    }

    /// What messages call this trace.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The name of the format, or `empty` if there was no line to tell it by.
    pub fn format_name(&self) -> &'static str {
        self.format.map_or("empty", Format::name)
    }

    /// What the records' times mean.
    pub fn pacing(&self) -> Pacing {
        self.format.map_or(Pacing::Untimed, Format::pacing)
    }

    /// About how much of the file its first `records` records take.
    pub fn progress_after(&self, records: u64) -> Progress {
        let mut progress = self.meter.progress();
        let parsed = self.parsed.load(Ordering::Relaxed).max(records).max(1);
        progress.done_bytes =
            (u128::from(progress.done_bytes) * u128::from(records) / u128::from(parsed)) as u64;
        progress
    }

    /// Exchanges `spent` for the next batch, which is empty only at the end.
    ///
    /// All the records before a bad line are delivered first. The end or the error then repeats.
    pub fn swap_batch(&mut self, spent: &mut Batch) -> Result<(), InputError> {
        spent.clear();
        while spent.records.is_empty()
            && let Flow::More = self.flow.as_ref().map_err(Clone::clone)?
        {
            // This fails only once the reader has delivered its last batch and needs no more.
            self.emptied.send(mem::take(spent)).ok();
            (*spent, self.flow) = self
                .filled
                .recv()
                .map_err(|_| self.error("the reader thread stopped unexpectedly"))?;
        }
        Ok(())
    }

    fn error(&self, cause: impl std::fmt::Display) -> InputError {
        InputError::new(&self.name, None, cause)
    }
}

/// Fills batches until the trace ends, fails or is dropped.
fn read_ahead(
    mut parser: Box<dyn Parser>,
    mut rows: Rows,
    parsed: &AtomicU64,
    reuse: &Receiver<Batch>,
    deliver: &Sender<Delivery>,
) {
    // The consumer starts with one batch of its own.
    let fresh = std::iter::repeat_with(Batch::default).take(BATCHES - 1);
    for mut batch in fresh.chain(reuse) {
        let flow = parser.fill(&mut rows, &mut batch);
        parsed.fetch_add(batch.records.len() as u64, Ordering::Relaxed);
        let is_last = !matches!(flow, Ok(Flow::More));
        if deliver.send((batch, flow)).is_err() || is_last {
            return;
        }
    }
}
