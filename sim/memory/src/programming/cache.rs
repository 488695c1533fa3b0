//! Setting up the cache.

use twindimm_controller::cache::{Parameters, Register};
use twindimm_controller::{Build, Line};

use super::{RegisterValue, capacity_in_lines};
use crate::Config;
use crate::cache::Tables;
use crate::config::Cache;

/// The sizes of a cache.
///
/// # Panics
///
/// Unless it is from a configuration that passes [`Config::validate_for_controller`].
pub fn cache_parameters(cache: &Cache) -> Parameters {
    let sizes = Parameters::new(
        cache.sets(),
        cache.ways as usize,
        cache.outstanding_requests as usize,
        cache.bits_per_selector as usize,
        cache.selector_cache_size as usize / Line::BYTES,
    );
    sizes.expect("a valid configuration has legal sizes")
}

/// The top module that goes in front of [`build`](super::build)'s, if there is a cache.
pub fn cache_build(config: &Config) -> Option<Build> {
    (config.cache.enabled).then(|| Build::Cache(cache_parameters(&config.cache)))
}

/// The lines that requests can reach. Those above them hold the cache's selectors.
pub fn reachable_lines(config @ Config { cache, .. }: &Config) -> u64 {
    let reserved =
        (cache.enabled).then(|| cache.fault_rates().len() as u64 * cache.selector_lines());
    capacity_in_lines(config) - reserved.unwrap_or(0)
}

/// The first line of the selectors for step `level` of the schedule.
pub(crate) fn selector_base(config: &Config, level: usize) -> u64 {
    reachable_lines(config) + level as u64 * config.cache.selector_lines()
}

/// The writes that load that step's tables into a stopped cache, and start it.
pub(crate) fn cache_registers(
    config: &Config,
    level: usize,
    tables: &Tables,
) -> Vec<RegisterValue> {
    // Any order will do. In this one the last entry can be a pair, which tests more of the cache.
    let entries = (0..tables.entries.len() as u32).zip(&tables.entries).rev();
    (entries.flat_map(|(block, entry)| entry.writes(block)))
        .chain([
            (Register::SelectorBase, selector_base(config, level) as u32),
            (Register::Run, 1),
        ])
        .map(|(register, value)| (register.address(), value))
        .collect()
}
