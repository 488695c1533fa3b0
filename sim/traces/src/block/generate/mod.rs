//! Synthetic block traces with a given working set, traffic and duration.

mod laptop;
mod places;
mod workload;

use std::io::{self, BufWriter, Write};

use rand::{Rng, SeedableRng};
use rand_distr::Gamma;
use rand_pcg::Pcg64Mcg;

use super::{BlockRequest, SYNTHETIC_MARK};
use crate::OptionError;
use crate::write::BUFFER_BYTES;
pub use laptop::LaptopScenario;
use places::Places;
pub use workload::Workload;

/// The working set is made of whole extents of this size, so that it measures the same in bytes
/// and in cache blocks of any size up to this.
const EXTENT_BYTES: u64 = 64 << 10;
/// Changes when the columns do, or the requests that a workload gives.
const FORMAT_VERSION: u32 = 1;

/// An iterator over the requests of a synthetic block trace, in constant memory.
///
/// The same workload gives the same requests, and reading what [`Self::write_csv`] wrote does too.
#[derive(Debug, Clone)]
pub struct BlockGenerator {
    workload: Workload,
    remaining: u64,
    time_ns: u64,
    end_ns: u64,
    stop_ns: u64,
    /// A gap in units of the mean; `None` if all are equal.
    gaps: Option<Gamma<f64>>,
    places: Places,
    // Separate streams, so that a change of burstiness or of write fraction keeps the places.
    write_rng: Pcg64Mcg,
    arrival_rng: Pcg64Mcg,
}

impl BlockGenerator {
    /// Checks `workload`, and starts the trace.
    pub fn new(workload: &Workload) -> Result<Self, OptionError> {
        workload.validate()?;
        let mut seeds = Pcg64Mcg::seed_from_u64(workload.seed);
        let mut new_rng = || Pcg64Mcg::from_rng(&mut seeds);
        let to_ns = |seconds: f64| (seconds * 1e9).round() as u64;
        let variance = workload.burstiness * workload.burstiness;
        let gaps = Gamma::new(variance.recip(), variance).ok();
        Ok(Self {
            workload: workload.clone(),
            remaining: workload.traffic_bytes / workload.request_bytes,
            time_ns: 0,
            end_ns: to_ns(workload.seconds),
            stop_ns: workload.first_seconds.map_or(u64::MAX, to_ns),
            gaps: gaps.filter(|_| variance.is_normal()),
            places: Places::new(workload, new_rng()),
            write_rng: new_rng(),
            arrival_rng: new_rng(),
        })
    }

    /// Writes the trace as CSV, after a comment that calls it synthetic and gives its parameters.
    /// Buffers and flushes `out`.
    pub fn write_csv(self, out: impl Write) -> io::Result<()> {
        write_csv(&self.workload.to_string(), self, out)
    }

    /// The mean gap is the time left over the requests left, so the last one ends the duration.
    fn next_gap_ns(&mut self) -> u64 {
        let left_ns = self.end_ns - self.time_ns;
        if self.remaining <= 1 {
            return left_ns;
        }
        let gap = self.gaps.map_or(1.0, |gaps| self.arrival_rng.sample(gaps));
        left_ns.min((gap * left_ns as f64 / self.remaining as f64).round() as u64)
    }
}

impl Iterator for BlockGenerator {
    type Item = BlockRequest;

    fn next(&mut self) -> Option<BlockRequest> {
        if self.remaining == 0 || self.time_ns > self.stop_ns {
            return None;
        }
        let (device, offset) = self.places.next(self.remaining);
        let request = BlockRequest {
            time_ns: self.time_ns,
            device,
            offset,
            size: self.workload.request_bytes,
            is_write: self.write_rng.random_bool(self.workload.write_fraction),
        };
        self.remaining -= 1;
        self.time_ns += self.next_gap_ns();
        Some(request)
    }
}

fn write_csv(
    title: &str,
    requests: impl Iterator<Item = BlockRequest>,
    out: impl Write,
) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(BUFFER_BYTES, out);
    writeln!(
        out,
        "{SYNTHETIC_MARK} block trace, version {FORMAT_VERSION}: {title}"
    )?;
    writeln!(out, "time_ns,device,op,offset,size")?;
    for request in requests {
        let BlockRequest {
            time_ns,
            device,
            offset,
            size,
            is_write,
        } = request;
        let operation = if is_write { 'W' } else { 'R' };
        writeln!(out, "{time_ns},{device},{operation},{offset},{size}")?;
    }
    out.flush()
}
