//! Every register write from reset to `ready_o`, for hardware outside the simulator.

use twindimm_controller::{dram, hybrid, nvram};

use super::{RegisterValue, cache_registers, nvram_registers, registers, restoring_registers};
use crate::Config;
use crate::cache::{Faults, Tables};
use crate::device::NvramContents;

/// The writes that start `config`'s memory and then its cache, in order. They need no waits.
///
/// They take each NVRAM to be a new part, and the cache's SRAM to have no faults. No address is
/// both the cache's and a controller's, so both register ports can be given every write.
///
/// # Panics
///
/// If `config` does not pass [`Config::validate_for_controller`].
pub fn start_up(config: &Config) -> Vec<RegisterValue> {
    let mut writes = Vec::new();
    let spans = config.spans().split_off(config.has_dram().into());
    for (index, ((_, nvram), span)) in (0..).zip(config.nvrams().zip(spans)) {
        if config.is_hybrid() {
            writes.push((hybrid::Register::Select.address(), index));
            writes.push((hybrid::Register::Base.address(), span.start as u32));
        }
        writes.extend(nvram_registers(config, nvram));
        let new_part = NvramContents::blank(nvram);
        writes.extend(new_part.records().flat_map(restoring_registers));
        writes.push((nvram::Register::Start.address(), 1));
    }
    if config.has_dram() {
        writes.extend(registers(config));
        writes.push((dram::Register::Start.address(), 1));
    }
    let cache = &config.cache;
    if cache.enabled {
        let no_faults = Faults::new(cache.blocks(), cache.block_bits());
        writes.extend(cache_registers(config, 0, &Tables::new(cache, &no_faults)));
    }
    writes
}
