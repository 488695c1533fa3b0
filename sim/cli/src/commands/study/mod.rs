//! `twindimm study`: the analytic models, one module each.

mod cache_yield;
mod endurance;
mod flash_cache;
mod fleet_wear;
mod nanostore;

use clap::Subcommand;

use crate::Failure;

#[derive(Debug, Subcommand)]
pub(crate) enum Study {
    /// How long an NVRAM lasts under a trace, without and with Start-Gap
    Endurance(Box<endurance::Options>),
    /// How much of a cache with faulty cells each fault-tolerance scheme keeps usable
    CacheYield(Box<cache_yield::Options>),
    /// How long a flash disk cache lasts and how fast it is, with fixed and with adaptive ECC
    FlashCache(Box<flash_cache::Options>),
    /// The best server for a workload on disks, in DRAM, or with NVRAM stacked on its cores
    Nanostore(Box<nanostore::Options>),
    /// How much longer a fleet of drives lasts if hot blocks migrate between them
    FleetWear(Box<fleet_wear::Options>),
}

pub(super) fn execute(study: &Study) -> Result<(), Failure> {
    match study {
        Study::Endurance(options) => endurance::execute(options),
        Study::CacheYield(options) => cache_yield::execute(options),
        Study::FlashCache(options) => flash_cache::execute(options),
        Study::Nanostore(options) => nanostore::execute(options),
        Study::FleetWear(options) => fleet_wear::execute(options),
    }
}
