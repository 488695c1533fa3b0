//! A synthetic week of 36 volumes on 13 servers, shaped as Section 4.3.3 of Roberts's thesis
//! describes those of Microsoft Research Cambridge.

mod stream;
mod volumes;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;
use std::io::{self, BufWriter, Write};
use std::ops::RangeInclusive;

use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;

use super::SYNTHETIC_MARK;
use crate::OptionError;
use crate::write::BUFFER_BYTES;
use stream::Stream;

/// Changes when the columns do, or the requests that a scale and a seed give.
const FORMAT_VERSION: u32 = 1;
/// What the fleet writes at scale 1. Assumed: with the reads, it makes 100 million requests.
const WRITTEN_BYTES: f64 = 1152.0 * (1u64 << 30) as f64;
/// Below this, the quietest volumes would have no requests.
const SCALES: RangeInclusive<f64> = 1e-4..=100.0;

/// Writes the synthetic fleet's trace, in constant memory.
#[derive(Debug, Clone)]
pub struct FleetGenerator {
    scale: f64,
    seed: u64,
}

impl FleetGenerator {
    /// The kind of trace, as users name it.
    pub const NAME: &str = "synthetic-fleet";

    /// `scale` multiplies the traffic and the working sets. The trace always lasts a week.
    pub fn new(scale: f64, seed: u64) -> Result<Self, OptionError> {
        if !SCALES.contains(&scale) {
            let (least, most) = SCALES.into_inner();
            return Err(OptionError(format!(
                "the scale is {scale:?}, but must be from {least} to {most}"
            )));
        }
        Ok(Self { scale, seed })
    }

    /// Writes the trace as CSV, after a comment that calls it synthetic and gives its parameters.
    /// Buffers and flushes `out`.
    pub fn write_csv(self, out: impl Write) -> io::Result<()> {
        let Self { scale, seed } = self;
        let mut out = BufWriter::with_capacity(BUFFER_BYTES, out);
        writeln!(
            out,
            "{SYNTHETIC_MARK} block trace, version {FORMAT_VERSION}: {} scale={scale} seed={seed}",
            Self::NAME
        )?;
        writeln!(out, "time_ns,host,device,op,offset,size")?;

        let mut rng = Pcg64Mcg::seed_from_u64(seed);
        let mut streams = Vec::new();
        for volume in volumes::all(&mut rng) {
            for shape in volume.shapes {
                let operation = if shape.is_write { 'W' } else { 'R' };
                let columns = format!("{},{},{operation}", volume.server, volume.disk);
                let stream = Stream::new(shape, WRITTEN_BYTES * scale * volume.share, &mut rng);
                streams.push((columns, shape.request_bytes, stream));
            }
        }
        let firsts = streams.iter_mut().enumerate();
        let mut waiting: BinaryHeap<_> = firsts
            .filter_map(|(index, (.., stream))| Some(Reverse((stream.next()?, index))))
            .collect();
        while let Some(mut earliest) = waiting.peek_mut() {
            let Reverse(((time_ns, offset), index)) = *earliest;
            let (columns, size, stream) = &mut streams[index];
            writeln!(out, "{time_ns},{columns},{offset},{size}")?;
            match stream.next() {
                Some(next) => *earliest = Reverse((next, index)),
                None => drop(PeekMut::pop(earliest)),
            }
        }
        out.flush()
    }
}
