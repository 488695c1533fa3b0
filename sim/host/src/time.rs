//! The host counts time in memory clocks too.

use twindimm_controller::{Cycle, Line};
use twindimm_memory::Config;
use twindimm_memory::config::Timer;

/// The clocks that a bus takes to carry a line.
pub(crate) fn line_clocks(config: &Config) -> f64 {
    Line::BYTES as f64 / config.host.bus_gb_s / config.timing.t_ck_ns.as_f64()
}

/// Converts between memory clocks and other units.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Clock {
    period_ps: u64,
}

impl Clock {
    pub(crate) fn new(config: &Config) -> Self {
        Self {
            period_ps: config.timing.t_ck_ns.picoseconds(),
        }
    }

    pub(crate) fn clocks(self, seconds: f64) -> u64 {
        (seconds * self.hz()).round() as u64
    }

    pub(crate) fn timer(self, timer: Timer) -> Option<u64> {
        timer.seconds().map(|seconds| self.clocks(seconds))
    }

    pub(crate) fn seconds(self, clocks: impl Into<u128>) -> f64 {
        clocks.into() as f64 / self.hz()
    }

    /// In two parts, because the picoseconds of a long run would overflow.
    pub(crate) fn nanoseconds(self, at: Cycle) -> u64 {
        at.0 / 1000 * self.period_ps + at.0 % 1000 * self.period_ps / 1000
    }

    fn hz(self) -> f64 {
        1e12 / self.period_ps as f64
    }
}
