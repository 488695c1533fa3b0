//! What makes a configuration possible. A broken rule names every key that has a part in it,
//! so that the loader can cite the one that the user set.

mod cache;
mod controller;
mod device;
mod fbdimm;
mod flash_cache;
mod fleet_wear;
mod heat;
mod host;
mod migration;
mod nanostore;
mod nvram;
mod policies;
mod settings;
mod storage;

use std::fmt::{Debug, Display};
use std::ops::RangeInclusive;

use super::error::one_of;
use super::{Config, FORMAT_VERSION};

/// A broken rule.
pub(super) struct Violation {
    /// Never empty; the likeliest culprit first.
    pub(super) keys: Vec<String>,
    pub(super) cause: String,
}

pub(super) type Verdict = Result<(), Violation>;

/// What any device needs, and each setting's own range.
pub(super) fn for_any_device(config: &Config) -> Verdict {
    let version = config.format_version;
    require(version <= FORMAT_VERSION, &["format_version"], || {
        newer_format(version)
    })?;
    among("format_version", version, &[FORMAT_VERSION])?;
    nvram::check_kinds(config)?;
    nvram::check_tables(config)?;
    device::check(config)?;
    fbdimm::check_settings(config)?;
    fbdimm::check_chain(config)?;
    heat::check(config)?;
    host::check(config)?;
    storage::check(config)?;
    migration::check(config)?;
    policies::check(config)?;
    flash_cache::check(config)?;
    fleet_wear::check(config)?;
    settings::check(config)?;
    nanostore::check(config)?;
    cache::check(config)
}

/// That, and what our controller needs.
pub(super) fn for_controller(config: &Config) -> Verdict {
    for_any_device(config)?;
    if config.has_dram() {
        controller::check(config)?;
    }
    if config.is_buffered() {
        fbdimm::check_controller(config)?;
    }
    nvram::check_controller(config)
}

pub(super) fn newer_format(version: impl Display) -> String {
    format!("version {version} needs a newer twindimm; this one reads version {FORMAT_VERSION}")
}

fn require(holds: bool, keys: &[&str], cause: impl FnOnce() -> String) -> Verdict {
    if holds {
        return Ok(());
    }
    Err(Violation {
        keys: keys.iter().map(|&key| key.to_owned()).collect(),
        cause: cause(),
    })
}

/// Also refuses NaN, which is in no range.
fn within<T: PartialOrd + Debug>(key: &str, value: T, range: RangeInclusive<T>) -> Verdict {
    require(range.contains(&value), &[key], || {
        format!(
            "must be from {:?} to {:?}, not {value:?}",
            range.start(),
            range.end()
        )
    })
}

fn among(key: &str, value: u32, choices: &[u32]) -> Verdict {
    require(choices.contains(&value), &[key], || {
        format!("must be {}, not {value}", one_of(choices))
    })
}
