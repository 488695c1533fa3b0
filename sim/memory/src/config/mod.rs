//! Configuration: a preset, then a TOML file over it, then single keys over that.

mod address_map;
mod error;
mod nanoseconds;
mod power;
mod sections;
mod size;
mod timeout;

pub use address_map::{AddressField, AddressMap};
pub use error::ConfigError;
pub use nanoseconds::Nanoseconds;
pub use power::{Change, Power, PowerChange};
pub use sections::{
    Config, Controller, Cpu, Device, Energy, Lackey, Memory, Mode, PagePolicy, Refresh, Scheduler,
    Timing,
};
pub use timeout::{Timeout, Timeouts};
