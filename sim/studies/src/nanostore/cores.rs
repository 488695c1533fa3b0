//! A core's speed, power and area, scaled from the baseline's.
//!
//! The thesis took these from COTSon and McPAT, and does not print them. These laws are assumed.

use twindimm_memory::config::BaselineCore;

use super::workload::Kernel;

/// One kind of core, with its L2.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Core {
    /// Its clock.
    pub frequency_ghz: f64,
    /// Its issue width.
    pub issue_width: u32,
    /// Its L2.
    pub cache_kib: u32,
    /// Its area.
    pub area_mm2: f64,
    /// Its power at all times.
    pub idle_w: f64,
    /// What it adds to that when busy.
    pub active_w: f64,
    /// Its misses, over the baseline's.
    pub(super) misses: f64,
    /// Its time for the same instructions, over the baseline's.
    slowdown: f64,
    speed: f64,
}

impl Core {
    /// The core with this clock, issue width and L2.
    pub fn new(base: &BaselineCore, frequency_ghz: f64, issue_width: u32, cache_kib: u32) -> Self {
        let clock = frequency_ghz / base.frequency_ghz;
        let width = f64::from(issue_width) / f64::from(base.issue_width);
        let cache = f64::from(cache_kib) / f64::from(base.cache_kib);
        let voltage = base.voltage_floor + (1.0 - base.voltage_floor) * clock;
        let area_mm2 = base.area_mm2 + base.cache_mm2 * cache;
        let switching = width.powf(base.issue_power_exponent) * clock * voltage.powi(2);
        Self {
            frequency_ghz,
            issue_width,
            cache_kib,
            area_mm2,
            idle_w: base.idle_w * voltage * area_mm2 / (base.area_mm2 + base.cache_mm2),
            active_w: (base.peak_w - base.idle_w) * switching,
            misses: cache.powf(-base.miss_exponent),
            slowdown: 1.0 / (clock * width.powf(base.issue_speed_exponent)),
            speed: base.speed,
        }
    }

    /// The baseline's own.
    pub fn baseline(base: &BaselineCore) -> Self {
        Self::new(base, base.frequency_ghz, base.issue_width, base.cache_kib)
    }

    /// How many fit on a die.
    pub fn most_on(&self, die_mm2: f64) -> u32 {
        (die_mm2 / self.area_mm2) as u32
    }

    /// A miss takes as long at any clock, so a slow core loses less than its clock suggests.
    pub(super) fn seconds_per_gb(&self, kernel: &Kernel) -> f64 {
        let stalls = kernel.stall_share;
        let relative = (1.0 - stalls) * self.slowdown + stalls * self.misses;
        relative * 1000.0 / (kernel.mb_s * self.speed)
    }
}
