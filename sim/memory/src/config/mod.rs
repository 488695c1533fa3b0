//! Configuration: a preset, then a TOML file over it, then single keys over that.
//!
//! A new section takes a struct in `sections.rs`, its commented defaults in `presets/base.toml`
//! and its limits in `rules/`.
//!
//! ```
//! let sets = ["device.density_mbit=2048".to_owned()];
//! let config = twindimm_memory::config::load("ddr2-800", None, &sets)?;
//! assert_eq!(config.timing.t_rfc_ns.clocks(config.timing.t_ck_ns), 78);
//! # Ok::<(), twindimm_memory::ConfigError>(())
//! ```

mod address_map;
mod auto;
mod cache;
mod error;
mod fbdimm;
mod flash_cache;
mod fleet_wear;
mod heat;
mod host;
mod loader;
mod migration;
mod nanoseconds;
mod nanostore;
mod nvram;
mod policies;
mod power;
mod presets;
mod rules;
mod sections;
mod size;
mod storage;
mod timeout;
mod warnings;

pub use address_map::{AddressField, AddressMap};
pub use cache::{Cache, CurvePoint, FaultKind, Matching, Pairing, Scheme};
pub use error::ConfigError;
pub use fbdimm::{Fbdimm, LatencyMode};
pub use flash_cache::FlashCache;
pub use fleet_wear::{DriveKind, FleetWear, LookBack};
pub use heat::{Amb, StartTemperature, Thermal};
pub use host::{
    BaseTime, BottomMost, BufferCache, CacheSize, Disks, Host, Placement, Populate, Replay,
};
pub use migration::{Count, DemoteTo, FirstTouch, Migration, PotentiallyHot, Victim};
pub use nanoseconds::Nanoseconds;
pub use nanostore::{
    Bandwidth, BaselineCore, MainMemory, Nanostore, Network, Objective, Store, StoreKind,
};
pub use nvram::{DRAM, Levelling, Nvram};
pub use policies::{Linux, PsBc};
pub use power::{Change, Power, PowerChange};
pub use presets::{preset_text, presets};
pub use sections::{
    Config, Controller, Cpu, Device, Energy, Lackey, Memory, Mode, PagePolicy, Refresh, Scheduler,
    Timing,
};
pub use storage::{DeviceRule, Os, Storage, Timer};
pub use timeout::{Timeout, Timeouts};

/// The newest version of the format, which is the one written.
const FORMAT_VERSION: u32 = 1;

/// Layers `file` (its name and text) over `preset`, and each `KEY=VALUE` of `sets` over that.
///
/// Checks what any DDR2 device or NVRAM needs, which is enough to judge and price a command log.
pub fn load(
    preset: &str,
    file: Option<(&str, &str)>,
    sets: &[String],
) -> Result<Config, ConfigError> {
    loader::load(preset, file, sets, rules::for_any_device)
}

/// Like [`load`], and also checks that our controller can run the result.
pub fn load_for_controller(
    preset: &str,
    file: Option<(&str, &str)>,
    sets: &[String],
) -> Result<Config, ConfigError> {
    loader::load(preset, file, sets, rules::for_controller)
}

impl Config {
    /// A preset as it ships.
    pub fn preset(name: &str) -> Result<Self, ConfigError> {
        load(name, None, &[])
    }

    /// Applies the checks of [`load_for_controller`] to a value built or edited in code.
    pub fn validate_for_controller(&self) -> Result<(), ConfigError> {
        rules::for_controller(self)
            .map_err(|violation| ConfigError::new(violation.cause).about(&violation.keys[0]))
    }

    /// Every key as TOML, which loads back to this configuration over any preset.
    pub fn to_toml(&self) -> String {
        toml::to_string(self).expect("every field of a configuration has a TOML form")
    }
}
