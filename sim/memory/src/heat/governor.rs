//! The host's software, which turns temperatures into register values.

use super::results::Celsius;
use crate::config::{Config, Thermal};

/// What the governor wants in the controller's registers.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cooling {
    /// Whether every rank refreshes twice as often.
    pub is_hot: bool,
    /// The least cycles between two accesses to each DIMM, by channel and then by DIMM.
    pub throttle_cycles: Vec<u32>,
}

impl Cooling {
    /// What `[fbdimm]` asks for, which is the least that the governor sets.
    pub(crate) fn least(Config { memory, fbdimm, .. }: &Config) -> Self {
        Self {
            is_hot: fbdimm.double_refresh,
            throttle_cycles: vec![
                fbdimm.throttle_cycles;
                (memory.channels * fbdimm.dimms) as usize
            ],
        }
    }

    /// What follows this when the DIMMs are at these temperatures.
    pub(super) fn next(&self, config: &Config, dimms: &[Celsius]) -> Self {
        let thermal = &config.thermal;
        let hot_c = thermal.hot_c
            - if self.is_hot {
                thermal.hysteresis_c
            } else {
                0.0
            };
        let is_hot = thermal.hot_refresh && dimms.iter().any(|dimm| dimm.dram > hot_c);
        let throttles = self.throttle_cycles.iter().zip(dimms);
        Self {
            is_hot: is_hot || config.fbdimm.double_refresh,
            throttle_cycles: throttles
                .map(|(&cycles, &dimm)| next_throttle(config, cycles, dimm))
                .collect(),
        }
    }
}

fn next_throttle(
    Config {
        thermal, fbdimm, ..
    }: &Config,
    cycles: u32,
    dimm: Celsius,
) -> u32 {
    let excess = f64::max(
        dimm.amb - thermal.amb_limit_c,
        dimm.dram - thermal.dram_limit_c,
    );
    if thermal.throttle && excess > 0.0 {
        (cycles + thermal.throttle_step).min(Thermal::LONGEST_THROTTLE)
    } else if excess <= -thermal.hysteresis_c {
        (cycles.saturating_sub(thermal.throttle_step)).max(fbdimm.throttle_cycles)
    } else {
        cycles
    }
}
