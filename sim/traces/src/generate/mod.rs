//! Synthetic traces. The same kind and parameters give the same records.

mod addresses;
mod parameters;

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::{MAX_TIME, OptionError, Record};
use addresses::Addresses;
pub(crate) use parameters::MAX_ZIPF_EXPONENT;
pub use parameters::{Kind, Parameters};

/// The gaps between arrivals are spread evenly over this range, in units of the mean.
const JITTER: std::ops::Range<f64> = 0.5..1.5;

/// An iterator over the records of a synthetic trace, timed in memory cycles from 0.
#[derive(Debug, Clone)]
pub struct Generator {
    remaining: u64,
    write_fraction: f64,
    interval: f64,
    addresses: Addresses,
    // Separate streams, so that a change of load or of write fraction keeps the addresses.
    write_rng: Pcg64Mcg,
    arrival_rng: Pcg64Mcg,
    cycle: u64,
    /// The part of a cycle by which the exact arrival is later than `cycle`.
    cycle_fraction: f64,
}

impl Generator {
    /// Checks `parameters`, and starts the trace.
    pub fn new(kind: Kind, parameters: &Parameters) -> Result<Self, OptionError> {
        parameters.validate(kind)?;
        let mut seeds = Pcg64Mcg::seed_from_u64(parameters.seed);
        let mut new_rng = || Pcg64Mcg::from_rng(&mut seeds);
        Ok(Self {
            remaining: parameters.requests,
            write_fraction: parameters.write_fraction,
            interval: parameters.interval,
            addresses: Addresses::new(kind, parameters, new_rng())?,
            write_rng: new_rng(),
            arrival_rng: new_rng(),
            cycle: 0,
            cycle_fraction: 0.0,
        })
    }

    fn next_arrival(&mut self) -> u64 {
        let arrival = self.cycle;
        let gap = self.cycle_fraction + self.interval * self.arrival_rng.random_range(JITTER);
        self.cycle = arrival.saturating_add(gap as u64).min(MAX_TIME);
        self.cycle_fraction = gap.fract();
        arrival
    }
}

impl Iterator for Generator {
    type Item = Record;

    fn next(&mut self) -> Option<Record> {
        self.remaining = self.remaining.checked_sub(1)?;
        Some(Record {
            time: self.next_arrival(),
            address: self.addresses.next(),
            is_write: self.write_rng.random_bool(self.write_fraction),
        })
    }
}
