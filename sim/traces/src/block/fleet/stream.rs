//! The reads or the writes of one working set.

use rand::{Rng, SeedableRng};
use rand_distr::Zipf;
use rand_pcg::Pcg64Mcg;

const BLOCK_BYTES: u64 = 64 << 10;
const WEEK_HOURS: u32 = 7 * 24;
const HOUR_NS: f64 = 3600e9;
const ZIPF_EXPONENT: f64 = 0.8;

/// What a stream does. Sizes are shares of the bytes that its volume writes in the week.
#[derive(Debug, Clone, Copy)]
pub(super) struct Shape {
    pub(super) is_write: bool,
    pub(super) request_bytes: u64,
    pub(super) traffic: f64,
    /// Where the working set starts.
    pub(super) base: f64,
    pub(super) working_set: f64,
    /// The share of itself by which the working set moves on with each period.
    pub(super) drift: f64,
    /// Whether each period goes through the working set in order, and not by popularity.
    pub(super) is_sweep: bool,
    /// Divides a week.
    pub(super) period_hours: u32,
    /// When the stream is active in each period.
    pub(super) hours: (f64, f64),
}

/// Gives each request's time in nanoseconds and its offset.
#[derive(Debug)]
pub(super) struct Stream {
    shape: Shape,
    made: u64,
    requests: u64,
    base_blocks: f64,
    blocks: f64,
    popularity: Zipf<f64>,
    rng: Pcg64Mcg,
}

impl Stream {
    pub(super) fn new(shape: Shape, volume_bytes: f64, seeds: &mut Pcg64Mcg) -> Self {
        let blocks_of = |share: f64| (share * volume_bytes / BLOCK_BYTES as f64).ceil();
        let blocks = blocks_of(shape.working_set);
        Self {
            shape,
            made: 0,
            requests: (shape.traffic * volume_bytes / shape.request_bytes as f64).round() as u64,
            base_blocks: blocks_of(shape.base),
            blocks,
            popularity: Zipf::new(blocks, ZIPF_EXPONENT).expect("a working set has a block"),
            rng: Pcg64Mcg::from_rng(seeds),
        }
    }
}

impl Iterator for Stream {
    type Item = (u64, u64);

    fn next(&mut self) -> Option<(u64, u64)> {
        if self.made == self.requests {
            return None;
        }
        let shape = &self.shape;
        // Each request falls at random in its own slice of the active time, so totals are exact.
        let done = (self.made as f64 + self.rng.random::<f64>()) / self.requests as f64;
        let periods = done * f64::from(WEEK_HOURS / shape.period_hours);
        let (period, phase) = (periods.floor(), periods.fract());
        let (from, to) = shape.hours;
        let hours = period * f64::from(shape.period_hours) + from + phase * (to - from);

        let index = match shape.is_sweep {
            true => self.made as f64 % self.blocks,
            false => self.rng.sample(self.popularity) - 1.0,
        };
        let block = self.base_blocks + (period * shape.drift * self.blocks).floor() + index;
        let part = self.rng.random_range(0..BLOCK_BYTES / shape.request_bytes);
        self.made += 1;
        let offset = block as u64 * BLOCK_BYTES + part * shape.request_bytes;
        Some(((hours * HOUR_NS) as u64, offset))
    }
}
